//! The search for expressions that two readers treat differently, by rising number of items. It
//! answers what no automaton can, such as whether both accept some text with different trees.
//!
//! Brackets are reduced on their own, so all that matters about a bracketed group is the category
//! that each side gives it. The search therefore works on flat rows of *atoms*: a token, or the
//! shortest group found with some pair of categories. An atom counts as the items inside it.

use std::fmt;
use std::hash::Hash;
use std::ops::ControlFlow;

use foldhash::HashMap;
use serde::Serialize;

use super::alphabet::{Alphabet, SymbolId};
use super::classes::Classes;
use super::counted;
use super::model::ModelRun;
use super::sentences::{SentenceSets, Set, SetLetter};
use crate::reduce::TokenClass;
use crate::table::{Category, Order, Table};

pub(crate) const MAX_DEPTH: u8 = 24;
const DEFAULT_DEPTH: u8 = 6;

/// How far to search.
#[derive(Clone, Copy, Default)]
pub(crate) struct Effort<'a> {
    /// The most items in an expression. By default proofs cover every length, and a search goes to
    /// 6, or fewer if that would take many seconds.
    pub depth: Option<u8>,
    pub progress: Option<&'a dyn Fn(Progress)>,
}

/// How many of the expressions with some number of items are done.
#[derive(Clone, Copy)]
pub(crate) struct Progress {
    pub items: usize,
    pub done: u64,
    pub total: u64,
}

/// How far a search went.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Searched {
    /// Every expression with up to this many items was covered, in every bracketing.
    pub items: usize,
    /// How many had to be tried to cover them.
    pub tried: u64,
}

impl Searched {
    /// What a proof that tried so many pairs of trees has covered, at the least.
    pub(super) fn by_proof(effort: Effort<'_>, tried: usize) -> Searched {
        Searched { items: effort.depth.unwrap_or(DEFAULT_DEPTH).into(), tried: tried as u64 }
    }
}

impl fmt::Display for Searched {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "Searched every expression of up to {}, not counting brackets ({} tried).",
            counted(self.items, "item"),
            self.tried
        )
    }
}

/// One of the two readers.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub table: &'a Table,
    pub order: Order,
    pub classes: &'a Classes,
}

/// What a search is for: which differences count, and how they are grouped.
pub(super) trait Question {
    type Cause: Copy + Eq + Hash;

    /// Whether an expression counts when only the second side accepts it.
    const IS_SYMMETRIC: bool;

    /// How many of the shortest witnesses to keep for each cause and kind.
    const WITNESSES: usize;

    /// Why the two runs of a row differ, given a side that reduced it. `None` lets the difference
    /// pass.
    fn cause(&self, runs: &[ModelRun; 2], reduced: usize) -> Option<Self::Cause>;

    /// The cause when only one side takes a token, or a bracket around what it holds.
    fn symbol_cause(&self, symbol: SymbolId, side: usize) -> Option<Self::Cause>;

    /// Whether two runs that each left one item count as the same.
    fn are_alike(&self, [first, second]: &[ModelRun; 2]) -> bool {
        first.groups_like(second)
    }
}

/// How two sides differ on an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum DifferenceKind {
    /// Both accept it.
    Grouping,
    /// Only one accepts it.
    Acceptance,
}

impl DifferenceKind {
    pub(super) fn of(is_accepted: [bool; 2]) -> DifferenceKind {
        if is_accepted == [true; 2] { DifferenceKind::Grouping } else { DifferenceKind::Acceptance }
    }
}

/// What the sides make of an atom or a row.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Verdict<Cause> {
    /// `None` on a side that refuses it.
    categories: [Option<Category>; 2],
    /// Why the sides differ on it, if they do. It may still need a context to be accepted in.
    cause: Option<Cause>,
}

impl<Cause> Verdict<Cause> {
    /// What a side refuses can be no part of an expression that both accept.
    fn kind_to_seek(&self) -> DifferenceKind {
        DifferenceKind::of(self.categories.map(|category| category.is_some()))
    }
}

struct Atom<Cause> {
    verdict: Verdict<Cause>,
    symbols: Vec<SymbolId>,
}

/// One of the shortest expressions that were found for a cause.
pub(super) struct Witness<Cause> {
    pub cause: Cause,
    pub symbols: Vec<SymbolId>,
}

