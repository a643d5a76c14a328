//! The exact model: every operation, exactly where the result is rational.

mod inexact;
mod power;
mod whole;

use super::arithmetic::{conjugate, negate};
use super::{Context, Dyadic, Monadic, Number, NumberError, ONE, Result};

pub(super) fn monadic(operation: Monadic, y: &Number, context: &Context) -> Result {
    match operation {
        Monadic::Conjugate => Ok(conjugate(y)),
        Monadic::Negate => Ok(negate(y)),
        Monadic::Sign if y.is_complex() => context.divide(y, &abs(y, context)?),
        Monadic::Sign => {
            Ok(Number::Small(if y.is_negative() { -1 } else { (!y.is_zero()).into() }))
        }
        Monadic::Reciprocal if y.is_zero() => Err(NumberError::DivisionByZero),
        Monadic::Reciprocal => context.divide(&ONE, y),
        Monadic::Abs => abs(y, context),
        Monadic::Floor => whole::floor(y, context),
        Monadic::Ceiling => Ok(negate(&whole::floor(&negate(y), context)?)),
        Monadic::Increment => context.add(y, &ONE),
        Monadic::Decrement => context.subtract(y, &ONE),
        Monadic::Twice => context.add(y, y),
        Monadic::Halve => context.divide(y, &Number::Small(2)),
        Monadic::Square => context.multiply(y, y),
        Monadic::Not => Ok(y.is_zero().into()),
        Monadic::BooleanNot => Ok((!boolean(y)?).into()),
        Monadic::OneMinus => context.subtract(&ONE, y),
        Monadic::BitNot => Ok((!&*y.to_integer()?).into()),
        Monadic::Inexact => {
            let round = |part: &Number| {
                Ok(Number::Real(part.to_real(context.precision)?.round(context.precision)))
            };
            Ok(Number::complex(round(y.parts().0)?, round(y.parts().1)?))
        }
        Monadic::RealPart => Ok(y.parts().0.clone()),
        Monadic::ImaginaryPart => Ok(y.parts().1.clone()),
        Monadic::Factorial if y.is_integer() => whole::factorial(y, context),
        _ => inexact::monadic(operation, y, context),
    }
}

