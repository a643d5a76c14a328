//! Finds the last use of each variable, so that its value is moved and can be updated in place.

use super::code::{Code, Instruction, Op, Operand};
use super::{PatternStep, Place};

/// A set of registers. Those that do not fit count as always live.
type Live = u64;

/// The register of [`Place::SELF`].
pub(super) const SELF: Live = 1 << 2;

fn bit(register: u32) -> Live {
    1u64.checked_shl(register).unwrap_or(0)
}

/// Gives the registers whose first values may be read.
pub(super) fn move_last_uses(code: &mut Code) -> Live {
    // A handler can be reached from anywhere in its range, and may read anything.
    if !code.handlers.is_empty() {
        return Live::MAX;
    }
    let mut live_before: Vec<Live> = vec![0; code.instructions.len() + 1];
    let has_loop = code.has_loop();
    while has_loop && sweep(&mut code.instructions, &mut live_before, false) {}
    sweep(&mut code.instructions, &mut live_before, true);
    live_before[0]
}

/// One backward pass, which says whether it learnt anything.
fn sweep(instructions: &mut [Instruction], live_before: &mut [Live], rewrite: bool) -> bool {
    let mut changed = false;
    for (index, Instruction { op, .. }) in instructions.iter_mut().enumerate().rev() {
        let mut live = live_across(op, live_before[index + 1], live_before);
        for operand in inputs_last_first(op).into_iter().flatten() {
            if let Operand::Copy(register) = *operand {
                if rewrite && bit(register) & !live != 0 {
                    *operand = Operand::Move(register);
                }
                live |= bit(register);
            } else if let Operand::Move(register) = *operand {
                live |= bit(register);
            }
        }
        changed |= std::mem::replace(&mut live_before[index], live) != live;
    }
    changed
}

/// The registers whose values must survive the operation's reading of its operands.
fn live_across(op: &Op, next: Live, live_before: &[Live]) -> Live {
    let range =
        |first: u32, count: u32| (first..first + count.min(64)).map(bit).fold(0, |a, b| a | b);
    match op {
        Op::Finish { .. } | Op::TailCall { .. } => 0,
        Op::Jump { target } => live_before[*target as usize],
        Op::JumpUnless { target, .. } => next | live_before[*target as usize],
        Op::Deferred { .. } => Live::MAX,
        Op::Intrinsic { to, count, operation } => {
            next & !bit(*to) | range(*to, *count) | operation.reads
        }
        Op::List { to, count, .. } => next & !bit(*to) | range(*to, *count),
        Op::Destructure { pattern, .. } => pattern.iter().fold(next, |live, step| match step {
            PatternStep::Change(Place::Register(register)) => live | bit(*register),
            _ => live,
        }),
        Op::Clear(to)
        | Op::Set { to, .. }
        | Op::Load { to, .. }
        | Op::Monad { to, .. }
        | Op::Dyad { to, .. }
        | Op::Call { to, .. }
        | Op::Modify { to, .. }
        | Op::Train { to, .. }
        | Op::Block { to, .. } => next & !bit(*to),
        Op::Store { .. } => next,
    }
}

/// The reverse of the order in which `run` fetches them.
fn inputs_last_first(op: &mut Op) -> [Option<&mut Operand>; 3] {
    match op {
        Op::Set { from, .. }
        | Op::Store { from, .. }
        | Op::Destructure { from, .. }
        | Op::Finish { from, .. }
        | Op::Monad { right: from, .. }
        | Op::JumpUnless { condition: from, .. } => [Some(from), None, None],
        Op::Dyad { left, right, .. } => [Some(left), Some(right), None],
        Op::Call { left, function: middle, right, .. }
        | Op::TailCall { left, function: middle, right }
        | Op::Train { left, middle, right, .. } => [Some(middle), left.as_mut(), Some(right)],
        Op::Modify { left, modifier, right, .. } => [Some(modifier), Some(left), right.as_mut()],
        _ => [None, None, None],
    }
}
