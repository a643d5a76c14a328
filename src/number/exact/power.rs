//! Powers in the exact model.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::inexact;
use crate::number::{Context, Number, NumberError, ONE, Result, integer, ratio};

/// Exact if the base is, and the exponent is an integer.
pub(super) fn power(base: &Number, exponent: &Number, context: &Context) -> Result {
    if exponent.is_zero() {
        return Ok(ONE.clone());
    }
    if base.is_zero() {
        let is_negative = exponent.parts().0.is_negative();
        return if is_negative {
            Err(NumberError::NegativePowerOfZero)
        } else {
            Ok(Number::Small(0))
        };
    }
    match exponent.to_integer() {
        Ok(count) if base.is_exact() => {
            let result = exact_power(base, &count.abs(), context)?;
            if count.is_negative() { reciprocal(result, context) } else { Ok(result) }
        }
        _ => inexact::power(base, exponent, context),
    }
}

/// Turns a ratio over without looking for a common factor.
fn reciprocal(y: Number, context: &Context) -> Result {
    match y {
        Number::Ratio(ratio) => Ok(ratio::reciprocal(ratio::terms(&ratio)).into()),
        other => context.divide(&ONE, &other),
    }
}

fn exact_power(base: &Number, count: &BigInt, context: &Context) -> Result {
    let is_unit = matches!(
        base.parts(),
        (Number::Small(-1 | 1), Number::Small(0)) | (Number::Small(0), Number::Small(-1 | 1))
    );
    let count = if is_unit { Some(integer::modulo_four(count).into()) } else { count.to_u64() };
    let count = count.ok_or(NumberError::TooLarge)?;
    if let (Number::Small(base), Ok(count)) = (base, u32::try_from(count))
        && let Some(result) = base.checked_pow(count)
    {
        return Ok(Number::Small(result));
    }
    let Some(ratio) = base.to_ratio() else {
        check_size(&context.norm(base)?, count / 2, context)?;
        // A point on the unit circle has a small norm, but its parts grow all the same.
        for part in [base.parts().0, base.parts().1] {
            check_size(part, count / 2, context)?;
        }
        return (0..u64::BITS - count.leading_zeros()).rev().try_fold(
            ONE.clone(),
            |so_far, bit| {
                let square = context.multiply(&so_far, &so_far)?;
                if (count >> bit) & 1 == 1 { context.multiply(&square, base) } else { Ok(square) }
            },
        );
    };
    check_size(base, count, context)?;
    Ok(BigRational::new_raw(
        integer::power(ratio.numer(), count),
        integer::power(ratio.denom(), count),
    )
    .into())
}

fn check_size(base: &Number, count: u64, context: &Context) -> Result<()> {
    let ratio = base.to_ratio().ok_or(NumberError::NotReal)?;
    let bits_each = integer::log2(ratio.numer()).max(integer::log2(ratio.denom()));
    context.check_bits((bits_each * count as f64) as u64)
}
