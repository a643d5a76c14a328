//! Values as text, in the formats of the `text` operator.

use crate::array::{Array, Error, Result, Value, deeper, poll};
use crate::display::axes_ended;
use crate::eval::{Machine, Primitive};
use crate::primitive::adapters::at_least_list;
use crate::runtime::ivy::numeric::Template;
use crate::runtime::ivy::source_text::Fidelity;
use crate::runtime::ivy::workspace::Workspace;
use crate::runtime::ivy::{display, settings};

pub(super) static TEXT: Primitive = Primitive::new("text", "format")
    .monad(|machine, right| Ok(Value::text(&display::show(machine, &right)?)))
    .dyad(format);

fn format(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let style = settings::style(machine);
    let format = left.as_text().map_or_else(|| numeric_format(&left), Ok)?;
    if format == "ivy" {
        return Ok(Value::text(&Fidelity::Readable(style).source(&right)?));
    }
    display::check_printable(&right)?;
    let (template, mut text) =
        (Template::new(&format, style, &Workspace::of(machine).settings.zone)?, String::new());
    write(&template, &right, &mut text)?;
    Ok(Value::text(&text))
}

fn numeric_format(left: &Value) -> Result<String> {
    let fields: Vec<Value> = at_least_list(left.clone()).iter().take(4).collect();
    match fields[..] {
        [Value::Int(places @ 0..)] => Ok(format!("%.{places}f")),
        [Value::Int(width), Value::Int(places @ 0..)] => Ok(format!("%{width}.{places}f")),
        [Value::Int(width), Value::Int(places @ 0..), Value::Char(letter)]
            if "eEfFgG".contains(letter.to_char()) =>
        {
            Ok(format!("%{width}.{places}{}", letter.to_char()))
        }
        _ => Err(Error::domain(
            "a format is a string; or places; or width and places; or those and one of 'efg'",
        )),
    }
}

fn write(template: &Template, value: &Value, text: &mut String) -> Result<()> {
    match value {
        Value::Char(code) => *text += &template.character(code.to_char())?,
        Value::Array(array) => {
            match display::string(array).and_then(|string| template.string(&string)) {
                Some(string) => *text += &string,
                None => deeper(|| write_elements(template, array, text))?,
            }
        }
        number => {
            *text += &template.number(
                &*number.as_number().ok_or_else(|| Error::domain("this cannot be formatted"))?,
            )?
        }
    }
    Ok(())
}

/// A blank parts the elements of a row, and a line end stands for each axis that has run out.
fn write_elements(template: &Template, array: &Array, text: &mut String) -> Result<()> {
    for (index, element) in array.iter().enumerate() {
        poll()?;
        match axes_ended(index, array.shape()) {
            _ if index == 0 => {}
            0 => text.push(' '),
            axes => *text += &"\n".repeat(axes),
        }
        write(template, &element, text)?;
    }
    Ok(())
}
