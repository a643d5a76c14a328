//! The functions on each element that say for themselves what they do to characters.

use num_bigint::BigInt;

use crate::array::arithmetic::{self, pervade_dyadic, pervade_monadic};
use crate::array::{Error, Result, Value};
use crate::eval::{Machine, Primitive};
use crate::number::{Dyadic, Model, Monadic, Number, Real};

pub(super) static ALL: &[&Primitive] = &[
    &CONJUGATE_NUMBERS,
    &LESS_NUMBERS,
    &LESS_EQUAL_NUMBERS,
    &GREATER_EQUAL_NUMBERS,
    &GREATER_NUMBERS,
    &TIMES_I,
    &MIN_CODES,
    &MAX_CODES,
    &AND_CODES,
    &OR_CODES,
    &NAND_CODES,
    &NOR_CODES,
    &XOR_CODES,
    &NUMERATOR_DENOMINATOR,
];

pub(crate) static CONJUGATE_NUMBERS: Primitive = Primitive::named("conjugate-numbers")
    .help("Like conjugate, but it leaves characters alone.")
    .examples("conjugate-numbers \"ab\"\n\tab")
    .scalar_monad(Monadic::Conjugate)
    .monad(conjugate);

pub(crate) static LESS_NUMBERS: Primitive = Primitive::named("less-numbers")
    .help("Like less, but it refuses characters.")
    .examples("2 less-numbers 1 2 3\n\t0 0 1")
    .scalar_dyad(Dyadic::Less)
    .dyad(|machine, left, right| order(machine, Dyadic::Less, left, right));

pub(crate) static LESS_EQUAL_NUMBERS: Primitive = Primitive::named("less-equal-numbers")
    .help("Like less-equal, but it refuses characters.")
    .examples("2 less-equal-numbers 1 2 3\n\t0 1 1")
    .scalar_dyad(Dyadic::LessEqual)
    .dyad(|machine, left, right| order(machine, Dyadic::LessEqual, left, right));

pub(crate) static GREATER_EQUAL_NUMBERS: Primitive = Primitive::named("greater-equal-numbers")
    .help("Like greater-equal, but it refuses characters.")
    .examples("2 greater-equal-numbers 1 2 3\n\t1 1 0")
    .scalar_dyad(Dyadic::GreaterEqual)
    .dyad(|machine, left, right| order(machine, Dyadic::GreaterEqual, left, right));

pub(crate) static GREATER_NUMBERS: Primitive = Primitive::named("greater-numbers")
    .help("Like greater, but it refuses characters.")
    .examples("2 greater-numbers 1 2 3\n\t1 0 0")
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

pub(crate) static TIMES_I: Primitive = Primitive::named("times-i")
    .help("y times the square root of -1, which is NaN unless the profile is complex.")
    .examples("times-i 2\n\tNaN")
    .monad(times_i);

pub(crate) static MIN_CODES: Primitive = Primitive::named("min-codes")
    .help("Like min, and of two characters, the one with the lesser code.")
    .examples("(first \"b\") min-codes \"abc\"\n\tabb")
    .scalar_dyad(Dyadic::Min)
    .dyad(|machine, left, right| also_on_characters(Dyadic::Min, machine, left, right));

pub(crate) static MAX_CODES: Primitive = Primitive::named("max-codes")
    .help("Like max, and of two characters, the one with the greater code.")
    .examples("(first \"b\") max-codes \"abc\"\n\tbbc")
    .scalar_dyad(Dyadic::Max)
    .dyad(|machine, left, right| also_on_characters(Dyadic::Max, machine, left, right));

pub(crate) static AND_CODES: Primitive = Primitive::named("and-codes")
    .help("Like and, where two characters count as their codes.")
    .examples("0 2 and-codes 3\n\t0 1")
    .scalar_dyad(Dyadic::And)
    .dyad(|machine, left, right| also_on_characters(Dyadic::And, machine, left, right));

