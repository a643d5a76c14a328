//! String literals, whose escapes are Go's.

use crate::array::{Error, Result};

/// The text that a literal, with its quotes, stands for.
pub(super) fn unquote(literal: &str) -> Result<String> {
    let mut characters = literal.chars();
    let mark = characters
        .next()
        .filter(|mark| "\"'`".contains(*mark) && characters.next_back() == Some(*mark));
    let (Some(mark), mut rest) = (mark, characters.as_str()) else {
        return Err(Error::syntax("this must be a string in quotes"));
    };
    // `\x` and octal escapes stand for bytes, several of which may make one character.
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\').filter(|_| mark != '`') {
        bytes.extend(plain.bytes());
        let length = unescape(escape, mark, &mut bytes)
            .ok_or_else(|| Error::syntax("this string has an unknown escape"))?;
        rest = &escape[length..];
    }
    bytes.extend(rest.bytes());
    String::from_utf8(bytes)
        .map_err(|_| Error::syntax("the bytes of this string are not valid UTF-8"))
}

/// Adds the bytes of the escape that starts `text`, and gives its length.
fn unescape(text: &str, mark: char, bytes: &mut Vec<u8>) -> Option<usize> {
    let number = |digits: std::ops::Range<usize>, radix| {
        u32::from_str_radix(text.get(digits).filter(|digits| !digits.starts_with('+'))?, radix).ok()
    };
    let (byte, length) = match text.chars().next()? {
        'x' => (number(1..3, 16)?, 3),
        '0'..='7' => (number(0..3, 8)?, 3),
        letter @ ('u' | 'U') => {
            let length = if letter == 'u' { 5 } else { 9 };
            bytes.extend(char::from_u32(number(1..length, 16)?)?.to_string().bytes());
            return Some(length);
        }
        itself if itself == mark || itself == '\\' => (itself.into(), 1),
        letter => (7 + "abtnvfr".find(letter)? as u32, 1),
    };
    bytes.push(byte.try_into().ok()?);
    Some(length)
}

/// A literal between `mark`s that reads back as `text`.
pub(super) fn quote(text: &str, mark: char, ascii_only: bool) -> String {
    const ESCAPES: [(char, char); 7] = [
        ('\x07', 'a'),
        ('\x08', 'b'),
        ('\x0c', 'f'),
        ('\n', 'n'),
        ('\r', 'r'),
        ('\t', 't'),
        ('\x0b', 'v'),
    ];
    let mut quoted = String::from(mark);
    for letter in text.chars() {
        let code = u32::from(letter);
        if letter == mark || letter == '\\' {
            quoted.extend(['\\', letter]);
        } else if let Some(&(_, name)) = ESCAPES.iter().find(|escape| escape.0 == letter) {
            quoted.extend(['\\', name]);
        } else if is_printable(letter) && (letter.is_ascii() || !ascii_only) {
            quoted.push(letter);
        } else {
            quoted += &match code {
                ..0x80 => format!("\\x{code:02x}"),
                0x80..0x1_0000 => format!("\\u{code:04x}"),
                _ => format!("\\U{code:08x}"),
            };
        }
    }
    quoted.push(mark);
    quoted
}

pub(super) fn is_printable(letter: char) -> bool {
    // A letter is put first because only a leading combining mark is escaped.
    letter.is_ascii_graphic() || String::from_iter(['a', letter]).escape_debug().count() == 2
}
