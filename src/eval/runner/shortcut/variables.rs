//! Shortcuts that move values between variables, and jump.

use super::{ANY, CONSTANT, COPY, MOVE, Next, Runner, Sort, peek, take, vacant, with_sort};
use crate::array::Value;
use crate::eval::code::{Code, Instruction, Op, Operand};
use crate::eval::runner::{decode, general};
use crate::eval::{Frame, Machine, PatternStep, Place, Scope};

pub(super) fn choose(op: &Op) -> Option<Runner> {
    Some(match *op {
        Op::Set { from, .. } => with_sort!(from, FROM => set::<FROM> as Runner),
        Op::Finish { from, .. } => with_sort!(from, FROM => finish::<FROM> as Runner),
        Op::Load { place: Place::Global(_), .. } => load_global,
        Op::Load { place: Place::Scoped { depth: 0, .. }, .. } => load::<0>,
        Op::Load { place: Place::Scoped { depth: 1, .. }, .. } => load::<1>,
        Op::Load { place: Place::Scoped { depth: 2, .. }, .. } => load::<2>,
        Op::Load { place: Place::Scoped { .. }, .. } => load::<ANY>,
        Op::Store { place: Place::Scoped { .. }, from: Operand::Copy(_) | Operand::Move(_) } => {
            store_integer
        }
        Op::Destructure { ref pattern, from: Operand::Copy(_) | Operand::Move(_), fits: None }
            if let [PatternStep::Change(Place::Scoped { .. })] = **pattern =>
        {
            change_integer
        }
        Op::Destructure {
            ref pattern,
            from: from @ (Operand::Copy(_) | Operand::Move(_)),
            fits,
        } => match (&**pattern, from) {
            ([PatternStep::Match(Value::Int(_))], _) if fits.is_some() => match_integer,
            ([PatternStep::List(..), targets @ ..], _) if !targets.iter().all(is_sure) => {
                return None;
            }
            ([PatternStep::List(..), ..], Operand::Move(_)) => unpack::<MOVE>,
            ([PatternStep::List(..), ..], _) => unpack::<COPY>,
            _ => return None,
        },
        Op::JumpUnless { condition: Operand::Copy(_) | Operand::Move(_), .. } => jump_unless,
        _ => return None,
    })
}

fn set<const FROM: Sort>(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Set { to, from });
    if matches!(peek::<FROM>(frame, code, from), Value::Unset)
        || vacant(&mut frame.registers, to).is_none()
    {
        return general::set(machine, frame, code, step);
    }
    let value = take::<FROM>(frame, code, from);
    frame.registers[to as usize].fill(value);
    step.then()
}

fn finish<const FROM: Sort>(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Finish { from, exit });
    if matches!(peek::<FROM>(frame, code, from), Value::Unset) {
        return general::finish(machine, frame, code, step);
    }
    let result = take::<FROM>(frame, code, from);
    general::finished(frame, exit, result)
}

/// Copies a variable that has a value to a register.
#[inline(always)]
fn put_copy(registers: &mut [Value], to: u32, variable: &Value) -> Option<()> {
    vacant(registers, to).filter(|_| !matches!(variable, Value::Unset))?.fill(variable.clone());
    Some(())
}

#[inline(always)]
fn scope_at(scope: Option<&Scope>, depth: u32) -> Option<&Scope> {
    (0..depth).try_fold(scope?, |scope, _| scope.parent.as_deref())
}

fn load_global(machine: &mut Machine, frame: &mut Frame, code: &Code, step: &Instruction) -> Next {
    decode!(&step.op, Op::Load { to, place: Place::Global(slot) });
    match put_copy(&mut frame.registers, to, machine.global_at(slot)) {
        Some(()) => step.then(),
        None => general::load(machine, frame, code, step),
    }
}

fn load<const DEPTH: usize>(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Load { to, place: Place::Scoped { depth, slot } });
    let scope = scope_at(frame.scope.as_deref(), if DEPTH == ANY { depth } else { DEPTH as u32 });
    let copy = |scope: &Scope| {
        put_copy(&mut frame.registers, to, scope.slots.try_borrow_mut().ok()?.get(slot as usize)?)
    };
    match scope.and_then(copy) {
        Some(()) => step.then(),
        None => general::load(machine, frame, code, step),
    }
}

/// Replaces one integer in a scope with another.
#[inline(always)]
fn replace_integer(frame: &Frame, depth: u32, slot: u32, from: Operand) -> Option<()> {
    let mut slots = scope_at(frame.scope.as_deref(), depth)?.slots.try_borrow_mut().ok()?;
    let (Value::Int(old), Value::Int(new)) =
        (slots.get_mut(slot as usize)?, &frame.registers[from.index()])
    else {
        return None;
    };
    *old = *new;
    Some(())
}

fn store_integer(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Store { place: Place::Scoped { depth, slot }, from });
    match replace_integer(frame, depth, slot, from) {
        Some(()) => step.then(),
        None => general::store(machine, frame, code, step),
    }
}

fn change_integer(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Destructure { ref pattern, from, .. });
    decode!(&pattern[0], PatternStep::Change(Place::Scoped { depth, slot }));
    match replace_integer(frame, depth, slot, from) {
        Some(()) => step.then(),
        None => general::destructure(machine, frame, code, step),
    }
}

fn match_integer(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Destructure { ref pattern, from, fits: Some(to) });
    decode!(&pattern[0], PatternStep::Match(Value::Int(constant)));
    match *peek::<COPY>(frame, code, from) {
        // Larger ones may match their neighbours, under a tolerance.
        Value::Int(own) if i32::try_from(own).is_ok() => frame.set(to, (own == constant).into()),
        _ => return general::destructure(machine, frame, code, step),
    }
    step.then()
}

/// Whether a step takes any value.
fn is_sure(step: &PatternStep) -> bool {
    matches!(step, PatternStep::Skip | PatternStep::Store(_))
}

/// Takes a list apart into names.
fn unpack<const FROM: Sort>(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Destructure { ref pattern, from, fits });
    let targets = &pattern[1..];
    match peek::<FROM>(frame, code, from) {
        Value::Array(list) if list.len() == targets.len() && list.rank() == 1 => {}
        _ => return general::destructure(machine, frame, code, step),
    }
    let list = take::<FROM>(frame, code, from).into_array();
    for (index, target) in targets.iter().enumerate() {
        if let PatternStep::Store(place) = *target {
            machine.store(frame, place, list.data().get_inlined(index));
        }
    }
    if let Some(to) = fits {
        frame.set(to, true.into());
    }
    step.then()
}

fn jump_unless(machine: &mut Machine, frame: &mut Frame, code: &Code, step: &Instruction) -> Next {
    decode!(&step.op, Op::JumpUnless { condition, target, .. });
    match peek::<COPY>(frame, code, condition) {
        Value::Int(0) => Ok(target as usize),
        Value::Int(1) => step.then(),
        _ => general::jump_unless(machine, frame, code, step),
    }
}
