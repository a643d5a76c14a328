//! The modifiers that join two functions, or a function and its data.

use super::model::{assemble, from_array, integers, open, rearrange, to_array};
use super::modifiers::{REDUCE, SCAN};
use super::ordering::reverse_items;
use super::ranks::{by_cell_pairs, by_cells};
use super::structural::REVERSE;
use super::{folds, iterate};
use crate::array::arithmetic::collect;
use crate::array::{Array, Error, Result, Shape, Value, deeper, element_count, structure};
use crate::eval::{Machine, combinator};
use crate::primitive::form::{Form, is_data};

pub(super) fn compose(
    machine: &mut Machine,
    first: &Value,
    second: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    match (is_data(first), is_data(second)) {
        (false, false) => combinator::atop(machine, first, second, left, right),
        _ if left.is_some() => Err(Error::syntax("this function already has two arguments")),
        (true, _) => machine.call(second, Some(first.clone()), right),
        (false, true) => machine.call(first, Some(right), second.clone()),
    }
}

/// The left and the right number of an operand that has one for both, or one for each.
fn both_sides(operand: &Value) -> Result<[usize; 2]> {
    match structure::shape_of_integers(&integers(operand.clone())?)?[..] {
        [both] => Ok([both, both]),
        [left, right] => Ok([left, right]),
        _ => Err(Error::length("a rank or a depth is one number, or one for each argument")),
    }
}

pub(super) fn over_or_rank(
    machine: &mut Machine,
    function: &Value,
    operand: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    if !is_data(operand) {
        return combinator::over(machine, function, operand, left, right);
    }
    match (left, both_sides(operand)?) {
        (left @ None, [_, 0]) | (left, [0, 0]) => iterate::tie(machine, function, left, right),
        (None, [_, rank]) => on_cells(machine, function, rank, right),
        (Some(left), ranks) => {
            by_cell_pairs(machine, ranks, left, right, |machine, left, right| {
                machine.call(function, Some(left), right)
            })
        }
    }
}

/// Calls a function on each cell of a rank. Those that work row by row take each cell as a whole.
fn on_cells(machine: &mut Machine, function: &Value, rank: usize, right: Value) -> Result<Value> {
    match Form::of(function, false) {
        Form::Primitive(own) if own == &REVERSE => by_cells(machine, rank, right, reverse_items),
        Form::Modified(own, operand, _) if own == &REDUCE => {
            folds::reduce(machine, operand, None, cells_as_rows(to_array(right), rank)?)
        }
        Form::Modified(own, operand, _) if own == &SCAN => rearrange(right, |array| {
            let scanned = folds::scan(machine, operand, cells_as_rows(array.clone(), rank)?)?;
            Ok(to_array(scanned).with_shape(array.shape()))
        }),
        _ => by_cells(machine, rank, right, |machine, cell| machine.call(function, None, cell)),
    }
}

fn cells_as_rows(array: Array, rank: usize) -> Result<Value> {
    let (frame, cell) = array.shape().split_at(array.rank().saturating_sub(rank));
    let shape: Shape = frame.iter().copied().chain([element_count(cell)?]).collect();
    Ok(from_array(array.with_shape(shape)))
}

pub(super) fn at_or_depth(
    machine: &mut Machine,
    function: &Value,
    operand: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    if !is_data(operand) {
        let tied = iterate::tie(machine, operand, left, right)?;
        return machine.call(function, None, tied);
    }
    let [left_depth, right_depth] = both_sides(operand)?;
    let with_right = |machine: &mut Machine, left: Option<Value>| {
        let call = |machine: &mut Machine, piece| machine.call(function, left.clone(), piece);
        descend(machine, right_depth, right.clone(), &call)
    };
    match left {
        None => with_right(machine, None),
        Some(left) => {
            descend(machine, left_depth, left, &|machine, piece| with_right(machine, Some(piece)))
        }
    }
}

/// Calls `visit` on the pieces that lie `depth` levels down, or on the atoms if those come first.
fn descend(
    machine: &mut Machine,
    depth: usize,
    value: Value,
    visit: &dyn Fn(&mut Machine, Value) -> Result<Value>,
) -> Result<Value> {
    match open(value.clone()) {
        Value::Array(array) if depth > 0 => {
            let inside = |index| descend(machine, depth - 1, array.get(index), visit);
            let data = deeper(|| collect(array.len(), inside))?;
            Ok(assemble(Array::new(array.shape(), data)))
        }
        _ => visit(machine, value),
    }
}
