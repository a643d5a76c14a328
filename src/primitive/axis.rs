//! Calling a function along a chosen axis.

use super::arguments::{integers, only};
use super::form::{Form, conjoined};
use super::inverse;
use super::nest::{self, ENCLOSE, SPLIT};
use super::reduce::{self, SCAN_FIRST, SCAN_LAST};
use super::turn::{self, REVERSE_FIRST, REVERSE_LAST, ROTATE_FIRST, ROTATE_LAST};
use crate::array::{Error, Result, Shape, Value, deeper, structure};
use crate::eval::{Known, Machine, Moves, Primitive};
use crate::number::double;

pub(super) static ALL: &[&Primitive] = &[&ALONG_AXIS];

pub(crate) static ALONG_AXIS: Primitive = Primitive::named("along-axis")
    .help(
        "f along the axis or axes g, for a function that says it can take one, or for arithmetic.",
    )
    .examples("(reverse-last along-axis 0) 2 2 reshape 1 2 3 4\n\t3 4\n\t1 2")
    .moves(Moves::ElementsIf(|function, has_left| match Form::of(function, has_left) {
        Form::Primitive(own) => matches!(own.moves, Some(Moves::Elements)),
        Form::Modified(Primitive { moves: Some(Moves::ElementsIf(holds)), .. }, operand, _) => {
            deeper(|| holds(operand, has_left))
        }
        _ => false,
    }))
    .conjunction(call_along)
    .undo_derived(|machine, function, axis, known, result| {
        let proposal = undo_along(machine, function, axis, known.clone(), result.clone())?;
        inverse::checked(machine, &conjoined(function, &ALONG_AXIS, axis), known, proposal, &result)
    });

/// The axis along which a function works.
#[derive(Clone, Copy)]
pub(crate) enum Along<'a> {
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
pub(crate) fn several(machine: &Machine, axes: &Value, rank: usize) -> Result<Shape> {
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
pub(crate) fn between(machine: &Machine, axis: &Value, rank: usize) -> Result<Option<usize>> {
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

fn call_along(
    machine: &mut Machine,
    function: &Value,
    axis: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    match (Form::of(function, left.is_some()), left) {
        (form @ Form::Primitive(_), left)
            if let Some(equivalent) = form.equivalent(machine, left.is_some()) =>
        {
            call_along(machine, &equivalent, axis, left, right)
        }
        (Form::Primitive(Primitive { along_axis: Some(call), .. }), left) => {
            call(machine, &Value::Nothing, axis, left, right)
        }
        (Form::Modified(Primitive { along_axis: Some(call), .. }, operand, _), left) => {
            call(machine, operand, axis, left, right)
        }
        (Form::Primitive(Primitive { scalar_dyad: Some(_), .. }), Some(left)) => {
            let (left, right) = aligned(machine, left, right, axis)?;
            machine.call(function, Some(left), right)
        }
        _ => Err(Error::syntax("this function does not take an axis")),
    }
}

fn undo_along(
    machine: &mut Machine,
    function: &Value,
    axis: &Value,
    known: Known,
    result: Value,
) -> Result<Value> {
    match (Form::of(function, known.has_left()), known) {
        (Form::Modified(own, operand, _), known) if own == &SCAN_LAST || own == &SCAN_FIRST => {
            reduce::undo_scan(machine, operand, known, result, Along::Given(axis))
        }
        (Form::Primitive(own), Known::Nothing) if own == &ENCLOSE || own == &SPLIT => {
            nest::mix_axes(machine, result, axis)
        }
        (Form::Primitive(own), Known::Nothing) if own == &REVERSE_LAST || own == &REVERSE_FIRST => {
            call_along(machine, function, axis, None, result)
        }
        (Form::Primitive(own), Known::Left(left))
            if own == &ROTATE_LAST || own == &ROTATE_FIRST =>
        {
            call_along(machine, function, axis, Some(turn::negated(machine, left)?), result)
        }
        (Form::Primitive(Primitive { scalar_dyad: Some(_), .. }), Known::Left(left)) => {
            let (left, result) = aligned(machine, left, result, axis)?;
            inverse::undo(machine, function, Some(left), result)
        }
        _ => Err(Error::domain("this function cannot be undone along an axis")),
    }
}

/// Both arguments in the shape of the one of greater rank.
fn aligned(machine: &Machine, left: Value, right: Value, axes: &Value) -> Result<(Value, Value)> {
    if left.rank() <= right.rank() {
        return Ok((stretched(machine, left, right.shape(), axes)?, right));
    }
    let right = stretched(machine, right, left.shape(), axes)?;
    Ok((left, right))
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
