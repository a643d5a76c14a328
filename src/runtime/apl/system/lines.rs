//! Text that has lines: in one vector with line endings, in a vector of vectors, or in a matrix.

use crate::array::{Array, Data, Kind, Result, Value, check_size, structure};
use crate::eval::Machine;
use crate::primitive::arguments::{is_simple, text, vector};

/// Each of these ends a line, as does a carriage return and a line feed together.
const ENDINGS: [char; 7] = ['\n', '\r', '\u{85}', '\u{b}', '\u{c}', '\u{2028}', '\u{2029}'];

/// Each line and its ending. The last has none, and is empty if the text ends with a line ending.
pub(super) fn with_endings(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let remaining = rest.take()?;
        let Some(end) = remaining.find(ENDINGS) else { return Some((remaining, "")) };
        let (line, after) = remaining.split_at(end);
        let length = if after.starts_with("\r\n") { 2 } else { after.ceil_char_boundary(1) };
        rest = Some(&after[length..]);
        Some((line, &after[..length]))
    })
}

/// The lines of a file, whose last line ending starts no further line.
pub(super) fn split(text: &str) -> impl Iterator<Item = &str> {
    with_endings(text).filter(|parts| *parts != ("", "")).map(|(line, _)| line)
}

/// The text with `ending` in place of each line ending.
pub(super) fn normalised(text: &str, ending: &str) -> String {
    let parts = |(line, own): (_, &str)| [line, if own.is_empty() { "" } else { ending }];
    with_endings(text).flat_map(parts).collect()
}

/// The items of a nested vector, the rows of a matrix, or a simple vector as the only one.
pub(super) fn texts(machine: &Machine, value: &Value) -> Result<Vec<String>> {
    let items = match value {
        Value::Array(matrix) if matrix.rank() == 2 => {
            structure::split(matrix, 1, &machine.profile)?
        }
        _ if is_simple(value) => return Ok(vec![text(value)?]),
        _ => vector(value.clone())?,
    };
    items.iter().map(|item| text(&item)).collect()
}

/// A vector of vectors of characters, even if there are none.
pub(super) fn nested<T: AsRef<str>>(lines: impl IntoIterator<Item = T>) -> Result<Value> {
    let item = |line: T| check_size(8, Kind::Boxed).map(|()| Value::text(line.as_ref()));
    Ok(list_or_empty(lines.into_iter().map(item).collect::<Result<_>>()?, Value::text("")))
}

/// A vector of the items, which has this prototype if it is empty.
pub(super) fn list_or_empty(items: Vec<Value>, prototype: Value) -> Value {
    match prototype {
        Value::Array(_) if items.is_empty() => {
            Array::list(Data::Boxed(items.into())).with_fill(Some(prototype)).into()
        }
        _ => Value::list(items),
    }
}

/// The matrix of the lines, padded with blanks.
pub(super) fn matrix<T: AsRef<str>>(lines: &[T]) -> Result<Value> {
    let width = lines.iter().map(|line| line.as_ref().chars().count()).max().unwrap_or(0);
    check_size(width.saturating_mul(lines.len()), Kind::C32)?;
    let padded = lines
        .iter()
        .flat_map(|line| line.as_ref().chars().chain(std::iter::repeat(' ')).take(width));
    Ok(Array::new([lines.len(), width], Data::text(&padded.collect::<String>())).into())
}
