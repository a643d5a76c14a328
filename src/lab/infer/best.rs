//! Choosing among the tables that meet every example.
//!
//! A new table has as few strengths as will do, then as few odd results, and then as few bonds.
//! A repair changes as few
//! results as it can, then as few cells; it would sooner move a bond than add or remove one; and it
//! adds as few strengths as will do. Each stage has a budget of its own, and one that runs out
//! leaves the table of the stage before.

use super::draft::{Draft, DraftCell, error_category, fellows};
use super::encoding::Aim;
use super::example::Wish;
use super::search::{SearchResult, TableSearch};
use super::solver::{Exhausted, Literal};
use crate::table::{Category, Strength};

/// How many equally small repairs are compared.
const MOST_REPAIRS: usize = 8;

pub(super) struct Best {
    /// Equally good tables, of which there is at least one.
    pub drafts: Vec<Draft>,
    /// Whether every stage was finished, so that no table is better.
    pub is_proved: bool,
}

struct Stages<'s, 'a> {
    search: &'s mut TableSearch<'a>,
    steps: u64,
    draft: Draft,
    is_proved: bool,
    /// The limit on levels, once that is settled.
    limit: Option<Literal>,
}

/// Improves on a table that meets every example, with so many steps for each stage.
pub(super) fn best(search: &mut TableSearch<'_>, draft: Draft, steps: u64) -> Best {
    let mut stages = Stages { search, steps, draft, is_proved: true, limit: None };
    let mut drafts =
        if stages.search.original.strongest() == 0 { stages.invent() } else { stages.repair() };
    for draft in &mut drafts {
        stages.search.budget.refill(steps);
        // A table that is only partly tidied still meets the examples.
        _ = tidy(stages.search, draft);
    }
    Best { drafts, is_proved: stages.is_proved }
}

impl Stages<'_, '_> {
    fn invent(&mut self) -> Vec<Draft> {
        self.lower();
        let is_minimal = self.is_proved;
        if self.search.examples.iter().any(|example| matches!(example.wish, Wish::Grouping(_))) {
            self.pursue(Aim::Plainness);
        }
        self.pursue(Aim::Cells);
        // Only the strengths are claimed to be the fewest.
        self.is_proved = is_minimal;
        vec![self.draft.clone()]
    }

    fn repair(&mut self) -> Vec<Draft> {
        let original = self.search.original;
        loop {
            self.pursue(Aim::Results);
            self.pursue(Aim::Cells);
            // A smaller repair might need a new level for each cell that it changes.
            let needed = usize::from(original.strongest()) + self.draft.changed(original).len();
            let needed = needed + self.draft.turned(original).len();
            if !self.is_proved || needed <= self.search.encoding.levels() + 1 {
                break;
            }
            if self.search.widen(needed).is_err() {
                self.is_proved = false;
                break;
            }
        }
        if self.is_proved {
            self.pursue(Aim::Presence);
            self.lower();
        }
        self.alternatives()
    }

    fn pursue(&mut self, aim: Aim) {
        self.search.budget.refill(self.steps);
        match self.search.pursue(aim, self.limit.as_slice()) {
            Ok(Some(draft)) => self.draft = draft,
            Ok(None) | Err(Exhausted) => {
                self.search.encoding.abandon(aim);
                self.is_proved = false;
            }
        }
    }

    /// Takes away levels for as long as that is possible.
    fn lower(&mut self) {
        self.search.budget.refill(self.steps);
        let examples = self.search.everything();
        while let Some(fewer) = self.draft.levels().len().checked_sub(1) {
            match self.search.solve(&examples, &[self.search.encoding.at_most(fewer)]) {
                Ok(SearchResult::Found(draft)) => self.draft = draft,
                Ok(SearchResult::Impossible(..)) => break,
                Err(Exhausted) => {
                    self.is_proved = false;
                    break;
                }
            }
        }
        self.limit = Some(self.search.encoding.at_most(self.draft.levels().len()));
    }

    /// The present repair, and others that are as good and change other cells.
    fn alternatives(&mut self) -> Vec<Draft> {
        let (search, mut drafts) = (&mut *self.search, vec![self.draft.clone()]);
        let (examples, is_new) = (search.everything(), search.encoding.solver.variable());
        search.budget.refill(self.steps);
        while self.is_proved && drafts.len() < MOST_REPAIRS {
            let (last, encoding) = (&drafts[drafts.len() - 1], &mut search.encoding);
            let mut clause = vec![!is_new];
            clause.extend(
                last.changed(search.original).into_iter().map(|pair| encoding.is_kept(pair)),
            );
            clause.extend(
                last.turned(search.original)
                    .into_iter()
                    .map(|strength| encoding.associates_as_before(strength)),
            );
            encoding.solver.require(clause);
            match search.solve(&examples, &Vec::from_iter(self.limit.into_iter().chain([is_new]))) {
                Ok(SearchResult::Found(draft)) => drafts.push(draft),
                Ok(SearchResult::Impossible(..)) | Err(Exhausted) => break,
            }
        }
        drafts
    }
}

/// Takes out whatever the solver chose for no reason. Each changed cell goes as near to where it was
/// as it can, no level associates to the right without need, and a new bond that only holds a
/// neighbour back becomes a guard.
fn tidy(search: &TableSearch<'_>, draft: &mut Draft) -> Result<(), Exhausted> {
    let original = search.original;
    let try_level =
        |draft: &mut Draft, pair: DraftCell, level: Strength, result: Option<Category>| {
            let mut tried = draft.clone();
            for fellow in fellows(original, pair, search.encoding.keeps_bonds_whole) {
                tried.set(
                    fellow,
                    level,
                    result.filter(|_| fellow == pair).unwrap_or(draft.result(fellow)),
                );
            }
            Ok(search.meets_all(&tried)?.then(|| *draft = tried).is_some())
        };
    for pair in draft.changed(original) {
        let old = original.cell(pair.0, pair.1).map(|cell| cell.result);
        if !try_level(draft, pair, draft.home(original, pair), old)? && old.is_none() {
            try_level(draft, pair, draft.level(pair), Some(error_category(original)))?;
        }
    }
    for pair in draft.changed(original) {
        let (home, own, mut levels) =
            (draft.home(original, pair), draft.level(pair), draft.levels());
        levels.retain(|level| own > 0 && level.abs_diff(home) < own.abs_diff(home));
        levels.sort_by_key(|level| level.abs_diff(home));
        for level in levels {
            if try_level(draft, pair, level, None)? {
                break;
            }
        }
    }
    for level in draft.levels() {
        let strength = draft.anchors.iter().position(|&anchor| anchor == level);
        let plain =
            strength.is_some_and(|strength| original.associates_right(strength as Strength));
        let mut tried = draft.clone();
        if std::mem::replace(&mut tried.is_right[usize::from(level)], plain) != plain
            && search.meets_all(&tried)?
        {
            *draft = tried;
        }
    }
    Ok(())
}
