//! Values as they are shown to a person: a short list on one line, and other arrays in frames.
//!
//! A value is first laid out as a tree of pictures that know their sizes, and then painted once,
//! so the time is in proportion to the text, however deep the frames nest.

use super::spelling::{self, Style};
use crate::array::{Array, Error, Kind, Result, Value, check_size, deeper, element_count, poll};
use crate::display::{axes_ended, check_printable};

/// Frames this deep already fill 32 million characters.
const MAX_DEPTH: usize = 2000;
/// How deeply `⟨⟩` may nest on one line.
const MAX_LINE_NESTING: i64 = 2;

enum Picture {
    Line(String),
    /// Each part has its row and column.
    Frame {
        height: usize,
        width: usize,
        parts: Vec<(usize, usize, Picture)>,
    },
}

pub(super) fn display(value: &Value) -> Result<String> {
    check_printable(value, size_of::<(usize, usize, Picture)>(), Array::len)?;
    let picture = Shown { depth: 0 }.picture(value)?;
    let (height, width) = match picture {
        Picture::Line(line) => return Ok(line),
        Picture::Frame { height, width, .. } => (height, width + 1),
    };
    check_size(element_count(&[height, width])?, Kind::I64)?;
    let mut canvas = vec![' '; height * width];
    let mut pending = vec![(0, picture)];
    while let Some((corner, picture)) = pending.pop() {
        match picture {
            Picture::Line(line) => canvas[corner..]
                .iter_mut()
                .zip(line.chars())
                .for_each(|(place, character)| *place = character),
            Picture::Frame { parts, .. } => pending.extend(
                parts.into_iter().map(|(row, column, part)| (corner + row * width + column, part)),
            ),
        }
    }
    canvas.chunks_mut(width).for_each(|row| row[width - 1] = '\n');
    canvas.pop();
    Ok(canvas.into_iter().collect())
}

impl Picture {
    fn line(text: impl Into<String>) -> Picture {
        Picture::Line(text.into())
    }

    fn height(&self) -> usize {
        if let Picture::Frame { height, .. } = self { *height } else { 1 }
    }

    fn width(&self) -> usize {
        match self {
            Picture::Line(line) => line.chars().count(),
            Picture::Frame { width, .. } => *width,
        }
    }
}

struct Shown {
    depth: usize,
}

impl Style for Shown {
    fn array(&mut self, array: &Array, text: &mut String) -> Result<()> {
        match self.picture(&array.clone().into())? {
            Picture::Line(line) => text.push_str(&line),
            Picture::Frame { .. } => text.push_str("*array*"),
        }
        Ok(())
    }

    fn opaque(&mut self, description: &str, text: &mut String) -> Result<()> {
        text.push_str(description);
        Ok(())
    }
}

impl Shown {
    fn picture(&mut self, value: &Value) -> Result<Picture> {
        let Value::Array(array) = value else {
            let mut line = String::new();
            return spelling::write(value, self, &mut line).map(|()| Picture::Line(line));
        };
        poll()?;
        if array.is_empty() {
            return empty(array.shape());
        }
        if let Some(text) = array.data().as_text() {
            return Ok(spelling::quoted(array)
                .map_or_else(|| characters(array.shape(), &text), Picture::Line));
        }
        if self.depth == MAX_DEPTH {
            return Err(Error::limit(format!(
                "a value nested more than {MAX_DEPTH} deep is too large to show"
            )));
        }
        self.depth += 1;
        let elements: Result<Vec<Picture>> =
            deeper(|| array.iter().map(|element| self.picture(&element)).collect());
        self.depth -= 1;
        let elements = elements?;
        Ok(one_line(array, &elements).map_or_else(|| grid(array, elements), Picture::Line))
    }
}

fn empty(shape: &[usize]) -> Result<Picture> {
    Ok(match *shape {
        [_] => Picture::line("⟨⟩"),
        [rows, 0] => {
            check_size(rows, Kind::I64)?;
            let sides =
                if rows == 0 { (1, 0, Picture::line("└")) } else { (1, 0, Picture::line("╵")) };
            Picture::Frame {
                height: rows + 2,
                width: 2,
                parts: vec![(0, 0, Picture::line("┌┐")), sides, (rows + 1, 1, Picture::line("┘"))],
            }
        }
        _ => Picture::Line(format!(
            "↕{}",
            shape
                .iter()
                .map(|length| spelling::number(*length as f64))
                .collect::<Vec<_>>()
                .join("‿")
        )),
    })
}

