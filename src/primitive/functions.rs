//! The functions on whole arrays that a manifest may name. They work on the leading axis.

use crate::array::structure::{self, Collation, Direction, Indexing};
use crate::array::{Array, Profile, Result, Value, arithmetic};
use crate::eval::combinator::{Fold, insert, scalar_identity};
use crate::eval::{Machine, Primitive};
use crate::number::Dyadic;
use crate::primitive::adapters::{self, at_least_list};
use crate::primitive::scalar;

/// A function of one array, which sees an atom as a list of one.
macro_rules! monad {
    ($name:literal, $help:literal, $kernel:expr) => {
        Primitive::new($name, $name).help($help).monad(|Machine { profile, .. }, right| {
            let kernel: fn(Array, &Profile) -> Result<Array> = $kernel;
            finish(kernel(at_least_list(right), profile), profile)
        })
    };
}

/// A function of any left argument and an array.
macro_rules! dyad {
    ($name:literal, $help:literal, $kernel:expr) => {
        Primitive::new($name, $name).help($help).dyad(|Machine { profile, .. }, left, right| {
            let kernel: fn(Value, Array, &Profile) -> Result<Array> = $kernel;
            finish(kernel(left, at_least_list(right), profile), profile)
        })
    };
}

pub(super) static FUNCTIONS: &[&Primitive] = &[
    &Primitive::new("shape", "shape")
        .help("The length of each axis of y.")
        .monad(|_, y| Ok(adapters::shape(&y))),
    &Primitive::new("count", "count")
        .help("The length of the leading axis of y.")
        .monad(|_, y| Ok(adapters::tally(&y))),
    &Primitive::new("depth", "depth")
        .help("How deeply y is nested.")
        .monad(|_, y| Ok(structure::depth(&y).into())),
    &Primitive::new("range", "range").help("The first y indices.").monad(|machine, y| {
        Ok(structure::range(structure::natural(&y)?, machine.profile.origin)?.into())
    }),
    &Primitive::new("enclose", "enclose")
        .help("An array of rank 0 that holds y.")
        .monad(|machine, y| Ok(structure::enclose(y, &machine.profile))),
    &Primitive::new("first", "first")
        .help("The first element of y.")
        .monad(|machine, y| Ok(structure::first(&y.into_array(), &machine.profile))),
    &Primitive::new("pair", "pair")
        .help("The list of x and y, or of y alone.")
        .monad(|_, y| Ok(Value::list([y])))
        .dyad(|_, x, y| Ok(Value::list([x, y]))),
    &Primitive::new("match", "match")
        .help("1 if x and y are the same, and otherwise 0.")
        .dyad(|machine, x, y| Ok(structure::matches(&x, &y, &machine.profile).into())),
    &Primitive::new("sum", "sum")
        .help("The sum of the cells of y.")
        .monad(|machine, y| total(machine, scalar::dyad(Dyadic::Add), y)),
    &Primitive::new("product", "product")
        .help("The product of the cells of y.")
        .monad(|machine, y| total(machine, scalar::dyad(Dyadic::Multiply), y)),
    &Primitive::new("matrix-inverse", "matrix-inverse")
        .help("The inverse of the matrix y.")
        .monad(|machine, y| arithmetic::matrix_inverse(y, &machine.profile)),
    &Primitive::new("member", "member").help("For each cell of x, whether y has it.").dyad(
        |Machine { profile, .. }, x, y| {
            finish(structure::member(&x.into_array(), &at_least_list(y), profile), profile)
        },
    ),
    &Primitive::new("index-of", "index-of")
        .help("Where in x each cell of y first is, or one past the end.")
        .dyad(|Machine { profile, .. }, x, y| {
            finish(
                structure::index_of(
                    &at_least_list(x),
                    &y.into_array(),
                    profile.origin,
                    None,
                    profile,
                ),
                profile,
            )
        }),
    &monad!("ravel", "The elements of y as a list.", |y, _| Ok(structure::ravel(y))),
    &monad!("flatten", "The atoms in y, at any depth, as a list.", |y, profile| structure::enlist(
        &y.into(),
        profile
    )),
    &monad!(
        "mix",
        "The array whose cells are the elements of y, padded to one shape.",
        structure::mix
    ),
    &monad!("reverse", "The cells of y, last first.", |y, _| structure::reverse(y, 0)),
    &monad!("transpose", "y with its axes reversed.", |y, profile| {
        structure::reverse_axes(y, profile)
    }),
    &monad!("sort", "The cells of y in ascending order.", |y, profile| {
        structure::sort(y, Direction::Up, Collation::Lexical, profile)
    }),
    &monad!("grade", "The indices that would sort y.", |y, profile| {
        structure::grade(&y, Direction::Up, Collation::Lexical, profile.origin)
    }),
    &monad!("unique", "The cells of y without repeats.", |y, profile| {
        structure::unique(y, profile)
    }),
    &monad!("where", "Each index of y, as many times as y says there.", |y, profile| {
        structure::where_indices(y.data(), profile.origin)
    }),
    &dyad!("reshape", "The elements of y, repeated to fill the shape x.", |x, y, profile| {
        structure::reshape(y, &structure::naturals(&x)?, profile)
    }),
    &dyad!("take", "The first x cells of y, or the last if x is negative.", |x, y, profile| {
        structure::take(y, &structure::integers(&x)?, profile)
    }),
    &dyad!(
        "drop",
        "y without its first x cells, or its last if x is negative.",
        |x, y, profile| { structure::drop(y, &structure::integers(&x)?, profile) }
    ),
    &dyad!("rotate", "y with its first x cells moved to the end.", |x, y, profile| {
        structure::rotate_axes(y, &structure::integers(&x)?, profile)
    }),
    &dyad!("windows", "Each run of x adjacent cells of y.", |x, y, profile| {
        structure::windows(&y, &structure::naturals(&x)?, profile)
    }),
    &dyad!("select", "The cells of y at the indices x.", |x, y, profile| {
        structure::select(&y, 0, &x, Indexing::from_origin(profile.origin), profile)
    }),
    &dyad!("replicate", "Each cell of y, as many times as x says.", |x, y, profile| {
        structure::replicate(y, 0, &x.into_array(), profile)
    }),
    &dyad!("catenate", "The cells of x, and then those of y.", |x, y, profile| {
        structure::catenate(at_least_list(x), y, 0, profile)
    }),
    &dyad!("without", "The cells of x that y does not have.", |x, y, profile| {
        structure::without(at_least_list(x), &y, profile)
    }),
];

/// A result of rank 0 is given as its element, since there is no notation to tell them apart.
fn finish(result: Result<Array>, profile: &Profile) -> Result<Value> {
    Ok(unwrapped(structure::to_value(result?, profile)))
}

pub(super) fn unwrapped(value: Value) -> Value {
    match value {
        Value::Array(unit) if unit.rank() == 0 => unit.get(0),
        value => value,
    }
}

fn total(machine: &mut Machine, function: &'static Primitive, right: Value) -> Result<Value> {
    insert(machine, &function.into(), &at_least_list(right), Fold::from_left(scalar_identity))
        .map(unwrapped)
}
