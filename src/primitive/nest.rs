//! The functions that add or remove levels of nesting.

use super::adapters::at_least_list;
use super::arguments::{
    finish, is_nested, is_simple, is_single, list, needed, rounded, unwrap_line, vector,
    with_shaped_zeros, within_rank_limit,
};
use super::axis::{self, Along};
use super::join::JOIN;
use super::measure::COUNT;
use super::select::SELECT_CELLS;
use super::{inverse, on_cells, order};
use crate::array::{Array, ArrayModel, Data, Error, Result, Shape, Value, structure};
use crate::eval::{Machine, Moves, Primitive, combinator};

pub(super) static ALL: &[&Primitive] = &[
    &ENCLOSE,
    &FLATTEN,
    &MIX,
    &MERGE,
    &GROUP,
    &GROUP_INDICES,
    &NEST,
    &FLATTEN_OR_FILL,
    &MIX_ELEMENTS,
    &SPLIT,
    &PARTITIONED_ENCLOSE,
    &PARTITION,
    &SPLIT_ROWS,
    &MIX_ZEROS,
    &PARTITION_COLUMNS,
];

pub(crate) static ENCLOSE: Primitive = Primitive::named("enclose")
    .help("An array of rank 0 that holds y.")
    .examples("depth enclose 1 2\n\t2")
    .moves(Moves::Arguments)
    .on_cells(on_cells::enclose)
    .along_axis(|machine, _, axes, _, right| enclose_axes(machine, right, axes))
    .monad(|machine, right| Ok(structure::enclose(right, &machine.profile)))
    .undo_monad(|machine, result| match result {
        Value::Array(unit) if unit.rank() == 0 => Ok(unit.get(0)),
        atom if atom.rank() == 0 && machine.profile.arrays == ArrayModel::Nested => Ok(atom),
        _ => Err(inverse::out_of_range()),
    })
    .onto();

pub(crate) static FLATTEN: Primitive = Primitive::named("flatten")
    .help("The atoms in y, at any depth, as a list.")
    .examples("flatten 1 (2 (3 4))\n\t1 2 3 4")
    .moves(Moves::Atoms)
    .monad(|machine, right| Ok(structure::enlist(&right, &machine.profile)?.into()));

pub(crate) static MIX: Primitive = Primitive::named("mix")
    .help("The array whose cells are the elements of y, padded to one shape.")
    .examples("mix (1 2) 3\n\t1 2\n\t3 0")
    .monad(|machine, right| Ok(structure::mix(at_least_list(right), &machine.profile)?.into()));

pub(crate) static MERGE: Primitive = Primitive::named("merge")
    .help("The array whose cells are the elements of y, which must have one shape.")
    .examples("merge (1 2) (3 4)\n\t1 2\n\t3 4")
    .moves(Moves::Inner)
    .monad(|machine, right| match right {
        Value::Array(array) => within_rank_limit(structure::merge(array, &machine.profile)?),
        atom => Ok(atom),
    });

pub(crate) static GROUP: Primitive = Primitive::named("group")
    .help(
        "For each key from 0 up, the cells of y for which x has it. The key -1 leaves a cell out.",
    )
    .examples("0 1 0 group \"abc\"\n\t\"ac\" \"b\"")
    .moves(Moves::Elements)
    .dyad(|machine, left, right| {
        let (keys, Value::Array(array)) = (left.into_array(), right) else {
            return Err(Error::domain("the right argument of $name must be an array"));
        };
        if !is_nested(&keys) {
            return Ok(structure::group(&array, &[keys], &machine.profile)?.into());
        }
        let axes = list(keys.into(), "a left argument for several axes")?;
        let keys: Vec<_> = axes.iter().map(Value::into_array).collect();
        Ok(structure::group(&array, &keys, &machine.profile)?.into())
    })
    .undo_right(|machine, keys, groups| {
        let places = order::ascending(&order::ascending(&keys)?)?;
        let cells = machine.monad(&JOIN, groups)?;
        machine.dyad(&SELECT_CELLS, places, cells)
    });

