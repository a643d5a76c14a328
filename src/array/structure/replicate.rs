//! Repeating cells by counts: replicate, expand, where, and the inverse of where.
//!
//! A mask over elements goes to `mask`. Large counts are copied in runs, and small ones are turned
//! into positions and gathered.

use super::arguments::not_negative;
use super::copy::SHORT_RUN;
use super::create::point;
use super::fill::padding;
use super::layout::{Layout, add_lengths, check_arrays, derive, shapes_differ, with_length};
use super::mask::{Counts, set_places};
use super::radix::histogram;
use super::short;
use super::simd::deposit;
use crate::array::bits::{low_mask, spaced_mask};
use crate::array::stride::repeat_each;
use crate::array::{Array, Bits, Data, Error, Header, Kind, Profile, Result, Shape, check_size};

/// Repeats each cell along an axis. `counts` is a list of naturals, one for each, or has rank 0.
#[inline]
pub(crate) fn replicate(
    array: Array,
    axis: usize,
    counts: &Array,
    profile: &Profile,
) -> Result<Array> {
    match (axis == 0).then(|| short::replicate(&array, counts, profile)).flatten() {
        Some(result) => Ok(result),
        None => replicate_cells(array, axis, counts, profile),
    }
}

fn replicate_cells(array: Array, axis: usize, counts: &Array, profile: &Profile) -> Result<Array> {
    let layout = Layout::along(array.shape(), axis)?;
    let data = counts.data().to_integers()?;
    let total = total(&data)?;
    let length = match counts.shape() {
        [] if total == 1 => return Ok(array),
        [] => add_lengths(total.saturating_mul(layout.length), 0)?,
        [length] if *length == layout.length => total,
        shape => return Err(shapes_differ(shape, &[layout.length])),
    };
    if length == layout.length && data.kind() == Kind::Bits {
        return Ok(array);
    }
    let counts = if counts.rank() == 0 { Counts::Same(total) } else { Counts::Each(&data) };
    let shape = with_length(array.shape(), axis, length);
    derive(&array, shape, profile, |result| {
        result.extend_replicated(array.data(), layout, counts, length);
    })
}

impl Data {
    /// Appends `total` cells from each block of `source`, which is of the same kind.
    fn extend_replicated(&mut self, source: &Data, layout: Layout, counts: Counts, total: usize) {
        let Layout { outer, length, inner } = layout;
        let long_copies =
            total / length >= if source.kind() == Kind::Bits { 4 } else { 4 * SHORT_RUN };
        if let (Counts::Same(count @ ..=8), 16..) = (counts, outer * length)
            && (inner > 1 || source.kind().is_bytes() && source.kind().width() <= 2)
        {
            let cells = Layout { outer: outer * length, length: 1, inner };
            if self.extend_shuffled(source, cells, &[0; 8][..count]) {
                return;
            }
        }
        match counts {
            Counts::Each(Data::Bits(mask)) if inner == 1 && (outer == 1 || length >= 64) => {
                layout.blocks().for_each(|block| self.extend_masked(source, block, mask, total));
            }
            Counts::Each(Data::Bits(mask))
                if outer == 1 && inner * source.kind().width() <= 16 && length >= 32 =>
            {
                let mut elements = Bits::with_capacity(length * inner);
                repeat_each_bit(&mut elements, mask, inner);
                self.extend_masked(source, 0, &elements, total * inner)
            }
            Counts::Same(count) if inner == 1 && source.kind() != Kind::Boxed => {
                with_flat_pair!((self, source),
                    (to, from) => repeat_each(to.to_mut(), from, count),
                    bits => repeat_each_bit(to, from, count)
                )
            }
            _ if long_copies
                && outer * inner == 1
                && let (Data::Bits(to), Data::Bits(from)) = (&mut *self, source) =>
            {
                (0..length).for_each(|cell| to.extend_repeated(from.get(cell), counts.at(cell)));
            }
            _ if long_copies => {
                for block in layout.blocks() {
                    (0..length).for_each(|cell| {
                        self.extend_with_copies(
                            source,
                            block + cell * inner,
                            inner,
                            counts.at(cell),
                        )
                    });
                }
            }
            _ if outer == 1 => counts.for_each_block(length, &mut |positions| {
                self.extend_gathered(source, 0, positions, inner)
            }),
            _ => {
                let mut all = Vec::with_capacity(total);
                counts.for_each_block(length, &mut |positions| all.extend_from_slice(positions));
                self.extend_from_blocks(source, layout, &all);
            }
        }
    }

