//! Long products: powers, factorials and binomial coefficients.
//!
//! Factors are multiplied in a balanced tree, so that the large products are few and even.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{divide, is_stopped, multiply, split_twos};

pub(crate) fn power(base: &BigInt, exponent: u64) -> BigInt {
    let (odd, twos) = split_twos(base.clone());
    let mut result = BigInt::ONE;
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        result = multiply(&result, &result);
        if (exponent >> bit) & 1 == 1 {
            result = multiply(&result, &odd);
        }
    }
    result << (twos * exponent)
}

pub(crate) fn factorial(count: u64) -> BigInt {
    from_primes(count, |prime| multiplicity(prime, count))
}

/// The ways to take `taken` things from `total`, which must be at least as many.
pub(crate) fn binomial(taken: u64, total: &BigInt) -> BigInt {
    let falling = match total.to_u64() {
        // Here most of the falling product would cancel.
        Some(total) if total / 16 < taken => {
            let cancelled = |prime| multiplicity(prime, taken) + multiplicity(prime, total - taken);
            return from_primes(total, |prime| multiplicity(prime, total) - cancelled(prime));
        }
        Some(total) => word_product((0..taken).map(|step| total - step)),
        None => product(&(0..taken).map(|step| total - step).collect::<Vec<_>>()),
    };
    divide(&falling, &factorial(taken)).0
}

/// The product of the primes up to `limit`, each to its exponent, by squaring once for each bit.
fn from_primes(limit: u64, exponent: impl Fn(u64) -> u64) -> BigInt {
    let factors: Vec<_> = odd_primes(limit)
        .map(|prime| (prime, exponent(prime)))
        .filter(|factor| factor.1 > 0)
        .collect();
    let highest = factors.iter().map(|factor| factor.1).max().unwrap_or(0);
    let mut result = BigInt::ONE;
    for bit in (0..u64::BITS - highest.leading_zeros()).rev() {
        let primes = factors.iter().filter(|(_, exponent)| (exponent >> bit) & 1 == 1);
        result =
            multiply(&multiply(&result, &result), &word_product(primes.map(|&(prime, _)| prime)));
    }
    result << exponent(2)
}

/// How many times a prime divides the factorial of `count`.
fn multiplicity(prime: u64, count: u64) -> u64 {
    std::iter::successors(Some(count / prime), |&rest| (rest > 0).then_some(rest / prime)).sum()
}

fn odd_primes(limit: u64) -> impl Iterator<Item = u64> {
    let limit = limit as usize;
    let mut is_composite = vec![false; limit / 2 + 1];
    (3..=limit).step_by(2).take_while(|_| !is_stopped()).filter_map(move |candidate| {
        if is_composite[candidate / 2] {
            return None;
        }
        for multiple in (candidate.saturating_mul(candidate)..=limit).step_by(2 * candidate) {
            is_composite[multiple / 2] = true;
        }
        Some(candidate as u64)
    })
}

fn word_product(factors: impl Iterator<Item = u64>) -> BigInt {
    let mut packed = Vec::new();
    let mut word = 1u64;
    for factor in factors.take_while(|_| !is_stopped()) {
        word = word.checked_mul(factor).unwrap_or_else(|| {
            packed.push(BigInt::from(word));
            factor
        });
    }
    packed.push(word.into());
    product(&packed)
}

fn product(factors: &[BigInt]) -> BigInt {
    if is_stopped() {
        return BigInt::ONE;
    }
    if factors.len() <= 16 {
        return factors.iter().product();
    }
    let (low, high) = factors.split_at(factors.len() / 2);
    multiply(&product(low), &product(high))
}
