//! Arithmetic on text and inside boxes.

use crate::array::{Array, Result, Value, arithmetic};

use super::ranks::{reach, reach_pairs};
use super::text::{is_text, value_codes, value_letters};
use crate::eval::Machine;
use crate::number::{Dyadic, Monadic};

/// What an operation makes of text.
#[derive(Clone, Copy)]
pub(super) enum OnText {
    /// It works on the codes, and gives numbers.
    Numbers,
    /// It works on the codes, and gives text.
    Text,
    /// It has another meaning for each letter.
    Letters(fn(u32) -> Value),
}

pub(super) fn monad(
    machine: &mut Machine,
    operation: Monadic,
    outcome: OnText,
    right: Value,
) -> Result<Value> {
    let on_numbers = |numbers| arithmetic::monadic(operation, numbers, &machine.profile);
    reach(right, &mut |right| match outcome {
        _ if !is_text(&right) => on_numbers(right),
        OnText::Numbers => on_numbers(value_codes(right)?),
        OnText::Text => on_numbers(value_codes(right)?).map(value_letters),
        OnText::Letters(on_letter) => Ok(map_letters(right, on_letter)),
    })
}

pub(super) fn dyad(
    machine: &mut Machine,
    operation: Dyadic,
    outcome: OnText,
    left: Value,
    right: Value,
) -> Result<Value> {
    let profile = &machine.profile;
    if let Some(result) = arithmetic::quick_dyadic(operation, &left, &right, profile) {
        return Ok(result);
    }
    reach_pairs(left, right, &mut |left, right| {
        let stays_text = matches!(outcome, OnText::Text) && (is_text(&left) || is_text(&right));
        let result =
            arithmetic::dyadic(operation, value_codes(left)?, value_codes(right)?, profile)?;
        Ok(if stays_text { value_letters(result) } else { result })
    })
}

fn map_letters(text: Value, on_letter: fn(u32) -> Value) -> Value {
    match text {
        Value::Char(code) => on_letter(code.get()),
        Value::Array(text) if !text.is_empty() => {
            let letters = text.iter().map(|letter| map_letters(letter, on_letter));
            Array::new(text.shape(), letters.collect()).into()
        }
        empty => empty,
    }
}

/// Only ASCII letters have a case.
fn case(code: u32) -> i64 {
    match u8::try_from(code) {
        Ok(b'A'..=b'Z') => 1,
        Ok(b'a'..=b'z') => -1,
        _ => 0,
    }
}

fn change_case_if(condition: bool, code: u32) -> Value {
    const CASE_BIT: u32 = 0x20;
    Value::code_point(if condition { code ^ CASE_BIT } else { code })
}

pub(super) fn case_sign(code: u32) -> Value {
    case(code).into()
}

pub(super) fn swap_case(code: u32) -> Value {
    change_case_if(case(code) != 0, code)
}

pub(super) fn upper_case(code: u32) -> Value {
    change_case_if(case(code) < 0, code)
}

pub(super) fn lower_case(code: u32) -> Value {
    change_case_if(case(code) > 0, code)
}
