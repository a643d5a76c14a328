//! How much memory a program may use, and what happens as it passes that.
//!
//! There are three defences. A large array is refused before it is made. Growth past the limit
//! raises an alarm, which fails the next poll. Both are errors that a program can catch. If memory
//! goes far past the limit with no poll, or the system refuses a block, the process ends with a
//! message.

use std::cell::Cell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::alarm::Alarm;
use super::{ledger, system};

/// The limit where the system's own are higher.
pub(crate) const USUAL_LIMIT: usize = 4 << 30;
/// The address space that the binary, its first stack and its threads take.
const FIXED_ADDRESS_SPACE: usize = 64 << 20;
const LEAST_LIMIT: usize = 8 << 20;

/// 0 until it is set, or first asked for.
static LIMIT: AtomicUsize = AtomicUsize::new(0);
static GIVE_UP: OnceLock<fn(&str) -> !> = OnceLock::new();

thread_local! {
    static IS_PROBING: Cell<bool> = const { Cell::new(false) };
}

pub(crate) fn set_limit(bytes: usize) {
    LIMIT.store(bytes.max(1), Relaxed);
}

pub(crate) fn limit() -> usize {
    if LIMIT.load(Relaxed) == 0 {
        set_limit(default_limit());
    }
    LIMIT.load(Relaxed)
}

/// It leaves room below the system's limits for a kernel's temporaries, and for the error.
fn default_limit() -> usize {
    let mapped = system::address_space().map(|all| all.saturating_sub(FIXED_ADDRESS_SPACE) / 3 * 2);
    let resident = system::group_limit().map(|all| all / 8 * 7);
    mapped.into_iter().chain(resident).fold(USUAL_LIMIT, usize::min).max(LEAST_LIMIT)
}

/// Has `give_up` end the process, with a message, when memory cannot be brought under control.
pub(crate) fn watch(give_up: fn(&str) -> !) {
    limit();
    _ = GIVE_UP.set(give_up);
}

/// Whether the memory in use and `more` together come to over `bound`. Memory that was taken but
/// never touched does not count, unless address space is what is scarce.
fn exceeds(more: usize, bound: usize) -> bool {
    let is_over = |used: usize| used.saturating_add(more) > bound;
    if GIVE_UP.get().is_none() {
        return is_over(system::resident_bytes().unwrap_or(0));
    }
    is_over(ledger::total())
        && (system::address_space().is_some() || system::resident_bytes().is_none_or(is_over))
}

pub(crate) fn is_over_limit() -> bool {
    exceeds(0, limit())
}

/// Whether a block of this size can be had within the limit, and from the system.
pub(crate) fn has_room_for(bytes: usize) -> bool {
    let can_allocate = || {
        IS_PROBING.set(true);
        let mut block = Vec::<u8>::new();
        let is_given = block.try_reserve_exact(bytes).is_ok();
        drop(std::hint::black_box(block));
        IS_PROBING.set(false);
        is_given
    };
    // An address space can be too full for a block even when few bytes are in use.
    let is_at_risk = || bytes > USUAL_LIMIT || system::address_space().is_some();
    !exceeds(bytes, limit()) && (!is_at_risk() || can_allocate())
}

pub(super) fn has_grown() {
    let limit = LIMIT.load(Relaxed);
    if limit == 0 || ledger::total() <= limit || IS_PROBING.get() {
        return;
    }
    Alarm::MemoryIsHigh.raise();
    if exceeds(0, limit.saturating_add((limit / 4).max(256 << 20))) {
        give_up();
    }
}

pub(super) fn was_refused() {
    if !IS_PROBING.get() {
        give_up();
    }
}

/// Returns only if no one is watching, or the process is ending already.
pub(super) fn give_up() {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    if let Some(give_up) = GIVE_UP.get()
        && !IS_ENDING.swap(true, Relaxed)
    {
        give_up(&complaint());
    }
}

pub(crate) fn complaint() -> String {
    let (limit, mebibytes) = (limit(), limit() >> 20);
    match system::address_space() {
        Some(all) if all < limit.saturating_mul(2).saturating_add(FIXED_ADDRESS_SPACE) => format!(
            "this needs more memory than the system allows; ulimit gives the process {} MiB",
            all >> 20
        ),
        _ => {
            format!("this needs more than {mebibytes} MiB of memory; --max-memory raises the limit")
        }
    }
}
