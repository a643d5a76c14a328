//! Under: calling a function on a view of a value, and carrying the result back.
//!
//! The strategy goes by the form of the right operand:
//! - a common selection is made directly, and gives an [`Edit`] that can be applied in place;
//! - a composition is taken one function at a time, where that cannot change the answer;
//! - any other function that may be structural is run on positions, by `positions`;
//! - the rest are undone.

mod edit;
mod restore;

use crate::array::structure::{self, Indexing, to_value};
use crate::array::{
    Array, ArrayModel, Data, Error, Kind, Profile, Result, Value, copy_shape, deeper, poll,
};
use crate::eval::{Idiom, Known, Machine, Moves, Primitive, RangeCheck};
use crate::primitive::arguments::{is_nested, with_axis};
use crate::primitive::cells::CELLS;
use crate::primitive::compose::{AFTER, ATOP, BEFORE, CONSTANT, LEFT, OVER, RIGHT, SWAP};
use crate::primitive::form::{Form, conjoined, constant, dyad_of, modified};
use crate::primitive::inverse;
use crate::primitive::join::{CATENATE_CELLS, PAIR};
use crate::primitive::map::EACH;
use crate::primitive::positions::{Purpose, Traced, Tracer, WHOLE, may_move_parts};
use crate::primitive::replicate::REPLICATE_AXES;
use crate::primitive::reshape::RAVEL;
use crate::primitive::select::{FIRST_CELL, FIRST_ELEMENT, PICK, SELECT_CELLS};
use crate::primitive::slice::{DROP_AXES, TAKE_AXES};
use crate::primitive::turn::ROTATE_AXES;
use edit::Change;

pub(crate) use edit::Edit;

pub(super) static ALL: &[&Primitive] = &[&UNDER];

pub(crate) static UNDER: Primitive = Primitive::named("under")
    .help("f of g of each argument, put back where g took it from, or else with g undone.")
    .examples("(negate under first) 1 2 3\n\t-1 2 3")
    .conjunction(under)
    .undo_derived(|machine, function, view, known, result| match known {
        Known::Nothing => under(machine, &inverse::of(function), view, None, result),
        Known::Left(left) => under(machine, &inverse::of(function), view, Some(left), result),
        _ => Err(inverse::no_inverse()),
    });

/// What is done to the view.
#[derive(Clone, Copy)]
enum Action<'a> {
    Call(&'a Value, Option<&'a Value>),
    /// An action on a view of the view.
    Under(&'a Action<'a>, &'a Value),
}

fn under(
    machine: &mut Machine,
    function: &Value,
    view: &Value,
    left: Option<Value>,
    mut right: Value,
) -> Result<Value> {
    let left = left.map(|left| machine.call(view, None, left)).transpose()?;
    if let Some((array, index)) = picked_from_flat_list(view, &right) {
        let position = Indexing::WRAPPING.position(index, array.len())?;
        let element = machine.call(function, left, array.get(position))?;
        let mut array = right.into_array();
        return structure::amend_element(&mut array, position, element).map(|()| array.into());
    }
    through(machine, Action::Call(function, left.as_ref()), view, &right)?
        .apply(&mut right, &machine.profile)?;
    Ok(right)
}

