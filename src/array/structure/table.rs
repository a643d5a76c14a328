//! Finding integer keys among others.
//!
//! | keys | method |
//! |---|---|
//! | few sought, or few in all | a scan for each, which stops at the first match |
//! | in a range not much larger than their number | a table with a slot for each value |
//! | others | a prefetched hash table with linear probing, which grows with the distinct keys |
//! | far fewer sought than searched | a table of those sought, and one pass over the rest |
//!
//! Answers are passed on a block at a time, so that the caller can narrow them while in the cache.
//! Very many keys are sought on several threads.

use multiversion::multiversion;

use super::keys::Key;
use super::narrow::bounds;
use super::simd::prefetch;
use crate::array::threads;

const BLOCK: usize = 512;
/// How many keys ahead a slot is prefetched.
const AHEAD: usize = 16;

pub(super) type Emit<'a> = &'a mut dyn FnMut(&[u32]);

/// What a cell is labelled with, together with every later one that matches it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Labelling {
    Position,
    /// The number of distinct cells before it.
    Class,
}

/// Emits the label of each key.
pub(super) fn label<T: Key>(keys: &[T], label: Labelling, emit: Emit) {
    const FEW: usize = 16;
    if keys.len() > FEW {
        KeyTable::of(keys, 0, label, emit);
        return;
    }
    let (mut labels, mut classes) = ([0; FEW], 0);
    for (position, key) in keys.iter().enumerate() {
        let earlier = keys[..position].iter().position(|other| other == key);
        labels[position] = earlier
            .map_or(if label == Labelling::Class { classes } else { position as u32 }, |first| {
                labels[first]
            });
        classes += u32::from(earlier.is_none());
    }
    emit(&labels[..keys.len()]);
}

/// Emits the first position of each sought key, or else the number of keys.
pub(super) fn locate<T: Key>(keys: &[T], sought: &[T], emit: Emit) {
    const FEW: usize = 16;
    let absent = keys.len() as u32;
    if sought.len() <= FEW {
        let mut positions = [0; FEW];
        positions
            .iter_mut()
            .zip(sought)
            .for_each(|(position, key)| *position = scan(keys, *key) as u32);
        return emit(&positions[..sought.len()]);
    }
    if sought.len() > keys.len() / 4 {
        return KeyTable::of(keys, sought.len(), Labelling::Position, &mut |_| ())
            .find(sought, absent, emit);
    }
    let mut classes = Vec::with_capacity(sought.len());
    let table = KeyTable::of(sought, keys.len(), Labelling::Class, &mut |block| {
        classes.extend_from_slice(block)
    });
    let (mut firsts, mut start) = (vec![absent; table.distinct + 1], 0);
    table.find(keys, table.distinct as u32, &mut |block| {
        for (position, class) in (start..).zip(block) {
            if *class as usize != table.distinct {
                firsts[*class as usize] = firsts[*class as usize].min(position);
            }
        }
        start += block.len() as u32;
    });
    classes.iter_mut().for_each(|class| *class = firsts[*class as usize]);
    emit(&classes);
}

/// The first position of a key, or else the number of keys.
#[inline]
pub(super) fn scan<T: Copy + PartialEq>(keys: &[T], key: T) -> usize {
    let start = if keys.len() < 64 { 0 } else { skip_blocks(keys, key) };
    keys[start..].iter().position(|other| *other == key).map_or(keys.len(), |offset| start + offset)
}

#[multiversion(targets("x86_64+avx2"))]
fn skip_blocks<T: Copy + PartialEq>(keys: &[T], key: T) -> usize {
    let mut start = 0;
    for block in keys.as_chunks::<32>().0 {
        let mut found = false;
        for other in block {
            found |= *other == key;
        }
        if found {
            break;
        }
        start += 32;
    }
    start
}

/// A label is kept as its complement, so that zeroed memory is an empty table.
struct KeyTable<T> {
    slots: Slots<T>,
    distinct: usize,
}

enum Slots<T> {
    /// One for each value from `least` on, and a last one that stays empty.
    Direct { least: i64, labels: Vec<u32> },
    /// A power of two of them.
    Hashed(Vec<(T, u32)>),
}

impl<T: Key> KeyTable<T> {
    /// Enters the keys, and emits the label of each. `searches` is how many will be sought.
    fn of(keys: &[T], searches: usize, label: Labelling, emit: Emit) -> KeyTable<T> {
        let (least, greatest) = bounds(keys);
        let (span, uses) = (greatest.abs_diff(least), (keys.len() + searches) as u64);
        let slots = if span < (uses * 16).min(1 << 18).max(uses * 3) {
            Slots::Direct { least, labels: vec![0; span as usize + 2] }
        } else {
            Slots::Hashed(Vec::new())
        };
        let mut table = KeyTable { slots, distinct: 0 };
        let mut labels = vec![0; BLOCK.min(keys.len())];
        for start in (0..keys.len()).step_by(BLOCK) {
            let labels = &mut labels[..BLOCK.min(keys.len() - start)];
            table.reserve(labels.len(), start, keys.len());
            table.insert(keys, start, label, labels);
            emit(labels);
        }
        table
    }

