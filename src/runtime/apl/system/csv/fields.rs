//! Records as text: how their fields are parted and quoted.
//!
//! `⎕CSV` trims blanks only where they are outside quotes, takes any character as a separator, and
//! refuses a quote that is never closed. The `csv` crate does none of those.

use crate::array::{Error, Kind, Result, check_size};
use crate::eval::Machine;
use crate::primitive::arguments::integers;
use crate::runtime::apl::system::variant::VariantOptions;

pub(super) struct CsvLayout {
    separator: char,
    quote: Option<char>,
    escape: Option<char>,
    doubles_quotes: bool,
    trims: bool,
    /// If there are any, the fields have these widths, and nothing parts or quotes them.
    pub widths: Vec<usize>,
}

/// A field being read, and the length of it that trimming must leave.
#[derive(Default)]
struct CsvField {
    text: String,
    kept: usize,
}

impl CsvLayout {
    pub fn of(machine: &Machine, options: &VariantOptions) -> Result<CsvLayout> {
        let widths = options.get("Widths").map(|widths| integers(machine, widths)).transpose()?;
        let widths = widths
            .iter()
            .flatten()
            .map(|width| usize::try_from(*width).ok().filter(|width| *width > 0));
        let layout = CsvLayout {
            separator: options
                .character("Separator", Some(','))?
                .ok_or_else(|| Error::domain("a separator is needed"))?,
            quote: options.character("QuoteChar", Some('"'))?,
            escape: options.character("EscapeChar", None)?,
            doubles_quotes: options.flag(machine, "DoubleQuote", true)?,
            trims: options.flag(machine, "Trim", true)?,
            widths: widths
                .collect::<Option<_>>()
                .ok_or_else(|| Error::domain("a width is at least 1"))?,
        };
        let CsvLayout { separator, quote, escape, .. } = layout;
        if [quote, escape].contains(&Some(separator)) || (quote.is_some() && quote == escape) {
            return Err(Error::domain("the separator, the quote and the escape must differ"));
        }
        Ok(layout)
    }

    /// The records of a text whose lines end in line feeds. A blank line is none.
    pub fn read(&self, text: &str) -> Result<Vec<Vec<String>>> {
        if !self.widths.is_empty() {
            return Ok(text
                .lines()
                .filter(|line| !line.is_empty())
                .map(|line| self.cut(line))
                .collect());
        }
        let (mut records, mut characters) = (Vec::new(), text.chars().peekable());
        while characters.peek().is_some() {
            let is_blank = |own: &char| self.trims && *own == ' ' && self.separator != ' ';
            while characters.next_if(is_blank).is_some() {}
            if characters.next_if_eq(&'\n').is_none() && characters.peek().is_some() {
                let unclosed = || {
                    Error::domain(format!(
                        "record {} has a quote that is never closed",
                        records.len() + 1
                    ))
                };
                let record = self.record(&mut characters).ok_or_else(unclosed)?;
                check_size(8 * record.len(), Kind::Boxed)?;
                records.push(record);
            }
        }
        Ok(records)
    }

    fn record(&self, characters: &mut std::iter::Peekable<std::str::Chars>) -> Option<Vec<String>> {
        let (mut fields, mut field, mut is_quoted) = (Vec::new(), CsvField::default(), false);
        loop {
            let next = characters.next();
            let literal = match next {
                None if is_quoted => return None,
                Some(escape) if next == self.escape => characters.next().unwrap_or(escape),
                Some(quote) if is_quoted && next == self.quote => {
                    is_quoted = self.doubles_quotes && characters.next_if_eq(&quote).is_some();
                    if is_quoted { quote } else { continue }
                }
                Some(character) if is_quoted => character,
                Some(_) if next == self.quote && field.text.is_empty() => {
                    is_quoted = true;
                    continue;
                }
                Some(character) if character != self.separator && character != '\n' => {
                    if self.trims && character.is_whitespace() {
                        field.text.extend((field.kept > 0).then_some(character));
                        continue;
                    }
                    character
                }
                end => {
                    field.text.truncate(field.kept);
                    fields.push(std::mem::take(&mut field).text);
                    if end == Some(self.separator) { continue } else { return Some(fields) }
                }
            };
            field.text.push(literal);
            field.kept = field.text.len();
        }
    }

    /// What is left after the last width is a field too, so that the record is seen to be too long.
    fn cut(&self, line: &str) -> Vec<String> {
        let mut characters = line.chars();
        let mut fields: Vec<String> =
            self.widths.iter().map(|width| characters.by_ref().take(*width).collect()).collect();
        fields.extend(Some(characters.as_str().to_owned()).filter(|rest| !rest.is_empty()));
        fields
            .into_iter()
            .map(|field| if self.trims { field.trim().into() } else { field })
            .collect()
    }

    /// Each field comes with whether it is a number, which is set to the right of a fixed width.
    pub fn write(&self, record: &[(String, bool)]) -> Result<String> {
        let texts = record.iter().map(|(text, _)| if self.trims { text.trim() } else { text });
        if self.widths.is_empty() {
            let fields = texts.map(|text| self.protected(text, record.len() == 1));
            return Ok(fields
                .collect::<Result<Vec<_>>>()?
                .join(self.separator.encode_utf8(&mut [0; 4])));
        }
        if self.widths.len() != record.len() {
            return Err(Error::length("there must be a width for each column"));
        }
        let padded = |((text, (_, is_number)), width): ((&str, &(_, bool)), &usize)| {
            check_size(*width, Kind::C32)?;
            let room = width.checked_sub(text.chars().count());
            let blanks = " ".repeat(
                room.ok_or_else(|| Error::domain(format!("{text} is wider than its field")))?,
            );
            Ok(if *is_number { blanks + text } else { [text, &blanks].concat() })
        };
        texts.zip(record).zip(&self.widths).map(padded).collect()
    }

    /// A field as it must be written to be read back. One that `is_alone` must not be an empty line.
    fn protected(&self, text: &str, is_alone: bool) -> Result<String> {
        let ends_field = |own: char| own == self.separator || own == '\n' || own == '\r';
        let is_special = |own: char| [self.quote, self.escape].contains(&Some(own));
        let needs_quotes = text.contains(|own| ends_field(own) || Some(own) == self.quote)
            || text.trim() != text
            || (is_alone && text.is_empty());
        let quote = self.quote.filter(|_| needs_quotes);
        let mut field = String::from_iter(quote);
        for own in text.chars() {
            if is_special(own) || (quote.is_none() && ends_field(own)) {
                let mark =
                    quote.filter(|quote| self.doubles_quotes && *quote == own).or(self.escape);
                field.push(mark.ok_or_else(|| {
                    Error::domain(format!("these options give no way to write {own}"))
                })?);
            }
            field.push(own);
        }
        field.extend(quote);
        Ok(field)
    }
}
