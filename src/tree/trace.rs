//! A reduction step by step, replayed from the order in which its nodes were made.

use std::fmt;
use std::ops::Range;

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::TokenClass;
use super::view::{View, check_size};
use super::{NodeId, NodeKind};
use crate::source::{Diagnostic, Span, columns, excerpt};
use crate::table::{Category, Strength};

#[derive(Debug, Serialize)]
pub(crate) struct Trace {
    /// The name of the table, whose lines the steps cite.
    pub table: String,
    pub steps: Vec<TraceStep>,
    /// What is left after the last step.
    pub end: Vec<TraceItem>,
}

#[derive(Debug, Serialize)]
pub(crate) struct TraceStep {
    /// The whole expression before the step.
    pub items: Vec<TraceItem>,
    /// The items that become one: a pair, or brackets and their content.
    pub bound: Range<usize>,
    pub result: String,
    /// The rule as the table writes it, and its line. An undeclared `()` has none.
    pub rule: String,
    pub line: Option<usize>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct TraceItem {
    pub text: String,
    pub span: Span,
    /// A bracket that is not yet reduced has none.
    pub category: Option<String>,
    /// The strength of the bond with the next item.
    pub strength: Strength,
}

/// An item while the replay runs.
struct ReplayedItem {
    first_token: u32,
    text: String,
    span: Span,
    category: Option<Category>,
}

impl View<'_> {
    pub(crate) fn trace(&self, max_cells: usize) -> Result<Trace, Diagnostic> {
        const COLUMNS_PER_ITEM: usize = 6;
        const LINES_PER_STEP: usize = 5;
        let tokens = self.token_count();
        check_size(tokens * COLUMNS_PER_ITEM, tokens * LINES_PER_STEP, max_cells)?;
        let mut row: Vec<ReplayedItem> =
            self.shown.clone().map(|token| self.piece(token)).collect();
        let mut steps = Vec::new();
        for (id, covered) in self.tree.ids().zip(self.token_ranges()) {
            let (node, first_token) = (self.tree[id], covered.start);
            let count = match node.kind {
                NodeKind::Leaf { .. } => 1,
                NodeKind::Bond { .. } => 2,
                NodeKind::Bracket { inner, .. } => 2 + usize::from(inner.is_some()),
            };
            if count > 1 && self.shown.start <= covered.start && covered.end <= self.shown.end {
                let start = row.partition_point(|piece| piece.first_token < first_token);
                steps.push(self.step(id, &row, start..start + count));
                let text = excerpt(self.source.slice(node.span));
                row.splice(
                    start..start + count,
                    [ReplayedItem {
                        first_token,
                        text,
                        span: node.span,
                        category: Some(node.category),
                    }],
                );
            }
        }
        Ok(Trace { table: self.table.source().name().to_owned(), steps, end: self.items(&row) })
    }

    fn piece(&self, index: u32) -> ReplayedItem {
        let token = self.tokens[index as usize];
        let category = match token.class {
            TokenClass::Item(category) => Some(category),
            TokenClass::Open(_) | TokenClass::Close(_) => None,
        };
        ReplayedItem {
            first_token: index,
            text: excerpt(&self.label(index)),
            span: token.span,
            category,
        }
    }

    fn step(&self, id: NodeId, row: &[ReplayedItem], bound: Range<usize>) -> TraceStep {
        let rule = self.tree.rule(id, self.table).filter(|rule| rule.line > 0);
        TraceStep {
            items: self.items(row),
            bound,
            result: self.category(id).to_owned(),
            rule: rule.map_or("()", |rule| self.table.source().slice(rule.span)).to_owned(),
            line: rule.map(|rule| rule.line),
        }
    }

    fn items(&self, row: &[ReplayedItem]) -> Vec<TraceItem> {
        let item = |(index, piece): (usize, &ReplayedItem)| {
            let pair = piece.category.zip(row.get(index + 1).and_then(|next| next.category));
            TraceItem {
                text: piece.text.clone(),
                span: piece.span,
                category: piece
                    .category
                    .map(|category| self.table.category_name(category).to_owned()),
                strength: pair.map_or(0, |(left, right)| self.table.strength(left, right)),
            }
        };
        row.iter().enumerate().map(item).collect()
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for step in &self.steps {
            let extents = write_items(out, &step.items)?;
            let (start, end) = (extents[step.bound.start].start, extents[step.bound.end - 1].end);
            let brace = format!("{}└{}┘", " ".repeat(start), "─".repeat(end - start - 2));
            let place =
                step.line.map(|line| format!(" at {}:{line}", self.table)).unwrap_or_default();
            writeln!(out, "{brace} {}, by {}{place}\n", step.result, step.rule)?;
        }
        write_items(out, &self.end).map(drop)
    }
}

/// Writes the items over their categories and strengths, and returns the columns that each takes.
fn write_items(
    out: &mut fmt::Formatter<'_>,
    items: &[TraceItem],
) -> Result<Vec<Range<usize>>, fmt::Error> {
    let (mut texts, mut categories, mut extents) = (String::new(), String::new(), Vec::new());
    let mut column = 0;
    for (index, item) in items.iter().enumerate() {
        let category = item.category.as_deref().unwrap_or_default();
        let width = item.text.width().max(category.width()).max(1);
        let has_neighbour = item.category.is_some()
            && items.get(index + 1).is_some_and(|next| next.category.is_some());
        let between =
            if has_neighbour { format!(" ‹{}› ", item.strength) } else { " ".to_owned() };
        let (mut text, mut category) = (item.text.clone(), category.to_owned());
        columns::pad(&mut text, width + between.width());
        columns::pad(&mut category, width);
        texts += &text;
        categories += &(category + &between);
        extents.push(column..column + width);
        column += width + between.width();
    }
    writeln!(out, "{}\n{}", texts.trim_end(), categories.trim_end())?;
    Ok(extents)
}
