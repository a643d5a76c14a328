//! The text of a diff.

use std::fmt;

use super::{Compared, DiffReport, Difference};
use crate::lab::alphabet::Matching;
use crate::lab::counted;
use crate::lab::digest::{self, Detail, WrittenFinding};
use crate::source::excerpt;

/// What is left of two screens after the summary.
const ROOM: usize = 44;
/// The most of that which goes to the changes in the tables' text.
const ROOM_FOR_CHANGES: usize = 12;

impl DiffReport {
    pub(crate) fn shown(&self, detail: Detail) -> impl fmt::Display {
        fmt::from_fn(move |out| {
            let mut changes = String::new();
            if !matches!(detail, Detail::One(_)) {
                self.write_summary(out)?;
                changes = fmt::from_fn(|out| self.changes.write(out, &self.tables)).to_string();
                // Two languages have their own categories, so their cells say little.
                let room =
                    if self.compared == Compared::Applications { 0 } else { ROOM_FOR_CHANGES };
                let room = if self.differences.is_empty() { ROOM } else { room };
                if detail == Detail::Brief && changes.lines().count() > room {
                    let cells = counted(self.changes.cells.len(), "cell");
                    changes =
                        format!("`--all` lists the changes to declarations and to {cells}.\n");
                } else if !changes.is_empty() {
                    changes = format!("\n{}\n", changes.trim_end());
                }
                out.write_str(&changes)?;
            }
            let entries =
                self.differences.iter().map(|difference| self.entry(difference)).collect();
            digest::write(out, entries, detail, ROOM.saturating_sub(changes.lines().count()))
        })
    }

    /// How two readings differ, as a heading says it.
    fn verdict(&self, difference: &Difference) -> String {
        match difference.readings.each_ref().map(|reading| reading.accepted) {
            [true, true] if self.compared == Compared::Applications => {
                "read differently".to_owned()
            }
            [true, true] => "grouped differently".to_owned(),
            [first, _] => format!("accepted only by {}", self.tables[usize::from(!first)]),
        }
    }

    fn write_summary(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, second] = &self.tables;
        let scope = if self.matching == Matching::Roles {
            ", over the roles and brackets that both have"
        } else {
            ""
        };
        if self.differences.is_empty() && self.complete {
            return writeln!(
                out,
                "Proved: {first} and {second} group every expression alike{scope}."
            );
        }
        if self.differences.is_empty() {
            writeln!(out, "No difference in behaviour was found{scope}.")?;
        } else {
            let tally =
                [[true, true], [true, false], [false, true]].into_iter().filter_map(|verdicts| {
                    let mut alike = self.differences.iter().filter(|difference| {
                        difference.readings.each_ref().map(|reading| reading.accepted) == verdicts
                    });
                    let verdict = self.verdict(alike.next()?);
                    Some(format!("{} {verdict}", 1 + alike.count()))
                });
            let all = counted(self.differences.len(), "difference");
            writeln!(out, "{all} in behaviour: {}.", tally.collect::<Vec<_>>().join(", "))?;
        }
        if self.compared == Compared::Applications {
            writeln!(out, "Compared what is applied to what{scope}.")?;
        }
        match (self.complete, self.is_too_large) {
            (true, _) => writeln!(
                out,
                "Covered every length{scope}, and searched up to {} for more that both accept.",
                counted(self.searched.items, "item")
            ),
            (_, true) => writeln!(out, "The tables are too large for a proof. {}", self.searched),
            _ => writeln!(out, "{}", self.searched),
        }
    }

    fn entry<'a>(&self, difference: &'a Difference) -> WrittenFinding<'a> {
        let Difference { number, expression, cause, root, readings, .. } = difference;
        let values = match readings.each_ref().map(|reading| reading.value.as_deref()) {
            [Some(first), Some(second)] => {
                format!(": {} against {}", excerpt(first), excerpt(second))
            }
            _ => String::new(),
        };
        WrittenFinding {
            number: *number,
            root,
            heading: format!("{}: {cause}", self.verdict(difference)),
            line: format!("{}   {cause}{values}", excerpt(expression)),
            readings: Some(readings),
            advice: String::new(),
        }
    }
}

impl fmt::Display for DiffReport {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.shown(Detail::Brief).fmt(out)
    }
}
