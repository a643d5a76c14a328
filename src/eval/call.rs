//! Calling functions of every sort, and applying modifiers.

use std::rc::Rc;

use super::fuse::large_array;
use super::{Block, BlockKind, Closure, Derived, Idiom, Machine, Primitive, Scope};
use crate::array::{Class, Error, Result, Value, arithmetic, poll};

impl Machine {
    /// Calls `function`. Data, used as a function, returns itself.
    #[inline]
    pub fn call(&mut self, function: &Value, left: Option<Value>, right: Value) -> Result<Value> {
        match function {
            Value::Closure(_) => self.call_closure(function, left, right),
            _ => self.call_other(function, left, right),
        }
    }

    #[inline(never)]
    fn call_other(&mut self, function: &Value, left: Option<Value>, right: Value) -> Result<Value> {
        match (function, left) {
            (Value::Primitive(primitive), None) => self.call_monad(primitive, right),
            (Value::Primitive(primitive), Some(left)) => self.call_dyad(primitive, left, right),
            (Value::Derived(_), left) => self.call_derived(function, left, right),
            (Value::Native(native), _) if native.class != Class::Function => Err(not_a_function()),
            (Value::Native(native), left) => (native.body)(self, left, right),
            (Value::Int(integer), None) if right.is_plain() => {
                right.discard();
                Ok(Value::Int(*integer))
            }
            (data, left) => give(data, left, right),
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
            (Some(monad), _) => {
                monad(self, right).map_err(|error| error.naming(primitive.spelling))
            }
            (None, Some(scalar)) => arithmetic::monadic(scalar, right, &self.profile),
            (None, None) => Err(missing_valence(primitive, "one argument")),
        }
    }

    #[inline]
    pub fn dyad(&mut self, primitive: &Primitive, left: Value, right: Value) -> Result<Value> {
        match (primitive.dyad, primitive.scalar_dyad) {
            (Some(dyad), _) => {
                dyad(self, left, right).map_err(|error| error.naming(primitive.spelling))
            }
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
    fn call_derived(&mut self, itself: &Value, left: Option<Value>, right: Value) -> Result<Value> {
        let Value::Derived(derived) = itself else {
            return Err(not_a_function());
        };
        if !self.stack.is_left() {
            return self.with_room(|machine| machine.call_derived(itself, left, right));
        }
        if let Some(model) = large_array(&right)
            && let Some(result) = self.fuse_derived(derived, left.as_ref(), &right, model)
        {
            return Ok(result);
        }
        match &**derived {
            Derived::Modified { modifier, left: first, right: second } => match modifier {
                // A number bound to a primitive is so common that it is worth going straight there.
                Value::Primitive(Primitive { idiom: Some(Idiom::Before), .. })
                    if let (&Value::Int(bound), Value::Primitive(function), None) =
                        (first, second, &left) =>
                {
                    self.call_dyad(function, Value::Int(bound), right)
                }
                Value::Primitive(Primitive { idiom: Some(Idiom::After), .. })
                    if let (Value::Primitive(function), &Value::Int(bound), None) =
                        (first, second, &left) =>
                {
                    self.call_dyad(function, right, Value::Int(bound))
                }
                Value::Primitive(modifier) => match modifier.modifier(left.is_some()) {
                    Primitive { conjunction: Some(conjunction), .. } => {
                        conjunction(self, first, second, left, right)
                    }
                    Primitive { adverb: Some(adverb), .. } => adverb(self, first, left, right),
                    _ => Err(not_a_function()),
                }
                .map_err(|error| error.naming(modifier.spelling)),
                Value::Closure(closure) => {
                    self.call_block(&closure.block, closure, itself, left, right)
                }
                _ => Err(not_a_function()),
            },
            Derived::Atop { outer, inner } => {
                super::combinator::atop(self, outer, inner, left, right)
            }
            Derived::Fork { left: first, middle, right: last } => {
                let (right, left) = if first.class() == Class::Data {
                    (self.call(last, left, right)?, first.clone())
                } else {
                    (self.call(last, left.clone(), right.clone())?, self.call(first, left, right)?)
                };
                self.call(middle, left.present(), right)
            }
            Derived::Bound { left: bound, function } => match left {
                None => self.call(function, Some(bound.clone()), right),
                Some(_) => Err(Error::syntax("this function already has a left argument")),
            },
            Derived::Curried { .. } => Err(not_a_function()),
        }
    }

    #[inline(never)]
    fn call_block(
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
        let result = match self.run_block::<MAY_BE_DERIVED>(block, closure, itself, left, right) {
            Ok(Value::Unset) => self.make_tail_call(),
            result => result,
        };
        self.depth -= 1;
        result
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
            match self.run_block::<true>(&closure.block, closure, &function, left, right)? {
                Value::Unset => {}
                value => return Ok(value),
            }
        }
    }

    /// Yields `Unset` if the block ends in a tail call.
    #[inline(always)]
    fn run_block<const MAY_BE_DERIVED: bool>(
        &mut self,
        block: &Block,
        closure: &Closure,
        itself: &Value,
        left: Option<Value>,
        right: Value,
    ) -> Result<Value> {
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
        let scope = if block.has_scope { Some(Scope::new(outer)) } else { outer };
        std::mem::forget(std::mem::replace(&mut frame.scope, scope));

        let result = self.run_reserved(&body.code, &mut frame);

        frame.release(0);
        match frame.scope.take() {
            Some(scope) if block.has_scope => self.collector.leave(scope),
            outer => drop(outer),
        }
        self.keep_frame(frame);
        result.map_err(|error| leaving(block, error))
    }
}

#[cold]
pub(super) fn leaving(block: &Block, error: Error) -> Error {
    match block.kind {
        BlockKind::Immediate => error,
        _ => error.leaving(block.name.clone()),
    }
}

#[inline(never)]
fn give(data: &Value, left: Option<Value>, right: Value) -> Result<Value> {
    left.unwrap_or(Value::Nothing).discard();
    right.discard();
    Ok(data.clone())
}

fn runs_on_operands(kind: BlockKind) -> bool {
    matches!(
        kind,
        BlockKind::Adverb { immediate: true } | BlockKind::Conjunction { immediate: true }
    )
}

#[cold]
fn not_a_function() -> Error {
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
