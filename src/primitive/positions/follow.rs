//! Follows a call through derived functions, down to primitives that are run on positions.

use std::rc::Rc;

use super::{Numbering, WHOLE};
use crate::array::arithmetic::collect;
use crate::array::structure::to_value;
use crate::array::{Array, ArrayModel, Error, Profile, Result, Value, deeper, poll};
use crate::eval::{Idiom, Machine, Moves, Native, Primitive};
use crate::primitive::arguments::{indexing, points};
use crate::primitive::cells;
use crate::primitive::compose::{LEFT, RIGHT};
use crate::primitive::form::{Form, conjoined, constant};
use crate::primitive::select::PICK;

#[derive(Clone)]
pub(crate) enum Traced {
    /// A value that was computed, and so has no place to go back to.
    Plain(Value),
    Positions(Value),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// The result may be put together from several values, and any function may compute.
    Viewing,
    /// The result must consist of parts of the whole, and no block may run.
    Selecting,
}

pub(crate) struct Tracer {
    pub numbering: Numbering,
    purpose: Purpose,
}

/// A quick test that spares arithmetic and blocks from being traced.
pub(crate) fn may_move_parts(function: &Value) -> bool {
    /// Past this many parts, tracing will find out.
    const MOST_PARTS: usize = 64;
    let moves = |own: &Primitive| {
        own.moves.is_some() || own.equivalent.is_some() || own == &LEFT || own == &RIGHT
    };
    let mut principal = function;
    for _ in 0..MOST_PARTS {
        if let Value::Primitive(primitive) = principal {
            return [false, true].into_iter().any(|has_left| moves(primitive.function(has_left)));
        }
        principal = match Form::of(principal, false) {
            Form::Fork(_, middle, _) => middle,
            Form::Modified(modifier, first, second) => match (modifier.idiom, modifier.moves) {
                _ if modifier.equivalent.is_some() => return true,
                (Some(Idiom::Before), _) => second,
                (Some(Idiom::Atop | Idiom::Over | Idiom::After | Idiom::Swap), _)
                | (_, Some(Moves::EachElement | Moves::EachCell | Moves::AtDepth)) => first,
                (_, moves) => return moves.is_some(),
            },
            _ => return false,
        };
    }
    true
}

impl Tracer {
    pub fn new(whole: Value, purpose: Purpose) -> Rc<Tracer> {
        Rc::new(Tracer { numbering: Numbering::of(whole), purpose })
    }

    pub fn cannot_select() -> Error {
        Error::domain("this function cannot select parts of a variable")
    }

    /// The value that a traced one stands for.
    pub fn resolve(&self, traced: &Traced, profile: &Profile) -> Result<Value> {
        match traced {
            Traced::Plain(value) => Ok(value.clone()),
            Traced::Positions(positions) => self.numbering.parts_at(positions, profile),
        }
    }

    fn positions(&self, traced: Traced, levels: usize) -> Result<Value> {
        match traced {
            Traced::Positions(positions) => self.numbering.open(positions, levels),
            Traced::Plain(_) if self.purpose == Purpose::Selecting => Err(Tracer::cannot_select()),
            Traced::Plain(value) => {
                self.numbering.open(self.numbering.adopt(value)?.into(), levels)
            }
        }
    }

    pub fn call(
        self: &Rc<Self>,
        machine: &mut Machine,
        function: &Value,
        left: Option<Traced>,
        right: Traced,
    ) -> Result<Traced> {
        poll()?;
        let is_plain = |traced: &Traced| matches!(traced, Traced::Plain(_));
        if is_plain(&right) && left.as_ref().is_none_or(is_plain) {
            return self.compute(machine, function, left, right);
        }
        let form = Form::of(function, left.is_some());
        if let Some(equivalent) = form.equivalent(machine, left.is_some()) {
            return deeper(|| self.call(machine, &equivalent, left, right));
        }
        match form {
            Form::Constant(value) => Ok(Traced::Plain(value.clone())),
            Form::Primitive(primitive) => match (primitive.idiom, primitive.moves, left) {
                (Some(Idiom::Left), _, Some(left)) => Ok(left),
                (Some(Idiom::Left | Idiom::Right), ..) => Ok(right),
                (_, Some(moves), left) => self.moved(machine, function, moves, left, right),
                (_, None, left) => self.compute(machine, function, left, right),
            },
            Form::Modified(modifier, first, second) => {
                deeper(|| self.modified(machine, function, (modifier, first, second), left, right))
            }
            Form::Fork(first, middle, last) => deeper(|| {
                let inner = self.call(machine, last, left.clone(), right.clone())?;
                let left = self.call(machine, first, left, right)?;
                self.call(machine, middle, Some(left), inner)
            }),
            Form::Opaque if self.purpose == Purpose::Selecting => Err(Tracer::cannot_select()),
            Form::Opaque => self.compute(machine, function, left, right),
        }
    }

