//! Undoing: finding the argument for which a function gives a result.
//!
//! A derived function is taken apart by the declaration of its modifier, down to primitives. A
//! primitive's declaration proposes an argument, which is accepted only if it gives the result.

use super::compose::SWAP;
use super::form::{Form, conjoined, constant, dyad_of, modified};
use super::scalar;
use crate::array::{
    Array, ArrayModel, Error, Profile, Result, Value, arithmetic, deeper, poll, structure,
};
use crate::eval::{Derived, Known, Machine, Primitive, RangeCheck};
use crate::number::{Dyadic, Monadic};

pub(super) static ALL: &[&Primitive] = &[&UNDO];

pub(crate) static UNDO: Primitive = Primitive::named("undo")
    .help("The y for which f gives the argument, with any x as its left argument.")
    .examples("3 add undo 10\n\t7")
    .adverb(undo)
    .undo_derived(|machine, function, _, known, result| match known {
        Known::Nothing => machine.call(function, None, result),
        Known::Left(left) => machine.call(function, Some(left), result),
        Known::Right(right) => solve(machine, function, Known::Right(result), right),
        Known::Same => Err(no_inverse()),
    });

/// The alternates of a block, in the order in which lowering gives them.
const FINDS_RIGHT: usize = 0;
const FINDS_LEFT: usize = 1;

/// The inverse, as a function.
pub(crate) fn of(function: &Value) -> Value {
    modified(function, &UNDO)
}

/// The right argument for which `function`, with any `left`, gives `result`.
pub(crate) fn undo(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    result: Value,
) -> Result<Value> {
    solve(machine, function, left.into(), result)
}

/// The argument that is not known.
pub(crate) fn solve(
    machine: &mut Machine,
    function: &Value,
    known: Known,
    result: Value,
) -> Result<Value> {
    poll()?;
    let form = Form::of(function, known.has_left());
    if let Some(equivalent) = form.equivalent(machine, known.has_left()) {
        return deeper(|| solve(machine, &equivalent, known, result));
    }
    let solution = match form {
        Form::Constant(value) => same(machine, value, result),
        Form::Primitive(primitive) => solve_primitive(machine, primitive, known, result),
        Form::Modified(modifier, first, second) => match modifier.undo_derived {
            Some(undo) => deeper(|| undo(machine, first, second, known, result)),
            None => Err(no_inverse()),
        },
        Form::Fork(first, middle, last) => deeper(|| {
            let (side, inner) = match (constant(first), constant(last)) {
                (Some(first), _) => (Known::Left(first.clone()), last),
                (_, Some(last)) => (Known::Right(last.clone()), first),
                _ => {
                    return Err(Error::domain(
                        "a train can be undone only if one side is constant",
                    ));
                }
            };
            let result = solve(machine, middle, side, result)?;
            solve(machine, inner, known, result)
        }),
        Form::Opaque => match known {
            Known::Nothing => machine.call_alternate(function, FINDS_RIGHT, None, result),
            Known::Left(left) => machine.call_alternate(function, FINDS_RIGHT, Some(left), result),
            Known::Right(right) => {
                machine.call_alternate(function, FINDS_LEFT, Some(right), result)
            }
            Known::Same => None,
        }
        .unwrap_or_else(|| {
            Err(Error::domain("this function cannot be undone, as it does not define this inverse"))
        }),
    };
    solution.map_err(|error| match principal(function) {
        Some(primitive) => error.naming(primitive.spelling),
        None => error,
    })
}

/// A primitive, or the modifier that derived a function, as the program spelled it.
fn principal(function: &Value) -> Option<&'static Primitive> {
    match function {
        Value::Primitive(primitive) => Some(primitive),
        Value::Derived(derived)
            if let Derived::Modified { modifier: Value::Primitive(own), .. } = **derived =>
        {
            Some(own)
        }
        _ => None,
    }
}

fn solve_primitive(
    machine: &mut Machine,
    primitive: &'static Primitive,
    known: Known,
    result: Value,
) -> Result<Value> {
    // Where numbers need not be finite, an arithmetic inverse is its formula, and NaN its refusal.
    let is_arithmetic = match known {
        Known::Nothing => primitive.scalar_monad.is_some_and(scalar::is_formula),
        _ => primitive.scalar_dyad.is_some_and(scalar::is_dyadic_formula),
    };
    let is_trusted = primitive.range_check != RangeCheck::ByCalling
        || (is_arithmetic && !machine.profile.numbers.finite);
    let expected = (!is_trusted).then(|| result.clone());
    let proposal = match (&known, primitive) {
        (Known::Nothing, Primitive { undo_monad: Some(undo), .. })
        | (Known::Same, Primitive { undo_self: Some(undo), .. }) => undo(machine, result),
        (Known::Left(other), Primitive { undo_right: Some(undo), .. })
        | (Known::Right(other), Primitive { undo_left: Some(undo), .. }) => {
            undo(machine, other.clone(), result)
        }
        (Known::Nothing, Primitive { scalar_monad: Some(operation), .. }) => {
            scalar::undo_monad(*operation, result, &machine.profile)
        }
        (_, Primitive { scalar_dyad: Some(operation), .. }) => {
            scalar::undo_dyad(*operation, known.clone(), result, &machine.profile)
        }
        _ => Err(no_inverse()),
    }?;
    match expected {
        Some(expected) => checked(machine, &primitive.into(), known, proposal, &expected),
        None => Ok(proposal),
    }
}

