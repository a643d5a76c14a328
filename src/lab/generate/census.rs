//! How many expressions have each size, and a uniform draw from among them.
//!
//! A text has one tree, and a tree one state. So the expressions with a state are counted from
//! those of its children, and a draw picks each way to make a node in proportion to its count.

use std::collections::BTreeMap;
use std::ops::{AddAssign, Mul};

use num_bigint::BigUint;
use num_traits::{One, Zero};

use super::{Expression, Wanted, enclosures_of};
use crate::lab::automaton::{Automaton, Interner, State, TooLarge};
use crate::lab::grammar::Grammar;
use crate::reduce::{Order, TokenClass};
use crate::table::{BracketId, Category};

/// One way to make a tree.
#[derive(Clone, Copy)]
enum TreeRecipe {
    Token(Category),
    Brackets(BracketId, Option<usize>),
    /// Any tree of one kind, followed by any of another.
    Bond([usize; 2]),
}

/// An unambiguous grammar of the wanted expressions. Its kinds of tree are the states that lead to
/// one, and sets of those, which let a great many joins be counted as one product.
pub(super) struct ExpressionCensus {
    /// For each state.
    ways: Vec<Vec<TreeRecipe>>,
    /// The states in each set. As kinds they come after the states, and the first is the wanted.
    sets: Vec<Vec<State>>,
}

/// For each kind of tree and each size from 0, the number of trees times `unit` to the size.
pub(super) struct TreeCounts<N> {
    of: Vec<Vec<N>>,
    unit: N,
}

impl ExpressionCensus {
    /// The census up to a size, if that takes at most so many multiplications.
    pub fn new(
        grammar: &Grammar<'_>,
        order: Order,
        wanted: Wanted,
        size: usize,
        most: usize,
    ) -> Result<ExpressionCensus, TooLarge> {
        let table = grammar.table;
        let automaton = Automaton::up_to(table, order, size as u64)?;
        let states = automaton.states().len();
        let mut sets = Interner::default();
        let is_wanted = |&state: &State| wanted.takes(table, automaton.category(state));
        sets.number(automaton.states().filter(is_wanted).collect::<Vec<_>>());

        let mut ways = vec![Vec::new(); states];
        let mut add =
            |category, way| automaton.leaf(category).map(|leaf| ways[leaf.index()].push(way));
        for category in table.categories().filter(|&own| !table.declaration(own).tokens.is_empty())
        {
            add(category, TreeRecipe::Token(category));
        }
        for (bracket, content, result) in enclosures_of(grammar) {
            let holds = |content| {
                automaton.states().filter(|&state| automaton.category(state) == content).collect()
            };
            add(
                result,
                TreeRecipe::Brackets(
                    bracket,
                    content.map(|content| states + sets.number(holds(content))),
                ),
            );
        }
        let mut lefts: BTreeMap<(State, Vec<State>), Vec<State>> = BTreeMap::new();
        for row in automaton.joins().chunk_by(|a, b| a.children[0] == b.children[0]) {
            let mut rights: BTreeMap<State, Vec<State>> = BTreeMap::new();
            row.iter()
                .for_each(|join| rights.entry(join.parent).or_default().push(join.children[1]));
            rights
                .into_iter()
                .for_each(|key| lefts.entry(key).or_default().push(row[0].children[0]));
        }
        for ((parent, rights), lefts) in lefts {
            ways[parent.index()]
                .push(TreeRecipe::Bond([lefts, rights].map(|set| states + sets.number(set))));
        }

        let mut census = ExpressionCensus { ways, sets: sets.values };
        census.drop_unwanted();
        let products: usize = census.ways.iter().map(Vec::len).sum();
        if products.saturating_mul(size * size / 2) > most { Err(TooLarge) } else { Ok(census) }
    }

    fn wanted(&self) -> usize {
        self.ways.len()
    }

    /// Empties the kinds that are no part of a wanted expression. They may be so many more that,
    /// in floating point, they would drown the rest.
    fn drop_unwanted(&mut self) {
        let mut is_used = vec![false; self.ways.len() + self.sets.len()];
        let mut pending = vec![self.wanted()];
        while let Some(kind) = pending.pop() {
            if std::mem::replace(&mut is_used[kind], true) {
                continue;
            }
            match self.ways.get(kind) {
                None => pending
                    .extend(self.sets[kind - self.wanted()].iter().map(|state| state.index())),
                Some(ways) => ways.iter().for_each(|way| match *way {
                    TreeRecipe::Token(_) => {}
                    TreeRecipe::Brackets(_, content) => pending.extend(content),
                    TreeRecipe::Bond(children) => pending.extend(children),
                }),
            }
        }
        let mut is_used = is_used.into_iter();
        self.ways
            .iter_mut()
            .zip(&mut is_used)
            .filter(|(_, used)| !used)
            .for_each(|(ways, _)| ways.clear());
        self.sets
            .iter_mut()
            .zip(is_used)
            .filter(|(_, used)| !used)
            .for_each(|(set, _)| set.clear());
    }

    fn no_counts<N: Clone + Zero + One>(&self) -> TreeCounts<N> {
        TreeCounts { of: vec![vec![N::zero()]; self.ways.len() + self.sets.len()], unit: N::one() }
    }

