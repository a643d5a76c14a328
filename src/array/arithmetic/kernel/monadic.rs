//! An operation on one run.
//!
//! Most are a dyadic operation with a constant. Floors are narrowed as they are made, since they
//! are usually counts or indices. The rest take a scalar loop.

use super::compare::nonzero;
use super::dyadic::{dyadic, narrowed};
use super::lane::{Integer, for_integer};
use super::loops;
use super::run::{Run, checked, to_small_integer, working_kind};
use crate::array::Kind;
use crate::number::{Context, Dyadic, Model, Monadic, double};

pub(super) fn monadic<'a>(
    operation: Monadic,
    right: Run<'a>,
    context: &Context,
) -> Option<Run<'a>> {
    use Monadic::*;
    let kind = right.kind();
    let with = |operation, left: i64| dyadic(operation, &Run::Int(left), &right, context);
    match operation {
        Conjugate | RealPart => Some(right),
        Floor | Ceiling if kind.is_integer() => Some(right),
        Abs | Sign if kind == Kind::Bits => Some(right),
        Not | BooleanNot | OneMinus if kind == Kind::Bits => with(Dyadic::Equal, 0),
        Not => dyadic(Dyadic::Equal, &Run::Int(0), &nonzero(&right), context),
        OneMinus => with(Dyadic::Subtract, 1),
        Negate => with(Dyadic::Subtract, 0),
        Increment => with(Dyadic::Add, 1),
        Decrement => with(Dyadic::Add, -1),
        Twice => with(Dyadic::Multiply, 2),
        Reciprocal => with(Dyadic::Divide, 1),
        Halve => dyadic(Dyadic::Divide, &right, &Run::Int(2), context),
        Square => dyadic(Dyadic::Multiply, &right, &right, context),
        Sign if kind.is_integer() => {
            dyadic(Dyadic::Max, &Run::Int(-1), &with(Dyadic::Min, 1)?, context)
        }
        _ => {
            let result = by_own_loop(operation, &right, context)?;
            Some(if right.as_atom().is_some() { result.get(0) } else { result })
        }
    }
}

fn by_own_loop(operation: Monadic, right: &Run, context: &Context) -> Option<Run<'static>> {
    if operation == Monadic::Abs {
        let magnitudes = for_integer!(working_kind(right.kind(), context), T => {
            loops::try_map(&right.items(), T::magnitude).map(Run::from)
        }, _ => None);
        if magnitudes.is_some() {
            return magnitudes;
        }
    }
    if context.model == Model::Exact {
        return None;
    }
    let doubles = right.items::<f64>();
    let results = match operation {
        Monadic::Abs => loops::map(&doubles, f64::abs),
        Monadic::Sign
            if let Some(signs) = loops::try_map(&doubles, |y| {
                (i8::from(y > 0.0) - i8::from(y < 0.0), y.is_nan())
            }) =>
        {
            return Some(signs.into());
        }
        Monadic::Sqrt => loops::map(&doubles, f64::sqrt),
        Monadic::Floor | Monadic::Ceiling => return rounded(operation, &doubles, context),
        _ => {
            let mut results = doubles.into_owned();
            for double in &mut results {
                *double = operation.on_double(*double, context).ok()?;
            }
            return narrowed(results, context);
        }
    };
    checked(results, context)
}

fn rounded(operation: Monadic, doubles: &[f64], context: &Context) -> Option<Run<'static>> {
    let (sign, tolerance) =
        (if operation == Monadic::Floor { 1.0 } else { -1.0 }, context.tolerance);
    if tolerance != 0.0 {
        return narrowed(
            loops::map(doubles, move |y| sign * double::floor(sign * y, tolerance)),
            context,
        );
    }
    let round = move |y: f64| sign * (sign * y).floor();
    match loops::try_map(doubles, move |y| to_small_integer(round(y))) {
        Some(integers) => Some(integers.into()),
        None => checked(loops::map(doubles, round), context),
    }
}
