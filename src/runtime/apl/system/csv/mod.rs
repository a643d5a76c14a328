//! `⎕CSV`, between tables and separated values.

mod fields;

use std::path::Path;

use fields::CsvLayout;

use super::encoding::TextEncoding;
use super::files::{self, IfExists, parts};
use super::lines;
use super::variant::VariantOptions;
use crate::array::{Array, Error, Result, Value, poll};
use crate::eval::{Machine, Primitive};
use crate::number::{Digits, Number};
use crate::primitive::arguments::{integers, is_simple, is_text, only, text, truth, vector};
use crate::source::excerpt;

pub(super) const OPTIONS: &[&str] = &[
    "Invert",
    "Separator",
    "Widths",
    "Decimal",
    "Thousands",
    "Trim",
    "Ragged",
    "Fill",
    "QuoteChar",
    "EscapeChar",
    "DoubleQuote",
    "IfExists",
    "LineEnding",
];

pub(super) static CSV: Primitive = Primitive::new("⎕CSV", "comma-separated values")
    .help("⎕CSV source form types header reads a table from a file, from lines, or with the form 'S' from one text. A type is 1 for text, 2 for numbers, 4 for either. table ⎕CSV name writes a file, or gives the text if the name is empty.")
    .examples("⎕CSV('fig,3' 'kiwi,12')'N'(1 2)\n\t fig    3\n\t kiwi  12\n⊃(1 2⍴'a,b' ¯1)⎕CSV'' 'N'\n\t\"a,b\",-1")
    .monad(|machine, right| convert(machine, &VariantOptions::default(), None, right))
    .dyad(|machine, left, right| convert(machine, &VariantOptions::default(), Some(left), right));

/// How a column's fields become values, in the order of the numbers that stand for them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ColumnType {
    Ignored,
    Text,
    Number,
    NumberOrFill,
    NumberOrText,
    NumberOrEmpty,
}

/// The marks in a number.
struct NumberMarks {
    decimal: char,
    thousands: Option<char>,
}

pub(super) fn convert(
    machine: &mut Machine,
    options: &VariantOptions,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let layout = CsvLayout::of(machine, options)?;
    let marks = NumberMarks {
        decimal: options.choice("Decimal", &[(".", '.'), (",", ',')])?,
        thousands: options.character("Thousands", None)?,
    };
    match left {
        None => import(machine, options, &layout, &marks, &parts(&right, 4)?),
        Some(table) => {
            let records = records(machine, &table, &marks)?;
            let lines =
                records.iter().map(|record| layout.write(record)).collect::<Result<Vec<_>>>()?;
            export(machine, options, &lines, &parts(&right, 2)?)
        }
    }
}

fn import(
    machine: &mut Machine,
    options: &VariantOptions,
    layout: &CsvLayout,
    marks: &NumberMarks,
    parts: &[Value],
) -> Result<Value> {
    let mut records = layout.read(&lines::normalised(&source_text(machine, parts)?, "\n"))?;
    let has_header = parts.get(3).map_or(Ok(false), truth)?;
    let width = if layout.widths.is_empty() {
        records.first().map_or(0, Vec::len)
    } else {
        layout.widths.len()
    };
    let types = column_types(machine, parts.get(2), width)?;
    let is_ragged = options.flag(machine, "Ragged", false)?;
    for (number, record) in (1..).zip(&mut records) {
        if !is_ragged && record.len() != types.len() {
            let is_parted = |field: &String| field.contains([';', '\t']);
            let advice = if record.iter().any(is_parted) {
                "'Separator' chooses what parts them"
            } else {
                "'Ragged' 1 allows that"
            };
            let (found, wanted) = (record.len(), types.len());
            return Err(Error::domain(format!(
                "record {number} should have {wanted} fields, and has {found}; ⍠{advice}"
            )));
        }
        record.resize(types.len(), String::new());
    }
    let header = if has_header && !records.is_empty() { records.remove(0) } else { Vec::new() };
    let fill = options.get("Fill").map_or(Ok(Value::Int(0)), only)?;
    let kept: Vec<usize> =
        (0..types.len()).filter(|column| types[*column] != ColumnType::Ignored).collect();
    let cell = |row: usize, column: usize| {
        poll()?;
        let field = &records[row][column];
        types[column].read(field, marks, &fill).ok_or_else(|| {
            let (record, column) = (row + 1 + usize::from(has_header), column + 1);
            Error::domain(format!(
                "field {column} of record {record} is '{}', and not a number",
                excerpt(field)
            ))
        })
    };
    let table = match options.integer(machine, "Invert", 0)? {
        0 => {
            let cells =
                (0..records.len()).flat_map(|row| kept.iter().map(move |column| (row, *column)));
            let cells = cells.map(|(row, column)| cell(row, column)).collect::<Result<_>>()?;
            let cells = lines::list_or_empty(cells, Value::text("")).into_array();
            cells.with_shape([records.len(), kept.len()]).into()
        }
        invert @ (1 | 2) => {
            let whole_column = |&column: &usize| {
                let fields = || records.iter().map(|record| &record[column]);
                match types[column] {
                    ColumnType::Text if invert == 1 => lines::matrix(&fields().collect::<Vec<_>>()),
                    ColumnType::Text => lines::nested(fields()),
                    _ => (0..records.len())
                        .map(|row| cell(row, column))
                        .collect::<Result<Vec<_>>>()
                        .map(Value::list),
                }
            };
            Value::list(kept.iter().map(whole_column).collect::<Result<Vec<_>>>()?)
        }
        _ => return Err(Error::domain("the option Invert is 0, 1 or 2")),
    };
    let labels = lines::nested(kept.iter().filter_map(|column| header.get(*column)))?;
    Ok(if has_header { Value::list([table, labels]) } else { table })
}

