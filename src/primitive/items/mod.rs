//! The primitives of the flat array model, where an array is a list of *items*: its major cells.
//!
//! Here a scalar counts as one item, parts that differ in shape are padded, a left argument of too
//! high a rank is taken cell by cell, and numbers, characters and boxes never mix in one array. A
//! box is held as an element that is an array; see [`ArrayModel::Flat`].

pub(super) mod boxes;
pub(super) mod choose;
pub(super) mod fold;
pub(super) mod index;
pub(super) mod join;
pub(super) mod numeric;
pub(super) mod pieces;
pub(super) mod search;
pub(super) mod slice;

pub(super) use boxes::{EACH_BOX, OPEN};

use super::form::Form;
use crate::array::{Array, ArrayModel, Data, Error, Kind, Profile, Result, Value, structure};
use crate::eval::Machine;

/// What the elements of an array are.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum ElementSort {
    Numbers,
    Characters,
    Boxes,
}

impl ElementSort {
    fn of_element(element: &Value) -> ElementSort {
        match element {
            Value::Array(_) => ElementSort::Boxes,
            Value::Char(_) => ElementSort::Characters,
            _ => ElementSort::Numbers,
        }
    }

    /// `None` for an empty array, which goes with any other.
    #[inline]
    fn of_array(array: &Array) -> Option<ElementSort> {
        match array.data() {
            _ if array.is_empty() => None,
            Data::Boxed(elements) => Some(ElementSort::of_element(&elements[0])),
            flat if flat.kind().is_character() => Some(ElementSort::Characters),
            _ => Some(ElementSort::Numbers),
        }
    }

    #[inline]
    fn of(value: &Value) -> Option<ElementSort> {
        value.as_array().map_or_else(|| Some(ElementSort::of_element(value)), ElementSort::of_array)
    }

    /// Refuses parts that the flat model cannot put in one array.
    fn check(
        sorts: impl IntoIterator<Item = Option<ElementSort>>,
        profile: &Profile,
    ) -> Result<()> {
        let mut sorts = sorts.into_iter().flatten();
        let first = sorts.next();
        match first.zip(sorts.find(|other| Some(*other) != first)) {
            Some((one, other)) if profile.arrays == ArrayModel::Flat => {
                let [one, other] =
                    [one, other].map(|own| ["numbers", "characters", "boxes"][own as usize]);
                Err(Error::domain(format!("one array cannot hold both {one} and {other}")))
            }
            _ => Ok(()),
        }
    }
}

#[inline]
pub(super) fn is_boxed(value: &Value) -> bool {
    ElementSort::of(value) == Some(ElementSort::Boxes)
}

/// A result that was put together from parts, unless they do not go together.
pub(super) fn of_one_sort(value: Value, profile: &Profile) -> Result<Value> {
    if let Some(Data::Boxed(elements)) = value.as_array().map(Array::data) {
        ElementSort::check(
            elements.iter().map(|element| Some(ElementSort::of_element(element))),
            profile,
        )?;
    }
    Ok(value)
}

/// How many items there are.
#[inline]
fn length(value: &Value) -> usize {
    value.shape().first().copied().unwrap_or(1)
}

/// The item at a position that the caller has checked. Outside the flat model, that of a list is
/// its element.
#[inline]
pub(crate) fn item(value: &Value, position: usize, profile: &Profile) -> Value {
    match value {
        Value::Array(list) if list.rank() == 1 => match list.get(position) {
            inner @ Value::Array(_) if profile.arrays == ArrayModel::Flat => {
                Array::unit(inner).into()
            }
            element => element,
        },
        Value::Array(array) if array.rank() > 1 => {
            structure::cell(array, array.rank() - 1, position, profile).into()
        }
        scalar => scalar.clone(),
    }
}

/// What a box holds. Anything else is left as it is.
#[inline]
pub(crate) fn unboxed(value: Value, profile: &Profile) -> Value {
    match value {
        Value::Array(unit) if unit.rank() == 0 => contents(unit.get(0), profile),
        other => other,
    }
}

/// What an element holds, or the element itself if it is no box.
#[inline]
fn contents(element: Value, profile: &Profile) -> Value {
    match element {
        Value::Array(array) => structure::to_value(array, profile),
        atom => atom,
    }
}

/// The list whose elements are boxes that hold these.
fn box_list(values: impl IntoIterator<Item = Value>) -> Array {
    let elements: Vec<Value> = values.into_iter().map(|value| value.into_array().into()).collect();
    empty_as_boxes(Array::list(Data::Boxed(elements.into())))
}

/// Makes an array that has no elements one of boxes.
fn empty_as_boxes(array: Array) -> Array {
    if array.is_empty() {
        array.with_fill(Some(Array::list(Data::with_capacity(Kind::Bits, 0)).into()))
    } else {
        array
    }
}

/// Makes the call of `function` on `own` and `other` by changing `own`, if its declaration says how,
/// and says whether it did. A failure changes nothing.
pub(crate) fn update(
    machine: &mut Machine,
    function: &Value,
    own: &mut Value,
    other: &Value,
    is_left: bool,
) -> Result<bool> {
    let (declaration, operand) = match Form::of(function, true) {
        Form::Primitive(declaration) if is_left => (declaration, &Value::Nothing),
        Form::Modified(declaration, operand, _) if !is_left => (declaration, operand),
        _ => return Ok(false),
    };
    declaration.in_place.map_or(Ok(false), |change| change(machine, operand, own, other))
}
