//! What functions do to all the cells of an array, as one call of a kernel along a later axis.
//!
//! Each gives `None` for arguments that it does not cover, and for mistakes, which are left to
//! be found and reported cell by cell.

use std::iter::repeat_n;

use crate::array::arithmetic::{self, kernel, kernel::Folding};
use crate::array::structure::{self, Indexing, SortOrder};
use crate::array::{Array, Layout, Profile, Shape, Value};
use crate::eval::Argument;
use crate::number::Dyadic;

/// A left argument that every cell shares, an array whose cells have axes, and the first of those.
type SharedAndCells<'a> = (Option<&'a Value>, &'a Array, usize);

fn along<'a>(
    left: Option<Argument<'a>>,
    (right, axis): Argument<'a>,
) -> Option<SharedAndCells<'a>> {
    let array = right.as_array().filter(|array| array.rank() > axis)?;
    match left {
        None => Some((None, array, axis)),
        Some((shared, 0)) => Some((Some(shared), array, axis)),
        Some(_) => None,
    }
}

/// An amount for each leading axis of the whole array, given those for the axes of a cell.
fn amounts(
    for_frame: impl Iterator<Item = i64>,
    for_cell: &Value,
    array: &Array,
) -> Option<Vec<i64>> {
    let all: Vec<i64> = for_frame.chain(structure::integers(for_cell).ok()?).collect();
    (all.len() <= array.rank()).then_some(all)
}

pub(super) fn rotate(left: Option<Argument>, right: Argument, profile: &Profile) -> Option<Array> {
    if let (Some((Value::Array(each), frame)), (Value::Array(array), axis)) = (left, right)
        && frame == axis
        && each.rank() == axis
    {
        return structure::rotate_rows(array, axis, each, profile).ok();
    }
    match along(left, right)? {
        (None, array, axis) => structure::reverse(array.clone(), axis).ok(),
        (Some(left), array, axis) => structure::rotate_axes(
            array.clone(),
            &amounts(repeat_n(0, axis), left, array)?,
            profile,
        )
        .ok(),
    }
}

pub(super) fn take(left: Option<Argument>, right: Argument, profile: &Profile) -> Option<Array> {
    let (left, array, axis) = along(left, right)?;
    let frame = array.shape()[..axis].iter().map(|length| *length as i64);
    structure::take(array.clone(), &amounts(frame, left?, array)?, profile).ok()
}

pub(super) fn drop(left: Option<Argument>, right: Argument, profile: &Profile) -> Option<Array> {
    let (left, array, axis) = along(left, right)?;
    structure::drop(array.clone(), &amounts(repeat_n(0, axis), left?, array)?, profile).ok()
}

pub(super) fn shift<const BEFORE: bool>(
    left: Option<Argument>,
    right: Argument,
    profile: &Profile,
) -> Option<Array> {
    let (left, array, axis) = along(left, right)?;
    let element = match left {
        None => structure::padding(array, profile),
        Some(atom) if atom.as_array().is_none() && array.rank() == axis + 1 => atom.clone(),
        Some(_) => return None,
    };
    structure::nudge(array, axis, element, BEFORE).ok()
}

pub(super) fn select(left: Option<Argument>, right: Argument, profile: &Profile) -> Option<Array> {
    if let (Some((indices, 1..)), (Value::Array(array), 0)) = (left, right) {
        return structure::select(array, 0, indices, Indexing::WRAPPING, profile).ok();
    }
    let (left, array, axis) = along(left, right)?;
    structure::select(array, axis, left.unwrap_or(&Value::Int(0)), Indexing::WRAPPING, profile).ok()
}

pub(super) fn pick(left: Option<Argument>, right: Argument, profile: &Profile) -> Option<Array> {
    if let (None, (Value::Array(_), axis)) = (left, right)
        && right.0.rank() > axis + 1
    {
        return select(None, (&deshape(None, right, profile)?.into(), axis), profile);
    }
    let is_one_index = right.0.rank() == right.1 + 1 && left.is_none_or(|left| left.0.is_number());
    is_one_index.then(|| select(left, right, profile))?
}

pub(super) fn replicate(
    left: Option<Argument>,
    right: Argument,
    profile: &Profile,
) -> Option<Array> {
    let (left, array, axis) = along(left, right)?;
    structure::replicate(array.clone(), axis, &left?.clone().into_array(), profile).ok()
}

