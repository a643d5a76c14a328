//! Take and drop.
//!
//! Each axis is cut on its own, by copying one run from each block. Axes that shrink go first, so
//! that nothing larger than the argument or the result is made. An array that keeps most of its
//! leading axis is cut in place, or becomes a window.

use std::ops::Range;

use super::create::repeat;
use super::fill::{inherit_fill, padding};
use super::layout::{Layout, add_lengths, concatenated, derive, product, with_length};
use super::short;
use crate::array::{Array, Header, Kind, Profile, Result, Shape, Value, check_size, element_count};

/// The first cells along each leading axis, or the last for a negative count, padded if there are
/// too few. With more counts than axes, the array gains leading axes of length 1.
#[inline]
pub(crate) fn take(array: Array, counts: &[i64], profile: &Profile) -> Result<Array> {
    match (counts, array.shape()) {
        (&[count], &[length, ..]) if count.unsigned_abs() <= length as u64 => {
            keep(array, 0, at_end(length, count.unsigned_abs() as usize, count < 0), profile)
        }
        _ => take_axes(array, counts, profile),
    }
}

/// The positions of `count` cells at the front of an axis, or at its back.
#[inline(always)]
fn at_end(length: usize, count: usize, is_back: bool) -> Range<usize> {
    if is_back { length - count..length } else { 0..count }
}

fn take_axes(array: Array, counts: &[i64], profile: &Profile) -> Result<Array> {
    let mut array = with_rank(array, counts.len());
    if let [count] = counts {
        return take_along(array, 0, *count, profile);
    }
    let mut shape = Shape::from_slice(array.shape());
    for (length, count) in shape.iter_mut().zip(counts) {
        *length = magnitude(*count)?;
    }
    if element_count(&shape)? == 0 {
        return derive(&array, shape, profile, |_| ());
    }
    let overtakes = shape.iter().zip(array.shape()).any(|(wanted, length)| wanted > length);
    let fill = if overtakes { padding(&array, profile) } else { Value::Nothing };
    for grows in [false, true] {
        for (axis, count) in counts.iter().enumerate() {
            if (shape[axis] > array.shape()[axis]) == grows {
                array = take_with(array, axis, *count, &|_| fill.clone(), profile)?;
            }
        }
    }
    Ok(array)
}

pub(crate) fn take_along(
    array: Array,
    axis: usize,
    count: i64,
    profile: &Profile,
) -> Result<Array> {
    take_with(array, axis, count, &|array| padding(array, profile), profile)
}

/// All but the first cells along each leading axis, or the last for a negative count.
#[inline]
pub(crate) fn drop(array: Array, counts: &[i64], profile: &Profile) -> Result<Array> {
    match (counts, array.shape()) {
        (&[count], &[length, ..]) => keep(array, 0, remainder(length, count), profile),
        _ => drop_axes(array, counts, profile),
    }
}

fn drop_axes(array: Array, counts: &[i64], profile: &Profile) -> Result<Array> {
    let mut array = with_rank(array, counts.len());
    if counts.len() > 1 {
        let mut shape = Shape::from_slice(array.shape());
        for (length, count) in shape.iter_mut().zip(counts) {
            *length = remainder(*length, *count).len();
        }
        // A prototype is that of the whole array, not of what the earlier axes leave.
        if shape.contains(&0) {
            return derive(&array, shape, profile, |_| ());
        }
    }
    for (axis, count) in counts.iter().enumerate() {
        array = drop_along(array, axis, *count, profile)?;
    }
    Ok(array)
}

pub(crate) fn drop_along(
    array: Array,
    axis: usize,
    count: i64,
    profile: &Profile,
) -> Result<Array> {
    let length = Layout::along(array.shape(), axis)?.length;
    keep(array, axis, remainder(length, count), profile)
}

#[inline]
fn remainder(length: usize, count: i64) -> Range<usize> {
    let dropped = usize::try_from(count.unsigned_abs()).map_or(length, |count| count.min(length));
    if count < 0 { 0..length - dropped } else { dropped..length }
}

fn magnitude(count: i64) -> Result<usize> {
    add_lengths(usize::try_from(count.unsigned_abs()).unwrap_or(usize::MAX), 0)
}

