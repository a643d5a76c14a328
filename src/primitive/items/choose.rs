//! Choosing which function to call, and how often.

use super::boxes::OPEN;
use super::{ElementSort, box_list, is_boxed, unboxed};
use crate::array::structure::{self, Indexing, Stack};
use crate::array::{Array, Class, Data, Error, Profile, Result, Shape, Value, poll};
use crate::eval::{Known, Machine, Primitive, combinator};
use crate::primitive::form::{conjoined, is_data};
use crate::primitive::inverse;
use crate::primitive::reference::current;

pub(crate) static ALL: &[&Primitive] = &[&TIE, &AGENDA, &ITERATE, &CONVERGE, &REFUSE];

static TIE: Primitive = Primitive::named("tie")
    .help("Data: the list of boxes that hold the functions f and g, either of which may be such a list already.")
    .examples("((negate tie twice) agenda 1) 5\n\t10")
    .derives(tie)
    .conjunction(|_, first, second, _, _| tie(first, second));

static AGENDA: Primitive = Primitive::named("agenda")
    .help("Calls the function in the tie f at the index that g is, or gives. An array of indices chooses for each cell.")
    .examples("((negate tie twice) agenda sign) 0 5\n\t0 10")
    .derives(|tie, index| match is_data(index) {
        true => gerund(tie, structure::integer(index)?),
        false => Ok(conjoined(tie, &AGENDA, index)),
    })
    .conjunction(agenda);

static ITERATE: Primitive = Primitive::named("iterate")
    .help("Like repeat-signed, with the results for an array of counts padded. An infinite count repeats until nothing changes, and a boxed count gives every step before it.")
    .examples("(twice iterate 0 1 3) 1\n\t1 2 8")
    .conjunction(iterate)
    .undo_derived(|machine, function, count, known, result| match known {
        Known::Nothing if is_data(count) => iterate(machine, &inverse::of(function), count, None, result),
        Known::Left(left) if is_data(count) => iterate(machine, &inverse::of(function), count, Some(left), result),
        _ => Err(inverse::no_inverse()),
    });

static CONVERGE: Primitive = Primitive::named("converge")
    .help("f applied until its result matches its argument, with any x as its left argument.")
    .examples("(floor atop halve) converge 100\n\t0")
    .adverb(converge);

static REFUSE: Primitive = Primitive::named("refuse")
    .help("Always fails, for a spelling that must not be called.")
    .examples("(refuse catch negate) 1\n\t-1")
    .monad(|_, _| Err(Error::domain("$name cannot be called")))
    .dyad(|_, _, _| Err(Error::domain("$name cannot be called")));

fn tie(first: &Value, second: &Value) -> Result<Value> {
    let boxes = |operand: &Value| match is_data(operand) {
        true if ElementSort::of(operand).is_some_and(|sort| sort != ElementSort::Boxes) => {
            Err(Error::domain("only functions, and ties of them, can be tied"))
        }
        true => Ok(operand.clone().into_array()),
        false => Ok(box_list([operand.clone()])),
    };
    let (first, second) = (boxes(first)?, boxes(second)?);
    Ok(box_list(first.iter().chain(second.iter())).into())
}

/// The function at an index in a tie.
#[inline]
pub(super) fn gerund(tie: &Value, index: i64) -> Result<Value> {
    let wrong = || Error::domain("the left operand must be a tie of functions");
    let Some(Data::Boxed(boxes)) = tie.as_array().map(Array::data) else {
        return Err(wrong());
    };
    let inside = boxes[Indexing::WRAPPING.position(index, boxes.len())?].as_array();
    let function = inside.filter(|unit| unit.rank() == 0).map(|unit| unit.get(0));
    function.filter(|function| function.class() == Class::Function).ok_or_else(wrong)
}

