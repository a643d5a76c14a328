//! The loops that write their results into memory that was not cleared first, which saves a pass.
//!
//! Each is sound because it takes slots for elements only after it has written every one.

use std::mem::MaybeUninit;
use std::ops::{BitOrAssign, Range};

use multiversion::multiversion;

use super::threads;

/// How many elements are done between looks at whether one has failed.
const STRIDE: usize = 1024;

/// Says that an element has failed, by being other than the default. A loop is fastest when this
/// is as wide as its elements.
pub(super) trait Fault: Copy + Default + PartialEq + BitOrAssign {}

impl<T: Copy + Default + PartialEq + BitOrAssign> Fault for T {}

/// The loop gives a box, which unlike a vector comes back in registers.
///
/// # Safety
///
/// `fill` must write every slot that it is given, with the first one's index.
#[inline(never)]
unsafe fn gather<R, F: Fault>(
    count: usize,
    fill: impl Fn(usize, &mut [MaybeUninit<R>]) -> F + Copy,
) -> Option<Box<[R]>> {
    let mut results = Box::new_uninit_slice(count);
    // SAFETY: `fill` was given each of the slots.
    fill_in_strides(&mut results, fill).then(|| unsafe { results.assume_init() })
}

/// Says whether no element failed. As an argument, the slots are known to overlap nothing that is
/// read. Otherwise a block that lay just after its input would be done an element at a time.
#[multiversion(targets("x86_64+avx2+fma+bmi1+bmi2+popcnt"))]
#[inline(never)]
fn fill_in_strides<R, F: Fault, W: Fn(usize, &mut [MaybeUninit<R>]) -> F>(
    slots: &mut [MaybeUninit<R>],
    fill: W,
) -> bool {
    let mut start = 0;
    while start < slots.len() {
        let end = slots.len().min(start + STRIDE);
        if fill(start, &mut slots[start..end]) != F::default() {
            return false;
        }
        start = end;
    }
    true
}

#[inline(always)]
pub(super) fn try_map<A: Copy, R, F: Fault>(
    items: &[A],
    step: impl Fn(A) -> (R, F) + Copy,
) -> Option<Vec<R>> {
    // SAFETY: the items are cut to the length of the slots, so the loop writes them all.
    unsafe {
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
    }
    .map(Vec::from)
}

#[inline(always)]
pub(super) fn try_pairs<A: Copy, R, F: Fault>(
    left: &[A],
    right: &[A],
    step: impl Fn(A, A) -> (R, F) + Copy,
) -> Option<Vec<R>> {
    // SAFETY: both sides are cut to the length of the slots, so the loop writes them all.
    unsafe {
        gather(
            left.len(),
            #[inline(always)]
            move |start, slots| {
                let (left, right) = (&left[start..][..slots.len()], &right[start..][..slots.len()]);
                let mut faults = F::default();
                for ((slot, x), y) in slots.iter_mut().zip(left).zip(right) {
                    let (result, fault) = step(*x, *y);
                    slot.write(result);
                    faults |= fault;
                }
                faults
            },
        )
    }
    .map(Vec::from)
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
