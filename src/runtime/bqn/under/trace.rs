//! Structural Under in general: running a function on the positions in a value.
//!
//! Every part of the value that has been looked at has a number, the whole being 1. A structural
//! primitive rearranges numbers as it would rearrange the parts, so its result says where each of
//! its elements came from. A part is *opened*, into an array of the numbers of its elements, only
//! when a primitive needs to see inside it. A fill shows up as 0.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;

use super::edit::{agree, conflict};
use crate::array::{
    Array, Data, Error, Kind, Profile, Result, Value, arithmetic, check_size, deeper, poll,
    structure,
};
use crate::eval::{Derived, Machine, Native};
use crate::runtime::bqn::form::Form;
use crate::runtime::bqn::primitives::{self, CONSTANT, DEPTH, RANK, levels, modified};

const WHOLE: usize = 1;
/// The owner of values that a function brought in from elsewhere.
const OUTSIDE: usize = 0;

const STRUCTURAL_MONADS: &str = "⊢⊣<>∾⥊≍⋈↑↓«»⌽⍉⊏⊑";
/// These rearrange their right argument as the left one says.
const SELECTING_DYADS: &str = "⥊↑↓↕⌽⍉/⊏⊑⊔";
/// These put both arguments together.
const COMBINING_DYADS: &str = "∾≍⋈«»";

#[derive(Clone)]
pub(super) enum Traced {
    /// A value that was computed, and so has no place to go back to.
    Plain(Value),
    Positions(Value),
}

/// The elements of one part, numbered from `first`.
struct Opened {
    first: usize,
    owner: usize,
    array: Array,
    /// Whether the part is an atom, which a primitive took for the array that encloses it.
    encloses: bool,
}

pub(super) struct Tracer {
    opened: RefCell<Vec<Opened>>,
    /// The first number of each part that has been opened.
    firsts: RefCell<HashMap<usize, usize>>,
    next: Cell<usize>,
}

/// A quick test that spares arithmetic and blocks from being traced.
pub(super) fn may_be_structural(function: &Value) -> bool {
    /// Past this many parts, tracing will find out.
    const MOST_PARTS: usize = 64;
    let mut pending = vec![function];
    for _ in 0..MOST_PARTS {
        match pending.pop().map(Form::of) {
            None => return false,
            Some(Form::Primitive(glyph))
                if [STRUCTURAL_MONADS, SELECTING_DYADS].iter().any(|set| set.contains(glyph)) =>
            {
                return true;
            }
            Some(
                Form::Modified("∘" | "○" | "⟜" | "˜" | "¨" | "⌜" | "˘" | "⎉" | "⚇", function, _)
                | Form::Modified("⊸", _, function)
                | Form::Fork(_, function, _),
            ) => pending.push(function),
            Some(Form::Modified("⊘" | "◶" | "⍟", ..)) => return true,
            Some(_) => {}
        }
    }
    true
}

impl Tracer {
    pub fn run(
        machine: &mut Machine,
        function: &Value,
        whole: &Value,
    ) -> Result<(Rc<Tracer>, Traced)> {
        let tracer = Rc::new(Tracer {
            opened: RefCell::default(),
            firsts: RefCell::default(),
            next: Cell::new(WHOLE),
        });
        tracer.register(OUTSIDE, Array::unit(whole.clone()).into())?;
        let shown = tracer.call(machine, function, None, Traced::Positions(WHOLE.into()))?;
        Ok((tracer, shown))
    }

    fn register(&self, owner: usize, part: Value) -> Result<usize> {
        let (encloses, array) = (part.as_array().is_none(), part.into_array());
        check_size(array.len(), Kind::Boxed)?;
        let first = self.next.replace(self.next.get() + array.len());
        self.opened.borrow_mut().push(Opened { first, owner, array, encloses });
        Ok(first)
    }

    /// The array that has the part with this number as an element, and its position there.
    fn locate(&self, number: usize) -> Result<(Array, usize)> {
        let opened = self.opened.borrow();
        let index = opened.partition_point(|opened| opened.first <= number).checked_sub(1);
        let Opened { first, array, .. } = &opened
            [index.ok_or_else(|| Error::domain("Under cannot put a value back into a fill"))?];
        Ok((array.clone(), number - first))
    }

