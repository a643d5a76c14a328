//! Algorithms on big integers, where they can be faster than `BigInt`'s own.

mod division;
mod fourier;
mod gcd;
mod product;
mod radix;
mod stopping;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use division::Divisor;
pub(crate) use gcd::{gcd, word_gcd};
pub(crate) use product::{binomial, factorial, power};
pub(crate) use radix::{from_text, to_text};
use stopping::is_stopped;
pub(crate) use stopping::stoppable;

/// With a factor of fewer bits than this, a transform does not pay.
const TRANSFORM_BITS: u64 = 6_500;

#[inline]
pub(crate) fn multiply(x: &BigInt, y: &BigInt) -> BigInt {
    if x.bits().min(y.bits()) < TRANSFORM_BITS { x * y } else { multiply_long(x, y) }
}

fn multiply_long(x: &BigInt, y: &BigInt) -> BigInt {
    if is_stopped() {
        return BigInt::ONE;
    }
    let (long, short) = if x.bits() < y.bits() { (y, x) } else { (x, y) };
    if long.bits() < 16 * short.bits() && long.bits() + short.bits() <= fourier::MOST_BITS {
        return BigInt::from_biguint(
            x.sign() * y.sign(),
            fourier::multiply(x.magnitude(), y.magnitude()),
        );
    }
    let (cut, magnitude) = (long.bits() / 2, long.abs());
    let product = (multiply(&(&magnitude >> cut), short) << cut)
        + multiply(&low_bits(&magnitude, cut), short);
    if long.is_negative() { -product } else { product }
}

/// The quotient rounded toward 0, and the remainder. The divisor must not be 0.
pub(crate) fn divide(dividend: &BigInt, divisor: &BigInt) -> (BigInt, BigInt) {
    if is_stopped() {
        return (BigInt::ONE, BigInt::ZERO);
    }
    let quotient_bits = dividend.bits().saturating_sub(divisor.bits());
    if quotient_bits.min(divisor.bits()) < division::LEAST_BITS {
        return dividend.div_rem(divisor);
    }
    let steps = quotient_bits.div_ceil(divisor.bits()).max(2);
    let (quotient, remainder) =
        Divisor::new(divisor.abs(), quotient_bits.div_ceil(steps)).divide(&dividend.abs());
    (
        BigInt::from_biguint(dividend.sign() * divisor.sign(), quotient.into_parts().1),
        BigInt::from_biguint(dividend.sign(), remainder.into_parts().1),
    )
}

/// The quotient rounded down, and the remainder. The divisor must not be 0.
pub(crate) fn divide_floor(dividend: &BigInt, divisor: &BigInt) -> (BigInt, BigInt) {
    let (quotient, remainder) = divide(dividend, divisor);
    if !remainder.is_zero() && remainder.is_negative() != divisor.is_negative() {
        return (quotient - 1, remainder + divisor);
    }
    (quotient, remainder)
}

/// The square root of an integer that is not negative, rounded down, and whether it is exact.
pub(super) fn square_root(integer: &BigInt) -> (BigInt, bool) {
    let root = near_square_root(integer);
    let order = multiply(&root, &root).cmp(integer);
    (root - u8::from(order.is_gt()), order.is_eq())
}

/// Less than 1 from the square root, by one step of Newton's from the root of the top half.
fn near_square_root(integer: &BigInt) -> BigInt {
    if let Some(small) = integer.to_u128() {
        return small.isqrt().into();
    }
    let gained = (integer.bits() - 3) / 4;
    let rough = near_square_root(&(integer >> (2 * gained + 2)));
    divide(&(integer >> (gained + 2)), &rough).0 + (rough << gained)
}

/// The logarithm to base 2 of an integer's magnitude, for estimating the size of a result.
pub(crate) fn log2(integer: &BigInt) -> f64 {
    let mut words = integer.iter_u64_digits().rev();
    let (high, low) = (words.next().unwrap_or(0), words.next().unwrap_or(0));
    let below = integer.bits().saturating_sub(1) / 64 * 64;
    (high as f64 + low as f64 / 2f64.powi(64)).log2() + below as f64
}

pub(super) fn modulo_four(integer: &BigInt) -> u8 {
    u8::from(integer.bit(0)) + 2 * u8::from(integer.bit(1))
}

/// The odd part of an integer, and how many times 2 divides it.
pub(super) fn split_twos(integer: BigInt) -> (BigInt, u64) {
    match integer.trailing_zeros() {
        None | Some(0) => (integer, 0),
        Some(twos) => (integer >> twos, twos),
    }
}

/// The last `count` bits of an integer that is not negative.
fn low_bits(integer: &BigInt, count: u64) -> BigInt {
    (integer.magnitude() & ((BigUint::ONE << count) - 1u8)).into()
}

/// The integer with these 64-bit digits, the least first.
pub(super) fn from_words(words: &[u64]) -> BigUint {
    let mut halves = vec![0; 2 * words.len()];
    for (pair, &word) in halves.chunks_exact_mut(2).zip(words) {
        pair.copy_from_slice(&[word as u32, (word >> 32) as u32]);
    }
    BigUint::new(halves)
}