fn source_text(machine: &mut Machine, parts: &[Value]) -> Result<String> {
    let form = parts.get(1).map(text).transpose()?;
    if !is_simple(&parts[0]) || form.as_deref() == Some("S") {
        return Ok(lines::texts(machine, &parts[0])?.join("\n"));
    }
    let encoding = parts.get(1).map(TextEncoding::named).transpose()?.flatten();
    let name = text(&parts[0])?;
    match files::read(machine, Path::new(&name), encoding)? {
        // Unlike that of ⎕NGET, the result could not say what was guessed.
        (_, guessed) if encoding.is_none() && guessed.is_code_page() => Err(Error::domain(
            format!("{name} is not UTF-8; put its encoding after its name, as in 'Windows-1252'"),
        )),
        (content, _) => Ok(content),
    }
}

/// One number stands for all of `width` columns.
fn column_types(machine: &Machine, codes: Option<&Value>, width: usize) -> Result<Vec<ColumnType>> {
    use ColumnType::*;
    let Some(codes) = codes.filter(|codes| codes.shape() != [0]) else {
        return Ok(vec![Text; width]);
    };
    let all = [Ignored, Text, Number, NumberOrFill, NumberOrText, NumberOrEmpty];
    let types = integers(machine, codes)?
        .into_iter()
        .map(|code| all.get(usize::try_from(code).ok()?).copied());
    let types = types
        .collect::<Option<Vec<_>>>()
        .ok_or_else(|| Error::domain("a column's type is from 0 to 5"))?;
    Ok(if codes.rank() == 0 { types.repeat(width) } else { types })
}

impl ColumnType {
    fn read(self, field: &str, marks: &NumberMarks, fill: &Value) -> Option<Value> {
        match self {
            ColumnType::Ignored | ColumnType::Text => Some(Value::text(field)),
            ColumnType::NumberOrEmpty if field.is_empty() => Some(fill.clone()),
            ColumnType::Number | ColumnType::NumberOrEmpty => marks.read(field),
            ColumnType::NumberOrFill => marks.read(field).or_else(|| Some(fill.clone())),
            ColumnType::NumberOrText => marks.read(field).or_else(|| Some(Value::text(field))),
        }
    }
}

impl NumberMarks {
    fn read(&self, field: &str) -> Option<Value> {
        let plain = |own: char| match own {
            _ if own == self.decimal => Some('.'),
            '¯' => Some('-'),
            _ => Some(own).filter(|own| own.is_ascii_digit() || "+-Ee".contains(*own)),
        };
        let digits = field.trim().chars().filter(|own| Some(*own) != self.thousands);
        let number: f64 = digits.map(plain).collect::<Option<String>>()?.parse().ok()?;
        number.is_finite().then(|| Number::from(number).into())
    }

