//! The `corners` layout: a short list on one line in `⟨⟩`, and any other array between the two
//! corners of a frame, which has a mark for its rank.

use super::columns::{self, gap_before};
use super::picture::{Picture, PlacedPicture};
use super::{Spell, check_printable};
use crate::array::{Array, Error, Kind, Result, Value, check_size, deeper, poll};

/// Frames this deep already fill 32 million characters.
const MAX_DEPTH: usize = 2000;
/// How deeply `⟨⟩` may nest on one line.
const MAX_LINE_NESTING: i64 = 2;

pub(crate) fn show(value: &Value, spell: Spell) -> Result<String> {
    check_printable(value, size_of::<PlacedPicture>(), Array::len)?;
    picture(value, 0, spell)?.text()
}

/// The text of an array that needs no frame.
pub(crate) fn line(array: &Array, spell: Spell) -> Result<Option<String>> {
    Ok(picture(&array.clone().into(), 0, spell)?.as_line().map(str::to_owned))
}

/// A list of characters in quotes, unless it is empty or holds something else.
pub(crate) fn quoted(array: &Array) -> Option<String> {
    let text = array.data().as_text().filter(|_| array.rank() == 1 && !array.is_empty())?;
    Some(format!("\"{}\"", text.replace('"', "\"\"")))
}

fn picture(value: &Value, depth: usize, spell: Spell) -> Result<Picture> {
    let Value::Array(array) = value else {
        return spell(value).map(Picture::Line);
    };
    poll()?;
    if array.is_empty() {
        return empty(array.shape(), spell);
    }
    if let Some(text) = array.data().as_text() {
        return Ok(quoted(array).map_or_else(|| characters(array.shape(), &text), Picture::Line));
    }
    if depth == MAX_DEPTH {
        return Err(Error::limit(format!(
            "a value nested more than {MAX_DEPTH} deep is too large to show"
        )));
    }
    let inner = |element| picture(&element, depth + 1, spell);
    let elements: Vec<Picture> = deeper(|| array.iter().map(inner).collect::<Result<_>>())?;
    if let Some(line) = one_line(array, &elements) {
        return Ok(Picture::Line(line));
    }
    let is_number = |index| array.get(index).is_number();
    let grid = columns::lay_out(array.shape(), elements, true, |cells, column| {
        anchors(cells, column.clone().all(is_number), column)
    })?;
    Ok(framed(array.rank(), grid.height(), grid.width(), vec![(1, 2, grid)]))
}

fn empty(shape: &[usize], spell: Spell) -> Result<Picture> {
    Ok(match *shape {
        [_] => Picture::line("⟨⟩"),
        [rows, 0] => {
            check_size(rows, Kind::I64)?;
            let side = Picture::line(if rows == 0 { "└" } else { "╵" });
            let corners = [(0, 0, Picture::line("┌┐")), (rows + 1, 1, Picture::line("┘"))];
            Picture::frame(rows + 2, 2, corners.into_iter().chain([(1, 0, side)]).collect())
        }
        _ => {
            let lengths = shape.iter().map(|length| spell(&(*length as f64).into()));
            Picture::Line(format!("↕{}", lengths.collect::<Result<Vec<_>>>()?.join("‿")))
        }
    })
}

fn one_line(array: &Array, elements: &[Picture]) -> Option<String> {
    let mut line = (array.rank() == 1).then(|| String::from("⟨"))?;
    for element in elements {
        line.extend([" ", element.as_line()?]);
    }
    let nesting = |depth: i64, character| {
        Some(depth + i64::from(character == '⟨') - i64::from(character == '⟩'))
            .filter(|depth| *depth <= MAX_LINE_NESTING)
    };
    line.chars().try_fold(0, nesting).map(|_| line + " ⟩")
}

/// Puts the corners and the mark of the rank around parts that start at row 1 and column 2.
fn framed(rank: usize, height: usize, width: usize, mut parts: Vec<PlacedPicture>) -> Picture {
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
    Picture::frame(height + 2, width, parts)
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

/// Numbers line up at the decimal point if they have the same exponent, and otherwise on the right.
/// Anything else lines up on the left.
fn anchors(cells: &[Picture], is_numeric: bool, column: columns::ColumnPositions) -> Vec<usize> {
    let numbers = column.clone().map(|index| cells[index].as_line().filter(|_| is_numeric));
    let Some(numbers) = numbers.collect::<Option<Vec<&str>>>() else {
        return vec![0; column.len()];
    };
    let same_exponent =
        numbers.windows(2).all(|pair| pair[0].split('e').nth(1) == pair[1].split('e').nth(1));
    let anchor = |number: &&str| {
        number.chars().take_while(|character| !same_exponent || *character != '.').count()
    };
    numbers.iter().map(anchor).collect()
}
