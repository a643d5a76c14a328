//! Numbers to and from their digits.

use super::model::{from_array, numbers, open};
use super::ranks::{by_cell_pairs, by_cells, for_each_left, spread};
use crate::array::{Array, Error, Result, Shape, Value, structure};
use crate::eval::Machine;
use crate::primitive::digits::{from_rows, needed, to_rows};

pub(super) fn decode(machine: &mut Machine, bases: Value, right: Value) -> Result<Value> {
    let (bases, digits) = (from_array(numbers(bases)?), numbers(right)?);
    if bases.rank() > 0 && digits.rank() > 1 {
        return by_cell_pairs(machine, [0, 1], bases, digits.into(), decode);
    }
    // One number for each row is a column.
    let mut column = Shape::from_slice(digits.shape());
    column[digits.rank() - 1] = 1;
    for_each_left(bases, |base| {
        let decoded = from_rows(base, digits.clone().into(), &machine.profile)?;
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
    let (numbers, two) = (numbers(right)?, Value::Int(2));
    let is_natural = |own: Value| own.as_f64().is_some_and(|own| own >= 0.0 && own.fract() == 0.0);
    if !numbers.iter().all(is_natural) {
        return Err(Error::domain("only a whole number from 0 up has binary digits"));
    }
    let radices = structure::repeat(two.clone(), &[needed(&two, &numbers)?])?;
    to_rows(radices.into(), numbers.into(), &machine.profile).map(from_array)
}

pub(super) fn encode(machine: &mut Machine, radices: Value, right: Value) -> Result<Value> {
    let radices = open(radices);
    spread(right, &mut |number| encode_rows(machine, radices.clone(), number))
}

pub(super) fn encode_rows(machine: &mut Machine, radices: Value, right: Value) -> Result<Value> {
    let encoded = numbers(right)?;
    by_cells(machine, 1, radices, |machine, radices| {
        to_rows(numbers(radices)?.into(), encoded.clone().into(), &machine.profile).map(from_array)
    })
}
