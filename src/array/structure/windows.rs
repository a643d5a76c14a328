//! Overlapping parts of an array: prefixes, suffixes, windows and shifts.

use std::ops::Range;

use super::fill::{common_model, flat_fill, model_of, padding, with_model};
use super::group::cut;
use super::layout::{Layout, allocate, check_arrays, concatenated, derive, shapes_differ, strides};
use super::take::section;
use super::transpose::extend_strided;
use crate::array::{Array, Data, Error, Kind, Profile, Result, Shape, Value, check_size};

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

/// Puts `cells`, or one cell of padding, before the major cells, and keeps as many as there were.
pub(crate) fn shift_before(
    cells: Option<&Array>,
    array: Array,
    profile: &Profile,
) -> Result<Array> {
    shift(cells, array, true, profile)
}

/// The same at the end, losing the first cells.
pub(crate) fn shift_after(cells: Option<&Array>, array: Array, profile: &Profile) -> Result<Array> {
    shift(cells, array, false, profile)
}

/// Moves flat data one place along an axis, away from its start if `before`, and puts a flat
/// `element` in the places that this frees.
pub(crate) fn nudge(array: &Array, axis: usize, element: Value, before: bool) -> Result<Array> {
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
        bits => starts.for_each(|start| items.copy_from(start, edge, 0..inner)),
        _ => unreachable!("the edge was converted")
    );
    Ok(Array::new(array.shape(), data))
}

fn shift(cells: Option<&Array>, array: Array, before: bool, profile: &Profile) -> Result<Array> {
    if array.is_plain_list()
        && !array.is_empty()
        && array.kind() != Kind::Boxed
        && cells
            .is_none_or(|only| only.rank() == 0 && only.kind().join(array.kind()) == array.kind())
    {
        let element = cells.map_or_else(|| flat_fill(array.kind()), |only| only.get(0));
        let (count, mut data) = (array.len(), allocate(array.shape(), array.kind())?.0);
        if before {
            data.push(element);
            data.extend_from(array.data(), 0..count - 1);
        } else {
            data.extend_from(array.data(), 1..count);
            data.push(element);
        }
        return Ok(array.with_data(data));
    }
    let layout = Layout::along(array.shape(), 0)?;
    let (count, cell) = (array.len(), &array.shape()[1..]);
    if let Some(cells) = cells
        && cells.shape() != cell
        && cells.shape().get(1..) != Some(cell)
    {
        return Err(shapes_differ(cells.shape(), array.shape()));
    }
    let shifted = cells.map_or(layout.inner, Array::len).min(count);
    if shifted == 0 {
        return Ok(array);
    }
    let kind = cells.map_or(array.kind(), |cells| cells.kind().join(array.kind()));
    let (mut data, _) = allocate(array.shape(), kind)?;
    if !before {
        data.extend_from(array.data(), shifted..count);
    }
    match cells {
        Some(cells) if before => data.extend_from(cells.data(), 0..shifted),
        Some(cells) => data.extend_from(cells.data(), cells.len() - shifted..cells.len()),
        None => data.extend_repeated(padding(&array, profile), shifted),
    }
    if before {
        data.extend_from(array.data(), 0..count - shifted);
    }
    let own = model_of(&array, profile);
    let model = match cells {
        Some(cells) => common_model(own, model_of(cells, profile), profile),
        None => own,
    };
    Ok(with_model(Array::new(array.shape(), data), model, profile))
}
