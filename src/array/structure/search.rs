//! Searching for cells, in another array or in their own, and arrays as sets.
//!
//! The array searched is read as major cells, and the one sought as cells of that rank. Cells of
//! different shapes never match. `lookup` does the finding, and here its answers are put in form.

use super::equal::matches;
use super::few_keys;
use super::join::catenate;
use super::keys::{Key, joint_keys};
use super::lookup::{CellView, label, locate};
use super::narrow::bounds;
use super::replicate::replicate;
use super::simd::among_bytes;
use super::table::{Emit, Labelling};
use crate::array::{Array, Bits, Data, Kind, Profile, Result, Value, check_size};

/// The cells of a search.
struct Search<'a> {
    cells: CellView<'a>,
    sought: CellView<'a>,
    frame: &'a [usize],
    same_shape: bool,
}

impl<'a> Search<'a> {
    #[inline]
    fn new(array: &'a Array, sought: &'a Array) -> Result<Search<'a>> {
        let cells = CellView::major(array)?;
        let (wanted, frame) = CellView::like(sought, array)?;
        let same_shape = array.shape()[1..].iter().eq(&sought.shape()[frame.len()..]);
        Ok(Search { cells, sought: wanted, frame, same_shape })
    }

    /// Emits the first position of each sought cell, or the number of cells.
    fn run(&self, profile: &Profile, emit: Emit) -> Result<()> {
        let kinds = [self.cells.data.kind(), self.sought.data.kind()];
        let are_apart = !kinds.contains(&Kind::Boxed) && kinds[0].join(kinds[1]) == Kind::Boxed;
        if self.same_shape && !(are_apart && self.cells.size > 0) {
            return locate(self.cells, self.sought, profile, emit);
        }
        emit(&vec![self.cells.count as u32; self.sought.count]);
        Ok(())
    }

    fn result(&self, data: Data) -> Array {
        Array::new(self.frame, data)
    }
}

/// Where the only element of `sought` first is in a list, or else the list's length.
#[inline]
fn position_of_one(list: &Array, sought: &Array, profile: &Profile) -> Option<usize> {
    match (list.data(), sought.data()) {
        _ if sought.len() != 1 || list.rank() != 1 => None,
        (Data::Boxed(items), Data::Boxed(only)) => Some(position_among(items, &only[0], profile)),
        (Data::Boxed(items), only) => Some(position_among(items, &only.get(0), profile)),
        (data, only) => {
            let only = only.get(0);
            position_of_atom(list, &only)
                .or_else(|| few_keys::position_of_double(data, &only, profile))
        }
    }
}

fn position_among(items: &[Value], sought: &Value, profile: &Profile) -> usize {
    items.iter().position(|item| matches(item, sought, profile)).unwrap_or(items.len())
}

/// Where a small integer or a character first is in a flat list, or else the list's length.
/// Integers of up to 32 bits match only themselves, whatever the tolerance.
#[inline]
pub(crate) fn position_of_atom(list: &Array, sought: &Value) -> Option<usize> {
    let is_narrow = list.kind() != Kind::I64 && Kind::of(sought) != Kind::I64;
    (is_narrow && list.is_plain_list()).then(|| few_keys::position(list.data(), sought))?
}

/// Where each cell of `sought` first occurs in `array`, counted from `origin`. One that does not
/// gets `absent`, or by default the index after the last.
pub(crate) fn index_of(
    array: &Array,
    sought: &Array,
    origin: i64,
    absent: Option<i64>,
    profile: &Profile,
) -> Result<Array> {
    if let Some(position) = position_of_one(array, sought, profile) {
        let index = absent.filter(|_| position == array.len());
        let index = index.unwrap_or(origin.saturating_add(position as i64));
        return Ok(sought.plain_header().single(index.into()));
    }
    check_size(sought.len(), Kind::I8)?;
    if absent.is_none()
        && let Some(indices) = few_keys::index_of(array, sought, origin)
    {
        return Ok(indices);
    }
    let search = Search::new(array, sought)?;
    let count = search.cells.count;
    let mut data = Data::with_capacity(Kind::of_positions(count, origin), search.sought.count);
    search.run(profile, &mut |positions| {
        let start = data.len();
        data.extend_positions(positions, origin);
        if let Some(absent) = absent {
            let missing =
                (start..).zip(positions).filter(|(_, position)| **position as usize == count);
            missing.for_each(|(index, _)| data.set(index, absent.into()));
        }
    })?;
    Ok(search.result(data))
}

