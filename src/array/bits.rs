//! Booleans packed 64 to a word.

mod runs;

use super::data::push_in_room;

/// A list of bits, lowest first in each word. The unused bits of the last word are zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bits {
    words: Vec<u64>,
    len: usize,
}

impl Bits {
    pub fn with_capacity(capacity: usize) -> Bits {
        Bits { words: Vec::with_capacity(capacity.div_ceil(64)), len: 0 }
    }

    pub fn capacity(&self) -> usize {
        self.words.capacity() * 64
    }

    pub fn filled(len: usize, bit: bool) -> Bits {
        Bits::from_words(vec![if bit { u64::MAX } else { 0 }; len.div_ceil(64)], len)
    }

    /// The first `len` bits of `words`, padded with zeros if there are too few.
    pub fn from_words(mut words: Vec<u64>, len: usize) -> Bits {
        words.resize(len.div_ceil(64), 0);
        if let (Some(last), 1..) = (words.last_mut(), len % 64) {
            *last &= (1 << (len % 64)) - 1;
        }
        Bits { words, len }
    }

    /// The lowest bits of a word, from 1 to 64 of them.
    #[inline]
    pub fn from_word(word: u64, len: usize) -> Bits {
        Bits { words: vec![word & u64::MAX >> (64 - len)], len }
    }

    #[inline]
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
            None => push_in_room(&mut self.words, bit.into()),
        };
        self.len += usize::from(has_room);
        has_room
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = bool> + ExactSizeIterator + '_ {
        (0..self.len).map(|index| self.get(index))
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(source: I) -> Bits {
        let mut bits = Bits::default();
        source.into_iter().for_each(|bit| bits.push(bit));
        bits
    }
}
