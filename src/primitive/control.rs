//! What decides which function is called, and how often.

use super::arguments::{function, integer, truth};
use super::form::{conjoined, constant, is_data};
use super::inverse;
use super::select::PICK;
use crate::array::{Array, Class, Data, Error, ErrorKind, Result, Value, deeper, structure};
use crate::eval::{Known, Machine, Moves, Primitive, combinator};

pub(super) static ALL: &[&Primitive] =
    &[&REPEAT, &REPEAT_SIGNED, &CHOOSE_FUNCTION, &CATCH, &ASSERT, &REPEAT_OR_UNTIL];

pub(crate) static REPEAT: Primitive = Primitive::named("repeat")
    .help("f applied g times, with any x as its left argument.")
    .examples("(twice repeat 3) 1\n\t8")
    .moves(Moves::Repeated)
    .conjunction(|machine, function, count, left, right| {
        combinator::repeat(machine, function, structure::natural(count)? as u64, left, right)
    })
    .undo_derived(undo_repeat);

pub(crate) static REPEAT_SIGNED: Primitive = Primitive::named("repeat-signed")
    .help("Like repeat, but a negative count undoes f, and an array of counts gives an array of results. A function g gives the counts.")
    .examples("(twice repeat-signed _1 0 2) 8\n\t4 8 32")
    .moves(Moves::Repeated)
    .conjunction(|machine, function, counts, left, right| match machine.call_keeping(counts, left.as_ref(), &right)? {
        counts @ Value::Array(_) => repeat_each(machine, function, &counts, left, right),
        Value::Int(0) => Ok(right),
        Value::Int(1) => machine.call(function, left, right),
        count => repeat(machine, function, structure::integer(&count)?, left, right),
    })
    .undo_derived(undo_repeat);

pub(crate) static CHOOSE_FUNCTION: Primitive = Primitive::named("choose-function")
    .help("Calls the element of g at the index, from 0, that f gives.")
    .examples("(sign choose-function 10 20) 5\n\t20")
    .moves(Moves::Chosen)
    .conjunction(|machine, selector, choices, left, right| {
        let index = machine.call_keeping(selector, left.as_ref(), &right)?;
        if let (&Value::Int(index @ 0..), Value::Array(list)) = (&index, choices)
            && let (1, Data::Boxed(functions)) = (list.rank(), list.data())
            && let Some(function) = functions.get(index as usize)
        {
            return machine.call(function, left, right);
        }
        let function = machine.dyad(&PICK, index, choices.clone())?;
        machine.call(&function, left, right)
    });

pub(crate) static CATCH: Primitive = Primitive::named("catch")
    .help("f, or if that fails, g with the same arguments.")
    .examples("(reverse-cells catch negate) 5\n\t-5")
    .conjunction(|machine, function, handler, left, right| {
        match machine.attempt(|machine| machine.call(function, left.clone(), right.clone())) {
            Err(error) if error.is_catchable() => {
                let outer = machine.caught.replace(error);
                let result = machine.call(handler, left, right);
                machine.caught = outer;
                result
            }
            result => result,
        }
    });

pub(crate) static ASSERT: Primitive = Primitive::named("assert")
    .help("Fails unless y is 1. The message is x, or else y if that is not a number.")
    .examples("\"too big\" assert 5 less 3\n\terror: too big")
    .effects()
    .monad(|machine, right| match right.as_integer() {
        Some(1) => Ok(right),
        _ => Err(raise(machine, if right.is_number() { Value::text(FAILED) } else { right })),
    })
    .dyad(|machine, left, right| match right.as_integer() {
        Some(1) => Ok(right),
        _ => Err(raise(machine, left)),
    });

const FAILED: &str = "Assertion error";

#[cold]
fn raise(machine: &Machine, message: Value) -> Error {
    let text = message.as_array().and_then(|_| message.as_text());
    let text = text.or_else(|| (machine.show)(machine, &message).ok());
    Error::new(ErrorKind::Signal(0), text.unwrap_or_else(|| FAILED.into())).with_payload(message)
}

fn repeat(
    machine: &mut Machine,
    function: &Value,
    count: i64,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    match count {
        0.. => combinator::repeat(machine, function, count.unsigned_abs(), left, right),
        _ => combinator::repeat(machine, &inverse::of(function), count.unsigned_abs(), left, right),
    }
}

fn repeat_each(
    machine: &mut Machine,
    function: &Value,
    counts: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let all = structure::integers(&structure::enlist(counts, &machine.profile)?.into())?;
    let mut results = |function: &Value, sign: i64| {
        let counts: Vec<u64> =
            all.iter().map(|count| count.saturating_mul(sign).max(0).unsigned_abs()).collect();
        combinator::repeat_each(machine, function, &counts, left.clone(), right.clone())
    };
    let both = results(function, 1)?.into_iter().zip(results(&inverse::of(function), -1)?);
    let mut results = both
        .zip(&all)
        .map(|((forward, backward), count)| if *count < 0 { backward } else { forward });
    Ok(arranged_like(counts, &mut results))
}

/// The structure of `model`, with the next of `atoms` in place of each of its own.
fn arranged_like(model: &Value, atoms: &mut dyn Iterator<Item = Value>) -> Value {
    match model {
        Value::Array(array) => deeper(|| {
            Array::new(
                array.shape(),
                array.iter().map(|part| arranged_like(&part, atoms)).collect(),
            )
            .into()
        }),
        _ => atoms.next().unwrap_or(Value::Int(0)),
    }
}

fn undo_repeat(
    machine: &mut Machine,
    function: &Value,
    count: &Value,
    known: Known,
    result: Value,
) -> Result<Value> {
    let count = constant(count).and_then(Value::as_integer).ok_or_else(inverse::no_inverse)?;
    match known {
        Known::Nothing => repeat(machine, function, count.saturating_neg(), None, result),
        Known::Left(left) => repeat(machine, function, count.saturating_neg(), Some(left), result),
        _ => Err(inverse::no_inverse()),
    }
}

pub(crate) static REPEAT_OR_UNTIL: Primitive = Primitive::named("repeat-or-until")
    .help("f applied g times, or undone for a negative g. A function g stops it by giving 1 between a result and its argument.")
    .examples("((floor atop halve) repeat-or-until equal) 40\n\t0")
    .conjunction(repeat_or_until)
    .equivalent(|machine, operand, times, _| {
        let count = integer(machine, times).ok().filter(|_| times.rank() <= 1 && !is_data(operand))?;
        Some(conjoined(operand, &REPEAT_SIGNED, &count.into()))
    });

fn repeat_or_until(
    machine: &mut Machine,
    operand: &Value,
    times: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let operand = function(operand)?;
    if times.class() != Class::Data {
        let is_done =
            |machine: &mut Machine, old, new| truth(&machine.call(times, Some(new), old)?);
        return combinator::repeat_until(machine, operand, left, right, is_done);
    }
    if times.rank() > 1 {
        return Err(Error::rank("the count of $name must be one integer"));
    }
    repeat(machine, operand, integer(machine, times)?, left, right)
}
