//! Running compiled code: each instruction names the small function that carries it out.
//!
//! A runner in `general` is the definition of its operation. One in `shortcut` is made for one sort
//! of operands, such as two numbers in registers, and hands every other case to the general one.

pub(super) mod general;
mod shortcut;
#[cfg(test)]
mod tests;

use super::code::{Code, Instruction};
use super::{Frame, Machine};
use crate::array::{Error, Result, Value};

/// Carries out an instruction, and gives the index of the next.
pub(super) type Runner = fn(&mut Machine, &mut Frame, &Code, &Instruction) -> Next;
pub(super) type Next = Result<usize>;

/// Comes next when the code's result is in the frame.
const FINISHED: usize = usize::MAX;

/// Binds the fields of the operation that a runner was chosen for.
macro_rules! decode {
    ($op:expr, $pattern:pat) => {
        let $pattern = *$op else { $crate::eval::runner::mismatch() };
    };
}
use decode;

#[cold]
fn mismatch() -> ! {
    unreachable!("a runner is chosen for its operation")
}

impl Instruction {
    /// What a runner gives when it does not jump.
    #[inline(always)]
    fn then(&self) -> Result<usize> {
        Ok(self.next as usize)
    }

    #[inline(always)]
    fn index(&self) -> usize {
        self.next as usize - 1
    }
}

impl Machine {
    /// Runs `code` to its end, and says in `frame.exit` how it got there.
    #[inline(always)]
    pub(super) fn run(&mut self, code: &Code, frame: &mut Frame) -> Result<Value> {
        frame.reserve(code.registers as usize);
        self.run_to_end(code, frame)?;
        Ok(frame.result.take())
    }

    /// The same in a frame that has the registers already, and in which the result is left.
    #[inline(always)]
    pub(super) fn run_to_end(&mut self, code: &Code, frame: &mut Frame) -> Result<()> {
        let (instructions, mut next) = (&code.instructions[..], 0);
        while let Some(step) = instructions.get(next) {
            next = match (step.run)(self, frame, code, step) {
                Ok(after) => after,
                Err(error) => self.recover(code, step.index(), error)?,
            };
        }
        Ok(())
    }

    /// Finds the handler for an error in the operation at `failed`.
    #[cold]
    fn recover(&mut self, code: &Code, failed: usize, error: Error) -> Result<usize> {
        let error = error.at(code.location(failed));
        match code.handler(failed) {
            Some(handler) if error.is_catchable() => {
                self.caught = Some(error);
                Ok(handler.target as usize)
            }
            _ => Err(error),
        }
    }
}
