//! Sets of sentences, held as one graph in which equal endings are shared.
//!
//! Millions of sentences take a few thousand nodes, can be counted before they are listed, and are
//! each listed once however many ways the bonds can build them. No sentence of a set is the start
//! of another. The functions recurse on the length of a sentence, which their callers keep short.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::rc::Rc;

use foldhash::HashMap;

use crate::table::{Category, Table};

pub(super) type SetLetter = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Set(u32);

impl Set {
    pub(super) const NOTHING: Set = Set(0);
    /// The set whose one sentence has no letters.
    pub(super) const END: Set = Set(1);
}

/// Each first letter of a set's sentences, in order, with the set of what follows it.
type Branches = Rc<[(SetLetter, Set)]>;

/// The graph that holds every [`Set`].
pub(super) struct SentenceSets {
    nodes: Vec<Branches>,
    known: HashMap<Branches, Set>,
    unions: HashMap<Vec<Set>, Set>,
    concatenations: HashMap<(Set, Set), Set>,
    /// How many more branches may be handled. At 0, all results are void.
    allowance: usize,
}

impl SentenceSets {
    pub(super) fn new(allowance: usize) -> SentenceSets {
        let nodes = vec![Branches::default(); 2];
        SentenceSets {
            nodes,
            known: HashMap::default(),
            unions: HashMap::default(),
            concatenations: HashMap::default(),
            allowance,
        }
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.allowance == 0
    }

    pub(super) fn letter(&mut self, letter: SetLetter) -> Set {
        self.node(vec![(letter, Set::END)])
    }

    pub(super) fn union(&mut self, mut sets: Vec<Set>) -> Set {
        sets.retain(|&set| set != Set::NOTHING);
        sets.sort_unstable();
        sets.dedup();
        if sets.len() < 2 || self.is_exhausted() {
            return sets.pop().unwrap_or(Set::NOTHING);
        }
        if let Some(&known) = self.unions.get(&sets) {
            return known;
        }
        let mut branches: Vec<(SetLetter, Set)> =
            sets.iter().flat_map(|set| self.branches(*set).iter().copied()).collect();
        self.spend(branches.len());
        branches.sort_unstable();
        let merge = |same: &[(SetLetter, Set)]| {
            (same[0].0, self.union(same.iter().map(|&(_, rest)| rest).collect()))
        };
        let merged = branches.chunk_by(|a, b| a.0 == b.0).map(merge).collect();
        let union = self.node(merged);
        self.unions.insert(sets, union);
        union
    }

    /// Each sentence of `first` followed by each of `second`.
    pub(super) fn concatenate(&mut self, first: Set, second: Set) -> Set {
        if first == Set::NOTHING || second == Set::NOTHING || self.is_exhausted() {
            return Set::NOTHING;
        }
        if first == Set::END {
            return second;
        }
        if let Some(&known) = self.concatenations.get(&(first, second)) {
            return known;
        }
        let branches = Rc::clone(self.branches(first));
        let extended = branches
            .iter()
            .map(|&(letter, rest)| (letter, self.concatenate(rest, second)))
            .collect();
        let joined = self.node(extended);
        self.concatenations.insert((first, second), joined);
        joined
    }

    /// For each category, the sentences of the next length whose last step is a bond.
    ///
    /// `shorter[n - 1][c]` holds the sentences of length `n` that can become category `c`.
    pub(super) fn bonded(&mut self, table: &Table, shorter: &[Vec<Set>]) -> Vec<Set> {
        let mut ways = vec![Vec::new(); table.categories().len()];
        for (lefts, rights) in shorter.iter().zip(shorter.iter().rev()) {
            for left in table.categories().filter(|left| lefts[left.index()] != Set::NOTHING) {
                let mut by_result: BTreeMap<Category, Vec<Set>> = BTreeMap::new();
                for right in table.categories() {
                    if let Some(cell) =
                        table.cell(left, right).filter(|cell| !table.is_error(cell.result))
                    {
                        by_result.entry(cell.result).or_default().push(rights[right.index()]);
                    }
                }
                for (result, seconds) in by_result {
                    let second = self.union(seconds);
                    ways[result.index()].push(self.concatenate(lefts[left.index()], second));
                }
            }
        }
        ways.into_iter().map(|sets| self.union(sets)).collect()
    }

    /// How many sentences use only the wanted letters.
    pub(super) fn count(&self, set: Set, is_wanted: &[bool]) -> u64 {
        // A node comes after all that it leads to.
        let mut counts: Vec<u64> = vec![0, 1];
        for branches in self.nodes.iter().take(set.0 as usize + 1).skip(2) {
            let wanted = branches.iter().filter(|(letter, _)| is_wanted[*letter as usize]);
            counts.push(
                wanted.fold(0, |sum: u64, (_, rest)| sum.saturating_add(counts[rest.0 as usize])),
            );
        }
        counts[set.0 as usize]
    }

    /// Visits, in order, each sentence that uses only the wanted letters, with `prefix` before it.
    pub(super) fn each<Stop>(
        &self,
        set: Set,
        is_wanted: &[bool],
        prefix: &mut Vec<SetLetter>,
        visit: &mut impl FnMut(&[SetLetter]) -> ControlFlow<Stop>,
    ) -> ControlFlow<Stop> {
        if set == Set::END {
            return visit(prefix);
        }
        for &(letter, rest) in
            self.branches(set).iter().filter(|(letter, _)| is_wanted[*letter as usize])
        {
            prefix.push(letter);
            self.each(rest, is_wanted, prefix, visit)?;
            prefix.pop();
        }
        ControlFlow::Continue(())
    }

    fn branches(&self, set: Set) -> &Branches {
        &self.nodes[set.0 as usize]
    }

    fn node(&mut self, branches: Vec<(SetLetter, Set)>) -> Set {
        self.spend(branches.len());
        *self.known.entry(branches.into()).or_insert_with_key(|branches| {
            self.nodes.push(Rc::clone(branches));
            Set(self.nodes.len() as u32 - 1)
        })
    }

    fn spend(&mut self, branches: usize) {
        self.allowance = self.allowance.saturating_sub(branches);
    }
}
