//! Giving up a long computation at Ctrl-C.
//!
//! Arithmetic on integers cannot fail, and its many callers rely on that. So within [`stoppable`],
//! once the user has interrupted, the long algorithms return at once with a meaningless number that
//! is safe to go on with, and the result of the whole is thrown away. Elsewhere they always finish.

use std::cell::Cell;

use crate::number::{NumberError, Result};
use crate::resources::alarm::Alarm;

thread_local! {
    static MAY_STOP: Cell<bool> = const { Cell::new(false) };
}

/// `work` must keep nothing of what it computes but its result.
#[inline]
pub(crate) fn stoppable<T>(work: impl FnOnce() -> T) -> Result<T> {
    let outer = MAY_STOP.replace(true);
    let result = work();
    MAY_STOP.set(outer);
    if Alarm::Interrupted.is_raised() { Err(NumberError::Interrupted) } else { Ok(result) }
}

#[inline]
pub(super) fn is_stopped() -> bool {
    Alarm::Interrupted.is_raised() && MAY_STOP.get()
}

/// Makes a task for another thread, which may stop just if this thread may.
pub(super) fn handed_over(work: impl FnOnce() + Send) -> impl FnOnce() + Send {
    let may_stop = MAY_STOP.get();
    move || {
        let outer = MAY_STOP.replace(may_stop);
        work();
        MAY_STOP.set(outer);
    }
}
