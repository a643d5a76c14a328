//! Text as a string literal, with the escapes of Go.

/// A literal between `mark`s that reads back as `text`.
pub(crate) fn quote(text: &str, mark: char, ascii_only: bool) -> String {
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
