//! The higher-order functions, written once for every dialect.
//!
//! Each takes its operand as a value. Where that is a primitive with a scalar operation and the
//! data is flat, a kernel does the work and the operand is never called.

mod cells;
mod compose;
mod each;
mod fold;
mod inner;
mod lift;
mod phrases;

mod repeat;
mod scan;

pub(crate) use cells::{CellRules, Framed, depth, rank};
pub(crate) use compose::{after, atop, before, constant, hook, over, swap, valences};
pub(crate) use each::{each, table};
pub(crate) use fold::{Fold, fold, insert, reduce, reduce_windows, scalar_identity};
pub(crate) use inner::inner;
pub(crate) use repeat::{repeat, repeat_each, repeat_until, repeat_while};
pub(crate) use scan::{scan, scan_prefixes};

use crate::array::{Result, Value};
use crate::eval::Machine;
use crate::eval::callee::as_element;
use crate::number::Dyadic;

/// What `function` does to each pair of numbers, if it is that simple.
#[inline]
fn scalar_dyad(function: &Value) -> Option<Dyadic> {
    match function {
        Value::Primitive(primitive) => primitive.scalar_dyad,
        _ => None,
    }
}

/// Calls a function whose result is to be an element of an array.
#[inline]
fn call(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    as_element(machine.call(function, left, right)?)
}
