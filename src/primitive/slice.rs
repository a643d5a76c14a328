//! The functions that keep runs of neighbouring cells.

use smallvec::SmallVec;

use super::adapters::at_least_list;
use super::arguments::{exact, finish, integers, needed, with_axis, with_shaped_zeros};
use super::select::{FIRST_ELEMENT, PICK};
use super::{axis, on_cells};
use crate::array::{Array, Error, Kind, Profile, Result, Value, structure};
use crate::eval::{Idiom, Machine, Moves, Primitive};

pub(super) static ALL: &[&Primitive] = &[
    &TAKE,
    &TAKE_AXES,
    &DROP,
    &DROP_AXES,
    &PREFIXES,
    &SUFFIXES,
    &WINDOWS,
    &WINDOWS_AXES,
    &NUDGE,
    &NUDGE_BACK,
    &SHIFT_BEFORE,
    &SHIFT_AFTER,
    &TAKE_WITHIN_RANK,
    &DROP_WITHIN_RANK,
    &TAKE_ZEROS,
    &DROP_EXACT,
];

pub(crate) static TAKE: Primitive = Primitive::named("take")
    .help("The first x cells of y, or the last if x is negative, padded if there are too few.")
    .examples("3 take 1 2\n\t1 2 0")
    .moves(Moves::Elements)
    .on_cells(on_cells::take)
    .dyad(|machine, left, right| take(machine, left, at_least_list(right)));

pub(crate) static TAKE_AXES: Primitive = Primitive::named("take-axes")
    .help("Like take, but an atom y has only the axes for which x has counts.")
    .examples("1 2 take-axes 7\n\t7 0")
    .moves(Moves::Elements)
    .on_cells(on_cells::take)
    .dyad(|machine, left, right| take(machine, left, right.into_array()));

pub(crate) static DROP: Primitive = Primitive::named("drop")
    .help("y without its first x cells, or its last if x is negative.")
    .examples("1 drop 1 2 3\n\t2 3")
    .moves(Moves::Elements)
    .on_cells(on_cells::drop)
    .dyad(|machine, left, right| drop(machine, left, at_least_list(right)));

pub(crate) static DROP_AXES: Primitive = Primitive::named("drop-axes")
    .help("Like drop, but an atom y has only the axes for which x has counts.")
    .examples("shape 0 0 drop-axes 7\n\t1 1")
    .moves(Moves::Elements)
    .on_cells(on_cells::drop)
    .dyad(|machine, left, right| drop(machine, left, right.into_array()));

pub(crate) static PREFIXES: Primitive = Primitive::named("prefixes")
    .help("Each prefix of y, from the empty one up.")
    .examples("count each prefixes 4 5\n\t0 1 2")
    .moves(Moves::Elements)
    .monad(|machine, right| {
        Ok(structure::prefixes(&with_axis(right, "the argument of $name")?, &machine.profile)?
            .into())
    })
    .undo_monad(|machine, result| machine.dyad(&PICK, Value::Int(-1), result));

pub(crate) static SUFFIXES: Primitive = Primitive::named("suffixes")
    .help("Each suffix of y, down to the empty one.")
    .examples("count each suffixes 4 5\n\t2 1 0")
    .moves(Moves::Elements)
    .monad(|machine, right| {
        Ok(structure::suffixes(&with_axis(right, "the argument of $name")?, &machine.profile)?
            .into())
    })
    .undo_monad(|machine, result| machine.monad(&FIRST_ELEMENT, result));

pub(crate) static WINDOWS: Primitive = Primitive::named("windows")
    .help("Each run of x adjacent cells of y.")
    .examples("2 windows 1 2 3\n\t1 2\n\t2 3")
    .moves(Moves::Elements)
    .dyad(|machine, left, right| windows(machine, left, at_least_list(right)));

pub(crate) static WINDOWS_AXES: Primitive = Primitive::named("windows-axes")
    .help("Like windows, but y must have an axis for each length in x.")
    .examples("2 windows-axes 1 2 3\n\t1 2\n\t2 3")
    .moves(Moves::Elements)
    .dyad(|machine, left, right| windows(machine, left, right.into_array()));

