//! `⎕FMT`, which lays out columns of data by a list of phrases such as `I3,2F8.2`.

mod field;
mod phrase;

use phrase::FormatPhrase;

use super::lines;
use crate::array::{Array, Error, ErrorKind, Kind, Result, Value, check_size};
use crate::eval::{Machine, Primitive};
use crate::primitive::arguments::{is_simple, text, vector};
use crate::runtime::apl::display;

pub(super) static FORMAT: Primitive = Primitive::new("⎕FMT", "format as a matrix")
    .help("⎕FMT ⍵ is the matrix of the lines that show ⍵. ⍺ ⎕FMT ⍵ lays out the columns of ⍵ by the phrases in ⍺: Iw, Fw.d, Ew.d and G<99> for numbers, Aw for characters, <text>, and Xn and Tn to move.")
    .examples("⍴⎕FMT 1 2 3\n\t1 5\n'ZI2,<: >,CF8.1'⎕FMT(1 2)(1234.56 ¯7)\n\t01:  1,234.6\n\t02:     ¯7.0")
    .monad(|machine, right| display::format_matrix(machine, &right))
    .dyad(report);

fn format_error(message: String) -> Error {
    Error::new(ErrorKind::Signal(7), message).with_payload(Value::text("FORMAT ERROR"))
}

/// The rows being written, and where the next phrase starts in each.
struct ReportPage {
    rows: Vec<Vec<char>>,
    position: usize,
    width: usize,
}

impl ReportPage {
    /// Writes `width` characters in each row for which `cell` has them.
    fn write(
        &mut self,
        width: usize,
        cell: impl Fn(usize) -> Result<Option<Vec<char>>>,
    ) -> Result<()> {
        let start = self.position;
        self.move_to(start.saturating_add(width))?;
        for (index, row) in self.rows.iter_mut().enumerate() {
            if let Some(characters) = cell(index)? {
                row[start..self.position].copy_from_slice(&characters);
            }
        }
        Ok(())
    }

    fn move_to(&mut self, position: usize) -> Result<()> {
        check_size(position.saturating_sub(self.width).saturating_mul(self.rows.len()), Kind::C32)?;
        (self.position, self.width) = (position, self.width.max(position));
        self.rows.iter_mut().for_each(|row| row.resize(self.width, ' '));
        Ok(())
    }
}

fn report(machine: &mut Machine, specification: Value, data: Value) -> Result<Value> {
    let (phrases, columns) = (phrase::parse(&text(&specification)?)?, columns(data)?);
    if !columns.is_empty() && !phrases.iter().any(|phrase| matches!(phrase, FormatPhrase::Field(_)))
    {
        return Err(format_error("the format has no phrase for the data".into()));
    }
    let height = columns.iter().map(Vec::len).max().unwrap_or(0);
    let mut page = ReportPage { rows: vec![Vec::new(); height], position: 0, width: 0 };
    let (mut columns, tolerance) = (columns.iter().peekable(), machine.profile.numbers.tolerance);
    while columns.peek().is_some() {
        for phrase in &phrases {
            match phrase {
                FormatPhrase::Field(field) if let Some(column) = columns.next() => {
                    page.write(field.width, |row| {
                        column.get(row).map(|own| field.show(own, tolerance)).transpose()
                    })?;
                }
                FormatPhrase::EndOfGroup if columns.peek().is_some() => {}
                FormatPhrase::Field(_) | FormatPhrase::EndOfGroup => break,
                FormatPhrase::Text(text) => {
                    page.write(text.chars().count(), |_| Ok(Some(text.chars().collect())))?
                }
                FormatPhrase::Tab(position) => {
                    page.move_to(position.checked_sub(1).unwrap_or(page.width))?
                }
                FormatPhrase::Skip(distance) => {
                    let position = page.position.checked_add_signed(*distance as isize);
                    page.move_to(
                        position
                            .ok_or_else(|| format_error("X moves past the left margin".into()))?,
                    )?;
                }
            }
        }
    }
    let rows: Vec<String> = page.rows.into_iter().map(String::from_iter).collect();
    Ok(lines::matrix(&rows)?.into_array().with_shape([height, page.width]).into())
}

/// The columns of an array, or of each in a vector of them. A vector is one column.
fn columns(data: Value) -> Result<Vec<Vec<Value>>> {
    let arrays = if is_simple(&data) { vec![data] } else { vector(data)?.iter().collect() };
    let mut columns = Vec::new();
    for array in arrays.into_iter().map(Value::into_array) {
        let width = match *Array::shape(&array) {
            [] | [_] => 1,
            [_, width] => width,
            _ => return Err(Error::rank("⎕FMT lays out vectors and matrices")),
        };
        check_size(array.len().max(width), Kind::Boxed)?;
        columns.extend((0..width).map(|column| {
            (column..array.len()).step_by(width).map(|index| array.get(index)).collect()
        }));
    }
    Ok(columns)
}
