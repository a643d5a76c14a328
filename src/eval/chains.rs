//! Follows code without running it, to find the chain of scalar operations that it amounts to.
//!
//! Such a chain has no effects, so a kernel can apply it to whole arrays in one pass. Where the
//! kernel gives no answer, the code runs as it was written.

use std::rc::Rc;

use super::code::{Code, Op, Operand};
use super::{BlockKind, Closure, Derived, Idiom, Machine, Place, Primitive, Scope};
use crate::array::arithmetic::kernel::{Motion, Source, Step};
use crate::array::arithmetic::{Spread, quick_dyadic, quick_monadic};
use crate::array::{Class, Layout, Shape, Value};

/// The most calls and operations that are followed, and the most steps in a chain.
const BUDGET: usize = 64;

#[derive(Clone)]
pub(super) enum Term {
    Known(Value),
    Chain(Vec<Step>),
}

impl Term {
    /// Leaving out an operation would hide its errors, so only a term without any can go unused.
    fn forget(self) -> Option<()> {
        (!matches!(self, Term::Chain(steps) if steps.len() > 1)).then_some(())
    }

    fn known(self) -> Option<Value> {
        if let Term::Known(value) = self { Some(value) } else { None }
    }

    fn present(self) -> Option<Term> {
        (!matches!(self, Term::Known(Value::Nothing))).then_some(self)
    }
}

/// The registers of traced code: those that it has changed, over those that it began with.
pub(super) struct Registers<'a> {
    pub before: &'a [Value],
    /// `None` for a register that has been emptied.
    pub changed: Vec<(u32, Option<Term>)>,
    pub scope: Option<&'a Rc<Scope>>,
}

impl Registers<'_> {
    fn entry(&mut self, register: u32) -> Option<&mut Option<Term>> {
        self.changed.iter_mut().find(|(own, _)| *own == register).map(|(_, term)| term)
    }

    fn set(&mut self, register: u32, term: Option<Term>) -> Option<()> {
        match self.entry(register) {
            Some(entry) => std::mem::replace(entry, term).map_or(Some(()), Term::forget)?,
            None => self.changed.push((register, term)),
        }
        Some(())
    }

    pub fn fetch(&mut self, code: &Code, operand: Operand) -> Option<Term> {
        let term = match operand {
            Operand::Constant(index) => Term::Known(code.constants[index as usize].clone()),
            Operand::Copy(register) if let Some(entry) = self.entry(register) => entry.clone()?,
            Operand::Move(register) if let Some(entry) = self.entry(register) => entry.take()?,
            Operand::Copy(register) => Term::Known(self.before.get(register as usize)?.clone()),
            Operand::Move(register) => {
                self.changed.push((register, None));
                Term::Known(self.before.get(register as usize)?.clone())
            }
        };
        (!matches!(term, Term::Known(Value::Unset))).then_some(term)
    }
}

pub(super) struct Tracer<'a> {
    machine: &'a Machine,
    inputs: Vec<(Value, Spread, Option<Motion>)>,
    /// The shape of the arrays that the chain may take as they come, if it may take any.
    shape: Option<Shape>,
    budget: usize,
}

impl<'a> Tracer<'a> {
    pub fn new(machine: &'a Machine, shape: Option<&[usize]>) -> Tracer<'a> {
        Tracer { machine, inputs: Vec::new(), shape: shape.map(Shape::from_slice), budget: BUDGET }
    }

    /// A term for each element of `value`.
    pub fn input(&mut self, value: Value, spread: Spread) -> Option<Term> {
        self.moved_input(value, spread, None)
    }

    fn moved_input(
        &mut self,
        value: Value,
        spread: Spread,
        motion: Option<Motion>,
    ) -> Option<Term> {
        Source::new(&value, spread)?;
        self.inputs.push((value, spread, motion));
        Some(Term::Chain(vec![Step::Source(self.inputs.len() - 1)]))
    }

    pub fn sources(&self) -> Vec<Source<'_>> {
        let inputs = self.inputs.iter();
        inputs
            .filter_map(|(value, spread, motion)| Some(Source::new(value, *spread)?.moved(*motion)))
            .collect()
    }

