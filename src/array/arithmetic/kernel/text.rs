//! Operations on characters, done on their code points.

use std::borrow::Cow;

use super::compare::{is_comparison, ordered};
use super::evaluate_dyadic;
use super::lane::Integer;
use super::loops::{self, Input};
use super::run::Run;
use crate::array::arithmetic::{Pairing, Spread, compare_integers};
use crate::array::{Array, Bits, Data, Kind, Profile, Value, check_size};
use crate::number::Dyadic;

pub(super) fn dyadic(
    operation: Dyadic,
    left: &Value,
    right: &Value,
    pairing: &Pairing,
    profile: &Profile,
) -> Option<Data> {
    let kind = |value: &Value| value.as_array().map_or_else(|| Kind::of(value), Array::kind);
    let (left_kind, right_kind) = (kind(left), kind(right));
    let are_both_text = left_kind.is_character() && right_kind.is_character();
    let is_whole = |value: &Value, spread| spread == Spread::Whole || value.as_array().is_none();
    if is_whole(left, pairing.left)
        && is_whole(right, pairing.right)
        && let Some(data) = on_bytes(operation, left, right, profile)
    {
        return Some(data);
    }
    let on_codes = || evaluate_dyadic(operation, &codes(left), &codes(right), pairing, profile);
    if are_both_text && is_ordering(operation, profile) {
        return on_codes();
    }
    if let Some(holds) = compare_with_numbers(operation, [left_kind, right_kind], profile) {
        check_size(pairing.count / 8, Kind::Bits).ok()?;
        return Some(Data::Bits(Bits::filled(pairing.count, holds)));
    }
    match operation {
        _ if !profile.character_arithmetic => None,
        Dyadic::Subtract if are_both_text => on_codes(),
        Dyadic::Add | Dyadic::Subtract if left_kind.is_character() && right_kind.is_integer() => {
            characters(on_codes()?)
        }
        Dyadic::Add if left_kind.is_integer() && right_kind.is_character() => {
            characters(on_codes()?)
        }
        _ => None,
    }
}

/// The one result of a comparison between numbers and characters. Where characters have
/// arithmetic, every number is less than every character.
#[inline]
pub(super) fn compare_with_numbers(
    operation: Dyadic,
    kinds @ [left, right]: [Kind; 2],
    profile: &Profile,
) -> Option<bool> {
    let is_mixed = left.min(right).is_numeric() && left.max(right).is_character();
    let [x, y] = kinds.map(|kind| kind.is_character().into());
    (is_mixed && profile.character_arithmetic && is_comparison(operation))
        .then(|| compare_integers(operation, x, y, &profile.numbers))?
}

fn is_ordering(operation: Dyadic, profile: &Profile) -> bool {
    matches!(operation, Dyadic::Equal | Dyadic::NotEqual)
        || (is_comparison(operation) && profile.character_arithmetic)
}

/// The operations that stay within bytes. Each argument is an atom, or has an element for each
/// result.
#[inline]
pub(super) fn on_bytes(
    operation: Dyadic,
    left: &Value,
    right: &Value,
    profile: &Profile,
) -> Option<Data> {
    fn shifted<T: Integer>(code: u8, offsets: &[T]) -> Option<Vec<u8>> {
        loops::try_map(offsets, move |offset| {
            let sum = offset.cast::<i32>().wrapping_add(code.into());
            (sum as u8, sum >> 8)
        })
    }
    match (operation, bytes(left), bytes(right)) {
        (_, Some(x), Some(y)) if is_ordering(operation, profile) => {
            ordered(operation, &x, &y).map(Data::Bits)
        }
        _ if !profile.character_arithmetic => None,
        (Dyadic::Subtract, Some(x), Some(y)) => {
            loops::try_zip(&x, &y, |x, y| (x.wrapping_sub(y) as i8, (x | y) & 0x80))
                .map(|items| Data::I8(items.into()))
        }
        (Dyadic::Add | Dyadic::Subtract, Some(Input::Many(codes)), None)
            if let Value::Int(offset @ -255..=255) = *right =>
        {
            let offset = if operation == Dyadic::Add { offset } else { -offset } as i16;
            let shift =
                move |code: u8| ((i16::from(code) + offset) as u8, (i16::from(code) + offset) >> 8);
            loops::try_map(&codes, shift).map(|items| Data::C8(items.into()))
        }
        (Dyadic::Add, None, Some(Input::Many(_))) if left.is_plain() => {
            on_bytes(operation, right, left, profile)
        }
        (Dyadic::Add, Some(Input::One(code)), None)
        | (Dyadic::Add, None, Some(Input::One(code))) => {
            match left.as_array().or(right.as_array())?.data() {
                Data::I8(offsets) => shifted(code, offsets),
                Data::I16(offsets) => shifted(code, offsets),
                Data::I32(offsets) => shifted(code, offsets),
                _ => None,
            }
            .map(|items| Data::C8(items.into()))
        }
        _ => None,
    }
}

#[inline(always)]
fn bytes(value: &Value) -> Option<Input<'_, u8>> {
    match value {
        Value::Char(code) => code.get().try_into().ok().map(Input::One),
        Value::Array(array) if let Data::C8(bytes) = array.data() => {
            Some(Input::Many(bytes[..].into()))
        }
        _ => None,
    }
}

fn codes(value: &Value) -> Cow<'_, Value> {
    let data = match (value, value.as_array().map(Array::data)) {
        (Value::Char(code), _) => return Cow::Owned(Value::Int(code.get().into())),
        (_, Some(Data::C8(bytes))) => match loops::try_map(bytes, |byte| (byte as i8, byte & 0x80))
        {
            Some(ascii) => Data::I8(ascii.into()),
            None => Data::I16(loops::map(bytes, i16::from).into()),
        },
        (_, Some(Data::C32(codes))) => Data::I32(loops::map(codes, |code| code as i32).into()),
        _ => return Cow::Borrowed(value),
    };
    Cow::Owned(Array::new(value.shape(), data).into())
}

fn characters(codes: Data) -> Option<Data> {
    let (least, greatest) = codes.bounds()?;
    if least < 0 || greatest > u32::from(char::MAX).into() {
        return None;
    }
    let run = Run::of(&codes)?;
    Some(if greatest < 256 {
        Data::C8(loops::map(&run.items(), |code: i8| code as u8).into())
    } else {
        Data::C32(loops::map(&run.items(), |code: i32| code as u32).into())
    })
}
