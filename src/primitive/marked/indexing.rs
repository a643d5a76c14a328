//! Ranges of indices, picking by index, and masks to and from their indices.

use super::model::{
    assemble, boxed_items, collect_boxes, from_array, integer, is_marked, is_nested, mark, natural,
    numbers, open, padding, to_array,
};
use super::ranks::spread;
use super::shaping::outermost_first;
use super::text::letters;
use crate::array::arithmetic::{self, collect};
use crate::array::structure::{self, Indexing};
use crate::array::{
    Array, Error, ErrorKind, Kind, Profile, Result, Shape, Value, check_size, element_count,
};
use crate::eval::Machine;
use crate::number::Dyadic;

pub(super) fn one_range(machine: &mut Machine, right: Value) -> Result<Value> {
    spread(right, &mut |end| range(end, machine.profile.origin).map(from_array))
}

pub(super) fn zero_range(_: &mut Machine, right: Value) -> Result<Value> {
    spread(right, &mut |end| range(end, 0).map(from_array))
}

pub(super) fn descend(machine: &mut Machine, right: Value) -> Result<Value> {
    let origin = machine.profile.origin;
    spread(right, &mut |end| structure::reverse(range(end, origin)?, 0).map(from_array))
}

/// Letters start at `a` or `A`. Like a number, the last is left out if the origin is 0.
fn range(end: Value, origin: i64) -> Result<Array> {
    let Value::Char(letter) = end else {
        return structure::range(natural(end)?, origin);
    };
    let first = match letter.to_char() {
        'a'..='z' => b'a',
        'A'..='Z' => b'A',
        _ => return Err(Error::domain("a range of text must end at a letter")),
    };
    let count = (letter.get() - u32::from(first)) as usize + usize::from(origin > 0);
    structure::range(count, first.into()).map(letters)
}

pub(super) fn head(_: &mut Machine, right: Value) -> Result<Value> {
    let array = to_array(right);
    Ok(array.iter().next().unwrap_or_else(|| padding(&array)))
}

pub(super) fn tail(_: &mut Machine, right: Value) -> Result<Value> {
    let array = to_array(right);
    Ok(array.iter().next_back().unwrap_or_else(|| padding(&array)))
}

/// What an index beyond the end gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Beyond {
    Fill,
    Wrap,
}

impl Beyond {
    fn position(self, index: i64, length: usize) -> Option<usize> {
        let index = match self {
            Beyond::Fill => index,
            Beyond::Wrap => index.checked_rem_euclid(length as i64)?,
        };
        usize::try_from(index).ok().filter(|&index| index < length)
    }
}

pub(super) fn index(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    select(to_array(left), right, Beyond::Fill, &machine.profile)
}

pub(super) fn wrapping_index(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    select(to_array(left), right, Beyond::Wrap, &machine.profile)
}

fn select(array: Array, right: Value, beyond: Beyond, profile: &Profile) -> Result<Value> {
    let is_box = is_marked(&right);
    let indices = match open(right) {
        Value::Array(indices) if is_nested(&indices) || !is_box => indices,
        point => return pick(&array, &outermost_first(point)?, beyond, profile),
    };
    if is_nested(&indices) {
        let at = |index| pick(&array, &outermost_first(indices.get(index))?, beyond, profile);
        return Ok(assemble(Array::new(indices.shape(), collect(indices.len(), at)?)));
    }
    let (items, indices) = (boxed_items(array, profile)?, numbers(indices.into())?);
    let mut positions = Value::from(indices.clone());
    if beyond == Beyond::Wrap {
        positions = arithmetic::dyadic(Dyadic::Residue, items.len().into(), positions, profile)?;
    }
    match structure::select(&items, 0, &positions, Indexing::FROM_ZERO, profile) {
        Err(error) if error.kind() == ErrorKind::Index => {
            let at = |index| pick(&items, &[integer(indices.get(index))?], beyond, profile);
            Ok(from_array(Array::new(indices.shape(), collect(indices.len(), at)?)))
        }
        selected => selected.map(from_array),
    }
}

