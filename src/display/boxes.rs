//! The `boxes` layout: each element of a nested array in a box of its own, at the top left.

use foldhash::HashMap;

use super::columns::axes_ended;
use super::picture::{Picture, PlacedPicture, add};
use crate::array::{Array, Data, Kind, Result, Value, check_size, deeper, poll};

/// The characters of a box: its nine joints, row by row, and then its upright and its rule.
pub(crate) type Strokes = [char; 11];

pub(crate) const LINES: Strokes = ['┌', '┬', '┐', '├', '┼', '┤', '└', '┴', '┘', '│', '─'];

/// Lays out an array that has no array in it, with blank lines between its planes if asked.
pub(crate) type Simple<'a> = &'a dyn Fn(&Array, bool) -> Result<Picture>;

/// Draws the boxes, and leaves what is in the innermost to `simple`. Without `gaps`, no blank lines
/// part the planes of the outermost array.
pub(crate) fn picture(
    value: &Value,
    gaps: bool,
    strokes: &Strokes,
    simple: Simple,
) -> Result<Picture> {
    Boxes { strokes, simple, shared: HashMap::default() }.picture(&value.clone().into_array(), gaps)
}

/// Whether the array has an array in it.
pub(super) fn is_nested(array: &Array) -> bool {
    matches!(array.data(), Data::Boxed(items) if items.iter().any(|item| item.as_array().is_some()))
}

struct Boxes<'a> {
    strokes: &'a Strokes,
    simple: Simple<'a>,
    /// The pictures of the nested arrays that have been met, by identity.
    shared: HashMap<usize, Picture>,
}

impl Boxes<'_> {
    fn picture(&mut self, array: &Array, gaps: bool) -> Result<Picture> {
        if !is_nested(array) {
            return (self.simple)(array, gaps);
        }
        if let Some(known) = self.shared.get(&array.identity()) {
            return Ok(known.clone());
        }
        check_size(array.len().saturating_mul(8), Kind::Boxed)?;
        let inside = |item: Value| poll().and_then(|()| self.picture(&item.into_array(), true));
        let cells = deeper(|| array.iter().map(inside).collect::<Result<_>>())?;
        let picture = self.grid(array.shape(), cells, gaps)?;
        self.shared.insert(array.identity(), picture.clone());
        Ok(picture)
    }

    /// Every plane has the same widths and heights.
    fn grid(&self, shape: &[usize], cells: Vec<Picture>, gaps: bool) -> Result<Picture> {
        let (&columns, frame) = shape.split_last().unwrap_or((&1, &[]));
        let rows = frame.last().copied().unwrap_or(1);
        let (mut widths, mut heights) = (vec![0; columns], vec![0; rows]);
        for (index, cell) in cells.iter().enumerate() {
            let (row, column) = (index / columns % rows, index % columns);
            widths[column] = widths[column].max(cell.width());
            heights[row] = heights[row].max(cell.height());
        }
        let width = widths.iter().try_fold(columns + 1, |sum, width| add(sum, *width))?;
        check_size(width.saturating_mul(4), Kind::C32)?;
        let [.., upright, rule] = *self.strokes;
        let joints = |row: usize| [0, 1, 2].map(|place| self.strokes[3 * row + place]);
        let [top, between, bottom] = [0, 1, 2].map(|row| edge(&widths, joints(row), rule));
        let sides = edge(&widths, [upright; 3], ' ');

        let (mut parts, mut height): (Vec<PlacedPicture>, usize) = (Vec::new(), 0);
        let (count, mut cells) = (cells.len() / columns, cells.into_iter());
        for number in 0..count {
            let (row, tall) = (number % rows, heights[number % rows]);
            check_size(tall.saturating_mul(4), Kind::Boxed)?;
            height += if gaps { axes_ended(number, frame) } else { 0 };
            parts.push((height, 0, if row == 0 { top.clone() } else { between.clone() }));
            parts.extend((1..=tall).map(|line| (height + line, 0, sides.clone())));
            let mut left = 1;
            for (width, cell) in widths.iter().zip(cells.by_ref()) {
                parts.push((height + 1, left, cell));
                left += width + 1;
            }
            height = add(height + 1, tall)?;
            if row + 1 == rows {
                parts.push((height, 0, bottom.clone()));
                height += 1;
            }
        }
        Ok(Picture::frame(height, width, parts))
    }
}

/// One line across a row of boxes, as a frame so that it is cheap to repeat.
fn edge(widths: &[usize], [first, middle, last]: [char; 3], between: char) -> Picture {
    let mut line = String::new();
    for (index, width) in widths.iter().enumerate() {
        line.push(if index == 0 { first } else { middle });
        line.extend(std::iter::repeat_n(between, *width));
    }
    line.push(last);
    let line = Picture::Line(line);
    Picture::frame(1, line.width(), vec![(0, 0, line)])
}
