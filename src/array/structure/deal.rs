//! Grouping major cells by one list of keys.
//!
//! Each group is counted first and allocated once, and all empty groups are one array. Keys that
//! come in runs are copied a run at a time. Otherwise elements are dealt one at a time to a few
//! large groups, and many small groups are gathered from the positions, sorted by counting.

use super::fill::inherit_fill;
use super::layout::{product, with_length};
use super::mask::set_places;
use super::pieces::Pieces;
use super::radix::histogram;
use crate::array::{Array, Bits, Data, Header, Kind, Profile, Value};

/// From this many elements in a group on, each has a vector of its own to be dealt to.
const LARGE_GROUP: usize = 32;

/// The `count` groups of an array, given a key from -1 up for each of its fewer than 2^31 cells.
pub(super) fn deal(
    array: &Array,
    keys: &[i32],
    count: usize,
    empty: &Value,
    profile: &Profile,
) -> Vec<Value> {
    let size = product(&array.shape()[1..]);
    let finish = |cells: usize, data: Data| {
        Value::from(inherit_fill(
            Array::new(with_length(array.shape(), 0, cells), data),
            array,
            profile,
        ))
    };
    let slot = |key: i32| (key + 1) as usize;
    let lasts = run_ends(keys);
    let runs = lasts.count_ones();
    let source = array.data();
    let are_scattered = runs > keys.len() / 4 && !keys.iter().filter(|key| **key >= 0).is_sorted();
    if size == 1 && are_scattered {
        let sizes = histogram(keys, count + 1, slot);
        if keys.len() < LARGE_GROUP * count || array.kind() == Kind::Bits {
            let group = |members: &[u32]| match members.len() {
                0 => empty.clone(),
                cells => {
                    let header = Header::with_length(array.shape(), 0, cells);
                    inherit_fill(header.gathered(source, members), array, profile).into()
                }
            };
            return deal_positions(keys, sizes, group);
        }
        let group = |data: Data| {
            if data.is_empty() { empty.clone() } else { finish(data.len(), data) }
        };
        return deal_elements(source, keys, &sizes[1..], &group);
    }
    let ends = set_places::<u32>(lasts.words(), runs, 1);
    let runs = || {
        let starts = std::iter::once(&0).chain(&ends);
        let runs = starts
            .zip(&ends)
            .map(|(start, end)| (slot(keys[*start as usize]), *start as usize..*end as usize));
        runs.filter(|(slot, _)| *slot > 0).map(|(slot, cells)| (slot - 1, cells))
    };
    let mut sizes = vec![0; count];
    runs().for_each(|(key, cells)| sizes[key] += cells.len() as u32);
    let mut groups = vec![Value::Unset; count];
    let is_flat_list = array.rank() == 1 && array.kind() != Kind::Boxed;
    let mut pieces = is_flat_list.then(|| Pieces::new(source, count));
    // The groups that take more than one run. Until one is whole, its place holds its index here.
    let mut unfinished: Vec<Data> = Vec::new();
    for (key, cells) in runs() {
        let (elements, length) = (cells.start * size..cells.end * size, sizes[key] as usize);
        if cells.len() == length {
            groups[key].set(match &mut pieces {
                Some(pieces) => pieces.cut(elements),
                None => {
                    let header = Header::with_length(array.shape(), 0, length);
                    inherit_fill(header.copied(source, elements.start), array, profile).into()
                }
            });
            continue;
        }
        let index = groups[key].as_integer().map_or(unfinished.len(), |index| index as usize);
        if index == unfinished.len() {
            groups[key].set(index.into());
            unfinished.push(Data::with_capacity(source.kind(), length * size));
        }
        unfinished[index].extend_from(source, elements);
    }
    for (group, length) in groups.iter_mut().zip(sizes) {
        match *group {
            Value::Unset => *group = empty.clone(),
            Value::Int(index) => {
                *group = finish(length as usize, std::mem::take(&mut unfinished[index as usize]))
            }
            _ => {}
        }
    }
    groups
}

/// Sorts the positions by key, given how many have each from -1 up, and makes a group of each part.
fn deal_positions(
    keys: &[i32],
    mut places: Vec<u32>,
    group: impl Fn(&[u32]) -> Value,
) -> Vec<Value> {
    places.iter_mut().fold(0, |start, place| start + std::mem::replace(place, start));
    let mut sorted = vec![0; keys.len()];
    for (position, key) in (0..).zip(keys) {
        let place = &mut places[(key + 1) as usize];
        sorted[*place as usize] = position;
        *place += 1;
    }
    places.windows(2).map(|ends| group(&sorted[ends[0] as usize..ends[1] as usize])).collect()
}

/// A bit for each key, set where it is the last of a run.
fn run_ends(keys: &[i32]) -> Bits {
    let Some(later) = keys.get(1..) else {
        return Bits::default();
    };
    let block = |(later, earlier): (&[i32], &[i32])| {
        let mut differs = [false; 64];
        for ((differs, later), earlier) in differs.iter_mut().zip(later).zip(earlier) {
            *differs = later != earlier;
        }
        Bits::pack(differs)
    };
    let mut ends =
        Bits::from_words(later.chunks(64).zip(keys.chunks(64)).map(block).collect(), later.len());
    ends.push(true);
    ends
}

fn deal_elements(
    source: &Data,
    keys: &[i32],
    sizes: &[u32],
    finish: &dyn Fn(Data) -> Value,
) -> Vec<Value> {
    macro_rules! deal {
        ($($kind:ident),*) => {
            match source {
                $(Data::$kind(items) => {
                    let groups = deal_items(items, keys, sizes).into_iter();
                    groups.map(|group| finish(Data::$kind(group.into()))).collect()
                })*
                Data::Bits(_) => unreachable!("bits are dealt by position"),
            }
        };
    }
    deal!(I8, I16, I32, I64, F64, C8, C32, Boxed)
}

/// An item whose key is -1 is left out.
fn deal_items<T: Clone>(items: &[T], keys: &[i32], sizes: &[u32]) -> Vec<Vec<T>> {
    let room = |size: &u32| Vec::with_capacity(*size as usize);
    let mut groups: Vec<_> = sizes.iter().map(room).collect();
    for (item, key) in items.iter().zip(keys) {
        if let Some(group) = groups.get_mut(*key as usize) {
            group.push(item.clone());
        }
    }
    groups
}