    /// Makes the outer `levels` of `positions` real arrays, wherever the parts are arrays.
    fn open(&self, positions: Value, levels: usize) -> Result<Value> {
        let array = match positions {
            Value::Array(array) => array,
            Value::Int(number @ 1..) if levels > 0 => {
                let (holder, position) = self.locate(number as usize)?;
                let part @ Value::Array(_) = holder.get(position) else {
                    return Ok(positions);
                };
                self.elements(number as usize, part)?
            }
            _ => return Ok(positions),
        };
        if levels <= 1 {
            return Ok(array.into());
        }
        let inner = arithmetic::collect(array.len(), |index| {
            deeper(|| self.open(array.get(index), levels - 1))
        })?;
        Ok(Array::new(array.shape(), inner).into())
    }

    /// The numbers of the elements of the part with this number.
    fn elements(&self, number: usize, part: Value) -> Result<Array> {
        let known = self.firsts.borrow().get(&number).copied();
        let first = known.map_or_else(|| self.register(number, part.clone()), Ok)?;
        self.firsts.borrow_mut().insert(number, first);
        Ok(structure::range(part.as_array().map_or(1, Array::len), first as i64)?
            .with_shape(part.shape()))
    }

    /// Opens a part that has proved to be an atom, as the array that encloses it.
    fn enclosed(&self, positions: Value) -> Result<Value> {
        let Value::Int(number) = positions else {
            return Ok(positions);
        };
        let (holder, position) = self.locate(number as usize)?;
        Ok(self.elements(number as usize, holder.get(position))?.into())
    }

    fn positions(&self, traced: Traced, levels: usize) -> Result<Value> {
        match traced {
            Traced::Positions(positions) => self.open(positions, levels),
            Traced::Plain(value) => {
                self.open(self.register(OUTSIDE, Array::unit(value).into())?.into(), levels)
            }
        }
    }

    /// The value that a traced one stands for.
    pub fn resolve(&self, traced: &Traced, profile: &Profile) -> Result<Value> {
        match traced {
            Traced::Plain(value) => Ok(value.clone()),
            Traced::Positions(positions) => self.parts_at(positions, profile),
        }
    }

    fn parts_at(&self, positions: &Value, profile: &Profile) -> Result<Value> {
        let Value::Array(numbers) = positions else {
            return self
                .locate(structure::natural(positions)?)
                .map(|(holder, position)| holder.get(position));
        };
        let parts = arithmetic::collect(numbers.len(), |index| {
            deeper(|| self.parts_at(&numbers.get(index), profile))
        })?;
        let parts = Array::new(numbers.shape(), parts);
        let source = match numbers.iter().next() {
            Some(Value::Int(number)) => Some(self.locate(number as usize)?.0),
            Some(_) => None,
            None => self.opened.borrow().last().map(|opened| opened.array.clone()),
        };
        Ok(source
            .map_or(parts.clone(), |source| structure::inherit_fill(parts, &source, profile))
            .into())
    }