fn agenda(
    machine: &mut Machine,
    tie: &Value,
    selector: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let indices = match machine.call(selector, left.clone(), right.clone())? {
        Value::Array(indices) if indices.rank() > 0 => indices,
        index => return machine.call(&gerund(tie, structure::integer(&index)?)?, left, right),
    };
    let frame = indices.shape();
    let cell = |argument: &Value, number: usize, profile: &Profile| match argument {
        Value::Array(array) if array.shape().starts_with(frame) => Ok(structure::to_value(
            structure::cell(array, array.rank() - frame.len(), number, profile),
            profile,
        )),
        scalar if scalar.rank() == 0 => Ok(scalar.clone()),
        _ => Err(Error::length("there must be one index for each cell of the arguments")),
    };
    let mut results = Vec::with_capacity(indices.len());
    for (number, index) in indices.iter().enumerate() {
        poll()?;
        let left = left.as_ref().map(|left| cell(left, number, &machine.profile)).transpose()?;
        let right = cell(&right, number, &machine.profile)?;
        results.push(machine.call(&gerund(tie, structure::integer(&index)?)?, left, right)?);
    }
    padded(machine, results, frame)
}

/// The array with these cells in this frame.
fn padded(machine: &mut Machine, cells: Vec<Value>, frame: &[usize]) -> Result<Value> {
    machine.monad(&OPEN, box_list(cells).with_shape(frame).into())
}

fn converge(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let is_same =
        |machine: &mut Machine, last, next| Ok(structure::matches(&last, &next, &machine.profile));
    combinator::repeat_until(machine, function, left, right, is_same)
}

fn iterate(
    machine: &mut Machine,
    function: &Value,
    counts: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let counts = if is_data(counts) {
        counts.clone()
    } else {
        machine.call(counts, left.clone(), right.clone())?
    };
    let function = &current(machine, function);
    match counts {
        Value::Int(0) => Ok(right),
        Value::Int(1) => machine.call(function, left, right),
        _ if is_boxed(&counts) => {
            each_step(machine, function, unboxed(counts, &machine.profile), left, right)
        }
        Value::Array(counts) if counts.is_empty() => {
            let shape = [counts.shape(), right.shape()].concat();
            Ok(structure::reshape(right.into_array(), &shape, &machine.profile)?.into())
        }
        Value::Array(counts) => {
            let naturals = counts.iter().map(|count| u64::try_from(count.as_integer()?).ok());
            let results = match naturals.collect::<Option<Vec<u64>>>() {
                Some(naturals) => {
                    combinator::repeat_each(machine, function, &naturals, left, right)?
                }
                None => {
                    let one = |count: Value| {
                        iterate(machine, function, &count, left.clone(), right.clone())
                    };
                    counts.iter().map(one).collect::<Result<_>>()?
                }
            };
            padded(machine, results, counts.shape())
        }
        count => {
            let is_backwards = count.as_f64().is_some_and(|count| count < 0.0);
            let function = &if is_backwards { inverse::of(function) } else { function.clone() };
            match count.as_f64().is_some_and(f64::is_infinite) {
                true => converge(machine, function, left, right),
                false => combinator::repeat(
                    machine,
                    function,
                    structure::integer(&count)?.unsigned_abs(),
                    left,
                    right,
                ),
            }
        }
    }
}

/// The first `count` steps, or if that is infinite or empty, all until nothing changes.
fn each_step(
    machine: &mut Machine,
    function: &Value,
    count: Value,
    left: Option<Value>,
    mut right: Value,
) -> Result<Value> {
    if ElementSort::of(&count).is_some() && !count.as_f64().is_some_and(f64::is_infinite) {
        let counts = structure::range(structure::natural(&count)?, 0)?;
        return iterate(machine, function, &counts.into(), left, right);
    }
    let (mut steps, mut count) = (Stack::default(), 0);
    loop {
        poll()?;
        steps.push(right.clone())?;
        count += 1;
        let next = machine.call(function, left.clone(), right.clone())?;
        if structure::matches(&std::mem::replace(&mut right, next), &right, &machine.profile) {
            let steps = steps.finish(Shape::from_elem(count, 1), true, &machine.profile)?;
            return super::of_one_sort(steps.into(), &machine.profile);
        }
    }
}
