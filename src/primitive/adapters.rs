//! Primitives, and parts of them, to which several languages give one meaning.

use crate::array::{Array, Header, Kind, Profile, Result, Value, check_size, structure};

/// The length of each axis.
pub(crate) fn shape(value: &Value) -> Value {
    match *value.shape() {
        [length] => Header::list(1).single(length.into()).into(),
        [rows, columns] => Header::list(2).pair(rows.into(), columns.into()).into(),
        ref shape => Value::list(shape.iter().map(|length| Value::from(*length))),
    }
}

/// The length of the leading axis, or 1 if there is none.
#[inline]
pub(crate) fn tally(value: &Value) -> Value {
    value.shape().first().copied().unwrap_or(1).into()
}

/// An atom or an array of rank 0 as a list of one, and any other array as it is.
#[inline]
pub(crate) fn at_least_list(value: Value) -> Array {
    let array = value.into_array();
    if array.rank() == 0 { structure::ravel(array) } else { array }
}

/// Marks each place at which `pattern` starts, in the shape of the whole `array`.
pub(crate) fn find(pattern: &Array, array: &Array, profile: &Profile) -> Result<Array> {
    let mut axes = pattern.shape().iter().rev().zip(array.shape().iter().rev());
    if pattern.rank() > array.rank() || axes.any(|(wanted, length)| wanted > length) {
        return structure::repeat(Value::Int(0), array.shape());
    }
    pad_to(structure::find(pattern, array, profile)?, array.shape(), profile)
}

/// Pads the end of each axis, up to a shape that is no smaller.
pub(crate) fn pad_to(array: Array, shape: &[usize], profile: &Profile) -> Result<Array> {
    let counts: Vec<i64> = shape.iter().map(|length| *length as i64).collect();
    structure::take(array, &counts, profile)
}

/// Adds a major cell, or several, in place, if `added` has their shape and `array` has some
/// already. Says whether it did.
#[inline]
pub(crate) fn append_cells(array: &mut Array, added: &Value) -> Result<bool> {
    let count = match (array.shape(), added.shape()) {
        _ if array.is_empty() => return Ok(false),
        ([_, cell @ ..], one) if one == cell => 1,
        ([_, cell @ ..], [count, each @ ..]) if each == cell => *count,
        _ => return Ok(false),
    };
    let (length, kind) =
        added.as_array().map_or((1, Kind::of(added)), |more| (more.len(), more.kind()));
    let kind = kind.join(array.kind());
    let is_copied = kind != array.kind() || array.is_shared();
    check_size(2 * length + if is_copied { array.len() } else { 0 }, kind)?;
    let data = array.resize(0, array.shape()[0] + count);
    match added {
        Value::Array(more) => data.extend_from(more.data(), 0..length),
        atom => data.push(atom.clone()),
    }
    Ok(true)
}
