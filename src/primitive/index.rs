//! Indexing by subscripts, to read and to write.
//!
//! There is a subscript for each axis, with `Nothing` for one left out, or else one nested array of
//! *points*, each of which chooses an element or reaches down into one.

use smallvec::SmallVec;

use super::arguments::{
    conform, finish, indexing, is_simple, needed, no_left, points, rounded, with_cells,
};
use super::axis;
use super::positions::selection::{self, Selection};
use crate::array::arithmetic::{self, assemble, collect};
use crate::array::{
    Array, Class, Data, Error, Kind, Result, Shape, Value, check_size, element_count, structure,
};
use crate::eval::{Machine, Moves, Primitive};

pub(super) static ALL: &[&Primitive] = &[&SUBSCRIPT, &INDEX_AXES, &AT];

pub(crate) static SUBSCRIPT: Primitive = Primitive::named("subscript")
    .help("The list x at the indices y. Each element of a nested y is a point of x, or a path into it.")
    .examples("\"abc\" subscript 2 0\n\tca")
    .dyad(|machine, array, subscript| index(machine, array, &mut [subscript]));

pub(crate) static INDEX_AXES: Primitive = Primitive::named("index-axes")
    .help("y with each leading axis indexed by an element of x.")
    .examples("1 (0 2) index-axes 2 3 reshape range 6\n\t3 5")
    .moves(Moves::Elements)
    .dyad(|machine, left, right| index_axes(machine, left, right, None))
    .along_axis(|machine, _, axes, left, right| {
        index_axes(machine, needed(left)?, right, Some(axes))
    });

pub(crate) static AT: Primitive = Primitive::named("at")
    .help("y with its cells at the indices g, or where the function g gives 1, replaced by the array f, or by f of them.")
    .examples("(negate at 1) 1 2 3\n\t1 -2 3")
    .conjunction(at);

type AxisIndices = SmallVec<[Option<Value>; 2]>;

pub(crate) fn has_points(subscripts: &[Value]) -> bool {
    matches!(subscripts, [only] if !is_simple(only))
}

/// The position in the ravel, if the subscripts are integers that name one element.
#[inline]
pub(crate) fn element_position(
    machine: &Machine,
    array: &Value,
    subscripts: &[Value],
) -> Option<usize> {
    let shape = array.as_array()?.shape();
    if shape.len() != subscripts.len() {
        return None;
    }
    indexing(machine).cell_number(shape, subscripts.iter().map(Some))
}

pub(crate) fn index(machine: &Machine, array: Value, subscripts: &mut [Value]) -> Result<Value> {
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
pub(crate) fn amend(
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
pub(crate) fn positions(machine: &Machine, shape: &[usize], subscripts: &[Value]) -> Result<Value> {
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

fn indices(machine: &Machine, rank: usize, subscripts: &[Value]) -> Result<AxisIndices> {
    if matches!(subscripts, [Value::Nothing]) {
        return Ok(AxisIndices::new());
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
pub(crate) fn path_of(point: Value, rank: usize) -> SmallVec<[Value; 2]> {
    match &point {
        Value::Array(steps) if steps.len() != rank || !is_simple(&point) => steps.iter().collect(),
        _ => SmallVec::from_elem(point, 1),
    }
}

fn index_axes(machine: &Machine, left: Value, right: Value, axes: Option<&Value>) -> Result<Value> {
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
    let mut indices = AxisIndices::from_elem(None, axes.iter().max().map_or(0, |last| last + 1));
    axes.into_iter().zip(subscripts).for_each(|(axis, subscript)| indices[axis] = Some(subscript));
    finish(
        machine,
        structure::select_axes(&right.into_array(), &indices, indexing(machine), &machine.profile),
    )
}

fn at(
    machine: &mut Machine,
    change: &Value,
    place: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    if change.class() == Class::Data {
        no_left(&left)?;
    }
    let replacement =
        |machine: &mut Machine, select: &dyn Fn(&Machine) -> Result<Value>| match change.class() {
            Class::Data => Ok(change.clone()),
            _ => machine.call(change, left.clone(), select(machine)?),
        };
    if place.class() != Class::Data {
        let positions = marked(machine.call(place, None, right.clone())?, right.shape())?;
        let mut array = right.into_array();
        let select = |machine: &Machine| {
            finish(
                machine,
                structure::select_ravel(&array, &positions.clone().into(), &machine.profile),
            )
        };
        let values = conform(replacement(machine, &select)?, positions.shape())?;
        structure::amend_ravel(&mut array, &positions, &values)?;
        return finish(machine, Ok(array));
    }
    if !is_simple(place) {
        let values =
            replacement(machine, &|machine| index(machine, right.clone(), &mut [place.clone()]))?;
        return at_points(machine, place, &values, right);
    }
    if place.rank() > 1 {
        return Err(Error::rank("the indices of $name must be a scalar or a vector"));
    }
    let (place, mut array) = (rounded(machine, place.clone()), with_cells(right)?);
    let select = |machine: &Machine| {
        finish(machine, structure::select(&array, 0, &place, indexing(machine), &machine.profile))
    };
    let shape: Shape = place.shape().iter().chain(&array.shape()[1..]).copied().collect();
    let values = replacement(machine, &select)?;
    let values = spread(machine, values, &shape)?;
    structure::amend(&mut array, &[Some(place)], indexing(machine), &values)?;
    Ok(array.into())
}

/// The positions in the ravel at which a mask has a 1.
fn marked(mask: Value, shape: &[usize]) -> Result<Array> {
    if mask.shape() != shape {
        let error = if mask.rank() == shape.len() { Error::length } else { Error::rank };
        return Err(error("the mask of $name must have the shape of the argument"));
    }
    let mask = mask.into_array();
    let bits = mask.data().to_integers()?;
    if bits.bounds().is_some_and(|(least, greatest)| least < 0 || greatest > 1) {
        return Err(Error::domain("the mask of $name must be Boolean"));
    }
    structure::where_indices(&bits, 0)
}

/// Like [`conform`], but values for the leading axes alone are repeated along the rest.
fn spread(machine: &Machine, values: Value, shape: &[usize]) -> Result<Value> {
    if values.rank() == 0 || values.rank() >= shape.len() || !shape.starts_with(values.shape()) {
        return conform(values, shape);
    }
    let copies = Array::unit(element_count(&shape[values.rank()..])?.into());
    let repeated =
        structure::replicate(structure::ravel(values.into_array()), 0, &copies, &machine.profile)?;
    Ok(repeated.with_shape(shape).into())
}

fn at_points(
    machine: &mut Machine,
    points: &Value,
    values: &Value,
    mut whole: Value,
) -> Result<Value> {
    let mut selection = Selection::of(whole.clone());
    selection.index(machine, std::slice::from_ref(points))?;
    for (path, part) in selection.pair_with(values)? {
        selection::write(&mut whole, &path, part, &machine.profile)?;
    }
    Ok(whole)
}
