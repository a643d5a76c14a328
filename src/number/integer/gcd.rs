//! Greatest common divisors, by Lehmer's algorithm (Knuth, 4.5.2).
//!
//! Euclid's steps are run on the leading bits alone for as long as they must be those of the whole
//! numbers, and then applied to the whole numbers in one pass. For very long numbers the same is
//! done recursively, with the leading half in place of the leading word.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{divide, from_words, is_stopped, multiply};

/// From this many bits, it pays to find the steps for half of them at once.
const HALVING_BITS: u64 = 100_000;

pub(crate) fn word_gcd(x: u64, y: u64) -> u64 {
    let (larger, smaller) = (x.max(y), x.min(y));
    if smaller <= 1 {
        return if smaller == 0 { larger } else { 1 };
    }
    // One division evens the sizes; the binary algorithm is faster from there.
    let (mut x, mut y) = (smaller, larger % smaller);
    let twos = (x | y).trailing_zeros();
    x >>= x.trailing_zeros();
    while y != 0 {
        y >>= y.trailing_zeros();
        (x, y) = (x.min(y), x.abs_diff(y));
    }
    x << twos
}

/// The greatest common divisor, never negative.
#[inline]
pub(crate) fn gcd(x: &BigInt, y: &BigInt) -> BigInt {
    if x.is_one() || y.is_one() || is_stopped() { BigInt::ONE } else { proper_gcd(x, y) }
}

fn proper_gcd(x: &BigInt, y: &BigInt) -> BigInt {
    let (larger, smaller) = if x.magnitude() < y.magnitude() { (y, x) } else { (x, y) };
    match smaller.magnitude().to_u64() {
        Some(0) => larger.magnitude().clone().into(),
        Some(word) => gcd_with_word(larger.iter_u64_digits(), word).into(),
        None => {
            let remainder = divide(larger, smaller).1;
            if remainder.is_zero() || is_stopped() {
                return smaller.magnitude().clone().into();
            }
            if remainder.bits() >= HALVING_BITS {
                let (larger, smaller) = (smaller.abs(), remainder.abs());
                let (larger, smaller) =
                    Reduction::down_to(larger.bits() * 2 / 3, larger, smaller).pair.into();
                return gcd(&larger, &smaller);
            }
            lehmer(smaller.magnitude().to_u64_digits(), remainder.magnitude().to_u64_digits())
                .into()
        }
    }
}

fn gcd_with_word(words: impl DoubleEndedIterator<Item = u64>, divisor: u64) -> u64 {
    let remainder = words.rfold(0, |high: u64, low| {
        (((u128::from(high) << 64) | u128::from(low)) % u128::from(divisor)) as u64
    });
    word_gcd(remainder, divisor)
}

fn lehmer(mut larger: Vec<u64>, mut smaller: Vec<u64>) -> BigUint {
    while smaller.len() > 1 {
        smaller.resize(larger.len(), 0);
        let shift = larger[larger.len() - 1].leading_zeros();
        match cofactors(leading(&larger, shift), leading(&smaller, shift)) {
            Some(cofactors) => combine(&mut larger, &mut smaller, cofactors),
            None => {
                let remainder = from_words(&larger) % from_words(&smaller);
                larger = std::mem::replace(&mut smaller, remainder.to_u64_digits());
            }
        }
        trim(&mut larger);
        trim(&mut smaller);
    }
    match smaller.first() {
        None => from_words(&larger),
        Some(&word) => gcd_with_word(larger.into_iter(), word).into(),
    }
}

/// The top 63 bits, of at least two words, after a shift to the left.
fn leading(words: &[u64], shift: u32) -> u64 {
    let top = (u128::from(words[words.len() - 1]) << 64) | u128::from(words[words.len() - 2]);
    ((top << shift) >> 65) as u64
}

