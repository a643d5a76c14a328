//! The modifiers on marked arrays.

use super::{compose, folds, iterate, pieces, repetition};
use crate::array::structure::SortOrder::{Down, Up};
use crate::eval::Primitive;
use crate::primitive::arguments::{needed, no_left};
use crate::primitive::groups::Slope;

pub(in crate::primitive) static ALL: &[&Primitive] = &[
&Primitive::named("marked-each").help("f of each item of y. With x: f between the items of x and y, in pairs.").examples("count marked-each \"ab\" \"cde\"\n\t2 3").adverb(iterate::each),
&Primitive::named("marked-tie").help("f of each element of y, in its shape. With x: the same in pairs.").examples("negate marked-tie 1 2\n\t-1 -2").adverb(iterate::tie),
&Primitive::named("marked-repeat").help("f applied g times, or until `old g new` is true. With x: `x f` applied g times.").examples("(twice marked-repeat 4) 1\n\t16").conjunction(repetition::repeat),
&Primitive::named("marked-compose").help("f g y, where data for f or g is bound as that argument. With x: f x g y.").examples("(subtract marked-compose 1) 5\n\t4").conjunction(compose::compose),
&REDUCE,
&Primitive::named("marked-reduce-items").help("Folds the items of y from the left.").examples("add marked-reduce-items 2 2 reshape 1 2 3 4\n\t4 6").adverb(|machine, function, left, right| no_left(&left).and_then(|()| folds::reduce_items(machine, function, right))),
&Primitive::named("marked-sort-up-by").help("y sorted upward by the keys that f gives for the items of x.").examples("3 1 2 negate marked-sort-up-by \"abc\"\n\tacb").adverb(|machine, function, left, right| { let left = needed(left)?; iterate::sort_by(machine, function, left, right, Up) }),
&Primitive::named("marked-diagonals").help("f of each rising diagonal of y, from the top left.").examples("sum marked-diagonals 2 2 reshape 1 2 3 4\n\t1 5 4").adverb(|machine, function, left, right| no_left(&left).and_then(|()| pieces::diagonals(machine, function, right, Slope::Rising))),
&Primitive::named("marked-each-left").help("Each item of x with all of y.").examples("1 2 subtract marked-each-left 10\n\t-9 -8").adverb(|machine, function, left, right| { let left = needed(left)?; iterate::over_items(machine, left, |machine, item| {
                machine.call(function, Some(item), right.clone())
            }) }),
&SCAN,
&Primitive::named("marked-table").help("A row for each item of x, and a column for each of y.").examples("1 2 multiply marked-table 3 4\n\t3 4\n\t6 8").adverb(|machine, function, left, right| { let left = needed(left)?; iterate::table(machine, function, left, right) }),
&Primitive::named("marked-suffixes").help("f of each suffix of each row of y.").examples("sum marked-suffixes 1 2 4\n\t7 6 4").adverb(|machine, function, left, right| no_left(&left).and_then(|()| pieces::suffixes(machine, function, right))),
&Primitive::named("marked-sort-down-by").help("y sorted downward by the keys that f gives for the items of x.").examples("3 1 2 negate marked-sort-down-by \"abc\"\n\tbca").adverb(|machine, function, left, right| { let left = needed(left)?; iterate::sort_by(machine, function, left, right, Down) }),
&Primitive::named("marked-antidiagonals").help("f of each falling diagonal of y, from the top right.").examples("sum marked-antidiagonals 2 2 reshape 1 2 3 4\n\t2 5 3").adverb(|machine, function, left, right| no_left(&left).and_then(|()| pieces::diagonals(machine, function, right, Slope::Falling))),
&Primitive::named("marked-each-right").help("All of x with each item of y.").examples("10 subtract marked-each-right 1 2\n\t9 8").adverb(|machine, function, left, right| { let left = needed(left)?; iterate::over_items(machine, right, |machine, item| {
                machine.call(function, Some(left.clone()), item)
            }) }),
&Primitive::named("marked-over-or-rank").help("f g y, or if g is data, f at that rank. With x: (g x) f (g y), or f at the rank or ranks g.").examples("3 subtract marked-over-or-rank square 2\n\t5").conjunction(compose::over_or_rank),
&Primitive::named("marked-zip").help("y stands in for an absent x. f between the elements of x and y, and then what is left of the longer.").examples("1 2 add marked-zip 10 20\n\t11 22").adverb(iterate::zip),
&Primitive::named("marked-at-or-depth").help("f of g tied to y, or if g is data, f at that depth. With x: f of g tied to x and y, or f on every pair of pieces at the depth or depths g.").examples("1 2 sum marked-at-or-depth multiply 3 4\n\t11").conjunction(compose::at_or_depth),
&Primitive::named("marked-runs").help("Boxes the runs of y, cutting where `previous f next` is 0.").examples("count equal marked-runs \"aab\"\n\t2").adverb(pieces::runs),
&Primitive::named("marked-windows").help("f of the window of shape g at each element of y: centred if every length is odd.").examples("(sum marked-windows 3) 1 1 1 1\n\t2 3 3 2").conjunction(pieces::windows),
&Primitive::named("marked-fixpoint").help("f y, f f y and so on, until the first or the latest comes again. With x: f applied x times.").examples("3 twice marked-fixpoint 1\n\t8").adverb(repetition::fixpoint),
&Primitive::named("marked-filter").help("The items of y for which f is not 0. With x: those for which `x f item` is not 0.").examples("2 less marked-filter 1 2 3 4\n\t3 4").adverb(iterate::filter),
];

pub(super) static REDUCE: Primitive = Primitive::named("marked-reduce").help("Folds each row of y from the left. With x: folds each window of x, or each chunk if x is negative.").examples("subtract marked-reduce 1 2 3\n\t-4").adverb(folds::reduce);

pub(super) static SCAN: Primitive = Primitive::named("marked-scan")
    .help("The running fold of each row of y.")
    .examples("add marked-scan 1 2 3\n\t1 3 6")
    .adverb(|machine, function, left, right| {
        no_left(&left).and_then(|()| folds::scan(machine, function, right))
    });
