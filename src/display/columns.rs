//! Setting the elements of an array in rows and columns.

use std::iter::StepBy;
use std::ops::Range;

use serde::Deserialize;

use super::picture::{Picture, add};
use crate::array::{Result, poll};

/// The ravel positions of the elements in one column.
pub(super) type ColumnPositions = StepBy<Range<usize>>;

/// Where the numbers of a column line up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Alignment {
    #[default]
    Right,
    Left,
    /// At the decimal point.
    Point,
}

impl Alignment {
    /// The part of a numeral that lies to the left of the place that lines up.
    pub(super) fn before_anchor(self, numeral: &str) -> &str {
        match self {
            Alignment::Right => numeral,
            Alignment::Left => "",
            Alignment::Point => numeral.split('.').next().unwrap_or_default(),
        }
    }
}

/// How many of the inner axes of `shape` start afresh at a position in its ravel. Counting rows,
/// that is the blank lines before one: 1 if a plane has just ended, 2 if a cube has, and so on.
pub(crate) fn axes_ended(position: usize, shape: &[usize]) -> usize {
    let sizes = shape.iter().skip(1).rev().scan(1, |size, length| {
        *size *= length;
        Some(*size)
    });
    sizes.take_while(|size| position > 0 && position.is_multiple_of(*size)).count()
}

/// The blank lines before the row that starts at this position.
pub(super) fn gap_before(position: usize, shape: &[usize]) -> usize {
    axes_ended(position, shape).saturating_sub(1)
}

/// Sets some `cells` in columns that are one blank apart. For a column, `anchors` gives the place in
/// each cell that is to line up with the others. With `gaps`, blank lines part the planes.
pub(super) fn lay_out(
    shape: &[usize],
    cells: Vec<Picture>,
    gaps: bool,
    anchors: impl Fn(&[Picture], ColumnPositions) -> Vec<usize>,
) -> Result<Picture> {
    let count = shape.last().copied().unwrap_or(1);
    let (mut starts, mut width) = (vec![0; cells.len()], 0);
    for first in 0..count {
        poll()?;
        let column = (first..cells.len()).step_by(count);
        let anchors = anchors(&cells, column.clone());
        let line = add(width + usize::from(first > 0), anchors.iter().copied().max().unwrap_or(0))?;
        for (index, anchor) in column.zip(anchors) {
            starts[index] = line - anchor;
            width = width.max(add(starts[index], cells[index].width())?);
        }
    }
    let (mut parts, mut top, mut height) = (Vec::with_capacity(cells.len()), 0, 0);
    for (index, cell) in cells.into_iter().enumerate() {
        if index.is_multiple_of(count) {
            top = height + if gaps { gap_before(index, shape) } else { 0 };
        }
        height = height.max(add(top, cell.height())?);
        parts.push((top, starts[index], cell));
    }
    Ok(Picture::frame(height, width, parts))
}
