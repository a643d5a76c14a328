//! Working with shapes, and making a result from a source.

use super::fill::inherit_fill;
pub(super) use crate::array::layout::{Layout, missing_axis, product};
use crate::array::{
    Array, Data, Error, Header, Kind, Profile, Result, Shape, check_size, copy_shape, element_count,
};

#[cold]
pub(super) fn shapes_differ(one: &[usize], other: &[usize]) -> Error {
    let message = format!("the shapes {one:?} and {other:?} do not agree");
    if one.len() == other.len() { Error::length(message) } else { Error::rank(message) }
}

/// The length of an axis that is made of two parts.
#[inline]
pub(super) fn add_lengths(one: usize, other: usize) -> Result<usize> {
    let sum = one.checked_add(other).filter(|sum| isize::try_from(*sum).is_ok());
    sum.ok_or_else(|| Error::limit("the axis would be too long"))
}

#[inline]
pub(super) fn with_length(shape: &[usize], axis: usize, length: usize) -> Shape {
    let mut shape = copy_shape(shape);
    shape[axis] = length;
    shape
}

#[inline]
pub(super) fn concatenated(parts: &[&[usize]]) -> Shape {
    match parts {
        [[], only, []] | [only, []] | [[], only] => return copy_shape(only),
        [[rows], [columns]] | [[], [rows], [columns]] | [[rows], [columns], []] => {
            return Shape::from_buf([*rows, *columns]);
        }
        _ => {}
    }
    let mut shape = Shape::new();
    parts.iter().copied().flatten().for_each(|length| shape.push(*length));
    shape
}

/// Room for an array of this shape, and the number of its elements.
#[inline]
pub(super) fn allocate(shape: &[usize], kind: Kind) -> Result<(Data, usize)> {
    let count = element_count(shape)?;
    check_size(count, kind)?;
    Ok((Data::with_capacity(kind, count), count))
}

/// Refuses `count` new arrays if their headers alone would take too much memory.
#[inline]
pub(super) fn check_arrays(count: usize) -> Result<()> {
    const VALUES_IN_AN_ARRAY: usize = 8;
    check_size(count.saturating_mul(VALUES_IN_AN_ARRAY), Kind::Boxed)
}

/// An array with the kind and fill of `source`, whose elements `write` appends if it has any.
#[inline]
pub(super) fn derive(
    source: &Array,
    shape: Shape,
    profile: &Profile,
    write: impl FnOnce(&mut Data),
) -> Result<Array> {
    let (count, kind) = (element_count(&shape)?, source.kind());
    check_size(count, kind)?;
    let result = Header::of(&shape).written(|data| {
        data.put_room(kind, count);
        if count > 0 {
            write(data);
        }
    });
    Ok(inherit_fill(result, source, profile))
}

/// Steps to the next coordinates in ravel order, and says whether there were any.
#[inline]
pub(super) fn advance(coordinates: &mut [usize], shape: &[usize]) -> bool {
    for (coordinate, length) in coordinates.iter_mut().zip(shape).rev() {
        *coordinate += 1;
        if *coordinate < *length {
            return true;
        }
        *coordinate = 0;
    }
    false
}

/// How far apart in the ravel the neighbours along each axis are.
pub(super) fn strides(shape: &[usize]) -> Shape {
    let mut strides = Shape::from_elem(1, shape.len());
    for axis in (1..shape.len()).rev() {
        strides[axis - 1] = strides[axis].saturating_mul(shape[axis]);
    }
    strides
}
