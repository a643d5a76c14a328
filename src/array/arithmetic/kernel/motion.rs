//! A shifted or rotated array, read a block at a time without being made.

use std::ops::Range;

use super::formula::rows;
use super::run::{Run, with_slice};
use crate::array::{Bits, Layout};

/// Shorter lines are cut into so many pieces that moving the whole array is faster.
const SHORTEST_LINE: usize = 64;

/// A movement along an axis. The ravel is lines of `span` elements, each of which is rotated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Motion {
    span: usize,
    /// How many elements go from the front of a line to its back.
    moved: usize,
    /// Whether zeros replace the front part of a line, and the back part.
    is_blank: [bool; 2],
}

impl Motion {
    /// Moves `count` cells from the front to the back.
    pub fn rotation(layout: Layout, count: i64) -> Option<Motion> {
        let span = Some(layout.length * layout.inner).filter(|span| *span >= SHORTEST_LINE)?;
        let moved = count.rem_euclid(layout.length as i64) as usize * layout.inner;
        Some(Motion { span, moved, is_blank: [false; 2] })
    }

    /// Puts a cell of zeros before the others or after them, and loses one at the other end.
    pub fn shift(layout: Layout, is_before: bool) -> Option<Motion> {
        let span = Motion::rotation(layout, 0)?.span;
        let moved = if is_before { span - layout.inner } else { layout.inner };
        Some(Motion { span, moved, is_blank: [is_before, !is_before] })
    }

    /// Where each piece of a range of the result comes from, and whether it is blank instead.
    fn pieces(self, range: Range<usize>) -> impl Iterator<Item = (Range<usize>, bool)> {
        let Motion { span, moved, is_blank } = self;
        let seam = span - moved;
        let line = move |(row, Range { start, end }): (usize, Range<usize>)| {
            let base = row * span;
            let front = base + moved + start.min(seam)..base + moved + end.min(seam);
            let back = base + start.saturating_sub(seam)..base + end.saturating_sub(seam);
            [(front, is_blank[0]), (back, is_blank[1])]
        };
        rows(range, span).flat_map(line).filter(|(piece, _)| !piece.is_empty())
    }

    pub(super) fn block<'a>(self, run: &'a Run, range: Range<usize>) -> Run<'a> {
        let count = range.len();
        let mut pieces = self.pieces(range).peekable();
        if let Some((whole, _)) =
            pieces.next_if(|(piece, is_blank)| piece.len() == count && !is_blank)
        {
            return run.slice(whole);
        }
        with_slice!(run,
            items => {
                let mut block = Vec::with_capacity(count);
                for (piece, is_blank) in pieces {
                    match is_blank {
                        true => block.resize(block.len() + piece.len(), Default::default()),
                        false => block.extend_from_slice(&items[piece]),
                    }
                }
                block.into()
            },
            Run::Bits(bits) => {
                let mut block = Bits::with_capacity(count);
                for (piece, is_blank) in pieces {
                    match is_blank {
                        true => block.extend_repeated(false, piece.len()),
                        false => block.extend_from(bits, piece),
                    }
                }
                block.into()
            },
            single => single.get(0)
        )
    }
}
