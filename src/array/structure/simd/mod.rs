//! The few loops that the compiler cannot vectorise by itself.
//!
//! Each function checks for its instructions when it runs, and has a portable form.

#[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
mod x86;

use crate::array::Bits;

/// For each byte, the places of its set bits in order, and then zeros.
pub(super) static PLACES: [[u8; 8]; 256] = {
    let (mut places, mut byte) = ([[0; 8]; 256], 0_usize);
    while byte < 256 {
        let (mut rest, mut count) = (byte, 0);
        while rest != 0 {
            places[byte][count] = rest.trailing_zeros() as u8;
            (rest, count) = (rest & (rest - 1), count + 1);
        }
        byte += 1;
    }
    places
};

/// A number of 1, 2, 4 or 8 bytes, which may be moved as an integer of that size.
pub(super) trait Plain: bytemuck::Pod + Default + Send + Sync {}

macro_rules! plain {
    ($($number:ty),*) => {$(
        impl Plain for $number {}
    )*};
}
plain!(i8, i16, i32, i64, f64, u8, u32);

/// Asks for an item to be brought into the cache.
#[inline(always)]
pub(super) fn prefetch<T>(items: &[T], index: usize) {
    #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
    // SAFETY: SSE is part of the architecture, and a prefetch of any address is harmless.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(index).cast());
    }
    #[cfg(not(all(target_arch = "x86_64", not(feature = "portable"))))]
    let _ = (items, index);
}

/// Appends the items whose bits are set in `mask`, which has one for each.
pub(super) fn compress<T: Plain>(to: &mut Vec<T>, items: &[T], mask: &Bits) {
    #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
    let (blocks, _) = items.as_chunks::<64>();
    for (index, &word) in mask.words().iter().enumerate() {
        #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
        if word != 0
            && index < blocks.len()
            && to.capacity() - to.len() >= 64
            && x86::is_available()
        {
            // SAFETY: the instructions are available.
            let done = unsafe { x86::compress(to, &blocks[index..], &mask.words()[index..]) };
            let rest = (index + done) * 64;
            return compress_sparse(to, &items[rest..], &mask.words()[index + done..]);
        }
        compress_sparse(to, &items[index * 64..], &[word]);
    }
}

/// The same for any type, at a cost for each set bit.
pub(super) fn compress_sparse<T: Clone>(to: &mut Vec<T>, items: &[T], mask: &[u64]) {
    for (block, mut word) in items.chunks(64).zip(mask.iter().copied()) {
        while word != 0 {
            to.push(block[word.trailing_zeros() as usize].clone());
            word &= word - 1;
        }
    }
}

/// Appends the bits from `start` on whose places are set in `mask`.
pub(super) fn compress_bits(to: &mut Bits, bits: &Bits, start: usize, mask: &Bits) {
    #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
    if x86::is_available() {
        // SAFETY: the instructions are available.
        return unsafe { x86::compress_bits(to, bits, start, mask) };
    }
    compress_bits_by(to, bits, start, mask, extract_in_rounds)
}

#[inline(always)]
fn compress_bits_by(
    to: &mut Bits,
    bits: &Bits,
    start: usize,
    mask: &Bits,
    extract: impl Fn(u64, u64) -> u64,
) {
    let bits = bits.view();
    to.extend_by(mask.words().iter().enumerate().map(
        #[inline(always)]
        |(index, &word)| (extract(bits.from(start + index * 64), word), word.count_ones() as usize),
    ))
}

/// The low bits of `source`, moved apart to the set bits of `mask`.
#[inline]
pub(super) fn deposit(source: u64, mask: u64) -> u64 {
    #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
    if x86::is_available() {
        // SAFETY: the instruction is available.
        return unsafe { x86::deposit(source, mask) };
    }
    let (mut rest, mut result) = (mask, 0);
    for place in 0..mask.count_ones() {
        result |= (rest & rest.wrapping_neg()) * (source >> place & 1);
        rest &= rest - 1;
    }
    result
}

