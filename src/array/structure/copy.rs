//! Moving elements between stores, in runs and by position. Every other kernel is made of these,
//! so that few loops are compiled once for each kind of storage.

use std::ops::Range;

use super::indices::Positions;
use super::layout::Layout;
use crate::array::store::Element;
use crate::array::stride::extend_every;
use crate::array::{Data, Kind, Value};

/// Evaluates an expression on the store in data that is known to be neither bits nor boxed.
macro_rules! with_flat {
    ($data:expr, $items:ident => $body:expr) => {
        match $data {
            Data::I8($items) => $body,
            Data::I16($items) => $body,
            Data::I32($items) => $body,
            Data::I64($items) => $body,
            Data::F64($items) => $body,
            Data::C8($items) => $body,
            Data::C32($items) => $body,
            Data::Bits(_) | Data::Boxed(_) => unreachable!("the elements are whole bytes"),
        }
    };
}

/// Like `with_items`, for two stores of one kind, with a last expression for
/// stores that differ.
macro_rules! with_both {
    (
        $pair:expr,
        ($one:ident, $other:ident) => $body:expr,
        bits => $packed:expr,
        _ => $mixed:expr
    ) => {
        match $pair {
            (Data::Bits($one), Data::Bits($other)) => $packed,
            (Data::I8($one), Data::I8($other)) => $body,
            (Data::I16($one), Data::I16($other)) => $body,
            (Data::I32($one), Data::I32($other)) => $body,
            (Data::I64($one), Data::I64($other)) => $body,
            (Data::F64($one), Data::F64($other)) => $body,
            (Data::C8($one), Data::C8($other)) => $body,
            (Data::C32($one), Data::C32($other)) => $body,
            (Data::Boxed($one), Data::Boxed($other)) => $body,
            _ => $mixed,
        }
    };
}

/// The same for two flat stores that are known to be of one kind.
macro_rules! with_flat_pair {
    ($pair:expr, ($one:ident, $other:ident) => $body:expr, bits => $packed:expr) => {
        match $pair {
            (Data::Bits($one), Data::Bits($other)) => $packed,
            (Data::I8($one), Data::I8($other)) => $body,
            (Data::I16($one), Data::I16($other)) => $body,
            (Data::I32($one), Data::I32($other)) => $body,
            (Data::I64($one), Data::I64($other)) => $body,
            (Data::F64($one), Data::F64($other)) => $body,
            (Data::C8($one), Data::C8($other)) => $body,
            (Data::C32($one), Data::C32($other)) => $body,
            _ => unreachable!("the stores are flat and of one kind"),
        }
    };
}

/// Evaluates an expression on the vector in `Data` of whole bytes that holds integers.
macro_rules! with_integers {
    ($data:expr, $items:ident => $body:expr, $other:pat => $otherwise:expr) => {
        match $data {
            Data::I8($items) => $body,
            Data::I16($items) => $body,
            Data::I32($items) => $body,
            Data::I64($items) => $body,
            $other => $otherwise,
        }
    };
}

impl Data {
    /// A copy of some of the elements, in the same kind.
    #[inline]
    pub fn slice(&self, range: Range<usize>) -> Data {
        match self {
            Data::Bits(bits) => Data::Bits(bits.part(range)),
            Data::I8(items) => Data::I8(items.part(range)),
            Data::I16(items) => Data::I16(items.part(range)),
            Data::I32(items) => Data::I32(items.part(range)),
            Data::I64(items) => Data::I64(items.part(range)),
            Data::F64(items) => Data::F64(items.part(range)),
            Data::C8(items) => Data::C8(items.part(range)),
            Data::C32(items) => Data::C32(items.part(range)),
            Data::Boxed(items) => Data::Boxed(items.part(range)),
        }
    }

    /// `count` copies of a value.
    pub fn repeated(value: Value, count: usize) -> Data {
        let mut data = Data::with_capacity(Kind::of(&value), count);
        data.extend_repeated(value, count);
        data
    }

    /// Appends some elements of `source`, widening if it must.
    pub fn extend_from(&mut self, source: &Data, range: Range<usize>) {
        with_both!((&mut *self, source),
            (to, from) => to.extend_from_slice(&from[range]),
            bits => to.extend_from(from, range),
            _ => if !range.is_empty() {
                self.admit(source.kind());
                self.extend_converted(source, range)
            }
        )
    }

    /// Appends `count` copies of a value, widening if it must.
    pub fn extend_repeated(&mut self, value: Value, count: usize) {
        if count == 0 {
            return;
        }
        if let (Data::Bits(bits), &Value::Int(bit @ (0 | 1))) = (&mut *self, &value) {
            return bits.extend_repeated(bit == 1, count);
        }
        let end = self.len() + count;
        self.push(value);
        with_items!(self,
            items => {
                let item = items[end - count].to_owned();
                items.extend(std::iter::repeat_n(item, count - 1))
            },
            bits => bits.extend_repeated(bits.get(end - count), count - 1)
        )
    }

