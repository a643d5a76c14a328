//! The few loops that every kernel is made of, compiled for AVX2 as well as for any processor.

use std::borrow::Cow;

use multiversion::multiversion;

use super::uncleared::{Fault, try_pairs};
pub(super) use super::uncleared::{build, try_map};
use crate::array::Bits;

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

#[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
use super::x86::pack;

/// The highest bit of each byte.
#[cfg(not(all(target_arch = "x86_64", not(feature = "portable"))))]
#[inline(always)]
fn pack(masks: [u8; 64]) -> u64 {
    let octet = |bytes: &[u8; 8]| {
        (u64::from_le_bytes(*bytes) & 0x8040_2010_0804_0201).wrapping_mul(u64::MAX / 255) >> 56
    };
    masks.as_chunks().0.iter().rev().fold(0, |word, bytes| word << 8 | octet(bytes))
}

/// A byte for each bit.
pub(super) fn unpack(bits: &Bits) -> Vec<i8> {
    #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
    if let Some(bytes) = super::x86::unpack(bits) {
        return bytes;
    }
    let mut bytes = Vec::with_capacity(bits.len());
    bits.unpack_into(0..bits.len(), &mut bytes);
    bytes
}
