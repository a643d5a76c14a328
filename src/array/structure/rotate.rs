//! Reverse and rotate.
//!
//! A rotation copies two runs from each block, except that bits are shifted all at once.
//! Reversal works in place, on a copy if it must.

use super::indices::Positions;
use super::layout::{Layout, derive, shapes_differ};
use crate::array::making::Piece;
use crate::array::{
    Array, Bits, Data, Header, Kind, Profile, Result, Shape, check_size, copy_shape,
};

/// The vector loop writes to a copy, which repays it unless memory is what takes the time.
const LONGEST_COPIED: usize = 1 << 16;

pub(crate) fn reverse(mut array: Array, axis: usize) -> Result<Array> {
    check_size(array.len(), array.kind())?;
    let may_be_copied = array.len() <= LONGEST_COPIED || array.is_shared();
    if (axis, array.rank()) == (0, 1) && array.kind().is_bytes() && may_be_copied {
        let header = Header::list(array.len());
        return Ok(with_flat!(array.data(), items => match items.len() {
            ..16 => header.collected(items.iter().rev().copied()),
            _ => header.holding(backwards(items).into()),
        }));
    }
    let layout = Layout::along(array.shape(), axis)?;
    if array.is_empty() || layout.length == 1 {
        return Ok(array);
    }
    let Layout { outer, length, inner } = layout;
    if outer >= 8 && length * inner <= 16 && array.kind() != Kind::Boxed {
        let mut data = Data::with_capacity(array.kind(), array.len());
        data.extend_from_blocks(array.data(), layout, &(0..length).rev().collect::<Positions>());
        return Ok(Array::like(&array, data));
    }
    // Reversing all the elements puts small cells in order, but turns each of them round as well.
    let is_small = array.kind().is_bytes() && inner * array.kind().width() <= 8;
    if outer == 1 && inner > 1 && length >= 32 && is_small && may_be_copied {
        let (header, list) = (array.plain_header(), [array.len()]);
        let turned = reverse(array.with_shape(list), 0)?.with_shape([length, inner]);
        return Ok(reverse(turned, 1)?.with_header(header));
    }
    if let Data::Bits(bits) = array.data() {
        let write =
            |data: &mut Data| data.put_bits(bits.len()).extend_reversed(bits, length, inner);
        return Ok(array.header().written(write));
    }
    with_items!(array.data_mut(),
        items => for block in items.chunks_exact_mut(length * inner) {
            reverse_cells(block, inner);
        },
        _bits => {}
    );
    Ok(array)
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn backwards<T: Copy>(items: &[T]) -> Box<[T]> {
    let mut reversed = Box::<[T]>::from(items);
    for (slot, item) in reversed.iter_mut().zip(items.iter().rev()) {
        *slot = *item;
    }
    reversed
}

fn reverse_cells<T>(block: &mut [T], size: usize) {
    if size == 1 {
        return block.reverse();
    }
    let (front, back) = block.split_at_mut(block.len() / size / 2 * size);
    for (one, other) in front.chunks_exact_mut(size).zip(back.rchunks_exact_mut(size)) {
        one.swap_with_slice(other);
    }
}

/// Moves the cells along an axis towards its start, cyclically.
pub(crate) fn rotate(array: Array, axis: usize, amount: i64, profile: &Profile) -> Result<Array> {
    let layout = Layout::along(array.shape(), axis)?;
    let start = if array.is_empty() { 0 } else { wrapped(amount, layout.length) };
    if start == 0 {
        return Ok(array);
    }
    if layout.outer == 1 && array.kind() != Kind::Boxed {
        check_size(array.len(), array.kind())?;
        let (data, split) = (array.data(), start * layout.inner);
        let (back, front) = (Piece::Run(data, split..array.len()), Piece::Run(data, 0..split));
        return Ok(array.header().concatenated(array.kind(), back, front));
    }
    derive(&array, copy_shape(array.shape()), profile, |data| match array.data() {
        Data::Bits(bits) if layout.outer > 1 && layout.length * layout.inner > 8 => {
            *data = Data::Bits(rotate_blocks(bits, layout, start))
        }
        source => data.extend_runs(source, layout, &[start..layout.length, 0..start]),
    })
}

/// Shifts all the bits at once, the shorter way round, and then mends each block's edge.
fn rotate_blocks(bits: &Bits, layout: Layout, start: usize) -> Bits {
    let (size, front) = (layout.length * layout.inner, start * layout.inner);
    let (first, edge, place) = if front <= size / 2 {
        (front, 0..front, size - front)
    } else {
        (bits.len() - (size - front), front..size, 0)
    };
    let mut rotated = Bits::with_capacity(bits.len());
    rotated.extend_from(bits, first..bits.len());
    rotated.extend_from(bits, 0..first);
    for block in layout.blocks() {
        rotated.copy_from(block + place, bits, block + edge.start..block + edge.end);
    }
    rotated
}

/// Rotates each leading axis by its own amount.
pub(crate) fn rotate_axes(array: Array, amounts: &[i64], profile: &Profile) -> Result<Array> {
    amounts
        .iter()
        .enumerate()
        .try_fold(array, |array, (axis, amount)| rotate(array, axis, *amount, profile))
}

/// Rotates each line along an axis by its own amount. `amounts` has the shape of the other axes.
pub(crate) fn rotate_rows(
    array: &Array,
    axis: usize,
    amounts: &Array,
    profile: &Profile,
) -> Result<Array> {
    let layout @ Layout { length, inner, .. } = Layout::along(array.shape(), axis)?;
    let mut others = Shape::from_slice(array.shape());
    others.remove(axis);
    if amounts.shape() != &others[..] {
        return Err(shapes_differ(amounts.shape(), &others));
    }
    let amounts = amounts.data().to_integers()?;
    derive(array, copy_shape(array.shape()), profile, |data| {
        for (row, block) in layout.blocks().enumerate() {
            let start = |line| wrapped(amounts.integer_at(row * inner + line), length);
            if inner == 1 {
                data.extend_from(array.data(), block + start(0)..block + length);
                data.extend_from(array.data(), block..block + start(0));
                continue;
            }
            let mut positions: Positions =
                (0..inner).map(|line| start(line) * inner + line).collect();
            for _ in 0..length {
                data.extend_gathered(array.data(), block, &positions, 1);
                for position in &mut positions {
                    *position += inner;
                    *position -= if *position >= length * inner { length * inner } else { 0 };
                }
            }
        }
    })
}

fn wrapped(amount: i64, length: usize) -> usize {
    match usize::try_from(amount) {
        Ok(within) if within < length => within,
        _ => amount.rem_euclid(length as i64) as usize,
    }
}
