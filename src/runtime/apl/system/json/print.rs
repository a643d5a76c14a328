//! Rows, to JSON or JSON5 text.

use super::parse::is_identifier;
use super::{JsonItem, JsonRow, JsonStyle};
use crate::array::{Kind, Result, check_size};
use crate::runtime::apl::system::csv::plain_number;

pub(super) fn text(rows: &[JsonRow], style: &JsonStyle) -> Result<String> {
    let (mut text, mut closers) = (String::new(), Vec::new());
    let start_line = |text: &mut String, depth: usize| {
        if !style.is_compact {
            text.extend(["\n", &"  ".repeat(depth)]);
        }
        check_size(if style.is_compact { 1 } else { depth }, Kind::I64)
    };
    for (index, row) in rows.iter().enumerate() {
        if closers.last() == Some(&'}') {
            match style.is_json5
                && is_identifier(&row.name)
                && (row.name.is_ascii() || !style.is_ascii)
            {
                true => text += &row.name,
                false => write_string(&row.name, style, &mut text),
            }
            text += if style.is_compact { ":" } else { ": " };
        }
        let next_depth = rows.get(index + 1).map_or(0, |next| next.depth);
        match &row.item {
            JsonItem::Number(number) => text += &plain_number(number)?,
            JsonItem::Text(string) => write_string(string, style, &mut text),
            JsonItem::Raw(raw) => text += raw,
            container => {
                let [opener, closer] =
                    if matches!(container, JsonItem::Object) { ['{', '}'] } else { ['[', ']'] };
                text.push(opener);
                if next_depth > row.depth {
                    closers.push(closer);
                    start_line(&mut text, next_depth)?;
                    continue;
                }
                text.push(closer);
            }
        }
        while closers.len() > next_depth {
            text.extend((style.is_json5 && !style.is_compact).then_some(','));
            start_line(&mut text, closers.len() - 1)?;
            text.extend(closers.pop());
        }
        if next_depth > 0 {
            text.push(',');
            start_line(&mut text, next_depth)?;
        }
    }
    Ok(text)
}

fn write_string(string: &str, style: &JsonStyle, text: &mut String) {
    let count = |quote| string.matches(quote).count();
    let quote = if style.is_json5 && count('\'') < count('"') { '\'' } else { '"' };
    text.push(quote);
    for character in string.chars() {
        match character {
            '\n' => *text += "\\n",
            '\r' => *text += "\\r",
            '\t' => *text += "\\t",
            '\u{8}' => *text += "\\b",
            '\u{c}' => *text += "\\f",
            _ if character == quote || character == '\\' => text.extend(['\\', character]),
            _ if character >= ' ' && (character.is_ascii() || !style.is_ascii) => {
                text.push(character)
            }
            ..='\u{ff}' if style.is_json5 => *text += &format!("\\x{:02X}", u32::from(character)),
            _ => text.extend(
                character.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04X}")),
            ),
        }
    }
    text.push(quote);
}
