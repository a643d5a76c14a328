//! Calling a function that is built from others.
//!
//! Tacit code is mostly these calls, so the combinators are done here without a call of their own,
//! and an operand that is data or that only chooses an argument is not called at all.

use super::call::{named, not_a_function};
use super::fuse::{large_array, may_be_large};
use super::{Derived, Idiom, Machine, Moves, Primitive};
use crate::array::{Class, Error, Result, Value};

impl Machine {
    #[inline(never)]
    pub(super) fn call_derived(
        &mut self,
        itself: &Value,
        left: Option<Value>,
        right: Value,
    ) -> Result<Value> {
        let Value::Derived(derived) = itself else {
            return Err(not_a_function());
        };
        if !self.stack.is_left() {
            return self.call_derived_with_room(itself, left, right);
        }
        if may_be_large(&right)
            && let Some(result) = self.on_large_array(derived, left.as_ref(), &right)
        {
            return Ok(result);
        }
        let (function, left, right) = match &**derived {
            Derived::Modified {
                modifier: Value::Primitive(modifier),
                left: first,
                right: second,
            } => {
                return self.call_modified(modifier, [first, second], left, right);
            }
            Derived::Modified { modifier: Value::Closure(closure), .. } => {
                return self.call_block(&closure.block, closure, itself, left, right);
            }
            Derived::Atop { outer, inner } => (outer, None, self.call(inner, left, right)?),
            Derived::Fork { left: first, middle, right: last } if is_data(first) => {
                (middle, Some(first.clone()), self.call(last, left, right)?)
            }
            Derived::Fork { left: first, middle, right: last } => {
                let from_last = self.call_keeping(last, left.as_ref(), &right)?;
                (middle, self.call(first, left, right)?.present(), from_last)
            }
            Derived::Bound { left: bound, function } => match left {
                None => (function, Some(bound.clone()), right),
                Some(_) => return Err(Error::syntax("this function already has a left argument")),
            },
            Derived::Modified { .. } | Derived::Curried { .. } => return Err(not_a_function()),
        };
        self.call_inlined(function, left, right)
    }

    #[cold]
    fn call_derived_with_room(
        &mut self,
        itself: &Value,
        left: Option<Value>,
        right: Value,
    ) -> Result<Value> {
        self.with_room(|machine| machine.call_derived(itself, left, right))
    }

    /// The result, where it can be had with less work than the calls would do.
    #[inline(never)]
    fn on_large_array(
        &self,
        derived: &Derived,
        left: Option<&Value>,
        right: &Value,
    ) -> Option<Value> {
        let plainer = match derived {
            Derived::Modified {
                modifier: Value::Primitive(modifier),
                left: first,
                right: second,
            } => modifier
                .modifier(left.is_some())
                .equivalent
                .and_then(|own| own(self, first, second, left.is_some())),
            _ => None,
        };
        let plainer = plainer.unwrap_or_else(|| derived.clone().into());
        if let (Some((Idiom::Atop, Value::Primitive(outer), Value::Primitive(inner))), None) =
            (Idiom::of_derived(&plainer), left)
            && let Some(last) = self.first_of_reversed(outer, inner, right)
        {
            return Some(last);
        }
        self.fuse_derived(derived, left, right, large_array(right)?)
    }

    /// The first element of the reverse of an array, if that is what two primitives give, without
    /// reversing it.
    #[inline]
    pub(super) fn first_of_reversed(
        &self,
        outer: &Primitive,
        inner: &Primitive,
        right: &Value,
    ) -> Option<Value> {
        let Some(Idiom::Reverse { is_last_axis }) = inner.monad_idiom else { return None };
        let array = right.as_array().filter(|array| !array.is_empty())?;
        let (rows, columns) = (array.shape().first()?, array.shape().last()?);
        let position = if is_last_axis { columns - 1 } else { array.len() - array.len() / rows };
        let outer = outer.function(false);
        let moves = match outer
            .equivalent
            .and_then(|own| own(self, &Value::Nothing, &Value::Nothing, false))
        {
            Some(Value::Primitive(other)) => other.moves,
            _ => outer.moves,
        };
        matches!(moves, Some(Moves::First)).then(|| array.get(position))
    }

    /// Calls what a primitive modifier makes of its operands, of which an adverb's second is
    /// `Nothing`.
    #[inline(always)]
    pub(super) fn call_modified(
        &mut self,
        modifier: &Primitive,
        [first, second]: [&Value; 2],
        left: Option<Value>,
        right: Value,
    ) -> Result<Value> {
        let (function, left, right) = match (modifier.idiom, left) {
            (Some(Idiom::Before), None) => {
                (second, Some(self.call_keeping(first, None, &right)?), right)
            }
            (Some(Idiom::After), None) => {
                let from_second = self.call_keeping(second, None, &right)?;
                (first, Some(right), from_second)
            }
            (Some(Idiom::Swap), left) => {
                let left = left.unwrap_or_else(|| right.clone());
                (first, Some(right), left)
            }
            (Some(Idiom::Atop), None)
                if let (Value::Primitive(outer), Value::Primitive(inner)) = (first, second)
                    && let Some(last) = self.first_of_reversed(outer, inner, &right) =>
            {
                return Ok(last);
            }
            (Some(Idiom::Atop), left) => (first, None, self.call(second, left, right)?),
            (Some(Idiom::Constant), left) => {
                left.unwrap_or(Value::Nothing).discard();
                right.discard();
                return Ok(first.clone());
            }
            (_, left) => {
                let result = match modifier.modifier(left.is_some()) {
                    Primitive { conjunction: Some(conjunction), .. } => {
                        conjunction(self, first, second, left, right)
                    }
                    Primitive { adverb: Some(adverb), .. } => adverb(self, first, left, right),
                    _ => Err(not_a_function()),
                };
                return named(result, modifier);
            }
        };
        self.call_inlined(function, left, right)
    }

    /// Calls a function on arguments that the caller still needs.
    #[inline(always)]
    pub fn call_keeping(
        &mut self,
        function: &Value,
        left: Option<&Value>,
        right: &Value,
    ) -> Result<Value> {
        let value = match function {
            Value::Primitive(primitive) => match (primitive.function_idiom(left.is_some()), left) {
                (Some(Idiom::Left), Some(left)) => left.clone(),
                (Some(Idiom::Left | Idiom::Right), _) => right.clone(),
                _ => self.call(function, left.cloned(), right.clone())?,
            },
            data if is_data(data) => data.clone(),
            _ => self.call(function, left.cloned(), right.clone())?,
        };
        Ok(value)
    }

    /// [`Machine::call`], with a primitive's own function reached directly.
    #[inline(always)]
    fn call_inlined(
        &mut self,
        function: &Value,
        left: Option<Value>,
        right: Value,
    ) -> Result<Value> {
        match (function, left) {
            (Value::Primitive(primitive), Some(left)) => self.call_dyad(primitive, left, right),
            (_, left) => self.call(function, left, right),
        }
    }
}

#[inline(always)]
fn is_data(value: &Value) -> bool {
    let is_data = matches!(
        value,
        Value::Int(_)
            | Value::Float(_)
            | Value::Char(_)
            | Value::Array(_)
            | Value::Number(_)
            | Value::Namespace(_)
    );
    debug_assert_eq!(is_data, value.class() == Class::Data);
    is_data
}
