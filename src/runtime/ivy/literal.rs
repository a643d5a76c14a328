//! Number literals, in any input base: `12`, `-1/3`, `1.5e3`, `0x1.8p2`, `1j-1/2`.
//!
//! Every literal is exact. Base 0 is decimal unless a prefix says otherwise.

use num_bigint::BigInt;

use crate::array::{Error, Result};
use crate::number::{Context, Dyadic, Number, integer};

/// An exponent is expanded into digits, so a larger one is refused.
const MOST_EXPONENT: u64 = 1_000_000;

/// The length of the literal that starts `text`, with its sign if it has one.
///
/// A word such as `abe` is a number in a base that has all its letters. What starts with a decimal
/// digit is always a literal, and takes in any letters stuck to it for [`literal_value`] to refuse.
pub(crate) fn literal_length(text: &str, base: u32) -> Option<usize> {
    let mut end = part_length(text, base)?;
    if let Some(rest) = text[end..].strip_prefix('j') {
        end += part_length(rest, base).map_or(0, |length| length + 1);
    }
    if ends_here(&text[end..]) {
        return Some(end);
    }
    let stuck = text[end..].find(|letter| !continues_word(letter)).unwrap_or(text.len() - end);
    (!split_sign(text).1.starts_with(char::is_alphabetic)).then_some(end + stuck)
}

/// The number that a whole literal stands for.
pub(crate) fn literal_value(text: &str, base: u32, context: &Context) -> Result<Number> {
    let is_decimal = base == 10 || (base == 0 && !split_sign(text).1.starts_with('0'));
    if is_decimal && let Ok(integer) = text.parse() {
        return Ok(Number::Small(integer));
    }
    let part = |part: &str| match part.split_once('/') {
        None => term(part, base, context),
        Some((numerator, denominator)) => {
            let (numerator, denominator) =
                (term(numerator, base, context)?, term(denominator, base, context)?);
            if denominator.is_zero() {
                return Err(Error::syntax("zero denominator in rational"));
            }
            Ok(Dyadic::Divide.apply(&numerator, &denominator, context)?)
        }
    };
    match text.split_once('j') {
        None => part(text),
        Some((real, imaginary)) => Ok(Number::complex(part(real)?, part(imaginary)?)),
    }
}

fn continues_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_' || letter == '.'
}

/// An outer product may follow with no space, as in `1o.+2`.
fn ends_here(rest: &str) -> bool {
    !rest.starts_with(continues_word) || rest.starts_with("o.")
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

fn split_prefix(text: &str) -> Option<(u32, &str)> {
    let base = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', next, ..] if *next != b'.' => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => return None,
    };
    Some((base, &text[2..]))
}

/// A signed term, with its denominator if it has one.
fn part_length(text: &str, base: u32) -> Option<usize> {
    let unsigned = split_sign(text).1;
    let end = text.len() - unsigned.len() + term_length(unsigned, base)?;
    let denominator = text[end..].strip_prefix('/').and_then(|rest| {
        let length = term_length(rest, base)?;
        let after = &rest[length..];
        let is_name =
            rest.starts_with(char::is_alphabetic) && !ends_here(after) && !after.starts_with('j');
        (!is_name).then_some(length + 1)
    });
    Some(end + denominator.unwrap_or(0))
}

/// Digits, with a point and an exponent if there are any.
fn term_length(text: &str, base: u32) -> Option<usize> {
    let (base, body) = split_prefix(text).unwrap_or((base, text));
    let is_digit = |letter: char| letter.is_digit(base.max(10));
    let skip_digits =
        |text| str::trim_start_matches(text, |letter| is_digit(letter) || letter == '_');
    if body.len() == text.len() && !body.strip_prefix('.').unwrap_or(body).starts_with(is_digit) {
        return None;
    }
    let after_whole = skip_digits(body);
    let mut rest = after_whole.strip_prefix('.').map_or(after_whole, skip_digits);
    let is_word = text.starts_with(char::is_alphabetic) && rest.len() == after_whole.len();
    if !is_word && let Some(exponent) = rest.strip_prefix(['e', 'E', 'p', 'P']) {
        rest = split_sign(exponent).1.trim_start_matches(|letter: char| letter.is_ascii_digit());
    }
    Some(text.len() - rest.len())
}

fn term(text: &str, base: u32, context: &Context) -> Result<Number> {
    let malformed =
        || Error::syntax(format!("bad number syntax: {}", crate::source::excerpt(text)));
    let (is_negative, unsigned) = split_sign(text);
    let prefix = split_prefix(unsigned);
    if prefix.is_some() && base != 0 {
        return Err(Error::syntax("a prefix such as 0x is allowed only in base 0"));
    }
    let (radix, body) = prefix.unwrap_or((if base == 0 { 10 } else { base }, unsigned));
    let marker = body.find(|letter: char| "eEpP".contains(letter) && !letter.is_digit(radix));
    let (mantissa, exponent) = body.split_at(marker.unwrap_or(body.len()));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let is_integer = whole.len() == body.len();
    let whole = if prefix.is_some() { whole.strip_prefix('_').unwrap_or(whole) } else { whole };
    let is_stray =
        |digits: &str| digits.contains('_') && (base != 0 || digits.split('_').any(str::is_empty));
    if is_stray(whole) || is_stray(fraction) {
        return Err(malformed());
    }
    if !is_integer && !matches!(radix, 2 | 8 | 10 | 16) {
        return Err(Error::syntax(format!(
            "base {radix} has only whole numbers and ratios; a point or an exponent needs base 2, 8, 10 or 16"
        )));
    }
    let radix = if is_integer && base == 0 && prefix.is_none() && whole.starts_with('0') {
        8
    } else {
        radix
    };
    let fraction = fraction.replace('_', "");
    let magnitude =
        integer::from_text(&(whole.replace('_', "") + &fraction), radix).ok_or_else(malformed)?;
    let value = Number::from(if is_negative { -magnitude } else { magnitude });
    let value = scale(value, radix, -(fraction.len() as i64), context)?;
    let Some((marker, count)) = exponent.split_at_checked(1) else {
        return Ok(value);
    };
    let count: BigInt = count.parse().map_err(|_| malformed())?;
    let (radix, most) = if marker.eq_ignore_ascii_case("e") {
        (10, MOST_EXPONENT)
    } else {
        (2, 10 * MOST_EXPONENT)
    };
    match i64::try_from(count) {
        Ok(count) if count.unsigned_abs() <= most => scale(value, radix, count, context),
        _ => Err(Error::limit(format!("the exponent of a literal may be at most {most}"))),
    }
}

fn scale(value: Number, radix: u32, count: i64, context: &Context) -> Result<Number> {
    if count == 0 {
        return Ok(value);
    }
    let context = Context { max_bits: 0, ..context.clone() };
    let factor =
        Dyadic::Power.apply(&Number::Small(radix.into()), &Number::Small(count), &context)?;
    Ok(Dyadic::Multiply.apply(&value, &factor, &context)?)
}
