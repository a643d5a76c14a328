//! Reordering axes, and taking diagonals.
//!
//! The result is the source read with one stride for each axis. Axes that follow each other in
//! both are fused. The last two that remain are then a matrix to flip, rows to copy, or elements
//! to gather.

use super::copy::SHORT_RUN;
use super::flip::{LEAST_SIDE, extend_flipped};
use super::indices::Positions;
use super::layout::{Layout, advance, derive, strides};
use crate::array::{Array, Data, Error, Header, Kind, Profile, Result, Shape, check_size};

/// Sends axis `i` to axis `targets[i]`. Axes with one target give their diagonal.
pub(crate) fn transpose(array: Array, targets: &[usize], profile: &Profile) -> Result<Array> {
    if targets.len() != array.rank() {
        let (given, rank) = (targets.len(), array.rank());
        return Err(Error::length(format!("{given} axes are given for an array of rank {rank}")));
    }
    if targets.iter().enumerate().all(|(axis, target)| axis == *target) {
        return Ok(array);
    }
    let gap = || Error::domain("the axes of the result must be numbered without a gap");
    let last = targets.iter().max().filter(|last| **last < targets.len()).ok_or_else(gap)?;
    let (mut shape, mut steps) =
        (Shape::from_elem(usize::MAX, last + 1), Shape::from_elem(0, last + 1));
    for ((target, length), stride) in targets.iter().zip(array.shape()).zip(strides(array.shape()))
    {
        shape[*target] = shape[*target].min(*length);
        steps[*target] = stride.saturating_add(steps[*target]);
    }
    if shape.contains(&usize::MAX) {
        return Err(gap());
    }
    derive(&array, shape.clone(), profile, |data| {
        extend_strided(data, array.data(), &shape, &steps)
    })
}

pub(crate) fn reverse_axes(array: Array, profile: &Profile) -> Result<Array> {
    if array.rank() == 2 {
        return move_axis(array, 0, 1, profile);
    }
    let targets: Shape = (0..array.rank()).rev().collect();
    transpose(array, &targets, profile)
}

/// Puts one axis in another place, and keeps the order of the rest.
pub(crate) fn move_axis(array: Array, from: usize, to: usize, profile: &Profile) -> Result<Array> {
    Layout::along(array.shape(), from.max(to))?;
    if let (&[rows, columns], true) = (array.shape(), from != to && !array.is_empty())
        && array.kind().is_bytes()
    {
        let (header, source) = (Header::matrix(columns, rows), array.data());
        if array.len() < LEAST_SIDE * LEAST_SIDE {
            return Ok(with_flat!(source, items => header.holding(flipped(items, rows, columns))));
        }
        if rows.min(columns) >= LEAST_SIDE {
            check_size(array.len(), array.kind())?;
            return Ok(header.written(|data| {
                data.put_room(array.kind(), array.len());
                extend_flipped(data, source, 0, rows, columns);
            }));
        }
    }
    let mut targets: Shape = (0..array.rank()).filter(|axis| *axis != to).collect();
    targets.insert(from, to);
    transpose(array, &targets, profile)
}

/// The transpose of a matrix too small for any other method.
fn flipped<T: Copy>(items: &[T], rows: usize, columns: usize) -> Vec<T> {
    let mut flipped = items.to_vec();
    for row in 0..rows {
        for column in 0..columns {
            flipped[column * rows + row] = items[row * columns + column];
        }
    }
    flipped
}

/// Appends the elements of a shape that has some, where a step along each axis moves by that
/// axis's stride in `source`.
pub(super) fn extend_strided(data: &mut Data, source: &Data, shape: &[usize], strides: &[usize]) {
    let (mut shape, mut strides) = fused(shape, strides);
    let mut last_axis = || (shape.pop().unwrap_or(1), strides.pop().unwrap_or(0));
    let (across, down) = (last_axis(), last_axis());
    let mut here = Shape::from_elem(0, shape.len());
    let mut plane = Plane { source, down, across, offsets: Positions::new() };
    loop {
        let offsets = here.iter().zip(&strides).map(|(place, step)| place * step);
        plane.append(data, offsets.sum());
        if !advance(&mut here, &shape) {
            return;
        }
    }
}

/// The last two axes of a walk, each a length and a stride.
struct Plane<'a> {
    source: &'a Data,
    down: (usize, usize),
    across: (usize, usize),
    /// The offsets of the elements in some rows, or in part of one, once they are needed.
    offsets: Positions,
}

impl Plane<'_> {
    const GATHERED: usize = 256;

    fn append(&mut self, data: &mut Data, base: usize) {
        let ((rows, row_stride), (width, stride)) = (self.down, self.across);
        let kind = self.source.kind();
        if row_stride == 1 && stride == rows && rows.min(width) >= LEAST_SIDE && kind != Kind::Boxed
        {
            return extend_flipped(data, self.source, base, width, rows);
        }
        let reach = (width - 1) * stride + 1;
        if rows >= 16 && width <= 16 && row_stride > 0 {
            let offsets: Positions = (0..width).map(|column| column * stride).collect();
            if data.extend_by_pattern(self.source, base, (rows, row_stride), &offsets, reach) {
                return;
            }
        }
        if let (Data::Bits(to), Data::Bits(from), 1, ..=256) =
            (&mut *data, self.source, stride, width)
        {
            return to.extend_by(
                (0..rows).flat_map(|row| from.view().run(base + row * row_stride, width)),
            );
        }
        if stride == 1 && (width >= SHORT_RUN || kind == Kind::Bits) {
            return (0..rows)
                .map(|row| base + row * row_stride)
                .for_each(|start| data.extend_from(self.source, start..start + width));
        }
        let row = |row| data.extend_every(self.source, base + row * row_stride, stride, width);
        if width >= 4 * SHORT_RUN && (0..rows).all(row) {
            return;
        }
        let (together, part) = ((Self::GATHERED / width).clamp(1, rows), width.min(Self::GATHERED));
        if self.offsets.is_empty() {
            (0..together).for_each(|row| {
                self.offsets.extend((0..part).map(|column| row * row_stride + column * stride))
            });
        }
        for row in (0..rows).step_by(together) {
            for column in (0..width).step_by(part) {
                let offsets = &self.offsets[..together.min(rows - row) * part.min(width - column)];
                data.extend_gathered(
                    self.source,
                    base + row * row_stride + column * stride,
                    offsets,
                    1,
                );
            }
        }
    }
}

/// The same walk with as few axes as can be.
fn fused(shape: &[usize], strides: &[usize]) -> (Shape, Shape) {
    let (mut lengths, mut steps) = (Shape::new(), Shape::new());
    for (&length, &stride) in shape.iter().zip(strides).filter(|(length, _)| **length != 1) {
        match (lengths.last_mut(), steps.last_mut()) {
            (Some(outer), Some(step)) if *step == length * stride => {
                (*outer, *step) = (*outer * length, stride)
            }
            _ => {
                lengths.push(length);
                steps.push(stride);
            }
        }
    }
    (lengths, steps)
}
