//! ivy's built-in operators. Each adapts a shared kernel to ivy's arguments and edge cases.

pub(super) mod decoration;
mod formatting;
pub(super) mod indexing;
pub(super) mod joining;
mod numbers;
mod scalar;
mod search;
mod selection;
mod shaping;
pub(super) mod system;

pub(super) use scalar::COMPLEX;

use crate::array::{Array, Data, Error, Kind, Result, Value, structure};
use crate::eval::Primitive;
use crate::number::Number;

/// The operators by topic, as `)help` lists them.
pub(super) static FAMILIES: [(&str, &[&Primitive]); 9] = [
    ("arithmetic", scalar::ARITHMETIC),
    ("trigonometry", scalar::TRIGONOMETRY),
    ("logic", scalar::LOGIC),
    ("numbers", numbers::ALL),
    ("shape", shaping::ALL),
    ("selection", selection::ALL),
    ("search", search::ALL),
    ("strings", formatting::ALL),
    ("system", system::ALL),
];

pub(super) fn operators() -> impl Iterator<Item = &'static Primitive> {
    FAMILIES.iter().flat_map(|(_, family)| family.iter().copied())
}

pub(super) fn decorations() -> impl Iterator<Item = &'static Primitive> {
    decoration::ALL.iter().copied()
}

pub(super) fn all() -> impl Iterator<Item = &'static Primitive> {
    operators().chain(decorations())
}

pub(super) fn empty() -> Value {
    Array::list(Data::default()).into()
}

/// An array as it is, and a scalar as a vector of one.
fn as_array(value: Value) -> Array {
    match value {
        Value::Array(array) => array,
        scalar => Array::list([scalar].into_iter().collect()),
    }
}

/// The same, where a matrix will not do.
fn as_vector(value: Value) -> Result<Array> {
    match value.rank() {
        0 | 1 => Ok(as_array(value)),
        _ => Err(Error::rank("this needs a vector, not a matrix")),
    }
}

/// Beside a matrix, ivy makes a rational or complex scalar a matrix too, and any other a vector.
fn as_array_beside(value: Value, other_rank: usize) -> Array {
    match value.as_number().as_deref() {
        Some(Number::Ratio(_) | Number::Complex(_)) if other_rank > 1 => {
            as_array(value).with_shape([1, 1])
        }
        _ => as_array(value),
    }
}

/// A count or an index is never a float, even a whole one.
fn exact(value: &Value) -> Result<&Value> {
    let is_float =
        |element: &Value| matches!(element.as_number().as_deref(), Some(Number::Real(_)));
    match value.as_array().map(Array::data) {
        Some(Data::Boxed(elements)) if elements.iter().any(is_float) => {}
        None if is_float(value) => {}
        _ => return Ok(value),
    }
    Err(Error::domain("this needs an integer, not a float; floor makes one"))
}

fn is_nested(array: &Array) -> bool {
    array.kind() == Kind::Boxed && array.iter().any(|element| element.rank() > 0)
}

fn is_single(value: &Value) -> bool {
    value.as_array().is_none_or(|array| array.len() == 1)
}

/// The only element of a vector of one, and anything else as it is.
fn unwrap_single(array: Array) -> Value {
    if array.shape() == [1] { array.get(0) } else { array.into() }
}

/// A matrix of one row or one column as a vector.
fn unwrap_line(array: Array) -> Value {
    match array.shape() {
        [1, _] | [_, 1] => structure::ravel(array).into(),
        _ => array.into(),
    }
}

/// Whether every element is a character. That is so of an empty array.
fn is_text(array: &Array) -> bool {
    array.kind().is_character() || array.iter().all(|element| matches!(element, Value::Char(_)))
}

/// Records what pads an array: a blank if it is text, and otherwise zeros shaped like its first
/// element.
fn with_padding(array: Array) -> Result<Array> {
    Ok(match array.kind() {
        _ if array.is_empty() => array.with_fill(Some(Value::Int(0))),
        Kind::Boxed if is_text(&array) => array.with_fill(Some(' '.into())),
        Kind::Boxed => {
            let zeros = match array.get(0) {
                Value::Array(first) => structure::repeat(Value::Int(0), first.shape())?.into(),
                _ => Value::Int(0),
            };
            array.with_fill(Some(zeros))
        }
        _ => array,
    })
}
