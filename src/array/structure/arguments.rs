//! Reading a value as the count, or the list of counts, that a kernel takes.

use smallvec::SmallVec;

use crate::array::{Array, Error, Result, Shape, Value, copy_shape};

/// A whole number, alone or in an array of rank 0.
#[inline]
pub(crate) fn integer(value: &Value) -> Result<i64> {
    match value {
        Value::Int(integer) => Ok(*integer),
        Value::Array(array) if array.rank() == 0 => whole(&array.get(0)),
        Value::Array(_) => Err(Error::rank("expected one integer, but found an array")),
        atom => whole(atom),
    }
}

/// The same, if it is not negative.
#[inline]
pub(crate) fn natural(value: &Value) -> Result<usize> {
    not_negative(integer(value)?)
}

/// A list of whole numbers, or one alone.
#[inline]
pub(crate) fn integers(value: &Value) -> Result<SmallVec<[i64; 4]>> {
    match value {
        Value::Int(only) => Ok(SmallVec::from_buf_and_len([*only, 0, 0, 0], 1)),
        _ => integers_of_any(value),
    }
}

/// Calls a kernel with the same, at no cost if there is one alone.
#[inline(always)]
pub(crate) fn by_counts(
    counts: Value,
    kernel: impl FnOnce(&[i64]) -> Result<Array>,
) -> Result<Array> {
    let (only, several);
    let integers = match counts {
        Value::Int(integer) => {
            only = [integer];
            &only[..]
        }
        _ => {
            several = integers_of_any(&counts)?;
            &several[..]
        }
    };
    counts.discard();
    kernel(integers)
}

fn integers_of_any(value: &Value) -> Result<SmallVec<[i64; 4]>> {
    match value {
        Value::Array(array) if array.rank() > 1 => Err(Error::rank(format!(
            "expected a list of integers, but found rank {}",
            array.rank()
        ))),
        Value::Array(pair) if pair.len() == 2 => {
            Ok(SmallVec::from_buf_and_len([whole(&pair.get(0))?, whole(&pair.get(1))?, 0, 0], 2))
        }
        Value::Array(array) => array.iter().map(|element| whole(&element)).collect(),
        atom => Ok(SmallVec::from_buf_and_len([whole(atom)?, 0, 0, 0], 1)),
    }
}

/// The same, if none is negative: a shape, or a list of axes.
#[inline]
pub(crate) fn naturals(value: &Value) -> Result<Shape> {
    match value {
        Value::Int(only) => Ok(copy_shape(&[not_negative(*only)?])),
        _ => shape_of_integers(&integers(value)?),
    }
}

pub(crate) fn shape_of_integers(lengths: &[i64]) -> Result<Shape> {
    lengths.iter().map(|length| not_negative(*length)).collect()
}

#[inline]
pub(super) fn whole(value: &Value) -> Result<i64> {
    value.as_integer().ok_or_else(|| not_an_integer(value))
}

#[inline]
pub(super) fn not_negative(integer: i64) -> Result<usize> {
    usize::try_from(integer)
        .map_err(|_| Error::domain(format!("expected a natural number, but found {integer}")))
}

#[cold]
pub(super) fn not_an_integer(value: &Value) -> Error {
    let found = match value {
        Value::Float(float) if float.get().abs() < 1e18 => float.get().to_string(),
        Value::Float(_) | Value::Number(_) => "a number that is too large or not whole".into(),
        Value::Char(_) => "a character".into(),
        Value::Array(_) => "an array".into(),
        Value::Namespace(_) => "a namespace".into(),
        _ => "an operation".into(),
    };
    Error::domain(format!("expected an integer, but found {found}"))
}
