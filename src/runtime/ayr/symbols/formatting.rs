//! Values to text, and text to values.

use crate::array::{Array, Kind, Result, Value, check_size};
use crate::eval::Machine;
use crate::runtime::ayr::model::{
    collect_boxes, from_array, gather, is_nested, items, mark, natural, open, string, to_array,
};
use crate::runtime::ayr::ranks::spread;
use crate::runtime::ayr::{display, session};
use crate::source::Source;

pub(super) fn format(machine: &mut Machine, widths: Value, right: Value) -> Result<Value> {
    spread(widths, &mut |width| centre_each(machine, natural(width)?, right.clone()))
}

/// A string is centred whole, and each number by itself.
fn centre_each(machine: &Machine, width: usize, value: Value) -> Result<Value> {
    match open(value) {
        Value::Array(array) if array.kind().is_character() && array.rank() == 1 => {
            centre(&display::show(machine, &array.into())?, width)
        }
        Value::Array(mut parts) => {
            if parts.kind().is_character() {
                parts = items(parts, &machine.profile)?;
            }
            let boxed = |index| centre_each(machine, width, parts.get(index)).map(mark);
            let data = collect_boxes(parts.len(), boxed)?;
            Ok(from_array(Array::new(parts.shape(), data)))
        }
        atom => centre(&display::show(machine, &atom)?, width),
    }
}

fn centre(text: &str, width: usize) -> Result<Value> {
    check_size(width, Kind::C32)?;
    let blanks = width.saturating_sub(text.chars().count());
    Ok(string(&[&" ".repeat(blanks.div_ceil(2)), text, &" ".repeat(blanks / 2)].concat()))
}

/// Runs a string, or each string among boxes or rows. Numbers are their own values.
pub(super) fn evaluate(machine: &mut Machine, right: Value) -> Result<Value> {
    let mut parts = to_array(right);
    if parts.kind().is_numeric() {
        return Ok(from_array(parts));
    }
    if !is_nested(&parts) {
        if let (1, Some(code)) = (parts.rank(), parts.data().as_text()) {
            return session::evaluate(machine, Source::new("<evaluated>", code));
        }
        parts = items(parts, &machine.profile)?;
    }
    let data = collect_boxes(parts.len(), |index| evaluate(machine, parts.get(index)))?;
    Ok(gather(Array::new(parts.shape(), data)))
}
