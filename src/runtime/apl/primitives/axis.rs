//! An axis in brackets after a function.

use super::arguments::{integers, only};
use super::{derivation, indexing, nesting, reduce, spelling, structural};
use crate::array::structure;
use crate::array::{Error, Result, Shape, Value};
use crate::eval::{Machine, Primitive};
use crate::number::double;

pub(in crate::runtime::apl) static AXIS: Primitive =
    Primitive::new("[]", "axis").conjunction(with_axis);

/// The axis along which a function works.
#[derive(Clone, Copy)]
pub(super) enum Along<'a> {
    First,
    Last,
    Given(&'a Value),
}

impl Along<'_> {
    /// Counted from 0. Unless it was given, the rank must not be 0.
    #[inline]
    pub fn axis(self, machine: &Machine, rank: usize) -> Result<usize> {
        match self {
            Along::First => Ok(0),
            Along::Last => Ok(rank - 1),
            Along::Given(axis) => match several(machine, axis, rank)?[..] {
                [axis] => Ok(axis),
                _ => Err(Error::axis("this function takes one axis")),
            },
        }
    }
}

/// Different axes, counted from 0.
pub(super) fn several(machine: &Machine, axes: &Value, rank: usize) -> Result<Shape> {
    let given = integers(machine, axes)
        .map_err(|_| Error::axis("this function takes whole numbers for its axes"))?;
    let mut axes = Shape::new();
    for axis in given {
        match usize::try_from(axis.saturating_sub(machine.profile.origin)) {
            Ok(own) if axes.contains(&own) => {
                return Err(Error::axis(format!("the axis {axis} is given twice")));
            }
            Ok(own) if own < rank => axes.push(own),
            _ => {
                return Err(Error::axis(format!("an array of rank {rank} has no axis {axis}")));
            }
        }
    }
    Ok(axes)
}

/// If the axis is a fraction, how many axes come before the new one that it asks for.
pub(super) fn between(machine: &Machine, axis: &Value, rank: usize) -> Result<Option<usize>> {
    let is_fraction =
        |axis: &f64| double::to_near_whole(*axis, machine.profile.numbers.tolerance).is_none();
    let Some(axis) = only(axis).ok().and_then(|axis| axis.as_f64()).filter(is_fraction) else {
        return Ok(None);
    };
    let place = axis.ceil() - machine.profile.origin as f64;
    if !(0.0..=rank as f64).contains(&place) {
        return Err(Error::axis(format!(
            "an array of rank {rank} has no place for a new axis at {axis}"
        )));
    }
    Ok(Some(place as usize))
}

fn with_axis(
    machine: &mut Machine,
    function: &Value,
    axis: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let along = Along::Given(axis);
    let mix = if super::arguments::migration(machine) < 2 { "↑" } else { "⊃" };
    match (derivation(function), spelling(function), left) {
        (Some((operand, "/" | "⌿", _)), _, left) => {
            reduce::reduce(machine, operand, left, right, along)
        }
        (Some((operand, "\\" | "⍀", _)), _, left) => {
            reduce::scan(machine, operand, left, right, along)
        }
        (_, "/" | "⌿", Some(left)) => reduce::replicate(machine, left, right, along),
        (_, "\\" | "⍀", Some(left)) => reduce::expand(machine, left, right, along),
        (_, "⌽" | "⊖", left) => structural::rotate(machine, left, right, along),
        (_, "," | "⍪", Some(left)) => structural::catenate(machine, left, right, along),
        (_, ",", None) => structural::ravel_axes(machine, right, axis),
        (_, "↑", Some(left)) => {
            structural::slice_axes(machine, structure::take_along, &left, right, axis)
        }
        (_, "↓", Some(left)) => {
            structural::slice_axes(machine, structure::drop_along, &left, right, axis)
        }
        (_, spelling, None) if spelling == mix => nesting::mix_axes(machine, right, axis),
        (_, "↓", None) => nesting::split(machine, right, along),
        (_, "⊂", None) => nesting::enclose_axes(machine, right, axis),
        (_, "⊂", Some(left)) => nesting::partitioned_enclose(machine, left, right, along),
        (_, "⊆", Some(left)) => nesting::partition(machine, left, right, along),
        (_, "⌷", Some(left)) => indexing::squad(machine, left, right, Some(axis)),
        (_, _, Some(left))
            if matches!(function, Value::Primitive(Primitive { scalar_dyad: Some(_), .. })) =>
        {
            let (left, right) = if left.rank() <= right.rank() {
                (stretched(machine, left, right.shape(), axis)?, right)
            } else {
                let right = stretched(machine, right, left.shape(), axis)?;
                (left, right)
            };
            machine.call(function, Some(left), right)
        }
        _ => Err(Error::syntax("this function does not take an axis")),
    }
}

/// Lays `value` along some axes of `shape`, and repeats it along the others.
fn stretched(machine: &Machine, value: Value, shape: &[usize], axes: &Value) -> Result<Value> {
    let axes = several(machine, axes, shape.len())?;
    if value.as_array().is_none_or(|array| array.len() == 1) {
        return Ok(value);
    }
    if axes.len() != value.rank() {
        return Err(Error::axis(
            "there must be an axis for each of those of the argument of lower rank",
        ));
    }
    if !axes.iter().map(|axis| shape[*axis]).eq(value.shape().iter().copied()) {
        return Err(Error::length("the arguments differ in length along the axes that are given"));
    }
    let targets: Shape =
        (0..shape.len()).filter(|axis| !axes.contains(axis)).chain(axes.iter().copied()).collect();
    let lengths: Shape = targets.iter().map(|axis| shape[*axis]).collect();
    let repeated = structure::reshape(value.into_array(), &lengths, &machine.profile)?;
    Ok(structure::transpose(repeated, &targets, &machine.profile)?.into())
}
