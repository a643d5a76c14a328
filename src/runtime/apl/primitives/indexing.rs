//! Indexing by brackets and by `⌷`.
//!
//! Brackets hold a subscript for each axis, with `Nothing` for one left out, or else one nested
//! array of *points*, each of which chooses an element or reaches down into one.

use smallvec::SmallVec;

use super::arguments::{conform, finish, indexing, is_simple, rounded, vector};
use super::axis;
use crate::array::arithmetic::{self, assemble, collect};
use crate::array::structure;
use crate::array::{Array, Data, Error, Kind, Result, Shape, Value, check_size, element_count};
use crate::eval::{Machine, Primitive};

pub(super) const ALL: &[&Primitive] = &[&SQUAD, &BRACKETS];

static SQUAD: Primitive = Primitive::new("⌷", "materialise, index")
    .help("⌷⍵ is ⍵. ⍺⌷⍵ indexes each leading axis by an item of ⍺.")
    .examples("2(1 3)⌷2 3⍴⍳6\n\t4 6")
    .monad(|_, right| Ok(right))
    .dyad(|machine, left, right| squad(machine, left, right, None));

pub(in crate::runtime::apl) static BRACKETS: Primitive = Primitive::new("[]", "index")
    .help("a[i;j] indexes each axis, all of it if the subscript is left out. Each item of one nested subscript chooses an element, or reaches into one.")
    .examples("(2 3⍴⍳6)[;2]\n\t2 5\n(2 3⍴⍳6)[(1 1)(2 3)]\n\t1 6")
    .dyad(|machine, array, subscript| index(machine, array, &mut [subscript]));

type Indices = SmallVec<[Option<Value>; 2]>;

pub(in crate::runtime::apl) fn has_points(subscripts: &[Value]) -> bool {
    matches!(subscripts, [only] if !is_simple(only))
}

/// The position in the ravel, if the subscripts are integers that name one element.
#[inline]
pub(in crate::runtime::apl) fn element_position(
    machine: &Machine,
    array: &Value,
    subscripts: &[Value],
) -> Option<usize> {
    let shape = array.as_array()?.shape();
    if shape.len() != subscripts.len() {
        return None;
    }
    shape.iter().zip(subscripts).try_fold(0usize, |position, (&length, subscript)| {
        let Value::Int(index) = subscript else {
            return None;
        };
        let place =
            usize::try_from(index - machine.profile.origin).ok().filter(|place| *place < length)?;
        Some(position.wrapping_mul(length).wrapping_add(place))
    })
}

pub(in crate::runtime::apl) fn index(
    machine: &Machine,
    array: Value,
    subscripts: &mut [Value],
) -> Result<Value> {
    let profile = &machine.profile;
    if let Some(position) = element_position(machine, &array, subscripts) {
        return Ok(structure::enclose(arithmetic::element(&array, position), profile));
    }
    if let (true, [Value::Array(points)]) = (has_points(subscripts), &*subscripts) {
        let reach = |index| {
            structure::pick_path(
                array.clone(),
                &path_of(points.get(index), array.rank()),
                indexing(machine),
            )
        };
        let items = Array::new(points.shape(), collect(points.len(), reach)?);
        return finish(
            machine,
            Ok(if items.is_empty() {
                structure::inherit_fill(items, &array.into_array(), profile)
            } else {
                items
            }),
        );
    }
    let indices = indices(machine, array.rank(), subscripts)?;
    finish(
        machine,
        structure::select_axes(&array.into_array(), &indices, indexing(machine), profile),
    )
}

/// Replaces what subscripts without points select.
pub(in crate::runtime::apl) fn amend(
    machine: &Machine,
    whole: &mut Value,
    subscripts: &[Value],
    values: &Value,
) -> Result<()> {
    if let (Some(position), Value::Array(array), None) =
        (element_position(machine, whole, subscripts), &mut *whole, values.as_array())
    {
        return structure::amend_element(array, position, values.clone());
    }
    let indices = indices(machine, whole.rank(), subscripts)?;
    let values = conform(values.clone(), &selected_shape(whole.shape(), &indices))?;
    let mut array = whole.take().into_array();
    let outcome = structure::amend(&mut array, &indices, indexing(machine), &values);
    *whole = structure::to_value(array, &machine.profile);
    outcome
}

