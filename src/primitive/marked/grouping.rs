//! Sorting items into boxes, and telling repeated ones from new ones.

use super::model::{boxed_items, from_array, is_true, nest_pieces, numbers, rearrange, to_array};
use super::ranks::by_cells;
use super::text::comparable;
use crate::array::structure::{self, Collation, SortOrder};
use crate::array::{Array, Error, Profile, Result, Value};
use crate::eval::Machine;

pub(super) fn mark_firsts(machine: &mut Machine, right: Value) -> Result<Value> {
    let [items] = comparable([to_array(right)])?;
    structure::mark_firsts(&items, &machine.profile).map(from_array)
}

pub(super) fn unique(machine: &mut Machine, right: Value) -> Result<Value> {
    let firsts = to_array(mark_firsts(machine, right.clone())?);
    structure::replicate(to_array(right), 0, &firsts, &machine.profile).map(from_array)
}

pub(super) fn keys(machine: &mut Machine, right: Value) -> Result<Value> {
    let [items] = comparable([to_array(right)])?;
    let classes = structure::classify(&items, &machine.profile)?;
    structure::group_indices(&classes, 0, &machine.profile).map(nest_pieces)
}

pub(super) fn squish(machine: &mut Machine, right: Value) -> Result<Value> {
    rearrange(right, |array| boxed_items(array, &machine.profile))
}

/// Calls `divide` with the array and each row of `labels`, which has a number for each item.
fn by_labels(
    machine: &mut Machine,
    left: Value,
    labels: Value,
    divide: fn(&Array, Array, &Profile) -> Result<Array>,
) -> Result<Value> {
    let array = to_array(left);
    by_cells(machine, 1, labels, |machine, labels| {
        let labels = numbers(labels)?;
        let (items, count) = (array.shape()[0], labels.len());
        if items != count {
            return Err(Error::length(format!("there are {count} numbers for {items} items")));
        }
        divide(&array, labels, &machine.profile).map(nest_pieces)
    })
}

pub(super) fn group(machine: &mut Machine, left: Value, keys: Value) -> Result<Value> {
    by_labels(machine, left, keys, |array, keys, profile| structure::group(array, &[keys], profile))
}

/// Numbers the keys that occur first, so that a large key costs nothing.
pub(super) fn group_densely(machine: &mut Machine, left: Value, keys: Value) -> Result<Value> {
    by_labels(machine, left, keys, |array, keys, profile| {
        let distinct = structure::unique(keys.clone(), profile)?;
        let used = structure::without(distinct, &to_array(Value::Int(-1)), profile)?;
        structure::naturals(&used.clone().into())?;
        let used = structure::sort(used, SortOrder::Up, Collation::Lexical, profile)?;
        let keys = structure::index_of(&used, &keys, 0, Some(-1), profile)?;
        structure::group(array, &[keys], profile)
    })
}

pub(super) fn cut_at_zeros(machine: &mut Machine, left: Value, kept: Value) -> Result<Value> {
    by_labels(machine, left, kept, |array, kept, profile| {
        let zeros = (0..kept.len()).filter(|&index| !is_true(&kept.get(index)));
        let (mut pieces, mut start) = (Vec::new(), 0);
        for end in zeros.chain([kept.len()]) {
            if end > 0 {
                pieces.push(start..end);
            }
            start = end + 1;
        }
        structure::cut(array, 0, &pieces, profile)
    })
}
