//! Reading the arguments of primitives, and making their results into values.

use smallvec::SmallVec;

use super::adapters::at_least_list;
use crate::array::structure::{self, Indexing, to_value};
use crate::array::{Array, Class, Data, Error, Kind, Result, Shape, Value, element_count};
use crate::eval::Machine;
use crate::number::{Number, double};

/// A kernel's result as a value.
#[inline(always)]
pub(crate) fn finish(machine: &Machine, array: Result<Array>) -> Result<Value> {
    Ok(to_value(array?, &machine.profile))
}

/// The same, where a result of rank 0 is given as its element.
pub(crate) fn unwrapped(result: Result<Array>) -> Result<Value> {
    result.map(|array| if array.rank() == 0 { array.get(0) } else { array.into() })
}

/// An argument that has major cells. `what` names it in the error.
#[inline(always)]
pub(crate) fn with_axis(value: Value, what: &str) -> Result<Array> {
    match value {
        Value::Array(array) if array.rank() > 0 => Ok(array),
        _ => Err(wrong_rank(value, what, "have rank 1 or more")),
    }
}

#[inline(always)]
pub(crate) fn list(value: Value, what: &str) -> Result<Array> {
    match value {
        Value::Array(array) if array.rank() == 1 => Ok(array),
        _ => Err(wrong_rank(value, what, "be a list")),
    }
}

