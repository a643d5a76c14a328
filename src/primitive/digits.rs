//! Numbers to and from rows of digits. The kernels have the digits along the first axis instead.

use crate::array::arithmetic::{self, Remainder};
use crate::array::{Array, Error, Profile, Result, Value, structure};

/// A row of digits for each number, in a list of radices.
pub(super) fn to_rows(radices: Value, numbers: Value, profile: &Profile) -> Result<Array> {
    let last = numbers.rank();
    let columns = arithmetic::encode(radices, numbers, Remainder::SignOfRadix, profile)?;
    structure::move_axis(columns.into_array(), 0, last, profile)
}

/// The number that each row of digits makes.
pub(super) fn from_rows(radices: Value, digits: Value, profile: &Profile) -> Result<Value> {
    let columns = match digits.rank() {
        0 | 1 => digits,
        rank => structure::move_axis(digits.into_array(), rank - 1, 0, profile)?.into(),
    };
    arithmetic::decode(radices, columns, profile)
}

/// How many digits the number of greatest magnitude needs in one radix. That is at least one.
pub(super) fn needed(radix: &Value, numbers: &Array) -> Result<usize> {
    let magnitude = |number: Value| {
        number.as_number().map(|number| number.to_f64().abs()).filter(|own| own.is_finite())
    };
    let wrong = || Error::domain("only finite numbers have digits, and only in a radix above 1");
    let base = radix.as_f64().filter(|base| *base > 1.0).ok_or_else(wrong)?;
    let greatest = numbers.iter().try_fold(1.0, |most: f64, own| Some(most.max(magnitude(own)?)));
    let greatest = greatest.ok_or_else(wrong)?;
    let count = (greatest.ln() / base.ln()).round();
    Ok(count as usize + usize::from(base.powf(count) <= greatest))
}
