//! Bytes as editors save them, to clean text.

use std::borrow::Cow;
use std::rc::Rc;

use encoding_rs::{DecoderResult, Encoding, UTF_8};

use super::{Diagnostic, Source, Span};

pub(super) fn decode(name: &str, bytes: &[u8], lines_before: usize) -> Result<String, Diagnostic> {
    Ok(with_line_feeds(&characters(name, bytes, lines_before)?))
}

/// Decodes a file of data as a program is decoded, but leaves its line endings as they are.
pub(crate) fn decode_data<'a>(name: &str, bytes: &'a [u8]) -> Result<Cow<'a, str>, Diagnostic> {
    match std::str::from_utf8(bytes) {
        // Data, unlike a program, may well have NULs.
        Ok(text) => Ok(text.strip_prefix('\u{FEFF}').unwrap_or(text).into()),
        Err(_) => characters(name, bytes, 0),
    }
}

fn characters<'a>(
    name: &str,
    bytes: &'a [u8],
    lines_before: usize,
) -> Result<Cow<'a, str>, Diagnostic> {
    if let Some(encoding) = unmarked_or_unsupported(bytes) {
        return Err(Diagnostic::new(format!("{name} is not UTF-8 text"))
            .note(format!("from line {} on, it looks like {encoding}", lines_before + 1))
            .help("save it as UTF-8"));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    let body = &bytes[mark..];
    match encoding.decode_without_bom_handling_and_without_replacement(body) {
        Some(text) => Ok(text),
        None => Err(malformed(name, encoding, body, lines_before)),
    }
}

/// A lone carriage return ends a line too, unless the text has line feeds for that and it stands
/// between quotes, where it is part of a literal.
fn with_line_feeds(text: &str) -> String {
    if !text.contains('\r') {
        return text.to_owned();
    }
    let (has_line_feeds, mut open_quote) = (text.contains('\n'), None);
    let convert = |character| {
        match (open_quote, character) {
            (Some(_), '\r') if has_line_feeds => {}
            (_, '\r' | '\n') => {
                open_quote = None;
                return '\n';
            }
            (None, '"' | '\'') => open_quote = Some(character),
            (Some(quote), _) if quote == character => open_quote = None,
            _ => {}
        }
        character
    };
    text.replace("\r\n", "\n").chars().map(convert).collect()
}

/// Wide encodings that would otherwise pass for text full of NULs.
fn unmarked_or_unsupported(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Some("UTF-32"),
        [1..=0x7F, 0, 1..=0x7F, 0, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..] => Some(UNMARKED_UTF_16),
        _ => None,
    }
}

const UNMARKED_UTF_16: &str = "UTF-16 without a byte-order mark";

fn malformed(
    name: &str,
    encoding: &'static Encoding,
    body: &[u8],
    lines_before: usize,
) -> Diagnostic {
    let start = with_line_feeds(&valid_prefix(encoding, body)).len();
    let (lossy, _) = encoding.decode_without_bom_handling(body);
    let source = Rc::new(Source::new(name, with_line_feeds(&lossy)).after_lines(lines_before));
    let span = Span::new(start, start + char::REPLACEMENT_CHARACTER.len_utf8());
    let (line, _) = source.line_column(span.start);
    let diagnostic = Diagnostic::new(format!("line {line} is not valid {}", encoding.name()))
        .at(&source, span)
        .help("save it as UTF-8");
    if encoding == UTF_8 {
        diagnostic.note(format!("it looks like {}", likely_encoding(body)))
    } else {
        diagnostic
    }
}

fn valid_prefix(encoding: &'static Encoding, mut body: &[u8]) -> String {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut prefix = String::new();
    loop {
        prefix.reserve(body.len() + 4);
        match decoder.decode_to_string_without_replacement(body, &mut prefix, true) {
            (DecoderResult::OutputFull, read) => body = &body[read..],
            _ => return prefix,
        }
    }
}

fn likely_encoding(bytes: &[u8]) -> &'static str {
    let nuls = bytes.iter().filter(|&&byte| byte == 0).count();
    let is_binary = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    if nuls * 4 >= bytes.len() && nuls * 2 <= bytes.len() {
        UNMARKED_UTF_16
    } else if bytes.iter().any(is_binary) {
        "binary data"
    } else if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        "UTF-8 that is cut short or mixed with Windows-1252 (Latin-1)"
    } else {
        "Windows-1252 (Latin-1)"
    }
}
