//! How values are shown, with boxing off.

use std::borrow::Cow;

use super::execute::unbound;
use super::namespace;
use super::primitives;
use super::session::Session;
use crate::array::{Array, Class, Result, Shape, Value, deeper, poll};
use crate::display::spaced::{self, Spaced};
use crate::display::{Notation, Picture, check_printable, fields};
use crate::eval::{Derived, Machine};

/// A number that would start with more zeros than this after its point is scaled.
const MOST_LEADING_ZEROS: i64 = 5;

fn notation(precision: usize) -> Notation {
    Notation {
        minus: Cow::Borrowed("¯"),
        infinity: Cow::Borrowed("∞"),
        exponent: Cow::Borrowed("E"),
        complex: Cow::Borrowed("J"),
        digits: Some(precision),
        rounds_halves_up: true,
        plain: -1 - MOST_LEADING_ZEROS..precision as i64,
        ..Notation::CONVENTIONAL
    }
}

fn picture(value: &Value, precision: usize, gaps: bool) -> Result<Picture> {
    let spell = |atom: &Value| match atom {
        Value::Namespace(space) => Ok(namespace::display_form(space)),
        _ => Ok("∇".into()),
    };
    Spaced::new(&notation(precision), &spell).picture(value, gaps)
}

/// Numbers in fields: dyadic `⍕`.
pub(super) fn format_by(specification: &[i64], numbers: &Array) -> Result<Value> {
    fields::format_by(specification, numbers, &notation(0))
}

/// A number with so many places after its point, or if that is negative scaled, with so many digits.
pub(super) fn to_places(number: &Value, places: i64) -> Result<String> {
    fields::show(number, places, &notation(0))
}

pub(super) fn print(machine: &mut Machine, value: &Value) -> Result<()> {
    lines(machine, value)?.iter().try_for_each(|line| machine.host.print_line(line))
}

pub(super) fn lines(machine: &Machine, value: &Value) -> Result<Vec<String>> {
    let precision = machine.state::<Session>().precision;
    if value.class() != Class::Data {
        check_printable(value, size_of::<Value>(), Array::len)?;
        let mut text = String::new();
        write_operation(value, precision, &mut text)?;
        return Ok(vec![text]);
    }
    picture(value, precision, true)?.lines()
}

/// The characters that show a value. A simple array keeps its rank, and a nested one becomes a
/// vector if it has only vectors and scalars in it, and otherwise a matrix.
pub(super) fn format(machine: &Machine, value: Value) -> Result<Value> {
    if primitives::is_text(&value) {
        return Ok(value);
    }
    let is_simple = primitives::is_simple(&value);
    let picture = picture(&value, machine.state::<Session>().precision, !is_simple)?;
    let mut shape = match value.shape() {
        [leading @ .., _] if is_simple => Shape::from_slice(leading),
        _ if spaced::is_one_line(&value) => Shape::new(),
        _ => Shape::from_elem(picture.height(), 1),
    };
    shape.push(picture.width());
    Ok(Array::new(shape, picture.characters()?).into())
}

/// The matrix of the lines that show a value.
pub(super) fn format_matrix(machine: &Machine, value: &Value) -> Result<Value> {
    let picture = picture(value, machine.state::<Session>().precision, true)?;
    Ok(Array::new([picture.height(), picture.width()], picture.characters()?).into())
}

/// Writes a function or an operator as it could be typed.
fn write_operation(value: &Value, precision: usize, text: &mut String) -> Result<()> {
    poll()?;
    match unbound(value) {
        Value::Primitive(primitive) => text.push_str(primitive.spelling),
        Value::Closure(closure) => text.push_str(closure.block.text()),
        Value::Native(native) => text.push_str(native.name),
        Value::Derived(derived) => deeper(|| write_derived(derived, precision, text))?,
        array => {
            let shown = picture(array, precision, true)?.lines()?.join(" ");
            text.push_str(&if primitives::is_text(array) {
                format!("'{}'", shown.replace('\'', "''"))
            } else {
                shown
            });
        }
    }
    Ok(())
}

fn write_derived(derived: &Derived, precision: usize, text: &mut String) -> Result<()> {
    let mut write = |before: &str, part: &Value, is_bare: bool, after: &str| {
        let is_train =
            matches!(part, Value::Derived(part) if !matches!(**part, Derived::Modified { .. }));
        let is_grouped = is_train || !is_bare && matches!(unbound(part), Value::Derived(_));
        text.extend([before, if is_grouped { "(" } else { "" }]);
        write_operation(part, precision, text)?;
        text.extend([if is_grouped { ")" } else { "" }, after]);
        Ok(())
    };
    match derived {
        Derived::Modified { modifier, left, .. } if modifier.is_primitive(&primitives::OUTER) => {
            write("∘.", left, false, "")
        }
        Derived::Modified { modifier, left, right } if modifier.is_primitive(&primitives::AXIS) => {
            write("", left, true, "")?;
            write("[", right, true, "]")
        }
        Derived::Modified { .. } | Derived::Curried { .. } => derived
            .parts()
            .enumerate()
            .try_for_each(|(index, part)| write("", part, index == 0, "")),
        _ => derived
            .parts()
            .enumerate()
            .try_for_each(|(index, part)| write(if index == 0 { "" } else { " " }, part, true, "")),
    }
}
