//! All the tables with so many levels, as variables of a SAT solver.
//!
//! A cell gets variables when a lesson first mentions it. Until then it is as in the original table.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::draft::{Draft, DraftCell, Fact, TableQuery, error_category, fellows};
use super::solver::{Budget, Literal, Solver};
use crate::table::{Category, Strength, Table};

/// For each level from 0 to one past the top, whether something is at that level or above.
type Ladder = Vec<Literal>;

/// Something to wish of as many cells as can be. The first three keep to the original table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Aim {
    /// What a bond yields, unless that is an error.
    Results,
    /// Everything, and the way that each section associates.
    Cells,
    /// Whether a pair has a bond, and whether that is only a guard.
    Presence,
    /// That a pair yields nothing that a designer would find odd.
    Plainness,
    /// That a pair yields nothing but an error.
    Guards,
}

struct CellVariables {
    ladder: Ladder,
    /// The results that have been mentioned. If none holds, the result is the best of the others.
    results: Vec<(Category, Literal)>,
    is_kept: Literal,
}

pub(super) struct ClauseEncoding<'t> {
    original: &'t Table,
    /// Whether all the cells of a written bond must have one level.
    pub keeps_bonds_whole: bool,
    pub solver: Solver,
    is_right: Vec<Literal>,
    /// For each level, a literal that holds if anything is that high.
    is_reached: Ladder,
    /// For each original strength from 0, its level, and whether it associates as it did.
    anchors: Vec<(Ladder, Literal)>,
    cells: BTreeMap<DraftCell, CellVariables>,
    comparisons: HashMap<(DraftCell, DraftCell), Literal>,
    aims: Vec<Aim>,
    /// The assumptions that serve the aims. A cell joins them as it gets its variables.
    pub wishes: Vec<(Aim, Literal)>,
}

impl<'t> ClauseEncoding<'t> {
    pub(super) fn new(original: &'t Table, levels: usize, budget: &Budget) -> Self {
        let mut solver = Solver::new(budget);
        let truth = solver.truth;
        let is_right = [!truth].into_iter().chain((0..levels).map(|_| solver.variable())).collect();
        let mut is_reached = vec![truth];
        is_reached.extend((0..levels).map(|_| solver.variable()).chain([!truth]));
        let mut floor = vec![!truth; levels + 2];
        floor[0] = truth;
        let (cells, comparisons, aims, wishes) = Default::default();
        let anchors = vec![(floor, truth)];
        let mut encoding = ClauseEncoding {
            original,
            keeps_bonds_whole: false,
            solver,
            is_right,
            is_reached,
            anchors,
            cells,
            comparisons,
            aims,
            wishes,
        };
        (1..=original.strongest()).for_each(|strength| encoding.add_anchor(strength));
        encoding
    }

    pub(super) fn levels(&self) -> usize {
        self.is_right.len() - 1
    }

    /// The assumption that no more than so many levels are used.
    pub(super) fn at_most(&self, levels: usize) -> Literal {
        !self.is_reached[levels + 1]
    }

    pub(super) fn is_kept(&mut self, pair: DraftCell) -> Literal {
        self.cell(pair).is_kept
    }

    pub(super) fn associates_as_before(&self, strength: Strength) -> Literal {
        self.anchors[usize::from(strength)].1
    }

    /// Starts wishing for something, of every cell.
    pub(super) fn pursue(&mut self, aim: Aim) {
        self.pursue_except(aim, &[]);
        if aim == Aim::Cells {
            self.wishes.extend(self.anchors[1..].iter().map(|anchor| (aim, anchor.1)));
        }
    }

    /// The same, but for some cells that have their variables already.
    pub(super) fn pursue_except(&mut self, aim: Aim, spared: &[DraftCell]) {
        self.aims.push(aim);
        let pairs: Vec<DraftCell> =
            self.cells.keys().copied().filter(|pair| !spared.contains(pair)).collect();
        pairs.into_iter().for_each(|pair| self.wish(aim, pair));
    }

    pub(super) fn abandon(&mut self, aim: Aim) {
        self.aims.retain(|&other| other != aim);
        self.wishes.retain(|&(other, _)| other != aim);
    }

    pub(super) fn literal(&mut self, Fact { question, answer }: Fact) -> Literal {
        let literal = match question {
            TableQuery::Binds(pair) => self.cell(pair).ladder[1],
            TableQuery::Yields(pair, result) => self.yields(pair, result),
            TableQuery::RightWins(left, right) => self.right_wins(left, right),
        };
        if answer { literal } else { !literal }
    }

    /// The table of the solver's last model.
    pub(super) fn draft(&self) -> Draft {
        let holds = |literal: &Literal| self.solver.holds(*literal);
        let level = |ladder: &Ladder| ladder.partition_point(holds) as Strength - 1;
        let anchors = self.anchors.iter().map(|anchor| level(&anchor.0)).collect();
        let mut draft =
            Draft::of(self.original, anchors, self.is_right.iter().map(holds).collect());
        for (&pair, CellVariables { ladder, results, .. }) in &self.cells {
            let chosen = results.iter().find(|(_, literal)| holds(literal)).map(|result| result.0);
            let is_new = |category: &Category| results.iter().all(|result| result.0 != *category);
            let result = chosen.or_else(|| self.likely_results(pair).find(is_new));
            draft.set(pair, level(ladder), result.unwrap_or_default());
        }
        draft
    }

