//! Follows a function or some code without running it, on arguments that are only partly known.
//!
//! This is the walk through trains, combinators and blocks that have no effects. What happens at
//! each primitive is up to the [`Follower`]: `chains` gathers a chain of scalar operations, and
//! `combinator::lift` does the operation on all cells at once. Either gives up, with `None`, on
//! whatever it does not cover, and the code then runs as it was written.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::code::{Code, Op, Operand};
use super::{BlockKind, Closure, Derived, Idiom, Machine, PatternStep, Place, Primitive, Scope};
use crate::array::{Class, Value};

#[derive(Clone)]
pub(super) enum Term<V> {
    Known(Value),
    /// What differs from one element, or one cell, to the next.
    Varying(V),
}

impl<V> Term<V> {
    pub fn known(self) -> Option<Value> {
        if let Term::Known(value) = self { Some(value) } else { None }
    }

    fn present(self) -> Option<Term<V>> {
        (!matches!(self, Term::Known(Value::Nothing))).then_some(self)
    }
}

/// The registers of followed code: those that it has changed, over those that it began with.
pub(super) struct Registers<'a, V> {
    pub before: &'a [Value],
    /// `None` for a register that has been emptied.
    pub changed: SmallVec<[(u32, Option<Term<V>>); 6]>,
    pub scope: Option<&'a Rc<Scope>>,
}

