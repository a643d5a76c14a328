//! BQN's primitives: the shared kernels and combinators, with BQN's rules for their arguments.

mod cells;
mod modifiers;
mod scalar;
mod search;
mod select;
mod shape;

pub(super) use modifiers::*;
pub(super) use scalar::*;
pub(super) use search::*;
pub(super) use select::*;
pub(super) use shape::*;

use crate::array::{Array, Data, Error, Result, Value};
use crate::eval::Primitive;

/// In the order of the specification.
#[rustfmt::skip]
pub(super) static ALL: [&Primitive; 64] = [
    &PLUS, &MINUS, &TIMES, &DIVIDE, &POWER, &ROOT, &FLOOR, &CEILING, &STILE, &NOT, &AND, &OR,
    &LESS, &GREATER, &NOT_EQUAL, &EQUAL, &LESS_EQUAL, &GREATER_EQUAL, &MATCH, &NOT_MATCH,
    &LEFT, &RIGHT, &RESHAPE, &JOIN, &COUPLE, &PAIR, &TAKE, &DROP, &WINDOWS, &SHIFT_AFTER,
    &SHIFT_BEFORE, &ROTATE, &TRANSPOSE, &REPLICATE, &GRADE_UP, &GRADE_DOWN, &SELECT, &PICK,
    &INDEX_OF, &PROGRESSIVE_INDEX_OF, &MEMBER, &FIND, &GROUP, &ASSERT,
    &CONSTANT, &SWAP, &CELLS, &EACH, &TABLE, &UNDO, &FOLD, &INSERT, &SCAN,
    &ATOP, &OVER, &BEFORE, &AFTER, &UNDER, &VALENCES, &CHOOSE, &RANK, &DEPTH, &REPEAT, &CATCH,
];

pub(super) fn spelled(spelling: &str) -> Option<&'static Primitive> {
    ALL.iter().copied().find(|primitive| primitive.spelling == spelling)
}

/// The glyph of a value that is one of the language's primitives, as a system function is not.
pub(super) fn glyph(value: &Value) -> Option<char> {
    ALL.iter().find(|primitive| value.is_primitive(primitive))?.spelling.chars().next()
}

/// An argument that has major cells. `what` names it in the error.
#[inline]
pub(super) fn with_axis(value: Value, what: &str) -> Result<Array> {
    match value {
        Value::Array(array) if array.rank() > 0 => Ok(array),
        _ => Err(Error::rank(format!("{what} must have rank 1 or more"))),
    }
}

#[inline]
pub(super) fn list(value: Value, what: &str) -> Result<Array> {
    match value {
        Value::Array(array) if array.rank() == 1 => Ok(array),
        _ => Err(Error::rank(format!("{what} must be a list"))),
    }
}

/// Adding axes one at a time takes quadratic time, so the functions that do stop at this many.
const MAX_RANK: usize = 10_000;

fn within_rank_limit(array: Array) -> Result<Value> {
    match array.rank() {
        ..=MAX_RANK => Ok(array.into()),
        _ => Err(Error::limit(format!("an array with more than {MAX_RANK} axes is too large"))),
    }
}

/// Whether an array has an array in it.
pub(super) fn is_nested(array: &Array) -> bool {
    let is_array = |item: &Value| item.as_array().is_some();
    matches!(array.data(), Data::Boxed(items) if items.iter().any(is_array))
}