    /// Repeats the elements from `start` on until there are `end` in all.
    pub(super) fn extend_cyclically(&mut self, start: usize, end: usize) {
        // Doubling stops at a size that stays in the cache.
        const LONGEST_COPY: usize = 1 << 13;
        let mut period = self.len() - start;
        while self.len() < end {
            let range = start..start + period.min(end - self.len());
            with_items!(&mut *self,
                items => match items.is_inline() {
                    true => items.extend_from_slice(&items.clone()[range]),
                    false => items.to_mut().extend_from_within(range),
                },
                bits => bits.extend_from_within(range)
            );
            if period < LONGEST_COPY {
                period *= 2;
            }
        }
    }

    /// Appends the cells of `size` elements that lie at `positions`, counted in cells from the
    /// element at `base` in `source`.
    pub(super) fn extend_gathered(
        &mut self,
        source: &Data,
        base: usize,
        positions: &[usize],
        size: usize,
    ) {
        let cells =
            positions.iter().map(|position| base + position * size..base + (position + 1) * size);
        with_both!((&mut *self, source),
            (to, from) => match size {
                1 => {
                    let from = &from[base..];
                    to.extend(positions.iter().map(|position| from[*position].to_owned()))
                }
                _ => gather(to.to_mut(), &from[base..], positions, size),
            },
            bits => match size {
                1 => {
                    let from = from.view();
                    to.extend_with(positions.len(), |index| from.get(base + positions[index]))
                }
                2..=64 => {
                    let from = from.view();
                    to.extend_by(cells.map(|cell| (from.read(cell.start, size), size)))
                }
                ..=256 => to.extend_by(cells.flat_map(|cell| from.view().run(cell.start, size))),
                _ => cells.for_each(|cell| to.extend_from(from, cell)),
            },
            _ => cells.for_each(|cell| self.extend_from(source, cell))
        )
    }

    /// Overwrites elements from `start` on with some of `source`, widening if it must.
    pub fn copy_from(&mut self, start: usize, source: &Data, range: Range<usize>) {
        with_both!((&mut *self, source),
            (to, from) => to[start..start + range.len()].clone_from_slice(&from[range]),
            bits => to.copy_from(start, from, range),
            _ => if !range.is_empty() {
                self.admit(source.kind());
                let part = source.slice(range).converted(self.kind());
                self.copy_from(start, &part, 0..part.len())
            }
        )
    }

    /// Keeps only the elements in `range`.
    pub fn keep(&mut self, range: Range<usize>) {
        with_items!(self, items => items.keep(range), bits => bits.keep(range))
    }
}

fn gather<T: Clone>(to: &mut Vec<T>, from: &[T], positions: &[usize], size: usize) {
    match size {
        2 => to.extend(
            positions.iter().flat_map(|position| from.as_chunks::<2>().0[*position].clone()),
        ),
        3 => to.extend(
            positions.iter().flat_map(|position| from.as_chunks::<3>().0[*position].clone()),
        ),
        4 => to.extend(
            positions.iter().flat_map(|position| from.as_chunks::<4>().0[*position].clone()),
        ),
        _ => positions
            .iter()
            .for_each(|position| to.extend_from_slice(&from[position * size..][..size])),
    }
}

/// With fewer elements than this in a run, gathering them is faster than copying it.
pub(super) const SHORT_RUN: usize = 8;

impl Data {
    /// Appends the same ranges of cells from each block of `source`.
    pub(super) fn extend_runs(&mut self, source: &Data, layout: Layout, runs: &[Range<usize>]) {
        let taken = runs.iter().map(Range::len).sum::<usize>() * layout.inner;
        if layout.outer > SHORT_RUN && taken < SHORT_RUN * runs.len() {
            return self.extend_from_blocks(
                source,
                layout,
                &runs.iter().cloned().flatten().collect::<Positions>(),
            );
        }
        if let (Data::Bits(to), Data::Bits(from), ..=256) = (&mut *self, source, taken) {
            let (from, inner) = (from.view(), layout.inner);
            let each = |block: usize| {
                runs.iter()
                    .flat_map(move |run| from.run(block + run.start * inner, run.len() * inner))
            };
            return to.extend_by(layout.blocks().flat_map(each));
        }
        for block in layout.blocks() {
            for run in runs {
                self.extend_from(
                    source,
                    block + run.start * layout.inner..block + run.end * layout.inner,
                );
            }
        }
    }