impl<V: Clone> Registers<'_, V> {
    fn entry(&mut self, register: u32) -> Option<&mut Option<Term<V>>> {
        self.changed.iter_mut().find(|(own, _)| *own == register).map(|(_, term)| term)
    }

    /// Gives the term that the register held.
    fn replace(&mut self, register: u32, term: Option<Term<V>>) -> Option<Term<V>> {
        match self.entry(register) {
            Some(entry) => return std::mem::replace(entry, term),
            None => self.changed.push((register, term)),
        }
        None
    }

    fn fetch(&mut self, code: &Code, operand: Operand) -> Option<Term<V>> {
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

/// The left argument, if there is one, and the right.
pub(super) type Arguments<V> = (Option<Term<V>>, Term<V>);

pub(super) trait Follower {
    type Varying: Clone;

    fn machine(&self) -> &Machine;

    /// How many more calls and operations may be followed.
    fn budget(&mut self) -> &mut usize;

    /// Whether this may go unused without hiding an error that it would have raised.
    fn is_settled(varying: &Self::Varying) -> bool;

    /// A call of a primitive that does more than choose an argument.
    fn primitive(
        &mut self,
        primitive: &'static Primitive,
        arguments: Arguments<Self::Varying>,
    ) -> Option<Term<Self::Varying>>;

    /// A call of what a primitive adverb, other than a combinator, makes of its operand.
    fn modified(
        &mut self,
        adverb: &Primitive,
        operand: &Value,
        arguments: Arguments<Self::Varying>,
    ) -> Option<Term<Self::Varying>>;

    /// An element of a term that is a list of this length.
    fn element(
        &mut self,
        _: &Self::Varying,
        _length: usize,
        _index: usize,
    ) -> Option<Self::Varying> {
        None
    }

    fn forget(term: Term<Self::Varying>) -> Option<()> {
        (!matches!(term, Term::Varying(varying) if !Self::is_settled(&varying))).then_some(())
    }

    fn constant(
        value: &Value,
        (left, right): Arguments<Self::Varying>,
    ) -> Option<Term<Self::Varying>> {
        left.into_iter().chain([right]).try_for_each(Self::forget)?;
        Some(Term::Known(value.clone()))
    }

    /// The plainer function that a declaration says it is the same as, given its operands.
    fn equivalent(
        &self,
        declared: &Primitive,
        [first, second]: [&Value; 2],
        has_left: bool,
    ) -> Option<Value> {
        declared.equivalent?(self.machine(), first, second, has_left)
    }

    fn call(
        &mut self,
        function: &Value,
        left: Option<Term<Self::Varying>>,
        right: Term<Self::Varying>,
    ) -> Option<Term<Self::Varying>> {
        *self.budget() = self.budget().checked_sub(1)?;
        match function {
            _ if matches!(right, Term::Known(Value::Nothing)) => None,
            Value::Primitive(primitive) => match (primitive.function_idiom(left.is_some()), left) {
                (Some(Idiom::Left | Idiom::Right), None) => Some(right),
                (Some(Idiom::Left), Some(left)) => Self::forget(right).map(|()| left),
                (Some(Idiom::Right | Idiom::RightOfTwo), Some(left)) => {
                    Self::forget(left).map(|()| right)
                }
                (Some(Idiom::HasLeft(wanted)), left) => {
                    Self::constant(&(left.is_some() == wanted).into(), (left, right))
                }
                (_, left) => match self.equivalent(
                    primitive.function(left.is_some()),
                    [&Value::Nothing; 2],
                    left.is_some(),
                ) {
                    Some(other) => self.call(&other, left, right),
                    None => self.primitive(primitive, (left, right)),
                },
            },
            Value::Closure(closure) => self.block(closure, left, right),
            Value::Derived(derived) => self.derived(derived, left, right),
            data => (data.class() == Class::Data).then(|| Self::constant(data, (left, right)))?,
        }
    }

    fn derived(
        &mut self,
        derived: &Derived,
        left: Option<Term<Self::Varying>>,
        right: Term<Self::Varying>,
    ) -> Option<Term<Self::Varying>> {
        let (idiom, first, second) = match derived {
            Derived::Atop { outer, inner } => (Idiom::Atop, outer, inner),
            Derived::Modified {
                modifier: Value::Primitive(modifier),
                left: first,
                right: second,
            } => {
                let modifier = modifier.modifier(left.is_some());
                let idiom = modifier.modifier_idiom(left.is_some());
                match (idiom.filter(|idiom| idiom.is_combinator()), second) {
                    (Some(idiom), _) => (idiom, first, second),
                    _ if let Some(other) =
                        self.equivalent(modifier, [first, second], left.is_some()) =>
                    {
                        return self.call(&other, left, right);
                    }
                    (None, Value::Nothing) => return self.modified(modifier, first, (left, right)),
                    (None, _) => return None,
                }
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
            Idiom::Swap => (first, Some(right), either),
            Idiom::Atop => (first, None, self.call(second, left, right)?),
            Idiom::Before => (second, Some(self.call(first, None, either)?), right),
            Idiom::After => (first, Some(either), self.call(second, None, right)?),
            Idiom::Over if left.is_none() => (first, None, self.call(second, None, right)?),
            Idiom::Over => {
                (first, Some(self.call(second, None, either)?), self.call(second, None, right)?)
            }
            _ => return Self::constant(first, (left, right)),
        };
        self.call(function, left, right)
    }

    fn block(
        &mut self,
        closure: &Closure,
        left: Option<Term<Self::Varying>>,
        right: Term<Self::Varying>,
    ) -> Option<Term<Self::Varying>> {
        let block = &closure.block;
        if block.kind != BlockKind::Function || block.has_scope {
            return None;
        }
        let code = &block.body().code;
        let changed = smallvec![(0, Some(right)), (1, left.or(Some(Term::Known(Value::Nothing))))];
        let mut registers = Registers { before: &[], changed, scope: closure.scope.as_ref() };
        let mut next = 0;
        loop {
            if let Op::Finish { from, .. } = code.instructions[next].op {
                let result = registers.fetch(code, from)?.present();
                let unused = registers.changed.into_iter().filter_map(|(_, term)| term);
                return unused.into_iter().try_for_each(Self::forget).and(result);
            }
            next = self.follow(code, next, &mut registers)?;
        }
    }

    /// Follows the operation at `index`, and says which comes next.
    fn follow(
        &mut self,
        code: &Code,
        index: usize,
        registers: &mut Registers<Self::Varying>,
    ) -> Option<usize> {
        *self.budget() = self.budget().checked_sub(1)?;
        let mut fetch = |operand| registers.fetch(code, operand);
        let (to, term) = match code.instructions[index].op {
            Op::Set { to, from } => (to, Some(fetch(from)?)),
            Op::Load { to, place: Place::Global(slot) } => {
                (to, Some(Term::Known(self.machine().global_at(slot).clone())))
            }
            Op::Load { to, place: Place::Scoped { depth, slot } } => {
                let scope =
                    (0..depth).try_fold(registers.scope?, |scope, _| scope.parent.as_ref())?;
                (to, Some(Term::Known(scope.get(slot))))
            }
            Op::Clear(register) => (register, None),
            Op::Monad { to, primitive, right } => {
                (to, Some(self.call(&primitive.into(), None, fetch(right)?)?))
            }
            Op::Dyad { to, primitive, left, right } => {
                let (right, left) = (fetch(right)?, fetch(left)?);
                (to, Some(self.call(&primitive.into(), left.present(), right)?))
            }
            Op::Call { to, left, function, right } => {
                let right = fetch(right)?;
                let left = match left {
                    Some(left) => fetch(left)?.present(),
                    None => None,
                };
                (to, Some(self.call(&fetch(function)?.known()?, left, right)?))
            }
            Op::Modify { to, left, modifier, right } => {
                let right = right.map_or(Some(Value::Nothing), |right| fetch(right)?.known())?;
                let (left, modifier) = (fetch(left)?.known()?, fetch(modifier)?.known()?);
                let (&Value::Primitive(primitive), true) =
                    (&modifier, Derived::fits(&modifier, &right))
                else {
                    return None;
                };
                (to, Some(Term::Known(Derived::by(primitive, left, right).ok()?)))
            }
            Op::Destructure { ref pattern, from, fits } => {
                let (Term::Varying(list), [PatternStep::List(length, _), parts @ ..]) =
                    (fetch(from)?, &**pattern)
                else {
                    return None;
                };
                for (position, part) in parts.iter().enumerate() {
                    let element = Term::Varying(self.element(&list, *length, position)?);
                    match *part {
                        PatternStep::Store(Place::Register(to)) => {
                            _ = registers.replace(to, Some(element))
                        }
                        PatternStep::Skip => {}
                        _ => return None,
                    }
                }
                match fits.filter(|_| !parts.is_empty()) {
                    Some(to) => (to, Some(Term::Known(true.into()))),
                    None => return (!parts.is_empty()).then_some(index + 1),
                }
            }
            Op::Jump { target } => return Some(target as usize),
            Op::JumpUnless { condition, target, .. } => {
                return match fetch(condition)?.known()? {
                    Value::Int(0) => Some(target as usize),
                    Value::Int(1) => Some(index + 1),
                    _ => None,
                };
            }
            _ => return None,
        };
        if let Some(Term::Known(Value::Unset)) = term {
            return None;
        }
        registers.replace(to, term).map_or(Some(()), Self::forget).map(|()| index + 1)
    }
}
