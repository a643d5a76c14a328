//! The inner product of any two functions.

use super::{Fold, call, scalar_dyad};
use crate::array::arithmetic::kernel;
use crate::array::arithmetic::{assemble, collect, element};
use crate::array::{Error, Layout, Result, Shape, Value, element_count};
use crate::eval::Machine;

/// Pairs the last axis of `left` with the first of `right`, by `pair`, and folds the results by
/// `function`. An axis that is absent, or of length 1, is extended to match the other.
pub(crate) fn inner(
    machine: &mut Machine,
    function: &Value,
    pair: &Value,
    left: Value,
    right: Value,
    how: Fold,
) -> Result<Value> {
    let (&width, rows) = left.shape().split_last().unwrap_or((&1, &[]));
    let (&height, columns) = right.shape().split_first().unwrap_or((&1, &[]));
    if width != height && width != 1 && height != 1 {
        return Err(Error::length(format!("rows of {width} do not match columns of {height}")));
    }
    let shape: Shape = rows.iter().chain(columns).copied().collect();
    let (length, columns) = (if width == 1 { height } else { width }, element_count(columns)?);
    if let (Some(folding), Some(operation)) = (how.for_plain_kernel(function), scalar_dyad(pair))
        && let (Value::Array(x), Value::Array(y), true) = (&left, &right, width == height)
        && let layout = (Layout { outer: element_count(rows)?, length, inner: columns })
        && let Some(data) = kernel::inner_product(
            folding,
            operation,
            x.data(),
            y.data(),
            layout,
            &machine.profile.numbers,
        )
    {
        return Ok(assemble(shape, data, &machine.profile));
    }
    let data = collect(element_count(&shape)?, |index| {
        let (row, column) = (index / columns, index % columns);
        how.clone().run(machine, function, length, |machine, step| {
            let left = element(&left, row * width + step % width);
            call(machine, pair, Some(left), element(&right, step % height * columns + column))
        })
    })?;
    Ok(assemble(shape, data, &machine.profile))
}
