//! Numbers to and from their digits in a mixed radix.
//!
//! Both directions work a digit at a time on all the numbers at once, through the element-wise
//! kernels.

use smallvec::SmallVec;

use super::{assemble, collect, dyadic, element};
use crate::array::{
    Array, Error, Kind, Profile, Result, Shape, Value, check_size, element_count, poll,
};
use crate::number::Dyadic;

/// The sign of a digit whose radix is negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Remainder {
    SignOfRadix,
    NeverNegative,
}

/// The value of the digits along the first axis of `digits`, in the radices along the last axis of
/// `radices`. An axis that is absent, or of length 1, is extended to match the other.
pub(crate) fn decode(radices: Value, digits: Value, profile: &Profile) -> Result<Value> {
    let (&width, systems) = radices.shape().split_last().unwrap_or((&1, &[]));
    let (&height, numbers) = digits.shape().split_first().unwrap_or((&1, &[]));
    if width != height && width != 1 && height != 1 {
        return Err(Error::length(format!("there are {width} radices for {height} digits")));
    }
    let shape: Shape = systems.iter().chain(numbers).copied().collect();
    let (total, count) = (element_count(&shape)?, element_count(numbers)?);
    check_size(total, Kind::I64)?;
    let places = if width == 1 { height } else { width };
    let mut rows = Vec::new();
    for system in 0..total.checked_div(count).unwrap_or(0) {
        let mut sum = Value::Int(0);
        for place in 0..places {
            poll()?;
            let radix = element(&radices, system * width + place % width);
            let row = stretch(&digits, place % height * count, count)?;
            sum =
                dyadic(Dyadic::Add, dyadic(Dyadic::Multiply, sum, radix, profile)?, row, profile)?;
        }
        rows.push(sum);
    }
    join(shape, &rows, count, profile)
}

/// The digits of `numbers`, in the radices along the first axis of `radices`. A radix of 0 takes
/// all that is left. The result's shape is that of `radices` followed by that of `numbers`.
pub(crate) fn encode(
    radices: Value,
    numbers: Value,
    sign: Remainder,
    profile: &Profile,
) -> Result<Value> {
    let shape: Shape = radices.shape().iter().chain(numbers.shape()).copied().collect();
    let (total, count) = (element_count(&shape)?, element_count(numbers.shape())?);
    check_size(total, Kind::I64)?;
    let mut rows = vec![Value::Int(0); total.checked_div(count).unwrap_or(0)];
    let systems = rows.len() / radices.shape().first().map_or(1, |&places| places.max(1));
    for system in 0..systems {
        let mut rest = stretch(&numbers, 0, count)?;
        let mut places = (system..rows.len()).step_by(systems).rev().peekable();
        while let Some(place) = places.next() {
            poll()?;
            let mut radix = element(&radices, place);
            // Dividing a long integer costs the same whatever word divides it.
            let mut together = SmallVec::<[(usize, i64); 8]>::new();
            if let (Value::Int(product @ 1..), Value::Number(long)) = (&mut radix, &rest)
                && long.is_integer()
            {
                together.push((place, *product));
                while let Some(&next) = places.peek()
                    && let Value::Int(factor @ 1..) = element(&radices, next)
                    && let Some(greater) = product.checked_mul(factor)
                {
                    *product = greater;
                    together.push((next, factor));
                    places.next();
                }
            }
            rows[place] = match sign {
                Remainder::SignOfRadix => {
                    dyadic(Dyadic::Residue, radix.clone(), rest.clone(), profile)
                }
                Remainder::NeverNegative => {
                    dyadic(Dyadic::EuclideanModulo, rest.clone(), radix.clone(), profile)
                }
            }?;
            if radix.as_integer() == Some(0) {
                break;
            }
            let multiple = dyadic(Dyadic::Subtract, rest, rows[place].clone(), profile)?;
            rest = dyadic(Dyadic::Divide, multiple, radix, profile)?;
            if let Value::Int(mut digits) = rows[place] {
                for (place, radix) in together {
                    rows[place] = Value::Int(digits % radix);
                    digits /= radix;
                }
            }
        }
    }
    join(shape, &rows, count, profile)
}

/// `count` simple elements from `start`: an atom if there is one, and otherwise a list.
fn stretch(value: &Value, start: usize, count: usize) -> Result<Value> {
    let simple = |index| match element(value, start + index) {
        Value::Array(_) => {
            Err(Error::domain("digits and the numbers that they make cannot be nested"))
        }
        atom => Ok(atom),
    };
    if count == 1 { simple(0) } else { Ok(Array::list(collect(count, simple)?).into()) }
}

fn join(shape: Shape, rows: &[Value], count: usize, profile: &Profile) -> Result<Value> {
    if rows.iter().any(|row| row.as_array().is_some_and(|row| row.len() != count)) {
        return Err(Error::domain("a radix cannot be nested"));
    }
    let data =
        collect(rows.len() * count, |index| Ok(element(&rows[index / count], index % count)))?;
    Ok(assemble(shape, data, profile))
}
