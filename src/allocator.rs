//! The binary's allocator: mimalloc, behind a few spare blocks of each small size.
//!
//! Array programs free a short list about as often as they make one, and a spare block is reached
//! in a few inlined instructions. Very large blocks ask for huge pages, which fault far less often.
//!
//! # Safety
//!
//! A block's layout is given again when it is freed, so it returns to the stack of the size that it
//! was allocated with. While it is there nothing else refers to it, and its first word is a link.
//! Each stack belongs to one thread, and mimalloc lets any thread free any block.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::ptr::null_mut;

use libmimalloc_sys as mimalloc;

/// Small sizes are rounded up to a multiple of this, to which mimalloc then aligns them.
const STEP: usize = 16;
const SIZES: usize = 16;
/// Of each size. The rest go back to mimalloc, so that their memory can serve other sizes.
const MOST_SPARE: usize = 64;
const HUGE_PAGE: usize = 2 << 20;

struct Stack {
    top: Cell<*mut u8>,
    height: Cell<usize>,
}

thread_local! {
    static SPARE: [Stack; SIZES] =
        const { [const { Stack { top: Cell::new(null_mut()), height: Cell::new(0) } }; SIZES] };
}

pub(crate) struct Allocator;

/// Which stack holds blocks of this layout, whose size is never 0.
#[inline(always)]
fn stack_for(layout: Layout) -> Option<usize> {
    let index = layout.size().wrapping_sub(1) / STEP;
    (index < SIZES && layout.align() <= STEP).then_some(index)
}

// SAFETY: see the top of this file.
unsafe impl GlobalAlloc for Allocator {
    #[inline(always)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(index) = stack_for(layout) else {
            return large(layout, mimalloc::mi_malloc_aligned);
        };
        SPARE.with(|spare| {
            let Stack { top, height } = &spare[index];
            let block = top.get();
            if block.is_null() {
                // SAFETY: any size may be asked for.
                return unsafe { mimalloc::mi_malloc((index + 1) * STEP).cast() };
            }
            // SAFETY: the link was written when the block was put on the stack.
            top.set(unsafe { block.cast::<*mut u8>().read() });
            height.set(height.get() - 1);
            block
        })
    }

    #[inline(always)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        SPARE.with(|spare| match stack_for(layout).map(|index| &spare[index]) {
            Some(Stack { top, height }) if height.get() < MOST_SPARE => {
                // SAFETY: the caller has given the block up, and it has room for a link.
                unsafe { block.cast::<*mut u8>().write(top.replace(block)) };
                height.set(height.get() + 1);
            }
            // SAFETY: every block came from mimalloc.
            _ => unsafe { mimalloc::mi_free(block.cast()) },
        })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        let Some(index) = stack_for(layout) else {
            return large(layout, mimalloc::mi_zalloc_aligned);
        };
        // SAFETY: the layout is the caller's, and a small block has its rounded size.
        unsafe {
            let block = self.alloc(layout);
            match index {
                _ if block.is_null() => {}
                0 => block.write_bytes(0, STEP),
                _ => block.write_bytes(0, layout.size()),
            }
            block
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new size makes a layout, and that the block is ours.
        // The copy stays within both blocks.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            if stack_for(layout).is_some_and(|index| stack_for(wanted) == Some(index)) {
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
fn large(
    layout: Layout,
    allocate: unsafe extern "C" fn(usize, usize) -> *mut std::ffi::c_void,
) -> *mut u8 {
    // SAFETY: a layout's alignment is a power of two.
    let block = unsafe { allocate(layout.size(), layout.align()) };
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
