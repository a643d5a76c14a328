//! The functions that put arrays together.

use super::adapters::at_least_list;
use super::arguments::{finish, needed, within_rank_limit};
use super::axis::{self, Along};
use super::form::dyad_of;
use super::select::{FIRST_CELL, FIRST_ELEMENT, PICK, SELECT_CELLS};
use super::slice::{DROP_AXES, TAKE_AXES};
use super::{inverse, on_cells};
use crate::array::{
    ArrayModel, Error, ErrorKind, Header, Kind, Profile, Result, Shape, Value, structure,
};
use crate::eval::{Idiom, Machine, Moves, Primitive};

pub(super) static ALL: &[&Primitive] = &[
    &PAIR,
    &SOLO,
    &COUPLE,
    &CATENATE,
    &CATENATE_CELLS,
    &JOIN,
    &CATENATE_FIRST,
    &CATENATE_LAST,
    &CATENATE_ROWS,
    &CATENATE_COLUMNS,
];

pub(crate) static PAIR: Primitive = Primitive::named("pair")
    .help("The list of x and y, or of y alone.")
    .examples("1 pair 2 3\n\t1 [2 3]")
    .moves(Moves::Arguments)
    .monad(|machine, right| {
        let list = match (Kind::of(&right), machine.profile.arrays) {
            (Kind::Boxed, _) | (_, ArrayModel::Flat) => {
                structure::ravel(structure::enclose(right, &machine.profile).into_array())
            }
            _ => Header::list(1).single(right),
        };
        Ok(list.into())
    })
    .dyad(|machine, left, right| Ok(structure::pair(left, right, &machine.profile).into()))
    .undo_monad(|_, result| match result {
        Value::Array(list) if list.shape() == [1] => Ok(list.get(0)),
        _ => Err(inverse::out_of_range()),
    })
    .undo_right(|machine, _, result| machine.dyad(&PICK, Value::Int(-1), result))
    .undo_left(|machine, _, result| machine.monad(&FIRST_ELEMENT, result))
    .undo_self(|machine, result| machine.monad(&FIRST_ELEMENT, result));

pub(crate) static SOLO: Primitive = Primitive::named("solo")
    .help("The array whose only major cell is y.")
    .examples("shape solo 1 2\n\t1 2")
    .on_cells(on_cells::solo)
    .moves(Moves::Elements)
    .monad(|_, right| {
        let header = Header::joined(&[1], right.shape());
        within_rank_limit(right.into_array().with_header(header))
    })
    .undo_monad(|machine, result| match result.shape() {
        [1, cell @ ..] => {
            let cell = Shape::from_slice(cell);
            finish(machine, Ok(result.into_array().with_shape(cell)))
        }
        _ => Err(inverse::out_of_range()),
    })
    .onto();

pub(crate) static COUPLE: Primitive = Primitive::named("couple")
    .help("The array whose two major cells are x and y.")
    .examples("1 2 couple 3 4\n\t1 2\n\t3 4")
    .moves(Moves::Joined)
    .on_cells(on_cells::couple)
    .dyad(|machine, left, right| {
        if left.rank() != right.rank() {
            return Err(Error::rank("arrays that are coupled must have the same shape"));
        }
        if Kind::of(&left).join(Kind::of(&right)) != Kind::Boxed {
            return Ok(Header::list(2).pair(left, right).into());
        }
        Ok(structure::laminate(left.into_array(), right.into_array(), 0, &machine.profile)?.into())
    })
    .undo_right(|machine, _, result| machine.dyad(&SELECT_CELLS, Value::Int(-1), result))
    .undo_left(|machine, _, result| machine.monad(&FIRST_CELL, result))
    .undo_self(|machine, result| machine.monad(&FIRST_CELL, result));

