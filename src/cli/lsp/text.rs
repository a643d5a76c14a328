//! A document's text, and the conversion between byte offsets and the client's positions.

use std::path::Path;
use std::rc::Rc;

use lsp_types::{Position, Range, TextEdit};

use crate::source::{Source, Span};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// The unit in which the client counts columns. `𝕩` is four of the first and two of the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ColumnUnit {
    Utf8,
    Utf16,
}

impl ColumnUnit {
    pub fn width(self, text: &str) -> u32 {
        match self {
            ColumnUnit::Utf8 => text.len() as u32,
            ColumnUnit::Utf16 => text.encode_utf16().count() as u32,
        }
    }

    fn width_of(self, character: char) -> u32 {
        self.width(character.encode_utf8(&mut [0; 4]))
    }
}

/// A text as gerth reads it, with line feeds and no byte-order mark, and an index of its lines.
pub(super) struct EditorText {
    pub source: Rc<Source>,
    line_starts: Vec<u32>,
    pub encoding: ColumnUnit,
    /// The columns that a byte-order mark takes on the client's first line.
    mark_width: u32,
    line_end: &'static str,
}

impl EditorText {
    /// The text of an editor's buffer, which belongs at `path` if it has one.
    pub fn of_buffer(
        name: &str,
        path: Option<&Path>,
        buffer: &str,
        encoding: ColumnUnit,
    ) -> EditorText {
        let unmarked = buffer.strip_prefix(BYTE_ORDER_MARK).unwrap_or(buffer);
        let text = unmarked.replace("\r\n", "\n").replace('\r', "\n");
        EditorText {
            mark_width: encoding.width(&buffer[..buffer.len() - unmarked.len()]),
            line_end: if buffer.contains("\r\n") { "\r\n" } else { "\n" },
            ..EditorText::new(Rc::new(Source::new(name, text).with_path(path)), encoding)
        }
    }

    pub fn new(source: Rc<Source>, encoding: ColumnUnit) -> EditorText {
        let after_ends = source.text().match_indices('\n').map(|(end, _)| end as u32 + 1);
        let line_starts = [0].into_iter().chain(after_ends).collect();
        EditorText { source, line_starts, encoding, mark_width: 0, line_end: "\n" }
    }

    pub fn as_str(&self) -> &str {
        self.source.text()
    }

    /// A line without its end, counting from 0. Lines past the last are empty.
    pub fn line(&self, index: usize) -> Span {
        let length = self.as_str().len() as u32;
        let start = self.line_starts.get(index).copied().unwrap_or(length);
        Span { start, end: self.line_starts.get(index + 1).map_or(length, |next| next - 1) }
    }

    pub fn line_index(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// What stands on its line before an offset.
    pub fn before(&self, offset: u32) -> &str {
        self.source.slice(Span { start: self.line(self.line_index(offset)).start, end: offset })
    }

    pub fn position(&self, offset: u32) -> Position {
        let offset = self.as_str().floor_char_boundary(offset as usize) as u32;
        let line = self.line_index(offset) as u32;
        Position::new(line, self.first_column(line) + self.encoding.width(self.before(offset)))
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// A position past the end of its line is at that end, and one inside a character at its start.
    pub fn offset(&self, Position { line, character }: Position) -> u32 {
        let span = self.line(line as usize);
        let mut column = self.first_column(line);
        let found = self.source.slice(span).char_indices().find(|&(_, next)| {
            column += self.encoding.width_of(next);
            column > character
        });
        found.map_or(span.end, |(index, _)| span.start + index as u32)
    }

    /// A replacement, with the line ends that the buffer has.
    pub fn edit(&self, span: Span, replacement: &str) -> TextEdit {
        TextEdit::new(self.range(span), replacement.replace('\n', self.line_end))
    }

    /// The one replacement that turns this text into another, and spares their common ends.
    pub fn change_to(&self, new: &str) -> (Span, String) {
        let old = self.as_str();
        let same = |(one, other): (char, char)| (one == other).then_some(one.len_utf8());
        let start: usize = old.chars().zip(new.chars()).map_while(same).sum();
        let tails = old[start..].chars().rev().zip(new[start..].chars().rev());
        let kept: usize = tails.map_while(same).sum();
        (Span::new(start, old.len() - kept), new[start..new.len() - kept].to_owned())
    }

    fn first_column(&self, line: u32) -> u32 {
        if line == 0 { self.mark_width } else { 0 }
    }
}

/// Whether a cursor is in a span, or just after it.
pub(super) fn touches(span: Span, offset: u32) -> bool {
    span.start <= offset && offset <= span.end
}

/// Of things that stand in order, the one under a cursor, or else the one that ends there.
pub(super) fn under_cursor<T>(
    things: impl IntoIterator<Item = T>,
    offset: u32,
    span: impl Fn(&T) -> Span,
) -> Option<T> {
    let near = things.into_iter().filter(|thing| touches(span(thing), offset));
    near.min_by_key(|thing| span(thing).end == offset)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_comes_back_from_its_position() {
        for encoding in [ColumnUnit::Utf8, ColumnUnit::Utf16] {
            let text = EditorText::of_buffer("t", None, "\u{feff}a𝕩é\r\n\r𝕨‿b\n", encoding);
            assert_eq!(text.as_str(), "a𝕩é\n\n𝕨‿b\n");
            for (offset, _) in text.as_str().char_indices() {
                assert_eq!(text.offset(text.position(offset as u32)), offset as u32);
            }
        }
    }

    #[test]
    fn a_position_out_of_bounds_is_brought_within_them() {
        let text = EditorText::of_buffer("t", None, "𝕩+\nb", ColumnUnit::Utf16);
        let offsets = [(0, 1), (0, 2), (0, 99), (7, 0)]
            .map(|(line, column)| text.offset(Position::new(line, column)));
        assert_eq!(offsets, [0, 4, 5, 7]);
    }

    #[test]
    fn a_change_spares_the_common_ends() {
        let text = EditorText::of_buffer("t", None, "a→b→c", ColumnUnit::Utf8);
        assert_eq!(text.change_to("a→b→b→c"), (Span::new(8, 8), "b→".to_owned()));
    }
}
