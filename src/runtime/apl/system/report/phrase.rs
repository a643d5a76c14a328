//! The left argument of `⎕FMT`, read into a list of phrases.

use crate::array::{Error, Kind, Result, check_size, deeper};
use crate::runtime::apl::literal;

const DELIMITERS: [(char, char); 5] = [('⍞', '⍞'), ('<', '>'), ('⊂', '⊃'), ('⎕', '⎕'), ('¨', '¨')];

#[derive(Clone)]
pub(super) enum FormatPhrase {
    /// Shows the next column of the data.
    Field(std::rc::Rc<FieldFormat>),
    Text(String),
    /// Goes to a position counted from 1, or for 0 past all that has been written.
    Tab(usize),
    Skip(i64),
    /// The end of a pair of parentheses, past which no text is added once the data has run out.
    EndOfGroup,
}

#[derive(Default)]
pub(super) struct FieldFormat {
    pub notation: FieldNotation,
    pub width: usize,
    /// Which of the letters B, C, L and Z qualify it.
    pub qualifiers: String,
    /// The power of ten by which numbers are multiplied.
    pub scale: i64,
    /// Numbers that are shown as a text of their own.
    pub special: Vec<(f64, String)>,
    /// The texts of M, N, P, Q, R and S.
    texts: Vec<(char, String)>,
}

#[derive(Default)]
pub(super) enum FieldNotation {
    #[default]
    Character,
    /// With so many places after the point.
    Fixed(i64),
    /// With so many significant digits.
    Scaled(i64),
    /// In which each 9 or Z takes a digit.
    Picture(String),
}

impl FieldFormat {
    pub fn text(&self, letter: char) -> Option<&str> {
        self.texts.iter().rev().find(|(own, _)| *own == letter).map(|(_, text)| &**text)
    }

    /// What the qualifier S puts in place of a standard symbol.
    pub fn symbol(&self, standard: char) -> char {
        let pairs: Vec<char> = self.text('S').unwrap_or_default().chars().collect();
        pairs
            .chunks(2)
            .find(|pair| pair[0] == standard)
            .and_then(|pair| pair.get(1).copied())
            .unwrap_or(standard)
    }
}

pub(super) fn parse(specification: &str) -> Result<Vec<FormatPhrase>> {
    let mut reader = FormatReader(specification);
    let phrases = reader.phrases()?;
    if reader.0.trim().is_empty() { Ok(phrases) } else { Err(reader.malformed()) }
}

/// What is left of the specification.
struct FormatReader<'a>(&'a str);

impl FormatReader<'_> {
    fn malformed(&self) -> Error {
        super::format_error(match self.0.trim() {
            "" => "the format ends too soon".into(),
            rest => format!("the format makes no sense from '{}' on", crate::source::excerpt(rest)),
        })
    }

    /// Passes the next character if it is one of these.
    fn one_of(&mut self, characters: &str) -> Option<char> {
        let rest = self.0.trim_start();
        let next = rest.chars().next().filter(|next| characters.contains(*next))?;
        self.0 = &rest[next.len_utf8()..];
        Some(next)
    }

    fn number(&mut self, characters: &str) -> Option<f64> {
        let rest = self.0.trim_start();
        let (digits, after) =
            rest.split_at(rest.find(|own| !characters.contains(own)).unwrap_or(rest.len()));
        let number = literal::number(&digits.replace('-', "¯"))?.as_f64()?;
        self.0 = after;
        Some(number)
    }

    fn integer(&mut self) -> Result<i64> {
        self.number("0123456789¯-").map(|number| number as i64).ok_or_else(|| self.malformed())
    }

    fn count(&mut self) -> Result<usize> {
        let count = self.number("0123456789").ok_or_else(|| self.malformed())? as usize;
        check_size(count, Kind::C32).map(|()| count)
    }

    fn text(&mut self) -> Option<String> {
        let rest = self.0.trim_start();
        let (text, after) = DELIMITERS
            .iter()
            .find_map(|(open, close)| rest.strip_prefix(*open)?.split_once(*close))?;
        self.0 = after;
        Some(text.into())
    }

    fn phrases(&mut self) -> Result<Vec<FormatPhrase>> {
        let mut phrases = Vec::new();
        loop {
            let times = self.number("0123456789").map_or(1, |times| times as usize);
            let once = match self.one_of("(TX") {
                Some('(') => {
                    let mut group = deeper(|| self.phrases())?;
                    self.one_of(")").ok_or_else(|| self.malformed())?;
                    group.push(FormatPhrase::EndOfGroup);
                    group
                }
                Some('T') => vec![FormatPhrase::Tab(self.count()?)],
                Some(_) => vec![FormatPhrase::Skip(self.integer()?)],
                None if let Some(text) = self.text() => vec![FormatPhrase::Text(text)],
                None => vec![FormatPhrase::Field(self.field()?.into())],
            };
            let count = once.len().saturating_mul(times);
            check_size(count.saturating_mul(4), Kind::Boxed)?;
            phrases.extend(once.into_iter().cycle().take(count));
            if self.one_of(",").is_none() {
                return Ok(phrases);
            }
        }
    }

    fn field(&mut self) -> Result<FieldFormat> {
        let mut field = FieldFormat::default();
        loop {
            match self.one_of("BCLZKOMNPQRSAEFGI").ok_or_else(|| self.malformed())? {
                letter @ ('B' | 'C' | 'L' | 'Z') => field.qualifiers.push(letter),
                'K' => field.scale = self.integer()?,
                'O' => {
                    let number = self.number("0123456789¯-.Ee").unwrap_or(0.0);
                    field.special.push((number, self.text().ok_or_else(|| self.malformed())?));
                }
                'G' => {
                    let picture = self.text().ok_or_else(|| self.malformed())?;
                    return Ok(FieldFormat {
                        width: picture.chars().count(),
                        notation: FieldNotation::Picture(picture),
                        ..field
                    });
                }
                'A' => return Ok(FieldFormat { width: self.count()?, ..field }),
                'I' => {
                    return Ok(FieldFormat {
                        width: self.count()?,
                        notation: FieldNotation::Fixed(0),
                        ..field
                    });
                }
                letter @ ('E' | 'F') => {
                    let width = self.count()?;
                    self.one_of(".").ok_or_else(|| self.malformed())?;
                    let digits = self.count()? as i64;
                    if digits > 0 && digits + 2 > width as i64 || letter == 'E' && digits == 0 {
                        return Err(super::format_error(format!(
                            "a field {width} wide cannot have {digits} digits"
                        )));
                    }
                    let notation = if letter == 'E' {
                        FieldNotation::Scaled(digits)
                    } else {
                        FieldNotation::Fixed(digits)
                    };
                    return Ok(FieldFormat { width, notation, ..field });
                }
                letter => field.texts.push((letter, self.text().ok_or_else(|| self.malformed())?)),
            }
        }
    }
}
