//! Shortcuts for calls whose arguments are all there, and are too small to be fused.

use super::{ABSENT, CONSTANT, COPY, MOVE, Next, Runner, Sort, is_absent, peek, take, with_sort};
use crate::array::Value;
use crate::eval::answer::Answer;
use crate::eval::code::{Code, Instruction, Op, Operand};
use crate::eval::fuse::may_be_large;
use crate::eval::runner::{decode, general};
use crate::eval::{Frame, Idiom, Machine, Primitive};

pub(super) fn choose(op: &Op, next: Option<&Op>) -> Option<Runner> {
    let is_called =
        |to| matches!(next, Some(Op::Call { function: Operand::Move(own), .. }) if *own == to);
    Some(match *op {
        Op::Modify { to, modifier: Operand::Constant(_), .. } if is_called(to) => modify_and_call,
        Op::Train { to, .. } if is_called(to) => train_and_call,
        Op::Monad {
            to,
            primitive: Primitive { monad_idiom: Some(Idiom::Reverse { .. }), .. },
            ..
        } if matches!(next, Some(Op::Monad { right: Operand::Move(own), .. }) if *own == to) => {
            reverse_and_first
        }
        Op::Monad { right, .. } => with_sort!(right, RIGHT => monad::<RIGHT> as Runner),
        Op::Dyad { primitive, left, right, .. } => {
            with_sort!(left, LEFT => with_sort!(right, RIGHT => {
                match primitive.dyad_idiom {
                    Some(Idiom::Pick) => pick::<LEFT, RIGHT> as Runner,
                    _ => dyad::<LEFT, RIGHT>,
                }
            }))
        }
        Op::Call { left, function, right, .. } => {
            with_sort!(function, FUNCTION => with_sort!(right, RIGHT => {
                match left {
                    None => call::<ABSENT, FUNCTION, RIGHT> as Runner,
                    Some(left) => with_sort!(left, LEFT => call::<LEFT, FUNCTION, RIGHT> as Runner),
                }
            }))
        }
        _ => return None,
    })
}

#[inline(always)]
fn is_unusual(argument: &Value) -> bool {
    is_absent(argument) || may_be_large(argument)
}

#[inline(never)]
pub(super) fn monad<const RIGHT: Sort>(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Monad { to, primitive, right });
    if is_unusual(peek::<RIGHT>(frame, code, right)) {
        return general::monad(machine, frame, code, step);
    }
    let result = machine.monad(primitive, take::<RIGHT>(frame, code, right))?;
    frame.set(to, result);
    step.then()
}

#[inline(never)]
pub(super) fn dyad<const LEFT: Sort, const RIGHT: Sort>(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Dyad { to, primitive, left, right });
    if is_unusual(peek::<RIGHT>(frame, code, right)) || is_unusual(peek::<LEFT>(frame, code, left))
    {
        return general::dyad(machine, frame, code, step);
    }
    let (right, left) = (take::<RIGHT>(frame, code, right), take::<LEFT>(frame, code, left));
    let result = machine.dyad(primitive, left, right)?;
    frame.set(to, result);
    step.then()
}

fn pick<const INDEX: Sort, const LIST: Sort>(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Dyad { to, left, right, .. });
    let element = match (peek::<INDEX>(frame, code, left), peek::<LIST>(frame, code, right)) {
        (&Value::Int(index), Value::Array(list))
            if list.rank() == 1 && (index as u64) < list.len() as u64 =>
        {
            list.data().get_inlined(index as usize)
        }
        _ => return dyad::<INDEX, LIST>(machine, frame, code, step),
    };
    if LIST == MOVE {
        frame.registers[right.index()].take().discard();
    }
    frame.set(to, element);
    step.then()
}

fn call<const LEFT: Sort, const FUNCTION: Sort, const RIGHT: Sort>(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Call { to, left, function, right });
    let left = left.filter(|_| LEFT != ABSENT);
    if is_absent(peek::<RIGHT>(frame, code, right))
        || left.is_some_and(|left| is_absent(peek::<LEFT>(frame, code, left)))
        || (FUNCTION != CONSTANT && is_absent(peek::<FUNCTION>(frame, code, function)))
        || (FUNCTION == CONSTANT && may_be_large(peek::<RIGHT>(frame, code, right)))
    {
        return general::call(machine, frame, code, step);
    }
    let right = take::<RIGHT>(frame, code, right);
    let left = left.map(|left| take::<LEFT>(frame, code, left));
    let answer = machine.apply(peek::<FUNCTION>(frame, code, function), left, right);
    if FUNCTION == MOVE {
        frame.registers[function.index()].take().discard();
    }
    frame.set(to, machine.result(answer)?);
    step.then()
}

/// Calls what a primitive modifier makes of its operands, without making it.
fn modify_and_call(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    let call = &code.instructions[step.next as usize];
    decode!(&step.op, Op::Modify { left: first, modifier, right: second, .. });
    decode!(&call.op, Op::Call { left, right, .. });
    let is_missing = |operand| is_absent(frame.peek(code, operand));
    let primitive = match code.constants[modifier.index()] {
        Value::Primitive(primitive)
            if primitive.derives.is_none()
                && primitive.takes_operands(second.is_some())
                && !(is_missing(first)
                    || second.is_some_and(is_missing)
                    || left.is_some_and(is_missing))
                && !is_unusual(frame.peek(code, right)) =>
        {
            primitive
        }
        _ => return general::modify(machine, frame, code, step),
    };
    let second = match second {
        Some(second) => frame.take(code, second),
        None => Value::Nothing,
    };
    let (first, right) = (frame.take(code, first), frame.take(code, right));
    let left = left.map(|left| frame.take(code, left));
    let answer = machine.call_modified(primitive, [&first, &second], left, right);
    first.discard();
    second.discard();
    finish_call(machine, frame, code, call, answer)
}

/// The same for a train.
fn train_and_call(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    let call = &code.instructions[step.next as usize];
    decode!(&step.op, Op::Train { left: first, middle, right: last, .. });
    decode!(&call.op, Op::Call { left, right, .. });
    let is_missing = |operand| is_absent(frame.peek(code, operand));
    if first.is_some_and(is_missing)
        || is_missing(middle)
        || is_missing(last)
        || left.is_some_and(is_missing)
        || is_unusual(frame.peek(code, right))
    {
        return general::train(machine, frame, code, step);
    }
    let last = frame.take(code, last);
    let first = first.map(|first| frame.take(code, first));
    let (middle, right) = (frame.take(code, middle), frame.take(code, right));
    let left = left.map(|left| frame.take(code, left));
    let answer = match &first {
        Some(first) => machine.call_fork([first, &middle, &last], left, right),
        None => machine.call_atop(&middle, &last, left, right),
    };
    first.unwrap_or_default().discard();
    middle.discard();
    last.discard();
    finish_call(machine, frame, code, call, answer)
}

/// Stores the result of a call that was made by the instruction before its own.
#[inline(always)]
fn finish_call(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    call: &Instruction,
    answer: Answer,
) -> Next {
    decode!(&call.op, Op::Call { to, .. });
    frame.set(to, machine.result(answer).map_err(|error| error.at(code.location(call.index())))?);
    call.then()
}

fn reverse_and_first(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    let first = &code.instructions[step.next as usize];
    decode!(&step.op, Op::Monad { primitive: inner, right, .. });
    decode!(&first.op, Op::Monad { to, primitive: outer, .. });
    let Some(last) = machine.first_of_reversed(outer, inner, frame.peek(code, right)) else {
        return general::monad(machine, frame, code, step);
    };
    frame.take(code, right).discard();
    frame.set(to, last);
    first.then()
}
