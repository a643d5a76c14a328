//! Under: calling a function on a view of a value, and carrying the result back.
//!
//! The strategy goes by the form of the right operand:
//! - a common selection is made directly, and gives an [`Edit`] that can be applied in place;
//! - a composition is taken one function at a time, where that cannot change the answer;
//! - any other function that may be structural is run on positions, by `trace`;
//! - the rest are undone.

mod edit;
mod trace;

use edit::Change;
pub(super) use edit::Edit;

use super::form::{Form, constant};
use super::primitives::{self, is_nested};
use super::undo::undo;
use crate::array::structure::{self, Indexing};
use crate::array::{Array, Error, Kind, Result, Value, deeper, poll};
use crate::eval::{Idiom, Machine};
use trace::{Tracer, may_be_structural};

/// What is done to the view.
#[derive(Clone, Copy)]
enum Action<'a> {
    Call(&'a Value, Option<&'a Value>),
    /// An action on a view of the view.
    Under(&'a Action<'a>, &'a Value),
}

/// `𝕨 𝔽⌾𝔾 𝕩`
pub(super) fn under(
    machine: &mut Machine,
    function: &Value,
    view: &Value,
    left: Option<Value>,
    mut right: Value,
) -> Result<Value> {
    let left = left.map(|left| machine.call(view, None, left)).transpose()?;
    through(machine, Action::Call(function, left.as_ref()), view, &right)?
        .apply(&mut right, &machine.profile)?;
    Ok(right)
}

