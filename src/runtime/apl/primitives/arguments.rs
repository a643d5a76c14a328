//! Reading arguments as APL does: a count may be nearly whole, and one element may stand for a
//! scalar.

use smallvec::SmallVec;

use crate::array::structure::{self, Indexing, to_value};
use crate::array::{Array, Class, Data, Error, Kind, Result, Shape, Value};
use crate::eval::Machine;
use crate::number::double;
use crate::primitive::adapters::at_least_list;
use crate::runtime::apl::session::Session;

/// A kernel's result as a value.
#[inline]
pub(super) fn finish(machine: &Machine, array: Result<Array>) -> Result<Value> {
    Ok(to_value(array?, &machine.profile))
}

/// The value of `⎕ML`, which changes the meaning of a few symbols.
pub(super) fn migration(machine: &Machine) -> u8 {
    machine.state::<Session>().migration
}

#[inline]
pub(in crate::runtime::apl) fn indexing(machine: &Machine) -> Indexing {
    Indexing::from_origin(machine.profile.origin)
}

/// Makes whole the numbers of a simple array that are within the tolerance of being so.
#[inline]
pub(in crate::runtime::apl) fn rounded(machine: &Machine, value: Value) -> Value {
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
pub(in crate::runtime::apl) fn integers(
    machine: &Machine,
    value: &Value,
) -> Result<SmallVec<[i64; 4]>> {
    structure::integers(&rounded(machine, value.clone()))
}

pub(super) fn naturals(machine: &Machine, value: &Value) -> Result<Shape> {
    structure::naturals(&rounded(machine, value.clone()))
}

/// The element of an array that has just one.
#[inline]
pub(in crate::runtime::apl) fn only(value: &Value) -> Result<Value> {
    match value {
        Value::Array(array) if array.len() == 1 => Ok(array.get(0)),
        Value::Array(array) => {
            Err(Error::length(format!("expected one element, but found {}", array.len())))
        }
        atom => Ok(atom.clone()),
    }
}

pub(in crate::runtime::apl) fn integer(machine: &Machine, value: &Value) -> Result<i64> {
    structure::integer(&rounded(machine, only(value)?))
}

/// The condition of a guard, or of `⍣`.
pub(in crate::runtime::apl) fn truth(value: &Value) -> Result<bool> {
    match only(value)?.as_integer() {
        Some(bit @ (0 | 1)) => Ok(bit == 1),
        _ => Err(Error::domain("a condition must be 0 or 1")),
    }
}

pub(in crate::runtime::apl) fn vector(value: Value) -> Result<Array> {
    match value.rank() {
        0 | 1 => Ok(at_least_list(value)),
        rank => Err(Error::rank(format!("expected a scalar or a vector, but found rank {rank}"))),
    }
}

/// Whether no element is an array, nor would be if there were any.
pub(in crate::runtime::apl) fn is_simple(value: &Value) -> bool {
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
pub(in crate::runtime::apl) fn is_text(value: &Value) -> bool {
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
pub(in crate::runtime::apl) fn text(value: &Value) -> Result<String> {
    match value.as_text() {
        Some(text) => Ok(text),
        None if value.rank() > 1 => Err(Error::rank("expected a scalar or a vector of characters")),
        None => Err(Error::domain("expected characters")),
    }
}

/// `values` as a scalar if it has one element, and otherwise in `shape`, from which its own may
/// differ by axes of length 1.
pub(in crate::runtime::apl) fn conform(values: Value, shape: &[usize]) -> Result<Value> {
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
        _ => Error::rank(format!("places of rank {wanted} cannot take items of rank {given}")),
    })
}

/// Refuses an array where an operator needs a function.
#[inline]
pub(super) fn function(operand: &Value) -> Result<&Value> {
    match operand.class() {
        Class::Data => Err(Error::syntax("this operand must be a function")),
        _ => Ok(operand),
    }
}

pub(in crate::runtime::apl) fn no_left(left: &Option<Value>) -> Result<()> {
    left.as_ref()
        .map_or(Ok(()), |_| Err(Error::syntax("this function does not take a left argument")))
}

pub(super) fn needed(left: Option<Value>) -> Result<Value> {
    left.ok_or_else(|| Error::syntax("this function needs a left argument"))
}
