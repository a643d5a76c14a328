//! A bound on the marks that can meet, for tables whose survey is too large.
//!
//! A survey grows with the left edges times the right ones. Here the two are followed apart, as if
//! any left edge could go with any right one of the same summary. That lets in a few trees that do
//! not exist, but leaves none out. So a meeting that is not found here occurs at no length, and if
//! all that are found have short witnesses, nothing is left to look for.

use std::collections::hash_map::Entry;

use foldhash::{HashMap, HashSet};

use super::ordered_table::OrderedTable;
use super::survey::{HeldStay, Watch};
use crate::lab::alphabet::Alphabet;
use crate::lab::automaton::{BitSet, Facing, Interner, LEFT, Outline, RIGHT, TooLarge};

/// The most edges to grow, which take a few seconds.
const MAX_STEPS: usize = 40_000_000;

/// One edge, with all the marks that a tree may have there.
struct MarkedEdge<const N: usize> {
    /// Some tree with this edge. Its other edge means nothing.
    outlines: [Outline; N],
    marks: BitSet,
    /// The round in which it last gained anything.
    changed: usize,
}

/// The trees that have one row of summaries.
struct TreeKind<const N: usize> {
    /// At each side, the edges, and those of them that none was freer than when they were found.
    edges: [Vec<MarkedEdge<N>>; 2],
    freest: [Vec<[Outline; N]>; 2],
}

pub(in crate::lab) struct Ceiling<'a, const N: usize> {
    readers: [&'a OrderedTable<'a>; N],
    watch: Watch,
    summaries: Interner<[u32; N]>,
    kinds: Vec<TreeKind<N>>,
    marks: [Interner<HeldStay>; 2],
    /// At each side, the marks that each edge has been offered. Most offers are repeats.
    offered: [HashMap<[u32; N], BitSet>; 2],
    round: usize,
    has_changed: bool,
}

impl<'a, const N: usize> Ceiling<'a, N> {
    /// Follows the last reader's marks, in trees that all the readers build.
    pub fn new(
        alphabet: &Alphabet<'_>,
        readers: [&'a OrderedTable<'a>; N],
        watch: Watch,
    ) -> Result<Self, TooLarge> {
        let (summaries, kinds, marks, offered) = Default::default();
        let mut ceiling = Ceiling {
            readers,
            watch,
            summaries,
            kinds,
            marks,
            offered,
            round: 0,
            has_changed: true,
        };
        let mut joined = HashSet::default();
        let mut steps = 0;
        while std::mem::take(&mut ceiling.has_changed) {
            ceiling.round += 1;
            ceiling.add_leaves(alphabet);
            for pair in ceiling.pairs() {
                let is_new =
                    !joined.contains(&pair) && ceiling.may_join(pair) && joined.insert(pair);
                steps += 1 + if joined.contains(&pair) { ceiling.grow(pair, is_new) } else { 0 };
                if steps > MAX_STEPS {
                    return Err(TooLarge);
                }
            }
        }
        ceiling.add_last_marks();
        Ok(ceiling)
    }

    fn any(&self, kind: usize) -> [Outline; N] {
        self.kinds[kind].edges[LEFT][0].outlines
    }

    fn pairs(&self) -> impl Iterator<Item = [usize; 2]> + use<N> {
        let kinds = self.kinds.len();
        (0..kinds).flat_map(move |left| (0..kinds).map(move |right| [left, right]))
    }

    fn add_leaves(&mut self, alphabet: &Alphabet<'_>) {
        let contents: Vec<_> =
            (0..self.kinds.len()).map(|kind| Some(self.any(kind))).chain([None]).collect();
        let enclosed = alphabet
            .brackets
            .iter()
            .flat_map(|&[open, _]| contents.iter().map(move |&content| (open, content)));
        for (symbol, content) in alphabet.items().map(|symbol| (symbol, None)).chain(enclosed) {
            if let Some(leaf) = OrderedTable::leaves(self.readers, alphabet, symbol, content) {
                [LEFT, RIGHT].into_iter().for_each(|edge| self.add(leaf, edge, &BitSet::default()));
            }
        }
    }

    fn fit(&self, left: &[Outline; N], right: &[Outline; N], joiners: usize) -> bool {
        (0..joiners)
            .all(|own| self.readers[own].stepper.borrow_mut().can_join(left[own], right[own]))
    }

    fn may_join(&self, [left, right]: [usize; 2]) -> bool {
        let afters = &self.kinds[right].freest[LEFT];
        self.kinds[left].freest[RIGHT]
            .iter()
            .any(|before| afters.iter().any(|after| self.fit(before, after, N)))
    }

