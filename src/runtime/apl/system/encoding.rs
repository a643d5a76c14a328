//! The encodings of text files, by the names that `⎕NGET` and `⎕NPUT` know.

use encoding_rs::WINDOWS_1252;

use crate::array::{Error, Result, Value};
use crate::primitive::arguments::text;

#[derive(Clone, Copy, PartialEq, Eq)]
enum EncodingForm {
    Utf8,
    /// UTF-16 or UTF-32, by the bytes in a unit.
    Wide {
        width: usize,
        is_big_endian: bool,
    },
    Ascii,
    Windows1252,
}

const fn wide(width: usize, is_big_endian: bool) -> EncodingForm {
    EncodingForm::Wide { width, is_big_endian }
}

/// A form's first name is the one reported. UTF-32LE precedes UTF-16LE, whose mark starts its own.
const NAMES: [(&str, EncodingForm); 10] = [
    ("UTF-8", EncodingForm::Utf8),
    ("UTF-32LE", wide(4, false)),
    ("UTF-32BE", wide(4, true)),
    ("UTF-16LE", wide(2, false)),
    ("UTF-16BE", wide(2, true)),
    ("UTF-32", wide(4, false)),
    ("UTF-16", wide(2, false)),
    ("ASCII", EncodingForm::Ascii),
    ("Windows-1252", EncodingForm::Windows1252),
    ("ANSI", EncodingForm::Windows1252),
];

const MARK: &str = "\u{FEFF}";

#[derive(Clone, Copy)]
pub(super) struct TextEncoding {
    form: EncodingForm,
    /// Whether the file starts with a byte-order mark.
    pub is_marked: bool,
}

impl TextEncoding {
    pub const UTF_8: TextEncoding = TextEncoding { form: EncodingForm::Utf8, is_marked: false };

    /// `None` for an empty name.
    pub fn named(name: &Value) -> Result<Option<TextEncoding>> {
        let name = text(name)?.to_ascii_uppercase();
        let (base, is_marked) = match name.rsplit_once('-') {
            Some((base, suffix @ ("BOM" | "NOBOM"))) => (base, Some(suffix == "BOM")),
            _ if name.is_empty() => return Ok(None),
            _ => (&*name, None),
        };
        let (_, form) =
            NAMES.into_iter().find(|(own, _)| own.eq_ignore_ascii_case(base)).ok_or_else(|| {
                Error::domain(format!(
                    "the encodings are {}",
                    NAMES.map(|(name, _)| name).join(", ")
                ))
            })?;
        let is_marked = is_marked.unwrap_or(matches!(form, EncodingForm::Wide { .. }));
        Ok(Some(TextEncoding { form, is_marked: is_marked && form.is_unicode() }))
    }

    /// Whether any bytes at all would pass for it.
    pub fn is_code_page(self) -> bool {
        self.form == EncodingForm::Windows1252
    }

    pub fn name(self) -> String {
        let suffix = if self.is_marked { "-BOM" } else { "-NOBOM" };
        [self.form.name(), if self.form.is_unicode() { suffix } else { "" }].concat()
    }

    /// The text of a file, and its encoding: what its mark says, or else `given`, or else the likeliest.
    pub fn decode(bytes: &[u8], given: Option<TextEncoding>) -> Result<(String, TextEncoding)> {
        let marked = NAMES
            .iter()
            .find_map(|(_, form)| Some((*form, bytes.strip_prefix(&*form.encode(MARK)?)?)));
        let (form, body) = marked.unwrap_or_else(|| {
            (given.map_or_else(|| EncodingForm::likeliest(bytes), |given| given.form), bytes)
        });
        let text = form.decode(body).ok_or_else(|| {
            Error::domain(format!(
                "this is not valid {}; name its encoding, or save it as UTF-8",
                form.name()
            ))
        })?;
        Ok((text, TextEncoding { form, is_marked: marked.is_some() }))
    }

    pub fn encode(self, text: &str) -> Result<Vec<u8>> {
        let bytes = self.form.encode(&[if self.is_marked { MARK } else { "" }, text].concat());
        bytes.ok_or_else(|| {
            Error::domain(format!("{} lacks a character of this text", self.form.name()))
        })
    }
}

impl EncodingForm {
    fn name(self) -> &'static str {
        NAMES.iter().find(|(_, form)| *form == self).map_or("", |(name, _)| name)
    }

    fn is_unicode(self) -> bool {
        matches!(self, EncodingForm::Utf8 | EncodingForm::Wide { .. })
    }

    fn likeliest(bytes: &[u8]) -> EncodingForm {
        match bytes {
            [1..=0xFF, 0, 0, 0, ..] => wide(4, false),
            [0, 0, 0, 1..=0xFF, ..] => wide(4, true),
            [1..=0xFF, 0, 1..=0xFF, 0, ..] => wide(2, false),
            [0, 1..=0xFF, 0, 1..=0xFF, ..] => wide(2, true),
            // Text that is UTF-8 in part is damaged, and no code page would read it rightly.
            _ if bytes.is_ascii() || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) => {
                EncodingForm::Utf8
            }
            _ => EncodingForm::Windows1252,
        }
    }

    fn decode(self, bytes: &[u8]) -> Option<String> {
        let (width, is_big_endian) = match self {
            EncodingForm::Wide { width, is_big_endian } => (width, is_big_endian),
            EncodingForm::Ascii if !bytes.is_ascii() => return None,
            EncodingForm::Utf8 | EncodingForm::Ascii => {
                return str::from_utf8(bytes).ok().map(String::from);
            }
            EncodingForm::Windows1252 => {
                return Some(WINDOWS_1252.decode_without_bom_handling(bytes).0.into());
            }
        };
        let shift_in = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
        let units = bytes.chunks(width).map(|unit| {
            if is_big_endian {
                unit.iter().fold(0, shift_in)
            } else {
                unit.iter().rfold(0, shift_in)
            }
        });
        match width {
            _ if !bytes.len().is_multiple_of(width) => None,
            2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
            _ => units.map(char::from_u32).collect(),
        }
    }

    fn encode(self, text: &str) -> Option<Vec<u8>> {
        let (width, is_big_endian) = match self {
            EncodingForm::Wide { width, is_big_endian } => (width, is_big_endian),
            EncodingForm::Ascii if !text.is_ascii() => return None,
            EncodingForm::Utf8 | EncodingForm::Ascii => return Some(text.into()),
            EncodingForm::Windows1252 => {
                let (bytes, _, is_lossy) = WINDOWS_1252.encode(text);
                return (!is_lossy).then(|| bytes.into());
            }
        };
        let units: Vec<u32> = match width {
            2 => text.encode_utf16().map(u32::from).collect(),
            _ => text.chars().map(u32::from).collect(),
        };
        let byte = |unit: u32, index| {
            unit.to_le_bytes()[if is_big_endian { width - 1 - index } else { index }]
        };
        Some(
            units
                .into_iter()
                .flat_map(|unit| (0..width).map(move |index| byte(unit, index)))
                .collect(),
        )
    }
}
