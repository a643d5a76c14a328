//! The trees that a table builds, as a finite automaton that reads a tree from the leaves up.
//!
//! Whether a reducer builds a given tree depends on only a finite amount of what is in each
//! subtree (`stay` has the argument). So questions about expressions of every length become
//! questions about a few hundred states.

mod agenda;
mod bits;
mod explore;
mod numbering;
mod prune;
mod stay;
mod stepper;
#[cfg(test)]
pub(super) mod tests;

use std::hash::Hash;

pub(super) use agenda::{Agenda, Size};
pub(super) use bits::BitSet;
use explore::{Explored, explore};
pub(super) use numbering::Interner;
pub(super) use stay::{Facing, LEFT, RIGHT, Stay, Summary};
pub(crate) use stepper::{Outline, Stepper};

use crate::table::{Category, Order, Table};

/// A class of subtrees that can stand for each other anywhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct State(u32);

impl State {
    fn at(index: usize) -> State {
        State(index as u32)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A bond that the reducer makes: the states of its left and right children, and its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Join {
    pub children: [State; 2],
    pub parent: State,
}

/// The automaton would take too long to build.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TooLarge;

/// Gives a state to exactly those trees, free of error categories, that a table builds in one
/// order. It has the fewest states that tell categories apart, and some tree has each of them.
///
/// A token is a leaf, and so is a pair of brackets, with the category that [`Table::enclose`] gives
/// it. A tree is accepted if its category is a goal. Since a text has one tree at most, the states
/// are also the nonterminals of an unambiguous grammar.
pub(crate) struct Automaton {
    categories: Vec<Category>,
    /// For each category.
    leaves: Vec<Option<State>>,
    /// In ascending order.
    joins: Vec<Join>,
}

impl Automaton {
    pub(crate) fn new(table: &Table, order: Order) -> Result<Automaton, TooLarge> {
        Automaton::up_to(table, order, Size::MAX)
    }

    /// An automaton that may lack the trees of more than so many tokens, and is quicker to build.
    pub(crate) fn up_to(table: &Table, order: Order, size: Size) -> Result<Automaton, TooLarge> {
        let mut stepper = Stepper::declared(table, order)?;
        let Explored { states, leaves, mut joins } =
            explore(table, &mut stepper, &token_categories(table), size)?;
        let category = |&outline| stepper.category(outline);
        let classes = coarsest_classes(states.values.iter().map(category), &joins);
        // The first state of each class stands for it.
        let mut firsts = Vec::new();
        for (state, class) in classes.iter().enumerate() {
            firsts.extend((class.index() == firsts.len()).then_some(state));
        }
        let class = |state: State| classes[state.index()];
        let is_first = |state: &State| firsts[class(*state).index()] == state.index();
        joins.retain(|join| join.children.iter().all(is_first));
        for join in &mut joins {
            *join = Join { children: join.children.map(class), parent: class(join.parent) };
        }
        joins.sort_unstable();

        Ok(Automaton {
            categories: firsts.iter().map(|&first| category(&states.values[first])).collect(),
            leaves: leaves.into_iter().map(|leaf| leaf.map(class)).collect(),
            joins,
        })
    }

    pub(crate) fn states(&self) -> impl ExactSizeIterator<Item = State> + Clone + use<> {
        (0..self.categories.len()).map(State::at)
    }

    pub(crate) fn category(&self, state: State) -> Category {
        self.categories[state.index()]
    }

    /// The state of a token or a pair of brackets, if any has this category.
    pub(crate) fn leaf(&self, category: Category) -> Option<State> {
        self.leaves[category.index()]
    }

    pub(crate) fn joins(&self) -> &[Join] {
        &self.joins
    }
}

fn token_categories(table: &Table) -> Vec<Category> {
    let has_token = |&category: &Category| !table.declaration(category).tokens.is_empty();
    table.categories().filter(has_token).collect()
}

/// Splits the states by category, and then until those of a class join with the same states, into
/// parents of one class. Classes are numbered in the order of their first states.
fn coarsest_classes(categories: impl Iterator<Item = Category>, joins: &[Join]) -> Vec<State> {
    fn numbered<Key: Clone + Eq + Hash>(keys: impl Iterator<Item = Key>) -> Vec<State> {
        let mut numbering = Interner::default();
        keys.map(|key| State::at(numbering.number(key))).collect()
    }
    let mut classes = numbered(categories);
    // For each state, its siblings (doubled, plus its side), each with their parent.
    let mut uses: Vec<Vec<(u32, State)>> = vec![Vec::new(); classes.len()];
    for &Join { children: [left, right], parent } in joins {
        uses[left.index()].push((2 * right.0, parent));
        uses[right.index()].push((2 * left.0 + 1, parent));
    }
    uses.iter_mut().for_each(|uses| uses.sort_unstable());
    let siblings = uses.iter().map(|uses| uses.iter().map(|used| used.0).collect::<Vec<_>>());
    classes = numbered(classes.iter().zip(siblings));
    loop {
        let parents = uses.iter().map(|uses| {
            uses.iter().map(|(_, parent)| classes[parent.index()].0).collect::<Vec<_>>()
        });
        let refined = numbered(classes.iter().zip(parents));
        if refined == classes {
            return classes;
        }
        classes = refined;
    }
}
