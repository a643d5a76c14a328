//! The inferred table as text, and the account of it.

use std::collections::BTreeSet;
use std::fmt;

use serde::Serialize;

use super::draft::{Draft, DraftCell, fellows};
use super::open::Undecided;
use crate::lab::{counted, listed};
use crate::reduce::Order;
use crate::table::{Revision, Slot, Strength, Table};

/// A table that meets every example. `Display` gives the account, and not the table.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Inferred {
    /// The table, in the notation.
    pub text: String,
    pub order: &'static str,
    pub examples: usize,
    pub strengths: Strength,
    /// Whether the table that was given had bonds.
    pub repair: bool,
    /// Whether it is proved that no table has fewer strengths or, for a repair, fewer changes.
    pub minimal: bool,
    pub changes: Vec<InferredChange>,
    /// Those that two tables group differently come first, and within each kind the shortest.
    pub open: Vec<Undecided>,
    /// The most items of the expressions that were searched for those, if that search was finished.
    pub searched: Option<usize>,
    /// The bonds whose result no example states.
    pub guessed: Vec<String>,
    /// The written bonds of which some cells have changed and others have not.
    pub split: Vec<String>,
    /// For a new table, the pairs that have no bond only because no example has them.
    pub unseen: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct InferredChange {
    /// `added`, `removed`, `moved`, `result` or `associativity`.
    pub kind: &'static str,
    /// The cell, or for associativity the first bond of its section.
    pub bond: String,
    /// Its line in the given table, and in the inferred one.
    pub lines: [Option<usize>; 2],
    pub message: String,
}

/// The original table's text, with the bonds of the draft.
pub(super) fn text(original: &Table, draft: &Draft, order: Order) -> String {
    let levels = draft.levels();
    let slot = |level: Strength| {
        let above = draft.anchors.partition_point(|&anchor| anchor <= level) - 1;
        let step =
            levels.iter().filter(|&&other| draft.anchors[above] < other && other <= level).count();
        Slot { above: above as Strength, step: step as u16 }
    };
    let mut revision = Revision::new(original);
    revision.set_order(order);
    for &level in &levels {
        revision.associate(slot(level), draft.is_right[usize::from(level)]);
    }
    for pair in draft.changed(original) {
        match draft.level(pair) {
            0 => revision.remove(pair.0, pair.1),
            level => revision.put(pair.0, pair.1, draft.result(pair), slot(level)),
        }
    }
    revision.text()
}

/// What sets the inferred table, which is the draft as loaded from its text, apart from the original.
pub(super) fn changes(original: &Table, draft: &Draft, inferred: &Table) -> Vec<InferredChange> {
    let changed = draft.changed(original);
    let mut changes = Vec::new();
    for &pair in &changed {
        // A written bond whose cells have all gone the same way is one change.
        let fellows = fellows(original, pair, true);
        let is_alike = |&fellow: &DraftCell| {
            draft.level(fellow) == draft.level(pair)
                && original
                    .cell(fellow.0, fellow.1)
                    .is_some_and(|old| old.result == draft.result(fellow) || draft.level(pair) == 0)
        };
        let is_whole = fellows.iter().all(is_alike);
        if !is_whole || pair == fellows[0] {
            changes.push(change(pair, is_whole, [original, inferred], draft, &changed));
        }
    }
    for strength in draft.turned(original) {
        let stayed = |&(left, right, _): &_| {
            original.strength(left, right) == strength && !changed.contains(&(left, right))
        };
        let Some((left, right, cell)) = inferred.cells().find(stayed) else { continue };
        let bond = inferred.written(cell.rule).to_owned();
        let side = if original.associates_right(strength) { "left" } else { "right" };
        let message = format!("the section of {bond} now groups from the {side}");
        let lines =
            [original, inferred].map(|table| Some(table.section_line(table.strength(left, right))));
        changes.push(InferredChange { kind: "associativity", bond, lines, message });
    }
    changes
}

