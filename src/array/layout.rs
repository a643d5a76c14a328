//! An array as seen along one axis.

use super::{Error, Result};

/// The ravel is `outer` blocks, each of `length` cells of `inner` elements.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub outer: usize,
    pub length: usize,
    pub inner: usize,
}

impl Layout {
    #[inline]
    pub fn of(shape: &[usize], axis: usize) -> Option<Layout> {
        let length = *shape.get(axis)?;
        Some(Layout { outer: product(&shape[..axis]), length, inner: product(&shape[axis + 1..]) })
    }

    /// Where the axis is implied, so that its absence is a fault of the array.
    #[inline]
    pub fn along(shape: &[usize], axis: usize) -> Result<Layout> {
        Layout::of(shape, axis).ok_or_else(|| missing_axis(shape.len(), axis))
    }

    /// Where a program may have named the axis.
    #[inline]
    pub fn along_chosen(shape: &[usize], axis: usize) -> Result<Layout> {
        let missing = || Error::axis(format!("an array of rank {} has no such axis", shape.len()));
        Layout::of(shape, axis).ok_or_else(missing)
    }

    /// The ravel position at which each block starts.
    #[inline]
    pub fn blocks(self) -> impl Iterator<Item = usize> {
        (0..self.outer).map(move |block| block * self.length * self.inner)
    }
}

#[cold]
pub(in crate::array) fn missing_axis(rank: usize, axis: usize) -> Error {
    Error::rank(format!(
        "this needs an array of rank {} or more, but has rank {rank}",
        axis.saturating_add(1)
    ))
}

/// It saturates, which only that of some axes of an empty array can.
#[inline]
pub(in crate::array) fn product(lengths: &[usize]) -> usize {
    lengths.iter().fold(1, |count: usize, length| count.saturating_mul(*length))
}