    fn compute(
        &self,
        machine: &mut Machine,
        function: &Value,
        left: Option<Traced>,
        right: Traced,
    ) -> Result<Traced> {
        let left = left.map(|left| self.resolve(&left, &machine.profile)).transpose()?;
        let right = self.resolve(&right, &machine.profile)?;
        machine.call(function, left, right).map(Traced::Plain)
    }

    /// Runs a function that only moves parts on their positions.
    fn moved(
        &self,
        machine: &mut Machine,
        function: &Value,
        moves: Moves,
        left: Option<Traced>,
        right: Traced,
    ) -> Result<Traced> {
        let numbering = &self.numbering;
        let (left, right) = match (moves, right) {
            (Moves::Arguments | Moves::Joined | Moves::Inner, _)
                if self.purpose == Purpose::Selecting =>
            {
                return Err(Tracer::cannot_select());
            }
            (Moves::Arguments | Moves::Joined, right) => {
                let levels = usize::from(matches!(moves, Moves::Joined));
                (
                    left.map(|left| self.positions(left, levels)).transpose()?,
                    self.positions(right, levels)?,
                )
            }
            (_, right @ Traced::Plain(_)) => return self.compute(machine, function, left, right),
            (_, Traced::Positions(right)) => {
                let left = left.map(|left| self.resolve(&left, &machine.profile)).transpose()?;
                if let Some(found) = self.looked_up(machine, moves, left.as_ref(), &right)? {
                    return Ok(Traced::Positions(found));
                }
                // An atom is about to pass for an array, which the function may tell it from.
                if let Value::Int(number @ WHOLE..) = right
                    && let atom = numbering.part(number)?
                    && atom.as_array().is_none()
                {
                    machine.call(function, left.clone(), atom)?;
                }
                (left, self.opened_for(moves, right, &machine.profile)?)
            }
        };
        let result = machine.call(function, left, right)?;
        Ok(Traced::Positions(match moves {
            Moves::Picked | Moves::First => result,
            _ => result.into_array().into(),
        }))
    }

    /// The result, for the functions that need not be run.
    fn looked_up(
        &self,
        machine: &Machine,
        moves: Moves,
        left: Option<&Value>,
        right: &Value,
    ) -> Result<Option<Value>> {
        let numbering = &self.numbering;
        Ok(match (moves, left, right) {
            (Moves::Atoms, ..) => Some(numbering.atoms(right.clone(), &machine.profile)?.into()),
            (Moves::Path, Some(path), _) => Some(numbering.pick(
                right.clone(),
                &points(machine, path.clone())?,
                indexing(machine),
            )?),
            (Moves::First, _, &Value::Int(number @ WHOLE..)) => {
                let (part, first) = numbering.number_elements(number)?;
                part.as_array().is_none_or(|array| !array.is_empty()).then_some(first.into())
            }
            _ => None,
        })
    }

    fn opened_for(&self, moves: Moves, positions: Value, profile: &Profile) -> Result<Value> {
        if !matches!(moves, Moves::Inner) {
            return Ok(to_value(self.numbering.elements(positions)?, profile));
        }
        let Value::Array(outer) = self.numbering.open(positions, 1)? else {
            return Err(Error::domain("the positions inside an atom cannot be traced"));
        };
        let inner =
            collect(outer.len(), |index| Ok(self.numbering.elements(outer.get(index))?.into()))?;
        Ok(Array::new(outer.shape(), inner).into())
    }