/// The matrix of the steps that the leading bits determine, by Jebelean's condition.
fn cofactors(mut larger: u64, mut smaller: u64) -> Option<[[i64; 2]; 2]> {
    let mut rows = [[1i64, 0], [0, 1]];
    while smaller >> 31 != 0 {
        let (quotient, remainder) = ((larger / smaller) as i64, larger % smaller);
        let next = [0, 1].map(|column| rows[0][column] - quotient * rows[1][column]);
        if remainder < next[1].unsigned_abs() || smaller - remainder < next[1].abs_diff(rows[1][1])
        {
            break;
        }
        rows = [rows[1], next];
        (larger, smaller) = (smaller, remainder);
    }
    (rows[0][1] != 0).then_some(rows)
}

fn combine(larger: &mut [u64], smaller: &mut [u64], rows: [[i64; 2]; 2]) {
    let mut carries = [0i128; 2];
    for (x, y) in larger.iter_mut().zip(smaller) {
        let sums = [0, 1].map(|row| {
            let [from_x, from_y] = rows[row].map(i128::from);
            from_x * i128::from(*x) + from_y * i128::from(*y) + carries[row]
        });
        [*x, *y] = sums.map(|sum| sum as u64);
        carries = sums.map(|sum| sum >> 64);
    }
}

fn trim(words: &mut Vec<u64>) {
    while words.last() == Some(&0) {
        words.pop();
    }
}

type Matrix = [[BigInt; 2]; 2];

/// A pair, the larger first, and the matrix that made it from the pair at the start. Any matrix of
/// determinant ±1 keeps the gcd, so steps that the leading bits got wrong cost time alone.
struct Reduction {
    pair: [BigInt; 2],
    matrix: Matrix,
}

impl Reduction {
    /// Runs until the smaller number has at most `target` bits.
    fn down_to(target: u64, larger: BigInt, smaller: BigInt) -> Reduction {
        let stride = larger.bits().saturating_sub(target).div_ceil(2);
        let matrix = [[BigInt::ONE, BigInt::ZERO], [BigInt::ZERO, BigInt::ONE]];
        let mut state = Reduction { pair: [larger, smaller], matrix };
        while state.pair[1].bits() > target && !is_stopped() {
            let before = state.pair[0].bits();
            if let Some(steps) = state.leading_steps(stride.min(before - target)) {
                state.apply(steps);
            }
            if state.pair[0].bits() >= before && !state.pair[1].is_zero() {
                let quotient = divide(&state.pair[0], &state.pair[1]).0;
                state.apply([[BigInt::ZERO, BigInt::ONE], [BigInt::ONE, -quotient]]);
            }
        }
        state
    }

    /// Steps that remove about `gain` bits, found from twice as many.
    fn leading_steps(&self, gain: u64) -> Option<Matrix> {
        let top = |bits: u64| {
            self.pair.each_ref().map(|term| term >> self.pair[0].bits().saturating_sub(bits))
        };
        if gain <= 128 {
            let [larger, smaller] = top(63).map(|term| term.to_u64());
            return Some(cofactors(larger?, smaller?)?.map(|row| row.map(BigInt::from)));
        }
        let [larger, smaller] = top(2 * gain + 8);
        Some(Reduction::down_to(larger.bits() - gain, larger, smaller).matrix)
    }

    fn apply(&mut self, steps: Matrix) {
        let [first, second] = &self.matrix;
        let mut rows = steps.map(|row| {
            let combine = |x: &BigInt, y: &BigInt| multiply(&row[0], x) + multiply(&row[1], y);
            let term = combine(&self.pair[0], &self.pair[1]);
            let row = [0, 1].map(|column| combine(&first[column], &second[column]));
            if term.is_negative() { (-term, row.map(|entry| -entry)) } else { (term, row) }
        });
        if rows[0].0 < rows[1].0 {
            rows.swap(0, 1);
        }
        let [(larger, first), (smaller, second)] = rows;
        *self = Reduction { pair: [larger, smaller], matrix: [first, second] };
    }
}
