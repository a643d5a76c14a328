//! Dropping structures of any depth on a bounded stack.

use std::any::Any;
use std::cell::{Cell, RefCell};

const MAX_DEPTH: u32 = 48;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static HAS_POSTPONED: Cell<bool> = const { Cell::new(false) };
    static POSTPONED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Drops the children of a container, from that container's `Drop`. Those that lie too deep are
/// queued, and the outermost call drops them in a loop.
#[inline]
pub(crate) fn release<T: 'static>(children: T) {
    release_with(children, drop);
}

/// The same, given a quicker way to drop them.
#[inline(always)]
pub(super) fn release_with<T: 'static>(children: T, drop: impl FnOnce(T)) {
    let depth = DEPTH.get();
    if depth == MAX_DEPTH {
        return postpone(Box::new(children));
    }
    DEPTH.set(depth + 1);
    drop(children);
    if depth == 0 && HAS_POSTPONED.get() {
        drop_postponed();
    }
    DEPTH.set(depth);
}

#[cold]
fn postpone(children: Box<dyn Any>) {
    POSTPONED.with_borrow_mut(|queue| queue.push(children));
    HAS_POSTPONED.set(true);
}

#[cold]
fn drop_postponed() {
    while let Some(children) = POSTPONED.with_borrow_mut(Vec::pop) {
        drop(children);
    }
    HAS_POSTPONED.set(false);
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use crate::array::Value;
    use crate::number::Number;

    #[test]
    fn a_deep_value_is_dropped_to_the_bottom() {
        let innermost = Rc::new(Number::Small(0));
        let start = Value::Number(innermost.clone());
        drop((0..200_000).fold(start, |inner, _| Value::list([inner])));
        assert_eq!(Rc::strong_count(&innermost), 1);
    }
}