pub(crate) static NUDGE: Primitive = Primitive::named("nudge")
    .help("y with a cell of fills moved in at its start, and its last cell lost.")
    .examples("nudge 1 2 3\n\t0 1 2")
    .moves(Moves::Elements)
    .idiom(Idiom::Shift { is_before: true })
    .on_cells(on_cells::shift::<true>)
    .monad(|machine, right| {
        Ok(structure::shift_before(None, with_axis(right, SHIFTED)?, &machine.profile)?.into())
    });

pub(crate) static NUDGE_BACK: Primitive = Primitive::named("nudge-back")
    .help("y with a cell of fills moved in at its end, and its first cell lost.")
    .examples("nudge-back 1 2 3\n\t2 3 0")
    .moves(Moves::Elements)
    .idiom(Idiom::Shift { is_before: false })
    .on_cells(on_cells::shift::<false>)
    .monad(|machine, right| {
        Ok(structure::shift_after(None, with_axis(right, SHIFTED)?, &machine.profile)?.into())
    });

pub(crate) static SHIFT_BEFORE: Primitive = Primitive::named("shift-before")
    .help("y with the cells of x moved in at its start. It keeps its length.")
    .examples("8 9 shift-before 1 2 3\n\t8 9 1")
    .moves(Moves::Joined)
    .on_cells(on_cells::shift::<true>)
    .dyad(shift::<true>);

pub(crate) static SHIFT_AFTER: Primitive = Primitive::named("shift-after")
    .help("y with the cells of x moved in at its end. It keeps its length.")
    .examples("8 9 shift-after 1 2 3\n\t3 8 9")
    .moves(Moves::Joined)
    .on_cells(on_cells::shift::<false>)
    .dyad(shift::<false>);

#[inline(always)]
fn take(machine: &Machine, counts: Value, array: Array) -> Result<Value> {
    finish(
        machine,
        structure::by_counts(counts, |counts| structure::take(array, counts, &machine.profile)),
    )
}

#[inline(always)]
fn drop(machine: &Machine, counts: Value, array: Array) -> Result<Value> {
    finish(
        machine,
        structure::by_counts(counts, |counts| structure::drop(array, counts, &machine.profile)),
    )
}

fn windows(machine: &Machine, lengths: Value, array: Array) -> Result<Value> {
    finish(machine, structure::windows(&array, &structure::naturals(&lengths)?, &machine.profile))
}

const SHIFTED: &str = "an array that is shifted";

fn shift<const BEFORE: bool>(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let shifted = match right {
        Value::Array(list)
            if list.is_plain_list() && list.kind().join(Kind::of(&left)) != Kind::Boxed =>
        {
            structure::nudge(&list, 0, left, BEFORE)
        }
        _ => {
            let (cells, array) = (shifted_in(left, &right)?, with_axis(right, SHIFTED)?);
            let shift = if BEFORE { structure::shift_before } else { structure::shift_after };
            shift(Some(&cells), array, &machine.profile)
        }
    };
    Ok(shifted?.into())
}

fn shifted_in(cells: Value, array: &Value) -> Result<Array> {
    match array.rank().checked_sub(cells.rank()) {
        Some(0 | 1) => Ok(cells.into_array()),
        _ => Err(Error::rank("what is shifted in must have the rank of the array or of its cells")),
    }
}

pub(crate) static TAKE_WITHIN_RANK: Primitive = Primitive::named("take-within-rank")
    .help("Like take-axes, but only a scalar may have fewer axes than x has counts.")
    .examples("_3 take-within-rank 1 2\n\t0 1 2")
    .moves(Moves::Elements)
    .dyad(|machine, left, right| {
        let counts = counts(machine, &left, &right)?;
        finish(machine, structure::take(right.into_array(), &counts, &machine.profile))
    })
    .along_axis(|machine, _, axes, left, right| {
        slice_axes(machine, structure::take_along, &needed(left)?, right, axes)
    });