    fn extend_with_copies(&mut self, source: &Data, start: usize, size: usize, count: usize) {
        if size == 1 {
            self.extend_repeated(source.get(start), count);
        } else if count > 0 {
            let here = self.len();
            self.extend_from(source, start..start + size);
            self.extend_cyclically(here, here + size * count);
        }
    }
}

fn repeat_each_bit(to: &mut Bits, from: &Bits, count: usize) {
    if count > 64 {
        return from.iter().for_each(|bit| to.extend_repeated(bit, count));
    }
    let (ones, together) = (low_mask(count), 64 / count);
    let firsts = spaced_mask(together, count);
    to.extend_by((0..from.len()).step_by(together).map(|start| {
        let taken = together.min(from.len() - start);
        (deposit(from.read(start, taken), firsts) * ones, taken * count)
    }));
}

/// The sum of integers that must be natural.
fn total(counts: &Data) -> Result<usize> {
    if let Data::Bits(bits) = counts {
        return Ok(bits.count_ones());
    }
    let (least, greatest) = counts.bounds().unwrap_or((0, 0));
    not_negative(least)?;
    if (greatest as usize).saturating_mul(counts.len()) > i64::MAX as usize {
        return (0..counts.len())
            .try_fold(0, |sum, index| add_lengths(sum, counts.integer_at(index) as usize));
    }
    Ok(with_integers!(counts, counts => counts.iter().map(|count| *count as usize).sum(), _ => 0))
}

/// Like [`replicate`], but a negative count gives that many cells of padding: in place of a cell
/// if there is a count for each, and otherwise between them. One count, or one cell, is repeated.
pub(crate) fn replicate_or_pad(
    array: Array,
    axis: usize,
    counts: &Array,
    profile: &Profile,
) -> Result<Array> {
    let length = Layout::along(array.shape(), axis)?.length;
    let data = counts.data().to_integers()?;
    let natural = data.bounds().is_none_or(|(least, _)| least >= 0);
    match counts.shape() {
        [] | [1] if natural => {
            replicate(array, axis, &counts.clone().with_shape(Shape::new()), profile)
        }
        [count] if natural && *count == length => replicate(array, axis, counts, profile),
        [] | [1] => spread(&array, axis, length, &|_| (data.integer_at(0), true), profile),
        [count] => {
            let step =
                |index| (data.integer_at(index), *count == length || data.integer_at(index) >= 0);
            spread(&array, axis, *count, &step, profile)
        }
        shape => Err(shapes_differ(shape, &[length])),
    }
}

/// Repeats the next cell for each positive count, and inserts padding for the others: one cell for
/// 0, and as many as its magnitude for a negative count. One cell is repeated.
pub(crate) fn expand(
    array: &Array,
    axis: usize,
    counts: &Array,
    profile: &Profile,
) -> Result<Array> {
    if counts.rank() > 1 {
        return Err(Error::rank("the counts must be a list"));
    }
    let counts = counts.data().to_integers()?;
    let step = |index| match counts.integer_at(index) {
        0 => (-1, false),
        count => (count, count > 0),
    };
    spread(array, axis, counts.len(), &step, profile)
}

/// Each step gives a count, negative for padding, and whether it uses a cell up.
fn spread(
    array: &Array,
    axis: usize,
    steps: usize,
    step: &dyn Fn(usize) -> (i64, bool),
    profile: &Profile,
) -> Result<Array> {
    let layout @ Layout { inner, .. } = Layout::along(array.shape(), axis)?;
    check_size(steps, Kind::Bits)?;
    let (mut length, mut used) = (0, 0);
    for (count, uses) in (0..steps).map(step) {
        length = add_lengths(length, count.unsigned_abs() as usize)?;
        used += usize::from(uses);
    }
    if used != layout.length && layout.length != 1 {
        return Err(Error::length(format!(
            "the counts are for {used} cells, but there are {}",
            layout.length
        )));
    }
    let fill = padding(array, profile);
    derive(array, with_length(array.shape(), axis, length), profile, |data| {
        for mut start in layout.blocks() {
            for (count, uses) in (0..steps).map(step) {
                match usize::try_from(count) {
                    Ok(count) => data.extend_with_copies(array.data(), start, inner, count),
                    Err(_) => {
                        data.extend_repeated(fill.clone(), count.unsigned_abs() as usize * inner)
                    }
                }
                start += if uses && layout.length > 1 { inner } else { 0 };
            }
        }
    })
}

