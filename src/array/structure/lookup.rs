//! Finding cells among other cells, which every search is made of.
//!
//! | cells | method |
//! |---|---|
//! | numbers, characters, and rows that fit a word | as integer keys, in `table` |
//! | rows of bits | as rows of a few integers |
//! | a few, or a few sought | matching each pair |
//! | floats under tolerance | a binary search for the interval that matches |
//! | others under tolerance | matching those that differ only in their numbers, and weigh about the same |
//! | others | hashing, then matching |

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::alike::Alike;
use super::equal::runs_match;
use super::hash::Hasher;
use super::keys::{Key, Packing, element_keys, float_key, joint_keys, simplest};
use super::layout::{Layout, missing_axis, product};
use super::order::SortOrder;
use super::radix;
use super::simd::deposit;
use super::table::{self, Emit, Labelling};
use crate::array::{
    Array, Data, Error, Kind, Profile, Result, Value, check_size, element_count, poll,
};
use crate::number::double;

/// A ravel as `count` cells of `size` elements. A position among them fits 31 bits.
#[derive(Clone, Copy)]
pub(super) struct CellView<'a> {
    pub data: &'a Data,
    pub count: usize,
    pub size: usize,
}

impl<'a> CellView<'a> {
    #[inline]
    pub fn major(array: &'a Array) -> Result<CellView<'a>> {
        let layout = Layout::along(array.shape(), 0)?;
        CellView::new(array.data(), layout.length, layout.inner)
    }

    /// The cells of `array` that have the rank of a major cell of `model`, and their frame.
    #[inline]
    pub fn like(array: &'a Array, model: &Array) -> Result<(CellView<'a>, &'a [usize])> {
        let rank = model.rank() - 1;
        let Some(axes) = array.rank().checked_sub(rank) else {
            return Err(missing_axis(array.rank(), rank - 1));
        };
        let (frame, cell) = array.shape().split_at(axes);
        Ok((CellView::new(array.data(), element_count(frame)?, product(cell))?, frame))
    }

    #[inline]
    fn new(data: &'a Data, count: usize, size: usize) -> Result<CellView<'a>> {
        check_size(count, Kind::I64)?;
        if i32::try_from(count).is_err() {
            return Err(Error::limit("there are too many cells to search or sort"));
        }
        Ok(CellView { data, count, size })
    }

    /// Rows of bits as integers, of which each row then has a few.
    fn as_words(self) -> Option<Data> {
        const WIDTH: usize = 62;
        let (Data::Bits(bits), 2.., 1..) = (self.data, self.size, self.count) else { return None };
        let (bits, size) = (bits.view(), self.size);
        let rows = (0..self.count).map(|row| row * size);
        Some(match size {
            ..=8 => {
                let (together, mask) = (8 * size, u64::MAX / 255 * ((1 << size) - 1));
                let eight =
                    |start| deposit(bits.from(start), mask).to_le_bytes().map(|own| own as i8);
                let eights: Vec<_> = (0..self.count * size).step_by(together).map(eight).collect();
                Data::I8(eights.as_flattened()[..self.count].to_vec().into())
            }
            9..16 => Data::I16(rows.map(|row| bits.read(row, size) as i16).collect()),
            _ => {
                let mut words = Vec::with_capacity(self.count * size.div_ceil(WIDTH));
                for row in rows {
                    let word = |at: usize| bits.read(row + at, WIDTH.min(size - at)) as i64;
                    words.extend((0..size.div_ceil(WIDTH)).map(|index| word(index * WIDTH)));
                }
                Data::I64(words.into())
            }
        })
    }

    /// As many cells, in other data.
    fn with<'b>(self, data: &'b Data) -> CellView<'b> {
        CellView { data, count: self.count, size: data.len() / self.count }
    }

    fn hash(self, hasher: Hasher, cell: usize) -> u64 {
        hasher.run(self.data, cell * self.size..(cell + 1) * self.size)
    }

    fn matches(self, own: usize, others: CellView, other: usize, profile: &Profile) -> bool {
        runs_match(self.data, own * self.size, others.data, other * self.size, self.size, profile)
    }

