//! The order in which to build trees, so that the first of each kind is a smallest one.

use std::collections::{BTreeMap, BTreeSet};

/// What a tree's tokens add up to.
pub(in crate::lab) type Size = u64;

/// The trees that are kept, as a `Level` for each size. It visits only those sizes that two kept
/// trees, or one and a pair of brackets, can make: a smallest tree may be exponentially large.
pub(in crate::lab) struct Agenda<Level> {
    levels: BTreeMap<Size, Level>,
    pending: BTreeSet<Size>,
    brackets: Size,
}

impl<Level> Agenda<Level> {
    /// Takes the sizes of the leaves, and what brackets add to their content.
    pub fn new(leaves: [Size; 2], brackets: Size) -> Self {
        Agenda { levels: BTreeMap::new(), pending: leaves.into(), brackets }
    }

    pub fn next_size(&mut self) -> Option<Size> {
        self.pending.pop_first()
    }

    /// Each two levels that add up to a size.
    pub fn splits(&self, size: Size) -> impl Iterator<Item = [&Level; 2]> {
        let smaller = self.levels.range(..size);
        smaller.filter_map(move |(own, left)| Some([left, self.levels.get(&(size - own))?]))
    }

    /// The level that brackets bring up to a size.
    pub fn enclosed(&self, size: Size) -> Option<&Level> {
        self.levels.get(&size.checked_sub(self.brackets)?)
    }

    pub fn add(&mut self, size: Size, level: Level) {
        self.levels.insert(size, level);
        let additions = self.levels.keys().chain([&self.brackets]);
        self.pending.extend(additions.map(|other| size.saturating_add(*other)));
    }
}
