//! The functions of `•math`.

use crate::array::{Error, Result, Value, arithmetic};
use crate::eval::combinator::{self, Fold};
use crate::eval::{Machine, Primitive};
use crate::number::{Dyadic, Monadic};
use crate::primitive::arguments::list;
use crate::primitive::scalar;

const fn unary(spelling: &'static str, operation: Monadic) -> Primitive {
    Primitive::new(spelling, operation.name()).scalar_monad(operation)
}

const fn binary(spelling: &'static str, operation: Dyadic) -> Primitive {
    Primitive::new(spelling, operation.name()).scalar_dyad(operation)
}

pub(super) static FUNCTIONS: [Primitive; 27] = [
    unary("•math.Sin", Monadic::Sin),
    unary("•math.Cos", Monadic::Cos),
    unary("•math.Tan", Monadic::Tan),
    unary("•math.Asin", Monadic::Asin),
    unary("•math.Acos", Monadic::Acos),
    unary("•math.Atan", Monadic::Atan),
    // The angle of the vector 𝕨‿𝕩.
    Primitive::new("•math.Atan2", "atan2")
        .dyad(|machine, left, right| {
            arithmetic::dyadic(Dyadic::Atan2, right, left, &machine.profile)
        })
        .undo_right(|machine, left, angle| scaled(machine, Dyadic::Multiply, left, angle))
        .undo_left(|machine, right, angle| scaled(machine, Dyadic::Divide, right, angle))
        .onto(),
    unary("•math.Sinh", Monadic::Sinh),
    unary("•math.Cosh", Monadic::Cosh),
    unary("•math.Tanh", Monadic::Tanh),
    unary("•math.Asinh", Monadic::Asinh),
    unary("•math.Acosh", Monadic::Acosh),
    unary("•math.Atanh", Monadic::Atanh),
    unary("•math.Cbrt", Monadic::Cbrt),
    unary("•math.Log2", Monadic::Log2),
    unary("•math.Log10", Monadic::Log10),
    unary("•math.Log1p", Monadic::LogOnePlus),
    unary("•math.Expm1", Monadic::ExpMinusOne),
    binary("•math.Hypot", Dyadic::Hypot),
    unary("•math.Fact", Monadic::Factorial),
    Primitive::new("•math.LogFact", "log-factorial")
        .monad(|machine, right| on_doubles(machine, right, |y| libm::lgamma(y + 1.0))),
    Primitive::new("•math.Erf", "erf")
        .monad(|machine, right| on_doubles(machine, right, libm::erf)),
    Primitive::new("•math.ErfC", "erfc")
        .monad(|machine, right| on_doubles(machine, right, libm::erfc)),
    Primitive::new("•math.Comb", "comb").dyad(|machine, total, taken| {
        arithmetic::dyadic(Dyadic::Binomial, taken, total, &machine.profile)
    }),
    binary("•math.GCD", Dyadic::Gcd),
    binary("•math.LCM", Dyadic::AbsLcm),
    Primitive::new("•math.Sum", "sum").monad(|machine, right| {
        let numbers = list(right, "the argument of •math.Sum")?;
        if !numbers.kind().is_numeric() && !numbers.iter().all(|element| element.is_number()) {
            return Err(Error::domain("only numbers can be summed"));
        }
        combinator::fold(
            machine,
            &scalar::dyad(Dyadic::Add).into(),
            &numbers,
            Fold::from_right(combinator::scalar_identity),
        )
    }),
];

fn on_doubles(machine: &Machine, value: Value, function: fn(f64) -> f64) -> Result<Value> {
    let on_atom = |atom: &Value| {
        atom.as_f64()
            .map(|double| function(double).into())
            .ok_or_else(|| Error::domain("this function needs a number"))
    };
    arithmetic::pervade_monadic(None, value, &machine.profile, &mut |atom| on_atom(&atom))
}

/// Undoes Atan2 by the tangent of the angle.
fn scaled(machine: &Machine, operation: Dyadic, side: Value, angle: Value) -> Result<Value> {
    let tangent = arithmetic::monadic(Monadic::Tan, angle, &machine.profile)?;
    arithmetic::dyadic(operation, side, tangent, &machine.profile)
}
