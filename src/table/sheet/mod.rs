//! A table that is kept as its matrix: in a spreadsheet, in Markdown, or as `gerth table` draws it.
//!
//! A sheet is translated to the notation, so everything else sees only that. A matrix holds just the
//! bonds. The rest of the table is in lines of notation below it, or is taken from another table.

mod grid;
mod matrix;
#[cfg(test)]
mod tests;
mod write;

use std::path::Path;
use std::rc::Rc;

use super::Table;
use super::build::build;
use crate::source::{Diagnostic, Source, Span};
use matrix::{SheetBond, SheetMatrix};

/// The row after which a sheet has lines of notation.
const NOTATION_HEADING: &str = "Notation";

/// The tag of the block that has them in Markdown.
const NOTATION_TAG: &str = "bg";

impl Table {
    /// Reads the notation or a sheet. A bare matrix takes all that it does not say from `base`.
    pub(crate) fn load_over(
        source: &Rc<Source>,
        base: impl FnOnce() -> Option<Table>,
    ) -> Result<Table, Vec<Diagnostic>> {
        let extension = source.path().and_then(Path::extension).unwrap_or_default();
        let is_named_as_sheet =
            ["csv", "tsv", "md", "markdown"].iter().any(|own| extension.eq_ignore_ascii_case(own));
        let has_bonds = source.text().lines().any(starts_with_bond);
        if has_bonds && !is_named_as_sheet {
            return build(source);
        }
        match grid::readings(source.text()).find_map(|rows| SheetMatrix::find(source, &rows)) {
            Some(matrix) => from_matrix(source, &matrix?, base),
            None if is_named_as_sheet && !has_bonds => Err(vec![
                Diagnostic::new(format!("{} holds no binding matrix", source.name()))
                    .note(matrix::FORM)
                    .help("`gerth table teaching --format csv` prints one"),
            ]),
            None => build(source),
        }
    }
}

fn starts_with_bond(line: &str) -> bool {
    let word = line.split_whitespace().next().unwrap_or_default();
    word.contains(':') && (word.contains('→') || word.contains("->")) && !word.contains([',', ';'])
}

/// Lines of notation, each with the place in the sheet that it came from.
type NotationLines = Vec<(String, Span)>;

fn from_matrix(
    sheet: &Rc<Source>,
    matrix: &SheetMatrix,
    base: impl FnOnce() -> Option<Table>,
) -> Result<Table, Vec<Diagnostic>> {
    let base = matrix.notation.is_empty().then(base).flatten();
    let mut lines = declarations(matrix, base.as_ref());
    for bonds in matrix.bonds.chunk_by(|one, other| one.strength == other.strength) {
        lines.extend(section(bonds, matrix, base.as_ref()));
    }
    let name = format!("{} (as bg)", sheet.name());
    let text: String = lines.iter().flat_map(|(line, _)| [line, "\n"]).collect();
    let in_sheet = |mistake: Diagnostic| {
        let line = mistake.location().map(|place| place.source.line_column(place.span.start).0);
        match line.and_then(|line| lines.get(line - 1)) {
            Some(&(_, span)) => mistake.at(sheet, span),
            None => mistake,
        }
    };
    let table = build(&Rc::new(Source::new(&name, text)))
        .map_err(|mistakes| mistakes.into_iter().map(in_sheet).collect::<Vec<_>>())?;
    // Reports cite lines, and these are the ones that `gerth table --format bg` shows.
    build(&Rc::new(Source::new(name, table.to_string())))
}

fn declarations(matrix: &SheetMatrix, base: Option<&Table>) -> NotationLines {
    if let Some(base) = base {
        return base.head().into_iter().map(|line| (line, Span::default())).collect();
    }
    let mut lines = matrix.notation.clone();
    if lines.iter().all(|(line, _)| line.starts_with(['@', '('])) {
        // With no tokens given, a category is spelled by its own name.
        let headings = matrix.headings.iter();
        lines.extend(headings.map(|name| (format!("{0} {0}", name.text), name.span)));
        lines.extend(matrix.bonds.iter().map(|bond| (bond.result.clone(), bond.span)));
    }
    lines
}

/// The bonds of one strength, after a blank line.
fn section(bonds: &[SheetBond], matrix: &SheetMatrix, base: Option<&Table>) -> NotationLines {
    let inherited = |bond: &SheetBond| {
        let base = base?;
        Some((base, base.cell(base.category(&bond.left)?, base.category(&bond.right)?)?))
    };
    let sides =
        bonds.iter().filter_map(inherited).map(|(base, cell)| base.associates_right(cell.strength));
    let (rights, lefts): (Vec<bool>, Vec<bool>) = sides.partition(|&is_right| is_right);
    let mut lines = vec![(String::new(), Span::default())];
    if rights.len() > lefts.len() || matrix.right_strengths.contains(&bonds[0].strength) {
        lines.push(("@right".to_owned(), bonds[0].span));
    }
    for bond @ SheetBond { left, right, result, attachments, span, .. } in bonds {
        let attachments = match inherited(bond) {
            Some((base, cell)) if attachments.is_empty() => base.attachments(cell.rule),
            _ => attachments.clone(),
        };
        lines.push((format!("{left}:{right}→{result}{attachments}"), *span));
    }
    lines
}
