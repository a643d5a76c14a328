//! The reasons for which a running computation must stop. Any thread may raise one.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

#[derive(Clone, Copy)]
pub(crate) enum Alarm {
    /// The user has asked to stop. This stays raised until [`clear`].
    Interrupted = 1,
    /// Memory in use has passed the limit, though some may have been freed since.
    MemoryIsHigh = 2,
    /// The system would not give another stack.
    StackIsExhausted = 4,
}

static RAISED: AtomicU8 = AtomicU8::new(0);

impl Alarm {
    pub fn raise(self) {
        RAISED.fetch_or(self as u8, Relaxed);
    }

    #[inline]
    pub fn is_raised(self) -> bool {
        RAISED.load(Relaxed) & self as u8 != 0
    }

    /// Lowers the alarm, and says whether it was raised.
    pub fn take(self) -> bool {
        RAISED.fetch_and(!(self as u8), Relaxed) & self as u8 != 0
    }
}

#[inline(always)]
pub(crate) fn is_any_raised() -> bool {
    RAISED.load(Relaxed) != 0
}

pub(crate) fn clear() {
    RAISED.store(0, Relaxed);
}
