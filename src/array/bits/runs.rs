//! Moving runs of packed bits, a word at a time.

use std::ops::Range;

use super::Bits;

/// A word with its lowest `count` bits set, for a count from 1 to 64.
#[inline(always)]
fn low_mask(count: usize) -> u64 {
    u64::MAX >> (64 - count)
}

/// The start and length of each word's worth of a range.
#[inline(always)]
fn pieces(range: Range<usize>) -> impl Iterator<Item = (usize, usize)> {
    let end = range.end;
    range.step_by(64).map(move |start| (start, (end - start).min(64)))
}

#[inline(always)]
fn read(words: &[u64], start: usize, count: usize) -> u64 {
    let (word, shift) = (start / 64, start % 64);
    let next = words.get(word + 1).copied().unwrap_or(0);
    (words[word] >> shift | next << 1 << (63 - shift)) & low_mask(count)
}

impl Bits {
    /// The `count` bits from `start` on, for a count from 1 to 64.
    #[inline(always)]
    pub fn read(&self, start: usize, count: usize) -> u64 {
        read(&self.words, start, count)
    }

    /// A copy of some of the bits.
    #[inline]
    pub fn part(&self, range: Range<usize>) -> Bits {
        if let count @ 1..=64 = range.len() {
            return Bits::from_word(self.read(range.start, count), count);
        }
        let mut part = Bits::with_capacity(range.len());
        part.extend_from(self, range);
        part
    }

    /// Appends from 1 to 64 bits. The rest of `bits` must be zero.
    #[inline(always)]
    pub fn append(&mut self, bits: u64, count: usize) {
        match (self.words.last_mut(), self.len % 64) {
            (Some(last), used @ 1..) => {
                *last |= bits << used;
                if used + count > 64 {
                    self.words.push(bits >> (64 - used));
                }
            }
            _ => self.words.push(bits),
        }
        self.len += count;
    }

    pub fn extend_from(&mut self, source: &Bits, Range { mut start, end }: Range<usize>) {
        if end - start >= 256 {
            let gap = self.len.wrapping_neg() % 64;
            if gap > 0 {
                self.append(source.read(start, gap), gap);
                start += gap;
            }
            let (whole, shift) = ((end - start) / 64, start % 64);
            let words = &source.words[start / 64..];
            if shift == 0 {
                self.words.to_mut().extend_from_slice(&words[..whole]);
            } else {
                let pairs = words[..whole].iter().zip(&words[1..]);
                self.words
                    .to_mut()
                    .extend(pairs.map(|(low, high)| low >> shift | high << (64 - shift)));
            }
            self.len += whole * 64;
            start += whole * 64;
        }
        while start < end {
            let count = (end - start).min(64);
            self.append(source.read(start, count), count);
            start += count;
        }
    }

    pub fn extend_from_within(&mut self, range: Range<usize>) {
        pieces(range).for_each(|(start, count)| self.append(self.read(start, count), count));
    }

    pub fn extend_repeated(&mut self, bit: bool, count: usize) {
        let word = if bit { u64::MAX } else { 0 };
        if let (Some(last), used @ 1..) = (self.words.last_mut(), self.len % 64) {
            *last |= word << used;
        }
        self.len += count;
        self.words.resize(self.len.div_ceil(64), word);
        self.clear_unused();
    }

    /// Appends the bits that `bit` gives for each index below `count`.
    #[inline]
    pub fn extend_with(&mut self, count: usize, mut bit: impl FnMut(usize) -> bool) {
        for (start, count) in pieces(0..count) {
            let word =
                (0..count).fold(0, |word, place| word | u64::from(bit(start + place)) << place);
            self.append(word, count);
        }
    }

    /// The word that holds these bits.
    #[inline(always)]
    pub fn pack(bits: [bool; 64]) -> u64 {
        // Multiplying by this gathers the lowest bit of each byte into the highest byte.
        const GATHER: u64 = 0x0102_0408_1020_4080;
        let octet = |bytes: &[u8; 8]| u64::from_le_bytes(*bytes).wrapping_mul(GATHER) >> 56;
        bits.map(u8::from)
            .as_chunks()
            .0
            .iter()
            .rev()
            .fold(0, |word, bytes| word << 8 | octet(bytes))
    }

    /// Appends a bit for each item, in a loop that vectorises.
    #[inline]
    pub fn extend_mapped<T: Copy>(&mut self, items: &[T], bit: impl Fn(T) -> bool) {
        let (blocks, rest) = items.as_chunks::<64>();
        for block in blocks {
            self.append(Bits::pack(std::array::from_fn(|index| bit(block[index]))), 64);
        }
        self.extend_with(rest.len(), |index| bit(rest[index]));
    }

