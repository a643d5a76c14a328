//! Arithmetic on as few integers or characters as lie inline, such as a pair or a short string.
//!
//! Whatever their kinds, the arguments are widened to sixteen 32-bit lanes in two AVX2 registers,
//! and the results are narrowed again. So there is no loop, and one piece of code for each
//! operation. As in an inline store, the elements start at the second lane, and the lanes after them
//! hold anything. Without AVX2, or for results that would not lie inline, the loops do this work.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::compare::is_comparison;
use crate::array::tiny::Tiny;
use crate::array::{Data, Kind, Store, Value};
use crate::number::{Dyadic, Monadic};

pub(super) const LONGEST: usize = 15;

type Lanes = [__m256i; 2];

#[inline(always)]
fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
}

/// Each argument is an atom, or has `count` elements. `texts` says which are characters, and those
/// must be ones that have arithmetic.
#[inline]
pub(super) fn dyadic(
    operation: Dyadic,
    [left, right]: [&Value; 2],
    texts: [bool; 2],
    count: usize,
) -> Option<Tiny> {
    use Dyadic::*;
    let is_text = match (operation, texts) {
        (_, [false, false]) | (Subtract, [true, true]) => false,
        (_, [true, true]) if is_comparison(operation) => false,
        (Add | Subtract, [true, false]) | (Add, [false, true]) => true,
        _ => return None,
    };
    // SAFETY: the instructions are available.
    is_available().then(|| unsafe { on_two(operation, left, right, count, is_text) })?
}

#[inline]
pub(super) fn monadic(operation: Monadic, right: &Value, count: usize) -> Option<Tiny> {
    // SAFETY: the instructions are available.
    is_available().then(|| unsafe { on_one(operation, right, count) })?
}

#[target_feature(enable = "avx2")]
fn on_two(
    operation: Dyadic,
    left: &Value,
    right: &Value,
    count: usize,
    is_text: bool,
) -> Option<Tiny> {
    use Dyadic::*;
    let (x, y) = (load(left)?, load(right)?);
    macro_rules! each {
        ($step:ident($x:ident, $y:ident)) => {
            [$step($x[0], $y[0]), $step($x[1], $y[1])]
        };
    }
    let marks = match operation {
        Equal | NotEqual => each!(_mm256_cmpeq_epi32(x, y)),
        Greater | LessEqual => each!(_mm256_cmpgt_epi32(x, y)),
        Less | GreaterEqual => each!(_mm256_cmpgt_epi32(y, x)),
        _ => {
            let results = match operation {
                Add if are_within(x, y, 30, count) => each!(_mm256_add_epi32(x, y)),
                Subtract if are_within(x, y, 30, count) => each!(_mm256_sub_epi32(x, y)),
                Multiply if are_within(x, y, 15, count) => each!(_mm256_mullo_epi32(x, y)),
                ProbableOr if are_within(x, y, 15, count) => {
                    let (sums, products) =
                        (each!(_mm256_add_epi32(x, y)), each!(_mm256_mullo_epi32(x, y)));
                    each!(_mm256_sub_epi32(sums, products))
                }
                Min => each!(_mm256_min_epi32(x, y)),
                Max => each!(_mm256_max_epi32(x, y)),
                Residue | Modulus => remainders(y, x, count)?,
                EuclideanModulo => remainders(x, y, count)?,
                _ => return None,
            };
            return narrowed(results, count, is_text);
        }
    };
    let inversion =
        if matches!(operation, NotEqual | LessEqual | GreaterEqual) { u32::MAX } else { 0 };
    Some(Tiny::new(((signs(marks) ^ inversion) >> 1).into(), count, Kind::Bits))
}