#[cold]
fn wrong_rank(_: Value, what: &str, need: &str) -> Error {
    Error::rank(format!("{what} must {need}"))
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
#[inline]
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

/// Makes whole the numbers of a simple array that are within the tolerance of being so.
#[inline]
pub(crate) fn rounded(machine: &Machine, value: Value) -> Value {
    let whole = |float| double::to_near_whole(float, machine.profile.numbers.tolerance);
    match &value {
        Value::Float(float) => whole(float.get()).map_or(value, Value::Int),
        Value::Array(array) if let Data::F64(floats) = array.data() => {
            let integers: Option<Vec<i64>> = floats.iter().map(|float| whole(*float)).collect();
            integers.map_or(value.clone(), |integers| {
                Array::new(array.shape(), Data::I64(integers.into())).into()
            })
        }
        _ => value,
    }
}

/// A scalar or a vector of whole numbers.
pub(crate) fn integers(machine: &Machine, value: &Value) -> Result<SmallVec<[i64; 4]>> {
    structure::integers(&rounded(machine, value.clone()))
}

pub(crate) fn naturals(machine: &Machine, value: &Value) -> Result<Shape> {
    structure::naturals(&rounded(machine, value.clone()))
}

/// The element of an array that has just one.
#[inline]
pub(crate) fn only(value: &Value) -> Result<Value> {
    match value {
        Value::Array(array) if array.len() == 1 => Ok(array.get(0)),
        Value::Array(array) => {
            Err(Error::length(format!("expected one element, but found {}", array.len())))
        }
        atom => Ok(atom.clone()),
    }
}

pub(crate) fn integer(machine: &Machine, value: &Value) -> Result<i64> {
    structure::integer(&rounded(machine, only(value)?))
}

/// A condition, which must be one 0 or 1.
pub(crate) fn truth(value: &Value) -> Result<bool> {
    match only(value)?.as_integer() {
        Some(bit @ (0 | 1)) => Ok(bit == 1),
        _ => Err(Error::domain("a condition must be 0 or 1")),
    }
}

pub(crate) fn vector(value: Value) -> Result<Array> {
    match value.rank() {
        0 | 1 => Ok(at_least_list(value)),
        rank => Err(Error::rank(format!("expected a scalar or a vector, but found rank {rank}"))),
    }
}

/// Whether no element is an array, nor would be if there were any.
pub(crate) fn is_simple(value: &Value) -> bool {
    let Value::Array(array) = value else {
        return true;
    };
    match array.data() {
        Data::Boxed(items) => !items
            .iter()
            .chain(array.recorded_fill().filter(|_| items.is_empty()))
            .any(|item| item.as_array().is_some()),
        _ => true,
    }
}

/// Whether the value is a simple array of characters.
pub(crate) fn is_text(value: &Value) -> bool {
    let is_character = |item: Value| matches!(item, Value::Char(_));
    match value {
        Value::Array(array) if array.kind() == Kind::Boxed => {
            !array.is_empty() && array.iter().all(is_character)
        }
        Value::Array(array) => array.kind().is_character(),
        atom => is_character(atom.clone()),
    }
}

/// The text of a character scalar or vector, or of any empty vector.
pub(crate) fn text(value: &Value) -> Result<String> {
    match value.as_text() {
        Some(text) => Ok(text),
        None if value.rank() > 1 => Err(Error::rank("expected a scalar or a vector of characters")),
        None => Err(Error::domain("expected characters")),
    }
}

/// `values` as a scalar if it has one element, and otherwise in `shape`, from which its own may
/// differ by axes of length 1.
pub(crate) fn conform(values: Value, shape: &[usize]) -> Result<Value> {
    let Value::Array(array) = values else {
        return Ok(values);
    };
    let long_axes =
        |shape: &[usize]| shape.iter().copied().filter(|length| *length != 1).collect::<Shape>();
    if array.len() == 1 {
        let only = array.get(0);
        return Ok(if only.as_array().is_some() {
            array.with_shape(Shape::new()).into()
        } else {
            only
        });
    }
    if array.shape() == shape || long_axes(array.shape()) == long_axes(shape) {
        return Ok(array.with_shape(shape).into());
    }
    let shown = |shape: &[usize]| shape.iter().map(usize::to_string).collect::<Vec<_>>().join(" ");
    let (given, wanted) = (array.rank(), shape.len());
    Err(match wanted {
        0 => Error::length(format!("one place cannot take {} items", array.len())),
        _ if given == wanted => Error::length(format!(
            "places of shape {} cannot take items of shape {}",
            shown(shape),
            shown(array.shape())
        )),
        _ => Error::length(format!("places of rank {wanted} cannot take items of rank {given}")),
    })
}

/// Refuses an array where an operator needs a function.
#[inline]
pub(crate) fn function(operand: &Value) -> Result<&Value> {
    match operand.class() {
        Class::Data => Err(Error::syntax("this operand must be a function")),
        _ => Ok(operand),
    }
}

pub(crate) fn no_left(left: &Option<Value>) -> Result<()> {
    left.as_ref()
        .map_or(Ok(()), |_| Err(Error::syntax("this function does not take a left argument")))
}

pub(crate) fn needed(left: Option<Value>) -> Result<Value> {
    left.ok_or_else(|| Error::syntax("this function needs a left argument"))
}

/// The points of a path into a nested array.
pub(crate) fn points(machine: &Machine, path: Value) -> Result<SmallVec<[Value; 2]>> {
    Ok(vector(path)?.iter().map(|point| rounded(machine, point)).collect())
}

/// An item of `value` for each element of an array of this shape. One item serves them all.
pub(crate) fn item_for_each(
    value: &Value,
    shape: &[usize],
) -> Result<impl DoubleEndedIterator<Item = Value> + use<>> {
    let value = if value.shape() == shape { value.clone() } else { conform(value.clone(), shape)? };
    let item = move |index| match &value {
        Value::Array(array) => array.get(if array.rank() == 0 { 0 } else { index }),
        atom => atom.clone(),
    };
    Ok((0..element_count(shape)?).map(item))
}

pub(crate) fn with_cells(value: Value) -> Result<Array> {
    match value {
        Value::Array(array) if array.rank() > 0 => Ok(array),
        _ => Err(Error::rank("a scalar has no major cells")),
    }
}

pub(crate) fn empty() -> Value {
    Array::list(Data::default()).into()
}

/// A scalar as an array. Beside a matrix, a ratio or a complex number becomes a matrix too.
pub(crate) fn as_array_beside(value: Value, other_rank: usize) -> Array {
    match value.as_number().as_deref() {
        Some(Number::Ratio(_) | Number::Complex(_)) if other_rank > 1 => {
            at_least_list(value).with_shape([1, 1])
        }
        _ => at_least_list(value),
    }
}

/// A count or an index is never a float, even a whole one.
pub(crate) fn exact(value: &Value) -> Result<&Value> {
    let is_float =
        |element: &Value| matches!(element.as_number().as_deref(), Some(Number::Real(_)));
    match value.as_array().map(Array::data) {
        Some(Data::Boxed(elements)) if elements.iter().any(is_float) => {}
        None if is_float(value) => {}
        _ => return Ok(value),
    }
    Err(Error::domain("this needs an integer, not a float; floor makes one"))
}

pub(crate) fn is_single(value: &Value) -> bool {
    value.as_array().is_none_or(|array| array.len() == 1)
}

/// The only element of a vector of one, and anything else as it is.
pub(crate) fn unwrap_single(array: Array) -> Value {
    if array.shape() == [1] { array.get(0) } else { array.into() }
}

/// A matrix of one row or one column as a vector.
pub(crate) fn unwrap_line(array: Array) -> Value {
    match array.shape() {
        [1, _] | [_, 1] => structure::ravel(array).into(),
        _ => array.into(),
    }
}

/// Records what pads an array: a blank if it is text, and otherwise zeros shaped like its first
/// element.
pub(crate) fn with_shaped_zeros(array: Array) -> Result<Array> {
    Ok(match array.kind() {
        _ if array.is_empty() => array.with_fill(Some(Value::Int(0))),
        Kind::Boxed if is_all_text(&array) => array.with_fill(Some(' '.into())),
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

/// Whether every element is a character. That is so of an empty array.
pub(crate) fn is_all_text(array: &Array) -> bool {
    array.kind().is_character() || array.iter().all(|element| matches!(element, Value::Char(_)))
}
