//! Copying and dropping a value, which the machine does more than anything else.
//!
//! The compiler's own `Clone` and `Drop` jump through a table of the variants. These come down to a
//! test of the tag and a change to a count, since every count lies in the same place.

use std::rc::Rc;

use super::Value;
use super::release::release_with;

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Value {
        if self.is_plain() {
            return match *self {
                Value::Int(integer) => Value::Int(integer),
                Value::Float(float) => Value::Float(float),
                Value::Char(code) => Value::Char(code),
                Value::Primitive(primitive) => Value::Primitive(primitive),
                Value::Nothing => Value::Nothing,
                _ => Value::Unset,
            };
        }
        // This lets the compiler leave out each variant's own test for overflow.
        assert!(self.references() < usize::MAX / 2);
        match self {
            Value::Array(array) => Value::Array(array.clone()),
            Value::Number(number) => Value::Number(number.clone()),
            Value::Derived(derived) => Value::Derived(derived.clone()),
            Value::Closure(closure) => Value::Closure(closure.clone()),
            Value::Native(native) => Value::Native(native.clone()),
            Value::Namespace(namespace) => Value::Namespace(namespace.clone()),
            _ => unreachable!("the other values are plain"),
        }
    }
}

impl Value {
    /// How many values share this one's memory, or 0 if it owns none.
    #[inline(always)]
    pub fn references(&self) -> usize {
        match self {
            Value::Array(array) => array.references(),
            Value::Number(number) => Rc::strong_count(number),
            Value::Derived(derived) => Rc::strong_count(derived),
            Value::Closure(closure) => Rc::strong_count(closure),
            Value::Native(native) => Rc::strong_count(native),
            Value::Namespace(namespace) => Rc::strong_count(namespace),
            _ => 0,
        }
    }

    /// Whether the value owns no memory.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        use Value::*;
        matches!(self, Unset | Nothing | Int(_) | Float(_) | Char(_) | Primitive(_))
    }

    /// Drops the value. Unlike the compiler's own drop, it makes a call only to free memory.
    #[inline(always)]
    pub fn discard(self) {
        #[inline(never)]
        fn free(value: Value) {
            match value {
                Value::Array(array) => drop(array),
                Value::Derived(derived) => derived.discard_last(),
                other => drop(other),
            }
        }
        if self.is_plain() {
            return std::mem::forget(self);
        }
        if self.references() <= 1 {
            return free(self);
        }
        match self {
            Value::Array(array) => drop(array),
            Value::Number(number) => drop(number),
            Value::Derived(derived) => drop(derived),
            Value::Closure(closure) => drop(closure),
            Value::Native(native) => drop(native),
            Value::Namespace(namespace) => drop(namespace),
            plain => std::mem::forget(plain),
        }
    }

    /// The same from the drop of something that holds it, where a chain of drops may be too long
    /// for the stack.
    #[inline(always)]
    pub fn release(self) {
        #[inline(never)]
        fn release_last(value: Value) {
            release_with(value, Value::discard);
        }
        if self.references() == 1 { release_last(self) } else { self.discard() }
    }

    /// Assignment for hot paths; see [`Value::discard`].
    #[inline(always)]
    pub fn set(&mut self, value: Value) {
        std::mem::replace(self, value).discard();
    }

    /// Assignment over a value that is known to be plain.
    #[inline(always)]
    pub fn fill(&mut self, value: Value) {
        debug_assert!(self.is_plain());
        std::mem::forget(std::mem::replace(self, value));
    }
}
