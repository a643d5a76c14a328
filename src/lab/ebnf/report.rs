//! The differences between a table and a written grammar.

use std::fmt;

use serde::Serialize;

use crate::lab::counted;
use crate::source::Span;
use crate::source::columns::underline;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct EbnfReport {
    /// The table, and the grammar's file.
    pub tables: [String; 2],
    /// One for each cause, the shortest first.
    pub differences: Vec<Discrepancy>,
    pub searched: EbnfExtent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum DiscrepancyKind {
    /// Both accept it, and no derivation groups it as the table does.
    Grouping,
    /// One derivation groups it as the table does, and another does not.
    Ambiguity,
    /// Only the grammar accepts it.
    Grammar,
    /// Only the table accepts it.
    Table,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Discrepancy {
    pub kind: DiscrepancyKind,
    pub expression: String,
    pub cause: String,
    /// A group of the table's and one of the grammar's that overlap.
    pub groups: [Option<Span>; 2],
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct EbnfExtent {
    /// Every expression of up to this many tokens was covered, by trying so many.
    pub tokens: usize,
    pub tried: usize,
    /// So many more were drawn at random, of up to this many tokens.
    pub sampled: usize,
    pub longest: usize,
}

impl fmt::Display for EbnfReport {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 6;
        let ([table, grammar], EbnfExtent { tokens, tried, sampled, longest }) =
            (&self.tables, self.searched);
        match self.differences.len() {
            0 => writeln!(out, "Found no difference between {table} and {grammar}.")?,
            count => writeln!(
                out,
                "Found {} between {table} and {grammar}.",
                counted(count, "difference")
            )?,
        }
        write!(
            out,
            "Searched every expression of up to {} ({tried} tried)",
            counted(tokens, "token")
        )?;
        match sampled {
            0 => writeln!(out, ".")?,
            _ => writeln!(out, ", and {sampled} at random of up to {longest}.")?,
        }
        let titles = [
            (DiscrepancyKind::Grouping, "Grouped differently".to_owned()),
            (
                DiscrepancyKind::Ambiguity,
                format!("Ambiguous in {grammar}, which also has the table's reading"),
            ),
            (DiscrepancyKind::Grammar, format!("Only {grammar} accepts")),
            (DiscrepancyKind::Table, format!("Only {table} accepts")),
        ];
        for (kind, title) in titles {
            let found: Vec<&Discrepancy> =
                self.differences.iter().filter(|difference| difference.kind == kind).collect();
            if !found.is_empty() {
                writeln!(out, "\n{title}:")?;
            }
            for Discrepancy { expression, cause, groups, .. } in found.iter().take(SHOWN) {
                writeln!(out, "\n  {expression}")?;
                for (name, group) in self.tables.iter().zip(groups) {
                    let Some(group) = group else { continue };
                    let brace =
                        underline(&expression[..group.start as usize], &expression[group.range()]);
                    writeln!(out, "  {brace} {name}")?;
                }
                writeln!(out, "    {cause}")?;
            }
            if found.len() > SHOWN {
                writeln!(out, "\n  `--format json` has {} more.", found.len() - SHOWN)?;
            }
        }
        Ok(())
    }
}
