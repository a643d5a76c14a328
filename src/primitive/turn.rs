//! The functions that reverse, rotate and transpose.

use super::adapters::at_least_list;
use super::arguments::{
    as_array_beside, exact, finish, integers, rounded, unwrap_single, vector, with_axis,
};
use super::axis::Along;
use super::{inverse, on_cells};
use crate::array::structure::{self, Indexing};
use crate::array::{Array, Error, Result, Shape, Value, arithmetic};
use crate::eval::{Idiom, Machine, Moves, Primitive};
use crate::number::Monadic;

pub(super) static ALL: &[&Primitive] = &[
    &REVERSE,
    &REVERSE_CELLS,
    &ROTATE,
    &ROTATE_AXES,
    &TRANSPOSE,
    &CYCLE_AXES,
    &REORDER_LEADING_AXES,
    &REVERSE_FIRST,
    &REVERSE_LAST,
    &ROTATE_FIRST,
    &ROTATE_LAST,
    &REVERSE_AXES,
    &REORDER_AXES,
    &ROTATE_ROWS,
    &ROTATE_COLUMNS,
    &REORDER_ARRAY_AXES,
];

pub(crate) static REVERSE: Primitive = Primitive::named("reverse")
    .help("The cells of y, last first.")
    .examples("reverse 1 2 3\n\t3 2 1")
    .idiom(Idiom::Reverse { is_last_axis: false })
    .moves(Moves::Elements)
    .on_cells(on_cells::rotate)
    .monad(reverse)
    .undo_monad(reverse);

pub(crate) static REVERSE_CELLS: Primitive = Primitive::named("reverse-cells")
    .help("Like reverse, but y must have an axis.")
    .examples("reverse-cells 1 2 3\n\t3 2 1")
    .idiom(Idiom::Reverse { is_last_axis: false })
    .moves(Moves::Elements)
    .on_cells(on_cells::rotate)
    .monad(reverse_cells)
    .undo_monad(reverse_cells)
    .onto();

pub(crate) static ROTATE: Primitive = Primitive::named("rotate")
    .help("y with its first x cells moved to the end.")
    .examples("1 rotate 1 2 3\n\t2 3 1")
    .moves(Moves::Elements)
    .idiom(Idiom::Rotate { is_last_axis: false })
    .on_cells(on_cells::rotate)
    .dyad(|machine, left, right| rotate(machine, left, at_least_list(right)))
    .undo_right(|machine, left, result| {
        rotate(machine, negated(machine, left)?, at_least_list(result))
    });

pub(crate) static ROTATE_AXES: Primitive = Primitive::named("rotate-axes")
    .help("Like rotate, but y must have an axis for each amount in x.")
    .examples("1 rotate-axes 1 2 3\n\t2 3 1")
    .moves(Moves::Elements)
    .idiom(Idiom::Rotate { is_last_axis: false })
    .on_cells(on_cells::rotate)
    .dyad(|machine, left, right| rotate(machine, left, right.into_array()))
    .undo_right(|machine, left, result| {
        rotate(machine, negated(machine, left)?, inverse::array(result)?)
    })
    .onto();

pub(crate) static TRANSPOSE: Primitive = Primitive::named("transpose")
    .help("y with its axes reversed.")
    .examples("transpose 2 3 reshape range 6\n\t0 3\n\t1 4\n\t2 5")
    .moves(Moves::Elements)
    .monad(transpose)
    .undo_monad(transpose);

pub(crate) static CYCLE_AXES: Primitive = Primitive::named("cycle-axes")
    .help("y with its first axis moved to the end.")
    .examples("shape cycle-axes 2 3 4 reshape 0\n\t3 4 2")
    .moves(Moves::Elements)
    .on_cells(on_cells::transpose)
    .monad(|machine, right| {
        let last = right.rank().saturating_sub(1);
        move_axis(machine, right.into_array(), 0, last)
    })
    .undo_monad(|machine, result| {
        let last = result.rank().saturating_sub(1);
        move_axis(machine, inverse::array(result)?, last, 0)
    })
    .onto();

pub(crate) static REORDER_LEADING_AXES: Primitive = Primitive::named("reorder-leading-axes")
    .help("y with each leading axis at the place, from 0, that x gives it. Axes with one place give their diagonal.")
    .examples("0 0 reorder-leading-axes 2 2 reshape 1 2 3 4\n\t1 4")
    .moves(Moves::Elements)
    .dyad(|machine, left, right| {
        let targets = all_targets(&left, right.rank())?;
        finish(machine, structure::transpose(right.into_array(), &targets, &machine.profile))
    })
    .undo_right(|machine, left, result| restore_axes(machine, &all_targets(&left, result.rank())?, inverse::array(result)?))
    .onto();

fn reverse(_: &mut Machine, right: Value) -> Result<Value> {
    Ok(structure::reverse(at_least_list(right), 0)?.into())
}

