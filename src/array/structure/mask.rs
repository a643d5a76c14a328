//! Reading a list of counts as positions, and keeping the elements that a mask marks.
//!
//! A sparse mask costs a step for each set bit. A dense one is read a byte at a time, through a
//! table of places, with no branch that depends on it.

use std::ops::Range;

use multiversion::multiversion;

use super::keys::Key;
use super::simd::{self, PLACES};
use crate::array::{Bits, Data};

/// Fewer set bits than one in this many are visited one by one.
const SPARSE: usize = 32;

impl Data {
    /// Appends the elements from `start` on that `mask`, with `ones` bits set, marks. `source` is
    /// of the same kind.
    pub(super) fn extend_masked(&mut self, source: &Data, start: usize, mask: &Bits, ones: usize) {
        let range = start..start + mask.len();
        match (self, source) {
            (Data::Boxed(to), Data::Boxed(from)) => {
                simd::compress_sparse(to.to_mut(), &from[range], mask.words())
            }
            pair => with_flat_pair!(pair,
                (to, from) => match ones * SPARSE < mask.len() {
                    true => simd::compress_sparse(to.to_mut(), &from[range], mask.words()),
                    false => simd::compress(to.to_mut(), &from[range], mask),
                },
                bits => simd::compress_bits(to, from, start, mask)
            ),
        }
    }
}

/// The places of the `ones` set bits in a mask, counted from `origin`, in a type that holds them.
#[multiversion(targets("x86_64+avx2+bmi1+popcnt"))]
pub(super) fn set_places<T: Key>(mask: &[u64], ones: usize, origin: i64) -> Vec<T> {
    let mut places = vec![T::default(); ones + 8];
    let mut count = 0;
    for (index, &word) in mask.iter().enumerate() {
        let start = origin + index as i64 * 64;
        if word.count_ones() <= 8 {
            let mut rest = word;
            for place in &mut places[count..count + 8] {
                *place = T::of(start + i64::from(rest.trailing_zeros()));
                rest &= rest.wrapping_sub(1);
            }
            count += word.count_ones() as usize;
            continue;
        }
        for (octet, byte) in word.to_le_bytes().into_iter().enumerate() {
            let offsets = PLACES[usize::from(byte)];
            let eight = offsets.map(|offset| T::of(start + octet as i64 * 8 + i64::from(offset)));
            places[count..count + 8].copy_from_slice(&eight);
            count += byte.count_ones() as usize;
        }
    }
    places.truncate(ones);
    places
}

/// How often each cell along an axis is repeated.
#[derive(Clone, Copy)]
pub(super) enum Counts<'a> {
    Same(usize),
    /// Natural numbers.
    Each(&'a Data),
}

impl Counts<'_> {
    #[inline]
    pub fn at(self, cell: usize) -> usize {
        match self {
            Counts::Same(count) => count,
            Counts::Each(counts) => counts.integer_at(cell) as usize,
        }
    }

    /// Passes each of `length` positions to `visit` as often as its count says, some at a time.
    pub fn for_each_block(self, length: usize, visit: &mut dyn FnMut(&[usize])) {
        match self {
            Counts::Same(count) => repeat_positions(0..length, |_| count, visit),
            Counts::Each(Data::Bits(mask)) => {
                let (mut block, mut used) = ([0; 128], 0);
                for (index, mut word) in mask.words().iter().copied().enumerate() {
                    if used > 64 {
                        visit(&block[..std::mem::take(&mut used)]);
                    }
                    while word != 0 {
                        block[used] = index * 64 + word.trailing_zeros() as usize;
                        (used, word) = (used + 1, word & (word - 1));
                    }
                }
                visit(&block[..used])
            }
            Counts::Each(counts) => with_integers!(counts,
                counts => repeat_positions(0..length, |cell| counts[cell] as usize, visit),
                _ => unreachable!("the counts are integers")
            ),
        }
    }
}

/// Writes a few copies of each position whatever its count, so that small counts need no branch.
fn repeat_positions(
    positions: Range<usize>,
    count: impl Fn(usize) -> usize,
    visit: &mut dyn FnMut(&[usize]),
) {
    const BLOCK: usize = 128;
    const COPIES: usize = 4;
    let (mut block, mut used) = ([0; BLOCK + COPIES], 0);
    for position in positions {
        let mut left = count(position);
        loop {
            if used >= BLOCK {
                visit(&block[..std::mem::take(&mut used)]);
            }
            block[used..used + COPIES].fill(position);
            used += left.min(COPIES);
            if left <= COPIES {
                break;
            }
            left -= COPIES;
        }
    }
    visit(&block[..used]);
}
