//! The values of numeric, character and string literals.

use std::f64::consts::PI;

use crate::array::Value;
use crate::runtime::bqn::number;

/// `None` if the token is not a valid number.
pub(super) fn numeric(token: &str) -> Option<Value> {
    if let Ok(small) = token.parse::<i32>() {
        return Some(Value::Int(small.into()));
    }
    let token = token.replace('_', "");
    let (sign, magnitude) = token.strip_prefix('¯').map_or((1.0, &*token), |rest| (-1.0, rest));
    if magnitude == "∞" {
        return Some((sign * f64::INFINITY).into());
    }
    let (mantissa, exponent) = magnitude.split_once(['e', 'E']).unwrap_or((magnitude, "0"));
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if !is_digits(exponent.strip_prefix('¯').unwrap_or(exponent)) {
        return None;
    }
    let scaled =
        |mantissa: &str| format!("{mantissa}e{}", exponent.replace('¯', "-")).parse::<f64>().ok();
    let magnitude = match mantissa {
        "π" => PI * scaled("1")?,
        _ if mantissa.splitn(2, '.').all(is_digits) => scaled(mantissa)?,
        _ => return None,
    };
    Some(number(sign * magnitude))
}

/// A quoted character or string, or `@`.
pub(super) fn textual(token: &str) -> Value {
    let mut inside = token.chars();
    match (inside.next(), inside.next_back()) {
        (Some('"'), _) if !inside.as_str().contains('"') => Value::text(inside.as_str()),
        (Some('"'), _) => Value::text(&inside.as_str().replace("\"\"", "\"")),
        _ => inside.next().unwrap_or('\0').into(),
    }
}
