//! APL's primitives: adapters that give the shared kernels and combinators its conventions.

mod arguments;
mod axis;
mod cells;
mod indexing;
mod inverse;
mod nesting;
mod operators;
mod reduce;
mod scalar;
mod search;
mod selector;
mod structural;

pub(super) use arguments::{
    conform, indexing, integer, integers, is_simple, is_text, no_left, only, rounded, text, truth,
    vector,
};
pub(super) use axis::AXIS;
pub(super) use indexing::{
    BRACKETS, amend, element_position, has_points, index, path_of, points, positions,
};
pub(super) use nesting::mix;
pub(super) use operators::{DOT, OUTER, passes_result_on};
pub(super) use selector::{Selector, selector};
pub(super) use structural::catenation;

use super::system;
pub(super) use super::system::{Access, Niladic, Reflective, reflective};
use crate::array::Value;
use crate::eval::{Derived, Primitive};

const FAMILIES: [&[&Primitive]; 8] = [
    scalar::ALL,
    structural::ALL,
    nesting::ALL,
    indexing::ALL,
    search::ALL,
    reduce::ALL,
    operators::ALL,
    cells::ALL,
];

/// Everything that has help.
pub(super) fn all() -> impl Iterator<Item = &'static Primitive> {
    callable().chain(system::niladics().map(|niladic| &niladic.about))
}

/// A function or an operator. The case of a system name does not matter.
pub(super) fn spelled(spelling: &str) -> Option<&'static Primitive> {
    callable().find(|primitive| primitive.spelling.eq_ignore_ascii_case(spelling))
}

pub(super) fn niladic(spelling: &str) -> Option<&'static Niladic> {
    system::niladics().find(|niladic| niladic.about.spelling.eq_ignore_ascii_case(spelling))
}

pub(super) fn settings() -> impl Iterator<Item = &'static Niladic> {
    system::niladics().filter(|niladic| niladic.is_setting())
}

fn callable() -> impl Iterator<Item = &'static Primitive> {
    FAMILIES.into_iter().flatten().copied().chain(system::callable())
}

/// The spelling of a primitive, and nothing for any other value.
fn spelling(function: &Value) -> &'static str {
    match function {
        Value::Primitive(primitive) => primitive.spelling,
        _ => "",
    }
}

/// The operands of a derived function, and between them the spelling of its operator.
fn derivation(function: &Value) -> Option<(&Value, &'static str, &Value)> {
    match function {
        Value::Derived(derived) => match &**derived {
            Derived::Modified { modifier, left, right } => Some((left, spelling(modifier), right)),
            _ => None,
        },
        _ => None,
    }
}
