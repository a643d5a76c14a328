//! The variables and temporaries of one call.

use std::rc::Rc;

use super::block::Body;
use super::code::{Code, Exit, Operand};
use super::{Machine, Scope};
use crate::array::{Error, Result, Value};

pub(crate) struct Frame {
    /// Those from `in_use` on are unset.
    pub(super) registers: Vec<Value>,
    pub(super) in_use: usize,
    /// The innermost scope that the code can see.
    pub scope: Option<Rc<Scope>>,
    /// How the code last ended, and until it is taken, with what.
    pub(super) exit: Exit,
    pub(super) result: Value,
    pub(super) next_spare: Option<Box<Frame>>,
}

impl Frame {
    /// A frame outside any call.
    pub fn new(scope: Option<Rc<Scope>>) -> Frame {
        Frame {
            registers: Vec::new(),
            in_use: 0,
            scope,
            exit: Exit::Completed,
            result: Value::Unset,
            next_spare: None,
        }
    }

    /// Gives an empty frame the registers of a body, and the first three their values.
    #[inline(always)]
    pub(super) fn begin(&mut self, body: &Body, itself: &Value, left: Option<Value>, right: Value) {
        self.in_use = 0;
        self.reserve(body.code.registers as usize);
        let inputs = &mut self.registers[..3];
        inputs[0].fill(right);
        inputs[1].fill(left.unwrap_or(Value::Nothing));
        if body.reads_self {
            inputs[2].fill(itself.clone());
        }
    }

    /// Makes sure that there are `count` registers.
    #[inline(always)]
    pub(super) fn reserve(&mut self, count: usize) {
        #[cold]
        fn grow(registers: &mut Vec<Value>, count: usize) {
            registers.resize(count, Value::Unset);
        }
        self.in_use = self.in_use.max(count);
        if self.registers.len() < count {
            grow(&mut self.registers, count);
        }
    }

    /// Empties the registers from `first` on.
    #[inline(always)]
    pub(super) fn release(&mut self, first: usize) {
        for register in &mut self.registers[first..self.in_use] {
            match register.is_plain() {
                true => register.fill(Value::Unset),
                false => register.take().discard(),
            }
        }
        self.in_use = first;
    }

    #[inline(always)]
    pub fn scope_at(&self, depth: u32) -> &Rc<Scope> {
        let outermost = (0..depth).fold(self.scope.as_ref(), |scope, _| scope?.parent.as_ref());
        outermost.expect("lowering counts only scopes that exist")
    }

    #[inline(always)]
    pub(super) fn peek<'a>(&'a self, code: &'a Code, operand: Operand) -> &'a Value {
        match operand {
            Operand::Constant(index) => &code.constants[index as usize],
            Operand::Copy(register) | Operand::Move(register) => &self.registers[register as usize],
        }
    }

    /// The value of an operand, which may be `Unset`.
    #[inline(always)]
    pub(super) fn take(&mut self, code: &Code, operand: Operand) -> Value {
        match operand {
            Operand::Move(register) => self.registers[register as usize].take(),
            _ => self.peek(code, operand).clone(),
        }
    }

    #[inline(always)]
    pub(super) fn fetch(&mut self, code: &Code, operand: Operand) -> Result<Value> {
        match self.take(code, operand) {
            Value::Unset => Err(unset()),
            value => Ok(value),
        }
    }

    #[inline(always)]
    pub(super) fn fetch_optional(
        &mut self,
        code: &Code,
        operand: Option<Operand>,
    ) -> Result<Value> {
        match operand {
            Some(operand) => self.fetch(code, operand),
            None => Ok(Value::Nothing),
        }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, register: u32, value: Value) {
        self.registers[register as usize].set(value);
    }

    #[inline(always)]
    pub(super) fn consecutive(&mut self, first: u32, count: usize) -> &mut [Value] {
        &mut self.registers[first as usize..][..count]
    }
}

impl Machine {
    /// An empty frame.
    #[inline(always)]
    pub(super) fn take_frame(&mut self) -> Box<Frame> {
        #[cold]
        fn new_frame() -> Box<Frame> {
            Box::new(Frame::new(None))
        }
        let mut frame = self.spare_frames.take().unwrap_or_else(new_frame);
        std::mem::swap(&mut self.spare_frames, &mut frame.next_spare);
        frame
    }

    /// They may be too many to drop by recursion.
    pub(super) fn free_spare_frames(&mut self) {
        while let Some(frame) = self.spare_frames.take() {
            self.spare_frames = frame.next_spare;
        }
    }

    /// Keeps an emptied frame for the next call.
    #[inline(always)]
    pub(super) fn keep_frame(&mut self, mut frame: Box<Frame>) {
        std::mem::swap(&mut self.spare_frames, &mut frame.next_spare);
        // What the swap left here is `None`, which need not be dropped.
        std::mem::forget(self.spare_frames.replace(frame));
    }
}

#[cold]
pub(super) fn unset() -> Error {
    Error::undefined("a variable here has no value")
}
