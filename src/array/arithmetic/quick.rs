//! The commonest operations on machine numbers, inlined into the callers that are hot.
//!
//! Each gives `None` for whatever is unusual, errors included, and leaves that to `atom`.

use crate::array::{Profile, Value};
use crate::number::double::{self, MAX_WHOLE};
use crate::number::{Context, Dyadic, Model, Monadic};

#[inline(always)]
pub(crate) fn quick_monadic(operation: Monadic, right: &Value, profile: &Profile) -> Option<Value> {
    match *right {
        Value::Int(y) => on_integer(operation, y, &profile.numbers),
        Value::Float(y) => on_double(operation, y.get(), &profile.numbers),
        _ => None,
    }
}

#[inline(always)]
pub(crate) fn quick_dyadic(
    operation: Dyadic,
    left: &Value,
    right: &Value,
    profile: &Profile,
) -> Option<Value> {
    let context = &profile.numbers;
    let (x, y) = match (left, right) {
        (&Value::Int(x), &Value::Int(y)) => return on_integers(operation, x, y, context),
        (Value::Float(x), Value::Float(y)) => (x.get(), y.get()),
        (Value::Float(x), &Value::Int(y)) => (x.get(), y as f64),
        (&Value::Int(x), Value::Float(y)) => (x as f64, y.get()),
        (Value::Char(x), Value::Char(y)) if profile.character_arithmetic => {
            return match operation {
                Dyadic::Subtract => Some(Value::Int(i64::from(x.get()) - i64::from(y.get()))),
                _ => compare(operation, x.get(), y.get()).map(Value::from),
            };
        }
        (Value::Char(_), _) | (_, Value::Char(_)) => {
            return on_character(operation, left, right, profile);
        }
        _ => return None,
    };
    on_doubles(operation, x, y, context)
}

#[inline(never)]
fn on_character(
    operation: Dyadic,
    left: &Value,
    right: &Value,
    profile: &Profile,
) -> Option<Value> {
    let (code, offset) = match (operation, left, right) {
        (Dyadic::Equal | Dyadic::NotEqual, Value::Char(x), Value::Char(y)) => {
            return compare(operation, x, y).map(Value::from);
        }
        (Dyadic::Equal | Dyadic::NotEqual, Value::Int(_), _)
        | (Dyadic::Equal | Dyadic::NotEqual, _, Value::Int(_))
            if profile.character_arithmetic =>
        {
            return Some((operation == Dyadic::NotEqual).into());
        }
        (Dyadic::Add, Value::Char(code), Value::Int(offset))
        | (Dyadic::Add, Value::Int(offset), Value::Char(code)) => (code, *offset),
        (Dyadic::Subtract, Value::Char(code), Value::Int(offset)) => (code, offset.checked_neg()?),
        _ => return None,
    };
    let sum = u32::try_from(offset.checked_add(code.get().into())?).ok()?;
    (profile.character_arithmetic && sum <= char::MAX.into()).then(|| Value::code_point(sum))
}

/// A comparison of two integers, unless the tolerance has a say in it.
#[inline(always)]
pub(crate) fn compare_integers(
    operation: Dyadic,
    x: i64,
    y: i64,
    context: &Context,
) -> Option<bool> {
    // No tolerance that a program may set makes smaller integers equal.
    const ALWAYS_DISTINCT: u64 = 1 << 31;
    let is_exact =
        context.tolerance.to_bits() == 0 || (x.unsigned_abs() | y.unsigned_abs()) < ALWAYS_DISTINCT;
    compare(operation, x, y).filter(|_| is_exact)
}

#[inline(always)]
fn on_integer(operation: Monadic, y: i64, context: &Context) -> Option<Value> {
    let result = match operation {
        Monadic::Conjugate | Monadic::Floor | Monadic::Ceiling => return Some(Value::Int(y)),
        Monadic::Sign => return Some(Value::Int(y.signum())),
        Monadic::Not => return Some((y == 0).into()),
        Monadic::Negate => y.checked_neg(),
        Monadic::Abs => y.checked_abs(),
        Monadic::OneMinus => 1i64.checked_sub(y),
        _ if context.model == Model::Ieee => return on_double(operation, y as f64, context),
        _ => None,
    };
    whole(result?, context)
}

#[inline(never)]
fn on_double(operation: Monadic, y: f64, context: &Context) -> Option<Value> {
    narrowed(operation.on_double(y, context).ok()?)
}

#[inline(always)]
pub(crate) fn on_integers(operation: Dyadic, x: i64, y: i64, context: &Context) -> Option<Value> {
    match common_on_integers(operation, x, y, context) {
        Some(result) => Some(Value::Int(result)),
        None if matches!(operation, Dyadic::Add | Dyadic::Subtract | Dyadic::Multiply) => None,
        None => on_integers_rarely(operation, x, y, context),
    }
}

