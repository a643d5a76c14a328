//! What lowered code does at run time besides calling: testing, taking apart, and namespaces.

use std::cell::RefCell;
use std::rc::Rc;

use crate::array::structure::{self, Indexing};
use crate::array::{Array, Error, Header, Kind, Profile, Result, Value};
use crate::eval::{
    FieldName, Fields, Frame, Idiom, Machine, Namespace, Operation, PatternStep, Place,
};
use crate::primitive::join::{CATENATE_CELLS, append};
use crate::primitive::slice::DROP_AXES;
use crate::primitive::under;

pub(super) fn truth(condition: &Value) -> Result<bool> {
    match condition.as_integer() {
        Some(bit @ (0 | 1)) => Ok(bit == 1),
        _ => Err(Error::domain("a condition must be 0 or 1")),
    }
}

pub(super) fn list(items: Vec<Value>) -> Result<Value> {
    // `⟨⟩` has no fill, where flat storage would imply one.
    let header = Header::list(items.len());
    Ok(if items.is_empty() { header.boxed(items) } else { header.narrowed(items) }.into())
}

pub(super) fn namespace(fields: Fields) -> Operation {
    let fields = Rc::new(RefCell::new(fields));
    Operation::new(move |_, frame, _| {
        Ok(Value::Namespace(Rc::new(Namespace {
            scope: frame.scope_at(0).clone(),
            fields: fields.clone(),
        })))
    })
}

pub(super) fn field(key: Rc<str>) -> Operation {
    let field = FieldName::new(key);
    Operation::new(move |_, _, operands| {
        field.read(as_namespace(&operands[0])?).ok_or_else(|| no_field(&field.name))
    })
}

pub(super) fn read_field(value: &Value, key: &str) -> Result<Value> {
    as_namespace(value)?.get(key).ok_or_else(|| no_field(key))
}

#[inline]
fn as_namespace(value: &Value) -> Result<&Namespace> {
    match value {
        Value::Namespace(namespace) => Ok(namespace),
        _ => Err(Error::domain("only a namespace has fields")),
    }
}

#[cold]
fn no_field(key: &str) -> Error {
    Error::undefined(format!("this namespace has no field `{key}`"))
}

pub(super) fn split_list(keys: Vec<Option<Rc<str>>>, has_alias: bool) -> PatternStep {
    let length = keys.len();
    let keys: Vec<_> = keys.into_iter().map(|key| key.map(FieldName::new)).collect();
    let split = Box::new(move |_: &mut Machine, value| match value {
        Value::Namespace(namespace) => {
            let unnamed = || Error::domain("only names can take the fields of a namespace");
            let mut fields = Vec::with_capacity(length);
            for key in &keys {
                let key = key.as_ref().ok_or_else(unnamed)?;
                fields.push(key.read(&namespace).ok_or_else(|| no_field(&key.name))?);
            }
            Ok(fields)
        }
        _ if has_alias => Err(Error::domain("a target with `⇐` in it needs a namespace")),
        Value::Array(list) if list.shape() == [keys.len()] => Ok(list.iter().collect()),
        _ => Err(Error::length("the value must be a list as long as the target, or a namespace")),
    });
    if has_alias { PatternStep::Split(split) } else { PatternStep::List(length, split) }
}

pub(super) fn split_cells(count: usize) -> PatternStep {
    PatternStep::split(move |machine, value| match value {
        Value::Array(array) if array.shape().first() == Some(&count) => {
            structure::major_cells(&array, &machine.profile)
        }
        _ => Err(Error::length("the value must have as many major cells as the target")),
    })
}

/// Calls a function and stores the result at `place`. The operands are the right argument, the
/// function, and perhaps the left argument.
pub(super) fn update(place: Place) -> Operation {
    Operation::new(move |machine, frame, operands| {
        let left = operands.get_mut(2).and_then(|left| left.take().present());
        let (right, function) = (operands[0].take(), &operands[1]);
        match (left, right) {
            (Some(base), tail) if function.is_primitive(&CATENATE_CELLS) => {
                store_edited(machine, frame, place, base, |list, profile| {
                    append(list, tail, profile)
                })
            }
            (Some(base @ Value::Array(_)), Value::Int(count))
                if is_swapped_drop(function) && base.rank() > 0 =>
            {
                store_edited(machine, frame, place, base, |list, profile| match list {
                    Value::Array(list) => structure::shorten(list, count, profile),
                    _ => Ok(()),
                })
            }
            (left, right) => {
                let (base, edit) = under::plan(machine, function, left, right)?;
                store_edited(machine, frame, place, base, |whole, profile| {
                    edit.apply(whole, profile)
                })
            }
        }
    })
}

fn is_swapped_drop(function: &Value) -> bool {
    Idiom::of_derived(function)
        .is_some_and(|(idiom, operand, _)| idiom == Idiom::Swap && operand.is_primitive(&DROP_AXES))
}

/// `𝔽⌾(i⊸⊑) 𝕩` from the operands `𝕩`, `i` and `𝔽`, stored at `place` if there is one.
pub(super) fn under_pick(place: Option<Place>) -> Operation {
    Operation::new(move |machine, frame, operands| {
        let [base, index, function] = operands else {
            unreachable!("lowering gives three operands")
        };
        if let Value::Array(list) = &*base
            && list.kind() != Kind::Boxed
            && let Some(position) = position_of(index, list)
        {
            let element = machine.call(function, None, list.get(position))?;
            return deliver(machine, frame, place, base.take(), |list, _| match list {
                Value::Array(list) => structure::amend_element(list, position, element),
                _ => Ok(()),
            });
        }
        let Some(base) = base.take().present() else {
            return Ok(Value::Nothing);
        };
        let edit = under::plan_pick(machine, function, index.take(), &base)?;
        deliver(machine, frame, place, base, |whole, profile| edit.apply(whole, profile))
    })
}

/// Where one index points in an array, if it is valid and is no array of indices.
#[inline(always)]
fn position_of(index: &Value, array: &Array) -> Option<usize> {
    match index {
        Value::Int(index @ 0..) if array.is_plain_list() => {
            Some(*index as usize).filter(|at| *at < array.len())
        }
        Value::Array(point) if point.is_plain_list() && point.kind().is_integer() => {
            structure::ravel_position(array.shape(), index, Indexing::WRAPPING).ok()
        }
        _ => None,
    }
}

#[inline(always)]
fn deliver(
    machine: &mut Machine,
    frame: &mut Frame,
    place: Option<Place>,
    mut base: Value,
    edit: impl FnOnce(&mut Value, &Profile) -> Result<()>,
) -> Result<Value> {
    match place {
        Some(place) => store_edited(machine, frame, place, base, edit),
        None => edit(&mut base, &machine.profile).map(|()| base),
    }
}

/// The user's code has run by now, with the variable intact. The edit is made in place if the
/// variable still holds the array that it is an edit of.
#[inline(always)]
fn store_edited(
    machine: &mut Machine,
    frame: &mut Frame,
    place: Place,
    mut base: Value,
    edit: impl FnOnce(&mut Value, &Profile) -> Result<()>,
) -> Result<Value> {
    machine.update(frame, place, move |machine, variable| {
        let is_same = matches!((&base, &*variable),
            (Value::Array(one), Value::Array(other)) if one.identity() == other.identity());
        if is_same {
            base.take().discard();
        }
        edit(if is_same { variable } else { &mut base }, &machine.profile)?;
        if !is_same {
            std::mem::swap(variable, &mut base);
        }
        base.discard();
        Ok(variable.clone())
    })
}
