//! Folds and scans of bits along any axis, a word at a time, for operations that give bits.
//!
//! An operation comes as its truth table. Along the last axis each line is read in words. Along
//! another, a word of one cell meets the same word of the next.

use super::Layout;
use super::compare::word_by_table;
use crate::array::{Bits, Data};

const AND: u8 = 0b1000;
const OR: u8 = 0b1110;
const NOT_EQUAL: u8 = 0b0110;
const LESS: u8 = 0b0010;

/// The start and length of each word's worth of `count` bits.
#[inline(always)]
fn words(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).step_by(64).map(move |start| (start, (count - start).min(64)))
}

/// How many bits are set in each line of `length`.
fn ones(bits: &Bits, length: usize) -> impl ExactSizeIterator<Item = usize> {
    (0..bits.len() / length).map(move |line| {
        let ones = |(start, count)| bits.read(line * length + start, count).count_ones() as usize;
        words(length).map(ones).sum()
    })
}

/// The sum of each line.
#[multiversion::multiversion(targets("x86_64+avx2+popcnt"))]
pub(super) fn line_sums(bits: &Bits, length: usize) -> Option<Data> {
    Some(match length {
        ..0x80 => Data::I8(ones(bits, length).map(|sum| sum as i8).collect()),
        0x80..0x8000 => Data::I16(ones(bits, length).map(|sum| sum as i16).collect()),
        _ => return None,
    })
}

pub(super) fn reduce(table: u8, is_from_left: bool, bits: &Bits, layout: Layout) -> Option<Bits> {
    let Layout { outer, length, inner } = layout;
    let mut results = Bits::with_capacity(outer * inner);
    if inner == 1 {
        let Data::I8(sums) = line_sums(bits, length)? else { return None };
        match table {
            AND => results.extend_mapped(&sums, |sum| sum as usize == length),
            OR => results.extend_mapped(&sums, |sum| sum != 0),
            NOT_EQUAL => results.extend_mapped(&sums, |sum| sum & 1 == 1),
            _ => return None,
        }
        return Some(results);
    }
    for block in layout.blocks() {
        for (start, count) in words(inner) {
            let mut cells = (0..length).map(|cell| bits.read(block + cell * inner + start, count));
            let word = match is_from_left {
                true => {
                    cells.next().map(|first| cells.fold(first, |x, y| word_by_table(table, x, y)))
                }
                false => cells
                    .next_back()
                    .map(|last| cells.rfold(last, |y, x| word_by_table(table, x, y))),
            };
            results.append(word? & u64::MAX >> (64 - count), count);
        }
    }
    Some(results)
}

/// The running fold from the left.
pub(super) fn scan(table: u8, bits: &Bits, layout: Layout) -> Bits {
    let Layout { length, inner, .. } = layout;
    if inner == 1 && length <= 32 && matches!(table, AND | OR | NOT_EQUAL) {
        return scan_short_lines(table, bits, length);
    }
    let mut results = Bits::with_capacity(bits.len());
    for block in layout.blocks() {
        if inner == 1 {
            let mut previous = None;
            for (start, count) in words(length) {
                let word = scan_word(table, previous, bits.read(block + start, count));
                results.append(word & u64::MAX >> (64 - count), count);
                previous = Some(word >> 63 == 1);
            }
            continue;
        }
        results.extend_from(bits, block..block + inner);
        for cell in (block + inner..block + length * inner).step_by(inner) {
            for (start, count) in words(inner) {
                let previous = results.read(cell - inner + start, count);
                let word = word_by_table(table, previous, bits.read(cell + start, count));
                results.append(word & u64::MAX >> (64 - count), count);
            }
        }
    }
    results
}

/// Scans all the lines in a word together, by an associative operation. In each round a bit meets
/// the one twice as far back as before, if that is in its line.
fn scan_short_lines(table: u8, bits: &Bits, length: usize) -> Bits {
    let together = 64 / length * length;
    let firsts = (0..together).step_by(length).fold(0, |firsts: u64, place| firsts | 1 << place);
    let mut results = Bits::with_capacity(bits.len());
    for start in (0..bits.len()).step_by(together) {
        let count = together.min(bits.len() - start);
        let (mut word, mut distance) = (bits.read(start, count), 1);
        while distance < length {
            let kept = firsts * ((1 << distance) - 1);
            word = word & kept | word_by_table(table, word << distance, word) & !kept;
            distance *= 2;
        }
        results.append(word & u64::MAX >> (64 - count), count);
    }
    results
}

/// The scan of one line, whose first result is already known.
pub(super) fn scan_line(table: u8, bits: &Bits, first: bool) -> Bits {
    let mut words = bits.words().to_vec();
    words[0] = words[0] & !1 | u64::from(first);
    let mut previous = None;
    for word in &mut words {
        *word = scan_word(table, previous, *word);
        previous = Some(*word >> 63 == 1);
    }
    Bits::from_words(words, bits.len())
}

/// `previous` is the last result, unless this word starts its line.
#[inline(always)]
fn scan_word(table: u8, previous: Option<bool>, items: u64) -> u64 {
    const EVEN: u64 = u64::MAX / 3;
    // The last result, in every bit. It starts as the operation's left identity.
    let carry = 0u64.wrapping_sub(previous.unwrap_or(table == AND).into());
    match table {
        AND => carry & items & !items.wrapping_add(1),
        OR => carry | items | items.wrapping_neg(),
        NOT_EQUAL => {
            carry ^ [1, 2, 4, 8, 16, 32].iter().fold(items, |sums, shift| sums ^ sums << shift)
        }
        LESS => {
            // Every other bit of each run of ones. Adding a run's first bit clears the run.
            let items = items & !(carry & 1);
            let odd_runs = items & items.wrapping_add(items & !(items << 1) & EVEN);
            items & (odd_runs ^ EVEN)
        }
        _ => (0..64).fold(0, |results, place| {
            let (last, item) = ((results << 1 | carry & 1) >> place & 1, items >> place & 1);
            let is_first = place == 0 && previous.is_none();
            let result = if is_first { item } else { u64::from(table) >> (2 * last + item) & 1 };
            results | result << place
        }),
    }
}
