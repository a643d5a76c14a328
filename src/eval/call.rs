//! Calling functions of every sort, and applying modifiers.

use std::rc::Rc;

use super::{Block, BlockKind, Closure, Derived, Machine, Primitive, Scope};
use crate::array::{Class, Error, Result, Value, arithmetic, poll};

impl Machine {
    /// Calls `function`. Data, used as a function, returns itself.
    #[inline]
    pub fn call(&mut self, function: &Value, left: Option<Value>, right: Value) -> Result<Value> {
        match function {
            Value::Closure(_) => self.call_closure(function, left, right),
            Value::Derived(_) => self.call_derived(function, left, right),
            _ => self.call_other(function, left, right),
        }
    }

    #[inline(never)]
    fn call_other(&mut self, function: &Value, left: Option<Value>, right: Value) -> Result<Value> {
        match (function, left) {
            (Value::Primitive(primitive), None) => self.call_monad(primitive, right),
            (Value::Primitive(primitive), Some(left)) => self.call_dyad(primitive, left, right),
            (Value::Native(native), _) if native.class != Class::Function => Err(not_a_function()),
            (Value::Native(native), left) => (native.body)(self, left, right),
            (data, left) => {
                left.unwrap_or(Value::Nothing).discard();
                right.discard();
                Ok(data.clone())
            }
        }
    }

    #[inline(never)]
    fn call_closure(
        &mut self,
        function: &Value,
        left: Option<Value>,
        right: Value,
    ) -> Result<Value> {
        match function {
            Value::Closure(closure) if closure.block.kind == BlockKind::Function => {
                self.call_function::<false>(&closure.block, closure, function, left, right)
            }
            _ => Err(not_a_function()),
        }
    }

    #[inline(always)]
    pub(super) fn call_monad(&mut self, primitive: &Primitive, right: Value) -> Result<Value> {
        if right.is_plain() && primitive.scalar_monad.is_some() {
            return self.monad_on_atom(primitive, right);
        }
        self.monad(primitive, right)
    }

    #[inline(always)]
    pub(super) fn call_dyad(
        &mut self,
        primitive: &Primitive,
        left: Value,
        right: Value,
    ) -> Result<Value> {
        if right.is_plain() && left.is_plain() && primitive.scalar_dyad.is_some() {
            return self.dyad_on_atoms(primitive, left, right);
        }
        self.dyad(primitive, left, right)
    }

    #[inline(never)]
    fn monad_on_atom(&mut self, primitive: &Primitive, right: Value) -> Result<Value> {
        let quick = |scalar| arithmetic::quick_monadic(scalar, &right, &self.profile);
        let Some(result) = primitive.scalar_monad.and_then(quick) else {
            return self.monad(primitive, right);
        };
        right.discard();
        Ok(result)
    }

    #[inline(never)]
    fn dyad_on_atoms(&mut self, primitive: &Primitive, left: Value, right: Value) -> Result<Value> {
        let quick = |scalar| arithmetic::quick_dyadic(scalar, &left, &right, &self.profile);
        let Some(result) = primitive.scalar_dyad.and_then(quick) else {
            return self.dyad(primitive, left, right);
        };
        left.discard();
        right.discard();
        Ok(result)
    }

    #[inline]
    pub fn monad(&mut self, primitive: &Primitive, right: Value) -> Result<Value> {
        match (primitive.monad, primitive.scalar_monad) {
            (Some(monad), _) => named(monad(self, right), primitive),
            (None, Some(scalar)) => arithmetic::monadic(scalar, right, &self.profile),
            (None, None) => Err(missing_valence(primitive, "one argument")),
        }
    }

    #[inline]
    pub fn dyad(&mut self, primitive: &Primitive, left: Value, right: Value) -> Result<Value> {
        match (primitive.dyad, primitive.scalar_dyad) {
            (Some(dyad), _) => named(dyad(self, left, right), primitive),
            (None, Some(scalar)) => arithmetic::dyadic(scalar, left, right, &self.profile),
            (None, None) => Err(missing_valence(primitive, "two arguments")),
        }
    }

