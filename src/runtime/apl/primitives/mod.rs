//! APL's primitives: adapters that give the shared kernels and combinators its conventions.

mod arguments;
mod axis;
mod cells;
mod indexing;
mod inverse;
mod nesting;
mod operators;
mod reduce;
mod reflection;
mod scalar;
mod search;
mod selector;
mod structural;
mod system;
mod variables;

pub(super) use arguments::{conform, indexing, integers, is_simple, is_text, truth};
pub(super) use axis::AXIS;
pub(super) use indexing::{
    BRACKETS, amend, element_position, has_points, index, path_of, points, positions,
};
pub(super) use operators::{DOT, OUTER, passes_result_on};
pub(super) use reflection::{Reflective, reflective};
pub(super) use selector::{Selector, selector};
pub(super) use structural::catenation;
pub(super) use variables::{Access, Niladic};

use crate::array::Value;
use crate::eval::{Derived, Primitive};

const FAMILIES: [&[&Primitive]; 10] = [
    scalar::ALL,
    structural::ALL,
    nesting::ALL,
    indexing::ALL,
    search::ALL,
    reduce::ALL,
    operators::ALL,
    cells::ALL,
    reflection::ALL,
    system::ALL,
];

/// Everything that has help.
pub(super) fn all() -> impl Iterator<Item = &'static Primitive> {
    callable().chain(variables::ALL.iter().map(|niladic| &niladic.about))
}

/// A function or an operator. The case of a system name does not matter.
pub(super) fn spelled(spelling: &str) -> Option<&'static Primitive> {
    callable().find(|primitive| primitive.spelling.eq_ignore_ascii_case(spelling))
}

pub(super) fn niladic(spelling: &str) -> Option<&'static Niladic> {
    variables::ALL.iter().find(|niladic| niladic.about.spelling.eq_ignore_ascii_case(spelling))
}

pub(super) fn settings() -> impl Iterator<Item = &'static Niladic> {
    variables::ALL.iter().filter(|niladic| niladic.is_setting())
}

fn callable() -> impl Iterator<Item = &'static Primitive> {
    FAMILIES.into_iter().flatten().copied()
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
