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
