//! The states of a reducer's automaton: a summary, and a set of stays at each edge.
//!
//! There are far too many such sets to list. But all that matters about one is which stays of a
//! neighbour would clash with it, among those that could ever face it, and sets that agree on that
//! are one edge. A first pass over the summaries alone finds what could face what.

use super::bits::{BitSet, spread};
use super::explore::{Transitions, explore};
use super::numbering::Interner;
use super::stay::{Facing, LEFT, RIGHT, Stay, Summary};
use super::{Size, State, TooLarge, token_categories};
use crate::table::{Category, Order, Table};

/// The clashes take a bit for each pair of stays.
const MAX_STAYS: usize = 10_000;

/// The trees that the bonds could build if no stays clashed.
struct Unordered<'a> {
    table: &'a Table,
    order: Order,
}

impl Transitions for Unordered<'_> {
    type State = Summary;

    fn category(&self, summary: Summary) -> Category {
        summary.category
    }

    fn leaf(&mut self, category: Category) -> Option<Summary> {
        (!self.table.is_error(category)).then(|| Summary::of_leaf(category, self.order))
    }

    fn join(&mut self, children: [Summary; 2]) -> Option<Summary> {
        Summary::join(self.table, children).map(|(parent, _)| parent)
    }
}

/// All the left edges, or all the right ones. Summaries and stays are known by their numbers.
#[derive(Default)]
struct EdgeSet {
    stays: Interner<Stay>,
    /// For each stay, those of the other side that clash with it.
    foes: Vec<BitSet>,
    /// For each summary, its last stay.
    last: Vec<usize>,
    /// For each summary, the stays of the other side that could face a tree that has it.
    could_face: Vec<BitSet>,
    /// Each edge as its summary and its foes.
    known: Interner<(usize, BitSet)>,
    edges: Vec<Edge>,
    /// For each summary, the edges that have it.
    peers: Vec<Vec<usize>>,
}

struct Edge {
    summary: u32,
    /// The stays of the first tree that was found to have this edge.
    stays: BitSet,
    /// The stays and the foes that a sibling meets, which take in the last stay too.
    met_stays: BitSet,
    met_foes: BitSet,
    /// For the summary of a sibling at the other edge, their parent's edge, once that is known.
    grown: Vec<Option<u32>>,
    /// The edges of the same summary that have all its foes, itself among them.
    narrower: BitSet,
    /// Of a right edge: whether each left edge fits beside it, once that is known.
    fits: Vec<Option<bool>>,
}

impl EdgeSet {
    fn edge(&mut self, summary: usize, stays: BitSet, mut foes: BitSet) -> u32 {
        foes.keep_only(&self.could_face[summary]);
        let number = self.known.number((summary, foes.clone()));
        if number == self.edges.len() {
            let mut narrower = BitSet::default().with(number);
            for &peer in &self.peers[summary] {
                let others = &self.known.values[peer].1;
                if foes.is_within(others) {
                    narrower.insert(peer);
                } else if others.is_within(&foes) {
                    self.edges[peer].narrower.insert(number);
                }
            }
            self.peers[summary].push(number);
            let last = self.last[summary];
            foes.add_all(&self.foes[last]);
            self.edges.push(Edge {
                summary: summary as u32,
                met_stays: stays.clone().with(last),
                met_foes: foes,
                stays,
                grown: Vec::new(),
                narrower,
                fits: Vec::new(),
            });
        }
        number as u32
    }
}

/// The automaton of a table and an order, whose states are made only as they are asked for. It
/// takes milliseconds to set up, even where an [`Automaton`](super::Automaton) is too large.
pub(crate) struct Stepper<'a> {
    pub(in crate::lab) table: &'a Table,
    summaries: Interner<Summary>,
    /// For each category, its summary as a leaf.
    leaves: Vec<Option<State>>,
    sides: [EdgeSet; 2],
}

/// The state of a subtree in a [`Stepper`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Outline {
    pub(in crate::lab) summary: u32,
    pub(in crate::lab) edges: [u32; 2],
}

