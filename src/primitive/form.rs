//! The form of a function value, for the code that reasons about functions rather than calls them.

use super::compose::{ATOP, BEFORE, CONSTANT};
use crate::array::{Class, Value, deeper};
use crate::eval::{Derived, Machine, Primitive, combinator};

/// A function as one call of it sees it. The primitives in it are declarations.
#[derive(Clone, Copy)]
pub(crate) enum Form<'a> {
    /// Data, or a constant function, with what it gives.
    Constant(&'a Value),
    Primitive(&'static Primitive),
    /// A primitive modifier and its operands. A train of two counts as `atop`.
    Modified(&'static Primitive, &'a Value, &'a Value),
    Fork(&'a Value, &'a Value, &'a Value),
    /// A block, a function that one derived, or a function with state.
    Opaque,
}

impl Form<'_> {
    #[inline]
    pub fn of(function: &Value, has_left: bool) -> Form<'_> {
        match function {
            Value::Primitive(primitive) => Form::Primitive(primitive.function(has_left)),
            Value::Derived(derived) => match &**derived {
                Derived::Modified { modifier: Value::Primitive(modifier), left, right } => {
                    match modifier.modifier(has_left) {
                        modifier if modifier == &CONSTANT => Form::Constant(left),
                        modifier => Form::Modified(modifier, left, right),
                    }
                }
                Derived::Atop { outer, inner } => Form::Modified(&ATOP, outer, inner),
                Derived::Fork { left, middle, right } => Form::Fork(left, middle, right),
                Derived::Bound { left, function } if !has_left => {
                    Form::Modified(&BEFORE, left, function)
                }
                _ => Form::Opaque,
            },
            data if is_data(data) => Form::Constant(data),
            _ => Form::Opaque,
        }
    }

    /// The function that the declaration says is to stand in for this one, if it names any.
    pub fn equivalent(self, machine: &Machine, has_left: bool) -> Option<Value> {
        match self {
            Form::Primitive(own) => {
                own.equivalent?(machine, &Value::Nothing, &Value::Nothing, has_left)
            }
            Form::Modified(own, first, second) => own.equivalent?(machine, first, second, has_left),
            _ => None,
        }
    }
}

#[inline]
pub(crate) fn is_data(operand: &Value) -> bool {
    operand.class() == Class::Data
}

/// What a function gives, if it ignores its arguments.
#[inline]
pub(crate) fn constant(function: &Value) -> Option<&Value> {
    match Form::of(function, false) {
        Form::Constant(value) => Some(value),
        _ => None,
    }
}

/// The declaration of what a primitive does with two arguments.
#[inline]
pub(crate) fn dyad_of(function: &Value) -> Option<&'static Primitive> {
    match function {
        Value::Primitive(primitive) => Some(primitive.function(true)),
        _ => None,
    }
}

/// What a function gives when it folds nothing.
pub(crate) fn identity(function: &Value) -> Option<Value> {
    match Form::of(function, true) {
        Form::Primitive(Primitive { identity: Some(declared), .. }) => declared(&Value::Nothing),
        Form::Modified(modifier, operand, _) => deeper(|| modifier.identity?(operand)),
        _ => combinator::scalar_identity(function),
    }
}

pub(crate) fn modified(operand: &Value, adverb: &'static Primitive) -> Value {
    conjoined(operand, adverb, &Value::Nothing)
}

pub(crate) fn conjoined(left: &Value, conjunction: &'static Primitive, right: &Value) -> Value {
    Derived::Modified { modifier: conjunction.into(), left: left.clone(), right: right.clone() }
        .into()
}
