//! The functions that repeat cells, or their indices, as often as counts say.

use super::adapters::at_least_list;
use super::arguments::{finish, is_nested, list};
use super::on_cells;
use super::select::SELECT_CELLS;
use crate::array::{Array, Error, Kind, Result, Value, check_size, structure};
use crate::eval::{Machine, Moves, Primitive};

pub(super) static ALL: &[&Primitive] = &[&WHERE, &WHERE_IN_LIST, &REPLICATE, &REPLICATE_AXES];

pub(crate) static WHERE: Primitive = Primitive::named("where")
    .help("Each index of y, as many times as y says there.")
    .examples("where 2 0 1")
    .monad(|machine, right| {
        Ok(structure::where_indices(at_least_list(right).data(), machine.profile.origin)?.into())
    })
    .undo_monad(count_indices);

pub(crate) static WHERE_IN_LIST: Primitive = Primitive::named("where-in-list")
    .help("Like where, but y must be a list. Its inverse counts indices in any order.")
    .examples("where-in-list 2 0 1")
    .monad(|machine, right| {
        Ok(structure::where_indices(
            list(right, "the argument of $name")?.data(),
            machine.profile.origin,
        )?
        .into())
    })
    .undo_monad(count_indices)
    .onto();

pub(crate) static REPLICATE: Primitive = Primitive::named("replicate")
    .help("Each cell of y, as many times as x says.")
    .examples("2 0 1 replicate \"abc\"")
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
    .examples("(1 0) (1 2) replicate-axes 2 2 reshape 1 2 3 4")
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