    /// Appends some of the bits to `bytes`, one in each.
    pub fn unpack_into(&self, range: Range<usize>, bytes: &mut Vec<i8>) {
        static OCTETS: [[i8; 8]; 256] = {
            let (mut octets, mut index) = ([[0; 8]; 256], 0);
            while index < 256 * 8 {
                octets[index / 8][index % 8] = ((index / 8) >> (index % 8) & 1) as i8;
                index += 1;
            }
            octets
        };
        for (start, count) in pieces(range) {
            let block =
                self.read(start, count).to_le_bytes().map(|octet| OCTETS[usize::from(octet)]);
            match count {
                64 => bytes.extend_from_slice(block.as_flattened()),
                _ => bytes.extend_from_slice(&block.as_flattened()[..count]),
            }
        }
    }

    /// Overwrites bits from `at` on with some of `source`.
    pub fn copy_from(&mut self, at: usize, source: &Bits, range: Range<usize>) {
        let (mut at, mut start) = (at, range.start);
        while start < range.end {
            let (shift, count) = (at % 64, (64 - at % 64).min(range.end - start));
            let word = &mut self.words[at / 64];
            *word = *word & !(low_mask(count) << shift) | source.read(start, count) << shift;
            at += count;
            start += count;
        }
    }

    #[inline]
    pub fn set_all(&mut self, indices: impl Iterator<Item = usize>, bit: bool) {
        let words = &mut self.words[..];
        match bit {
            true => indices.for_each(|index| words[index / 64] |= 1 << (index % 64)),
            false => indices.for_each(|index| words[index / 64] &= !(1 << (index % 64))),
        }
    }

    /// Keeps only the bits in `range`.
    pub fn keep(&mut self, range: Range<usize>) {
        if range.start > 0 {
            return *self = self.part(range);
        }
        self.len = range.end;
        self.words.resize(self.len.div_ceil(64), 0);
        self.clear_unused();
    }

    pub fn invert(&mut self) {
        self.words.iter_mut().for_each(|word| *word = !*word);
        self.clear_unused();
    }

    /// Reverses the order of the cells of `size` bits within each block of `length` cells.
    pub fn reversed_cells(&self, length: usize, size: usize) -> Bits {
        if (length, size) == (self.len, 1) {
            let mut words = self.words.clone();
            words.reverse();
            words.iter_mut().for_each(|word| *word = word.reverse_bits());
            let whole = Bits { words, len: self.len.next_multiple_of(64) };
            return whole.part(whole.len - self.len..whole.len);
        }
        let mut reversed = Bits::with_capacity(self.len);
        for block in (0..self.len).step_by(length * size) {
            if size == 1 {
                for (done, count) in pieces(0..length) {
                    reversed.append(
                        self.read(block + length - done - count, count).reverse_bits()
                            >> (64 - count),
                        count,
                    );
                }
            } else {
                (0..length).rev().for_each(|cell| {
                    reversed.extend_from(self, block + cell * size..block + (cell + 1) * size)
                });
            }
        }
        reversed
    }

    /// The first offset at which `count` bits from `start` differ from those from `other_start`.
    pub fn first_difference(
        &self,
        start: usize,
        other: &Bits,
        other_start: usize,
        count: usize,
    ) -> Option<usize> {
        pieces(0..count).find_map(|(offset, count)| {
            let difference =
                self.read(start + offset, count) ^ other.read(other_start + offset, count);
            (difference != 0).then(|| offset + difference.trailing_zeros() as usize)
        })
    }

    /// The index of the first bit with this value.
    pub fn position(&self, bit: bool) -> Option<usize> {
        let other = if bit { 0 } else { u64::MAX };
        let word = self.words.iter().position(|word| *word != other)?;
        Some(word * 64 + (self.words[word] ^ other).trailing_zeros() as usize)
            .filter(|index| *index < self.len)
    }

    #[inline]
    pub fn count_ones(&self) -> usize {
        match self.words() {
            [only] => only.count_ones() as usize,
            words => count_ones(words),
        }
    }

    fn clear_unused(&mut self) {
        if let (Some(last), used @ 1..) = (self.words.last_mut(), self.len % 64) {
            *last &= low_mask(used);
        }
    }
}

#[multiversion::multiversion(targets("x86_64+avx2+popcnt"))]
fn count_ones(words: &[u64]) -> usize {
    let mut count = 0;
    for word in words {
        count += word.count_ones() as usize;
    }
    count
}
