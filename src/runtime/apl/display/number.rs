//! Numbers as text, alone and in columns.

use crate::array::Value;
use crate::number::Digits;

/// A number that would start with more zeros than this after its point is scaled.
const MOST_LEADING_ZEROS: i64 = 5;

/// Whether the precision is ignored for a number, as long as those around it are like it.
pub(super) fn is_small_integer(value: &Value) -> bool {
    value.as_integer().is_some_and(|integer| i32::try_from(integer).is_ok())
}

/// A number, with at most `precision` significant digits in each part unless it is `exact`.
pub(super) fn show(value: &Value, precision: usize, exact: bool) -> String {
    if let (Some(integer), true) = (value.as_integer(), exact) {
        return signed(integer < 0, integer.unsigned_abs().to_string());
    }
    let Some(number) = value.as_number() else {
        return String::new();
    };
    let (real_part, imaginary_part) = number.parts();
    let mut text = real(real_part.to_f64(), precision);
    if number.is_complex() {
        text.extend(["J", &real(imaginary_part.to_f64(), precision)]);
    }
    text
}

/// A half is rounded away from zero.
fn digits(number: f64, precision: usize) -> Digits {
    let shortest = Digits::shortest(number);
    match shortest.digits.as_bytes().get(precision..) {
        None | Some([]) => shortest,
        Some([b'5']) => Digits::significant(away_from_zero(number), precision),
        Some(_) => Digits::significant(number, precision),
    }
}

/// The next double, which rounds as the number would if it were held exactly as it is written.
pub(super) fn away_from_zero(number: f64) -> f64 {
    if number == 0.0 { 0.0 } else { number.abs().next_up().min(f64::MAX).copysign(number) }
}

fn real(number: f64, precision: usize) -> String {
    let digits = digits(number, precision);
    if digits.exponent >= precision as i64 || digits.exponent < -1 - MOST_LEADING_ZEROS {
        scaled(&digits, 0)
    } else {
        signed(number < 0.0, digits.positional())
    }
}

pub(super) fn signed(is_negative: bool, magnitude: String) -> String {
    if is_negative { format!("¯{magnitude}") } else { magnitude }
}

/// With at least `places` digits after the point.
pub(super) fn scaled(digits: &Digits, places: usize) -> String {
    let exponent = signed(digits.exponent < 0, digits.exponent.unsigned_abs().to_string());
    signed(
        digits.negative && !digits.is_zero(),
        format!("{}E{exponent}", digits.scientific_padded(places)),
    )
}

/// The numbers of a column, all of one width, with their points in line. If one is scaled, all are.
pub(super) fn column(
    numbers: &[Value],
    precision: usize,
    exact: impl Fn(&Value) -> bool,
) -> Vec<String> {
    let mut texts: Vec<String> =
        numbers.iter().map(|number| show(number, precision, exact(number))).collect();
    if let [_, _, ..] = numbers
        && texts.iter().any(|text| text.contains('E'))
        && let Some(reals) = numbers.iter().map(Value::as_f64).collect::<Option<Vec<f64>>>()
    {
        let all: Vec<Digits> = reals.into_iter().map(|real| digits(real, precision)).collect();
        let places = all.iter().map(|digits| digits.digits.len() - 1).max().unwrap_or(0);
        texts = all.iter().map(|digits| scaled(digits, places)).collect();
    }
    let widths = |text: &String| {
        let before = text.chars().take_while(|character| !".EJ".contains(*character)).count();
        (before, text.chars().count() - before)
    };
    let (before, after) =
        texts.iter().map(widths).fold((0, 0), |most, own| (most.0.max(own.0), most.1.max(own.1)));
    let padded = |text: &String| {
        let own = widths(text);
        [&" ".repeat(before - own.0), text.as_str(), &" ".repeat(after - own.1)].concat()
    };
    texts.iter().map(padded).collect()
}
