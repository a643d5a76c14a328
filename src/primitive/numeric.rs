//! The functions that calculate with whole arrays of numbers.

use super::adapters::at_least_list;
use super::arguments::{is_nested, is_single, vector};
use super::inverse;
use crate::array::arithmetic::{self, Remainder};
use crate::array::{Array, Error, Profile, Result, Shape, Value, element_count, structure};
use crate::eval::{Known, Machine, Primitive};
use crate::number::{Dyadic, Monadic};

pub(super) static ALL: &[&Primitive] = &[
    &MATRIX_INVERSE,
    &MATRIX_DIVIDE,
    &DECODE,
    &ENCODE,
    &INVERSE_OR_RECIPROCAL,
    &MATRIX_DIVIDE_EXTENDED,
    &ENCODE_EUCLIDEAN,
    &DECODE_NESTED,
];

pub(crate) static MATRIX_INVERSE: Primitive = Primitive::named("matrix-inverse")
    .help("The inverse of the matrix y, or its left inverse if it has more rows than columns.")
    .examples("matrix-inverse 2 2 reshape 2 0 0 4\n\t0.5    0\n\t  0 0.25")
    .monad(matrix_inverse)
    .undo_monad(matrix_inverse);

fn matrix_inverse(machine: &mut Machine, matrix: Value) -> Result<Value> {
    arithmetic::matrix_inverse(matrix, &machine.profile)
}

pub(crate) static MATRIX_DIVIDE: Primitive = Primitive::named("matrix-divide")
    .help("The z for which the matrix product of y and z is x, or comes nearest.")
    .examples("2 8 matrix-divide 2 2 reshape 2 0 0 4\n\t1 2")
    .dyad(matrix_divide)
    .undo_right(matrix_divide);

pub(crate) static DECODE: Primitive = Primitive::named("decode")
    .help("The value of the digits y, along its first axis, in the radices x.")
    .examples("24 60 60 decode 1 2 3\n\t[| 3723]")
    .dyad(decode)
    .undo_right(digits);

pub(crate) static ENCODE: Primitive = Primitive::named("encode")
    .help("The digits of y in the radices x, of which 0 takes all that is left. Its inverse repeats a single radix.")
    .examples("0 60 60 encode 3723\n\t1 2 3")
    .identity(|_| Some(Value::Int(0)))
    .dyad(encode)
    .undo_right(|machine, radices, digits| {
        // One radix stands for as many as there are digits.
        let radices = match (radices.rank(), digits.shape()) {
            (0, [count, ..]) => structure::repeat(radices, &[*count])?.into(),
            _ => radices,
        };
        let numbers = decode(machine, radices.clone(), digits.clone())?;
        inverse::checked(machine, &(&ENCODE).into(), Known::Left(radices), numbers, &digits)
    })
    .lenient();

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

pub(crate) static INVERSE_OR_RECIPROCAL: Primitive = Primitive::named("inverse-or-reciprocal")
    .help("Like matrix-inverse, but a vector is divided by the sum of its squared magnitudes.")
    .examples("inverse-or-reciprocal 3 4\n\t0.12 0.16")
    .monad(inverse_or_reciprocal)
    .undo_monad(inverse_or_reciprocal);

pub(crate) static MATRIX_DIVIDE_EXTENDED: Primitive = Primitive::named("matrix-divide-extended")
    .help("Like matrix-divide, but x may have any rank, and one element stands for a whole column.")
    .examples("8 matrix-divide-extended 2 2 reshape 2 0 0 4\n\t4 2")
    .dyad(matrix_divide_extended);

pub(crate) static ENCODE_EUCLIDEAN: Primitive = Primitive::named("encode-euclidean")
    .help("Like encode, but no digit is negative, x must be a list, and the result lacks the axis of a list of one.")
    .examples("24 60 60 encode-euclidean 3725\n\t1 2 5")
    .dyad(encode_euclidean)
    .undo_right(decode_nested);

pub(crate) static DECODE_NESTED: Primitive = Primitive::named("decode-nested")
    .help("Like decode, but x must be a list, and a digit or a radix may itself be an array.")
    .examples("10 decode-nested (1 2) (3 4)\n\t13 24")
    .dyad(decode_nested)
    .undo_right(digits);

fn inverse_or_reciprocal(machine: &mut Machine, right: Value) -> Result<Value> {
    let profile = &machine.profile;
    let Some(vector) = right.as_array().filter(|array| array.rank() == 1 && !array.is_empty())
    else {
        return arithmetic::matrix_inverse(right, profile);
    };
    let conjugate = arithmetic::monadic(Monadic::Conjugate, vector.clone().into(), profile)?;
    let squares =
        at_least_list(arithmetic::dyadic(Dyadic::Multiply, right, conjugate.clone(), profile)?);
    let sum = squares.iter().try_fold(Value::Int(0), |sum, square| {
        arithmetic::dyadic(Dyadic::Add, sum, square, profile)
    })?;
    arithmetic::dyadic(Dyadic::Divide, conjugate, sum, profile)
}

fn matrix_divide_extended(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    if let ([rows, rest @ ..], 3..) = (left.shape(), left.rank()) {
        let shape = [right.shape().get(1..).unwrap_or_default(), rest].concat();
        let columns = at_least_list(left.clone()).with_shape([*rows, element_count(rest)?]);
        let solutions = arithmetic::matrix_divide(columns.into(), right, &machine.profile)?;
        return Ok(at_least_list(solutions).with_shape(shape).into());
    }
    let left = match right.shape() {
        [rows, _] if is_single(&left) => {
            structure::reshape(at_least_list(left), &[*rows], &machine.profile)?.into()
        }
        _ => left,
    };
    arithmetic::matrix_divide(left, right, &machine.profile)
}

fn encode_euclidean(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let profile = &machine.profile;
    let radices = vector(left)?;
    let shape: Shape = match right.rank() {
        0 | 1 if is_single(&right) => radices.shape().into(),
        1 if radices.len() == 1 => right.shape().into(),
        _ => radices.shape().iter().chain(right.shape()).copied().collect(),
    };
    let last = radices.iter().next_back();
    let digits = match last {
        // A last radix of 0 leaves each element whole, whatever it is.
        Some(Value::Int(0)) => {
            let elements = structure::ravel(at_least_list(right)).with_fill(Some(Value::Int(0)));
            let count = i64::try_from(element_count(&shape)?).unwrap_or(i64::MAX);
            structure::take(elements, &[-count], profile)?
        }
        _ => arithmetic::encode(radices.into(), right, Remainder::NeverNegative, profile)?
            .into_array(),
    };
    Ok(digits.with_shape(shape).into())
}

fn decode_nested(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let profile = &machine.profile;
    let (radices, digits) = (vector(left)?, at_least_list(right));
    if digits.rank() == 1 && (radices.is_empty() || digits.is_empty()) {
        return Ok(Value::Int(0));
    }
    if is_nested(&radices) || is_nested(&digits) {
        return horner(&radices, digits, profile);
    }
    arithmetic::decode(radices.into(), digits.into(), profile)
}

/// Horner's rule, where a digit or a radix may itself be an array.
fn horner(radices: &Array, digits: Array, profile: &Profile) -> Result<Value> {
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
