//! The modifiers that call a function on each element, or on each part of some depth.

use super::{cells, fold, inverse};
use crate::array::{Array, Fills, Result, Value};
use crate::eval::{Known, Machine, Moves, Primitive, combinator};

pub(super) static ALL: &[&Primitive] = &[&EACH, &TABLE, &AT_DEPTH];

pub(crate) static EACH: Primitive = Primitive::named("each")
    .help("f of each element, or of each pair of elements.")
    .examples("count each \"ab\" \"cde\"")
    .moves(Moves::EachElement)
    .adverb(|machine, function, left, right| match left {
        None if keeps_its_fill(machine, &right) => Ok(right),
        _ => combinator::each(machine, function, left, right),
    })
    .undo_derived(undo_each);

pub(crate) static TABLE: Primitive = Primitive::named("table")
    .help("f of each element of x with each of y.")
    .examples("1 2 multiply table 1 10")
    .moves(Moves::EachElement)
    .adverb(|machine, function, left, right| match left {
        None if keeps_its_fill(machine, &right) => Ok(right),
        _ => combinator::table(machine, function, left, right),
    })
    .identity(|operand| Some(Array::unit(fold::right_identity(operand)?).into()))
    .undo_derived(|machine, function, none, known, result| match known {
        Known::Nothing => undo_each(machine, function, none, known, result),
        _ => Err(inverse::no_inverse()),
    });

pub(crate) static AT_DEPTH: Primitive = Primitive::named("at-depth")
    .help("f of each part whose depth is at most g, which is as for rank-strict. A negative depth counts the levels to go down.")
    .examples("(sum at-depth 1) (1 2) (3 4)")
    .moves(Moves::AtDepth)
    .conjunction(|machine, function, depths, left, right| {
        let depths = cells::levels(machine, depths, left.as_ref(), &right)?;
        combinator::depth(machine, function, depths, left, right)
    });

#[inline]
fn keeps_its_fill(machine: &Machine, right: &Value) -> bool {
    right.as_array().is_some_and(Array::is_empty) && machine.profile.fills == Fills::Recorded
}

fn undo_each(
    machine: &mut Machine,
    function: &Value,
    none: &Value,
    known: Known,
    result: Value,
) -> Result<Value> {
    inverse::check_is_array(machine, &result)?;
    inverse::check_covers(&known, &result)?;
    inverse::mapped(machine, (function, &EACH, none), known, result)
}
