//! Values as text.

use super::model::{collect_boxes, from_array, items, mark, natural, open, string};
use super::ranks::spread;
use crate::array::{Array, Kind, Result, Value, check_size};
use crate::eval::Machine;

pub(super) fn format(machine: &mut Machine, widths: Value, right: Value) -> Result<Value> {
    spread(widths, &mut |width| centre_each(machine, natural(width)?, right.clone()))
}

/// A string is centred whole, and each number by itself.
fn centre_each(machine: &Machine, width: usize, value: Value) -> Result<Value> {
    match open(value) {
        Value::Array(array) if array.kind().is_character() && array.rank() == 1 => {
            centre(&(machine.show)(machine, &array.into())?, width)
        }
        Value::Array(mut parts) => {
            if parts.kind().is_character() {
                parts = items(parts, &machine.profile)?;
            }
            let boxed = |index| centre_each(machine, width, parts.get(index)).map(mark);
            let data = collect_boxes(parts.len(), boxed)?;
            Ok(from_array(Array::new(parts.shape(), data)))
        }
        atom => centre(&(machine.show)(machine, &atom)?, width),
    }
}

fn centre(text: &str, width: usize) -> Result<Value> {
    check_size(width, Kind::C32)?;
    let blanks = width.saturating_sub(text.chars().count());
    Ok(string(&[&" ".repeat(blanks.div_ceil(2)), text, &" ".repeat(blanks / 2)].concat()))
}
