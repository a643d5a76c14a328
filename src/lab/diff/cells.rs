//! The differences between two tables as they are written.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::partners::Partners;
use crate::lab::alphabet::{Alphabet, Matching, roles};
use crate::lab::grammar::Grammar;
use crate::lab::listed;
use crate::reduce::TokenClass;
use crate::source::columns::{indent, side_by_side};
use crate::table::{Category, Cell, Strength, Table};

#[derive(Debug, Serialize)]
pub(crate) struct Changes {
    /// Categories that stand for each other under different names.
    pub renamed: Vec<[String; 2]>,
    /// Differences in tokens, roles, brackets, goals and order, in words.
    pub declarations: Vec<String>,
    pub cells: Vec<CellChange>,
}

#[derive(Debug, Serialize)]
pub(crate) struct CellChange {
    /// Named as the first table names them, if it has them.
    pub left: String,
    pub right: String,
    /// `added`, `removed`, `result`, `strength`, `associativity` or `action`.
    pub change: &'static str,
    /// The cell in each table.
    pub entries: [Option<CellContent>; 2],
}

#[derive(Debug, PartialEq, Serialize)]
pub(crate) struct CellContent {
    pub strength: Strength,
    pub result: String,
    /// `left` or `right`.
    pub associates: &'static str,
    pub action: Option<String>,
    pub line: usize,
}