    /// Makes room for `more` keys, when `seen` of `total` have been entered. A small table is kept
    /// emptier, since there a mispredicted probe costs more than the memory does.
    fn reserve(&mut self, more: usize, seen: usize, total: usize) {
        let Slots::Hashed(slots) = &mut self.slots else {
            return;
        };
        let room = |keys: usize| (keys * 4).min(1 << 16).max(keys * 2);
        let needed = self.distinct + more;
        if room(needed) <= slots.len() {
            return;
        }
        let expected = if self.distinct * 8 > seen * 7 { needed * 32 } else { needed * 2 };
        let size = room(expected.min(self.distinct + total - seen)).next_power_of_two();
        let old = std::mem::replace(slots, vec![(T::default(), 0); size]);
        for (key, label) in old.into_iter().filter(|slot| slot.1 != 0) {
            let slot = probe(slots, key);
            slots[slot] = (key, label);
        }
    }

    fn insert(&mut self, keys: &[T], start: usize, label: Labelling, labels: &mut [u32]) {
        let mut distinct = self.distinct;
        let mut enter = |slot: &mut u32, position: usize| {
            let fresh = !(if label == Labelling::Class { distinct } else { position } as u32);
            distinct += usize::from(*slot == 0);
            *slot = std::hint::select_unpredictable(*slot == 0, fresh, *slot);
            !*slot
        };
        let steps = labels.iter_mut().zip(&keys[start..]).zip(start..);
        match &mut self.slots {
            // Where nearly every key is a repeat, a branch is predicted, and saves the store.
            Slots::Direct { least, labels: slots } if slots.len() * 16 < keys.len() => {
                let (least, slots) = (*least, &mut slots[..]);
                for ((label, key), position) in steps {
                    let slot = &mut slots[((*key).into() - least) as usize];
                    if *slot == 0 {
                        std::hint::cold_path();
                        enter(slot, position);
                    }
                    *label = !*slot;
                }
            }
            Slots::Direct { least, labels: slots } => {
                let (least, slots) = (*least, &mut slots[..]);
                for ((label, key), position) in steps {
                    *label = enter(&mut slots[((*key).into() - least) as usize], position);
                }
            }
            Slots::Hashed(slots) => {
                let slots = &mut slots[..];
                for ((label, key), position) in steps {
                    if let Some(coming) = keys.get(position + AHEAD) {
                        prefetch(slots, home(slots, *coming));
                    }
                    let slot = &mut slots[probe(slots, *key)];
                    slot.0 = *key;
                    *label = enter(&mut slot.1, position);
                }
            }
        }
        self.distinct = distinct;
    }

    /// Emits the label of each sought key, or `absent`, which is greater than any.
    fn find(&self, sought: &[T], absent: u32, emit: Emit) {
        if sought.len() >= threads::WORTH_SHARING && matches!(self.slots, Slots::Hashed(_)) {
            let mut found = vec![0; sought.len()];
            threads::each_share(&mut found, &|start, found| {
                self.look_up(&sought[start..], absent, found)
            });
            return emit(&found);
        }
        let mut found = vec![0; BLOCK.min(sought.len())];
        for start in (0..sought.len()).step_by(BLOCK) {
            let found = &mut found[..BLOCK.min(sought.len() - start)];
            self.look_up(&sought[start..], absent, found);
            emit(found);
        }
    }

    /// Answers for as many of the sought keys as `found` has room for.
    fn look_up(&self, sought: &[T], absent: u32, found: &mut [u32]) {
        match &self.slots {
            Slots::Direct { least, labels } => {
                let (least, labels, last) = (*least, &labels[..], labels.len() as u64 - 1);
                for (label, key) in found.iter_mut().zip(sought) {
                    *label = labels[((*key).into().wrapping_sub(least) as u64).min(last) as usize];
                }
            }
            Slots::Hashed(slots) => {
                let slots = &slots[..];
                for (position, (label, key)) in found.iter_mut().zip(sought).enumerate() {
                    if let Some(coming) = sought.get(position + AHEAD) {
                        prefetch(slots, home(slots, *coming));
                    }
                    *label = slots[probe(slots, *key)].1;
                }
            }
        }
        found.iter_mut().for_each(|label| *label = absent.min(!*label));
    }
}

#[inline(always)]
fn home<T: Key>(slots: &[(T, u32)], key: T) -> usize {
    let word = key.into() as u64;
    let spread = if size_of::<T>() == 8 { word ^ word >> 32 } else { word };
    (spread.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - slots.len().trailing_zeros())) as usize
}

/// The slot that holds a key, or the empty one where it belongs.
#[inline(always)]
fn probe<T: Key>(slots: &[(T, u32)], key: T) -> usize {
    let mut slot = home(slots, key);
    // One test for both ways of stopping, as which of them it is cannot be predicted.
    while ((slots[slot].0.into() ^ key.into()) as u64).min(slots[slot].1.into()) != 0 {
        slot = (slot + 1) & (slots.len() - 1);
    }
    slot
}
