//! A hash on which matching values agree, whatever storage holds them.

use std::hash::{BuildHasher, Hasher as _};
use std::ops::Range;
use std::rc::Rc;

use crate::array::{Data, Value};
use crate::number::{self, Number};

/// How many elements inside a value are looked at. Each array shares what it is allowed among its
/// elements, and uses half, which bounds both the stack and the time on values that share parts.
const ALLOWANCE: usize = 1 << 24;
const CHARACTER: u64 = 0x5bd1 << 48;

/// The same for values that match without tolerance, and in every run of the program unless the
/// value holds an operation or a namespace.
pub(crate) fn hash(value: &Value) -> u64 {
    mix(0, Hasher::EXACT.word(value, ALLOWANCE))
}

#[inline(always)]
pub(super) fn mix(state: u64, word: u64) -> u64 {
    let product = u128::from(state ^ word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

#[inline(always)]
fn float_word(float: f64) -> u64 {
    let number = Value::from(float);
    let word = number.as_integer().map_or(float.to_bits(), |integer| integer as u64);
    number.discard();
    word
}

fn large_number(large: &Number) -> u64 {
    let mut state = foldhash::fast::FixedState::default().build_hasher();
    number::hash(large, &mut state);
    state.finish()
}

#[derive(Clone, Copy)]
pub(super) struct Hasher {
    /// If not, all numbers hash alike, as they must when near ones match.
    exact: bool,
}

impl Hasher {
    pub const EXACT: Hasher = Hasher { exact: true };
    pub const ROUGH: Hasher = Hasher { exact: false };

    pub fn run(self, data: &Data, range: Range<usize>) -> u64 {
        self.fold(0, data, range, ALLOWANCE)
    }

    fn fold(self, state: u64, data: &Data, range: Range<usize>, allowance: usize) -> u64 {
        let count = range.len();
        let word = |value: &Value| self.word(value, allowance);
        match data {
            Data::C8(codes) => {
                codes[range].iter().map(|code| CHARACTER | u64::from(*code)).fold(state, mix)
            }
            Data::F64(floats) if self.exact => {
                floats[range].iter().map(|float| float_word(*float)).fold(state, mix)
            }
            Data::Boxed(items) => {
                let share = allowance >> count.next_power_of_two().ilog2();
                items[range].iter().map(|item| self.word(item, share)).fold(state, mix)
            }
            data => with_integers!(data,
                items => self.fold_integers(state, &items[range]),
                _ => range.map(|index| word(&data.get(index))).fold(state, mix)
            ),
        }
    }

    fn fold_integers<T: Copy + Into<i64>>(self, state: u64, integers: &[T]) -> u64 {
        let word = |integer: &T| {
            if self.exact { (*integer).into() as u64 } else { 0 }
        };
        integers.iter().map(word).fold(state, mix)
    }

    fn word(self, value: &Value, allowance: usize) -> u64 {
        match value {
            Value::Int(_) | Value::Float(_) | Value::Number(_) if !self.exact => 0,
            Value::Int(integer) => *integer as u64,
            Value::Float(float) => float_word(float.get()),
            Value::Number(number) => {
                value.as_integer().map_or_else(|| large_number(number), |integer| integer as u64)
            }
            Value::Char(code) => CHARACTER | u64::from(code.get()),
            Value::Array(_) | Value::Derived(_) if allowance == 0 => 1,
            Value::Array(array) => {
                let state =
                    array.shape().iter().fold(u64::MAX, |state, length| mix(state, *length as u64));
                self.fold(state, array.data(), 0..array.len().min(allowance), allowance / 2)
            }
            Value::Derived(derived) => {
                derived.parts().fold(2, |state, part| mix(state, self.word(part, allowance / 4)))
            }
            Value::Primitive(primitive) => std::ptr::from_ref(*primitive).addr() as u64,
            Value::Closure(closure) => Rc::as_ptr(closure).addr() as u64,
            Value::Native(native) => Rc::as_ptr(native).addr() as u64,
            Value::Namespace(namespace) => Rc::as_ptr(&namespace.scope).addr() as u64,
            Value::Unset | Value::Nothing => 0,
        }
    }
}
