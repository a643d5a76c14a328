//! Appending bits, a few at a time.

use super::{BitStore, Bits, FEW, low_mask};

impl Bits {
    /// Appends from 1 to 64 bits. The rest of `bits` must be zero.
    #[inline]
    pub fn append(&mut self, bits: u64, count: usize) {
        self.extend_by(std::iter::once((bits, count)));
    }

    /// Appends each word's lowest bits, of which there are from 0 to 64. Its others must be zero.
    /// The word that is being filled stays in a register.
    #[inline(always)]
    pub fn extend_by(&mut self, pieces: impl Iterator<Item = (u64, usize)>) {
        let unfinished = self.take_unfinished();
        let (word, used) = pieces.fold(
            unfinished,
            #[inline(always)]
            |(word, used), (bits, count)| {
                let joined = u128::from(bits) << (used % 64) | u128::from(word);
                if used + count < 64 {
                    return (joined as u64, used + count);
                }
                self.push_word(joined as u64, 64);
                ((joined >> 64) as u64, used + count - 64)
            },
        );
        if used > 0 {
            self.push_word(word, used);
        }
    }

    /// Takes off the bits after the last whole word, and gives them and their number.
    #[inline(always)]
    fn take_unfinished(&mut self) -> (u64, usize) {
        let used = self.len % 64;
        self.len -= used;
        let word = match &mut self.words {
            _ if used == 0 => 0,
            BitStore::Few(words) => words[self.len / 64 % 2],
            BitStore::Many(words) => words.pop().unwrap_or(0),
        };
        (word, used)
    }

    /// Appends to bits that end at the end of a word.
    #[inline(always)]
    fn push_word(&mut self, word: u64, count: usize) {
        match &mut self.words {
            BitStore::Many(words) => words.push(word),
            BitStore::Few(words) if self.len < FEW => words[self.len / 64] = word,
            BitStore::Few(_) => self.vector().push(word),
        }
        self.len += count;
    }

    /// Appends the bits that `bit` gives for each index below `count`.
    #[inline(always)]
    pub fn extend_with(&mut self, count: usize, mut bit: impl FnMut(usize) -> bool) {
        self.extend_by((0..count.div_ceil(64)).map(|index| {
            let (start, count) = (index * 64, (count - index * 64).min(64));
            let word = (0..count)
                .fold(0, |word: u64, place| word >> 1 | u64::from(bit(start + place)) << 63);
            (word >> (64 - count), count)
        }));
    }

    /// Appends a bit for each item, in a loop that vectorises.
    #[inline]
    pub fn extend_mapped<T: Copy>(&mut self, items: &[T], bit: impl Fn(T) -> bool) {
        self.extend_by(items.chunks(64).map(|block| {
            let mut bits = [false; 64];
            bits.iter_mut().zip(block).for_each(|(slot, item)| *slot = bit(*item));
            (Bits::pack(bits) & low_mask(block.len()), block.len())
        }));
    }

    /// The word that holds these bits.
    #[inline(always)]
    pub fn pack(bits: [bool; 64]) -> u64 {
        crate::array::arithmetic::kernel::pack(bits.map(|bit| 0u8.wrapping_sub(bit.into())))
    }

    /// A byte for each of eight bits.
    #[inline(always)]
    pub fn spread(bits: u8) -> u64 {
        const ONES: u64 = u64::MAX / 255;
        // Each byte keeps its own bit of a copy, and the addition carries that to its top.
        (((u64::from(bits) * ONES) & 0x8040_2010_0804_0201) + 0x7f * ONES) >> 7 & ONES
    }
}
