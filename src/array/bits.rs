//! Booleans packed 64 to a word.

mod packer;
mod runs;
#[cfg(test)]
mod tests;
mod view;

pub(super) use view::BitView;

/// A list of bits, lowest first in each word. The bits after the last are zero.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bits {
    words: BitStore,
    len: usize,
}

#[derive(Clone, Debug)]
enum BitStore {
    /// These need no allocation.
    Few([u64; 2]),
    /// Just as many as the bits take.
    Many(Vec<u64>),
}

impl Default for BitStore {
    #[inline(always)]
    fn default() -> BitStore {
        BitStore::Few([0; 2])
    }
}

/// The most bits that [`BitStore::Few`] holds.
const FEW: usize = 128;

/// A word with its lowest `count` bits set, for a count from 1 to 64.
#[inline(always)]
pub(super) fn low_mask(count: usize) -> u64 {
    u64::MAX >> (64 - count)
}

/// A word with `count` bits set, `step` apart from the lowest on. They must all fit.
#[inline]
pub(super) fn spaced_mask(count: usize, step: usize) -> u64 {
    (0..count).fold(0, |mask, place| mask | 1 << (place * step))
}

impl Bits {
    #[inline(always)]
    pub fn with_capacity(capacity: usize) -> Bits {
        match capacity {
            ..=FEW => Bits::default(),
            _ => Bits { words: BitStore::Many(Vec::with_capacity(capacity.div_ceil(64))), len: 0 },
        }
    }

    pub fn capacity(&self) -> usize {
        if let BitStore::Many(words) = &self.words { words.capacity() * 64 } else { self.len }
    }

    #[inline(always)]
    pub(super) fn is_inline(&self) -> bool {
        matches!(self.words, BitStore::Few(_))
    }

    /// Frees the memory of bits that will not be used or dropped again.
    #[inline(always)]
    pub(super) fn free(&mut self) {
        if let BitStore::Many(words) = &mut self.words {
            drop(std::mem::take(words));
        }
    }

    #[inline]
    pub fn filled(len: usize, bit: bool) -> Bits {
        let word = if bit { u64::MAX } else { 0 };
        match len {
            ..FEW => Bits::from_wide(u128::from(word) << 64 | u128::from(word), len),
            _ => Bits::from_words(vec![word; len.div_ceil(64)], len),
        }
    }

    /// The first `len` bits of `words`, padded with zeros if there are too few.
    #[inline(always)]
    pub fn from_words(mut words: Vec<u64>, len: usize) -> Bits {
        if words.len() != len.div_ceil(64) {
            std::hint::cold_path();
            words.resize(len.div_ceil(64), 0);
        }
        if let (Some(last), used @ 1..) = (words.last_mut(), len % 64) {
            *last &= low_mask(used);
        }
        let words = match words[..] {
            [only] => BitStore::Few([only, 0]),
            [first, second] => BitStore::Few([first, second]),
            _ => BitStore::Many(words),
        };
        Bits { words, len }
    }

    /// The lowest bits of a word, from 1 to 64 of them.
    #[inline(always)]
    pub fn from_word(word: u64, len: usize) -> Bits {
        Bits { words: BitStore::Few([word & low_mask(len), 0]), len }
    }

    /// The lowest bits of two words, fewer than 128 of them.
    #[inline(always)]
    pub fn from_wide(wide: u128, len: usize) -> Bits {
        let wide = wide & !u128::MAX.wrapping_shl(len as u32);
        Bits { words: BitStore::Few([wide as u64, (wide >> 64) as u64]), len }
    }

    #[inline(always)]
    pub fn words(&self) -> &[u64] {
        match &self.words {
            BitStore::Few(words) => &words[..self.len.div_ceil(64).min(2)],
            BitStore::Many(words) => words,
        }
    }

    /// The words for writing. The bits after the last must be left zero.
    #[inline(always)]
    fn words_mut(&mut self) -> &mut [u64] {
        match &mut self.words {
            BitStore::Few(words) => &mut words[..self.len.div_ceil(64).min(2)],
            BitStore::Many(words) => words,
        }
    }

    /// The words in a vector, into which they are first moved if they are few.
    #[inline(always)]
    fn vector(&mut self) -> &mut Vec<u64> {
        #[cold]
        #[inline(never)]
        fn spill(bits: &mut Bits) {
            let mut words = Vec::with_capacity(4);
            words.extend_from_slice(bits.words());
            bits.words = BitStore::Many(words);
        }
        if self.is_inline() {
            spill(self);
        }
        let BitStore::Many(words) = &mut self.words else { unreachable!("the words were moved") };
        words
    }

    /// The first 64 bits, or as many as there are.
    #[inline(always)]
    pub fn first_word(&self) -> u64 {
        self.view().word(0)
    }

    /// For reading in a loop, which then need not ask each time where the words are.
    #[inline(always)]
    pub(super) fn view(&self) -> BitView<'_> {
        BitView::new(match &self.words {
            BitStore::Few(words) => words,
            BitStore::Many(words) => words,
        })
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> bool {
        debug_assert!(index < self.len);
        self.view().get(index)
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, bit: bool) {
        debug_assert!(index < self.len);
        let word = &mut self.words_mut()[index / 64];
        *word = *word & !(1 << (index % 64)) | u64::from(bit) << (index % 64);
    }

    #[inline]
    pub fn push(&mut self, bit: bool) {
        self.append(bit.into(), 1);
    }

    /// Appends a bit if there is room, and says whether there was.
    #[inline(always)]
    pub fn push_in_room(&mut self, bit: bool) -> bool {
        let (index, used) = (self.len / 64, self.len % 64);
        match &mut self.words {
            BitStore::Few(words) if index < 2 => words[index] |= u64::from(bit) << used,
            BitStore::Many(words) if index < words.len() => words[index] |= u64::from(bit) << used,
            BitStore::Many(words) if words.len() < words.capacity() => words.push(bit.into()),
            _ => return false,
        }
        self.len += 1;
        true
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = bool> + ExactSizeIterator + '_ {
        let view = self.view();
        (0..self.len).map(move |index| view.get(index))
    }
}

impl PartialEq for Bits {
    fn eq(&self, other: &Bits) -> bool {
        self.len == other.len && self.words() == other.words()
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(source: I) -> Bits {
        let mut bits = Bits::default();
        bits.extend_by(source.into_iter().map(|bit| (bit.into(), 1)));
        bits
    }
}
