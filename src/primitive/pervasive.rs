//! The functions on each element that say for themselves what they do to characters.

use crate::array::arithmetic::{self, pervade_dyadic, pervade_monadic};
use crate::array::{Error, Result, Value};
use crate::eval::{Machine, Primitive};
use crate::number::{Dyadic, Monadic};

pub(super) static ALL: &[&Primitive] = &[
    &CONJUGATE_NUMBERS,
    &LESS_NUMBERS,
    &LESS_EQUAL_NUMBERS,
    &GREATER_EQUAL_NUMBERS,
    &GREATER_NUMBERS,
];

pub(crate) static CONJUGATE_NUMBERS: Primitive = Primitive::named("conjugate-numbers")
    .help("Like conjugate, but it leaves characters alone.")
    .examples("conjugate-numbers \"ab\"")
    .scalar_monad(Monadic::Conjugate)
    .monad(conjugate);

pub(crate) static LESS_NUMBERS: Primitive = Primitive::named("less-numbers")
    .help("Like less, but it refuses characters.")
    .examples("2 less-numbers 1 2 3")
    .scalar_dyad(Dyadic::Less)
    .dyad(|machine, left, right| order(machine, Dyadic::Less, left, right));

pub(crate) static LESS_EQUAL_NUMBERS: Primitive = Primitive::named("less-equal-numbers")
    .help("Like less-equal, but it refuses characters.")
    .examples("2 less-equal-numbers 1 2 3")
    .scalar_dyad(Dyadic::LessEqual)
    .dyad(|machine, left, right| order(machine, Dyadic::LessEqual, left, right));

pub(crate) static GREATER_EQUAL_NUMBERS: Primitive = Primitive::named("greater-equal-numbers")
    .help("Like greater-equal, but it refuses characters.")
    .examples("2 greater-equal-numbers 1 2 3")
    .scalar_dyad(Dyadic::GreaterEqual)
    .dyad(|machine, left, right| order(machine, Dyadic::GreaterEqual, left, right));

pub(crate) static GREATER_NUMBERS: Primitive = Primitive::named("greater-numbers")
    .help("Like greater, but it refuses characters.")
    .examples("2 greater-numbers 1 2 3")
    .scalar_dyad(Dyadic::Greater)
    .dyad(|machine, left, right| order(machine, Dyadic::Greater, left, right));

fn conjugate(machine: &mut Machine, right: Value) -> Result<Value> {
    let profile = &machine.profile;
    pervade_monadic(Some(Monadic::Conjugate), right, profile, &mut |atom| match atom {
        Value::Number(_) => arithmetic::atom_monadic(Monadic::Conjugate, &atom, profile),
        other => Ok(other),
    })
}

fn order(machine: &Machine, comparison: Dyadic, left: Value, right: Value) -> Result<Value> {
    let profile = &machine.profile;
    pervade_dyadic(Some(comparison), left, right, profile, &mut |left, right| {
        if !left.is_number() || !right.is_number() {
            return Err(Error::domain(
                "only numbers can be compared for size; a grade orders anything",
            ));
        }
        arithmetic::atom_dyadic(comparison, &left, &right, profile)
    })
}
