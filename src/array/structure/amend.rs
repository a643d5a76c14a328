//! Replacing parts of an array, in place if it is unique. Everything is checked first, so a
//! failure changes nothing. Where an index is repeated, the last value stays.

use std::borrow::Cow;

use super::indices::{Indexing, Indices};
use super::layout::{Layout, shapes_differ};
use super::select::AxisPositions;
use super::simd::deposit;
use crate::array::{Array, Bits, Data, Kind, Result, Value, check_size, element_count};

/// Replaces what `select_axes` would select. `values` has the shape of that, or has rank 0 and
/// goes everywhere.
pub(crate) fn amend(
    array: &mut Array,
    indices: &[Option<Value>],
    indexing: Indexing,
    values: &Value,
) -> Result<()> {
    if let [Some(Value::Array(indices))] = indices {
        let layout = Layout::along(array.shape(), 0)?;
        let shape = super::layout::concatenated(&[indices.shape(), &array.shape()[1..]]);
        return amend_cells(
            array,
            &Indices::new(indices.data(), layout.length, indexing)?,
            layout.inner,
            &shape,
            values,
        );
    }
    let selection = AxisPositions::new(array.shape(), indices, indexing)?;
    if let Some(mut writer) = Writer::new(array, &selection.shape, values)? {
        selection
            .for_each_row(&mut |base, positions| writer.scatter(base, positions, selection.cell));
    }
    Ok(())
}

/// The same for what `select_ravel` would select.
pub(crate) fn amend_ravel(array: &mut Array, positions: &Array, values: &Value) -> Result<()> {
    let indices = Indices::new(positions.data(), array.len(), Indexing::FROM_ZERO)?;
    amend_cells(array, &indices, 1, positions.shape(), values)
}

/// The same for the elements of a list that a mask marks.
pub(crate) fn amend_masked(list: &mut Array, mask: &Bits, values: &Value) -> Result<()> {
    if let Some(writer) = Writer::new(list, &[mask.count_ones()], values)? {
        with_both!((writer.target, &*writer.values),
            (to, from) => put_masked(to, mask.words(), from),
            bits => to.put_masked(mask, from),
            _ => unreachable!("the values were converted")
        )
    }
    Ok(())
}

fn put_masked<T: Clone>(target: &mut [T], mask: &[u64], mut values: &[T]) {
    let only = (values.len() == 1).then(|| &values[0]);
    for (block, mut word) in target.chunks_mut(64).zip(mask.iter().copied()) {
        if let (u64::MAX, Some((all, rest))) = (word, values.split_at_checked(64)) {
            block.clone_from_slice(all);
            values = rest;
            continue;
        }
        while word != 0 {
            let Some(value) = only.or_else(|| values.split_off_first()) else { return };
            block[word.trailing_zeros() as usize] = value.clone();
            word &= word - 1;
        }
    }
}

impl Bits {
    fn put_masked(&mut self, mask: &Bits, values: &Bits) {
        let (only, mut next) = ((values.len() == 1).then(|| values.get(0)), 0);
        let words = self.words().iter().zip(mask.words()).map(|(word, mask)| {
            let new = match only {
                Some(bit) => *mask * u64::from(bit),
                None if *mask == 0 => 0,
                None => deposit(values.view().from(next), *mask),
            };
            next += mask.count_ones() as usize;
            word & !mask | new
        });
        *self = Bits::from_words(words.collect(), self.len());
    }
}

fn amend_cells(
    array: &mut Array,
    indices: &Indices,
    size: usize,
    shape: &[usize],
    values: &Value,
) -> Result<()> {
    if let Some(mut writer) = Writer::new(array, shape, values)? {
        match (&mut *writer.target, &*writer.values, indices.as_positions()) {
            (Data::Bits(bits), Data::Bits(only), Some(positions))
                if size == 1 && only.len() == 1 =>
            {
                bits.set_all(positions.iter().map(|position| *position as usize), only.get(0));
            }
            _ => indices.for_each_block(&mut |positions| writer.scatter(0, positions, size)),
        }
    }
    Ok(())
}

