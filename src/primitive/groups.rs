//! Gathering the major cells of an array into groups: by a key for each, or along its diagonals.

use super::arguments::{finish, function, with_cells};
use super::map;
use crate::array::arithmetic::collect;
use crate::array::{
    Array, Error, Kind, Profile, Result, Value, check_size, element_count, structure,
};
use crate::eval::{Machine, Primitive};

pub(crate) static KEY: Primitive = Primitive::named("key")
    .help("f between each distinct cell of x and the cells of y that go with it. With no x, y has the keys, for its indices.")
    .examples("\"aba\" (sum atop right) key 1 2 4\n\t5 2")
    .adverb(key);

/// For each of `count` major cells, the number of its group. Equal keys have one number, and the
/// numbers go by first appearance.
pub(super) fn by_keys(keys: &Array, count: usize, profile: &Profile) -> Result<Array> {
    match keys.shape()[0] {
        given if given == count => structure::classify(keys, profile),
        given => Err(Error::length(format!("there are {given} keys for {count} items"))),
    }
}

/// The way in which a diagonal goes, from left to right.
#[derive(Clone, Copy)]
pub(super) enum Slope {
    Rising,
    Falling,
}

/// For each element of a matrix, the number of its diagonal. They count from the top left corner if
/// they rise, and from the top right if they fall.
pub(super) fn by_diagonals([rows, columns]: [usize; 2], slope: Slope) -> Result<Array> {
    let count = element_count(&[rows, columns])?;
    check_size(count, Kind::I64)?;
    let diagonal = |index: usize| match slope {
        Slope::Rising => index / columns + index % columns,
        Slope::Falling => index / columns + columns - 1 - index % columns,
    };
    Ok(Value::list((0..count).map(|index| diagonal(index).into())).into_array())
}

fn key(machine: &mut Machine, operand: &Value, left: Option<Value>, right: Value) -> Result<Value> {
    let operand = function(operand)?;
    let (keys, values) = match left {
        Some(keys) => (with_cells(keys)?, with_cells(right)?),
        None => {
            let keys = with_cells(right)?;
            let indices = structure::range(keys.shape()[0], machine.profile.origin)?;
            (keys, indices)
        }
    };
    let profile = &machine.profile;
    let groups =
        structure::group(&values, &[by_keys(&keys, values.shape()[0], profile)?], profile)?;
    let keys = structure::unique(keys, profile)?;
    let results = if groups.is_empty() {
        let key = finish(machine, structure::reshape(keys.clone(), &keys.shape()[1..], profile))?;
        groups.with_fill(map::probe(machine, operand, Some(key), values.into())?)
    } else {
        Array::list(collect(groups.len(), |group| {
            let key = finish(machine, structure::major_cell(&keys, group, &machine.profile))?;
            machine.call(operand, Some(key), groups.get(group))
        })?)
    };
    finish(machine, structure::mix(results, &machine.profile))
}
