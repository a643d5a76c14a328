//! Calling functions of every sort, and applying modifiers.

use std::rc::Rc;

use super::answer::Answer;
use super::derived::discard;
use super::{Block, BlockKind, Closure, Derived, Machine, Primitive, Scope};
use crate::array::{Class, Error, Result, Value, arithmetic, poll};

impl Machine {
    /// Calls `function`. Data, used as a function, returns itself.
    #[inline(always)]
    pub fn call(&mut self, function: &Value, left: Option<Value>, right: Value) -> Result<Value> {
        #[inline(never)]
        fn apply(
            machine: &mut Machine,
            function: &Value,
            left: Option<Value>,
            right: Value,
        ) -> Answer {
            machine.apply(function, left, right)
        }
        let answer = apply(self, function, left, right);
        self.result(answer)
    }

    /// The same, with the choice among the sorts of function made by the caller.
    #[inline(always)]
    pub(super) fn apply(&mut self, function: &Value, left: Option<Value>, right: Value) -> Answer {
        match (function, left) {
            (Value::Primitive(primitive), None) => self.apply_monad(primitive, right),
            (Value::Primitive(primitive), Some(left)) => self.apply_dyad(primitive, left, right),
            (Value::Derived(_), None) => self.derived_monad(function, right),
            (Value::Derived(_), Some(left)) => self.derived_dyad(function, left, right),
            (Value::Closure(_), left) => self.call_closure(function, left, right),
            (_, left) => self.call_other(function, left, right),
        }
    }

    #[inline(never)]
    fn call_other(&mut self, function: &Value, left: Option<Value>, right: Value) -> Answer {
        match function {
            Value::Native(native) if native.class != Class::Function => {
                self.refuse(left, right, not_a_function)
            }
            Value::Native(native) => {
                let result = (native.body)(self, left, right);
                self.answer(result)
            }
            data => {
                discard(left, right);
                data.clone().into()
            }
        }
    }

    /// Calls a closure, or a function that one derived.
    #[inline(never)]
    pub(super) fn call_closure(
        &mut self,
        function: &Value,
        left: Option<Value>,
        right: Value,
    ) -> Answer {
        match closure_of(function) {
            Some(_) if !self.stack.is_left() => self.call_with_more_stack(function, left, right),
            Some(closure) => self.call_with_stack(&closure.block, closure, function, left, right),
            None => self.refuse(left, right, not_a_function),
        }
    }

    #[cold]
    pub(super) fn call_with_more_stack(
        &mut self,
        function: &Value,
        left: Option<Value>,
        right: Value,
    ) -> Answer {
        let result = self.with_room(|machine| machine.call(function, left, right));
        self.answer(result)
    }

    #[inline(always)]
    pub(super) fn apply_monad(&mut self, primitive: &Primitive, right: Value) -> Answer {
        match right.is_plain() && primitive.scalar_monad.is_some() {
            true => self.monad_on_atom(primitive, right),
            false => self.monad_on_any(primitive, right),
        }
    }

    #[inline(always)]
    pub(super) fn apply_dyad(
        &mut self,
        primitive: &Primitive,
        left: Value,
        right: Value,
    ) -> Answer {
        match right.is_plain() && left.is_plain() && primitive.scalar_dyad.is_some() {
            true => self.dyad_on_atoms(primitive, left, right),
            false => self.dyad_on_any(primitive, left, right),
        }
    }

    #[inline(never)]
    fn monad_on_atom(&mut self, primitive: &Primitive, right: Value) -> Answer {
        let quick = |scalar| arithmetic::quick_monadic(scalar, &right, &self.profile);
        let Some(result) = primitive.scalar_monad.and_then(quick) else {
            return self.monad_on_any(primitive, right);
        };
        std::mem::forget(right);
        result.into()
    }

    /// Integers are tried first, by code that calls nothing and so has no frame to set up.
    #[inline(never)]
    fn dyad_on_atoms(&mut self, primitive: &Primitive, left: Value, right: Value) -> Answer {
        #[inline(never)]
        fn on_others(
            machine: &mut Machine,
            primitive: &Primitive,
            left: Value,
            right: Value,
        ) -> Answer {
            let quick = |scalar| arithmetic::quick_dyadic(scalar, &left, &right, &machine.profile);
            let Some(result) = primitive.scalar_dyad.and_then(quick) else {
                return machine.dyad_on_any(primitive, left, right);
            };
            std::mem::forget((left, right));
            result.into()
        }
        if let (&Value::Int(x), &Value::Int(y), Some(operation)) =
            (&left, &right, primitive.scalar_dyad)
            && let Some(result) =
                arithmetic::common_on_integers(operation, x, y, &self.profile.numbers)
        {
            std::mem::forget((left, right));
            return Value::Int(result).into();
        }
        on_others(self, primitive, left, right)
    }

    #[inline(never)]
    fn monad_on_any(&mut self, primitive: &Primitive, right: Value) -> Answer {
        let result = self.monad(primitive, right);
        self.answer(result)
    }

    #[inline(never)]
    fn dyad_on_any(&mut self, primitive: &Primitive, left: Value, right: Value) -> Answer {
        let result = self.dyad(primitive, left, right);
        self.answer(result)
    }

    #[inline(always)]
    pub fn monad(&mut self, primitive: &Primitive, right: Value) -> Result<Value> {
        let result = match (primitive.monad, primitive.scalar_monad) {
            (Some(monad), _) => monad(self, right),
            (None, Some(scalar)) => arithmetic::monadic(scalar, right, &self.profile),
            (None, None) => return Err(missing_valence(primitive, None, right)),
        };
        result.map_err(|error| error.naming(primitive.spelling))
    }

