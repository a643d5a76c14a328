//! The functions that give elements a new shape, and those that make indices for a shape.

use super::adapters::{self, at_least_list};
use super::arguments::{empty, exact, finish, list, naturals, unwrapped};
use super::compose::ATOP;
use super::slice::TAKE_AXES;
use super::turn::ROTATE_AXES;
use super::{axis, on_cells, scalar};
use crate::array::{
    Array, ArrayModel, Error, Kind, Profile, Result, Shape, Value, element_count, structure,
};
use crate::eval::{Machine, Moves, Primitive};
use crate::number::Monadic;

pub(super) static ALL: &[&Primitive] = &[
    &RANGE,
    &RANGE_OR_POINTS,
    &RAVEL,
    &RESHAPE,
    &RESHAPE_COMPUTED,
    &RESHAPE_ARRAY,
    &AS_MATRIX,
    &INDICES,
    &RESHAPE_OR_EMPTY,
    &INDICES_OR_EMPTY,
];

pub(crate) static RANGE: Primitive = Primitive::named("range")
    .help("The first y indices.")
    .examples("range 4\n\t0 1 2 3")
    .monad(|machine, right| {
        Ok(structure::range(structure::natural(&right)?, machine.profile.origin)?.into())
    })
    .undo_monad(|_, result| Ok(adapters::tally(&result)));

pub(crate) static RANGE_OR_POINTS: Primitive = Primitive::named("range-or-points")
    .help("The first y indices, or for a list y, the array of all points in that shape.")
    .examples("range-or-points 1 2\n\t[0 0] [0 1]")
    .monad(|machine, right| {
        let origin = machine.profile.origin;
        finish(
            machine,
            match right {
                Value::Array(_) => structure::coordinates(
                    &structure::naturals(&list(right, "a shape")?.into())?,
                    origin,
                ),
                count => structure::range(structure::natural(&count)?, origin),
            },
        )
    })
    .undo_monad(|_, result| match (structure::depth(&result), result.rank()) {
        (1, 1) => Ok(adapters::tally(&result)),
        _ => Ok(adapters::shape(&result)),
    });

pub(crate) static RAVEL: Primitive = Primitive::named("ravel")
    .help("The elements of y as a list.")
    .examples("ravel 2 2 reshape 1 2 3\n\t1 2 3 1")
    .moves(Moves::Elements)
    .on_cells(on_cells::deshape)
    .along_axis(|machine, _, axes, _, right| ravel_axes(machine, right, axes))
    .monad(|_, right| Ok(structure::ravel(right.into_array()).into()));

pub(crate) static RESHAPE: Primitive = Primitive::named("reshape")
    .help("The elements of y, repeated to fill the shape x.")
    .examples("5 reshape 1 2\n\t1 2 1 2 1")
    .moves(Moves::Picked)
    .dyad(|machine, left, right| {
        unwrapped(structure::reshape(
            at_least_list(right),
            &structure::naturals(&left)?,
            &machine.profile,
        ))
    });

pub(crate) static RESHAPE_COMPUTED: Primitive = Primitive::named("reshape-computed")
    .help("Like reshape, but y must have elements. A primitive in x has that length worked out: exactly (atop), rounded down (floor), or rounded up, repeating (rotate-axes) or padding (take-axes).")
    .examples("2 2 reshape-computed 1 2 3\n\t1 2\n\t3 1")
    .moves(Moves::Elements)
    .dyad(reshape);

fn reshape(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    if let &Value::Int(length @ 0..) = &left
        && machine.profile.arrays != ArrayModel::Flat
        && Kind::of(&right) != Kind::Boxed
    {
        return Ok(structure::repeat(right, &[length as usize])?.into());
    }
    let (mut array, profile) = (enclosed_if_atom(right, &machine.profile), &machine.profile);
    let is_rule = |length: &Value| matches!(length, Value::Primitive(_));
    let shape = match &left {
        Value::Array(lengths)
            if lengths.rank() <= 1
                && lengths.kind() == Kind::Boxed
                && let Some(axis) = lengths.iter().position(|length| is_rule(&length)) =>
        {
            complete_shape(lengths, axis, &mut array, profile)?
        }
        rule if is_rule(rule) => complete_shape(&left.into_array(), 0, &mut array, profile)?,
        lengths => structure::naturals(lengths)?,
    };
    if array.is_empty() && !shape.contains(&0) {
        return Err(Error::length("an empty array cannot be reshaped to one that has elements"));
    }
    finish(machine, structure::reshape(array, &shape, profile))
}

