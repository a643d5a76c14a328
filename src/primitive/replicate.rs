//! The functions that repeat cells, or their indices, as often as counts say.

use super::adapters::at_least_list;
use super::arguments::{
    empty, finish, indexing, integers, is_all_text, is_nested, is_simple, list, needed, rounded,
    vector,
};
use super::axis::Along;
use super::select::SELECT_CELLS;
use super::{inverse, on_cells};
use crate::array::{
    Array, Data, Error, Kind, Profile, Result, Shape, Value, arithmetic, check_size, element_count,
    structure,
};
use crate::eval::{Known, Machine, Moves, Primitive};
use crate::number::Monadic;

pub(super) static ALL: &[&Primitive] = &[
    &WHERE,
    &WHERE_IN_LIST,
    &REPLICATE,
    &REPLICATE_AXES,
    &WHERE_POINTS,
    &REPLICATE_FIRST,
    &REPLICATE_LAST,
    &EXPAND_FIRST,
    &EXPAND_LAST,
    &WHERE_OR_EMPTY,
    &REPLICATE_BLANKING,
    &EXPAND_LIST,
];

pub(crate) static WHERE: Primitive = Primitive::named("where")
    .help("Each index of y, as many times as y says there.")
    .examples("where 2 0 1\n\t0 0 2")
    .monad(|machine, right| {
        Ok(structure::where_indices(at_least_list(right).data(), machine.profile.origin)?.into())
    })
    .undo_monad(count_indices);

pub(crate) static WHERE_IN_LIST: Primitive = Primitive::named("where-in-list")
    .help("Like where, but y must be a list. Its inverse counts indices in any order.")
    .examples("where-in-list 2 0 1\n\t0 0 2")
    .monad(|machine, right| {
        Ok(structure::where_indices(
            list(right, "the argument of $name")?.data(),
            machine.profile.origin,
        )?
        .into())
    })
    .undo_monad(count_indices)
    .lenient();

pub(crate) static REPLICATE: Primitive = Primitive::named("replicate")
    .help("Each cell of y, as many times as x says.")
    .examples("2 0 1 replicate \"abc\"\n\taac")
    .moves(Moves::Elements)
    .on_cells(on_cells::replicate)
    .dyad(|machine, left, right| {
        finish(
            machine,
            structure::replicate(at_least_list(right), 0, &left.into_array(), &machine.profile),
        )
    })
    .undo_right(first_of_each_run);

pub(crate) static REPLICATE_AXES: Primitive = Primitive::named("replicate-axes")
    .help("Like replicate, but y must have an axis, and a nested x has counts for several.")
    .examples("(1 0) (1 2) replicate-axes 2 2 reshape 1 2 3 4\n\t1 2 2")
    .moves(Moves::Elements)
    .on_cells(on_cells::replicate)
    .dyad(replicate)
    .undo_right(first_of_each_run);

fn replicate(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (counts, array) = (left.into_array(), right.into_array());
    let along = |array: Array, (axis, counts): (usize, Array)| {
        structure::replicate(array, axis, &counts, &machine.profile)
    };
    let replicated = match counts.rank() {
        2.. => return Err(Error::rank("the counts must be a list")),
        _ if counts.is_empty() || is_nested(&counts) => {
            counts.iter().map(Value::into_array).enumerate().try_fold(array, along)?
        }
        _ => along(array, (0, counts))?,
    };
    finish(machine, Ok(replicated))
}

fn count_indices(machine: &mut Machine, result: Value) -> Result<Value> {
    let indices = list(result, "what is given to the inverse of $name")?;
    Ok(structure::count_indices(indices.data(), machine.profile.origin)?.into())
}

fn first_of_each_run(machine: &mut Machine, counts: Value, result: Value) -> Result<Value> {
    machine.dyad(&SELECT_CELLS, run_starts(&counts, &result)?, result)
}

/// Where the copies of each cell start once it is replicated. A count of 0 loses its cell.
fn run_starts(counts: &Value, replicated: &Value) -> Result<Value> {
    let (length, lengths) =
        (replicated.shape().first().copied().unwrap_or(0), structure::naturals(counts)?);
    if lengths.contains(&0) {
        return Err(Error::domain("a count of 0 cannot be undone"));
    }
    let cells = if counts.rank() == 0 { length / lengths[0] } else { lengths.len() };
    check_size(cells, Kind::I64)?;
    let starts = lengths.iter().cycle().take(cells).scan(0, |next: &mut usize, count| {
        Some(std::mem::replace(next, next.saturating_add(*count)))
    });
    Ok(Value::list(starts.map(|start| start.min(length).into())))
}