impl<'a> Stepper<'a> {
    /// For trees whose tokens may have any category, as a dialect's may.
    pub(crate) fn new(table: &'a Table, order: Order) -> Result<Self, TooLarge> {
        Stepper::over(table, order, &table.categories().collect::<Vec<_>>())
    }

    /// For trees of the tokens that the table declares, which need fewer states.
    pub(in crate::lab) fn declared(table: &'a Table, order: Order) -> Result<Self, TooLarge> {
        Stepper::over(table, order, &token_categories(table))
    }

    fn over(table: &'a Table, order: Order, tokens: &[Category]) -> Result<Self, TooLarge> {
        let unordered = explore(table, &mut Unordered { table, order }, tokens, Size::MAX)?;
        let summaries = &unordered.states.values;
        let mut sides = [EdgeSet::default(), EdgeSet::default()];
        // For each edge, what each bond adds to its parent there.
        let mut added: [Vec<usize>; 2] = Default::default();
        for join in &unordered.joins {
            let children = join.children.map(|child| summaries[child.index()]);
            let stays = Summary::join(table, children).into_iter().flat_map(|(_, stays)| stays);
            for (edge, stay) in stays.enumerate() {
                added[edge].push(sides[edge].stays.number(stay));
            }
        }
        for (edge, side) in sides.iter_mut().enumerate() {
            let last = |summary: &Summary| side.stays.number(summary.last_stay(table, edge));
            side.last = summaries.iter().map(last).collect();
            side.peers = vec![Vec::new(); summaries.len()];
        }
        let sizes = sides.each_ref().map(|side| side.stays.len());
        if sizes.iter().chain([&summaries.len()]).any(|&size| size > MAX_STAYS) {
            return Err(TooLarge);
        }

        for edge in [LEFT, RIGHT] {
            let other = 1 - edge;
            let joins = || unordered.joins.iter();
            let mut own = vec![BitSet::new(sizes[edge]); summaries.len()];
            for (join, &stay) in joins().zip(&added[edge]) {
                own[join.parent.index()].insert(stay);
            }
            let upwards = joins().map(|join| [join.children[edge].index(), join.parent.index()]);
            spread(&mut own, upwards.collect());
            own.iter_mut().zip(&sides[edge].last).for_each(|(own, &last)| own.insert(last));

            // The left edge of a right child faces the right edge of its sibling, and so on.
            let mut faced = vec![BitSet::new(sizes[edge]); summaries.len()];
            for join in joins() {
                faced[join.children[edge].index()].add_all(&own[join.children[other].index()]);
            }
            let downwards = joins().map(|join| [join.parent.index(), join.children[other].index()]);
            spread(&mut faced, downwards.collect());
            sides[other].could_face = faced;
            sides[other].foes = vec![BitSet::new(sizes[edge]); sizes[other]];
        }
        let [lefts, rights] = &mut sides;
        for (before, &first) in rights.stays.values.iter().enumerate() {
            for (after, &second) in lefts.stays.values.iter().enumerate() {
                if Facing([first, second]).clashes(table) {
                    rights.foes[before].insert(after);
                    lefts.foes[after].insert(before);
                }
            }
        }
        Ok(Stepper { table, summaries: unordered.states, leaves: unordered.leaves, sides })
    }

    pub(crate) fn category(&self, outline: Outline) -> Category {
        self.summary(outline).category
    }

    /// The state of a token or a pair of brackets, unless its category is an error.
    pub(crate) fn leaf(&mut self, category: Category) -> Option<Outline> {
        let summary = self.leaves[category.index()]?.index();
        let none = self.sides.each_ref().map(|side| BitSet::new(side.stays.len()));
        let edge = |edge: usize| {
            self.sides[edge].edge(summary, none[edge].clone(), none[1 - edge].clone())
        };
        Some(Outline { summary: summary as u32, edges: [LEFT, RIGHT].map(edge) })
    }

