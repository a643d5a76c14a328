//! The system functions and variables, whose names start with `⎕`.

mod csv;
mod encoding;
mod files;
mod functions;
mod json;
mod lines;
mod reflection;
mod report;
mod search;
mod source;
mod variables;
mod variant;

pub(super) use reflection::{Reflective, reflective};
pub(super) use variables::{Niladic, NiladicAccess};
pub(super) use variant::VARIANT;

use crate::eval::Primitive;

const FAMILIES: [&[&Primitive]; 5] = [
    functions::ALL,
    files::ALL,
    search::ALL,
    variant::ALL,
    &[&json::JSON, &csv::CSV, &report::FORMAT],
];

/// The system functions and operators.
pub(super) fn callable() -> impl Iterator<Item = &'static Primitive> {
    reflection::all().chain(FAMILIES.into_iter().flatten().copied())
}

/// Whether a function is one of those, under whatever spelling. A declaration in the vocabulary has
/// no spelling but its name.
pub(super) fn is_system(primitive: &Primitive) -> bool {
    [false, true]
        .map(|has_left| primitive.function(has_left))
        .iter()
        .any(|own| !own.is_spelled() && own.spelling != own.name)
}

/// The names that a prompt may complete.
pub(super) fn names<'a>() -> impl Iterator<Item = &'a str> {
    let all = callable().chain(niladics().map(|niladic| &niladic.about));
    all.map(|own| own.spelling).filter(|spelling| spelling.ends_with(char::is_alphabetic))
}

/// The names that stand for arrays.
pub(super) fn niladics() -> impl Iterator<Item = &'static Niladic> {
    variables::ALL.iter()
}