    fn is_tolerant(self, profile: &Profile) -> bool {
        profile.numbers.tolerance > 0.0 && is_inexact(self.data, &mut Alike::default())
    }

    /// Whether keys would be right. They would make NaN match itself.
    fn suits_keys(self) -> bool {
        let is_nan = |item: &Value| item.as_f64().is_some_and(f64::is_nan);
        match self.data {
            data if data.is_empty() => false,
            Data::F64(floats) => !floats.iter().fold(false, |any, float| any | float.is_nan()),
            Data::Boxed(items) => self.data.unboxed_kind().is_some() && !items.iter().any(is_nan),
            _ => true,
        }
    }
}

/// Emits for each sought cell the position of the first that matches it, or else their number.
pub(super) fn locate(
    cells: CellView,
    sought: CellView,
    profile: &Profile,
    emit: Emit,
) -> Result<()> {
    if let (Some(rows), Some(wanted)) = (cells.as_words(), sought.as_words()) {
        return locate(cells.with(&rows), sought.with(&wanted), profile, emit);
    }
    if sought.count == 1
        && let Some(position) = position_of_row(cells, sought.data)
    {
        emit(&[position as u32]);
        return Ok(());
    }
    let few = sought.count <= 2 || cells.count * sought.count <= 64;
    let tolerant = cells.is_tolerant(profile) || sought.is_tolerant(profile);
    if !tolerant
        && sought.suits_keys()
        && cells.suits_keys()
        && locate_keys(cells, sought, emit).is_some()
    {
        return Ok(());
    }
    let positions = if few {
        let first =
            |wanted| (0..cells.count).find(|cell| cells.matches(*cell, sought, wanted, profile));
        (0..sought.count).map(|wanted| first(wanted).unwrap_or(cells.count) as u32).collect()
    } else if tolerant {
        locate_tolerantly(cells, sought, profile)?
    } else {
        let mut index = FirstCells::new(cells, profile);
        (0..cells.count).for_each(|cell| _ = index.enter(cell));
        once_for_each_array(sought, |cell| index.find(sought, cell))
    };
    emit(&positions);
    Ok(())
}

/// Where one row of narrow integers or of characters first is among such rows, or else their number.
fn position_of_row(rows: CellView, wanted: &Data) -> Option<usize> {
    fn position<T: Key>(items: &[T], row: &[T]) -> Option<usize> {
        let is_wanted = |own: &[T]| own[0] == row[0] && own.iter().zip(row).all(|(x, y)| x == y);
        items.chunks_exact(row.len()).position(is_wanted)
    }
    let kind = rows.data.kind();
    let is_exact = kind.is_bytes() && kind.width() <= 4;
    (is_exact && rows.size > 0 && kind.join(wanted.kind()) == kind).then_some(())?;
    let wanted = element_keys(Cow::Borrowed(wanted), kind);
    Some(
        with_keys!((rows.data, &*wanted), (items, row) => position(items, row))
            .unwrap_or(rows.count),
    )
}

fn locate_keys(cells: CellView, sought: CellView, emit: Emit) -> Option<()> {
    let (mut keys, mut wanted) = joint_keys(cells.data, sought.data)?;
    if cells.size > 1 {
        let packing =
            Packing::of(&[&keys, &wanted]).filter(|packing| cells.size <= packing.columns())?;
        (keys, wanted) = (
            Cow::Owned(packing.rows(&keys, cells.size)),
            Cow::Owned(packing.rows(&wanted, cells.size)),
        );
    }
    with_keys!((&*keys, &*wanted), (keys, wanted) => table::locate(keys, wanted, emit));
    Some(())
}