    /// The state of the bond of two subtrees, if the reducer builds it and it is no error.
    pub(crate) fn join(&mut self, left: Outline, right: Outline) -> Option<Outline> {
        if self.fit(left, right) { self.bond(left, right) } else { None }
    }

    /// The same, whether or not the two fit.
    pub(in crate::lab) fn bond(&mut self, left: Outline, right: Outline) -> Option<Outline> {
        let edges = [self.grow(LEFT, left, right)?, self.grow(RIGHT, right, left)?];
        Some(Outline { summary: self.sides[LEFT].edges[edges[LEFT] as usize].summary, edges })
    }

    pub(in crate::lab) fn summary(&self, outline: Outline) -> Summary {
        self.summaries.values[outline.summary as usize]
    }

    /// Whether [`Stepper::join`] would give a state.
    pub(in crate::lab) fn can_join(&mut self, left: Outline, right: Outline) -> bool {
        let cell = self.table.cell(self.category(left), self.category(right));
        cell.is_some_and(|cell| !self.table.is_error(cell.result)) && self.fit(left, right)
    }

    /// Whether one subtree fits wherever another does, which has the same summary.
    pub(in crate::lab) fn is_as_free(&self, one: Outline, other: Outline) -> bool {
        self.is_as_free_at(LEFT, one, other) && self.is_as_free_at(RIGHT, one, other)
    }

    pub(in crate::lab) fn is_as_free_at(&self, edge: usize, one: Outline, other: Outline) -> bool {
        let own = &self.sides[edge].edges[one.edges[edge] as usize];
        own.narrower.contains(other.edges[edge] as usize)
    }

    /// Whether a stay at one edge of a subtree could clash with any neighbour.
    pub(in crate::lab) fn is_exposed(&self, outline: Outline, edge: usize, stay: Stay) -> bool {
        let side = &self.sides[edge];
        let could_face = &side.could_face[outline.summary as usize];
        side.stays.find(&stay).is_some_and(|stay| side.foes[stay].meets(could_face))
    }

    /// Whether no stays clash between two subtrees that have a bond.
    fn fit(&mut self, left: Outline, right: Outline) -> bool {
        let [lefts, rights] = &mut self.sides;
        let (before, after) =
            (&mut rights.edges[left.edges[RIGHT] as usize], right.edges[LEFT] as usize);
        if before.fits.len() <= after {
            before.fits.resize(lefts.edges.len(), None);
        }
        *before.fits[after]
            .get_or_insert_with(|| !before.met_foes.meets(&lefts.edges[after].met_stays))
    }

    /// One edge of a bond, from the child at that edge and its sibling.
    fn grow(&mut self, edge: usize, child: Outline, sibling: Outline) -> Option<u32> {
        let (own, beside) = (child.edges[edge] as usize, sibling.summary as usize);
        if let Some(&known @ Some(_)) = self.sides[edge].edges[own].grown.get(beside) {
            return known;
        }
        let mut children = [self.summary(child), self.summary(sibling)];
        children.rotate_left(edge);
        let (parent, stays) = Summary::join(self.table, children)?;
        let (parent, side) = (self.summaries.number(parent), &mut self.sides[edge]);
        let stay = side.stays.number(stays[edge]);
        let mut foes = side.known.values[own].1.clone();
        foes.add_all(&side.foes[stay]);
        let grown = Some(side.edge(parent, side.edges[own].stays.clone().with(stay), foes));
        side.edges[own].grown.resize(self.summaries.len(), None);
        side.edges[own].grown[beside] = grown;
        grown
    }
}

impl Transitions for Stepper<'_> {
    type State = Outline;

    fn category(&self, outline: Outline) -> Category {
        Stepper::category(self, outline)
    }

    fn leaf(&mut self, category: Category) -> Option<Outline> {
        Stepper::leaf(self, category)
    }

    fn join(&mut self, [left, right]: [Outline; 2]) -> Option<Outline> {
        Stepper::join(self, left, right)
    }
}
