//! Calling a function on the cells of a given rank, or on the parts of a given depth.

use super::lift::{self, Stacked, lift, may_lift};
use super::{call, phrases};
use crate::array::arithmetic::{Pairing, assemble, collect, element};
use crate::array::structure::{self, Stack, to_value};
use crate::array::{
    Agreement, Array, ArrayModel, Class, Data, Error, Header, Kind, Profile, Result, Value,
    check_size, deeper, element_count,
};
use crate::eval::follow::Term;
use crate::eval::{Argument, Idiom, Machine};

/// How the results of [`rank`] become one array.
#[derive(Clone, Copy)]
pub(crate) struct CellRules {
    /// Whether results of different shapes are padded to the largest, rather than refused.
    pub pads: bool,
    /// When there are no cells: whether this function may be called on cells of fills, to learn
    /// the shape and fill of its result.
    pub may_probe: fn(&Value) -> bool,
}

/// An argument, divided into cells.
pub(crate) struct Framed {
    value: Value,
    frame_rank: usize,
}

impl Framed {
    pub fn new(value: Value, cell_rank: i64) -> Framed {
        let axes = (cell_rank.unsigned_abs() as usize).min(value.rank());
        Framed { frame_rank: if cell_rank < 0 { axes } else { value.rank() - axes }, value }
    }

    fn parts(&self) -> (&Value, usize) {
        (&self.value, self.frame_rank)
    }

    pub fn frame(&self) -> &[usize] {
        &self.value.shape()[..self.frame_rank]
    }

    pub fn cell(&self, number: usize, profile: &Profile) -> Value {
        match &self.value {
            Value::Array(rows)
                if self.frame_rank > 0
                    && rows.kind() != Kind::Boxed
                    && let [width] = rows.shape()[self.frame_rank..] =>
            {
                Header::list(width).copied(rows.data(), number * width).into()
            }
            Value::Array(array) if self.frame_rank > 0 => to_value(
                structure::cell(array, array.rank() - self.frame_rank, number, profile),
                profile,
            ),
            whole => whole.clone(),
        }
    }

    /// A cell, or if there is none, one made of fills.
    fn sample(&self, profile: &Profile) -> Option<Value> {
        match &self.value {
            Value::Array(array) if self.frame().contains(&0) => {
                let cell = structure::repeat(
                    structure::padding(array, profile),
                    &array.shape()[self.frame_rank..],
                );
                Some(to_value(cell.ok()?, profile))
            }
            _ => Some(self.cell(0, profile)),
        }
    }
}

/// Calls `function` on the cells whose ranks are `ranks`, left and right. A negative rank counts
/// the axes of the frame instead. Frames agree by prefix if the profile says so, and otherwise must
/// be equal unless one is empty.
pub(crate) fn rank(
    machine: &mut Machine,
    function: &Value,
    ranks: [i64; 2],
    left: Option<Value>,
    right: Value,
    how: CellRules,
) -> Result<Value> {
    let (left, right) =
        (left.map(|left| Framed::new(left, ranks[0])), Framed::new(right, ranks[1]));
    let left_frame = left.as_ref().map_or(&[][..], Framed::frame);
    let agree = |profile: &Profile| Pairing::new(left_frame, right.frame(), profile.agreement);
    if !left_frame.is_empty() && right.frame_rank > 0 && !left_frame.iter().eq(right.frame()) {
        agree(&machine.profile)?;
        if machine.profile.agreement != Agreement::Leading {
            return Err(Error::length("the arguments have different frames"));
        }
    }
    let (called, x, y) = unbound(function, left.as_ref().map(Framed::parts), right.parts());
    if let Some(result) = structural(called, x, y, &machine.profile) {
        return Ok(to_value(result, &machine.profile));
    }
    if let Some(result) = phrases::on_all_cells(called, x, y, &machine.profile) {
        return Ok(result);
    }
    let pairing = agree(&machine.profile)?;
    let count = element_count(&pairing.shape)?;
    if count == 0 {
        let model = probe(machine, function, left.as_ref(), &right, how)?;
        let results = Array::new(pairing.shape, Data::default()).with_fill(model);
        return Ok(structure::merge(results, &machine.profile)?.into());
    }
    if count >= MANY
        && let Some(result) = lifted(machine, function, left.as_ref(), &right, &pairing.shape)
    {
        return Ok(to_value(result, &machine.profile));
    }
    check_size(count, Kind::Boxed)?;
    let mut results = Stack::expecting(count);
    machine.calling(function, count, |machine, callee| {
        let (mut lefts, mut rights) = (pairing.left.indices(), pairing.right.indices());
        (0..count).try_for_each(|_| {
            let left = left.as_ref().map(|left| left.cell(lefts.advance(), &machine.profile));
            let right = right.cell(rights.advance(), &machine.profile);
            results.push(callee.element(machine, left, right)?)
        })
    })?;
    let merged = results.finish(pairing.shape, how.pads, &machine.profile)?;
    Ok(to_value(merged, &machine.profile))
}

/// The cells from which lifting a function over them costs less than calling it on each.
const MANY: usize = 6;

