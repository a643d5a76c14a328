//! Text is numbers with a flag: moving between the two, so that a kernel sees only one sort.

use foldhash::HashSet;

use super::model::{check_boxes, collect_boxes, is_nested, nest};
use crate::array::{Array, Data, Kind, Result, Value, check_size};

/// Whether a value that holds no boxes is text.
#[inline]
pub(crate) fn is_text(value: &Value) -> bool {
    match value {
        Value::Array(array) => array.kind().is_character(),
        atom => matches!(atom, Value::Char(_)),
    }
}

/// The array with codes for its letters, at every depth.
pub(crate) fn codes(array: Array) -> Result<Array> {
    if array.kind().is_numeric() {
        return Ok(array);
    }
    check_size(array.len(), Kind::I32)?;
    let data = match array.data() {
        Data::C8(text) if text.is_ascii() => {
            Data::I8(text.iter().map(|&code| code as i8).collect())
        }
        Data::C8(text) => Data::I16(text.iter().map(|&code| code.into()).collect()),
        Data::C32(text) => Data::I32(text.iter().map(|&code| code as i32).collect()),
        _ => collect_boxes(array.len(), |index| value_codes(array.get(index)))?,
    };
    Ok(Array::new(array.shape(), data))
}

#[inline]
pub(crate) fn value_codes(value: Value) -> Result<Value> {
    Ok(match value {
        Value::Array(array) => codes(array)?.into(),
        Value::Char(code) => Value::Int(code.get().into()),
        number => number,
    })
}

/// Numbers as text, unless one of them is no character's code.
pub(crate) fn letters(array: Array) -> Array {
    let code = |value: Value| match value {
        Value::Char(_) => Some(value),
        _ => as_letter(&value),
    };
    let data = match array.data() {
        Data::C8(_) | Data::C32(_) => None,
        _ if array.is_empty() => Some(Data::text("")),
        Data::I8(codes) if codes.iter().all(|&code| code >= 0) => {
            Some(Data::C8(codes.iter().map(|&code| code as u8).collect()))
        }
        Data::I16(codes) if codes.iter().all(|code| (0..256).contains(code)) => {
            Some(Data::C8(codes.iter().map(|&code| code as u8).collect()))
        }
        other => other.iter().map(code).collect(),
    };
    match data {
        Some(data) => Array::new(array.shape(), data),
        None => array,
    }
}

pub(crate) fn value_letters(value: Value) -> Value {
    match value {
        Value::Array(array) => letters(array).into(),
        atom => as_letter(&atom).unwrap_or(atom),
    }
}

fn as_letter(number: &Value) -> Option<Value> {
    let code = u32::try_from(number.as_integer()?).ok()?;
    (code <= char::MAX.into()).then(|| Value::code_point(code))
}

/// Prepares arrays to be joined: all are nested if one is, and otherwise all text if one is.
pub(crate) fn unify(arrays: &mut [Array]) -> Result<()> {
    let is_text = |array: &Array| array.kind().is_character();
    if arrays.iter().any(is_nested) {
        return arrays.iter_mut().try_for_each(box_elements);
    }
    if !arrays.iter().any(is_text) {
        return Ok(());
    }
    for array in arrays.iter_mut().filter(|array| !is_text(array)) {
        *array = letters(array.clone());
    }
    if !arrays.iter().all(is_text) {
        for array in arrays {
            *array = codes(array.clone())?;
        }
    }
    Ok(())
}

fn box_elements(array: &mut Array) -> Result<()> {
    if !is_nested(array) {
        check_boxes(array.len())?;
        *array = nest(array.shape(), array.iter());
    }
    Ok(())
}

/// Prepares arrays to be searched in each other, so that a letter matches its code and a number
/// its box.
pub(crate) fn comparable<const N: usize>(mut arrays: [Array; N]) -> Result<[Array; N]> {
    if arrays.iter().any(is_nested) {
        arrays.iter_mut().try_for_each(box_elements)?;
    }
    if mixes_text_and_numbers(&arrays) {
        for array in &mut arrays {
            *array = codes(array.clone())?;
        }
    }
    Ok(arrays)
}

fn mixes_text_and_numbers(arrays: &[Array]) -> bool {
    let (mut has_text, mut has_numbers) = (false, false);
    let (mut pending, mut seen) = (Vec::new(), HashSet::default());
    let mut roots = arrays.iter();
    while let Some(array) = pending.pop().or_else(|| roots.next()) {
        match array.data() {
            Data::Boxed(items) if !array.is_shared() || seen.insert(array.identity()) => {
                pending.extend(items.iter().filter_map(Value::as_array));
            }
            Data::Boxed(_) => {}
            flat if flat.kind().is_character() => has_text = true,
            _ => has_numbers = true,
        }
    }
    has_text && has_numbers
}
