//! The modifiers that work on pieces of an array: suffixes, diagonals, runs and windows.

use super::model::{
    at_rank, from_array, gather, is_true, items, nest_pieces, to_array, with_padding,
};
use super::ranks::by_cells;
use super::shaping::outermost_first;
use crate::array::arithmetic::collect;
use crate::array::{Array, Error, Result, Value, poll, structure};
use crate::eval::Machine;
use crate::primitive::form::is_data;
use crate::primitive::groups::{self, Slope};
use crate::primitive::windows::{Sweep, each_window};

pub(super) fn suffixes(machine: &mut Machine, function: &Value, right: Value) -> Result<Value> {
    by_cells(machine, 1, right, |machine, row| {
        let row = to_array(row);
        let results = collect(row.len(), |start| {
            let suffix = structure::drop_along(row.clone(), 0, start as i64, &machine.profile)?;
            machine.call(function, None, from_array(suffix))
        })?;
        Ok(gather(Array::list(results)))
    })
}

/// Each diagonal is read downward. A list is a matrix of one row.
pub(super) fn diagonals(
    machine: &mut Machine,
    function: &Value,
    right: Value,
    slope: Slope,
) -> Result<Value> {
    by_cells(machine, 2, right, |machine, matrix| {
        let matrix = to_array(matrix);
        let columns = matrix.shape()[matrix.rank() - 1];
        let rows = matrix.len().checked_div(columns).unwrap_or(0);
        let numbers = groups::by_diagonals([rows, columns], slope)?;
        let diagonals = structure::group(&structure::ravel(matrix), &[numbers], &machine.profile)?;
        let results = collect(diagonals.len(), |number| {
            machine.call(function, None, from_array(diagonals.get(number).into_array()))
        })?;
        Ok(gather(Array::list(results)))
    })
}

pub(super) fn runs(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    if left.is_some() {
        return Err(Error::syntax("a function that $name derives does not take two arguments"));
    }
    let array = to_array(right);
    let items = items(array.clone(), &machine.profile)?;
    let (mut runs, mut start) = (Vec::new(), 0);
    for end in 1..=items.len() {
        poll()?;
        let continues = end < items.len()
            && is_true(&machine.call(function, Some(items.get(end - 1)), items.get(end))?);
        if !continues {
            runs.push(std::mem::replace(&mut start, end)..end);
        }
    }
    structure::cut(&array, 0, &runs, &machine.profile).map(nest_pieces)
}

pub(super) fn windows(
    machine: &mut Machine,
    function: &Value,
    sizes: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    if left.is_some() {
        return Err(Error::syntax("a function that $name derives does not take two arguments"));
    }
    if !is_data(sizes) {
        return Err(Error::domain("the right operand of $name is the shape of a window"));
    }
    let sizes = structure::shape_of_integers(&outermost_first(sizes.clone())?)?;
    if sizes.contains(&0) {
        return Err(Error::domain("a window cannot be empty"));
    }
    let array = to_array(right);
    if array.is_empty() {
        return Ok(from_array(array));
    }
    let rank = array.rank().max(sizes.len());
    let (shape, sizes) = (at_rank(array.shape(), rank), at_rank(&sizes, rank));
    let is_centred = sizes.iter().all(|size| size % 2 == 1);
    let sweep = |(&length, &size): (&usize, &usize)| {
        let before = if is_centred { size / 2 } else { 0 };
        Sweep { size, step: 1, length, margins: [before, size - 1 - before] }
    };
    let sweeps: Vec<Sweep> = shape.iter().zip(&sizes).map(sweep).collect();
    let call = |machine: &mut Machine, _: &[usize], window| {
        machine.call(function, None, from_array(window))
    };
    each_window(machine, array.with_shape(shape), &sweeps, with_padding, call).map(gather)
}
