//! Joining arrays along axes that they have, or along a new one.
//!
//! A unique left argument grows in place along its leading axis, so appending in a loop is linear.

use super::create::repeat;
use super::fill::{common_model, model_of, same_fill, with_model};
use super::layout::{
    Layout, add_lengths, advance, allocate, concatenated, missing_axis, product, shapes_differ,
    strides, with_length,
};
use super::merge::{Parts, elements};
use crate::array::making::Piece;
use crate::array::{
    Array, Data, Error, Fills, Header, Kind, Profile, Result, Shape, Value, check_size, copy_shape,
    element_count,
};

/// Joins along an axis of the result. An argument may lack that axis, and then is one cell; one
/// of rank 0 is repeated to make a cell.
pub(crate) fn catenate(
    mut left: Array,
    right: Array,
    axis: usize,
    profile: &Profile,
) -> Result<Array> {
    append(&mut left, right, axis, profile).map(|()| left)
}

/// Joins lists and atoms whose elements have a flat kind in common, in place of the left one.
/// It says whether they were such, and if not changes nothing.
#[inline]
pub(crate) fn append_flat(left: &mut Value, right: &Value) -> Result<bool> {
    #[inline(always)]
    fn measure(part: &Value) -> Option<(Kind, usize)> {
        match part {
            Value::Array(list) => list.is_plain_list().then(|| (list.kind(), list.len())),
            atom => Some((Kind::of(atom), 1)),
        }
    }
    let (Some((own, length)), Some((other, added))) = (measure(left), measure(right)) else {
        return Ok(false);
    };
    let kind = joint_kind((own, length), (other, added));
    match left {
        _ if kind == Kind::Boxed => return Ok(false),
        Value::Array(list) if list.references() == 1 && kind == own && !list.data().is_inline() => {
            check_size(added, kind)?;
            Piece::of(right).append_to(list.resize(0, length + added));
        }
        _ => {
            check_size(length + added, kind)?;
            let header = Header::list(length + added);
            left.set(header.concatenated(kind, Piece::of(left), Piece::of(right)).into());
        }
    }
    Ok(true)
}

/// The list of two values. If one is an array, it has the fill that both would give.
#[inline]
pub(crate) fn pair(left: Value, right: Value, profile: &Profile) -> Array {
    if Kind::of(&left).join(Kind::of(&right)) != Kind::Boxed {
        return Header::list(2).pair(left, right);
    }
    match profile.fills != Fills::Recorded || same_fill(&left, &right) {
        true => Array::modelled_on_first(&[2], vec![left, right]),
        false => Header::list(2).boxed(vec![left, right]),
    }
}

/// The kind for two parts, given each one's kind and number of elements.
#[inline(always)]
fn joint_kind(left: (Kind, usize), right: (Kind, usize)) -> Kind {
    match (left, right) {
        ((kind, _), (_, 0)) | ((_, 0), (kind, _)) => kind,
        ((one, _), (other, _)) => one.join(other),
    }
}

/// [`catenate`], with the result in place of the left argument. A failure changes nothing.
pub(crate) fn append(left: &mut Array, right: Array, axis: usize, profile: &Profile) -> Result<()> {
    let rank = left.rank().max(right.rank()).max(1);
    if (rank, axis) == (1, 0) {
        let shape = copy_shape(&[left.len() + right.len()]);
        return interleave(left, &right, shape, axis, profile);
    }
    if let (&[rows, columns], &[added, width] | &[added @ width], 0) =
        (left.shape(), right.shape(), axis)
        && width == columns
    {
        let rows = add_lengths(rows, if right.rank() == 1 { 1 } else { added })?;
        return interleave(left, &right, Shape::from_buf([rows, columns]), axis, profile);
    }
    if axis >= rank {
        return Err(missing_axis(rank, axis));
    }
    if left.rank() == 0 && rank > 1 {
        let cell = repeat(left.get(0), &with_length(right.shape(), axis, 1))?;
        return catenate(cell, right, axis, profile).map(|joined| *left = joined);
    }
    let right = if right.rank() == 0 && rank > 1 {
        repeat(right.get(0), &with_length(left.shape(), axis, 1))?
    } else {
        right
    };
    let full = |array: &Array| {
        let mut shape = Shape::from_slice(array.shape());
        if shape.len() + 1 == rank {
            shape.insert(axis, 1);
        }
        shape
    };
    let (mut shape, other) = (full(left), full(&right));
    if shape.len() != other.len()
        || (0..rank).any(|each| each != axis && shape[each] != other[each])
    {
        return Err(shapes_differ(left.shape(), right.shape()));
    }
    shape[axis] = add_lengths(shape[axis], other[axis])?;
    interleave(left, &right, shape, axis, profile)
}

