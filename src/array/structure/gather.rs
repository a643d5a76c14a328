//! Selecting numbers or characters straight from narrow indices, on threads if very many.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::keys::Key;
use super::narrow::bounds;
use super::simd::Plain;
use crate::array::store::Element;
use crate::array::{Data, Store, threads};

/// The elements at some indices, unless either is of a kind that has no loop here, or an index is
/// below the origin or past the end.
pub(super) fn gather_flat(source: &Data, indices: &Data, origin: i64) -> Option<Data> {
    map_flat!(source, items => by_kind(items, indices, origin)?)
}

#[inline]
fn by_kind<T: Plain + Element>(items: &[T], indices: &Data, origin: i64) -> Option<Store<T>> {
    match indices {
        Data::I8(indices) if indices.len() >= 256 => {
            look_up(items, indices, origin).map(Store::from)
        }
        Data::I8(indices) => gather(items, indices, origin),
        Data::I16(indices) => gather(items, indices, origin),
        Data::I32(indices) if indices.len() < threads::WORTH_SHARING => {
            gather(items, indices, origin)
        }
        Data::I32(indices) => gather_shared(items, indices, origin).map(Store::from),
        Data::Bits(bits) if bits.len() <= 64 && items.len() > 1 && origin == 0 => {
            Some(bits.iter().map(|bit| items[usize::from(bit)]).collect())
        }
        _ => None,
    }
}

#[inline(always)]
fn item<T: Plain>(items: &[T], index: i64, origin: i64, has_missed: &mut bool) -> T {
    items.get(index.wrapping_sub(origin) as usize).copied().unwrap_or_else(|| {
        std::hint::cold_path();
        *has_missed = true;
        T::default()
    })
}

fn gather<T: Plain + Element, I: Key>(items: &[T], indices: &[I], origin: i64) -> Option<Store<T>> {
    let mut has_missed = false;
    let flag = &mut has_missed;
    let gathered =
        indices.iter().map(move |index| item(items, (*index).into(), origin, flag)).collect();
    (!has_missed).then_some(gathered)
}

/// From a table that every byte can index, so that the loop tests nothing.
#[inline(never)]
fn look_up<T: Plain>(items: &[T], indices: &[i8], origin: i64) -> Option<Vec<T>> {
    let ((least, greatest), mut table) = (bounds(indices), [T::default(); 256]);
    for index in least..=greatest {
        table[usize::from(index as u8)] = *items.get(index.checked_sub(origin)? as usize)?;
    }
    Some(indices.iter().map(|index| table[usize::from(*index as u8)]).collect())
}

#[inline(never)]
fn gather_shared<T: Plain>(items: &[T], indices: &[i32], origin: i64) -> Option<Vec<T>> {
    let (mut gathered, any_missed) = (vec![T::default(); indices.len()], AtomicBool::new(false));
    threads::each_share(&mut gathered, &|start, share| {
        let mut has_missed = false;
        for (slot, index) in share.iter_mut().zip(&indices[start..]) {
            *slot = item(items, (*index).into(), origin, &mut has_missed);
        }
        any_missed.fetch_or(has_missed, Relaxed);
    });
    (!any_missed.into_inner()).then_some(gathered)
}
