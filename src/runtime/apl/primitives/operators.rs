//! The operators that compose functions, repeat them, or apply them to items.

use super::arguments::{function, integer, needed, no_left, truth};
use super::{derivation, inverse, reduce, reflective};
use crate::array::structure;
use crate::array::{Class, Error, Result, Value};
use crate::eval::combinator::{self, Fold};
use crate::eval::{Derived, Idiom, Machine, Primitive};
use crate::runtime::apl::execute::unbound;
use crate::runtime::apl::session::Session;

pub(super) const ALL: &[&Primitive] = &[&EACH, &COMMUTE, &JOT, &OVER, &POWER, &DOT, &OUTER];

pub(super) static EACH: Primitive = Primitive::new("¨", "each")
    .help("f¨ applies f to each item, or to each pair of items.")
    .examples("≢¨'ab' 'cde'\n\t2 3\n1 2⍴¨'ab'\n\t a  bb")
    .adverb(|machine, operand, left, right| {
        on_items(machine, combinator::each, operand, left, right)
    });

static COMMUTE: Primitive = Primitive::new("⍨", "commute, constant")
    .help("⍺ f⍨⍵ is ⍵ f ⍺, and f⍨⍵ is ⍵ f ⍵. With an array for its operand, it always gives that.")
    .examples("1-⍨10\n\t9\n0⍨¨'ab'\n\t0 0")
    .idiom(Idiom::Swap)
    .adverb(combinator::swap);

static JOT: Primitive = Primitive::new("∘", "beside, bind")
    .help("⍺ f∘g ⍵ is ⍺ f g ⍵. An array for either operand becomes that argument of the other.")
    .examples("1+∘÷4\n\t1.25\n(*∘2)3\n\t9")
    .conjunction(beside);

static OVER: Primitive = Primitive::new("⍥", "over")
    .help("⍺ f⍥g ⍵ is (g ⍺)f g ⍵.")
    .examples("'ab'+⍥≢'cde'\n\t5")
    .conjunction(|machine, outer, inner, left, right| {
        combinator::over(machine, function(outer)?, function(inner)?, left, right)
    });

static POWER: Primitive = Primitive::new("⍣", "power")
    .help("f⍣n applies f n times, or its inverse for a negative n. f⍣g applies f until g, between its result and its argument, gives 1.")
    .examples("2×⍣3⊢1\n\t8\n1+∘÷⍣=1\n\t1.618033989\n2⊥⍣¯1⊢6\n\t1 1 0")
    .conjunction(power);

pub(in crate::runtime::apl) static DOT: Primitive = Primitive::new(".", "inner product")
    .help("⍺ f.g ⍵ is f/row g¨column, for each row of ⍺ and each column of ⍵. After a namespace, a dot reaches into it.")
    .examples("1 2 3+.×4 5 6\n\t32")
    .conjunction(|machine, fold, pair, left, right| {
        combinator::inner(
            machine,
            function(fold)?,
            function(pair)?,
            needed(left)?,
            right,
            Fold::from_right(reduce::identity),
        )
    });

pub(in crate::runtime::apl) static OUTER: Primitive = Primitive::new("∘.", "outer product")
    .help("⍺∘.f ⍵ applies f between each item of ⍺ and each item of ⍵.")
    .examples("1 2∘.×1 2 3\n\t1 2 3\n\t2 4 6")
    .adverb(|machine, operand, left, right| {
        on_items(machine, combinator::table, operand, Some(needed(left)?), right)
    });

type Mapping = fn(&mut Machine, &Value, Option<Value>, Value) -> Result<Value>;

/// With no items, the function is tried on the prototypes, for the prototype of the result.
fn on_items(
    machine: &mut Machine,
    map: Mapping,
    operand: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let is_empty = |value: &Value| value.as_array().is_some_and(|array| array.is_empty());
    if !is_empty(&right) && !left.as_ref().is_some_and(is_empty) {
        return map(machine, function(operand)?, left, right);
    }
    let sample = |value: &Value| structure::first(&value.clone().into_array(), &machine.profile);
    let samples = (left.as_ref().map(sample), sample(&right));
    let result = map(machine, function(operand)?, left, right)?.into_array();
    let model = probe(machine, operand, samples.0, samples.1)?;
    Ok(result.with_fill(Some(model.unwrap_or(Value::Int(0)))).into())
}

/// Calls a function only to learn what its result is like, and so ignores its failure. One trial
/// starts no other, or a function that recurs on the items of its argument would never stop.
pub(super) fn probe(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Option<Value>> {
    if std::mem::replace(&mut machine.state_mut::<Session>().is_probing, true) {
        return Ok(None);
    }
    let outcome = machine.call(function, left, right);
    machine.state_mut::<Session>().is_probing = false;
    match outcome {
        Err(error) if !error.is_catchable() => Err(error),
        outcome => Ok(outcome.ok()),
    }
}

fn beside(
    machine: &mut Machine,
    first: &Value,
    second: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    match (first.class(), second.class()) {
        (Class::Data, _) => no_left(&left)
            .and_then(|()| machine.call(function(second)?, Some(first.clone()), right)),
        (_, Class::Data) => {
            no_left(&left).and_then(|()| machine.call(first, Some(right), second.clone()))
        }
        _ => combinator::hook(machine, first, second, left, right),
    }
}

pub(super) fn power(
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
        return Err(Error::rank("the count of ⍣ must be one integer"));
    }
    match integer(machine, times)? {
        count @ 0.. => combinator::repeat(machine, operand, count.unsigned_abs(), left, right),
        count => {
            combinator::repeat(machine, &inverse::of(operand), count.unsigned_abs(), left, right)
        }
    }
}

/// Whether the result of a function is that of a dfn, and so as shy, or as absent, as that one.
pub(in crate::runtime::apl) fn passes_result_on(mut function: &Value) -> bool {
    loop {
        function = match (unbound(function), derivation(function)) {
            (Value::Closure(_) | Value::Native(_), _) => return true,
            (Value::Primitive(primitive), _) => {
                return reflective(primitive).is_some() || primitive.spelling.starts_with('⎕');
            }
            (Value::Derived(derived), _)
                if matches!(**derived, Derived::Modified { modifier: Value::Closure(_), .. }) =>
            {
                return true;
            }
            (_, Some((operand, "¨" | "⍨", _))) => operand,
            (_, Some((operand, "∘" | "⍣" | "⍤" | "⍠", array))) if array.class() == Class::Data => {
                operand
            }
            (_, Some((array, "∘", operand))) if array.class() == Class::Data => operand,
            _ => return false,
        };
    }
}