    /// A shift or a rotation of each cell of an array, below a frame of some axes.
    fn motion(
        &mut self,
        idiom: Idiom,
        frame: usize,
        left: Option<Term>,
        right: Term,
    ) -> Option<Term> {
        let array = right.known().filter(|array| self.shape.as_deref() == Some(array.shape()))?;
        let first_axis = Layout::of(array.shape(), frame)?;
        let motion = match (idiom, left) {
            (Idiom::Shift { is_before }, None) => Motion::shift(first_axis, is_before),
            (Idiom::Rotate { is_last_axis }, Some(Term::Known(Value::Int(count)))) => {
                let axis = if is_last_axis { array.rank() - 1 } else { frame };
                Motion::rotation(Layout::of(array.shape(), axis)?, count)
            }
            _ => None,
        };
        self.moved_input(array, Spread::Whole, Some(motion?))
    }

    fn steps(&mut self, term: Term) -> Option<Vec<Step>> {
        let input = match term {
            Term::Chain(steps) => return (steps.len() < BUDGET).then_some(steps),
            Term::Known(Value::Array(array)) if self.shape.as_deref() != Some(array.shape()) => {
                None
            }
            Term::Known(array @ Value::Array(_)) => self.input(array, Spread::Whole),
            Term::Known(atom) => self.input(atom, Spread::Single),
        };
        self.steps(input?)
    }

    pub fn call(&mut self, function: &Value, left: Option<Term>, right: Term) -> Option<Term> {
        self.budget = self.budget.checked_sub(1)?;
        match function {
            _ if matches!(right, Term::Known(Value::Nothing)) => None,
            Value::Primitive(primitive) => self.primitive(primitive, left, right),
            Value::Closure(closure) => self.block(closure, left, right),
            Value::Derived(derived) => self.derived(derived, left, right),
            data => (data.class() == Class::Data).then(|| constant(data, left, right))?,
        }
    }

    fn primitive(
        &mut self,
        primitive: &Primitive,
        left: Option<Term>,
        right: Term,
    ) -> Option<Term> {
        let profile = &self.machine.profile;
        let is_atom = |value: &Value| value.as_array().is_none();
        match (primitive.function_idiom(left.is_some()), left, right) {
            (Some(Idiom::Left | Idiom::Right), None, right) => Some(right),
            (Some(Idiom::Left), Some(kept), other) | (Some(Idiom::Right), Some(other), kept) => {
                other.forget().map(|()| kept)
            }
            (Some(Idiom::HasLeft(wanted)), left, right) => {
                constant(&(left.is_some() == wanted).into(), left, right)
            }
            (Some(Idiom::RightOfTwo), Some(left), right) => left.forget().map(|()| right),
            (Some(idiom @ (Idiom::Shift { .. } | Idiom::Rotate { .. })), left, right) => {
                self.motion(idiom, 0, left, right)
            }
            (_, None, Term::Known(right)) if is_atom(&right) => {
                quick_monadic(primitive.scalar_monad?, &right, profile).map(Term::Known)
            }
            (_, Some(Term::Known(left)), Term::Known(right))
                if is_atom(&left) && is_atom(&right) =>
            {
                quick_dyadic(primitive.scalar_dyad?, &left, &right, profile).map(Term::Known)
            }
            (_, None, right) => {
                let step = Step::Monadic(primitive.scalar_monad?);
                Some(Term::Chain([self.steps(right)?, vec![step]].concat()))
            }
            (_, Some(left), right) => {
                let step = Step::Dyadic(primitive.scalar_dyad?);
                Some(Term::Chain([self.steps(right)?, self.steps(left)?, vec![step]].concat()))
            }
        }
    }

