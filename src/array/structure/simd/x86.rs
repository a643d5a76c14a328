//! The vector forms, for x86-64.

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice};

use super::{Bits, PLACES, Plain};

#[inline]
pub fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("popcnt")
        && is_x86_feature_detected!("bmi2")
}

#[target_feature(enable = "bmi2")]
pub fn extract(source: u64, mask: u64) -> u64 {
    _pext_u64(source, mask)
}

#[target_feature(enable = "bmi2")]
pub fn deposit(source: u64, mask: u64) -> u64 {
    _pdep_u64(source, mask)
}

#[target_feature(enable = "bmi2,popcnt")]
pub fn compress_bits(to: &mut Bits, bits: &Bits, start: usize, mask: &Bits) {
    super::compress_bits_by(to, bits, start, mask, |source, mask| _pext_u64(source, mask))
}

/// A table of up to 128 bytes is read 16 bytes at a time by shuffles, and one of up to 8 items of
/// four bytes by a permutation.
#[target_feature(enable = "avx2")]
pub fn look_up<T: Plain>(to: &mut Vec<T>, table: &[T], indices: &[i8]) {
    let mut bytes = [0u8; 128];
    let Some(slots) = bytes.get_mut(..size_of_val(table)) else { return };
    slots.copy_from_slice(cast_slice(table));
    if size_of::<T>() == 1 {
        let rows: [__m128i; 8] = cast(bytes);
        for block in indices.as_chunks::<32>().0 {
            // A shuffle gives zero where the top bit of its index is set, as it is outside the row.
            let (mut indices, mut items) = (cast(*block), _mm256_setzero_si256());
            for row in &rows[..table.len().div_ceil(16)] {
                let within = _mm256_adds_epu8(indices, _mm256_set1_epi8(0x70));
                items = _mm256_or_si256(
                    items,
                    _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(*row), within),
                );
                indices = _mm256_sub_epi8(indices, _mm256_set1_epi8(16));
            }
            to.extend_from_slice(cast_slice(&[items]));
        }
    } else if size_of::<T>() == 4 && table.len() <= 8 {
        let [row, ..]: [__m256i; 4] = cast(bytes);
        for block in indices.as_chunks::<8>().0 {
            let indices = _mm256_cvtepi8_epi32(_mm_cvtsi64_si128(cast(*block)));
            to.extend_from_slice(cast_slice(&[_mm256_permutevar8x32_epi32(row, indices)]));
        }
    }
}

/// Does as many windows with each shuffle as have their items, and their results, in one register.
#[target_feature(enable = "avx2")]
pub fn shuffle<T: Plain>(
    to: &mut Vec<T>,
    items: &[T],
    (windows, stride): (usize, usize),
    pattern: &[usize],
) -> usize {
    let (size, lanes) = (size_of::<T>(), 16 / size_of::<T>());
    let spare = pattern.iter().max().and_then(|last| lanes.checked_sub(last + 1));
    let together = spare.map_or(0, |spare| (spare / stride + 1).min(lanes / pattern.len()));
    if together == 0 {
        return 0;
    }
    let mut control = [0u8; 16];
    let sources =
        (0..together).flat_map(|window| pattern.iter().map(move |at| window * stride + at));
    for (bytes, source) in control.chunks_exact_mut(size).zip(sources) {
        (0..size).for_each(|byte| bytes[byte] = (source * size + byte) as u8);
    }
    let (read, written) = (together * stride, together * pattern.len());
    let steps =
        |room: usize, step: usize| room.checked_sub(lanes).map_or(0, |room| room / step + 1);
    let count = (windows / together).min(steps(items.len(), read));
    let count = count.min(steps(to.capacity() - to.len(), written));
    // SAFETY: `count` keeps every register within the items and within the room. Each step's results
    // follow those of the one before, so every item below the new length is written.
    unsafe {
        let (control, end) =
            (_mm_loadu_si128(control.as_ptr().cast()), to.as_mut_ptr().add(to.len()));
        for step in 0..count {
            let source = _mm_loadu_si128(items.as_ptr().add(step * read).cast());
            _mm_storeu_si128(end.add(step * written).cast(), _mm_shuffle_epi8(source, control));
        }
        to.set_len(to.len() + count * written);
    }
    count * together
}

/// Shuffles eight items at a time to the front of a register, and stores all of it. Stops when
/// `to` has no room for a whole block, and gives the number of blocks done.
#[target_feature(enable = "avx2,popcnt")]
pub fn compress<T: Plain>(to: &mut Vec<T>, blocks: &[[T; 64]], mask: &[u64]) -> usize {
    for (done, (block, word)) in blocks.iter().zip(mask).enumerate() {
        if to.capacity() - to.len() < 64 {
            return done;
        }
        if *word == 0 {
            continue;
        }
        let mut length = to.len();
        for (items, byte) in block.as_chunks::<8>().0.iter().zip(word.to_le_bytes()) {
            // SAFETY: each step reads its own eight items, and writes at most eight from a
            // place that has moved on by at most eight, so the block stays within the room.
            unsafe { compress_eight(to.as_mut_ptr().add(length), items.as_ptr(), byte) };
            length += byte.count_ones() as usize;
        }
        // SAFETY: the kept items were written in order, up to this length.
        unsafe { to.set_len(length) };
    }
    blocks.len()
}

