//! Shortcuts for arithmetic on atoms, and for tests with the jumps that follow them.
//!
//! Integers are tried first, by a function that calls nothing. Other atoms come next, and then the
//! runner for any call of the primitive.

use std::mem::ManuallyDrop;

use super::{ANY, CONSTANT, COPY, MOVE, Next, Runner, Sort, calls, peek, vacant, with_sort};
use crate::array::Value;
use crate::array::arithmetic::{compare_integers, quick_dyadic, quick_monadic, quick_on_integers};
use crate::eval::code::{Code, Instruction, Op, Operand};
use crate::eval::runner::{decode, general};
use crate::eval::{Frame, Idiom, Machine, Place};
use crate::number::{Dyadic, Monadic};

pub(super) fn choose(op: &Op, next: Option<&Op>) -> Option<Runner> {
    let (to, primitive, left, right) = match *op {
        Op::Monad { primitive, right, .. } => {
            return Some(with_sort!(right, RIGHT => match primitive.scalar_monad? {
                Monadic::Floor => monadic::<RIGHT, { Monadic::Floor as usize }> as Runner,
                Monadic::OneMinus => monadic::<RIGHT, { Monadic::OneMinus as usize }>,
                _ => monadic::<RIGHT, ANY>,
            }));
        }
        Op::Dyad { to, primitive, left, right } => (to, primitive, left, right),
        _ => return None,
    };
    let is_tested =
        matches!(next, Some(Op::JumpUnless { condition: Operand::Move(own), .. }) if *own == to);
    let is_discarded = matches!(next, Some(Op::Clear(own)) if *own == to);
    let asks_of_left =
        left.register().map(Place::Register) == Some(Place::LEFT) && right.register().is_none();
    Some(match (primitive.dyad_idiom.filter(|_| asks_of_left), left.register(), right.register()) {
        (Some(Idiom::RightOfTwo), ..) if is_discarded => needs_left,
        (Some(Idiom::HasLeft(true)), ..) if is_tested => has_left::<true>,
        (Some(Idiom::HasLeft(false)), ..) if is_tested => has_left::<false>,
        (_, Some(_), Some(_)) => for_operation::<COPY, COPY>(primitive.scalar_dyad?, is_tested),
        (_, Some(_), None) => for_operation::<COPY, CONSTANT>(primitive.scalar_dyad?, is_tested),
        (_, None, Some(_)) => for_operation::<CONSTANT, COPY>(primitive.scalar_dyad?, is_tested),
        (_, None, None) => for_operation::<CONSTANT, CONSTANT>(primitive.scalar_dyad?, false),
    })
}

/// An atom need not be moved, so `COPY` stands for either sort of register.
fn for_operation<const LEFT: Sort, const RIGHT: Sort>(
    operation: Dyadic,
    is_tested: bool,
) -> Runner {
    macro_rules! among {
        ($runner:ident: $($name:ident)*) => {
            match operation {
                $(Dyadic::$name => return $runner::<LEFT, RIGHT, { Dyadic::$name as usize }>,)*
                _ => {}
            }
        };
    }
    if const { LEFT == CONSTANT && RIGHT == CONSTANT } {
        return on_atoms::<LEFT, RIGHT, ANY>;
    }
    if is_tested {
        among!(test: Less LessEqual Equal NotEqual GreaterEqual Greater);
    }
    among!(on_integers: Add Subtract Multiply Min Max);
    among!(on_atoms: Divide Modulus Residue EuclideanModulo);
    among!(on_atoms: Less LessEqual Equal NotEqual GreaterEqual Greater);
    on_atoms::<LEFT, RIGHT, ANY>
}

/// Puts a number, which owns no memory, in a register.
#[inline(always)]
fn put(frame: &mut Frame, to: u32, number: Option<Value>) -> Option<()> {
    let number = ManuallyDrop::new(number?);
    vacant(&mut frame.registers, to)?.fill(ManuallyDrop::into_inner(number));
    Some(())
}

