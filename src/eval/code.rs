//! Compiled code: a flat list of operations on the registers of a frame.

use std::ops::Range;
use std::rc::Rc;

use super::runner::Runner;
use super::{Block, Operation, Pattern, Place, Primitive, Statement, Truth};
use crate::array::{Result, Value, release};
use crate::source::{Location, Source, Span};

/// Where an operation finds an input.
#[derive(Clone, Copy, Debug)]
pub(super) enum Operand {
    Constant(u32),
    /// A register that is read again later.
    Copy(u32),
    /// A register that is not, so that its value can be updated in place.
    Move(u32),
}

impl Operand {
    pub fn register(self) -> Option<u32> {
        match self {
            Operand::Constant(_) => None,
            Operand::Copy(register) | Operand::Move(register) => Some(register),
        }
    }

    /// Among the constants or the registers.
    #[inline(always)]
    pub fn index(self) -> usize {
        let (Operand::Constant(index) | Operand::Copy(index) | Operand::Move(index)) = self;
        index as usize
    }
}

/// `to` is the register that receives the result, and `target` the index of an operation.
#[repr(u8)]
pub(super) enum Op {
    Set {
        to: u32,
        from: Operand,
    },
    Load {
        to: u32,
        place: Place,
    },
    Store {
        place: Place,
        from: Operand,
    },
    Clear(u32),
    /// With `fits`, a mismatch is no error, and that register says whether there was none.
    Destructure {
        pattern: Pattern,
        from: Operand,
        fits: Option<u32>,
    },
    Monad {
        to: u32,
        primitive: &'static Primitive,
        right: Operand,
    },
    Dyad {
        to: u32,
        primitive: &'static Primitive,
        left: Operand,
        right: Operand,
    },
    Call {
        to: u32,
        left: Option<Operand>,
        function: Operand,
        right: Operand,
    },
    TailCall {
        left: Option<Operand>,
        function: Operand,
        right: Operand,
    },
    Modify {
        to: u32,
        left: Operand,
        modifier: Operand,
        right: Option<Operand>,
    },
    Train {
        to: u32,
        left: Option<Operand>,
        middle: Operand,
        right: Operand,
    },
    /// The items are in `count` registers, starting at `to`.
    List {
        to: u32,
        count: u32,
        reversed: bool,
        build: fn(Vec<Value>) -> Result<Value>,
    },
    Intrinsic {
        to: u32,
        count: u32,
        operation: Operation,
    },
    Block {
        to: u32,
        block: Rc<Block>,
    },
    Jump {
        target: u32,
    },
    JumpUnless {
        condition: Operand,
        truth: Truth,
        target: u32,
    },
    /// `escape` is the register and the target for a value that escapes from the statement.
    Deferred {
        to: u32,
        statement: Rc<Statement>,
        escape: Option<(u32, u32)>,
    },
    Finish {
        from: Operand,
        exit: Exit,
    },
}

/// How a piece of code ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    Completed,
    Returned,
    Escaped,
    /// The machine holds a call, to be made once the frame is gone.
    TailCall,
}

/// An error in one of `ops` continues at `target`.
pub(super) struct Handler {
    pub ops: Range<u32>,
    pub target: u32,
}

pub(super) struct Instruction {
    pub run: Runner,
    pub op: Op,
    /// One more than its own index.
    pub next: u32,
    /// Where a failure is reported.
    pub span: Span,
}

pub(super) struct Code {
    pub instructions: Vec<Instruction>,
    pub constants: Vec<Value>,
    /// Inner handlers come before those that enclose them.
    pub handlers: Vec<Handler>,
    pub registers: u32,
    pub source: Rc<Source>,
}

impl Code {
    pub fn handler(&self, op: usize) -> Option<&Handler> {
        self.handlers.iter().find(|handler| handler.ops.contains(&(op as u32)))
    }

    pub fn location(&self, op: usize) -> Location {
        Location { source: self.source.clone(), span: self.instructions[op].span }
    }

    pub fn has_loop(&self) -> bool {
        let mut ops = self.instructions.iter().map(|instruction| &instruction.op).enumerate();
        ops.any(|(at, op)| matches!(op, Op::Jump { target } if *target as usize <= at))
    }
}

impl Drop for Code {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.instructions));
    }
}