    /// Gives the parent of two kinds the outer edges of each, and says how many that was.
    fn grow(&mut self, pair: [usize; 2], is_new: bool) -> usize {
        let (mut steps, anys) = (0, pair.map(|kind| self.any(kind)));
        let watched = self.readers[N - 1];
        let summaries = anys.map(|any| watched.stepper.borrow().summary(any[N - 1]));
        let Some((_, new)) = HeldStay::of_bond(watched.table, summaries) else { return 0 };
        for edge in [LEFT, RIGHT] {
            let mark = self.marks[edge].number(self.watch.kept(new[edge]));
            for place in 0..self.kinds[pair[edge]].edges[edge].len() {
                let child = &self.kinds[pair[edge]].edges[edge][place];
                if is_new || child.changed + 1 >= self.round {
                    let mut children = anys;
                    children[edge] = child.outlines;
                    let marks = child.marks.clone().with(mark);
                    let parent = |own: usize| {
                        self.readers[own]
                            .stepper
                            .borrow_mut()
                            .bond(children[LEFT][own], children[RIGHT][own])
                    };
                    let parents: [_; N] = std::array::from_fn(parent);
                    if let Some(Some(first)) = parents.first().copied() {
                        self.add(parents.map(|parent| parent.unwrap_or(first)), edge, &marks);
                    }
                    steps += 1;
                }
            }
        }
        steps
    }

    /// Notes that a tree may have these marks at one edge, unless freer edges have them.
    fn add(&mut self, outlines: [Outline; N], edge: usize, marks: &BitSet) {
        match self.offered[edge].entry(outlines.map(|outline| outline.edges[edge])) {
            Entry::Occupied(offered) if marks.is_within(offered.get()) => return,
            entry => _ = entry.or_default().add_all(marks),
        }
        let number = self.summaries.number(outlines.map(|outline| outline.summary));
        if number == self.kinds.len() {
            self.kinds.push(TreeKind { edges: Default::default(), freest: Default::default() });
        }
        let steppers = self.readers.map(|reader| reader.stepper.borrow());
        let kind = &mut self.kinds[number];
        let (mut covered, mut is_freest, mut own) = (BitSet::default(), true, None);
        for (place, known) in kind.edges[edge].iter().enumerate() {
            if (0..N).all(|reader| {
                steppers[reader].is_as_free_at(edge, known.outlines[reader], outlines[reader])
            }) {
                is_freest = false;
                covered.add_all(&known.marks);
                if marks.is_within(&covered) {
                    return;
                }
                let is_same = (0..N).all(|reader| {
                    known.outlines[reader].edges[edge] == outlines[reader].edges[edge]
                });
                own = own.or(is_same.then_some(place));
            }
        }
        kind.freest[edge].extend(is_freest.then_some(outlines));
        let own = own.unwrap_or_else(|| {
            kind.edges[edge].push(MarkedEdge { outlines, marks: BitSet::default(), changed: 0 });
            kind.edges[edge].len() - 1
        });
        kind.edges[edge][own].marks.add_all(marks);
        (kind.edges[edge][own].changed, self.has_changed) = (self.round, true);
    }

    fn add_last_marks(&mut self) {
        let watched = self.readers[N - 1];
        for kind in &mut self.kinds {
            for (side, edge) in [LEFT, RIGHT].into_iter().zip(&mut kind.edges) {
                let summary = watched.stepper.borrow().summary(edge[0].outlines[N - 1]);
                let last = self.marks[side].number(HeldStay::last(watched.table, summary, side));
                edge.iter_mut().for_each(|edge| edge.marks.insert(last));
            }
        }
    }

    /// Every wanted pair of marks that may meet, at a bond that the first `joiners` readers make.
    pub fn meetings(
        &self,
        joiners: usize,
        is_wanted: impl Fn(Facing) -> bool,
    ) -> Vec<[HeldStay; 2]> {
        let mut faced = vec![BitSet::default(); self.marks[RIGHT].len()];
        for before in self.kinds.iter().flat_map(|kind| &kind.edges[RIGHT]) {
            let mut marks = BitSet::default();
            for kind in self.kinds.iter().filter(|kind| {
                kind.freest[LEFT].iter().any(|after| self.fit(&before.outlines, after, joiners))
            }) {
                for after in &kind.edges[LEFT] {
                    if self.fit(&before.outlines, &after.outlines, joiners) {
                        marks.add_all(&after.marks);
                    }
                }
            }
            before.marks.members().for_each(|mark| _ = faced[mark].add_all(&marks));
        }
        let [lefts, rights] = &self.marks;
        let all = rights.values.iter().zip(&faced).flat_map(|(&before, faced)| {
            faced.members().map(move |after| [before, lefts.values[after]])
        });
        all.filter(|marks| is_wanted(Facing(marks.map(|mark| mark.stay)))).collect()
    }
}