pub(super) fn transpose(
    left: Option<Argument>,
    right: Argument,
    profile: &Profile,
) -> Option<Array> {
    let (None, array, axis) = along(left, right)? else {
        return None;
    };
    structure::move_axis(array.clone(), axis, array.rank() - 1, profile).ok()
}

pub(super) fn deshape(left: Option<Argument>, right: Argument, _: &Profile) -> Option<Array> {
    let (None, array, axis) = along(left, right)? else {
        return None;
    };
    let mut shape = Shape::from_slice(&array.shape()[..axis]);
    shape.push(array.shape()[axis..].iter().product());
    Some(array.clone().with_shape(shape))
}

pub(super) fn enclose(left: Option<Argument>, right: Argument, profile: &Profile) -> Option<Array> {
    let (None, array, axis) = along(left, right)? else {
        return None;
    };
    structure::split(array, array.rank() - axis, profile).ok()
}

pub(super) fn sort<const UP: bool>(
    left: Option<Argument>,
    right: Argument,
    _: &Profile,
) -> Option<Array> {
    let (None, array, axis) = along(left, right)? else {
        return None;
    };
    let direction = if UP { SortOrder::Up } else { SortOrder::Down };
    (array.rank() == axis + 1).then(|| structure::sort_rows(array, direction).ok())?
}

/// Both arguments with the whole frame, and the number of its axes.
fn framed_alike(
    left: Argument,
    right: Argument,
    profile: &Profile,
) -> Option<(Array, Array, usize)> {
    let (fuller, axes) = if left.1 > right.1 { left } else { right };
    let complete = |(value, own_axes): Argument| match own_axes {
        _ if own_axes == axes => Some(value.clone().into_array()),
        0 => structure::reshape(
            value.clone().into_array(),
            &[&fuller.shape()[..axes], value.shape()].concat(),
            profile,
        )
        .ok(),
        _ => None,
    };
    Some((complete(left)?, complete(right)?, axes))
}

pub(super) fn join(left: Option<Argument>, right: Argument, profile: &Profile) -> Option<Array> {
    let (left, right, axis) = framed_alike(left?, right, profile)?;
    structure::catenate(left, right, axis, profile).ok()
}

pub(super) fn couple(left: Option<Argument>, right: Argument, profile: &Profile) -> Option<Array> {
    let (left, right, axis) = framed_alike(left?, right, profile)?;
    structure::laminate(left, right, axis, profile).ok()
}

/// A list that every cell shares is searched for all their elements at once.
fn search<'a>(list: Argument<'a>, sought: Argument<'a>) -> Option<(&'a Array, &'a Array)> {
    Some((list.0.as_array().filter(|own| list.1 == 0 && own.rank() == 1)?, sought.0.as_array()?))
}

pub(super) fn index_of(
    left: Option<Argument>,
    right: Argument,
    profile: &Profile,
) -> Option<Array> {
    let (list, sought) = search(left?, right)?;
    structure::index_of(list, sought, profile.origin, None, profile).ok()
}

pub(super) fn member(left: Option<Argument>, right: Argument, profile: &Profile) -> Option<Array> {
    let (list, sought) = search(right, left?)?;
    structure::member(sought, list, profile).ok()
}

/// Cells of one shape match if all their elements are equal.
pub(super) fn matches<const WANTED: bool>(
    left: Option<Argument>,
    right: Argument,
    profile: &Profile,
) -> Option<Array> {
    let (left, right, axis) = framed_alike(left?, right, profile)?;
    let is_exact = profile.numbers.tolerance == 0.0;
    if left.shape() != right.shape() || left.rank() == axis || !is_exact {
        return None;
    }
    let (frame, cell) = left.shape().split_at(axis);
    let layout = Layout { outer: frame.iter().product(), length: cell.iter().product(), inner: 1 };
    let (test, operation) =
        if WANTED { (Dyadic::Equal, Dyadic::Min) } else { (Dyadic::NotEqual, Dyadic::Max) };
    let each =
        arithmetic::dyadic(test, left.clone().into(), right.into(), profile).ok()?.into_array();
    let all = kernel::reduce(
        Folding { operation, is_from_left: false },
        each.data(),
        layout,
        &profile.numbers,
    )?;
    Some(Array::new(frame, all))
}

pub(super) fn solo(left: Option<Argument>, (right, axis): Argument, _: &Profile) -> Option<Array> {
    let array = right.as_array().filter(|_| left.is_none())?;
    let mut shape = Shape::from_slice(array.shape());
    shape.insert(axis, 1);
    Some(array.clone().with_shape(shape))
}
