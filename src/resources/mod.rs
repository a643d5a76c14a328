//! What a computation may have of the computer: memory, stack, threads, and time until Ctrl-C.
//!
//! Nothing here knows a value. Running out of something raises an [`alarm`], which the next poll
//! turns into an error, so that the code that allocates or recurses need not be able to fail.

pub(crate) mod alarm;
pub mod ledger;
pub(crate) mod memory;
pub(crate) mod stack;
mod system;
pub(crate) mod threads;