pub(crate) static WHERE_POINTS: Primitive = Primitive::named("where-points")
    .help("Like where, but an array that is no list has points for its indices. Its inverse takes one index for a list.")
    .examples("where-points 2 2 reshape 0 1 1 0\n\t[0 1] [1 0]")
    .monad(|machine, counts| match rounded(machine, counts).into_array() {
        counts if counts.rank() == 1 => {
            finish(machine, structure::where_indices(counts.data(), machine.profile.origin))
        }
        counts => finish(machine, structure::where_coordinates(&counts, machine.profile.origin)),
    })
    .undo_monad(|machine, indices| {
        // One index may stand for the list of it.
        let indices = Value::from(vector(indices)?);
        let counts = count_points(machine, indices.clone())?;
        inverse::checked(machine, &(&WHERE_POINTS).into(), Known::Nothing, counts, &indices)
    })
    .lenient();

pub(crate) static REPLICATE_FIRST: Primitive = Primitive::named("replicate-first")
    .help("Each cell along the first axis of y as often as x says, or for a negative count that many fills.")
    .examples("2 _1 1 replicate-first 4 5 6\n\t4 4 0 6")
    .moves(Moves::Elements)
    .identity(|_| Some(Value::Int(1)))
    .dyad(|machine, left, right| replicate_or_pad(machine, left, right, Along::First))
    .along_axis(|machine, _, axis, left, right| replicate_or_pad(machine, needed(left)?, right, Along::Given(axis)))
    .undo_right(|machine, left, result| expand(machine, booleans(left)?, result, Along::First));

pub(crate) static REPLICATE_LAST: Primitive = Primitive::named("replicate-last")
    .help("Like replicate-first, along the last axis.")
    .examples("2 0 replicate-last 2 2 reshape 1 2 3 4\n\t1 1\n\t3 3")
    .moves(Moves::Elements)
    .identity(|_| Some(Value::Int(1)))
    .dyad(|machine, left, right| replicate_or_pad(machine, left, right, Along::Last))
    .along_axis(|machine, _, axis, left, right| {
        replicate_or_pad(machine, needed(left)?, right, Along::Given(axis))
    })
    .undo_right(|machine, left, result| expand(machine, booleans(left)?, result, Along::Last));

pub(crate) static EXPAND_FIRST: Primitive = Primitive::named("expand-first")
    .help("For each positive count in x, the next cell along the first axis of y that often; for the others, fills.")
    .examples("1 0 2 expand-first 4 5\n\t4 0 5 5")
    .moves(Moves::Elements)
    .identity(|_| Some(Value::Int(1)))
    .dyad(|machine, left, right| expand(machine, left, right, Along::First))
    .along_axis(|machine, _, axis, left, right| expand(machine, needed(left)?, right, Along::Given(axis)))
    .undo_right(|machine, left, result| replicate_or_pad(machine, booleans(left)?, result, Along::First));

pub(crate) static EXPAND_LAST: Primitive = Primitive::named("expand-last")
    .help("Like expand-first, along the last axis.")
    .examples("1 0 1 expand-last 2 2 reshape 1 2 3 4\n\t1 0 2\n\t3 0 4")
    .moves(Moves::Elements)
    .identity(|_| Some(Value::Int(1)))
    .dyad(|machine, left, right| expand(machine, left, right, Along::Last))
    .along_axis(|machine, _, axis, left, right| {
        expand(machine, needed(left)?, right, Along::Given(axis))
    })
    .undo_right(|machine, left, result| {
        replicate_or_pad(machine, booleans(left)?, result, Along::Last)
    });

pub(super) fn replicate_or_pad(
    machine: &Machine,
    counts: Value,
    right: Value,
    along: Along,
) -> Result<Value> {
    let (counts, right) = (counts_of(machine, counts)?, at_least_list(right));
    let axis = along.axis(machine, right.rank())?;
    finish(machine, structure::replicate_or_pad(right, axis, &counts, &machine.profile))
}

fn expand(machine: &Machine, counts: Value, right: Value, along: Along) -> Result<Value> {
    let (counts, right) = (structure::ravel(counts_of(machine, counts)?), at_least_list(right));
    finish(
        machine,
        structure::expand(&right, along.axis(machine, right.rank())?, &counts, &machine.profile),
    )
}

fn counts_of(machine: &Machine, counts: Value) -> Result<Array> {
    match rounded(machine, counts).into_array() {
        counts if counts.rank() > 1 && counts.len() == 1 => Ok(structure::ravel(counts)),
        counts if counts.rank() > 1 => Err(Error::rank("the counts must be a scalar or a vector")),
        counts if counts.is_empty() => Ok(Array::list(Data::default())),
        counts => Ok(counts),
    }
}