/// Appends the items of a small table at as many of the indices as it can, which are all in range.
pub(super) fn look_up<T: Plain>(to: &mut Vec<T>, table: &[T], indices: &[i8]) {
    #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
    if x86::is_available() {
        // SAFETY: the instructions are available.
        unsafe { x86::look_up(to, table, indices) }
    }
    let _ = (to, table, indices);
}

/// The bits of `source` at the set bits of `mask`, moved together to the low end.
#[inline]
pub(super) fn extract(source: u64, mask: u64) -> u64 {
    #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
    if x86::is_available() {
        // SAFETY: the instruction is available.
        return unsafe { x86::extract(source, mask) };
    }
    extract_in_rounds(source, mask)
}

/// Appends the items that `pattern` picks from each of some windows, which are `stride` items apart,
/// and says how many windows it did. It stops short of the end of `items`.
pub(super) fn shuffle<T: Plain>(
    to: &mut Vec<T>,
    items: &[T],
    (windows, stride): (usize, usize),
    pattern: &[usize],
) -> usize {
    #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
    if x86::is_available() {
        // SAFETY: the instructions are available.
        return unsafe { x86::shuffle(to, items, (windows, stride), pattern) };
    }
    let _ = (to, items, windows, stride, pattern);
    0
}

/// A bit must move down by the number of gaps below it. Each round moves every bit for which one
/// binary digit of that number is set.
fn extract_in_rounds(source: u64, mask: u64) -> u64 {
    const DISTANCES: [u32; 6] = [1, 2, 4, 8, 16, 32];
    let (mut bits, mut gaps) = (source & mask, !mask << 1);
    for distance in DISTANCES {
        let is_odd = DISTANCES.iter().fold(gaps, |parities, shift| parities ^ parities << shift);
        bits = bits & !is_odd | (bits & is_odd) >> distance;
        gaps &= !is_odd;
    }
    bits
}

/// Whether each item, as a byte, is in `set`.
pub(super) fn among_bytes<T: Plain + Into<i64>>(items: &[T], set: &[T]) -> Bits {
    assert_eq!(size_of::<T>(), 1);
    // A byte's low four bits and its top bit choose a row, and the other three a bit of it.
    let place = |item: T| {
        let byte = item.into() as u8;
        (usize::from(byte & 15 | byte >> 7 << 4), 1 << (byte >> 4 & 7))
    };
    let mut rows = [0u8; 32];
    set.iter().map(|item| place(*item)).for_each(|(row, bit)| rows[row] |= bit);
    let mut found = Bits::with_capacity(items.len());
    #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
    if x86::is_available() {
        // SAFETY: the instructions are available, and an item is one byte.
        unsafe { x86::among_bytes(&mut found, items.as_chunks().0, &rows) }
    }
    let rest = &items[found.len()..];
    found.extend_with(rest.len(), |index| rows[place(rest[index]).0] & place(rest[index]).1 != 0);
    found
}

/// Writes the transpose of a square of 8 by 8 items. Rows are a stride apart in each slice.
#[inline(always)]
pub(super) fn transpose_tile<T: Plain>(
    to: &mut [T],
    to_stride: usize,
    from: &[T],
    from_stride: usize,
) {
    let (to, from) = (&mut to[..7 * to_stride + 8], &from[..7 * from_stride + 8]);
    #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
    // SAFETY: SSE2 is part of the architecture, and both squares lie within their slices.
    unsafe {
        x86::transpose_tile(to.as_mut_ptr(), to_stride, from.as_ptr(), from_stride);
    }
    #[cfg(not(all(target_arch = "x86_64", not(feature = "portable"))))]
    for (row, column) in (0..64).map(|index| (index / 8, index % 8)) {
        to[column * to_stride + row] = from[row * from_stride + column];
    }
}
