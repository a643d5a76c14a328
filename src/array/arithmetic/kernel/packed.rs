//! Folds, scans and inner products of bits, a word at a time, for operations that give bits.
//!
//! An operation comes as its truth table. Along the last axis each line is read in words. Along
//! another, a word of one cell meets the same word of the next.

use std::cell::Cell;

use super::Layout;
use super::compare::word_by_table;
use crate::array::bits::{low_mask, spaced_mask};
use crate::array::structure::extend_every_bit;
use crate::array::{Bits, Data, poll};

pub(super) const AND: u8 = 0b1000;
pub(super) const OR: u8 = 0b1110;
pub(super) const NOT_EQUAL: u8 = 0b0110;
const LESS: u8 = 0b0010;

pub(super) fn is_associative(table: u8) -> bool {
    matches!(table, AND | OR | NOT_EQUAL)
}

/// Evaluates an expression in which `$join` combines two words by an associative table.
macro_rules! with_associative {
    ($table:expr, $join:ident => $body:expr) => {
        match $table {
            AND => with_associative!(@ &, $join => $body),
            OR => with_associative!(@ |, $join => $body),
            _ => with_associative!(@ ^, $join => $body),
        }
    };
    (@ $operator:tt, $join:ident => $body:expr) => {{
        let $join = |x: u64, y: u64| x $operator y;
        $body
    }};
}

/// The start and length of each word's worth of `count` bits.
#[inline(always)]
fn words(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count.div_ceil(64)).map(move |index| (index * 64, (count - index * 64).min(64)))
}

