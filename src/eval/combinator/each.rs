//! Calling a function on each element, on each pair of elements, or on every combination.

use super::call;
use crate::array::arithmetic::{Pairing, assemble, collect, element, kernel};
use crate::array::{Data, Kind, Result, Value};
use crate::eval::{Machine, Primitive};

/// An atom counts as an array of rank 0. An empty result is numeric.
pub(crate) fn each(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    mut right: Value,
) -> Result<Value> {
    let left_shape = left.as_ref().map_or(&[][..], Value::shape);
    let pairing = Pairing::new(left_shape, right.shape(), machine.profile.agreement)?;
    if let (None, Value::Array(array)) = (&left, &mut right)
        && array.kind() == Kind::Boxed
        && array.references() == 1
        && let Data::Boxed(items) = array.data_mut()
    {
        // Each element is given away, so that it can be updated in place, and is freed early.
        let result = |index: usize| call(machine, function, None, items[index].take());
        let data = collect(pairing.count, result)?;
        return Ok(assemble(pairing.shape, data, &machine.profile));
    }
    pairs(machine, function, left.as_ref(), &right, pairing)
}

/// The outer product, or with one argument, [`each`].
pub(crate) fn table(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let pairing = Pairing::table(left.as_ref().map_or(&[], Value::shape), right.shape())?;
    pairs(machine, function, left.as_ref(), &right, pairing)
}

fn pairs(
    machine: &mut Machine,
    function: &Value,
    left: Option<&Value>,
    right: &Value,
    pairing: Pairing,
) -> Result<Value> {
    let profile = &machine.profile;
    let by_kernel = match (function, left) {
        (Value::Primitive(Primitive { scalar_dyad: Some(operation), .. }), Some(left)) => {
            kernel::evaluate_dyadic(*operation, left, right, &pairing, profile)
        }
        (Value::Primitive(Primitive { scalar_monad: Some(operation), .. }), None) => {
            kernel::evaluate_monadic(*operation, right, &profile.numbers)
        }
        _ => machine.fuse_each(function, left, right, &pairing),
    };
    let data = match by_kernel {
        Some(data) => data,
        None => collect(pairing.count, |index| {
            let left = left.map(|left| element(left, pairing.left.index(index)));
            call(machine, function, left, element(right, pairing.right.index(index)))
        })?,
    };
    Ok(assemble(pairing.shape, data, &machine.profile))
}
