//! How a number prints under the settings of a session, and as source text.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::verb::{self, Verb};
use crate::array::Result;
use crate::number::{Digits, Keep, Number, Real, Rest, integer};

/// The digits of an inexact number when no format gives a count.
const DEFAULT_DIGITS: usize = 12;
/// An inexact number further than this many powers of two from 1 always prints with an exponent.
const FAR_MAGNITUDE: u64 = 10_000;
/// An integer of up to this many bits prints in full, whatever the limit on digits is.
const SHORT_BITS: u64 = 40;

/// The settings that printing depends on.
#[derive(Clone, Copy)]
pub(crate) struct PrintSettings<'a> {
    /// The base, where 0 is decimal.
    pub base: u32,
    /// A format for every number, or empty.
    pub format: &'a str,
    /// The most digits of an integer that is printed in full, or 0 for no limit.
    pub max_digits: u64,
    /// The bits of an inexact number.
    pub precision: u64,
}

impl PrintSettings<'_> {
    /// The number as a session prints it.
    pub fn print(&self, number: &Number) -> Result<String> {
        match number {
            Number::Small(integer)
                if self.is_plain() && integer.unsigned_abs() >> SHORT_BITS == 0 =>
            {
                Ok(integer.to_string())
            }
            Number::Complex(complex) => {
                Ok(self.print(&complex.real)? + "j" + &self.print(&complex.imaginary)?)
            }
            Number::Ratio(ratio) => match self.float_format()? {
                Some((letter, count)) => {
                    Ok(ratio_as_float(ratio.numer(), ratio.denom(), letter, count))
                }
                None => Ok(self.integer(ratio.numer())? + "/" + &self.integer(ratio.denom())?),
            },
            Number::Small(_) | Number::Big(_) => self.integer(&*number.to_integer()?),
            Number::Real(_) | Number::Double(_) => self.real(&*number.to_real(self.precision)?),
        }
    }

    /// The number as text to be read back: an inexact one has all its digits.
    pub fn source(&self, number: &Number) -> Result<String> {
        match number {
            Number::Complex(complex) => {
                Ok(self.source(&complex.real)? + "j" + &self.source(&complex.imaginary)?)
            }
            Number::Real(real) if !real.is_infinite() => {
                let count = Digits::enough_for(self.precision) - 1;
                Ok(signed(real.is_negative(), verb::decimal(real, 'g', count)?))
            }
            _ => PrintSettings { max_digits: 0, ..*self }.print(number),
        }
    }

    fn is_plain(&self) -> bool {
        self.format.is_empty() && self.radix() == 10
    }

    fn radix(&self) -> u32 {
        if self.base == 0 { 10 } else { self.base }
    }

    /// The letter and the count of a format that ends in `e`, `f` or `g`. Its flags are ignored.
    fn float_format(&self) -> Result<Option<(char, usize)>> {
        let Some(letter) =
            self.format.chars().next_back().filter(|&letter| "eEfFgG".contains(letter))
        else {
            return Ok(None);
        };
        let count = match self.format.rsplit_once('.') {
            Some((_, rest)) if rest.len() > 1 => verb::count(rest)?.0,
            _ => 6,
        };
        Ok(Some((letter, count)))
    }

    fn integer(&self, integer: &BigInt) -> Result<String> {
        let most_bits = self.max_digits.saturating_mul(33_222) / 10_000;
        if self.max_digits != 0 && integer.bits() > most_bits.max(SHORT_BITS) {
            return self.real(&Real::rounded(integer.clone(), 0, self.precision));
        }
        match self.float_format()? {
            Some((letter, count)) => Ok(ratio_as_float(integer, &BigInt::ONE, letter, count)),
            None if self.format.is_empty() => {
                Ok(integer::stoppable(|| integer::to_text(integer, self.radix()))?)
            }
            None => Verb::parse(self.format)?.integer(integer),
        }
    }

    fn real(&self, real: &Real) -> Result<String> {
        let sign = if real.is_negative() { '-' } else { '+' };
        let (letter, count) = self.float_format()?.unwrap_or(('g', DEFAULT_DIGITS));
        if real.is_infinite() {
            return Ok(format!("{sign}Inf"));
        }
        if self.radix() != 10 {
            // The mantissa is from a half up to 1, and the exponent is a power of two.
            let scale = integer::power(&self.radix().into(), count as u64);
            let digits = real.abs().shifted(-real.magnitude()).times(&scale).floor();
            let digits = verb::zero_padded(integer::to_text(&digits, self.radix()), count);
            return Ok(format!("{sign}0.{digits}p{:+03}", real.magnitude()));
        }
        let magnitude = if real.magnitude().unsigned_abs() > FAR_MAGNITUDE {
            verb::exponential(&Digits::of_real(real, Keep::Significant(count)), 0, letter)
        } else {
            verb::decimal(real, letter, count)?
        };
        Ok(signed(real.is_negative(), magnitude))
    }
}

fn signed(is_negative: bool, magnitude: String) -> String {
    if is_negative { format!("-{magnitude}") } else { magnitude }
}

/// An exact number under a float format. Before an exponent, digits are cut off without rounding.
fn ratio_as_float(numerator: &BigInt, denominator: &BigInt, letter: char, count: usize) -> String {
    let cut =
        |count| Digits::of_ratio(numerator, denominator, Keep::Significant(count), Rest::Dropped);
    let rounded =
        |places| Digits::of_ratio(numerator, denominator, Keep::Places(places), Rest::HalfAway);
    let magnitude = match letter {
        'e' | 'E' => verb::exponential(&cut(count + 1), count, letter),
        'f' | 'F' => rounded(count).padded(count),
        _ => {
            let digits = cut(count);
            let is_short = denominator.is_one() && numerator.bits() < 32;
            if (-4..count as i64).contains(&digits.exponent) {
                rounded((count as i64 - 1 - digits.exponent) as usize).positional()
            } else {
                verb::exponential(
                    &digits,
                    if is_short { count.saturating_sub(1) } else { 0 },
                    letter,
                )
            }
        }
    };
    signed(numerator.is_negative(), magnitude)
}

/// One operand that evaluates, in base 0 or 10, to this very number. An inexact number comes back
/// inexact, and whole if the precision then is at least the length of its mantissa.
pub(crate) fn restoring_text(number: &Number) -> String {
    match number {
        Number::Small(integer) => integer.to_string(),
        Number::Big(integer) => integer::to_text(integer, 10),
        Number::Ratio(ratio) => {
            integer::to_text(ratio.numer(), 10) + "/" + &integer::to_text(ratio.denom(), 10)
        }
        Number::Complex(complex) => {
            let (real, imaginary) =
                (restoring_text(&complex.real), restoring_text(&complex.imaginary));
            if real.starts_with('(') || imaginary.starts_with('(') {
                format!("({real} j {imaginary})")
            } else {
                format!("{real}j{imaginary}")
            }
        }
        Number::Real(real) if real.is_infinite() => {
            format!("(1 log {})", if real.is_negative() { "1/2" } else { "2" })
        }
        Number::Real(real) => {
            let (mantissa, exponent) = (integer::to_text(real.mantissa(), 10), real.exponent());
            if exponent.unsigned_abs() <= FAR_MAGNITUDE {
                return format!("(float {mantissa}p{exponent})");
            }
            // The mantissa is brought near 1, so that the power is in range whenever the number is.
            let places = real.mantissa().bits() - 1;
            format!("(float {mantissa}p-{places} * (float 2) ** {})", real.magnitude() - 1)
        }
        Number::Double(double) => format!("(float {double:e})"),
    }
}