/// Where to go after a test that covers the jump after it.
#[inline(always)]
fn branch(code: &Code, step: &Instruction, holds: bool) -> Next {
    if holds {
        return Ok(step.next as usize + 1);
    }
    decode!(&code.instructions[step.next as usize].op, Op::JumpUnless { target, .. });
    Ok(target as usize)
}

fn monadic<const RIGHT: Sort, const OPERATION: usize>(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Monad { to, primitive, right });
    let operation = Monadic::ALL.get(OPERATION).copied().or(primitive.scalar_monad);
    let right = peek::<RIGHT>(frame, code, right);
    let result = operation.and_then(|operation| quick_monadic(operation, right, &machine.profile));
    match put(frame, to, result) {
        Some(()) => step.then(),
        None => calls::monad::<RIGHT>(machine, frame, code, step),
    }
}

fn on_integers<const LEFT: Sort, const RIGHT: Sort, const OPERATION: usize>(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Dyad { to, left, right, .. });
    match (peek::<LEFT>(frame, code, left), peek::<RIGHT>(frame, code, right)) {
        (&Value::Int(x), &Value::Int(y)) => {
            let result = quick_on_integers(Dyadic::ALL[OPERATION], x, y, &machine.profile.numbers);
            if put(frame, to, result).is_some() {
                return step.then();
            }
        }
        (Value::Array(_), _) | (_, Value::Array(_)) => {
            return on_any::<LEFT, RIGHT>(machine, frame, code, step);
        }
        _ => {}
    }
    on_atoms::<LEFT, RIGHT, OPERATION>(machine, frame, code, step)
}

#[inline(never)]
fn on_atoms<const LEFT: Sort, const RIGHT: Sort, const OPERATION: usize>(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Dyad { to, primitive, left, right });
    let operation = Dyadic::ALL.get(OPERATION).copied().or(primitive.scalar_dyad);
    let (left, right) = (peek::<LEFT>(frame, code, left), peek::<RIGHT>(frame, code, right));
    let result =
        operation.and_then(|operation| quick_dyadic(operation, left, right, &machine.profile));
    match put(frame, to, result) {
        Some(()) => step.then(),
        None => on_any::<LEFT, RIGHT>(machine, frame, code, step),
    }
}

#[inline(always)]
fn on_any<const LEFT: Sort, const RIGHT: Sort>(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Dyad { left, right, .. });
    let is_moved = |sort, operand| sort != CONSTANT && matches!(operand, Operand::Move(_));
    match (is_moved(LEFT, left), is_moved(RIGHT, right)) {
        (true, true) => calls::dyad::<MOVE, MOVE>(machine, frame, code, step),
        (true, false) => calls::dyad::<MOVE, RIGHT>(machine, frame, code, step),
        (false, true) => calls::dyad::<LEFT, MOVE>(machine, frame, code, step),
        (false, false) => calls::dyad::<LEFT, RIGHT>(machine, frame, code, step),
    }
}

fn test<const LEFT: Sort, const RIGHT: Sort, const OPERATION: usize>(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    decode!(&step.op, Op::Dyad { left, right, .. });
    if let (&Value::Int(x), &Value::Int(y)) =
        (peek::<LEFT>(frame, code, left), peek::<RIGHT>(frame, code, right))
        && let Some(holds) =
            compare_integers(Dyadic::ALL[OPERATION], x, y, &machine.profile.numbers)
    {
        return branch(code, step, holds);
    }
    on_atoms::<LEFT, RIGHT, OPERATION>(machine, frame, code, step)
}

fn has_left<const WANTED: bool>(
    machine: &mut Machine,
    frame: &mut Frame,
    code: &Code,
    step: &Instruction,
) -> Next {
    match frame.registers[1] {
        Value::Unset => general::dyad(machine, frame, code, step),
        ref left => branch(code, step, WANTED != matches!(left, Value::Nothing)),
    }
}

fn needs_left(machine: &mut Machine, frame: &mut Frame, code: &Code, step: &Instruction) -> Next {
    match frame.registers[1] {
        Value::Unset | Value::Nothing => general::dyad(machine, frame, code, step),
        _ => Ok(step.next as usize + 1),
    }
}
