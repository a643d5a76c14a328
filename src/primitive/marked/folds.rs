//! The modifiers that put a function between the elements of a row, or between items.

use super::model::{
    assemble, empty, from_array, integer, is_marked, is_nested, items, mark_if, to_array,
};
use super::ranks::for_each_left;
use super::text::codes;
use crate::array::{Array, Error, Result, Shape, Value, structure};
use crate::eval::Machine;
use crate::eval::combinator::{self, Fold};
use crate::primitive::form::dyad_of;

/// A fold of nothing is the function's identity, or else an empty list.
fn from_left() -> Fold {
    Fold::from_left(|function| combinator::scalar_identity(function).or_else(|| Some(empty())))
}

fn is_scalar(operand: &Value) -> bool {
    dyad_of(operand).is_some_and(|own| own.scalar_dyad.is_some())
}

/// Arithmetic folds text as numbers.
fn elements(function: &Value, right: Value) -> Result<Array> {
    let array = to_array(right);
    match is_scalar(function) && !is_nested(&array) {
        true => codes(array),
        false => Ok(array),
    }
}

pub(super) fn reduce(
    machine: &mut Machine,
    function: &Value,
    widths: Option<Value>,
    right: Value,
) -> Result<Value> {
    let array = elements(function, right)?;
    match widths {
        None if array.rank() == 1 => combinator::fold(machine, function, &array, from_left()),
        None => reduce_rows(machine, function, &array),
        Some(widths) => for_each_left(widths, |width| {
            reduce_windows(machine, function, &array, integer(width)?)
        }),
    }
}

fn reduce_rows(machine: &mut Machine, function: &Value, array: &Array) -> Result<Value> {
    let results = combinator::reduce(machine, function, array, array.rank() - 1, from_left())?;
    Ok(assemble(results.into_array()))
}

fn reduce_windows(
    machine: &mut Machine,
    function: &Value,
    array: &Array,
    width: i64,
) -> Result<Value> {
    let (last, size) = (array.rank() - 1, width.unsigned_abs() as usize);
    let length = array.shape()[last];
    if width == 0 {
        return Err(Error::domain("a window cannot be empty"));
    }
    if size > length {
        return structure::take_along(array.clone(), last, 0, &machine.profile).map(from_array);
    }
    if width > 0 {
        let results =
            combinator::reduce_windows(machine, function, array, last, width, from_left())?;
        return Ok(assemble(results.into_array()));
    }
    let used = (length - length % size) as i64;
    let chunks = structure::take_along(array.clone(), last, used, &machine.profile)?;
    let frame = array.shape()[..last].iter().copied();
    let shape: Shape = frame.chain([length / size, size]).collect();
    reduce_rows(machine, function, &chunks.with_shape(shape))
}

pub(super) fn reduce_items(machine: &mut Machine, function: &Value, right: Value) -> Result<Value> {
    let array = elements(function, right)?;
    if array.rank() > 1 && is_scalar(function) && !is_nested(&array) {
        let results = combinator::reduce(machine, function, &array, 0, from_left())?;
        return Ok(assemble(results.into_array()));
    }
    let items = items(array, &machine.profile)?;
    combinator::fold(machine, function, &items, from_left())
}

pub(super) fn scan(machine: &mut Machine, function: &Value, right: Value) -> Result<Value> {
    let is_marked = is_marked(&right);
    let array = elements(function, right)?;
    let last = array.rank() - 1;
    let results = combinator::scan(machine, function, array, last, None)?;
    Ok(mark_if(is_marked, assemble(results.into_array())))
}