    /// Counts the trees of the next size.
    fn extend<N>(&self, counts: &mut TreeCounts<N>)
    where
        N: Clone + Zero + AddAssign,
        for<'n> &'n N: Mul<Output = N>,
    {
        let size = counts.of[0].len();
        for (state, ways) in self.ways.iter().enumerate() {
            let mut total = N::zero();
            for &way in ways {
                counts.weigh(way, size, |_, weight| total += weight);
            }
            counts.of[state].push(total);
        }
        for (set, kind) in self.sets.iter().zip(self.wanted()..) {
            let mut total = N::zero();
            set.iter().for_each(|state| total += counts.of[state.index()][size].clone());
            counts.of[kind].push(total);
        }
    }

    /// The number of wanted expressions of each size from 1.
    pub fn totals(&self, size: usize) -> Vec<BigUint> {
        let mut counts = self.no_counts::<BigUint>();
        (0..size).for_each(|_| self.extend::<BigUint>(&mut counts));
        counts.of.swap_remove(self.wanted()).split_off(1)
    }

    /// The counts up to a size, in a unit that keeps them and their products within range.
    pub fn weights(&self, size: usize) -> TreeCounts<f64> {
        const RANGE: f64 = 1e100;
        let mut counts = self.no_counts::<f64>();
        for size in 1..=size {
            self.extend::<f64>(&mut counts);
            let greatest = counts.of.iter().map(|sizes| sizes[size]).fold(0.0, f64::max);
            let factor = if greatest > RANGE { greatest.powf(-1.0 / size as f64) } else { 1.0 };
            counts.unit *= factor;
            for sizes in &mut counts.of {
                let changed = if factor < 1.0 { 0 } else { size };
                for (size, weight) in
                    sizes.iter_mut().enumerate().skip(changed).filter(|(_, weight)| **weight > 0.0)
                {
                    *weight = (*weight * factor.powi(size as i32)).max(1.0 / RANGE);
                }
            }
        }
        counts
    }

    /// One of the wanted expressions of a size, if there are any.
    pub fn draw(
        &self,
        counts: &TreeCounts<f64>,
        size: usize,
        random: &mut fastrand::Rng,
    ) -> Option<Expression> {
        enum Task {
            Draw { kind: usize, size: usize },
            Close(BracketId),
        }
        let mut expression = Vec::new();
        let mut pending = vec![Task::Draw { kind: self.wanted(), size }];
        while let Some(task) = pending.pop() {
            let (set, size) = match task {
                Task::Draw { kind, size } => (&self.sets[kind - self.wanted()], size),
                Task::Close(bracket) => {
                    expression.push(TokenClass::Close(bracket));
                    continue;
                }
            };
            let states = set.iter().map(|state| (state.index(), counts.of[state.index()][size]));
            let mut options = Vec::new();
            for &way in &self.ways[pick(states.collect(), random)?] {
                counts.weigh(way, size, |split, weight| options.push(((way, split), weight)));
            }
            match pick(options, random)? {
                (TreeRecipe::Token(category), _) => expression.push(TokenClass::Item(category)),
                (TreeRecipe::Brackets(bracket, content), _) => {
                    expression.push(TokenClass::Open(bracket));
                    pending.push(Task::Close(bracket));
                    pending.extend(content.map(|kind| Task::Draw { kind, size: size - 2 }));
                }
                (TreeRecipe::Bond([left, right]), split) => pending.extend([
                    Task::Draw { kind: right, size: size - split },
                    Task::Draw { kind: left, size: split },
                ]),
            }
        }
        Some(expression)
    }
}

impl<N: Clone> TreeCounts<N>
where
    for<'n> &'n N: Mul<Output = N>,
{
    /// Gives the count of the trees of a size that are made in one way, for each size of a bond's
    /// left child.
    fn weigh(&self, way: TreeRecipe, size: usize, mut give: impl FnMut(usize, N)) {
        let unit = &self.unit;
        match way {
            TreeRecipe::Token(_) if size == 1 => give(0, unit.clone()),
            TreeRecipe::Brackets(_, None) if size == 2 => give(0, unit * unit),
            TreeRecipe::Brackets(_, Some(content)) if size > 2 => {
                give(0, &(unit * unit) * &self.of[content][size - 2]);
            }
            TreeRecipe::Bond([left, right]) => {
                let pairs = self.of[left][1..size].iter().zip(self.of[right][1..size].iter().rev());
                pairs.zip(1..).for_each(|((left, right), split)| give(split, left * right));
            }
            TreeRecipe::Token(_) | TreeRecipe::Brackets(..) => {}
        }
    }
}

/// One of some options, in proportion to its weight.
fn pick<T: Copy>(mut options: Vec<(T, f64)>, random: &mut fastrand::Rng) -> Option<T> {
    options.retain(|&(_, weight)| weight > 0.0);
    let mut left = random.f64() * options.iter().map(|(_, weight)| weight).sum::<f64>();
    let found = options.iter().find(|(_, weight)| {
        left -= weight;
        left < 0.0
    });
    found.or(options.last()).map(|&(option, _)| option)
}
