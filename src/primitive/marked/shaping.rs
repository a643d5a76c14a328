//! Shapes, and cutting an array to a size.

use smallvec::SmallVec;

use super::model::{empty, from_array, integers, numbers, rearrange, to_array, with_padding};
use super::ranks::by_cells;
use crate::array::{Array, Error, Result, Shape, Value, element_count, structure};
use crate::eval::Machine;

/// A list of lengths or counts, in the order in which the kernels take them.
pub(crate) fn outermost_first(value: Value) -> Result<SmallVec<[i64; 4]>> {
    let mut lengths = integers(value)?;
    lengths.reverse();
    Ok(lengths)
}

pub(super) fn shape(_: &mut Machine, right: Value) -> Result<Value> {
    let array = to_array(right);
    let lengths = array.shape().iter().rev().map(|&length| length.into());
    Ok(from_array(Array::list(lengths.collect())))
}

pub(super) fn reshape(machine: &mut Machine, lengths: Value, right: Value) -> Result<Value> {
    let lengths = numbers(lengths)?;
    if lengths.rank() != 1 || lengths.is_empty() {
        return Err(Error::rank("a shape is a list of one length or more"));
    }
    rearrange(right, |array| {
        let shape = complete_shape(&lengths, array.len())?;
        structure::reshape(array, &shape, &machine.profile)
    })
}

/// Works out a length of `_1` or `_`, so that the shape holds `count` elements.
fn complete_shape(lengths: &Array, count: usize) -> Result<Shape> {
    let (mut shape, mut unknown) = (Shape::new(), None);
    for length in lengths.iter().rev() {
        if !matches!(length.as_f64(), Some(-1.0 | f64::INFINITY)) {
            shape.push(structure::natural(&length)?);
        } else if unknown.replace(shape.len()).is_none() {
            shape.push(1);
        } else {
            return Err(Error::domain("only one length can be left to work out"));
        }
    }
    if let Some(axis) = unknown {
        let others = element_count(&shape)?;
        if count.checked_rem(others) != Some(0) {
            return Err(Error::length(format!("{count} elements do not divide into {others}s")));
        }
        shape[axis] = count / others;
    }
    Ok(shape)
}

pub(super) fn take(machine: &mut Machine, counts: Value, right: Value) -> Result<Value> {
    let (mut counts, array) = (outermost_first(counts)?, to_array(right));
    let untouched = &array.shape()[..array.rank().saturating_sub(counts.len())];
    counts.insert_many(0, untouched.iter().map(|&length| length as i64));
    structure::take(with_padding(array), &counts, &machine.profile).map(from_array)
}

pub(super) fn drop(machine: &mut Machine, counts: Value, right: Value) -> Result<Value> {
    let (mut counts, array) = (outermost_first(counts)?, to_array(right));
    let untouched = array.rank().checked_sub(counts.len());
    let untouched = untouched.ok_or_else(|| Error::rank("there are more counts than axes"))?;
    counts.insert_many(0, std::iter::repeat_n(0, untouched));
    let rest = structure::drop(array, &counts, &machine.profile)?;
    Ok(match rest.is_empty() && rest.rank() > 1 {
        true => empty(),
        false => from_array(rest),
    })
}

pub(super) fn nudge_left(machine: &mut Machine, right: Value) -> Result<Value> {
    rearrange(right, |array| {
        let last = array.rank() - 1;
        structure::drop_along(array, last, 1, &machine.profile)
    })
}

pub(super) fn nudge(machine: &mut Machine, right: Value) -> Result<Value> {
    rearrange(right, |array| {
        let last = array.rank() - 1;
        let count = -1 - array.shape()[last] as i64;
        structure::take_along(with_padding(array), last, count, &machine.profile)
    })
}

pub(super) fn transpose(machine: &mut Machine, right: Value) -> Result<Value> {
    rearrange(right, |array| match (array.rank(), array.len()) {
        (1, length) => Ok(array.with_shape(&[length, 1][..])),
        (rank, _) => structure::move_axis(array, rank - 1, rank - 2, &machine.profile),
    })
}

/// Makes each axis in turn the outermost. They count inward from 1, and 0 is the innermost.
pub(super) fn move_axes(machine: &mut Machine, axes: Value, right: Value) -> Result<Value> {
    let axes = integers(axes)?;
    rearrange(right, |array| {
        axes.iter().try_fold(array, |array, &axis| {
            let rank = array.rank();
            let from = match usize::try_from(axis) {
                Ok(0) => rank - 1,
                Ok(axis) if axis <= rank => axis - 1,
                _ => {
                    return Err(Error::axis(format!("an array of rank {rank} has no such axis")));
                }
            };
            structure::move_axis(array, from, 0, &machine.profile)
        })
    })
}

pub(super) fn replicate(machine: &mut Machine, left: Value, counts: Value) -> Result<Value> {
    by_cells(machine, 1, counts, |machine, counts| {
        let counts = from_array(numbers(counts)?).into_array();
        rearrange(left.clone(), |array| match (array.shape()[0], counts.shape()) {
            (items, &[count]) if items != count => {
                Err(Error::length(format!("there are {count} counts for {items} items")))
            }
            _ => structure::replicate(array, 0, &counts, &machine.profile),
        })
    })
}
