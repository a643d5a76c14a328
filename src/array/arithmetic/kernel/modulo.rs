//! Remainders and whole quotients, by positive divisors.
//!
//! Processors have no vector division of integers. A power of two needs only a mask; a 32-bit
//! dividend is multiplied by the reciprocal; small integers are divided in single precision; and
//! the rest as doubles, after which one fused multiply-add gives the exact remainder. Results take
//! the kind of the divisor.

use super::dyadic::{bitwise, narrowed_integers};
use super::lane::{Lane, for_integer};
use super::loops::{self, Input};
use super::run::{Run, working_kind};
use crate::array::Kind;
use crate::array::structure::small_integers;
use crate::number::{Context, Dyadic, Model};

/// Beyond this, a quotient that was rounded may be off by more than one.
const LARGEST_QUOTIENT: f64 = (1u64 << 51) as f64;

pub(super) fn modulo(dividend: &Run, divisor: &Run, context: &Context) -> Option<Run<'static>> {
    let bound = match *divisor {
        Run::Int(divisor @ 1..) => Kind::of_range(0, divisor - 1),
        Run::Int(_) => return None,
        _ => divisor.kind(),
    };
    let kind = working_kind(dividend.kind().max(bound), context);
    match *divisor {
        Run::Int(divisor) if divisor & (divisor - 1) == 0 && kind.is_integer() => {
            let masked = for_integer!(kind, T => {
                let mask = Input::One(T::from_integer(divisor - 1));
                Run::from(bitwise(Dyadic::BitAnd, &dividend.input(), &mask)?)
            }, _ => return None);
            Some(masked.into_kind(bound))
        }
        Run::Int(divisor) if kind <= Kind::I32 => {
            Some(Run::from(by_reciprocal(&dividend.items(), divisor)).into_kind(bound))
        }
        _ if kind <= Kind::I32
            && let Some(remainders) = by_single_division(dividend, divisor) =>
        {
            Some(Run::from(remainders).into_kind(bound))
        }
        _ => {
            let remainders = by_division(dividend, divisor, context)?;
            let whole = (bound <= Kind::I32).then(|| small_integers(&remainders)).flatten();
            Some(match whole {
                Some(whole) => Run::from(whole).into_kind(bound),
                None if context.model == Model::Exact => Run::from(remainders).into_kind(bound),
                None => remainders.into(),
            })
        }
    }
}

fn by_reciprocal(dividends: &[i32], divisor: i64) -> Vec<i32> {
    let reciprocal = 1.0 / divisor as f64;
    loops::map(dividends, move |dividend| {
        // The half keeps the product away from the integers, by far more than it is rounded.
        let quotient = ((f64::from(dividend) + 0.5) * reciprocal).floor();
        dividend.wrapping_sub(i32::from_double(quotient).wrapping_mul(divisor as i32))
    })
}

/// Within 22 bits, a quotient in single precision is never rounded up to the next integer.
fn by_single_division(dividend: &Run, divisor: &Run) -> Option<Vec<i32>> {
    const LIMIT: i32 = 1 << 22;
    const SHIFT: f32 = (3 * LIMIT) as f32;
    loops::try_zip(
        &dividend.input::<i32>(),
        &divisor.input(),
        #[inline(always)]
        |y, x| {
            let shifted = (y as f32 / x as f32).floor() + SHIFT;
            let quotient = shifted.to_bits().wrapping_sub(SHIFT.to_bits()) as i32;
            let excess = (y.wrapping_add(LIMIT) & -(2 * LIMIT)) | (x.wrapping_sub(1) & -LIMIT);
            (y.wrapping_sub(quotient.wrapping_mul(x)), excess)
        },
    )
}

fn by_division(dividend: &Run, divisor: &Run, context: &Context) -> Option<Vec<f64>> {
    let is_tolerant = context.tolerance != 0.0;
    let (dividends, divisors) = match context.model {
        Model::Exact => (dividend.doubles()?, divisor.doubles()?),
        Model::Ieee => (dividend.input(), divisor.input()),
    };
    let is_whole = |y: f64| (y.floor() == y) & (y.abs() < LARGEST_QUOTIENT);
    loops::try_zip(
        &dividends,
        &divisors,
        #[inline(always)]
        move |y, x| {
            let quotient = (y / x).floor();
            let remainder = (-quotient).mul_add(x, y);
            let remainder = if remainder < 0.0 { remainder + x } else { remainder };
            let is_sound = (x > 0.0) & (remainder < x) & (quotient.abs() < LARGEST_QUOTIENT);
            let is_plain = !is_tolerant | (is_whole(x) & is_whole(y));
            (remainder, -i64::from(!(is_sound & is_plain)))
        },
    )
}

/// Quotients of integers: if `is_exact`, only where they are whole, and otherwise rounded down.
pub(super) fn divide_whole(dividend: &Run, divisor: &Run, is_exact: bool) -> Option<Run<'static>> {
    let quotients = loops::try_zip(&dividend.doubles()?, &divisor.doubles()?, move |x, y| {
        let quotient = (x / y).floor();
        (i64::from_double(quotient), -i64::from((y <= 0.0) | (is_exact & (quotient * y != x))))
    });
    quotients.map(narrowed_integers)
}
