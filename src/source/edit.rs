//! Changing parts of a user's file, and leaving the rest as their editor saved it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{Diagnostic, Source, Span, file, write_atomically};

/// Replaces spans of the file that `source` was read from. They are in order and do not overlap.
///
/// The file keeps its encoding, its byte-order mark and the end of each line. It is refused if it
/// has changed since it was read.
pub(crate) fn edit_file(source: &Source, edits: &[(Span, String)]) -> Result<(), Diagnostic> {
    let failed = |reason: &str| Diagnostic::new(format!("cannot update {}: {reason}", source.name));
    let path = source.path().ok_or_else(|| failed("it is not a file"))?;
    let saved = file::read(path)?;
    if Source::decode(&source.name, &saved)?.text != source.text {
        return Err(failed("it has changed since it was read"));
    }
    write_atomically(path, &edited(&saved, edits)).map_err(|error| failed(&error.to_string()))
}

fn edited(saved: &[u8], edits: &[(Span, String)]) -> Vec<u8> {
    let (encoding, mark) = Encoding::for_bom(saved).unwrap_or((UTF_8, 0));
    let (old, _) = encoding.decode_without_bom_handling(&saved[mark..]);
    // Spans count a CRLF as one byte. These are the offsets, so counted, at which the file has one.
    let pairs: Vec<usize> =
        old.match_indices("\r\n").enumerate().map(|(before, (at, _))| at - before).collect();
    let in_file = |at: u32| at as usize + pairs.partition_point(|&pair| pair < at as usize);
    let (mut text, mut copied) = (String::new(), 0);
    for (span, replacement) in edits {
        let start = in_file(span.start);
        text += &old[copied..start];
        text += &replacement.replace('\n', line_end_near(&old, start));
        copied = in_file(span.end);
    }
    text += &old[copied..];

    let mut bytes = saved[..mark].to_vec();
    if encoding == UTF_16LE {
        bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
    } else if encoding == UTF_16BE {
        bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
    } else {
        bytes.extend(text.bytes());
    }
    bytes
}

/// How the line before an offset ends, or else the first line.
fn line_end_near(text: &str, offset: usize) -> &'static str {
    match text[..offset].rfind('\n').or_else(|| text.find('\n')) {
        Some(end) if text[..end].ends_with('\r') => "\r\n",
        None if text.contains('\r') => "\r",
        _ => "\n",
    }
}
