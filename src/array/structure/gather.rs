//! Selecting elements straight from narrow indices, on threads if very many.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::indices::Indexing;
use super::keys::Key;
use super::narrow::bounds;
use super::short::Places;
use super::simd::{self, Plain};
use crate::array::store::Element;
use crate::array::{Array, Data, Header, Kind, threads};

/// The elements at some indices, unless those are of a kind that has no loop here, or one is out of
/// range. `header` has the shape of the indices.
pub(super) fn gather_elements(
    header: Header,
    source: &Data,
    indices: &Data,
    indexing: Indexing,
) -> Option<Array> {
    match indices {
        _ if source.is_empty() => None,
        // A byte is read in half the time of a bit, and spreading or packing costs far less.
        _ if source.kind() == Kind::Bits && indices.len() >= (source.len() / 4).max(128) => {
            let (list, bytes) = (Header::list(indices.len()), source.converted(Kind::I8));
            let gathered = gather_elements(list, &bytes, indices, indexing)?;
            Some(header.written(|data| {
                let bytes = i8::store_in(gathered.data());
                data.put_bits(bytes.len()).extend_mapped(bytes, |byte| byte != 0)
            }))
        }
        Data::I8(indices) if indices.len() >= 256 && source.kind().is_bytes() => {
            with_flat!(source, items => Some(header.holding(look_up(items, indices, indexing)?)))
        }
        Data::I32(indices)
            if indices.len() >= threads::WORTH_SHARING && source.kind().is_bytes() =>
        {
            with_flat!(source, items => Some(header.holding(gather_shared(items, indices, indexing)?)))
        }
        Data::I8(indices) => by_kind(header, source, indices, indexing),
        Data::I16(indices) => by_kind(header, source, indices, indexing),
        Data::I32(indices) => by_kind(header, source, indices, indexing),
        _ => {
            let mut places = Places::new();
            places.read(indices, source.len(), indexing)?;
            Some(header.gathered(source, places.all()))
        }
    }
}

#[inline(never)]
fn by_kind<I: Key>(
    header: Header,
    source: &Data,
    indices: &[I],
    indexing: Indexing,
) -> Option<Array> {
    let mut has_missed = false;
    let flag = &mut has_missed;
    let gathered = with_items!(source,
        items => gather(header, items, indices, indexing, flag),
        bits => {
            let (view, length) = (bits.view(), bits.len());
            let bit = move |at: usize| view.get(position(indices[at].into(), length, indexing, flag));
            header.written(|data| data.put_bits(indices.len()).extend_with(indices.len(), bit))
        }
    );
    (!has_missed).then_some(gathered)
}

#[inline(always)]
fn gather<T: Element, I: Key>(
    header: Header,
    items: &[T],
    indices: &[I],
    indexing: Indexing,
    has_missed: &mut bool,
) -> Array {
    header.collected(
        indices.iter().map(move |index| item(items, (*index).into(), indexing, has_missed).clone()),
    )
}

#[inline(always)]
fn item<'a, T>(items: &'a [T], index: i64, indexing: Indexing, has_missed: &mut bool) -> &'a T {
    items.get(index.wrapping_sub(indexing.origin) as usize).unwrap_or_else(|| {
        std::hint::cold_path();
        &items[position(index, items.len(), indexing, has_missed)]
    })
}

/// An index that is out of range is noted, and read as the first.
#[inline(always)]
fn position(index: i64, length: usize, indexing: Indexing, has_missed: &mut bool) -> usize {
    let position = indexing.unchecked(index, length);
    if position >= length {
        std::hint::cold_path();
        *has_missed = true;
        return 0;
    }
    position
}

/// From a table that every byte can index, so that the loop tests nothing.
#[inline(never)]
fn look_up<T: Plain>(items: &[T], indices: &[i8], indexing: Indexing) -> Option<Vec<T>> {
    let ((least, greatest), mut table) = (bounds(indices), [T::default(); 256]);
    for index in least..=greatest {
        table[usize::from(index as u8)] = *items.get(indexing.unchecked(index, items.len()))?;
    }
    let mut results = Vec::with_capacity(indices.len());
    if least >= 0 {
        simd::look_up(&mut results, &table[..=greatest as usize], indices);
    }
    results.extend(indices[results.len()..].iter().map(|index| table[usize::from(*index as u8)]));
    Some(results)
}

#[inline(never)]
fn gather_shared<T: Plain>(items: &[T], indices: &[i32], indexing: Indexing) -> Option<Vec<T>> {
    let (mut gathered, any_missed) = (vec![T::default(); indices.len()], AtomicBool::new(false));
    threads::each_share(&mut gathered, &|start, share| {
        let mut has_missed = false;
        for (slot, index) in share.iter_mut().zip(&indices[start..]) {
            *slot = *item(items, (*index).into(), indexing, &mut has_missed);
        }
        any_missed.fetch_or(has_missed, Relaxed);
    });
    (!any_missed.into_inner()).then_some(gathered)
}
