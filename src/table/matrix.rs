//! The binding matrix, in each format of `gerth table`.

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::{Category, Content, Strength, Table};
use crate::source::{Diagnostic, columns, escape};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum MatrixFormat {
    /// A grid, as dfns draws it
    #[default]
    Box,
    Csv,
    Markdown,
    /// Categories, brackets and cells, for scripts
    Json,
    /// The table notation, with macros expanded
    Bg,
}

impl Table {
    /// Refuses a matrix with more than `max_cells` cells to show.
    pub(crate) fn render(
        &self,
        format: MatrixFormat,
        max_cells: usize,
    ) -> Result<String, Diagnostic> {
        let (rows, columns) = self.rows_and_columns();
        let cells = match format {
            MatrixFormat::Json | MatrixFormat::Bg => self.cells().count(),
            MatrixFormat::Box | MatrixFormat::Csv | MatrixFormat::Markdown => {
                rows.len() * columns.len()
            }
        };
        if cells > max_cells {
            return Err(Diagnostic::new(format!(
                "the matrix has {cells} cells, which is too many to be of use"
            ))
            .help(
                "`--format json` leaves out the empty ones, and `--max-cells` raises the limit",
            ));
        }
        Ok(match format {
            MatrixFormat::Box => boxed(&self.grid()),
            MatrixFormat::Csv => csv(&self.grid()),
            MatrixFormat::Markdown => markdown(&self.grid()),
            MatrixFormat::Json => format!("{:#}\n", self.to_json()),
            MatrixFormat::Bg => self.to_string(),
        })
    }

    /// The categories that have a bond to their right, and those that have one to their left.
    pub(crate) fn rows_and_columns(&self) -> (Vec<Category>, Vec<Category>) {
        let mut is_used = vec![(false, false); self.categories().len()];
        for (left, right, _) in self.cells() {
            is_used[left.index()].0 = true;
            is_used[right.index()].1 = true;
        }
        let rows = self.categories().filter(|category| is_used[category.index()].0);
        let columns = self.categories().filter(|category| is_used[category.index()].1);
        (rows.collect(), columns.collect())
    }

    /// A row of headings, and then a row for each left category, which starts with its name.
    pub(super) fn grid(&self) -> Vec<Vec<String>> {
        let (rows, columns) = self.rows_and_columns();
        let name = |category| escape::visible(self.category_name(category));
        let entry = |left, right| {
            self.cell(left, right).map(|cell| format!("{} {}", cell.strength, name(cell.result)))
        };
        let headings =
            [String::new()].into_iter().chain(columns.iter().map(|&right| name(right))).collect();
        let row = |left| {
            [name(left)]
                .into_iter()
                .chain(columns.iter().map(|&right| entry(left, right).unwrap_or_default()))
                .collect()
        };
        [headings].into_iter().chain(rows.into_iter().map(row)).collect()
    }

    pub(crate) fn to_json(&self) -> serde_json::Value {
        let name = |category| self.category_name(category);
        let categories = self.declarations.iter().map(|declaration| {
            json!({
                "name": declaration.name, "tokens": declaration.tokens, "role": declaration.role,
                "error": declaration.is_error, "goal": declaration.is_goal,
            })
        });
        let brackets = self.brackets.iter().map(|bracket| {
            let rules = bracket.rules.iter().map(|rule| {
                let action = rule.written.action.as_ref().or(bracket.action.as_ref());
                json!({
                    "content": self.content_name(rule.content), "result": rule.result.map_or("*", name),
                    "action": action.map(|action| &action.name),
                })
            });
            json!({"open": bracket.open, "close": bracket.close, "rules": rules.collect::<Vec<_>>()})
        });
        let cells = self.cells().map(|(left, right, cell)| {
            json!({
                "left": name(left), "right": name(right), "strength": cell.strength, "result": name(cell.result),
                "associates": self.associativity(cell.strength),
                "action": self.action(cell.rule), "line": self.rule(cell.rule).line,
            })
        });
        json!({
            "table": self.source().name(),
            "order": self.order.name(),
            "categories": categories.collect::<Vec<_>>(),
            "brackets": brackets.collect::<Vec<_>>(),
            "cells": cells.collect::<Vec<_>>(),
        })
    }

    /// The side to which the bonds of a strength associate, as reports name it.
    pub(crate) fn associativity(&self, strength: Strength) -> &'static str {
        if self.associates_right(strength) { "right" } else { "left" }
    }

    /// The left of a bracket rule, in the notation.
    pub(super) fn content_name(&self, content: Content) -> &str {
        match content {
            Content::Nothing => "()",
            Content::AnyItem => "*",
            Content::Item(category) => self.category_name(category),
        }
    }
}

fn boxed(grid: &[Vec<String>]) -> String {
    if grid.len() == 1 {
        return "The table has no bonds.\n".to_owned();
    }
    let widths: Vec<usize> = (0..grid[0].len())
        .map(|column| grid.iter().map(|row| row[column].width()).max().unwrap_or(0))
        .collect();
    let rule = |widths: &[usize], [start, joint, end]: [&str; 3]| {
        let dashes: Vec<String> = widths.iter().map(|&width| "─".repeat(width)).collect();
        format!("{start}{}{end}\n", dashes.join(joint))
    };
    let line = |entries: &[String], widths: &[usize]| {
        let mut entries = entries.to_vec();
        entries.iter_mut().zip(widths).for_each(|(entry, &width)| columns::pad(entry, width));
        format!("│{}│\n", entries.join("│"))
    };
    let heading = rule(&widths[1..], ["┌", "┬", "┐"]) + &line(&grid[0][1..], &widths[1..]);
    let mut text = columns::indent(&heading, widths[0] + 1);
    for (index, row) in grid[1..].iter().enumerate() {
        text += &rule(&widths, [if index == 0 { "┌" } else { "├" }, "┼", "┤"]);
        text += &line(row, &widths);
    }
    text + &rule(&widths, ["└", "┴", "┘"])
}

pub(super) fn csv(grid: &[Vec<String>]) -> String {
    grid.iter()
        .map(|row| row.iter().map(|entry| escape::csv(entry)).collect::<Vec<_>>().join(",") + "\n")
        .collect()
}

pub(super) fn markdown(grid: &[Vec<String>]) -> String {
    let line = |row: &Vec<String>| {
        format!(
            "| {} |\n",
            row.iter().map(|entry| escape::markdown(entry)).collect::<Vec<_>>().join(" | ")
        )
    };
    let rule = format!("|{}\n", "---|".repeat(grid[0].len()));
    [line(&grid[0]), rule].into_iter().chain(grid[1..].iter().map(line)).collect()
}
