//! The modifiers that feed a function its own result.

use super::model::{gather, is_true, natural};
use super::ranks::for_each_left;
use super::searching::matches;
use crate::array::{Array, Data, Error, Kind, Result, Value, check_size, poll};
use crate::eval::{Machine, combinator};
use crate::primitive::form::is_data;

pub(super) fn repeat(
    machine: &mut Machine,
    function: &Value,
    limit: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    if is_data(limit) {
        return combinator::repeat(machine, function, natural(limit.clone())? as u64, left, right);
    }
    if left.is_some() {
        return Err(Error::syntax(
            "with two arguments, $name needs a number for its right operand",
        ));
    }
    combinator::repeat_until(machine, function, None, right, |machine, old, new| {
        Ok(is_true(&machine.call(limit, Some(old), new)?))
    })
}

pub(super) fn fixpoint(
    machine: &mut Machine,
    function: &Value,
    counts: Option<Value>,
    right: Value,
) -> Result<Value> {
    if let Some(counts) = counts {
        return for_each_left(counts, |count| {
            combinator::repeat(machine, function, natural(count)? as u64, None, right.clone())
        });
    }
    let first = machine.call(function, None, right)?;
    let (mut listed, mut latest) = (Data::default(), first.clone());
    loop {
        poll()?;
        check_size(1, Kind::Boxed)?;
        listed.push(latest.clone());
        let next = machine.call(function, None, latest.clone())?;
        if matches(machine, next.clone(), latest)? || matches(machine, next.clone(), first.clone())?
        {
            return Ok(gather(Array::list(listed)));
        }
        latest = next;
    }
}
