//! Reading packed bits from any position.

use super::low_mask;

/// The words of some [`Bits`](super::Bits). Past their end they read as zeros.
#[derive(Clone, Copy)]
pub(in crate::array) struct BitView<'a>(&'a [u64]);

impl<'a> BitView<'a> {
    #[inline(always)]
    pub(super) fn new(words: &'a [u64]) -> BitView<'a> {
        BitView(words)
    }

    #[inline(always)]
    pub fn word(self, index: usize) -> u64 {
        self.0.get(index).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    /// The 64 bits from `start` on.
    #[inline(always)]
    pub fn from(self, start: usize) -> u64 {
        let (index, shift) = (start / 64, start % 64);
        ((u128::from(self.word(index + 1)) << 64 | u128::from(self.word(index))) >> shift) as u64
    }

    /// The `count` bits from `start` on, for a count from 1 to 64.
    #[inline(always)]
    pub fn read(self, start: usize, count: usize) -> u64 {
        self.from(start) & low_mask(count)
    }

    /// The same for any count, as each word's worth and the number of bits in it.
    #[inline(always)]
    pub fn run(self, start: usize, count: usize) -> impl Iterator<Item = (u64, usize)> + 'a {
        (0..count.div_ceil(64)).map(move |index| {
            let count = (count - index * 64).min(64);
            (self.read(start + index * 64, count), count)
        })
    }
}
