//! The few trees that stand for all those that some readers build.

use std::cell::RefCell;

use foldhash::HashMap;
use smallvec::SmallVec;

use super::context::Contexts;
use super::ordered_table::OrderedTable;
use crate::lab::alphabet::{Alphabet, SymbolId};
use crate::lab::automaton::{
    Agenda, BitSet, Interner, LEFT, Outline, RIGHT, Size, Stay, Summary, TooLarge,
};
use crate::table::{Category, Table};

/// The most pairs of trees to try, which take a few seconds.
const MAX_PAIRS: usize = 40_000_000;
/// The most trees to keep.
const MAX_SAMPLES: usize = 200_000;
/// The most tokens in one.
const MAX_TOKENS: Size = 100_000;

/// How expressions are measured, and how long they may be.
#[derive(Clone, Copy)]
pub(in crate::lab) struct Scale {
    pub(super) brackets: Size,
    pub(super) empty_brackets: Size,
    pub(super) most: Size,
}

impl Scale {
    /// The size of a token, which leaves room for brackets to break ties.
    pub(super) const TOKEN: Size = 1 << 20;

    /// With no depth, any length, by tokens. With one, up to so many items, by items.
    pub fn new(depth: Option<u8>) -> Scale {
        let token = Scale::TOKEN;
        match depth.map(Size::from) {
            None => {
                Scale { brackets: 2 * token + 1, empty_brackets: 2 * token + 1, most: Size::MAX }
            }
            Some(depth) => {
                Scale { brackets: 1, empty_brackets: token + 1, most: (depth + 1) * token - 1 }
            }
        }
    }
}

/// Which stays of the last reader a survey must have a tree for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::lab) enum Watch {
    Nothing,
    /// Those that could clash with some neighbour.
    Exposed,
    /// All of them, whatever holds them.
    Stays,
    /// All of them, with each holder.
    Marks,
}

impl Watch {
    /// As much of a mark as is watched.
    pub(super) fn kept(self, mark: HeldStay) -> HeldStay {
        HeldStay { holder: mark.holder.filter(|_| self != Watch::Stays), ..mark }
    }
}

/// A stay, with the category that holds the item: its sibling, as the reducer sees that. A tree's
/// last stay has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::lab) struct HeldStay {
    pub stay: Stay,
    pub holder: Option<Category>,
}

impl HeldStay {
    /// The summary of a bond, and the marks that it adds at its two edges.
    pub fn of_bond(table: &Table, children: [Summary; 2]) -> Option<(Summary, [HeldStay; 2])> {
        let (parent, stays) = Summary::join(table, children)?;
        let holders = [children[RIGHT].category, children[LEFT].seen_from_right()];
        Some((
            parent,
            [LEFT, RIGHT].map(|edge| HeldStay { stay: stays[edge], holder: Some(holders[edge]) }),
        ))
    }

    pub fn last(table: &Table, summary: Summary, edge: usize) -> HeldStay {
        HeldStay { stay: summary.last_stay(table, edge), holder: None }
    }
}

/// An index into [`Survey::samples`].
pub(super) type SampleId = usize;
type Marks = SmallVec<[u32; 4]>;

/// A tree that is kept.
pub(super) struct Sample<const N: usize> {
    pub outlines: [Outline; N],
    pub size: Size,
    origin: SampleOrigin,
    /// For each edge, the marks there that no freer tree had before.
    marks: [Marks; 2],
}

#[derive(Clone, Copy)]
enum SampleOrigin {
    Token(SymbolId),
    Brackets([SymbolId; 2], Option<SampleId>),
    Bond([SampleId; 2]),
}

