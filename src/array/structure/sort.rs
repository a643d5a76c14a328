//! Grade, sort and bins, on major cells. All are stable.
//!
//! Numbers and characters become integer keys for `radix`. Rows and strings are graded by keys
//! made of their beginnings, and then each run of ties by merging. Other cells are merged.

use std::cell::RefCell;
use std::cmp::Ordering;

use super::Indexing;
use super::few_keys;
use super::keys::{Key, OrderKeys, float_key, joint_keys, key_float};
use super::layout::Layout;
use super::lookup::CellView;
use super::mask::set_places;
use super::narrow::{bounds, small_integers};
use super::order::{Collation, SortOrder, compare_runs, overlap_of_cells};
use super::radix;
use super::select::select;
use crate::array::shaped::Recognition;
use crate::array::{Array, Bits, Data, Header, Kind, Profile, Result, check_size, poll};

/// The positions of the major cells in sorted order, counted from `origin`.
pub(crate) fn grade(
    array: &Array,
    direction: SortOrder,
    collation: Collation,
    origin: i64,
) -> Result<Array> {
    if let Some(order) = few_keys::grade(array, direction, origin) {
        return Ok(order);
    }
    let cells = CellView::major(array)?;
    Ok(Array::list(Data::from_positions(
        permutation(cells, direction, collation)?,
        cells.count,
        origin,
    )))
}

pub(crate) fn sort(
    mut array: Array,
    direction: SortOrder,
    collation: Collation,
    profile: &Profile,
) -> Result<Array> {
    if CellView::major(&array)?.size != 1 || array.kind() == Kind::Boxed {
        let order = grade(&array, direction, collation, 0)?;
        return select(&array, 0, &order.into(), Indexing::FROM_ZERO, profile);
    }
    if let Data::Bits(bits) = array.data() {
        let (ones, first) = (bits.count_ones(), direction == SortOrder::Down);
        let leading = if first { ones } else { bits.len() - ones };
        return Ok(array.header().written(|data| {
            let sorted = data.put_bits(bits.len());
            sorted.extend_repeated(first, leading);
            sorted.extend_repeated(!first, bits.len() - leading);
        }));
    }
    sort_elements(array.data_mut());
    if direction == SortOrder::Up { Ok(array) } else { super::rotate::reverse(array, 0) }
}

/// Sorts each line along the last axis of flat data.
pub(crate) fn sort_rows(array: &Array, direction: SortOrder) -> Result<Array> {
    let axis = array.rank().saturating_sub(1);
    let length = Layout::along(array.shape(), axis)?.length.max(1);
    check_size(array.len(), array.kind())?;
    let mut data = array.data().converted(array.kind().max(Kind::I8));
    match &mut data {
        Data::F64(floats) => floats
            .chunks_mut(length)
            .for_each(|row| row.sort_unstable_by_key(|float| float_key(*float))),
        keys => with_keys!(keys, keys => radix::sort_rows(keys, length)),
    }
    let sorted = Array::new(array.shape(), data);
    if direction == SortOrder::Up { Ok(sorted) } else { super::rotate::reverse(sorted, axis) }
}

fn sort_elements(data: &mut Data) {
    match data {
        Data::F64(floats) if floats.len() <= 256 => {
            floats.sort_unstable_by_key(|float| float_key(*float))
        }
        Data::F64(floats) => match small_integers(floats) {
            Some(mut integers) => {
                radix::sort(&mut integers);
                *data = Data::I32(integers.into());
            }
            None => {
                let mut keys: Vec<i64> =
                    std::mem::take(floats).into_vec().into_iter().map(float_key).collect();
                radix::sort(&mut keys);
                *floats = keys.into_iter().map(key_float).collect();
            }
        },
        keys => with_keys!(keys, keys => match keys.len() {
            ..=radix::FEW => radix::sort_few(keys),
            _ => radix::sort(keys.to_mut()),
        }),
    }
}