/// How many bits are set in each line of `length`.
#[inline(always)]
fn ones(bits: &Bits, length: usize) -> impl ExactSizeIterator<Item = usize> {
    let view = bits.view();
    (0..bits.len() / length).map(move |line| match length {
        ..=64 => view.read(line * length, length).count_ones() as usize,
        _ => view.run(line * length, length).map(|(word, _)| word.count_ones() as usize).sum(),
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
    let (view, mut results) = (bits.view(), Bits::with_capacity(outer * inner));
    if inner == 1 && length <= 16 && outer >= 16 && is_associative(table) {
        extend_every_bit(&mut results, &scan(table, bits, layout), length - 1, length, outer);
        return Some(results);
    }
    if inner == 1 {
        let line = |index: usize| view.run(index * length, length);
        match table {
            AND => results.extend_with(outer, |index| {
                line(index).all(|(word, count)| !word << (64 - count) == 0)
            }),
            OR => results.extend_with(outer, |index| line(index).any(|(word, _)| word != 0)),
            NOT_EQUAL => results.extend_with(outer, |index| {
                line(index).fold(0, |all, (word, _)| all ^ word).count_ones() % 2 == 1
            }),
            _ => return None,
        }
        return Some(results);
    }
    let pieces = layout
        .blocks()
        .flat_map(|block| words(inner).map(move |(start, count)| (block + start, count)));
    results.extend_by(pieces.map(|(start, count)| {
        let cell = |index: usize| view.from(start + index * inner);
        let word = match is_from_left {
            true => (1..length).map(cell).fold(cell(0), |x, y| word_by_table(table, x, y)),
            false => {
                (0..length - 1).map(cell).rfold(cell(length - 1), |y, x| word_by_table(table, x, y))
            }
        };
        (word & low_mask(count), count)
    }));
    Some(results)
}

/// The inner product by two tables, of which the first is associative. Gives up only if it is
/// interrupted.
pub(super) fn product(
    [fold, pair]: [u8; 2],
    left: &Bits,
    right: &Bits,
    layout: Layout,
) -> Option<Bits> {
    let Layout { outer, length, inner } = layout;
    let (width, identity) = (inner.div_ceil(64), if fold == AND { u64::MAX } else { 0 });
    // What a 0 and a 1 on the left make of each row on the right, unless that changes no result.
    let terms = [0, u64::MAX].map(|bit| {
        let is_idle =
            [0, u64::MAX].iter().all(|other| word_by_table(pair, bit, *other) == identity);
        let rows = (0..length).flat_map(|row| right.view().run(row * inner, inner));
        (!is_idle).then(|| rows.map(|(word, _)| word_by_table(pair, bit, word)).collect::<Vec<_>>())
    });
    let (mut results, mut row) = (Bits::with_capacity(outer * inner), vec![identity; width]);
    for start in (0..outer).map(|number| number * length) {
        poll().ok()?;
        row.fill(identity);
        for step in 0..length {
            let Some(terms) = &terms[usize::from(left.get(start + step))] else { continue };
            let pairs = row.iter_mut().zip(&terms[step * width..]);
            with_associative!(fold, join => pairs.for_each(|(own, term)| *own = join(*own, *term)));
        }
        let used = |(word, (_, count)): (&u64, (usize, usize))| (word & low_mask(count), count);
        results.extend_by(row.iter().zip(words(inner)).map(used));
    }
    Some(results)
}

/// The running fold from the left.
pub(super) fn scan(table: u8, bits: &Bits, layout: Layout) -> Bits {
    let Layout { outer, length, inner } = layout;
    match inner {
        1 if outer == 1 => return scan_line(table, bits, bits.get(0)),
        _ if !is_associative(table) => {}
        _ if length * inner <= 32 => {
            return with_associative!(table, join => scan_small_blocks(join, bits, layout));
        }
        ..=32 if outer == 1 => {
            return with_associative!(table, join => scan_narrow_cells(join, bits, inner));
        }
        _ => {}
    }
    let (view, mut results) = (bits.view(), Bits::with_capacity(bits.len()));
    let used = |word: u64, count: usize| (word & low_mask(count), count);
    if inner == 1 {
        results.extend_by(layout.blocks().flat_map(|line| {
            let mut previous = None;
            view.run(line, length).map(move |(items, count)| {
                let word = scan_word(table, previous, items);
                previous = Some(word >> 63 == 1);
                used(word, count)
            })
        }));
        return results;
    }
    let mut previous = vec![0; inner.div_ceil(64)];
    for block in layout.blocks() {
        let previous = Cell::from_mut(&mut previous[..]).as_slice_of_cells();
        results.extend_by((0..length).flat_map(|cell| {
            view.run(block + cell * inner, inner).zip(previous).map(
                move |((items, count), last)| {
                    last.set(if cell == 0 {
                        items
                    } else {
                        word_by_table(table, last.get(), items)
                    });
                    used(last.get(), count)
                },
            )
        }));
    }
    results
}

/// Scans all the blocks in a word together. In each round a bit meets the one twice as far back as
/// before, if that is in its block.
fn scan_small_blocks(join: impl Fn(u64, u64) -> u64, bits: &Bits, layout: Layout) -> Bits {
    let size = layout.length * layout.inner;
    let together = 64 / size * size;
    let (firsts, view) = (spaced_mask(64 / size, size), bits.view());
    let mut words = match together {
        64 => bits.words().to_vec(),
        _ => (0..bits.len()).step_by(together).map(|start| view.from(start)).collect(),
    };
    for distance in
        (0..layout.length.next_power_of_two().ilog2()).map(|round| layout.inner << round)
    {
        let kept = firsts * ((1 << distance) - 1);
        words
            .iter_mut()
            .for_each(|word| *word = *word & kept | join(*word << distance, *word) & !kept);
    }
    if together == 64 {
        return Bits::from_words(words, bits.len());
    }
    let mut results = Bits::with_capacity(bits.len());
    results.extend_by(words.iter().enumerate().map(|(index, word)| {
        let count = together.min(bits.len() - index * together);
        (word & low_mask(count), count)
    }));
    results
}

/// The same for one block of many cells, of which each word's then meet the last result before it.
fn scan_narrow_cells(join: impl Fn(u64, u64) -> u64, bits: &Bits, size: usize) -> Bits {
    let (together, view) = (64 / size * size, bits.view());
    let (firsts, mut previous) = (spaced_mask(64 / size, size), None);
    let mut results = Bits::with_capacity(bits.len());
    results.extend_by((0..bits.len()).step_by(together).map(|start| {
        let (mut word, mut distance) = (view.from(start), size);
        while distance < together {
            let kept = (1 << distance) - 1;
            word = word & kept | join(word << distance, word) & !kept;
            distance *= 2;
        }
        let word = previous.map_or(word, |cell: u64| join(cell * firsts, word));
        previous = Some(word >> (together - size) & ((1 << size) - 1));
        let count = together.min(bits.len() - start);
        (word & low_mask(count), count)
    }));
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
pub(super) fn scan_word(table: u8, previous: Option<bool>, items: u64) -> u64 {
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