pub(crate) static GROUP_INDICES: Primitive = Primitive::named("group-indices")
    .help("For each key from 0 up, the indices, from 0, at which y has it.")
    .examples("group-indices 0 1 0\n\t[0 2] [1]")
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

pub(crate) static NEST: Primitive = Primitive::named("nest")
    .help("y enclosed if it is simple, and otherwise y.")
    .examples("depth nest nest 1 2\n\t2")
    .monad(|machine, right| {
        Ok(if is_simple(&right) { structure::enclose(right, &machine.profile) } else { right })
    });

pub(crate) static FLATTEN_OR_FILL: Primitive = Primitive::named("flatten-or-fill")
    .help("flatten, or at migration level 0, y with fills for its atoms.")
    .examples("flatten-or-fill 1 (2 (3 4))\n\t1 2 3 4")
    .monad(|machine, right| match machine.migration {
        0 => Ok(structure::to_fill(&right, &machine.profile).unwrap_or(right)),
        _ => finish(machine, structure::enlist(&right, &machine.profile)),
    })
    .equivalent(|machine, _, _, _| (machine.migration > 0).then(|| (&FLATTEN).into()));

pub(crate) static MIX_ELEMENTS: Primitive = Primitive::named("mix-elements")
    .help("Like mix, but a scalar y adds no axis of its own.")
    .examples("mix-elements (1 2) 3\n\t1 2\n\t3 0")
    .monad(mix)
    .along_axis(|machine, _, axes, _, right| mix_axes(machine, right, axes))
    .undo_monad(|machine, result| split(machine, result, Along::Last));

pub(crate) static SPLIT: Primitive = Primitive::named("split")
    .help("The array of the vectors along the last axis of y.")
    .examples("split 2 2 reshape 1 2 3 4\n\t[1 2] [3 4]")
    .monad(|machine, right| split(machine, right, Along::Last))
    .along_axis(|machine, _, axis, _, right| split(machine, right, Along::Given(axis)))
    .undo_monad(mix);

pub(crate) static PARTITIONED_ENCLOSE: Primitive = Primitive::named("partitioned-enclose")
    .help("y cut along its last axis, with as many pieces starting at each cell as x says. At migration level 3, partition.")
    .examples("1 0 1 partitioned-enclose 4 5 6\n\t[4 5] [6]")
    .dyad(|machine, left, right| partitioned_enclose(machine, left, right, Along::Last))
    .along_axis(|machine, _, axis, left, right| partitioned_enclose(machine, needed(left)?, right, Along::Given(axis)));

pub(crate) static PARTITION: Primitive = Primitive::named("partition")
    .help("y cut along its last axis wherever x rises, without the cells for which x has 0.")
    .examples("1 1 0 1 partition 4 5 6 7\n\t[4 5] [7]")
    .dyad(|machine, left, right| partition(machine, left, right, Along::Last))
    .along_axis(|machine, _, axis, left, right| {
        partition(machine, needed(left)?, right, Along::Given(axis))
    });

pub(crate) fn mix(machine: &mut Machine, right: Value) -> Result<Value> {
    finish(machine, structure::mix(right.into_array(), &machine.profile))
}

/// `axes` says where the axes of the items go: each of them, or the first of them.
pub(crate) fn mix_axes(machine: &Machine, right: Value, axes: &Value) -> Result<Value> {
    let outer = right.rank();
    let mixed = structure::mix(right.into_array(), &machine.profile)?;
    let inner = mixed.rank() - outer;
    let places: Shape = match axis::between(machine, axes, outer)? {
        Some(first) => (first..first + inner).collect(),
        None => match axis::several(machine, axes, mixed.rank().max(outer + 1))?[..] {
            [first] if first <= outer => (first..first + inner).collect(),
            ref places if places.len() == inner => places.into(),
            _ => {
                return Err(Error::axis("a mix needs one axis, or one for each axis of the items"));
            }
        },
    };
    let others = (0..mixed.rank()).filter(|place| !places.contains(place));
    let targets: Shape = others.chain(places.iter().copied()).collect();
    finish(machine, structure::transpose(mixed, &targets, &machine.profile))
}

