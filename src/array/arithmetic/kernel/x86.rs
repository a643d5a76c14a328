//! The steps that the compiler cannot vectorise by itself: between bits and bytes, and along a
//! scan.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::lane::Integer;
use crate::array::Bits;

/// The highest bit of each byte.
#[inline(always)]
pub(in crate::array) fn pack<const N: usize>(masks: [u8; N]) -> u64 {
    let mut word = 0;
    for (index, piece) in masks.as_chunks::<16>().0.iter().enumerate() {
        // SAFETY: every processor of this family has SSE2.
        word |= (unsafe { _mm_movemask_epi8(cast(*piece)) } as u64) << (16 * index);
    }
    word
}

/// A byte for each bit, if the processor has AVX2.
pub(super) fn unpack(bits: &Bits) -> Option<Vec<i8>> {
    // SAFETY: the feature was just detected.
    is_x86_feature_detected!("avx2").then(|| unsafe { unpack_wide(bits) })
}

#[target_feature(enable = "avx2")]
fn unpack_wide(bits: &Bits) -> Vec<i8> {
    const ONES: i64 = 0x0101_0101_0101_0101;
    let spread = _mm256_set_epi64x(3 * ONES, 2 * ONES, ONES, 0);
    let places = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
    let half = |half: u64| {
        let copies = _mm256_shuffle_epi8(_mm256_set1_epi32(half as i32), spread);
        _mm256_min_epu8(_mm256_and_si256(copies, places), _mm256_set1_epi8(1))
    };
    let words = bits.words();
    let mut bytes: Vec<[i8; 64]> = Vec::with_capacity(words.len());
    for &word in words {
        bytes.push(cast([half(word), half(word >> 32)]));
    }
    let mut bytes = bytes.into_flattened();
    bytes.truncate(bits.len());
    bytes
}

/// A scan of integers that cannot overflow.
#[derive(Clone, Copy)]
pub(super) enum Running {
    Sum,
    Least,
    Greatest,
}

/// Scans as many whole vectors of `items` as the processor can, after `previous`. It returns how
/// many elements it appended to `results`.
pub(super) fn scan<T: Integer>(
    running: Running,
    previous: T,
    items: &[T],
    results: &mut Vec<T>,
) -> usize {
    if size_of::<T>() > 4 || !is_x86_feature_detected!("avx2") {
        return 0;
    }
    // SAFETY: the feature was just detected.
    unsafe { scan_wide(running, previous, items, results) }
}

#[target_feature(enable = "avx2")]
fn scan_wide<T: Integer>(
    running: Running,
    previous: T,
    items: &[T],
    results: &mut Vec<T>,
) -> usize {
    macro_rules! by {
        ($identity:expr, $bytes:ident $halves:ident $words:ident) => {
            scan_by(previous, $identity, items, results, |x, y| match size_of::<T>() {
                1 => $bytes(x, y),
                2 => $halves(x, y),
                _ => $words(x, y),
            })
        };
    }
    // Joining with the previous result again does not change the least or the greatest.
    match running {
        Running::Sum => by!(T::default(), _mm256_add_epi8 _mm256_add_epi16 _mm256_add_epi32),
        Running::Least => by!(previous, _mm256_min_epi8 _mm256_min_epi16 _mm256_min_epi32),
        Running::Greatest => by!(previous, _mm256_max_epi8 _mm256_max_epi16 _mm256_max_epi32),
    }
}

/// Each half of a vector is scanned in doubling steps, and then joined with all that came before.
#[inline]
#[target_feature(enable = "avx2")]
fn scan_by<T: Integer>(
    previous: T,
    identity: T,
    items: &[T],
    results: &mut Vec<T>,
    join: impl Fn(__m256i, __m256i) -> __m256i,
) -> usize {
    let (width, lanes) = (size_of::<T>(), size_of::<__m256i>() / size_of::<T>());
    let repeat = |item: i32| match width {
        1 => _mm256_set1_epi8(item as i8),
        2 => _mm256_set1_epi16(item as i16),
        _ => _mm256_set1_epi32(item),
    };
    let (mut carry, identity) = (repeat(previous.cast()), repeat(identity.cast()));
    let last_of_half = repeat(0x0f0e_0d0c >> (32 - 8 * width.min(4)));
    let count = items.len() / lanes * lanes;
    results.reserve(count);
    let slots = results.spare_capacity_mut()[..count].chunks_exact_mut(lanes);
    for (slots, items) in slots.zip(items.chunks_exact(lanes)) {
        // SAFETY: the chunk is as long as a vector.
        let mut sums = unsafe { _mm256_loadu_si256(items.as_ptr().cast()) };
        if width == 1 {
            sums = join(sums, _mm256_alignr_epi8::<15>(sums, identity));
        }
        if width <= 2 {
            sums = join(sums, _mm256_alignr_epi8::<14>(sums, identity));
        }
        sums = join(sums, _mm256_alignr_epi8::<12>(sums, identity));
        sums = join(sums, _mm256_alignr_epi8::<8>(sums, identity));
        let totals = _mm256_shuffle_epi8(sums, last_of_half);
        let swapped = _mm256_permute4x64_epi64::<0b0100_1110>(totals);
        sums = join(sums, _mm256_blend_epi32::<0x0f>(swapped, identity));
        // SAFETY: so is this chunk, and any bytes make integers.
        unsafe { _mm256_storeu_si256(slots.as_mut_ptr().cast(), join(sums, carry)) };
        carry = join(carry, join(totals, swapped));
    }
    // SAFETY: the loop wrote `count` more slots.
    unsafe { results.set_len(results.len() + count) };
    count
}
