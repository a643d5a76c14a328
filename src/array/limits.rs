//! What keeps a computation from taking the process down: bounds on memory, a stack that grows,
//! and interruption.

use std::cell::Cell;
use std::sync::atomic::{AtomicU8, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use super::{Error, ErrorKind, Kind, Result};

pub(crate) const DEFAULT_MEMORY_LIMIT: usize = 4 << 30;

static MEMORY_LIMIT: AtomicUsize = AtomicUsize::new(DEFAULT_MEMORY_LIMIT);

/// Why the running computation must stop, as a set of the bits below.
static ALARMS: AtomicU8 = AtomicU8::new(0);
const INTERRUPTED: u8 = 1;
const OUT_OF_MEMORY: u8 = 2;

const WATCH_INTERVAL: Duration = Duration::from_millis(40);

/// Asking the system for the memory in use is slow, so it is done once per this many bytes.
const AUDIT_INTERVAL: usize = 128 << 20;

/// Unoptimised frames are many times larger.
const STACK_MARGIN: usize = if cfg!(debug_assertions) { 512 << 10 } else { 128 << 10 };
const STACK_SEGMENT: usize = 32 << 20;

thread_local! {
    static UNAUDITED: Cell<usize> = const { Cell::new(0) };
}

pub(crate) fn set_memory_limit(bytes: usize) {
    MEMORY_LIMIT.store(bytes, Relaxed);
}

/// The product of a shape, or an error if it overflows.
pub(crate) fn element_count(shape: &[usize]) -> Result<usize> {
    if shape.contains(&0) {
        return Ok(0);
    }
    let product = shape.iter().try_fold(1, |count: usize, length| count.checked_mul(*length));
    product.ok_or_else(|| Error::limit("the shape has too many elements"))
}

/// Refuses `count` elements of `kind` if they would take the process past its memory limit. It
/// also polls, so that any loop that allocates can be stopped.
#[inline]
pub(crate) fn check_size(count: usize, kind: Kind) -> Result<()> {
    let bytes = count.saturating_mul(kind.width());
    let unaudited = UNAUDITED.get().saturating_add(bytes);
    if unaudited < AUDIT_INTERVAL {
        UNAUDITED.set(unaudited);
        return poll();
    }
    audit(bytes)
}

#[cold]
fn audit(wanted: usize) -> Result<()> {
    UNAUDITED.set(0);
    let limit = MEMORY_LIMIT.load(Relaxed);
    if wanted.saturating_add(resident_bytes().unwrap_or(0)) <= limit {
        return Ok(());
    }
    Err(out_of_memory())
}

fn out_of_memory() -> Error {
    let mebibytes = MEMORY_LIMIT.load(Relaxed) >> 20;
    Error::limit(format!(
        "this needs more than {mebibytes} MiB of memory; --max-memory raises the limit"
    ))
}

/// Catches, from a thread, the growth that no one size foretells: many small values, or a deep
/// stack. Past the limit [`poll`] fails, and if the process goes well past it, `give_up` is called.
pub(crate) fn watch_memory(give_up: fn(&str) -> !) {
    let watch = move || {
        loop {
            std::thread::sleep(WATCH_INTERVAL);
            let Some(used) = resident_bytes() else { return };
            let limit = MEMORY_LIMIT.load(Relaxed);
            match used.saturating_sub(limit) {
                0 => ALARMS.fetch_and(!OUT_OF_MEMORY, Relaxed),
                excess if excess < (limit / 4).max(256 << 20) => {
                    ALARMS.fetch_or(OUT_OF_MEMORY, Relaxed)
                }
                _ => give_up(out_of_memory().message()),
            };
        }
    };
    // Without the thread, the checks before each large allocation still hold.
    _ = std::thread::Builder::new().stack_size(64 << 10).spawn(watch);
}

/// Known on Linux only. Elsewhere the limit applies to each array alone.
fn resident_bytes() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(line.split_whitespace().next()?.parse::<usize>().ok()? << 10)
}

/// Runs one step of a recursion whose depth the user decides, on a new stack if this one is low.
#[inline(always)]
pub(crate) fn deeper<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_MARGIN, STACK_SEGMENT, step)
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
        let height = stacker::remaining_stack().unwrap_or(0).saturating_sub(STACK_MARGIN);
        StackRoom { floor: stack_position().wrapping_sub(height), height }
    }

    #[inline(always)]
    pub fn is_left(self) -> bool {
        stack_position().wrapping_sub(self.floor) < self.height
    }
}

#[inline(always)]
fn stack_position() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

/// Makes the running computation fail at its next [`poll`]. Any thread may call this.
pub(crate) fn interrupt() {
    ALARMS.fetch_or(INTERRUPTED, Relaxed);
}

/// Withdraws the request to stop.
pub(crate) fn take_interrupt() {
    ALARMS.store(0, Relaxed);
}

/// Fails if the user has asked to stop, or memory has run out. Every loop that may run long calls
/// this.
#[inline(always)]
pub(crate) fn poll() -> Result<()> {
    if ALARMS.load(Relaxed) == 0 { Ok(()) } else { Err(alarm()) }
}

/// A program may catch a lack of memory and go on, but not an interruption.
#[cold]
fn alarm() -> Error {
    if ALARMS.fetch_and(!OUT_OF_MEMORY, Relaxed) & INTERRUPTED == 0 {
        return out_of_memory();
    }
    Error::new(ErrorKind::Interrupted, "interrupted")
}
