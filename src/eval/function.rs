//! Functions that are made while a program runs.

use std::fmt;
use std::rc::Rc;

use super::{Block, Idiom, Machine, Primitive, Scope};
use crate::array::{Class, Result, Value};

/// A function built from other values.
#[derive(Clone, Debug)]
pub(crate) enum Derived {
    /// A modifier with its operands. An adverb's `right` is `Nothing`.
    Modified { modifier: Value, left: Value, right: Value },
    /// `outer` applied to the result of `inner`.
    Atop { outer: Value, inner: Value },
    /// `middle` applied between the results of `left` and `right`.
    Fork { left: Value, middle: Value, right: Value },
    /// A function with its left argument, waiting for the right one.
    Bound { left: Value, function: Value },
    /// A conjunction with its right operand, which makes an adverb.
    Curried { modifier: Value, right: Value },
}

impl Derived {
    /// A fork, or an atop if `left` is `Nothing`.
    #[inline(always)]
    pub fn train(left: Value, middle: Value, right: Value) -> Derived {
        match left {
            Value::Nothing => {
                std::mem::forget(left);
                Derived::Atop { outer: middle, inner: right }
            }
            left => Derived::Fork { left, middle, right },
        }
    }

    /// What a primitive modifier makes of its operands.
    #[inline]
    pub(super) fn by(modifier: &'static Primitive, left: Value, right: Value) -> Result<Value> {
        match modifier.derives {
            Some(derive) => derive(&left, &right),
            None => Ok(Derived::Modified { modifier: modifier.into(), left, right }.into()),
        }
    }

    /// Whether `modifier` is one, and takes a right operand just if `right` is not `Nothing`.
    #[inline]
    pub(super) fn fits(modifier: &Value, right: &Value) -> bool {
        match right {
            _ if let Value::Primitive(own) = modifier => {
                own.takes_operands(!matches!(right, Value::Nothing))
            }
            Value::Nothing => matches!(modifier.class(), Class::Adverb | Class::Hybrid),
            _ => modifier.class() == Class::Conjunction,
        }
    }

    /// The idiom of the primitive modifier that derived this, and its operands.
    #[inline]
    pub(super) fn idiom(&self) -> Option<(Idiom, &Value, &Value)> {
        match self {
            Derived::Modified { modifier: Value::Primitive(modifier), left, right } => {
                Some((modifier.idiom?, left, right))
            }
            Derived::Atop { outer, inner } => Some((Idiom::Atop, outer, inner)),
            _ => None,
        }
    }

    pub fn class(&self) -> Class {
        if matches!(self, Derived::Curried { .. }) { Class::Adverb } else { Class::Function }
    }

    /// The values that this is made of, in the order in which they are written.
    pub fn parts(&self) -> impl Iterator<Item = &Value> {
        let parts = match self {
            Derived::Modified { left, modifier: middle, right }
            | Derived::Fork { left, middle, right } => [left, middle, right],
            Derived::Atop { outer: left, inner: right }
            | Derived::Bound { left, function: right }
            | Derived::Curried { modifier: left, right } => [left, right, &Value::Nothing],
        };
        parts.into_iter().filter(|part| !matches!(part, Value::Nothing))
    }

    /// Drops the last reference to one, with fewer calls than the compiler's own drop makes. The
    /// parts are read where they lie, since a copy would wait for the writes that made them.
    #[inline(always)]
    pub fn discard_last(mut self: Rc<Derived>) {
        let Some(parts) = Rc::get_mut(&mut self).map(Derived::take_parts) else { return };
        std::mem::forget(Rc::into_inner(self));
        release_all(parts);
    }

    #[inline(always)]
    fn take_parts(&mut self) -> [Value; 3] {
        match self {
            Derived::Modified { left, modifier: middle, right }
            | Derived::Fork { left, middle, right } => [left.take(), middle.take(), right.take()],
            Derived::Atop { outer: left, inner: right }
            | Derived::Bound { left, function: right }
            | Derived::Curried { modifier: left, right } => {
                [left.take(), right.take(), Value::Unset]
            }
        }
    }
}

#[inline(always)]
fn release_all([first, second, third]: [Value; 3]) {
    first.release();
    second.release();
    third.release();
}

impl Drop for Derived {
    fn drop(&mut self) {
        release_all(self.take_parts());
    }
}

/// A block, with the scope in which it was written.
pub(crate) struct Closure {
    pub block: Rc<Block>,
    pub scope: Option<Rc<Scope>>,
}

impl fmt::Debug for Closure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.block.text())
    }
}

type NativeBody = dyn Fn(&mut Machine, Option<Value>, Value) -> Result<Value>;

/// A function written in Rust that carries state, such as a method of a hash map.
pub(crate) struct Native {
    pub name: &'static str,
    pub class: Class,
    /// A modifier's is given its operands, and returns what they derive.
    pub(super) body: Box<NativeBody>,
}

impl Native {
    pub fn value(
        name: &'static str,
        body: impl Fn(&mut Machine, Option<Value>, Value) -> Result<Value> + 'static,
    ) -> Value {
        Value::Native(Rc::new(Native { name, class: Class::Function, body: Box::new(body) }))
    }

    /// A modifier that acts as soon as it has its operands. An adverb's right one is `Nothing`.
    pub fn modifier(
        class: Class,
        derive: impl Fn(&mut Machine, Value, Value) -> Result<Value> + 'static,
    ) -> Value {
        let body = Box::new(move |machine: &mut Machine, left: Option<Value>, right| {
            derive(machine, left.unwrap_or(Value::Nothing), right)
        });
        Value::Native(Rc::new(Native { name: "modifier", class, body }))
    }
}

impl fmt::Debug for Native {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name)
    }
}
