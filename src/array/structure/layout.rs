//! An array as seen along one axis, and the making of a result from a source.

use super::fill::inherit_fill;
use crate::array::{
    Array, Data, Error, Kind, Profile, Result, Shape, check_size, copy_shape, element_count,
};

/// The ravel is `outer` blocks, each of `length` cells of `inner` elements.
/// The products saturate, which only those of an empty array can.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub outer: usize,
    pub length: usize,
    pub inner: usize,
}

impl Layout {
    #[inline]
    pub fn along(shape: &[usize], axis: usize) -> Result<Layout> {
        let Some(&length) = shape.get(axis) else {
            return Err(missing_axis(shape.len(), axis));
        };
        Ok(Layout { outer: product(&shape[..axis]), length, inner: product(&shape[axis + 1..]) })
    }

    /// The ravel position at which each block starts.
    #[inline]
    pub fn blocks(self) -> impl Iterator<Item = usize> {
        (0..self.outer).map(move |block| block * self.length * self.inner)
    }
}

#[cold]
pub(super) fn missing_axis(rank: usize, axis: usize) -> Error {
    Error::rank(format!(
        "this needs an array of rank {} or more, but has rank {rank}",
        axis.saturating_add(1)
    ))
}

#[cold]
pub(super) fn shapes_differ(one: &[usize], other: &[usize]) -> Error {
    let message = format!("the shapes {one:?} and {other:?} do not agree");
    if one.len() == other.len() { Error::length(message) } else { Error::rank(message) }
}

#[inline]
pub(super) fn product(lengths: &[usize]) -> usize {
    lengths.iter().fold(1, |count: usize, length| count.saturating_mul(*length))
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
    if let [[], only, []] | [only, []] = parts {
        return copy_shape(only);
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
    let (mut data, count) = allocate(&shape, source.kind())?;
    if count > 0 {
        write(&mut data);
    }
    Ok(inherit_fill(Array::new(shape, data), source, profile))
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