    /// Applies a modifier to its operands. An adverb's `right` is `Nothing`.
    pub fn modify(&mut self, left: Value, modifier: Value, right: Value) -> Result<Value> {
        if !Derived::fits(&modifier, &right) {
            let wanted =
                if matches!(right, Value::Nothing) { "one operand" } else { "two operands" };
            return Err(Error::syntax(format!("this needs a modifier of {wanted}")));
        }
        match &modifier {
            Value::Primitive(primitive) => return Derived::by(primitive, left, right),
            Value::Native(native) => return (native.body)(self, Some(left), right),
            _ => {}
        }
        if let Value::Derived(derived) = &modifier
            && let Derived::Curried { modifier, right } = &**derived
        {
            return self.modify(left, modifier.clone(), right.clone());
        }
        let derived = Derived::Modified { modifier: modifier.clone(), left, right }.into();
        match &modifier {
            Value::Closure(closure) if runs_on_operands(closure.block.kind) => {
                self.call_block(&closure.block, closure, &derived, None, Value::Nothing)
            }
            _ => Ok(derived),
        }
    }

    /// Calls one of the alternates of a closure, or of a function that a closure derived. Gives
    /// `None` if the function has no such alternate.
    pub fn call_alternate(
        &mut self,
        function: &Value,
        index: usize,
        left: Option<Value>,
        right: Value,
    ) -> Option<Result<Value>> {
        let closure = match function {
            Value::Closure(closure) if closure.block.kind == BlockKind::Function => closure,
            Value::Derived(derived) => match &**derived {
                Derived::Modified { modifier: Value::Closure(closure), .. } => closure,
                _ => return None,
            },
            _ => return None,
        };
        let block = closure.block.body().alternates.get(index)?.as_ref()?;
        Some(self.call_block(block, closure, function, left, right))
    }

    /// Runs an immediate block inside `scope`.
    pub fn enter(&mut self, block: &Rc<Block>, scope: Option<Rc<Scope>>) -> Result<Value> {
        let closure = Closure { block: block.clone(), scope };
        self.call_block(block, &closure, &Value::Nothing, None, Value::Nothing)
    }

    #[inline(never)]
    pub(super) fn call_block(
        &mut self,
        block: &Block,
        closure: &Closure,
        itself: &Value,
        left: Option<Value>,
        right: Value,
    ) -> Result<Value> {
        self.call_function::<true>(block, closure, itself, left, right)
    }

    #[cold]
    fn call_with_room(
        &mut self,
        block: &Block,
        closure: &Closure,
        itself: &Value,
        left: Option<Value>,
        right: Value,
    ) -> Result<Value> {
        self.with_room(|machine| machine.call_block(block, closure, itself, left, right))
    }

    /// Unless it `MAY_BE_DERIVED`, the block has no operands.
    #[inline(always)]
    fn call_function<const MAY_BE_DERIVED: bool>(
        &mut self,
        block: &Block,
        closure: &Closure,
        itself: &Value,
        left: Option<Value>,
        right: Value,
    ) -> Result<Value> {
        if !self.stack.is_left() {
            return self.call_with_room(block, closure, itself, left, right);
        }
        self.descend()?;
        let (value, failure) =
            self.run_block::<MAY_BE_DERIVED>(block, closure, itself, left, right);
        self.end_call(block, value, failure)
    }

    /// Goes up one level from a block that has run.
    #[inline(always)]
    pub(super) fn end_call(
        &mut self,
        block: &Block,
        value: Value,
        failure: Option<Error>,
    ) -> Result<Value> {
        #[inline(never)]
        fn without_value(
            machine: &mut Machine,
            block: &Block,
            failure: Option<Error>,
        ) -> Result<Value> {
            let result = failure
                .map_or_else(|| machine.make_tail_call(), |error| Err(leaving(block, error)));
            machine.depth -= 1;
            result
        }
        if let Value::Unset = value {
            let value = without_value(self, block, failure)?;
            return Ok(value);
        }
        std::mem::forget(failure);
        self.depth -= 1;
        Ok(value)
    }

