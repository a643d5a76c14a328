//! The functions that calculate with whole arrays of numbers.

use num_bigint::{BigInt, BigUint};

use super::arguments::{only, rounded};
use super::inverse;
use crate::array::arithmetic::{self, Remainder, collect, pervade_monadic};
use crate::array::{Array, Error, Kind, Result, Value, check_size, poll, structure};
use crate::eval::{Machine, Primitive};
use crate::number::Number;
use crate::number::double::MAX_WHOLE;

pub(super) static ALL: &[&Primitive] =
    &[&MATRIX_INVERSE, &MATRIX_DIVIDE, &DECODE, &ENCODE, &ROLL_OR_FRACTION, &DEAL_SINGLE, &DEAL];

pub(crate) static MATRIX_INVERSE: Primitive = Primitive::named("matrix-inverse")
    .help("The inverse of the matrix y, or its left inverse if it has more rows than columns.")
    .examples("matrix-inverse 2 2 reshape 2 0 0 4")
    .monad(matrix_inverse)
    .undo_monad(matrix_inverse);

fn matrix_inverse(machine: &mut Machine, matrix: Value) -> Result<Value> {
    arithmetic::matrix_inverse(matrix, &machine.profile)
}

pub(crate) static MATRIX_DIVIDE: Primitive = Primitive::named("matrix-divide")
    .help("The z for which the matrix product of y and z is x, or comes nearest.")
    .examples("2 8 matrix-divide 2 2 reshape 2 0 0 4")
    .dyad(matrix_divide)
    .undo_right(matrix_divide);

pub(crate) static DECODE: Primitive = Primitive::named("decode")
    .help("The value of the digits y, along its first axis, in the radices x.")
    .examples("24 60 60 decode 1 2 3")
    .dyad(decode)
    .undo_right(digits);

pub(crate) static ENCODE: Primitive = Primitive::named("encode")
    .help("The digits of y in the radices x, of which 0 takes all that is left.")
    .examples("0 60 60 encode 3723")
    .identity(|_| Some(Value::Int(0)))
    .dyad(encode)
    .undo_right(decode);

pub(crate) static ROLL_OR_FRACTION: Primitive = Primitive::named("roll-or-fraction")
    .help("For each element of y, a random one of that many indices, or for 0 a fraction.")
    .examples("roll-or-fraction 1 1")
    .effects()
    .monad(roll_or_fraction);

pub(crate) static DEAL_SINGLE: Primitive = Primitive::named("deal-single")
    .help("Like deal, where either argument may be an array of one element.")
    .examples("sort 3 deal-single ravel 3")
    .effects()
    .dyad(|machine, count, bound| {
        deal(machine, rounded(machine, only(&count)?), rounded(machine, only(&bound)?))
    });

pub(crate) static DEAL: Primitive = Primitive::named("deal")
    .help("x different random ones of the first y indices.")
    .examples("sort 3 deal 3")
    .effects()
    .dyad(deal);

fn matrix_divide(machine: &mut Machine, target: Value, matrix: Value) -> Result<Value> {
    arithmetic::matrix_divide(target, matrix, &machine.profile)
}

fn decode(machine: &mut Machine, radices: Value, digits: Value) -> Result<Value> {
    arithmetic::decode(radices, digits, &machine.profile)
}

fn encode(machine: &mut Machine, radices: Value, numbers: Value) -> Result<Value> {
    arithmetic::encode(radices, numbers, Remainder::SignOfRadix, &machine.profile)
}

/// With one radix, there are as many digits as the largest number needs.
fn digits(machine: &mut Machine, radices: Value, numbers: Value) -> Result<Value> {
    if radices.rank() > 0 {
        return encode(machine, radices, numbers);
    }
    let magnitude = |number: Value| {
        number
            .as_number()
            .map(|own| own.to_f64())
            .filter(|number| (0.0..f64::INFINITY).contains(number))
            .ok_or_else(inverse::no_inverse)
    };
    let radix = Some(magnitude(radices.clone())?)
        .filter(|radix| *radix >= 2.0)
        .ok_or_else(inverse::no_inverse)?;
    let largest = numbers
        .clone()
        .into_array()
        .iter()
        .try_fold(0.0, |largest, number| magnitude(number).map(|own| own.max(largest)))?;
    let count = std::iter::successors(Some(1.0), |power| Some(power * radix))
        .take_while(|power| *power <= largest)
        .count();
    encode(
        machine,
        structure::repeat(radices, &[count.max(usize::from(largest > 0.0))])?.into(),
        numbers,
    )
}

fn roll_or_fraction(machine: &mut Machine, right: Value) -> Result<Value> {
    let right = rounded(machine, right);
    let (random, profile) = (&mut machine.random, &machine.profile);
    pervade_monadic(None, right, profile, &mut |bound| match bound.as_integer() {
        Some(0) => Ok(random.f64().max(f64::MIN_POSITIVE).into()),
        Some(bound @ 1..=MAX_WHOLE) => Ok((random.i64(0..bound) + profile.origin).into()),
        _ => Err(Error::domain("$name needs natural numbers")),
    })
}

fn deal(machine: &mut Machine, count: Value, bound: Value) -> Result<Value> {
    let Machine { profile, random, .. } = machine;
    let (count, origin) = (structure::natural(&count)?, profile.origin);
    let huge = match bound.as_number().as_deref() {
        Some(whole @ Number::Big(bound)) if !whole.is_negative() => bound.clone(),
        Some(Number::Small(bound)) if bound.checked_add(origin).is_none() && *bound > 0 => {
            (*bound).into()
        }
        Some(Number::Double(bound)) if *bound > MAX_WHOLE as f64 => {
            return Err(Error::domain("$name takes numbers up to 2 to the power 53"));
        }
        _ => {
            return Ok(
                structure::sample(random, count, structure::natural(&bound)?, origin)?.into()
            );
        }
    };
    // No count that fits in memory is near such a bound, so a repeat is rare and is drawn again.
    check_size(count.saturating_mul(4 + huge.bits() as usize / 64), Kind::Boxed)?;
    let mut drawn = std::collections::BTreeSet::new();
    let indices = collect(count, |_| {
        loop {
            poll()?;
            let index = random_below(random, &huge);
            if drawn.insert(index.clone()) {
                return Ok(Number::from(index + origin).into());
            }
        }
    })?;
    Ok(Array::list(indices).into())
}

/// The spare bits make the bias of the remainder negligible.
fn random_below(random: &mut fastrand::Rng, bound: &BigInt) -> BigInt {
    random_bits(random, bound.bits() + 64) % bound
}

fn random_bits(random: &mut fastrand::Rng, bits: u64) -> BigInt {
    let words = bits.div_ceil(32);
    (BigUint::new((0..words).map(|_| random.u32(..)).collect()) >> (words * 32 - bits)).into()
}
