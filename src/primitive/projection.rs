//! Calls with any number of arguments, some of which may be left for later.
//!
//! The machine knows one argument or two. More travel as a list on the right, with a marker on the
//! left. `Nothing` holds the place of one that is missing.

use super::arguments::indexing;
use super::form::{Form, conjoined};
use crate::array::arithmetic::{assemble, collect};
use crate::array::{Array, Class, Data, Error, Result, Value, deeper, structure};
use crate::eval::{Machine, Primitive, combinator};

pub(super) static ALL: &[&Primitive] = &[&INVOKE, &EACH_LEFT, &EACH_RIGHT, &EACH_PRIOR];

static INVOKE: Primitive = Primitive::named("invoke")
    .help("Calls x with y, or if x is data, gives its element at each index in y.")
    .examples("10 20 30 invoke 2 0\n\t30 10")
    .effects()
    .dyad(|machine, left, right| invoke(machine, &left, vec![right]));

static EACH_LEFT: Primitive = Primitive::named("each-left")
    .help("f of each element of x with the whole of y.")
    .examples("1 2 catenate each-left 3 4\n\t[1 3 4] [2 3 4]")
    .adverb(|machine, function, left, right| {
        let whole = Array::unit(right).into();
        combinator::each(machine, function, Some(left.ok_or_else(needs_left)?), whole)
    });

static EACH_RIGHT: Primitive = Primitive::named("each-right")
    .help("f of the whole of x with each element of y.")
    .examples("1 2 catenate each-right 3 4\n\t[1 2 3] [1 2 4]")
    .adverb(|machine, function, left, right| {
        let whole = Array::unit(left.ok_or_else(needs_left)?).into();
        combinator::each(machine, function, Some(whole), right)
    });

static EACH_PRIOR: Primitive = Primitive::named("each-prior")
    .help("f of each element of the list y with the one before it. The first has x before it, or else stays as it is.")
    .examples("subtract each-prior 1 4 9\n\t1 3 5")
    .adverb(|machine, function, left, right| {
        let list = super::arguments::list(right, "the argument of $name")?;
        let result = |index: usize| match index.checked_sub(1).map(|prior| list.get(prior)).or(left.clone()) {
            Some(prior) => machine.call(function, Some(list.get(index)), prior),
            None => Ok(list.get(index)),
        };
        Ok(Array::list(collect(list.len(), result)?).into())
    });

fn needs_left() -> Error {
    Error::syntax("a function that $name derives needs two arguments")
}

/// The left argument of a call that has more than two. No argument is ever a modifier.
static MANY: Primitive = Primitive::named("arguments").adverb(combinator::constant);

/// A function that has some of its arguments, which are the right operand.
static PROJECTED: Primitive =
    Primitive::named("with").conjunction(|machine, function, given, left, right| {
        let mut added = arguments(left, right).into_iter();
        let fill = |slot: Value| slot.present().or_else(|| added.next()).unwrap_or(Value::Nothing);
        let mut all: Vec<Value> = given.clone().into_array().iter().map(fill).collect();
        all.extend(added);
        invoke(machine, function, all)
    });

/// How many arguments a call has, if the class of its left one tells.
pub(crate) fn count_given(left: Class) -> Option<usize> {
    match left {
        Class::Nothing => Some(1),
        Class::Adverb => None,
        _ => Some(2),
    }
}

/// The arguments of a call, in order.
pub(crate) fn arguments(left: Option<Value>, right: Value) -> Vec<Value> {
    match left {
        Some(marker) if marker.is_primitive(&MANY) => right.into_array().into_data().into_values(),
        left => left.into_iter().chain([right]).collect(),
    }
}

fn packed(arguments: Vec<Value>) -> Value {
    Array::list(Data::Boxed(arguments.into())).into()
}

/// The list of the arguments if there are as many as `function` takes, or if there are fewer, a
/// function that waits for the rest.
pub(crate) fn gather(function: &Value, mut arguments: Vec<Value>, arity: usize) -> Result<Value> {
    let given = arguments.len();
    if given > arity {
        return Err(Error::length(format!(
            "this function has {given} arguments, and takes {arity}"
        )));
    }
    arguments.resize(arity, Value::Nothing);
    Ok(if given == arity {
        packed(arguments)
    } else {
        conjoined(function, &PROJECTED, &packed(arguments))
    })
}

/// Calls a function, or indexes data by one argument at each level.
pub(crate) fn invoke(
    machine: &mut Machine,
    function: &Value,
    arguments: Vec<Value>,
) -> Result<Value> {
    if function.class() == Class::Data {
        return index(machine, function, &arguments);
    }
    if arguments.iter().any(|argument| matches!(argument, Value::Nothing)) {
        return Ok(conjoined(function, &PROJECTED, &packed(arguments)));
    }
    let takes_many = matches!(function, Value::Closure(_))
        || matches!(Form::of(function, true), Form::Modified(modifier, ..) if modifier == &PROJECTED);
    let mut given = arguments.into_iter();
    let (left, right) = match given.len() {
        0 => (None, Value::list([])),
        1 => (None, given.next().unwrap_or_default()),
        2 => (given.next(), given.next().unwrap_or_default()),
        _ if takes_many => (Some((&MANY).into()), packed(given.collect())),
        count => return Err(Error::length(format!("this function cannot take {count} arguments"))),
    };
    machine.call(function, left, right)
}

/// An index that is missing takes every element, and an array of them gives an array.
fn index(machine: &Machine, data: &Value, indices: &[Value]) -> Result<Value> {
    let Some((first, rest)) = indices.split_first() else {
        return Ok(data.clone());
    };
    let list = data.as_array().filter(|array| array.rank() > 0);
    let list = list.ok_or_else(|| {
        Error::rank("this is neither a function nor a list, so it takes no argument")
    })?;
    let (profile, length) = (&machine.profile, list.shape()[0]);
    let item = |position| match list.rank() {
        1 => list.get(position),
        rank => structure::cell(list, rank - 1, position, profile).into(),
    };
    deeper(|| match first {
        Value::Nothing => {
            Ok(Array::list(collect(length, |own| index(machine, &item(own), rest))?).into())
        }
        Value::Array(several) => {
            let one = |own| index(machine, data, &[&[several.get(own)], rest].concat());
            Ok(assemble(several.shape(), collect(several.len(), one)?, profile))
        }
        atom => index(machine, &item(indexing(machine).read(atom, length)?), rest),
    })
}
