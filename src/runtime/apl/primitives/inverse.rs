//! The inverses that `⍣` uses for a negative count.
//!
//! That of `⍺ f ⍵` gives `⍵` back from `⍺` and the result. A derived function is taken apart, down
//! to primitives whose inverses are known.

use super::arguments::{finish, integers, is_simple, rounded, vector};
use super::axis::{AXIS, Along};
use super::{cells, derivation, nesting, operators, scalar, search, spelling, structural};
use crate::array::arithmetic;
use crate::array::structure::{self, Indexing};
use crate::array::{Class, Error, Result, Shape, Value, deeper, element_count};
use crate::eval::{Derived, Machine, Native, Primitive};
use crate::number::{Dyadic, Monadic};
use crate::primitive::adapters;

pub(super) fn of(function: &Value) -> Value {
    let function = function.clone();
    Native::value("an inverse", move |machine, left, result| undo(machine, &function, left, result))
}

fn none() -> Error {
    Error::domain("no inverse is known for this function")
}

fn undo(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    result: Value,
) -> Result<Value> {
    match (function, left) {
        (Value::Derived(derived), left) => {
            deeper(|| undo_derived(machine, function, derived, left, result))
        }
        (_, Some(left)) => right_argument(machine, function, left, result),
        (_, None) => only_argument(machine, function, result),
    }
}

fn only_argument(machine: &mut Machine, function: &Value, result: Value) -> Result<Value> {
    let profile = &machine.profile;
    match spelling(function) {
        "+" | "-" | "÷" | "~" | "⊢" | "⊣" | "⌷" | "⌽" | "⊖" | "⍉" | "⌹" | "⎕UCS" => {
            machine.call(function, None, result)
        }
        "*" => arithmetic::monadic(Monadic::Log, result, profile),
        "⍟" => arithmetic::monadic(Monadic::Exp, result, profile),
        "○" => arithmetic::dyadic(Dyadic::Divide, result, std::f64::consts::PI.into(), profile),
        "⊂" if result.rank() == 0 => nesting::first(machine, result),
        "↓" => nesting::mix(machine, result),
        "↑" => nesting::split(machine, result, Along::Last),
        "⊃" => Ok(structure::enclose(result, profile)),
        "⍸" => counts(machine, result),
        "⍳" => {
            let shape = adapters::shape(&result);
            let is_right = structure::matches(
                &machine.monad(&search::IOTA, shape.clone())?,
                &result,
                &machine.profile,
            );
            is_right.then_some(shape).ok_or_else(|| Error::domain("this is no result of ⍳"))
        }
        _ => Err(none()),
    }
}

/// The `⍵` for which `left f ⍵` is `result`.
fn right_argument(
    machine: &mut Machine,
    function: &Value,
    left: Value,
    result: Value,
) -> Result<Value> {
    let profile = &machine.profile;
    match spelling(function) {
        "⊢" => Ok(result),
        "-" | "÷" | "=" | "≠" | "⎕UCS" => machine.call(function, Some(left), result),
        "+" => arithmetic::dyadic(Dyadic::Subtract, result, left, profile),
        "×" => arithmetic::dyadic(Dyadic::DivideOrOne, result, left, profile),
        "*" => arithmetic::dyadic(Dyadic::Log, left, result, profile),
        "⍟" => arithmetic::dyadic(Dyadic::Power, left, result, profile),
        "○" | "⌽" | "⊖" => machine.call(
            function,
            Some(arithmetic::monadic(Monadic::Negate, left, profile)?),
            result,
        ),
        "⍉" => {
            let places = machine.monad(&search::GRADE_UP, vector(left)?.into())?;
            machine.dyad(&structural::TRANSPOSE, places, result)
        }
        "⊥" => digits(machine, left, result),
        "⊤" => machine.dyad(&scalar::DECODE, left, result),
        "⌹" => machine.dyad(&scalar::DOMINO, left, result),
        "↓" => {
            let lengths = integers(machine, &left)?.into_iter().zip(result.shape());
            let counts = Value::list(lengths.map(|(count, &length)| {
                (-count - length as i64 * if count < 0 { -1 } else { 1 }).into()
            }));
            machine.dyad(&structural::TAKE, counts, result)
        }
        "," | "⍪" => without_end(machine, function, left, result, 1),
        "\\" => super::reduce::replicate(machine, booleans(left)?, result, Along::Last),
        "⍀" => super::reduce::replicate(machine, booleans(left)?, result, Along::First),
        "/" => super::reduce::expand(machine, booleans(left)?, result, Along::Last),
        "⌿" => super::reduce::expand(machine, booleans(left)?, result, Along::First),
        _ => Err(none()),
    }
}

