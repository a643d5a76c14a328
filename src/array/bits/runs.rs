//! Moving runs of packed bits, a word at a time.

use std::ops::Range;

use super::{BitStore, Bits, FEW, low_mask};

impl Bits {
    /// The `count` bits from `start` on, for a count from 1 to 64.
    #[inline(always)]
    pub fn read(&self, start: usize, count: usize) -> u64 {
        self.view().read(start, count)
    }

    /// The 128 bits from `start` on. Those past the end may be anything.
    #[inline(always)]
    pub(in crate::array) fn read_wide(&self, start: usize) -> u128 {
        let wide = |[low, high]: [u64; 2]| u128::from(high) << 64 | u128::from(low);
        match self.words {
            BitStore::Few(words) => wide(words).wrapping_shr(start as u32),
            BitStore::Many(_) => wide([start, start + 64].map(|start| self.view().from(start))),
        }
    }

    /// A copy of some of the bits.
    #[inline]
    pub fn part(&self, range: Range<usize>) -> Bits {
        if range.len() < FEW {
            return Bits::from_wide(self.read_wide(range.start), range.len());
        }
        let mut part = Bits::with_capacity(range.len());
        part.extend_from(self, range);
        part
    }

    pub fn extend_from(&mut self, source: &Bits, Range { mut start, end }: Range<usize>) {
        let len = self.len + (end - start);
        if end - start <= FEW {
            return self.extend_by(source.view().run(start, end - start));
        }
        let (used, words) = (self.len % 64, self.vector());
        if let (Some(last), 1..) = (words.last_mut(), used) {
            *last |= source.view().from(start) << used;
            start += 64 - used;
        }
        extend_shifted(
            words,
            &source.words()[start / 64..],
            start % 64,
            (end - start).div_ceil(64),
        );
        self.len = len;
        self.clear_unused();
    }

    pub fn extend_from_within(&mut self, range: Range<usize>) {
        self.extend_from(&self.part(range.clone()), 0..range.len());
    }

    pub fn extend_repeated(&mut self, bit: bool, count: usize) {
        let word = if bit { u64::MAX } else { 0 };
        if count <= FEW {
            let counts = [count.min(64), count.saturating_sub(64)].into_iter();
            let pieces = counts.filter(|count| *count > 0);
            return self.extend_by(pieces.map(|count| (word & low_mask(count), count)));
        }
        let (used, len) = (self.len % 64, self.len + count);
        let words = self.vector();
        if let (Some(last), 1..) = (words.last_mut(), used) {
            *last |= word << used;
        }
        words.resize(len.div_ceil(64), word);
        self.len = len;
        self.clear_unused();
    }

    /// Appends some of the bits to `bytes`, one in each.
    pub fn unpack_into(&self, range: Range<usize>, bytes: &mut Vec<i8>) {
        for (word, count) in self.view().run(range.start, range.len()) {
            let block = word.to_le_bytes().map(|octet| Bits::spread(octet).to_le_bytes());
            let block: [i8; 64] = bytemuck::cast(block);
            match count {
                64 => bytes.extend_from_slice(&block),
                _ => bytes.extend_from_slice(&block[..count]),
            }
        }
    }

    /// Overwrites bits from `at` on with some of `source`.
    pub fn copy_from(
        &mut self,
        mut at: usize,
        source: &Bits,
        Range { mut start, end }: Range<usize>,
    ) {
        let (words, source) = (self.words_mut(), source.view());
        while start < end {
            let (shift, count) = (at % 64, (64 - at % 64).min(end - start));
            let word = &mut words[at / 64];
            *word = *word & !(low_mask(count) << shift) | source.read(start, count) << shift;
            at += count;
            start += count;
        }
    }

    #[inline]
    pub fn set_all(&mut self, indices: impl Iterator<Item = usize>, bit: bool) {
        let words = self.words_mut();
        match bit {
            true => indices.for_each(|index| words[index / 64] |= 1 << (index % 64)),
            false => indices.for_each(|index| words[index / 64] &= !(1 << (index % 64))),
        }
    }