/// Emits for each cell the label of the first that matches it. One that matches none is a first.
pub(super) fn label(
    cells: CellView,
    label: Labelling,
    profile: &Profile,
    emit: Emit,
) -> Result<()> {
    if let Some(rows) = cells.as_words() {
        return self::label(cells.with(&rows), label, profile, emit);
    }
    let tolerant = cells.is_tolerant(profile);
    if !tolerant && cells.suits_keys() && label_keys(cells, label, emit).is_some() {
        return Ok(());
    }
    let mut labels = if tolerant {
        locate_tolerantly(cells, cells, profile)?
    } else {
        let mut index = FirstCells::new(cells, profile);
        once_for_each_array(cells, |cell| index.enter(cell))
    };
    let mut classes = 0;
    for cell in 0..labels.len() {
        let first = labels[cell] as usize;
        labels[cell] = match label {
            _ if first < cell => labels[first],
            Labelling::Position => cell as u32,
            Labelling::Class => classes,
        };
        classes += u32::from(first >= cell);
    }
    emit(&labels);
    Ok(())
}

fn label_keys(cells: CellView, label: Labelling, emit: Emit) -> Option<()> {
    let flat = simplest(cells.data)?;
    let kind = flat.kind();
    let mut keys = element_keys(flat, kind);
    if cells.size > 1 {
        let packing = Packing::of(&[&keys]).filter(|packing| cells.size <= packing.columns())?;
        keys = Cow::Owned(packing.rows(&keys, cells.size));
    }
    with_keys!(&*keys, keys => table::label(keys, label, emit));
    Some(())
}

/// Answers for each cell. Words that were cut from a text, or selected from a vocabulary, are the
/// same few arrays over and over, and each of those is asked about once.
fn once_for_each_array(cells: CellView, mut answer: impl FnMut(usize) -> u32) -> Vec<u32> {
    const OFTEN: usize = 8;
    let (Data::Boxed(items), 1) = (cells.data, cells.size) else {
        return (0..cells.count).map(answer).collect();
    };
    let mut known = HashMap::default();
    let remembered = |(cell, item): (usize, &Value)| match item {
        // An array that may hold NaN need not match itself.
        Value::Array(array)
            if array.references() > OFTEN && !matches!(array.kind(), Kind::F64 | Kind::Boxed) =>
        {
            *known.entry(array.identity()).or_insert_with(|| answer(cell))
        }
        _ => answer(cell),
    };
    items[..cells.count].iter().enumerate().map(remembered).collect()
}

/// The first of each distinct cell, by its hash.
struct FirstCells<'a> {
    cells: CellView<'a>,
    firsts: HashTable<(u64, u32)>,
    profile: &'a Profile,
}

impl<'a> FirstCells<'a> {
    fn new(cells: CellView<'a>, profile: &'a Profile) -> FirstCells<'a> {
        FirstCells { cells, firsts: HashTable::with_capacity(cells.count.min(1024)), profile }
    }

    /// Gives the position of the first cell that matches this one, which may be its own.
    fn enter(&mut self, cell: usize) -> u32 {
        let (cells, mut collides) = (self.cells, false);
        let hash = cells.hash(Hasher::EXACT, cell);
        let same = |first: &(u64, u32)| {
            collides |= first.0 == hash;
            first.0 == hash && cells.matches(first.1 as usize, cells, cell, self.profile)
        };
        match self.firsts.entry(hash, same, |first| first.0) {
            Entry::Occupied(first) => return first.get().1,
            // Cells that hold NaN could never be found, and would pile up under one hash.
            Entry::Vacant(_) if collides && !cells.matches(cell, cells, cell, self.profile) => {}
            Entry::Vacant(slot) => _ = slot.insert((hash, cell as u32)),
        }
        cell as u32
    }

    fn find(&self, sought: CellView, cell: usize) -> u32 {
        let hash = sought.hash(Hasher::EXACT, cell);
        let same = |first: &(u64, u32)| {
            first.0 == hash && self.cells.matches(first.1 as usize, sought, cell, self.profile)
        };
        self.firsts.find(hash, same).map_or(self.cells.count as u32, |first| first.1)
    }
}

/// Whether there is a number that tolerance could match with a different one.
fn is_inexact(data: &Data, alike: &mut Alike) -> bool {
    let inexact = |float: f64| f64::from(float as i32) != float;
    match data {
        Data::F64(floats) => floats.iter().any(|float| inexact(*float)),
        Data::Boxed(items) => items.iter().any(|item| match item {
            Value::Float(float) => inexact(float.get()),
            Value::Number(number) => {
                let (real, imaginary) = number.parts();
                !number.is_complex() || inexact(real.to_f64()) || inexact(imaginary.to_f64())
            }
            Value::Array(array) if matches!(array.kind(), Kind::F64 | Kind::Boxed) => {
                !alike.check(array, array, |alike| !is_inexact(array.data(), alike))
            }
            _ => false,
        }),
        _ => false,
    }
}

