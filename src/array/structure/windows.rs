//! Overlapping parts of an array: prefixes, suffixes, windows and shifts.

use std::ops::Range;

use super::create::repeat;
use super::fill::{common_model, flat_fill, model_of, padding, with_model};
use super::group::cut;
use super::layout::{Layout, allocate, check_arrays, concatenated, derive, shapes_differ, strides};
use super::take::section;
use super::transpose::extend_strided;
use crate::array::making::Piece;
use crate::array::{Array, Data, Error, Header, Kind, Profile, Result, Shape, Value, check_size};

/// The list of the first 0, 1, 2 and so on of the major cells.
pub(crate) fn prefixes(array: &Array, profile: &Profile) -> Result<Array> {
    affixes(array, &|place, _| 0..place, profile)
}

/// The list of all but the first 0, 1, 2 and so on of the major cells.
pub(crate) fn suffixes(array: &Array, profile: &Profile) -> Result<Array> {
    affixes(array, &|place, length| place..length, profile)
}

fn affixes(
    array: &Array,
    part: &dyn Fn(usize, usize) -> Range<usize>,
    profile: &Profile,
) -> Result<Array> {
    let length = Layout::along(array.shape(), 0)?.length;
    check_arrays(length)?;
    check_size(array.len().saturating_mul(length / 2), array.kind())?;
    let pieces: Vec<_> = (0..=length).map(|place| part(place, length)).collect();
    Ok(cut(array, 0, &pieces, profile)?.with_fill(Some(section(array, 0, 0..0, profile)?.into())))
}

/// Every window of these sizes on the leading axes. The result has the axes that place a window,
/// then those within it, then the rest.
pub(crate) fn windows(array: &Array, sizes: &[usize], profile: &Profile) -> Result<Array> {
    if let (&[size @ 1..=64], ..=64, 1) = (sizes, array.len(), array.rank())
        && let Some(count @ 1..) = (array.len() + 1).checked_sub(size)
        && array.kind().is_bytes()
    {
        let header = Header::matrix(count, size);
        return Ok(with_flat!(array.data(), items => header.holding(runs(items, size))));
    }
    if let Some(last) = sizes.len().checked_sub(1) {
        Layout::along(array.shape(), last)?;
    }
    let places = |(size, length): (&usize, &usize)| {
        let too_long =
            || Error::length(format!("a window of {size} does not fit a length of {length}"));
        (length + 1).checked_sub(*size).ok_or_else(too_long)
    };
    let places: Shape = sizes.iter().zip(array.shape()).map(places).collect::<Result<_>>()?;
    let shape = concatenated(&[&places, sizes, &array.shape()[sizes.len()..]]);
    let steps = strides(array.shape());
    let steps = concatenated(&[&steps[..sizes.len()], &steps]);
    derive(array, shape.clone(), profile, |data| extend_strided(data, array.data(), &shape, &steps))
}

/// Each run of `size` items in a short list, one after another.
fn runs<T: Copy>(items: &[T], size: usize) -> Vec<T> {
    let mut runs = Vec::with_capacity((items.len() + 1 - size) * size);
    for run in items.windows(size) {
        match *run {
            [one, other] => runs.extend([one, other]),
            _ => runs.extend_from_slice(run),
        }
    }
    runs
}

/// Puts `cells`, or one cell of padding, before the major cells, and keeps as many as there were.
#[inline]
pub(crate) fn shift_before(
    cells: Option<&Array>,
    array: Array,
    profile: &Profile,
) -> Result<Array> {
    shift(cells, array, true, profile)
}

/// The same at the end, losing the first cells.
#[inline]
pub(crate) fn shift_after(cells: Option<&Array>, array: Array, profile: &Profile) -> Result<Array> {
    shift(cells, array, false, profile)
}