    /// Gives one value to the same places in each block of `size` bits, which is at most 64.
    pub fn set_in_blocks(&mut self, size: usize, places: Range<usize>, bit: bool) {
        let block = u128::from(low_mask(places.len())) << places.start;
        let pattern = (0..128).step_by(size).fold(0, |all, start| all | block << start);
        let (mut phase, step) = (0, 64 % size);
        for word in self.words_mut() {
            let mask = (pattern >> phase) as u64;
            *word = if bit { *word | mask } else { *word & !mask };
            phase += step;
            phase -= if phase >= size { size } else { 0 };
        }
        self.clear_unused();
    }

    /// Keeps only the bits in `range`.
    pub fn keep(&mut self, range: Range<usize>) {
        match &mut self.words {
            BitStore::Many(words) if range.start == 0 => words.truncate(range.end.div_ceil(64)),
            _ => return *self = self.part(range),
        }
        self.len = range.end;
        self.clear_unused();
    }

    #[inline]
    pub fn invert(&mut self) {
        self.words_mut().iter_mut().for_each(|word| *word = !*word);
        self.clear_unused();
    }

    /// Appends the cells of `size` bits in each block of `length` cells, last first.
    pub fn extend_reversed(&mut self, source: &Bits, length: usize, size: usize) {
        let (view, block) = (source.view(), length * size);
        let blocks = (0..source.len / block.max(1)).map(|number| number * block);
        if size > 1 {
            let cells =
                blocks.flat_map(|start| (0..length).rev().map(move |cell| start + cell * size));
            return self.extend_by(cells.flat_map(|start| view.run(start, size)));
        }
        self.extend_by(blocks.flat_map(|start| {
            (0..length.div_ceil(64)).map(move |index| {
                let (rest, count) = (length - index * 64, (length - index * 64).min(64));
                (view.from(start + rest - count).reverse_bits() >> (64 - count), count)
            })
        }));
    }

    /// The first offset at which `count` bits from `start` differ from those from `other_start`.
    pub fn first_difference(
        &self,
        start: usize,
        other: &Bits,
        other_start: usize,
        count: usize,
    ) -> Option<usize> {
        let pairs = self.view().run(start, count).zip(other.view().run(other_start, count));
        let mut differences = pairs.map(|((own, _), (other, _))| own ^ other).enumerate();
        let (index, difference) = differences.find(|(_, difference)| *difference != 0)?;
        Some(index * 64 + difference.trailing_zeros() as usize)
    }

    /// The index of the first bit with this value.
    #[inline]
    pub fn position(&self, bit: bool) -> Option<usize> {
        let (other, words) = (if bit { 0 } else { u64::MAX }, self.words());
        let word = words.iter().position(|word| *word != other)?;
        Some(word * 64 + (words[word] ^ other).trailing_zeros() as usize)
            .filter(|index| *index < self.len)
    }

    #[inline]
    pub fn count_ones(&self) -> usize {
        match self.len {
            ..=64 => self.first_word().count_ones() as usize,
            _ => count_ones(self.words()),
        }
    }

    #[inline]
    fn clear_unused(&mut self) {
        let used = self.len % 64;
        if let (Some(last), 1..) = (self.words_mut().last_mut(), used) {
            *last &= low_mask(used);
        }
    }
}

/// Appends `count` words, read from `shift` bits into `source`.
#[inline]
fn extend_shifted(words: &mut Vec<u64>, source: &[u64], shift: usize, count: usize) {
    if shift == 0 {
        return words.extend_from_slice(&source[..count]);
    }
    let paired = count.min(source.len() - 1);
    let pairs = source[..paired].iter().zip(&source[1..]);
    words.extend(pairs.map(|(low, high)| low >> shift | high << (64 - shift)));
    if paired < count {
        words.push(source[paired] >> shift);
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
