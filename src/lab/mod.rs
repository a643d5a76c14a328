//! The grammar lab: questions about any table, answered with concrete expressions.
//!
//! The trees of a table are a regular language (`automaton`), so `check` and `diff` can prove their
//! answers for every length (`proof`), and `gen` can count. What automata cannot decide, and tables
//! that are too large for them, fall to a `search` of all short expressions. Whatever is found is
//! spelled out, read back and reduced by the real reducer (`grammar`) before it is reported.

mod alphabet;
pub(crate) mod automaton;
mod check;
mod classes;
mod context_free;
mod coverage;
mod diff;
mod digest;
pub(crate) mod ebnf;
mod generate;
mod grammar;
mod graph;
pub(crate) mod infer;
pub(crate) mod migration;
mod model;
mod proof;
mod prop;
mod search;
mod sentences;
#[cfg(test)]
mod tests;

pub(crate) use alphabet::Matching;
pub(crate) use check::{Subject, check, fix};
pub(crate) use coverage::{CoverageReport as Coverage, coverage};
pub(crate) use diff::diff;
pub(crate) use digest::Detail;
pub(crate) use generate::{Generator, MAX_SIZE, every_expression, totals};
pub(crate) use grammar::{Construct, Contribution, Grammar, Speaker};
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