fn one_line(array: &Array, elements: &[Picture]) -> Option<String> {
    let mut line = (array.rank() == 1).then(|| String::from("⟨"))?;
    for element in elements {
        let Picture::Line(text) = element else {
            return None;
        };
        line.extend([" ", text]);
    }
    let nesting = |depth: i64, character| {
        Some(depth + i64::from(character == '⟨') - i64::from(character == '⟩'))
            .filter(|depth| *depth <= MAX_LINE_NESTING)
    };
    line.chars().try_fold(0, nesting).map(|_| line + " ⟩")
}

/// The blank lines before the row that starts at this position.
fn gap_before(position: usize, shape: &[usize]) -> usize {
    axes_ended(position, shape).saturating_sub(1)
}

/// Puts the corners and the mark of the rank around parts that start at row 1 and column 2.
fn framed(
    rank: usize,
    height: usize,
    width: usize,
    mut parts: Vec<(usize, usize, Picture)>,
) -> Picture {
    let top = match rank {
        0 => "┌·".into(),
        1..=5 => "┌─".into(),
        _ => format!("┌{rank}"),
    };
    let side = ["·", "·", "╵", "╎", "┆", "┊"][rank.min(5)];
    let width = (width + 4).max(top.chars().count());
    parts.extend([
        (0, 0, Picture::Line(top)),
        (1, 0, Picture::line(side)),
        (height + 1, width - 1, Picture::line("┘")),
    ]);
    Picture::Frame { height: height + 2, width, parts }
}

fn characters(shape: &[usize], text: &str) -> Picture {
    let visible = |character: char| match u32::from(character) {
        code @ ..0x20 => char::from_u32(0x2400 + code).unwrap_or(character),
        0x7f => '␡',
        _ => character,
    };
    let (text, width): (Vec<char>, usize) =
        (text.chars().map(visible).collect(), shape.last().copied().unwrap_or(1));
    let quote = if shape.is_empty() { "'" } else { "\"" };
    let (mut parts, mut height) = (vec![(1, 1, Picture::line(quote))], 0);
    for (row, line) in text.chunks(width).enumerate() {
        let gap = gap_before(row * width, shape);
        height += gap + 1;
        parts.extend((gap > 0).then(|| (height, 1, Picture::line("·"))));
        parts.push((height, 2, Picture::Line(line.iter().collect())));
    }
    parts.push((height, width + 2, Picture::line(quote)));
    framed(shape.len(), height, width, parts)
}

fn grid(array: &Array, elements: Vec<Picture>) -> Picture {
    let columns = array.shape().last().copied().unwrap_or(1);
    let (mut starts, mut width) = (vec![0; elements.len()], 0);
    for column in 0..columns {
        let cells: Vec<usize> = (column..elements.len()).step_by(columns).collect();
        let is_numeric = cells.iter().all(|cell| array.get(*cell).is_number());
        let anchors = anchors(cells.iter().map(|cell| &elements[*cell]).collect(), is_numeric);
        let (left, line) = (width, anchors.iter().copied().max().unwrap_or(0));
        for (cell, anchor) in cells.into_iter().zip(anchors) {
            starts[cell] = left + line - anchor;
            width = width.max(starts[cell] + elements[cell].width() + 1);
        }
    }
    let (mut parts, mut top, mut bottom) = (Vec::with_capacity(elements.len() + 3), 0, 0);
    for (index, element) in elements.into_iter().enumerate() {
        if index.is_multiple_of(columns) {
            top = bottom + gap_before(index, array.shape());
        }
        bottom = bottom.max(top + element.height());
        parts.push((top + 1, starts[index] + 2, element));
    }
    framed(array.rank(), bottom, width - 1, parts)
}

/// The place in each picture of a column that lines up with the others. Numbers line up at the
/// decimal point if they have the same exponent, and otherwise on the right.
fn anchors(column: Vec<&Picture>, is_numeric: bool) -> Vec<usize> {
    let numbers = column.iter().map(|picture| match picture {
        Picture::Line(number) if is_numeric => Some(number.as_str()),
        _ => None,
    });
    let Some(numbers) = numbers.collect::<Option<Vec<&str>>>() else {
        return vec![0; column.len()];
    };
    let same_exponent =
        numbers.windows(2).all(|pair| pair[0].split('e').nth(1) == pair[1].split('e').nth(1));
    numbers
        .iter()
        .map(|number| {
            number.chars().take_while(|character| !same_exponent || *character != '.').count()
        })
        .collect()
}
