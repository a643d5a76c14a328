//! The modifiers that call a function on each cell of some rank.

use super::arguments::{function, integers, with_axis};
use super::compose::ATOP;
use super::form::{conjoined, is_data};
use super::groups::KEY;
use super::{inverse, vocabulary};
use crate::array::arithmetic;
use crate::array::{Array, Class, Data, Error, Result, Value, structure};
use crate::eval::combinator::{self, CellRules};
use crate::eval::{Idiom, Machine, Moves, Primitive};

pub(super) static ALL: &[&Primitive] = &[&RANK, &RANK_STRICT, &CELLS, &RANK_OR_ATOP, &KEY];

pub(crate) static RANK: Primitive = Primitive::named("rank")
    .help("f of each cell of rank g, with the results padded to one shape.")
    .examples("(sum rank 1) 2 2 reshape 1 2 3 4\n\t3 7")
    .moves(Moves::EachCell)
    .conjunction(|machine, function, rank, left, right| {
        let how = CellRules {
            pads: true,
            may_probe: |function| matches!(function, Value::Primitive(_)) && is_pure(function),
        };
        combinator::rank(machine, function, [structure::integer(rank)?; 2], left, right, how)
    })
    .undo_derived(|machine, function, rank, known, result| {
        inverse::mapped(machine, (function, &RANK, rank), known, result)
    });

pub(crate) static RANK_STRICT: Primitive = Primitive::named("rank-strict")
    .help("Like rank, but the results must have one shape. g gives up to three ranks: for one argument, for x and for y. A negative rank counts the axes left out.")
    .examples("1 10 (multiply rank-strict 0 1) 2 2 reshape 1 2 3 4\n\t 1  2\n\t30 40")
    .moves(Moves::EachCell)
    .conjunction(|machine, function, ranks, left, right| {
        let ranks = levels(machine, ranks, left.as_ref(), &right)?;
        combinator::rank(machine, function, ranks, left, right, MERGED)
    });

pub(crate) static CELLS: Primitive = Primitive::named("cells")
    .help("f of each major cell. The results must have one shape.")
    .examples("reverse cells 2 2 reshape 1 2 3 4\n\t2 1\n\t4 3")
    .moves(Moves::EachCell)
    .idiom(Idiom::Cells)
    .adverb(|machine, function, left, right| {
        combinator::rank(machine, function, [-1, -1], left, right, MERGED)
    })
    .undo_derived(|machine, function, none, known, result| {
        let result = with_axis(result, "what is given to the inverse of $name")?.into();
        inverse::mapped(machine, (function, &CELLS, none), known, result)
    });

const MERGED: CellRules = CellRules { pads: false, may_probe: is_pure };

/// Whether a function can be called with no effect, because it is made of primitives alone.
fn is_pure(function: &Value) -> bool {
    /// Parts can be shared, so a function that is cheap to make can be too large to walk.
    const MOST_PARTS: usize = 1000;
    let mut pending = vec![function];
    for _ in 0..MOST_PARTS {
        match pending.pop() {
            None => return true,
            Some(Value::Derived(derived)) => pending.extend(derived.parts()),
            Some(Value::Array(array)) if let Data::Boxed(items) = array.data() => {
                pending.extend(items.iter().take(MOST_PARTS))
            }
            Some(Value::Closure(_) | Value::Native(_)) => return false,
            Some(Value::Primitive(primitive)) if may_have_effects(primitive) => return false,
            Some(_) => {}
        }
    }
    false
}

/// The ranks or depths, left and right, that a right operand gives for a call.
pub(crate) fn levels(
    machine: &mut Machine,
    operand: &Value,
    left: Option<&Value>,
    right: &Value,
) -> Result<[i64; 2]> {
    match operand.class() {
        Class::Data => given_levels(operand, left.is_some()),
        _ => given_levels(&machine.call(operand, left.cloned(), right.clone())?, left.is_some()),
    }
}

/// The same, where the operand is data.
#[inline]
pub(super) fn given_levels(given: &Value, has_left: bool) -> Result<[i64; 2]> {
    match given {
        Value::Int(level) => return Ok([*level; 2]),
        Value::Array(pair)
            if let (true, Data::I8(pair)) = (pair.is_plain_list(), pair.data())
                && let [first, second] = pair[..] =>
        {
            return Ok([first, second].map(i64::from));
        }
        _ => {}
    }
    let count = given.as_array().map_or(1, Array::len);
    if given.rank() > 1 || !(1..=3).contains(&count) {
        return Err(Error::length("the right operand must give from one to three numbers"));
    }
    let mut levels = [0; 3];
    for (from_end, level) in levels.iter_mut().enumerate() {
        *level = match arithmetic::element(given, count - 1 - from_end % count) {
            Value::Float(huge) if huge.get().abs() > f64::from(i32::MAX) => {
                i64::from(huge.get() as i32)
            }
            Value::Array(_) => return Err(Error::domain("a rank or a depth must be an integer")),
            whole => structure::integer(&whole)?,
        };
    }
    Ok([levels[1], if has_left { levels[0] } else { levels[2] }])
}

/// Nothing is known of what a runtime's own primitives do.
fn may_have_effects(primitive: &Primitive) -> bool {
    let is_unsafe = |own: &Primitive| own.has_effects || vocabulary::named(own.name) != Some(own);
    match primitive.is_spelled() {
        true => primitive.parts.into_iter().flatten().any(is_unsafe),
        false => is_unsafe(primitive),
    }
}

pub(crate) static RANK_OR_ATOP: Primitive = Primitive::named("rank-or-atop")
    .help("For data g, like rank-strict, but the results are padded, and with no cells f is tried on fills. For a function g, atop.")
    .examples("1 10 (multiply rank-or-atop 0 1) 2 2 reshape 1 2 3 4\n\t 1  2\n\t30 40")
    .moves(Moves::EachCell)
    .conjunction(rank_or_atop)
    .equivalent(|_, outer, inner, _| (!is_data(outer) && !is_data(inner)).then(|| conjoined(outer, &ATOP, inner)))
    .undo_derived(|machine, operand, ranks, known, result| inverse::mapped(machine, (operand, &RANK_OR_ATOP, ranks), known, result));

fn rank_or_atop(
    machine: &mut Machine,
    operand: &Value,
    ranks: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let operand = function(operand)?;
    if ranks.class() != Class::Data {
        return combinator::atop(machine, operand, ranks, left, right);
    }
    let ranks = match (&integers(machine, ranks)?[..], &left) {
        (&[only], _) | (&[only, _, _], None) => [only, only],
        (&[left, right] | &[_, left, right], _) => [left, right],
        _ => return Err(Error::length("$name takes one, two or three ranks")),
    };
    combinator::rank(
        machine,
        operand,
        ranks,
        left,
        right,
        CellRules { pads: true, may_probe: |_| true },
    )
}