/// Samples of the trees that all of `N` readers build.
///
/// One tree is *freer* than another if it has the same summaries, and fits beside all that the
/// other does. Every tree has a *plain* sample that is as short and as free. For each watched mark
/// on it, it has a sample that is as short and as free, with that mark.
pub(in crate::lab) struct Survey<'a, const N: usize> {
    pub(super) alphabet: &'a Alphabet<'a>,
    pub(super) readers: [&'a OrderedTable<'a>; N],
    pub(super) scale: Scale,
    /// The shortest first, here and in the lists below.
    pub(super) samples: Vec<Sample<N>>,
    pub(super) plain: Vec<SampleId>,
    /// For each edge, its marks, and the samples that have each.
    pub(super) marks: [Interner<HeldStay>; 2],
    pub(super) marked: [Vec<Vec<SampleId>>; 2],
    pub(super) contexts: RefCell<Contexts<N>>,
    /// How many pairs of trees were tried.
    pub tried: usize,
}

/// The samples of one size and one category of the first reader.
struct SampleGroup {
    category: Category,
    plain: Vec<SampleId>,
    /// For each edge, those that are not plain, and are kept for a mark there.
    marked: [Vec<SampleId>; 2],
}

/// What the trees with some outlines need no more samples for.
#[derive(Default)]
struct Cover {
    has_plain: bool,
    marks: [BitSet; 2],
    /// The covers of the outlines that these are freer than.
    narrower: Vec<usize>,
}

/// A survey that is under way.
struct Surveyor<'a, const N: usize> {
    survey: Survey<'a, N>,
    watch: Watch,
    outlines: Interner<[Outline; N]>,
    covers: Vec<Cover>,
    /// The outlines that have each row of summaries.
    peers: HashMap<[u32; N], Vec<usize>>,
    size: Size,
    level: Vec<SampleGroup>,
}

impl<'a, const N: usize> Survey<'a, N> {
    pub fn new(
        alphabet: &'a Alphabet<'a>,
        readers: [&'a OrderedTable<'a>; N],
        watch: Watch,
        scale: Scale,
    ) -> Result<Self, TooLarge> {
        let survey = Survey {
            alphabet,
            readers,
            scale,
            samples: Vec::new(),
            plain: Vec::new(),
            marks: Default::default(),
            marked: Default::default(),
            contexts: RefCell::default(),
            tried: 0,
        };
        let (outlines, covers, peers, level) = Default::default();
        let mut surveyor = Surveyor { survey, watch, outlines, covers, peers, size: 0, level };
        let mut agenda = Agenda::new([Scale::TOKEN, scale.empty_brackets], scale.brackets);
        while let Some(size) = agenda.next_size().filter(|&size| size <= scale.most) {
            surveyor.size = size;
            surveyor.add_leaves(agenda.enclosed(size));
            for [lefts, rights] in agenda.splits(size) {
                surveyor.add_bonds(lefts, rights)?;
            }
            if !surveyor.level.is_empty() {
                if size > MAX_TOKENS * Scale::TOKEN {
                    return Err(TooLarge);
                }
                agenda.add(size, std::mem::take(&mut surveyor.level));
            }
        }
        Ok(surveyor.survey)
    }

    /// Whether a survey of the same trees with their marks, which is far larger, has any hope.
    pub(super) fn leaves_room_for_marks(&self) -> bool {
        const GROWTH: usize = 30;
        self.tried * GROWTH <= MAX_PAIRS
    }

    pub(super) fn join(&self, left: [Outline; N], right: [Outline; N]) -> Option<[Outline; N]> {
        let mut parents = left;
        for reader in 0..N {
            parents[reader] = self.readers[reader].join(left[reader], right[reader])?;
        }
        Some(parents)
    }

    /// The leaf that a token is, or that an opener makes of some content or none.
    pub(super) fn leaf(
        &self,
        symbol: SymbolId,
        content: Option<[Outline; N]>,
    ) -> Option<[Outline; N]> {
        OrderedTable::leaves(self.readers, self.alphabet, symbol, content)
    }

