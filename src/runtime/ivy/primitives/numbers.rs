//! Random numbers, fractions, radices and linear algebra.

use num_bigint::{BigInt, BigUint};

use super::{as_array, as_vector, is_nested, is_single};
use crate::array::arithmetic::{self, Remainder};
use crate::array::{Array, Error, Profile, Result, Shape, Value, element_count, structure};
use crate::eval::{Machine, Primitive};
use crate::number::{Dyadic, Monadic, Number, Real};
use crate::runtime::ivy::workspace::Workspace;

pub(super) static ALL: &[&Primitive] =
    &[&ROLL, &RANDOM, &FRACTION, &ENCODE, &DECODE, &INVERSE, &MATRIX_DIVIDE];

static ROLL: Primitive = Primitive::new("?", "roll, deal")
    .help("? B is a random one of the first B indices. A ? B is A different ones.")
    .examples("(? 1), +/ 4 ? 4\n\t1 10")
    .monad(roll)
    .dyad(deal);

static RANDOM: Primitive = Primitive::new("rand", "random float")
    .help("rand B is a random float from 0 up to B.")
    .examples("floor rand 1\n\t0")
    .monad(random);

static FRACTION: Primitive = Primitive::new("numden", "numerator and denominator")
    .help("numden B is the numerator and the denominator.")
    .examples("numden 0.75\n\t3 4")
    .monad(fraction);

static ENCODE: Primitive = Primitive::new("encode", "encode")
    .help("A encode B is the digits of B in the radices A. 'T' encode B makes a time vector of seconds.")
    .examples("24 60 60 encode 3725\n\t1 2 5")
    .dyad(encode);

static DECODE: Primitive = Primitive::new("decode", "decode")
    .help("A decode B is the value of the digits B in the radices A. 'T' decode B makes seconds of a time vector.")
    .examples("2 decode 1 0 1\n\t5")
    .dyad(decode);

static INVERSE: Primitive = Primitive::new("inv", "inverse")
    .help("inv B is the inverse of a matrix, a vector or a number.")
    .examples("inv 2 2 rho 1 2 3 4\n\t  -2    1\n\t 3/2 -1/2")
    .monad(inverse);

static MATRIX_DIVIDE: Primitive = Primitive::new("mdiv", "matrix divide")
    .help("A mdiv B is the x for which B +.* x is A, or comes nearest.")
    .examples("5 11 mdiv 2 2 rho 1 2 3 4\n\t1 2")
    .dyad(matrix_divide);

fn roll(machine: &mut Machine, right: Value) -> Result<Value> {
    let Machine { profile, random, .. } = machine;
    arithmetic::pervade_monadic(None, right, profile, &mut |bound| {
        let drawn: Value = match bound.as_number().as_deref() {
            Some(Number::Small(bound @ 1..)) => {
                return Ok(Value::Int(random.i64(0..*bound).saturating_add(profile.origin)));
            }
            Some(whole @ Number::Big(bound)) if !whole.is_negative() => {
                // The spare bits make the bias of the remainder negligible.
                Number::from(random_bits(random, bound.bits() + 64) % bound).into()
            }
            _ => return Err(Error::domain("? needs a positive integer")),
        };
        arithmetic::atom_dyadic(Dyadic::Add, &drawn, &profile.origin.into(), profile)
    })
}

fn random_bits(random: &mut fastrand::Rng, bits: u64) -> BigInt {
    let words = bits.div_ceil(32);
    (BigUint::new((0..words).map(|_| random.u32(..)).collect()) >> (words * 32 - bits)).into()
}

fn deal(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (count, bound) = (structure::natural(&left)?, structure::natural(&right)?);
    Ok(structure::sample(&mut machine.random, count, bound, machine.profile.origin)?.into())
}

fn random(machine: &mut Machine, right: Value) -> Result<Value> {
    let Machine { profile, random, .. } = machine;
    let bits = profile.numbers.precision;
    arithmetic::pervade_monadic(None, right, profile, &mut |bound| {
        let bound = bound.as_number().filter(|bound| !bound.is_complex() && !bound.is_negative());
        let bound =
            bound.ok_or_else(|| Error::domain("rand needs a real number that is not negative"))?;
        let unit = Real::rounded(random_bits(random, bits), -(bits as i64), bits).into();
        Ok(Dyadic::Multiply.apply(&unit, &bound, &profile.numbers)?.into())
    })
}

/// An imaginary number has an imaginary numerator.
fn fraction(machine: &mut Machine, right: Value) -> Result<Value> {
    let profile = &machine.profile;
    let refusal = || Error::domain("numden needs a real or an imaginary number");
    arithmetic::pervade_monadic(None, right, profile, &mut |atom| {
        let number = atom.as_number().ok_or_else(refusal)?;
        let is_imaginary = number.is_complex() && number.parts().0.is_zero();
        let ratio = match if is_imaginary { number.parts().1 } else { &number } {
            Number::Real(real) => {
                profile.numbers.check_bits(real.exponent().unsigned_abs())?;
                real.to_ratio()
            }
            exact => exact.to_ratio().ok_or_else(refusal)?.into_owned(),
        };
        let [numerator, denominator] = <[BigInt; 2]>::from(ratio.into_raw()).map(Number::from);
        let numerator =
            if is_imaginary { Number::complex(Number::Small(0), numerator) } else { numerator };
        Ok(Value::list([numerator.into(), denominator.into()]))
    })
}

