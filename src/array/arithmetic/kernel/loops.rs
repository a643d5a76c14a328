//! The few loops that every kernel is made of, compiled for AVX2 as well as for any processor.

use std::borrow::Cow;

use multiversion::multiversion;

use super::uncleared::{Fault, try_pairs};
pub(super) use super::uncleared::{build, try_map};
use crate::array::Bits;

/// Runs `work`, which must be inlined, with the widest instructions that the processor has.
#[multiversion(targets("x86_64+avx2+fma+bmi1+bmi2+popcnt"))]
#[inline(never)]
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

#[inline(always)]
pub(super) fn map<A: Copy, R>(items: &[A], step: impl Fn(A) -> R + Copy) -> Vec<R> {
    try_map(
        items,
        #[inline(always)]
        move |item| (step(item), false),
    )
    .unwrap_or_default()
}

/// At least one side must have many elements; if both do, they have the same number.
#[inline(always)]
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
#[inline(always)]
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

#[inline(always)]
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

/// Like [`zip`], for a test whose results are packed in place of `bits`, and perhaps inverted.
#[inline(never)]
pub(super) fn put_tests<A: Copy>(
    bits: &mut Bits,
    [left, right]: [&Input<A>; 2],
    is_inverted: bool,
    holds: impl Fn(A, A) -> bool + Copy,
) {
    const SHORT: usize = 16;
    let ((Input::Many(items), _) | (_, Input::Many(items))) = (left, right) else { return };
    let (count, flip) = (items.len(), if is_inverted { u64::MAX } else { 0 });
    let word = match count {
        0 => return,
        1..SHORT => {
            (0..count).rfold(0, |word, at| 2 * word + u64::from(holds(left.get(at), right.get(at))))
        }
        SHORT..=64 => {
            let (mut word, sides) = (0, Sides::<A, SHORT>::new(left, right));
            // The last piece overlaps the one before it.
            for start in (0..count.div_ceil(SHORT)).map(|piece| (piece * SHORT).min(count - SHORT))
            {
                word |= sides.test(start, holds) << start;
            }
            word
        }
        _ => {
            let words = vectorised(
                #[inline(always)]
                move || {
                    let sides = Sides::<A, 64>::new(left, right);
                    let mut words = Vec::with_capacity(count.div_ceil(64));
                    for index in 0..count.div_ceil(64) {
                        let start = (index * 64).min(count - 64);
                        words.push(sides.test(start, holds) >> (index * 64 - start) ^ flip);
                    }
                    words.into_boxed_slice()
                },
            );
            return *bits = Bits::from_words(words.into(), count);
        }
    };
    *bits = Bits::from_word(word ^ flip, count);
}

/// The sides of a test, read `N` elements at a time. One that is a single number is read as `N`
/// copies of it, so that one loop serves.
struct Sides<'a, A, const N: usize> {
    many: [Option<&'a [A]>; 2],
    copies: [A; N],
}

impl<'a, A: Copy, const N: usize> Sides<'a, A, N> {
    #[inline(always)]
    fn new(left: &'a Input<A>, right: &'a Input<A>) -> Self {
        let many = |side: &'a Input<A>| {
            if let Input::Many(items) = side { Some(&items[..]) } else { None }
        };
        let single = if let Input::One(item) = left { *item } else { right.get(0) };
        Sides { many: [many(left), many(right)], copies: [single; N] }
    }

    #[inline(always)]
    fn test(&self, start: usize, holds: impl Fn(A, A) -> bool) -> u64 {
        let side =
            |index: usize| self.many[index].map_or(&self.copies[..], |items| &items[start..][..N]);
        let (left, right, mut masks) = (&side(0)[..N], &side(1)[..N], [0u8; N]);
        for place in 0..N {
            masks[place] = 0u8.wrapping_sub(holds(left[place], right[place]).into());
        }
        pack(masks)
    }
}

#[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
pub(in crate::array) use super::x86::pack;

/// A bit for each byte, all of whose bits are alike. There are 16, 32, 48 or 64.
#[cfg(not(all(target_arch = "x86_64", not(feature = "portable"))))]
#[inline(always)]
pub(in crate::array) fn pack<const N: usize>(masks: [u8; N]) -> u64 {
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
