//! The shortest text around a subtree that makes it part of an accepted expression.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::survey::{SampleId, Survey};
use crate::lab::alphabet::SymbolId;
use crate::lab::automaton::{LEFT, Outline, RIGHT, Size};
use crate::table::Category;

#[derive(Default)]
pub(super) struct TreeContext {
    pub size: Size,
    pub before: Vec<SymbolId>,
    pub after: Vec<SymbolId>,
}

impl TreeContext {
    pub fn around(&self, core: &[SymbolId]) -> Vec<SymbolId> {
        [&self.before, core, &self.after].concat()
    }
}

/// The contexts that were asked for, and `None` for subtrees that are known to have none.
pub(super) type Contexts<const N: usize> = HashMap<[Outline; N], Option<Rc<TreeContext>>>;

/// How a subtree becomes its parent.
#[derive(Clone, Copy)]
enum Ascent {
    /// A sibling on this side.
    Beside(usize, SampleId),
    Within([SymbolId; 2]),
}

impl<const N: usize> Survey<'_, N> {
    pub(super) fn is_accepted(&self, outlines: [Outline; N]) -> bool {
        let mut readers = self.readers.iter().zip(outlines);
        readers.all(|(reader, outline)| reader.table.is_goal(reader.category(outline)))
    }

    /// A shortest context in which all the readers keep a subtree whole, and accept.
    pub(super) fn context(&self, start: [Outline; N]) -> Option<Rc<TreeContext>> {
        let mut known = self.contexts.borrow_mut();
        if let Some(context) = known.get(&start) {
            return context.clone();
        }
        // Each ancestor that was reached, with the one before it and the step between.
        let mut trail = vec![(start, None::<(usize, Ascent)>)];
        let mut sizes: HashMap<[Outline; N], Size> = [(start, 0)].into_iter().collect();
        let mut pending = BinaryHeap::from([Reverse((0, 0))]);
        while let Some(Reverse((size, place))) = pending.pop() {
            let outlines = trail[place].0;
            if size > sizes[&outlines] || matches!(known.get(&outlines), Some(None)) {
                continue;
            }
            if self.is_accepted(outlines) {
                let steps = std::iter::successors(trail[place].1, |&(child, _)| trail[child].1);
                let context = Some(Rc::new(self.written(size, steps.map(|(_, step)| step))));
                known.insert(start, context.clone());
                return context;
            }
            for (parent, step, added) in self.steps(outlines) {
                match sizes.entry(parent) {
                    Entry::Occupied(best) if *best.get() <= size + added => continue,
                    entry => drop(entry.insert_entry(size + added)),
                }
                pending.push(Reverse((size + added, trail.len())));
                trail.push((parent, Some((place, step))));
            }
        }
        known.extend(sizes.into_keys().map(|outlines| (outlines, None)));
        None
    }

    /// Each parent that a subtree can have, and what that adds to its size.
    fn steps(&self, child: [Outline; N]) -> impl Iterator<Item = ([Outline; N], Ascent, Size)> {
        let bonds = self.plain.iter().flat_map(move |&id| {
            let sibling = &self.samples[id];
            let parents = [
                (RIGHT, self.join(child, sibling.outlines)),
                (LEFT, self.join(sibling.outlines, child)),
            ];
            let step = move |(side, parent): (usize, Option<_>)| {
                Some((parent?, Ascent::Beside(side, id), sibling.size))
            };
            parents.into_iter().filter_map(step)
        });
        bonds.chain(self.alphabet.brackets.iter().filter_map(move |&pair| {
            Some((self.leaf(pair[0], Some(child))?, Ascent::Within(pair), self.scale.brackets))
        }))
    }

    /// The text of some steps, the outermost first.
    fn written(&self, size: Size, steps: impl Iterator<Item = Ascent>) -> TreeContext {
        let mut context = TreeContext { size, ..TreeContext::default() };
        for step in steps {
            match step {
                Ascent::Beside(LEFT, sibling) => context.before.extend(self.symbols(sibling)),
                Ascent::Beside(_, sibling) => {
                    drop(context.after.splice(..0, self.symbols(sibling)))
                }
                Ascent::Within([open, close]) => {
                    context.before.push(open);
                    context.after.insert(0, close);
                }
            }
        }
        context
    }

    /// Each two plain samples for which the first reader has a cell.
    pub(super) fn plain_pairs(&self) -> impl Iterator<Item = ([Category; 2], [SampleId; 2])> {
        let lead = self.readers[0];
        let mut by_category = vec![Vec::new(); lead.table.categories().len()];
        for &id in &self.plain {
            by_category[lead.category(self.samples[id].outlines[0]).index()].push(id);
        }
        lead.table.cells().flat_map(move |(left, right, _)| {
            let rights = by_category[right.index()].clone();
            by_category[left.index()].clone().into_iter().flat_map(move |first| {
                rights.clone().into_iter().map(move |second| ([left, right], [first, second]))
            })
        })
    }

    /// The cells of the first reader that take part in an accepted expression.
    pub fn used_cells(&self) -> HashSet<[Category; 2]> {
        let mut used = HashSet::default();
        for (cell, pair) in self.plain_pairs() {
            let [left, right] = pair.map(|id| self.samples[id].outlines);
            if !used.contains(&cell)
                && self.join(left, right).and_then(|parent| self.context(parent)).is_some()
            {
                used.insert(cell);
            }
        }
        used
    }

    /// For each of its categories, whether that does.
    pub fn used_categories(&self) -> Vec<bool> {
        let mut used = vec![false; self.readers[0].table.categories().len()];
        for outlines in self.plain.iter().map(|&id| self.samples[id].outlines) {
            let is_used = &mut used[self.readers[0].category(outlines[0]).index()];
            *is_used = *is_used || self.context(outlines).is_some();
        }
        used
    }
}
