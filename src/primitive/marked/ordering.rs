//! Reversing, rotating, sorting and permuting.

use super::model::{
    boxed_items, from_array, integer, is_marked, mark_if, numbers, open, rearrange, to_array,
};
use super::ranks::{by_cell_pairs, by_cells, for_each_left, reach};
use super::text::{comparable, value_codes};
use crate::array::structure::{self, Collation, SortOrder};
use crate::array::{Array, Data, Error, Kind, Result, Value, arithmetic, check_size, poll};
use crate::eval::Machine;
use crate::number::Dyadic;

pub(super) fn reverse_rows(_: &mut Machine, right: Value) -> Result<Value> {
    rearrange(right, |array| {
        let last = array.rank() - 1;
        structure::reverse(array, last)
    })
}

pub(crate) fn reverse_items(_: &mut Machine, right: Value) -> Result<Value> {
    rearrange(right, |array| structure::reverse(array, 0))
}

/// Several amounts give a box each for a list, and are paired with the rows of a matrix.
pub(super) fn rotate(machine: &mut Machine, amounts: Value, right: Value) -> Result<Value> {
    let amounts = open(amounts);
    if amounts.rank() > 0 && open(right.clone()).rank() > 1 {
        return by_cell_pairs(machine, [0, 1], amounts, right, rotate);
    }
    for_each_left(amounts, |amount| {
        rearrange(right.clone(), |array| {
            let last = array.rank() - 1;
            structure::rotate(array, last, integer(amount)?, &machine.profile)
        })
    })
}

pub(crate) fn sort_rows(
    machine: &mut Machine,
    right: Value,
    direction: SortOrder,
) -> Result<Value> {
    let is_marked = is_marked(&right);
    let sorted = by_cells(machine, 1, open(right), |machine, row| {
        let sorted =
            structure::sort(to_array(row), direction, Collation::Lexical, &machine.profile);
        sorted.map(from_array)
    })?;
    Ok(mark_if(is_marked, sorted))
}

pub(super) fn grade_rows(
    machine: &mut Machine,
    right: Value,
    direction: SortOrder,
) -> Result<Value> {
    by_cells(machine, 1, right, |_, row| grade(to_array(row), direction).map(from_array))
}

fn grade(keys: Array, direction: SortOrder) -> Result<Array> {
    let [keys] = comparable([keys])?;
    structure::grade(&keys, direction, Collation::Lexical, 0)
}

/// The items of `right`, in the order of their keys. Rows come back boxed, as from indexing.
pub(crate) fn order_by(
    machine: &mut Machine,
    keys: Value,
    right: Value,
    direction: SortOrder,
) -> Result<Value> {
    let order = grade(to_array(keys), direction)?;
    let items = boxed_items(to_array(right), &machine.profile)?;
    if order.len() != items.len() {
        let (keys, items) = (order.len(), items.len());
        return Err(Error::length(format!("there are {keys} keys for {items} items")));
    }
    structure::select_ravel(&items, &order.into(), &machine.profile).map(from_array)
}

pub(super) fn interval_index(machine: &mut Machine, left: Value, bounds: Value) -> Result<Value> {
    let (down, collation) = (SortOrder::Down, Collation::Lexical);
    by_cells(machine, 1, bounds, |machine, bounds| {
        let profile = &machine.profile;
        let bounds = structure::sort(numbers(bounds)?, down, collation, profile)?;
        reach(left.clone(), &mut |left| {
            let sought = to_array(value_codes(left)?);
            let not_less = from_array(structure::bins(&bounds, &sought, down, collation, 0)?);
            arithmetic::dyadic(Dyadic::Subtract, bounds.len().into(), not_less, profile)
        })
    })
}

pub(super) fn permutations(machine: &mut Machine, right: Value) -> Result<Value> {
    let items = boxed_items(to_array(right), &machine.profile)?;
    let length = items.len();
    let count = (1..=length).fold(1, usize::saturating_mul);
    check_size(count.saturating_mul(length), Kind::I8)?;
    let mut order: Vec<i8> = (0..length as i8).collect();
    let mut positions = Vec::with_capacity(count * length);
    for _ in 0..count {
        poll()?;
        positions.extend_from_slice(&order);
        advance(&mut order);
    }
    let positions = Array::new(&[count, length][..], Data::I8(positions.into()));
    structure::select_ravel(&items, &positions.into(), &machine.profile).map(from_array)
}

/// Steps to the next permutation in lexicographic order.
fn advance(order: &mut [i8]) {
    if let Some(rise) = order.windows(2).rposition(|pair| pair[0] < pair[1]) {
        let (head, tail) = order.split_at_mut(rise + 1);
        tail.reverse();
        let successor = tail.partition_point(|&later| later < head[rise]);
        std::mem::swap(&mut head[rise], &mut tail[successor]);
    }
}
