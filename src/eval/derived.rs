//! Calling a function that is built from others.
//!
//! Tacit code is mostly these calls, so the combinators are done here without a call of their own,
//! and an operand that is data or that only chooses an argument is not called at all.

use super::answer::{Answer, value_of};
use super::call::not_a_function;
use super::fuse::{large_array, may_be_large};
use super::{Derived, Idiom, Machine, Moves, Primitive};
use crate::array::{Class, Error, Result, Value};

impl Machine {
    #[inline(never)]
    pub(super) fn derived_monad(&mut self, itself: &Value, right: Value) -> Answer {
        self.call_derived(itself, None, right)
    }

    #[inline(never)]
    pub(super) fn derived_dyad(&mut self, itself: &Value, left: Value, right: Value) -> Answer {
        self.call_derived(itself, Some(left), right)
    }

    #[inline(always)]
    fn call_derived(&mut self, itself: &Value, left: Option<Value>, right: Value) -> Answer {
        let Value::Derived(derived) = itself else {
            return self.refuse(left, right, not_a_function);
        };
        if !self.stack.is_left() {
            return self.call_with_more_stack(itself, left, right);
        }
        if may_be_large(&right)
            && let Some(result) = self.on_large_array(derived, left.clone(), right.clone())
        {
            discard(left, right);
            return result.into();
        }
        match &**derived {
            Derived::Modified {
                modifier: Value::Primitive(modifier),
                left: first,
                right: second,
            } => self.call_modified(modifier, [first, second], left, right),
            Derived::Modified { modifier: Value::Closure(_), .. } => {
                self.call_closure(itself, left, right)
            }
            Derived::Atop { outer, inner } => self.call_atop(outer, inner, left, right),
            Derived::Fork { left: first, middle, right: last } => {
                self.call_fork([first, middle, last], left, right)
            }
            Derived::Bound { left: bound, function } if left.is_none() => {
                std::mem::forget(left);
                self.apply(function, Some(bound.clone()), right)
            }
            Derived::Bound { .. } => self
                .refuse(left, right, || Error::syntax("this function already has a left argument")),
            Derived::Modified { .. } | Derived::Curried { .. } => {
                self.refuse(left, right, not_a_function)
            }
        }
    }

    #[cold]
    pub(super) fn refuse(&mut self, _: Option<Value>, _: Value, error: fn() -> Error) -> Answer {
        self.fail(error())
    }

    #[inline(always)]
    pub(super) fn call_atop(
        &mut self,
        outer: &Value,
        inner: &Value,
        left: Option<Value>,
        right: Value,
    ) -> Answer {
        let result = value_of!(self.apply(inner, left, right));
        self.apply(outer, None, result)
    }

    #[inline(always)]
    pub(super) fn call_fork(
        &mut self,
        [first, middle, last]: [&Value; 3],
        left: Option<Value>,
        right: Value,
    ) -> Answer {
        if is_data(first) {
            let from_last = value_of!(self.apply(last, left, right));
            return self.apply(middle, Some(first.clone()), from_last);
        }
        let Some(from_last) = self.apply_keeping(last, left.as_ref(), &right).value() else {
            discard(left, right);
            return Answer::FAILED;
        };
        match self.apply(first, left, right).value() {
            Some(from_first) => self.apply(middle, from_first.present(), from_last),
            None => failed(from_last),
        }
    }

