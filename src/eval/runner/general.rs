//! What each operation does, whatever its operands hold.

use std::rc::Rc;

use super::{FINISHED, Next, Runner, decode};
use crate::array::{Error, Value, deeper, poll};
use crate::eval::code::{Code, Exit, Instruction, Op, Operand};
use crate::eval::frame::unset;
use crate::eval::fuse::is_large;
use crate::eval::{BlockKind, Closure, Derived, Frame, Idiom, Machine};

pub(in crate::eval) fn runner(op: &Op) -> Runner {
    match op {
        Op::Set { .. } => set,
        Op::Load { .. } => load,
        Op::Store { .. } => store,
        Op::Clear(_) => clear,
        Op::Destructure { .. } => destructure,
        Op::Monad { .. } => monad,
        Op::Dyad { .. } => dyad,
        Op::Call { .. } => call,
        Op::TailCall { .. } => tail_call,
        Op::Modify { .. } => modify,
        Op::Train { .. } => train,
        Op::List { .. } => list,
        Op::Intrinsic { count: 0, .. } => intrinsic::<0>,
        Op::Intrinsic { count: 1, .. } => intrinsic::<1>,
        Op::Intrinsic { count: 2, .. } => intrinsic::<2>,
        Op::Intrinsic { count: 3, .. } => intrinsic::<3>,
        Op::Intrinsic { .. } => wide_intrinsic,
        Op::Block { .. } => block,
        Op::Jump { .. } => jump,
        Op::JumpUnless { .. } => jump_unless,
        Op::Deferred { .. } => deferred,
        Op::Finish { .. } => finish,
    }
}

#[inline(never)]
pub(super) fn set(_: &mut Machine, frame: &mut Frame, code: &Code, step: &Instruction) -> Next {
    decode!(&step.op, Op::Set { to, from });
    let value = frame.fetch(code, from)?;
    frame.set(to, value);
    step.then()
}

#[inline(never)]
pub(super) fn load(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Load { to, place });
    match machine.load(frame, place) {
        Value::Unset => {
            let name = code.source.slice(step.span);
            return Err(Error::undefined(format!("{name} has no value")));
        }
        value => frame.set(to, value),
    }
    step.then()
}

#[inline(never)]
pub(super) fn store(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Store { place, from });
    let value = frame.fetch(code, from)?;
    machine.store(frame, place, value);
    step.then()
}

fn clear(_: &mut Machine, frame: &mut Frame, _: &Code, step: &Instruction) -> Next {
    decode!(&step.op, Op::Clear(register));
    frame.set(register, Value::Unset);
    step.then()
}

#[inline(never)]
pub(super) fn destructure(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Destructure { ref pattern, from, fits });
    let value = frame.fetch(code, from)?;
    match fits {
        None => machine.destructure(frame, pattern, value)?,
        Some(to) => {
            let fits = machine.fits(frame, pattern, value)?;
            frame.set(to, fits.into());
        }
    }
    step.then()
}

#[inline(never)]
pub(super) fn monad(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Monad { to, primitive, right });
    if (primitive.scalar_monad.is_some() || Idiom::is_motion(primitive.monad_idiom))
        && is_large(frame.peek(code, right))
        && let Some(next) = machine.fuse(code, frame, step.index(), [right, right])
    {
        return Ok(next);
    }
    let value = match frame.fetch(code, right)? {
        Value::Nothing => Value::Nothing,
        right => {
            let answer = machine.apply_monad(primitive, right);
            machine.result(answer)?
        }
    };
    frame.set(to, value);
    step.then()
}

#[inline(never)]
pub(super) fn dyad(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Dyad { to, primitive, left, right });
    if (primitive.scalar_dyad.is_some() || Idiom::is_motion(primitive.dyad_idiom))
        && (is_large(frame.peek(code, right)) || is_large(frame.peek(code, left)))
        && let Some(next) = machine.fuse(code, frame, step.index(), [right, left])
    {
        return Ok(next);
    }
    let value = match (frame.fetch(code, right)?, frame.fetch(code, left)?) {
        (Value::Nothing, _) => Value::Nothing,
        (right, Value::Nothing) => machine.monad(primitive, right)?,
        (right, left) => {
            let answer = machine.apply_dyad(primitive, left, right);
            machine.result(answer)?
        }
    };
    frame.set(to, value);
    step.then()
}

#[inline(never)]
pub(super) fn call(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Call { to, left, function, right });
    if is_large(frame.peek(code, right))
        && let Some((Idiom::Cells, ..)) = Idiom::of_derived(frame.peek(code, function))
        && let Some(next) = machine.fuse(code, frame, step.index(), [right, right])
    {
        return Ok(next);
    }
    let right = frame.fetch(code, right)?;
    let left = frame.fetch_optional(code, left)?;
    let result = match frame.peek(code, function) {
        Value::Unset => Err(unset()),
        _ if matches!(right, Value::Nothing) => Ok(right),
        function => machine.call(function, left.present(), right),
    };
    if let Operand::Move(register) = function {
        frame.set(register, Value::Unset);
    }
    frame.set(to, result?);
    step.then()
}

