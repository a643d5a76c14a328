//! How marked arrays are held in the shared ones.
//!
//! | in the model | is held as |
//! |---|---|
//! | a shape, innermost first | a shape, outermost first, that starts with 1 only in a nested list |
//! | a number or a letter, which is also a list of one | an atom |
//! | the box mark | an array of rank 0 around the value |
//! | the text flag | characters for elements |
//! | a nested array | boxed data in which every element is marked |
//!
//! So an element that a shared kernel picks out is already a value, marked as it should be.

use smallvec::{SmallVec, smallvec};

use super::text;
use crate::array::arithmetic::collect;
use crate::array::{
    Array, Data, Error, Kind, Profile, Result, Shape, Value, check_size, deeper, poll, structure,
};

#[inline]
pub(crate) fn is_marked(value: &Value) -> bool {
    value.as_array().is_some_and(|array| array.rank() == 0)
}

/// Whether the value is unmarked and holds no boxes, so that any kernel can take it as it is.
#[inline]
pub(crate) fn is_simple(value: &Value) -> bool {
    let is_flat = |array: &Array| array.rank() > 0 && array.kind() != Kind::Boxed;
    value.as_array().is_none_or(is_flat)
}

pub(crate) fn is_nested(array: &Array) -> bool {
    array.kind() == Kind::Boxed
}

pub(crate) fn mark(value: Value) -> Value {
    if is_marked(&value) { value } else { Array::unit(value).into() }
}

/// Refuses to make this many boxes if they would not fit. Each is as large as several values.
pub(crate) fn check_boxes(count: usize) -> Result<()> {
    const VALUES_PER_BOX: usize = 8;
    check_size(count.saturating_mul(VALUES_PER_BOX), Kind::Boxed)
}

/// Gathers results that may be boxed, and that may come from further down in a nested array.
pub(crate) fn collect_boxes(
    count: usize,
    mut result: impl FnMut(usize) -> Result<Value>,
) -> Result<Data> {
    check_boxes(count)?;
    deeper(|| collect(count, |index| poll().and_then(|()| result(index))))
}

pub(crate) fn mark_if(condition: bool, value: Value) -> Value {
    if condition { mark(value) } else { value }
}

/// The value without its mark, or its marks if a primitive of another family has enclosed it again.
#[inline]
pub(crate) fn open(mut value: Value) -> Value {
    while let Value::Array(array) = &value
        && array.rank() == 0
    {
        value = array.get(0);
    }
    value
}

/// What a kernel is given: the value without its mark, and with at least one axis.
#[inline]
pub(crate) fn to_array(value: Value) -> Array {
    match open(value) {
        Value::Array(array) => array,
        atom => Array::list(std::iter::once(atom).collect()),
    }
}

/// The value that a kernel's result stands for.
pub(crate) fn from_array(mut array: Array) -> Value {
    if array.rank() == 0 || array.len() == 1 && !is_nested(&array) {
        return array.get(0);
    }
    if array.is_empty() && is_nested(&array) {
        array = Array::new(array.shape(), Data::default());
    }
    let (shape, rank) = (array.shape(), array.rank());
    let ones = shape[..rank - 1].iter().take_while(|&&length| length == 1);
    match ones.count() {
        0 => array.into(),
        ones => {
            let shape = Shape::from_slice(&shape[ones..]);
            array.with_shape(shape).into()
        }
    }
}

/// A shape with its vanished 1s put back, up to a rank that is no less than its own.
pub(crate) fn at_rank(shape: &[usize], rank: usize) -> Shape {
    let ones = std::iter::repeat_n(1, rank - shape.len());
    ones.chain(shape.iter().copied()).collect()
}

/// Applies a kernel that rearranges an array, and keeps the mark.
pub(crate) fn rearrange(
    value: Value,
    kernel: impl FnOnce(Array) -> Result<Array>,
) -> Result<Value> {
    let is_marked = is_marked(&value);
    Ok(mark_if(is_marked, from_array(kernel(to_array(value))?)))
}

pub(crate) fn string(text: &str) -> Value {
    from_array(Array::list(Data::text(text)))
}

pub(crate) fn empty() -> Value {
    Array::list(Data::default()).into()
}

