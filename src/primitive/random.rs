//! The functions that draw random numbers.

use num_bigint::{BigInt, BigUint};

use super::arguments::{only, rounded};
use crate::array::arithmetic::{self, collect, pervade_monadic};
use crate::array::{Array, Error, Kind, Result, Value, check_size, poll, structure};
use crate::eval::{Machine, Primitive};
use crate::number::double::MAX_WHOLE;
use crate::number::{Dyadic, Model, Number, Real};

pub(super) static ALL: &[&Primitive] =
    &[&ROLL, &RANDOM_BELOW, &ROLL_OR_FRACTION, &DEAL, &DEAL_SINGLE];

pub(crate) static ROLL: Primitive = Primitive::named("roll")
    .help("For each element of y, a random one of that many indices.")
    .examples("roll 1 1\n\t0 0")
    .effects()
    .monad(roll);

pub(crate) static RANDOM_BELOW: Primitive = Primitive::named("random-below")
    .help("For each element of y, a random inexact number from 0 up to it.")
    .examples("floor random-below 1\n\t0")
    .effects()
    .monad(random);

pub(crate) static ROLL_OR_FRACTION: Primitive = Primitive::named("roll-or-fraction")
    .help("For each element of y, a random one of that many indices, or for 0 a fraction.")
    .examples("roll-or-fraction 1 1\n\t0 0")
    .effects()
    .monad(roll_or_fraction);

pub(crate) static DEAL: Primitive = Primitive::named("deal")
    .help("x different random ones of the first y indices.")
    .examples("sort 3 deal 3\n\t0 1 2")
    .effects()
    .dyad(deal);

pub(crate) static DEAL_SINGLE: Primitive = Primitive::named("deal-single")
    .help("Like deal, where either argument may be an array of one element.")
    .examples("sort 3 deal-single ravel 3\n\t0 1 2")
    .effects()
    .dyad(|machine, count, bound| {
        deal(machine, rounded(machine, only(&count)?), rounded(machine, only(&bound)?))
    });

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

fn roll(machine: &mut Machine, right: Value) -> Result<Value> {
    let Machine { profile, random, .. } = machine;
    pervade_monadic(None, right, profile, &mut |bound| {
        let drawn: Value = match bound.as_number().as_deref() {
            Some(Number::Small(bound @ 1..)) => {
                return Ok(Value::Int(random.i64(0..*bound).saturating_add(profile.origin)));
            }
            Some(Number::Double(_)) if let Some(bound @ 1..=MAX_WHOLE) = bound.as_integer() => {
                Value::Int(random.i64(0..bound))
            }
            Some(whole @ Number::Big(bound)) if !whole.is_negative() => {
                Number::from(random_below(random, bound)).into()
            }
            _ => return Err(Error::domain("$name needs a positive integer")),
        };
        arithmetic::atom_dyadic(Dyadic::Add, &drawn, &profile.origin.into(), profile)
    })
}

fn random(machine: &mut Machine, right: Value) -> Result<Value> {
    let Machine { profile, random, .. } = machine;
    let bits = profile.numbers.precision;
    arithmetic::pervade_monadic(None, right, profile, &mut |bound| {
        let bound = bound.as_number().filter(|bound| !bound.is_complex() && !bound.is_negative());
        let bound =
            bound.ok_or_else(|| Error::domain("$name needs a real number that is not negative"))?;
        let unit = match profile.numbers.model {
            Model::Ieee => random.f64().into(),
            Model::Exact => Real::rounded(random_bits(random, bits), -(bits as i64), bits).into(),
        };
        Ok(Dyadic::Multiply.apply(&unit, &bound, &profile.numbers)?.into())
    })
}
