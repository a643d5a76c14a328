//! Finding the matrix among the rows of a sheet, and reading its cells.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::grid::{GridField, GridRow};
use super::{NOTATION_HEADING, NotationLines};
use crate::source::{Diagnostic, Source, Span, excerpt};
use crate::table::syntax::Mistakes;

pub(super) const FORM: &str = "a matrix has categories along its top and down its left side, \
    and in a cell a strength and a result, as in `2 AF`";

#[derive(Default)]
pub(super) struct SheetMatrix {
    /// The categories of the columns and of the rows, each once.
    pub headings: Vec<GridField>,
    /// Strongest first.
    pub bonds: Vec<SheetBond>,
    /// The strengths that associate to the right.
    pub right_strengths: Vec<f64>,
    pub notation: NotationLines,
}

pub(super) struct SheetBond {
    pub left: String,
    pub right: String,
    /// Only the order of strengths counts, so 2.5 may be put between 2 and 3.
    pub strength: f64,
    pub result: String,
    /// An action and a message, as the notation writes them.
    pub attachments: String,
    pub span: Span,
}

impl SheetMatrix {
    /// `None` if the rows hold nothing like a matrix. Titles and empty rows are passed over.
    pub fn find(
        source: &Rc<Source>,
        rows: &[GridRow],
    ) -> Option<Result<SheetMatrix, Vec<Diagnostic>>> {
        let is_heading = |row: &GridRow| joined(row).0.eq_ignore_ascii_case(NOTATION_HEADING);
        let (top, side) = corner(rows)?;
        let end = rows[top..].iter().position(is_heading).map_or(rows.len(), |end| top + end);
        let (mut matrix, mut mistakes) = (SheetMatrix::default(), Mistakes::new(source));
        matrix.read_cells(
            &rows[top][side + 1..],
            &rows[top + 1..end.max(top + 1)],
            side,
            &mut mistakes,
        );
        matrix.read_notation(rows.get(end + 1..).unwrap_or_default(), &mut mistakes);
        // Names such as `TIE` and `tie` are meant, if the rows and columns agree on some other.
        let is_spelled_alike = |name: &GridField| {
            let has = |field: &GridField| field.text == name.text;
            rows[top][side + 1..].iter().any(has)
                && rows[top + 1..].iter().filter_map(|row| row.get(side)).any(has)
        };
        if matrix.notation.is_empty() && !matrix.headings.iter().any(is_spelled_alike) {
            check_case(&matrix.headings, &mut mistakes);
        }
        let mistakes = mistakes.finish();
        Some(if mistakes.is_empty() { Ok(matrix) } else { Err(mistakes) })
    }

    fn read_cells(
        &mut self,
        columns: &[GridField],
        rows: &[GridRow],
        side: usize,
        mistakes: &mut Mistakes,
    ) {
        let mut labels = Vec::new();
        for (label, cells) in rows.iter().filter_map(|row| row.get(side..)?.split_first()) {
            let filled = cells.iter().enumerate().filter(|(_, cell)| !is_empty(cell));
            // A row with no bond may be a remark, and need not be a category.
            if is_name(&label.text) || filled.clone().next().is_some() && !label.text.is_empty() {
                labels.push(label);
            }
            for (index, cell) in filled {
                match read_bond(label, columns.get(index), cell, columns) {
                    Ok(bond) => self.bonds.push(bond),
                    Err(mistake) => mistakes.report(cell.span, mistake),
                }
            }
        }
        self.bonds.sort_by(|one, other| other.strength.total_cmp(&one.strength));
        let columns: Vec<&GridField> =
            columns.iter().filter(|name| !name.text.is_empty()).collect();
        check_headings(&columns, "column", mistakes);
        check_headings(&labels, "row", mistakes);
        self.headings = merged(&columns, &labels);
    }

    fn read_notation(&mut self, rows: &[GridRow], mistakes: &mut Mistakes) {
        for (line, span) in rows.iter().map(joined) {
            let mut words = line.split_whitespace();
            match words.next() {
                None => {}
                Some(word) if word.starts_with('⍝') => {}
                Some("@right") => {
                    let is_used =
                        |found: &f64| self.bonds.iter().any(|bond| bond.strength == *found);
                    let listed = words.map(|word| strength(word).filter(is_used));
                    match listed.collect::<Option<Vec<f64>>>().filter(|all| !all.is_empty()) {
                        Some(strengths) => self.right_strengths.extend(strengths),
                        None => mistakes.report(
                            span,
                            Diagnostic::new(
                                "here `@right` must list strengths that the matrix has",
                            )
                            .help("write it as `@right 2 5`"),
                        ),
                    }
                }
                Some(_) => self.notation.push((line, span)),
            }
        }
    }
}

/// The row of the columns' headings, and the column of the rows' headings.
fn corner(rows: &[GridRow]) -> Option<(usize, usize)> {
    const MOST_TRIED: usize = 20;
    let first_bond = |(index, row): (usize, &GridRow)| {
        let side = row.iter().position(|field| !field.text.is_empty())?;
        let column =
            (side + 1..row.len()).find(|&column| split_cell(&row[column].text).is_some())?;
        Some((index, side, column))
    };
    rows.iter().enumerate().filter_map(first_bond).take(MOST_TRIED).find_map(
        |(index, side, column)| {
            let is_top = |row: &GridRow| {
                let is_numeric =
                    |field: &GridField| field.text.starts_with(|c: char| c.is_ascii_digit());
                row.get(column).is_some_and(|field| !is_empty(field))
                    && (row[side].text.is_empty() || !row[side + 1..].iter().any(is_numeric))
            };
            let top =
                rows[..index].iter().rposition(|row| is_top(row) && row[side].text.is_empty());
            Some((top.or_else(|| rows[..index].iter().rposition(is_top))?, side))
        },
    )
}

