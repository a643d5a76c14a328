//! Functions and operators as they are shown: as a tree, in boxes, or as they could be typed.

use super::{Trains, boxed, picture, tree::TreeDiagram};
use crate::array::{Array, Class, Result, Value, deeper, poll};
use crate::display::check_printable;
use crate::eval::Derived;
use crate::primitive::arguments::is_text;
use crate::primitive::axis::ALONG_AXIS;
use crate::primitive::map::TABLE_PROBING;
use crate::runtime::apl::execute::unbound;

pub(super) fn lines(operation: &Value, precision: usize, trains: Trains) -> Result<Vec<String>> {
    check_printable(operation, size_of::<Value>(), Array::len)?;
    match trains {
        Trains::Tree => tree(operation, precision)?.lines(),
        Trains::Boxes => boxed(&nested(operation, precision)?, precision)?.lines(),
        Trains::Text => Ok(vec![text(operation, precision)?]),
    }
}

/// What a derived function is made of.
enum Structure {
    /// An operator's spelling, and its one or two operands.
    Operator(String, Vec<Value>),
    Train(Vec<Value>),
}

fn structure(operation: &Value, precision: usize) -> Result<Option<Structure>> {
    poll()?;
    let Value::Derived(derived) = unbound(operation) else { return Ok(None) };
    Ok(Some(match &**derived {
        Derived::Modified { modifier, left, .. } if modifier.is_primitive(&TABLE_PROBING) => {
            Structure::Operator("∘.".into(), vec![left.clone()])
        }
        Derived::Modified { modifier, left, right } if modifier.is_primitive(&ALONG_AXIS) => {
            Structure::Operator(format!("[{}]", text(right, precision)?), vec![left.clone()])
        }
        Derived::Modified { modifier, left, right } => {
            let operands = [left.clone()].into_iter().chain(right.clone().present());
            Structure::Operator(text(modifier, precision)?, operands.collect())
        }
        _ => Structure::Train(derived.parts().cloned().collect()),
    }))
}

fn tree(operation: &Value, precision: usize) -> Result<TreeDiagram> {
    let branches = |parts: Vec<Value>| {
        deeper(|| parts.iter().map(|part| tree(part, precision)).collect::<Result<Vec<_>>>())
    };
    match structure(operation, precision)? {
        Some(Structure::Operator(spelling, operands)) if spelling == "∘." => TreeDiagram::fork(
            Some("."),
            [TreeDiagram::leaf("∘")].into_iter().chain(branches(operands)?).collect(),
        ),
        Some(Structure::Operator(spelling, operands)) => {
            TreeDiagram::fork(Some(&spelling), branches(operands)?)
        }
        Some(Structure::Train(tines)) => TreeDiagram::fork(None, branches(tines)?),
        None if operation.class() == Class::Data && operation.rank() > 0 && !is_text(operation) => {
            Ok(TreeDiagram::leaf(&format!("({})", text(operation, precision)?)))
        }
        None => Ok(TreeDiagram::leaf(&text(operation, precision)?)),
    }
}

/// An array that nests as the function does, with spellings for its leaves.
fn nested(operation: &Value, precision: usize) -> Result<Value> {
    let items = |parts: Vec<Value>| {
        deeper(|| parts.iter().map(|part| nested(part, precision)).collect::<Result<Vec<_>>>())
    };
    Ok(match structure(operation, precision)? {
        Some(Structure::Operator(spelling, operands)) => {
            let mut items = items(operands)?;
            items.insert(usize::from(spelling != "∘."), Value::text(&spelling));
            Value::list(items)
        }
        Some(Structure::Train(tines)) => Value::list(items(tines)?),
        None if operation.class() != Class::Data => Value::text(&text(operation, precision)?),
        None if operation.as_array().is_some() => operation.clone(),
        None => Value::list([operation.clone()]),
    })
}

fn text(operation: &Value, precision: usize) -> Result<String> {
    let mut text = String::new();
    write_operation(operation, precision, &mut text).map(|()| text)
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
            text.push_str(&if is_text(array) {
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
        Derived::Modified { modifier, left, .. } if modifier.is_primitive(&TABLE_PROBING) => {
            write("∘.", left, false, "")
        }
        Derived::Modified { modifier, left, right } if modifier.is_primitive(&ALONG_AXIS) => {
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