pub(super) fn dyadic(operation: Dyadic, x: &Number, y: &Number, context: &Context) -> Result {
    match operation {
        Dyadic::Add => context.add(x, y),
        Dyadic::Subtract => context.subtract(x, y),
        Dyadic::Multiply => context.multiply(x, y),
        Dyadic::DivideOrOne if x.is_zero() && y.is_zero() => Ok(ONE.clone()),
        Dyadic::DivideOrZero if x.is_zero() => Ok(x.clone()),
        Dyadic::Divide | Dyadic::DivideOrOne | Dyadic::DivideOrZero => context.divide(x, y),
        Dyadic::Power => power::power(x, y, context),
        Dyadic::Root => power::power(y, &context.divide(&ONE, x)?, context),
        Dyadic::Min | Dyadic::Max => {
            let is_left = context.order(x, y)?.is_lt() == (operation == Dyadic::Min);
            if is_left { beside(x, y, context) } else { beside(y, x, context) }
        }
        Dyadic::Less => Ok(context.order(x, y)?.is_lt().into()),
        Dyadic::LessEqual => Ok(context.order(x, y)?.is_le().into()),
        Dyadic::Equal => Ok(context.equal(x, y)?.into()),
        Dyadic::NotEqual => Ok((!context.equal(x, y)?).into()),
        Dyadic::GreaterEqual => Ok(context.order(x, y)?.is_ge().into()),
        Dyadic::Greater => Ok(context.order(x, y)?.is_gt().into()),
        Dyadic::Residue if x.is_zero() => Ok(y.clone()),
        Dyadic::Residue | Dyadic::Modulus => whole::modulus(x, y, context),
        Dyadic::EuclideanModulo if x.is_complex() || y.is_complex() => Err(NumberError::NotReal),
        Dyadic::EuclideanModulo if y.is_zero() => Ok(x.clone()),
        Dyadic::EuclideanModulo if y.is_negative() => whole::modulus(&negate(y), x, context),
        Dyadic::EuclideanModulo => whole::modulus(y, x, context),
        Dyadic::EuclideanDivide => whole::divide_euclidean(x, y),
        Dyadic::TruncatedDivide => Ok(whole::divide_truncated(x, y)?.0.into()),
        Dyadic::TruncatedModulo => Ok(whole::divide_truncated(x, y)?.1.into()),
        Dyadic::Gcd => whole::gcd(x, y, context),
        Dyadic::Lcm => whole::lcm(x, y, context),
        Dyadic::AbsLcm => abs(&whole::lcm(x, y, context)?, context),
        Dyadic::Choose => binomial(y, x, whole::combinations, context),
        Dyadic::Binomial => binomial(x, y, whole::binomial, context),
        Dyadic::Combinations
            if x.is_zero() || (x.is_integer() && y.is_zero()) || context.equal(x, y)? =>
        {
            Ok(ONE.clone())
        }
        Dyadic::Combinations => binomial(x, y, whole::combinations, context),
        Dyadic::Circle => {
            let number = x.to_i64().ok_or(NumberError::NoSuchCircleFunction)?;
            match Monadic::circle(number) {
                Some(function) => monadic(function, y, context),
                None => inexact::circle(number, y, context),
            }
        }
        Dyadic::And => Ok((!x.is_zero() && !y.is_zero()).into()),
        Dyadic::Or => Ok((!x.is_zero() || !y.is_zero()).into()),
        Dyadic::Nand => Ok((x.is_zero() || y.is_zero()).into()),
        Dyadic::Nor => Ok((x.is_zero() && y.is_zero()).into()),
        Dyadic::Xor => Ok((x.is_zero() != y.is_zero()).into()),
        Dyadic::BooleanNand => Ok((!(boolean(x)? & boolean(y)?)).into()),
        Dyadic::BooleanNor => Ok((!(boolean(x)? | boolean(y)?)).into()),
        Dyadic::ProbableOr => context.subtract(&context.add(x, y)?, &context.multiply(x, y)?),
        Dyadic::Span => context.add(&ONE, &context.subtract(x, y)?),
        Dyadic::BitAnd => Ok((&*x.to_integer()? & &*y.to_integer()?).into()),
        Dyadic::BitOr => Ok((&*x.to_integer()? | &*y.to_integer()?).into()),
        Dyadic::BitXor => Ok((&*x.to_integer()? ^ &*y.to_integer()?).into()),
        Dyadic::ShiftLeft => whole::shift_left(x, y, context),
        Dyadic::ShiftRight => Ok((&*x.to_integer()? >> whole::shift_count(y)?).into()),
        Dyadic::AbsSum => abs(&context.add(x, y)?, context),
        Dyadic::AbsDifference => abs(&context.subtract(x, y)?, context),
        Dyadic::TimesAbs => context.multiply(x, &abs(y, context)?),
        Dyadic::Log => inexact::log(x, y, context),
        Dyadic::Complex => complex(&beside(x, y, context)?, &beside(y, x, context)?),
        Dyadic::Atan2 => inexact::monadic(Monadic::Phase, &complex(y, x)?, context),
        Dyadic::Hypot => abs(&complex(x, y)?, context),
    }
}

/// A number is inexact if the one that it meets is, as it would be in a sum.
fn beside(number: &Number, other: &Number, context: &Context) -> Result {
    if matches!(number, Number::Real(_)) || matches!(other, Number::Real(_)) {
        return Ok(number.to_real(context.precision)?.into_owned().into());
    }
    Ok(number.clone())
}

fn binomial(
    taken: &Number,
    total: &Number,
    on_integers: fn(&Number, &Number, &Context) -> Result,
    context: &Context,
) -> Result {
    match (whole::exactly(taken), whole::exactly(total)) {
        (Some(whole_taken), Some(whole_total)) => {
            let count = on_integers(&whole_taken, &whole_total, context)?;
            if taken.is_integer() && total.is_integer() {
                Ok(count)
            } else {
                monadic(Monadic::Inexact, &count, context)
            }
        }
        _ => inexact::binomial(taken, total, context),
    }
}

fn abs(y: &Number, context: &Context) -> Result {
    if y.is_complex() {
        return inexact::monadic(Monadic::Sqrt, &context.norm(y)?, context);
    }
    if y.is_negative() { Ok(negate(y)) } else { beside(y, y, context) }
}

fn boolean(y: &Number) -> Result<bool> {
    match y.to_i64() {
        Some(bit @ (0 | 1)) => Ok(bit == 1),
        _ => Err(NumberError::NotBoolean),
    }
}

fn complex(real: &Number, imaginary: &Number) -> Result {
    if real.is_complex() || imaginary.is_complex() {
        return Err(NumberError::NotReal);
    }
    Ok(Number::complex(real.clone(), imaginary.clone()))
}
