//! Undo: finding the argument for which a function gives a result.

use super::form::{Form, constant};
use super::primitives::{self, *};
use super::{system, under};
use crate::array::{
    Array, Error, Kind, Result, Shape, Value, arithmetic, check_size, deeper, poll, structure,
};
use crate::eval::{Machine, Primitive};
use crate::number::{Dyadic, Monadic};

/// The alternates of a block, in the order in which lowering gives them.
const UNDO_HEADERS: usize = 0;
const SWAPPED_UNDO_HEADERS: usize = 1;

/// `𝕨 𝔽⁼ 𝕩`
pub(super) fn undo(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    poll()?;
    match (Form::of(function), left) {
        (Form::Constant(value), _) => same(machine, value, right),
        (Form::Primitive(spelling), None) => undo_monad(machine, function, spelling, right),
        (Form::Primitive(spelling), Some(left)) => undo_dyad(machine, spelling, left, right),
        (Form::Modified(modifier, first, second), left) => {
            deeper(|| undo_modified(machine, modifier, first, second, left, right))
        }
        (Form::Fork(first, middle, last), left) => {
            deeper(|| match (constant(first), constant(last)) {
                (Some(first), _) => {
                    let inner = undo(machine, middle, Some(first.clone()), right)?;
                    undo(machine, last, left, inner)
                }
                (_, Some(last)) => {
                    let inner = undo_left(machine, middle, last.clone(), right)?;
                    undo(machine, first, left, inner)
                }
                _ => Err(Error::domain("a train can be undone only if one side is constant")),
            })
        }
        (Form::Opaque, left) => machine
            .call_alternate(function, UNDO_HEADERS, left, right)
            .unwrap_or_else(|| Err(no_header("⁼"))),
    }
}

fn undo_monad(
    machine: &mut Machine,
    function: &Value,
    spelling: &str,
    right: Value,
) -> Result<Value> {
    let profile = &machine.profile;
    let candidate = match spelling {
        "+" | "-" | "÷" | "¬" | "⊢" | "⊣" | "⌽" => {
            return machine.call(function, None, right);
        }
        "√" => return arithmetic::monadic(Monadic::Square, right, profile),
        "⋆" => return arithmetic::monadic(Monadic::Log, right, profile),
        "/" => {
            return Ok(
                structure::count_indices(list(right, "the argument of /⁼")?.data(), 0)?.into()
            );
        }
        "⍉" | "<" | "≍" | "⋈" => return unwrap(machine, spelling, right),
        "×" | "∧" | "∨" => right.clone(),
        "↑" => machine.dyad(&PICK, Value::Int(-1), right.clone())?,
        "↓" => machine.monad(&PICK, right.clone())?,
        "↕" if structure::depth(&right) == 1 && right.rank() == 1 => right.shape()[0].into(),
        "↕" => machine.monad(&NOT_MATCH, right.clone())?,
        "⊔" => {
            let sizes =
                machine.call(&modified(&(&NOT_EQUAL).into(), &EACH), None, right.clone())?;
            let (keys, order) = (
                machine.monad(&REPLICATE, sizes)?,
                chain(machine, &[&JOIN, &GRADE_UP], right.clone())?,
            );
            machine.dyad(&SELECT, order, keys)?
        }
        _ => {
            return machine
                .monad(system::inverse(spelling).ok_or_else(|| no_inverse(spelling))?, right);
        }
    };
    verified(machine, function, None, candidate, right)
}

/// Undoes the monads that only move or add axes.
fn unwrap(machine: &mut Machine, spelling: &str, right: Value) -> Result<Value> {
    let Value::Array(array) = right else {
        return Err(out_of_range());
    };
    Ok(match (spelling, array.shape()) {
        ("⍉", [] | [_]) => array.into(),
        ("⍉", shape) => {
            structure::move_axis(array.clone(), shape.len() - 1, 0, &machine.profile)?.into()
        }
        ("<", []) | ("⋈", [1]) => array.get(0),
        ("≍", [1, cell @ ..]) => {
            let cell = Shape::from_slice(cell);
            array.with_shape(cell).into()
        }
        _ => return Err(out_of_range()),
    })
}

