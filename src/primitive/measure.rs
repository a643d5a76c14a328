//! The functions that measure an array, or compare two as wholes.

use super::adapters;
use crate::array::structure;
use crate::eval::Primitive;

pub(super) static ALL: &[&Primitive] = &[&SHAPE, &COUNT, &COUNT_AXES, &DEPTH, &MATCH, &NOT_MATCH];

pub(crate) static SHAPE: Primitive = Primitive::named("shape")
    .help("The length of each axis of y.")
    .examples("shape 2 3 reshape 0")
    .monad(|_, right| Ok(adapters::shape(&right)));

pub(crate) static COUNT: Primitive = Primitive::named("count")
    .help("The length of the leading axis of y, or 1 if it has none.")
    .examples("count \"abc\"")
    .monad(|_, right| Ok(adapters::tally(&right)));

pub(crate) static COUNT_AXES: Primitive = Primitive::named("count-axes")
    .help("The number of axes of y.")
    .examples("count-axes 2 3 reshape 0")
    .monad(|_, right| Ok(right.rank().into()));

pub(crate) static DEPTH: Primitive = Primitive::named("depth")
    .help("How deeply y is nested.")
    .examples("depth 1 (2 3)")
    .monad(|_, right| Ok(structure::depth(&right).into()));

pub(crate) static MATCH: Primitive = Primitive::named("match")
    .help("1 if x and y are the same, and otherwise 0.")
    .examples("1 2 match 1 2")
    .dyad(|machine, left, right| Ok(structure::matches(&left, &right, &machine.profile).into()));

pub(crate) static NOT_MATCH: Primitive = Primitive::named("not-match")
    .help("0 if x and y are the same, and otherwise 1.")
    .examples("1 2 not-match 1 2")
    .dyad(|machine, left, right| Ok((!structure::matches(&left, &right, &machine.profile)).into()));
