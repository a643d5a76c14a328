//! The `brackets` layout: a list is a row, a higher rank is a table of rows, and whatever is nested
//! stands on one line in square brackets.

use unicode_width::UnicodeWidthStr;

use super::columns::axes_ended;
use super::{Alignment, Spell, check_printable};
use crate::array::{Array, Kind, Result, Value, check_size, deeper, poll};

pub(super) fn show(value: &Value, alignment: Alignment, spell: Spell) -> Result<String> {
    check_printable(value, size_of::<String>(), Array::len)?;
    match value {
        Value::Array(array) if array.kind().is_character() && array.rank() == 1 => {
            Ok(value.as_text().unwrap_or_default())
        }
        Value::Array(array) if array.rank() > 0 && !array.is_empty() => {
            rows(array, alignment, spell)
        }
        _ => inline(value, spell),
    }
}

fn rows(array: &Array, alignment: Alignment, spell: Spell) -> Result<String> {
    let cells: Vec<String> =
        array.iter().map(|element| inline(&element, spell)).collect::<Result<_>>()?;
    let [_, .., columns] = *array.shape() else {
        return Ok(cells.join(" "));
    };
    // The widths on each side of the place that lines up.
    let sides = |cell: &str| {
        let before = alignment.before_anchor(cell).width();
        [before, cell.width().saturating_sub(before)]
    };
    let mut widths = vec![[0; 2]; columns];
    for (index, cell) in cells.iter().enumerate() {
        let (most, own) = (&mut widths[index % columns], sides(cell));
        *most = [most[0].max(own[0]), most[1].max(own[1])];
    }
    let width: usize = widths.as_flattened().iter().sum();
    check_size(width.saturating_mul(cells.len() / columns), Kind::C32)?;
    let (mut text, mut owed) = (String::new(), 0);
    for (index, cell) in cells.iter().enumerate() {
        let (most, own) = (widths[index % columns], sides(cell));
        match axes_ended(index, array.shape()) {
            0 => text.extend(std::iter::repeat_n(' ', owed)),
            axes => text.push_str(&"\n".repeat(axes)),
        }
        text.extend(std::iter::repeat_n(' ', most[0] - own[0]));
        text.push_str(cell);
        owed = most[1] - own[1] + 1;
    }
    Ok(text)
}

/// A value on one line.
pub(super) fn inline(value: &Value, spell: Spell) -> Result<String> {
    let mut text = String::new();
    write_inline(value, spell, &mut text).map(|()| text)
}

fn write_inline(value: &Value, spell: Spell, text: &mut String) -> Result<()> {
    poll()?;
    match value {
        Value::Array(array) if array.kind().is_character() && array.rank() == 1 => {
            text.push_str(&format!("{:?}", value.as_text().unwrap_or_default()));
        }
        Value::Array(array) => {
            text.push('[');
            if array.rank() != 1 {
                let lengths: Vec<String> = array.shape().iter().map(usize::to_string).collect();
                text.push_str(&format!("{}| ", lengths.join("×")));
            }
            write_all(array.iter(), spell, text)?;
            text.push(']');
        }
        Value::Derived(derived) => {
            text.push('(');
            write_all(derived.parts().cloned(), spell, text)?;
            text.push(')');
        }
        atom => text.push_str(&spell(atom)?),
    }
    Ok(())
}

fn write_all(values: impl Iterator<Item = Value>, spell: Spell, text: &mut String) -> Result<()> {
    for (index, value) in values.enumerate() {
        text.push_str(if index == 0 { "" } else { " " });
        deeper(|| write_inline(&value, spell, text))?;
    }
    Ok(())
}