pub(crate) static CATENATE: Primitive = Primitive::named("catenate")
    .help("The cells of x, and then those of y.")
    .examples("1 2 catenate 3\n\t1 2 3")
    .moves(Moves::Joined)
    .dyad(|machine, left, right| {
        finish(
            machine,
            structure::catenate(at_least_list(left), at_least_list(right), 0, &machine.profile),
        )
    })
    .undo_right(without_start)
    .undo_left(without_end)
    .undo_self(first_half);

pub(crate) static CATENATE_CELLS: Primitive = Primitive::named("catenate-cells")
    .help("The major cells of x and then those of y, where either may instead be one cell.")
    .examples("1 2 catenate-cells 3\n\t1 2 3")
    .idiom(Idiom::Join)
    .moves(Moves::Joined)
    .on_cells(on_cells::join)
    .dyad(|machine, mut left, right| append(&mut left, right, &machine.profile).map(|()| left))
    .undo_right(without_start)
    .undo_left(without_end)
    .undo_self(first_half);

pub(crate) static JOIN: Primitive = Primitive::named("join")
    .help("The elements of y, joined along the axes of y.")
    .examples("join \"ab\" \"cde\"\n\tabcde")
    .moves(Moves::Inner)
    .monad(|machine, right| match right {
        Value::Array(array) if array.rank() > 1 && array.kind() != Kind::Boxed => {
            Err(Error::rank("atoms cannot be joined along several axes"))
        }
        Value::Array(array) => finish(machine, structure::join(&array, &machine.profile)),
        _ => Err(Error::domain("the argument of $name must be an array")),
    });

/// Catenates cells in place of `left`. A failure changes nothing.
#[inline]
pub(crate) fn append(left: &mut Value, right: Value, profile: &Profile) -> Result<()> {
    if structure::append_flat(left, &right)? {
        right.discard();
        return Ok(());
    }
    append_cells(left, right, profile)
}

#[inline(never)]
fn append_cells(left: &mut Value, right: Value, profile: &Profile) -> Result<()> {
    check_joinable(left, &right)?;
    match left {
        Value::Array(array) => structure::append(array, right.into_array(), 0, profile),
        atom => structure::catenate(atom.clone().into_array(), right.into_array(), 0, profile)
            .map(|joined| *atom = joined.into()),
    }
}

fn check_joinable(left: &Value, right: &Value) -> Result<()> {
    match left.rank().abs_diff(right.rank()) {
        0 | 1 => Ok(()),
        _ => Err(Error::rank("arrays that are joined may differ in rank by 1 at most")),
    }
}

pub(super) fn without_start(machine: &mut Machine, start: Value, joined: Value) -> Result<Value> {
    machine.dyad(&DROP_AXES, cells_in(&start, &joined, 0).into(), joined)
}

pub(super) fn without_end(machine: &mut Machine, end: Value, joined: Value) -> Result<Value> {
    machine.dyad(&DROP_AXES, (-cells_in(&end, &joined, 0)).into(), joined)
}

fn first_half(machine: &mut Machine, joined: Value) -> Result<Value> {
    machine.dyad(&TAKE_AXES, (joined.shape().first().unwrap_or(&0) / 2).into(), joined)
}

/// How much of an axis of `joined` came from one argument of a catenation along it.
fn cells_in(argument: &Value, joined: &Value, axis: usize) -> i64 {
    let length = argument.shape().get(axis).filter(|_| argument.rank() == joined.rank());
    length.map_or(1, |length| *length as i64)
}

pub(crate) static CATENATE_FIRST: Primitive = Primitive::named("catenate-first")
    .help("x and y joined along the first axis. A scalar is repeated to fit, and either may lack that axis.")
    .examples("(1 2 reshape 1 2) catenate-first 0\n\t1 2\n\t0 0")
    .idiom(Idiom::Join)
    .moves(Moves::Joined)
    .identity(|_| Some(Value::list([])))
    .dyad(|machine, left, right| catenate(machine, left, right, Along::First))
    .along_axis(catenate_along)
    .undo_right(without_start)
    .undo_left(without_end);