fn split(machine: &Machine, right: Value, along: Along) -> Result<Value> {
    if right.rank() == 0 && !matches!(along, Along::Given(_)) {
        return Ok(structure::enclose(right, &machine.profile));
    }
    let axis = along.axis(machine, right.rank())?;
    finish(machine, structure::enclose_axes(right.into_array(), &[axis], &machine.profile))
}

fn enclose_axes(machine: &Machine, right: Value, axes: &Value) -> Result<Value> {
    let axes = axis::several(machine, axes, right.rank())?;
    finish(machine, structure::enclose_axes(right.into_array(), &axes, &machine.profile))
}

fn partitioned_enclose(
    machine: &Machine,
    counts: Value,
    right: Value,
    along: Along,
) -> Result<Value> {
    if machine.migration >= 3 {
        return partition(machine, counts, right, along);
    }
    let right = at_least_list(right);
    let axis = along.axis(machine, right.rank())?;
    let counts = marks(machine, counts, right.shape()[axis], 0)?;
    finish(machine, structure::partitioned_enclose(&right, axis, counts.data(), &machine.profile))
}

fn partition(machine: &Machine, left: Value, right: Value, along: Along) -> Result<Value> {
    if right.rank() == 0 {
        return Err(Error::rank("a scalar cannot be partitioned"));
    }
    let axis = along.axis(machine, right.rank())?;
    let marks = marks(machine, left, right.shape()[axis], 1)?;
    finish(machine, structure::partition(&right.into_array(), axis, marks.data(), &machine.profile))
}

/// One mark is repeated for the whole axis, if its rank is at most `extended`.
fn marks(machine: &Machine, marks: Value, length: usize, extended: usize) -> Result<Array> {
    let is_extended = marks.rank() <= extended;
    let marks = vector(rounded(machine, marks))?;
    if is_extended && marks.len() == 1 {
        return structure::repeat(marks.get(0), &[length]);
    }
    Ok(if marks.is_empty() { Array::list(Data::default()) } else { marks })
}

pub(crate) static SPLIT_ROWS: Primitive = Primitive::named("split-rows")
    .help("Like split, but a list or a scalar stays as it is, and a result of one row or one column is a list.")
    .examples("split-rows 2 2 reshape 1 2 3 4\n\t[1 2] [3 4]")
    .monad(|machine, right| match right {
        Value::Array(matrix) if matrix.rank() > 1 => structure::split(&matrix, 1, &machine.profile).map(unwrap_line),
        other => Ok(other),
    });

pub(crate) static MIX_ZEROS: Primitive = Primitive::named("mix-zeros")
    .help("Like mix, but it pads as take-zeros does, and a result of one row or one column is a list.")
    .examples("mix-zeros (1 2) 3\n\t1 2\n\t3 0")
    .monad(mix_zeros);

pub(crate) static PARTITION_COLUMNS: Primitive = Primitive::named("partition-columns")
    .help("Like partition, but a scalar y is a list of one, and only for a matrix is one mark repeated.")
    .examples("1 1 0 1 partition-columns 4 5 6 7\n\t[4 5] [7]")
    .dyad(partition_columns);

fn mix_zeros(machine: &mut Machine, right: Value) -> Result<Value> {
    let array = match right {
        Value::Array(array) if is_nested(&array) => array,
        simple => return Ok(simple),
    };
    let padded = |element| match element {
        Value::Array(element) => with_shaped_zeros(element).map(Value::from),
        scalar => Ok(scalar),
    };
    let elements = array.iter().map(padded).collect::<Result<_>>()?;
    structure::mix(Array::new(array.shape(), Data::Boxed(elements)), &machine.profile)
        .map(unwrap_line)
}

fn partition_columns(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (array, profile) = (at_least_list(right), &machine.profile);
    let axis = array.rank() - 1;
    let marks = match is_single(&left) && axis > 0 {
        true => structure::reshape(vector(left)?, &array.shape()[axis..], profile)?,
        false => vector(left)?,
    };
    Ok(structure::partition(&array, axis, marks.data(), profile)?.into())
}