    fn write(&self, number: &Value) -> Result<String> {
        let plain = plain_number(number)?.replace('.', self.decimal.encode_utf8(&mut [0; 4]));
        Ok(self.thousands.map_or_else(|| plain.clone(), |mark| in_thousands(&plain, mark)))
    }
}

/// A number's text with a mark between each three digits of its whole part.
pub(super) fn in_thousands(number: &str, mark: char) -> String {
    let start = number.find(|own: char| own.is_ascii_digit()).unwrap_or(0);
    let length =
        number[start..].bytes().take_while(|own| own.is_ascii_digit() || *own == b'_').count();
    let mut marked = number.to_owned();
    (3..length).step_by(3).for_each(|digits| marked.insert(start + length - digits, mark));
    marked
}

/// A number as other languages write it, with all the digits that it takes to read it back.
pub(super) fn plain_number(number: &Value) -> Result<String> {
    let real = number.as_f64().ok_or_else(|| Error::domain("only real numbers can be written"))?;
    let (sign, digits) = (if real < 0.0 { "-" } else { "" }, Digits::shortest(real));
    Ok(match digits.exponent {
        -6..17 => format!("{sign}{}", digits.positional()),
        exponent => format!("{sign}{}E{exponent}", digits.scientific_padded(0)),
    })
}

/// The fields of a matrix or a vector of columns, after those of its header if it has one.
fn records(
    machine: &Machine,
    table: &Value,
    marks: &NumberMarks,
) -> Result<Vec<Vec<(String, bool)>>> {
    let field = |cell: Value| {
        Ok(if cell.is_number() { (marks.write(&cell)?, true) } else { (text(&cell)?, false) })
    };
    let (table, header) = split_header(table);
    let mut records: Vec<Vec<Value>> =
        header.iter().map(|header| header.iter().collect()).collect();
    if let (Value::Array(matrix), &[rows, width]) = (&table, table.shape()) {
        records.extend(
            (0..rows)
                .map(|row| (0..width).map(|column| matrix.get(row * width + column)).collect()),
        );
    } else {
        let cells = |column: Value| match column.rank() {
            2 => vector(lines::nested(lines::texts(machine, &column)?)?),
            _ => vector(column),
        };
        let columns = vector(table)?.iter().map(cells).collect::<Result<Vec<_>>>()?;
        let rows = columns.first().map_or(0, Array::len);
        if columns.iter().any(|column| column.len() != rows) {
            return Err(Error::length("the columns differ in length"));
        }
        records.extend((0..rows).map(|row| columns.iter().map(|column| column.get(row)).collect()));
    }
    if records.iter().any(|record| record.len() != records[0].len()) {
        return Err(Error::length("the header needs a name for each column"));
    }
    records.into_iter().map(|record| record.into_iter().map(field).collect()).collect()
}

/// A pair is a table and its header unless its first item could be a column.
fn split_header(argument: &Value) -> (Value, Option<Array>) {
    let is_cell = |cell: Value| cell.rank() == 0 || (is_text(&cell) && cell.rank() == 1);
    let is_column = |item: &Value| match item {
        Value::Array(matrix) if matrix.rank() == 2 => is_text(item),
        _ => item.clone().into_array().iter().all(is_cell),
    };
    match argument {
        Value::Array(pair) if pair.shape() == [2] && !is_column(&pair.get(0)) => {
            (pair.get(0), Some(pair.get(1).into_array()))
        }
        _ => (argument.clone(), None),
    }
}

fn export(
    machine: &mut Machine,
    options: &VariantOptions,
    lines: &[String],
    target: &[Value],
) -> Result<Value> {
    let newline = files::newline(machine, options.get("LineEnding"))?;
    let whole: String = lines.iter().map(|line| line.replace('\n', newline) + newline).collect();
    let name = text(&target[0])?;
    if !name.is_empty() {
        let encoding = target.get(1).map(TextEncoding::named).transpose()?.flatten();
        let if_exists = options
            .choice("IfExists", &[("Error", IfExists::Refuse), ("Replace", IfExists::Replace)])?;
        return files::write(machine, Path::new(&name), &whole, encoding, if_exists);
    }
    match target.get(1).map(text).transpose()?.as_deref() {
        None | Some("" | "S") => Ok(Value::text(&whole)),
        Some("N") => lines::nested(lines),
        Some(_) => Err(Error::domain("the form is 'S' for one text, or 'N' for lines")),
    }
}