/// Moves flat data one place along an axis, away from its start if `before`, and puts a flat
/// `element` in the places that this frees.
#[inline]
pub(crate) fn nudge(array: &Array, axis: usize, element: Value, before: bool) -> Result<Array> {
    if axis > 0 || !array.is_plain_list() || array.is_empty() {
        return nudge_cells(array, axis, element, before);
    }
    let kind = array.kind().join(Kind::of(&element));
    check_size(array.len(), kind)?;
    let shifted = displaced(array, kind, Piece::Atom(&element), 1, before);
    element.discard();
    Ok(shifted)
}

/// Puts the `count` elements of a piece before those of an array, or after, and keeps as many.
#[inline(always)]
fn displaced(array: &Array, kind: Kind, piece: Piece, count: usize, before: bool) -> Array {
    let (header, data) = (array.plain_header(), array.data());
    match before {
        true => header.concatenated(kind, piece, Piece::Run(data, 0..array.len() - count)),
        false => header.concatenated(kind, Piece::Run(data, count..array.len()), piece),
    }
}

fn nudge_cells(array: &Array, axis: usize, element: Value, before: bool) -> Result<Array> {
    let layout @ Layout { length, inner, .. } = Layout::along(array.shape(), axis)?;
    let (mut data, count) = allocate(array.shape(), array.kind().join(Kind::of(&element)))?;
    if count == 0 {
        return Ok(array.clone());
    }
    // The whole ravel moves, and then what crossed from one block to the next is overwritten.
    let edge = Data::repeated(element, inner).converted(data.kind());
    if before {
        data.extend_from(&edge, 0..inner);
        data.extend_from(array.data(), 0..count - inner);
    } else {
        data.extend_from(array.data(), inner..count);
        data.extend_from(&edge, 0..inner);
    }
    let starts = layout.blocks().map(|block| block + if before { 0 } else { (length - 1) * inner });
    with_both!((&mut data, &edge),
        (items, edge) => match &edge[..] {
            [only] => starts.for_each(|start| items[start] = only.to_owned()),
            _ => starts.for_each(|start| items[start..start + inner].clone_from_slice(edge)),
        },
        bits => match length * inner {
            size @ ..=32 => {
                let first = if before { 0 } else { size - inner };
                items.set_in_blocks(size, first..first + inner, edge.get(0))
            }
            _ => starts.for_each(|start| items.copy_from(start, edge, 0..inner)),
        },
        _ => unreachable!("the edge was converted")
    );
    Ok(Array::new(array.shape(), data))
}

#[inline]
fn shift(cells: Option<&Array>, array: Array, before: bool, profile: &Profile) -> Result<Array> {
    match cells {
        None if array.is_plain_list() && array.kind() != Kind::Boxed => {
            nudge(&array, 0, flat_fill(array.kind()), before)
        }
        _ => shift_cells(cells, array, before, profile),
    }
}

fn shift_cells(
    cells: Option<&Array>,
    array: Array,
    before: bool,
    profile: &Profile,
) -> Result<Array> {
    let layout = Layout::along(array.shape(), 0)?;
    let (count, cell) = (array.len(), &array.shape()[1..]);
    if let Some(cells) = cells
        && !cells.shape().iter().eq(cell)
        && !cells.shape().get(1..).is_some_and(|own| own.iter().eq(cell))
    {
        return Err(shapes_differ(cells.shape(), array.shape()));
    }
    let shifted = cells.map_or(layout.inner, Array::len).min(count);
    if shifted == 0 {
        return Ok(array);
    }
    let kind = cells.map_or(array.kind(), |cells| cells.kind().join(array.kind()));
    check_size(count, kind)?;
    let blanks;
    let piece = match cells {
        Some(cells) if before => Piece::Run(cells.data(), 0..shifted),
        Some(cells) => Piece::Run(cells.data(), cells.len() - shifted..cells.len()),
        None => {
            blanks = repeat(padding(&array, profile), &[shifted])?;
            Piece::Run(blanks.data(), 0..shifted)
        }
    };
    let result = displaced(&array, kind, piece, shifted, before);
    if kind != Kind::Boxed {
        return Ok(result);
    }
    let own = model_of(&array, profile);
    let model = match cells {
        Some(cells) => common_model(own, model_of(cells, profile), profile),
        None => own,
    };
    Ok(with_model(result, model, profile))
}
