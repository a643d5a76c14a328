//! A stack that grows, a segment at a time, for recursions whose depth the user decides.

use super::alarm::Alarm;
use super::{ledger, memory, system};

/// Unoptimised frames are many times larger.
const MARGIN: usize = if cfg!(debug_assertions) { 512 << 10 } else { 128 << 10 };
const SEGMENT: usize = 16 << 20;
/// Enough to reach the next poll, when the system is about to refuse.
const LAST_SEGMENT: usize = 2 * MARGIN;

/// Runs one step of a recursion, on a new segment if this one is low.
#[inline(always)]
pub(crate) fn deeper<T>(step: impl FnOnce() -> T) -> T {
    if !is_low() {
        return step();
    }
    let size = claim_segment();
    let result = stacker::grow(size, step);
    ledger::record(-(size as isize));
    result
}

#[inline]
pub(crate) fn is_low() -> bool {
    stacker::remaining_stack().is_none_or(|remaining| remaining < MARGIN)
}

/// The size of a segment that the system will give, since `stacker` panics if it does not.
#[cold]
fn claim_segment() -> usize {
    let usual = SEGMENT.min(memory::limit() / 8).max(LAST_SEGMENT);
    let size = if system::can_map(usual + SEGMENT / 2) { usual } else { LAST_SEGMENT };
    if size < usual {
        Alarm::StackIsExhausted.raise();
        if !system::can_map(2 * size) {
            memory::give_up();
        }
    }
    ledger::record(size as isize);
    size
}

/// The part of the current stack in which a step needs no [`deeper`]. It is cheaper to ask.
#[derive(Clone, Copy, Default)]
pub(crate) struct StackRoom {
    floor: usize,
    height: usize,
}

impl StackRoom {
    /// It holds for as long as the caller runs.
    pub fn below_here() -> StackRoom {
        let height = stacker::remaining_stack().unwrap_or(0).saturating_sub(MARGIN);
        StackRoom { floor: position().wrapping_sub(height), height }
    }

    #[inline(always)]
    pub fn is_left(self) -> bool {
        position().wrapping_sub(self.floor) < self.height
    }
}

#[inline(always)]
fn position() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}
