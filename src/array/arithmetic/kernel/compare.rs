//! Operations whose results are bits.
//!
//! A comparison is turned into "equal", "less" or, for doubles, "less or equal", by swapping its
//! sides or inverting its result. An operation on bits alone is done by the word, from its truth
//! table.

use super::lane::{Lane, for_integer, for_lane};
use super::loops::{self, Input};
use super::run::{Run, working_kind};
use crate::array::{Bits, Kind};
use crate::number::{Context, Dyadic, double};

pub(super) fn is_comparison(operation: Dyadic) -> bool {
    use Dyadic::*;
    matches!(operation, Less | LessEqual | Equal | NotEqual | GreaterEqual | Greater)
}

pub(super) fn compare(
    operation: Dyadic,
    left: &Run,
    right: &Run,
    context: &Context,
) -> Option<Bits> {
    let kind = working_kind(left.kind().max(right.kind()), context);
    for_integer!(kind, T => ordered::<T>(operation, &left.input(), &right.input()), _ => {
        let (left, right) = (left.input(), right.input());
        tested(&left, &right, |bits| put_doubles(bits, operation, &left, &right, context.tolerance))
    })
}

/// A comparison in a type whose order is total.
pub(super) fn ordered<T: Copy + PartialOrd>(
    operation: Dyadic,
    left: &Input<T>,
    right: &Input<T>,
) -> Option<Bits> {
    tested(left, right, |bits| put_ordered(bits, operation, left, right))
}

/// What `put` puts in place of no bits, unless both sides are single.
#[inline(always)]
fn tested<T: Copy>(left: &Input<T>, right: &Input<T>, put: impl FnOnce(&mut Bits)) -> Option<Bits> {
    let mut bits =
        (!matches!((left, right), (Input::One(_), Input::One(_)))).then(Bits::default)?;
    put(&mut bits);
    Some(bits)
}

#[inline]
pub(super) fn put_ordered<T: Copy + PartialOrd>(
    bits: &mut Bits,
    operation: Dyadic,
    left: &Input<T>,
    right: &Input<T>,
) {
    use Dyadic::*;
    let is_inverted = matches!(operation, NotEqual | GreaterEqual | LessEqual);
    let sides =
        if matches!(operation, Greater | LessEqual) { [right, left] } else { [left, right] };
    match operation {
        Equal | NotEqual => loops::put_tests(bits, sides, is_inverted, |x, y| x == y),
        _ => loops::put_tests(bits, sides, is_inverted, |x, y| x < y),
    }
}

pub(super) fn put_doubles(
    bits: &mut Bits,
    operation: Dyadic,
    left: &Input<f64>,
    right: &Input<f64>,
    tolerance: f64,
) {
    use Dyadic::*;
    let near = move |x, y| double::equal(x, y, tolerance);
    let sides =
        if matches!(operation, Greater | GreaterEqual) { [right, left] } else { [left, right] };
    match operation {
        LessEqual | GreaterEqual if tolerance == 0.0 => {
            loops::put_tests(bits, sides, false, |x, y| x <= y)
        }
        _ if tolerance == 0.0 => put_ordered(bits, operation, left, right),
        Equal | NotEqual => loops::put_tests(bits, sides, operation == NotEqual, near),
        Less | Greater => loops::put_tests(bits, sides, false, move |x, y| (x < y) & !near(x, y)),
        _ => loops::put_tests(bits, sides, false, move |x, y| (x < y) | near(x, y)),
    }
}

/// 1 for each number that is not 0.
pub(super) fn nonzero(run: &Run) -> Run<'static> {
    let bits = for_lane!(run.kind(), T => {
        ordered(Dyadic::NotEqual, &run.input(), &Input::One(T::from_integer(0)))
    });
    bits.map_or_else(|| Run::Int((!matches!(run, Run::Int(0))).into()), Run::from)
}

/// For an operation that makes a bit of any two bits, its result on x and y at place 2x + y.
#[inline(always)]
pub(super) fn truth_table(operation: Dyadic) -> Option<u8> {
    use Dyadic::*;
    Some(match operation {
        Multiply | Min | And | Lcm | AbsLcm | BitAnd | TimesAbs => 0b1000,
        Max | Or | ProbableOr | Gcd | BitOr => 0b1110,
        NotEqual | Xor | BitXor | AbsDifference => 0b0110,
        Equal => 0b1001,
        Less | Residue => 0b0010,
        LessEqual => 0b1011,
        Greater => 0b0100,
        GreaterEqual => 0b1101,
        Nand | BooleanNand => 0b0111,
        Nor | BooleanNor => 0b0001,
        _ => return None,
    })
}

/// Both runs must be of the kind `Bits`.
pub(super) fn by_table(table: u8, left: &Run, right: &Run) -> Option<Bits> {
    fn words<'a>(run: &'a Run) -> Input<'a, u64> {
        match run {
            Run::Bits(bits) => Input::Many(bits.words().into()),
            single => Input::One(if matches!(single, Run::Int(0)) { 0 } else { u64::MAX }),
        }
    }
    let count = if matches!(left, Run::Bits(_)) { left.len() } else { right.len() };
    let (left, right) = (words(left), words(right));
    tested(&left, &right, |bits| put_by_table(bits, table, &left, &right, count))
}

/// The same for the words of `count` bits, in place of `bits`.
#[inline]
pub(super) fn put_by_table(
    bits: &mut Bits,
    table: u8,
    left: &Input<u64>,
    right: &Input<u64>,
    count: usize,
) {
    let words = loops::zip(left, right, move |x, y| word_by_table(table, x, y));
    *bits = Bits::from_words(words.unwrap_or_default(), count);
}

#[inline(always)]
pub(super) fn word_by_table(table: u8, x: u64, y: u64) -> u64 {
    let result = |place: u8| 0u64.wrapping_sub((table >> place & 1).into());
    let (neither, only_right, only_left, both) = (result(0), result(1), result(2), result(3));
    let (for_right, for_left) = (neither ^ only_right, neither ^ only_left);
    let for_both = for_right ^ only_left ^ both;
    neither ^ (y & for_right) ^ (x & (for_left ^ (y & for_both)))
}
