//! The system functions and variables, whose names start with `⎕`.

mod functions;
mod reflection;
mod variables;

pub(super) use reflection::{Reflective, reflective};
pub(super) use variables::{Access, Niladic};

use crate::eval::Primitive;

const FAMILIES: [&[&Primitive]; 2] = [reflection::ALL, functions::ALL];

/// The system functions and operators.
pub(super) fn callable() -> impl Iterator<Item = &'static Primitive> {
    FAMILIES.into_iter().flatten().copied()
}

/// The names that stand for arrays.
pub(super) fn niladics() -> impl Iterator<Item = &'static Niladic> {
    variables::ALL.iter()
}