#[target_feature(enable = "avx2")]
fn on_one(operation: Monadic, right: &Value, count: usize) -> Option<Tiny> {
    let (y, one) = (load(right)?, _mm256_set1_epi32(1));
    let results = match operation {
        Monadic::Abs if is_below(magnitudes(y), 1 << 30, count) => {
            [_mm256_abs_epi32(y[0]), _mm256_abs_epi32(y[1])]
        }
        Monadic::Sign => [_mm256_sign_epi32(one, y[0]), _mm256_sign_epi32(one, y[1])],
        _ => return None,
    };
    narrowed(results, count, false)
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(value: &Value) -> Option<Lanes> {
    let zero = _mm256_setzero_si256();
    let array = match value {
        Value::Array(array) => array,
        Value::Int(integer) => return Some([_mm256_set1_epi32(i32::try_from(*integer).ok()?); 2]),
        Value::Char(code) => return Some([_mm256_set1_epi32(code.get() as i32); 2]),
        _ => return None,
    };
    Some(match array.data() {
        Data::I8(Store::Inline(lanes)) => {
            let bytes = cast(*lanes);
            [_mm256_cvtepi8_epi32(bytes), _mm256_cvtepi8_epi32(_mm_srli_si128::<8>(bytes))]
        }
        Data::C8(Store::Inline(lanes)) => {
            let bytes = cast(*lanes);
            [_mm256_cvtepu8_epi32(bytes), _mm256_cvtepu8_epi32(_mm_srli_si128::<8>(bytes))]
        }
        Data::I16(Store::Inline(lanes)) => [_mm256_cvtepi16_epi32(cast(*lanes)), zero],
        Data::I32(Store::Inline(lanes)) => [_mm256_zextsi128_si256(cast(*lanes)), zero],
        Data::Bits(bits) => {
            let (word, one) = (bits.first_word() as i32, _mm256_set1_epi32(1));
            let places = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
            let spread =
                |word| _mm256_and_si256(_mm256_srlv_epi32(_mm256_set1_epi32(word), places), one);
            [spread(word << 1), spread(word >> 7)]
        }
        _ => return None,
    })
}

/// The highest bit of each lane.
#[inline]
#[target_feature(enable = "avx2")]
fn signs([low, high]: Lanes) -> u32 {
    let signs = |half| _mm256_movemask_ps(_mm256_castsi256_ps(half)) as u32;
    signs(low) | signs(high) << 8
}

/// Each number, or its complement if it is negative: so as many bits as it needs beside its sign.
#[inline]
#[target_feature(enable = "avx2")]
fn magnitudes([low, high]: Lanes) -> Lanes {
    let magnitudes = |half| _mm256_xor_si256(half, _mm256_srai_epi32::<31>(half));
    [magnitudes(low), magnitudes(high)]
}

/// Whether each of the elements is less than `bound`.
#[inline]
#[target_feature(enable = "avx2")]
fn is_below([low, high]: Lanes, bound: i32, count: usize) -> bool {
    let excess = |half| _mm256_cmpgt_epi32(half, _mm256_set1_epi32(bound - 1));
    signs([excess(low), excess(high)]) & used(count) == 0
}

/// Whether both arguments need no more than this many bits beside their signs.
#[inline]
#[target_feature(enable = "avx2")]
fn are_within(x: Lanes, y: Lanes, bits: u32, count: usize) -> bool {
    let (x, y) = (magnitudes(x), magnitudes(y));
    is_below([_mm256_or_si256(x[0], y[0]), _mm256_or_si256(x[1], y[1])], 1 << bits, count)
}

/// A bit for each lane that holds an element.
#[inline(always)]
fn used(count: usize) -> u32 {
    (2 << count) - 2
}

#[inline]
#[target_feature(enable = "avx2")]
fn remainders(dividends: Lanes, divisors: Lanes, count: usize) -> Option<Lanes> {
    let mut results: [i32; 16] = cast(dividends);
    let divisors: [i32; 16] = cast(divisors);
    for (result, divisor) in results[1..=count].iter_mut().zip(&divisors[1..]) {
        *result = result.rem_euclid(Some(*divisor).filter(|divisor| *divisor > 0)?);
    }
    Some(cast(results))
}

#[inline]
#[target_feature(enable = "avx2")]
fn narrowed(results: Lanes, count: usize, is_text: bool) -> Option<Tiny> {
    // Packing works within each half of a register, so the quarters are then put back in order.
    let shorts =
        _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi32(results[0], results[1]));
    let (low, high) = (_mm256_castsi256_si128(shorts), _mm256_extracti128_si256::<1>(shorts));
    let fits = |bound| is_below(magnitudes(results), bound, count);
    let (elements, kind) = match count {
        _ if is_text => {
            (signs(results) & used(count) == 0 && fits(0x100)).then_some(())?;
            (_mm_srli_si128::<1>(_mm_packus_epi16(low, high)), Kind::C8)
        }
        _ if fits(0x80) => (_mm_srli_si128::<1>(_mm_packs_epi16(low, high)), Kind::I8),
        ..8 if fits(0x8000) => (_mm_srli_si128::<2>(low), Kind::I16),
        ..4 => (_mm_srli_si128::<4>(_mm256_castsi256_si128(results[0])), Kind::I32),
        _ => return None,
    };
    Some(Tiny::new(cast(elements), count, kind))
}
