//! One formatting directive in the style of Go's `fmt`, such as `%-8.2f`, with the text around it.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::quoting::{is_printable, quote};
use crate::array::{Error, Result};
use crate::number::{Digits, Keep, Real, integer};

/// The most that a width or a count of digits may be.
const MOST_DIGITS: usize = 10_000_000;

#[derive(Clone, Default)]
pub(super) struct Verb {
    before: String,
    flags: String,
    width: usize,
    pub precision: Option<usize>,
    pub letter: char,
    after: String,
}

impl Verb {
    /// Reads a format that holds one directive. `%%` is a percent sign.
    pub fn parse(format: &str) -> Result<Verb> {
        let invalid = || Error::domain(format!("invalid format {}", quote(format, '"', false)));
        let (before, directive) = literal_text(format);
        let rest = directive.strip_prefix('%').ok_or_else(invalid)?;
        let after_flags = rest.trim_start_matches(['+', '-', '#', ' ', '0']);
        let flags = rest[..rest.len() - after_flags.len()].to_owned();
        let (width, rest) = count(after_flags)?;
        let (precision, rest) = match rest.strip_prefix('.') {
            Some(rest) => count(rest).map(|(precision, rest)| (Some(precision), rest))?,
            None => (None, rest),
        };
        let letter = rest.chars().next().ok_or_else(invalid)?;
        match literal_text(&rest[letter.len_utf8()..]) {
            (after, "") if "bcdeEfFgGoOqstTUvxX".contains(letter) => {
                Ok(Verb { before, flags, width, precision, letter, after })
            }
            _ => Err(invalid()),
        }
    }

    pub fn integer(&self, integer: &BigInt) -> Result<String> {
        let (base, prefix) = match self.letter {
            'd' | 'v' | 's' => (10, ""),
            'b' => (2, "0b"),

            'o' => (8, "0"),
            'O' => (8, "0o"),
            'x' | 'X' => (16, "0x"),
            'U' => return self.code_point(integer),
            'c' => return Ok(self.pad("", &character(integer)?.to_string())),
            'q' => {
                return Ok(
                    self.pad("", &quote(&character(integer)?.to_string(), '\'', self.has('+')))
                );
            }
            letter => {
                return Err(Error::domain(format!("%{letter} does not format an integer")));
            }
        };
        let prefix = if self.has('#') || self.letter == 'O' { prefix } else { "" };
        let mut lead = [self.sign(integer.is_negative()), prefix].concat();
        let mut digits = integer::to_text(&integer.abs(), base);
        if let Some(least) = self.precision {
            digits = if least == 0 && integer.is_zero() {
                String::new()
            } else {
                zero_padded(digits, least)
            };
        }
        // Zeros fill the width of a machine integer before its prefix is counted.
        if self.has('0') && !self.has('-') && self.precision.is_none() && integer.bits() < 64 {
            digits = zero_padded(digits, self.width.saturating_sub(lead.len() - prefix.len()));
        }
        if self.letter == 'o' && digits.starts_with('0') {
            lead = self.sign(integer.is_negative()).to_owned();
        }
        if self.letter == 'X' {
            lead.make_ascii_uppercase();
            digits.make_ascii_uppercase();
        }
        Ok(self.fill(&lead, &digits, self.has('0') && self.precision.is_none()))
    }

    /// `%e`, `%f`, `%g` or `%x` of a number that has `bits` of precision.
    pub fn real(&self, real: &Real, bits: u64) -> Result<String> {
        let sign = self.sign(real.is_negative());
        if real.is_infinite() {
            return Ok(self.fill(if sign.is_empty() { "+" } else { sign }, "Inf", false));
        }
        let body = match (self.letter, self.precision) {
            ('x', places) => hexadecimal(real, places.unwrap_or(6)),
            ('g' | 'G', None) => general(&Digits::shortest_real(real, bits), 6, self.letter),
            (letter, places) => decimal(real, letter, places.unwrap_or(6))?,
        };
        Ok(self.pad(sign, &body))
    }

    pub fn string(&self, text: &str) -> String {
        let text: String = text.chars().take(self.precision.unwrap_or(usize::MAX)).collect();
        let is_raw = self.has('#')
            && text.chars().all(|letter| letter != '`' && (letter == '\t' || !letter.is_control()));
        let body = match self.letter {
            'q' if is_raw => format!("`{text}`"),
            'q' => quote(&text, '"', self.has('+')),
            'v' if self.has('#') => quote(&text, '"', false),
            'x' | 'X' => self.bytes(&text),
            _ => text,
        };
        self.pad("", &body)
    }

    /// Pads to the width, and adds the text around the directive.
    pub fn pad(&self, lead: &str, body: &str) -> String {
        self.fill(lead, body, self.has('0'))
    }

    fn fill(&self, lead: &str, body: &str, with_zeros: bool) -> String {
        let missing = self.width.saturating_sub(lead.len() + body.chars().count());
        let (blanks, zeros) = (" ".repeat(missing), "0".repeat(missing));
        let [first, second, third] = match (self.has('-'), with_zeros) {
            (true, _) => [lead, body, &blanks],
            (false, true) => [lead, &zeros, body],
            (false, false) => [&blanks, lead, body],
        };
        [&self.before, first, second, third, &self.after].concat()
    }

