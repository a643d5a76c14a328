//! How a declared dialect prints its values.

use unicode_width::UnicodeWidthStr;

use crate::array::{Array, Kind, Result, Value, check_size, deeper, poll};
use crate::display::{axes_ended, check_printable};
use crate::number::Number;

/// A list is a row, and a higher rank is a table of rows. What is nested stands in brackets.
pub(super) fn show(value: &Value) -> Result<String> {
    check_printable(value, size_of::<String>(), Array::len)?;
    match value {
        Value::Array(array) if array.kind().is_character() && array.rank() == 1 => {
            Ok(value.as_text().unwrap_or_default())
        }
        Value::Array(array) if array.rank() > 0 && !array.is_empty() => rows(array),
        _ => inline(value),
    }
}

fn rows(array: &Array) -> Result<String> {
    let cells: Vec<String> = array.iter().map(|element| inline(&element)).collect::<Result<_>>()?;
    let [_, .., columns] = *array.shape() else {
        return Ok(cells.join(" "));
    };
    let mut widths = vec![0; columns];
    for (index, cell) in cells.iter().enumerate() {
        widths[index % columns] = widths[index % columns].max(cell.width());
    }
    check_size(widths.iter().sum::<usize>().saturating_mul(cells.len() / columns), Kind::C32)?;
    let mut text = String::new();
    for (index, cell) in cells.iter().enumerate() {
        match axes_ended(index, array.shape()) {
            0 => text.extend((index > 0).then_some(' ')),
            axes => text.push_str(&"\n".repeat(axes)),
        }
        text.extend(std::iter::repeat_n(' ', widths[index % columns] - cell.width()));
        text.push_str(cell);
    }
    Ok(text)
}

fn inline(value: &Value) -> Result<String> {
    let mut text = String::new();
    write_inline(value, &mut text).map(|()| text)
}

fn write_inline(value: &Value, text: &mut String) -> Result<()> {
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
            write_all(array.iter(), text)?;
            text.push(']');
        }
        Value::Derived(derived) => {
            text.push('(');
            write_all(derived.parts().cloned(), text)?;
            text.push(')');
        }
        Value::Char(code) => text.push_str(&format!("{:?}", code.to_char())),
        Value::Primitive(primitive) => text.push_str(primitive.name),
        Value::Native(native) => text.push_str(native.name),
        Value::Closure(closure) => text.push_str(closure.block.text()),
        _ => {
            text.push_str(&value.as_number().map_or_else(|| "·".into(), |number| numeral(&number)))
        }
    }
    Ok(())
}

fn write_all(values: impl Iterator<Item = Value>, text: &mut String) -> Result<()> {
    for (index, value) in values.enumerate() {
        text.push_str(if index == 0 { "" } else { " " });
        deeper(|| write_inline(&value, text))?;
    }
    Ok(())
}

fn numeral(number: &Number) -> String {
    match number {
        Number::Small(integer) => integer.to_string(),
        Number::Big(integer) => integer.to_string(),
        Number::Ratio(ratio) => format!("{}/{}", ratio.numer(), ratio.denom()),
        Number::Complex(complex) => {
            format!("{}j{}", numeral(&complex.real), numeral(&complex.imaginary))
        }
        inexact => match inexact.to_f64() {
            float if float == 0.0 || (1e-5..1e16).contains(&float.abs()) => float.to_string(),
            float => format!("{float:e}"),
        },
    }
}