fn permutation(cells: CellView, direction: SortOrder, collation: Collation) -> Result<Vec<u32>> {
    let in_order = || (0..cells.count as u32).collect();
    if cells.data.is_empty() {
        return Ok(in_order());
    }
    if let (Data::Bits(bits), 1) = (cells.data, cells.size) {
        return Ok(grade_bits(bits, direction));
    }
    let follows = |one: u32, other: u32| {
        Ok(direction.apply(cells.compare(one as usize, other as usize, collation)?).is_gt())
    };
    let Some(OrderKeys { keys, complete }) = OrderKeys::of(cells, collation != Collation::BySize)
    else {
        let (mut order, mut spare): (Vec<u32>, Vec<u32>) = (in_order(), in_order());
        return merge_sort(&mut order, &mut spare, &follows).map(|()| order);
    };
    let mut order = with_keys!(&*keys, keys => radix::grade(keys, direction));
    if let (false, Data::I64(keys)) = (complete, &*keys) {
        let mut spare = order.clone();
        let mut rest = &mut spare[..];
        for ties in order.chunk_by_mut(|one, other| keys[*one as usize] == keys[*other as usize]) {
            let (copy, after) = rest.split_at_mut(ties.len());
            merge_sort(ties, copy, &follows)?;
            rest = after;
        }
    }
    Ok(order)
}

fn grade_bits(ones: &Bits, direction: SortOrder) -> Vec<u32> {
    let mut zeros = ones.clone();
    zeros.invert();
    let parts = if direction == SortOrder::Up { [&zeros, ones] } else { [ones, &zeros] };
    parts.map(|part| set_places(part.words(), part.count_ones(), 0)).concat()
}

/// Sorts `order`, of which `spare` is a copy. Unlike the library's sort, it can stop at an error.
fn merge_sort(
    order: &mut [u32],
    spare: &mut [u32],
    follows: &dyn Fn(u32, u32) -> Result<bool>,
) -> Result<()> {
    if order.len() < 2 {
        return Ok(());
    }
    poll()?;
    let middle = order.len() / 2;
    let (left, right) = spare.split_at_mut(middle);
    merge_sort(left, &mut order[..middle], follows)?;
    merge_sort(right, &mut order[middle..], follows)?;
    let (mut one, mut other) = (0, 0);
    if middle < 4 || follows(left[middle - 1], right[0])? {
        while one < left.len() && other < right.len() {
            let takes_right = follows(left[one], right[other])?;
            order[one + other] = if takes_right { right[other] } else { left[one] };
            other += usize::from(takes_right);
            one += usize::from(!takes_right);
        }
    }
    order[one + other..middle + other].copy_from_slice(&left[one..]);
    order[middle + other..].copy_from_slice(&right[other..]);
    Ok(())
}

/// Whether the major cells are in order. The last few long lists that were are remembered, since a
/// program searches one table many times, and each search takes far less time than this check.
#[inline]
pub(crate) fn is_sorted(array: &Array, direction: SortOrder, collation: Collation) -> Result<bool> {
    const LONG: usize = 256;
    thread_local! {
        static SORTED: RefCell<[Option<(Recognition, SortOrder, Collation)>; 4]> = RefCell::default();
    }
    if array.len() < LONG {
        return is_in_order(array, direction, collation);
    }
    SORTED.with_borrow_mut(|sorted| {
        let mut known = sorted.iter().flatten();
        if known.any(|own| own.0.is_of(array) && (own.1, own.2) == (direction, collation)) {
            return Ok(true);
        }
        let is_sorted = is_in_order(array, direction, collation)?;
        if is_sorted {
            sorted.rotate_right(1);
            sorted[0] = Some((Recognition::of(array), direction, collation));
        }
        Ok(is_sorted)
    })
}

