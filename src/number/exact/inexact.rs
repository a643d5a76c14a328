//! Irrational results in the exact model.
//!
//! Each is computed with guard bits and rounded once, so a result that fits the precision, such as
//! the logarithm of 8 to base 2, comes out exact. It is tried on the reals before the plane.

use crate::number::complex::{Pair, Rounding};
use crate::number::real::{GUARD, Working};
use crate::number::{Context, Monadic, Number, NumberError, Real, Result, integer, ratio};

/// The most bits that the size of an argument may add to the working precision.
const MOST_EXTRA: u64 = 1 << 22;
/// A power up to this is found by multiplying, which cannot then overflow an exponent.
const MOST_FACTORS: u64 = 1 << 15;

type WorkingPoint = Pair<Working>;

/// An exact argument keeps bits beyond the precision, since a sine or a logarithm may need them.
fn point(number: &Number, precision: u64) -> Result<WorkingPoint> {
    let part = |part: &Number| {
        let extra = part.to_ratio().map_or(0, |ratio| ratio::bits(&ratio).min(MOST_EXTRA));
        let value = part.to_real(precision + extra)?.into_owned();
        if value.is_infinite() {
            Err(NumberError::NotFinite)
        } else {
            Ok(Working { value: Ok(value), precision })
        }
    };
    Ok(Pair(part(number.parts().0)?, part(number.parts().1)?))
}

fn round(part: Working, context: &Context) -> Result<Real> {
    part.value?.round(context.precision).in_range()
}

fn finish(Pair(real, imaginary): WorkingPoint, context: &Context) -> Result {
    Ok(Number::complex(round(real, context)?.into(), round(imaginary, context)?.into()))
}

/// Like [`finish`], but a real result stays inexact even if it is whole.
fn finish_inexact(result: WorkingPoint, context: &Context) -> Result {
    if result.1.is_zero() {
        Ok(Number::Real(round(result.0, context)?))
    } else {
        finish(result, context)
    }
}

pub(super) fn monadic(operation: Monadic, y: &Number, context: &Context) -> Result {
    if operation == Monadic::Sqrt && !y.is_complex() {
        let y = y.to_real(context.precision)?;
        let root = if y.is_infinite() { y.abs() } else { y.abs().sqrt(context.precision)? }.into();
        return Ok(if y.is_negative() { Number::complex(Number::Small(0), root) } else { root });
    }
    if operation == Monadic::Factorial {
        return factorial(y, context);
    }
    // These reach ±1 only by rounding, except at 0.
    let is_rounded =
        matches!(operation, Monadic::Sin | Monadic::Cos | Monadic::Tan | Monadic::Tanh)
            && !y.is_zero();
    let y = point(y, context.precision + GUARD)?;
    let result = match operation {
        Monadic::Phase => Pair::real(y.phase()),
        Monadic::PiTimes => y.clone().times(y.0.pi()),
        _ => match y.1.is_zero().then(|| y.0.call(operation)) {
            Some(result) if result.value != Err(NumberError::NotReal) => Pair::real(result),
            _ => y.call(operation).ok_or(NumberError::NotReal)?,
        },
    };
    if is_rounded { finish_inexact(result, context) } else { finish(result, context) }
}

pub(super) fn circle(number: i64, y: &Number, context: &Context) -> Result {
    finish(point(y, context.precision + GUARD)?.circle(number)?, context)
}

pub(super) fn log(base: &Number, y: &Number, context: &Context) -> Result {
    let log = |number| Ok(point(number, context.precision + GUARD)?.log());
    let (above, below): (WorkingPoint, WorkingPoint) = (log(y)?, log(base)?);
    if y.is_zero() && below.1.is_zero() {
        return Ok(infinity(!below.0.value?.is_negative()));
    }
    if below.is_zero() && above.1.is_zero() && !above.0.is_zero() {
        return Ok(infinity(above.0.value?.is_negative()));
    }
    let is_exact = base.is_integer() && y.is_integer();
    if is_exact { finish(above / below, context) } else { finish_inexact(above / below, context) }
}