    fn call(
        self: &Rc<Self>,
        machine: &mut Machine,
        function: &Value,
        left: Option<Traced>,
        right: Traced,
    ) -> Result<Traced> {
        poll()?;
        let is_plain = |traced: &Traced| matches!(traced, Traced::Plain(_));
        match Form::of(function) {
            _ if is_plain(&right) && left.as_ref().is_none_or(is_plain) => {
                self.compute(machine, function, left, right)
            }
            Form::Constant(value) => Ok(Traced::Plain(value.clone())),
            Form::Primitive(glyph) => self.primitive(machine, function, glyph, left, right),
            Form::Modified(modifier, first, second) => {
                deeper(|| self.modified(machine, function, (modifier, first, second), left, right))
            }
            Form::Fork(first, middle, last) => deeper(|| {
                let inner = self.call(machine, last, left.clone(), right.clone())?;
                let left = self.call(machine, first, left, right)?;
                self.call(machine, middle, Some(left), inner)
            }),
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

    fn primitive(
        &self,
        machine: &mut Machine,
        function: &Value,
        glyph: &str,
        left: Option<Traced>,
        right: Traced,
    ) -> Result<Traced> {
        let levels = match (glyph, &left) {
            ("<" | "⋈", _) => 0,
            (">" | "∾", None) => 2,
            _ => 1,
        };
        let left = match (glyph, left) {
            ("⊣", Some(left)) => return Ok(left),
            ("⊢" | "⊣", _) => return Ok(right),
            (_, None) if STRUCTURAL_MONADS.contains(glyph) => None,
            (_, Some(left)) if COMBINING_DYADS.contains(glyph) => {
                Some(self.positions(left, levels)?)
            }
            (_, Some(left))
                if SELECTING_DYADS.contains(glyph) && matches!(right, Traced::Positions(_)) =>
            {
                Some(self.resolve(&left, &machine.profile)?)
            }
            (_, left) => return self.compute(machine, function, left, right),
        };
        let right = match (levels, self.positions(right, levels)?) {
            (2, Value::Array(outer)) => Array::new(
                outer.shape(),
                outer.iter().map(|inner| self.enclosed(inner)).collect::<Result<_>>()?,
            )
            .into(),
            (2, _) => {
                return Err(Error::domain(format!(
                    "Under cannot look inside an atom with {glyph}"
                )));
            }
            (1, Value::Int(_)) if glyph == "⊔" => {
                return Err(Error::domain("an atom cannot be grouped"));
            }
            (1, positions) if left.is_none() || !COMBINING_DYADS.contains(glyph) => {
                self.enclosed(positions)?
            }
            (_, positions) => positions,
        };

        machine.call(function, left, right).map(Traced::Positions)
    }

    fn modified(
        self: &Rc<Self>,
        machine: &mut Machine,
        function: &Value,
        (modifier, first, second): (&str, &Value, &Value),
        left: Option<Traced>,
        right: Traced,
    ) -> Result<Traced> {
        let (function, left, right) = match modifier {
            "˜" => (first, Some(right.clone()), left.unwrap_or(right)),
            "∘" => (first, None, self.call(machine, second, left, right)?),
            "○" => {
                let right = self.call(machine, second, None, right)?;
                (first, left.map(|left| self.call(machine, second, None, left)).transpose()?, right)
            }
            "⊸" => (
                second,
                Some(self.call(machine, first, None, left.unwrap_or_else(|| right.clone()))?),
                right,
            ),
            "⟜" => (
                first,
                Some(left.unwrap_or_else(|| right.clone())),
                self.call(machine, second, None, right)?,
            ),
            "⊘" => (if left.is_some() { second } else { first }, left, right),
            "◶" => {
                let index = self.value_of(machine, first, &left, &right)?;
                let chosen = machine.dyad(&primitives::PICK, index, second.clone())?;
                return self.call(machine, &chosen, left, right);
            }
            "⍟" => {
                let count = self.value_of(machine, second, &left, &right)?;
                return match count.as_integer() {
                    Some(count @ 0..) => (0..count)
                        .try_fold(right, |right, _| self.call(machine, first, left.clone(), right)),
                    _ => self.compute(machine, function, left, right),
                };
            }
            "¨" | "⌜" | "˘" | "⎉" | "⚇" if may_be_structural(first) => {
                return self.map(machine, (modifier, first, second), left, right);
            }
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
        let computed = self.compute(machine, function, left.clone(), right.clone())?;
        self.resolve(&computed, &machine.profile)
    }

    /// Lets the real modifier do the iterating, with an operand that traces `function`.
    fn map(
        self: &Rc<Self>,
        machine: &mut Machine,
        (spelling, function, operand): (&str, &Value, &Value),
        left: Option<Traced>,
        right: Traced,
    ) -> Result<Traced> {
        let modifier = primitives::spelled(spelling)
            .ok_or_else(|| Error::domain("this modifier is not structural"))?;
        let (mut depth, mut right_operand) = (1, Value::Nothing);
        if [&RANK, &DEPTH].iter().any(|leveled| std::ptr::eq(*leveled, modifier)) {
            let given = modified(&self.value_of(machine, operand, &left, &right)?, &CONSTANT);
            let chosen = levels(machine, &given, left.as_ref().map(|_| &given), &given)?;
            if spelling == "⚇" {
                depth = if chosen[1] < 0 { chosen[1].unsigned_abs() as usize } else { usize::MAX };
            }
            right_operand = given;
        }
        // The results for cells are merged, so their own elements must show.
        let result_levels = usize::from(matches!(spelling, "˘" | "⎉"));
        let wrap = |traced: &Traced| {
            if matches!(traced, Traced::Plain(_)) {
                Traced::Plain
            } else {
                Traced::Positions as fn(Value) -> Traced
            }
        };
        let (wrap_left, wrap_right) = (left.as_ref().map(wrap), wrap(&right));
        let (tracer, function) = (self.clone(), function.clone());
        let tracing = Native::value("trace", move |machine, left, right| {
            let result = tracer.call(
                machine,
                &function,
                left.zip(wrap_left).map(|(left, wrap)| wrap(left)),
                wrap_right(right),
            )?;
            tracer.positions(result, result_levels)
        });
        let unwrap = |traced| match traced {
            Traced::Plain(value) => Ok(value),
            Traced::Positions(positions) => self.open(positions, depth),
        };
        let mapping =
            Derived::Modified { modifier: modifier.into(), left: tracing, right: right_operand };
        machine
            .call(&mapping.into(), left.map(unwrap).transpose()?, unwrap(right)?)
            .map(Traced::Positions)
    }

    /// The whole value with `changed` in place of what was shown, unless that was computed.
    pub fn restore(
        &self,
        shown: &Traced,
        changed: &Value,
        profile: &Profile,
    ) -> Option<Result<Value>> {
        let Traced::Positions(positions) = shown else {
            return None;
        };
        let mut new = vec![Value::Unset; self.next.get()];
        Some(
            assign(positions, changed.clone(), &mut new, profile)
                .and_then(|()| self.rebuild(new, profile)),
        )
    }

    /// A part is opened after the one that holds it, so going backwards builds from the inside out.
    fn rebuild(&self, mut new: Vec<Value>, profile: &Profile) -> Result<Value> {
        let opened = self.opened.borrow();
        for Opened { first, owner, array, encloses } in opened.iter().skip(1).rev() {
            let elements = &mut new[*first..][..array.len()];
            if !encloses && elements.iter().all(|element| matches!(element, Value::Unset)) {
                continue;
            }
            let or_old = |(index, element): (usize, &mut Value)| {
                if matches!(element, Value::Unset) { array.get(index) } else { element.take() }
            };
            let rebuilt = Array::new(
                array.shape(),
                elements.iter_mut().enumerate().map(or_old).collect::<Data>(),
            );
            let rebuilt = Value::from(structure::inherit_fill(rebuilt, array, profile));
            if *owner != OUTSIDE {
                assign(&(*owner).into(), rebuilt, &mut new, profile)?;
            } else if !structure::matches(&rebuilt, &array.clone().into(), profile) {
                return Err(Error::domain(
                    "Under cannot change an element that did not come from its argument",
                ));
            }
        }
        Ok(if matches!(new[WHOLE], Value::Unset) {
            opened[0].array.get(0)
        } else {
            new[WHOLE].take()
        })
    }
}

fn assign(positions: &Value, value: Value, new: &mut [Value], profile: &Profile) -> Result<()> {
    let Value::Array(numbers) = positions else {
        return match &mut new[structure::natural(positions)?] {
            place @ Value::Unset => {
                *place = value;
                Ok(())
            }
            earlier if agree(earlier, &value, profile) => Ok(()),
            _ => Err(conflict()),
        };
    };
    let values = super::shaped_like(value, numbers.shape())?;
    deeper(|| {
        numbers
            .iter()
            .zip(values.iter())
            .try_for_each(|(number, value)| assign(&number, value, new, profile))
    })
}