    pub fn derived(&mut self, derived: &Derived, left: Option<Term>, right: Term) -> Option<Term> {
        let (idiom, first, second) = match derived {
            Derived::Atop { outer, inner } => (Idiom::Atop, outer, inner),
            Derived::Modified { modifier: Value::Primitive(modifier), left, right } => {
                (modifier.idiom?, left, right)
            }
            Derived::Fork { left: first, middle, right: last } => {
                let from_last = self.call(last, left.clone(), right.clone())?;
                // The last function has used the arguments, so a constant need not.
                let from_first = match first.class() {
                    Class::Data => Term::Known(first.clone()),
                    _ => self.call(first, left, right)?,
                };
                return self.call(middle, Some(from_first), from_last);
            }
            Derived::Bound { left: bound, function } if left.is_none() => {
                return self.call(function, Some(Term::Known(bound.clone())), right);
            }
            _ => return None,
        };
        let either = left.clone().unwrap_or_else(|| right.clone());
        let (function, left, right) = match idiom {
            Idiom::Constant => return constant(first, left, right),
            Idiom::Cells if let Value::Primitive(operand) = first => {
                return self.motion(operand.function_idiom(left.is_some())?, 1, left, right);
            }
            Idiom::Swap => (first, Some(right), either),
            Idiom::Atop => (first, None, self.call(second, left, right)?),
            Idiom::Before => (second, Some(self.call(first, None, either)?), right),
            Idiom::After => (first, Some(either), self.call(second, None, right)?),
            Idiom::Over if left.is_none() => (first, None, self.call(second, None, right)?),
            Idiom::Over => {
                (first, Some(self.call(second, None, either)?), self.call(second, None, right)?)
            }
            _ => return None,
        };
        self.call(function, left, right)
    }

    fn block(&mut self, closure: &Closure, left: Option<Term>, right: Term) -> Option<Term> {
        let block = &closure.block;
        if block.kind != BlockKind::Function || block.has_scope {
            return None;
        }
        let code = &block.body().code;
        let changed = vec![(0, Some(right)), (1, left.or(Some(Term::Known(Value::Nothing))))];
        let mut registers = Registers { before: &[], changed, scope: closure.scope.as_ref() };
        let mut next = 0;
        loop {
            if let Op::Finish { from, .. } = code.instructions[next].op {
                let result = registers.fetch(code, from)?.present();
                registers
                    .changed
                    .into_iter()
                    .filter_map(|(_, term)| term)
                    .try_for_each(Term::forget)?;
                return result;
            }
            next = self.follow(code, next, &mut registers)?;
        }
    }

    /// Follows the operation at `index`, and says which comes next.
    pub fn follow(
        &mut self,
        code: &Code,
        index: usize,
        registers: &mut Registers,
    ) -> Option<usize> {
        self.budget = self.budget.checked_sub(1)?;
        let mut fetch = |operand| registers.fetch(code, operand);
        let (to, term) = match code.instructions[index].op {
            Op::Set { to, from } => (to, fetch(from)?),
            Op::Load { to, place: Place::Global(slot) } => {
                (to, Term::Known(self.machine.global_at(slot).clone()))
            }
            Op::Load { to, place: Place::Scoped { depth, slot } } => {
                let scope =
                    (0..depth).try_fold(registers.scope?, |scope, _| scope.parent.as_ref())?;
                (to, Term::Known(scope.get(slot)))
            }
            Op::Clear(register) => return registers.set(register, None).map(|()| index + 1),
            Op::Monad { to, primitive, right } => {
                (to, self.call(&primitive.into(), None, fetch(right)?)?)
            }
            Op::Dyad { to, primitive, left, right } => {
                let (right, left) = (fetch(right)?, fetch(left)?);
                (to, self.call(&primitive.into(), left.present(), right)?)
            }
            Op::Call { to, left, function, right } => {
                let right = fetch(right)?;
                let left = match left {
                    Some(left) => fetch(left)?.present(),
                    None => None,
                };
                (to, self.call(&fetch(function)?.known()?, left, right)?)
            }
            Op::JumpUnless { condition, target, .. } => {
                return match fetch(condition)?.known()? {
                    Value::Int(0) => Some(target as usize),
                    Value::Int(1) => Some(index + 1),
                    _ => None,
                };
            }
            _ => return None,
        };
        let is_set = !matches!(term, Term::Known(Value::Unset));
        registers.set(to, Some(term)).filter(|()| is_set).map(|()| index + 1)
    }
}

fn constant(value: &Value, left: Option<Term>, right: Term) -> Option<Term> {
    left.into_iter().chain([right]).try_for_each(Term::forget)?;
    Some(Term::Known(value.clone()))
}
