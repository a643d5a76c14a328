//! Numbers to and from their digits.

use super::model::{from_array, numbers, open};
use super::ranks::{by_cell_pairs, by_cells, for_each_left, spread};
use crate::array::arithmetic::{self, Remainder};
use crate::array::{Array, Error, Profile, Result, Shape, Value, structure};
use crate::eval::Machine;

pub(super) fn decode(machine: &mut Machine, bases: Value, right: Value) -> Result<Value> {
    let (bases, digits) = (from_array(numbers(bases)?), numbers(right)?);
    if bases.rank() > 0 && digits.rank() > 1 {
        return by_cell_pairs(machine, [0, 1], bases, digits.into(), decode);
    }
    let profile = &machine.profile;
    // The kernel takes the digits along the first axis, and one number for each row is a column.
    let mut column = Shape::from_slice(digits.shape());
    let last = digits.rank() - 1;
    column[last] = 1;
    let digits = Value::from(structure::move_axis(digits, last, 0, profile)?);
    for_each_left(bases, |base| {
        let decoded = arithmetic::decode(base, digits.clone(), profile)?;
        Ok(from_array(decoded.into_array().with_shape(column.clone())))
    })
}

pub(super) fn binary(machine: &mut Machine, right: Value) -> Result<Value> {
    spread(right, &mut |number| match number {
        Value::Int(number @ 1..) => {
            let places = (0..=number.ilog2()).rev();
            let bits = places.map(|place| Value::Int(number >> place & 1));
            Ok(from_array(Array::list(bits.collect())))
        }
        other => binary_rows(machine, other),
    })
}

pub(super) fn binary_rows(machine: &mut Machine, right: Value) -> Result<Value> {
    let (numbers, mut greatest) = (numbers(right)?, 1.0f64);
    for number in numbers.iter() {
        let natural = number.as_f64().filter(|number| *number >= 0.0 && number.fract() == 0.0);
        let natural = natural
            .ok_or_else(|| Error::domain("only a whole number from 0 up has binary digits"))?;
        greatest = greatest.max(natural);
    }
    let places = libm::frexp(greatest).1 as usize;
    rows(structure::repeat(Value::Int(2), &[places])?, numbers, &machine.profile)
}

pub(super) fn encode(machine: &mut Machine, radices: Value, right: Value) -> Result<Value> {
    let radices = open(radices);
    spread(right, &mut |number| encode_rows(machine, radices.clone(), number))
}

pub(super) fn encode_rows(machine: &mut Machine, radices: Value, right: Value) -> Result<Value> {
    let encoded = numbers(right)?;
    by_cells(machine, 1, radices, |machine, radices| {
        rows(numbers(radices)?, encoded.clone(), &machine.profile)
    })
}

/// A row of digits for each number. The kernel has them along the first axis.
fn rows(radices: Array, numbers: Array, profile: &Profile) -> Result<Value> {
    let digits =
        arithmetic::encode(radices.into(), numbers.into(), Remainder::SignOfRadix, profile)?;
    let last = digits.rank() - 1;
    structure::move_axis(digits.into_array(), 0, last, profile).map(from_array)
}
