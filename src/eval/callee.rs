//! A function that a loop is about to call many times.
//!
//! For a block with no scope of its own, the frame is prepared once for all the calls.

use super::block::Body;
use super::{Block, BlockKind, Frame, Machine};
use crate::array::{Error, Result, Value, poll};

pub(crate) struct Callee<'a> {
    function: &'a Value,
    prepared: Option<(&'a Block, &'a Body, Box<Frame>)>,
}

impl Machine {
    /// Runs `calls`, which is to call `function` about `count` times.
    #[inline(always)]
    pub fn calling<T>(
        &mut self,
        function: &Value,
        count: usize,
        calls: impl FnOnce(&mut Machine, &mut Callee) -> T,
    ) -> T {
        let mut callee = Callee { function, prepared: None };
        if let Value::Closure(closure) = function
            && count > 1
            && closure.block.kind == BlockKind::Function
            && !closure.block.has_scope
            && self.depth < self.host.max_depth
            && self.stack.is_left()
        {
            let mut frame = self.take_frame();
            frame.scope.clone_from(&closure.scope);
            callee.prepared = Some((&closure.block, closure.block.body(), frame));
        }
        let result = calls(self, &mut callee);
        if let Some((.., mut frame)) = callee.prepared {
            frame.scope = None;
            self.keep_frame(frame);
        }
        result
    }
}

impl Callee<'_> {
    /// Like [`Machine::call`], and polls as well.
    #[inline(always)]
    pub fn call(
        &mut self,
        machine: &mut Machine,
        left: Option<Value>,
        right: Value,
    ) -> Result<Value> {
        poll()?;
        let answer = match &mut self.prepared {
            None => machine.apply(self.function, left, right),
            Some((block, body, frame)) => {
                frame.begin(body, self.function, left, right);
                machine.depth += 1;
                let failure = machine.run_to_end(&body.code, frame).err();
                frame.release(0);
                machine.end_call(block, frame.result.take(), failure)
            }
        };
        machine.result(answer)
    }

    /// A call whose result is to be an element of an array.
    #[inline(always)]
    pub fn element(
        &mut self,
        machine: &mut Machine,
        left: Option<Value>,
        right: Value,
    ) -> Result<Value> {
        as_element(self.call(machine, left, right)?)
    }
}

/// Refuses the absence of a result, which no array can hold.
#[inline(always)]
pub(super) fn as_element(result: Value) -> Result<Value> {
    result.present().ok_or_else(|| Error::undefined("the operand gave no result"))
}