/// Works out a call as an edit of one of its arguments, which it gives back unchanged.
pub(crate) fn plan(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<(Value, Edit)> {
    match (Form::of(function, left.is_some()), left) {
        (Form::Modified(own, operand, _), Some(left)) if own == &SWAP => {
            deeper(|| plan(machine, operand, Some(right), left))
        }
        (Form::Primitive(own), Some(left)) if own == &CATENATE_CELLS => {
            Ok((left, Change::Append(right).into()))
        }
        (Form::Primitive(own), Some(Value::Int(count)))
            if own == &DROP_AXES && right.rank() == 1 =>
        {
            Ok((right, Change::Drop(count).into()))
        }
        (Form::Modified(own, count, drop), None)
            if own == &BEFORE
                && drop.is_primitive(&DROP_AXES)
                && let Some(count) = constant(count) =>
        {
            plan(machine, drop, Some(count.clone()), right)
        }
        (Form::Modified(own, join, tail), None)
            if own == &AFTER
                && join.is_primitive(&CATENATE_CELLS)
                && let Some(tail) = constant(tail) =>
        {
            Ok((right, Change::Append(tail.clone()).into()))
        }
        (Form::Modified(own, function, view), left) if own == &UNDER => {
            let left = left.map(|left| machine.call(view, None, left)).transpose()?;
            let edit = through(machine, Action::Call(function, left.as_ref()), view, &right)?;
            Ok((right, edit))
        }
        (_, left) => {
            Ok((Value::Nothing, Change::Replace(machine.call(function, left, right)?).into()))
        }
    }
}

/// The edit for `function` under the pick of `index`, which loops use so much that it pays not to build the
/// function.
#[inline]
pub(crate) fn plan_pick(
    machine: &mut Machine,
    function: &Value,
    index: Value,
    whole: &Value,
) -> Result<Edit> {
    let action = Action::Call(function, None);
    let (Value::Int(index), Value::Array(list), &[length]) = (&index, whole, whole.shape()) else {
        let view = conjoined(&index, &BEFORE, &(&PICK).into());
        return through(machine, action, &view, whole);
    };
    let position = Indexing::WRAPPING.position(*index, length)?;
    Ok(match list.get(position) {
        element @ Value::Array(_) => action.edit(machine, element)?.inside(position),
        atom => Change::Element(position, machine.call(function, None, atom)?).into(),
    })
}

impl Action<'_> {
    fn edit(self, machine: &mut Machine, part: Value) -> Result<Edit> {
        poll()?;
        match self {
            Action::Call(function, None) => deeper(|| Ok(plan(machine, function, None, part)?.1)),
            Action::Call(function, left) => {
                Ok(Change::Replace(machine.call(function, left.cloned(), part)?).into())
            }
            Action::Under(action, view) => deeper(|| through(machine, *action, view, &part)),
        }
    }

    fn result(self, machine: &mut Machine, mut part: Value) -> Result<Value> {
        if let Action::Call(function, left) = self {
            return machine.call(function, left.cloned(), part);
        }
        self.edit(machine, part.clone())?.apply(&mut part, &machine.profile)?;
        Ok(part)
    }

    /// What is to replace a part, in its shape, or with rank 0 if one element goes everywhere.
    fn elements(
        self,
        machine: &mut Machine,
        part: impl FnOnce(&Profile) -> Result<Array>,
    ) -> Result<Array> {
        if let Some(element) = self.filler() {
            return Ok(Array::unit(element.clone()));
        }
        let part = part(&machine.profile)?;
        let shape = copy_shape(part.shape());
        let changed = self.result(machine, to_value(part, &machine.profile))?;
        shaped_like(changed, &shape, &machine.profile)
    }

    /// The element that each of a constant puts everywhere, for which the old elements need not be read.
    fn filler(&self) -> Option<&Value> {
        match self {
            Action::Call(function, None)
                if let Form::Modified(own, operand, _) = Form::of(function, false)
                    && own == &EACH =>
            {
                constant(operand)
            }
            _ => None,
        }
    }
}

/// The edit of `whole` that does `action` to what `view` shows of it.
fn through(machine: &mut Machine, action: Action, view: &Value, whole: &Value) -> Result<Edit> {
    if let Some((array, index)) = picked_from_flat_list(view, whole) {
        let position = Indexing::WRAPPING.position(index, array.len())?;
        let element = action.result(machine, array.get(position))?;
        return Ok(Change::Element(position, element).into());
    }
    match (Form::of(view, false), whole) {
        (Form::Primitive(own), _) if own == &RIGHT || own == &LEFT => {
            action.edit(machine, whole.clone())
        }
        (Form::Primitive(own), _) if own == &FIRST_ELEMENT => {
            let first = machine.monad(own, whole.clone())?;
            Ok(action.edit(machine, first)?.inside(0))
        }
        (Form::Primitive(own), _) if own == &FIRST_CELL => {
            cells(machine, action, Value::Int(0), whole)
        }
        (Form::Primitive(own), _) if own == &RAVEL => {
            let list = structure::ravel(whole.clone().into_array());
            let length = list.len();
            let changed =
                shaped_like(action.result(machine, list.into())?, &[length], &machine.profile)?;
            Ok(Change::Replace(to_value(changed.with_shape(whole.shape()), &machine.profile))
                .into())
        }
        (Form::Modified(own, left, selector), _) if own == &BEFORE => {
            select(machine, action, left, selector, view, whole)
        }
        (Form::Fork(left, selector, right), _) if right.is_primitive(&RIGHT) => {
            select(machine, action, left, selector, view, whole)
        }
        (Form::Fork(left, middle, inner), _) if let Some(left) = constant(left) => {
            let outer = bound(left, middle);
            composed(machine, action, &outer, inner, view, whole)
        }
        (Form::Modified(own, outer, inner), _) if own == &ATOP || own == &OVER => {
            composed(machine, action, outer, inner, view, whole)
        }
        _ => general(machine, action, view, whole),
    }
}

