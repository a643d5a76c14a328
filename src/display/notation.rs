//! How one number is written, and read.

use std::borrow::Cow;
use std::ops::Range;

use num_bigint::BigInt;
use num_traits::Signed;

use crate::array::{Error, Result, Value};
use crate::number::{Context, Digits, Dyadic, Model, Number, double};

/// The marks in a language's numerals, and how many digits it shows.
#[derive(Clone, Debug)]
pub(crate) struct Notation {
    pub minus: Cow<'static, str>,
    /// After the minus sign it is negative infinity.
    pub infinity: Cow<'static, str>,
    pub not_a_number: Cow<'static, str>,
    pub exponent: Cow<'static, str>,
    /// What stands before an exponent that is not negative.
    pub exponent_plus: Cow<'static, str>,
    /// Between a numerator and a denominator.
    pub ratio: Cow<'static, str>,
    /// Between a real and an imaginary part.
    pub complex: Cow<'static, str>,
    /// The most significant digits of an inexact number. `None` shows all that tell it apart.
    pub digits: Option<usize>,
    /// Whether a final 5 rounds away from zero, as if the number were held as it is written.
    pub rounds_halves_up: bool,
    /// The powers of ten at which a number is written without an exponent.
    pub plain: Range<i64>,
}

impl Notation {
    pub const CONVENTIONAL: Notation = Notation {
        minus: Cow::Borrowed("-"),
        infinity: Cow::Borrowed("inf"),
        not_a_number: Cow::Borrowed("NaN"),
        exponent: Cow::Borrowed("e"),
        exponent_plus: Cow::Borrowed(""),
        ratio: Cow::Borrowed("/"),
        complex: Cow::Borrowed("j"),
        digits: None,
        rounds_halves_up: false,
        plain: -5..16,
    };

    /// The numeral of a value that is a number. A whole one has all its digits.
    pub fn atom(&self, value: &Value) -> Option<String> {
        Some(self.number(&*value.as_number()?))
    }

    fn number(&self, number: &Number) -> String {
        let big = |integer: &BigInt| self.signed(integer.is_negative(), integer.abs().to_string());
        match number {
            Number::Small(integer) => self.integer(*integer),
            Number::Big(integer) => big(integer),
            Number::Ratio(ratio) => big(ratio.numer()) + &self.ratio + &big(ratio.denom()),
            Number::Complex(complex) => {
                self.number(&complex.real) + &self.complex + &self.number(&complex.imaginary)
            }
            inexact => {
                let real = inexact.to_f64();
                double::to_whole(real).map_or_else(|| self.real(real), |whole| self.integer(whole))
            }
        }
    }

    /// The numeral of a number in which even whole parts have no more than the usual digits.
    pub(super) fn rounded(&self, number: &Number) -> String {
        let (real, imaginary) = number.parts();
        let text = self.real(real.to_f64());
        if number.is_complex() {
            text + &self.complex + &self.real(imaginary.to_f64())
        } else {
            text
        }
    }

    pub fn integer(&self, integer: i64) -> String {
        self.signed(integer < 0, integer.unsigned_abs().to_string())
    }

    pub fn real(&self, real: f64) -> String {
        if real.is_nan() {
            return self.not_a_number.to_string();
        }
        if real.is_infinite() {
            return self.signed(real < 0.0, self.infinity.to_string());
        }
        let has_room = |whole: &i64| {
            let length = whole.unsigned_abs().max(1).ilog10() as usize + 1;
            length as i64 <= self.plain.end && self.digits.is_none_or(|most| length <= most)
        };
        if let Some(whole) = double::to_whole(real).filter(has_room) {
            return self.integer(whole);
        }
        let digits = self.significant(real);
        match self.plain.contains(&digits.exponent) {
            true => self.signed(real < 0.0, digits.positional()),
            false => self.scaled(&digits, 0),
        }
    }

    /// The digits that are shown of a finite number.
    pub(super) fn significant(&self, real: f64) -> Digits {
        let (shortest, most) = (Digits::shortest(real), self.digits.unwrap_or(usize::MAX));
        match shortest.digits.as_bytes().get(most..) {
            None | Some([]) => shortest,
            Some([b'5']) if self.rounds_halves_up => {
                Digits::significant(away_from_zero(real), most)
            }
            Some(_) => Digits::significant(real, most),
        }
    }

