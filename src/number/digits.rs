//! Decimal digits of a number, from which each language lays out its own notation.

use std::f64::consts::LOG10_2;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::{Real, integer};

/// The number `d.ddd × 10^exponent`. Zero is the one digit 0, with exponent 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Digits {
    /// Also set for a negative number that was rounded to zero.
    pub negative: bool,
    /// With no zeros at either end.
    pub digits: String,
    /// The power of ten of the first digit.
    pub exponent: i64,
}

/// How many digits to keep.
#[derive(Clone, Copy)]
pub(crate) enum Keep {
    Significant(usize),
    Places(usize),
}

/// What becomes of the digits that are not kept.
#[derive(Clone, Copy)]
pub(crate) enum Rest {
    HalfToEven,
    HalfAway,
    Dropped,
}

/// No double has more digits than this, before or after the point.
const DOUBLE_DIGITS: usize = 1100;

impl Digits {
    /// The fewest digits that read back as this finite double.
    pub fn shortest(double: f64) -> Digits {
        Digits::read(double < 0.0, &format!("{:e}", double.abs()))
    }

    /// A finite double, rounded to `count` significant digits.
    pub fn significant(double: f64, count: usize) -> Digits {
        let places = count.clamp(1, DOUBLE_DIGITS) - 1;
        Digits::read(double < 0.0, &format!("{:.places$e}", double.abs()))
    }

    /// A finite double, rounded to `places` digits after the point.
    pub fn fixed(double: f64, places: usize) -> Digits {
        let places = places.min(DOUBLE_DIGITS);
        Digits::read(double < 0.0, &format!("{:.places$}", double.abs()))
    }

    /// The digits of `numerator / denominator`. The denominator must be positive.
    pub fn of_ratio(numerator: &BigInt, denominator: &BigInt, keep: Keep, rest: Rest) -> Digits {
        let places = match keep {
            Keep::Places(places) => places as i64,
            Keep::Significant(count) => {
                count.max(1) as i64 - 1 - leading_power(numerator, denominator)
            }
        };
        let (dividend, divisor) = scale(numerator.abs(), denominator.clone(), places);
        let (quotient, remainder) = integer::divide(&dividend, &divisor);
        let half = (remainder << 1u8).cmp(&divisor);
        let rounds_up = match rest {
            Rest::HalfToEven => half.is_gt() || (half.is_eq() && quotient.is_odd()),
            Rest::HalfAway => half.is_ge(),
            Rest::Dropped => false,
        };
        let kept = integer::to_text(&(quotient + u8::from(rounds_up)), 10);
        Digits::trimmed(numerator.is_negative(), &kept, -places)
    }

    /// A finite number, rounded to nearest. The caller checks that a count of places is affordable.
    pub fn of_real(real: &Real, keep: Keep) -> Digits {
        let (near, tens) = match keep {
            Keep::Significant(count) => without_far_exponent(real, count),
            Keep::Places(places) if real.magnitude() < -4 * (places as i64 + 1) => {
                return Digits::trimmed(real.is_negative(), "0", 0);
            }
            Keep::Places(_) => (real.clone(), 0),
        };
        let (numerator, denominator) = near.to_ratio().into_raw();
        let digits = Digits::of_ratio(&numerator, &denominator, keep, Rest::HalfToEven);
        Digits { exponent: digits.exponent + tens, ..digits }
    }

    /// The fewest digits that read back as this finite number, at this precision.
    pub fn shortest_real(real: &Real, precision: u64) -> Digits {
        let precision = precision.max(real.mantissa().bits());
        let digits = |count| Digits::of_real(real, Keep::Significant(count));
        let (mut too_few, mut enough) = (0, Digits::enough_for(precision));
        while enough - too_few > 1 {
            let count = too_few.midpoint(enough);
            if digits(count).to_real(precision) == *real { enough = count } else { too_few = count }
        }
        digits(enough)
    }

    /// How many digits tell apart all the numbers of this precision.
    pub fn enough_for(precision: u64) -> usize {
        (precision as f64 * LOG10_2).ceil() as usize + 1
    }