pub(crate) static DROP_WITHIN_RANK: Primitive = Primitive::named("drop-within-rank")
    .help("Like drop-axes, but only a scalar may have fewer axes than x has counts. Its inverse pads.")
    .examples("_1 drop-within-rank 1 2 3\n\t1 2")
    .moves(Moves::Elements)
    .dyad(|machine, left, right| {
        let counts = counts(machine, &left, &right)?;
        finish(machine, structure::drop(right.into_array(), &counts, &machine.profile))
    })
    .along_axis(|machine, _, axes, left, right| slice_axes(machine, structure::drop_along, &needed(left)?, right, axes))
    .undo_right(|machine, left, result| {
        let padded = |(count, &length): (i64, &usize)| {
            let whole = count.saturating_abs().saturating_add(length as i64);
            Value::Int(if count < 0 { whole } else { -whole })
        };
        let counts = Value::list(integers(machine, &left)?.into_iter().zip(result.shape()).map(padded));
        machine.dyad(&TAKE_WITHIN_RANK, counts, result)
    });

/// A scalar has as many axes as it is asked for.
fn counts(machine: &Machine, counts: &Value, right: &Value) -> Result<SmallVec<[i64; 4]>> {
    let counts = integers(machine, counts)?;
    if right.rank() > 0 && counts.len() > right.rank() {
        return Err(Error::rank(format!(
            "{} counts are too many for an array of rank {}",
            counts.len(),
            right.rank()
        )));
    }
    Ok(counts)
}

type Slice = fn(Array, usize, i64, &Profile) -> Result<Array>;

/// Takes or drops along the given axes.
fn slice_axes(
    machine: &Machine,
    slice: Slice,
    counts: &Value,
    right: Value,
    axes: &Value,
) -> Result<Value> {
    let (counts, axes) = (integers(machine, counts)?, axis::several(machine, axes, right.rank())?);
    if counts.len() != axes.len() {
        return Err(Error::length("there must be one count for each axis that is given"));
    }
    // The prototype is that of the argument, whatever is first after a step.
    let fill = structure::fill_of(&right.clone().into_array(), &machine.profile);
    let mut steps = axes.into_iter().zip(counts);
    let sliced = steps.try_fold(right.into_array(), |array, (axis, count)| {
        slice(array, axis, count, &machine.profile)
    })?;
    finish(machine, Ok(if sliced.is_empty() { sliced.with_fill(fill) } else { sliced }))
}

pub(crate) static TAKE_ZEROS: Primitive = Primitive::named("take-zeros")
    .help("Like take, but it pads with zeros in the shape of the first element, and only one element may gain axes.")
    .examples("2 take-zeros pair 1 2\n\t[1 2] [0 0]")
    .dyad(take_zeros);

pub(crate) static DROP_EXACT: Primitive = Primitive::named("drop-exact")
    .help("Like drop, but y must have an axis for each count, and no count may be inexact.")
    .examples("1 drop-exact 1 2 3\n\t2 3")
    .moves(Moves::Elements)
    .dyad(drop_exact);

fn too_many_counts() -> Error {
    Error::rank("there are more counts than axes")
}

fn take_zeros(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (counts, mut array) = (structure::integers(exact(&left)?)?, at_least_list(right));
    if counts.len() > array.rank() && array.len() != 1 {
        return Err(too_many_counts());
    }
    let pads = counts.len() > array.rank()
        || counts
            .iter()
            .zip(array.shape())
            .any(|(count, length)| count.unsigned_abs() > *length as u64);
    if pads {
        array = with_shaped_zeros(array)?;
    }
    Ok(structure::take(array, &counts, &machine.profile)?.into())
}

fn drop_exact(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (counts, array) = (structure::integers(exact(&left)?)?, at_least_list(right));
    if counts.len() > array.rank() {
        return Err(too_many_counts());
    }
    Ok(structure::drop(array, &counts, &machine.profile)?.into())
}
