//! Taking an array apart into cells, and enclosing.

use super::create::repeat;
use super::fill::{inherit_fill, padding, with_model};
use super::layout::{Layout, check_arrays, missing_axis, product};
use super::transpose::transpose;
use crate::array::{
    Array, ArrayModel, Error, Fills, Header, Kind, Profile, Result, Shape, Value, check_size,
    element_count,
};

/// An array as a value. In the nested model, a simple scalar is always an atom.
#[inline]
pub(crate) fn to_value(array: Array, profile: &Profile) -> Value {
    if array.rank() == 0 && profile.arrays != ArrayModel::Based {
        let element = array.get(0);
        if element.as_array().is_none() {
            return element;
        }
    }
    array.into()
}

/// The array of rank 0 that holds a value, or in the nested model an atom itself.
#[inline]
pub(crate) fn enclose(value: Value, profile: &Profile) -> Value {
    if profile.arrays == ArrayModel::Flat {
        return Array::unit(value.into_array().into()).into();
    }
    if profile.fills == Fills::Recorded && Kind::of(&value) == Kind::Boxed {
        return to_value(Array::modelled_on_first(&[], vec![value]), profile);
    }
    to_value(Array::unit(value), profile)
}

/// The cell of rank `rank` with this number in ravel order. The caller has checked both.
#[inline]
pub(crate) fn cell(array: &Array, rank: usize, number: usize, profile: &Profile) -> Array {
    let shape = &array.shape()[array.rank() - rank..];
    let size = product(shape);
    inherit_fill(Header::of(shape).copied(array.data(), number * size), array, profile)
}

/// The cell at a position on the leading axis.
#[inline]
pub(crate) fn major_cell(array: &Array, position: usize, profile: &Profile) -> Result<Array> {
    let length = *array.shape().first().ok_or_else(|| missing_axis(0, 0))?;
    let position = super::Indexing::FROM_ZERO.position(position as i64, length)?;
    Ok(cell(array, array.rank() - 1, position, profile))
}

/// Each cell along the leading axis, as by [`to_value`].
pub(crate) fn major_cells(array: &Array, profile: &Profile) -> Result<Vec<Value>> {
    cells(array, Layout::along(array.shape(), 0)?.length, array.rank() - 1, profile)
}

fn cells(array: &Array, count: usize, rank: usize, profile: &Profile) -> Result<Vec<Value>> {
    check_arrays(count)?;
    check_size(array.len(), array.kind())?;
    if count > 0 && rank > 0 && array.kind() != Kind::Boxed {
        // All share one record of the shape.
        let header = Header::of(&array.shape()[array.rank() - rank..]);
        let part = |number: usize| header.clone().copied(array.data(), number * header.count());
        return Ok((0..count).map(|number| part(number).into()).collect());
    }
    Ok((0..count).map(|number| to_value(cell(array, rank, number, profile), profile)).collect())
}

/// Encloses each cell of rank `rank`.
pub(crate) fn split(array: &Array, rank: usize, profile: &Profile) -> Result<Array> {
    let Some(axes) = array.rank().checked_sub(rank) else {
        return Err(missing_axis(array.rank(), rank - 1));
    };
    let (frame, shape) = array.shape().split_at(axes);
    let cells = cells(array, element_count(frame)?, rank, profile)?;
    let model = match cells.first() {
        Some(first) => (profile.fills == Fills::Recorded).then(|| first.clone()),
        None => Some(to_value(repeat(padding(array, profile), shape)?, profile)),
    };
    Ok(with_model(Header::of(frame).boxed(cells), model, profile))
}

/// Encloses along some axes, which become the axes of each element in the order given.
pub(crate) fn enclose_axes(array: Array, axes: &[usize], profile: &Profile) -> Result<Array> {
    let mut targets = Shape::from_elem(usize::MAX, array.rank());
    let wrong = || Error::axis("the axes must be distinct, and within the rank");
    let frame = array.rank().checked_sub(axes.len()).ok_or_else(wrong)?;
    for (target, axis) in (frame..).zip(axes) {
        *targets.get_mut(*axis).filter(|target| **target == usize::MAX).ok_or_else(wrong)? = target;
    }
    for (target, unused) in targets.iter_mut().filter(|target| **target == usize::MAX).enumerate() {
        *unused = target;
    }
    split(&transpose(array, &targets, profile)?, axes.len(), profile)
}