    /// The tokens of a sample.
    pub(super) fn symbols(&self, sample: SampleId) -> Vec<SymbolId> {
        let (mut symbols, mut pending) = (Vec::new(), vec![self.samples[sample].origin]);
        let origin = |sample: SampleId| self.samples[sample].origin;
        while let Some(next) = pending.pop() {
            match next {
                SampleOrigin::Token(symbol) => symbols.push(symbol),
                SampleOrigin::Bond([left, right]) => pending.extend([origin(right), origin(left)]),
                SampleOrigin::Brackets([open, close], content) => {
                    symbols.push(open);
                    pending.push(SampleOrigin::Token(close));
                    pending.extend(content.map(origin));
                }
            }
        }
        symbols
    }
}

impl<const N: usize> Surveyor<'_, N> {
    fn add_leaves(&mut self, contents: Option<&Vec<SampleGroup>>) {
        let alphabet = self.survey.alphabet;
        let mut origins: Vec<SampleOrigin> = Vec::new();
        if self.size == Scale::TOKEN {
            origins.extend(alphabet.items().map(SampleOrigin::Token));
        }
        let empty = (self.size == self.survey.scale.empty_brackets).then_some(None);
        let held = contents.into_iter().flatten().flat_map(|group| &group.plain);
        for content in empty.into_iter().chain(held.copied().map(Some)) {
            origins.extend(
                alphabet.brackets.iter().map(|&pair| SampleOrigin::Brackets(pair, content)),
            );
        }
        for origin in origins {
            let (symbol, content) = match origin {
                SampleOrigin::Brackets([open, _], content) => (open, content),
                SampleOrigin::Token(symbol) => (symbol, None),
                SampleOrigin::Bond(_) => continue,
            };
            let content = content.map(|content| self.survey.samples[content].outlines);
            if let Some(outlines) = self.survey.leaf(symbol, content) {
                self.offer(outlines, origin, true, Default::default());
            }
        }
    }

    /// A mark needs only plain siblings, since any other has a plain one that does as well.
    fn add_bonds(&mut self, lefts: &[SampleGroup], rights: &[SampleGroup]) -> Result<(), TooLarge> {
        let table = self.survey.readers[0].table;
        for left in lefts {
            for right in
                rights.iter().filter(|right| table.strength(left.category, right.category) > 0)
            {
                for (firsts, seconds, are_plain) in [
                    (&left.plain, &right.plain, [true, true]),
                    (&left.marked[LEFT], &right.plain, [false, true]),
                    (&left.plain, &right.marked[RIGHT], [true, false]),
                ] {
                    self.survey.tried += firsts.len() * seconds.len();
                    if self.survey.tried > MAX_PAIRS || self.survey.samples.len() > MAX_SAMPLES {
                        return Err(TooLarge);
                    }
                    for &first in firsts {
                        for &second in seconds {
                            self.add_bond([first, second], are_plain);
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn add_bond(&mut self, children: [SampleId; 2], are_plain: [bool; 2]) -> Option<()> {
        let survey = &mut self.survey;
        let (left, right) = (&survey.samples[children[LEFT]], &survey.samples[children[RIGHT]]);
        let outlines = survey.join(left.outlines, right.outlines)?;
        let mut marks = [
            if are_plain[RIGHT] { left.marks[LEFT].clone() } else { Marks::new() },
            if are_plain[LEFT] { right.marks[RIGHT].clone() } else { Marks::new() },
        ];
        let is_plain = are_plain[LEFT] && are_plain[RIGHT];
        if is_plain && self.watch != Watch::Nothing {
            let stepper = survey.readers[N - 1].stepper.borrow();
            let summaries = [left, right].map(|child| stepper.summary(child.outlines[N - 1]));
            let (_, new) = HeldStay::of_bond(stepper.table, summaries)?;
            for edge in [LEFT, RIGHT] {
                marks[edge].push(survey.marks[edge].number(self.watch.kept(new[edge])) as u32);
            }
        }
        self.offer(outlines, SampleOrigin::Bond(children), is_plain, marks);
        Some(())
    }

    /// Keeps a tree if it is the first so free, or the first so free with one of its marks.
    fn offer(
        &mut self,
        outlines: [Outline; N],
        origin: SampleOrigin,
        is_plain: bool,
        mut marks: [Marks; 2],
    ) {
        let own = self.cover(outlines);
        let is_plain = is_plain && !self.covers[own].has_plain;
        for edge in [LEFT, RIGHT] {
            marks[edge].retain(|mark| !self.covers[own].marks[edge].contains(*mark as usize));
        }
        if !is_plain && marks[LEFT].is_empty() && marks[RIGHT].is_empty() {
            return;
        }
        for cover in self.covers[own].narrower.clone() {
            let cover = &mut self.covers[cover];
            cover.has_plain |= is_plain;
            for edge in [LEFT, RIGHT] {
                marks[edge].iter().for_each(|&mark| cover.marks[edge].insert(mark as usize));
            }
        }
        if self.watch == Watch::Exposed {
            let stepper = self.survey.readers[N - 1].stepper.borrow();
            for edge in [LEFT, RIGHT] {
                let stay = |mark: u32| self.survey.marks[edge].values[mark as usize].stay;
                marks[edge].retain(|mark| stepper.is_exposed(outlines[N - 1], edge, stay(*mark)));
            }
        }
        if is_plain || marks.iter().any(|marks| !marks.is_empty()) {
            self.keep(Sample { outlines, size: self.size, origin, marks }, is_plain);
        }
    }

    fn keep(&mut self, sample: Sample<N>, is_plain: bool) {
        let (id, survey) = (self.survey.samples.len(), &mut self.survey);
        let category = survey.readers[0].category(sample.outlines[0]);
        let place = self.level.iter().position(|group| group.category == category);
        let place = place.unwrap_or_else(|| {
            self.level.push(SampleGroup {
                category,
                plain: Vec::new(),
                marked: Default::default(),
            });
            self.level.len() - 1
        });
        let group = &mut self.level[place];
        group.plain.extend(is_plain.then_some(id));
        survey.plain.extend(is_plain.then_some(id));
        let stepper = survey.readers[N - 1].stepper.borrow();
        for edge in [LEFT, RIGHT] {
            group.marked[edge].extend((!is_plain && !sample.marks[edge].is_empty()).then_some(id));
            let last = HeldStay::last(stepper.table, stepper.summary(sample.outlines[N - 1]), edge);
            let last = is_plain.then(|| survey.marks[edge].number(last));
            survey.marked[edge].resize(survey.marks[edge].len(), Vec::new());
            for mark in sample.marks[edge].iter().map(|&mark| mark as usize).chain(last) {
                survey.marked[edge][mark].push(id);
            }
        }
        survey.samples.push(sample);
    }

    /// The number of the cover of some outlines. A new one starts with all that freer ones have.
    fn cover(&mut self, outlines: [Outline; N]) -> usize {
        let own = self.outlines.number(outlines);
        if own < self.covers.len() {
            return own;
        }
        let steppers = self.survey.readers.map(|reader| reader.stepper.borrow());
        let is_freer = |one: [Outline; N], other: [Outline; N]| {
            (0..N).all(|reader| steppers[reader].is_as_free(one[reader], other[reader]))
        };
        let mut cover = Cover { narrower: vec![own], ..Cover::default() };
        let peers = self.peers.entry(outlines.map(|outline| outline.summary)).or_default();
        for &peer in peers.iter() {
            let other = self.outlines.values[peer];
            if is_freer(outlines, other) {
                cover.narrower.push(peer);
            } else if is_freer(other, outlines) {
                let freer = &mut self.covers[peer];
                freer.narrower.push(own);
                cover.has_plain |= freer.has_plain;
                for edge in [LEFT, RIGHT] {
                    cover.marks[edge].add_all(&freer.marks[edge]);
                }
            }
        }
        peers.push(own);
        self.covers.push(cover);
        own
    }
}
