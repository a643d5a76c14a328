//! What `]display` draws: a frame around every array, marked with its axes and its type.
//!
//! `→` and `↓` mark axes, and `⊖` and `⌽` empty ones. At the foot, `~` marks numbers, `+` a mixture,
//! `#` namespaces and `∊` nesting. An empty array shows its prototype.

use crate::array::{
    Array, Kind, Profile, Result, Value, check_size, deeper, element_count, poll, structure,
};
use crate::display::{Picture, axes_ended};
use crate::primitive::arguments::is_simple;

pub(super) fn picture(value: &Value, precision: usize, profile: &Profile) -> Result<Picture> {
    poll()?;
    let Value::Array(array) = value else {
        // A scalar takes as many lines as a framed vector does.
        let scalar = super::picture(value, precision, true)?;
        let (width, mark) =
            (scalar.width(), if matches!(value, Value::Char(_)) { "-" } else { "" });
        return Ok(Picture::frame(3, width, vec![(1, 0, scalar), (2, 0, Picture::line(mark))]));
    };
    let shown: Value =
        if array.is_empty() { prototypes(array, profile)? } else { array.clone() }.into();
    let inside = match &shown {
        Value::Array(nested) if !is_simple(&shown) => deeper(|| grid(nested, precision, profile))?,
        _ => super::picture(&shown, precision, true)?,
    };
    Ok(framed(inside, array.shape(), type_mark(&shown.into_array())))
}

fn prototypes(empty: &Array, profile: &Profile) -> Result<Array> {
    let shape: Vec<usize> = empty.shape().iter().map(|length| *length.max(&1)).collect();
    let count = element_count(&shape)?;
    check_size(count, Kind::Boxed)?;
    Ok(Array::new(shape, std::iter::repeat_n(structure::padding(empty, profile), count).collect()))
}

fn type_mark(array: &Array) -> char {
    let mark = |item: Value| match item {
        Value::Array(_) => '∊',
        Value::Char(_) => '─',
        Value::Namespace(_) => '#',
        _ => '~',
    };
    let join = |one, other| match (one, other) {
        ('∊', _) | (_, '∊') => '∊',
        _ if one == other => one,
        _ => '+',
    };
    array.iter().map(mark).reduce(join).unwrap_or('─')
}

fn grid(array: &Array, precision: usize, profile: &Profile) -> Result<Picture> {
    check_size(array.len().saturating_mul(8), Kind::Boxed)?;
    let cells =
        array.iter().map(|item| picture(&item, precision, profile)).collect::<Result<Vec<_>>>()?;
    let (&columns, frame) = array.shape().split_last().unwrap_or((&1, &[]));
    let mut lefts = vec![1];
    for column in 0..columns {
        let widest = cells.iter().skip(column).step_by(columns).map(Picture::width).max();
        lefts.push(lefts[column] + widest.unwrap_or(0) + 1);
    }
    let (mut parts, mut height) = (Vec::new(), 0);
    for (number, row) in cells.chunks(columns).enumerate() {
        height += axes_ended(number, frame);
        parts.extend(row.iter().zip(&lefts).map(|(cell, left)| (height, *left, cell.clone())));
        height += row.iter().map(Picture::height).max().unwrap_or(0);
    }
    Ok(Picture::frame(height, lefts[columns], parts))
}

/// The left side has a line for each axis but the last.
fn framed(inside: Picture, shape: &[usize], type_mark: char) -> Picture {
    let (across, down) = match shape.split_last() {
        None => ('─', &[][..]),
        Some((0, leading)) => ('⊖', leading),
        Some((_, leading)) => ('→', leading),
    };
    let (sides, height, width) = (down.len().max(1), inside.height(), inside.width());
    let rule = |first: &str, mark: char, last: char| {
        Picture::line(format!("{}{mark}{}{last}", first.repeat(sides), "─".repeat(width - 1)))
    };
    let mut parts =
        vec![(0, 0, rule("┌", across, '┐')), (height + 1, 0, rule("└", type_mark, '┘'))];
    for row in 1..=height {
        parts.extend([
            (row, 0, Picture::line("│".repeat(sides))),
            (row, sides + width, Picture::line("│")),
        ]);
    }
    let arrows: String = down.iter().map(|length| if *length == 0 { '⌽' } else { '↓' }).collect();
    parts.extend([(1, 0, Picture::line(arrows)), (1, sides, inside)]);
    Picture::frame(height + 2, sides + width + 1, parts)
}
