//! Calling a function on each element, on each pair of elements, or on every combination.

use crate::array::arithmetic::{Pairing, assemble, collect, element, kernel};
use crate::array::{Array, Data, Kind, Result, Value};
use crate::eval::{Machine, Primitive};

/// An atom counts as an array of rank 0. An empty result is numeric.
pub(crate) fn each(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    mut right: Value,
) -> Result<Value> {
    let left = match (left, &mut right) {
        (None, Value::Array(array)) if array.kind() == Kind::Boxed && array.references() == 1 => {
            return consume(machine, function, array);
        }
        (left, _) => left,
    };
    let left_shape = left.as_ref().map_or(&[][..], Value::shape);
    let pairing = Pairing::new(left_shape, right.shape(), machine.profile.agreement)?;
    pairs(machine, function, left.as_ref(), &right, pairing)
}

/// Gives away each element of a unique array, so that it can be updated in place, and is freed
/// early.
fn consume(machine: &mut Machine, function: &Value, array: &mut Array) -> Result<Value> {
    let (shape, Data::Boxed(items)) = array.parts_mut() else { unreachable!("the array is boxed") };
    let data = machine.calling(function, items.len(), |machine, callee| {
        collect(
            items.len(),
            #[inline(always)]
            |index| callee.element(machine, None, items[index].take()),
        )
    })?;
    Ok(assemble(shape, data, &machine.profile))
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
        None => {
            machine.calling(function, pairing.count, |machine, callee| match (left, right) {
                (None, Value::Array(array)) => {
                    let data = array.data();
                    collect(
                        pairing.count,
                        #[inline(always)]
                        |index| callee.element(machine, None, data.get_inlined(index)),
                    )
                }
                _ => collect(
                    pairing.count,
                    #[inline(always)]
                    |index| {
                        let left = left.map(|left| element(left, pairing.left.index(index)));
                        callee.element(machine, left, element(right, pairing.right.index(index)))
                    },
                ),
            })?
        }
    };
    Ok(assemble(pairing.shape, data, &machine.profile))
}