fn undo_dyad(machine: &mut Machine, spelling: &str, left: Value, right: Value) -> Result<Value> {
    let profile = &machine.profile;
    let scalar = |operation, left, right| arithmetic::dyadic(operation, left, right, profile);
    let (function, candidate) = match spelling {
        "+" => return scalar(Dyadic::Subtract, right, left),
        "-" => return scalar(Dyadic::Subtract, left, right),
        "×" | "∧" => return scalar(Dyadic::Divide, right, left),
        "÷" => return scalar(Dyadic::Divide, left, right),
        "⋆" => return scalar(Dyadic::Log, left, right),
        "√" => return scalar(Dyadic::Power, right, left),
        "¬" => return scalar(Dyadic::Span, left, right),
        "∨" => {
            return scalar(
                Dyadic::Divide,
                scalar(Dyadic::Subtract, right, left.clone())?,
                arithmetic::monadic(Monadic::OneMinus, left, profile)?,
            );
        }
        "•math.Atan2" => {
            return scalar(
                Dyadic::Multiply,
                left,
                arithmetic::monadic(Monadic::Tan, right, profile)?,
            );
        }
        "⊢" => return Ok(right),
        "⊣" => return same(machine, &left, right),
        "⌽" | "⍉" if right.as_array().is_none() => return Err(out_of_range()),
        "⌽" => {
            return machine.dyad(
                &ROTATE,
                arithmetic::monadic(Monadic::Negate, left, profile)?,
                right,
            );
        }
        "⍉" => return Ok(restore_axes(machine, &left, right.into_array())?.into()),
        "∾" => (&JOIN, machine.dyad(&DROP, cells_in(&left, &right).into(), right.clone())?),
        "≠" => (&NOT_EQUAL, scalar(Dyadic::NotEqual, left.clone(), right.clone())?),
        "/" => (&REPLICATE, machine.dyad(&SELECT, run_starts(&left, &right)?, right.clone())?),
        "⊔" => {
            let (order, cells) = (
                chain(machine, &[&GRADE_UP, &GRADE_UP], left.clone())?,
                machine.monad(&JOIN, right.clone())?,
            );
            (&GROUP, machine.dyad(&SELECT, order, cells)?)
        }
        "≍" => (&COUPLE, machine.dyad(&SELECT, Value::Int(-1), right.clone())?),
        "⋈" => (&PAIR, machine.dyad(&PICK, Value::Int(-1), right.clone())?),
        _ => return Err(no_inverse(spelling)),
    };
    verified(machine, &function.into(), Some(left), candidate, right)
}

/// Calls monads one after another.
fn chain(machine: &mut Machine, monads: &[&Primitive], value: Value) -> Result<Value> {
    monads.iter().try_fold(value, |value, monad| machine.monad(monad, value))
}

/// How many of the major cells of `joined` an argument of `∾` gave.
fn cells_in(argument: &Value, joined: &Value) -> i64 {
    argument
        .shape()
        .first()
        .filter(|_| argument.rank() == joined.rank())
        .map_or(1, |length| *length as i64)
}

/// Where the copies of each cell start in the result of `counts/`. A count of 0 loses its cell.
fn run_starts(counts: &Value, replicated: &Value) -> Result<Value> {
    let (length, lengths) =
        (replicated.shape().first().copied().unwrap_or(0), structure::naturals(counts)?);
    if lengths.contains(&0) {
        return Err(Error::domain("a count of 0 cannot be undone"));
    }
    let cells = if counts.rank() == 0 { length / lengths[0] } else { lengths.len() };
    check_size(cells, Kind::I64)?;
    let starts = lengths.iter().cycle().take(cells).scan(0, |next: &mut usize, count| {
        Some(std::mem::replace(next, next.saturating_add(*count)))
    });
    Ok(Value::list(starts.map(|start| start.min(length).into())))
}

fn restore_axes(machine: &Machine, leading: &Value, array: Array) -> Result<Array> {
    let targets = all_targets(leading, array.rank())?;
    let mut sources: Shape = (0..targets.len()).collect();
    sources.sort_by_key(|axis| targets[*axis]);
    if sources.iter().enumerate().any(|(place, axis)| targets[*axis] != place) {
        return Err(Error::domain("taking a diagonal cannot be undone"));
    }
    structure::transpose(array, &sources, &machine.profile)
}

