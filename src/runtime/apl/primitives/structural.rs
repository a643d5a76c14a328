//! The functions that rearrange the elements of an array.

use super::arguments::{finish, integers, migration, naturals, rounded};
use super::axis::{self, Along};
use super::nesting;
use crate::array::structure;
use crate::array::{Array, Error, ErrorKind, Profile, Result, Shape, Value, element_count};
use crate::eval::{Idiom, Machine, Primitive};
use crate::primitive::adapters;

pub(super) const ALL: &[&Primitive] =
    &[&RHO, &COMMA, &COMMA_BAR, &ROTATE, &ROTATE_FIRST, &TRANSPOSE, &TAKE, &DROP, &LEFT, &RIGHT];

static RHO: Primitive = Primitive::new("⍴", "shape, reshape")
    .help("⍴⍵ is the length of each axis. ⍺⍴⍵ has the shape ⍺, and the items of ⍵ over and over.")
    .examples("⍴2 3⍴0\n\t2 3\n5⍴'ab'\n\tababa")
    .monad(|_, right| Ok(adapters::shape(&right)))
    .dyad(|machine, shape, right| {
        finish(
            machine,
            structure::reshape(right.into_array(), &naturals(machine, &shape)?, &machine.profile),
        )
    });

static COMMA: Primitive = Primitive::new(",", "ravel, catenate")
    .help(",⍵ is the items as a vector. ⍺,⍵ joins along the last axis, or with a fractional axis along a new one.")
    .examples(",2 2⍴⍳4\n\t1 2 3 4\n'ab',[0.5]'-'\n\tab\n\t--")
    .monad(|_, right| Ok(structure::ravel(right.into_array()).into()))
    .dyad(|machine, left, right| catenate(machine, left, right, Along::Last));

static COMMA_BAR: Primitive = Primitive::new("⍪", "table, catenate first")
    .help("⍪⍵ is a matrix with a row for each major cell. ⍺⍪⍵ joins along the first axis.")
    .examples("⍪1 2\n\t1\n\t2\n(1 2⍴1 2)⍪0\n\t1 2\n\t0 0")
    .monad(|_, right| {
        let (&rows, cell) = right.shape().split_first().unwrap_or((&1, &[]));
        let shape = [rows, element_count(cell)?];
        Ok(right.into_array().with_shape(shape).into())
    })
    .dyad(|machine, left, right| catenate(machine, left, right, Along::First));

static ROTATE: Primitive = Primitive::new("⌽", "reverse, rotate")
    .idiom(Idiom::Rotate { is_last_axis: true })
    .help("⌽⍵ reverses the last axis. ⍺⌽⍵ moves ⍺ items from its front to its back.")
    .examples("⌽'abc'\n\tcba\n1⌽'abc'\n\tbca")
    .monad(|machine, right| rotate(machine, None, right, Along::Last))
    .dyad(|machine, left, right| rotate(machine, Some(left), right, Along::Last));

static ROTATE_FIRST: Primitive = Primitive::new("⊖", "reverse first, rotate first")
    .idiom(Idiom::Rotate { is_last_axis: false })
    .help("⊖ is ⌽ along the first axis.")
    .examples("⊖2 2⍴⍳4\n\t3 4\n\t1 2\n0 1⊖2 2⍴⍳4\n\t1 4\n\t3 2")
    .monad(|machine, right| rotate(machine, None, right, Along::First))
    .dyad(|machine, left, right| rotate(machine, Some(left), right, Along::First));

pub(super) static TRANSPOSE: Primitive = Primitive::new("⍉", "transpose")
    .help("⍉⍵ reverses the order of the axes. ⍺⍉⍵ sends each to its place in ⍺, and two with one place give their diagonal.")
    .examples("⍉2 2⍴⍳4\n\t1 3\n\t2 4\n1 1⍉2 2⍴⍳4\n\t1 4")
    .monad(|machine, right| {
        finish(machine, structure::reverse_axes(right.into_array(), &machine.profile))
    })
    .dyad(transpose);