/// How often each index occurs, in the least array that has them all.
fn count_points(machine: &Machine, indices: Value) -> Result<Value> {
    let origin = machine.profile.origin;
    if is_simple(&indices) {
        return finish(
            machine,
            structure::count_indices(vector(rounded(machine, indices))?.data(), origin),
        );
    }
    let points = vector(indices)?;
    let mut shape =
        Shape::from_elem(0, structure::first(&points, &machine.profile).into_array().len());
    for point in points.iter() {
        for (length, index) in shape.iter_mut().zip(integers(machine, &point)?) {
            *length = (*length).max(usize::try_from(index.saturating_sub(origin - 1)).unwrap_or(0));
        }
    }
    let size = element_count(&shape)?;
    let counts = structure::count_indices(
        structure::point_positions(&shape, &points, indexing(machine))?.data(),
        0,
    )?;
    let padded =
        structure::take(counts, &[i64::try_from(size).unwrap_or(i64::MAX)], &machine.profile)?;
    finish(machine, Ok(padded.with_shape(shape)))
}

fn booleans(mask: Value) -> Result<Value> {
    let is_boolean = |count: Value| matches!(count.as_integer(), Some(0 | 1));
    mask.clone().into_array().iter().all(is_boolean).then_some(mask).ok_or_else(inverse::no_inverse)
}

pub(crate) static WHERE_OR_EMPTY: Primitive = Primitive::named("where-or-empty")
    .help("Like where-points, but a scalar gives an empty list.")
    .examples("where-or-empty 0 1 2\n\t1 2 2")
    .monad(|machine, right| match (&right, machine.profile.origin) {
        (Value::Array(list), origin) if list.rank() == 1 => {
            Ok(structure::where_indices(list.data(), origin)?.into())
        }
        (Value::Array(matrix), origin) => Ok(structure::where_coordinates(matrix, origin)?.into()),
        _ => Ok(empty()),
    });

pub(crate) static REPLICATE_BLANKING: Primitive = Primitive::named("replicate-blanking")
    .help("Each column of y as often as x says. A negative count gives that column in zeros and blanks.")
    .examples("2 0 _1 replicate-blanking 4 5 6\n\t4 4 0")
    .moves(Moves::Elements)
    .dyad(replicate_blanking);

pub(crate) static EXPAND_LIST: Primitive = Primitive::named("expand-list")
    .help("Like expand-first for a list, with blanks or zeros for fills. An empty x gives an empty list.")
    .examples("1 0 2 expand-list 4 5\n\t4 0 5 5")
    .moves(Moves::Elements)
    .dyad(expand_list);

fn replicate_blanking(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (mut counts, mut array) = (vector(left)?, at_least_list(right));
    let (axis, profile) = (array.rank() - 1, &machine.profile);
    let columns = array.shape()[axis];
    if columns == 0 && counts.len() <= 1 {
        return Ok(array.into());
    }
    if counts.len() != columns && counts.len() != 1 {
        return Err(Error::length(format!(
            "there are {} counts for {columns} elements",
            counts.len()
        )));
    }
    if counts.kind() != Kind::Bits && counts.iter().any(|count| is_negative(&count)) {
        array = blanked(&array, &counts, profile)?;
        counts = at_least_list(arithmetic::monadic(Monadic::Abs, counts.into(), profile)?);
    }
    let counts = if counts.len() == 1 { Array::unit(counts.get(0)) } else { counts };
    Ok(structure::replicate(array, axis, &counts, profile)?.into())
}

fn is_negative(count: &Value) -> bool {
    matches!(count, Value::Int(..0))
}

/// Each element under a negative count becomes its own shape in zeros and blanks.
fn blanked(array: &Array, counts: &Array, profile: &Profile) -> Result<Array> {
    let data = arithmetic::collect(array.len(), |index| {
        let element = array.get(index);
        let is_blanked = is_negative(&counts.get(index % counts.len()));
        Ok(is_blanked.then(|| structure::to_fill(&element, profile)).flatten().unwrap_or(element))
    })?;
    Ok(Array::new(array.shape(), data))
}

fn expand_list(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (counts, list) = (vector(left)?, vector(right)?);
    if counts.is_empty() {
        return Ok(empty());
    }
    let padding = if is_all_text(&list) { ' '.into() } else { Value::Int(0) };
    Ok(structure::expand(&list.with_fill(Some(padding)), 0, &counts, &machine.profile)?.into())
}
