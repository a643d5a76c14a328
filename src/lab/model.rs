//! The two orders as plainly as they can be written, on a row of categories with no brackets.
//!
//! The search runs this on millions of short rows, since it builds no tree and reuses its memory.
//! It is also the model that the real reducer is held against.

use crate::table::{Category, Cell, Order, Strength, Table};

/// An item, and the positions of the original row that it covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ModelItem {
    pub category: Category,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Bind {
    pub left: ModelItem,
    pub right: ModelItem,
    pub cell: Cell,
    /// The neighbours of the pair when it was bound.
    pub before: Option<Category>,
    pub after: Option<Category>,
}

/// The record of one reduction.
#[derive(Default)]
pub(super) struct ModelRun {
    /// The items that are left.
    pub row: Vec<ModelItem>,
    pub binds: Vec<Bind>,
    /// For each position, the extent of the bind whose right item starts there.
    extents: Vec<(u32, u32)>,
    has_error: bool,
}

impl ModelRun {
    pub(super) fn reduce(&mut self, table: &Table, order: Order, categories: &[Category]) {
        self.row.clear();
        self.row.extend(categories.iter().zip(0..).map(|(&category, start)| ModelItem {
            category,
            start,
            end: start + 1,
        }));
        self.binds.clear();
        self.extents.clear();
        self.extents.resize(categories.len(), (0, 0));
        self.has_error = false;
        match order {
            Order::Scan => self.scan(table),
            Order::Strongest => self.strongest(table),
        }
    }

    /// The category of the one item that is left, unless a bond yielded an error on the way.
    pub(super) fn root(&self) -> Option<Category> {
        match self.row[..] {
            [only] if !self.has_error => Some(only.category),
            _ => None,
        }
    }

    /// Whether this run bound the same two stretches of the row.
    pub(super) fn has(&self, bind: &Bind) -> bool {
        self.extents[bind.right.start as usize] == (bind.left.start, bind.right.end)
    }

    pub(super) fn groups_like(&self, other: &ModelRun) -> bool {
        self.extents == other.extents
    }

    fn scan(&mut self, table: &Table) {
        let mut here = self.row.len().saturating_sub(1);
        loop {
            let to_left = here.checked_sub(1).map_or(0, |left| self.strength_after(table, left));
            if table.right_wins(to_left, self.strength_after(table, here)) {
                self.bind(table, here);
            } else if here == 0 {
                return;
            } else {
                here -= 1;
            }
        }
    }

    fn strongest(&mut self, table: &Table) {
        loop {
            let (mut best, mut best_strength) = (0, 0);
            for position in 0..self.row.len().saturating_sub(1) {
                let strength = self.strength_after(table, position);
                if table.right_wins(best_strength, strength) {
                    (best, best_strength) = (position, strength);
                }
            }
            if best_strength == 0 {
                return;
            }
            self.bind(table, best);
        }
    }

    fn strength_after(&self, table: &Table, position: usize) -> Strength {
        self.row
            .get(position + 1)
            .map_or(0, |right| table.strength(self.row[position].category, right.category))
    }

    fn bind(&mut self, table: &Table, position: usize) {
        let (left, right) = (self.row[position], self.row.remove(position + 1));
        let cell =
            table.cell(left.category, right.category).expect("only a pair with a bond is bound");
        let before = position.checked_sub(1).map(|before| self.row[before].category);
        let after = self.row.get(position + 1).map(|after| after.category);
        self.binds.push(Bind { left, right, cell, before, after });
        self.row[position] = ModelItem { category: cell.result, start: left.start, end: right.end };
        self.extents[right.start as usize] = (left.start, right.end);
        self.has_error |= table.is_error(cell.result);
    }
}
