//! The grammar lab: questions about any table, answered with concrete expressions.
//!
//! `check` and `diff` share one search. It lists the expressions that a table's bonds could build
//! (`sentences`), over classes of categories that behave alike (`classes`), and runs a small model
//! of the reducer on each (`model`). What it finds is spelled out, read back and reduced by the
//! real reducer (`grammar`) before it is reported.

mod alphabet;
#[allow(dead_code)]
pub(crate) mod automaton;
mod cells;
mod check;
mod classes;
mod context_free;
mod coverage;
mod diff;
pub(crate) mod ebnf;
mod enumerate;
mod generate;
mod grammar;
mod graph;
mod guard;
mod hazard;
pub(crate) mod infer;
mod laws;
pub(crate) mod migration;
mod model;
mod partners;
mod prop;
mod search;
mod sentences;
#[cfg(test)]
mod tests;

pub(crate) use alphabet::Matching;
pub(crate) use check::{Subject, check};
pub(crate) use coverage::{Report as Coverage, coverage};
pub(crate) use diff::diff;
pub(crate) use enumerate::every_expression;
pub(crate) use generate::{Generator, MAX_SIZE};
pub(crate) use grammar::Grammar;
pub(crate) use graph::Graph;
pub(crate) use prop::prop;
pub(crate) use search::{Effort, MAX_DEPTH, Progress};

/// "1 cell", "2 cells".
pub(crate) fn counted<N: std::fmt::Display + PartialEq + From<u8>>(count: N, noun: &str) -> String {
    let ending = if count == N::from(1) { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

/// The first few of some names, and how many more there are.
fn listed(names: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 12;
    let shown: Vec<&str> = names.iter().take(SHOWN).map(AsRef::as_ref).collect();
    match names.len() - shown.len() {
        0 => shown.join(" "),
        more => format!("{} and {more} more", shown.join(" ")),
    }
}