/// Gives the proposal if `function` makes `result` of it, to within rounding.
pub(crate) fn checked(
    machine: &mut Machine,
    function: &Value,
    known: Known,
    proposal: Value,
    result: &Value,
) -> Result<Value> {
    let (left, right) = match known {
        Known::Nothing => (None, proposal.clone()),
        Known::Left(left) => (Some(left), proposal.clone()),
        Known::Right(right) => (Some(proposal.clone()), right),
        Known::Same => (Some(proposal.clone()), proposal.clone()),
    };
    let again = machine.call(function, left, right)?;
    let (profile, primitive) = (&machine.profile, dyad_of(function));
    let is_right = structure::matches(&again, result, profile)
        || match (primitive, &again) {
            (Some(primitive), _) if primitive.moves.is_some() => false,
            // Arithmetic lets one number stand for an array of it, and so does its inverse.
            (Some(primitive), Value::Array(all))
                if primitive.scalar_dyad.is_some() && result.as_array().is_none() =>
            {
                all.iter().all(|one| is_near(&one, result, profile))
            }
            _ => is_near(&again, result, profile),
        };
    if is_right { Ok(proposal) } else { Err(out_of_range()) }
}

/// Whether two values differ only as a calculation and its inverse may make them.
fn is_near(one: &Value, other: &Value, profile: &Profile) -> bool {
    const SLACK: f64 = 1e-6;
    let size = |number: Result<Value>| {
        let magnitude = arithmetic::monadic(Monadic::Abs, number.ok()?, profile).ok()?;
        Some(magnitude.as_number()?.to_f64())
    };
    match (one, other) {
        (Value::Array(one), Value::Array(other)) => {
            let mut pairs = one.iter().zip(other.iter());
            one.shape() == other.shape()
                && deeper(|| pairs.all(|(one, other)| is_near(&one, &other, profile)))
        }
        _ if one.is_number() && other.is_number() => {
            let error = size(arithmetic::atom_dyadic(Dyadic::Subtract, one, other, profile));
            error
                .zip(size(Ok(other.clone())))
                .is_some_and(|(error, size)| error <= SLACK * size.max(1.0))
        }
        _ => structure::matches(one, other, profile),
    }
}

/// Undoes a modifier that calls its operand on parts of the arguments, by having it call the inverse.
pub(crate) fn mapped(
    machine: &mut Machine,
    (function, modifier, operand): (&Value, &'static Primitive, &Value),
    known: Known,
    result: Value,
) -> Result<Value> {
    let (function, left) = match known {
        Known::Nothing => (function.clone(), None),
        Known::Left(left) => (function.clone(), Some(left)),
        // A right operand that tells the arguments apart would have to be swapped too.
        Known::Right(_) | Known::Same if !matches!(operand, Value::Nothing | Value::Int(_)) => {
            return Err(no_inverse());
        }
        Known::Right(right) => (modified(function, &SWAP), Some(right)),
        Known::Same => (modified(function, &SWAP), None),
    };
    machine.call(&conjoined(&of(&function), modifier, operand), left, result)
}

/// The inverse of what gives `expected` whatever its argument is.
pub(crate) fn same(machine: &Machine, expected: &Value, result: Value) -> Result<Value> {
    match structure::matches(expected, &result, &machine.profile) {
        true => Ok(result),
        false => Err(out_of_range()),
    }
}

pub(crate) fn out_of_range() -> Error {
    Error::domain("this cannot be undone, because no argument gives this result")
}

pub(crate) fn no_inverse() -> Error {
    Error::domain("this use of $name cannot be undone")
}

/// The result of a function that never gives an atom.
pub(crate) fn array(result: Value) -> Result<Array> {
    match result {
        Value::Array(array) => Ok(array),
        _ => Err(out_of_range()),
    }
}

/// Refuses an atom, unless the profile counts it as an array.
pub(crate) fn check_is_array(machine: &Machine, result: &Value) -> Result<()> {
    let is_array = result.as_array().is_some() || machine.profile.arrays == ArrayModel::Nested;
    is_array.then_some(()).ok_or_else(out_of_range)
}
