//! The form of a function value, for the code that reasons about functions: Undo and Under.

use crate::array::{Class, Value};
use crate::eval::Derived;

#[derive(Clone, Copy)]
pub(super) enum Form<'a> {
    /// Data, or `k˙`, with what it gives.
    Constant(&'a Value),
    /// A primitive or system function, by its spelling.
    Primitive(&'static str),
    /// A primitive modifier by its spelling, and its operands. A 2-train counts as `∘`.
    Modified(&'static str, &'a Value, &'a Value),
    Fork(&'a Value, &'a Value, &'a Value),
    /// A block, a function that one derived, or a system function with state.
    Opaque,
}

impl Form<'_> {
    #[inline]
    pub fn of(function: &Value) -> Form<'_> {
        match function {
            Value::Primitive(primitive) => Form::Primitive(primitive.spelling),
            Value::Derived(derived) => match &**derived {
                Derived::Modified { modifier: Value::Primitive(modifier), left, right } => {
                    match modifier.spelling {
                        "˙" => Form::Constant(left),
                        spelling => Form::Modified(spelling, left, right),
                    }
                }
                Derived::Atop { outer, inner } => Form::Modified("∘", outer, inner),
                Derived::Fork { left, middle, right } => Form::Fork(left, middle, right),
                _ => Form::Opaque,
            },
            data if data.class() == Class::Data => Form::Constant(data),
            _ => Form::Opaque,
        }
    }
}

/// What a function gives, if it ignores its arguments.
#[inline]
pub(super) fn constant(function: &Value) -> Option<&Value> {
    match Form::of(function) {
        Form::Constant(value) => Some(value),
        _ => None,
    }
}
