//! A count of the cells that fire. It lives in the table, so no dialect has to pass it along.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;

use super::{Category, Table};

#[derive(Clone, Debug, Default)]
pub(crate) struct Tally(Arc<Mutex<CellCounts>>);

type CellCounts = HashMap<(Category, Category), u64>;

impl Tally {
    pub(crate) fn add(&self, pairs: impl Iterator<Item = (Category, Category)>) {
        let mut counts = self.counts();
        pairs.for_each(|pair| *counts.entry(pair).or_default() += 1);
    }

    pub(crate) fn count(&self, left: Category, right: Category) -> u64 {
        self.counts().get(&(left, right)).copied().unwrap_or(0)
    }

    fn counts(&self) -> MutexGuard<'_, CellCounts> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Table {
    /// From now on, the bonds of every tree that is reduced by this table are counted.
    pub(crate) fn start_tally(&self) {
        self.tally.get_or_init(Tally::default);
    }

    pub(crate) fn tally(&self) -> Option<&Tally> {
        self.tally.get()
    }
}
