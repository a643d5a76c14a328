//! An operation between two runs.
//!
//! - Bits with bits: by the word, if the result is bits too.
//! - Sums, differences and products: in the arguments' type, and again in the next if one
//!   overflows.
//! - Division: in doubles. The exact model keeps the result only if every quotient is whole.
//! - Compound operations: from their parts.
//! - The rest: a scalar loop, whose results are narrowed if they are whole.

use super::compare::{by_table, compare, is_comparison, nonzero, truth_table};
use super::lane::{Integer, for_integer};
use super::loops::{self, Input};
use super::modulo::{divide_whole, modulo};
use super::monadic::monadic;
use super::run::{Run, checked, working_kind};
use crate::array::arithmetic::quick::{on_doubles, on_integers};
use crate::array::structure::{bounds, small_integers};
use crate::array::{Kind, Value};
use crate::number::{Context, Dyadic, Model, Monadic, double};

pub(super) fn dyadic(
    operation: Dyadic,
    left: &Run,
    right: &Run,
    context: &Context,
) -> Option<Run<'static>> {
    if let (Some(left), Some(right)) = (left.as_atom(), right.as_atom()) {
        return Run::of_value(&on_atoms(operation, &left, &right, context)?).map(|run| run.get(0));
    }
    let kind = left.kind().max(right.kind());
    if kind == Kind::Bits
        && let Some(table) = truth_table(operation)
    {
        return by_table(table, left, right).map(Run::from);
    }
    let table = match (left, right) {
        (Run::Bits(_), other) => {
            other.as_atom().and_then(|atom| two_answers(operation, &Value::Nothing, &atom, context))
        }
        (other, Run::Bits(_)) => {
            other.as_atom().and_then(|atom| two_answers(operation, &atom, &Value::Nothing, context))
        }
        _ => None,
    };
    if let Some(table) = table {
        let bits = if let Run::Bits(_) = left { left } else { right };
        return by_table(table, &Run::Int(0), bits).map(Run::from);
    }
    if matches!(left, Run::Bits(_)) || matches!(right, Run::Bits(_)) {
        return on_lanes(operation, &left.unpacked(), &right.unpacked(), kind, context);
    }
    on_lanes(operation, left, right, kind, context)
}

/// Between one number and some bits there are only two results. If those are bits too, this is the
/// truth table that gives them from 0 and a bit. The side that is no number stands for the bits.
#[inline(never)]
pub(super) fn two_answers(
    operation: Dyadic,
    left: &Value,
    right: &Value,
    context: &Context,
) -> Option<u8> {
    let answer = |bit: i64| {
        let answer = match left.is_number() {
            true => on_atoms(operation, left, &bit.into(), context),
            false => on_atoms(operation, &bit.into(), right, context),
        };
        if let Value::Int(answer @ (0 | 1)) = answer? { Some(answer as u8) } else { None }
    };
    (left.is_number() != right.is_number()).then(|| Some(answer(0)? | answer(1)? << 1))?
}

#[inline(always)]
pub(super) fn on_atoms(
    operation: Dyadic,
    left: &Value,
    right: &Value,
    context: &Context,
) -> Option<Value> {
    match (left, right) {
        (&Value::Int(x), &Value::Int(y))
            if let Some(result) = on_integers(operation, x, y, context) =>
        {
            Some(result)
        }
        _ if context.model == Model::Exact => None,
        _ => on_doubles(operation, left.as_f64()?, right.as_f64()?, context),
    }
}

/// One step of a loop in the IEEE model, unless the context might refuse it or make it complex.
#[inline(always)]
pub(super) fn on_reals(operation: Dyadic, x: f64, y: f64, context: &Context) -> Option<f64> {
    let result = match operation {
        Dyadic::Multiply => x * y,
        Dyadic::Subtract => x - y,
        _ => operation.on_doubles(x, y, context).ok()?,
    };
    (result.is_finite() || !(context.finite || context.complex)).then_some(result)
}

