//! `check --fix`: a table with all the guards that mend something and break nothing.

use std::fmt;
use std::rc::Rc;

use serde::Serialize;

use super::cure::Guards;
use super::{CheckReport, check};
use crate::lab::grammar::Grammar;
use crate::lab::search::Effort;
use crate::lab::{counted, listed};
use crate::source::{Diagnostic, Source};
use crate::table::{Order, Table};

/// What was done to a table.
#[derive(Debug, Serialize)]
pub(crate) struct Fix {
    /// The new text of the table.
    pub text: String,
    /// The bonds that were added or moved.
    pub guards: Vec<String>,
    pub cells: usize,
    /// How many order hazards it had, and how many of those expressions are now read rightly.
    pub hazards: usize,
    pub mended: usize,
}

/// Guards a table, and checks the result. One hazard may hide another in the same expression, so
/// this goes on until no cure is left, which it reaches because guards only rise.
pub(crate) fn fix(
    grammar: &Grammar<'_>,
    order: Order,
) -> Result<(Fix, CheckReport), Vec<Diagnostic>> {
    let mut report = check(grammar, order, Effort::default());
    let witnesses: Vec<_> = report.hazards().map(|hazard| hazard.readings[0].clone()).collect();
    let mut table = grammar.table.clone();
    let (mut guards, mut guarded) = (Vec::new(), Guards::default());
    while !report.guards.0.is_empty() {
        guards.extend(report.guards.written(&table).into_iter().map(|(guard, _)| guard.bond));
        guarded.0.extend(&report.guards.0);
        let text = report.guards.added_to(&table);
        table = Table::load(&Rc::new(Source::new(table.source().name(), text)))?;
        report = check(&grammar.with_table(&table), order, Effort::default());
    }
    let fixed = grammar.with_table(&table);
    let mended = witnesses.iter().filter(|right| {
        order == Order::Scan && fixed.read("", &right.expression, order).shape == right.shape
    });
    let (text, cells) = (table.source().text().to_owned(), guarded.0.len());
    Ok((Fix { text, guards, cells, hazards: witnesses.len(), mended: mended.count() }, report))
}

impl fmt::Display for Fix {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.guards.is_empty() {
            return writeln!(out, "No guard would mend anything, so the table is as it was.");
        }
        writeln!(out, "Guarded {}: {}", counted(self.cells, "cell"), listed(&self.guards))?;
        writeln!(
            out,
            "That mends {} of {}, and breaks nothing that was read rightly.",
            self.mended,
            counted(self.hazards, "order hazard")
        )
    }
}
