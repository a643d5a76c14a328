//! Long integers to digits and back, by splitting at a power of the base near the middle.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use super::division::{self, Divisor};
use super::stopping::{handed_over, is_stopped};
use super::{TRANSFORM_BITS, low_bits, multiply, power};
use crate::resources::threads;

/// Runs of this many digits are converted directly.
const LEAF: usize = 600;
/// A run of this many digits is worth sharing between threads.
const SHARED: usize = 100_000;

/// The digits in a base from 2 to 36, after a `-` if the integer is negative.
pub(crate) fn to_text(integer: &BigInt, base: u32) -> String {
    if base.is_power_of_two() || integer.bits() < division::LEAST_BITS {
        return integer.to_str_radix(base);
    }
    let length = (integer.bits() as f64 / f64::from(base).log2()) as usize + 2;
    let levels = length.div_ceil(LEAF).next_power_of_two().ilog2();
    let leaf = length.div_ceil(1 << levels);
    let mut digits = vec![b'0'; leaf << levels];
    write(&integer.abs(), &mut digits, base, &splitters(base, leaf, levels));
    let digits = String::from_utf8_lossy(&digits);
    [if integer.is_negative() { "-" } else { "" }, digits.trim_start_matches('0')].concat()
}

/// Reads digits in a base from 2 to 36, with no sign.
pub(crate) fn from_text(digits: &str, base: u32) -> Option<BigInt> {
    if !digits.chars().all(|digit| digit.is_digit(base)) {
        return None;
    }
    if base.is_power_of_two() || digits.len() <= 16 * LEAF {
        return BigInt::parse_bytes(digits.as_bytes(), base);
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let scale = power(&base.into(), low.len() as u64);
    Some(multiply(&from_text(high, base)?, &scale) + from_text(low, base)?)
}

/// The odd part of a power of the base. The even part is a shift.
enum Splitter {
    Short(BigInt),
    Long(Divisor),
}

/// One for each level, the smallest first.
fn splitters(base: u32, leaf: usize, levels: u32) -> Vec<Splitter> {
    let mut odd = power(&(base >> base.trailing_zeros()).into(), leaf as u64);
    let prepare = |level: u32| {
        if level > 0 {
            odd = multiply(&odd, &odd);
        }
        if odd.bits() < TRANSFORM_BITS {
            return Splitter::Short(odd.clone());
        }
        let quotient_bits =
            odd.bits() + ((leaf as u64) << level) * u64::from(base.trailing_zeros()) + 2;
        // The top divisor is used once, so a shorter reciprocal used twice is cheaper.
        let steps = if level + 1 == levels { 2 } else { 1 };
        Splitter::Long(Divisor::new(odd.clone(), quotient_bits.div_ceil(steps)))
    };
    (0..levels).map(prepare).collect()
}

/// Writes at the right of `digits`, which hold zeros.
fn write(integer: &BigInt, digits: &mut [u8], base: u32, splitters: &[Splitter]) {
    if is_stopped() {
        return;
    }
    let length = digits.len();
    let Some((splitter, smaller)) = splitters.split_last() else {
        let text = integer.to_str_radix(base);
        return digits[length - text.len()..].copy_from_slice(text.as_bytes());
    };
    let twos = (length / 2) as u64 * u64::from(base.trailing_zeros());
    let (high, remainder) = match splitter {
        Splitter::Short(odd) => (integer >> twos).div_rem(odd),
        Splitter::Long(odd) => odd.divide(&(integer >> twos)),
    };
    let low = (remainder << twos) + low_bits(integer, twos);
    let (left, right) = digits.split_at_mut(length / 2);
    if length >= SHARED {
        threads::both(
            handed_over(|| write(&high, left, base, smaller)),
            handed_over(|| write(&low, right, base, smaller)),
        );
    } else {
        write(&high, left, base, smaller);
        write(&low, right, base, smaller);
    }
}
