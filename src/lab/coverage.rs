//! Which cells of a table have fired, and which never have.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::counted;
use crate::table::{RuleId, Table};

#[derive(Debug, Serialize)]
pub(crate) struct CoverageReport {
    pub table: String,
    /// In the order of the table.
    pub bonds: Vec<BondCoverage>,
}

/// One bond as it is written, and its cells.
#[derive(Debug, Serialize)]
pub(crate) struct BondCoverage {
    pub bond: String,
    pub line: usize,
    pub fired: Vec<Firings>,
    pub unfired: Vec<String>,
}

/// How often a cell fired.
#[derive(Debug, Serialize)]
pub(crate) struct Firings {
    pub cell: String,
    pub count: u64,
}

/// Sets what the table's tally has counted against all its cells.
pub(crate) fn coverage(table: &Table) -> CoverageReport {
    let mut bonds: BTreeMap<RuleId, BondCoverage> = BTreeMap::new();
    for (left, right, cell) in table.cells() {
        let bond = bonds.entry(cell.rule).or_insert_with(|| BondCoverage {
            bond: table.written(cell.rule).to_owned(),
            line: table.rule(cell.rule).line,
            fired: Vec::new(),
            unfired: Vec::new(),
        });
        match table.tally().map_or(0, |tally| tally.count(left, right)) {
            0 => bond.unfired.push(table.pair_name(left, right)),
            count => bond.fired.push(Firings { cell: table.pair_name(left, right), count }),
        }
    }
    CoverageReport { table: table.source().name().to_owned(), bonds: bonds.into_values().collect() }
}

impl fmt::Display for CoverageReport {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for BondCoverage { bond, line, fired, unfired } in &self.bonds {
            writeln!(out, "{}:{line}: {bond}", self.table)?;
            let fired: Vec<String> =
                fired.iter().map(|Firings { cell, count }| format!("{cell}×{count}")).collect();
            for (label, cells) in [("fired", &fired), ("never", unfired)] {
                if !cells.is_empty() {
                    writeln!(out, "    {label}  {}", cells.join(" "))?;
                }
            }
        }
        let fired: usize = self.bonds.iter().map(|bond| bond.fired.len()).sum();
        let cells = fired + self.bonds.iter().map(|bond| bond.unfired.len()).sum::<usize>();
        let bonds_fired = self.bonds.iter().filter(|bond| !bond.fired.is_empty()).count();
        writeln!(
            out,
            "{}: {fired} of {} fired, in {bonds_fired} of {}.",
            self.table,
            counted(cells, "cell"),
            counted(self.bonds.len(), "bond")
        )
    }
}