fn is_time(left: &Value) -> bool {
    left.as_text().is_some_and(|text| text == "T")
}

fn numbers(value: Value) -> Result<Vec<Number>> {
    let number = |element: Value| element.as_number().map(|number| number.into_owned());
    as_vector(value)?
        .iter()
        .map(number)
        .collect::<Option<_>>()
        .ok_or_else(|| Error::domain("a time is made of numbers"))
}

/// The result lacks the axis of a vector of one.
fn encode(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let profile = &machine.profile;
    if is_time(&left) {
        let [seconds] = &numbers(right)?[..] else {
            return Err(Error::length("'T' encode takes one number"));
        };
        let fields = Workspace::of(machine).settings.zone.encode(seconds, &profile.numbers)?;
        return Ok(Value::list(fields.map(Value::from)));
    }
    let radices = as_vector(left)?;
    let shape: Shape = match right.rank() {
        0 | 1 if is_single(&right) => radices.shape().into(),
        1 if radices.len() == 1 => right.shape().into(),
        _ => radices.shape().iter().chain(right.shape()).copied().collect(),
    };
    let last = radices.iter().next_back();
    let digits = match last {
        // A last radix of 0 leaves each element whole, whatever it is.
        Some(Value::Int(0)) => {
            let elements = structure::ravel(as_array(right)).with_fill(Some(Value::Int(0)));
            let count = i64::try_from(element_count(&shape)?).unwrap_or(i64::MAX);
            structure::take(elements, &[-count], profile)?
        }
        _ => arithmetic::encode(radices.into(), right, Remainder::NeverNegative, profile)?
            .into_array(),
    };
    Ok(digits.with_shape(shape).into())
}

fn decode(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let profile = &machine.profile;
    if is_time(&left) {
        return Ok(Workspace::of(machine)
            .settings
            .zone
            .decode(&numbers(right)?, &profile.numbers)?
            .into());
    }
    let (radices, digits) = (as_vector(left)?, as_array(right));
    if digits.rank() == 1 && (radices.is_empty() || digits.is_empty()) {
        return Ok(Value::Int(0));
    }
    if is_nested(&radices) || is_nested(&digits) {
        return decode_nested(&radices, digits, profile);
    }
    arithmetic::decode(radices.into(), digits.into(), profile)
}

/// Horner's rule, where a digit or a radix may itself be an array.
fn decode_nested(radices: &Array, digits: Array, profile: &Profile) -> Result<Value> {
    let rows = structure::major_cells(&digits, profile)?;
    let (places, mut sum) = (rows.len().max(radices.len()), Value::Int(0));
    if [rows.len(), radices.len()].iter().any(|count| *count != places && *count != 1) {
        return Err(Error::length("there must be as many radices as digits"));
    }
    for place in 0..places {
        if place > 0 {
            let radix = structure::enclose(radices.get(place % radices.len()), profile);
            sum = arithmetic::dyadic(Dyadic::Multiply, sum, radix, profile)?;
        }
        sum = arithmetic::dyadic(Dyadic::Add, sum, rows[place % rows.len()].clone(), profile)?;
    }
    Ok(if sum.rank() == 0 { arithmetic::element(&sum, 0) } else { sum })
}

fn inverse(machine: &mut Machine, right: Value) -> Result<Value> {
    let profile = &machine.profile;
    let Some(vector) = right.as_array().filter(|array| array.rank() == 1 && !array.is_empty())
    else {
        return arithmetic::matrix_inverse(right, profile);
    };
    let conjugate = arithmetic::monadic(Monadic::Conjugate, vector.clone().into(), profile)?;
    let squares =
        as_array(arithmetic::dyadic(Dyadic::Multiply, right, conjugate.clone(), profile)?);
    let sum = squares.iter().try_fold(Value::Int(0), |sum, square| {
        arithmetic::dyadic(Dyadic::Add, sum, square, profile)
    })?;
    arithmetic::dyadic(Dyadic::Divide, conjugate, sum, profile)
}

fn matrix_divide(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    if let ([rows, rest @ ..], 3..) = (left.shape(), left.rank()) {
        let shape = [right.shape().get(1..).unwrap_or_default(), rest].concat();
        let columns = as_array(left.clone()).with_shape([*rows, element_count(rest)?]);
        let solutions = arithmetic::matrix_divide(columns.into(), right, &machine.profile)?;
        return Ok(as_array(solutions).with_shape(shape).into());
    }
    let left = match right.shape() {
        [rows, _] if is_single(&left) => {
            structure::reshape(as_array(left), &[*rows], &machine.profile)?.into()
        }
        _ => left,
    };
    arithmetic::matrix_divide(left, right, &machine.profile)
}
