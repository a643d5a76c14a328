//! The binders, and the marks in a train that stand for one.

mod compose;
mod folds;
mod iterate;
mod pieces;
mod repetition;

use crate::array::structure::Direction::{Down, Up};
use crate::array::{Class, Value};
use crate::eval::{Primitive, combinator};

pub(super) static FAMILIES: &[&[Primitive]] = &[BINDERS, TRAIN_MARKS];

/// Joins the two functions of an even train.
pub(super) static HOOK: Primitive = Primitive::new("", "Hook").conjunction(combinator::hook);

static BINDERS: &[Primitive] = &[
    Primitive::new("\"", "Each")
        .help("u of each item of y. With x: u between the items of x and y, in pairs.")
        .examples("#\"'ab' 'cde'\n\t2 3\n1 2,\"3 4\n\t[ 1 3 ] [ 2 4 ]")
        .adverb(iterate::each),
    Primitive::new("\":", "Tie")
        .help("u of each element of y, in its shape. With x: the same in pairs.")
        .examples("~\":1 2;3 0\n\t    [ 1 ]   [ 1 2 ]\n\t[ 1 2 3 ]      [  ]\n1 2-\":5\n\t_4 _3")
        .adverb(iterate::tie),
    Primitive::new("\".", "Repeat")
        .help("u applied v times, or until `old v new` is true. With x: `x u` applied v times.")
        .examples("+:\".4]1\n\t16\n(10 v:{)\".=1\n\t10\n2*\".3]5\n\t40")
        .conjunction(repetition::repeat),
    Primitive::new("&", "Compose, Atop")
        .help("u v y, where data for u or v is bound as that argument. With x: u x v y.")
        .examples("-&*:3\n\t_9\n-&1]5\n\t4\n2-&+3\n\t_5")
        .conjunction(compose::compose),
    Primitive::new("&.", "Before")
        .help("(u y) v y. With x: (u x) v y.")
        .examples("#&.,'ab'=97\n\t2 1 0\n3*:&.-1\n\t8")
        .conjunction(combinator::before),
    Primitive::new("&:", "Hook")
        .help("y u (v y). With x: x u (v y).")
        .examples(",&:|.'ab'\n\tabba\n10-&:*:3\n\t1")
        .conjunction(combinator::after),
    Primitive::new("`", "Commute, Flip")
        .help("y u y. With x: y u x. Straight after a binder of two operands, it swaps the operands.")
        .examples("*`4\n\t16\n1-`5\n\t4\n-&`*:3\n\t9")
        .adverb(combinator::swap),
    Primitive::new("/", "Reduce, N-wise reduce")
        .help("Folds each row of y from the left. With x: folds each window of x, or each chunk if x is negative.")
        .examples("-/1 2 3\n\t_4\n2+/~4\n\t3 5 7\n_2+/~4\n\t3 7")
        .adverb(folds::reduce),
    Primitive::new("/.", "Reduce first, Sort up")
        .help("Folds the items of y from the left. With x: y sorted upward by the keys u\"x.")
        .examples("+/. 1 2;3 4\n\t4 6\n3 1 2-/.'abc'\n\tacb")
        .adverb(|machine, function, left, right| match left {
            None => folds::reduce_items(machine, function, right),
            Some(left) => iterate::sort_by(machine, function, left, right, Up),
        }),
    Primitive::new("/:", "Diagonals, Each left")
        .help("u of each / diagonal of y, from the top left. With x: each item of x with all of y.")
        .examples("]/:1 2;3 4\n\t[ 1 ] [ 2 3 ] [ 4 ]\n1 2,/:8 9\n\t[ 1 8 9 ] [ 2 8 9 ]")
        .adverb(|machine, function, left, right| match left {
            None => pieces::diagonals(machine, function, right, pieces::Slope::Rising),
            Some(left) => iterate::over_items(machine, left, |machine, item| {
                machine.call(function, Some(item), right.clone())
            }),
        }),
    Primitive::new("\\", "Scan, Table")
        .help("The running fold of each row of y. With x: a row for each item of x, and a column for each of y.")
        .examples("+\\~4\n\t1 3 6 10\n1 2*\\3 4\n\t3 4\n\t6 8")
        .adverb(|machine, function, left, right| match left {
            None => folds::scan(machine, function, right),
            Some(left) => iterate::table(machine, function, left, right),
        }),
    Primitive::new("\\.", "Suffixes, Sort down")
        .help("u of each suffix of each row of y. With x: y sorted downward by the keys u\"x.")
        .examples("+/\\. 1 2 4\n\t7 6 4\n3 1 2-\\.'abc'\n\tbca")
        .adverb(|machine, function, left, right| match left {
            None => pieces::suffixes(machine, function, right),
            Some(left) => iterate::sort_by(machine, function, left, right, Down),
        }),
    Primitive::new("\\:", "Antidiagonals, Each right")
        .help("u of each \\ diagonal of y, from the top right. With x: all of x with each item of y.")
        .examples("]\\:1 2;3 4\n\t[ 2 ] [ 1 4 ] [ 3 ]\n1 2,\\:8 9\n\t[ 1 2 8 ] [ 1 2 9 ]")
        .adverb(|machine, function, left, right| match left {
            None => pieces::diagonals(machine, function, right, pieces::Slope::Falling),
            left => iterate::over_items(machine, right, |machine, item| {
                machine.call(function, left.clone(), item)
            }),
        }),
    Primitive::new("@", "Compose, Over, Rank")
        .help("u v y, or if v is data, u at that rank. With x: (v x) u (v y), or u at the rank or ranks v.")
        .examples("3-@*:2\n\t5\n(+/@2)1 2;3 4\n\t10\n1 2(,@0)3\n\t[ 1 3 ] [ 2 3 ]")
        .conjunction(compose::over_or_rank),
    Primitive::new("@:", "Zip")
        .help("y u@: y. With x: u between the elements of x and y, and then what is left of the longer.")
        .examples("+@:1 2\n\t2 4\n1 2+@:10 20 30\n\t11 22 30")
        .adverb(iterate::zip),
    Primitive::new("@.", "At, Depth")
        .help("u v\":y, or if v is data, u at that depth. With x: u x v\":y, or u on every pair of pieces at the depth or depths v.")
        .examples("1 2+/@.*3 4\n\t11\n(|.@. 1)'ab' 'cd'\n\t[ ba ] [ dc ]")
        .conjunction(compose::at_or_depth),
    Primitive::new("}.", "Runs")
        .help("Boxes the runs of y, cutting where `previous u next` is 0.")
        .examples("=}.'aab'\n\t[ aa ] [ b ]")
        .adverb(pieces::runs),
    Primitive::new(";.", "Cut")
        .help("u of the window of shape v at each element of y: centred if every length is odd.")
        .examples("(+/;. 3)1 1 1 1\n\t2 3 3 2")
        .conjunction(pieces::windows),
    Primitive::new("$:", "Fixpoint, Repeat")
        .help("u y, u u y and so on, until the first or the latest comes again. With x: u applied x times.")
        .examples("(3|{)$:0\n\t1 2 0\n3+:$:1\n\t8")
        .adverb(repetition::fixpoint),
    Primitive::new("$.", "Filter")
        .help("The items of y for which u is not 0. With x: those for which `x u item` is not 0.")
        .examples("(2&|)$.~5\n\t1 3 5\n2<$.~5\n\t3 4 5")
        .adverb(iterate::filter),
];

static TRAIN_MARKS: &[Primitive] = &[
    Primitive::new("[:", "Cap")
        .help("In a train, `[: g h` is g&h.")
        .examples("2([:-+)3\n\t_5")
        .conjunction(combinator::atop),
    Primitive::new("]:", "Hook cap")
        .help("In a train, `]: g h` is g&:h.")
        .examples("(]:,|.)'ab'\n\tabba")
        .conjunction(combinator::after),
    Primitive::new("`:", "Swap")
        .help("In a train, `: swaps the arguments of all that follows it.")
        .examples("2(`:-,%)8\n\t6 4")
        .adverb(combinator::swap),
];

fn is_data(operand: &Value) -> bool {
    operand.class() == Class::Data
}

/// Whether the operand is a symbol that works on one pair of numbers at a time.
fn is_scalar(operand: &Value) -> bool {
    matches!(operand, Value::Primitive(primitive) if primitive.scalar_dyad.is_some())
}
