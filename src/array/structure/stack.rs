//! Merging cells as they are computed, without keeping an array for each.

use super::layout::{concatenated, product};
use super::merge::{merge, mix};
use crate::array::{
    Array, Data, Header, Kind, Profile, Result, Shape, Value, check_size, copy_shape,
};

/// The cells so far: first those that are flat and alike, in one store, and then any others.
#[derive(Default)]
pub(crate) struct Stack {
    /// How many cells are to come, if that is known.
    expected: usize,
    cell: Shape,
    alike: Data,
    others: Vec<Value>,
}

impl Stack {
    pub fn expecting(count: usize) -> Stack {
        Stack { expected: count, ..Stack::default() }
    }

    #[inline]
    pub fn push(&mut self, cell: Value) -> Result<()> {
        if self.others.is_empty() && !self.alike.is_empty() {
            match &cell {
                Value::Array(array)
                    if array.kind().join(self.alike.kind()) == self.alike.kind()
                        && array.shape().iter().eq(&self.cell) =>
                {
                    check_size(array.len(), array.kind())?;
                    self.alike.extend_from(array.data(), 0..array.len());
                    cell.discard();
                    return Ok(());
                }
                Value::Int(_) if self.cell.is_empty() && self.alike.kind().is_numeric() => {
                    self.alike.push(cell);
                    return Ok(());
                }
                _ => {}
            }
        }
        self.push_any(cell)
    }

    fn push_any(&mut self, cell: Value) -> Result<()> {
        let (kind, size) =
            cell.as_array().map_or((Kind::of(&cell), 1), |array| (array.kind(), array.len()));
        let room = std::mem::take(&mut self.expected).saturating_mul(size);
        if self.alike.is_empty() && kind != Kind::Boxed {
            self.cell = copy_shape(cell.shape());
            // Later cells may be smaller, so having no room for so many is not yet an error.
            self.alike = Data::with_capacity(kind, check_size(room, kind).map_or(0, |()| room));
        }
        let joint = self.alike.kind().join(kind);
        check_size(size, joint)?;
        let fits = self.others.is_empty()
            && joint != Kind::Boxed
            && size > 0
            && cell.shape().iter().eq(&self.cell);
        match cell {
            Value::Array(array) if fits => self.alike.extend_from(array.data(), 0..size),
            atom if fits => self.alike.push(atom),
            other => {
                super::layout::check_arrays(1)?;
                self.others.push(other);
            }
        }
        Ok(())
    }

    /// The array with these cells, of which there must be some, in this frame. If their shapes
    /// differ, it `pads` them or fails.
    pub fn finish(self, frame: Shape, pads: bool, profile: &Profile) -> Result<Array> {
        if self.others.is_empty() {
            return Ok(Header::joined(&frame, &self.cell).array(self.alike));
        }
        let size = product(&self.cell).max(1);
        let cell =
            |start| Array::new(self.cell.clone(), self.alike.slice(start..start + size)).into();
        let cells: Vec<Value> =
            (0..self.alike.len()).step_by(size).map(cell).chain(self.others).collect();
        let cells = Array::new(frame, cells.into());
        if pads { mix(cells, profile) } else { merge(cells, profile) }
    }
}

/// The array that has these for its major cells, if they are flat arrays of one shape and one sort
/// of elements, and are not empty.
pub(crate) fn stack_alike<'a>(cells: impl ExactSizeIterator<Item = &'a Value>) -> Option<Array> {
    let mut cells = cells.peekable();
    let (count, first) = (cells.len(), cells.peek()?.as_array().filter(|first| !first.is_empty())?);
    let (size, mut data) = (first.len(), Data::with_capacity(first.kind(), count * first.len()));
    for cell in cells {
        let cell = cell.as_array()?;
        let has_shape = match cell.is_plain_list() {
            true => first.is_plain_list() && cell.len() == size,
            false => cell.shape().iter().eq(first.shape()),
        };
        if !has_shape || data.kind().join(cell.kind()) == Kind::Boxed {
            return None;
        }
        data.extend_from(cell.data(), 0..size);
    }
    Some(Array::new(concatenated(&[&[count], first.shape()]), data))
}
