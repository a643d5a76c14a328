//! Feeding a function its own result. A left argument goes to every call unchanged.

use crate::array::{Result, Value, poll};
use crate::eval::{Machine, Truth};

pub(crate) fn repeat(
    machine: &mut Machine,
    function: &Value,
    count: u64,
    mut left: Option<Value>,
    mut right: Value,
) -> Result<Value> {
    machine.calling(function, count as usize, |machine, callee| {
        for remaining in (0..count).rev() {
            let left = if remaining == 0 { left.take() } else { left.clone() };
            right = callee.call(machine, left, right)?;
        }
        Ok(right)
    })
}

/// The result for each of `counts`, in no more calls than the greatest takes.
pub(crate) fn repeat_each(
    machine: &mut Machine,
    function: &Value,
    counts: &[u64],
    left: Option<Value>,
    mut right: Value,
) -> Result<Vec<Value>> {
    let mut order: Vec<usize> = (0..counts.len()).collect();
    order.sort_by_key(|&index| counts[index]);
    let (mut results, mut done) = (vec![Value::Unset; counts.len()], 0);
    for index in order {
        right = repeat(machine, function, counts[index] - done, left.clone(), right)?;
        (results[index], done) = (right.clone(), counts[index]);
    }
    Ok(results)
}

/// Stops at, and gives, the first result of which `is_done(machine, previous, result)` holds.
pub(crate) fn repeat_until(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    mut right: Value,
    mut is_done: impl FnMut(&mut Machine, Value, Value) -> Result<bool>,
) -> Result<Value> {
    loop {
        poll()?;
        let next = machine.call(function, left.clone(), right.clone())?;
        if is_done(machine, right, next.clone())? {
            return Ok(next);
        }
        right = next;
    }
}

/// Calls `function` for as long as `condition`, called first and on the same arguments, holds.
pub(crate) fn repeat_while(
    machine: &mut Machine,
    function: &Value,
    condition: &Value,
    truth: Truth,
    left: Option<Value>,
    mut right: Value,
) -> Result<Value> {
    machine.calling(condition, usize::MAX, |machine, condition| {
        machine.calling(function, usize::MAX, |machine, function| {
            loop {
                let holds = match condition.call(machine, left.clone(), right.clone())? {
                    Value::Int(bit @ (0 | 1)) => bit == 1,
                    other => truth(&other)?,
                };
                if !holds {
                    return Ok(right);
                }
                right = function.call(machine, left.clone(), right)?;
            }
        })
    })
}