fn undo_modified(
    machine: &mut Machine,
    modifier: &str,
    first: &Value,
    second: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let undone = || modified(first, &UNDO);
    match (modifier, left) {
        ("˜", None) => undo_self(machine, first, right),
        ("˜", Some(left)) => undo_left(machine, first, left, right),
        ("¨" | "⌜", _) if right.as_array().is_none() => Err(out_of_range()),
        ("¨", left) | ("⌜", left @ None) => {
            machine.call(&modified(&undone(), &EACH), left, right)
        }
        ("˘", left) => machine.call(
            &modified(&undone(), &CELLS),
            left,
            with_axis(right, "the argument of ˘⁼")?.into(),
        ),
        ("`", left) => undo_scan(machine, &undone(), left, right),
        ("⁼", left) => machine.call(first, left, right),
        ("∘", left) => {
            let inner = undo(machine, first, None, right)?;
            undo(machine, second, left, inner)
        }
        ("○", left) => {
            let left = left.map(|left| machine.call(second, None, left)).transpose()?;
            let inner = undo(machine, first, left, right)?;
            undo(machine, second, None, inner)
        }
        ("⊸", Some(left)) => {
            let left = machine.call(first, None, left)?;
            undo(machine, second, Some(left), right)
        }
        ("⊸", None) if let Some(left) = constant(first) => {
            undo(machine, second, Some(left.clone()), right)
        }
        ("⟜", left @ Some(_)) => {
            let inner = undo(machine, first, left, right)?;
            undo(machine, second, None, inner)
        }
        ("⟜", None) if let Some(bound) = constant(second) => {
            undo_left(machine, first, bound.clone(), right)
        }
        ("⊘", left) => undo(machine, if left.is_some() { second } else { first }, left, right),
        ("⌾", left) => under::under(machine, &undone(), second, left, right),
        ("⍟", left) if let Some(count) = constant(second).and_then(Value::as_integer) => {
            primitives::repeat(machine, first, count.saturating_neg(), left, right)
        }
        ("•bit._cast", None) => {
            let formats = machine.monad(&ROTATE, first.clone())?;
            machine.call(&modified(&formats, &system::CAST), None, right)
        }
        _ => Err(no_inverse(modifier)),
    }
}

/// Finds `y` such that `y 𝔽 y` is `result`.
fn undo_self(machine: &mut Machine, function: &Value, result: Value) -> Result<Value> {
    let steps: &[Monadic] = match Form::of(function) {
        Form::Primitive("+") => &[Monadic::Halve],
        Form::Primitive("×" | "∧") => &[Monadic::Sqrt],
        Form::Primitive("∨") => &[Monadic::OneMinus, Monadic::Sqrt, Monadic::OneMinus],
        Form::Primitive(spelling @ ("∾" | "≍" | "⋈")) => {
            let half = match spelling {
                "∾" => machine.dyad(
                    &TAKE,
                    (result.shape().first().unwrap_or(&0) / 2).into(),
                    result.clone(),
                )?,
                _ => {
                    machine.monad(if spelling == "≍" { &SELECT } else { &PICK }, result.clone())?
                }
            };
            return verified(machine, function, Some(half.clone()), half, result);
        }
        _ => return Err(no_inverse("˜")),
    };
    steps.iter().try_fold(result, |value, step| arithmetic::monadic(*step, value, &machine.profile))
}

