//! Whether two values match.
//!
//! Numbers match within the profile's tolerance, and NaN matches nothing. Derived functions match
//! part by part; closures and namespaces match only themselves. Fills are not compared, but for
//! the prototypes of empty arrays.

use std::mem::discriminant;
use std::rc::Rc;

use super::alike::Alike;
use super::fill::padding;
use crate::array::{Array, Data, Fills, Kind, Profile, Value, deeper};
use crate::number::{self, Dyadic, Model, double};

#[inline]
pub(crate) fn matches(one: &Value, other: &Value, profile: &Profile) -> bool {
    at_a_glance(one, other)
        .unwrap_or_else(|| values_match(one, other, profile, &mut Alike::default()))
}

/// Settles integers, lists of different lengths, and short lists of bytes.
#[inline(always)]
fn at_a_glance(one: &Value, other: &Value) -> Option<bool> {
    const SHORT: usize = 8;
    match (one, other) {
        (Value::Int(one), Value::Int(other)) => Some(one == other),
        (Value::Array(one), Value::Array(other))
            if one.is_plain_list() && other.is_plain_list() =>
        {
            match (one.data(), other.data()) {
                _ if one.len() != other.len() => Some(false),
                (Data::C8(one), Data::C8(other)) if one.len() <= SHORT => {
                    Some(one.iter().zip(other).all(|(one, other)| one == other))
                }
                (Data::I8(one), Data::I8(other)) if one.len() <= SHORT => {
                    Some(one.iter().zip(other).all(|(one, other)| one == other))
                }
                _ => None,
            }
        }
        _ => None,
    }
}

fn values_match(one: &Value, other: &Value, profile: &Profile, alike: &mut Alike) -> bool {
    match (one, other) {
        (Value::Int(one), Value::Int(other)) => one == other,
        (Value::Char(one), Value::Char(other)) => one == other,
        (Value::Array(one), Value::Array(other)) => {
            let may_hold_nan = matches!(one.kind(), Kind::F64 | Kind::Boxed);
            if one.identity() == other.identity() && !may_hold_nan {
                return true;
            }
            one.shape().iter().eq(other.shape())
                && match (one.data(), other.data()) {
                    _ if one.is_empty() => prototypes_match(one, other, profile),
                    (Data::C8(one), Data::C8(other)) => one[..] == other[..],
                    (Data::Boxed(items), Data::Boxed(others)) => {
                        alike.check(one, other, |alike| all_match(items, others, profile, alike))
                    }
                    (data, others) => runs_match(data, 0, others, 0, one.len(), profile),
                }
        }
        (Value::Primitive(one), Value::Primitive(other)) => std::ptr::eq(*one, *other),
        (Value::Closure(one), Value::Closure(other)) => Rc::ptr_eq(one, other),
        (Value::Native(one), Value::Native(other)) => Rc::ptr_eq(one, other),
        (Value::Namespace(one), Value::Namespace(other)) => Rc::ptr_eq(&one.scope, &other.scope),
        (Value::Derived(one), Value::Derived(other)) => {
            let is_same_form = discriminant(&**one) == discriminant(&**other)
                && one.parts().count() == other.parts().count();
            let parts = || {
                one.parts()
                    .zip(other.parts())
                    .all(|(one, other)| values_match(one, other, profile, alike))
            };
            Rc::ptr_eq(one, other) || is_same_form && deeper(parts)
        }
        _ => numbers_match(one, other, profile),
    }
}

fn all_match(one: &[Value], other: &[Value], profile: &Profile, alike: &mut Alike) -> bool {
    let matching = |(one, other)| {
        at_a_glance(one, other).unwrap_or_else(|| values_match(one, other, profile, alike))
    };
    one.iter().zip(other).all(matching)
}

fn prototypes_match(one: &Array, other: &Array, profile: &Profile) -> bool {
    let compare = || matches(&padding(one, profile), &padding(other, profile), profile);
    profile.fills != Fills::Prototype || deeper(compare)
}

fn numbers_match(one: &Value, other: &Value, profile: &Profile) -> bool {
    if let (Some(one), Some(other)) = (one.as_f64(), other.as_f64()) {
        return double::equal(one, other, profile.numbers.tolerance);
    }
    let (Some(one), Some(other)) = (one.as_number(), other.as_number()) else {
        return false;
    };
    if profile.numbers.model == Model::Exact {
        return number::compare(&one, &other).is_eq();
    }
    Dyadic::Equal.apply(&one, &other, &profile.numbers).is_ok_and(|equal| !equal.is_zero())
}

/// Whether `count` elements from a position in one store match those from a position in another.
pub(super) fn runs_match(
    one: &Data,
    start: usize,
    other: &Data,
    other_start: usize,
    count: usize,
    profile: &Profile,
) -> bool {
    let (here, there) = (start..start + count, other_start..other_start + count);
    match (one, other) {
        (Data::Bits(one), Data::Bits(other)) => {
            one.first_difference(start, other, other_start, count).is_none()
        }
        (Data::I8(one), Data::I8(other)) => one[here] == other[there],
        (Data::I16(one), Data::I16(other)) => one[here] == other[there],
        (Data::I32(one), Data::I32(other)) => one[here] == other[there],
        (Data::I64(one), Data::I64(other)) => one[here] == other[there],
        (Data::C8(one), Data::C8(other)) => one[here] == other[there],
        (Data::C32(one), Data::C32(other)) => one[here] == other[there],
        (Data::F64(one), Data::F64(other)) => one[here]
            .iter()
            .zip(&other[there])
            .all(|(one, other)| double::equal(*one, *other, profile.numbers.tolerance)),
        (Data::Boxed(one), Data::Boxed(other)) if count == 1 => {
            matches(&one[start], &other[other_start], profile)
        }
        (Data::Boxed(one), Data::Boxed(other)) => {
            all_match(&one[here], &other[there], profile, &mut Alike::default())
        }
        _ => {
            here.zip(there).all(|(here, there)| matches(&one.get(here), &other.get(there), profile))
        }
    }
}
