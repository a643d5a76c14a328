//! The operations on each number, which `number::operation` declares, and their inverses.

use super::inverse;
use crate::array::{Profile, Result, Value, arithmetic};
use crate::eval::{Known, Primitive};
use crate::number::{Dyadic, Monadic};

static MONADS: [Primitive; Monadic::ALL.len()] = {
    let (mut all, mut index) = ([const { Primitive::named("") }; _], 0);
    while index < Monadic::ALL.len() {
        let operation = Monadic::ALL[index];
        all[index] =
            Primitive::named(operation.name()).help(operation.help()).scalar_monad(operation);
        index += 1;
    }
    all
};

static DYADS: [Primitive; Dyadic::ALL.len()] = {
    let (mut all, mut index) = ([const { Primitive::named("") }; _], 0);
    while index < Dyadic::ALL.len() {
        let operation = Dyadic::ALL[index];
        all[index] =
            Primitive::named(operation.name()).help(operation.help()).scalar_dyad(operation);
        index += 1;
    }
    let log = &mut all[Dyadic::Log as usize];
    (log.scalar_monad, log.help) =
        (Some(Monadic::Log), "The logarithm of y to base x, or to base e.");
    all
};

/// Every operation, with the two logarithms as one.
pub(super) static OPERATIONS: [&Primitive; Monadic::ALL.len() + Dyadic::ALL.len() - 1] = {
    let (mut all, mut index) = ([&MONADS[0]; _], 0);
    while index < Monadic::ALL.len() + Dyadic::ALL.len() - 1 {
        let place = index + (index >= Monadic::Log as usize) as usize;
        all[index] =
            if place < MONADS.len() { &MONADS[place] } else { &DYADS[place - MONADS.len()] };
        index += 1;
    }
    all
};

pub(crate) fn monad(operation: Monadic) -> &'static Primitive {
    &MONADS[operation as usize]
}

pub(crate) fn dyad(operation: Dyadic) -> &'static Primitive {
    &DYADS[operation as usize]
}

/// Each of a pair undoes the other.
const INVERSE_PAIRS: [[Monadic; 2]; 18] = {
    use Monadic::*;
    [
        [Conjugate, Conjugate],
        [Negate, Negate],
        [Reciprocal, Reciprocal],
        [OneMinus, OneMinus],
        [Not, Not],
        [BooleanNot, BooleanNot],
        [BitNot, BitNot],
        [Increment, Decrement],
        [Twice, Halve],
        [Square, Sqrt],
        [Exp, Log],
        [ExpMinusOne, LogOnePlus],
        [Sin, Asin],
        [Cos, Acos],
        [Tan, Atan],
        [Sinh, Asinh],
        [Cosh, Acosh],
        [Tanh, Atanh],
    ]
};

/// Whether the inverse is a formula that holds wherever it gives a number, rather than a guess.
pub(super) fn is_formula(operation: Monadic) -> bool {
    !matches!(operation, Monadic::Sign | Monadic::Not)
}

pub(super) fn is_dyadic_formula(operation: Dyadic) -> bool {
    use Dyadic::*;
    !matches!(operation, Equal | NotEqual | Xor | Gcd | Lcm)
}

pub(super) fn undo_monad(operation: Monadic, result: Value, profile: &Profile) -> Result<Value> {
    let other = |[one, other]: [Monadic; 2]| {
        (one == operation).then_some(other).or((other == operation).then_some(one))
    };
    match operation {
        Monadic::Sign => Ok(result),
        Monadic::PiTimes => {
            let pi = arithmetic::monadic(Monadic::PiTimes, Value::Int(1), profile)?;
            arithmetic::dyadic(Dyadic::Divide, result, pi, profile)
        }
        Monadic::AcoshByLog => arithmetic::monadic(Monadic::Cosh, result, profile),
        Monadic::Log2 => arithmetic::dyadic(Dyadic::Power, Value::Int(2), result, profile),
        Monadic::Log10 => arithmetic::dyadic(Dyadic::Power, Value::Int(10), result, profile),
        Monadic::Cbrt => arithmetic::dyadic(Dyadic::Power, result, Value::Int(3), profile),
        _ => {
            let inverse =
                INVERSE_PAIRS.into_iter().find_map(other).ok_or_else(inverse::no_inverse)?;
            arithmetic::monadic(inverse, result, profile)
        }
    }
}

pub(super) fn undo_dyad(
    operation: Dyadic,
    known: Known,
    result: Value,
    profile: &Profile,
) -> Result<Value> {
    use Dyadic::*;
    use Known::{Left, Right, Same};
    let one = |operation, right| arithmetic::monadic(operation, right, profile);
    let two = |operation, left, right| arithmetic::dyadic(operation, left, right, profile);
    let complement = |value| one(Monadic::OneMinus, value);
    match (operation, known) {
        (Subtract | Divide | DivideOrOne | DivideOrZero | Span, Left(other))
        | (Equal | NotEqual | Xor | BitXor, Left(other) | Right(other)) => {
            two(operation, other, result)
        }
        (Add, Left(other) | Right(other)) => two(Subtract, result, other),
        // Any number times 0 is 0, and where there is no NaN to say so, 1 will do.
        (Multiply, Left(other) | Right(other)) if profile.numbers.finite => {
            two(DivideOrOne, result, other)
        }
        (Multiply, Left(other) | Right(other)) => two(Divide, result, other),
        (ProbableOr, Left(other) | Right(other)) => {
            two(Divide, two(Subtract, result, other.clone())?, complement(other)?)
        }
        (Power, Left(base)) => two(Log, base, result),
        (Log, Left(base)) => two(Power, base, result),
        (Root, Left(degree)) => two(Power, result, degree),
        (Circle, Left(number)) => two(Circle, one(Monadic::Negate, number)?, result),
        (Subtract, Right(right)) => two(Add, right, result),
        (Divide | DivideOrOne | DivideOrZero, Right(right)) => two(Multiply, right, result),
        (Power, Right(exponent)) => two(Root, exponent, result),
        (Log, Right(right)) => two(Root, result, right),
        (Root, Right(right)) => two(Log, result, right),
        (Span, Right(right)) => two(Subtract, two(Add, right, result)?, Value::Int(1)),
        (Add, Same) => one(Monadic::Halve, result),
        (Multiply, Same) => one(Monadic::Sqrt, result),
        (ProbableOr, Same) => complement(one(Monadic::Sqrt, complement(result)?)?),
        (Min | Max | Gcd | Lcm, Same) => Ok(result),
        _ => Err(inverse::no_inverse()),
    }
}
