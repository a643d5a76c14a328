//! Reading the arguments of primitives, and making their results into values.

use crate::array::structure::{Indexing, to_value};
use crate::array::{Array, Data, Error, Result, Value};
use crate::eval::Machine;

/// A kernel's result as a value.
#[inline]
pub(crate) fn finish(machine: &Machine, array: Result<Array>) -> Result<Value> {
    Ok(to_value(array?, &machine.profile))
}

/// The same, where a result of rank 0 is given as its element.
pub(crate) fn unwrapped(result: Result<Array>) -> Result<Value> {
    result.map(|array| if array.rank() == 0 { array.get(0) } else { array.into() })
}

/// An argument that has major cells. `what` names it in the error.
#[inline]
pub(crate) fn with_axis(value: Value, what: &str) -> Result<Array> {
    match value {
        Value::Array(array) if array.rank() > 0 => Ok(array),
        _ => Err(Error::rank(format!("{what} must have rank 1 or more"))),
    }
}

#[inline]
pub(crate) fn list(value: Value, what: &str) -> Result<Array> {
    match value {
        Value::Array(array) if array.rank() == 1 => Ok(array),
        _ => Err(Error::rank(format!("{what} must be a list"))),
    }
}

/// Adding axes one at a time takes quadratic time, so the functions that do stop at this many.
const MAX_RANK: usize = 10_000;

pub(crate) fn within_rank_limit(array: Array) -> Result<Value> {
    match array.rank() {
        ..=MAX_RANK => Ok(array.into()),
        _ => Err(Error::limit(format!("an array with more than {MAX_RANK} axes is too large"))),
    }
}

/// Whether an array has an array in it.
pub(crate) fn is_nested(array: &Array) -> bool {
    let is_array = |item: &Value| item.as_array().is_some();
    matches!(array.data(), Data::Boxed(items) if items.iter().any(is_array))
}

/// The elements of a left argument that has an array for each of several axes.
pub(crate) fn per_axis(axes: &Array) -> Result<Vec<Array>> {
    let refusal = || Error::domain("a left argument for several axes must be a list of arrays");
    let arrays = axes
        .iter()
        .map(|axis| axis.as_array().filter(|_| axes.rank() <= 1).cloned().ok_or_else(refusal));
    arrays.collect()
}

#[inline]
pub(crate) fn indexing(machine: &Machine) -> Indexing {
    Indexing::from_origin(machine.profile.origin)
}
