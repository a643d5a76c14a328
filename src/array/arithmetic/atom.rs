//! The scalar operations on atoms of every sort: the model that each kernel must agree with.

use crate::array::{Error, Kind, Profile, Result, Value, structure};
use crate::number::{Dyadic, Monadic};

pub(crate) fn atom_monadic(operation: Monadic, right: &Value, profile: &Profile) -> Result<Value> {
    match right.as_number() {
        Some(number) => Ok(operation.apply(&number, &profile.numbers)?.into()),
        None => Err(Error::domain(format!(
            "{} needs a number, not {}",
            operation.name(),
            describe(right)
        ))),
    }
}

/// Any atoms can be tested for equality. Characters are ordered among themselves, and with
/// character arithmetic they also come after every number.
pub(crate) fn atom_dyadic(
    operation: Dyadic,
    left: &Value,
    right: &Value,
    profile: &Profile,
) -> Result<Value> {
    if let (Some(left), Some(right)) = (left.as_number(), right.as_number()) {
        return Ok(operation.apply(&left, &right, &profile.numbers)?.into());
    }
    let result = match operation {
        Dyadic::Equal | Dyadic::NotEqual => {
            let is_equal = structure::matches(left, right, profile);
            Some(Ok((is_equal == (operation == Dyadic::Equal)).into()))
        }
        Dyadic::Less | Dyadic::LessEqual | Dyadic::GreaterEqual | Dyadic::Greater => {
            order(left, right, profile)
                .map(|[left, right]| atom_dyadic(operation, &left, &right, profile))
        }
        _ if profile.character_arithmetic => on_characters(operation, left, right),
        _ => None,
    };
    result.unwrap_or_else(|| {
        let (name, left, right) = (operation.name(), describe(left), describe(right));
        Err(Error::domain(format!("{name} is not defined on {left} and {right}")))
    })
}

/// Integers in the same order as two atoms that are not both numbers.
fn order(left: &Value, right: &Value, profile: &Profile) -> Option<[Value; 2]> {
    let key = |atom: &Value| match atom {
        Value::Char(code) => Some(Value::Int(code.get().into())),
        _ => (atom.is_number() && profile.character_arithmetic).then_some(Value::Int(-1)),
    };
    Some([key(left)?, key(right)?])
}

fn on_characters(operation: Dyadic, left: &Value, right: &Value) -> Option<Result<Value>> {
    Some(match (operation, left, right) {
        (Dyadic::Subtract | Dyadic::Span, Value::Char(left), Value::Char(right)) => {
            let difference = i64::from(left.get()) - i64::from(right.get());
            Ok(Value::Int(difference + i64::from(operation == Dyadic::Span)))
        }
        (Dyadic::Add, Value::Char(code), offset) | (Dyadic::Add, offset, Value::Char(code))
            if offset.is_number() =>
        {
            shifted(code.get(), offset, 1)
        }
        (Dyadic::Subtract | Dyadic::Span, Value::Char(code), offset) if offset.is_number() => {
            shifted(code.get() + u32::from(operation == Dyadic::Span), offset, -1)
        }
        _ => return None,
    })
}

fn shifted(code: u32, offset: &Value, sign: i64) -> Result<Value> {
    let sum =
        offset.as_integer().and_then(|offset| offset.checked_mul(sign)?.checked_add(code.into()));
    match sum.map(u32::try_from) {
        Some(Ok(code)) if code <= char::MAX.into() => Ok(Value::code_point(code)),
        _ => Err(Error::domain("no character has this code point")),
    }
}

fn describe(atom: &Value) -> &'static str {
    match atom {
        Value::Char(_) => "a character",
        Value::Namespace(_) => "a namespace",
        Value::Array(_) => "a box",
        Value::Nothing | Value::Unset => "nothing",
        _ if atom.is_number() => "a number",
        _ => "a function",
    }
}

/// What a fold of no elements gives. Those of `Min` and `Max` are infinite, so a language without
/// infinities must supply its own.
pub(crate) fn identity(operation: Dyadic) -> Option<Value> {
    use Dyadic::*;
    Some(match operation {
        Add | Subtract | Residue | Gcd | Or | Xor | ProbableOr | BitOr | BitXor => Value::Int(0),
        Less | Greater | NotEqual => Value::Int(0),
        Multiply | Divide | DivideOrOne | DivideOrZero | Power | Lcm | AbsLcm | Binomial | And
        | Span => Value::Int(1),
        LessEqual | GreaterEqual | Equal => Value::Int(1),
        BitAnd => Value::Int(-1),
        Min => f64::INFINITY.into(),
        Max => f64::NEG_INFINITY.into(),
        _ => return None,
    })
}

/// Whether grouping makes no difference, rounding aside, on elements of this kind.
pub(crate) fn is_associative(operation: Dyadic, kind: Kind) -> bool {
    use Dyadic::*;
    match operation {
        Add | Multiply | Min | Max | Gcd | Lcm | AbsLcm | And | Or | Xor | ProbableOr => true,
        BitAnd | BitOr | BitXor => true,
        Equal | NotEqual => kind == Kind::Bits,
        _ => false,
    }
}