    pub(super) fn signed(&self, is_negative: bool, magnitude: String) -> String {
        if is_negative { [&*self.minus, &magnitude].concat() } else { magnitude }
    }

    /// With an exponent, and at least `places` digits after the point.
    pub(super) fn scaled(&self, digits: &Digits, places: usize) -> String {
        let plus = if digits.exponent < 0 { "" } else { &self.exponent_plus };
        let mantissa = digits.scientific_padded(places);
        let magnitude = mantissa + &self.exponent + plus + &self.integer(digits.exponent);
        self.signed(digits.negative && !digits.is_zero(), magnitude)
    }

    /// Reads a numeral. Besides the notation's own, each of `-`, `¯` and `_` is a minus sign.
    pub fn read(&self, numeral: &str, context: &Context) -> Result<Number> {
        if numeral == self.not_a_number && context.model == Model::Ieee {
            return Ok(f64::NAN.into());
        }
        let Some((real, imaginary)) = numeral.split_once(&*self.complex) else {
            return self.read_real(numeral, context);
        };
        if !context.complex {
            return Err(Error::syntax("this dialect has no complex numbers"));
        }
        Ok(Number::complex(self.read_real(real, context)?, self.read_real(imaginary, context)?))
    }

    fn read_real(&self, numeral: &str, context: &Context) -> Result<Number> {
        let is_negative = numeral.strip_prefix(&*self.minus) == Some(&self.infinity);
        if is_negative || numeral == self.infinity {
            return match context.model {
                Model::Ieee => {
                    Ok((if is_negative { -f64::INFINITY } else { f64::INFINITY }).into())
                }
                _ => Err(Error::syntax("exact numbers have no infinity")),
            };
        }
        let Some((above, below)) = numeral.split_once(&*self.ratio) else {
            return self.read_decimal(numeral, context);
        };
        let [above, below] = [above, below].map(|part| self.read_decimal(part, context));
        Ok(Dyadic::Divide.apply(&above?, &below?, context)?)
    }

    fn read_decimal(&self, numeral: &str, context: &Context) -> Result<Number> {
        let text = numeral.replace(&*self.minus, "-").replace(&*self.exponent, "e");
        let text = text.replace(['¯', '_'], "-").to_ascii_lowercase();
        // Where a pattern lets the number before an exponent or a ratio be left out, it is 1.
        let text = match text.strip_prefix('-').map_or(("", &*text), |rest| ("-", rest)) {
            (sign, rest) if rest.is_empty() || rest.starts_with('e') => format!("{sign}1{rest}"),
            _ => text,
        };
        let malformed = || Error::syntax(format!("`{numeral}` is not a decimal number"));
        if context.model == Model::Ieee {
            return Ok(text.parse::<f64>().map_err(|_| malformed())?.into());
        }
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits: BigInt = format!("{whole}{fraction}").parse().map_err(|_| malformed())?;
        let exponent =
            i64::from(exponent.parse::<i32>().map_err(|_| malformed())?) - fraction.len() as i64;
        let scale = Dyadic::Power.apply(&Number::Small(10), &Number::Small(exponent), context)?;
        Ok(Dyadic::Multiply.apply(&digits.into(), &scale, context)?)
    }
}

/// The next double, which rounds as the number would if it were held exactly as it is written.
pub(super) fn away_from_zero(number: f64) -> f64 {
    if number == 0.0 { 0.0 } else { number.abs().next_up().min(f64::MAX).copysign(number) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_double_reads_back_in_any_notation() {
        let marked = Notation {
            minus: "_".into(),
            infinity: "_".into(),
            exponent: "⏨".into(),
            ..Notation::CONVENTIONAL
        };
        let mut random = fastrand::Rng::with_seed(1);
        let doubles = (0..500).map(|_| f64::from_bits(random.u64(..))).filter(|own| !own.is_nan());
        for double in doubles.chain([f64::INFINITY, -f64::INFINITY, -12.0, 0.001]) {
            for notation in [&marked, &Notation::CONVENTIONAL] {
                let numeral = notation.real(double);
                let read = notation.read(&numeral, &Context::ieee()).unwrap();
                assert_eq!(read.to_f64(), double, "{numeral}");
            }
        }
    }
}
