//! The values of numbers and text as they are written.

use crate::array::Value;
use crate::number::Number;

/// `None` if the text is no number, or one too large.
pub(super) fn number(text: &str) -> Option<Value> {
    let number = match text.split_once(['J', 'j']) {
        Some((real_part, imaginary_part)) => {
            Number::complex(real(real_part)?, real(imaginary_part)?)
        }
        None => real(text)?,
    };
    Some(number.into())
}

fn real(text: &str) -> Option<Number> {
    // Rust's own notation has more: a plus, a minus, and the names of infinity and NaN.
    if !text.chars().all(|digit| digit.is_ascii_digit() || ".¯Ee".contains(digit)) {
        return None;
    }
    let parsed = if text.is_ascii() { text.parse() } else { text.replace('¯', "-").parse() };
    parsed.ok().filter(|real: &f64| real.is_finite()).map(Number::from)
}

/// Between the quotes, two quotes stand for one. One character alone is a scalar.
pub(super) fn text(quoted: &str) -> Value {
    let is_quote = |character| match quoted.starts_with('\'') {
        true => character == '\'',
        false => matches!(character, '‘' | '’'),
    };
    let mut characters = quoted.chars().skip(1);
    let mut text = String::with_capacity(quoted.len());
    while let Some(character) = characters.next() {
        if !is_quote(character) {
            text.push(character);
        } else if characters.next().is_some() {
            text.push('\'');
        }
    }
    match text.parse::<char>() {
        Ok(only) => only.into(),
        Err(_) => Value::text(&text),
    }
}