/// # Safety
/// Eight items may be read at `from`, and written at `to`.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
unsafe fn compress_eight<T: Plain>(to: *mut T, from: *const T, mask: u8) {
    let places = |mask: u8| _mm_cvtsi64_si128(i64::from_le_bytes(PLACES[usize::from(mask)]));
    let halves = |places: __m128i| {
        let low = _mm_add_epi8(places, places);
        _mm_unpacklo_epi8(low, _mm_add_epi8(low, _mm_set1_epi8(1)))
    };
    // SAFETY: each load and store covers at most the eight items.
    unsafe {
        let permute = |to: *mut T, from: *const T, lanes: __m128i| {
            let items = _mm256_loadu_si256(from.cast());
            _mm256_storeu_si256(
                to.cast(),
                _mm256_permutevar8x32_epi32(items, _mm256_cvtepu8_epi32(lanes)),
            );
        };
        match size_of::<T>() {
            1 => _mm_storel_epi64(
                to.cast(),
                _mm_shuffle_epi8(_mm_loadl_epi64(from.cast()), places(mask)),
            ),
            2 => _mm_storeu_si128(
                to.cast(),
                _mm_shuffle_epi8(_mm_loadu_si128(from.cast()), halves(places(mask))),
            ),
            4 => permute(to, from, places(mask)),
            _ => {
                permute(to, from, halves(places(mask & 15)));
                permute(
                    to.add((mask & 15).count_ones() as usize),
                    from.add(4),
                    halves(places(mask >> 4)),
                );
            }
        }
    }
}

/// # Safety
/// An item is one byte.
#[target_feature(enable = "avx2")]
pub unsafe fn among_bytes<T: Plain>(found: &mut Bits, blocks: &[[T; 32]], rows: &[u8; 32]) {
    // SAFETY: each half of `rows` has 16 bytes.
    let half = |start: usize| {
        _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(rows[start..].as_ptr().cast()) })
    };
    let (low, high) = (half(0), half(16));
    let (bits, top) =
        (_mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64), _mm256_set1_epi8(i8::MIN));
    found.extend_by(blocks.iter().map(|block| {
        // SAFETY: a block has 32 bytes.
        let bytes = unsafe { _mm256_loadu_si256(block.as_ptr().cast()) };
        // A shuffle gives zero where the top bit of its index is set.
        let row = _mm256_or_si256(
            _mm256_shuffle_epi8(low, bytes),
            _mm256_shuffle_epi8(high, _mm256_xor_si256(bytes, top)),
        );
        let bit = _mm256_shuffle_epi8(
            bits,
            _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(7)),
        );
        let mask = _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_and_si256(row, bit), bit));
        (u64::from(mask as u32), 32)
    }));
}

/// Interleaving the first half of some rows with the second, once for each halving of their
/// number, transposes them. Wide items are done as several smaller squares.
///
/// # Safety
/// Eight rows of eight items may be read at `from`, and written at `to`.
#[inline(always)]
pub unsafe fn transpose_tile<T: Plain>(
    to: *mut T,
    to_stride: usize,
    from: *const T,
    from_stride: usize,
) {
    let side = (16 / size_of::<T>()).min(8);
    // SAFETY: each load and store covers `side` items of a row, from a multiple of `side`.
    unsafe {
        for square in 0..64 / (side * side) {
            let (top, left) = (square / (8 / side) * side, square % (8 / side) * side);
            let mut rows = [_mm_setzero_si128(); 8];
            for (index, row) in rows[..side].iter_mut().enumerate() {
                let start = from.add((top + index) * from_stride + left).cast();
                *row = if size_of::<T>() == 1 {
                    _mm_loadl_epi64(start)
                } else {
                    _mm_loadu_si128(start)
                };
            }
            for _ in 0..side.ilog2() {
                let before = rows;
                for pair in 0..side / 2 {
                    [rows[2 * pair], rows[2 * pair + 1]] =
                        interleave::<T>(before[pair], before[pair + side / 2]);
                }
            }
            for (index, row) in rows[..side].iter().enumerate() {
                let start = to.add((left + index) * to_stride + top).cast();
                if size_of::<T>() == 1 {
                    _mm_storel_epi64(start, *row)
                } else {
                    _mm_storeu_si128(start, *row)
                }
            }
        }
    }
}

#[inline]
#[target_feature(enable = "sse2")]
fn interleave<T>(one: __m128i, other: __m128i) -> [__m128i; 2] {
    match size_of::<T>() {
        1 => [_mm_unpacklo_epi8(one, other), _mm_srli_si128::<8>(_mm_unpacklo_epi8(one, other))],
        2 => [_mm_unpacklo_epi16(one, other), _mm_unpackhi_epi16(one, other)],
        4 => [_mm_unpacklo_epi32(one, other), _mm_unpackhi_epi32(one, other)],
        _ => [_mm_unpacklo_epi64(one, other), _mm_unpackhi_epi64(one, other)],
    }
}
