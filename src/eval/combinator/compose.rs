//! The modifiers that only route arguments, ready to be named in a primitive's declaration.

use crate::array::{Class, Result, Value};
use crate::eval::Machine;

/// Gives the operand, whatever the arguments.
pub(crate) fn constant(
    _: &mut Machine,
    operand: &Value,
    _: Option<Value>,
    _: Value,
) -> Result<Value> {
    Ok(operand.clone())
}

/// `y f x`, or with one argument, `y f y`.
pub(crate) fn swap(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let left = left.unwrap_or_else(|| right.clone());
    machine.call(function, Some(right), left)
}

/// `f (x g y)`.
pub(crate) fn atop(
    machine: &mut Machine,
    outer: &Value,
    inner: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let result = machine.call(inner, left, right)?;
    machine.call(outer, None, result)
}

/// `(g x) f (g y)`.
pub(crate) fn over(
    machine: &mut Machine,
    outer: &Value,
    inner: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let right = machine.call(inner, None, right)?;
    let left = left.map(|left| machine.call(inner, None, left)).transpose()?;
    machine.call(outer, left, right)
}

/// `(f x) g y`, or with one argument, `(f y) g y`.
pub(crate) fn before(
    machine: &mut Machine,
    first: &Value,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let left = match left {
        None if first.class() == Class::Data => first.clone(),
        left => machine.call(first, None, left.unwrap_or_else(|| right.clone()))?,
    };
    machine.call(function, Some(left), right)
}

/// `x f (g y)`, or with one argument, `y f (g y)`.
pub(crate) fn after(
    machine: &mut Machine,
    function: &Value,
    first: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    if left.is_none() && first.class() == Class::Data {
        return machine.call(function, Some(right), first.clone());
    }
    let left = left.unwrap_or_else(|| right.clone());
    let right = machine.call(first, None, right)?;
    machine.call(function, Some(left), right)
}

/// `f y` with one argument, and `x g y` with two.
pub(crate) fn valences(
    machine: &mut Machine,
    monad: &Value,
    dyad: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    machine.call(if left.is_some() { dyad } else { monad }, left, right)
}

/// `f (g y)`, or with two arguments, `x f (g y)`.
pub(crate) fn hook(
    machine: &mut Machine,
    outer: &Value,
    inner: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let right = machine.call(inner, None, right)?;
    machine.call(outer, left, right)
}