/// Works out the length of `axis` by the rule that stands there, and pads `array` if that says to.
fn complete_shape(
    lengths: &Array,
    axis: usize,
    array: &mut Array,
    profile: &Profile,
) -> Result<Shape> {
    let given = lengths
        .iter()
        .enumerate()
        .map(|(own, length)| if own == axis { Value::Int(1) } else { length });
    let mut shape = structure::naturals(&Value::list(given))?;
    let (rule, cell) = (lengths.get(axis), element_count(&shape)?);
    shape[axis] = match cell {
        0 => {
            return Err(Error::domain("a length cannot be worked out when another is 0"));
        }
        _ if rule.is_primitive(&ATOP) && !array.len().is_multiple_of(cell) => {
            return Err(Error::length(format!(
                "{} elements do not divide into cells of {cell}",
                array.len()
            )));
        }
        _ if rule.is_primitive(&ATOP) || rule.is_primitive(scalar::monad(Monadic::Floor)) => {
            array.len() / cell
        }
        _ if rule.is_primitive(&ROTATE_AXES) || rule.is_primitive(&TAKE_AXES) => {
            array.len().div_ceil(cell)
        }
        _ => {
            return Err(Error::domain(
                "a length must be a natural number, or a primitive that says how to work it out",
            ));
        }
    };
    if rule.is_primitive(&TAKE_AXES) {
        let count = i64::try_from(element_count(&shape)?).unwrap_or(i64::MAX);
        *array = structure::take(structure::ravel(array.clone()), &[count], profile)?;
    }
    Ok(shape)
}

#[inline]
fn enclosed_if_atom(value: Value, profile: &Profile) -> Array {
    match value {
        Value::Array(array) => array,
        atom => structure::enclose(atom, profile).into_array(),
    }
}

pub(crate) static RESHAPE_ARRAY: Primitive = Primitive::named("reshape-array")
    .help("Like reshape, but an empty x gives an array of rank 0, and not its element.")
    .examples("5 reshape-array 1 2\n\t1 2 1 2 1")
    .moves(Moves::Elements)
    .dyad(|machine, shape, right| {
        finish(
            machine,
            structure::reshape(right.into_array(), &naturals(machine, &shape)?, &machine.profile),
        )
    });

pub(crate) static AS_MATRIX: Primitive = Primitive::named("as-matrix")
    .help("The matrix with a row for each major cell of y.")
    .examples("as-matrix 1 2\n\t1\n\t2")
    .moves(Moves::Elements)
    .monad(|_, right| {
        let (&rows, cell) = right.shape().split_first().unwrap_or((&1, &[]));
        let shape = [rows, element_count(cell)?];
        Ok(right.into_array().with_shape(shape).into())
    });

pub(crate) static INDICES: Primitive = Primitive::named("indices")
    .help("The indices of an array of shape y: numbers for one axis, and otherwise points.")
    .examples("indices 1 2\n\t[0 0] [0 1]")
    .monad(|machine, shape| match naturals(machine, &shape)?[..] {
        [count] => finish(machine, structure::range(count, machine.profile.origin)),
        ref shape => finish(machine, structure::coordinates(shape, machine.profile.origin)),
    })
    .undo_monad(|_, result| Ok(adapters::shape(&result)));

/// Merges adjacent axes, or adds one of length 1.
fn ravel_axes(machine: &Machine, right: Value, axes: &Value) -> Result<Value> {
    let mut shape = Shape::from_slice(right.shape());
    if let Some(place) = axis::between(machine, axes, shape.len())? {
        shape.insert(place, 1);
        return Ok(right.into_array().with_shape(shape).into());
    }
    let axes = axis::several(machine, axes, shape.len())?;
    if !axes.windows(2).all(|pair| pair[0] + 1 == pair[1]) {
        return Err(Error::axis("the axes to ravel must be adjacent, and in order"));
    }
    let first = axes.first().copied().unwrap_or(shape.len());
    let merged = element_count(&shape.drain(first..first + axes.len()).collect::<Shape>())?;
    shape.insert(first, merged);
    Ok(right.into_array().with_shape(shape).into())
}

pub(crate) static RESHAPE_OR_EMPTY: Primitive = Primitive::named("reshape-or-empty")
    .help("Like reshape, but an empty x gives an empty list, and an empty y gives zeros.")
    .examples("5 reshape-or-empty 1 2\n\t1 2 1 2 1")
    .dyad(reshape_or_empty);

pub(crate) static INDICES_OR_EMPTY: Primitive = Primitive::named("indices-or-empty")
    .help("Like indices, but an empty y gives an empty list, and no length may be inexact.")
    .examples("indices-or-empty 3\n\t0 1 2")
    .monad(indices_or_empty);

fn reshape_or_empty(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (shape, mut elements) = (structure::naturals(exact(&left)?)?, at_least_list(right));
    if shape.is_empty() {
        return Ok(empty());
    }
    if elements.is_empty() {
        elements = at_least_list(Value::Int(0));
    }
    Ok(structure::reshape(elements, &shape, &machine.profile)?.into())
}

fn indices_or_empty(machine: &mut Machine, right: Value) -> Result<Value> {
    let origin = machine.profile.origin;
    match structure::naturals(exact(&right)?)?[..] {
        [] => Ok(empty()),
        [count] => Ok(structure::range(count, origin)?.into()),
        ref shape => Ok(structure::coordinates(shape, origin)?.into()),
    }
}