    /// Every category, with repeats, those first that a designer would sooner have a pair yield.
    fn likely_results(&self, (left, right): DraftCell) -> impl Iterator<Item = Category> + use<'t> {
        let table = self.original;
        let is_made = move |category: &Category| table.declaration(*category).tokens.is_empty();
        let likely =
            table.categories().filter(is_made).chain([right, left]).chain(table.categories());
        let likely = [left].into_iter().filter(move |_| left == right).chain(likely);
        likely.filter(|&category| !table.is_error(category)).chain(table.categories())
    }

    fn ladder(&mut self) -> Ladder {
        let mut ladder = vec![self.solver.truth];
        for level in 1..=self.levels() {
            ladder.push(self.solver.variable());
            self.solver.require([!ladder[level], ladder[level - 1]]);
            self.solver.require([!ladder[level], self.is_reached[level]]);
        }
        ladder.push(!self.solver.truth);
        ladder
    }

    fn add_anchor(&mut self, strength: Strength) {
        let (ladder, is_kept) = (self.ladder(), !self.solver.variable());
        let below = &self.anchors[usize::from(strength) - 1].0;
        for (level, &is_right) in self.is_right.iter().enumerate() {
            self.solver.require([!below[level], ladder[level + 1]]);
            let as_before =
                if self.original.associates_right(strength) { is_right } else { !is_right };
            self.solver.require([!is_kept, !ladder[level], ladder[level + 1], as_before]);
        }
        self.anchors.push((ladder, is_kept));
    }

    fn cell(&mut self, pair: DraftCell) -> &mut CellVariables {
        if !self.cells.contains_key(&pair) {
            let (ladder, is_kept) = (self.ladder(), !self.solver.variable());
            let home = &self.anchors[usize::from(self.original.strength(pair.0, pair.1))].0;
            for (&own, &home) in ladder.iter().zip(home) {
                self.solver.require([!is_kept, !own, home]);
                self.solver.require([!is_kept, own, !home]);
            }
            let fellows = fellows(self.original, pair, self.keeps_bonds_whole);
            for &pair in &fellows {
                self.cells.insert(
                    pair,
                    CellVariables { ladder: ladder.clone(), results: Vec::new(), is_kept },
                );
                if let Some(old) = self.original.cell(pair.0, pair.1) {
                    let as_before = self.yields(pair, old.result);
                    self.solver.require([!is_kept, as_before]);
                }
                self.aims.clone().into_iter().for_each(|aim| self.wish(aim, pair));
            }
        }
        self.cells.get_mut(&pair).expect("the cell was just given its variables")
    }

    fn wish(&mut self, aim: Aim, pair: DraftCell) {
        let old = self.original.cell(pair.0, pair.1).map(|cell| cell.result);
        let is_guard = old.is_some_and(|result| self.original.is_error(result));
        let literal = match (aim, old) {
            (Aim::Cells, _) => self.is_kept(pair),
            (Aim::Results, Some(result)) if !is_guard => self.yields(pair, result),
            (Aim::Results, _) => return,
            (Aim::Plainness, _) => self.is_plain(pair),
            (Aim::Guards, _) => self.yields(pair, error_category(self.original)),
            (Aim::Presence, Some(result)) if is_guard => self.yields(pair, result),
            (Aim::Presence, _) => self.literal(TableQuery::Binds(pair).is(old.is_some())),
        };
        if !self.wishes.contains(&(aim, literal)) {
            self.wishes.push((aim, literal));
        }
    }

    /// A plain result is an error, or a category that only a bond can make. It may also be a whole
    /// expression, unless the pair has an operator in it: `1+` is seldom meant to be one.
    fn is_plain(&mut self, pair: DraftCell) -> Literal {
        let (table, is_plain) = (self.original, !self.solver.variable());
        let rules = table.brackets().flat_map(|bracket| &table[bracket].rules);
        let enclosed: Vec<Category> = rules.filter_map(|rule| rule.result).collect();
        let has_token = |category: Category| !table.declaration(category).tokens.is_empty();
        // A table that names no goals is taken to be about its first category.
        let is_whole = |category: Category| {
            if table.has_goals() { table.is_goal(category) } else { category.index() == 0 }
        };
        let has_operator =
            [pair.0, pair.1].into_iter().any(|side| has_token(side) && !is_whole(side));
        for category in table.categories().filter(|&category| !table.is_error(category)) {
            let is_item = has_token(category) || enclosed.contains(&category);
            let is_unlikely = if is_whole(category) { has_operator } else { is_item };
            if is_unlikely {
                let is_odd = self.yields(pair, category);
                self.solver.require([!is_plain, !is_odd]);
            }
        }
        is_plain
    }

    fn yields(&mut self, pair: DraftCell, result: Category) -> Literal {
        let known = self.cell(pair).results.clone();
        if let Some(&(_, literal)) = known.iter().find(|known| known.0 == result) {
            return literal;
        }
        // True at first, so that the solver stays with a result that it has tried.
        let literal = !self.solver.variable();
        known.iter().for_each(|&(_, other)| self.solver.require([!literal, !other]));
        if known.len() + 1 == self.original.categories().len() {
            self.solver
                .require(known.iter().map(|known| known.1).chain([literal]).collect::<Vec<_>>());
        }
        self.cell(pair).results.push((result, literal));
        literal
    }

    fn right_wins(&mut self, left: DraftCell, right: DraftCell) -> Literal {
        if let Some(&known) = self.comparisons.get(&(left, right)) {
            return known;
        }
        let wins = self.solver.variable();
        let [on_left, on_right] = [left, right].map(|pair| self.cell(pair).ladder.clone());
        for (level, &tie) in self.is_right.iter().enumerate() {
            for (wins, tie, loser, winner) in
                [(wins, tie, &on_left, &on_right), (!wins, !tie, &on_right, &on_left)]
            {
                self.solver.require([!wins, !loser[level], winner[level]]);
                self.solver.require([!wins, !loser[level], tie, winner[level + 1]]);
            }
        }
        self.comparisons.insert((left, right), wins);
        wins
    }
}