fn on_lanes(
    operation: Dyadic,
    left: &Run,
    right: &Run,
    kind: Kind,
    context: &Context,
) -> Option<Run<'static>> {
    use Dyadic::*;
    let part = |operation, left: &Run, right: &Run| dyadic(operation, left, right, context);
    let is_exact = context.model == Model::Exact;
    let result = match operation {
        Add | Subtract | Multiply | Min | Max | ProbableOr => {
            return widening(operation, left, right, kind, context);
        }
        _ if is_comparison(operation) => {
            return compare(operation, left, right, context).map(Run::from);
        }
        BitAnd | BitOr | BitXor if working_kind(kind, context) != Kind::F64 => {
            return widening(operation, left, right, kind, context);
        }
        And | Or | Nand | Nor | Xor => return part(operation, &nonzero(left), &nonzero(right)),
        Power if matches!(right, Run::Int(2)) => return part(Multiply, left, left),
        Power
            if context.model == Model::Ieee
                && let Run::Int(base) = *left
                && let Some(powers) = powers(base, right, context) =>
        {
            Some(powers)
        }
        Span => return part(Add, &Run::Int(1), &part(Subtract, left, right)?),
        AbsSum => return monadic(Monadic::Abs, part(Add, left, right)?, context),
        AbsDifference => return monadic(Monadic::Abs, part(Subtract, left, right)?, context),
        Divide | DivideOrOne if !is_exact => {
            let quotients = doubles(Divide, &left.input(), &right.input())?;
            checked(quotients, context).filter(|_| operation == Divide || context.finite)
        }
        DivideOrZero if !is_exact => {
            let quotient = |x, y| if x == 0.0 && y == 0.0 { 0.0 } else { double::divide(x, y) };
            checked(loops::zip(&left.input(), &right.input(), quotient)?, context)
        }
        Divide | EuclideanDivide if is_exact => divide_whole(left, right, operation == Divide),
        Residue | Modulus => modulo(right, left, context),
        EuclideanModulo if kind != Kind::F64 => modulo(left, right, context),
        _ => None,
    };
    result.or_else(|| one_by_one(operation, left, right, context))
}

fn widening(
    operation: Dyadic,
    left: &Run,
    right: &Run,
    mut kind: Kind,
    context: &Context,
) -> Option<Run<'static>> {
    loop {
        kind = working_kind(kind, context);
        let result = for_integer!(kind, T => {
            integers::<T>(operation, &left.input(), &right.input()).map(Run::from)
        }, _ => {
            return checked(doubles(operation, &left.input(), &right.input())?, context);
        });
        kind = match kind {
            _ if result.is_some() => return result,
            Kind::I8 => Kind::I16,
            Kind::I16 => Kind::I32,
            Kind::I32 => Kind::I64,
            _ => return None,
        };
    }
}

/// `None` if a result overflows.
#[inline(always)]
pub(super) fn integers<T: Integer>(
    operation: Dyadic,
    left: &Input<T>,
    right: &Input<T>,
) -> Option<Vec<T>> {
    match operation {
        Dyadic::Add => loops::try_commuting(left, right, T::add),
        Dyadic::Subtract => loops::try_zip(left, right, T::subtract),
        Dyadic::Multiply => loops::try_commuting(left, right, T::multiply),
        Dyadic::Min => loops::try_commuting(left, right, |x, y| (x.min(y), false)),
        Dyadic::Max => loops::try_commuting(left, right, |x, y| (x.max(y), false)),
        Dyadic::ProbableOr => loops::try_commuting(left, right, |x: T, y| {
            let ((sum, first), (product, second)) = (x.add(y), x.multiply(y));
            let (result, third) = sum.subtract(product);
            (result, first | second | third)
        }),
        _ => bitwise(operation, left, right),
    }
}

