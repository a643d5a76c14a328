//! All the states that some rules reach from the leaves.

use std::hash::Hash;

use super::agenda::{Agenda, Size};
use super::numbering::Interner;
use super::{Join, State, TooLarge};
use crate::table::{Category, Table};

/// The most pairs of states to try: a few seconds, and a few hundred megabytes.
const MAX_PAIRS: usize = 20_000_000;

/// How the subtrees of a table get their states.
pub(super) trait Transitions {
    type State: Copy + Eq + Hash;

    fn category(&self, state: Self::State) -> Category;

    fn leaf(&mut self, category: Category) -> Option<Self::State>;

    fn join(&mut self, children: [Self::State; 2]) -> Option<Self::State>;
}

pub(super) struct Explored<S> {
    pub states: Interner<S>,
    /// For each category, its state as a leaf.
    pub leaves: Vec<Option<State>>,
    pub joins: Vec<Join>,
}

/// Finds the states and joins of all trees of up to `max_size` tokens, which have the given
/// categories or are brackets.
pub(super) fn explore<R: Transitions>(
    table: &Table,
    rules: &mut R,
    tokens: &[Category],
    max_size: Size,
) -> Result<Explored<R::State>, TooLarge> {
    let (mut states, mut joins) = (Interner::default(), Vec::new());
    let mut leaves = vec![None; table.categories().len()];
    // A level has its states in a list for each category.
    let mut agenda: Agenda<Vec<(Category, Vec<usize>)>> = Agenda::new([1, 2], 2);
    let mut pairs = 0;
    while let Some(size) = agenda.next_size().filter(|&size| size <= max_size) {
        let known = states.len();
        let mut contents: Vec<Option<Category>> = (size == 2).then_some(None).into_iter().collect();
        contents.extend(agenda.enclosed(size).into_iter().flatten().map(|group| Some(group.0)));
        let enclosed = contents.into_iter().flat_map(|content| {
            table.brackets().filter_map(move |bracket| table.enclose(bracket, content))
        });
        for category in tokens.iter().copied().filter(|_| size == 1).chain(enclosed) {
            leaves[category.index()] =
                rules.leaf(category).map(|leaf| State::at(states.number(leaf)));
        }
        for [firsts, seconds] in agenda.splits(size) {
            for (first, lefts) in firsts {
                let bonded = seconds.iter().filter(|group| table.strength(*first, group.0) > 0);
                for &right in bonded.flat_map(|group| &group.1) {
                    pairs += lefts.len();
                    if pairs > MAX_PAIRS || size == Size::MAX {
                        return Err(TooLarge);
                    }
                    for &left in lefts {
                        if let Some(parent) =
                            rules.join([states.values[left], states.values[right]])
                        {
                            let parent = State::at(states.number(parent));
                            joins.push(Join {
                                children: [State::at(left), State::at(right)],
                                parent,
                            });
                        }
                    }
                }
            }
        }
        let category = |&state: &usize| rules.category(states.values[state]);
        let mut new: Vec<usize> = (known..states.len()).collect();
        new.sort_by_key(category);
        if !new.is_empty() {
            let groups = new.chunk_by(|one, other| category(one) == category(other));
            agenda.add(size, groups.map(|group| (category(&group[0]), group.to_vec())).collect());
        }
    }
    Ok(Explored { states, leaves, joins })
}
