//! `check`: what is idle or shadowed in a table, and where its order of reduction misleads.

mod cure;
mod fix;
mod guard;
mod hazard;
mod idle;
mod report;
#[cfg(test)]
mod tests;

use serde::Serialize;

use super::alphabet::{Alphabet, Matching, Oddness};
use super::digest;
use super::grammar::Grammar;
use super::proof::{OrderedTable, Scale, Survey, Watch};
use super::search::{Effort, Searched};
use crate::table::Order;
use cure::Guards;
pub(crate) use fix::fix;
use hazard::{Hazard, OrderAgreement};

#[derive(Debug, Serialize)]
pub(crate) struct CheckReport {
    pub table: String,
    /// The order that it was checked for.
    pub order: &'static str,
    /// Those with an expression come last, the shortest first.
    pub findings: Vec<Finding>,
    /// How many more findings the table marks as intended.
    pub intended: usize,
    pub searched: Searched,
    /// Whether every length was covered.
    pub complete: bool,
    #[serde(skip)]
    agreement: OrderAgreement,
    /// Whether a proof was wanted, and the table was too large for one.
    #[serde(skip)]
    is_too_large: bool,
    /// All the cures together.
    #[serde(skip)]
    guards: Guards,
}

#[derive(Debug, Serialize)]
pub(crate) struct Finding {
    /// Its place in the text of the report, where the most consequential come first.
    pub number: usize,
    pub kind: &'static str,
    pub message: String,
    pub line: Option<usize>,
    /// Findings with the same root cause have the same words here.
    pub root: String,
    #[serde(flatten)]
    pub subject: Subject,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub(crate) enum Subject {
    Category { category: String },
    Token { token: String },
    Cells { cells: Vec<String> },
    Hazard(Box<Hazard>),
}

/// Checks a table that is to be reduced in the given order.
pub(crate) fn check(grammar: &Grammar<'_>, order: Order, effort: Effort<'_>) -> CheckReport {
    let table = grammar.table;
    let alphabet = Alphabet::new([grammar; 2], Matching::Tokens);
    let readers =
        [Order::Strongest, Order::Scan].map(|order| OrderedTable::new(table, order, 0).ok());
    let own = readers.iter().flatten().find(|reader| reader.order == order);
    let own =
        own.and_then(|own| Survey::new(&alphabet, [own], Watch::Nothing, Scale::new(None)).ok());
    let found = hazard::hazards(grammar, &alphabet, &readers, order, effort);

    let is_proved = found.is_proved && own.is_some();
    let mut report = CheckReport {
        table: table.source().name().to_owned(),
        order: order.name(),
        findings: Vec::new(),
        intended: 0,
        searched: found.searched,
        complete: is_proved && effort.depth.is_none(),
        agreement: found.agreement,
        is_too_large: !is_proved,
        guards: found.guards,
    };
    report.add_idle_parts(table, own.as_ref());
    report.findings.sort_by_key(|finding| finding.line);
    for (is_intended, finding) in found.findings {
        report.add(is_intended, finding);
    }
    let ranks: Vec<_> = report.findings.iter().map(|found| (found.rank(), &*found.root)).collect();
    for (number, finding) in digest::numbers(&ranks).into_iter().zip(&mut report.findings) {
        finding.number = number;
    }
    report
}

impl CheckReport {
    fn add(&mut self, is_intended: bool, finding: Finding) {
        if is_intended {
            self.intended += 1;
        } else {
            self.findings.push(finding);
        }
    }

    fn hazards(&self) -> impl Iterator<Item = &Hazard> {
        self.findings.iter().filter_map(Finding::hazard)
    }
}

impl Finding {
    /// A finding about one line, which is a root cause of its own.
    fn at(line: usize, kind: &'static str, message: String, subject: Subject) -> Finding {
        let root = format!("line {line}: {kind}");
        Finding { number: 0, kind, message, line: Some(line), root, subject }
    }

    pub(crate) fn hazard(&self) -> Option<&Hazard> {
        match &self.subject {
            Subject::Hazard(hazard) => Some(hazard),
            _ => None,
        }
    }

    /// A line that is misread comes first, then what is misread in silence, then what is refused,
    /// then what is only idle, and last whatever takes a degenerate expression to show.
    fn rank(&self) -> (u8, Oddness) {
        match self.hazard() {
            None if self.kind == "false-comment" || self.kind.starts_with("shadowed") => {
                (0, Oddness::default())
            }
            None => (3, Oddness::default()),
            Some(hazard) if hazard.oddness.is_degenerate => (4, hazard.oddness),
            Some(hazard) => (if hazard.is_silent() { 1 } else { 2 }, hazard.oddness),
        }
    }
}
