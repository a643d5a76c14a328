//! Whether two values match.
//!
//! Numbers match within the profile's tolerance, and NaN matches nothing. Derived functions match
//! part by part; closures and namespaces match only themselves. Fills are not compared, but for
//! the prototypes of empty arrays.

use std::mem::discriminant;
use std::rc::Rc;

use bytemuck::cast;

use super::alike::Alike;
use super::fill::padding;
use crate::array::{Array, Data, Fills, Kind, Profile, Store, Value, deeper};
use crate::number::{self, Dyadic, Model, double};

#[inline]
pub(crate) fn matches(one: &Value, other: &Value, profile: &Profile) -> bool {
    at_a_glance(one, other)
        .unwrap_or_else(|| values_match(one, other, profile, &mut Alike::default()))
}

/// Settles integers, characters, lists of different lengths, and short flat lists.
#[inline(always)]
fn at_a_glance(one: &Value, other: &Value) -> Option<bool> {
    match (one, other) {
        (Value::Int(one), Value::Int(other)) => Some(one == other),
        (Value::Char(one), Value::Char(other)) => Some(one == other),
        (Value::Array(one), Value::Array(other))
            if one.is_plain_list() && other.is_plain_list() =>
        {
            if one.len() != other.len() {
                Some(false)
            } else {
                short_lists_match(one, other)
            }
        }
        (Value::Array(_), Value::Int(_) | Value::Char(_))
        | (Value::Int(_) | Value::Char(_), Value::Array(_)) => Some(false),
        (Value::Array(one), Value::Array(other)) if one.len() != other.len() => Some(false),
        _ => None,
    }
}

/// The lists have one length.
#[inline(always)]
fn short_lists_match(one: &Array, other: &Array) -> Option<bool> {
    /// The lanes that are in use, as one number. The first of them is the length.
    #[inline(always)]
    fn used(bytes: [u8; 16], count: usize) -> u128 {
        u128::from_le_bytes(bytes) & u128::MAX >> ((128 - 8 * count) % 128)
    }
    let (bytes, others, width) = match (one.data(), other.data()) {
        _ if one.is_empty() => return None,
        (Data::C8(Store::Inline(one)), Data::C8(Store::Inline(other))) => (*one, *other, 1),
        (Data::I8(Store::Inline(one)), Data::I8(Store::Inline(other))) => {
            (cast(*one), cast(*other), 1)
        }
        (Data::I16(Store::Inline(one)), Data::I16(Store::Inline(other))) => {
            (cast(*one), cast(*other), 2)
        }
        (Data::Bits(bits), Data::Bits(others)) if one.len() <= 64 => {
            return Some(bits.first_word() == others.first_word());
        }
        (Data::I32(Store::Inline(one)), Data::I32(Store::Inline(other))) => {
            (cast(*one), cast(*other), 4)
        }
        _ => return None,
    };
    let count = (one.len() + 1) * width;
    Some(used(bytes, count) == used(others, count))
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
            one.has_shape_of(other)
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
        _ if one.kind().is_integer() && other.kind().is_integer() => {
            here.zip(there).all(|(here, there)| one.integer_at(here) == other.integer_at(there))
        }
        _ => {
            here.zip(there).all(|(here, there)| matches(&one.get(here), &other.get(there), profile))
        }
    }
}
