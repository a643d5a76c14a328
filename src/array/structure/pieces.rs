//! Cutting many short lists out of a long one.
//!
//! The words and fields of a text repeat, as do the runs in a list of small numbers, so equal
//! pieces share one array. That saves its memory, and lets them match by identity. The search for
//! repeats ends if it finds too few.

use std::ops::Range;

use foldhash::HashMap;

use crate::array::tiny::Tiny;
use crate::array::{Array, Data, Header, Value};

/// Fewer pieces than this are not worth a table.
const MANY: usize = 256;
/// The table stays small enough for the cache.
const MOST_KEPT: usize = 1 << 15;

/// The source of the pieces of one flat list.
pub(super) struct Pieces<'a> {
    source: &'a Data,
    known: HashMap<u128, Array>,
    /// How many more pieces may be new, beyond three for each that was not. At 0 the search ends.
    patience: usize,
}

impl<'a> Pieces<'a> {
    /// For cutting about `count` pieces.
    pub fn new(source: &'a Data, count: usize) -> Pieces<'a> {
        let patience = if count >= MANY { MOST_KEPT.min(count / 8) } else { 0 };
        Pieces { source, known: HashMap::default(), patience }
    }

    #[inline]
    pub fn cut(&mut self, range: Range<usize>) -> Value {
        let header = Header::list(range.len());
        let Some(tiny) =
            (self.patience > 0).then(|| Tiny::of(self.source, range.clone())).flatten()
        else {
            return header.copied(self.source, range.start).into();
        };
        if let Some(known) = self.known.get(&tiny.key()) {
            self.patience += 3;
            return known.clone().into();
        }
        let piece = tiny.array(header);
        if self.known.len() < MOST_KEPT {
            self.known.insert(tiny.key(), piece.clone());
        }
        self.patience -= 1;
        piece.into()
    }
}
