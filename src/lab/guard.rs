//! The search for a bond that cures an order hazard.

use std::collections::BTreeSet;
use std::fmt;

use serde::Serialize;

use super::alphabet::Alphabet;
use super::grammar::{Grammar, Shape};
use super::model::Run;
use super::search::Sample;
use crate::table::{Category, Cell, Order, Strength, Table};

/// A change of one bond, after which both orders give the hazard's expression its right tree.
#[derive(Debug, Serialize)]
pub(crate) struct Guard {
    /// In the notation: `H:A→ERR`.
    pub bond: String,
    pub strength: Strength,
    /// The line of the first bond that has that strength.
    pub line: usize,
    /// Whether the pair has a bond already, which is to be moved.
    pub moves: bool,
    /// An error category that the table must declare first.
    pub declare: Option<String>,
    /// A short expression that both orders accept today, and that the guard would refuse or
    /// regroup.
    pub also_changes: Option<String>,
}

impl fmt::Display for Guard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = &self.declare {
            write!(out, "declare {name} as an error category, and ")?;
        }
        let verb = if self.moves { "move" } else { "add" };
        write!(
            out,
            "{verb} {} to the section at line {} (strength {})",
            self.bond, self.line, self.strength
        )?;
        self.also_changes
            .iter()
            .try_for_each(|expression| write!(out, "; that also changes {expression}"))
    }
}

/// What a guard has to cure, and to spare.
pub(super) struct Evidence<'a> {
    pub expression: &'a str,
    /// The tree that strongest-first gives the expression.
    pub shape: &'a Shape,
    /// More rows with the same cause.
    pub hazardous: &'a [Sample],
    /// Rows where the pair meets and the orders agree.
    pub sound: &'a [Sample],
}

pub(super) struct Guards<'a> {
    grammar: &'a Grammar<'a>,
    alphabet: &'a Alphabet<'a>,
    /// The table with an error category, and with the guard that is being tried.
    trial: Table,
    error: Category,
    runs: [Run; 2],
}

impl<'a> Guards<'a> {
    pub(super) fn new(grammar: &'a Grammar<'a>, alphabet: &'a Alphabet<'a>) -> Self {
        let (trial, error) = grammar.table.with_error_category();
        Guards { grammar, alphabet, trial, error, runs: Default::default() }
    }

    /// Of the strengths that cure the expression, the weakest that leaves the fewest rows wrong.
    pub(super) fn find(
        &mut self,
        members: &[Vec<Category>; 2],
        pair: &str,
        evidence: &Evidence<'_>,
    ) -> Option<Guard> {
        /// How many strengths that cure the expression are worth comparing.
        const CANDIDATES: usize = 8;
        let table = self.grammar.table;
        let existing = table.cell(members[0][0], members[1][0]);
        let mut strengths = self.thresholds(evidence.hazardous);
        strengths.retain(|&strength| {
            strength > existing.map_or(0, |cell| cell.strength) && strength <= table.strongest()
        });
        let candidates = strengths.into_iter().filter_map(|strength| {
            self.set(members, Some(strength));
            self.cures_expression(evidence).then(|| {
                let uncured = evidence
                    .hazardous
                    .iter()
                    .filter(|sample| !self.reads_well(&sample.row))
                    .count();
                let harmed: Vec<&Sample> =
                    evidence.sound.iter().filter(|sample| !self.reads_well(&sample.row)).collect();
                (
                    uncured + harmed.len(),
                    strength,
                    harmed.into_iter().min_by_key(|sample| sample.symbols.len()),
                )
            })
        });
        // A guard may cost a few expressions, but to move a real bond at a cost is to change the
        // language.
        let is_guard = existing.is_none_or(|cell| table.is_error(cell.result));
        let best = candidates
            .take(CANDIDATES)
            .filter(|(_, _, harmed)| is_guard || harmed.is_none())
            .min_by_key(|&(wrong, strength, _)| (wrong, strength));
        self.set(members, None);

        let (_, strength, harmed) = best?;
        let result = self.trial.category_name(existing.map_or(self.error, |cell| cell.result));
        Some(Guard {
            bond: format!("{pair}→{result}"),
            strength,
            line: table.section_line(strength),
            moves: existing.is_some(),
            declare: table.category(result).is_none().then(|| result.to_owned()),
            also_changes: harmed
                .map(|sample| self.alphabet.spell(&sample.symbols))
                .map(|[text, _]| text),
        })
    }

    /// The strengths at which a guard would begin to hold back some bond that the scan makes in
    /// these rows.
    fn thresholds(&mut self, samples: &[Sample]) -> BTreeSet<Strength> {
        let (table, run) = (self.grammar.table, &mut self.runs[0]);
        let mut strengths = BTreeSet::new();
        for sample in samples {
            run.reduce(table, Order::Scan, &sample.row);
            strengths.extend(
                run.binds.iter().flat_map(|bind| [bind.cell.strength, bind.cell.strength + 1]),
            );
        }
        strengths
    }

    /// Gives the pairs a strength in the trial table, or puts them back as they were.
    fn set(&mut self, [lefts, rights]: &[Vec<Category>; 2], strength: Option<Strength>) {
        for &left in lefts {
            for &right in rights {
                let own = self.grammar.table.cell(left, right);
                let guard = own.unwrap_or(Cell { result: self.error, ..Cell::default() });
                self.trial.set_cell(
                    left,
                    right,
                    strength.map(|strength| Cell { strength, ..guard }).or(own),
                );
            }
        }
    }

    fn cures_expression(&self, evidence: &Evidence<'_>) -> bool {
        [Order::Scan, Order::Strongest].into_iter().all(|order| {
            self.grammar.shape_under(&self.trial, evidence.expression, order).as_ref()
                == Some(evidence.shape)
        })
    }

    /// Whether both orders, with the guard, give a row the tree that strongest-first gives it
    /// without.
    fn reads_well(&mut self, row: &[Category]) -> bool {
        let [expected, guarded] = &mut self.runs;
        expected.reduce(self.grammar.table, Order::Strongest, row);
        [Order::Scan, Order::Strongest].into_iter().all(|order| {
            guarded.reduce(&self.trial, order, row);
            guarded.root().is_some() && guarded.groups_like(expected)
        })
    }
}