pub(super) fn changes(
    grammars: [&Grammar<'_>; 2],
    alphabet: &Alphabet<'_>,
    matching: Matching,
) -> Changes {
    let tables = grammars.map(|grammar| grammar.table);
    let partners = Partners::new(tables, alphabet, matching);
    let names = partners
        .pairs()
        .map(|pair| [0, 1].map(|side| tables[side].category_name(pair[side]).to_owned()));
    Changes {
        renamed: names.filter(|[first, second]| first != second).collect(),
        declarations: declarations(grammars, alphabet, &partners, matching),
        cells: cell_changes(&partners, matching),
    }
}

fn declarations(
    grammars: [&Grammar<'_>; 2],
    alphabet: &Alphabet<'_>,
    partners: &Partners<'_>,
    matching: Matching,
) -> Vec<String> {
    let mut lines = Vec::new();
    for side in [0, 1] {
        let (own, other) = (grammars[side], grammars[1 - side]);
        let mut only = |what: &str, names: Vec<&str>| {
            lines.extend(
                (!names.is_empty())
                    .then(|| format!("{what} only in {}: {}", own.name, listed(&names))),
            );
        };
        let tokens = || {
            own.table.categories().flat_map(|category| own.spellings(TokenClass::Item(category)))
        };
        if matching == Matching::Tokens {
            only(
                "tokens",
                tokens().filter(|token| other.lexicon.class_of(token).is_none()).collect(),
            );
        } else {
            let others = roles(other.table);
            only(
                "roles",
                roles(own.table)
                    .into_iter()
                    .map(|(role, _)| role)
                    .filter(|role| others.iter().all(|(known, _)| known != role))
                    .collect(),
            );
        }
        let unpaired = own.table.brackets().filter(|&bracket| !alphabet.has_partner(side, bracket));
        only(
            "uses of brackets",
            unpaired.map(|bracket| own.table[bracket].open.as_str()).collect(),
        );
        let goals = partners
            .pairs()
            .filter(|pair| own.table.is_goal(pair[side]) && !other.table.is_goal(pair[1 - side]));
        let goals = goals.map(|pair| pair[side]).filter(|&goal| !own.table.is_error(goal));
        only("goals", goals.map(|goal| own.table.category_name(goal)).collect());
    }
    let [first, second] = grammars;
    if matching == Matching::Tokens {
        lines.extend(moved_tokens(grammars, partners));
    }
    if first.table.order() != second.table.order() {
        lines.push(format!(
            "order: {} in {}, {} in {}",
            first.table.order().name(),
            first.name,
            second.table.order().name(),
            second.name
        ));
    }
    lines
}

fn moved_tokens([first, second]: [&Grammar<'_>; 2], partners: &Partners<'_>) -> Vec<String> {
    let mut moved: BTreeMap<[Category; 2], Vec<&str>> = BTreeMap::new();
    for own in first.table.categories() {
        for token in first.spellings(TokenClass::Item(own)) {
            if let Some(TokenClass::Item(other)) = second.lexicon.class_of(token)
                && partners.of[0][own.index()] != Some(other)
            {
                moved.entry([own, other]).or_default().push(token);
            }
        }
    }
    let describe = |([own, other], tokens): ([Category; 2], Vec<&str>)| {
        let (own, other) = (first.table.category_name(own), second.table.category_name(other));
        format!("{own} in {}, {other} in {}: {}", first.name, second.name, listed(&tokens))
    };
    moved.into_iter().map(describe).collect()
}

fn cell_changes(partners: &Partners<'_>, matching: Matching) -> Vec<CellChange> {
    let tables = partners.tables;
    let kept = kept_strengths(partners.common_cells().map(|cells| cells.map(|cell| cell.strength)));
    let mut changes = Vec::new();
    for side in [0, 1] {
        for (left, right, cell) in tables[side].cells() {
            let counterpart = partners.counterpart(side, left, right);
            let mut cells = [counterpart.flatten(); 2];
            cells[side] = Some(cell);
            let change = match matching {
                // A cell that both tables have is met on the first side.
                _ if side == 1 && cells[0].is_some() => None,
                Matching::Tokens => exact_change(cells, partners, &kept),
                Matching::Roles => {
                    counterpart.and_then(|_| change_across_languages(cells, tables, &kept))
                }
            };
            if let Some(change) = change {
                let entries =
                    [0, 1].map(|side| cells[side].map(|cell| CellContent::new(tables[side], cell)));
                changes.push(CellChange {
                    left: partners.name(side, left),
                    right: partners.name(side, right),
                    change,
                    entries,
                });
            }
        }
    }
    changes
}

fn exact_change(
    cells: [Option<Cell>; 2],
    partners: &Partners<'_>,
    kept: &[[Strength; 2]],
) -> Option<&'static str> {
    let tables = partners.tables;
    let [Some(first), Some(second)] = cells else {
        return change_of_binding(cells, tables, kept);
    };
    if partners.of[0][first.result.index()] != Some(second.result) {
        return Some("result");
    }
    let actions = tables[0].action(first.rule).zip(tables[1].action(second.rule));
    change_of_binding(cells, tables, kept)
        .or(actions.filter(|(own, other)| own != other).map(|_| "action"))
}

/// Two languages name their results and actions as they like, and an error is as good as no bond.
fn change_across_languages(
    cells: [Option<Cell>; 2],
    tables: [&Table; 2],
    kept: &[[Strength; 2]],
) -> Option<&'static str> {
    change_of_binding(
        [0, 1].map(|side| cells[side].filter(|cell| !tables[side].is_error(cell.result))),
        tables,
        kept,
    )
}

fn change_of_binding(
    cells: [Option<Cell>; 2],
    tables: [&Table; 2],
    kept: &[[Strength; 2]],
) -> Option<&'static str> {
    match cells.map(|cell| cell.map(|cell| cell.strength)) {
        [None, None] => None,
        [Some(_), None] => Some("removed"),
        [None, Some(_)] => Some("added"),
        [Some(first), Some(second)] if kept.binary_search(&[first, second]).is_err() => {
            Some("strength")
        }
        [Some(first), Some(second)] => (tables[0].associates_right(first)
            != tables[1].associates_right(second))
        .then_some("associativity"),
    }
}

