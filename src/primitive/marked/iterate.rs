//! The modifiers that call a function on each item or element.

use super::model::{assemble, from_array, gather, is_true, items, nest, open, to_array};
use super::ordering::order_by;
use super::ranks::{pair, stack};
use crate::array::arithmetic::collect;
use crate::array::structure::{self, SortOrder};
use crate::array::{Array, Result, Value};
use crate::eval::{Machine, combinator};

/// The results for a list make a list, and those for a matrix make rows.
pub(super) fn over_items(
    machine: &mut Machine,
    value: Value,
    mut function: impl FnMut(&mut Machine, Value) -> Result<Value>,
) -> Result<Value> {
    let array = match open(value) {
        Value::Array(array) => array,
        atom => return function(machine, atom),
    };
    let is_list = array.rank() == 1;
    let items = items(array, &machine.profile)?;
    let results = collect(items.len(), |index| function(machine, items.get(index)))?;
    match is_list {
        true => Ok(gather(Array::list(results))),
        false => stack(items.shape(), results, &machine.profile),
    }
}

pub(super) fn each(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let (left, right) = (left.map(open), open(right));
    if left.is_none() && right.rank() > 1 {
        return over_items(machine, right, |machine, item| machine.call(function, None, item));
    }
    left.iter().try_for_each(|left| pair(left, &right).map(drop))?;
    let as_list = |value| match value {
        Value::Array(array) => items(array, &machine.profile).map(Value::from),
        atom => Ok(atom),
    };
    let (left, right) = (left.map(as_list).transpose()?, as_list(right)?);
    elementwise(machine, function, left, right, gather)
}

pub(super) fn tie(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let (left, right) = (left.map(open), open(right));
    left.iter().try_for_each(|left| pair(left, &right).map(drop))?;
    elementwise(machine, function, left, right, assemble)
}

/// The result for atoms alone is left as it is.
fn elementwise(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
    finish: fn(Array) -> Value,
) -> Result<Value> {
    if right.rank() == 0 && left.as_ref().is_none_or(|left| left.rank() == 0) {
        return machine.call(function, left, right);
    }
    Ok(finish(combinator::each(machine, function, left, right)?.into_array()))
}

pub(super) fn table(
    machine: &mut Machine,
    function: &Value,
    left: Value,
    right: Value,
) -> Result<Value> {
    let rows = items(to_array(left), &machine.profile)?;
    let columns = items(to_array(right), &machine.profile)?;
    let results = combinator::table(machine, function, Some(rows.into()), columns.into())?;
    Ok(gather(results.into_array()))
}

pub(super) fn zip(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let right = to_array(right);
    let left = left.map_or_else(|| right.clone(), to_array);
    if left.shape() == right.shape() {
        return tie(machine, function, Some(from_array(left)), from_array(right));
    }
    let longer = if left.len() > right.len() { &left } else { &right };
    let results = collect(longer.len(), |index| match index < left.len().min(right.len()) {
        true => machine.call(function, Some(left.get(index)), right.get(index)),
        false => Ok(longer.get(index)),
    })?;
    Ok(from_array(nest(longer.shape(), results.into_values())))
}

pub(super) fn filter(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let array = to_array(right);
    let items = items(array.clone(), &machine.profile)?;
    let wanted = collect(items.len(), |index| {
        Ok(is_true(&machine.call(function, left.clone(), items.get(index))?).into())
    })?;
    structure::replicate(array, 0, &Array::list(wanted), &machine.profile).map(from_array)
}

pub(super) fn sort_by(
    machine: &mut Machine,
    function: &Value,
    left: Value,
    right: Value,
    direction: SortOrder,
) -> Result<Value> {
    let items = items(to_array(left), &machine.profile)?;
    let keys = combinator::each(machine, function, None, items.into())?;
    order_by(machine, gather(keys.into_array()), right, direction)
}
