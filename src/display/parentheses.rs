//! The `parentheses` layout: an inner list stands in parentheses, and an inner matrix in a frame.
//!
//! A value without matrices or line ends is written straight out, in linear time however deep it
//! is. Anything else is laid out from the inside out, as blocks of lines.

use super::Spell;
use crate::array::{Array, Error, Kind, Result, Value, check_size, deeper, element_count, poll};

/// If every column of a matrix is narrower than this, all get the width of the widest.
const NARROW: usize = 5;
/// Each level of boxes copies all that it holds.
const MOST_BOXES: usize = 1000;

const MATRIX_CORNERS: [char; 4] = ['┌', '┐', '└', '┘'];
const VECTOR_CORNERS: [char; 4] = ['╭', '╮', '╰', '╯'];

/// The headings of an array of high rank count from `origin`.
pub(crate) fn show(value: &Value, origin: i64, spell: Spell) -> Result<String> {
    let printer = ParenthesesPrinter { spell, origin };
    let mut text = String::new();
    let Value::Array(array) = value else {
        return printer.write_item(value, 0, &mut text).map(|_| text);
    };
    check_printable(value)?;
    match array.rank() {
        1 if let Some(text) = array.data().as_text() => Ok(text),
        1 if printer.write_items(array, 0, &mut text)? => Ok(text),
        _ => Ok(printer.lines(array, 0)?.join("\n")),
    }
}

/// The text of a vector of characters that has some.
pub(crate) fn string(array: &Array) -> Option<String> {
    array.data().as_text().filter(|text| array.rank() == 1 && !text.is_empty())
}

/// Refuses a value whose text would not fit in memory.
pub(crate) fn check_printable(value: &Value) -> Result<()> {
    // An array of high rank has lines even if it has no elements.
    let flat_parts = |array: &Array| match array.is_empty() && array.rank() > 2 {
        true => array
            .shape()
            .iter()
            .copied()
            .take_while(|length| *length > 0)
            .fold(1, usize::saturating_mul),
        false => array.len(),
    };
    let room = if value.rank() > 1 { Kind::Boxed } else { Kind::I32 };
    super::check_printable(value, room.width(), flat_parts)
}

struct ParenthesesPrinter<'a> {
    spell: Spell<'a>,
    origin: i64,
}

/// An element, laid out.
struct LaidOutElement {
    /// Its lines, which are seldom more than one.
    text: String,
    width: usize,
    is_boxed: bool,
}

impl LaidOutElement {
    fn plain(text: String) -> LaidOutElement {
        LaidOutElement {
            width: text.split('\n').map(width).max().unwrap_or(0),
            text,
            is_boxed: false,
        }
    }
}