pub(crate) static OR_CODES: Primitive = Primitive::named("or-codes")
    .help("Like or, where two characters count as their codes.")
    .examples("0 2 or-codes 0\n\t0 1")
    .scalar_dyad(Dyadic::Or)
    .dyad(|machine, left, right| also_on_characters(Dyadic::Or, machine, left, right));

pub(crate) static NAND_CODES: Primitive = Primitive::named("nand-codes")
    .help("Like nand, where two characters count as their codes.")
    .examples("0 2 nand-codes 3\n\t1 0")
    .scalar_dyad(Dyadic::Nand)
    .dyad(|machine, left, right| also_on_characters(Dyadic::Nand, machine, left, right));

pub(crate) static NOR_CODES: Primitive = Primitive::named("nor-codes")
    .help("Like nor, where two characters count as their codes.")
    .examples("0 2 nor-codes 0\n\t1 0")
    .scalar_dyad(Dyadic::Nor)
    .dyad(|machine, left, right| also_on_characters(Dyadic::Nor, machine, left, right));

pub(crate) static XOR_CODES: Primitive = Primitive::named("xor-codes")
    .help("Like xor, where two characters count as their codes.")
    .examples("0 2 xor-codes 3\n\t1 0")
    .scalar_dyad(Dyadic::Xor)
    .dyad(|machine, left, right| also_on_characters(Dyadic::Xor, machine, left, right));

pub(crate) static NUMERATOR_DENOMINATOR: Primitive = Primitive::named("numerator-denominator")
    .help("For each number in y, its numerator and its denominator.")
    .examples("numerator-denominator 0.75\n\t3 4")
    .monad(fraction);

fn times_i(machine: &mut Machine, right: Value) -> Result<Value> {
    let unit = arithmetic::dyadic(Dyadic::Complex, Value::Int(0), Value::Int(1), &machine.profile)?;
    arithmetic::dyadic(Dyadic::Multiply, unit, right, &machine.profile)
}

/// Two characters count as their code points.
fn also_on_characters(
    operation: Dyadic,
    machine: &Machine,
    left: Value,
    right: Value,
) -> Result<Value> {
    let profile = &machine.profile;
    arithmetic::pervade_dyadic(Some(operation), left, right, profile, &mut |left, right| match (
        &left, &right, operation,
    ) {
        (Value::Char(one), Value::Char(other), Dyadic::Min) => Ok(Value::Char(*one.min(other))),
        (Value::Char(one), Value::Char(other), Dyadic::Max) => Ok(Value::Char(*one.max(other))),
        (Value::Char(one), Value::Char(other), _) => arithmetic::atom_dyadic(
            operation,
            &(one.get() > 0).into(),
            &(other.get() > 0).into(),
            profile,
        ),
        _ => arithmetic::atom_dyadic(operation, &left, &right, profile),
    })
}

/// An imaginary number has an imaginary numerator.
fn fraction(machine: &mut Machine, right: Value) -> Result<Value> {
    let profile = &machine.profile;
    let refusal = || Error::domain("$name needs a real or an imaginary number");
    arithmetic::pervade_monadic(None, right, profile, &mut |atom| {
        let number = atom.as_number().ok_or_else(refusal)?;
        let is_imaginary = number.is_complex() && number.parts().0.is_zero();
        let ratio = match if is_imaginary { number.parts().1 } else { &number } {
            Number::Real(real) => {
                profile.numbers.check_bits(real.exponent().unsigned_abs())?;
                real.to_ratio()
            }
            Number::Double(double) => Real::from_f64(*double).ok_or_else(refusal)?.to_ratio(),
            exact => exact.to_ratio().ok_or_else(refusal)?.into_owned(),
        };
        let in_model = |whole: BigInt| match (Number::from(whole), profile.numbers.model) {
            (whole, Model::Ieee) => whole.to_f64().into(),
            (whole, Model::Exact) => whole,
        };
        let [numerator, denominator] = <[BigInt; 2]>::from(ratio.into_raw()).map(in_model);
        let numerator =
            if is_imaginary { Number::complex(Number::Small(0), numerator) } else { numerator };
        Ok(Value::list([numerator.into(), denominator.into()]))
    })
}