    /// Appends `count` elements of `source`, each `stride` after the last, and says whether it
    /// could: both stores must be flat, of whole bytes, and of one kind.
    pub(super) fn extend_every(
        &mut self,
        source: &Data,
        start: usize,
        stride: usize,
        count: usize,
    ) -> bool {
        let is_covered = self.kind() == source.kind() && self.kind().is_bytes();
        if is_covered {
            with_flat_pair!((self, source),
                (_to, _from) => extend_every(_to.to_mut(), &_from[start..], stride, count),
                bits => {}
            )
        }
        is_covered
    }

    /// Appends an element of each side in turn, and says whether it could, as for `extend_every`.
    fn extend_pairs(&mut self, left: &Data, right: &Data) -> bool {
        fn pairs<T: Copy>(left: &[T], right: &[T]) -> Vec<T> {
            left.iter().zip(right).map(|(x, y)| [*x, *y]).collect::<Vec<_>>().into_flattened()
        }
        if !self.is_empty()
            || [left.kind(), right.kind()] != [self.kind(); 2]
            || !self.kind().is_bytes()
        {
            return false;
        }
        *self = with_flat!(left, items => Element::stored(pairs(items, &Element::store_in(right)[..]).into()));
        true
    }

    /// Appends the first of `blocks` parts of `left`, then of `right`, then the second, and so on.
    pub(super) fn extend_interleaved(&mut self, left: &Data, right: &Data, blocks: usize) {
        if blocks == 1 {
            self.extend_from(left, 0..left.len());
            return self.extend_from(right, 0..right.len());
        }
        let kind = self.kind();
        if let Some(narrow) =
            [left, right].into_iter().find(|side| side.kind() != kind && !side.is_empty())
            && kind != Kind::Boxed
        {
            let wide = narrow.converted(kind);
            let [left, right] =
                [left, right].map(|side| if std::ptr::eq(side, narrow) { &wide } else { side });
            return self.extend_interleaved(left, right, blocks);
        }
        let (one, other) = (left.len() / blocks, right.len() / blocks);
        if (one, other) == (1, 1) && self.extend_pairs(left, right) {
            return;
        }
        if let (Data::Bits(to), Data::Bits(left), Data::Bits(right), 1.., 1.., ..=64) =
            (&mut *self, left, right, one, other, one + other)
        {
            let (left, right) = (left.view(), right.view());
            let both =
                |block| left.read(block * one, one) | right.read(block * other, other) << one;
            return to.extend_by((0..blocks).map(|block| (both(block), one + other)));
        }
        if blocks <= SHORT_RUN || one + other >= 2 * SHORT_RUN || one == 0 || other == 0 {
            for block in 0..blocks {
                self.extend_from(left, block * one..(block + 1) * one);
                self.extend_from(right, block * other..(block + 1) * other);
            }
            return;
        }
        // Some blocks of each are put side by side, and then gathered in turn.
        let together = blocks.min(128);
        let turn = |block: usize| {
            (block * one..(block + 1) * one)
                .chain(together * one + block * other..together * one + (block + 1) * other)
        };
        let positions: Vec<usize> = (0..together).flat_map(turn).collect();
        let mut both = Data::with_capacity(self.kind(), positions.len());
        for first in (0..blocks).step_by(together) {
            let start = first.min(blocks - together);
            both.keep(0..0);
            both.extend_from(left, start * one..(start + together) * one);
            both.extend_from(right, start * other..(start + together) * other);
            self.extend_gathered(&both, 0, &positions[(first - start) * (one + other)..], 1);
        }
    }

    /// Appends the cells at the same positions in each block of `source`. Where there are few in
    /// a block, several blocks are taken as one.
    pub(super) fn extend_from_blocks(
        &mut self,
        source: &Data,
        layout: Layout,
        positions: &[usize],
    ) {
        if layout.outer >= 8 && self.extend_shuffled(source, layout, positions) {
            return;
        }
        if let ([position], 1, 8..) = (positions, layout.inner, layout.outer)
            && self.extend_every(source, *position, layout.length, layout.outer)
        {
            return;
        }
        let together = match layout.outer {
            ..8 => 1,
            outer => (256 / positions.len().max(1)).min(outer / 4),
        };
        if together < 2 {
            return layout
                .blocks()
                .for_each(|block| self.extend_gathered(source, block, positions, layout.inner));
        }
        let shifted =
            |block: usize| positions.iter().map(move |position| block * layout.length + position);
        let tiled: Vec<usize> = (0..together).flat_map(shifted).collect();
        for first in (0..layout.outer).step_by(together) {
            let positions = &tiled[..together.min(layout.outer - first) * positions.len()];
            self.extend_gathered(
                source,
                first * layout.length * layout.inner,
                positions,
                layout.inner,
            );
        }
    }
}
