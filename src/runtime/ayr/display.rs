//! How values are printed.

use std::fmt::Write;

use super::model::{has_no_value, is_marked, open};
use super::session::Session;
use crate::array::{Array, Kind, Result, Value, check_size, deeper, poll};
use crate::display::{axes_ended, check_printable};
use crate::eval::Machine;
use crate::number::Digits;

/// How a minus sign and infinity are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Notation {
    /// `_1`, `_` and `1e_7`, which read back as ayr.
    Ayr,
    /// `-1`, `Infinity` and `1e-7`.
    Conventional,
}

/// The powers of ten at which a number is written without an exponent.
const PLAIN_EXPONENTS: std::ops::Range<i64> = -6..21;

/// About what an element takes in print.
const BYTES_PER_ELEMENT: usize = 8;

pub(super) fn print(machine: &mut Machine, value: &Value) -> Result<()> {
    if has_no_value(value) {
        return Ok(());
    }
    let text = show(machine, value)?;
    machine.host.print_line(&text)
}

pub(super) fn show(machine: &Machine, value: &Value) -> Result<String> {
    check_printable(value, BYTES_PER_ELEMENT, Array::len)?;
    let mut printer =
        Printer { text: String::new(), notation: machine.state::<Session>().notation };
    printer.value(value)?;
    Ok(printer.text)
}

struct Printer {
    text: String,
    notation: Notation,
}

impl Printer {
    fn value(&mut self, value: &Value) -> Result<()> {
        if !is_marked(value) {
            return self.contents(value, "");
        }
        self.text += "[ ";
        deeper(|| self.contents(&open(value.clone()), "  "))?;
        self.text += " ]";
        Ok(())
    }

    /// `indent` goes before each row of a matrix but the first.
    fn contents(&mut self, value: &Value, indent: &str) -> Result<()> {
        match value {
            Value::Array(array) => return self.array(array, indent),
            Value::Char(code) => self.text.push(code.to_char()),
            Value::Int(integer) => self.integer(*integer),
            Value::Float(float) => self.float(float.get()),
            _ => self.text += "(function)",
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

    fn minus(&mut self, is_negative: bool) {
        match self.notation {
            _ if !is_negative => {}
            Notation::Ayr => self.text.push('_'),
            Notation::Conventional => self.text.push('-'),
        }
    }

    fn integer(&mut self, integer: i64) {
        self.minus(integer < 0);
        _ = write!(self.text, "{}", integer.unsigned_abs());
    }

    fn float(&mut self, float: f64) {
        let is_conventional = self.notation == Notation::Conventional;
        self.minus(float < 0.0);
        if float.is_nan() {
            self.text += "NaN";
        } else if float.is_infinite() {
            self.text += if is_conventional { "Infinity" } else { "_" };
        } else {
            let digits = Digits::shortest(float);
            if PLAIN_EXPONENTS.contains(&digits.exponent) {
                self.text += &digits.positional();
                return;
            }
            self.text += &digits.scientific();
            self.text += if is_conventional && digits.exponent > 0 { "e+" } else { "e" };
            self.integer(digits.exponent);
        }
    }
}

/// A cell of one character is never padded, even if that is a line break.
fn width(cell: &str) -> usize {
    let widest = cell.split('\n').map(|line| line.chars().count()).max();
    widest.unwrap_or(0).max(1)
}