/// Each position, counted from `origin`, as often as its count says.
#[inline]
pub(crate) fn where_indices(counts: &Data, origin: i64) -> Result<Array> {
    short::where_indices(counts, origin).map_or_else(|| where_many(counts, origin), Ok)
}

fn where_many(counts: &Data, origin: i64) -> Result<Array> {
    let counts = counts.to_integers()?;
    let (total, length) = (total(&counts)?, counts.len());
    let kind = Kind::of_positions(length, origin);
    check_size(total, kind)?;
    let fits = i32::try_from(length).is_ok();
    Ok(Array::list(match &*counts {
        Data::Bits(mask) if kind <= Kind::I16 => {
            Data::I16(set_places(mask.words(), total, origin).into())
        }
        Data::Bits(mask) if kind == Kind::I32 => {
            Data::I32(set_places(mask.words(), total, origin).into())
        }
        counts if fits && total / (4 * SHORT_RUN) < length => {
            let mut all = Vec::with_capacity(total);
            Counts::Each(counts).for_each_block(length, &mut |positions| {
                all.extend(positions.iter().map(|position| *position as u32))
            });
            Data::from_positions(all, length, origin)
        }
        counts => {
            let mut data = Data::with_capacity(kind, total);
            for cell in 0..length {
                let index = origin.saturating_add(cell as i64);
                data.extend_repeated(index.into(), counts.integer_at(cell) as usize);
            }
            data
        }
    }))
}

/// The same for an array of any rank, with a list of coordinates for each position.
pub(crate) fn where_coordinates(counts: &Array, origin: i64) -> Result<Array> {
    let positions = where_indices(counts.data(), 0)?;
    check_arrays(positions.len())?;
    let mut here = Shape::from_elem(0, counts.rank());
    let model = point(&here, 0);
    let coordinates = |index| {
        let mut rest = positions.data().integer_at(index) as usize;
        for (coordinate, length) in here.iter_mut().zip(counts.shape()).rev() {
            (*coordinate, rest) = (rest % length, rest / length);
        }
        point(&here, origin)
    };
    Ok(Array::list(Data::Boxed((0..positions.len()).map(coordinates).collect()))
        .with_fill(Some(model)))
}

/// How often each index from `origin` up to the greatest occurs, in any order.
#[allow(clippy::unnecessary_cast)]
pub(crate) fn count_indices(indices: &Data, origin: i64) -> Result<Array> {
    let indices = indices.to_integers()?;
    let Some((least, greatest)) = indices.bounds() else {
        return Ok(Array::list(Data::default()));
    };
    not_negative(least.saturating_sub(origin))?;
    let length = add_lengths(greatest.abs_diff(origin) as usize, 1)?;
    check_size(length, Kind::I64)?;
    if u32::try_from(indices.len()).is_err() {
        return Err(Error::limit("there are too many indices to count"));
    }
    if origin == 0 && indices.rises_from_zero() {
        return Ok(Header::list(length).written(|data| {
            let marks = data.put_bits(length);
            marks.extend_repeated(false, length);
            let positions = (0..indices.len()).map(|index| indices.integer_at(index) as usize);
            marks.set_all(positions, true);
        }));
    }
    let counts = with_integers!(&*indices,
        indices => histogram(indices, length, |index| (index as i64 - origin) as usize),
        bits => {
            let ones = total(bits)?;
            let counts = [(bits.len() - ones) as u32, ones as u32];
            let count = |index| counts.get(index as usize).copied().unwrap_or(0);
            (origin..=greatest).map(count).collect()
        }
    );
    let greatest = super::narrow::bounds(&counts).1;
    Ok(Header::list(counts.len()).written(|data| match greatest {
        ..=1 => data.put_bits(counts.len()).extend_with(counts.len(), |index| counts[index] == 1),
        _ => {
            data.put_room(Kind::of_positions(greatest as usize, 0), counts.len());
            data.extend_positions(&counts, 0)
        }
    }))
}