#[inline]
pub(super) fn with_rank(array: Array, rank: usize) -> Array {
    if rank <= array.rank() {
        return array;
    }
    let shape = concatenated(&[&Shape::from_elem(1, rank - array.rank()), array.shape()]);
    array.with_shape(shape)
}

fn take_with(
    array: Array,
    axis: usize,
    count: i64,
    fill: &dyn Fn(&Array) -> Value,
    profile: &Profile,
) -> Result<Array> {
    let layout = Layout::along(array.shape(), axis)?;
    let (wanted, length) = (magnitude(count)?, layout.length);
    if wanted <= length {
        return keep(array, axis, at_end(length, wanted, count < 0), profile);
    }
    let (shape, fill) = (with_length(array.shape(), axis, wanted), fill(&array));
    if length == 0 {
        return Ok(inherit_fill(repeat(fill, &shape)?, &array, profile));
    }
    derive(&array, shape, profile, |data| {
        let missing = (wanted - length) * layout.inner;
        let (before, after) = if count < 0 { (missing, 0) } else { (0, missing) };
        for block in layout.blocks() {
            data.extend_repeated(fill.clone(), before);
            data.extend_from(array.data(), block..block + length * layout.inner);
            data.extend_repeated(fill.clone(), after);
        }
    })
}

/// The cells in a range along an axis.
#[inline(always)]
fn keep(mut array: Array, axis: usize, cells: Range<usize>, profile: &Profile) -> Result<Array> {
    let may_be_cut = array.references() == 1 && array.len() > short::LONGEST;
    if axis == 0 && !may_be_cut && array.kind() != Kind::Boxed && cells.len() < array.shape()[0] {
        return leading_part(&array, cells);
    }
    keep_in_place(&mut array, axis, cells, profile).map(|()| array)
}

/// Some major cells of a flat array, as a copy or a window.
#[inline(always)]
fn leading_part(array: &Array, cells: Range<usize>) -> Result<Array> {
    let (header, start) = match array.shape() {
        [_] => (Header::list(cells.len()), cells.start),
        shape => (Header::with_length(shape, 0, cells.len()), cells.start * product(&shape[1..])),
    };
    check_size(header.count(), array.kind())?;
    Ok(header.part(array, start))
}

/// Drops from the leading axis, in place of the array. A failure changes nothing.
#[inline]
pub(crate) fn shorten(array: &mut Array, count: i64, profile: &Profile) -> Result<()> {
    let length = Layout::along(array.shape(), 0)?.length;
    keep_in_place(array, 0, remainder(length, count), profile)
}

fn keep_in_place(
    array: &mut Array,
    axis: usize,
    cells: Range<usize>,
    profile: &Profile,
) -> Result<()> {
    let layout = Layout::along(array.shape(), axis)?;
    let wastes_little = cells.len() > layout.length / 2
        || array.len() <= short::LONGEST && array.kind() != Kind::Boxed;
    if cells.len() == layout.length {
        return Ok(());
    }
    let elements = cells.start * layout.inner..cells.end * layout.inner;
    let is_only_shortened = cells.start == 0 && !array.is_shared();
    if layout.outer == 1
        && !is_only_shortened
        && let Some(window) = array.window(elements.clone())
    {
        let header = Header::with_length(array.shape(), axis, cells.len());
        let part = header.written(|data| data.put_window(window));
        *array = part.with_fill(array.recorded_fill().cloned());
        return Ok(());
    }
    if layout.outer == 1 && wastes_little && !array.is_shared() {
        array.resize(axis, cells.len()).keep(elements);
        return Ok(());
    }
    section(array, axis, cells, profile).map(|part| *array = part)
}

/// A copy of the cells in a range along an axis.
#[inline]
pub(super) fn section(
    array: &Array,
    axis: usize,
    cells: Range<usize>,
    profile: &Profile,
) -> Result<Array> {
    let layout = Layout::along(array.shape(), axis)?;
    if layout.outer == 1 {
        let header = Header::with_length(array.shape(), axis, cells.len());
        check_size(header.count(), array.kind())?;
        return Ok(inherit_fill(
            header.copied(array.data(), cells.start * layout.inner),
            array,
            profile,
        ));
    }
    derive(array, with_length(array.shape(), axis, cells.len()), profile, |data| {
        data.extend_runs(array.data(), layout, &[cells]);
    })
}