    #[inline(always)]
    pub fn dyad(&mut self, primitive: &Primitive, left: Value, right: Value) -> Result<Value> {
        let result = match (primitive.dyad, primitive.scalar_dyad) {
            (Some(dyad), _) => dyad(self, left, right),
            (None, Some(scalar)) => arithmetic::dyadic(scalar, left, right, &self.profile),
            (None, None) => return Err(missing_valence(primitive, Some(left), right)),
        };
        result.map_err(|error| error.naming(primitive.spelling))
    }

    /// Applies a modifier to its operands. An adverb's `right` is `Nothing`.
    #[inline(always)]
    pub fn modify(&mut self, left: Value, modifier: Value, right: Value) -> Result<Value> {
        let is_plain = match &modifier {
            Value::Primitive(primitive) => primitive.derives.is_none(),
            Value::Closure(closure) => !runs_on_operands(closure.block.kind),
            _ => false,
        };
        match is_plain && Derived::fits(&modifier, &right) {
            true => Ok(Derived::Modified { modifier, left, right }.into()),
            false => self.modify_any(left, modifier, right),
        }
    }

    #[inline(never)]
    fn modify_any(&mut self, left: Value, modifier: Value, right: Value) -> Result<Value> {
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
            return self.modify_any(left, modifier.clone(), right.clone());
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
        let closure = closure_of(function)?;
        let block = closure.block.body().alternates.get(index)?.as_ref()?;
        Some(self.call_block(block, closure, function, left, right))
    }

    /// Runs an immediate block inside `scope`.
    pub fn enter(&mut self, block: &Rc<Block>, scope: Option<Rc<Scope>>) -> Result<Value> {
        let closure = Closure { block: block.clone(), scope };
        self.call_block(block, &closure, &Value::Nothing, None, Value::Nothing)
    }

    #[inline(always)]
    fn call_block(
        &mut self,
        block: &Block,
        closure: &Closure,
        itself: &Value,
        left: Option<Value>,
        right: Value,
    ) -> Result<Value> {
        #[inline(never)]
        fn call(
            machine: &mut Machine,
            (block, closure, itself): (&Block, &Closure, &Value),
            left: Option<Value>,
            right: Value,
        ) -> Answer {
            if machine.stack.is_left() {
                return machine.call_with_stack(block, closure, itself, left, right);
            }
            let result = machine
                .with_room(|machine| machine.call_block(block, closure, itself, left, right));
            machine.answer(result)
        }
        let answer = call(self, (block, closure, itself), left, right);
        self.result(answer)
    }

    /// Calls a block, where the stack is known to have room.
    #[inline(always)]
    fn call_with_stack(
        &mut self,
        block: &Block,
        closure: &Closure,
        itself: &Value,
        left: Option<Value>,
        right: Value,
    ) -> Answer {
        if let Err(error) = self.descend() {
            discard(left, right);
            return self.fail(error);
        }
        let (value, failure) = self.run_block(block, closure, itself, left, right);
        self.end_call(block, value, failure)
    }

    /// Goes up one level from a block that has run.
    #[inline(always)]
    pub(super) fn end_call(
        &mut self,
        block: &Block,
        value: Value,
        failure: Option<Error>,
    ) -> Answer {
        #[inline(never)]
        fn without_value(machine: &mut Machine, block: &Block, failure: Option<Error>) -> Answer {
            let result = failure
                .map_or_else(|| machine.make_tail_call(), |error| Err(leaving(block, error)));
            machine.depth -= 1;
            machine.answer(result)
        }
        if let Value::Unset = value {
            std::mem::forget(value);
            return without_value(self, block, failure);
        }
        std::mem::forget(failure);
        self.depth -= 1;
        value.into()
    }

    /// Makes the call that a block left behind, and each that this one leaves in turn.
    #[inline(never)]
    pub(super) fn make_tail_call(&mut self) -> Result<Value> {
        loop {
            poll()?;
            let (function, left, right) = std::mem::take(&mut self.tail_call);
            let closure = match &function {
                _ if let Some(closure) = closure_of(&function) => closure,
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
            match self.run_block(&closure.block, closure, &function, left, right) {
                (_, Some(error)) => return Err(leaving(&closure.block, error)),
                (Value::Unset, _) => {}
                (value, _) => return Ok(value),
            }
        }
    }

    /// Yields `Unset` if the block fails, or ends in a tail call.
    #[inline(always)]
    fn run_block(
        &mut self,
        block: &Block,
        closure: &Closure,
        itself: &Value,
        left: Option<Value>,
        right: Value,
    ) -> (Value, Option<Error>) {
        let (body, mut frame) = (block.body(), self.take_frame());
        frame.begin(body, itself, left, right);
        if let Value::Derived(derived) = itself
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

/// The closure whose block a function runs, if it is one or was derived by one.
#[inline(always)]
fn closure_of(function: &Value) -> Option<&Closure> {
    match function {
        Value::Closure(closure) if closure.block.kind == BlockKind::Function => Some(closure),
        Value::Derived(derived)
            if let Derived::Modified { modifier: Value::Closure(closure), .. } = &**derived =>
        {
            Some(closure)
        }
        _ => None,
    }
}

#[inline]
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
fn missing_valence(primitive: &Primitive, left: Option<Value>, _: Value) -> Error {
    let valence = if left.is_some() { "two arguments" } else { "one argument" };
    if primitive.has_monad() || primitive.has_dyad() {
        Error::syntax(format!("{} does not take {valence}", primitive.spelling))
    } else {
        not_a_function()
    }
}