/// Works out a call as an edit of one of its arguments, which it gives back unchanged.
pub(super) fn plan(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<(Value, Edit)> {
    match (Form::of(function), left) {
        (Form::Modified("˜", operand, _), Some(left)) => {
            deeper(|| plan(machine, operand, Some(right), left))
        }
        (Form::Primitive("∾"), Some(left)) => Ok((left, Change::Append(right).into())),
        (Form::Primitive("↓"), Some(Value::Int(count))) if right.rank() == 1 => {
            Ok((right, Change::Drop(count).into()))
        }
        (Form::Modified("⊸", count, drop), None)
            if drop.is_primitive(&primitives::DROP)
                && let Some(count) = constant(count) =>
        {
            plan(machine, drop, Some(count.clone()), right)
        }
        (Form::Modified("⟜", join, tail), None)
            if join.is_primitive(&primitives::JOIN)
                && let Some(tail) = constant(tail) =>
        {
            Ok((right, Change::Append(tail.clone()).into()))
        }
        (Form::Modified("⌾", function, view), left) => {
            let left = left.map(|left| machine.call(view, None, left)).transpose()?;
            let edit = through(machine, Action::Call(function, left.as_ref()), view, &right)?;
            Ok((right, edit))
        }
        (_, left) => {
            Ok((Value::Nothing, Change::Replace(machine.call(function, left, right)?).into()))
        }
    }
}

/// The edit for `𝔽⌾(index⊸⊑) whole`, which loops use so much that it pays not to build the
/// function.
#[inline]
pub(super) fn plan_pick(
    machine: &mut Machine,
    function: &Value,
    index: Value,
    whole: &Value,
) -> Result<Edit> {
    let action = Action::Call(function, None);
    let (Value::Int(index), Value::Array(list), &[length]) = (&index, whole, whole.shape()) else {
        let view = primitives::conjoined(index, &primitives::BEFORE, (&primitives::PICK).into());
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

    /// The element that `k¨` puts everywhere, for which the old elements need not be read.
    fn filler(&self) -> Option<&Value> {
        match self {
            Action::Call(function, None)
                if let Form::Modified("¨", operand, _) = Form::of(function) =>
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
    match (Form::of(view), whole) {
        (Form::Primitive("⊢" | "⊣"), _) => action.edit(machine, whole.clone()),
        (Form::Primitive("⊑"), _) => {
            let first = machine.monad(&primitives::PICK, whole.clone())?;
            Ok(action.edit(machine, first)?.inside(0))
        }
        (Form::Primitive("⊏"), _) => cells(machine, action, Value::Int(0), whole),
        (Form::Primitive("⥊"), _) => {
            let list = structure::ravel(whole.clone().into_array());
            let length = list.len();
            let changed = shaped_like(action.result(machine, list.into())?, &[length])?;
            Ok(Change::Replace(changed.with_shape(whole.shape()).into()).into())
        }
        (Form::Modified("⊸", left, selector), _) => {
            select(machine, action, left, selector, view, whole)
        }
        (Form::Fork(left, selector, right), _) if right.is_primitive(&primitives::RIGHT) => {
            select(machine, action, left, selector, view, whole)
        }
        (Form::Fork(left, middle, inner), _) if let Some(left) = constant(left) => {
            let outer = bound(left, middle);
            composed(machine, action, &outer, inner, view, whole)
        }
        (Form::Modified("∘" | "○", outer, inner), _) => {
            composed(machine, action, outer, inner, view, whole)
        }
        _ => general(machine, action, view, whole),
    }
}

/// The list and the index, for the commonest view of all. An atom has no parts to edit in place.
#[inline]
fn picked_from_flat_list<'a>(view: &Value, whole: &'a Value) -> Option<(&'a Array, i64)> {
    let (Idiom::Before, Value::Int(index), selector) = Idiom::of_derived(view)? else {
        return None;
    };
    let list = whole.as_array().filter(|list| list.rank() == 1 && list.kind() != Kind::Boxed)?;
    selector.is_primitive(&primitives::PICK).then_some((list, *index))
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
    let shows_once = match Form::of(inner) {
        Form::Primitive("⊑" | "⊏" | "⥊") => true,
        Form::Modified("⊸", left, selector) => match Form::of(selector) {
            Form::Primitive("⊑" | "⊏") => constant(left).is_some_and(Value::is_number),
            form => matches!(form, Form::Primitive("↓")),
        },
        _ => false,
    };
    if shows_once
        || is_reversible(inner, whole.rank())
        || !may_be_structural(inner)
        || !may_be_structural(outer)
    {
        return deeper(|| through(machine, Action::Under(&action, outer), inner, whole));
    }
    general(machine, action, view, whole)
}

/// `view` is `left⊸selector`, or means the same.
fn select(
    machine: &mut Machine,
    action: Action,
    left: &Value,
    selector: &Value,
    view: &Value,
    whole: &Value,
) -> Result<Edit> {
    let (Form::Primitive(spelling @ ("⊑" | "⊏" | "/" | "↑" | "↓")), Value::Array(array)) =
        (Form::of(selector), whole)
    else {
        return general(machine, action, view, whole);
    };
    let left = machine.call(left, None, whole.clone())?;
    match (spelling, left.as_array(), array.shape().first()) {
        (_, Some(nested), _) if is_nested(nested) => {}
        ("⊑", index, _) if index.is_none_or(|index| index.rank() == 1) => {
            let position = structure::ravel_position(array.shape(), &left, Indexing::WRAPPING)?;
            return Ok(action.edit(machine, array.get(position))?.inside(position));
        }
        ("⊏", ..) => return cells(machine, action, left, whole),
        ("/", Some(mask), Some(length))
            if mask.shape() == [*length]
                && mask.data().bounds().is_some_and(|(least, most)| least >= 0 && most <= 1) =>
        {
            return cells(machine, action, structure::where_indices(mask.data(), 0)?.into(), whole);
        }
        ("↑" | "↓", None, Some(&length))
            if let Some(count) =
                left.as_integer().filter(|count| count.unsigned_abs() <= length as u64) =>
        {
            let part = machine.call(selector, Some(left), whole.clone())?;
            let (shape, at_end) = (part.shape().to_vec(), (spelling == "↑") == (count < 0));
            let changed = shaped_like(action.result(machine, part)?, &shape)?;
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

/// `left˙⊸function`
fn bound(left: &Value, function: &Value) -> Value {
    primitives::conjoined(
        primitives::modified(left, &primitives::CONSTANT),
        &primitives::BEFORE,
        function.clone(),
    )
}

fn cells(machine: &mut Machine, action: Action, indices: Value, whole: &Value) -> Result<Edit> {
    let array = primitives::with_axis(whole.clone(), "an array that is selected from")?;
    if let Some(element) = action.filler() {
        return Ok(Change::Cells { indices, cells: Array::unit(element.clone()) }.into());
    }
    let part = structure::select(&array, 0, &indices, Indexing::WRAPPING, &machine.profile)?;
    let shape = part.shape().to_vec();
    let cells = shaped_like(action.result(machine, part.into())?, &shape)?;
    edit::check_agreement(&indices, array.shape()[0], &cells, &machine.profile)?;
    Ok(Change::Cells { indices, cells }.into())
}

fn general(machine: &mut Machine, action: Action, view: &Value, whole: &Value) -> Result<Edit> {
    let traced = match is_reversible(view, whole.rank()) || !may_be_structural(view) {
        true => None,
        false => Some(Tracer::run(machine, view, whole)?),
    };
    let part = match &traced {
        Some((tracer, shown)) => tracer.resolve(shown, &machine.profile)?,
        None => machine.call(view, None, whole.clone())?,
    };
    let changed = action.result(machine, part)?;
    let restored = match traced
        .and_then(|(tracer, shown)| tracer.restore(&shown, &changed, &machine.profile))
    {
        Some(Ok(restored)) => restored,
        // A function that loses nothing can take a result of another shape.
        Some(Err(error)) => undo(machine, view, None, changed)
            .map_err(|other| if other.is_catchable() { error } else { other })?,
        None => undo(machine, view, None, changed)?,
    };
    Ok(Change::Replace(restored).into())
}

/// Whether a function is plainly one that keeps every element, so that undoing it is exact.
/// Cells cannot be undone on an argument without an axis for it.
fn is_reversible(mut function: &Value, mut rank: usize) -> bool {
    loop {
        match Form::of(function) {
            Form::Primitive("⌽" | "⍉" | "<" | "≍" | "⋈" | "⊢") => return true,
            Form::Modified("⊸", left, right) => {
                return constant(left).is_some() && right.is_primitive(&primitives::ROTATE);
            }
            Form::Modified("¨", operand, _) => function = operand,
            Form::Modified("˘", operand, _) if rank > 0 => (function, rank) = (operand, rank - 1),
            _ => return false,
        }
    }
}

fn shaped_like(value: Value, shape: &[usize]) -> Result<Array> {
    match value {
        Value::Array(array) if array.shape() == shape => Ok(array),
        _ => Err(Error::length(
            "under a selection, the function must keep the shape of what was selected",
        )),
    }
}