/// The cell at coordinates on the outermost axes. Any axes that the array lacks have length 1.
fn pick(array: &Array, point: &[i64], beyond: Beyond, profile: &Profile) -> Result<Value> {
    let lacking = std::iter::repeat_n(&1, point.len().saturating_sub(array.rank()));
    let mut axes = point.iter().zip(lacking.chain(array.shape()));
    let number = axes.try_fold(0usize, |outer, (&index, &length)| {
        outer.checked_mul(length)?.checked_add(beyond.position(index, length)?)
    });
    Ok(match (number, array.rank().saturating_sub(point.len())) {
        (None, _) => padding(array),
        (Some(number), 0) => array.get(number),
        (Some(number), rank) => from_array(structure::cell(array, rank, number, profile)),
    })
}

pub(super) fn composite(_: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (matrix, choices) = (to_array(left), numbers(right)?);
    let (rows, columns) = match *matrix.shape() {
        [columns] => (1, columns),
        [rows, columns] => (rows, columns),
        _ => return Err(Error::rank("a composite is made from the rows of a matrix")),
    };
    if choices.shape().last() != Some(&columns) {
        return Err(Error::length(format!("each of the {columns} columns needs a row")));
    }
    let data = collect(choices.len(), |index| {
        let row = Indexing::FROM_ZERO.read(&choices.get(index), rows)?;
        Ok(matrix.get(row * columns + index % columns))
    })?;
    Ok(from_array(Array::new(choices.shape(), data)))
}

pub(super) fn indices(machine: &mut Machine, right: Value) -> Result<Value> {
    let mask = numbers(right)?.into();
    let ones = arithmetic::dyadic(Dyadic::Equal, mask, Value::Int(1), &machine.profile)?;
    let ones = ones.into_array();
    let positions = structure::where_indices(ones.data(), 0)?;
    let data = collect_boxes(positions.len(), |index| {
        let mut rest = natural(positions.get(index))?;
        let coordinates = ones.shape().iter().rev().map(|length| {
            let coordinate = rest % length;
            rest /= length;
            Value::from(coordinate)
        });
        Ok(mark(from_array(Array::list(coordinates.collect()))))
    })?;
    Ok(from_array(Array::list(data)))
}

/// A number is a position in the ravel, and a box holds coordinates.
pub(super) fn unindices(shape: Option<Value>, right: Value) -> Result<Value> {
    let right = to_array(right);
    let point = |element| structure::shape_of_integers(&outermost_first(element)?);
    check_size(right.len().saturating_mul(2), Kind::Boxed)?;
    let points: Vec<Shape> = right.iter().map(point).collect::<Result<_>>()?;
    let shape = match shape {
        Some(shape) => point(shape)?,
        None => enclosing_shape(&points),
    };
    if shape.is_empty() {
        return Err(Error::rank("a shape is a list of one length or more"));
    }
    let frame: Shape = match is_nested(&right) {
        true => shape.clone(),
        false => [element_count(&shape)?].into_iter().collect(),
    };
    let mut mask = structure::repeat(Value::Int(0), &shape)?;
    if !mask.is_empty() {
        for position in points.iter().filter_map(|point| ravel_position(point, &frame)) {
            mask.data_mut().set(position, Value::Int(1));
        }
    }
    Ok(from_array(mask))
}

fn enclosing_shape(points: &[Shape]) -> Shape {
    let rank = points.iter().map(Shape::len).max().unwrap_or(1);
    let mut shape = Shape::from_elem(usize::from(!points.is_empty()), rank.max(1));
    for point in points {
        for (length, coordinate) in shape.iter_mut().rev().zip(point.iter().rev()) {
            *length = (coordinate + 1).max(*length);
        }
    }
    shape
}

/// Outer coordinates that are missing are 0, and outer lengths that are missing are 1.
fn ravel_position(point: &[usize], shape: &[usize]) -> Option<usize> {
    let lengths = shape.iter().rev().chain(std::iter::repeat(&1));
    let mut axes = point.iter().rev().zip(lengths);
    let step = |(position, stride), (coordinate, length): (&usize, &usize)| {
        (coordinate < length).then(|| (position + coordinate * stride, stride * length))
    };
    axes.try_fold((0, 1), step).map(|(position, _)| position)
}
