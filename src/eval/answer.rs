//! The outcome of a call, in a form that comes back in two registers.
//!
//! A `Result<Value>` comes back through memory, and passing one on has to wait for the writes that
//! made it. That is most of the time of a call in tacit code. So between the evaluator's own
//! functions a failure is a mark, and its error waits in the machine until it is made a `Result`.

use super::Machine;
use crate::array::{Error, Result, Value};

/// A value, or `Unset` if the call failed. It must be passed on, or given to [`Machine::result`],
/// before anything else is called.
#[must_use]
pub(super) struct Answer(Value);

impl Answer {
    pub const FAILED: Answer = Answer(Value::Unset);

    /// The value, unless the call failed.
    #[inline(always)]
    pub fn value(self) -> Option<Value> {
        if let Value::Unset = self.0 {
            std::mem::forget(self);
            return None;
        }
        Some(self.0)
    }
}

impl From<Value> for Answer {
    #[inline(always)]
    fn from(value: Value) -> Answer {
        Answer(value)
    }
}

/// The `?` of answers.
macro_rules! value_of {
    ($answer:expr) => {
        match $answer.value() {
            Some(value) => value,
            None => return Answer::FAILED,
        }
    };
}
pub(super) use value_of;

impl Machine {
    #[cold]
    pub(super) fn fail(&mut self, error: Error) -> Answer {
        self.failure = Some(error);
        Answer::FAILED
    }

    #[inline(always)]
    pub(super) fn answer(&mut self, result: Result<Value>) -> Answer {
        match result {
            Ok(value) => Answer(value),
            Err(error) => self.fail(error),
        }
    }

    #[inline(always)]
    pub(super) fn result(&mut self, answer: Answer) -> Result<Value> {
        #[cold]
        fn failure(machine: &mut Machine) -> Error {
            machine.failure.take().unwrap_or_else(super::frame::unset)
        }
        answer.value().ok_or_else(|| failure(self))
    }
}