/// The renumbering of strengths that keeps their order and accounts for the most cells, ascending.
fn kept_strengths(cells: impl Iterator<Item = [Strength; 2]>) -> Vec<[Strength; 2]> {
    let mut counts: BTreeMap<[Strength; 2], usize> = BTreeMap::new();
    cells.for_each(|strengths| *counts.entry(strengths).or_default() += 1);
    let pairs: Vec<([Strength; 2], usize)> = counts.into_iter().collect();
    // For each pair, the heaviest rising chain that ends in it, and the pair before it there.
    let mut chains: Vec<(usize, Option<usize>)> = Vec::new();
    for &([first, second], count) in &pairs {
        let below = (0..chains.len())
            .filter(|&index| pairs[index].0[0] < first && pairs[index].0[1] < second);
        let previous = below.max_by_key(|&index| chains[index].0);
        chains.push((count + previous.map_or(0, |index| chains[index].0), previous));
    }
    let last = (0..chains.len()).max_by_key(|&index| chains[index].0);
    let mut kept: Vec<_> =
        std::iter::successors(last, |&index| chains[index].1).map(|index| pairs[index].0).collect();
    kept.reverse();
    kept
}

impl CellContent {
    fn new(table: &Table, cell: Cell) -> CellContent {
        CellContent {
            strength: cell.strength,
            result: table.category_name(cell.result).to_owned(),
            associates: table.associativity(cell.strength),
            action: table.action(cell.rule).map(str::to_owned),
            line: table.rule(cell.rule).line,
        }
    }
}

impl CellChange {
    /// One table's side of the change, as `gerth table` shows a cell.
    fn show(&self, side: usize) -> String {
        let Some(entry) = &self.entries[side] else {
            return "none".to_owned();
        };
        let detail = match self.change {
            "associativity" if entry.associates == "right" => " @right".to_owned(),
            "action" => format!("@{}", entry.action.as_deref().unwrap_or_default()),
            _ => String::new(),
        };
        format!("{} {}{detail}", entry.strength, entry.result)
    }
}

impl Changes {
    pub(super) fn is_empty(&self) -> bool {
        self.declarations.is_empty() && self.cells.is_empty()
    }

    pub(super) fn write(&self, out: &mut fmt::Formatter<'_>, names: &[String; 2]) -> fmt::Result {
        if !self.renamed.is_empty() {
            let pairs: Vec<String> =
                self.renamed.iter().map(|[first, second]| format!("{first}={second}")).collect();
            writeln!(out, "categories taken as the same: {}", pairs.join(" "))?;
        }
        self.declarations.iter().try_for_each(|line| writeln!(out, "{line}"))?;
        if self.renamed.len() + self.declarations.len() > 0 {
            writeln!(out)?;
        }
        if self.cells.is_empty() {
            return writeln!(out, "No cell differs.\n");
        }
        let mut columns =
            ["cells", &names[0], &names[1], "change"].map(|heading| format!("{heading}\n"));
        for (pairs, [first, second, change]) in self.grouped_cells() {
            for (column, text) in columns.iter_mut().zip([pairs, first, second, change]) {
                *column += &(text + "\n");
            }
        }
        writeln!(out, "{}", indent(&side_by_side(&columns, 3), 4))
    }

    /// Cells that changed in the same way, joined into dotted lists.
    fn grouped_cells(&self) -> Vec<(String, [String; 3])> {
        fn gather<Key: Ord + Clone>(
            entries: impl Iterator<Item = (Key, String)>,
        ) -> Vec<(Key, String)> {
            let mut groups: BTreeMap<Key, (usize, Vec<String>)> = BTreeMap::new();
            for (position, (key, name)) in entries.enumerate() {
                groups.entry(key).or_insert((position, Vec::new())).1.push(name);
            }
            let mut groups: Vec<_> = groups.into_iter().collect();
            groups.sort_by_key(|(_, (position, _))| *position);
            groups.into_iter().map(|(key, (_, names))| (key, names.join("."))).collect()
        }
        let how = |cell: &CellChange| [cell.show(0), cell.show(1), cell.change.to_owned()];
        let rows = gather(
            self.cells.iter().map(|cell| ((cell.left.clone(), how(cell)), cell.right.clone())),
        );
        let blocks = gather(rows.into_iter().map(|((left, how), rights)| ((rights, how), left)));
        blocks
            .into_iter()
            .map(|((rights, how), lefts)| (format!("{lefts}:{rights}"), how))
            .collect()
    }
}