/// Returns the witnesses with the fewest tokens first.
pub(super) fn search<Q: Question>(
    question: &Q,
    sides: [Side<'_>; 2],
    alphabet: &Alphabet<'_>,
    effort: Effort<'_>,
) -> (Vec<Witness<Q::Cause>>, Searched) {
    /// The most rows of one length, and the most work on their graph, when no depth is asked for.
    const DEFAULT_LIMITS: (u64, usize) = (5_000_000, 10_000_000);
    /// Otherwise only memory sets a limit: about 2 GiB.
    const LIMITS: (u64, usize) = (u64::MAX, 100_000_000);
    let (max_rows, allowance) = if effort.depth.is_some() { LIMITS } else { DEFAULT_LIMITS };

    let mut sentences = SentenceSets::new(allowance);
    let mut search = RowSearch::new(question, sides, alphabet);
    let leading = if Q::IS_SYMMETRIC { &sides[..] } else { &sides[..1] };
    // For each side that leads the search, each length and each category: the rows that can become
    // it.
    let mut derivable: Vec<Vec<Vec<Set>>> = vec![Vec::new(); leading.len()];
    let mut searched = Searched::default();
    for items in 1..=effort.depth.unwrap_or(DEFAULT_DEPTH).into() {
        let mut bonded: Vec<Vec<Set>> = leading
            .iter()
            .zip(&derivable)
            .map(|(side, shorter)| sentences.bonded(side.table, shorter))
            .collect();
        let rows = sentences.union(bonded.concat());
        let is_wanted = search.wanted_atoms(items);
        let total = sentences.count(rows, &is_wanted);
        if sentences.is_exhausted() || total > max_rows {
            break;
        }
        search.try_rows(&sentences, rows, &is_wanted, |done| {
            effort.progress.inspect(|report| report(Progress { items, done, total }));
        });
        let first_new = search.atoms.len();
        search.add_atoms(items);
        for (side, (sets, shorter)) in bonded.iter_mut().zip(&mut derivable).enumerate() {
            for (atom, letter) in search.atoms.iter().zip(0..).skip(first_new) {
                if let Some(category) = atom.verdict.categories[side] {
                    let alone = sentences.letter(letter);
                    sets[category.index()] = sentences.union(vec![sets[category.index()], alone]);
                }
            }
            shorter.push(std::mem::take(sets));
        }
        searched = Searched {
            items,
            tried: searched.tried + total + (search.atoms.len() - first_new) as u64,
        };
    }
    let mut witnesses: Vec<_> = search
        .witnesses
        .into_iter()
        .flat_map(|((cause, _), kept)| {
            kept.into_iter().map(move |symbols| Witness { cause, symbols })
        })
        .collect();
    witnesses.sort_by_cached_key(|witness| (witness.symbols.len(), witness.symbols.clone()));
    (witnesses, searched)
}

/// What witnesses are kept for: a cause and a kind.
type Sought<Cause> = (Cause, DifferenceKind);

struct RowSearch<'a, Q: Question> {
    question: &'a Q,
    sides: [Side<'a>; 2],
    alphabet: &'a Alphabet<'a>,
    atoms: Vec<Atom<Q::Cause>>,
    /// The fewest tokens in an atom with each verdict.
    shortest_atoms: HashMap<Verdict<Q::Cause>, usize>,
    /// The shortest row with each verdict, of those that have yet to be put in brackets.
    contents: HashMap<Verdict<Q::Cause>, Vec<SymbolId>>,
    /// Shortest first.
    witnesses: HashMap<Sought<Q::Cause>, Vec<Vec<SymbolId>>>,
    runs: [ModelRun; 2],
    rows: [Vec<Category>; 2],
}

impl<'a, Q: Question> RowSearch<'a, Q> {
    fn new(question: &'a Q, sides: [Side<'a>; 2], alphabet: &'a Alphabet<'a>) -> Self {
        RowSearch {
            question,
            sides,
            alphabet,
            atoms: Vec::new(),
            shortest_atoms: HashMap::default(),
            contents: HashMap::default(),
            witnesses: HashMap::default(),
            runs: Default::default(),
            rows: Default::default(),
        }
    }

    /// An atom that the sides differ on is of no more use once its cause has a witness that it
    /// cannot beat.
    fn wanted_atoms(&self, items: usize) -> Vec<bool> {
        let is_spent = |atom: &Atom<Q::Cause>| {
            self.has_witness(&atom.verdict, items.max(atom.symbols.len() + 1))
        };
        self.atoms.iter().map(|atom| !is_spent(atom)).collect()
    }

    fn has_witness(&self, verdict: &Verdict<Q::Cause>, max_tokens: usize) -> bool {
        let key = verdict.cause.map(|cause| (cause, verdict.kind_to_seek()));
        key.and_then(|key| self.witnesses.get(&key)).is_some_and(|kept| kept[0].len() <= max_tokens)
    }

    fn try_rows(
        &mut self,
        sentences: &SentenceSets,
        rows: Set,
        is_wanted: &[bool],
        report: impl Fn(u64),
    ) {
        const REPORT_EVERY: u64 = 1 << 16;
        let mut done = 0;
        let _: ControlFlow<()> = sentences.each(rows, is_wanted, &mut Vec::new(), &mut |row| {
            if done % REPORT_EVERY == 0 {
                report(done);
            }
            done += 1;
            self.try_row(row);
            ControlFlow::Continue(())
        });
    }

    fn try_row(&mut self, row: &[SetLetter]) {
        let Some(verdict) = self.judge(row) else {
            return;
        };
        let is_accepted = [0, 1].map(|side| {
            verdict.categories[side].is_some_and(|root| self.sides[side].table.is_goal(root))
        });
        let counts = is_accepted[0] || (Q::IS_SYMMETRIC && is_accepted[1]);
        let cause = match verdict.cause {
            None if counts && is_accepted[0] != is_accepted[1] => {
                self.question.cause(&self.runs, usize::from(is_accepted[1]))
            }
            cause => cause.filter(|_| counts),
        };

        let atoms = row.iter().map(|&letter| &self.atoms[letter as usize].symbols);
        let tokens: usize = atoms.clone().map(Vec::len).sum();
        let symbols = || atoms.clone().flatten().copied().collect();
        let kind = DifferenceKind::of(is_accepted);
        if let Some(cause) = cause {
            let kept = self.witnesses.entry((cause, kind)).or_default();
            let place = kept.partition_point(|known| known.len() <= tokens);
            if place < Q::WITNESSES {
                kept.truncate(Q::WITNESSES - 1);
                kept.insert(place, symbols());
            }
        }
        let is_shown = counts && verdict.cause.is_some() && kind == verdict.kind_to_seek();
        if !is_shown && self.contents.get(&verdict).is_none_or(|known| tokens < known.len()) {
            self.contents.insert(verdict, symbols());
        }
    }

    /// Runs both sides on a row. `None` if it can be no part of a witness.
    fn judge(&mut self, row: &[SetLetter]) -> Option<Verdict<Q::Cause>> {
        let verdicts = row.iter().map(|&letter| &self.atoms[letter as usize].verdict);
        let mut categories = [None; 2];
        for (side, Side { table, order, classes }) in self.sides.into_iter().enumerate() {
            self.rows[side].clear();
            self.rows[side].extend(verdicts.clone().map_while(|verdict| verdict.categories[side]));
            if self.rows[side].len() == row.len() {
                self.runs[side].reduce(table, order, &self.rows[side]);
                categories[side] = self.runs[side].root().map(|root| classes.leader(root));
            }
            if !Q::IS_SYMMETRIC {
                categories[0]?;
            }
        }
        let reduced = categories.iter().position(Option::is_some)?;
        let mut cause = verdicts.clone().find_map(|verdict| verdict.cause);
        if cause.is_none() && (categories.contains(&None) || !self.question.are_alike(&self.runs)) {
            cause = Some(self.question.cause(&self.runs, reduced)?);
        }
        Some(Verdict { categories, cause })
    }

    /// Makes the atoms with this many items, and tries each as a row of its own.
    fn add_atoms(&mut self, items: usize) {
        let alphabet = self.alphabet;
        if items == 1 {
            for (id, symbol) in alphabet.symbols.iter().enumerate() {
                let categories = symbol.classes.map(|class| match class {
                    Some(TokenClass::Item(category)) => Some(category),
                    _ => None,
                });
                self.add_atom(categories, None, vec![id]);
            }
            self.enclose(None, &[]);
        }
        while !self.contents.is_empty() {
            let mut contents: Vec<_> = self.contents.drain().collect();
            contents.sort_by_cached_key(|(_, symbols)| (symbols.len(), symbols.clone()));
            for (verdict, symbols) in contents {
                self.enclose(Some(verdict), &symbols);
            }
        }
    }

    /// Puts some content, or none, in each pair of brackets.
    fn enclose(&mut self, content: Option<Verdict<Q::Cause>>, symbols: &[SymbolId]) {
        let alphabet = self.alphabet;
        for &[open, close] in &alphabet.brackets {
            let categories = [0, 1].map(|side| {
                let Some(TokenClass::Open(bracket)) = alphabet.symbols[open].classes[side] else {
                    return None;
                };
                let inner = match content {
                    Some(content) => Some(content.categories[side]?),
                    None => None,
                };
                self.sides[side].table.enclose(bracket, inner)
            });
            self.add_atom(
                categories,
                content.and_then(|content| content.cause),
                [&[open], symbols, &[close]].concat(),
            );
        }
    }

    /// Adds an atom, unless one that is no longer already does its job.
    fn add_atom(
        &mut self,
        categories: [Option<Category>; 2],
        inner_cause: Option<Q::Cause>,
        symbols: Vec<SymbolId>,
    ) -> Option<()> {
        let categories = [0, 1].map(|side| {
            let Side { table, classes, .. } = self.sides[side];
            categories[side]
                .filter(|&category| !table.is_error(category))
                .map(|category| classes.leader(category))
        });
        let taker = categories
            .iter()
            .position(Option::is_some)
            .filter(|&side| Q::IS_SYMMETRIC || side == 0)?;
        let cause = match inner_cause {
            None if categories.contains(&None) => {
                Some(self.question.symbol_cause(symbols[0], taker)?)
            }
            cause => cause,
        };
        let verdict = Verdict { categories, cause };
        let is_outdone =
            self.shortest_atoms.get(&verdict).is_some_and(|&tokens| tokens <= symbols.len());
        if !is_outdone && !self.has_witness(&verdict, symbols.len()) {
            self.shortest_atoms.insert(verdict, symbols.len());
            self.atoms.push(Atom { verdict, symbols });
            self.try_row(&[self.atoms.len() as SetLetter - 1]);
        }
        Some(())
    }
}
