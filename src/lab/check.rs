//! `check`: what is idle, shadowed or hazardous in a table.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::grammar::{Grammar, side_by_side};
use super::graph::producible;
use super::hazard::{Hazard, hazards};
use super::search::{Effort, Searched};
use super::{counted, listed};
use crate::source::columns::indent;
use crate::table::{
    Category, Content, HOW_TO_COMMENT, Order, RuleId, Table, comment_among_tokens,
    looks_like_comment,
};

#[derive(Debug, Serialize)]
pub(crate) struct Report {
    pub table: String,
    /// Hazards come last, the shortest first.
    pub findings: Vec<Finding>,
    /// How many more findings the table marks as intended.
    pub intended: usize,
    /// `None` if the table is not scanned, and so has no hazards.
    pub searched: Option<Searched>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Finding {
    pub kind: &'static str,
    pub message: String,
    pub line: Option<usize>,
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
pub(crate) fn check(grammar: &Grammar<'_>, order: Order, effort: Effort<'_>) -> Report {
    let table = grammar.table;
    let mut report = Report {
        table: table.source().name().to_owned(),
        findings: Vec::new(),
        intended: 0,
        searched: None,
    };
    let is_produced = producible(table);
    report.idle_categories(table, &is_produced);
    report.dead_cells(table, &is_produced);
    report.shadowed(table);
    report.comments_among_tokens(table);
    report.findings.sort_by_key(|finding| finding.line);
    if order == Order::Scan {
        let (hazards, searched) = hazards(grammar, effort);
        report.searched = Some(searched);
        for hazard in hazards {
            let (is_intended, message) = (hazard.is_intended, hazard.explanation.clone());
            report.add(
                is_intended,
                Finding {
                    kind: "order-hazard",
                    message,
                    line: None,
                    subject: Subject::Hazard(Box::new(hazard)),
                },
            );
        }
    }
    report
}

impl Report {
    fn add(&mut self, is_intended: bool, finding: Finding) {
        if is_intended {
            self.intended += 1;
        } else {
            self.findings.push(finding);
        }
    }

    fn idle_categories(&mut self, table: &Table, is_produced: &[bool]) {
        let is_consumed = consumed(table);
        for category in table.categories().filter(|&category| !table.is_error(category)) {
            let declaration = table.declaration(category);
            let name = &declaration.name;
            let mut add = |kind, message| {
                let subject = Subject::Category { category: name.clone() };
                self.add(
                    declaration.is_intended,
                    Finding { kind, message, line: Some(declaration.line), subject },
                );
            };
            if !is_consumed[category.index()] && looks_like_comment(name) {
                add(
                    "false-comment",
                    format!("this line declares a category `{name}`; {HOW_TO_COMMENT}"),
                );
                continue;
            }
            if !is_produced[category.index()] {
                add(
                    "unproduced-category",
                    format!(
                        "nothing produces {name}: it has no token, and no bond or bracket that can fire yields it"
                    ),
                );
            }
            if !is_consumed[category.index()] {
                add(
                    "unconsumed-category",
                    format!("nothing consumes {name}: it has no bond, and no @goal names it"),
                );
            }
        }
    }

    fn comments_among_tokens(&mut self, table: &Table) {
        let lines: Vec<&str> = table.source().text().lines().collect();
        for declaration in table.categories().map(|category| table.declaration(category)) {
            let (name, line) = (&declaration.name, Some(declaration.line));
            let text = lines.get(declaration.line - 1).filter(|_| !looks_like_comment(name));
            let Some(comment) = text.and_then(|text| comment_among_tokens(text)) else { continue };
            self.findings
                .retain(|finding| (finding.kind, finding.line) != ("shadowed-token", line));
            let message = format!("`{comment}` declares more tokens of {name}; {HOW_TO_COMMENT}");
            let subject = Subject::Category { category: name.clone() };
            let finding = Finding { kind: "false-comment", message, line, subject };
            self.add(declaration.is_intended, finding);
        }
    }

    fn dead_cells(&mut self, table: &Table, is_produced: &[bool]) {
        let is_idle = |category: Category| !is_produced[category.index()];
        let dead = table.cells().filter(|&(left, right, _)| is_idle(left) || is_idle(right));
        let dead = dead.map(|(left, right, cell)| {
            let is_excused = [left, right]
                .into_iter()
                .any(|category| is_idle(category) && table.declaration(category).is_intended);
            (
                (cell.rule, (), is_excused || table.is_intended(left, right)),
                table.pair_name(left, right),
            )
        });
        self.add_cells(table, "dead-cell", dead, |cells, ()| {
            format!("{cells} can never fire, since nothing produces one of the pair")
        });
    }

    fn shadowed(&mut self, table: &Table) {
        let shadowed = table.shadowed().iter().filter_map(|shadowed| {
            let (left, right) = (shadowed.left, shadowed.right);
            let line = table.rule(table.cell(left, right)?.rule).line;
            Some((
                (shadowed.cell.rule, line, table.is_intended(left, right)),
                table.pair_name(left, right),
            ))
        });
        self.add_cells(table, "shadowed-cell", shadowed, |cells, line| {
            format!("line {line} has already defined {cells}, so this has no effect there")
        });
        for repeat in table.repeated_tokens() {
            let message = format!(
                "`{}` is already a token of {}",
                repeat.token,
                table.category_name(repeat.first)
            );
            let subject = Subject::Token { token: repeat.token.clone() };
            self.add(
                table.declaration(repeat.category).is_intended,
                Finding { kind: "shadowed-token", message, line: Some(repeat.line), subject },
            );
        }
    }

    /// One finding for all the cells that share a rule, a detail, and whether they are intended.
    fn add_cells<Detail: Ord>(
        &mut self,
        table: &Table,
        kind: &'static str,
        cells: impl Iterator<Item = ((RuleId, Detail, bool), String)>,
        describe: impl Fn(&str, Detail) -> String,
    ) {
        let mut groups: BTreeMap<_, Vec<String>> = BTreeMap::new();
        for (key, name) in cells {
            groups.entry(key).or_default().push(name);
        }
        for ((rule, detail, is_intended), cells) in groups {
            let message = describe(&listed(&cells), detail);
            self.add(
                is_intended,
                Finding {
                    kind,
                    message,
                    line: Some(table.rule(rule).line),
                    subject: Subject::Cells { cells },
                },
            );
        }
    }
}

/// For each category, whether the table has a use for it.
fn consumed(table: &Table) -> Vec<bool> {
    let mut is_consumed: Vec<bool> =
        table.categories().map(|category| table.has_goals() && table.is_goal(category)).collect();
    let rules = || table.brackets().flat_map(|bracket| &table[bracket].rules);
    // Brackets that take anything are a use for what a bond has built, but no excuse for a stray
    // token.
    let takes_anything =
        rules().any(|rule| rule.content == Content::AnyItem && rule.result.is_some());
    for (left, right, cell) in table.cells() {
        is_consumed[left.index()] = true;
        is_consumed[right.index()] = true;
        is_consumed[cell.result.index()] |= takes_anything;
    }
    for rule in rules() {
        if let Content::Item(category) = rule.content {
            is_consumed[category.index()] = true;
        }
    }
    is_consumed
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Finding { kind, message, line, subject } in &self.findings {
            let place = line.map(|line| format!(":{line}")).unwrap_or_default();
            writeln!(out, "{}{place}: {kind}: {message}\n", self.table)?;
            if let Subject::Hazard(hazard) = subject {
                writeln!(
                    out,
                    "    {}\n\n{}",
                    hazard.expression,
                    indent(&side_by_side(&hazard.readings), 4)
                )?;
                match &hazard.cure {
                    Some(cure) => writeln!(out, "    cure: {cure}\n")?,
                    None => writeln!(
                        out,
                        "    No guard on this pair was found. To accept the hazard: @intended {}\n",
                        hazard.pair
                    )?,
                }
            }
        }
        let found = if self.findings.is_empty() {
            "No findings".to_owned()
        } else {
            counted(self.findings.len(), "finding")
        };
        let intended = if self.intended > 0 {
            format!(", and {} marked as intended", self.intended)
        } else {
            String::new()
        };
        match self.searched {
            Some(searched) => writeln!(out, "{found}{intended}. {searched}"),
            None => writeln!(
                out,
                "{found}{intended}. Strongest-first has no order hazards; `--order scan` looks for them."
            ),
        }
    }
}