/// Replaces the element at a ravel position that the caller has checked.
#[inline]
pub(crate) fn amend_element(array: &mut Array, position: usize, element: Value) -> Result<()> {
    if array.unshared_data().is_some_and(|data| data.try_set(position, &element)) {
        element.discard();
        return Ok(());
    }
    amend_any_element(array, position, element)
}

#[inline(never)]
fn amend_any_element(array: &mut Array, position: usize, element: Value) -> Result<()> {
    if let Some(patched) = array.patched(position, &element) {
        *array = patched;
        return Ok(());
    }
    make_room(array, Kind::of(&element))?;
    array.data_mut().set(position, element);
    Ok(())
}

/// Makes the array unique, and able to hold elements of `kind`.
#[inline]
fn make_room(array: &mut Array, kind: Kind) -> Result<()> {
    let wanted = array.kind().join(kind);
    if wanted != array.kind() {
        check_size(array.len(), wanted)?;
        *array = array.plain_header().array(array.data().converted(wanted));
    } else if array.is_shared() {
        check_size(array.len(), wanted)?;
    }
    Ok(())
}

/// Deals new values out to the cells that it is shown.
struct Writer<'a> {
    target: &'a mut Data,
    /// Of the same kind as the target.
    values: Cow<'a, Data>,
    next: usize,
}

impl<'a> Writer<'a> {
    /// `None` if a selection of this shape has nothing to replace.
    fn new(array: &'a mut Array, shape: &[usize], values: &'a Value) -> Result<Option<Writer<'a>>> {
        if values.rank() > 0 && values.shape() != shape {
            return Err(shapes_differ(shape, values.shape()));
        }
        let count = element_count(shape)?;
        if count == 0 {
            return Ok(None);
        }
        // Repeated indices on several axes can name far more elements than there is time to write.
        check_size(count, Kind::Bits)?;
        let mut values = match values {
            Value::Array(values) => Cow::Borrowed(values.data()),
            atom => Cow::Owned(Data::repeated(atom.clone(), 1)),
        };
        if values.kind() > array.kind() {
            values = Cow::Owned(values.into_owned().narrowed());
        }
        make_room(array, values.kind())?;
        if values.kind() != array.kind() {
            check_size(values.len(), array.kind())?;
            values = Cow::Owned(values.converted(array.kind()));
        }
        Ok(Some(Writer { target: array.data_mut(), values, next: 0 }))
    }

    fn scatter(&mut self, base: usize, positions: &[usize], size: usize) {
        let next = self.next;
        self.next += positions.len() * size;
        with_both!((&mut *self.target, &*self.values),
            (to, from) => scatter(&mut to[base..], positions, size, from, next),
            bits => scatter_bits(to, base, positions, size, from, next),
            _ => unreachable!("the values were converted")
        )
    }
}

fn scatter_bits(
    target: &mut Bits,
    base: usize,
    positions: &[usize],
    size: usize,
    values: &Bits,
    next: usize,
) {
    let starts = positions.iter().map(|position| base + position * size);
    match (values.len(), size) {
        (1, 1) => target.set_all(starts, values.get(0)),
        (1, _) => starts.for_each(|start| target.set_all(start..start + size, values.get(0))),
        (_, 1) => {
            starts.zip(next..).for_each(|(start, index)| target.set(start, values.get(index)))
        }
        _ => {
            for (start, index) in starts.zip((next..).step_by(size)) {
                target.copy_from(start, values, index..index + size);
            }
        }
    }
}

fn scatter<T: Clone>(
    target: &mut [T],
    positions: &[usize],
    size: usize,
    values: &[T],
    next: usize,
) {
    match (values, size) {
        ([only], 1) => positions.iter().for_each(|position| target[*position] = only.clone()),
        ([only], _) => positions
            .iter()
            .for_each(|position| target[position * size..][..size].fill(only.clone())),
        (_, 1) => positions
            .iter()
            .zip(&values[next..])
            .for_each(|(position, value)| target[*position] = value.clone()),
        _ => {
            for (position, cell) in positions.iter().zip(values[next..].chunks(size)) {
                target[position * size..][..size].clone_from_slice(cell);
            }
        }
    }
}
