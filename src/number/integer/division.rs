//! Division of long integers, by multiplying with a reciprocal from Newton's iteration.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use super::fourier::{self, Transformed};
use super::{TRANSFORM_BITS, is_stopped, low_bits, multiply};

/// Below this many bits in the divisor or the quotient, long division is faster.
pub(super) const LEAST_BITS: u64 = 24_000;
/// Bits carried beyond those wanted, which keep each estimate within a few units.
const GUARD: u64 = 8;

/// A positive factor, prepared for use more than once.
struct Factor {
    value: BigInt,
    transformed: Option<Transformed>,
}

impl Factor {
    fn new(value: BigInt, other_bits: u64) -> Factor {
        let bits = value.bits() + other_bits;
        let transformed =
            (bits <= fourier::MOST_BITS).then(|| Transformed::new(value.magnitude(), bits));
        Factor { value, transformed }
    }

    fn times(&self, other: &BigInt) -> BigInt {
        match &self.transformed {
            Some(transformed) if other.bits() >= TRANSFORM_BITS => {
                transformed.times(other.magnitude()).into()
            }
            _ => multiply(&self.value, other),
        }
    }
}

/// A positive divisor, prepared for use more than once.
pub(super) struct Divisor {
    divisor: Factor,
    reciprocal: Factor,
    /// The bits of quotient that one step yields.
    reach: u64,
}

impl Divisor {
    pub fn new(divisor: BigInt, reach: u64) -> Divisor {
        let reciprocal = Factor::new(reciprocal(&divisor, reach + GUARD), reach + GUARD);
        Divisor { divisor: Factor::new(divisor, reach + GUARD), reciprocal, reach }
    }

    /// The quotient and remainder of an integer that is not negative.
    pub fn divide(&self, dividend: &BigInt) -> (BigInt, BigInt) {
        if is_stopped() {
            return (BigInt::ONE, BigInt::ZERO);
        }
        let divisor = &self.divisor.value;
        let quotient_bits = dividend.bits().saturating_sub(divisor.bits());
        if quotient_bits > self.reach {
            let cut = quotient_bits.div_ceil(self.reach) / 2 * self.reach;
            let (high, remainder) = self.divide(&(dividend >> cut));
            let (low, remainder) = self.divide(&((remainder << cut) + low_bits(dividend, cut)));
            return ((high << cut) + low, remainder);
        }
        let top = scaled(dividend, GUARD, divisor.bits());
        let estimate = self.reciprocal.times(&top) >> (self.reach + 2 * GUARD);
        let excess = dividend - self.divisor.times(&estimate);
        if (excess.is_negative() || excess >= *divisor) && !is_stopped() {
            let (correction, remainder) = excess.div_mod_floor(divisor);
            return (estimate + correction, remainder);
        }
        (estimate, excess)
    }
}

/// `integer × 2^up / 2^down`, rounded down.
fn scaled(integer: &BigInt, up: u64, down: u64) -> BigInt {
    if up >= down { integer << (up - down) } else { integer >> (down - up) }
}

/// With the divisor read as a fraction from ½ up to 1, its reciprocal to `places` binary places.
fn reciprocal(divisor: &BigInt, places: u64) -> BigInt {
    let top = scaled(divisor, places + GUARD, divisor.bits());
    if places <= LEAST_BITS / 4 {
        return (BigInt::ONE << (2 * places + GUARD)) / top;
    }
    let half = places / 2 + GUARD;
    let rough = reciprocal(divisor, half);
    let error = ((BigInt::ONE << (places + GUARD + half)) - multiply(&top, &rough)) >> half;
    let correction = multiply(&rough, &error) >> (half + GUARD);
    (rough << (places - half)) + correction
}
