//! The binary's allocator: mimalloc, behind a few spare blocks of each size up to 32 KiB.
//!
//! Array programs free a short list about as often as they make one, and a spare block is reached
//! in a few inlined instructions. Very large blocks ask for huge pages, which fault far less often.
//! Whatever is taken from mimalloc or given back is recorded in the ledger, for the memory limit.
//!
//! # Safety
//!
//! A block's layout is given again when it is freed, so it returns to the stack of the size that it
//! was allocated with. While it is there nothing else refers to it, and its first word is a link.
//! Each stack belongs to one thread, and mimalloc lets any thread free any block.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::ffi::{c_int, c_long, c_void};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use gerth::ledger;
use libmimalloc_sys as mimalloc;

/// Small sizes are rounded up to a multiple of this, to which mimalloc then aligns them.
const STEP: usize = 16;
const LARGEST_SMALL: usize = 256;
/// Up to here, sizes are rounded as mimalloc rounds them, to four in each doubling.
const LARGEST_KEPT: usize = 32 << 10;
const SIZES: usize = LARGEST_SMALL / STEP + 4 * (LARGEST_KEPT / LARGEST_SMALL).ilog2() as usize;
const HUGE_PAGE: usize = 2 << 20;

struct SpareBlocks {
    top: Cell<*mut u8>,
    height: Cell<usize>,
}

thread_local! {
    static SPARE: [SpareBlocks; SIZES] =
        const { [const { SpareBlocks { top: Cell::new(null_mut()), height: Cell::new(0) } }; SIZES] };
}

pub(crate) struct Allocator;

/// The blocks that can stand in for one another.
#[derive(Clone, Copy, PartialEq, Eq)]
struct SizeClass {
    stack: usize,
    size: usize,
    /// The rest go back to mimalloc, so that their memory can serve other sizes.
    most_spare: usize,
}

impl SizeClass {
    /// A layout's size is never 0.
    #[inline(always)]
    fn small(layout: Layout) -> Option<SizeClass> {
        let stack = layout.size().wrapping_sub(1) / STEP;
        let is_small = stack < LARGEST_SMALL / STEP && layout.align() <= STEP;
        is_small.then(|| SizeClass { stack, size: (stack + 1) * STEP, most_spare: 256 })
    }

    #[inline(always)]
    fn of(layout: Layout) -> Option<SizeClass> {
        if layout.size() <= LARGEST_SMALL || layout.size() > LARGEST_KEPT || layout.align() > STEP {
            return SizeClass::small(layout);
        }
        let doubling = (layout.size() - 1).ilog2();
        let quarters = (layout.size() - 1) >> (doubling - 2);
        let earlier = LARGEST_SMALL / STEP + 4 * (doubling - LARGEST_SMALL.ilog2()) as usize;
        let size = (quarters + 1) << (doubling - 2);
        Some(SizeClass { stack: earlier + quarters % 4, size, most_spare: 4 })
    }

    #[inline(always)]
    fn take(self) -> *mut u8 {
        SPARE.with(|spare| {
            let SpareBlocks { top, height } = &spare[self.stack];
            let block = top.get();
            if block.is_null() {
                return fresh(self.size);
            }
            // SAFETY: the link was written when the block was put on the stack.
            top.set(unsafe { block.cast::<*mut u8>().read() });
            height.set(height.get() - 1);
            block
        })
    }

    /// # Safety
    ///
    /// The block was taken from this class, and the caller gives it up.
    #[inline(always)]
    unsafe fn give(self, block: *mut u8) {
        SPARE.with(|spare| {
            let SpareBlocks { top, height } = &spare[self.stack];
            if height.get() >= self.most_spare {
                // SAFETY: the caller gives the block up.
                return unsafe { free(block, self.size) };
            }
            // SAFETY: every block has room for a link.
            unsafe { block.cast::<*mut u8>().write(top.replace(block)) };
            height.set(height.get() + 1);
        })
    }
}

