//! Selecting cells and picking elements by index.
//!
//! Elements of a list are checked as they are gathered. Otherwise the indices are checked by
//! their bounds alone, and then gathered a block at a time.

use smallvec::SmallVec;

use super::arguments::whole;
use super::cells::cell;
use super::fill::{inherit_fill, padding};
use super::gather::gather_elements;
use super::indices::{Indexing, Indices, Positions, read_positions};
use super::layout::{Layout, advance, concatenated, derive, missing_axis, product, strides};
use super::short;
use crate::array::{Array, Data, Error, Header, Kind, Profile, Result, Shape, Value, check_size};

/// The cells at `indices` along an axis, which the axes of `indices` replace.
#[inline]
pub(crate) fn select(
    array: &Array,
    axis: usize,
    indices: &Value,
    indexing: Indexing,
    profile: &Profile,
) -> Result<Array> {
    if (axis, array.rank()) == (0, 1)
        && let Some(result) = from_ravel(array, indices, indexing, profile)?
    {
        return Ok(result);
    }
    if let (0, &Value::Int(index), &[length, ..]) = (axis, indices, array.shape()) {
        check_size(product(&array.shape()[1..]), array.kind())?;
        return Ok(cell(array, array.rank() - 1, indexing.position(index, length)?, profile));
    }
    select_cells(array, axis, indices, indexing, profile)
}

fn select_cells(
    array: &Array,
    axis: usize,
    indices: &Value,
    indexing: Indexing,
    profile: &Profile,
) -> Result<Array> {
    let layout = Layout::along(array.shape(), axis)?;
    if let &Value::Int(index) = indices
        && layout.inner == 1
        && layout.outer <= short::LONGEST
        && array.len() <= u32::MAX as usize
    {
        let (first, mut positions) =
            (indexing.position(index, layout.length)?, [0; short::LONGEST]);
        positions
            .iter_mut()
            .zip(layout.blocks())
            .for_each(|(slot, block)| *slot = (block + first) as u32);
        let column = Header::without_axis(array.shape(), axis)
            .gathered(array.data(), &positions[..layout.outer]);
        return Ok(inherit_fill(column, array, profile));
    }
    let shape =
        concatenated(&[&array.shape()[..axis], indices.shape(), &array.shape()[axis + 1..]]);
    gather(array, layout, shape, indices, indexing, profile)
}

/// The elements at positions in the ravel, which count from 0, in the shape of `positions`.
pub(crate) fn select_ravel(array: &Array, positions: &Value, profile: &Profile) -> Result<Array> {
    if let Some(result) = from_ravel(array, positions, Indexing::FROM_ZERO, profile)? {
        return Ok(result);
    }
    let layout = Layout { outer: 1, length: array.len(), inner: 1 };
    gather(array, layout, positions.shape().into(), positions, Indexing::FROM_ZERO, profile)
}

#[inline]
fn from_ravel(
    array: &Array,
    indices: &Value,
    indexing: Indexing,
    profile: &Profile,
) -> Result<Option<Array>> {
    let Value::Array(indices) = indices else {
        return Ok(None);
    };
    check_size(indices.len(), array.kind())?;
    let elements = gather_elements(indices.plain_header(), array.data(), indices.data(), indexing);
    Ok(elements.map(|elements| inherit_fill(elements, array, profile)))
}

fn gather(
    array: &Array,
    layout: Layout,
    shape: Shape,
    indices: &Value,
    indexing: Indexing,
    profile: &Profile,
) -> Result<Array> {
    if let (Value::Array(indices), 1) = (indices, layout.outer) {
        let indices = Indices::new(indices.data(), layout.length, indexing)?;
        if layout.inner == 1 {
            check_size(product(&shape), array.kind())?;
            if let Some(elements) = indices.gather(&shape, array.data()) {
                return Ok(inherit_fill(elements, array, profile));
            }
        }
        return derive(array, shape, profile, |data| {
            indices.for_each_block(&mut |positions| {
                data.extend_gathered(array.data(), 0, positions, layout.inner)
            });
        });
    }
    let positions = read_positions(indices, layout.length, indexing)?;
    derive(array, shape, profile, |data| data.extend_from_blocks(array.data(), layout, &positions))
}

/// The cells at positions along an axis, which the caller has checked.
pub(super) fn select_positions(
    array: &Array,
    axis: usize,
    positions: &[usize],
    profile: &Profile,
) -> Result<Array> {
    let layout = Layout::along(array.shape(), axis)?;
    let shape = super::layout::with_length(array.shape(), axis, positions.len());
    derive(array, shape, profile, |data| data.extend_from_blocks(array.data(), layout, positions))
}

/// The elements at the same `positions` in each block of `size`, which the caller has checked.
pub(crate) fn select_in_blocks(
    array: &Array,
    size: usize,
    positions: &[usize],
    shape: Shape,
    profile: &Profile,
) -> Result<Array> {
    if positions.iter().copied().eq(0..size) {
        return Ok(array.clone().with_shape(shape));
    }
    let layout = Layout { outer: array.len() / size, length: size, inner: 1 };
    derive(array, shape, profile, |data| data.extend_from_blocks(array.data(), layout, positions))
}