fn read_bond(
    left: &GridField,
    right: Option<&GridField>,
    cell: &GridField,
    columns: &[GridField],
) -> Result<SheetBond, Diagnostic> {
    let shown = excerpt(&cell.text);
    let right = right.filter(|right| !right.text.is_empty() && !left.text.is_empty());
    let right = right.ok_or_else(|| {
        Diagnostic::new(format!("`{shown}` lacks the category of its row or its column")).note(FORM)
    })?;
    let malformed =
        || Diagnostic::new(format!("`{shown}` is not a strength and a result")).note(FORM);
    let (number, rest) = split_cell(&cell.text).ok_or_else(malformed)?;
    let (mut result, attachments) =
        rest.split_at(rest.find(|c: char| c == '@' || c.is_whitespace()).unwrap_or(rest.len()));
    if number.contains(':') {
        // A spreadsheet reads `4 A` as a time of day, and saves it as `4:00 AM`.
        let is_column = |name: &str| columns.iter().any(|column| column.text == name);
        let meant = ["A", "P"].into_iter().find(|name| result.strip_suffix('M') == Some(name));
        result = meant.filter(|name| is_column(name) && !is_column(result)).ok_or_else(|| {
            malformed().help("the spreadsheet took it for a time; format the cells as text")
        })?;
    }
    let is_attachment = attachments.is_empty() || attachments.trim_start().starts_with(['@', '"']);
    let strength = strength(number.trim_end_matches(":00"))
        .filter(|_| is_name(result) && is_attachment && !attachments.contains('\n'))
        .ok_or_else(malformed)?;
    let (left, right) = (left.text.clone(), right.text.clone());
    let (result, attachments) = (result.to_owned(), attachments.to_owned());
    Ok(SheetBond { left, right, strength, result, attachments, span: cell.span })
}

/// The number that a cell starts with, and what follows it.
fn split_cell(text: &str) -> Option<(&str, &str)> {
    let (number, rest) = text.split_once(char::is_whitespace)?;
    strength(number.trim_end_matches(":00")).map(|_| (number, rest.trim_start()))
}

fn strength(word: &str) -> Option<f64> {
    let number: f64 = word.replace(',', ".").parse().ok()?;
    (number > 0.0 && number.is_finite()).then_some(number)
}

fn is_empty(cell: &GridField) -> bool {
    ["", "0", "-", "–", "—", "·"].contains(&&*cell.text)
}

fn is_name(text: &str) -> bool {
    let is_formula_error = text.starts_with('#') && text.ends_with(['?', '!']);
    let is_reserved = |c: char| c.is_whitespace() || c.is_control() || ".:=@→⍝".contains(c);
    !(text.is_empty() || text.contains(is_reserved) || text.contains("->") || is_formula_error)
}

fn check_headings(headings: &[&GridField], what: &str, mistakes: &mut Mistakes) {
    let mut seen = HashSet::default();
    for GridField { text, span } in headings {
        let name = excerpt(text);
        if !is_name(text) {
            let mistake = Diagnostic::new(format!("`{name}` cannot be the name of a category"));
            mistakes.report(*span, mistake.note("a name holds no blank, arrow, or any of . : = @"));
        } else if !seen.insert(text) {
            mistakes.report(*span, Diagnostic::new(format!("`{name}` has a {what} already")));
        }
    }
}

/// A spreadsheet may restyle a whole row of headings, which would make two categories of each.
fn check_case(headings: &[GridField], mistakes: &mut Mistakes) {
    let mut seen = HashMap::default();
    for GridField { text, span } in headings {
        if let Some(other) = seen.insert(text.to_lowercase(), text) {
            let message =
                format!("`{}` and `{}` differ only in case", excerpt(other), excerpt(text));
            let help =
                "spell them alike, or declare both under a row `Notation`, as `--whole` does";
            mistakes.report(*span, Diagnostic::new(message).help(help));
        }
    }
}

/// The names of both lists, each once, in an order that agrees with both if one does.
fn merged(columns: &[&GridField], rows: &[&GridField]) -> Vec<GridField> {
    let (mut all, mut seen, mut taken) = (Vec::new(), HashSet::default(), 0);
    for &row in rows {
        let reached = columns.iter().position(|column| column.text == row.text);
        let until = reached.unwrap_or(taken).max(taken);
        all.extend(&columns[taken..until]);
        all.push(row);
        taken = until;
    }
    all.extend(&columns[taken..]);
    all.into_iter().filter(|name| seen.insert(&name.text)).cloned().collect()
}

/// A row as one line, whose words may be in one field or in several.
fn joined(row: &GridRow) -> (String, Span) {
    let filled = row.iter().filter(|field| !field.text.is_empty());
    let words: Vec<String> = filled.clone().map(|field| field.text.replace('\n', " ")).collect();
    (words.join(" "), filled.map(|field| field.span).reduce(Span::to).unwrap_or_default())
}