fn lifted(
    machine: &mut Machine,
    function: &Value,
    left: Option<&Framed>,
    right: &Framed,
    frame: &[usize],
) -> Option<Array> {
    let count: usize = frame.iter().product();
    let cells = |own: &Framed| match &own.value {
        whole if own.frame_rank == 0 => Some(Term::Known(whole.clone())),
        Value::Array(all)
            if own.frame() == frame
                && phrases::is_flat(&own.value)
                && all.len() <= count * lift::LARGEST_CELL =>
        {
            let are_elements =
                all.rank() == frame.len() && machine.profile.arrays != ArrayModel::Based;
            Some(Term::Varying(Stacked { all: own.value.clone(), are_elements }))
        }
        _ => None,
    };
    let right = cells(right).filter(|_| may_lift(function, 8))?;
    let left = match left {
        Some(left) => Some(cells(left)?),
        None => None,
    };
    lift::merged(lift(machine, function, frame, (left, right))?, frame, machine)
}

/// The same call, with any data that is bound to the function as an argument that has no frame.
fn unbound<'a>(
    function: &'a Value,
    left: Option<Argument<'a>>,
    right: Argument<'a>,
) -> (&'a Value, Option<Argument<'a>>, Argument<'a>) {
    match (Idiom::of_derived(function), left) {
        (Some((Idiom::Before, bound, inner)), None) if bound.class() == Class::Data => {
            (inner, Some((bound, 0)), right)
        }
        (Some((Idiom::After, inner, bound)), None) if bound.class() == Class::Data => {
            (inner, Some(right), (bound, 0))
        }
        _ => (function, left, right),
    }
}

/// The result of a primitive that does all cells at once.
fn structural(
    function: &Value,
    left: Option<Argument>,
    right: Argument,
    profile: &Profile,
) -> Option<Array> {
    let is_flat = |(value, _): Argument| phrases::is_flat(value);
    let Value::Primitive(primitive) = function else {
        return None;
    };
    if let (Some(Idiom::Left | Idiom::Right), None, Value::Array(array)) =
        (primitive.monad_idiom, left, right.0)
    {
        return is_flat(right).then(|| array.clone());
    }
    let on_cells = primitive.function(left.is_some()).on_cells?;
    let has_frame = right.1 > 0 || left.is_some_and(|left| left.1 > 0);
    (has_frame && is_flat(right) && left.is_none_or(is_flat))
        .then(|| on_cells(left, right, profile))?
}

fn probe(
    machine: &mut Machine,
    function: &Value,
    left: Option<&Framed>,
    right: &Framed,
    how: CellRules,
) -> Result<Option<Value>> {
    if !(how.may_probe)(function) {
        return Ok(None);
    }
    let left = left.map(|left| left.sample(&machine.profile));
    let Some(right) = right.sample(&machine.profile).filter(|_| !matches!(left, Some(None))) else {
        return Ok(None);
    };
    match call(machine, function, left.flatten(), right) {
        Err(error) if !error.is_catchable() => Err(error),
        result => Ok(result.ok()),
    }
}

/// Calls `function` on the parts whose depths are at most `depths`, left and right. A negative
/// depth counts the levels to descend instead.
pub(crate) fn depth(
    machine: &mut Machine,
    function: &Value,
    depths: [i64; 2],
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let part = |value, depth| AtDepth { value, remaining: Some(depth) };
    descend(machine, function, left.map(|left| part(left, depths[0])), part(right, depths[1]))
}

/// An argument, and the depth that is still asked of it.
struct AtDepth {
    value: Value,
    remaining: Option<i64>,
}

impl AtDepth {
    /// The shape to iterate over, unless the descent has arrived.
    fn frame(&self) -> Option<&[usize]> {
        let (array, depth) = (self.value.as_array()?, self.remaining?);
        (depth < 0 || is_deeper(&self.value, depth as usize)).then(|| array.shape())
    }

    fn inside(&self, is_open: bool, index: usize) -> AtDepth {
        match self.remaining.filter(|_| is_open) {
            None => AtDepth { value: self.value.clone(), remaining: None },
            Some(depth) => {
                let remaining = (depth != -1).then_some(depth + i64::from(depth < 0));
                AtDepth { value: element(&self.value, index), remaining }
            }
        }
    }
}

/// Looks no further down than it must, so that a descent takes linear time.
fn is_deeper(value: &Value, limit: usize) -> bool {
    match value.as_array().map(Array::data) {
        Some(Data::Boxed(items)) if limit > 0 => {
            deeper(|| items.iter().any(|item| is_deeper(item, limit - 1)))
        }
        data => data.is_some() && limit == 0,
    }
}

fn descend(
    machine: &mut Machine,
    function: &Value,
    left: Option<AtDepth>,
    right: AtDepth,
) -> Result<Value> {
    let (left_frame, right_frame) = (left.as_ref().and_then(AtDepth::frame), right.frame());
    if left_frame.is_none() && right_frame.is_none() {
        return call(machine, function, left.map(|left| left.value), right.value);
    }
    let pairing = Pairing::new(
        left_frame.unwrap_or(&[]),
        right_frame.unwrap_or(&[]),
        machine.profile.agreement,
    )?;
    let data = collect(pairing.count, |index| {
        let left =
            left.as_ref().map(|left| left.inside(left_frame.is_some(), pairing.left.index(index)));
        let right = right.inside(right_frame.is_some(), pairing.right.index(index));
        deeper(|| descend(machine, function, left, right))
    })?;
    Ok(assemble(pairing.shape, data, &machine.profile))
}
