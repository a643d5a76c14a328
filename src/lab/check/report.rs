//! The text of a check.

use std::fmt;

use super::hazard::OrderAgreement;
use super::{CheckReport, Finding};
use crate::lab::counted;
use crate::lab::digest::{self, Detail, WrittenFinding};
use crate::source::excerpt;
use crate::table::Order;

/// What is left of two screens after the summary.
const ROOM: usize = 40;

impl CheckReport {
    pub(crate) fn shown(&self, detail: Detail) -> impl fmt::Display {
        fmt::from_fn(move |out| {
            if !matches!(detail, Detail::One(_)) {
                self.write_summary(out)?;
            }
            let entries = self.findings.iter().map(|finding| self.entry(finding)).collect();
            digest::write(out, entries, detail, ROOM)
        })
    }

    fn write_summary(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut kinds: Vec<(&str, usize)> = Vec::new();
        for Finding { kind, .. } in &self.findings {
            match kinds.iter_mut().find(|(known, _)| known == kind) {
                Some((_, count)) => *count += 1,
                None => kinds.push((kind, 1)),
            }
        }
        let kinds: Vec<String> =
            kinds.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
        match self.findings.len() {
            0 => write!(out, "No findings in {}", self.table)?,
            all => {
                write!(out, "{} in {} ({})", counted(all, "finding"), self.table, kinds.join(", "))?
            }
        }
        match self.intended {
            0 => writeln!(out, ".")?,
            intended => writeln!(out, ", and {intended} marked as intended.")?,
        }
        self.write_cures(out)?;
        writeln!(out, "{}", self.scope())
    }

    fn write_cures(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hazards = self.hazards().count();
        if self.order != Order::Scan.name() || hazards == 0 {
            return Ok(());
        }
        let silent = self.hazards().filter(|hazard| hazard.is_silent()).count();
        write!(out, "The scan misreads {silent} in silence, and refuses {}.", hazards - silent)?;
        let cured = self.hazards().filter(|hazard| hazard.cure.is_some()).count();
        match self.hazards().filter(|hazard| hazard.obstacle.is_some()).count() {
            0 if cured == 0 => writeln!(out, " The table is too large to solve for guards."),
            0 => writeln!(out, " `--fix` can mend {cured}."),
            beyond => writeln!(
                out,
                " `--fix` can mend {cured}. No guard can mend {beyond}, but `@order strongest` would."
            ),
        }
    }

    /// What was established, and no more.
    fn scope(&self) -> String {
        if self.is_too_large {
            return format!("The table is too large for a proof. {}", self.searched);
        }
        let items = counted(self.searched.items, "item");
        let extent =
            if self.complete { "of any length".to_owned() } else { format!("of up to {items}") };
        match (self.agreement, self.order == Order::Scan.name()) {
            (OrderAgreement::Whole, _) => {
                format!("Proved: the two orders group every expression {extent} alike.")
            }
            (OrderAgreement::Covers, true) => format!(
                "Proved: the scan groups every expression {extent} as strongest-first does, if that accepts it."
            ),
            (OrderAgreement::Covers, false) => format!(
                "Proved: strongest-first groups every expression {extent} as the scan does, if that accepts it."
            ),
            (OrderAgreement::Parts, true) => format!("Covered every expression {extent}."),
            (OrderAgreement::Parts, false) => format!(
                "Covered every expression {extent} for pre-empted bonds. For what only the scan accepts,\n\
                tried all of up to {items}, and a shortest for each way in which the orders part."
            ),
        }
    }

    fn entry<'a>(&self, finding: &'a Finding) -> WrittenFinding<'a> {
        let Finding { number, kind, message, line, root, .. } = finding;
        let place = line.map(|line| format!(":{line}")).unwrap_or_default();
        let heading = format!("{}{place}: {kind}: {message}", self.table);
        let Some(hazard) = finding.hazard() else {
            let (line, advice) = (heading.clone(), String::new());
            return WrittenFinding { number: *number, root, heading, line, readings: None, advice };
        };
        let accept = format!("To accept it: @intended {}\n", hazard.pair);
        let advice = match (&hazard.cure, &hazard.obstacle) {
            (Some(cure), _) => format!("cure: {}\n", cure.to_string().replace("; ", ";\n      ")),
            (None, Some(obstacle)) => format!("No guard can mend it: {obstacle}\n{accept}"),
            (None, None) => accept,
        };
        let line = format!("{}   {message}", excerpt(&hazard.expression));
        WrittenFinding {
            number: *number,
            root,
            heading,
            line,
            readings: Some(&hazard.readings),
            advice,
        }
    }
}

impl fmt::Display for CheckReport {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.shown(Detail::Brief).fmt(out)
    }
}
