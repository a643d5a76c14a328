//! Rows, to arrays and namespaces and back.

use std::rc::Rc;

use super::{JsonItem, JsonRow, JsonStyle};
use crate::array::{Class, Error, Kind, Result, Value, check_size, deeper, structure};
use crate::eval::Machine;
use crate::primitive::arguments::is_text;
use crate::runtime::apl::namespace;
use crate::runtime::apl::session::AplState;

/// Starts a name that APL could not spell, and stands around the code of each character that it lacks.
const ESCAPE: char = '⍙';

/// Read from the last row, each object or array finds what is in it already made.
pub(super) fn value(machine: &mut Machine, rows: Vec<JsonRow>, style: &JsonStyle) -> Result<Value> {
    let mut made: Vec<(usize, String, Value)> = Vec::new();
    for JsonRow { depth, name, item } in rows.into_iter().rev() {
        let inside = std::iter::from_fn(|| made.pop_if(|(own, ..)| *own > depth));
        let value = match item {
            JsonItem::Array => Value::list(inside.map(|(.., value)| value)),
            JsonItem::Object => {
                let space = namespace::in_root(machine);
                namespace::set_name(machine, &space, "[JSON object]")?;
                for (_, name, value) in inside {
                    namespace::set(machine, &space, &mangled(&name), value)?;
                }
                space
            }
            leaf => leaf.into_value(style),
        };
        made.push((depth, name, value));
    }
    Ok(made.pop().map_or(Value::list([]), |(.., value)| value))
}

pub(super) fn rows(machine: &Machine, value: &Value, style: &JsonStyle) -> Result<Vec<JsonRow>> {
    let mut export = Export { machine, style, rows: Vec::new(), open_spaces: Default::default() };
    export.add(0, String::new(), value).map(|()| export.rows)
}

struct Export<'a> {
    machine: &'a Machine,
    style: &'a JsonStyle,
    rows: Vec<JsonRow>,
    /// The addresses of the namespaces that the present value is inside.
    open_spaces: foldhash::HashSet<usize>,
}

impl Export<'_> {
    fn add(&mut self, depth: usize, name: String, value: &Value) -> Result<()> {
        check_size(4, Kind::Boxed)?;
        if let Some(item) = leaf(value, self.style) {
            self.rows.push(JsonRow { depth, name, item });
            return Ok(());
        }
        match value {
            Value::Namespace(_) if is_same_space(value, &self.machine.state::<AplState>().null) => {
                Err(Error::domain("⎕NULL is written as null only with ⍠'Null' ⎕NULL"))
            }
            Value::Namespace(space) => {
                let address = Rc::as_ptr(&space.scope).addr();
                if !self.open_spaces.insert(address) {
                    return Err(Error::domain(
                        "JSON cannot hold a namespace that is inside itself",
                    ));
                }
                self.rows.push(JsonRow { depth, name, item: JsonItem::Object });
                let mut names = namespace::names(self.machine, space);
                names.sort();
                for name in names {
                    let member = namespace::get(self.machine, space, &name);
                    if let Some(member) = member.filter(|member| member.class() == Class::Data) {
                        deeper(|| self.add(depth + 1, unmangled(&name), &member))?;
                    }
                }
                self.open_spaces.remove(&address);
                Ok(())
            }
            Value::Array(array) if array.rank() == 1 => {
                self.rows.push(JsonRow { depth, name, item: JsonItem::Array });
                array
                    .iter()
                    .try_for_each(|item| deeper(|| self.add(depth + 1, String::new(), &item)))
            }
            Value::Array(array) if array.rank() > 1 && self.style.splits_high_ranks => {
                let rows = structure::split(array, array.rank() - 1, &self.machine.profile)?;
                deeper(|| self.add(depth, name, &rows.into()))
            }
            _ if value.rank() > 1 => {
                Err(Error::domain("JSON has no matrices; ⍠'HighRank' 'Split' writes their rows"))
            }
            _ => Err(Error::domain("JSON cannot hold an enclosed array, unless that is raw text")),
        }
    }
}

/// The item for a value that has nothing inside it.
pub(super) fn leaf(value: &Value, style: &JsonStyle) -> Option<JsonItem> {
    match value {
        _ if value.is_number() => Some(JsonItem::Number(value.clone())),
        _ if is_text(value) => value.as_text().map(JsonItem::Text),
        _ if style.null.as_ref().is_some_and(|null| is_same_space(value, null)) => {
            Some(JsonItem::Raw("null".into()))
        }
        _ => raw_text(value).map(JsonItem::Raw),
    }
}

/// The text in an enclosed vector of characters.
pub(super) fn raw_text(value: &Value) -> Option<String> {
    value.as_array().filter(|array| array.rank() == 0)?.get(0).as_text()
}

pub(super) fn is_same_space(one: &Value, other: &Value) -> bool {
    matches!((one, other), (Value::Namespace(one), Value::Namespace(other)) if Rc::ptr_eq(&one.scope, &other.scope))
}

fn is_kept(character: char) -> bool {
    matches!(character, '0'..='9' | 'A'..='Z' | 'a'..='z' | '_' | '∆' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ü')
}

fn mangled(name: &str) -> String {
    if name.chars().all(is_kept) && name.starts_with(|first: char| !first.is_ascii_digit()) {
        return name.into();
    }
    let spell =
        |own| if is_kept(own) { own.into() } else { format!("{ESCAPE}{}{ESCAPE}", u32::from(own)) };
    std::iter::once(ESCAPE.into()).chain(name.chars().map(spell)).collect()
}

fn unmangled(name: &str) -> String {
    let read = |(index, piece): (usize, &str)| match index % 2 {
        0 => Some(piece.to_owned()),
        _ => char::from_u32(piece.parse().ok()?).map(String::from),
    };
    let original = name
        .strip_prefix(ESCAPE)
        .and_then(|rest| rest.split(ESCAPE).enumerate().map(read).collect());
    original.filter(|original: &String| mangled(original) == name).unwrap_or_else(|| name.into())
}