    fn has(&self, flag: char) -> bool {
        self.flags.contains(flag)
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        match is_negative {
            true => "-",
            false if self.has('+') => "+",
            false if self.has(' ') => " ",
            false => "",
        }
    }

    fn code_point(&self, integer: &BigInt) -> Result<String> {
        let digits =
            zero_padded(format!("{:X}", word(integer)?), self.precision.unwrap_or(0).max(4));
        let shown = integer
            .to_u32()
            .and_then(char::from_u32)
            .filter(|&letter| self.has('#') && is_printable(letter));
        let shown = shown.map(|letter| format!(" '{letter}'")).unwrap_or_default();
        Ok(self.fill("U+", &(digits + &shown), false))
    }

    fn bytes(&self, text: &str) -> String {
        let prefix = if self.has('#') { "0x" } else { "" };
        let separator = if self.has(' ') { format!(" {prefix}") } else { String::new() };
        let bytes: Vec<_> = text.bytes().map(|byte| format!("{byte:02x}")).collect();
        let text = [prefix, &bytes.join(&separator)].concat();
        if self.letter == 'X' { text.to_uppercase() } else { text }
    }
}

/// The text up to the first directive, and what is left.
fn literal_text(mut format: &str) -> (String, &str) {
    let mut text = String::new();
    while let Some((before, after)) = format.split_once('%') {
        text += before;
        let Some(rest) = after.strip_prefix('%') else {
            return (text, &format[before.len()..]);
        };
        text.push('%');
        format = rest;
    }
    (text + format, "")
}

/// The number that starts `text`, or 0, and what follows it.
pub(super) fn count(text: &str) -> Result<(usize, &str)> {
    let rest = text.trim_start_matches(|letter: char| letter.is_ascii_digit());
    match &text[..text.len() - rest.len()] {
        "" => Ok((0, rest)),
        digits => match digits.parse() {
            Ok(count) if count <= MOST_DIGITS => Ok((count, rest)),
            _ => Err(too_wide()),
        },
    }
}

fn too_wide() -> Error {
    Error::limit(format!("a format may give at most {MOST_DIGITS} digits"))
}

pub(super) fn zero_padded(digits: String, least: usize) -> String {
    "0".repeat(least.saturating_sub(digits.len())) + &digits
}

fn word(integer: &BigInt) -> Result<i64> {
    integer.to_i64().ok_or_else(|| Error::domain("value too large for a character"))
}

pub(super) fn character(integer: &BigInt) -> Result<char> {
    Ok(u32::try_from(word(integer)?)
        .ok()
        .and_then(char::from_u32)
        .unwrap_or(char::REPLACEMENT_CHARACTER))
}

/// The whole part, which is refused if it is too long to print.
pub(super) fn truncate(real: &Real) -> Result<BigInt> {
    check_whole_part(real)?;
    Ok(if real.is_negative() { -real.abs().floor() } else { real.floor() })
}

fn check_whole_part(real: &Real) -> Result<()> {
    if real.magnitude() > 4 * MOST_DIGITS as i64 { Err(too_wide()) } else { Ok(()) }
}

/// The magnitude of a finite number under `%e`, `%f` or `%g`.
pub(super) fn decimal(real: &Real, letter: char, count: usize) -> Result<String> {
    Ok(match letter {
        'e' | 'E' => {
            exponential(&Digits::of_real(real, Keep::Significant(count + 1)), count, letter)
        }
        'g' | 'G' => {
            general(&Digits::of_real(real, Keep::Significant(count)), count.max(1), letter)
        }
        _ => {
            check_whole_part(real)?;
            Digits::of_real(real, Keep::Places(count)).padded(count)
        }
    })
}

pub(super) fn exponential(digits: &Digits, places: usize, letter: char) -> String {
    let marker = if letter.is_uppercase() { 'E' } else { 'e' };
    format!("{}{marker}{:+03}", digits.scientific_padded(places), digits.exponent)
}

/// With an exponent only if the number is small, or has more than `most` digits before the point.
fn general(digits: &Digits, most: usize, letter: char) -> String {
    if (-4..most as i64).contains(&digits.exponent) {
        digits.positional()
    } else {
        exponential(digits, 0, letter)
    }
}

fn hexadecimal(real: &Real, places: usize) -> String {
    let bits = 1 + 4 * places as u64;
    let rounded = real.abs().round(bits);
    let exponent = if real.is_zero() { 0 } else { rounded.magnitude() - 1 };
    let mantissa = rounded.mantissa() << (bits - rounded.mantissa().bits());
    let digits = zero_padded(integer::to_text(&mantissa, 16), places + 1);
    let point = if places == 0 { "" } else { "." };
    format!("0x{}{point}{}p{exponent:+03}", &digits[..1], &digits[1..])
}