fn infinity(is_negative: bool) -> Number {
    Number::Real(Real::infinity(is_negative))
}

/// The base must not be 0.
pub(super) fn power(base: &Number, exponent: &Number, context: &Context) -> Result {
    if crate::number::compare(exponent, &Number::Double(0.5)).is_eq() {
        return monadic(Monadic::Sqrt, base, context);
    }
    let precision = context.precision + 2 * GUARD;
    let (base, power) = (point(base, precision)?, point(exponent, precision)?);
    if let Some(count) = exponent.to_i64().filter(|count| count.unsigned_abs() <= MOST_FACTORS) {
        return finish(base.power(count), context);
    }
    let is_one = base.0 == base.0.constant(1.0);
    let result = if base.1.is_zero() && power.1.is_zero() {
        real_power(base.0, power.0)?
    } else {
        (base.log() * power).exp()
    };
    // A root stays inexact even when it is whole, lest a tower of powers turn vast and exact.
    if is_one || exponent.is_integer() {
        finish(result, context)
    } else {
        finish_inexact(result, context)
    }
}

/// A negative base adds half a turn for each unit of the exponent, so the result may be on an axis.
fn real_power(base: Working, exponent: Working) -> Result<WorkingPoint> {
    let size = (base.absolute().call(Monadic::Log) * exponent.clone()).call(Monadic::Exp);
    let quarter_turns = exponent.value.clone()?.shifted(1);
    if !base.is_negative() || quarter_turns.exponent() > 1 {
        return Ok(Pair::real(size));
    }
    if quarter_turns.is_whole() {
        let turns = 0..integer::modulo_four(&quarter_turns.floor());
        return Ok(turns.fold(Pair::real(size), |result, _| result.times_i()));
    }
    Ok(Pair::real(exponent.pi() * exponent).times_i().exp().times(size))
}

/// Whether gamma of `y + 1` is infinite.
fn is_pole(y: &Number) -> bool {
    y.is_negative() && (y.is_integer() || matches!(y, Number::Real(real) if real.is_whole()))
}

/// Logarithms of gamma grow with their arguments, and those left of -½ may be very near a pole.
fn gamma_precision(arguments: &[&Number], context: &Context) -> Result<u64> {
    let mut extra = 0;
    for part in arguments.iter().flat_map(|argument| <[&Number; 2]>::from(argument.parts())) {
        let size = part.to_real(context.precision)?.magnitude().max(0).unsigned_abs();
        let nearness = part.to_ratio().map_or(context.precision, |ratio| ratio.denom().bits());
        extra = extra.max(size + if part.is_negative() { nearness } else { 0 });
    }
    if extra > MOST_EXTRA {
        return Err(NumberError::TooPrecise);
    }
    Ok(context.precision + GUARD + extra.next_multiple_of(GUARD))
}

fn factorial(y: &Number, context: &Context) -> Result {
    if is_pole(y) {
        return Err(NumberError::NegativeFactorial);
    }
    let result = point(y, gamma_precision(&[y], context)?)?.log_factorial().exp();
    finish_inexact(if y.is_complex() { result } else { Pair::real(result.0) }, context)
}

/// The ratio of gammas, for arguments that are not both whole.
pub(super) fn binomial(taken: &Number, total: &Number, context: &Context) -> Result {
    let left = context.subtract(total, taken)?;
    if is_pole(taken) || is_pole(&left) {
        return Ok(Number::Small(0));
    }
    let precision = gamma_precision(&[taken, total, &left], context)?;
    let log = |number| Ok(point(number, precision)?.log_factorial());
    let below: WorkingPoint = log(taken)? + log(&left)?;
    let is_real = !taken.is_complex() && !total.is_complex();
    if is_pole(total) {
        let sign = below.1.call(Monadic::Cos).value?;
        return if is_real {
            Ok(infinity(sign.is_negative()))
        } else {
            Err(NumberError::NotFinite)
        };
    }
    let result = (log(total)? - below).exp();
    finish_inexact(if is_real { Pair::real(result.0) } else { result }, context)
}