/// The `⍺` for which `⍺ f right` is `result`.
fn left_argument(
    machine: &mut Machine,
    function: &Value,
    right: Value,
    result: Value,
) -> Result<Value> {
    let profile = &machine.profile;
    match (spelling(function), derivation(function)) {
        ("⊣", _) => Ok(result),
        ("+" | "×" | "=" | "≠", _) => right_argument(machine, function, right, result),
        ("-", _) => arithmetic::dyadic(Dyadic::Add, result, right, profile),
        ("÷", _) => arithmetic::dyadic(Dyadic::Multiply, result, right, profile),
        ("*", _) => arithmetic::dyadic(Dyadic::Root, right, result, profile),
        ("⍟", _) => arithmetic::dyadic(Dyadic::Root, result, right, profile),
        ("," | "⍪", _) => without_end(machine, function, right, result, -1),
        (_, Some((operand, "⍨", _))) => undo(machine, operand, Some(right), result),
        (_, Some((fold, ".", pair))) if (spelling(fold), spelling(pair)) == ("+", "×") => {
            let (result, right) = (
                machine.monad(&structural::TRANSPOSE, result)?,
                machine.monad(&structural::TRANSPOSE, right)?,
            );
            let solved = machine.dyad(&scalar::DOMINO, result, right)?;
            machine.monad(&structural::TRANSPOSE, solved)
        }
        _ => Err(none()),
    }
}

/// The `⍵` for which `⍵ f ⍵` is `result`.
fn both_arguments(machine: &Machine, function: &Value, result: Value) -> Result<Value> {
    match spelling(function) {
        "⊢" | "⊣" | "⌈" | "⌊" | "∧" | "∨" => Ok(result),
        "+" => arithmetic::monadic(Monadic::Halve, result, &machine.profile),
        "×" => arithmetic::monadic(Monadic::Sqrt, result, &machine.profile),
        _ => Err(none()),
    }
}

fn undo_derived(
    machine: &mut Machine,
    function: &Value,
    derived: &Derived,
    left: Option<Value>,
    result: Value,
) -> Result<Value> {
    let is_array = |operand: &Value| operand.class() == Class::Data;
    let (first, operator, second) = match derived {
        Derived::Atop { outer, inner } => (outer, "⍤", inner),
        Derived::Fork { left: bound, middle, right: inner } if is_array(bound) => {
            let result = undo(machine, middle, Some(bound.clone()), result)?;
            return undo(machine, inner, left, result);
        }
        _ => derivation(function).ok_or_else(none)?,
    };
    match (operator, left) {
        ("⍨", Some(left)) => left_argument(machine, first, left, result),
        ("⍨", None) => both_arguments(machine, first, result),
        ("¨", left) => {
            machine.call(&modified(of(first), &operators::EACH, Value::Nothing), left, result)
        }
        ("∘", None) if is_array(first) => undo(machine, second, Some(first.clone()), result),
        ("∘", None) if is_array(second) => left_argument(machine, first, second.clone(), result),
        ("∘", left) => undo(machine, first, left, result)
            .and_then(|result| undo(machine, second, None, result)),
        ("⍤", left) if is_array(second) => cells::rank(machine, &of(first), second, left, result),
        ("⍤", left) => undo(machine, first, None, result)
            .and_then(|result| undo(machine, second, left, result)),
        ("⍥", left) => {
            let left = left.map(|left| machine.call(second, None, left)).transpose()?;
            undo(machine, first, left, result)
                .and_then(|result| undo(machine, second, None, result))
        }
        ("⍣", left) if is_array(second) => {
            let count = arithmetic::monadic(Monadic::Negate, second.clone(), &machine.profile)?;
            operators::power(machine, first, &count, left, result)
        }
        ("\\", None) => differences(machine, first, result, Along::Last),
        ("⍀", None) => differences(machine, first, result, Along::First),
        (".", Some(left)) if (spelling(first), spelling(second)) == ("+", "×") => {
            machine.dyad(&scalar::DOMINO, result, left)
        }
        ("∘.", Some(left)) => {
            let corner = vec![Some(Value::Int(0)); left.rank()];
            let row = finish(
                machine,
                structure::select_axes(
                    &result.into_array(),
                    &corner,
                    Indexing::FROM_ZERO,
                    &machine.profile,
                ),
            )?;
            let left = structure::enclose(nesting::first(machine, left)?, &machine.profile);
            machine.call(&modified(of(first), &operators::EACH, Value::Nothing), Some(left), row)
        }
        ("[]", left) => undo_along(machine, first, second, left, result),
        _ => Err(none()),
    }
}

