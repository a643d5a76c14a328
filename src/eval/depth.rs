//! How deeply calls may nest, and the stack that they nest on.

use super::{Host, Machine};
use crate::array::{Error, Result, deeper, poll};
use crate::resources::ledger;
use crate::resources::stack::{self, StackRoom};

/// Programs catch a recursion without end, and expect that to be cheap. So within an attempt, one
/// that is this deep and has taken this many bytes is stopped, short of the usual limits.
const RUNAWAY_DEPTH: usize = 50_000;
const RUNAWAY_BYTES: usize = 128 << 20;

impl Machine {
    /// Counts `step` as one more nested call, and gives it room on the stack.
    #[inline(always)]
    pub fn nested<T>(&mut self, step: impl FnOnce(&mut Machine) -> Result<T>) -> Result<T> {
        self.descend()?;
        let result = self.with_room(step);
        self.depth -= 1;
        result
    }

    /// Runs a step whose errors the program is going to catch.
    #[inline]
    pub fn attempt<T>(&mut self, step: impl FnOnce(&mut Machine) -> Result<T>) -> Result<T> {
        let outer = self.attempted_at;
        self.attempted_at = outer.or(Some(ledger::total()));
        let result = step(self);
        self.attempted_at = outer;
        result
    }

    #[inline(always)]
    pub(super) fn descend(&mut self) -> Result<()> {
        if self.depth >= self.host.max_depth {
            return Err(self.too_deep(self.host.max_depth));
        }
        poll()?;
        self.depth += 1;
        Ok(())
    }

    /// Runs `step` on a new stack if this one is low, and notes how much room it has.
    #[inline(never)]
    pub(super) fn with_room<T>(
        &mut self,
        step: impl FnOnce(&mut Machine) -> Result<T>,
    ) -> Result<T> {
        let grows = stack::is_low();
        if grows && self.is_runaway() {
            return Err(self.too_deep(self.depth - 1));
        }
        let result = deeper(|| {
            let outer = std::mem::replace(&mut self.stack, StackRoom::below_here());
            let result = step(self);
            self.stack = outer;
            result
        });
        if grows {
            self.free_spare_frames();
        }
        result
    }

    fn is_runaway(&self) -> bool {
        self.depth > RUNAWAY_DEPTH
            && self.host.max_depth == Host::DEFAULT_MAX_DEPTH
            && self.attempted_at.is_some_and(|start| ledger::total() > start + RUNAWAY_BYTES)
    }

    #[cold]
    fn too_deep(&self, limit: usize) -> Error {
        match self.host.too_deep {
            Some(message) => Error::limit(message),
            None => Error::limit(format!(
                "calls are nested more than {limit} deep; --max-depth raises the limit"
            )),
        }
    }
}