/// The position in the ravel of each element that subscripts without points select.
pub(in crate::runtime::apl) fn positions(
    machine: &Machine,
    shape: &[usize],
    subscripts: &[Value],
) -> Result<Value> {
    let indices = indices(machine, shape.len(), subscripts)?;
    let selected = selected_shape(shape, &indices);
    let mut positions = vec![0i64];
    for (axis, &length) in shape.iter().enumerate() {
        let places = places(machine, indices.get(axis).cloned().flatten(), length)?;
        check_size(element_count(&[positions.len(), places.len()])?, Kind::I64)?;
        // This can wrap only on the way to an empty axis, which leaves no positions.
        let starts = positions.iter().map(|position| position.wrapping_mul(length as i64));
        positions = starts
            .flat_map(|start| places.iter().map(move |place| start.wrapping_add(*place)))
            .collect();
    }
    Ok(assemble(selected, Data::I64(positions.into()), &machine.profile))
}

/// The places, from 0, that a subscript names on an axis; all of them if it is left out.
fn places(machine: &Machine, subscript: Option<Value>, length: usize) -> Result<Vec<i64>> {
    let Some(subscript) = subscript.map(Value::into_array) else {
        return check_size(length, Kind::I64).map(|()| (0..length as i64).collect());
    };
    check_size(subscript.len(), Kind::I64)?;
    subscript.iter().map(|index| Ok(indexing(machine).read(&index, length)? as i64)).collect()
}

fn indices(machine: &Machine, rank: usize, subscripts: &[Value]) -> Result<Indices> {
    if matches!(subscripts, [Value::Nothing]) {
        return Ok(Indices::new());
    }
    if subscripts.len() != rank {
        return Err(Error::rank(format!(
            "an array of rank {rank} takes {rank} subscripts, not {}",
            subscripts.len()
        )));
    }
    Ok(subscripts.iter().map(|subscript| rounded(machine, subscript.clone()).present()).collect())
}

fn selected_shape(shape: &[usize], indices: &[Option<Value>]) -> Shape {
    let axes = shape.iter().enumerate().map(|(axis, length)| match indices.get(axis) {
        Some(Some(indices)) => indices.shape(),
        _ => std::slice::from_ref(length),
    });
    axes.flatten().copied().collect()
}

/// The path that a point stands for: itself, if it chooses an element of an array of this rank.
pub(in crate::runtime::apl) fn path_of(point: Value, rank: usize) -> SmallVec<[Value; 2]> {
    match &point {
        Value::Array(steps) if steps.len() != rank || !is_simple(&point) => steps.iter().collect(),
        _ => SmallVec::from_elem(point, 1),
    }
}

/// The points in the left argument of pick.
pub(in crate::runtime::apl) fn points(
    machine: &Machine,
    path: Value,
) -> Result<SmallVec<[Value; 2]>> {
    Ok(vector(path)?.iter().map(|point| rounded(machine, point)).collect())
}

pub(super) fn squad(
    machine: &Machine,
    left: Value,
    right: Value,
    axes: Option<&Value>,
) -> Result<Value> {
    let subscripts = points(machine, left)?;
    let axes = match axes {
        Some(axes) => axis::several(machine, axes, right.rank())?,
        None => (0..subscripts.len().min(right.rank())).collect(),
    };
    if axes.len() != subscripts.len() {
        return Err(Error::length(format!(
            "{} subscripts do not fit {} axes",
            subscripts.len(),
            axes.len()
        )));
    }
    let mut indices = Indices::from_elem(None, axes.iter().max().map_or(0, |last| last + 1));
    axes.into_iter().zip(subscripts).for_each(|(axis, subscript)| indices[axis] = Some(subscript));
    finish(
        machine,
        structure::select_axes(&right.into_array(), &indices, indexing(machine), &machine.profile),
    )
}
