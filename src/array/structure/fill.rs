//! Fill elements: what pads an array, and how a result comes by its own.
//!
//! Flat data implies its fill. Boxed data may record a *model*, which is any value: its numbers
//! become zeros and its characters blanks only when the fill is asked for. So recording costs
//! nothing, and `array.with_fill(Some(element))` is all that enclosing needs.

use foldhash::HashMap;

use super::alike::Alike;
use crate::array::{Array, ArrayModel, Data, Fills, Kind, Profile, Value, deeper};

/// The fill element, if the array has one.
pub(crate) fn fill_of(array: &Array, profile: &Profile) -> Option<Value> {
    to_fill(&model_of(array, profile)?, profile)
}

/// What pads the array: its fill, or zero if it has none.
#[inline]
pub(crate) fn padding(array: &Array, profile: &Profile) -> Value {
    match array.kind() {
        Kind::Boxed => fill_of(array, profile).unwrap_or(Value::Int(0)),
        flat => flat_fill(flat),
    }
}

/// A value with zeros for its numbers and blanks for its characters. An operation or a namespace
/// has no such form, except in a prototype, where it counts as a number.
pub(crate) fn to_fill(value: &Value, profile: &Profile) -> Option<Value> {
    blank_form(value, profile.fills == Fills::Recorded)
}

/// If `strict`, anything that is not data leaves the value without a blank form.
pub(super) fn blank_form(value: &Value, strict: bool) -> Option<Value> {
    blank(value, strict, &mut None)
}

/// `shared` holds the work done on arrays that may be met again, without which a value that
/// doubles at each level would take exponential time.
fn blank(value: &Value, strict: bool, shared: &mut Option<HashMap<usize, Value>>) -> Option<Value> {
    let array = match value {
        Value::Array(array) => array,
        Value::Char(_) => return Some(' '.into()),
        atom => return (atom.is_number() || !strict).then_some(Value::Int(0)),
    };
    let Data::Boxed(items) = array.data() else {
        return Some(
            Array::new(array.shape(), Data::repeated(flat_fill(array.kind()), array.len())).into(),
        );
    };
    if let Some(known) = shared.as_ref().and_then(|shared| shared.get(&array.identity())) {
        return Some(known.clone());
    }
    let blanks =
        deeper(|| items.iter().map(|item| blank(item, strict, shared)).collect::<Option<Data>>())?;
    let fill =
        Value::from(Array::new(array.shape(), blanks).with_fill(array.recorded_fill().cloned()));
    if array.is_shared() {
        shared.get_or_insert_default().insert(array.identity(), fill.clone());
    }
    Some(fill)
}

#[inline]
pub(super) fn flat_fill(kind: Kind) -> Value {
    if kind.is_character() { ' '.into() } else { Value::Int(0) }
}

/// A value of which the array's fill is the blank form.
pub(super) fn model_of(array: &Array, profile: &Profile) -> Option<Value> {
    let Data::Boxed(items) = array.data() else {
        return Some(flat_fill(array.kind()));
    };
    match (profile.fills, items.first(), array.recorded_fill()) {
        (_, Some(Value::Array(_)), _) if profile.arrays == ArrayModel::Flat => {
            Some(Array::list(Data::default()).into())
        }
        (Fills::Prototype, Some(first), _) => Some(first.clone()),
        (_, _, Some(model)) => Some(model.clone()),
        (Fills::Recorded, ..) => array.data().unboxed_kind().map(flat_fill),
        _ => Some(flat_fill(array.data().unboxed_kind().unwrap_or(Kind::Bits))),
    }
}

/// Gives `result`, whose elements came from `source`, the fill of `source`.
#[inline(always)]
pub(crate) fn inherit_fill(result: Array, source: &Array, profile: &Profile) -> Array {
    if source.kind() != Kind::Boxed && result.kind() == source.kind() {
        return result;
    }
    inherit_any_fill(result, source, profile)
}

fn inherit_any_fill(result: Array, source: &Array, profile: &Profile) -> Array {
    let model =
        if result.is_empty() { model_of(source, profile) } else { source.recorded_fill().cloned() };
    with_model(result, model, profile)
}

/// Records a fill where the profile needs one, and unboxes the elements where no fill is lost.
pub(super) fn with_model(mut array: Array, model: Option<Value>, profile: &Profile) -> Array {
    if array.is_empty() {
        return array.with_fill(model);
    }
    let model = model.filter(|_| profile.fills != Fills::Prototype);
    if let Some(kind) = array.data().unboxed_kind()
        && model.as_ref().is_none_or(|model| same_fill(model, &flat_fill(kind)))
    {
        *array.data_mut() = array.data().converted(kind);
    }
    array.with_fill(model)
}

/// The model that two arrays' elements share when they are put together, given each array's own.
pub(crate) fn common_model(
    one: Option<Value>,
    other: Option<Value>,
    profile: &Profile,
) -> Option<Value> {
    match profile.fills {
        Fills::Recorded => one.filter(|one| other.is_some_and(|other| same_fill(one, &other))),
        Fills::Simple | Fills::Prototype => one,
    }
}

/// Whether two models give the same fill.
#[inline]
pub(super) fn same_fill(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Array(one), Value::Array(other))
            if one.kind().join(other.kind()) != Kind::Boxed =>
        {
            one.has_shape_of(other)
        }
        (Value::Array(_), Value::Int(_) | Value::Char(_))
        | (Value::Int(_) | Value::Char(_), Value::Array(_)) => false,
        _ => fills_agree(one, other, &mut Alike::default()),
    }
}

fn fills_agree(one: &Value, other: &Value, alike: &mut Alike) -> bool {
    match (one, other) {
        (Value::Char(_), Value::Char(_)) => true,
        (Value::Array(one), Value::Array(other)) => {
            let flat = one.kind().join(other.kind()) != Kind::Boxed;
            let elements = |alike: &mut Alike| {
                one.iter().zip(other.iter()).all(|(one, other)| fills_agree(&one, &other, alike))
            };
            one.shape() == other.shape()
                && (flat || one.identity() == other.identity() || alike.check(one, other, elements))
        }
        _ => one.is_number() && other.is_number(),
    }
}
