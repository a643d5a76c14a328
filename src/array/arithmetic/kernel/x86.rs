//! The steps that the compiler cannot vectorise by itself: between bits and bytes, and along a
//! scan.

use std::arch::x86_64::*;
use std::mem::transmute;

use crate::array::Bits;

/// The highest bit of each byte.
#[inline(always)]
pub(super) fn pack(masks: [u8; 64]) -> u64 {
    // SAFETY: any bytes make a vector, and every processor of this family has SSE2.
    let [first, second, third, fourth] = unsafe {
        let [first, second, third, fourth] = transmute::<[u8; 64], [__m128i; 4]>(masks);
        [
            _mm_movemask_epi8(first),
            _mm_movemask_epi8(second),
            _mm_movemask_epi8(third),
            _mm_movemask_epi8(fourth),
        ]
    };
    first as u64 | (second as u64) << 16 | (third as u64) << 32 | (fourth as u64) << 48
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
    let mut bytes: Vec<[i8; 64]> = Vec::with_capacity(bits.words().len());
    for &word in bits.words() {
        // SAFETY: any vectors make bytes.
        bytes.push(unsafe { transmute::<[__m256i; 2], [i8; 64]>([half(word), half(word >> 32)]) });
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
pub(super) fn scan(
    running: Running,
    previous: i32,
    items: &[i32],
    results: &mut Vec<i32>,
) -> usize {
    if !is_x86_feature_detected!("avx2") {
        return 0;
    }
    // SAFETY: the feature was just detected.
    unsafe { scan_wide(running, previous, items.as_chunks().0, results) };
    items.len() / 8 * 8
}

#[target_feature(enable = "avx2")]
fn scan_wide(running: Running, previous: i32, vectors: &[[i32; 8]], results: &mut Vec<i32>) {
    match running {
        Running::Sum => scan_by(previous, 0, vectors, results, |x, y| _mm256_add_epi32(x, y)),
        Running::Least => {
            scan_by(previous, i32::MAX, vectors, results, |x, y| _mm256_min_epi32(x, y))
        }
        Running::Greatest => {
            scan_by(previous, i32::MIN, vectors, results, |x, y| _mm256_max_epi32(x, y))
        }
    }
}

/// Each vector is scanned in three doubling steps, and then joined with all that came before it.
#[inline]
#[target_feature(enable = "avx2")]
fn scan_by(
    previous: i32,
    identity: i32,
    vectors: &[[i32; 8]],
    results: &mut Vec<i32>,
    join: impl Fn(__m256i, __m256i) -> __m256i,
) {
    let (mut carry, identity) = (_mm256_set1_epi32(previous), _mm256_set1_epi32(identity));
    results.reserve(vectors.len() * 8);
    let slots = results.spare_capacity_mut().as_chunks_mut::<8>().0;
    for (slots, vector) in slots.iter_mut().zip(vectors) {
        // SAFETY: any integers make a vector.
        let mut sums = unsafe { transmute::<[i32; 8], __m256i>(*vector) };
        sums = join(sums, _mm256_alignr_epi8::<12>(sums, identity));
        sums = join(sums, _mm256_alignr_epi8::<8>(sums, identity));
        let low_total = _mm256_permutevar8x32_epi32(sums, _mm256_set1_epi32(3));
        sums = join(sums, _mm256_blend_epi32::<0x0f>(low_total, identity));
        // SAFETY: any vector makes integers.
        slots.write_copy_of_slice(&unsafe { transmute::<__m256i, [i32; 8]>(join(sums, carry)) });
        carry = join(carry, _mm256_permutevar8x32_epi32(sums, _mm256_set1_epi32(7)));
    }
    // SAFETY: there was room for every vector, so the loop wrote this many more slots.
    unsafe { results.set_len(results.len() + vectors.len() * 8) };
}
