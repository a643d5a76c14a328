//! Digits along the last axis.

use crate::array::arithmetic::{self, Remainder};
use crate::array::{Array, Error, Result, Value, structure};
use crate::eval::{Machine, Primitive};
use crate::number::Dyadic;
use crate::primitive::arguments::finish;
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
    let columns = match digits.rank() {
        0 | 1 => digits,
        rank => structure::move_axis(digits.into_array(), rank - 1, 0, &machine.profile)?.into(),
    };
    arithmetic::decode(radices, columns, &machine.profile)
}

fn to_digits(machine: &mut Machine, radices: Value, numbers: Value) -> Result<Value> {
    let (profile, last) = (&machine.profile, numbers.rank());
    match radices.rank() {
        0 => arithmetic::dyadic(Dyadic::Residue, radices, numbers, profile),
        1 => {
            let columns = arithmetic::encode(radices, numbers, Remainder::SignOfRadix, profile)?;
            finish(machine, structure::move_axis(columns.into_array(), 0, last, profile))
        }
        _ => ranked::on_cells(machine, &(&TO_DIGITS).into(), [1, 0], Some(radices), numbers),
    }
}

/// As many digits as the number of greatest magnitude needs, and at least one.
fn enough_digits(machine: &mut Machine, radix: Value, numbers: Value) -> Result<Value> {
    let magnitude = |number: Value| {
        number.as_number().map(|number| number.to_f64().abs()).filter(|own| own.is_finite())
    };
    let wrong = || Error::domain("only finite numbers have digits, and only in a radix above 1");
    let base = radix.as_f64().filter(|base| *base > 1.0).ok_or_else(wrong)?;
    let all: Array = numbers.clone().into_array();
    let greatest = all
        .iter()
        .try_fold(0.0, |most: f64, number| Some(most.max(magnitude(number)?)))
        .ok_or_else(wrong)?;
    let mut count = (greatest.max(1.0).ln() / base.ln()).round();
    count += f64::from(base.powf(count) <= greatest.max(1.0));
    let count = if all.is_empty() { 0 } else { count as usize };
    to_digits(machine, structure::repeat(radix, &[count])?.into(), numbers)
}
