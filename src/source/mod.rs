//! Text that the user wrote: reading it, pointing into it, and reporting on it.

pub(crate) mod columns;
mod decode;
mod diagnostic;
mod edit;
pub(crate) mod escape;
mod file;
mod look_alike;
#[cfg(test)]
mod tests;
mod words;
mod write;

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub(crate) use decode::decode_data;
pub(crate) use diagnostic::Diagnostic;
pub(crate) use edit::edit_file;
pub(crate) use file::nearest_file;
pub(crate) use look_alike::unknown_token;
pub(crate) use words::{composed, excerpt, nearest};
pub(crate) use write::write_atomically;

const STANDARD_INPUT: &str = "<stdin>";

/// A named piece of text: a file, standard input or an argument.
#[derive(Clone)]
pub(crate) struct Source {
    name: String,
    path: Option<PathBuf>,
    text: String,
    /// How many lines of the same stream came before the text.
    lines_before: usize,
}

impl Source {
    /// Takes the text as it is. Text from outside the program goes through [`Source::decode`].
    pub(crate) fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source { name: name.into(), path: None, text: text.into(), lines_before: 0 }
    }

    /// The same text, as the part of a stream that follows so many lines.
    pub(crate) fn after_lines(self, lines_before: usize) -> Source {
        Source { lines_before, ..self }
    }

    /// Reads and decodes a file.
    pub(crate) fn read(path: &Path) -> Result<Source, Diagnostic> {
        let source = Source::decode(path.display().to_string(), &file::read(path)?)?;
        Ok(Source { path: Some(path.to_owned()), ..source })
    }

    /// Reads and decodes all of standard input.
    pub(crate) fn read_standard_input() -> Result<Source, Diagnostic> {
        Source::decode(STANDARD_INPUT, &file::read_standard_input()?)
    }

    /// Reads what a word of the command line names: a file, or for `-` standard input.
    pub(crate) fn read_argument(path: impl AsRef<Path>) -> Result<Source, Diagnostic> {
        let path = path.as_ref();
        if path == "-" { Source::read_standard_input() } else { Source::read(path) }
    }

    /// Decodes UTF-8, or UTF-16 with a byte-order mark, and makes every line end a line feed.
    pub(crate) fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Source, Diagnostic> {
        Source::decode_after_lines(name, bytes, 0)
    }

    /// Decodes the part of a stream that follows so many lines.
    pub(crate) fn decode_after_lines(
        name: impl Into<String>,
        bytes: &[u8],
        lines_before: usize,
    ) -> Result<Source, Diagnostic> {
        let name = name.into();
        let text = decode::decode(&name, bytes, lines_before)?;
        Ok(Source::new(name, text).after_lines(lines_before))
    }

    /// The same text, as what an editor holds in place of a file.
    pub(crate) fn with_path(self, path: Option<&Path>) -> Source {
        Source { path: path.map(Path::to_owned), ..self }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn is_standard_input(&self) -> bool {
        self.path.is_none() && self.name == STANDARD_INPUT
    }

    /// The file that the text was read from, if any.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// The text under a span; nothing for a span of some other source.
    pub(crate) fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// The line and the column of a byte offset. Both count from 1, the column in characters.
    pub(crate) fn line_column(&self, offset: u32) -> (usize, usize) {
        let before = &self.text[..self.text.floor_char_boundary(offset as usize)];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let line = self.lines_before + before.bytes().filter(|&byte| byte == b'\n').count() + 1;
        (line, before[line_start..].chars().count() + 1)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Source({:?})", self.name)
    }
}

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// Offsets fit, because larger texts are refused when they are read.
    pub(crate) fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    /// The least span that covers both.
    pub(crate) fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A span together with its source.
#[derive(Clone, Debug)]
pub(crate) struct Location {
    pub source: Rc<Source>,
    pub span: Span,
}

/// Writes `file:line:column`.
impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.source.line_column(self.span.start);
        write!(formatter, "{}:{line}:{column}", self.source.name())
    }
}