    /// Makes the call that a block left behind, and each that this one leaves in turn.
    #[inline(never)]
    pub(super) fn make_tail_call(&mut self) -> Result<Value> {
        loop {
            poll()?;
            let (function, left, right) = std::mem::take(&mut self.tail_call);
            let closure = match &function {
                Value::Closure(closure) if closure.block.kind == BlockKind::Function => closure,
                Value::Derived(derived)
                    if let Derived::Modified { modifier: Value::Closure(closure), .. } =
                        &**derived =>
                {
                    closure
                }
                Value::Derived(derived)
                    if let Derived::Modified {
                        modifier: Value::Primitive(modifier),
                        left: operand,
                        ..
                    } = &**derived
                        && modifier.idiom == Some(super::Idiom::Swap)
                        && matches!(operand, Value::Closure(_) | Value::Derived(_)) =>
                {
                    let left = left.unwrap_or_else(|| right.clone());
                    self.tail_call = (operand.clone(), Some(right), left);
                    continue;
                }
                _ => return self.call(&function, left, right),
            };
            match self.run_block::<true>(&closure.block, closure, &function, left, right) {
                (_, Some(error)) => return Err(leaving(&closure.block, error)),
                (Value::Unset, _) => {}
                (value, _) => return Ok(value),
            }
        }
    }

    /// Yields `Unset` if the block fails, or ends in a tail call.
    #[inline(always)]
    fn run_block<const MAY_BE_DERIVED: bool>(
        &mut self,
        block: &Block,
        closure: &Closure,
        itself: &Value,
        left: Option<Value>,
        right: Value,
    ) -> (Value, Option<Error>) {
        let (body, mut frame) = (block.body(), self.take_frame());
        frame.begin(body, itself, left, right);
        if MAY_BE_DERIVED
            && let Value::Derived(derived) = itself
            && let Derived::Modified { modifier, left, right } = &**derived
        {
            for (register, value) in frame.registers[3..6].iter_mut().zip([modifier, left, right]) {
                register.fill(value.clone());
            }
        }
        let outer = closure.scope.clone();
        let scope = if block.has_scope {
            Some(Scope::with_slots(outer, block.slots.get() as usize))
        } else {
            outer
        };
        std::mem::forget(std::mem::replace(&mut frame.scope, scope));

        let failure = self.run_to_end(&body.code, &mut frame).err();

        frame.release(0);
        match frame.scope.take() {
            Some(scope) if block.has_scope => {
                block.slots.set(scope.slots.borrow().len() as u32);
                self.collector.leave(scope);
            }
            outer => drop(outer),
        }
        let value = frame.result.take();
        self.keep_frame(frame);
        (value, failure)
    }
}

#[cold]
fn leaving(block: &Block, error: Error) -> Error {
    match block.kind {
        BlockKind::Immediate => error,
        _ => error.leaving(block.name.clone()),
    }
}

/// Has an error's message use the spelling of the primitive that raised it.
#[inline(always)]
pub(super) fn named(mut result: Result<Value>, primitive: &Primitive) -> Result<Value> {
    if let Err(error) = &mut result {
        error.name(primitive.spelling);
    }
    result
}

fn runs_on_operands(kind: BlockKind) -> bool {
    matches!(
        kind,
        BlockKind::Adverb { immediate: true } | BlockKind::Conjunction { immediate: true }
    )
}

#[cold]
pub(super) fn not_a_function() -> Error {
    Error::syntax("a modifier cannot be called without its operands")
}

#[cold]
fn missing_valence(primitive: &Primitive, valence: &str) -> Error {
    if primitive.has_monad() || primitive.has_dyad() {
        Error::syntax(format!("{} does not take {valence}", primitive.spelling))
    } else {
        not_a_function()
    }
}
