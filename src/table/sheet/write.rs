//! Writing all of a table as a sheet, so that it loads back the same.

use super::{NOTATION_HEADING, NOTATION_TAG};
use crate::source::escape;
use crate::table::matrix::{csv, markdown};
use crate::table::{RuleId, Table, print};

impl Table {
    /// The matrix with its actions and messages, and below it the rest of the table.
    pub(crate) fn whole_csv(&self) -> String {
        let lines = [String::new(), NOTATION_HEADING.to_owned()].into_iter().chain(self.rest());
        lines.fold(csv(&self.whole_grid()), |text, line| text + &escape::csv(&line) + "\n")
    }

    pub(crate) fn whole_markdown(&self) -> String {
        let (grid, rest) = (markdown(&self.whole_grid()), self.rest().join("\n"));
        let longest_run = rest.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        format!("{grid}\n{fence}{NOTATION_TAG}\n{rest}\n{fence}\n")
    }

    /// The lines of the notation that come before the bonds.
    pub(super) fn head(&self) -> Vec<String> {
        self.to_string().lines().take_while(|line| !line.is_empty()).map(String::from).collect()
    }

    pub(in crate::table) fn attachments(&self, rule: RuleId) -> String {
        print::attachments(self.rule(rule))
    }

    fn whole_grid(&self) -> Vec<Vec<String>> {
        let (mut grid, (rows, columns)) = (self.grid(), self.rows_and_columns());
        for (row, &left) in grid[1..].iter_mut().zip(&rows) {
            for (entry, &right) in row[1..].iter_mut().zip(&columns) {
                entry.extend(self.cell(left, right).map(|cell| self.attachments(cell.rule)));
            }
        }
        grid
    }

    fn rest(&self) -> Vec<String> {
        let is_shown = |strength| self.cells().any(|(.., cell)| cell.strength == strength);
        let rights = (1..=self.strongest()).filter(|&strength| self.associates_right(strength));
        let rights: String = rights.filter(|&at| is_shown(at)).map(|at| format!(" {at}")).collect();
        let mut lines = self.head();
        lines.extend((!rights.is_empty()).then(|| format!("@right{rights}")));
        lines
    }
}
