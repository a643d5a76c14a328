//! Arithmetic on as few integers or characters as lie inline, such as a pair or a short string.
//!
//! Whatever their kinds, the arguments are widened to sixteen 32-bit lanes, and the results are
//! narrowed again. So there is no loop, and one piece of code for each operation. As in an inline
//! store, the elements start at the second lane, and the lanes after them hold anything.

use std::array::from_fn;

use super::compare::is_comparison;
use super::lane::Integer;
use super::loops::vectorised;
use crate::array::{Bits, Data, Store, Value};
use crate::number::{Dyadic, Monadic};

pub(super) const LONGEST: usize = 15;

type Lanes = [i32; LONGEST + 1];

/// Which arguments are characters.
pub(super) type Texts = [bool; 2];

/// Each argument is an atom, or has `count` elements. Characters must be ones that have arithmetic.
#[inline]
pub(super) fn dyadic(
    operation: Dyadic,
    [left, right]: [&Value; 2],
    texts: Texts,
    count: usize,
) -> Option<Data> {
    use Dyadic::*;
    let is_text = match (operation, texts) {
        (_, [false, false]) | (Subtract, [true, true]) => false,
        (_, [true, true]) if is_comparison(operation) => false,
        (Add | Subtract, [true, false]) | (Add, [false, true]) => true,
        _ => return None,
    };
    vectorised(
        #[inline(always)]
        move || {
            let (x, y) = (load(left)?, load(right)?);
            let results = match operation {
                Add => each(x, y, i32::add),
                Subtract => each(x, y, i32::subtract),
                Multiply => each(x, y, i32::multiply),
                Min => each(x, y, |x, y| (x.min(y), 0)),
                Max => each(x, y, |x, y| (x.max(y), 0)),
                Residue | Modulus => remainders(y, x, count)?,
                EuclideanModulo => remainders(x, y, count)?,
                _ => return compare(operation, x, y, count),
            };
            narrowed(results, count, is_text)
        },
    )
}

#[inline]
pub(super) fn monadic(operation: Monadic, right: &Value, count: usize) -> Option<Data> {
    vectorised(
        #[inline(always)]
        move || {
            let y = load(right)?;
            let results = match operation {
                Monadic::Abs => each(y, y, |y, _| y.magnitude()),
                Monadic::Sign => each(y, y, |y, _| (y.signum(), 0)),
                _ => return None,
            };
            narrowed(results, count, false)
        },
    )
}

#[inline(always)]
fn load(value: &Value) -> Option<Lanes> {
    #[inline(always)]
    fn widened<T: Copy + Into<i32>, const N: usize>(lanes: &[T; N]) -> Lanes {
        from_fn(|lane| if lane < N { lanes[lane].into() } else { 0 })
    }
    #[inline(never)]
    fn copied<T: Copy + Into<i32>>(items: &[T]) -> Lanes {
        let mut lanes = Lanes::default();
        lanes[1..].iter_mut().zip(items).for_each(|(lane, item)| *lane = (*item).into());
        lanes
    }
    Some(match value {
        Value::Array(array) => match array.data() {
            Data::I8(Store::Inline(lanes)) => widened(lanes),
            Data::I16(Store::Inline(lanes)) => widened(lanes),
            Data::I32(Store::Inline(lanes)) => widened(lanes),
            Data::C8(Store::Inline(lanes)) => widened(lanes),
            Data::Bits(bits) => {
                let word = (bits.words()[0] << 1) as i32;
                from_fn(|lane| word >> lane & 1)
            }
            Data::I8(items) => copied(items),
            Data::I16(items) => copied(items),
            Data::I32(items) => copied(items),
            _ => return None,
        },
        Value::Int(integer) => [i32::try_from(*integer).ok()?; _],
        Value::Char(code) => [code.get() as i32; _],
        _ => return None,
    })
}

/// The results, and for each something that is 0 unless it overflowed.
#[inline(always)]
fn each(x: Lanes, y: Lanes, step: impl Fn(i32, i32) -> (i32, i32)) -> [Lanes; 2] {
    let (mut results, mut faults) = (Lanes::default(), Lanes::default());
    for lane in 0..=LONGEST {
        (results[lane], faults[lane]) = step(x[lane], y[lane]);
    }
    [results, faults]
}

#[inline(never)]
fn remainders(mut dividends: Lanes, divisors: Lanes, count: usize) -> Option<[Lanes; 2]> {
    for (dividend, divisor) in dividends[1..=count].iter_mut().zip(&divisors[1..]) {
        *dividend = dividend.rem_euclid(Some(*divisor).filter(|divisor| *divisor > 0)?);
    }
    Some([dividends, Lanes::default()])
}

#[inline(always)]
fn compare(operation: Dyadic, x: Lanes, y: Lanes, count: usize) -> Option<Data> {
    #[inline(always)]
    fn marks(x: Lanes, y: Lanes, holds: impl Fn(i32, i32) -> bool) -> i32 {
        let mut marks = 0;
        for lane in 0..=LONGEST {
            marks |= -i32::from(holds(x[lane], y[lane])) & 1 << lane;
        }
        marks
    }
    let found = match operation {
        Dyadic::Equal | Dyadic::NotEqual => marks(x, y, |x, y| x == y),
        Dyadic::Less | Dyadic::GreaterEqual => marks(x, y, |x, y| x < y),
        Dyadic::Greater | Dyadic::LessEqual => marks(x, y, |x, y| x > y),
        _ => return None,
    };
    let is_inverted =
        matches!(operation, Dyadic::NotEqual | Dyadic::GreaterEqual | Dyadic::LessEqual);
    Some(Data::Bits(Bits::from_word((if is_inverted { !found } else { found }) as u64 >> 1, count)))
}

#[inline(always)]
fn narrowed([mut results, faults]: [Lanes; 2], count: usize, is_text: bool) -> Option<Data> {
    // A negative character, like an overflow, must leave `widest` negative.
    let (mut widest, signs) = (0, -i32::from(!is_text));
    for lane in 0..=LONGEST {
        let used = -i32::from((lane as u32).wrapping_sub(1) < count as u32);
        widest |= ((results[lane] ^ (results[lane] >> 31 & signs)) | faults[lane]) & used;
        results[lane] = results[lane] & used | count as i32 & !used;
    }
    let elements = || results[1..=count].iter();
    Some(match (widest, is_text) {
        (0..0x80, false) => Data::I8(Store::Inline(from_fn(|lane| results[lane] as i8))),
        (0..0x100, true) => Data::C8(Store::Inline(from_fn(|lane| results[lane] as u8))),
        (..0, _) | (_, true) => return None,
        (..0x8000, _) if count < 8 => {
            Data::I16(Store::Inline(from_fn(|lane| results[lane] as i16)))
        }
        (..0x8000, _) => Data::I16(Store::Own(elements().map(|result| *result as i16).collect())),
        _ if count < 4 => Data::I32(Store::Inline(from_fn(|lane| results[lane]))),
        _ => Data::I32(Store::Own(elements().copied().collect())),
    })
}
