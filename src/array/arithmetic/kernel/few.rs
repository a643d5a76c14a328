//! Sums, differences, products and extremes of a few narrow integers, worked out in place.
//!
//! The wider argument is overwritten an element at a time, or a copy of it if it is shared, and is
//! widened where a result does not fit.

use crate::array::{Array, Data, Kind, Value};
use crate::number::Dyadic;

/// Beyond this, a vector loop repays its start and its new array.
const LONGEST: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    Add,
    Subtract,
    SubtractFrom,
    Multiply,
    Min,
    Max,
}

/// The argument that is only read.
#[derive(Clone, Copy)]
enum Other<'a> {
    Atom(i32),
    Bits(u64),
    I8(&'a [i8]),
    I16(&'a [i16]),
    I32(&'a [i32]),
}

/// Leaves the result in `left`, or else changes nothing and gives `None`.
#[inline(always)]
pub(crate) fn update(operation: Dyadic, left: &mut Value, right: &mut Value) -> Option<()> {
    let (change, swapped) = match operation {
        Dyadic::Add => (Change::Add, Change::Add),
        Dyadic::Subtract => (Change::Subtract, Change::SubtractFrom),
        Dyadic::Multiply => (Change::Multiply, Change::Multiply),
        Dyadic::Min => (Change::Min, Change::Min),
        Dyadic::Max => (Change::Max, Change::Max),
        _ => return None,
    };
    let is_few = |list: &Array| list.is_plain_list() && list.len() <= LONGEST;
    match (&mut *left, &mut *right) {
        (Value::Array(list), Value::Int(atom)) if is_few(list) => {
            return apply(change, list, Other::Atom((*atom).try_into().ok()?));
        }
        (Value::Int(atom), Value::Array(list)) if is_few(list) => {
            apply(swapped, list, Other::Atom((*atom).try_into().ok()?))?;
        }
        (Value::Array(one), Value::Array(other))
            if is_few(one) && other.is_plain_list() && one.len() == other.len() =>
        {
            let merit = |list: &Array| 2 * list.kind() as u8 + u8::from(list.references() == 1);
            if merit(one) >= merit(other) {
                return apply(change, one, read(other)?);
            }
            apply(swapped, other, read(one)?)?;
        }
        _ => return None,
    }
    std::mem::swap(left, right);
    Some(())
}

#[inline(always)]
fn read(list: &Array) -> Option<Other<'_>> {
    Some(match list.data() {
        Data::I8(items) => Other::I8(items),
        Data::Bits(bits) => Other::Bits(*bits.words().first()?),
        Data::I16(items) => Other::I16(items),
        Data::I32(items) => Other::I32(items),
        _ => return None,
    })
}

#[inline(always)]
fn apply(change: Change, list: &mut Array, other: Other) -> Option<()> {
    let length = list.len();
    // A product of two wide integers may be too large for a double to hold.
    let is_wide = |other| matches!(other, Other::I32(_) | Other::Atom(..-0xffff | 0x10000..));
    match list.kind() {
        Kind::I8 | Kind::I16 => {}
        Kind::I32 if change != Change::Multiply || !is_wide(other) => {}
        _ => return None,
    }
    let done = match list.data_mut() {
        Data::I8(items) => resume(change, items, other, 0),
        Data::I16(items) => resume(change, items, other, 0),
        Data::I32(items) => resume(change, items, other, 0),
        _ => length,
    };
    if done < length {
        widen_and_finish(change, list.data_mut(), other, done);
    }
    Some(())
}

#[inline(never)]
fn widen_and_finish(change: Change, data: &mut Data, other: Other, mut done: usize) {
    while done < data.len() {
        done = match data {
            Data::I8(items) => {
                let mut wider: Vec<i16> = items.iter().map(|item| (*item).into()).collect();
                let done = resume(change, &mut wider, other, done);
                *data = Data::I16(wider.into());
                done
            }
            Data::I16(items) => {
                let mut wider: Vec<i32> = items.iter().map(|item| (*item).into()).collect();
                let done = resume(change, &mut wider, other, done);
                *data = Data::I32(wider.into());
                done
            }
            Data::I32(items) => {
                let mut wider: Vec<i64> = items.iter().map(|item| (*item).into()).collect();
                let done = resume(change, &mut wider, other, done);
                *data = Data::I64(wider.into());
                done
            }
            _ => unreachable!("every result fits 64 bits"),
        };
    }
}

trait Item: Copy + Into<i64> + TryFrom<i64> {}

impl<T: Copy + Into<i64> + TryFrom<i64>> Item for T {}

/// Changes the items from `start` on, until a result does not fit, and says how far it got.
#[inline(always)]
fn resume<T: Item>(change: Change, items: &mut [T], other: Other, start: usize) -> usize {
    let items = &mut items[start..];
    start
        + match other {
            Other::Atom(atom) => sweep(change, items, std::iter::repeat(atom.into())),
            Other::Bits(word) => {
                sweep(change, items, (start..).map(move |place| (word >> place & 1) as i64))
            }
            Other::I8(others) => {
                sweep(change, items, others[start..].iter().map(|other| (*other).into()))
            }
            Other::I16(others) => {
                sweep(change, items, others[start..].iter().map(|other| (*other).into()))
            }
            Other::I32(others) => {
                sweep(change, items, others[start..].iter().map(|other| (*other).into()))
            }
        }
}

#[inline(never)]
fn sweep<T: Item>(change: Change, items: &mut [T], others: impl Iterator<Item = i64>) -> usize {
    #[inline(always)]
    fn by<T: Item>(
        items: &mut [T],
        others: impl Iterator<Item = i64>,
        step: impl Fn(i64, i64) -> i64,
    ) -> usize {
        for (index, (item, other)) in items.iter_mut().zip(others).enumerate() {
            let Ok(result) = step((*item).into(), other).try_into() else {
                return index;
            };
            *item = result;
        }
        items.len()
    }
    match change {
        Change::Add => by(items, others, |x, y| x + y),
        Change::Subtract => by(items, others, |x, y| x - y),
        Change::SubtractFrom => by(items, others, |x, y| y - x),
        Change::Multiply => by(items, others, |x, y| x * y),
        Change::Min => by(items, others, i64::min),
        Change::Max => by(items, others, i64::max),
    }
}