fn reverse_cells(_: &mut Machine, right: Value) -> Result<Value> {
    Ok(structure::reverse(with_axis(right, "the argument of $name")?, 0)?.into())
}

#[inline]
fn rotate(machine: &Machine, amounts: Value, array: Array) -> Result<Value> {
    finish(
        machine,
        structure::by_counts(amounts, |amounts| {
            structure::rotate_axes(array, amounts, &machine.profile)
        }),
    )
}

pub(super) fn negated(machine: &Machine, amounts: Value) -> Result<Value> {
    arithmetic::monadic(Monadic::Negate, amounts, &machine.profile)
}

fn transpose(machine: &mut Machine, right: Value) -> Result<Value> {
    Ok(structure::reverse_axes(at_least_list(right), &machine.profile)?.into())
}

fn move_axis(machine: &Machine, array: Array, from: usize, to: usize) -> Result<Value> {
    finish(
        machine,
        if from == to {
            Ok(array)
        } else {
            structure::move_axis(array, from, to, &machine.profile)
        },
    )
}

/// The place of every axis, where those that `leading` does not mention take the free places in
/// order.
fn all_targets(leading: &Value, rank: usize) -> Result<Shape> {
    let mut targets = structure::naturals(leading)?;
    let mut is_free = vec![true; rank];
    for target in &targets {
        *is_free.get_mut(*target).ok_or_else(|| {
            Error::axis(format!("an array of rank {rank} has no axis {target}"))
        })? = false;
    }
    let unmentioned = rank.saturating_sub(targets.len());
    targets.extend((0..rank).filter(|place| is_free[*place]).take(unmentioned));
    Ok(targets)
}

/// Undoes the transposition that sent each axis to its target.
fn restore_axes(machine: &Machine, targets: &[usize], array: Array) -> Result<Value> {
    let mut sources: Shape = (0..targets.len()).collect();
    sources.sort_by_key(|axis| targets[*axis]);
    if sources.iter().enumerate().any(|(place, axis)| targets[*axis] != place) {
        return Err(Error::domain("taking a diagonal cannot be undone"));
    }
    finish(machine, structure::transpose(array, &sources, &machine.profile))
}

pub(crate) static REVERSE_FIRST: Primitive = Primitive::named("reverse-first")
    .help("y reversed along its first axis. A scalar stays as it is.")
    .examples("reverse-first 2 2 reshape 1 2 3 4\n\t3 4\n\t1 2")
    .idiom(Idiom::Reverse { is_last_axis: false })
    .moves(Moves::Elements)
    .on_cells(on_cells::rotate)
    .monad(|machine, right| turned(machine, None, right, Along::First))
    .along_axis(turned_along)
    .undo_monad(|machine, result| turned(machine, None, result, Along::First))
    .onto();

pub(crate) static REVERSE_LAST: Primitive = Primitive::named("reverse-last")
    .help("Like reverse-first, along the last axis.")
    .examples("reverse-last 2 2 reshape 1 2 3 4\n\t2 1\n\t4 3")
    .idiom(Idiom::Reverse { is_last_axis: true })
    .moves(Moves::Elements)
    .monad(|machine, right| turned(machine, None, right, Along::Last))
    .along_axis(turned_along)
    .undo_monad(|machine, result| turned(machine, None, result, Along::Last))
    .onto();

pub(crate) static ROTATE_FIRST: Primitive = Primitive::named("rotate-first")
    .help("y rotated along its first axis: by x, or each vector along it by its own element of x.")
    .examples("0 1 rotate-first 2 2 reshape 1 2 3 4\n\t1 4\n\t3 2")
    .moves(Moves::Elements)
    .idiom(Idiom::Rotate { is_last_axis: false })
    .identity(|_| Some(Value::Int(0)))
    .dyad(|machine, left, right| turned(machine, Some(left), right, Along::First))
    .along_axis(turned_along)
    .undo_right(|machine, left, result| {
        turned(machine, Some(negated(machine, left)?), result, Along::First)
    })
    .onto();

pub(crate) static ROTATE_LAST: Primitive = Primitive::named("rotate-last")
    .help("Like rotate-first, along the last axis.")
    .examples("0 1 rotate-last 2 2 reshape 1 2 3 4\n\t1 2\n\t4 3")
    .moves(Moves::Elements)
    .idiom(Idiom::Rotate { is_last_axis: true })
    .identity(|_| Some(Value::Int(0)))
    .dyad(|machine, left, right| turned(machine, Some(left), right, Along::Last))
    .along_axis(turned_along)
    .undo_right(|machine, left, result| {
        turned(machine, Some(negated(machine, left)?), result, Along::Last)
    })
    .onto();

pub(crate) static REVERSE_AXES: Primitive = Primitive::named("reverse-axes")
    .help("Like transpose, but a scalar stays as it is.")
    .examples("reverse-axes 2 3 reshape range 6\n\t0 3\n\t1 4\n\t2 5")
    .moves(Moves::Elements)
    .monad(reverse_axes)
    .undo_monad(reverse_axes)
    .onto();

