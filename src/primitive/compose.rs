//! The functions and modifiers that only route arguments.

use super::form::constant;
use super::inverse;
use crate::eval::{Idiom, Known, Primitive, combinator};

pub(super) static ALL: &[&Primitive] =
    &[&LEFT, &RIGHT, &CONSTANT, &SWAP, &ATOP, &OVER, &BEFORE, &AFTER, &VALENCES];

pub(crate) static LEFT: Primitive = Primitive::named("left")
    .help("x, or y if there is no x.")
    .examples("1 left 2")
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
    .examples("1 right 2")
    .idiom(Idiom::Right)
    .monad(|_, right| Ok(right))
    .dyad(|_, _, right| Ok(right))
    .undo_monad(|_, result| Ok(result))
    .undo_right(|_, _, result| Ok(result))
    .undo_self(|_, result| Ok(result))
    .onto();

pub(crate) static CONSTANT: Primitive = Primitive::named("constant")
    .help("f itself, whatever the arguments.")
    .examples("7 constant 2")
    .idiom(Idiom::Constant)
    .adverb(combinator::constant);

pub(crate) static SWAP: Primitive = Primitive::named("swap")
    .help("y f x, or y f y.")
    .examples("1 subtract swap 5")
    .idiom(Idiom::Swap)
    .adverb(combinator::swap)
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
    .examples("2 abs atop subtract 5")
    .idiom(Idiom::Atop)
    .conjunction(combinator::atop)
    .undo_derived(|machine, outer, inner, known, result| {
        let result = inverse::undo(machine, outer, None, result)?;
        inverse::solve(machine, inner, known, result)
    });

pub(crate) static OVER: Primitive = Primitive::named("over")
    .help("f of g of each argument.")
    .examples("3 add over square 4")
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
    .examples("3 square before add 1")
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
    .examples("1 add after square 3")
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
    .examples("negate valences add 3")
    .conjunction(combinator::valences)
    .equivalent(|_, monad, dyad, has_left| Some(if has_left { dyad } else { monad }.clone()));