fn change(
    pair @ (left, right): DraftCell,
    is_whole: bool,
    [original, inferred]: [&Table; 2],
    draft: &Draft,
    changed: &[DraftCell],
) -> InferredChange {
    let (old, new) = (original.cell(left, right), inferred.cell(left, right));
    let result = new.or(old).map(|cell| cell.result).unwrap_or_default();
    let bond = match old.filter(|_| is_whole) {
        Some(old) => original.written(old.rule).to_owned(),
        None => original.bond_name(left, right, result),
    };
    let landmark = |strength: Strength| {
        let fellows = inferred.cells().filter(|&(left, right, cell)| {
            cell.strength == strength && !changed.contains(&(left, right))
        });
        fellows.map(|(_, _, cell)| cell.rule).min().map(|rule| inferred.written(rule))
    };
    let place = new.map_or(String::new(), |new| match landmark(new.strength) {
        Some(fellow) => format!("the strength of {fellow}"),
        None => match (1..new.strength).rev().find_map(landmark) {
            Some(weaker) => format!("a new strength above {weaker}"),
            None => format!("strength {}", new.strength),
        },
    });
    let (kind, mut message) = match (old, new) {
        (_, None) => ("removed", format!("removed {bond}")),
        (None, _) => ("added", format!("added {bond} at {place}")),
        (Some(old), Some(new)) if old.result != new.result => {
            let was = original.category_name(old.result);
            ("result", format!("{bond} no longer yields {was}, and has {place}"))
        }
        _ => {
            let way = if draft.level(pair) > draft.home(original, pair) { "up" } else { "down" };
            ("moved", format!("moved {bond} {way} to {place}"))
        }
    };
    let has_actions = original.rules().any(|rule| original.action(rule).is_some());
    let is_idle = new
        .is_some_and(|new| inferred.action(new.rule).is_none() && !original.is_error(new.result));
    if has_actions && is_idle && kind != "moved" {
        message += "; it has no action yet";
    }
    let lines =
        [(original, old), (inferred, new)].map(|(table, cell)| Some(table.rule(cell?.rule).line));
    InferredChange { kind, bond, lines, message }
}

pub(super) fn split(original: &Table, draft: &Draft) -> Vec<String> {
    let changed = draft.changed(original);
    let is_split = |pair: &&DraftCell| {
        fellows(original, **pair, true).iter().any(|fellow| !changed.contains(fellow))
    };
    let cells = changed.iter().filter(is_split).filter_map(|pair| original.cell(pair.0, pair.1));
    let rules: BTreeSet<_> = cells.map(|cell| cell.rule).collect();
    rules.into_iter().map(|rule| original.written(rule).to_owned()).collect()
}

impl fmt::Display for Inferred {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (examples, changes) = (counted(self.examples, "example"), self.changes.len());
        let least = match (self.minimal, self.repair) {
            (true, true) => "no fewer will do",
            (true, false) => "no table has fewer strengths",
            (false, _) => "the search for fewer was cut short",
        };
        match (self.repair, changes) {
            (true, 0) => writeln!(out, "The table already meets {examples}.")?,
            (true, _) => {
                writeln!(out, "Met {examples} with {}; {least}.", counted(changes, "change"))?
            }
            (false, _) => {
                let (bonds, strengths) =
                    (counted(changes, "bond"), counted(self.strengths, "strength"));
                writeln!(out, "Met {examples} with {bonds} in {strengths}; {least}.")?;
            }
        }
        for InferredChange { lines, message, .. } in self.changes.iter().filter(|_| self.repair) {
            match lines {
                [_, Some(line)] => writeln!(out, "  line {line}: {message}")?,
                [old, None] => writeln!(out, "  old line {}: {message}", old.unwrap_or_default())?,
            }
        }
        if !self.split.is_empty() {
            writeln!(
                out,
                "\nNo example needs the other cells of these bonds to change: {}",
                listed(&self.split)
            )?;
            writeln!(out, "With `--whole-bonds`, the cells of a bond stay together.")?;
        }
        if !self.guessed.is_empty() {
            writeln!(
                out,
                "\nNo example says what these yield, so the results are guesses: {}",
                listed(&self.guessed)
            )?;
        }
        if !self.unseen.is_empty() {
            writeln!(
                out,
                "\nNo example has these pairs, so they have no bond: {}",
                listed(&self.unseen)
            )?;
        }
        if changes > 0 { self.write_open(out) } else { Ok(()) }
    }
}

impl Inferred {
    fn write_open(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 5;
        let reach = match self.searched {
            Some(items) => format!("among expressions of up to {}", counted(items, "item")),
            None => "before the search was cut short".to_owned(),
        };
        if self.open.is_empty() {
            return writeln!(out, "\nFound nothing left open {reach}.");
        }
        writeln!(out, "\nFound {} left open {reach}.", counted(self.open.len(), "choice"))?;
        writeln!(
            out,
            "To settle one, add either line to the examples. This table meets the first."
        )?;
        for Undecided { examples: [own, other], .. } in self.open.iter().take(SHOWN) {
            writeln!(out, "\n  {own}\n  {other}")?;
        }
        if self.open.len() > SHOWN {
            writeln!(out, "\n`--format json` lists them all.")?;
        }
        Ok(())
    }
}
