//! The one value type.
//!
//! Every payload is an integer or a pointer of one word, so that a `Value` travels in two
//! registers. That is why floats and characters are wrapped.

use std::fmt;
use std::rc::Rc;

use super::{Array, Data};
use crate::eval::{Closure, Derived, Namespace, Native, Primitive};
use crate::number::Number;

/// Anything that a variable or an array can hold.
#[derive(Debug, Default)]
pub(crate) enum Value {
    /// The content of a variable that has not been assigned. No expression yields it.
    #[default]
    Unset,
    /// An absent argument, or the result of a call that has none.
    Nothing,
    /// In the IEEE model this is within ±2^53, and is the same number as the equal `Float`.
    Int(i64),
    /// Only the IEEE model has these.
    Float(Double),
    Char(CodePoint),
    Primitive(&'static Primitive),
    Array(Array),
    /// A number that neither `Int` nor `Float` can hold.
    Number(Rc<Number>),
    Derived(Rc<Derived>),
    Closure(Rc<Closure>),
    Native(Rc<Native>),
    Namespace(Rc<Namespace>),
}

/// The part that a value plays in a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Unset,
    Nothing,
    Data,
    Function,
    /// A modifier of one operand.
    Adverb,
    /// A modifier of two operands.
    Conjunction,
    /// A function or an adverb, according to what stands on its left.
    Hybrid,
}

/// An `f64`, kept as its bits.
#[derive(Clone, Copy)]
pub(crate) struct Double(u64);

impl Double {
    #[inline(always)]
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

impl fmt::Debug for Double {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.get().fmt(formatter)
    }
}

/// A code point. Unlike a `char`, it may be a surrogate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CodePoint(u64);

impl CodePoint {
    #[inline(always)]
    pub fn get(self) -> u32 {
        self.0 as u32
    }

    /// The character to print: a surrogate has none, and becomes U+FFFD.
    pub fn to_char(self) -> char {
        char::from_u32(self.get()).unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}

impl Value {
    #[inline(always)]
    pub fn code_point(code: u32) -> Value {
        Value::Char(CodePoint(code.into()))
    }

    /// A list of characters.
    pub fn text(text: &str) -> Value {
        Array::list(Data::text(text)).into()
    }

    /// A list in the narrowest storage that holds `items`.
    pub fn list(items: impl IntoIterator<Item = Value>) -> Value {
        Array::list(items.into_iter().collect::<Data>()).into()
    }

    /// Moves the value out, leaving `Unset`.
    #[inline(always)]
    pub fn take(&mut self) -> Value {
        std::mem::take(self)
    }

    /// `None` for `Nothing`.
    #[inline(always)]
    pub fn present(self) -> Option<Value> {
        if matches!(self, Value::Nothing) {
            self.discard();
            return None;
        }
        Some(self)
    }

    #[inline]
    pub fn class(&self) -> Class {
        match self {
            Value::Unset => Class::Unset,
            Value::Nothing => Class::Nothing,
            Value::Primitive(primitive) => primitive.class(),
            Value::Closure(closure) => closure.block.class(),
            Value::Derived(derived) => derived.class(),
            Value::Native(native) => native.class,
            _ => Class::Data,
        }
    }

    #[inline]
    pub fn is_number(&self) -> bool {
        matches!(self, Value::Int(_) | Value::Float(_) | Value::Number(_))
    }

    #[inline]
    pub fn is_primitive(&self, primitive: &Primitive) -> bool {
        matches!(self, Value::Primitive(own) if own.means(primitive))
    }

    #[inline]
    pub fn as_array(&self) -> Option<&Array> {
        match self {
            Value::Array(array) => Some(array),
            _ => None,
        }
    }

    /// An array as it is, and an atom as the only element of an array of rank 0.
    #[inline]
    pub fn into_array(self) -> Array {
        match self {
            Value::Array(array) => array,
            atom => Array::unit(atom),
        }
    }

    /// An atom's shape is empty.
    #[inline]
    pub fn shape(&self) -> &[usize] {
        self.as_array().map_or(&[], Array::shape)
    }

    #[inline]
    pub fn rank(&self) -> usize {
        self.shape().len()
    }

    /// The value of an atom that is a whole number and fits.
    #[inline]
    pub fn as_integer(&self) -> Option<i64> {
        match self {
            Value::Int(integer) => Some(*integer),
            Value::Float(float) => {
                let integer = float.get() as i64;
                (integer as f64 == float.get() && integer != i64::MAX).then_some(integer)
            }
            Value::Number(number) => number.to_i64(),
            _ => None,
        }
    }

    /// The value of an `Int` or a `Float`.
    #[inline]
    pub fn as_f64(&self) -> Option<f64> {
        match self {
            Value::Int(integer) => Some(*integer as f64),
            Value::Float(float) => Some(float.get()),
            _ => None,
        }
    }

    /// Any numeric atom as a member of the tower, borrowed where it is large.
    pub fn as_number(&self) -> Option<std::borrow::Cow<'_, Number>> {
        use std::borrow::Cow;
        match self {
            Value::Int(integer) => Some(Cow::Owned(Number::Small(*integer))),
            Value::Float(float) => Some(Cow::Owned(Number::Double(float.get()))),
            Value::Number(number) => Some(Cow::Borrowed(number)),
            _ => None,
        }
    }

    /// The text of a character, or of a list that holds nothing else.
    pub fn as_text(&self) -> Option<String> {
        match self {
            Value::Char(code) => Some(code.to_char().into()),
            Value::Array(array) if array.rank() == 1 => array.data().as_text(),
            _ => None,
        }
    }
}

impl From<i64> for Value {
    #[inline(always)]
    fn from(integer: i64) -> Value {
        Value::Int(integer)
    }
}

impl From<usize> for Value {
    #[inline(always)]
    fn from(count: usize) -> Value {
        Value::Int(count as i64)
    }
}

impl From<bool> for Value {
    #[inline(always)]
    fn from(truth: bool) -> Value {
        Value::Int(truth.into())
    }
}

impl From<f64> for Value {
    #[inline(always)]
    fn from(float: f64) -> Value {
        Value::Float(Double(float.to_bits()))
    }
}

impl From<char> for Value {
    fn from(character: char) -> Value {
        Value::code_point(character.into())
    }
}

impl From<Array> for Value {
    #[inline(always)]
    fn from(array: Array) -> Value {
        Value::Array(array)
    }
}

impl From<Number> for Value {
    #[inline]
    fn from(number: Number) -> Value {
        match number {
            Number::Small(integer) => Value::Int(integer),
            Number::Double(float) => float.into(),
            large => Value::Number(Rc::new(large)),
        }
    }
}

impl From<&'static Primitive> for Value {
    fn from(primitive: &'static Primitive) -> Value {
        Value::Primitive(primitive)
    }
}

impl From<Derived> for Value {
    #[inline(always)]
    fn from(derived: Derived) -> Value {
        Value::Derived(Rc::new(derived))
    }
}