/// Selects along several leading axes at once. `None` takes the whole of an axis.
pub(crate) fn select_axes(
    array: &Array,
    indices: &[Option<Value>],
    indexing: Indexing,
    profile: &Profile,
) -> Result<Array> {
    if let [Some(indices)] = indices {
        return select(array, 0, indices, indexing, profile);
    }
    if let Some(number) = indexing.cell_number(array.shape(), indices.iter().map(Option::as_ref)) {
        check_size(product(&array.shape()[indices.len()..]), array.kind())?;
        return Ok(cell(array, array.rank() - indices.len(), number, profile));
    }
    let selection = AxisPositions::new(array.shape(), indices, indexing)?;
    derive(array, selection.shape.clone(), profile, |data| {
        selection.for_each_row(&mut |base, positions| {
            data.extend_gathered(array.data(), base, positions, selection.cell)
        });
    })
}

/// Checked positions on some leading axes, every combination of which names a cell.
pub(super) struct AxisPositions {
    axes: SmallVec<[Positions; 2]>,
    strides: Shape,
    /// The shape of all that is selected.
    pub shape: Shape,
    /// The number of elements in a cell.
    pub cell: usize,
}

impl AxisPositions {
    pub fn new(
        shape: &[usize],
        indices: &[Option<Value>],
        indexing: Indexing,
    ) -> Result<AxisPositions> {
        if indices.len() > shape.len() {
            return Err(missing_axis(shape.len(), indices.len() - 1));
        }
        let used = indices.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let (mut axes, mut selected) = (SmallVec::new(), Shape::new());
        for (indices, &length) in indices[..used].iter().zip(shape) {
            selected.extend_from_slice(
                indices.as_ref().map_or(std::slice::from_ref(&length), Value::shape),
            );
            axes.push(match indices {
                Some(indices) => read_positions(indices, length, indexing)?,
                None => check_size(length, Kind::I64).map(|()| (0..length).collect())?,
            });
        }
        selected.extend_from_slice(&shape[used..]);
        Ok(AxisPositions {
            axes,
            strides: strides(shape),
            shape: selected,
            cell: product(&shape[used..]),
        })
    }

    /// Visits the cells of a selection that has some, as a ravel position and cells from there.
    pub fn for_each_row(&self, visit: &mut dyn FnMut(usize, &[usize])) {
        let Some((last, leading)) = self.axes.split_last() else {
            return visit(0, &[0]);
        };
        let lengths: Shape = leading.iter().map(Positions::len).collect();
        let mut here = Shape::from_elem(0, leading.len());
        loop {
            let offsets = leading.iter().zip(&here).zip(&self.strides);
            visit(
                offsets.map(|((positions, place), stride)| positions[*place] * stride).sum(),
                last,
            );
            if !advance(&mut here, &lengths) {
                return;
            }
        }
    }
}

/// The first element, or the padding if there is none.
pub(crate) fn first(array: &Array, profile: &Profile) -> Value {
    if array.is_empty() { padding(array, profile) } else { array.get(0) }
}

/// The position in the ravel of the element at `point`: a list with an index for each axis, or
/// the index alone for a list.
#[inline]
pub(crate) fn ravel_position(shape: &[usize], point: &Value, indexing: Indexing) -> Result<usize> {
    match (point, shape) {
        (Value::Array(point), &[rows, columns])
            if point.is_plain_list()
                && let Some([row, column]) = narrow_pair(point.data()) =>
        {
            Ok(indexing
                .position(row, rows)?
                .wrapping_mul(columns)
                .wrapping_add(indexing.position(column, columns)?))
        }
        (Value::Array(point), _) if point.rank() <= 1 && point.len() == shape.len() => {
            shape.iter().enumerate().try_fold(0, |position: usize, (axis, length)| {
                let place = indexing.position(whole(&point.get(axis))?, *length)?;
                // This can wrap only on the way to an empty axis, where it fails.
                Ok(position.wrapping_mul(*length).wrapping_add(place))
            })
        }
        (Value::Array(_), _) | (_, [] | [_, _, ..]) => Err(wrong_point(shape.len())),
        (index, [length]) => indexing.read(index, *length),
    }
}

#[inline(always)]
fn narrow_pair(data: &Data) -> Option<[i64; 2]> {
    match data {
        Data::I8(items) => Some(<[i8; 2]>::try_from(&items[..]).ok()?.map(i64::from)),
        Data::I16(items) => Some(<[i16; 2]>::try_from(&items[..]).ok()?.map(i64::from)),
        Data::I32(items) => Some(<[i32; 2]>::try_from(&items[..]).ok()?.map(i64::from)),
        Data::Bits(bits) if bits.len() == 2 => Some([bits.get(0), bits.get(1)].map(i64::from)),
        _ => None,
    }
}

#[cold]
fn wrong_point(rank: usize) -> Error {
    Error::rank(format!("an element of an array of rank {rank} takes a list of {rank} indices"))
}

/// The ravel position of each of an array of points, in the same shape.
pub(crate) fn point_positions(
    shape: &[usize],
    points: &Array,
    indexing: Indexing,
) -> Result<Array> {
    check_size(points.len(), Kind::I64)?;
    let position = |point| ravel_position(shape, &point, indexing).map(|position| position as i64);
    Ok(Array::new(points.shape(), Data::I64(points.iter().map(position).collect::<Result<_>>()?)))
}

/// The element at a point, as for [`ravel_position`].
#[inline]
pub(crate) fn pick(array: &Array, point: &Value, indexing: Indexing) -> Result<Value> {
    let position = match *point {
        Value::Int(index) if array.is_plain_list() => indexing.position(index, array.len())?,
        _ => ravel_position(array.shape(), point, indexing)?,
    };
    Ok(array.get(position))
}

/// Picks by each point in turn, going one level in each time. An atom counts as rank 0.
pub(crate) fn pick_path(value: Value, path: &[Value], indexing: Indexing) -> Result<Value> {
    path.iter().try_fold(value, |value, point| pick(&value.into_array(), point, indexing))
}
