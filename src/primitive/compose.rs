//! The functions and modifiers that only route arguments.

use super::arguments::{function, no_left};
use super::form::{conjoined, constant, is_data};
use super::{inverse, ranked};
use crate::array::{Class, Result, Value};
use crate::eval::{Idiom, Known, Machine, Primitive, combinator};

pub(super) static ALL: &[&Primitive] = &[
    &LEFT,
    &RIGHT,
    &CONSTANT,
    &SWAP,
    &ATOP,
    &OVER,
    &BEFORE,
    &AFTER,
    &VALENCES,
    &OVER_FUNCTIONS,
    &BEHIND,
    &BESIDE,
    &HOOK,
];

pub(crate) static LEFT: Primitive = Primitive::named("left")
    .help("x, or y if there is no x.")
    .examples("1 left 2\n\t1")
    .idiom(Idiom::Left)
    .monad(|_, right| Ok(right))
    .dyad(|_, left, _| Ok(left))
    .undo_monad(|_, result| Ok(result))
    .undo_right(|machine, left, result| inverse::same(machine, &left, result))
    .undo_left(|_, _, result| Ok(result))
    .undo_self(|_, result| Ok(result))
    .onto();

pub(crate) static RIGHT: Primitive = Primitive::named("right")
    .help("y.")
    .examples("1 right 2\n\t2")
    .idiom(Idiom::Right)
    .monad(|_, right| Ok(right))
    .dyad(|_, _, right| Ok(right))
    .undo_monad(|_, result| Ok(result))
    .undo_right(|_, _, result| Ok(result))
    .undo_self(|_, result| Ok(result))
    .onto();

pub(crate) static CONSTANT: Primitive = Primitive::named("constant")
    .help("f itself, whatever the arguments.")
    .examples("7 constant 2\n\t7")
    .idiom(Idiom::Constant)
    .adverb(combinator::constant);

pub(crate) static SWAP: Primitive = Primitive::named("swap")
    .help("y f x, or y f y.")
    .examples("1 subtract swap 5\n\t4")
    .idiom(Idiom::Swap)
    .adverb(combinator::swap)
    .derived_ranks(ranked::swapped)
    .undo_derived(|machine, function, _, known, result| {
        let swapped = match known {
            Known::Nothing | Known::Same => Known::Same,
            Known::Left(left) => Known::Right(left),
            Known::Right(right) => Known::Left(right),
        };
        inverse::solve(machine, function, swapped, result)
    });

pub(crate) static ATOP: Primitive = Primitive::named("atop")
    .help("f of the result of g.")
    .examples("2 abs atop subtract 5\n\t3")
    .idiom(Idiom::Atop)
    .conjunction(combinator::atop)
    .undo_derived(|machine, outer, inner, known, result| {
        let result = inverse::undo(machine, outer, None, result)?;
        inverse::solve(machine, inner, known, result)
    });

pub(crate) static OVER: Primitive = Primitive::named("over")
    .help("f of g of each argument.")
    .examples("3 add over square 4\n\t25")
    .idiom(Idiom::Over)
    .conjunction(combinator::over)
    .undo_derived(|machine, outer, inner, known, result| {
        let known = match known {
            Known::Left(left) => Known::Left(machine.call(inner, None, left)?),
            Known::Right(right) => Known::Right(machine.call(inner, None, right)?),
            unknown => unknown,
        };
        let result = inverse::solve(machine, outer, known, result)?;
        inverse::undo(machine, inner, None, result)
    });

pub(crate) static BEFORE: Primitive = Primitive::named("before")
    .help("g with f of x, or of y, as its left argument.")
    .examples("3 square before add 1\n\t10")
    .idiom(Idiom::Before)
    .conjunction(combinator::before)
    .undo_derived(|machine, first, function, known, result| match known {
        Known::Left(left) => {
            let left = machine.call(first, None, left)?;
            inverse::solve(machine, function, Known::Left(left), result)
        }
        right @ Known::Right(_) => {
            let result = inverse::solve(machine, function, right, result)?;
            inverse::undo(machine, first, None, result)
        }
        Known::Nothing | Known::Same => {
            let left = constant(first).ok_or_else(inverse::no_inverse)?;
            inverse::solve(machine, function, Known::Left(left.clone()), result)
        }
    });

pub(crate) static AFTER: Primitive = Primitive::named("after")
    .help("f with g of y as its right argument.")
    .examples("1 add after square 3\n\t10")
    .idiom(Idiom::After)
    .conjunction(combinator::after)
    .undo_derived(|machine, function, first, known, result| match known {
        Known::Right(right) => {
            let right = machine.call(first, None, right)?;
            inverse::solve(machine, function, Known::Right(right), result)
        }
        left @ Known::Left(_) => {
            let result = inverse::solve(machine, function, left, result)?;
            inverse::undo(machine, first, None, result)
        }
        Known::Nothing | Known::Same => {
            let right = constant(first).ok_or_else(inverse::no_inverse)?;
            inverse::solve(machine, function, Known::Right(right.clone()), result)
        }
    });

pub(crate) static VALENCES: Primitive = Primitive::named("valences")
    .help("f with one argument, and g with two.")
    .examples("negate valences add 3\n\t-3")
    .conjunction(combinator::valences)
    .derived_ranks(|monad, dyad, has_left| {
        ranked::of(if has_left { dyad } else { monad }, has_left)
    })
    .equivalent(|_, monad, dyad, has_left| Some(if has_left { dyad } else { monad }.clone()));

pub(crate) static OVER_FUNCTIONS: Primitive = Primitive::named("over-functions")
    .help("Like over, but both operands must be functions.")
    .examples("3 add over-functions square 4\n\t25")
    .conjunction(|machine, outer, inner, left, right| {
        combinator::over(machine, function(outer)?, function(inner)?, left, right)
    })
    .equivalent(|_, outer, inner, _| {
        (!is_data(outer) && !is_data(inner)).then(|| conjoined(outer, &OVER, inner))
    });

pub(crate) static BEHIND: Primitive = Primitive::named("behind")
    .help("Like before, but both operands must be functions.")
    .examples("3 square behind add 1\n\t10")
    .conjunction(|machine, first, second, left, right| {
        combinator::before(machine, function(first)?, function(second)?, left, right)
    })
    .equivalent(|_, first, second, _| {
        (!is_data(first) && !is_data(second)).then(|| conjoined(first, &BEFORE, second))
    });

pub(crate) static BESIDE: Primitive = Primitive::named("beside")
    .help("f of g of y, with any x as the left argument of f. Data for either operand becomes that argument of the other.")
    .examples("1 add beside square 3\n\t10")
    .conjunction(beside)
    .equivalent(|_, first, second, has_left| {
        let modifier = match (is_data(first), is_data(second), has_left) {
            (true, false, false) => &BEFORE,
            (false, true, false) | (false, false, true) => &AFTER,
            (false, false, false) => &ATOP,
            _ => return None,
        };
        Some(conjoined(first, modifier, second))
    });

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

pub(crate) static HOOK: Primitive = Primitive::named("hook")
    .help("f of g of y, with any x as the left argument of f.")
    .examples("1 add hook square 3\n\t10")
    .conjunction(combinator::hook)
    .equivalent(|_, outer, inner, has_left| {
        Some(conjoined(outer, if has_left { &AFTER } else { &ATOP }, inner))
    });
