//! JSON or JSON5 text, to rows.

use super::{JsonItem, JsonRow};
use crate::array::{Error, Kind, Result, check_size};
use crate::number::Number;

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    is_json5: bool,
}

pub(super) fn rows(text: &str, is_json5: bool) -> Result<Vec<JsonRow>> {
    let mut parser = Parser { text, rest: text.strip_prefix('\u{FEFF}').unwrap_or(text), is_json5 };
    let (mut rows, mut closers) = (Vec::new(), Vec::new());
    loop {
        check_size(4, Kind::Boxed)?;
        let name = if closers.last() == Some(&'}') { parser.name()? } else { String::new() };
        let (depth, item) = (closers.len(), parser.item()?);
        let closer = match item {
            JsonItem::Object => Some('}'),
            JsonItem::Array => Some(']'),
            _ => None,
        };
        rows.push(JsonRow { depth, name, item });
        if let Some(closer) = closer.filter(|closer| !parser.takes(*closer)) {
            closers.push(closer);
            continue;
        }
        while let Some(&closer) = closers.last() {
            let has_comma = parser.takes(',');
            if (is_json5 || !has_comma) && parser.takes(closer) {
                closers.pop();
            } else if has_comma {
                break;
            } else {
                return Err(parser.expected(&format!("a comma or {closer}")));
            }
        }
        if closers.is_empty() {
            parser.skip_blanks();
            return if parser.rest.is_empty() {
                Ok(rows)
            } else {
                Err(parser.expected("nothing more"))
            };
        }
    }
}

impl<'a> Parser<'a> {
    fn expected(&self, what: &str) -> Error {
        let before = &self.text[..self.text.len() - self.rest.len()];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|character| *character != '\n').count() + 1;
        Error::domain(format!("the JSON should have {what} at line {line}, column {column}"))
    }

    fn skip_blanks(&mut self) {
        loop {
            self.rest = self.rest.trim_start_matches([' ', '\t', '\n', '\r']);
            self.rest = match self.rest.split_at_checked(2).filter(|_| self.is_json5) {
                Some(("//", comment)) => comment.trim_start_matches(|own| !"\n\r".contains(own)),
                Some(("/*", comment)) if let Some((_, after)) = comment.split_once("*/") => after,
                _ => return,
            };
        }
    }

    /// Passes the mark if it comes next.
    fn takes(&mut self, mark: char) -> bool {
        self.skip_blanks();
        self.rest.strip_prefix(mark).map(|after| self.rest = after).is_some()
    }

    /// The next run of the characters that names and numbers are made of, which is not passed.
    fn word(&self) -> &'a str {
        let end = self.rest.find(|own: char| !own.is_alphanumeric() && !"_$+-.".contains(own));
        &self.rest[..end.unwrap_or(self.rest.len())]
    }

    fn name(&mut self) -> Result<String> {
        let name = match self.string()? {
            Some(name) => name,
            None if self.is_json5 && is_identifier(self.word()) => {
                let (name, after) = self.rest.split_at(self.word().len());
                self.rest = after;
                name.into()
            }
            None => return Err(self.expected("a name in quotes")),
        };
        if self.takes(':') { Ok(name) } else { Err(self.expected("a colon")) }
    }

    fn item(&mut self) -> Result<JsonItem> {
        if let Some(text) = self.string()? {
            return Ok(JsonItem::Text(text));
        }
        let word = self.word();
        let item = match word {
            "" if self.takes('{') => JsonItem::Object,
            "" if self.takes('[') => JsonItem::Array,
            "true" | "false" | "null" => JsonItem::Raw(word.into()),
            _ if self.is_json5 && ["Infinity", "NaN"].contains(&unsigned(word)) => {
                JsonItem::Raw(word.trim_start_matches('+').into())
            }
            _ => {
                let number = number(word, self.is_json5).ok_or_else(|| self.expected("a value"))?;
                JsonItem::Number(Number::from(number).into())
            }
        };
        self.rest = &self.rest[word.len()..];
        Ok(item)
    }

    fn string(&mut self) -> Result<Option<String>> {
        let quotes = if self.is_json5 { "\"'" } else { "\"" };
        let Some(quote) = quotes.chars().find(|quote| self.takes(*quote)) else { return Ok(None) };
        let mut text = String::new();
        loop {
            let end = self.rest.find(|own| own == quote || own == '\\' || own < ' ');
            let (plain, special) = self.rest.split_at(end.unwrap_or(self.rest.len()));
            text += plain;
            self.rest = special;
            if let Some(after) = special.strip_prefix(quote) {
                self.rest = after;
                return Ok(Some(text));
            }
            let escaped =
                special.strip_prefix('\\').ok_or_else(|| self.expected("a closing quote"))?;
            let (meant, after) =
                self.escape(escaped).ok_or_else(|| self.expected("a valid escape"))?;
            text.extend(meant);
            self.rest = after;
        }
    }

    /// What the text after a backslash stands for, and the rest of it.
    fn escape(&self, text: &'a str) -> Option<(Option<char>, &'a str)> {
        let mut characters = text.chars();
        let (letter, rest) = (characters.next()?, characters.as_str());
        let meant = match letter {
            '"' | '\\' | '/' => letter,
            'b' => '\u{8}',
            'f' => '\u{c}',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'u' => {
                let (first, rest) = hexadecimal(rest, 4)?;
                if let Some(whole) = char::from_u32(first.into()) {
                    return Some((Some(whole), rest));
                }
                let (second, rest) = hexadecimal(rest.strip_prefix("\\u")?, 4)?;
                return Some((Some(char::decode_utf16([first, second]).next()?.ok()?), rest));
            }
            _ if !self.is_json5 => return None,
            'x' => {
                return hexadecimal(rest, 2)
                    .map(|(code, rest)| (char::from_u32(code.into()), rest));
            }
            '\n' | '\r' => return Some((None, text.strip_prefix("\r\n").unwrap_or(rest))),
            'v' => '\u{b}',
            '0' => '\0',
            _ => letter,
        };
        Some((Some(meant), rest))
    }
}

/// Whether JSON5 lets this name go without quotes.
pub(super) fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|own| own.is_alphanumeric() || "_$".contains(own))
}

fn hexadecimal(text: &str, length: usize) -> Option<(u16, &str)> {
    let (digits, rest) = text.split_at_checked(length).filter(|_| !text.starts_with('+'))?;
    Some((u16::from_str_radix(digits, 16).ok()?, rest))
}

fn unsigned(word: &str) -> &str {
    word.strip_prefix(['+', '-']).unwrap_or(word)
}

fn number(word: &str, is_json5: bool) -> Option<f64> {
    let magnitude = unsigned(word);
    if let Some(("0x" | "0X", digits)) = magnitude.split_at_checked(2).filter(|_| is_json5) {
        let value = u64::from_str_radix(digits, 16).ok()? as f64;
        return Some(if word.starts_with('-') { -value } else { value });
    }
    let starts_with_digit = |text: &str| text.starts_with(|first: char| first.is_ascii_digit());
    let is_strict = !word.starts_with('+')
        && starts_with_digit(magnitude)
        && word.split_once('.').is_none_or(|(_, fraction)| starts_with_digit(fraction));
    let has_leading_zero = magnitude.strip_prefix('0').is_some_and(starts_with_digit);
    word.parse()
        .ok()
        .filter(|value: &f64| value.is_finite() && (is_strict || is_json5) && !has_leading_zero)
}
