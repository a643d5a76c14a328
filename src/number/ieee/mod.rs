//! The IEEE model: every operation on doubles.
//!
//! An operation is tried on the reals first. It goes to the complex plane if an argument is
//! there, or if it has no real result and the context allows another.

mod plane;

use std::f64::consts::PI;

use super::complex::Pair;
use super::{Context, Dyadic, Monadic, Number, NumberError, Result, double};

pub(super) fn monadic(operation: Monadic, y: &Number, context: &Context) -> Result {
    if operation == Monadic::Reciprocal && context.finite && y.is_zero() {
        return over_zero(context);
    }
    if !y.is_complex() {
        let result = operation.on_double(y.to_f64(), context)?;
        if !(result.is_nan() && context.complex) {
            return finish(Pair::real(result), context);
        }
    }
    finish(plane::monadic(operation, pair(y), context)?, context)
}

pub(super) fn dyadic(operation: Dyadic, x: &Number, y: &Number, context: &Context) -> Result {
    if operation == Dyadic::DivideOrOne && context.finite && y.is_zero() && !x.is_zero() {
        return over_zero(context);
    }
    if !x.is_complex() && !y.is_complex() {
        let result = operation.on_doubles(x.to_f64(), y.to_f64(), context)?;
        if !(result.is_nan() && context.complex) {
            return finish(Pair::real(result), context);
        }
    }
    finish(plane::dyadic(operation, pair(x), pair(y), context)?, context)
}

fn over_zero(context: &Context) -> Result {
    if context.zero_divisor_gives_zero {
        Ok(Number::Small(0))
    } else {
        Err(NumberError::DivisionByZero)
    }
}

fn pair(number: &Number) -> Pair<f64> {
    let (real, imaginary) = number.parts();
    Pair(real.to_f64(), imaginary.to_f64())
}

fn finish(Pair(real, imaginary): Pair<f64>, context: &Context) -> Result {
    if context.finite && !(real.is_finite() && imaginary.is_finite()) {
        return Err(NumberError::NotFinite);
    }
    Ok(Number::complex(real.into(), imaginary.into()))
}

impl Monadic {
    /// The result on the reals, which is NaN if there is none. Infinities are not refused.
    #[inline]
    pub fn on_double(self, y: f64, context: &Context) -> Result<f64> {
        Ok(match self {
            Monadic::Conjugate | Monadic::Inexact | Monadic::RealPart => y,
            Monadic::Negate => 0.0 - y,
            Monadic::Sign => double::sign(y),
            Monadic::Reciprocal => double::divide(1.0, y),
            Monadic::Abs => y.abs(),
            Monadic::Floor => double::floor(y, context.tolerance),
            Monadic::Ceiling => double::ceiling(y, context.tolerance),
            Monadic::Increment => y + 1.0,
            Monadic::Decrement => y - 1.0,
            Monadic::Twice => y * 2.0,
            Monadic::Halve => y / 2.0,
            Monadic::Square => y * y,
            Monadic::Not => (y == 0.0).into(),
            Monadic::BooleanNot => (!boolean(y, context)?).into(),
            Monadic::OneMinus => 1.0 - y,
            Monadic::BitNot => !whole(y, context)? as f64,
            Monadic::ImaginaryPart => 0.0,
            Monadic::Phase => 0f64.atan2(y + 0.0),
            Monadic::PiTimes => PI * y,
            Monadic::Sqrt => y.sqrt(),
            Monadic::Cbrt => y.cbrt(),
            Monadic::Exp => y.exp(),
            Monadic::ExpMinusOne => y.exp_m1(),
            Monadic::Log => y.ln(),
            Monadic::LogOnePlus => y.ln_1p(),
            Monadic::Log2 => y.log2(),
            Monadic::Log10 => y.log10(),
            Monadic::Factorial => double::factorial(y),
            Monadic::Sin => y.sin(),
            Monadic::Cos => y.cos(),
            Monadic::Tan => y.tan(),
            Monadic::Asin => y.asin(),
            Monadic::Acos => y.acos(),
            Monadic::Atan => y.atan(),
            Monadic::Sinh => y.sinh(),
            Monadic::Cosh => y.cosh(),
            Monadic::Tanh => y.tanh(),
            Monadic::Asinh => libm::asinh(y),
            Monadic::Acosh | Monadic::AcoshByLog => libm::acosh(y),
            Monadic::Atanh => libm::atanh(y),
        })
    }
}