/// The absence of a value, as from a block in which no line has a value: a matrix with nothing to print.
pub(crate) fn no_value() -> Value {
    let shape: Shape = smallvec![0, 0];
    Array::new(shape, Data::default()).into()
}

pub(crate) fn has_no_value(value: &Value) -> bool {
    value.shape().ends_with(&[0, 0])
}

/// Only a single 0 is false.
pub(crate) fn is_true(value: &Value) -> bool {
    match open(value.clone()) {
        Value::Char(code) => code.get() != 0,
        other => other.as_f64() != Some(0.0),
    }
}

/// The array in which each of `elements` is boxed.
pub(crate) fn nest(shape: &[usize], elements: impl IntoIterator<Item = Value>) -> Array {
    Array::new(shape, Data::Boxed(elements.into_iter().map(mark).collect()))
}

/// Boxes each of the arrays in a list that a kernel made.
pub(crate) fn nest_pieces(pieces: Array) -> Value {
    let values = pieces.iter().map(|piece| from_array(piece.into_array()));
    from_array(nest(pieces.shape(), values))
}

pub(crate) fn strand(items: Vec<Value>) -> Result<Value> {
    Ok(match items.iter().all(Value::is_number) {
        true => Value::list(items),
        false => nest(&[items.len()], items).into(),
    })
}

/// The value of an array of results. Unless all are numbers, or all letters, each is boxed.
pub(crate) fn assemble(results: Array) -> Value {
    if !is_nested(&results) {
        return from_array(results);
    }
    if !results.is_empty() && results.iter().all(|result| has_no_value(&result)) {
        return no_value();
    }
    let shape = Shape::from_slice(results.shape());
    from_array(nest(&shape, results.into_data().into_values()))
}

/// Like [`assemble`], but numbers make a plain array even if they are marked.
pub(crate) fn gather(results: Array) -> Value {
    if is_nested(&results) && results.iter().all(|result| open(result).is_number()) {
        return from_array(Array::new(results.shape(), results.iter().map(open).collect()));
    }
    assemble(results)
}

/// The list of the items: a list's elements, a matrix's rows, and so on. These are not boxed, so
/// the list is for iterating over and is not a value.
pub(crate) fn items(array: Array, profile: &Profile) -> Result<Array> {
    if array.rank() == 1 {
        return Ok(array);
    }
    let item = |index| Ok(from_array(structure::cell(&array, array.rank() - 1, index, profile)));
    Ok(Array::list(collect_boxes(array.shape()[0], item)?))
}

/// A list as it is, and any other array as the nested list of its items.
pub(crate) fn boxed_items(array: Array, profile: &Profile) -> Result<Array> {
    if array.rank() == 1 {
        return Ok(array);
    }
    let items = items(array, profile)?;
    Ok(nest(items.shape(), items.iter()))
}

/// Makes an empty box the padding of a nested array.
pub(crate) fn with_padding(array: Array) -> Array {
    match is_nested(&array) {
        true => array.with_fill(Some(mark(empty()))),
        false => array,
    }
}

pub(crate) fn padding(array: &Array) -> Value {
    match array.kind() {
        Kind::Boxed => mark(empty()),
        kind if kind.is_character() => ' '.into(),
        _ => Value::Int(0),
    }
}

/// An argument that must hold only numbers. Letters count as their codes.
pub(crate) fn numbers(value: Value) -> Result<Array> {
    let mut array = to_array(value);
    if is_nested(&array) {
        array = to_array(gather(array));
    }
    if is_nested(&array) {
        return Err(Error::domain("this needs numbers, not boxes"));
    }
    text::codes(array)
}

/// A list of whole numbers, or one alone.
pub(crate) fn integers(value: Value) -> Result<SmallVec<[i64; 4]>> {
    match value {
        Value::Int(integer) => Ok(smallvec![integer]),
        other => structure::integers(&numbers(other)?.into()),
    }
}

pub(crate) fn integer(value: Value) -> Result<i64> {
    match integers(value)?[..] {
        [only] => Ok(only),
        _ => Err(Error::length("this needs a single number")),
    }
}

pub(crate) fn natural(value: Value) -> Result<usize> {
    structure::natural(&integer(value)?.into())
}
