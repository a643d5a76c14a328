//! Encoding and decoding, which with `'T'` for radices convert times in the session's zone.

use crate::array::{Error, Result, Value};
use crate::eval::{Machine, Primitive};
use crate::number::Number;
use crate::primitive::arguments::vector;
use crate::primitive::numeric::{DECODE_NESTED, ENCODE_EUCLIDEAN};
use crate::runtime::ivy::workspace::Workspace;

pub(super) static ENCODE: Primitive = Primitive::new("encode", "encode").dyad(encode);
pub(super) static DECODE: Primitive = Primitive::new("decode", "decode").dyad(decode);

fn is_time(left: &Value) -> bool {
    left.as_text().is_some_and(|text| text == "T")
}

fn numbers(value: Value) -> Result<Vec<Number>> {
    let number = |element: Value| element.as_number().map(|number| number.into_owned());
    vector(value)?
        .iter()
        .map(number)
        .collect::<Option<_>>()
        .ok_or_else(|| Error::domain("a time is made of numbers"))
}

fn encode(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    if !is_time(&left) {
        return machine.dyad(&ENCODE_EUCLIDEAN, left, right);
    }
    let [seconds] = &numbers(right)?[..] else {
        return Err(Error::length("'T' encode takes one number"));
    };
    let fields = Workspace::of(machine).settings.zone.encode(seconds, &machine.profile.numbers)?;
    Ok(Value::list(fields.map(Value::from)))
}

fn decode(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    if !is_time(&left) {
        return machine.dyad(&DECODE_NESTED, left, right);
    }
    let zone = &Workspace::of(machine).settings.zone;
    Ok(zone.decode(&numbers(right)?, &machine.profile.numbers)?.into())
}
