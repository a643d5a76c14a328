//! Numbers in fields of a given width and precision.

use std::borrow::Cow;

use super::Notation;
use super::notation::away_from_zero;
use crate::array::{
    Array, Data, Error, Kind, Result, Shape, Value, check_size, element_count, poll,
};
use crate::number::Digits;

/// Digits after this many say nothing about a double, and are shown as `_`.
const MEANINGFUL_DIGITS: usize = 16;

/// The room that a field keeps for an exponent.
const EXPONENT_DIGITS: usize = 3;

/// Numbers as `¯1.5E¯3`, with halves rounded away from 0.
pub(crate) fn high_minus() -> Notation {
    Notation {
        minus: Cow::Borrowed("¯"),
        infinity: Cow::Borrowed("∞"),
        exponent: Cow::Borrowed("E"),
        complex: Cow::Borrowed("J"),
        rounds_halves_up: true,
        ..Notation::CONVENTIONAL
    }
}

/// `specification` has a precision, or a width and a precision, or one such pair for each column.
pub(crate) fn format_by(
    specification: &[i64],
    numbers: &Array,
    notation: &Notation,
) -> Result<Value> {
    let (&columns, frame) = numbers.shape().split_last().unwrap_or((&1, &[]));
    if !matches!(specification.len(), 1 | 2) && Some(specification.len()) != columns.checked_mul(2)
    {
        return Err(Error::length(
            "a format needs a width and a precision for each column, or one pair for all",
        ));
    }
    let rows = element_count(frame)?;
    check_size(rows.saturating_add(columns).saturating_mul(2), Kind::Boxed)?;
    let (mut lines, mut total) = (vec![String::new(); rows], 0usize);
    for column in 0..columns {
        poll()?;
        let (width, places) = match *specification {
            [places] => (0, places),
            [width, places] => (width, places),
            _ => (specification[2 * column], specification[2 * column + 1]),
        };
        let width = usize::try_from(width)
            .map_err(|_| Error::domain("a field cannot have a negative width"))?;
        check_size(
            width.saturating_add(places.unsigned_abs() as usize).saturating_mul(rows.max(1)),
            Kind::I64,
        )?;
        let texts =
            (0..rows).map(|row| show(&numbers.get(row * columns + column), places, notation));
        let texts: Vec<String> = texts.collect::<Result<_>>()?;
        let widest = || texts.iter().map(|text| text.chars().count()).max().unwrap_or(0);
        // In a field of a given width, exponents start in line as far as there is room.
        let exponent_room = |text: &str| match text.split_once(&*notation.exponent) {
            Some((_, exponent)) if width > 0 => {
                EXPONENT_DIGITS.saturating_sub(exponent.chars().count())
            }
            _ => 0,
        };
        let width = if width == 0 { widest() + 1 } else { width };
        lines
            .iter_mut()
            .zip(&texts)
            .for_each(|(line, text)| line.push_str(&field(text, width, exponent_room(text))));
        total += width;
    }
    let shape: Shape = frame.iter().copied().chain([total]).collect();
    Ok(Array::new(shape, Data::text(&lines.concat())).into())
}

/// A negative count of places asks for so many digits, scaled.
pub(crate) fn show(number: &Value, places: i64, notation: &Notation) -> Result<String> {
    let real =
        number.as_f64().ok_or_else(|| Error::domain("only real numbers can be put in fields"))?;
    let count = places.unsigned_abs() as usize;

    let rounded = |digits: fn(f64, usize) -> Digits| {
        let digits = digits(away_from_zero(real), count.min(2000));
        if digits.digits.len() < MEANINGFUL_DIGITS {
            digits
        } else {
            Digits::significant(real, MEANINGFUL_DIGITS)
        }
    };
    let text = if places < 0 {
        notation.scaled(&rounded(Digits::significant), count - 1)
    } else {
        let digits = rounded(Digits::fixed);
        notation.signed(digits.negative && !digits.is_zero(), digits.padded(count))
    };
    Ok(blank_excess(&text, &notation.exponent))
}

fn blank_excess(text: &str, exponent_mark: &str) -> String {
    let (mantissa, exponent) = text.split_at(text.find(exponent_mark).unwrap_or(text.len()));
    let mut significant = 0;
    let shown = mantissa.chars().map(|character| {
        significant +=
            usize::from(character.is_ascii_digit() && (significant > 0 || character != '0'));
        if character.is_ascii_digit() && significant > MEANINGFUL_DIGITS { '_' } else { character }
    });
    shown.chain(exponent.chars()).collect()
}

/// Sets the text to the right, but for as many as `trailing` blanks after it.
fn field(text: &str, width: usize, trailing: usize) -> String {
    match width.checked_sub(text.chars().count()) {
        Some(room) => {
            [&" ".repeat(room.saturating_sub(trailing)), text, &" ".repeat(room.min(trailing))]
                .concat()
        }
        None => "*".repeat(width),
    }
}
