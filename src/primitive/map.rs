//! The modifiers that call a function on each element, or on each part of some depth.

use super::arguments::{as_array_beside, empty, finish, function, needed};
use super::form::{conjoined, modified};
use super::{cells, fold, inverse, select};
use crate::array::structure::{self, Indexing};
use crate::array::{Array, Error, Fills, Result, Value};
use crate::eval::{Known, Machine, Moves, Primitive, combinator};

pub(super) static ALL: &[&Primitive] =
    &[&EACH, &TABLE, &AT_DEPTH, &EACH_PROBING, &TABLE_PROBING, &TABLE_OF_LISTS, &EACH_AT_DEPTHS];

pub(crate) static EACH: Primitive = Primitive::named("each")
    .help("f of each element, or of each pair of elements.")
    .examples("count each \"ab\" \"cde\"\n\t2 3")
    .moves(Moves::EachElement)
    .adverb(|machine, function, left, right| match left {
        None if keeps_its_fill(machine, &right) => Ok(right),
        _ => combinator::each(machine, function, left, right),
    })
    .undo_derived(undo_each);

pub(crate) static TABLE: Primitive = Primitive::named("table")
    .help("f of each element of x with each of y.")
    .examples("1 2 multiply table 1 10\n\t1 10\n\t2 20")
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
    .examples("(sum at-depth 1) (1 2) (3 4)\n\t3 7")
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
    inverse::mapped(machine, (function, &EACH, none), known, result)
}

pub(crate) static EACH_PROBING: Primitive = Primitive::named("each-probing")
    .help("Like each, but f must be a function. With no elements, f is tried on fills, for the fill of the result.")
    .examples("count each-probing \"ab\" \"cde\"\n\t2 3")
    .moves(Moves::EachElement)
    .adverb(|machine, operand, left, right| on_items(machine, combinator::each, operand, left, right))
    .undo_derived(|machine, operand, none, known, result| {
        inverse::mapped(machine, (operand, &EACH_PROBING, none), known, result)
    });

pub(crate) static TABLE_PROBING: Primitive = Primitive::named("table-probing")
    .help("Like table, but it needs x, and it tries f as each-probing does.")
    .examples("1 2 multiply table-probing 1 10\n\t1 10\n\t2 20")
    .adverb(|machine, operand, left, right| {
        on_items(machine, combinator::table, operand, Some(needed(left)?), right)
    })
    .undo_derived(undo_table);

type Mapping = fn(&mut Machine, &Value, Option<Value>, Value) -> Result<Value>;

/// With no items, the function is tried on the prototypes, for the prototype of the result.
fn on_items(
    machine: &mut Machine,
    map: Mapping,
    operand: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let is_empty = |value: &Value| value.as_array().is_some_and(|array| array.is_empty());
    if !is_empty(&right) && !left.as_ref().is_some_and(is_empty) {
        return map(machine, function(operand)?, left, right);
    }
    let sample = |value: &Value| structure::first(&value.clone().into_array(), &machine.profile);
    let samples = (left.as_ref().map(sample), sample(&right));
    let result = map(machine, function(operand)?, left, right)?.into_array();
    let model = probe(machine, operand, samples.0, samples.1)?;
    Ok(result.with_fill(Some(model.unwrap_or(Value::Int(0)))).into())
}

/// Calls a function only to learn what its result is like, and so ignores its failure. One trial
/// starts no other, or a function that recurs on the items of its argument would never stop.
pub(crate) fn probe(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Option<Value>> {
    if std::mem::replace(&mut machine.is_probing, true) {
        return Ok(None);
    }
    let outcome = machine.call(function, left, right);
    machine.is_probing = false;
    match outcome {
        Err(error) if !error.is_catchable() => Err(error),
        outcome => Ok(outcome.ok()),
    }
}

/// The first element of the left argument, and its row of the result, decide the right argument.
fn undo_table(
    machine: &mut Machine,
    operand: &Value,
    _: &Value,
    known: Known,
    result: Value,
) -> Result<Value> {
    let Known::Left(left) = &known else {
        return Err(inverse::no_inverse());
    };
    let (corner, profile) = (vec![Some(Value::Int(0)); left.rank()], &machine.profile);
    let row = finish(
        machine,
        structure::select_axes(&result.clone().into_array(), &corner, Indexing::FROM_ZERO, profile),
    )?;
    let first = structure::enclose(select::first(machine, left.clone()), profile);
    let proposal = on_items(machine, combinator::each, &inverse::of(operand), Some(first), row)?;
    inverse::checked(machine, &modified(operand, &TABLE_PROBING), known, proposal, &result)
}

pub(crate) static TABLE_OF_LISTS: Primitive = Primitive::named("table-of-lists")
    .help("Like table, but it needs x, and a scalar argument counts as a list of one.")
    .examples("shape 2 multiply table-of-lists 1 10\n\t1 2")
    .adverb(|machine, function, left, right| {
        let left = as_array_beside(needed(left)?, right.rank());
        let right = as_array_beside(right, left.rank());
        combinator::table(machine, function, Some(left.into()), right.into())
    });

pub(crate) static EACH_AT_DEPTHS: Primitive = Primitive::named("each-at-depths")
    .help("f of each part of x with each part of y, where g says for each how many axes or levels down the parts are.")
    .examples("1 2 (catenate each-at-depths 1 0) 3 4\n\t[1 3 4] [2 3 4]")
    .conjunction(each_at_depths);

fn each_at_depths(
    machine: &mut Machine,
    operator: &Value,
    depths: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let [mut left_depth, mut right_depth] = structure::naturals(depths)?[..] else {
        return Err(Error::domain("each needs a depth for each side"));
    };
    let left = left.map(|left| cells_under(machine, left, &mut left_depth)).transpose()?;
    let right = cells_under(machine, right, &mut right_depth)?;
    if left_depth == 0 && right_depth == 0 {
        return combinator::table(machine, operator, left, right);
    }
    let depths = Value::list([left_depth.into(), right_depth.into()]);
    let deeper = conjoined(operator, &EACH_AT_DEPTHS, &depths);
    combinator::table(machine, &deeper, left, right)
}

/// The array of the cells under `depth` leading axes. What the rank cannot supply stays in `depth`.
fn cells_under(machine: &Machine, value: Value, depth: &mut usize) -> Result<Value> {
    if *depth == 0 {
        return Ok(structure::enclose(value, &machine.profile));
    }
    let array = as_array_beside(value, *depth);
    let frame = array.rank().min(*depth);
    *depth -= frame;
    Ok(match array.rank() - frame {
        0 => array.into(),
        _ if frame == 1 && array.is_empty() => empty(),
        rank => structure::split(&array, rank, &machine.profile)?.into(),
    })
}
