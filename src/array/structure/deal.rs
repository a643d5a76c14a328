//! Grouping major cells by one list of keys, without sorting their positions.
//!
//! Each group is counted first and allocated once, and all empty groups are one array. Keys that
//! come in runs are copied a run at a time, and others an element at a time.

use super::fill::inherit_fill;
use super::layout::{product, with_length};
use super::mask::set_places;
use super::pieces::Pieces;
use super::radix::histogram;
use crate::array::{Array, Bits, Data, Kind, Profile, Value};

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
    if size == 1 && runs > keys.len() / 2 && array.kind() != Kind::Bits {
        let sizes = histogram(keys, count + 1, slot);
        let group = |data: Data| {
            if data.is_empty() { empty.clone() } else { finish(data.len(), data) }
        };
        return deal_elements(source, keys, &sizes[1..], &group);
    }
    let mut ends = set_places(lasts.words(), runs);
    ends.iter_mut().for_each(|last| *last += 1);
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
                None => finish(length, source.slice(elements)),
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
                Data::Bits(_) => unreachable!("bits are dealt in runs"),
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
