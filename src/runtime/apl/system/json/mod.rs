//! `⎕JSON`.
//!
//! Between JSON text and APL's arrays and namespaces stands a flat list of [`JsonRow`]s, one for each
//! value. It is the matrix that the option `Format` `'M'` shows, and needs no recursion to read or
//! to write. `parse` and `print` go between it and text, and `data` between it and APL's values.

mod data;
mod parse;
mod print;

use super::lines;
use super::variant::VariantOptions;
use crate::array::{Array, Error, Result, Value};
use crate::eval::{Machine, Primitive};
use crate::primitive::arguments::{integer, is_text, text, truth};
use crate::runtime::apl::session::AplState;

pub(super) const OPTIONS: &[&str] =
    &["Format", "Compact", "Null", "HighRank", "Charset", "Dialect"];

pub(super) static JSON: Primitive = Primitive::new("⎕JSON", "JSON convert")
    .help("0 ⎕JSON ⍵ reads JSON, with namespaces for objects and ⊂'true' for true. 1 ⎕JSON ⍵ writes it. Without ⍺, text is read and anything else written.")
    .examples("(⎕JSON'{\"size\": [2, 3]}').size\n\t2 3\n⎕JSON 1 'two'(⊂'null')\n\t[1,\"two\",null]")
    .monad(|machine, right| convert(machine, &VariantOptions::default(), None, right))
    .dyad(|machine, left, right| convert(machine, &VariantOptions::default(), Some(left), right));

/// One value. What is inside an object or an array follows it, one level deeper.
struct JsonRow {
    depth: usize,
    /// Empty unless the value is a member of an object.
    name: String,
    item: JsonItem,
}

enum JsonItem {
    Object,
    Array,
    Number(Value),
    Text(String),
    /// What APL has no value for, such as `true`, as it is spelled.
    Raw(String),
}

/// The options of one call.
struct JsonStyle {
    is_json5: bool,
    is_compact: bool,
    is_ascii: bool,
    splits_high_ranks: bool,
    /// `⎕NULL`, if that is to stand for `null`.
    null: Option<Value>,
}

pub(super) fn convert(
    machine: &mut Machine,
    options: &VariantOptions,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let is_matrix = options.choice("Format", &[("D", false), ("M", true)])?;
    let style = JsonStyle::of(machine, options)?;
    if left.map_or(Ok(!is_text(&right)), |left| truth(&left))? {
        let rows = if is_matrix {
            rows_of_matrix(machine, &right, &style)?
        } else {
            data::rows(machine, &right, &style)?
        };
        return Ok(Value::text(&print::text(&rows, &style)?));
    }
    let rows = parse::rows(&lines::texts(machine, &right)?.join("\n"), style.is_json5)?;
    if is_matrix { Ok(matrix(rows, &style)) } else { data::value(machine, rows, &style) }
}

impl JsonStyle {
    fn of(machine: &Machine, options: &VariantOptions) -> Result<JsonStyle> {
        let null = &machine.state::<AplState>().null;
        Ok(JsonStyle {
            is_json5: options.choice("Dialect", &[("JSON", false), ("JSON5", true)])?,
            is_compact: options.flag(machine, "Compact", true)?,
            is_ascii: options.choice("Charset", &[("Unicode", false), ("ASCII", true)])?,
            splits_high_ranks: options.choice("HighRank", &[("Error", false), ("Split", true)])?,
            null: match options.get("Null") {
                Some(given) if data::is_same_space(given, null) => Some(null.clone()),
                Some(given) if data::raw_text(given).as_deref() != Some("null") => {
                    return Err(Error::domain("the option Null is ⊂'null' or ⎕NULL"));
                }
                _ => None,
            },
        })
    }
}

impl JsonItem {
    /// Its number in the last column of the matrix.
    fn code(&self) -> i64 {
        match self {
            JsonItem::Object => 1,
            JsonItem::Array => 2,
            JsonItem::Number(_) => 3,
            JsonItem::Text(_) => 4,
            JsonItem::Raw(word) if word == "null" => 5,
            JsonItem::Raw(_) => 6,
        }
    }

    /// An object or an array is empty here.
    fn into_value(self, style: &JsonStyle) -> Value {
        match (self, &style.null) {
            (JsonItem::Object | JsonItem::Array, _) => Value::list([]),
            (JsonItem::Number(number), _) => number,
            (JsonItem::Text(text), _) => Value::text(&text),
            (JsonItem::Raw(word), Some(null)) if word == "null" => null.clone(),
            (JsonItem::Raw(word), _) => Array::unit(Value::text(&word)).into(),
        }
    }
}

fn matrix(rows: Vec<JsonRow>, style: &JsonStyle) -> Value {
    let shape = [rows.len(), 4];
    let cells = rows.into_iter().flat_map(|JsonRow { depth, name, item }| {
        let code = item.code().into();
        [depth.into(), Value::text(&name), item.into_value(style), code]
    });
    Array::new(shape, cells.collect()).into()
}

fn rows_of_matrix(machine: &Machine, matrix: &Value, style: &JsonStyle) -> Result<Vec<JsonRow>> {
    let (Value::Array(matrix), &[count @ (1..), 4]) = (matrix, matrix.shape()) else {
        return Err(Error::domain("the matrix has four columns: depth, name, value and type"));
    };
    let mut rows: Vec<JsonRow> = Vec::new();
    for index in 0..count {
        let [depth, name, value, code] = [0, 1, 2, 3].map(|column| matrix.get(4 * index + column));
        let wrong = |what| {
            let row = index as i64 + machine.profile.origin;
            Error::domain(format!("in row {row}, the {what}"))
        };
        let item = match integer(machine, &code)? {
            1 => Some(JsonItem::Object),
            2 => Some(JsonItem::Array),
            code => data::leaf(&value, style).filter(|item| item.code().min(5) == code.min(5)),
        };
        let allowed =
            rows.last().map_or(0..=0, |last| 1..=last.depth + usize::from(last.item.code() < 3));
        let depth =
            usize::try_from(integer(machine, &depth)?).ok().filter(|depth| allowed.contains(depth));
        rows.push(JsonRow {
            depth: depth
                .ok_or_else(|| wrong("depth does not follow from that of the row before"))?,
            name: text(&name)?,
            item: item.ok_or_else(|| wrong("value is not of the type given"))?,
        });
    }
    Ok(rows)
}
