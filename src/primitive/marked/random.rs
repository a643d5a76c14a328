//! Random numbers and random orders.

use super::model::{from_array, natural, numbers, rearrange};
use super::ranks::{by_cells, for_each_left, reach, spread};
use crate::array::arithmetic::collect;
use crate::array::{Array, Error, Result, Value, structure};
use crate::eval::Machine;
use crate::number::double::MAX_WHOLE;

pub(super) fn roll(machine: &mut Machine, right: Value) -> Result<Value> {
    reach(right, &mut |right| {
        let bounds = numbers(right)?;
        let below = |index| Ok(machine.random.usize(..bound(bounds.get(index))?.max(1)).into());
        Ok(from_array(Array::new(bounds.shape(), collect(bounds.len(), below)?)))
    })
}

fn bound(value: Value) -> Result<usize> {
    Some(natural(value)?)
        .filter(|&bound| bound as u64 <= MAX_WHOLE as u64)
        .ok_or_else(|| Error::domain("random numbers go up to 2^53"))
}

pub(super) fn deal(machine: &mut Machine, counts: Value, right: Value) -> Result<Value> {
    for_each_left(counts, |count| {
        let count = natural(count)?;
        spread(right.clone(), &mut |below| {
            structure::sample(&mut machine.random, count, bound(below)?, 0).map(from_array)
        })
    })
}

pub(super) fn shuffle(machine: &mut Machine, right: Value) -> Result<Value> {
    by_cells(machine, 1, right, |machine, row| {
        rearrange(row, |row| {
            let order = structure::sample(&mut machine.random, row.len(), row.len(), 0)?;
            structure::select_ravel(&row, &order.into(), &machine.profile)
        })
    })
}