fn tail_call(machine: &mut Machine, frame: &mut Frame, code: &Code, step: &Instruction) -> Next {
    decode!(&step.op, Op::TailCall { left, function, right });
    let (right, left) = (frame.fetch(code, right)?, frame.fetch_optional(code, left)?);
    let function = frame.fetch(code, function)?;
    if matches!(right, Value::Nothing) {
        return finished(frame, Exit::Returned, right);
    }
    machine.tail_call = (function, left.present(), right);
    leave_by_tail_call(machine, frame, code, step)
}

/// Under a handler, the call must be made while the frame is still there to catch its errors.
fn leave_by_tail_call(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    match code.handler(step.index()) {
        Some(_) => finished(frame, Exit::Returned, machine.make_tail_call()?),
        None => finished(frame, Exit::TailCall, Value::Unset),
    }
}

#[inline(never)]
pub(super) fn modify(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Modify { to, left, modifier, right });
    let (right, left) = (frame.fetch_optional(code, right)?, frame.fetch(code, left)?);
    let derived = machine.modify(left, frame.fetch(code, modifier)?, right)?;
    frame.set(to, derived);
    step.then()
}

#[inline(never)]
pub(super) fn train(_: &mut Machine, frame: &mut Frame, code: &Code, step: &Instruction) -> Next {
    decode!(&step.op, Op::Train { to, left, middle, right });
    let (right, left) = (frame.fetch(code, right)?, frame.fetch_optional(code, left)?);
    let train = Derived::train(left, frame.fetch(code, middle)?, right);
    frame.set(to, train.into());
    step.then()
}

fn list(_: &mut Machine, frame: &mut Frame, _: &Code, step: &Instruction) -> Next {
    decode!(&step.op, Op::List { to, count, reversed, build });
    let registers = frame.consecutive(to, count as usize);
    if reversed {
        registers.reverse();
    }
    let list = build(registers.iter_mut().map(Value::take).collect())?;
    frame.set(to, list);
    step.then()
}

fn intrinsic<const COUNT: usize>(
    machine: &mut Machine,
    frame: &mut Frame,
    _: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Intrinsic { to, ref operation, .. });
    let registers = frame.consecutive(to, COUNT);
    let mut operands: [Value; COUNT] = std::array::from_fn(|index| registers[index].take());
    let result = (operation.body)(machine, frame, &mut operands);
    operands.iter_mut().for_each(|operand| operand.take().discard());
    std::mem::forget(operands);
    frame.set(to, result?);
    step.then()
}

fn wide_intrinsic(machine: &mut Machine, frame: &mut Frame, _: &Code, step: &Instruction) -> Next {
    decode!(&step.op, Op::Intrinsic { to, count, ref operation });
    let registers = frame.consecutive(to, count as usize);
    let mut operands: Vec<Value> = registers.iter_mut().map(Value::take).collect();
    let result = (operation.body)(machine, frame, &mut operands)?;
    frame.set(to, result);
    step.then()
}

fn block(machine: &mut Machine, frame: &mut Frame, _: &Code, step: &Instruction) -> Next {
    decode!(&step.op, Op::Block { to, ref block });
    let value = match block.kind {
        BlockKind::Immediate => machine.enter(block, frame.scope.clone())?,
        _ => Value::Closure(Rc::new(Closure { block: block.clone(), scope: frame.scope.clone() })),
    };
    frame.set(to, value);
    step.then()
}

fn jump(_: &mut Machine, _: &mut Frame, _: &Code, step: &Instruction) -> Next {
    decode!(&step.op, Op::Jump { target });
    poll().map(|()| target as usize)
}

#[inline(never)]
pub(super) fn jump_unless(
    _: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::JumpUnless { condition, truth, target });
    let holds = match frame.fetch(code, condition)? {
        Value::Int(bit @ (0 | 1)) => bit == 1,
        other => truth(&other)?,
    };
    Ok(if holds { step.next } else { target } as usize)
}

fn deferred(machine: &mut Machine, frame: &mut Frame, code: &Code, step: &Instruction) -> Next {
    decode!(&step.op, Op::Deferred { to, ref statement, escape });
    let value = match machine.stack.is_left() {
        true => statement.run(machine, frame, to),
        false => deeper(|| statement.run(machine, frame, to)),
    }?;
    let (to, next) = match (frame.exit, escape) {
        (Exit::Completed, _) => (to, step.next),
        (Exit::Escaped, Some((to, target))) => (to, target),
        (exit @ (Exit::Escaped | Exit::Returned), _) => return finished(frame, exit, value),
        (Exit::TailCall, _) => return leave_by_tail_call(machine, frame, code, step),
    };
    frame.set(to, value);
    Ok(next as usize)
}

#[inline(never)]
pub(super) fn finish(_: &mut Machine, frame: &mut Frame, code: &Code, step: &Instruction) -> Next {
    decode!(&step.op, Op::Finish { from, exit });
    let result = frame.fetch(code, from)?;
    finished(frame, exit, result)
}

#[inline(always)]
pub(super) fn finished(frame: &mut Frame, exit: Exit, result: Value) -> Next {
    frame.exit = exit;
    frame.result.fill(result);
    Ok(FINISHED)
}