/// The list and the index, for the commonest view of all. An atom has no parts to edit in place.
#[inline]
fn picked_from_flat_list<'a>(view: &Value, whole: &'a Value) -> Option<(&'a Array, i64)> {
    let list = whole.as_array().filter(|list| list.rank() == 1 && list.kind() != Kind::Boxed)?;
    match (view, Idiom::of_derived(view)) {
        (Value::Primitive(own), _) => {
            (own.function(false) == &FIRST_ELEMENT && !list.is_empty()).then_some((list, 0))
        }
        (_, Some((Idiom::Before, Value::Int(index), selector))) => {
            selector.is_primitive(&PICK).then_some((list, *index))
        }
        _ => None,
    }
}

/// If `inner` can show an element twice, a change to one copy must not be taken for a conflict.
fn composed(
    machine: &mut Machine,
    action: Action,
    outer: &Value,
    inner: &Value,
    view: &Value,
    whole: &Value,
) -> Result<Edit> {
    let shows_once = match Form::of(inner, false) {
        Form::Primitive(own) => [&FIRST_ELEMENT, &FIRST_CELL, &RAVEL].contains(&own),
        Form::Modified(own, left, selector) if own == &BEFORE => {
            dyad_of(selector).is_some_and(|selector| {
                let takes_one = selector == &PICK || selector == &SELECT_CELLS;
                selector == &DROP_AXES
                    || (takes_one && constant(left).is_some_and(Value::is_number))
            })
        }
        _ => false,
    };
    if shows_once
        || is_reversible(inner, whole.rank())
        || !may_move_parts(inner)
        || !may_move_parts(outer)
    {
        return deeper(|| through(machine, Action::Under(&action, outer), inner, whole));
    }
    general(machine, action, view, whole)
}

/// `view` is `left` before `selector`, or means the same.
fn select(
    machine: &mut Machine,
    action: Action,
    left: &Value,
    selector: &Value,
    view: &Value,
    whole: &Value,
) -> Result<Edit> {
    let is_direct = |own: &&Primitive| {
        [&PICK, &SELECT_CELLS, &REPLICATE_AXES, &TAKE_AXES, &DROP_AXES].contains(own)
    };
    let (Some(own), Value::Array(array)) = (dyad_of(selector).filter(is_direct), whole) else {
        return general(machine, action, view, whole);
    };
    let left = machine.call(left, None, whole.clone())?;
    match (left.as_array(), array.shape().first()) {
        (Some(nested), _)
            if own == &SELECT_CELLS
                && let Some(axes) = distinct_axes(nested, &machine.profile) =>
        {
            let part = structure::select_axes(array, &axes, Indexing::WRAPPING, &machine.profile)?;
            let cells = action.elements(machine, |_| Ok(part))?;
            return Ok(Change::Axes { axes, cells }.into());
        }
        (Some(points), _) if own == &PICK && are_points(points) => {
            return at_points(machine, action, points, array);
        }
        (Some(nested), _) if is_nested(nested) => {}
        (index, _) if own == &PICK && index.is_none_or(|index| index.rank() == 1) => {
            let position = structure::ravel_position(array.shape(), &left, Indexing::WRAPPING)?;
            return Ok(action.edit(machine, array.get(position))?.inside(position));
        }
        _ if own == &SELECT_CELLS => return cells(machine, action, left, whole),
        (Some(mask), _)
            if own == &REPLICATE_AXES
                && let (Data::Bits(bits), 1) = (mask.data(), array.rank())
                && mask.has_shape_of(array) =>
        {
            let part = |profile: &Profile| structure::replicate(array.clone(), 0, mask, profile);
            let elements = action.elements(machine, part)?;
            return Ok(Change::Masked { mask: bits.clone(), elements }.into());
        }
        (Some(mask), Some(length))
            if own == &REPLICATE_AXES
                && mask.shape() == [*length]
                && mask.data().bounds().is_some_and(|(least, most)| least >= 0 && most <= 1) =>
        {
            return cells(machine, action, structure::where_indices(mask.data(), 0)?.into(), whole);
        }
        (None, Some(&length))
            if (own == &TAKE_AXES || own == &DROP_AXES)
                && let Some(count) =
                    left.as_integer().filter(|count| count.unsigned_abs() <= length as u64) =>
        {
            let part = machine.call(selector, Some(left), whole.clone())?;
            let (shape, at_end) = (copy_shape(part.shape()), (own == &TAKE_AXES) == (count < 0));
            let changed = shaped_like(action.result(machine, part)?, &shape, &machine.profile)?;
            return Ok(Change::Run {
                start: if at_end { array.len() - changed.len() } else { 0 },
                elements: changed,
            }
            .into());
        }
        _ => {}
    }
    general(machine, action, &bound(&left, selector), whole)
}