/// Joins two arrays of one shape along a new axis. One of rank 0 is repeated to the other's shape.
pub(crate) fn laminate(left: Array, right: Array, axis: usize, profile: &Profile) -> Result<Array> {
    let (mut left, right) = match (left.rank(), right.rank()) {
        (0, 1..) => (repeat(left.get(0), right.shape())?, right),
        (1.., 0) => {
            let right = repeat(right.get(0), left.shape())?;
            (left, right)
        }
        _ if left.has_shape_of(&right) => (left, right),
        _ => return Err(shapes_differ(left.shape(), right.shape())),
    };
    if axis > left.rank() {
        return Err(missing_axis(left.rank(), axis - 1));
    }
    let shape = concatenated(&[&left.shape()[..axis], &[2], &left.shape()[axis..]]);
    interleave(&mut left, &right, shape, axis, profile).map(|()| left)
}

/// Takes a block from each argument in turn, as many times as the axes before `axis` say.
fn interleave(
    left: &mut Array,
    right: &Array,
    shape: Shape,
    axis: usize,
    profile: &Profile,
) -> Result<()> {
    let (count, outer) = (element_count(&shape)?, product(&shape[..axis]));
    let kind = joint_kind((left.kind(), left.len()), (right.kind(), right.len()));
    let model = if kind == Kind::Boxed { joint_model(left, right, profile) } else { None };
    if outer == 1 && left.references() == 1 && kind == left.kind() && !left.data().is_inline() {
        check_size(right.len(), kind)?;
        left.reshape(&shape).extend_from(right.data(), 0..right.len());
        if kind == Kind::Boxed {
            *left = std::mem::replace(left, right.clone()).with_fill(model);
        }
        return Ok(());
    }
    check_size(count, kind)?;
    let whole = |array: &'_ Array| 0..array.len();
    let result = match outer {
        1 => Header::of(&shape).concatenated(
            kind,
            Piece::Run(left.data(), whole(left)),
            Piece::Run(right.data(), whole(right)),
        ),
        _ => Header::of(&shape).written(|data| {
            data.put_room(kind, count);
            if count > 0 {
                data.extend_interleaved(left.data(), right.data(), outer);
            }
        }),
    };
    *left = if kind == Kind::Boxed { result.with_fill(model) } else { result };
    Ok(())
}

/// The fill to record for two arrays together. It does not read their elements.
fn joint_model(left: &Array, right: &Array, profile: &Profile) -> Option<Value> {
    let recorded = |array: &Array| match array.kind() {
        Kind::Boxed => array.recorded_fill().cloned(),
        _ => model_of(array, profile),
    };
    match (left.is_empty(), right.is_empty()) {
        (true, true) => recorded(left),
        _ if profile.fills != Fills::Recorded => None,
        (true, false) => recorded(right),
        (false, true) => recorded(left),
        (false, false) => common_model(recorded(left), recorded(right), profile),
    }
}

/// Joins the elements of an array along its own axes, as the blocks of a block matrix. Elements
/// that all have one cell along an axis may lack it, unless every element does.
pub(crate) fn join(array: &Array, profile: &Profile) -> Result<Array> {
    if array.is_empty() {
        return join_nothing(array, profile);
    }
    if let (1, Data::Boxed(items)) = (array.rank(), array.data())
        && let Some(list) = join_flat_lists(items)?
    {
        return Ok(list);
    }
    let items = elements(array);
    let (axes, rank) = (array.rank(), items.iter().map(Value::rank).max().unwrap_or(0));
    if rank < axes {
        return Err(Error::rank(format!(
            "to join along {axes} axes, some element must have that rank"
        )));
    }
    let fullest = items.iter().position(|item| item.rank() == rank).unwrap_or(0);
    let cell = &items[fullest].shape()[axes..];
    if axes <= 1 {
        return join_list(&items, axes, cell, profile);
    }
    let extents = extents(array.shape(), &items, fullest)?;
    let total = |axis: &Vec<Option<usize>>| {
        axis.iter().try_fold(0, |sum, extent| add_lengths(sum, extent.unwrap_or(1)))
    };
    let mut shape: Shape = extents.iter().map(total).collect::<Result<_>>()?;
    shape.extend_from_slice(cell);
    let mut here = Shape::from_elem(0, axes);
    for item in items.iter() {
        let mut expected: Shape =
            extents.iter().zip(&here).filter_map(|(axis, place)| axis[*place]).collect();
        expected.extend_from_slice(cell);
        if item.shape() != &expected[..] {
            return Err(shapes_differ(item.shape(), &expected));
        }
        advance(&mut here, array.shape());
    }
    let parts = Parts::of(&items, profile);
    let (mut data, count) = allocate(&shape, parts.kind)?;
    if count > 0 {
        extend_with_blocks(&mut data, array.shape(), &items, &extents, &shape);
    }
    Ok(parts.finish(shape, data, profile))
}

