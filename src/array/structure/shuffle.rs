//! Picking the same few elements from each of many short blocks, as most structural functions do
//! to short rows.
//!
//! Blocks that fit a vector register are done several at a time by one shuffle. Bits that keep
//! their order are extracted a word at a time, as are a few in any order. Others go by way of bytes.

use super::indices::Positions;
use super::layout::Layout;
use super::simd::{self, Plain};
use crate::array::bits::{low_mask, spaced_mask};
use crate::array::{Bits, Data, Kind};

/// The most elements that a pattern may have or span.
const LONGEST: usize = 16;

impl Data {
    /// Appends the cells at `positions` in each block of `source`, and says whether it could.
    pub(super) fn extend_shuffled(
        &mut self,
        source: &Data,
        layout: Layout,
        positions: &[usize],
    ) -> bool {
        let Layout { outer, length, inner } = layout;
        let Some(&first) = positions.iter().min().filter(|_| positions.len() * inner <= LONGEST)
        else {
            return false;
        };
        let cell = |position: &usize| (position - first) * inner..(position - first + 1) * inner;
        let pattern: Positions = positions.iter().flat_map(cell).collect();
        let reach = pattern.iter().max().map_or(0, |last| last + 1);
        self.extend_by_pattern(source, first * inner, (outer, length * inner), &pattern, reach)
    }

    /// The same for some windows of `reach` elements from `start` on, which are a stride apart and
    /// may overlap. `pattern` has the positions to take in each.
    pub(super) fn extend_by_pattern(
        &mut self,
        source: &Data,
        start: usize,
        (windows, stride): (usize, usize),
        pattern: &[usize],
        reach: usize,
    ) -> bool {
        let kind = source.kind();
        let is_short = reach.max(pattern.len()) * kind.width() <= LONGEST;
        if self.kind() != kind || kind == Kind::Boxed || !is_short || pattern.is_empty() {
            return false;
        }
        with_flat_pair!((self, source),
            (_to, _from) => pick(_to.to_mut(), &_from[start..], (windows, stride), pattern),
            bits => pick_bits(_to, _from, start, (windows, stride), pattern, reach)
        );
        true
    }
}

/// Appends `count` bits, the first at `start` and each `stride` after the last.
pub(in crate::array) fn extend_every_bit(
    to: &mut Bits,
    from: &Bits,
    start: usize,
    stride: usize,
    count: usize,
) {
    pick_bits(to, from, start, (count, stride), &[0], 1);
}

fn pick<T: Plain>(
    to: &mut Vec<T>,
    items: &[T],
    (windows, stride): (usize, usize),
    pattern: &[usize],
) {
    for window in simd::shuffle(to, items, (windows, stride), pattern)..windows {
        to.extend(pattern.iter().map(|position| items[window * stride + position]));
    }
}

fn pick_bits(
    to: &mut Bits,
    from: &Bits,
    start: usize,
    (windows, stride): (usize, usize),
    pattern: &[usize],
    reach: usize,
) {
    if reach <= stride && pattern.is_sorted_by(|one, next| one < next) {
        let together = (64 - reach) / stride + 1;
        let one = pattern.iter().fold(0, |mask: u64, position| mask | 1 << position);
        let mask = one * spaced_mask(together, stride);
        let from = from.view();
        return to.extend_by((0..windows).step_by(together).map(|first| {
            let count = together.min(windows - first) * pattern.len();
            let picked = simd::extract(from.from(start + first * stride), mask);
            (picked & low_mask(count), count)
        }));
    }
    if pattern.len() <= 4 && stride > 0 {
        // Each bit of the pattern is extracted from some windows, and spread over its results.
        let together = (64 / pattern.len()).min(63 / stride + 1);
        let [read, written] = [stride, pattern.len()].map(|step| spaced_mask(together, step));
        let from = from.view();
        return to.extend_by((0..windows).step_by(together).map(|first| {
            let column = |(place, position): (usize, &usize)| {
                let bits = simd::extract(from.from(start + first * stride + position), read);
                simd::deposit(bits, written << place)
            };
            let word = pattern.iter().enumerate().map(column).fold(0, |all: u64, bits| all | bits);
            let count = together.min(windows - first) * pattern.len();
            (word & low_mask(count), count)
        }));
    }
    const WINDOWS_AT_ONCE: usize = 2048;
    let (mut bytes, mut picked) = (Vec::new(), Vec::new());
    for first in (0..windows).step_by(WINDOWS_AT_ONCE) {
        let (count, start) = (WINDOWS_AT_ONCE.min(windows - first), start + first * stride);
        bytes.clear();
        picked.clear();
        picked.reserve(count * pattern.len() + LONGEST);
        if stride <= 4 * LONGEST {
            from.unpack_into(start..start + (count - 1) * stride + reach, &mut bytes);
            pick(&mut picked, &bytes, (count, stride), pattern);
        } else {
            let window = |number: usize| from.read(start + number * stride, reach);
            let bits = |word: u64| pattern.iter().map(move |position| (word >> position & 1) as i8);
            picked.extend((0..count).map(window).flat_map(bits));
        }
        to.extend_mapped(&picked, |byte| byte != 0);
    }
}
