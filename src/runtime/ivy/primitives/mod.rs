//! The operators that need this runtime: its settings, its names or its control.

mod formatting;
pub(super) mod joining;
pub(super) mod system;
mod time;

use crate::eval::Primitive;
pub(super) use crate::primitive::arguments::empty;

static OWN: [&Primitive; 6] = [
    &time::ENCODE,
    &time::DECODE,
    &formatting::TEXT,
    &system::SYSTEM,
    &system::TRAP,
    &system::RETURN,
];

pub(super) fn spelled(spelling: &str) -> Option<&'static Primitive> {
    OWN.into_iter().find(|own| own.spelling == spelling)
}
