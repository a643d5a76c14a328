//! The few loops that every kernel is made of, compiled for AVX2 as well as for any processor.
//!
//! Results go into memory that was not cleared first, which saves a pass over it.

use std::borrow::Cow;
use std::mem::MaybeUninit;
use std::ops::{BitOrAssign, Range};

use multiversion::multiversion;

use super::threads;
use crate::array::Bits;

/// How many elements are done between looks at whether one has failed.
const STRIDE: usize = 1024;

/// Runs `work`, which must be inlined, with the widest instructions that the processor has.
#[multiversion(targets("x86_64+avx2+fma+bmi1+bmi2+popcnt"))]
pub(super) fn vectorised<R, W: FnOnce() -> R>(work: W) -> R {
    work()
}

/// One side of an element-wise operation.
pub(super) enum Input<'a, T: Clone> {
    Many(Cow<'a, [T]>),
    One(T),
}

impl<T: Copy> Input<'_, T> {
    #[inline]
    pub fn get(&self, index: usize) -> T {
        match self {
            Input::Many(items) => items[index],
            Input::One(item) => *item,
        }
    }
}

/// Says that an element has failed, by being other than the default. A loop is fastest when this
/// is as wide as its elements.
pub(super) trait Fault: Copy + Default + PartialEq + BitOrAssign {}

impl<T: Copy + Default + PartialEq + BitOrAssign> Fault for T {}

/// # Safety
///
/// `fill` must write every slot that it is given, with the first one's index.
#[inline(always)]
unsafe fn gather<R, F: Fault>(
    count: usize,
    fill: impl Fn(usize, &mut [MaybeUninit<R>]) -> F,
) -> Option<Vec<R>> {
    let mut results = Vec::with_capacity(count);
    let mut start = 0;
    while start < count {
        let end = count.min(start + STRIDE);
        if fill(start, &mut results.spare_capacity_mut()[start..end]) != F::default() {
            return None;
        }
        start = end;
    }
    // SAFETY: `fill` was given each of the first `count` slots.
    unsafe { results.set_len(count) };
    Some(results)
}

#[inline(never)]
pub(super) fn try_map<A: Copy, R, F: Fault>(
    items: &[A],
    step: impl Fn(A) -> (R, F) + Copy,
) -> Option<Vec<R>> {
    vectorised(
        #[inline(always)]
        // SAFETY: the items are cut to the length of the slots, so the loop writes them all.
        move || unsafe {
            gather(
                items.len(),
                #[inline(always)]
                move |start, slots| {
                    let (items, mut faults) = (&items[start..][..slots.len()], F::default());
                    for (slot, item) in slots.iter_mut().zip(items) {
                        let (result, fault) = step(*item);
                        slot.write(result);
                        faults |= fault;
                    }
                    faults
                },
            )
        },
    )
}

#[inline]
pub(super) fn map<A: Copy, R>(items: &[A], step: impl Fn(A) -> R + Copy) -> Vec<R> {
    try_map(
        items,
        #[inline(always)]
        move |item| (step(item), false),
    )
    .unwrap_or_default()
}

/// At least one side must have many elements; if both do, they have the same number.
#[inline]
pub(super) fn try_zip<A: Copy, R, F: Fault>(
    left: &Input<A>,
    right: &Input<A>,
    step: impl Fn(A, A) -> (R, F) + Copy,
) -> Option<Vec<R>> {
    match (left, right) {
        (Input::Many(left), Input::Many(right)) => try_pairs(left, right, step),
        (Input::Many(left), &Input::One(y)) => try_map(
            left,
            #[inline(always)]
            move |x| step(x, y),
        ),
        (&Input::One(x), Input::Many(right)) => try_map(
            right,
            #[inline(always)]
            move |y| step(x, y),
        ),
        (Input::One(_), Input::One(_)) => None,
    }
}

/// [`try_zip`] with one loop fewer, for a step whose sides can be swapped.
#[inline]
pub(super) fn try_commuting<A: Copy, R, F: Fault>(
    left: &Input<A>,
    right: &Input<A>,
    step: impl Fn(A, A) -> (R, F) + Copy,
) -> Option<Vec<R>> {
    match (left, right) {
        (Input::Many(left), Input::Many(right)) => try_pairs(left, right, step),
        (Input::Many(items), &Input::One(y)) | (&Input::One(y), Input::Many(items)) => try_map(
            items,
            #[inline(always)]
            move |x| step(x, y),
        ),
        (Input::One(_), Input::One(_)) => None,
    }
}

#[inline(never)]
fn try_pairs<A: Copy, R, F: Fault>(
    left: &[A],
    right: &[A],
    step: impl Fn(A, A) -> (R, F) + Copy,
) -> Option<Vec<R>> {
    vectorised(
        #[inline(always)]
        // SAFETY: both sides are cut to the length of the slots, so the loop writes them all.
        move || unsafe {
            gather(
                left.len(),
                #[inline(always)]
                move |start, slots| {
                    let (left, right) =
                        (&left[start..][..slots.len()], &right[start..][..slots.len()]);
                    let mut faults = F::default();
                    for ((slot, x), y) in slots.iter_mut().zip(left).zip(right) {
                        let (result, fault) = step(*x, *y);
                        slot.write(result);
                        faults |= fault;
                    }
                    faults
                },
            )
        },
    )
}