/// `argument 𝔽˜⁼ result`: finds `y` such that `y 𝔽 argument` is `result`.
fn undo_left(
    machine: &mut Machine,
    function: &Value,
    argument: Value,
    result: Value,
) -> Result<Value> {
    let profile = &machine.profile;
    let scalar = |operation, left, right| arithmetic::dyadic(operation, left, right, profile);
    match Form::of(function) {
        Form::Primitive(spelling @ ("+" | "×" | "∧" | "∨")) => {
            undo_dyad(machine, spelling, argument, result)
        }
        Form::Primitive("-") => scalar(Dyadic::Add, argument, result),
        Form::Primitive("÷") => scalar(Dyadic::Multiply, argument, result),
        Form::Primitive("⋆") => scalar(Dyadic::Root, argument, result),
        Form::Primitive("√") => scalar(Dyadic::Log, result, argument),
        Form::Primitive("¬") => {
            scalar(Dyadic::Subtract, scalar(Dyadic::Add, argument, result)?, Value::Int(1))
        }
        Form::Primitive("•math.Atan2") => {
            scalar(Dyadic::Divide, argument, arithmetic::monadic(Monadic::Tan, result, profile)?)
        }
        Form::Primitive(spelling @ ("∾" | "≍" | "⋈")) => {
            let first = match spelling {
                "∾" => {
                    machine.dyad(&DROP, (-cells_in(&argument, &result)).into(), result.clone())?
                }
                _ => {
                    machine.monad(if spelling == "≍" { &SELECT } else { &PICK }, result.clone())?
                }
            };
            verified(machine, &modified(function, &SWAP), Some(argument), first, result)
        }
        Form::Primitive(spelling) => Err(no_inverse(&format!("{spelling}˜"))),
        Form::Modified(modifier, first, second) => deeper(|| {
            let swapped = |function| modified(function, &SWAP);
            // Each of these is the same function as `function˜`, in a form that can be undone.
            let equivalent = match modifier {
                "˜" => first.clone(),
                "⁼" => modified(&modified(&swapped(first), &UNDO), &SWAP),
                "¨" => modified(&swapped(first), &EACH),
                "˘" => modified(&swapped(first), &CELLS),
                "∘" => conjoined(first.clone(), &ATOP, swapped(second)),
                "○" => conjoined(swapped(first), &OVER, second.clone()),
                "⊸" => conjoined(swapped(second), &AFTER, first.clone()),
                "⟜" => conjoined(second.clone(), &BEFORE, swapped(first)),
                "⊘" => swapped(second),
                _ => return Err(no_inverse(&format!("{modifier}˜"))),
            };
            match modifier {
                "⁼" => machine.call(&equivalent, Some(argument), result),
                _ => undo(machine, &equivalent, Some(argument), result),
            }
        }),
        Form::Opaque => machine
            .call_alternate(function, SWAPPED_UNDO_HEADERS, Some(argument), result)
            .unwrap_or_else(|| Err(no_header("˜⁼"))),
        Form::Constant(_) | Form::Fork(..) => Err(no_inverse("˜")),
    }
}

/// Each cell of a scan's argument comes from the result's cell and the one before it.
fn undo_scan(
    machine: &mut Machine,
    undone: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let (array, each) = (scanned(left.as_ref(), right)?, modified(undone, &EACH));
    if array.is_empty() {
        return Ok(array.into());
    }
    if let Some(left) = left {
        let previous = machine.dyad(&SHIFT_BEFORE, left, array.clone().into())?;
        return machine.call(&each, Some(previous), array.into());
    }
    let first = machine.dyad(&TAKE, Value::Int(1), array.clone().into())?;
    let previous = machine.dyad(&DROP, Value::Int(-1), array.clone().into())?;
    let rest = machine.dyad(&DROP, Value::Int(1), array.into())?;
    let rest = machine.call(&each, Some(previous), rest)?;
    machine.dyad(&JOIN, first, rest)
}

fn verified(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    candidate: Value,
    result: Value,
) -> Result<Value> {
    let again = machine.call(function, left, candidate.clone())?;
    same(machine, &again, result).map(|_| candidate)
}

fn same(machine: &Machine, expected: &Value, result: Value) -> Result<Value> {
    if structure::matches(expected, &result, &machine.profile) {
        Ok(result)
    } else {
        Err(out_of_range())
    }
}

fn out_of_range() -> Error {
    Error::domain("this cannot be undone, because no argument gives this result")
}

fn no_inverse(spelling: &str) -> Error {
    Error::domain(format!("this use of {spelling} cannot be undone"))
}

fn no_header(mark: &str) -> Error {
    Error::domain(format!(
        "this function cannot be undone, as it is not a block with a `{mark}` header"
    ))
}