/// One loop serves "and", "or" and "exclusive or", which keep different parts of the same two
/// terms.
pub(super) fn bitwise<T: Integer>(
    operation: Dyadic,
    left: &Input<T>,
    right: &Input<T>,
) -> Option<Vec<T>> {
    let mask = |without| T::from_integer(if operation == without { 0 } else { -1 });
    let (shared, distinct) = (mask(Dyadic::BitXor), mask(Dyadic::BitAnd));
    loops::try_commuting(left, right, move |x, y| ((x & y & shared) | ((x ^ y) & distinct), false))
}

#[inline(always)]
pub(super) fn doubles(
    operation: Dyadic,
    left: &Input<f64>,
    right: &Input<f64>,
) -> Option<Vec<f64>> {
    match operation {
        Dyadic::Add => loops::try_commuting(left, right, |x, y| (x + y, false)),
        Dyadic::Subtract => loops::zip(left, right, |x, y| x - y),
        Dyadic::Multiply => loops::try_commuting(left, right, |x, y| (x * y, false)),
        Dyadic::ProbableOr => loops::try_commuting(left, right, |x, y| ((x + y) - x * y, false)),
        Dyadic::Divide => loops::zip(left, right, double::divide),
        Dyadic::Min => loops::try_commuting(left, right, |x, y| (double::min(x, y), false)),
        Dyadic::Max => loops::try_commuting(left, right, |x, y| (double::max(x, y), false)),
        _ => None,
    }
}

/// One base to many small exponents, each power of which is worked out once.
fn powers(base: i64, exponents: &Run, context: &Context) -> Option<Run<'static>> {
    let Run::I8(exponents) = exponents else { return None };
    let (least, greatest) = bounds(exponents);
    ((greatest - least) as usize <= exponents.len() / 2).then_some(())?;
    let mut table = [0.0; 256];
    for exponent in least..=greatest {
        table[usize::from(exponent as u8)] =
            Dyadic::Power.on_doubles(base as f64, exponent as f64, context).ok()?;
    }
    narrowed(
        exponents.iter().map(|exponent| table[usize::from(*exponent as u8)]).collect(),
        context,
    )
}

fn one_by_one(
    operation: Dyadic,
    left: &Run,
    right: &Run,
    context: &Context,
) -> Option<Run<'static>> {
    fn pairs<T: Copy, R>(
        left: Input<T>,
        right: Input<T>,
        step: impl Fn(T, T) -> Option<R>,
    ) -> Option<Vec<R>> {
        let ((Input::Many(items), _) | (_, Input::Many(items))) = (&left, &right) else {
            return None;
        };
        let mut results = Vec::with_capacity(items.len());
        for index in 0..items.len() {
            results.push(step(left.get(index), right.get(index))?);
        }
        Some(results)
    }
    let on_whole = |x, y| on_integers(operation, x, y, context)?.as_integer();
    let are_whole = left.kind().max(right.kind()).is_integer();
    if context.model == Model::Ieee && !(are_whole && operation == Dyadic::Gcd) {
        let is_exact = |power: &i64| power.unsigned_abs() <= double::MAX_WHOLE as u64;
        let power = |x, y| if y == 0 { Some(1) } else { on_whole(x, y).filter(is_exact) };
        if are_whole
            && operation == Dyadic::Power
            && let Some(powers) = pairs(left.input(), right.input(), power)
        {
            return Some(narrowed_integers(powers));
        }
        let step = |x, y| operation.on_doubles(x, y, context).ok();
        return narrowed(pairs(left.input(), right.input(), step)?, context);
    }
    pairs(left.input(), right.input(), on_whole).map(narrowed_integers)
}

pub(super) fn narrowed(doubles: Vec<f64>, context: &Context) -> Option<Run<'static>> {
    small_integers(&doubles).map(Run::from).or_else(|| checked(doubles, context))
}

pub(super) fn narrowed_integers(integers: Vec<i64>) -> Run<'static> {
    let small =
        loops::try_map(&integers, |integer| (integer as i32, integer ^ i64::from(integer as i32)));
    small.map_or_else(|| integers.into(), Run::from)
}