fn is_in_order(array: &Array, direction: SortOrder, collation: Collation) -> Result<bool> {
    let cells = CellView::major(array)?;
    if cells.size == 1 && !matches!(array.kind(), Kind::Bits | Kind::F64 | Kind::Boxed) {
        return Ok(with_keys!(array.data(), keys => match direction {
            SortOrder::Up => keys.is_sorted(),
            SortOrder::Down => keys.iter().rev().is_sorted(),
        }));
    }
    match (array.data(), direction == SortOrder::Up) {
        (Data::Bits(bits), last) if cells.size == 1 => {
            let ending = if last { bits.count_ones() } else { bits.len() - bits.count_ones() };
            return Ok(bits.position(last).is_none_or(|first| first + ending == bits.len()));
        }
        (Data::F64(floats), is_up) if cells.size == 1 => {
            let flip = if is_up { 0 } else { -1 };
            return Ok(floats.is_sorted_by_key(|float| float_key(*float) ^ flip));
        }
        _ => {}
    }
    for next in 1..cells.count {
        if direction.apply(cells.compare(next - 1, next, collation)?).is_gt() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// For each cell of `sought`, `offset` plus the number of major cells of `sorted` that come before
/// it or equal it. The caller has checked [`is_sorted`].
pub(crate) fn bins(
    sorted: &Array,
    sought: &Array,
    direction: SortOrder,
    collation: Collation,
    offset: i64,
) -> Result<Array> {
    if let Some(places) = few_bins(sorted, sought, direction, offset) {
        return Ok(places);
    }
    let limits = CellView::major(sorted)?;
    let (cells, frame) = CellView::like(sought, sorted)?;
    let (size, tie) = overlap_of_cells(&sorted.shape()[1..], &sought.shape()[frame.len()..]);
    let place = |cell: usize| {
        let (mut low, mut high) = (0, limits.count);
        while low < high {
            let middle = low.midpoint(high);
            let ordering = compare_runs(
                limits.data,
                middle * limits.size,
                cells.data,
                cell * cells.size,
                size,
                collation,
            )?;
            if direction.apply(ordering.then(tie)).is_gt() {
                high = middle
            } else {
                low = middle + 1
            }
        }
        Ok(low as u32)
    };
    // Making keys may convert every limit, which a few searches would not repay.
    let many_atoms = sorted.rank() == 1 && cells.count > limits.count / 256;
    let places = match many_atoms.then(|| joint_keys(limits.data, cells.data)).flatten() {
        Some((limits, keys)) => {
            with_keys!((&*limits, &*keys), (limits, keys) => key_bins(limits, keys, direction))
        }
        None => (0..cells.count).map(place).collect::<Result<_>>()?,
    };
    Ok(Array::new(frame, Data::from_positions(places, limits.count, offset)))
}

/// A binary search for each of a few integers, in a list of integers of any kind.
#[inline]
fn few_bins(sorted: &Array, sought: &Array, direction: SortOrder, offset: i64) -> Option<Array> {
    const FEW: usize = 16;
    let is_covered =
        sorted.is_plain_list() && sought.kind().is_integer() && (1..=FEW).contains(&sought.len());
    (is_covered && i32::try_from(sorted.len()).is_ok()).then_some(())?;
    let (mut places, flip) = ([0; FEW], if direction == SortOrder::Up { 0 } else { -1 });
    for (index, place) in places[..sought.len()].iter_mut().enumerate() {
        let key = sought.data().integer_at(index) ^ flip;
        *place =
            with_integers!(sorted.data(), limits => passed(limits, key, flip), _ => return None);
    }
    Some(Header::of(sought.shape()).written(|data| {
        data.put_room(Kind::of_positions(sorted.len(), offset), sought.len());
        data.extend_positions(&places[..sought.len()], offset);
    }))
}

fn passed<T: Key>(limits: &[T], key: i64, flip: i64) -> u32 {
    limits.partition_point(|limit| (*limit).into() ^ flip <= key) as u32
}

/// Searches for several keys in step, or if they are in a small range, once for each value in it.
fn key_bins<T: Key>(limits: &[T], keys: &[T], direction: SortOrder) -> Vec<u32> {
    let (least, greatest) = bounds(keys);
    if greatest.abs_diff(least) < keys.len() as u64 / 2 {
        let places =
            key_bins(limits, &(least..=greatest).map(T::of).collect::<Vec<_>>(), direction);
        return keys.iter().map(|key| places[((*key).into() - least) as usize]).collect();
    }
    let flip = if direction == SortOrder::Up { 0 } else { -1 };
    let mut places = vec![0; keys.len()];
    for (places, keys) in places.chunks_mut(32).zip(keys.chunks(32)) {
        let mut unknown = limits.len() as u32;
        while unknown > 0 {
            let step = unknown.div_ceil(2);
            for (place, key) in places.iter_mut().zip(keys) {
                let passed =
                    limits[(*place + step - 1) as usize].into() ^ flip <= (*key).into() ^ flip;
                *place += std::hint::select_unpredictable(passed, step, 0);
            }
            unknown -= step;
        }
    }
    places
}

impl CellView<'_> {
    fn compare(self, one: usize, other: usize, collation: Collation) -> Result<Ordering> {
        compare_runs(self.data, one * self.size, self.data, other * self.size, self.size, collation)
    }
}
