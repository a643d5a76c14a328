//! Extending a function from numbers, or from rows, to whole arrays.

use super::model::{
    assemble, collect_boxes, empty, from_array, gather, is_marked, is_nested, is_simple, mark,
    mark_if, nest, open, to_array, with_padding,
};
use super::text;
use crate::array::arithmetic::{Pairing, collect, element};
use crate::array::{
    Agreement, Array, Data, Error, Kind, Profile, Result, Shape, Value, check_size, element_count,
    poll, structure,
};
use crate::eval::Machine;
use crate::eval::combinator::Framed;
use crate::primitive::adapters::pad_to;

type OnOne<'a> = dyn FnMut(Value) -> Result<Value> + 'a;
type OnTwo<'a> = dyn FnMut(Value, Value) -> Result<Value> + 'a;

/// Reaches into boxes, and applies `on_simple` to each array or atom that has none.
pub(super) fn reach(right: Value, on_simple: &mut OnOne) -> Result<Value> {
    let is_marked = is_marked(&right);
    let result = match open(right) {
        Value::Array(array) if is_nested(&array) => {
            let data = collect_boxes(array.len(), |index| reach(array.get(index), on_simple))?;
            gather(Array::new(array.shape(), data))
        }
        simple => on_simple(simple)?,
    };
    Ok(mark_if(is_marked && !result.is_number(), result))
}

/// The same with two arguments, which must have one shape unless one is a single element.
pub(super) fn reach_pairs(left: Value, right: Value, on_simple: &mut OnTwo) -> Result<Value> {
    let is_marked = is_marked(&left) || is_marked(&right);
    let (left, right) = (open(left), open(right));
    let pairing = pair(&left, &right)?;
    let result = if is_simple(&left) && is_simple(&right) {
        on_simple(left, right)?
    } else {
        let on_pair = |index| {
            let left = element(&left, pairing.left.index(index));
            reach_pairs(left, element(&right, pairing.right.index(index)), on_simple)
        };
        let data = collect_boxes(pairing.count, on_pair)?;
        gather(Array::new(pairing.shape, data))
    };
    Ok(mark_if(is_marked && !result.is_number(), result))
}

/// How the elements of two unmarked values meet.
pub(super) fn pair(left: &Value, right: &Value) -> Result<Pairing> {
    Pairing::new(left.shape(), right.shape(), Agreement::Singleton)
        .map_err(|_| disagreement(left.shape(), right.shape()))
}

#[cold]
pub(super) fn disagreement(left: &[usize], right: &[usize]) -> Error {
    let spell = |shape: &[usize]| {
        let lengths: Vec<String> = shape.iter().rev().map(usize::to_string).collect();
        lengths.join(" ")
    };
    let (left, right) = (spell(left), spell(right));
    Error::length(format!("shapes {left} and {right} do not agree"))
}

/// Applies a function that makes an array of one number or letter. Several such arrays are boxed.
pub(super) fn spread(right: Value, on_atom: &mut OnOne) -> Result<Value> {
    let is_marked = is_marked(&right);
    let array = match open(right) {
        Value::Array(array) => array,
        atom => return on_atom(atom),
    };
    let boxed = |index| spread(array.get(index), on_atom).map(mark);
    let data = collect_boxes(array.len(), boxed)?;
    Ok(mark_if(is_marked, from_array(Array::new(array.shape(), data))))
}

/// Applies a function that takes one number on its left. Several make an array of results.
pub(super) fn for_each_left(
    left: Value,
    mut on_atom: impl FnMut(Value) -> Result<Value>,
) -> Result<Value> {
    match open(left) {
        Value::Array(array) => {
            let data = collect(array.len(), |index| on_atom(open(array.get(index))))?;
            Ok(assemble(Array::new(array.shape(), data)))
        }
        atom => on_atom(atom),
    }
}

/// A value, divided into cells of at most this rank.
fn framed(value: Value, rank: usize) -> Framed {
    Framed::new(to_array(value).into(), i64::try_from(rank).unwrap_or(i64::MAX))
}

fn cell(cells: &Framed, number: usize, machine: &Machine) -> Value {
    from_array(cells.cell(number, &machine.profile).into_array())
}

/// Applies a function to each cell of a rank, and stacks the results.
pub(super) fn by_cells(
    machine: &mut Machine,
    rank: usize,
    right: Value,
    mut function: impl FnMut(&mut Machine, Value) -> Result<Value>,
) -> Result<Value> {
    if open(right.clone()).rank() <= rank {
        return function(machine, right);
    }
    let cells = framed(right, rank);
    let results = collect(element_count(cells.frame())?, |index| {
        function(machine, cell(&cells, index, machine))
    })?;
    stack(cells.frame(), results, &machine.profile)
}

/// The same for two arguments. A lone cell meets every cell of the other.
pub(super) fn by_cell_pairs(
    machine: &mut Machine,
    ranks: [usize; 2],
    left: Value,
    right: Value,
    mut function: impl FnMut(&mut Machine, Value, Value) -> Result<Value>,
) -> Result<Value> {
    if open(left.clone()).rank() <= ranks[0] && open(right.clone()).rank() <= ranks[1] {
        return function(machine, left, right);
    }
    let wholes = [&left, &right].map(|own| open(own.clone()));
    let (left, right) = (framed(left, ranks[0]), framed(right, ranks[1]));
    let pairing = Pairing::new(left.frame(), right.frame(), Agreement::Singleton)
        .map_err(|_| disagreement(wholes[0].shape(), wholes[1].shape()))?;
    let results = collect(pairing.count, |index| {
        let left = cell(&left, pairing.left.index(index), machine);
        let right = cell(&right, pairing.right.index(index), machine);
        function(machine, left, right)
    })?;
    stack(&pairing.shape, results, &machine.profile)
}

/// Makes each result a row, or a larger cell, of one array, with padding where they differ.
pub(super) fn stack(frame: &[usize], results: Data, profile: &Profile) -> Result<Value> {
    let Data::Boxed(results) = results else {
        let column: Shape = frame.iter().copied().chain([1]).collect();
        return Ok(from_array(Array::new(column, results)));
    };
    let mut arrays: Vec<Array> = results.into_vec().into_iter().map(to_array).collect();
    text::unify(&mut arrays)?;
    if arrays.first().is_some_and(is_nested) {
        arrays = pad_boxes(arrays, profile)?;
    }
    let cells = Data::Boxed(arrays.into_iter().map(Value::from).collect());
    Ok(from_array(structure::mix(Array::new(frame, cells), profile)?))
}

/// Brings nested arrays to one shape, with empty boxes.
fn pad_boxes(arrays: Vec<Array>, profile: &Profile) -> Result<Vec<Array>> {
    let rank = arrays.iter().map(Array::rank).max().unwrap_or(0);
    let mut largest = vec![0; rank];
    for array in &arrays {
        let lengths = array.shape().iter().rev().chain(std::iter::repeat(&1));
        for (most, &length) in largest.iter_mut().rev().zip(lengths) {
            *most = length.max(*most);
        }
    }
    let count = element_count(&largest)?;
    check_size(count.saturating_mul(arrays.len()), Kind::Boxed)?;

    let pad = |array: Array| {
        poll()?;
        if array.is_empty() {
            return Ok(nest(&largest, std::iter::repeat_n(empty(), count)));
        }
        pad_to(with_padding(array), &largest, profile)
    };
    arrays.into_iter().map(pad).collect()
}