pub(super) static TAKE: Primitive = Primitive::new("↑", "mix, take")
    .help("↑⍵ adds the axes of the items, padded to one shape. ⍺↑⍵ is the first ⍺ cells along each axis, or the last, padded if there are too few.")
    .examples("↑(1 2)3\n\t1 2\n\t3 0\n¯3↑1 2\n\t0 1 2")
    .monad(|machine, right| {
        if migration(machine) < 2 {
            nesting::mix(machine, right)
        } else {
            nesting::first(machine, right)
        }
    })
    .dyad(|machine, left, right| {
        let counts = counts(machine, &left, &right)?;
        finish(machine, structure::take(right.into_array(), &counts, &machine.profile))
    });

pub(super) static DROP: Primitive = Primitive::new("↓", "split, drop")
    .help("↓⍵ encloses each row. ⍺↓⍵ lacks the first ⍺ cells along each axis, or the last.")
    .examples("↓2 2⍴⍳4\n\t 1 2  3 4\n¯1↓'abc'\n\tab")
    .monad(|machine, right| nesting::split(machine, right, Along::Last))
    .dyad(|machine, left, right| {
        let counts = counts(machine, &left, &right)?;
        finish(machine, structure::drop(right.into_array(), &counts, &machine.profile))
    });

static LEFT: Primitive = Primitive::new("⊣", "same, left")
    .help("⊣⍵ is ⍵. ⍺⊣⍵ is ⍺.")
    .examples("1⊣2\n\t1")
    .idiom(Idiom::Left)
    .monad(|_, right| Ok(right))
    .dyad(|_, left, _| Ok(left));

static RIGHT: Primitive = Primitive::new("⊢", "same, right")
    .help("⊢⍵ and ⍺⊢⍵ are ⍵.")
    .examples("1⊢2\n\t2")
    .idiom(Idiom::Right)
    .monad(|_, right| Ok(right))
    .dyad(|_, _, right| Ok(right));

/// If the function is a plain catenation, whether that is along the first axis.
pub(in crate::runtime::apl) fn catenation(function: &Value) -> Option<bool> {
    let is_first = function.is_primitive(&COMMA_BAR);
    (is_first || function.is_primitive(&COMMA)).then_some(is_first)
}

pub(super) fn catenate(
    machine: &Machine,
    left: Value,
    right: Value,
    along: Along,
) -> Result<Value> {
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

/// Merges adjacent axes, or adds one of length 1.
pub(super) fn ravel_axes(machine: &Machine, right: Value, axes: &Value) -> Result<Value> {
    let mut shape = Shape::from_slice(right.shape());
    if let Some(place) = axis::between(machine, axes, shape.len())? {
        shape.insert(place, 1);
        return Ok(right.into_array().with_shape(shape).into());
    }
    let axes = axis::several(machine, axes, shape.len())?;
    if !axes.windows(2).all(|pair| pair[0] + 1 == pair[1]) {
        return Err(Error::axis("the axes to ravel must be adjacent, and in order"));
    }
    let first = axes.first().copied().unwrap_or(shape.len());
    let merged = element_count(&shape.drain(first..first + axes.len()).collect::<Shape>())?;
    shape.insert(first, merged);
    Ok(right.into_array().with_shape(shape).into())
}

/// With no amounts, reverses.
pub(super) fn rotate(
    machine: &Machine,
    amounts: Option<Value>,
    right: Value,
    along: Along,
) -> Result<Value> {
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

fn transpose(machine: &mut Machine, places: Value, right: Value) -> Result<Value> {
    let places = integers(machine, &places)?;
    if places.len() != right.rank() {
        return Err(Error::length(format!(
            "a transpose needs a place for each of {} axes",
            right.rank()
        )));
    }
    let places =
        places.iter().map(|place| usize::try_from(place.saturating_sub(machine.profile.origin)));
    let places: Shape = places
        .collect::<Result<_, _>>()
        .map_err(|_| Error::domain("an axis cannot be below ⎕IO"))?;
    finish(machine, structure::transpose(right.into_array(), &places, &machine.profile))
}

/// A scalar has as many axes as it is asked for.
fn counts(
    machine: &Machine,
    counts: &Value,
    right: &Value,
) -> Result<smallvec::SmallVec<[i64; 4]>> {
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
pub(super) fn slice_axes(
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