impl ParenthesesPrinter<'_> {
    /// Writes the elements of a vector, unless they need more than one line.
    fn write_items(&self, vector: &Array, depth: usize, text: &mut String) -> Result<bool> {
        for (index, item) in vector.iter().enumerate() {
            poll()?;
            if index > 0 {
                text.push(' ');
            }
            if !self.write_item(&item, depth, text)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn write_item(&self, item: &Value, depth: usize, text: &mut String) -> Result<bool> {
        let start = text.len();
        match item {
            Value::Char(code) => text.push(code.to_char()),
            Value::Array(array) if array.rank() != 1 => return needs_lines(depth),
            Value::Array(array) if let Some(string) = string(array) => *text += &string,
            Value::Array(array) => {
                text.push('(');
                let fits = deeper(|| self.write_items(array, depth + 1, text))?;
                text.push(')');
                return Ok(fits);
            }
            atom => *text += &(self.spell)(atom)?,
        }
        if text[start..].contains('\n') { needs_lines(depth) } else { Ok(true) }
    }

    fn cell(&self, item: &Value, depth: usize) -> Result<LaidOutElement> {
        poll()?;
        let mut text = String::new();
        let fits = self.write_item(item, depth, &mut text)?;
        let Some(array) = item.as_array().filter(|array| !fits && string(array).is_none()) else {
            return Ok(LaidOutElement::plain(text));
        };
        let lines = deeper(|| self.lines(array, depth + 1))?;
        match (array.rank(), &lines[..]) {
            (_, []) => Ok(LaidOutElement::plain("[]".into())),
            (1, [line]) => Ok(LaidOutElement::plain(format!("({line})"))),
            (1, _) => boxed(&lines, VECTOR_CORNERS),
            _ => boxed(&lines, MATRIX_CORNERS),
        }
    }

    fn lines(&self, array: &Array, depth: usize) -> Result<Vec<String>> {
        let (shape, mut lines) = (array.shape(), Vec::new());
        if shape.len() == 2 && array.is_empty() {
            return Ok(lines);
        }
        let cells: Vec<LaidOutElement> =
            array.iter().map(|item| self.cell(&item, depth)).collect::<Result<_>>()?;
        if shape.len() <= 1 {
            row(&cells, &cells.iter().map(|cell| cell.width).collect::<Vec<_>>(), "", &mut lines)?;
            return Ok(lines);
        }
        let (frame, block) = shape.split_at(shape.len().saturating_sub(3));
        // An empty axis leaves the headings of the axes before it.
        let headed = &frame[..frame.iter().position(|length| *length == 0).unwrap_or(frame.len())];
        let indent = "  ".repeat(frame.len());
        let (count, size) = (element_count(headed)?, cells.len() / element_count(frame)?.max(1));
        check_size(count.saturating_add(frame.len()).saturating_mul(frame.len()), Kind::Boxed)?;
        let layouts = layouts(array, &cells, count, size);
        for (number, layout) in layouts.iter().enumerate() {
            if number > 0 {
                lines.push(String::new());
            }
            self.headings(headed, shape.len(), number, &mut lines);
            if headed.len() == frame.len() {
                planes(block, &cells[number * size..][..size], layout, &indent, &mut lines)?;
            }
        }
        Ok(lines)
    }

    /// `[1 2 * * *]:`, for each leading axis on which this block is the start of something.
    fn headings(&self, frame: &[usize], rank: usize, mut number: usize, lines: &mut Vec<String>) {
        let mut position = vec![0; frame.len()];
        for (index, length) in position.iter_mut().zip(frame).rev() {
            (*index, number) = (number % length, number / length);
        }
        let first = position.iter().rposition(|index| *index > 0).unwrap_or(0);
        for axis in first..frame.len() {
            let indices =
                position[..=axis].iter().map(|index| (*index as i64 + self.origin).to_string());
            let stars = std::iter::repeat_n("*".to_owned(), rank - axis - 1);
            lines.push(format!("[{}]:", indices.chain(stars).collect::<Vec<_>>().join(" ")));
        }
    }
}

/// What `write_item` says of an element that does not fit on a line, `depth` levels down.
fn needs_lines(depth: usize) -> Result<bool> {
    if depth >= MOST_BOXES {
        return Err(Error::limit(format!(
            "this value has more than {MOST_BOXES} levels of boxes to draw"
        )));
    }
    Ok(false)
}

/// The widths of a block's columns, or `None` if it is text.
type ColumnWidths = Option<Vec<usize>>;

/// A block of rank 3 is laid out to suit itself and all the blocks after it.
fn layouts(
    array: &Array,
    cells: &[LaidOutElement],
    count: usize,
    size: usize,
) -> Vec<ColumnWidths> {
    let columns = array.shape().last().copied().filter(|_| size > 0).unwrap_or(0);
    let (mut widths, mut is_text) = (vec![0; columns], true);
    let layout = |block: usize| {
        for index in block * size..(block + 1) * size {
            widths[index % columns] = widths[index % columns].max(cells[index].width);
            is_text &= matches!(array.get(index), Value::Char(_));
        }
        let widest = widths.iter().copied().max().unwrap_or(0);
        (!is_text).then(|| if widest < NARROW { vec![widest; columns] } else { widths.clone() })
    };
    let mut layouts: Vec<ColumnWidths> = (0..count).rev().map(layout).collect();
    layouts.reverse();
    layouts
}

/// A matrix, or several with blank lines between.
fn planes(
    shape: &[usize],
    cells: &[LaidOutElement],
    layout: &ColumnWidths,
    indent: &str,
    lines: &mut Vec<String>,
) -> Result<()> {
    let (planes, rows, columns) = match *shape {
        [planes, rows, columns] => (planes, rows, columns),
        _ => (1, shape[0], shape[1]),
    };
    for plane in 0..planes {
        if plane > 0 {
            lines.push(indent.to_owned());
        }
        for number in plane * rows..(plane + 1) * rows {
            poll()?;
            let cells = &cells[number * columns..][..columns];
            match layout {
                Some(widths) => row(cells, widths, indent, lines)?,
                None => lines.push(
                    [indent].into_iter().chain(cells.iter().map(|cell| &*cell.text)).collect(),
                ),
            }
        }
    }
    Ok(())
}

/// Cells side by side, flush right. Beside a box, what has none starts on the second line.
fn row(
    cells: &[LaidOutElement],
    widths: &[usize],
    indent: &str,
    lines: &mut Vec<String>,
) -> Result<()> {
    let (top, has_box) = (lines.len(), cells.iter().any(|cell| cell.is_boxed));
    let (mut filled, mut right_edge) = (Vec::new(), 0);
    for (cell, column) in cells.iter().zip(widths) {
        right_edge += column;
        for (line, text) in (usize::from(has_box && !cell.is_boxed)..).zip(cell.text.split('\n')) {
            while filled.len() <= line {
                filled.push(0);
                lines.push(indent.to_owned());
            }
            if text.is_empty() {
                continue;
            }
            let gap = right_edge - filled[line] - width(text);
            check_size(gap + text.len(), Kind::C8)?;
            lines[top + line].extend(std::iter::repeat_n(' ', gap));
            lines[top + line] += text;
            filled[line] = right_edge;
        }
        right_edge += 1;
    }
    Ok(())
}

/// Draws a box. Where the first or last line has only the corners of inner boxes, it shares that.
fn boxed(
    lines: &[String],
    [top_left, top_right, bottom_left, bottom_right]: [char; 4],
) -> Result<LaidOutElement> {
    let is_corner =
        |character| MATRIX_CORNERS.contains(&character) || VECTOR_CORNERS.contains(&character);
    let is_edge = |line: &&String| {
        line.contains(is_corner) && line.chars().all(|own| own == ' ' || is_corner(own))
    };
    let inside = lines.iter().map(|line| width(line)).max().unwrap_or(0);
    check_size(inside.saturating_mul(lines.len()), Kind::C32)?;
    let top = lines.first().filter(is_edge);
    let lines = &lines[usize::from(top.is_some())..];
    let bottom = lines.last().filter(is_edge);
    let lines = &lines[..lines.len() - usize::from(bottom.is_some())];
    let edged = |left, line: Option<&String>, right| {
        let line = line.map_or("", String::as_str);
        format!("{left}{line}{}{right}", " ".repeat(inside - width(line)))
    };
    let mut drawn = vec![edged(top_left, top, top_right)];
    drawn.extend(lines.iter().map(|line| edged('│', Some(line), '│')));
    drawn.push(edged(bottom_left, bottom, bottom_right));
    Ok(LaidOutElement { text: drawn.join("\n"), width: inside + 2, is_boxed: true })
}

/// Characters are counted, however wide they look.
fn width(text: &str) -> usize {
    text.chars().count()
}
