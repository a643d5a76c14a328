//! Functions that stand for others: one by its name, and one for the phrase that holds it.

use std::cell::RefCell;

use super::form::{self, Form, conjoined};
use super::ranked;
use crate::array::{Class, Error, Result, Value};
use crate::eval::{Frame, Machine, Place, Primitive};

/// Calls whatever a global holds at the time. The left operand is what it held at first, which
/// gives the ranks, or else its name. The right one is its slot.
static LATE: Primitive = Primitive::named("name")
    .derived_ranks(|first, _, has_left| ranked::of(first, has_left))
    .identity(form::identity)
    .equivalent(|machine, _, slot, _| {
        Some(held(machine, slot)).filter(|held| held.class() == Class::Function)
    })
    .conjunction(|machine, first, slot, left, right| {
        let function = held(machine, slot);
        if function.class() == Class::Function {
            return machine.nested(|machine| machine.call(&function, left, right));
        }
        let name = first.as_text().unwrap_or_else(|| "a name in this function".into());
        Err(Error::undefined(match function {
            Value::Unset => format!("{name} has no value"),
            _ => format!("{name} must hold a function here, and does not"),
        }))
    });

fn held(machine: &Machine, slot: &Value) -> Value {
    let place = slot.as_integer().map(|slot| Place::Global(slot as u32));
    place.map(|place| machine.load(&Frame::new(None), place)).unwrap_or_default()
}

/// A reference to the global in this slot if that holds a function, or nothing yet. Anything else
/// is taken as it is.
pub(crate) fn late(machine: &Machine, slot: u32, name: &str) -> Value {
    let slot = Value::Int(slot.into());
    match held(machine, &slot) {
        Value::Unset => conjoined(&Value::text(name), &LATE, &slot),
        function if function.class() == Class::Function => conjoined(&function, &LATE, &slot),
        other => other,
    }
}

/// What a reference stands for now, so that a modifier can see that it is a primitive.
pub(super) fn current(machine: &Machine, function: &Value) -> Value {
    let form = Form::of(function, false);
    let is_late = matches!(form, Form::Modified(modifier, ..) if modifier == &LATE);
    is_late.then(|| form.equivalent(machine, false)).flatten().unwrap_or_else(|| function.clone())
}

thread_local! {
    /// The phrases that refer to themselves and are being called, the innermost last.
    static RUNNING: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
}

/// Makes its operand the phrase that [`RECUR`] means while it runs.
pub(crate) static RECURSIVE: Primitive = Primitive::named("recursive")
    .derived_ranks(|function, _, has_left| ranked::of(function, has_left))
    .adverb(|machine, function, left, right| {
        RUNNING.with_borrow_mut(|running| running.push(function.clone()));
        let result = machine.call(function, left, right);
        RUNNING.with_borrow_mut(Vec::pop);
        result
    });

pub(crate) static RECUR: Primitive = Primitive::named("phrase")
    .monad(|machine, right| recur(machine, None, right))
    .dyad(|machine, left, right| recur(machine, Some(left), right));

fn recur(machine: &mut Machine, left: Option<Value>, right: Value) -> Result<Value> {
    let phrase = RUNNING.with_borrow(|running| running.last().cloned());
    let phrase = phrase.ok_or_else(|| Error::syntax("there is no phrase here for this to call"))?;
    machine.nested(|machine| machine.call(&phrase, left, right))
}