/// The commonest join, in two passes.
fn join_flat_lists(items: &[Value]) -> Result<Option<Array>> {
    let (mut kind, mut length) = (Kind::Boxed, 0);
    for item in items {
        let Some(list) = item.as_array().filter(|list| list.is_plain_list()) else {
            return Ok(None);
        };
        kind = joint_kind((kind, length), (list.kind(), list.len()));
        length = add_lengths(length, list.len())?;
    }
    if kind == Kind::Boxed {
        return Ok(None);
    }
    check_size(length, kind)?;
    Ok(Some(Header::list(length).written(|data| {
        data.put_room(kind, length);
        for list in items.iter().filter_map(Value::as_array) {
            data.extend_from(list.data(), 0..list.len());
        }
    })))
}

fn join_list(items: &[Value], axes: usize, cell: &[usize], profile: &Profile) -> Result<Array> {
    let mut length = 0;
    for item in items {
        length = match item.shape() {
            shape if shape.len() == cell.len() && shape.iter().eq(cell) => add_lengths(length, 1)?,
            [cells, rest @ ..] if rest.iter().eq(cell) => add_lengths(length, *cells)?,
            shape => return Err(shapes_differ(shape, cell)),
        };
    }
    Parts::of(items, profile).in_sequence(items, concatenated(&[&[length][..axes], cell]), profile)
}

/// For each place on each axis, the length of the elements there, or `None` if they lack the axis.
/// It is read from the lines that pass through an element that lacks none.
fn extents(shape: &[usize], items: &[Value], fullest: usize) -> Result<Vec<Vec<Option<usize>>>> {
    let rank = items[fullest].rank();
    let along = |axis| {
        let Layout { length, inner, .. } = Layout::along(shape, axis)?;
        let start = fullest - fullest / inner % length * inner;
        let extent = |item: &Value| (item.rank() == rank).then(|| item.shape()[axis]);
        Ok((0..length).map(|place| extent(&items[start + place * inner])).collect())
    };
    (0..shape.len()).map(along).collect()
}

/// Appends the rows of the result in order, each made of one row from every block that it crosses.
fn extend_with_blocks(
    data: &mut Data,
    grid: &[usize],
    items: &[Value],
    extents: &[Vec<Option<usize>>],
    shape: &[usize],
) {
    let last = grid.len() - 1;
    let owners = |axis: &Vec<Option<usize>>| -> Vec<usize> {
        axis.iter()
            .enumerate()
            .flat_map(|(place, extent)| std::iter::repeat_n(place, extent.unwrap_or(1)))
            .collect()
    };
    let owners: Vec<_> = extents[..last].iter().map(owners).collect();
    let (steps, cell) = (strides(grid), product(&shape[grid.len()..]));
    let mut read = vec![0; items.len()];
    let mut here = Shape::from_elem(0, last);
    loop {
        let first: usize = (0..last).map(|axis| owners[axis][here[axis]] * steps[axis]).sum();
        for (index, extent) in (first..).zip(&extents[last]) {
            let start = read[index];
            read[index] += extent.unwrap_or(1) * cell;
            match &items[index] {
                Value::Array(block) => data.extend_from(block.data(), start..read[index]),
                atom => data.push(atom.clone()),
            }
        }
        if !advance(&mut here, &shape[..last]) {
            return;
        }
    }
}

/// An empty array joins as if it were made of its fill.
fn join_nothing(array: &Array, profile: &Profile) -> Result<Array> {
    let Some(Value::Array(model)) = model_of(array, profile) else {
        return Ok(array.clone());
    };
    if model.rank() < array.rank() {
        return Err(missing_axis(model.rank(), array.rank() - 1));
    }
    let mut shape = Shape::from_slice(model.shape());
    for (length, blocks) in shape.iter_mut().zip(array.shape()) {
        *length = add_lengths(length.saturating_mul(*blocks), 0)?;
    }
    Ok(with_model(Array::new(shape, Data::default()), model_of(&model, profile), profile))
}
