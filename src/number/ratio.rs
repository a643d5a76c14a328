//! Arithmetic on ratios in lowest terms.
//!
//! `BigRational` holds the terms, but its own operators take the gcd of the whole result, and its
//! comparison recurses. These follow Knuth (4.5.1) in taking gcds of the smaller operands, and
//! work in machine words when the terms fit them.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

use super::Number;
use super::integer::{self, gcd, word_gcd};

/// A numerator and a positive denominator with no common factor, borrowed from a ratio or an
/// integer.
pub(super) type Terms<'a> = (&'a BigInt, &'a BigInt);

/// The ratio must not be 0.
pub(super) fn reciprocal(ratio: Terms) -> BigRational {
    signed(ratio.1.clone(), ratio.0.clone())
}

/// `x + y`, or `x - y`, as `combine` does to the numerators over a common denominator.
pub(super) fn add(x: Terms, y: Terms, combine: impl Fn(BigInt, &BigInt) -> BigInt) -> BigRational {
    let shared = gcd(x.1, y.1);
    let (x_rest, y_rest) = (cancel(x.1, &shared), cancel(y.1, &shared));
    let sum = combine(times(x.0, &y_rest).into_owned(), &times(y.0, &x_rest));
    let common = gcd(&sum, &shared);
    let denominator = times(&x_rest, &cancel(y.1, &common)).into_owned();
    let numerator = if common.is_one() { sum } else { cancel(&sum, &common).into_owned() };
    BigRational::new_raw(numerator, denominator)
}

/// Either denominator may be negative, so this also divides.
pub(super) fn multiply(x: Terms, y: Terms) -> BigRational {
    let (first, second) = (gcd(x.0, y.1), gcd(y.0, x.1));
    signed(
        times(&cancel(x.0, &first), &cancel(y.0, &second)).into_owned(),
        times(&cancel(x.1, &second), &cancel(y.1, &first)).into_owned(),
    )
}

pub(super) fn compare(x: Terms, y: Terms) -> Ordering {
    x.0.sign().cmp(&y.0.sign()).then_with(|| times(x.0, y.1).cmp(&times(y.0, x.1)))
}

pub(super) fn terms(ratio: &BigRational) -> Terms<'_> {
    (ratio.numer(), ratio.denom())
}

pub(super) fn floor(ratio: &BigRational) -> BigInt {
    integer::divide_floor(ratio.numer(), ratio.denom()).0
}

/// The size of the longer term.
pub(super) fn bits(ratio: &BigRational) -> u64 {
    ratio.numer().bits().max(ratio.denom().bits())
}

fn signed(numerator: BigInt, denominator: BigInt) -> BigRational {
    if denominator.is_negative() {
        return BigRational::new_raw(-numerator, -denominator);
    }
    BigRational::new_raw(numerator, denominator)
}

fn times<'a>(x: &'a BigInt, y: &'a BigInt) -> Cow<'a, BigInt> {
    if y.is_one() {
        Cow::Borrowed(x)
    } else if x.is_one() {
        Cow::Borrowed(y)
    } else {
        Cow::Owned(integer::multiply(x, y))
    }
}

fn cancel<'a>(term: &'a BigInt, factor: &BigInt) -> Cow<'a, BigInt> {
    if factor.is_one() { Cow::Borrowed(term) } else { Cow::Owned(integer::divide(term, factor).0) }
}

/// A ratio whose terms fit machine words. The denominator is positive.
#[derive(Clone, Copy)]
pub(super) struct Words(i64, i64);

impl Words {
    #[inline]
    pub fn of(number: &Number) -> Option<Words> {
        match number {
            Number::Small(integer) => Some(Words(*integer, 1)),
            Number::Ratio(ratio) => Some(Words(ratio.numer().to_i64()?, ratio.denom().to_i64()?)),
            _ => None,
        }
    }

    pub fn compare(self, other: Words) -> Ordering {
        product(self.0, other.1).cmp(&product(other.0, self.1))
    }

    /// `self + other`, or `self - other` if `sign` is -1.
    #[inline]
    pub fn add(self, sign: i64, other: Words) -> Number {
        if self.1 == 1 && other.1 == 1 {
            return (i128::from(self.0) + product(sign, other.0)).into();
        }
        let shared = common_factor(self.1, other.1);
        let (rest, other_rest) = (self.1 / shared, other.1 / shared);
        let sum = product(self.0, other_rest) + product(other.0, sign * rest);
        let common =
            if shared == 1 { 1 } else { common_factor((sum % i128::from(shared)) as i64, shared) };
        let numerator = if common == 1 { sum } else { sum / i128::from(common) };
        from_terms(numerator, product(rest, other.1 / common))
    }

    #[inline]
    pub fn multiply(self, other: Words) -> Number {
        if self.1 == 1 && other.1 == 1 {
            return product(self.0, other.0).into();
        }
        let (first, second) = (common_factor(self.0, other.1), common_factor(other.0, self.1));
        from_terms(
            product(self.0 / first, other.0 / second),
            product(self.1 / second, other.1 / first),
        )
    }

    /// `other` must not be 0.
    #[inline]
    pub fn divide(self, other: Words) -> Number {
        let (size, other_size) = (self.0.unsigned_abs(), other.0.unsigned_abs());
        let (above, below) = (word_gcd(size, other_size), common_factor(self.1, other.1));
        let sign = self.0.signum() * other.0.signum();
        let numerator = i128::from(size / above) * i128::from(sign * (other.1 / below));
        from_terms(numerator, i128::from(other_size / above) * i128::from(self.1 / below))
    }
}

fn product(x: i64, y: i64) -> i128 {
    i128::from(x) * i128::from(y)
}

/// The result divides a positive `i64`, so it is one too.
#[inline]
fn common_factor(term: i64, denominator: i64) -> i64 {
    word_gcd(term.unsigned_abs(), denominator.unsigned_abs()) as i64
}

#[inline]
fn from_terms(numerator: i128, denominator: i128) -> Number {
    let big = |term: i128| i64::try_from(term).map_or_else(|_| BigInt::from(term), BigInt::from);
    if denominator == 1 {
        numerator.into()
    } else {
        Number::Ratio(BigRational::new_raw(big(numerator), big(denominator)))
    }
}
