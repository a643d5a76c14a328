//! Booleans packed 64 to a word.

mod runs;
mod words;

use words::Words;

/// A list of bits, lowest first in each word. The unused bits of the last word are zero.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bits {
    words: Words,
    len: usize,
}

impl Bits {
    #[inline]
    pub fn with_capacity(capacity: usize) -> Bits {
        Bits { words: Words::with_capacity(capacity.div_ceil(64)), len: 0 }
    }

    pub fn capacity(&self) -> usize {
        if let Words::Many(words) = &self.words { words.capacity() * 64 } else { self.len }
    }

    #[inline(always)]
    pub(super) fn is_inline(&self) -> bool {
        !matches!(self.words, Words::Many(_))
    }

    pub fn filled(len: usize, bit: bool) -> Bits {
        let word = if bit { u64::MAX } else { 0 };
        match len {
            1..=64 => Bits::from_word(word, len),
            _ => Bits::from_words(vec![word; len.div_ceil(64)], len),
        }
    }

    /// The first `len` bits of `words`, padded with zeros if there are too few.
    pub fn from_words(mut words: Vec<u64>, len: usize) -> Bits {
        words.resize(len.div_ceil(64), 0);
        if let (Some(last), 1..) = (words.last_mut(), len % 64) {
            *last &= (1 << (len % 64)) - 1;
        }
        Bits { words: words.into(), len }
    }

    /// The lowest bits of a word, from 1 to 64 of them.
    #[inline]
    pub fn from_word(word: u64, len: usize) -> Bits {
        Bits { words: Words::One([word & u64::MAX >> (64 - len)]), len }
    }

    #[inline(always)]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, index: usize) -> bool {
        debug_assert!(index < self.len);
        self.words[index / 64] >> (index % 64) & 1 == 1
    }

    #[inline]
    pub fn set(&mut self, index: usize, bit: bool) {
        debug_assert!(index < self.len);
        let word = &mut self.words[index / 64];
        *word = *word & !(1 << (index % 64)) | u64::from(bit) << (index % 64);
    }

    #[inline]
    pub fn push(&mut self, bit: bool) {
        if self.len.is_multiple_of(64) {
            self.words.push(0);
        }
        self.len += 1;
        self.set(self.len - 1, bit);
    }

    /// Appends a bit if there is room, and says whether there was.
    #[inline(always)]
    pub fn push_in_room(&mut self, bit: bool) -> bool {
        let used = self.len % 64;
        let has_room = match self.words.last_mut().filter(|_| used > 0) {
            Some(last) => {
                *last |= u64::from(bit) << used;
                true
            }
            None => self.words.push_in_room(bit.into()),
        };
        self.len += usize::from(has_room);
        has_room
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = bool> + ExactSizeIterator + '_ {
        let words = self.words();
        (0..self.len).map(|index| words[index / 64] >> (index % 64) & 1 == 1)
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
        source.into_iter().for_each(|bit| bits.push(bit));
        bits
    }
}
