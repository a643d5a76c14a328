//! The functions that reverse, rotate and transpose.

use super::adapters::at_least_list;
use super::arguments::{finish, with_axis};
use super::{inverse, on_cells};
use crate::array::{Array, Error, Result, Shape, Value, arithmetic, structure};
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
];

pub(crate) static REVERSE: Primitive = Primitive::named("reverse")
    .help("The cells of y, last first.")
    .examples("reverse 1 2 3")
    .moves(Moves::Elements)
    .on_cells(on_cells::rotate)
    .monad(reverse)
    .undo_monad(reverse);

pub(crate) static REVERSE_CELLS: Primitive = Primitive::named("reverse-cells")
    .help("Like reverse, but y must have an axis.")
    .examples("reverse-cells 1 2 3")
    .moves(Moves::Elements)
    .on_cells(on_cells::rotate)
    .monad(reverse_cells)
    .undo_monad(reverse_cells)
    .onto();

pub(crate) static ROTATE: Primitive = Primitive::named("rotate")
    .help("y with its first x cells moved to the end.")
    .examples("1 rotate 1 2 3")
    .moves(Moves::Elements)
    .idiom(Idiom::Rotate { is_last_axis: false })
    .on_cells(on_cells::rotate)
    .dyad(|machine, left, right| rotate(machine, left, at_least_list(right)))
    .undo_right(|machine, left, result| {
        rotate(machine, negated(machine, left)?, at_least_list(result))
    });

pub(crate) static ROTATE_AXES: Primitive = Primitive::named("rotate-axes")
    .help("Like rotate, but y must have an axis for each amount in x.")
    .examples("1 rotate-axes 1 2 3")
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
    .examples("transpose 2 3 reshape range 6")
    .moves(Moves::Elements)
    .monad(transpose)
    .undo_monad(transpose);

pub(crate) static CYCLE_AXES: Primitive = Primitive::named("cycle-axes")
    .help("y with its first axis moved to the end.")
    .examples("shape cycle-axes 2 3 4 reshape 0")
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
    .examples("0 0 reorder-leading-axes 2 2 reshape 1 2 3 4")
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
        structure::rotate_axes(array, &structure::integers(&amounts)?, &machine.profile),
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