impl Dyadic {
    /// The result on the reals, which is NaN if there is none. Infinities are not refused.
    #[inline]
    pub fn on_doubles(self, x: f64, y: f64, context: &Context) -> Result<f64> {
        let tolerance = context.tolerance;
        Ok(match self {
            Dyadic::Add => x + y,
            Dyadic::Subtract => x - y,
            Dyadic::Multiply => x * y,
            Dyadic::DivideOrOne if x == 0.0 && y == 0.0 => {
                (!context.zero_divisor_gives_zero).into()
            }
            Dyadic::DivideOrZero if x == 0.0 && y == 0.0 => 0.0,
            Dyadic::Divide | Dyadic::DivideOrOne | Dyadic::DivideOrZero => double::divide(x, y),
            Dyadic::Power => double::power(x, y),
            Dyadic::Root => double::power(y, double::divide(1.0, x)),
            Dyadic::Log if context.finite && x == 1.0 && y == 1.0 => 1.0,
            Dyadic::Log => y.ln() / x.ln(),
            Dyadic::Min => double::min(x, y),
            Dyadic::Max => double::max(x, y),
            Dyadic::Less => double::less(x, y, tolerance).into(),
            Dyadic::LessEqual => double::less_equal(x, y, tolerance).into(),
            Dyadic::Equal => double::equal(x, y, tolerance).into(),
            Dyadic::NotEqual => (!double::equal(x, y, tolerance)).into(),
            Dyadic::GreaterEqual => double::less_equal(y, x, tolerance).into(),
            Dyadic::Greater => double::less(y, x, tolerance).into(),
            Dyadic::Residue => double::residue(x, y, tolerance),
            Dyadic::Modulus => double::modulus(x, y),
            Dyadic::EuclideanModulo => double::residue(y.abs(), x, 0.0),
            Dyadic::Gcd => double::gcd(x, y, tolerance),
            Dyadic::Lcm => double::lcm(x, y, tolerance),
            Dyadic::AbsLcm => double::lcm(x, y, tolerance).abs(),
            Dyadic::Binomial => double::binomial(x, y),
            Dyadic::Combinations if x == 0.0 || x == y || (y == 0.0 && x.fract() == 0.0) => 1.0,
            Dyadic::Combinations => double::combinations(x, y),
            Dyadic::Choose => double::combinations(y, x),
            Dyadic::Circle => circle(circle_number(x, context)?, y, context)?,
            Dyadic::And => (x != 0.0 && y != 0.0).into(),
            Dyadic::Or => (x != 0.0 || y != 0.0).into(),
            Dyadic::Nand => (x == 0.0 || y == 0.0).into(),
            Dyadic::Nor => (x == 0.0 && y == 0.0).into(),
            Dyadic::Xor => ((x == 0.0) != (y == 0.0)).into(),
            Dyadic::BooleanNand => (!(boolean(x, context)? & boolean(y, context)?)).into(),
            Dyadic::BooleanNor => (!(boolean(x, context)? | boolean(y, context)?)).into(),
            Dyadic::ProbableOr => (x + y) - x * y,
            Dyadic::Span => 1.0 + (x - y),
            Dyadic::AbsSum => (x + y).abs(),
            Dyadic::AbsDifference => (x - y).abs(),
            Dyadic::TimesAbs => x * y.abs(),
            Dyadic::Complex if y == 0.0 => x,
            Dyadic::Complex => f64::NAN,
            Dyadic::Atan2 => (x + 0.0).atan2(y + 0.0),
            Dyadic::Hypot => x.hypot(y),
            Dyadic::EuclideanDivide
            | Dyadic::TruncatedDivide
            | Dyadic::TruncatedModulo
            | Dyadic::BitAnd
            | Dyadic::BitOr
            | Dyadic::BitXor
            | Dyadic::ShiftLeft
            | Dyadic::ShiftRight => {
                let (x, y) = (Number::Small(whole(x, context)?), Number::Small(whole(y, context)?));
                super::exact::dyadic(self, &x, &y, context)?.to_f64()
            }
        })
    }
}

fn whole(y: f64, context: &Context) -> Result<i64> {
    double::to_near_whole(y, context.tolerance).ok_or(NumberError::NotInteger)
}

fn boolean(y: f64, context: &Context) -> Result<bool> {
    match whole(y, context) {
        Ok(bit @ (0 | 1)) => Ok(bit == 1),
        _ => Err(NumberError::NotBoolean),
    }
}

fn circle_number(x: f64, context: &Context) -> Result<i64> {
    whole(x, context).map_err(|_| NumberError::NoSuchCircleFunction)
}

fn circle(number: i64, y: f64, context: &Context) -> Result<f64> {
    if let Some(function) = Monadic::circle(number) {
        return function.on_double(y, context);
    }
    let Pair(real, imaginary) = Pair::real(y).circle(number)?;
    Ok(if imaginary == 0.0 { real } else { f64::NAN })
}
