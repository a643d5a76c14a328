//! Runners for the commonest cases, each compiled for one sort of operands.
//!
//! A shortcut may cover the next instruction too. If its case does not hold, it changes nothing,
//! and hands over to the general runner. It may leave a number in a register that it should move.

mod calls;
mod scalars;
mod variables;

use super::{Next, Runner};
use crate::array::Value;
use crate::eval::Frame;
use crate::eval::code::{Code, Op, Operand};

/// The sort of an operand, as a const parameter.
type Sort = u8;
const CONSTANT: Sort = 0;
const COPY: Sort = 1;
const MOVE: Sort = 2;
const ABSENT: Sort = 3;

/// As a const parameter: an operation or a depth that is read from the instruction.
const ANY: usize = usize::MAX;

/// Evaluates an expression in which a constant is the [`Sort`] of an operand.
macro_rules! with_sort {
    ($operand:expr, $sort:ident => $body:expr) => {
        match $operand {
            Operand::Constant(_) => {
                const $sort: Sort = CONSTANT;
                $body
            }
            Operand::Copy(_) => {
                const $sort: Sort = COPY;
                $body
            }
            Operand::Move(_) => {
                const $sort: Sort = MOVE;
                $body
            }
        }
    };
}
use with_sort;

impl Code {
    pub(in crate::eval) fn find_shortcuts(&mut self) {
        for at in 0..self.instructions.len() {
            let next = self.instructions.get(at + 1).map(|next| &next.op);
            if let Some(shortcut) = choose(&self.instructions[at].op, next) {
                self.instructions[at].run = shortcut;
            }
        }
    }
}

fn choose(op: &Op, next: Option<&Op>) -> Option<Runner> {
    scalars::choose(op, next).or_else(|| calls::choose(op, next)).or_else(|| variables::choose(op))
}

#[inline(always)]
fn peek<'a, const SORT: Sort>(frame: &'a Frame, code: &'a Code, operand: Operand) -> &'a Value {
    &(if SORT == CONSTANT { &code.constants } else { &frame.registers })[operand.index()]
}

#[inline(always)]
fn take<const SORT: Sort>(frame: &mut Frame, code: &Code, operand: Operand) -> Value {
    match SORT {
        MOVE => frame.registers[operand.index()].take(),
        _ => peek::<SORT>(frame, code, operand).clone(),
    }
}

/// The register for a result, if writing to it frees nothing.
#[inline(always)]
fn vacant(registers: &mut [Value], register: u32) -> Option<&mut Value> {
    Some(&mut registers[register as usize]).filter(|old| old.is_plain())
}

#[inline(always)]
fn is_absent(value: &Value) -> bool {
    matches!(value, Value::Unset | Value::Nothing)
}
