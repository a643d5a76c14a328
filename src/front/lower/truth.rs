//! The rules by which languages decide whether a condition holds.

use crate::array::{Error, Result, Value, arithmetic};
use crate::dialect::manifest::TruthRule;
use crate::eval::Truth;
pub(crate) use crate::primitive::arguments::truth as boolean;
use crate::primitive::marked::model::is_true;

/// The rule that a manifest names.
pub(crate) fn by(rule: TruthRule) -> Truth {
    match rule {
        TruthRule::Number => number,
        TruthRule::FirstElement => first_element,
        TruthRule::Boolean => boolean,
        TruthRule::Single => single,
        TruthRule::NotZero => |value| Ok(is_true(value)),
    }
}

/// It must be a number, and holds unless that is zero.
pub(super) fn number(value: &Value) -> Result<bool> {
    let number = value.as_number().ok_or_else(|| Error::domain("a condition must be a number"))?;
    Ok(!number.is_zero())
}

/// It holds unless its first element is zero.
pub(super) fn first_element(value: &Value) -> Result<bool> {
    let is_empty = value.as_array().is_some_and(|array| array.is_empty());
    Ok(is_empty || arithmetic::element(value, 0).as_number().is_none_or(|first| !first.is_zero()))
}

/// It must be one number or character, however deeply boxed, or else empty, which is false.
pub(crate) fn single(value: &Value) -> Result<bool> {
    let mut value = value.clone();
    loop {
        value = match value {
            Value::Array(array) if array.len() == 1 => array.get(0),
            Value::Array(array) if array.is_empty() => return Ok(false),
            Value::Array(_) => return Err(Error::length("a condition must be a single value")),
            Value::Char(code) => return Ok(code.get() != 0),
            number => return Ok(number.as_number().is_some_and(|number| !number.is_zero())),
        }
    }
}