fn undo_along(
    machine: &mut Machine,
    function: &Value,
    axis: &Value,
    left: Option<Value>,
    result: Value,
) -> Result<Value> {
    let along = |function: Value| modified(function, &AXIS, axis.clone());
    let spelled = |spelling| super::spelled(spelling).map(Value::from).map(along).ok_or_else(none);
    match (spelling(function), derivation(function), left) {
        (_, Some((operand, "\\" | "⍀", _)), None) => {
            differences(machine, operand, result, Along::Given(axis))
        }
        ("⌽" | "⊖", _, left) => {
            let amounts = left
                .map(|left| arithmetic::monadic(Monadic::Negate, left, &machine.profile))
                .transpose()?;
            structural::rotate(machine, amounts, result, Along::Given(axis))
        }
        ("⊂" | "↓", _, None) => nesting::mix_axes(machine, result, axis),
        ("-" | "÷" | "=" | "≠", _, left @ Some(_)) => {
            machine.call(&along(function.clone()), left, result)
        }
        ("+", _, Some(left)) => machine.call(&spelled("-")?, Some(result), left),
        ("×", _, Some(left)) => machine.call(&spelled("÷")?, Some(result), left),
        _ => Err(none()),
    }
}

fn modified(left: Value, operator: &'static Primitive, right: Value) -> Value {
    Derived::Modified { modifier: operator.into(), left, right }.into()
}

/// Undoes the scan of an associative function, by each pair of neighbours.
fn differences(
    machine: &mut Machine,
    function: &Value,
    result: Value,
    along: Along,
) -> Result<Value> {
    if !matches!(spelling(function), "+" | "×" | "=" | "≠") {
        return Err(none());
    }
    let (axis, profile) = (along.axis(machine, result.rank().max(1))?, &machine.profile);
    let array = match result {
        Value::Array(array) if array.rank() > 0 && !array.is_empty() => array,
        unchanged => return Ok(unchanged),
    };
    let part = |count| structure::drop_along(array.clone(), axis, count, profile).map(Value::from);
    let (first, earlier, later) =
        (structure::take_along(array.clone(), axis, 1, profile)?, part(-1)?, part(1)?);
    let rest = right_argument(machine, function, earlier, later)?.into_array();
    finish(machine, structure::catenate(first, rest, axis, &machine.profile))
}

/// With one radix, there are as many digits as the largest number needs.
fn digits(machine: &mut Machine, radices: Value, numbers: Value) -> Result<Value> {
    if radices.rank() > 0 {
        return machine.dyad(&scalar::ENCODE, radices, numbers);
    }
    let magnitude =
        |number: Value| number.as_f64().filter(|number| *number >= 0.0).ok_or_else(none);
    let radix = Some(magnitude(radices.clone())?).filter(|radix| *radix >= 2.0).ok_or_else(none)?;
    let largest = numbers
        .clone()
        .into_array()
        .iter()
        .try_fold(0.0, |largest, number| magnitude(number).map(|own| own.max(largest)))?;
    let count = std::iter::successors(Some(1.0), |power| Some(power * radix))
        .take_while(|power| *power <= largest)
        .count();
    machine.dyad(
        &scalar::ENCODE,
        structure::repeat(radices, &[count.max(usize::from(largest > 0.0))])?.into(),
        numbers,
    )
}

/// How often each index occurs, in the least array that has them all.
fn counts(machine: &Machine, indices: Value) -> Result<Value> {
    let origin = machine.profile.origin;
    if is_simple(&indices) {
        return finish(
            machine,
            structure::count_indices(vector(rounded(machine, indices))?.data(), origin),
        );
    }
    let points = vector(indices)?;
    let mut shape =
        Shape::from_elem(0, structure::first(&points, &machine.profile).into_array().len());
    for point in points.iter() {
        for (length, index) in shape.iter_mut().zip(integers(machine, &point)?) {
            *length = (*length).max(usize::try_from(index.saturating_sub(origin - 1)).unwrap_or(0));
        }
    }
    let size = element_count(&shape)?;
    let counts = structure::count_indices(
        structure::point_positions(&shape, &points, super::indexing(machine))?.data(),
        0,
    )?;
    let padded =
        structure::take(counts, &[i64::try_from(size).unwrap_or(i64::MAX)], &machine.profile)?;
    finish(machine, Ok(padded.with_shape(shape)))
}

fn booleans(mask: Value) -> Result<Value> {
    let is_boolean = |count: Value| matches!(count.as_integer(), Some(0 | 1));
    mask.clone().into_array().iter().all(is_boolean).then_some(mask).ok_or_else(none)
}

/// Removes what a catenation added at the front, for `side` 1, or at the back, for ¯1.
fn without_end(
    machine: &Machine,
    function: &Value,
    added: Value,
    result: Value,
    side: i64,
) -> Result<Value> {
    let result = search::with_cells(result)?;
    let axis = if super::catenation(function) == Some(true) { 0 } else { result.rank() - 1 };
    let count = if added.rank() == result.rank() { added.shape()[axis] as i64 } else { 1 };
    finish(machine, structure::drop_along(result, axis, side * count, &machine.profile))
}