/// The cases of the above that need no call.
#[inline(always)]
pub(crate) fn common_on_integers(
    operation: Dyadic,
    x: i64,
    y: i64,
    context: &Context,
) -> Option<i64> {
    let result = match operation {
        Dyadic::Add => x.checked_add(y)?,
        Dyadic::Subtract => x.checked_sub(y)?,
        Dyadic::Multiply => x.checked_mul(y)?,
        Dyadic::Min => return Some(x.min(y)),
        Dyadic::Max => return Some(x.max(y)),
        Dyadic::Less => return compare_integers(Dyadic::Less, x, y, context).map(i64::from),
        Dyadic::LessEqual => {
            return compare_integers(Dyadic::LessEqual, x, y, context).map(i64::from);
        }
        Dyadic::Equal => return compare_integers(Dyadic::Equal, x, y, context).map(i64::from),
        Dyadic::NotEqual => {
            return compare_integers(Dyadic::NotEqual, x, y, context).map(i64::from);
        }
        Dyadic::GreaterEqual => {
            return compare_integers(Dyadic::GreaterEqual, x, y, context).map(i64::from);
        }
        Dyadic::Greater => return compare_integers(Dyadic::Greater, x, y, context).map(i64::from),
        Dyadic::ProbableOr | Dyadic::Gcd if (x | y) as u64 <= 1 => return Some(x | y),
        Dyadic::Lcm if (x | y) as u64 <= 1 => return Some(x & y),
        Dyadic::Residue | Dyadic::Modulus if x > 0 => return Some(modulo(y, x)),
        Dyadic::EuclideanModulo if y > 0 => return Some(modulo(x, y)),
        Dyadic::Divide if y == 2 && x & 1 == 0 => x >> 1,
        Dyadic::BitAnd => x & y,
        Dyadic::ShiftRight if (0..64).contains(&y) => x >> y,
        _ => return None,
    };
    is_held(result, context).then_some(result)
}

#[inline(never)]
fn on_integers_rarely(operation: Dyadic, x: i64, y: i64, context: &Context) -> Option<Value> {
    let result = match operation {
        Dyadic::And => Some((x != 0 && y != 0).into()),
        Dyadic::Or => Some((x != 0 || y != 0).into()),
        Dyadic::Xor => Some(((x != 0) != (y != 0)).into()),
        Dyadic::BitOr => Some(x | y),
        Dyadic::BitXor => Some(x ^ y),
        Dyadic::Gcd if x >= 0 && y >= 0 => Some(num_integer::gcd(x, y)),
        _ if context.model == Model::Ieee => {
            return on_doubles(operation, x as f64, y as f64, context);
        }
        Dyadic::Divide if x.checked_rem(y) == Some(0) => x.checked_div(y),
        Dyadic::EuclideanDivide => x.checked_div_euclid(y),
        Dyadic::TruncatedDivide => x.checked_div(y),
        Dyadic::TruncatedModulo => x.checked_rem(y),
        Dyadic::ShiftLeft if (0..63).contains(&y) => x.checked_mul(1 << y),
        Dyadic::Power if y > 0 => x.checked_pow(y.try_into().ok()?),
        _ => None,
    };
    whole(result?, context)
}

#[inline(always)]
pub(super) fn on_doubles(operation: Dyadic, x: f64, y: f64, context: &Context) -> Option<Value> {
    let result = match operation {
        Dyadic::Add => x + y,
        Dyadic::Subtract => x - y,
        Dyadic::Multiply => x * y,
        Dyadic::Divide => return narrowed(double::divide(x, y)),
        Dyadic::Less | Dyadic::LessEqual | Dyadic::Greater | Dyadic::GreaterEqual
            if context.tolerance == 0.0 =>
        {
            return compare(operation, x, y).map(Value::from);
        }
        _ => return on_doubles_rarely(operation, x, y, context),
    };
    (result.is_finite() || !context.finite).then(|| result.into())
}

#[inline(never)]
fn on_doubles_rarely(operation: Dyadic, x: f64, y: f64, context: &Context) -> Option<Value> {
    narrowed(operation.on_doubles(x, y, context).ok()?)
}

#[inline(always)]
fn compare<T: PartialOrd>(operation: Dyadic, x: T, y: T) -> Option<bool> {
    Some(match operation {
        Dyadic::Less => x < y,
        Dyadic::LessEqual => x <= y,
        Dyadic::Equal => x == y,
        Dyadic::NotEqual => x != y,
        Dyadic::GreaterEqual => x >= y,
        Dyadic::Greater => x > y,
        _ => return None,
    })
}

/// A division takes many times longer than a mask.
#[inline(always)]
fn modulo(dividend: i64, positive: i64) -> i64 {
    if positive & (positive - 1) == 0 {
        dividend & (positive - 1)
    } else if dividend >= 0 {
        (dividend as u64 % positive as u64) as i64
    } else {
        dividend.rem_euclid(positive)
    }
}

#[inline(always)]
fn whole(integer: i64, context: &Context) -> Option<Value> {
    is_held(integer, context).then_some(Value::Int(integer))
}

/// Whether the number model holds an integer as it is.
#[inline(always)]
fn is_held(integer: i64, context: &Context) -> bool {
    (-MAX_WHOLE..=MAX_WHOLE).contains(&integer) || {
        std::hint::cold_path();
        context.model == Model::Exact
    }
}

#[inline(always)]
fn narrowed(result: f64) -> Option<Value> {
    match double::to_whole(result) {
        Some(integer) => Some(Value::Int(integer)),
        None => result.is_finite().then(|| result.into()),
    }
}