pub(crate) static CATENATE_LAST: Primitive = Primitive::named("catenate-last")
    .help("Like catenate-first, along the last axis. Given a fractional axis, it makes a new one.")
    .examples("(2 1 reshape 1 2) catenate-last 0\n\t1 0\n\t2 0")
    .moves(Moves::Joined)
    .identity(|_| Some(Value::list([])))
    .dyad(|machine, left, right| catenate(machine, left, right, Along::Last))
    .along_axis(catenate_along)
    .undo_right(|machine, start, joined| without_columns(machine, &start, joined, 1))
    .undo_left(|machine, end, joined| without_columns(machine, &end, joined, -1));

/// If the function is a plain catenation, whether that is along the first axis.
pub(crate) fn catenation(function: &Value) -> Option<bool> {
    let own = dyad_of(function)?;
    (own == &CATENATE_FIRST || own == &CATENATE_LAST).then_some(own == &CATENATE_FIRST)
}

fn catenate_along(
    machine: &mut Machine,
    _: &Value,
    axis: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    catenate(machine, needed(left)?, right, Along::Given(axis))
}

fn catenate(machine: &Machine, left: Value, right: Value, along: Along) -> Result<Value> {
    let rank = left.rank().max(right.rank());
    let (left, right, profile) = (left.into_array(), right.into_array(), &machine.profile);
    if let Along::Given(axis) = along
        && let Some(place) = axis::between(machine, axis, rank)?
    {
        return finish(machine, structure::laminate(left, right, place, profile));
    }
    // An argument may lack one axis, so only a greater difference is a matter of rank.
    let ranks_fit = left.rank().abs_diff(right.rank()) <= 1;
    match structure::catenate(left, right, along.axis(machine, rank.max(1))?, profile) {
        Err(error) if ranks_fit && error.kind() == ErrorKind::Rank => {
            Err(Error::length(error.message().to_owned()))
        }
        joined => finish(machine, joined),
    }
}

/// Removes what was joined on at the front of the last axis, for `side` 1, or at its back, for -1.
fn without_columns(machine: &Machine, added: &Value, joined: Value, side: i64) -> Result<Value> {
    let last = joined.rank().checked_sub(1).ok_or_else(inverse::out_of_range)?;
    let count = side * cells_in(added, &joined, last);
    finish(machine, structure::drop_along(joined.into_array(), last, count, &machine.profile))
}

pub(crate) static CATENATE_ROWS: Primitive = Primitive::named("catenate-rows")
    .help("Like catenate-first, but beside a matrix, a list of one is repeated as a scalar is.")
    .examples("(1 2 reshape 1 2) catenate-rows ravel 0\n\t1 2\n\t0 0")
    .idiom(Idiom::JoinLists)
    .moves(Moves::Joined)
    .dyad(|machine, left, right| catenate_extending(machine, left, right, Along::First))
    .undo_right(without_start)
    .undo_left(without_end);

pub(crate) static CATENATE_COLUMNS: Primitive = Primitive::named("catenate-columns")
    .help("Like catenate-rows, along the last axis.")
    .examples("(2 1 reshape 1 2) catenate-columns ravel 0\n\t1 0\n\t2 0")
    .idiom(Idiom::JoinLists)
    .moves(Moves::Joined)
    .dyad(|machine, left, right| catenate_extending(machine, left, right, Along::Last))
    .undo_right(|machine, start, joined| without_columns(machine, &start, joined, 1))
    .undo_left(|machine, end, joined| without_columns(machine, &end, joined, -1));

pub(crate) fn catenate_extending(
    machine: &Machine,
    left: Value,
    right: Value,
    along: Along,
) -> Result<Value> {
    let rank = left.rank().max(right.rank()).max(1);
    let side = |value: Value| match at_least_list(value) {
        single if rank > 1 && single.shape() == [1] => single.with_shape(Shape::new()),
        array => array,
    };
    Ok(structure::catenate(side(left), side(right), along.axis(machine, rank)?, &machine.profile)?
        .into())
}
