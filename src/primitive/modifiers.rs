//! The modifiers that a manifest may name. The left operand is f, and the right one g.

use super::functions::unwrapped;
use crate::array::{Error, Result, Value, structure};
use crate::eval::combinator::{self, Cells, Fold, scalar_identity};
use crate::eval::{Machine, Moves, Primitive};
use crate::primitive::adapters::at_least_list;

const fn named(name: &'static str, help: &'static str) -> Primitive {
    Primitive::new(name, name).help(help)
}

pub(super) static MODIFIERS: &[&Primitive] = &[
    &named("each", "f of each element, or of each pair of elements.")
        .adverb(combinator::each)
        .moves(Moves::EachElement),
    &named("table", "f of each element of x with each of y.").adverb(combinator::table),
    &named(
        "fold-left",
        "f between the cells of y, from the left, starting with x if there is one.",
    )
    .adverb(|machine, function, left, right| {
        fold(machine, function, Fold::from_left(scalar_identity).starting_with(left), right)
    }),
    &named("fold-right", "The same from the right.").adverb(|machine, function, left, right| {
        fold(machine, function, Fold::from_right(scalar_identity).starting_with(left), right)
    }),
    &named("scan", "Each step of a fold from the left.").adverb(
        |machine, function, left, right| {
            combinator::scan(machine, function, at_least_list(right), 0, left)
        },
    ),
    &named("repeat", "f applied g times.").conjunction(|machine, function, count, left, right| {
        combinator::repeat(machine, function, structure::natural(count)? as u64, left, right)
    }),
    &named("rank", "f of each cell of rank g.").conjunction(
        |machine, function, rank, left, right| {
            let how =
                Cells { pads: true, may_probe: |function| matches!(function, Value::Primitive(_)) };
            combinator::rank(machine, function, [structure::integer(rank)?; 2], left, right, how)
        },
    ),
    &named("inner", "The inner product: g between rows and columns, folded with f.").conjunction(
        |machine, function, pair, left, right| {
            let left = left.ok_or_else(|| Error::syntax("an inner product needs two arguments"))?;
            combinator::inner(
                machine,
                function,
                pair,
                left,
                right,
                Fold::from_right(scalar_identity),
            )
        },
    ),
];

fn fold(machine: &mut Machine, function: &Value, how: Fold, right: Value) -> Result<Value> {
    match at_least_list(right) {
        list if list.rank() == 1 => combinator::fold(machine, function, &list, how),
        array => combinator::insert(machine, function, &array, how).map(unwrapped),
    }
}
