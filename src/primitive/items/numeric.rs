//! Digits along the last axis.

use crate::array::{Error, Result, Value, arithmetic, structure};
use crate::eval::{Machine, Primitive};
use crate::number::Dyadic;
use crate::primitive::arguments::finish;
use crate::primitive::digits::{from_rows, needed, to_rows};
use crate::primitive::ranked::{self, WHOLE};

pub(crate) static ALL: &[&Primitive] = &[&FROM_DIGITS, &TO_DIGITS];

static FROM_DIGITS: Primitive = Primitive::named("from-digits")
    .help("The number whose digits are each row of y, in the radices x, or in binary.")
    .examples("10 from-digits 4 0 2\n\t[| 402]")
    .ranks([1; 2])
    .monad(|machine, right| from_digits(machine, Value::Int(2), right))
    .dyad(from_digits)
    .undo_monad(|machine, result| enough_digits(machine, Value::Int(2), result))
    .undo_right(|machine, radices, result| match radices.rank() {
        0 => enough_digits(machine, radices, result),
        _ => to_digits(machine, radices, result),
    })
    .lenient();

static TO_DIGITS: Primitive = Primitive::named("to-digits")
    .help("The digits of each number in y as a row: in the radices x, or as many bits as the greatest needs.")
    .examples("24 60 to-digits 75 130\n\t1 15\n\t2 10")
    .derived_ranks(|_, _, has_left| if has_left { [1, 0] } else { [WHOLE; 2] })
    .monad(|machine, right| enough_digits(machine, Value::Int(2), right))
    .dyad(to_digits)
    .undo_monad(|machine, result| from_digits(machine, Value::Int(2), result))
    .undo_right(from_digits)
    .lenient();

fn from_digits(machine: &mut Machine, radices: Value, digits: Value) -> Result<Value> {
    match (radices.shape(), digits.shape().last()) {
        ([_, _, ..], _) => {
            return ranked::on_cells(
                machine,
                &(&FROM_DIGITS).into(),
                [1; 2],
                Some(radices),
                digits,
            );
        }
        ([count], Some(given)) if count != given => {
            return Err(Error::length(format!("there are {count} radices for {given} digits")));
        }
        _ => {}
    }
    from_rows(radices, digits, &machine.profile)
}

fn to_digits(machine: &mut Machine, radices: Value, numbers: Value) -> Result<Value> {
    let profile = &machine.profile;
    match radices.rank() {
        0 => arithmetic::dyadic(Dyadic::Residue, radices, numbers, profile),
        1 => finish(machine, to_rows(radices, numbers, profile)),
        _ => ranked::on_cells(machine, &(&TO_DIGITS).into(), [1, 0], Some(radices), numbers),
    }
}

/// As many digits as the number of greatest magnitude needs, and at least one.
fn enough_digits(machine: &mut Machine, radix: Value, numbers: Value) -> Result<Value> {
    let all = numbers.clone().into_array();
    let count = needed(&radix, &all).map(|count| if all.is_empty() { 0 } else { count })?;
    to_digits(machine, structure::repeat(radix, &[count])?.into(), numbers)
}
