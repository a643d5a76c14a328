//! The parts of a table that have no effect, or not the one that their author meant.

use std::collections::BTreeMap;

use super::{CheckReport, Finding, Subject};
use crate::lab::graph::producible;
use crate::lab::listed;
use crate::lab::proof::Survey;
use crate::table::{
    Category, Content, HOW_TO_COMMENT, RuleId, Table, comment_among_tokens, looks_like_comment,
};

impl CheckReport {
    /// Without a survey of the table's trees, only what nothing produces is known to be dead.
    pub(super) fn add_idle_parts(&mut self, table: &Table, survey: Option<&Survey<'_, 1>>) {
        let is_produced = producible(table);
        let is_used = survey.map_or_else(|| is_produced.clone(), Survey::used_categories);
        self.idle_categories(table, &is_produced, &is_used);
        let live = survey.map(Survey::used_cells);
        let is_live = |pair| live.as_ref().is_none_or(|live| live.contains(&pair));
        self.dead_cells(table, &is_produced, &is_used, is_live);
        self.shadowed(table);
        self.comments_among_tokens(table);
    }

    fn idle_categories(&mut self, table: &Table, is_produced: &[bool], is_used: &[bool]) {
        let is_consumed = consumed(table);
        for category in table.categories().filter(|&category| !table.is_error(category)) {
            let declaration = table.declaration(category);
            let name = &declaration.name;
            let mut add = |kind, message| {
                let subject = Subject::Category { category: name.clone() };
                self.add(
                    declaration.is_intended,
                    Finding::at(declaration.line, kind, message, subject),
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
            } else if is_produced[category.index()] && !is_used[category.index()] {
                add(
                    "dead-category",
                    format!("{name} is part of no accepted expression, of any length"),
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
            let finding = Finding::at(declaration.line, "false-comment", message, subject);
            self.add(declaration.is_intended, finding);
        }
    }

    /// A cell that yields an error is there to refuse, so it is dead only if its pair cannot occur.
    fn dead_cells(
        &mut self,
        table: &Table,
        is_produced: &[bool],
        is_used: &[bool],
        is_live: impl Fn([Category; 2]) -> bool,
    ) {
        let dead = table.cells().filter_map(|(left, right, cell)| {
            let is_unproduced = !is_produced[left.index()] || !is_produced[right.index()];
            let is_dead = is_unproduced || !(table.is_error(cell.result) || is_live([left, right]));
            let is_excused = [left, right, cell.result]
                .into_iter()
                .any(|own| !is_used[own.index()] && table.declaration(own).is_intended);
            let is_intended = is_excused || table.is_intended(left, right);
            is_dead.then(|| ((cell.rule, is_unproduced, is_intended), table.pair_name(left, right)))
        });
        self.add_cells(table, "dead-cell", dead, |cells, is_unproduced| match is_unproduced {
            true => format!("{cells} can never fire, since nothing produces one of the pair"),
            false => format!("no accepted expression, of any length, binds {cells}"),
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
                Finding::at(repeat.line, "shadowed-token", message, subject),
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
                Finding::at(table.rule(rule).line, kind, message, Subject::Cells { cells }),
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
