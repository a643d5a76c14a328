//! The words that hold a list of bits. Up to two need no allocation.

use std::ops::{Deref, DerefMut};

#[derive(Clone, Debug, Default)]
pub(super) enum Words {
    #[default]
    None,
    One([u64; 1]),
    Two([u64; 2]),
    Many(Vec<u64>),
}

impl Words {
    #[inline(always)]
    pub fn with_capacity(capacity: usize) -> Words {
        if capacity <= 2 { Words::None } else { Words::Many(Vec::with_capacity(capacity)) }
    }

    /// Appends a word if that takes no allocation, and says whether it did.
    #[inline(always)]
    pub fn push_in_room(&mut self, word: u64) -> bool {
        let longer = match self {
            Words::Many(words) if words.len() < words.capacity() => {
                words.push(word);
                return true;
            }
            Words::None => Words::One([word]),
            Words::One([first]) => Words::Two([*first, word]),
            _ => return false,
        };
        std::mem::forget(std::mem::replace(self, longer));
        true
    }

    #[inline(always)]
    pub fn push(&mut self, word: u64) {
        if !self.push_in_room(word) {
            self.to_mut().push(word);
        }
    }

    #[inline]
    pub fn resize(&mut self, length: usize, word: u64) {
        let or_new = |index: usize| self.get(index).copied().unwrap_or(word);
        match (&*self, length) {
            (Words::Many(_), _) | (_, 3..) => self.to_mut().resize(length, word),
            (_, 0) => *self = Words::None,
            (_, 1) => *self = Words::One([or_new(0)]),
            (_, 2) => *self = Words::Two([or_new(0), or_new(1)]),
        }
    }

    /// The words in a vector, into which they are first moved if they are few.
    #[inline(always)]
    pub fn to_mut(&mut self) -> &mut Vec<u64> {
        #[cold]
        #[inline(never)]
        fn spill(words: &mut Words) -> &mut Vec<u64> {
            *words = Words::Many(words.to_vec());
            words.to_mut()
        }
        match self {
            Words::Many(words) => words,
            few => spill(few),
        }
    }
}

impl From<Vec<u64>> for Words {
    #[inline]
    fn from(words: Vec<u64>) -> Words {
        match words[..] {
            [only] => Words::One([only]),
            [first, second] => Words::Two([first, second]),
            _ => Words::Many(words),
        }
    }
}

impl Deref for Words {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        match self {
            Words::None => &[],
            Words::One(words) => words,
            Words::Two(words) => words,
            Words::Many(words) => words,
        }
    }
}

impl DerefMut for Words {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u64] {
        match self {
            Words::None => &mut [],
            Words::One(words) => words,
            Words::Two(words) => words,
            Words::Many(words) => words,
        }
    }
}
