//! A whole way of showing values, as a manifest describes it.

use serde::Deserialize;

use super::boxes::{self, Strokes};
use super::spaced::{self, Spaced};
use super::{
    Alignment, Notation, Picture, brackets, check_printable, columns, corners, parentheses, squares,
};
use crate::array::arithmetic::collect;
use crate::array::{Array, Data, Kind, Result, Shape, Value, check_size, poll};

/// How the elements of an array are arranged. Each is described by the module of its name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Arrangement {
    #[default]
    Brackets,
    Boxes,
    Spaced,
    Corners,
    Parentheses,
    Squares,
}

/// All that decides the text of a value in a dialect that is only data.
#[derive(Clone, Debug)]
pub(crate) struct Style {
    pub notation: Notation,
    pub layout: Arrangement,
    /// Heeded by the layouts `brackets` and `boxes`.
    pub alignment: Alignment,
    pub strokes: Strokes,
}

impl Default for Style {
    fn default() -> Style {
        Style {
            notation: Notation::CONVENTIONAL,
            layout: Arrangement::default(),
            alignment: Alignment::default(),
            strokes: boxes::LINES,
        }
    }
}

impl Style {
    /// What is printed for a value, with a line end after each line. An array that has no rows may
    /// have no lines.
    pub fn printed(&self, value: &Value, origin: i64) -> Result<String> {
        let spell = &|atom: &Value| self.spell(atom);
        let text = match self.layout {
            Arrangement::Brackets => brackets::show(value, self.alignment, spell)?,
            Arrangement::Corners => corners::show(value, spell)?,
            Arrangement::Parentheses => parentheses::show(value, origin, spell)?,
            Arrangement::Squares if value.shape().ends_with(&[0, 0]) => return Ok(String::new()),
            Arrangement::Squares => squares::show(value, spell)?,
            Arrangement::Spaced => self.picture(value, true)?.text()?,
            Arrangement::Boxes => return rows_of(&self.formatted(value, origin)?.into_array()),
        };
        Ok(text + "\n")
    }

    /// The characters that show a value: a list if they take one line, and otherwise a table. In the
    /// layout `boxes` text is left as it is, and planes keep their axes.
    pub fn formatted(&self, value: &Value, origin: i64) -> Result<Value> {
        let is_text = value.as_array().map_or(Kind::of(value), Array::kind).is_character();
        let (picture, mut shape) = match self.layout {
            Arrangement::Boxes | Arrangement::Spaced if is_text => return Ok(value.clone()),
            Arrangement::Boxes => {
                let picture = self.picture(value, false)?;
                let mut shape =
                    Shape::from_slice(value.shape().split_last().map_or(&[], |own| own.1));
                if value.as_array().is_some_and(boxes::is_nested) {
                    shape.pop();
                    shape.push(picture.height() / shape.iter().product::<usize>());
                }
                (picture, shape)
            }
            Arrangement::Spaced if spaced::is_one_line(value) => {
                (self.picture(value, true)?, Shape::new())
            }
            _ => {
                let text = self.printed(value, origin)?;
                let parts: Vec<_> = text
                    .lines()
                    .enumerate()
                    .map(|(row, own)| (row, 0, Picture::line(own)))
                    .collect();
                let width = parts.iter().map(|(.., line)| line.width()).max().unwrap_or(0);
                let shape = Shape::from_iter(Some(parts.len()).filter(|rows| *rows != 1));
                (Picture::frame(parts.len(), width, parts), shape)
            }
        };
        shape.push(picture.width());
        Ok(Array::new(shape, picture.characters()?).into())
    }

    /// For the layouts `boxes` and `spaced`.
    fn picture(&self, value: &Value, gaps: bool) -> Result<Picture> {
        check_printable(value, size_of::<u32>(), Array::len)?;
        if self.layout == Arrangement::Spaced {
            return Spaced::new(&self.notation, &|atom| self.spell(atom)).picture(value, gaps);
        }
        boxes::picture(value, gaps, &self.strokes, &|array, gaps| self.simple(array, gaps))
    }

    /// An array with no array in it, as it stands in a box.
    fn simple(&self, array: &Array, gaps: bool) -> Result<Picture> {
        if array.kind().is_character() || array.is_empty() {
            return Picture::of_characters(&without_line_ends(array)?, gaps);
        }
        // Beside a fraction, a large whole number is rounded too.
        let is_exact = self.notation.digits.is_none()
            || array.kind() != Kind::F64
            || array.iter().all(|number| number.as_integer().is_some());
        let numeral = |atom: Value| match atom.as_number() {
            Some(number) if !is_exact => Ok(self.notation.rounded(&number)),
            _ => poll().and_then(|()| self.spell(&atom)),
        };
        check_size(array.len().saturating_mul(4), Kind::Boxed)?;
        if array.rank() <= 1 {
            let mut line = String::new();
            for atom in array.iter() {
                line.extend([if line.is_empty() { "" } else { " " }, &numeral(atom)?]);
            }
            return Ok(Picture::Line(line));
        }
        let cells = array.iter().map(|atom| numeral(atom).map(Picture::Line));
        columns::lay_out(array.shape(), cells.collect::<Result<_>>()?, gaps, |cells, column| {
            let numerals = column.map(|index| cells[index].as_line().unwrap_or_default());
            numerals.map(|own| self.alignment.before_anchor(own).chars().count()).collect()
        })
    }

    fn spell(&self, atom: &Value) -> Result<String> {
        Ok(match atom {
            Value::Char(code) => format!("{:?}", code.to_char()),
            Value::Primitive(primitive) => primitive.name.into(),
            Value::Native(native) => native.name.into(),
            Value::Closure(closure) => closure.block.text().into(),
            Value::Derived(_) => brackets::inline(atom, &|part| self.spell(part))?,
            _ => self.notation.atom(atom).unwrap_or_else(|| "·".into()),
        })
    }
}

/// A line end inside a box would break it, and is shown as a blank.
fn without_line_ends(text: &Array) -> Result<Array> {
    let is_end = |own: &Value| matches!(own, Value::Char(code) if matches!(code.get(), 10 | 13));
    if !text.iter().any(|character| is_end(&character)) {
        return Ok(text.clone());
    }
    let shown = |index| Ok(Some(text.get(index)).filter(|own| !is_end(own)).unwrap_or(' '.into()));
    Ok(Array::new(text.shape(), collect(text.len(), shown)?))
}

/// The rows of an array of characters, with blank lines between its planes.
fn rows_of(text: &Array) -> Result<String> {
    let (&width, frame) = text.shape().split_last().unwrap_or((&1, &[]));
    let rows = crate::array::element_count(frame)?;
    check_size(rows, Kind::I32)?;
    let mut printed = String::new();
    for row in 0..rows {
        poll()?;
        printed += &"\n".repeat(columns::axes_ended(row, frame));
        let line: Data = text.data().slice(row * width..(row + 1) * width);
        printed.extend([line.as_text().as_deref().unwrap_or_default(), "\n"]);
    }
    Ok(printed)
}
