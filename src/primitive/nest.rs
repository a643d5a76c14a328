//! The functions that add or remove levels of nesting.

use super::adapters::at_least_list;
use super::arguments::{is_nested, list, within_rank_limit};
use super::join::JOIN;
use super::measure::COUNT;
use super::select::SELECT_CELLS;
use super::{inverse, on_cells, order};
use crate::array::{ArrayModel, Error, Value, structure};
use crate::eval::{Moves, Primitive, combinator};

pub(super) static ALL: &[&Primitive] = &[&ENCLOSE, &FLATTEN, &MIX, &MERGE, &GROUP, &GROUP_INDICES];

pub(crate) static ENCLOSE: Primitive = Primitive::named("enclose")
    .help("An array of rank 0 that holds y.")
    .examples("depth enclose 1 2")
    .moves(Moves::Arguments)
    .on_cells(on_cells::enclose)
    .monad(|machine, right| Ok(structure::enclose(right, &machine.profile)))
    .undo_monad(|machine, result| match result {
        Value::Array(unit) if unit.rank() == 0 => Ok(unit.get(0)),
        atom if atom.rank() == 0 && machine.profile.arrays == ArrayModel::Nested => Ok(atom),
        _ => Err(inverse::out_of_range()),
    })
    .onto();

pub(crate) static FLATTEN: Primitive = Primitive::named("flatten")
    .help("The atoms in y, at any depth, as a list.")
    .examples("flatten 1 (2 (3 4))")
    .moves(Moves::Atoms)
    .monad(|machine, right| Ok(structure::enlist(&right, &machine.profile)?.into()));

pub(crate) static MIX: Primitive = Primitive::named("mix")
    .help("The array whose cells are the elements of y, padded to one shape.")
    .examples("mix (1 2) 3")
    .monad(|machine, right| Ok(structure::mix(at_least_list(right), &machine.profile)?.into()));

pub(crate) static MERGE: Primitive = Primitive::named("merge")
    .help("The array whose cells are the elements of y, which must have one shape.")
    .examples("merge (1 2) (3 4)")
    .moves(Moves::Inner)
    .monad(|machine, right| match right {
        Value::Array(array) => within_rank_limit(structure::merge(array, &machine.profile)?),
        atom => Ok(atom),
    });

pub(crate) static GROUP: Primitive = Primitive::named("group")
    .help(
        "For each key from 0 up, the cells of y for which x has it. The key -1 leaves a cell out.",
    )
    .examples("0 1 0 group \"abc\"")
    .moves(Moves::Elements)
    .dyad(|machine, left, right| {
        let (keys, Value::Array(array)) = (left.into_array(), right) else {
            return Err(Error::domain("the right argument of $name must be an array"));
        };
        let keys = match is_nested(&keys) {
            true => list(keys.into(), "a left argument for several axes")?
                .iter()
                .map(Value::into_array)
                .collect(),
            false => vec![keys],
        };
        Ok(structure::group(&array, &keys, &machine.profile)?.into())
    })
    .undo_right(|machine, keys, groups| {
        let places = order::ascending(&order::ascending(&keys)?)?;
        let cells = machine.monad(&JOIN, groups)?;
        machine.dyad(&SELECT_CELLS, places, cells)
    });

pub(crate) static GROUP_INDICES: Primitive = Primitive::named("group-indices")
    .help("For each key from 0 up, the indices, from 0, at which y has it.")
    .examples("group-indices 0 1 0")
    .monad(|machine, right| {
        Ok(structure::group_indices(&list(right, "the argument of $name")?, 0, &machine.profile)?
            .into())
    })
    .undo_monad(|machine, groups| {
        let sizes = combinator::each(machine, &(&COUNT).into(), None, groups.clone())?;
        let keys = structure::where_indices(sizes.into_array().data(), 0)?;
        let places = order::ascending(&machine.monad(&JOIN, groups)?)?;
        machine.dyad(&SELECT_CELLS, places, keys.into())
    });
