//! A count of the bytes in use, which the binary's allocator and the stack keep.
//!
//! It catches the growth that no one size foretells, such as millions of small values. A program
//! that uses the library has its own allocator, and there the count holds only stacks. The
//! functions here are called from within the allocator, so they allocate nothing.

use std::cell::Cell;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

use super::{memory, system};

/// A thread reports to the total once it has taken or freed this many bytes on balance.
const BATCH: usize = 256 << 10;

static TOTAL: AtomicIsize = AtomicIsize::new(0);

thread_local! {
    static UNREPORTED: Cell<isize> = const { Cell::new(0) };
}

/// Records that memory was taken, or if `bytes` is negative, freed.
#[inline]
pub fn record(bytes: isize) {
    let balance = UNREPORTED.get().wrapping_add(bytes);
    if balance.unsigned_abs() < BATCH { UNREPORTED.set(balance) } else { report(balance) }
}

#[cold]
fn report(balance: isize) {
    UNREPORTED.set(0);
    TOTAL.fetch_add(balance, Relaxed);
    if balance > 0 {
        memory::has_grown();
    }
}

#[inline]
pub(crate) fn total() -> usize {
    TOTAL.load(Relaxed).max(0) as usize
}

/// Is told that the system has refused a block. It returns only if the caller can do without.
pub fn refused() {
    memory::was_refused();
}

/// The bytes that the process may map, if `ulimit -v` or `-d` bounds them.
pub fn address_space() -> Option<usize> {
    system::address_space()
}