    fn modified(
        self: &Rc<Self>,
        machine: &mut Machine,
        function: &Value,
        (modifier, first, second): (&'static Primitive, &Value, &Value),
        left: Option<Traced>,
        right: Traced,
    ) -> Result<Traced> {
        let either = |left: Option<Traced>| left.unwrap_or_else(|| right.clone());
        let (function, left, right) = match (modifier.idiom, modifier.moves) {
            (Some(Idiom::Swap), _) => (first, Some(right.clone()), either(left)),
            (Some(Idiom::Atop), _) => (first, None, self.call(machine, second, left, right)?),
            (Some(Idiom::Over), _) => {
                let right = self.call(machine, second, None, right)?;
                (first, left.map(|left| self.call(machine, second, None, left)).transpose()?, right)
            }
            (Some(Idiom::Before), _) => {
                (second, Some(self.call(machine, first, None, either(left))?), right)
            }
            (Some(Idiom::After), _) => {
                (first, Some(either(left)), self.call(machine, second, None, right)?)
            }
            (_, Some(Moves::Chosen)) => {
                let index = self.value_of(machine, first, &left, &right)?;
                let chosen = machine.dyad(&PICK, index, second.clone())?;
                return self.call(machine, &chosen, left, right);
            }
            (_, Some(Moves::Repeated))
                if let Some(count @ 0..) =
                    self.value_of(machine, second, &left, &right)?.as_integer() =>
            {
                return (0..count)
                    .try_fold(right, |right, _| self.call(machine, first, left.clone(), right));
            }
            (_, Some(Moves::EachElement | Moves::EachCell | Moves::AtDepth))
                if may_move_parts(first) =>
            {
                return self.map(machine, (modifier, first, second), left, right);
            }
            (_, Some(Moves::ElementsIf(holds))) if holds(first, left.is_some()) => {
                return self.moved(machine, function, Moves::Elements, left, right);
            }
            _ if self.purpose == Purpose::Selecting => return Err(Tracer::cannot_select()),
            _ => return self.compute(machine, function, left, right),
        };
        self.call(machine, function, left, right)
    }

    fn value_of(
        &self,
        machine: &mut Machine,
        function: &Value,
        left: &Option<Traced>,
        right: &Traced,
    ) -> Result<Value> {
        if let Some(value) = constant(function) {
            return Ok(value.clone());
        }
        let computed = self.compute(machine, function, left.clone(), right.clone())?;
        self.resolve(&computed, &machine.profile)
    }

    /// Lets the real modifier do the iterating, with an operand that traces `function`.
    fn map(
        self: &Rc<Self>,
        machine: &mut Machine,
        (modifier, function, operand): (&'static Primitive, &Value, &Value),
        left: Option<Traced>,
        right: Traced,
    ) -> Result<Traced> {
        let operand = match operand {
            Value::Nothing => Value::Nothing,
            operand => self.value_of(machine, operand, &left, &right)?,
        };
        let depth = match modifier.moves {
            Some(Moves::AtDepth) => {
                match cells::levels(machine, &operand, left.as_ref().map(|_| &operand), &operand)? {
                    [_, down @ ..0] => down.unsigned_abs() as usize,
                    _ => usize::MAX,
                }
            }
            _ => 1,
        };
        // The results for cells are merged, so their own elements must show.
        let result_levels = usize::from(matches!(modifier.moves, Some(Moves::EachCell)));
        let wrap = |traced: &Traced| match traced {
            Traced::Plain(_) => Traced::Plain,
            Traced::Positions(_) => Traced::Positions as fn(Value) -> Traced,
        };
        let (wrap_left, wrap_right) = (left.as_ref().map(wrap), wrap(&right));
        let (tracer, function) = (self.clone(), function.clone());
        let tracing = Native::value("trace", move |machine, left, right| {
            // A cell of rank 0 may have come as the bare number of its element.
            let is_bare_cell = result_levels > 0 && machine.profile.arrays == ArrayModel::Nested;
            let right = match wrap_right(right) {
                Traced::Positions(cell) if is_bare_cell => {
                    Traced::Positions(cell.into_array().into())
                }
                right => right,
            };
            let result = tracer.call(
                machine,
                &function,
                left.zip(wrap_left).map(|(left, wrap)| wrap(left)),
                right,
            )?;
            tracer.positions(result, result_levels)
        });
        let unwrap = |traced| match traced {
            Traced::Plain(value) => Ok(value),
            Traced::Positions(positions) => self.numbering.open(positions, depth),
        };
        let (left, right) = (left.map(unwrap).transpose()?, unwrap(right)?);
        let is_array =
            right.as_array().is_some() && !matches!(modifier.moves, Some(Moves::AtDepth));
        let result = machine.call(&conjoined(&tracing, modifier, &operand), left, right)?;
        Ok(Traced::Positions(if is_array { result.into_array().into() } else { result }))
    }
}
