//! Putting arrays together.

use super::model::{
    at_rank, collect_boxes, empty, from_array, is_nested, mark, nest, open, to_array, with_padding,
};
use super::ranks::{by_cells, disagreement, stack};
use super::text::{codes, letters, unify};
use crate::array::{
    Array, Data, Kind, Profile, Result, Shape, Value, check_size, element_count, poll, structure,
};
use crate::eval::Machine;
use crate::primitive::adapters::pad_to;

pub(super) fn couple(first: Value, second: Value) -> Value {
    nest(&[2], [first, second]).into()
}

pub(crate) fn flatten(machine: &mut Machine, right: Value) -> Result<Value> {
    let array = to_array(right);
    if !is_nested(&array) {
        return Ok(from_array(structure::ravel(array)));
    }
    let mut atoms = structure::enlist(&array.into(), &machine.profile)?;
    if is_nested(&atoms) && !atoms.is_empty() {
        atoms = letters(codes(atoms)?);
    }
    Ok(from_array(atoms))
}

pub(super) fn concatenate(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let mut arrays = [to_array(left), to_array(right)];
    unify(&mut arrays)?;
    let ([left, right], profile) = (arrays, &machine.profile);
    let (left, right) = match (frame(&left), frame(&right)) {
        (one, other) if one == other => (left, right),
        ([], rows) => (repeat_row(left, rows, profile)?, right),
        (rows, []) => {
            let right = repeat_row(right, rows, profile)?;
            (left, right)
        }
        _ => return Err(disagreement(left.shape(), right.shape())),
    };
    let last = left.rank() - 1;
    structure::catenate(left, right, last, profile).map(from_array)
}

/// The axes along which the rows lie.
fn frame(array: &Array) -> &[usize] {
    &array.shape()[..array.rank() - 1]
}

fn repeat_row(row: Array, frame: &[usize], profile: &Profile) -> Result<Array> {
    let shape: Shape = frame.iter().chain(row.shape()).copied().collect();
    structure::reshape(row, &shape, profile)
}

/// Arrays of one rank make a new axis. Otherwise the lesser becomes an item of the greater.
pub(super) fn laminate(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let mut arrays = [to_array(left), to_array(right)];
    unify(&mut arrays)?;
    let ranks = [arrays[0].rank(), arrays[1].rank()];
    let rank = ranks[0].max(ranks[1]) + usize::from(ranks[0] == ranks[1]);
    let [upper, lower] = arrays.each_ref().map(|array| at_rank(array.shape(), rank));
    let fit = |array: Array, own: &Shape| {
        let others = upper.iter().zip(&lower).map(|(one, other)| *one.max(other));
        let shape: Shape = own[..1].iter().copied().chain(others.skip(1)).collect();
        pad(array.with_shape(own.clone()), &shape, &machine.profile)
    };
    let [left, right] = arrays;
    let (left, right) = (fit(left, &upper)?, fit(right, &lower)?);
    structure::catenate(left, right, 0, &machine.profile).map(from_array)
}

fn pad(array: Array, shape: &[usize], profile: &Profile) -> Result<Array> {
    if array.shape() == shape {
        return Ok(array);
    }
    pad_to(with_padding(array), shape, profile)
}

/// The fold of `laminate`, in one step where the elements have one rank.
pub(super) fn mold(machine: &mut Machine, right: Value) -> Result<Value> {
    by_cells(machine, 1, right, |machine, row| {
        let row = to_array(row);
        let rank = |element: Value| open(element).rank().max(1);
        let Some(first) = row.iter().next() else {
            return Ok(empty());
        };
        if row.iter().all(|element| rank(element) == rank(first.clone())) {
            return stack(&[row.len()], row.into_data(), &machine.profile);
        }
        row.iter().skip(1).try_fold(first, |above, below| {
            poll()?;
            laminate(machine, above, below)
        })
    })
}

/// A box for each way to choose one element from every list, the last list varying fastest.
pub(super) fn catalogue(machine: &mut Machine, right: Value) -> Result<Value> {
    by_cells(machine, 1, right, |_, row| {
        let row = to_array(row);
        if !is_nested(&row) {
            return Ok(from_array(row));
        }
        let mut lists: Vec<Array> = row.iter().map(to_array).collect();
        unify(&mut lists)?;
        let shape: Shape = lists.iter().map(Array::len).collect();
        let data = collect_boxes(element_count(&shape)?, |mut index| {
            let mut choice = Vec::with_capacity(lists.len());
            for list in lists.iter().rev() {
                choice.push(list.get(index % list.len()));
                index /= list.len();
            }
            let choice: Data = choice.into_iter().rev().collect();
            check_size(choice.len(), Kind::Boxed)?;
            Ok(mark(from_array(Array::list(choice))))
        })?;
        Ok(from_array(Array::new(shape, data)))
    })
}
