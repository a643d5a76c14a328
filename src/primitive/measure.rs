//! The functions that measure an array, or compare two as wholes.

use super::adapters;
use super::on_cells;
use crate::array::structure::{self, Collation};
use crate::array::{Result, Value};
use crate::eval::{Idiom, Machine, Primitive};

pub(super) static ALL: &[&Primitive] = &[
    &SHAPE,
    &COUNT,
    &COUNT_AXES,
    &DEPTH,
    &MATCH,
    &NOT_MATCH,
    &SIGNED_DEPTH,
    &MATCH_BY_SIZE,
    &NOT_MATCH_BY_SIZE,
];

pub(crate) static SHAPE: Primitive = Primitive::named("shape")
    .help("The length of each axis of y.")
    .examples("shape 2 3 reshape 0\n\t2 3")
    .idiom(Idiom::Measure)
    .monad(|_, right| measured(adapters::shape(&right), right));

pub(crate) static COUNT: Primitive = Primitive::named("count")
    .help("The length of the leading axis of y, or 1 if it has none.")
    .examples("count \"abc\"\n\t3")
    .idiom(Idiom::Measure)
    .monad(|_, right| measured(adapters::tally(&right), right));

pub(crate) static COUNT_AXES: Primitive = Primitive::named("count-axes")
    .help("The number of axes of y.")
    .examples("count-axes 2 3 reshape 0\n\t2")
    .idiom(Idiom::Measure)
    .monad(|_, right| Ok(right.rank().into()));

pub(crate) static DEPTH: Primitive = Primitive::named("depth")
    .help("How deeply y is nested.")
    .examples("depth 1 (2 3)\n\t2")
    .idiom(Idiom::Measure)
    .monad(|_, right| Ok(structure::depth(&right).into()));

pub(crate) static MATCH: Primitive = Primitive::named("match")
    .help("1 if x and y are the same, and otherwise 0.")
    .examples("1 2 match 1 2\n\t1")
    .on_cells(on_cells::matches::<true>)
    .dyad(matches::<true>);

pub(crate) static NOT_MATCH: Primitive = Primitive::named("not-match")
    .help("0 if x and y are the same, and otherwise 1.")
    .examples("1 2 not-match 1 2\n\t0")
    .on_cells(on_cells::matches::<false>)
    .dyad(matches::<false>);

fn matches<const WANTED: bool>(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let is_match = structure::matches(&left, &right, &machine.profile);
    left.discard();
    measured((is_match == WANTED).into(), right)
}

pub(crate) static SIGNED_DEPTH: Primitive = Primitive::named("signed-depth")
    .help("Like depth, but negated if the elements differ in it, below migration level 2. An empty array counts its prototype.")
    .examples("signed-depth 1 (2 3)\n\t-2")
    .idiom(Idiom::Measure)
    .monad(|machine, right| Ok(signed_depth(machine, right).into()));

/// Gives a measure, and drops what it is of more quickly than the compiler would.
#[inline(always)]
fn measured(measure: Value, argument: Value) -> Result<Value> {
    argument.discard();
    Ok(measure)
}

fn signed_depth(machine: &Machine, mut value: Value) -> i64 {
    // An empty array is as deep as it would be with its prototype in it.
    let mut above = 0;
    while let Some(array) = value.as_array().filter(|array| array.is_empty()) {
        (value, above) = (structure::padding(array, &machine.profile), above + 1);
    }
    let depth = above + structure::depth(&value) as i64;
    if depth < 2 || machine.migration >= 2 || structure::is_uniform(&value) {
        depth
    } else {
        -depth
    }
}

pub(crate) static MATCH_BY_SIZE: Primitive = Primitive::named("match-by-size")
    .help("Like match, but arrays of one rank match if they have the same elements, whatever their shapes.")
    .examples("(2 3 reshape 0) match-by-size 3 2 reshape 0\n\t1")
    .dyad(|machine, left, right| matches_by_size(machine, &left, &right).map(Value::from));

pub(crate) static NOT_MATCH_BY_SIZE: Primitive = Primitive::named("not-match-by-size")
    .help("The opposite of match-by-size.")
    .examples("1 not-match-by-size ravel 1\n\t1")
    .dyad(|machine, left, right| Ok((!matches_by_size(machine, &left, &right)?).into()));

fn matches_by_size(machine: &Machine, left: &Value, right: &Value) -> Result<bool> {
    Ok(structure::matches(left, right, &machine.profile)
        || (left.rank() > 0 && structure::compare(left, right, Collation::BySize)?.is_eq()))
}