// SAFETY: see the top of this file.
unsafe impl GlobalAlloc for Allocator {
    #[inline(always)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        #[inline(never)]
        fn other(layout: Layout) -> *mut u8 {
            SizeClass::of(layout)
                .map_or_else(|| large(layout, mimalloc::mi_malloc_aligned), SizeClass::take)
        }
        match SizeClass::small(layout) {
            Some(class) => class.take(),
            None => other(layout),
        }
    }

    #[inline(always)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        #[inline(never)]
        unsafe fn other(block: *mut u8, layout: Layout) {
            // SAFETY: as below.
            unsafe {
                match SizeClass::of(layout) {
                    Some(class) => class.give(block),
                    None => free(block, layout.size()),
                }
            }
        }
        // SAFETY: the caller gives the block up, with the layout that chose where it came from.
        unsafe {
            match SizeClass::small(layout) {
                Some(class) => class.give(block),
                None => other(block, layout),
            }
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if layout.size() > LARGEST_KEPT || layout.align() > STEP {
            return large(layout, mimalloc::mi_zalloc_aligned);
        }
        // SAFETY: the layout is the caller's, and no block is smaller than a step.
        unsafe {
            let block = self.alloc(layout);
            match layout.size() {
                _ if block.is_null() => {}
                ..=STEP => block.write_bytes(0, STEP),
                size => block.write_bytes(0, size),
            }
            block
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new size makes a layout, and that the block is ours.
        // The copy stays within both blocks.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            if SizeClass::of(layout).is_some_and(|class| SizeClass::of(wanted) == Some(class)) {
                return block;
            }
            let moved = self.alloc(wanted);
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(size));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

#[inline(never)]
fn fresh(size: usize) -> *mut u8 {
    // SAFETY: any size may be asked for.
    recorded(size, || unsafe { mimalloc::mi_malloc(size) }).cast()
}

/// # Safety
///
/// The block came from mimalloc, and the caller gives it up.
#[inline(never)]
unsafe fn free(block: *mut u8, size: usize) {
    ledger::record(-(size as isize));
    // SAFETY: as above.
    unsafe { mimalloc::mi_free(block.cast()) }
}

#[inline(always)]
fn recorded(size: usize, allocate: impl FnOnce() -> *mut c_void) -> *mut c_void {
    static IS_CONFIGURED: AtomicBool = AtomicBool::new(false);
    if !IS_CONFIGURED.load(Relaxed) {
        IS_CONFIGURED.store(true, Relaxed);
        configure();
    }
    let block = allocate();
    if block.is_null() {
        ledger::refused()
    } else {
        ledger::record(size as isize)
    }
    block
}

/// mimalloc reserves a gibibyte at a time, which under `ulimit` could leave no room for stacks.
#[cold]
fn configure() {
    /// `mi_option_arena_reserve`, in kibibytes. mimalloc never renumbers its options.
    const ARENA_RESERVE: c_int = 23;
    unsafe extern "C" {
        safe fn mi_option_set(option: c_int, value: c_long);
    }
    if let Some(bytes) = ledger::address_space() {
        mi_option_set(ARENA_RESERVE, ((bytes / 16) >> 10).clamp(1, 1 << 20) as c_long);
    }
}

#[inline(never)]
fn large(layout: Layout, allocate: unsafe extern "C" fn(usize, usize) -> *mut c_void) -> *mut u8 {
    // SAFETY: a layout's alignment is a power of two.
    let block = recorded(layout.size(), || unsafe { allocate(layout.size(), layout.align()) });
    #[cfg(target_os = "linux")]
    if layout.size() >= 2 * HUGE_PAGE && !block.is_null() {
        let skipped = block.addr().wrapping_neg() % HUGE_PAGE;
        let length = (layout.size() - skipped) / HUGE_PAGE * HUGE_PAGE;
        // SAFETY: the range lies within the block, and the advice changes none of its contents.
        unsafe { libc::madvise(block.byte_add(skipped), length, libc::MADV_HUGEPAGE) };
    }
    block.cast()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_stack_has_one_size_that_is_enough() {
        let mut sizes = [None; SIZES];
        for size in 1..=LARGEST_KEPT {
            let class = SizeClass::of(Layout::from_size_align(size, 8).unwrap()).unwrap();
            assert!(class.size >= size && class.size.is_multiple_of(STEP));
            assert_eq!(*sizes[class.stack].get_or_insert(class.size), class.size);
        }
    }

    /// The test binary runs on this allocator too.
    #[test]
    fn blocks_keep_their_contents_across_sizes_and_threads() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut blocks: Vec<Vec<u8>> = vec![Vec::new(); 200];
        for round in 0..20_000 {
            let index = random.usize(..blocks.len());
            let (block, mark) = (&mut blocks[index], index as u8);
            assert!(block.iter().all(|byte| *byte == mark));
            let length = if round % 5000 == 0 { 5 << 20 } else { random.usize(..300) };
            if random.bool() {
                *block = vec![0; length];
                assert!(block.iter().all(|byte| *byte == 0));
                block.fill(mark);
            } else {
                block.resize(length, mark);
                block.shrink_to_fit();
            }
        }
        std::thread::spawn(move || drop(blocks)).join().unwrap();
    }
}