pub(crate) static REORDER_AXES: Primitive = Primitive::named("reorder-axes")
    .help(
        "y with every axis at the place that x gives it. Axes with one place give their diagonal.",
    )
    .examples("0 0 reorder-axes 2 2 reshape 1 2 3 4\n\t1 4")
    .moves(Moves::Elements)
    .dyad(|machine, left, right| {
        let places = places(machine, &left, right.rank())?;
        finish(machine, structure::transpose(right.into_array(), &places, &machine.profile))
    })
    .undo_right(|machine, left, result| {
        restore_axes(
            machine,
            &places(machine, &left, result.rank())?,
            inverse::check_is_array(machine, &result).map(|()| result.into_array())?,
        )
    })
    .onto();

fn turned_along(
    machine: &mut Machine,
    _: &Value,
    axis: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    turned(machine, left, right, Along::Given(axis))
}

/// With no amounts, reverses.
fn turned(machine: &Machine, amounts: Option<Value>, right: Value, along: Along) -> Result<Value> {
    let (axis, profile) = (along.axis(machine, right.rank().max(1))?, &machine.profile);
    let amounts = amounts.map(|amounts| rounded(machine, amounts).into_array());
    let rotated = match amounts {
        None if right.rank() == 0 => return Ok(right),
        None => structure::reverse(right.into_array(), axis),
        Some(amounts) if amounts.len() == 1 => match structure::integer(&amounts.get(0))? {
            _ if right.rank() == 0 => return Ok(right),
            amount => structure::rotate(right.into_array(), axis, amount, profile),
        },
        Some(amounts) if amounts.rank() + 1 != right.rank() => {
            Err(Error::rank("a rotation needs one amount, or one for each vector along its axis"))
        }
        Some(amounts) => structure::rotate_rows(&right.into_array(), axis, &amounts, profile),
    };
    finish(machine, rotated)
}

fn reverse_axes(machine: &mut Machine, right: Value) -> Result<Value> {
    match right {
        Value::Array(array) => finish(machine, structure::reverse_axes(array, &machine.profile)),
        atom => Ok(atom),
    }
}

/// The place, from 0, of each of the axes.
fn places(machine: &Machine, places: &Value, rank: usize) -> Result<Shape> {
    let places = integers(machine, places)?;
    if places.len() != rank {
        return Err(Error::length(format!("a transpose needs a place for each of {rank} axes")));
    }
    let from_zero = |place: &i64| usize::try_from(place.saturating_sub(machine.profile.origin));
    let places: Result<Shape, _> = places.iter().map(from_zero).collect();
    places.map_err(|_| Error::domain("an axis cannot be below the index origin"))
}

pub(crate) static ROTATE_ROWS: Primitive = Primitive::named("rotate-rows")
    .help("y rotated along its first axis by the one integer x. A list of one gives its element.")
    .examples("1 rotate-rows 2 2 reshape 1 2 3 4\n\t3 4\n\t1 2")
    .moves(Moves::Picked)
    .dyad(|machine, left, right| rotate_whole(machine, 0, &left, right))
    .undo_right(|machine, left, result| rotate_whole(machine, 0, &negated(machine, left)?, result));

pub(crate) static ROTATE_COLUMNS: Primitive = Primitive::named("rotate-columns")
    .help("Like rotate-rows, along the last axis.")
    .examples("1 rotate-columns 2 2 reshape 1 2 3 4\n\t2 1\n\t4 3")
    .moves(Moves::Picked)
    .dyad(|machine, left, right| {
        rotate_whole(machine, right.rank().saturating_sub(1), &left, right)
    })
    .undo_right(|machine, left, result| {
        rotate_whole(machine, result.rank().saturating_sub(1), &negated(machine, left)?, result)
    });

pub(crate) static REORDER_ARRAY_AXES: Primitive = Primitive::named("reorder-array-axes")
    .help("Like reorder-axes, but a scalar y is first made an array.")
    .examples("1 0 reorder-array-axes 2 2 reshape 1 2 3 4\n\t1 3\n\t2 4")
    .dyad(reorder_array_axes);

fn rotate_whole(machine: &Machine, axis: usize, left: &Value, right: Value) -> Result<Value> {
    let [amount] = structure::integers(exact(left)?)?[..] else {
        return Err(Error::length("a rotation is by one integer"));
    };
    Ok(unwrap_single(structure::rotate(at_least_list(right), axis, amount, &machine.profile)?))
}

fn reorder_array_axes(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let targets = vector(left)?;
    let array = as_array_beside(right, targets.len());
    if targets.len() != array.rank() {
        return Err(Error::length(format!(
            "$name needs a place for each of {} axes",
            array.rank()
        )));
    }
    let indexing = Indexing::from_origin(machine.profile.origin);
    let targets: Shape =
        targets.iter().map(|target| indexing.read(&target, array.rank())).collect::<Result<_>>()?;
    Ok(structure::transpose(array, &targets, &machine.profile)?.into())
}
