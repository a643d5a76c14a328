//! The `squares` layout: an array of rank 0 stands in square brackets, and every column of a matrix
//! is as wide as the widest.

use super::columns::axes_ended;
use super::{Spell, check_printable};
use crate::array::{Array, Kind, Result, Value, check_size, deeper, poll};

/// About what an element takes in print.
const BYTES_PER_ELEMENT: usize = 8;

pub(crate) fn show(value: &Value, spell: Spell) -> Result<String> {
    check_printable(value, BYTES_PER_ELEMENT, Array::len)?;
    let mut printer = SquaresPrinter { text: String::new(), spell };
    printer.value(value)?;
    Ok(printer.text)
}

struct SquaresPrinter<'a> {
    text: String,
    spell: Spell<'a>,
}

impl SquaresPrinter<'_> {
    fn value(&mut self, value: &Value) -> Result<()> {
        let Some(unit) = value.as_array().filter(|array| array.rank() == 0) else {
            return self.contents(value, "");
        };
        self.text += "[ ";
        deeper(|| self.contents(&unit.get(0), "  "))?;
        self.text += " ]";
        Ok(())
    }

    /// `indent` goes before each row of a matrix but the first.
    fn contents(&mut self, value: &Value, indent: &str) -> Result<()> {
        match value {
            Value::Array(array) => return self.array(array, indent),
            Value::Char(code) => self.text.push(code.to_char()),
            atom => self.text += &(self.spell)(atom)?,
        }
        Ok(())
    }

    fn array(&mut self, array: &Array, indent: &str) -> Result<()> {
        let gap = if array.kind().is_character() { "" } else { " " };
        match array.shape() {
            _ if array.is_empty() => {}
            [.., rows, columns] => {
                let size = rows * columns;
                for plane in 0..array.len() / size {
                    if plane > 0 {
                        self.text += &"\n".repeat(axes_ended(plane * size, array.shape()));
                        self.text += indent;
                    }
                    let cells = (plane * size..).take(size).map(|index| array.get(index));
                    self.plane(cells, *columns, gap, indent)?;
                }
            }
            _ => {
                for (index, element) in array.iter().enumerate() {
                    poll()?;
                    self.text += if index > 0 { gap } else { "" };
                    self.value(&element)?;
                }
            }
        }
        Ok(())
    }

    /// Every cell is aligned on the right to the one widest.
    fn plane(
        &mut self,
        cells: impl Iterator<Item = Value>,
        columns: usize,
        gap: &str,
        indent: &str,
    ) -> Result<()> {
        let (start, mut ends) = (self.text.len(), vec![0]);
        for cell in cells {
            poll()?;
            self.value(&cell)?;
            ends.push(self.text.len() - start);
        }
        let written = self.text.split_off(start);
        let cells = ends.windows(2).map(|bounds| &written[bounds[0]..bounds[1]]);
        let widest = cells.clone().map(width).max().unwrap_or(0);
        check_size(widest.saturating_mul(ends.len()), Kind::C8)?;
        for (index, cell) in cells.enumerate() {
            match index % columns {
                0 if index == 0 => {}
                0 => self.text.extend(["\n", indent]),
                _ => self.text += gap,
            }
            self.text.extend(std::iter::repeat_n(' ', widest - width(cell)));
            self.text += cell;
        }
        Ok(())
    }
}

/// A cell of one character is never padded, even if that is a line break.
fn width(cell: &str) -> usize {
    let widest = cell.split('\n').map(|line| line.chars().count()).max();
    widest.unwrap_or(0).max(1)
}