/// Whether there are some elements, and each is a list of numbers.
fn are_points(points: &Array) -> bool {
    let is_point = |point: &Value| {
        point.as_array().is_some_and(|point| point.rank() == 1 && point.kind().is_numeric())
    };
    matches!(points.data(), Data::Boxed(all) if !all.is_empty() && all.iter().all(is_point))
}

fn at_points(machine: &mut Machine, action: Action, points: &Array, array: &Array) -> Result<Edit> {
    let positions = structure::point_positions(array.shape(), points, Indexing::WRAPPING)?;
    let indices = Value::from(positions.clone());
    let part = |profile: &Profile| structure::select_ravel(array, &indices, profile);
    let elements = action.elements(machine, part)?;
    if action.filler().is_none() {
        edit::check_agreement(&indices, array.len(), &elements, &machine.profile)?;
    }
    Ok(Change::Scattered { positions, elements }.into())
}

/// The indices for each axis, if they are lists of naturals that name no position twice.
fn distinct_axes(axes: &Array, profile: &Profile) -> Option<Vec<Option<Value>>> {
    let distinct = |indices: Value| {
        let list = indices.as_array().filter(|list| list.rank() == 1)?;
        let is_distinct = || {
            structure::mark_firsts(list, profile)
                .is_ok_and(|marks| marks.data().bounds() == Some((1, 1)))
        };
        (list.data().bounds()?.0 >= 0 && is_distinct()).then(|| Some(indices.clone()))
    };
    (axes.rank() == 1 && !axes.is_empty()).then(|| axes.iter().map(distinct).collect())?
}

/// The function with `left` as its left argument.
fn bound(left: &Value, function: &Value) -> Value {
    conjoined(&modified(left, &CONSTANT), &BEFORE, function)
}

fn cells(machine: &mut Machine, action: Action, indices: Value, whole: &Value) -> Result<Edit> {
    let array = with_axis(whole.clone(), "an array that is selected from")?;
    let part =
        |profile: &Profile| structure::select(&array, 0, &indices, Indexing::WRAPPING, profile);
    let cells = action.elements(machine, part)?;
    if action.filler().is_none() {
        edit::check_agreement(&indices, array.shape()[0], &cells, &machine.profile)?;
    }
    Ok(Change::Cells { indices, cells }.into())
}

fn general(machine: &mut Machine, action: Action, view: &Value, whole: &Value) -> Result<Edit> {
    let tracer = Tracer::new(whole.clone(), Purpose::Viewing);
    let shown = match is_reversible(view, whole.rank()) || !may_move_parts(view) {
        true => Traced::Plain(machine.call(view, None, whole.clone())?),
        false => tracer.call(machine, view, None, Traced::Positions(WHOLE.into()))?,
    };
    let (part, positions) = match shown {
        Traced::Plain(part) => (part, None),
        Traced::Positions(found) => {
            (tracer.numbering.parts_at(&found, &machine.profile)?, Some(found))
        }
    };
    let changed = action.result(machine, part)?;
    let put_back =
        |found| restore::restore(&tracer.numbering, &found, changed.clone(), &machine.profile);
    let restored = match positions.map(put_back) {
        Some(Ok(restored)) => restored,
        // A function that loses nothing can take a result of another shape.
        Some(Err(error)) => inverse::undo(machine, view, None, changed)
            .map_err(|other| if other.is_catchable() { error } else { other })?,
        None => inverse::undo(machine, view, None, changed)?,
    };
    Ok(Change::Replace(restored).into())
}

/// Whether a function is plainly one that keeps every element, so that undoing it is exact.
/// Cells cannot be undone on an argument without an axis for it.
fn is_reversible(mut function: &Value, mut rank: usize) -> bool {
    let keeps_all = |own: &Primitive| {
        own.range_check == RangeCheck::Own
            && matches!(own.moves, Some(Moves::Elements | Moves::Arguments))
    };
    loop {
        match Form::of(function, false) {
            Form::Primitive(own) => return keeps_all(own) || own == &PAIR || own == &RIGHT,
            Form::Modified(own, left, right) if own == &BEFORE => {
                return constant(left).is_some() && right.is_primitive(&ROTATE_AXES);
            }
            Form::Modified(own, operand, _) if own == &EACH => function = operand,
            Form::Modified(own, operand, _) if own == &CELLS && rank > 0 => {
                (function, rank) = (operand, rank - 1)
            }
            _ => return false,
        }
    }
}

fn shaped_like(value: Value, shape: &[usize], profile: &Profile) -> Result<Array> {
    let is_array = value.as_array().is_some() || profile.arrays == ArrayModel::Nested;
    match value {
        value if is_array && value.shape().iter().eq(shape) => Ok(value.into_array()),
        _ => Err(Error::length(
            "under a selection, the function must keep the shape of what was selected",
        )),
    }
}