/// Whether each cell of `sought` occurs in `array`.
pub(crate) fn member(sought: &Array, array: &Array, profile: &Profile) -> Result<Array> {
    if let Some(position) = position_of_one(array, sought, profile) {
        return Ok(sought.plain_header().word((position < array.len()).into()));
    }
    if let Some(found) = few_keys::member(sought, array) {
        return Ok(found);
    }
    let search = Search::new(array, sought)?;
    let marked = (array.rank() == 1 && sought.len() > 1)
        .then(|| among(sought.data(), array.data(), profile));
    if let Some(found) = marked.flatten() {
        return Ok(search.result(Data::Bits(found)));
    }
    let (mut found, absent) = (Bits::with_capacity(search.sought.count), search.cells.count as u32);
    search.run(profile, &mut |positions| {
        found.extend_mapped(positions, |position| position != absent)
    })?;
    Ok(search.result(Data::Bits(found)))
}

/// Membership without positions, among bytes or among a few numbers or characters.
fn among(sought: &Data, set: &Data, profile: &Profile) -> Option<Bits> {
    const FEW: usize = 8;
    let kind = sought.kind().join(set.kind());
    if kind == Kind::Boxed && sought.kind().max(set.kind()) != kind {
        return Some(Bits::filled(sought.len(), false));
    }
    if let (Data::Bits(bits), true) = (sought, kind <= Kind::I32) {
        let mut found = bits.clone();
        match [0, 1].map(|bit| few_keys::position(set, &Value::Int(bit)) != Some(set.len())) {
            [false, true] => {}
            [true, false] => found.invert(),
            [both, _] => found = Bits::filled(bits.len(), both),
        }
        return Some(found);
    }
    if let (Data::F64(floats), Kind::F64, ..=FEW) = (sought, kind, set.len())
        && profile.numbers.tolerance == 0.0
    {
        let set: Vec<f64> = set.iter().filter_map(|number| number.as_f64()).collect();
        return Some(among_few(floats, &set));
    }
    if matches!(kind, Kind::F64 | Kind::Boxed) || kind.width() > 1 && set.len() > FEW {
        return None;
    }
    let (sought, set) = joint_keys(sought, set)?;
    Some(match (&*sought, &*set) {
        (Data::C8(sought), Data::C8(set)) => among_bytes(sought, set),
        (Data::I8(sought), Data::I8(set)) => among_bytes(sought, set),
        pair => with_keys!(pair, (sought, set) => among_few(sought, set)),
    })
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn among_few<T: PartialEq>(sought: &[T], set: &[T]) -> Bits {
    let mut words = Vec::with_capacity(sought.len().div_ceil(64));
    for block in sought.chunks(64) {
        let mut found = [false; 64];
        for key in set {
            for (found, item) in found.iter_mut().zip(block) {
                *found |= item == key;
            }
        }
        words.push(Bits::pack(found));
    }
    Bits::from_words(words, sought.len())
}

/// Like [`index_of`], but each cell of `array` is found only once.
pub(crate) fn progressive_index_of(
    array: &Array,
    sought: &Array,
    origin: i64,
    profile: &Profile,
) -> Result<Array> {
    let search = Search::new(array, sought)?;
    let count = search.cells.count;
    // A chain for each distinct cell, whose head is kept at its first position.
    let (mut heads, mut next) = (vec![count as u32; count + 1], Vec::with_capacity(count + 1));
    label(search.cells, Labelling::Position, profile, &mut |firsts| {
        next.extend_from_slice(firsts)
    })?;
    for (cell, link) in next.iter_mut().enumerate().rev() {
        *link = std::mem::replace(&mut heads[*link as usize], cell as u32);
    }
    next.push(count as u32);
    let mut positions = Vec::with_capacity(search.sought.count);
    search.run(profile, &mut |firsts| {
        positions.extend(firsts.iter().map(|first| {
            let head = &mut heads[*first as usize];
            std::mem::replace(head, next[*head as usize])
        }));
    })?;
    Ok(search.result(Data::from_positions(positions, count, origin)))
}

/// Numbers the distinct major cells from 0, in order of appearance.
pub(crate) fn classify(array: &Array, profile: &Profile) -> Result<Array> {
    if let Some(classes) = few_keys::classify(array) {
        return Ok(classes);
    }
    let cells = CellView::major(array)?;
    let mut data = Data::with_capacity(Kind::I8, cells.count);
    label(cells, Labelling::Class, profile, &mut |classes| data.extend_naturals(classes))?;
    Ok(Array::list(data))
}

/// How many earlier major cells match each one.
pub(crate) fn occurrence_count(array: &Array, profile: &Profile) -> Result<Array> {
    if let Some(counts) = few_keys::occurrence_count(array) {
        return Ok(counts);
    }
    let cells = CellView::major(array)?;
    let (mut data, mut seen, mut counts) =
        (Data::with_capacity(Kind::I8, cells.count), vec![0; cells.count], Vec::new());
    label(cells, Labelling::Class, profile, &mut |classes| {
        counts.clear();
        counts.extend(classes.iter().map(|class| {
            seen[*class as usize] += 1;
            seen[*class as usize] - 1
        }));
        data.extend_naturals(&counts);
    })?;
    Ok(Array::list(data))
}

/// Whether each major cell is the first of those that match it.
pub(crate) fn mark_firsts(array: &Array, profile: &Profile) -> Result<Array> {
    if let Some(marks) = few_keys::mark_firsts(array) {
        return Ok(marks);
    }
    let cells = CellView::major(array)?;
    match cells.data {
        Data::I8(bytes) if cells.size == 1 => return Ok(mark_first_bytes(bytes)),
        Data::C8(bytes) if cells.size == 1 => return Ok(mark_first_bytes(bytes)),
        Data::Bits(bits) if cells.size == 1 => {
            let mut marks = Bits::filled(cells.count, false);
            marks.set_all([false, true].into_iter().filter_map(|bit| bits.position(bit)), true);
            return Ok(Array::list(Data::Bits(marks)));
        }
        _ => {}
    }
    let mut marks = Bits::with_capacity(cells.count);
    label(cells, Labelling::Position, profile, &mut |firsts| {
        for firsts in firsts.chunks(64) {
            let (mut is_first, start) = ([false; 64], marks.len() as u32);
            for (offset, (is_first, first)) in is_first.iter_mut().zip(firsts).enumerate() {
                *is_first = *first == start + offset as u32;
            }
            marks.append(Bits::pack(is_first), firsts.len());
        }
    })?;
    Ok(Array::list(Data::Bits(marks)))
}

/// Stops once every byte between the least and the greatest has been seen.
fn mark_first_bytes<T: Key>(bytes: &[T]) -> Array {
    let (least, greatest) = bounds(bytes);
    let mut seen = [false; 256];
    let is_new = |position: &usize| {
        !std::mem::replace(&mut seen[usize::from(bytes[*position].into() as u8)], true)
    };
    let mut marks = Bits::filled(bytes.len(), false);
    marks.set_all((0..bytes.len()).filter(is_new).take((greatest - least + 1) as usize), true);
    Array::list(Data::Bits(marks))
}

/// The distinct major cells, in order of appearance.
pub(crate) fn unique(array: Array, profile: &Profile) -> Result<Array> {
    let firsts = mark_firsts(&array, profile)?;
    replicate(array, 0, &firsts, profile)
}

/// The major cells of `array` that are among those of `other`.
pub(crate) fn intersection(array: Array, other: &Array, profile: &Profile) -> Result<Array> {
    let found = member(&array, other, profile)?;
    replicate(array, 0, &found, profile)
}

/// The major cells of `array` that are not among those of `other`.
pub(crate) fn without(array: Array, other: &Array, profile: &Profile) -> Result<Array> {
    let mut kept = member(&array, other, profile)?;
    if let Data::Bits(bits) = kept.data_mut() {
        bits.invert();
    }
    replicate(array, 0, &kept, profile)
}

/// `array`, and then the major cells of `other` that are not among its own.
pub(crate) fn union(array: Array, other: Array, profile: &Profile) -> Result<Array> {
    let added = without(other, &array, profile)?;
    catenate(array, added, 0, profile)
}
