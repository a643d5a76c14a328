//! The checks that turn a lack of memory, or Ctrl-C, into an error.

use std::cell::Cell;

use super::{Error, ErrorKind, Kind, Result};
use crate::resources::alarm::{self, Alarm};
use crate::resources::memory;

/// Asking how much memory is in use can be slow, so it is done once per this many bytes.
const AUDIT_INTERVAL: usize = 16 << 20;

thread_local! {
    static UNAUDITED: Cell<usize> = const { Cell::new(0) };
}

/// The product of a shape, or an error if it overflows.
#[inline]
pub(crate) fn element_count(shape: &[usize]) -> Result<usize> {
    match shape.iter().try_fold(1, |count: usize, length| count.checked_mul(*length)) {
        Some(count) => Ok(count),
        None if shape.contains(&0) => Ok(0),
        None => Err(Error::limit("the shape has too many elements")),
    }
}

/// Refuses `count` elements of `kind` if they would take the process past its memory limit. It
/// also polls, so that any loop that allocates can be stopped.
#[inline]
pub(crate) fn check_size(count: usize, kind: Kind) -> Result<()> {
    /// Arrays this short are left to the count that the allocator keeps.
    const FEW: usize = 64;
    if count <= FEW { poll() } else { check_bytes(count.saturating_mul(kind.width())) }
}

#[inline(never)]
fn check_bytes(bytes: usize) -> Result<()> {
    let unaudited = UNAUDITED.get().saturating_add(bytes);
    let is_due = unaudited >= AUDIT_INTERVAL;
    UNAUDITED.set(if is_due { 0 } else { unaudited });
    if is_due && !memory::has_room_for(bytes) {
        return Err(Error::limit(memory::complaint()));
    }
    poll()
}

/// Makes the running computation fail at its next [`poll`]. Any thread may call this.
pub(crate) fn interrupt() {
    Alarm::Interrupted.raise();
}

/// Withdraws the request to stop.
pub(crate) fn take_interrupt() {
    alarm::clear();
}

/// Fails if the user has asked to stop, or memory has run out. Every loop that may run long calls
/// this.
#[inline(always)]
pub(crate) fn poll() -> Result<()> {
    if alarm::is_any_raised() { answer_alarm() } else { Ok(()) }
}

/// A program may catch a lack of memory and go on, but not an interruption.
#[cold]
fn answer_alarm() -> Result<()> {
    if Alarm::Interrupted.is_raised() {
        return Err(Error::new(ErrorKind::Interrupted, "interrupted"));
    }
    if Alarm::StackIsExhausted.take() || Alarm::MemoryIsHigh.take() && memory::is_over_limit() {
        return Err(Error::limit(memory::complaint()));
    }
    Ok(())
}