    /// The result, where it can be had with less work than the calls would do.
    #[inline(never)]
    fn on_large_array(
        &self,
        derived: &Derived,
        left: Option<Value>,
        right: Value,
    ) -> Option<Value> {
        let plainer = match derived {
            Derived::Modified {
                modifier: Value::Primitive(modifier),
                left: first,
                right: second,
            } => {
                let equivalent = modifier.modifier(left.is_some()).equivalent;
                equivalent.and_then(|own| own(self, first, second, left.is_some()))
            }
            _ => None,
        };
        let plainest = if let Some(Value::Derived(plainer)) = &plainer { plainer } else { derived };
        if let (Some((Idiom::Atop, Value::Primitive(outer), Value::Primitive(inner))), None) =
            (plainest.idiom(), &left)
            && let Some(last) = self.first_of_reversed(outer, inner, &right)
        {
            return Some(last);
        }
        let model =
            large_array(&right).filter(|_| plainer.is_some() || may_end_in_chain(derived))?;
        self.fuse_derived(derived, left.as_ref(), &right, model)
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
        let is_along_rows = is_last_axis || array.rank() == 1;
        let position = if is_along_rows { columns - 1 } else { array.len() - array.len() / rows };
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

    #[inline(never)]
    fn reversed_atop(&mut self, outer: &Value, inner: &Value, right: Value) -> Answer {
        if let (Value::Primitive(outer), Value::Primitive(inner)) = (outer, inner)
            && let Some(last) = self.first_of_reversed(outer, inner, &right)
        {
            right.discard();
            return last.into();
        }
        self.call_atop(outer, inner, None, right)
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
    ) -> Answer {
        let (function, left, right) = match (modifier.modifier_idiom(left.is_some()), left) {
            (Some(Idiom::Before), left) => {
                let from_first = match left {
                    None => self.apply_keeping(first, None, &right),
                    Some(left) => self.apply(first, None, left),
                };
                let Some(from_first) = from_first.value() else { return failed(right) };
                (second, from_first, right)
            }
            (Some(Idiom::After), None) => {
                let Some(from_second) = self.apply_keeping(second, None, &right).value() else {
                    return failed(right);
                };
                (first, right, from_second)
            }
            (Some(Idiom::After), Some(left)) => {
                let Some(right) = self.apply(second, None, right).value() else {
                    return failed(left);
                };
                (first, left, right)
            }
            (Some(Idiom::Over), Some(left)) => {
                let Some(right) = self.apply(second, None, right).value() else {
                    return failed(left);
                };
                let Some(left) = self.apply(second, None, left).value() else {
                    return failed(right);
                };
                (first, left, right)
            }
            (Some(Idiom::Swap), None) => (first, right.clone(), right),
            (Some(Idiom::Swap), Some(left)) => (first, right, left),
            (Some(Idiom::Atop), None) if is_reverse(second) => {
                return self.reversed_atop(first, second, right);
            }
            (Some(Idiom::Atop | Idiom::Over), left) => {
                return self.call_atop(first, second, left, right);
            }
            (Some(Idiom::Constant), left) => {
                discard(left, right);
                return first.clone().into();
            }
            (_, left) => {
                let result = match modifier.modifier(left.is_some()) {
                    Primitive { conjunction: Some(conjunction), .. } => {
                        conjunction(self, first, second, left, right)
                    }
                    Primitive { adverb: Some(adverb), .. } => adverb(self, first, left, right),
                    _ => return self.refuse(left, right, not_a_function),
                };
                return match result {
                    Ok(value) => value.into(),
                    Err(error) => self.fail(error.naming(modifier.spelling)),
                };
            }
        };
        self.apply(function, Some(left), right)
    }

    /// Calls a function on arguments that the caller still needs.
    #[inline(always)]
    pub fn call_keeping(
        &mut self,
        function: &Value,
        left: Option<&Value>,
        right: &Value,
    ) -> Result<Value> {
        let answer = self.apply_keeping(function, left, right);
        self.result(answer)
    }

    #[inline(always)]
    fn apply_keeping(&mut self, function: &Value, left: Option<&Value>, right: &Value) -> Answer {
        let chosen = match function {
            Value::Primitive(primitive) => match primitive.function_idiom(left.is_some()) {
                Some(Idiom::Left) => Some(left.unwrap_or(right)),
                Some(Idiom::Right) => Some(right),
                _ => None,
            },
            _ => is_data(function).then_some(function),
        };
        match chosen {
            Some(value) => value.clone().into(),
            None => self.apply(function, left.cloned(), right.clone()),
        }
    }
}

#[inline(always)]
pub(super) fn discard(left: Option<Value>, right: Value) {
    left.unwrap_or_default().discard();
    right.discard();
}

/// Drops a value on the way out of a call that has failed. To leave that to the compiler would keep
/// the value in memory all along.
#[cold]
fn failed(_: Value) -> Answer {
    Answer::FAILED
}

#[inline(always)]
fn is_reverse(function: &Value) -> bool {
    matches!(function, Value::Primitive(Primitive { monad_idiom: Some(Idiom::Reverse { .. }), .. }))
}

/// A quick test that fails if the last call of a function is plainly no scalar operation.
fn may_end_in_chain(derived: &Derived) -> bool {
    let last = match (derived, derived.idiom()) {
        (Derived::Fork { middle: last, .. } | Derived::Bound { function: last, .. }, _) => last,
        (_, Some((Idiom::Before, _, last))) => last,
        (_, Some((Idiom::Atop | Idiom::Over | Idiom::After | Idiom::Swap, last, _))) => last,
        _ => return false,
    };
    match last {
        Value::Primitive(own) => own.scalar_monad.is_some() || own.scalar_dyad.is_some(),
        _ => true,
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