    pub fn is_zero(&self) -> bool {
        self.digits == "0"
    }

    /// The magnitude with no exponent: `1200`, `0.012`.
    pub fn positional(&self) -> String {
        self.padded(0)
    }

    /// The magnitude with no exponent, and at least `places` digits after the point: `1.20`.
    pub fn padded(&self, places: usize) -> String {
        let zeros = |count: i64| "0".repeat(count.max(0) as usize);
        let before = (self.exponent + 1).clamp(0, self.digits.len() as i64);
        let (whole, fraction) = self.digits.split_at(before as usize);
        let whole = if whole.is_empty() {
            zeros(1)
        } else {
            whole.to_owned() + &zeros(self.exponent + 1 - before)
        };
        let mut fraction = zeros(-self.exponent - 1) + fraction;
        fraction += &zeros(places as i64 - fraction.len() as i64);
        if fraction.is_empty() { whole } else { whole + "." + &fraction }
    }

    /// The magnitude as it stands before the exponent, with at least `places` digits after the point.
    pub fn scientific_padded(&self, places: usize) -> String {
        Digits { exponent: 0, ..self.clone() }.padded(places)
    }

    /// Reads the standard library's notation, with or without an exponent.
    fn read(negative: bool, text: &str) -> Digits {
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let last = exponent.parse().unwrap_or(0) - fraction.len() as i64;
        Digits::trimmed(negative, &[whole, fraction].concat(), last)
    }

    /// The integer `text`, times `10^last`.
    fn trimmed(negative: bool, text: &str, last: i64) -> Digits {
        match text.trim_start_matches('0') {
            "" => Digits { negative, digits: "0".into(), exponent: 0 },
            text => Digits {
                negative,
                digits: text.trim_end_matches('0').into(),
                exponent: last + text.len() as i64 - 1,
            },
        }
    }

    fn to_real(&self, precision: u64) -> Real {
        let magnitude = integer::from_text(&self.digits, 10).unwrap_or_default();
        let signed = if self.negative { -magnitude } else { magnitude };
        let last = self.exponent + 1 - self.digits.len() as i64;
        times_ten_to(&Real::new(signed, 0), last, 4 * precision + 64).round(precision)
    }
}

/// The terms of a ratio, after multiplying it by `10^tens`.
fn scale(numerator: BigInt, denominator: BigInt, tens: i64) -> (BigInt, BigInt) {
    let factor = integer::power(&10.into(), tens.unsigned_abs());
    if tens < 0 {
        (numerator, integer::multiply(&denominator, &factor))
    } else {
        (integer::multiply(&numerator, &factor), denominator)
    }
}

/// The power of ten of the first digit.
fn leading_power(numerator: &BigInt, denominator: &BigInt) -> i64 {
    if numerator.is_zero() {
        return 0;
    }
    let estimate = (integer::log2(numerator) - integer::log2(denominator)) * LOG10_2;
    let nearest = estimate.round();
    if (estimate - nearest).abs() > 1e-4 {
        return estimate.floor() as i64;
    }
    let (numerator, denominator) = scale(numerator.abs(), denominator.clone(), -nearest as i64);
    nearest as i64 - i64::from(numerator < denominator)
}

/// Divides out a power of ten that is too large to work with exactly, and says which.
fn without_far_exponent(real: &Real, count: usize) -> (Real, i64) {
    let precision = real.mantissa().bits() + 4 * count as u64 + 128;
    if real.magnitude().unsigned_abs() <= 4 * precision {
        return (real.clone(), 0);
    }
    let tens = (real.magnitude() as f64 * LOG10_2) as i64;
    (times_ten_to(real, -tens, precision), tens)
}

fn times_ten_to(real: &Real, tens: i64, precision: u64) -> Real {
    let factor = Real::new(10.into(), 0).power(tens.unsigned_abs(), precision);
    if tens < 0 {
        real.divide(&factor, precision).unwrap_or_default()
    } else {
        real.multiply(&factor, precision)
    }
}