#[inline]
pub(super) fn zip<A: Copy, R>(
    left: &Input<A>,
    right: &Input<A>,
    step: impl Fn(A, A) -> R + Copy,
) -> Option<Vec<R>> {
    try_zip(
        left,
        right,
        #[inline(always)]
        move |x, y| (step(x, y), false),
    )
}

/// Like [`zip`], for a test whose results are packed.
#[inline(never)]
pub(super) fn test<A: Copy>(
    left: &Input<A>,
    right: &Input<A>,
    holds: impl Fn(A, A) -> bool + Copy,
) -> Option<Bits> {
    let ((Input::Many(items), _) | (_, Input::Many(items))) = (left, right) else {
        return None;
    };
    let count = items.len();
    if (1..64).contains(&count) {
        let bit = |word: u64, x: A, y: A| 2 * word + u64::from(holds(x, y));
        let word = match (left, right) {
            (_, &Input::One(y)) => items.iter().rfold(0, |word, x| bit(word, *x, y)),
            (&Input::One(x), _) => items.iter().rfold(0, |word, y| bit(word, x, *y)),
            (_, Input::Many(right)) => {
                items.iter().zip(&right[..]).rfold(0, |word, (x, y)| bit(word, *x, *y))
            }
        };
        return Some(Bits::from_word(word, count));
    }
    // A single number is read as a word's worth of copies that the loop never steps past.
    let copies;
    let single = match (left, right) {
        (Input::One(item), _) | (_, Input::One(item)) => {
            copies = [*item; 64];
            &copies[..]
        }
        _ => &[],
    };
    let [(left, left_step), (right, right_step)] = [left, right].map(|input| match input {
        Input::Many(items) => (&items[..], 1),
        Input::One(_) => (single, 0),
    });
    let mut words = vec![0; count.div_ceil(64)];
    let slots = &mut words[..];
    vectorised(
        #[inline(always)]
        move || {
            // The last word is done from 64 elements before the end, and then moved down.
            for (index, slot) in slots.iter_mut().enumerate() {
                let start = (index * 64).min(count - 64);
                let (left, right) =
                    (&left[start * left_step..][..64], &right[start * right_step..][..64]);
                let mut masks = [0u8; 64];
                for place in 0..64 {
                    masks[place] = 0u8.wrapping_sub(holds(left[place], right[place]).into());
                }
                *slot = pack(masks) >> (index * 64 - start);
            }
        },
    );
    Some(Bits::from_words(words, count))
}

#[cfg(target_arch = "x86_64")]
use super::x86::pack;

/// The highest bit of each byte.
#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
fn pack(masks: [u8; 64]) -> u64 {
    let octet = |bytes: &[u8; 8]| {
        (u64::from_le_bytes(*bytes) & 0x8040_2010_0804_0201).wrapping_mul(u64::MAX / 255) >> 56
    };
    masks.as_chunks().0.iter().rev().fold(0, |word, bytes| word << 8 | octet(bytes))
}

/// A byte for each bit.
pub(super) fn unpack(bits: &Bits) -> Vec<i8> {
    #[cfg(target_arch = "x86_64")]
    if let Some(bytes) = super::x86::unpack(bits) {
        return bytes;
    }
    let mut bytes = Vec::with_capacity(bits.len());
    bits.unpack_into(0..bits.len(), &mut bytes);
    bytes
}

/// Makes `count` elements in pieces of `piece`, on several threads if `is_shared`. For each piece,
/// `make` must hand its second argument the elements in the range that it is given.
pub(super) fn build<T: Copy + Send, E: Send>(
    count: usize,
    piece: usize,
    is_shared: bool,
    make: impl Fn(Range<usize>, &mut dyn FnMut(&[T])) -> Result<(), E> + Sync,
) -> Result<Vec<T>, E> {
    /// Threads take several pieces at once, so that they seldom meet.
    const PIECES: usize = 8;
    let mut results = Vec::with_capacity(count);
    let shares = results.spare_capacity_mut()[..count].chunks_mut(piece * PIECES).enumerate();
    threads::try_each(shares, is_shared, |(share, slots)| {
        for (number, slots) in slots.chunks_mut(piece).enumerate() {
            let (start, mut is_written) = ((share * PIECES + number) * piece, false);
            make(start..start + slots.len(), &mut |items| {
                slots.write_copy_of_slice(items);
                is_written = true;
            })?;
            assert!(is_written);
        }
        Ok(())
    })?;
    // SAFETY: no piece failed, so each was written whole, and together they cover `count` slots.
    unsafe { results.set_len(count) };
    Ok(results)
}
