//! Looking for one array's items in another.

use super::grouping::unique;
use super::joining::concatenate;
use super::model::{
    boxed_items, from_array, is_marked, is_nested, nest, open, rearrange, to_array,
};
use super::ranks::by_cell_pairs;
use super::text::comparable;
use crate::array::structure::{self, Indexing};
use crate::array::{Array, Profile, Result, Value, arithmetic};
use crate::eval::Machine;
use crate::number::Monadic;
use crate::primitive::adapters;

pub(crate) fn matches(machine: &Machine, left: Value, right: Value) -> Result<bool> {
    let (left, right) = (open(left), open(right));
    if structure::matches(&left, &right, &machine.profile) {
        return Ok(true);
    }
    if left.shape() != right.shape() {
        return Ok(false);
    }
    let [left, right] = comparable([to_array(left), to_array(right)])?;
    Ok(structure::matches(&left.into(), &right.into(), &machine.profile))
}

pub(super) fn all_equal(machine: &mut Machine, right: Value) -> Result<Value> {
    let [elements] = comparable([structure::ravel(to_array(right))])?;
    Ok((structure::unique(elements, &machine.profile)?.len() <= 1).into())
}

/// The list of the items of `array`, and what `other` holds of the same sort, ready to compare.
fn as_keys(array: Array, other: Value, profile: &Profile) -> Result<[Array; 2]> {
    let is_one_box = is_marked(&other) && is_nested(&array) && array.rank() == 1;
    let other = to_array(other);
    let is_one_item = other.rank() + 1 == array.rank() && array.shape()[1..] != [1];
    let other = match array.rank() {
        _ if is_one_box || is_one_item => nest(&[1], [from_array(other)]),
        1 => other,
        _ => boxed_items(other, profile)?,
    };
    comparable([boxed_items(array, profile)?, other])
}

pub(super) fn index_of(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let [items, sought] = as_keys(to_array(left), right, &machine.profile)?;
    structure::index_of(&items, &sought, 0, None, &machine.profile).map(from_array)
}

pub(super) fn member(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let elements = structure::ravel(to_array(right));
    let [elements, sought] = as_keys(elements, left, &machine.profile)?;
    structure::member(&sought, &elements, &machine.profile).map(from_array)
}

pub(super) fn count(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let profile = &machine.profile;
    let [items, others] = as_keys(to_array(left), right, profile)?;
    let found = structure::index_of(&items, &others, 0, None, profile)?;
    let counts = structure::count_indices(found.data(), 0)?;
    let counts = structure::take(counts, &[items.len() as i64], profile)?;
    let firsts = structure::index_of(&items, &items, 0, None, profile)?;
    structure::select(&counts, 0, &firsts.into(), Indexing::FROM_ZERO, profile).map(from_array)
}

pub(super) fn without(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let profile = &machine.profile;
    rearrange(left, |array| {
        let [items, others] = as_keys(array.clone(), right, profile)?;
        let unwanted = structure::member(&items, &structure::ravel(others), profile)?;
        let wanted = arithmetic::monadic(Monadic::Not, unwanted.into(), profile)?;
        structure::replicate(array, 0, &wanted.into_array(), profile)
    })
}

pub(super) fn union(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    by_cell_pairs(machine, [1, 1], left, right, |machine, left, right| {
        let new = without(machine, open(right), open(left.clone()))?;
        let new = unique(machine, new)?;
        concatenate(machine, left, new)
    })
}

pub(super) fn unintersect(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let as_list = |value| boxed_items(to_array(value), &machine.profile).map(from_array);
    let (left, right) = (as_list(left)?, as_list(right)?);
    let only_left = without(machine, left.clone(), right.clone())?;
    let only_right = without(machine, right, left)?;
    concatenate(machine, only_left, only_right)
}

pub(super) fn find(machine: &mut Machine, pattern: Value, right: Value) -> Result<Value> {
    let [pattern, array] = comparable([to_array(pattern), to_array(right)])?;
    adapters::find(&pattern, &array, &machine.profile).map(from_array)
}