fn locate_tolerantly(cells: CellView, sought: CellView, profile: &Profile) -> Result<Vec<u32>> {
    let floats = |data: &Data| data.kind().is_numeric().then(|| data.converted(Kind::F64));
    if cells.size == 1
        && let (Some(Data::F64(floats)), Some(Data::F64(sought))) =
            (floats(cells.data), floats(sought.data))
    {
        return Ok(locate_floats(&floats, &sought, profile.numbers.tolerance));
    }
    let weight = |cells: CellView, cell: usize| {
        weight(cells.data, cell * cells.size..(cell + 1) * cells.size, &mut { MOST_WEIGHED })
    };
    let (mut alike, mut distinct) =
        (HashMap::<u64, Vec<(f64, u32)>>::default(), FirstCells::new(cells, profile));
    for cell in (0..cells.count).filter(|cell| distinct.enter(*cell) as usize == *cell) {
        alike
            .entry(cells.hash(Hasher::ROUGH, cell))
            .or_default()
            .push((weight(cells, cell), cell as u32));
    }
    alike.values_mut().for_each(|cells| cells.sort_by(|one, other| one.0.total_cmp(&other.0)));
    // Each number is off by the tolerance at most, and the sum by a little more for its rounding.
    let slack = 1.0 + 4.0 * profile.numbers.tolerance + 1e-13;
    let position = |cell| {
        poll()?;
        let candidates =
            alike.get(&sought.hash(Hasher::ROUGH, cell)).map_or(&[][..], Vec::as_slice);
        let wanted = weight(sought, cell);
        let near = candidates[candidates.partition_point(|own| own.0 * slack < wanted)..].iter();
        let near = near.take_while(|own| own.0 <= wanted * slack).map(|own| own.1);
        let matching = near.filter(|own| cells.matches(*own as usize, sought, cell, profile));
        Ok(matching.min().unwrap_or(cells.count as u32))
    };
    (0..sought.count).map(position).collect()
}

const MOST_WEIGHED: u32 = 64;

/// A weighted sum of the magnitudes of the first `allowance` numbers at any depth. Cells that match
/// within a tolerance have about the same.
fn weight(data: &Data, range: Range<usize>, allowance: &mut u32) -> f64 {
    let mut sum = 0.0;
    for index in range {
        let Some(rest) = allowance.checked_sub(1) else { break };
        *allowance = rest;
        sum += match data.get(index) {
            Value::Array(array) => weight(array.data(), 0..array.len(), allowance),
            atom => {
                let magnitude = atom
                    .as_number()
                    .map_or(0.0, |own| own.parts().0.to_f64().hypot(own.parts().1.to_f64()));
                // Unequal weights tell `1 2` from `2 1`, and the bound keeps the sum finite.
                magnitude.min(1e300) * f64::from(rest + 2).sqrt()
            }
        };
    }
    sum
}

fn locate_floats(floats: &[f64], sought: &[f64], tolerance: f64) -> Vec<u32> {
    let keys: Vec<i64> = floats.iter().map(|float| float_key(*float)).collect();
    let mut sorted: Vec<(f64, u32)> = radix::grade(&keys, SortOrder::Up)
        .into_iter()
        .map(|position| (floats[position as usize], position))
        .collect();
    sorted.dedup_by_key(|entry| entry.0);
    let first = |&wanted: &f64| {
        let (below, above) = sorted.split_at(sorted.partition_point(|entry| entry.0 < wanted));
        let near = |entry: &&(f64, u32)| double::equal(entry.0, wanted, tolerance);
        let matching = below.iter().rev().take_while(near).chain(above.iter().take_while(near));
        matching.map(|entry| entry.1).min().unwrap_or(floats.len() as u32)
    };
    sought.iter().map(first).collect()
}
