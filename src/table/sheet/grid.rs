//! Cutting a text into rows of fields, in each way that a sheet may have been saved.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::{NOTATION_HEADING, NOTATION_TAG};
use crate::source::Span;

#[derive(Clone, Debug)]
pub(super) struct GridField {
    /// Without quotes, escapes or the blanks around it.
    pub text: String,
    pub span: Span,
}

pub(super) type GridRow = Vec<GridField>;

impl GridField {
    fn new(text: &str, place: Range<usize>) -> GridField {
        let text = text.trim();
        // The apostrophe keeps a spreadsheet from taking the rest for a formula.
        let unguarded = text
            .strip_prefix(['\'', '‘', '’'])
            .filter(|rest| rest.starts_with(['=', '+', '-', '@']));
        GridField {
            text: unguarded.unwrap_or(text).to_owned(),
            span: Span::new(place.start, place.end),
        }
    }
}

/// The rows of a text by each format in turn. Only the right one yields a matrix.
pub(super) fn readings(text: &str) -> impl Iterator<Item = Vec<GridRow>> {
    let formats: [fn(&str) -> Vec<GridRow>; 6] = [
        markdown,
        drawn,
        |text| delimited(text, b'\t'),
        |text| delimited(text, b';'),
        |text| delimited(text, b','),
        |text| delimited(text, b'|'),
    ];
    formats.into_iter().map(move |format| format(text))
}

/// The fields of a row that lies at `place`, each with the place where its text is found there.
fn located<'a>(
    text: &str,
    mut place: Range<usize>,
    fields: impl Iterator<Item = &'a str>,
) -> GridRow {
    let locate = |field: &str| match text[place.clone()].find(field.trim()) {
        Some(offset) => {
            let start = place.start + offset;
            place.start = start + field.trim().len();
            GridField::new(field, start..place.start)
        }
        None => GridField::new(field, place.clone()),
    };
    fields.map(locate).collect()
}

fn delimited(text: &str, delimiter: u8) -> Vec<GridRow> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut rows, mut record, mut start) = (Vec::new(), csv::StringRecord::new(), 0);
    while reader.read_record(&mut record).unwrap_or(false) {
        let end = text.floor_char_boundary(reader.position().byte() as usize);
        // The fence around a sheet that was copied from a page is no part of it.
        if !text[start..end].trim_start().starts_with("```") {
            rows.push(located(text, start..end, record.iter()));
        }
        start = end;
    }
    rows
}

/// The grid that `gerth table` draws, whose row of headings has no left border.
fn drawn(text: &str) -> Vec<GridRow> {
    let rows = lines(text, 0).filter(|(line, _)| line.contains('│'));
    rows.map(|(line, place)| {
        located(text, place, line.strip_prefix('│').unwrap_or(line).split('│'))
    })
    .collect()
}

fn lines(text: &str, mut end: usize) -> impl Iterator<Item = (&str, Range<usize>)> {
    text.split_inclusive('\n').map(move |line| {
        end += line.len();
        (line, end - line.len()..end)
    })
}

/// The rows of a page's tables, and then its block of notation as a spreadsheet would have it.
fn markdown(page: &str) -> Vec<GridRow> {
    let (mut rows, mut notation) = (Vec::new(), vec![vec![GridField::new(NOTATION_HEADING, 0..0)]]);
    let (mut row, mut cell, mut is_in_notation) = (GridRow::new(), String::new(), false);
    for (event, place) in Parser::new_ext(page, Options::ENABLE_TABLES).into_offset_iter() {
        match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(tag))) => {
                is_in_notation = &*tag == NOTATION_TAG;
            }
            Event::End(TagEnd::CodeBlock) => is_in_notation = false,
            Event::Text(text) if is_in_notation => notation.extend(
                lines(&text, place.start).map(|(line, place)| vec![GridField::new(line, place)]),
            ),
            Event::Start(Tag::TableCell) => cell.clear(),
            Event::Text(text) | Event::Code(text) | Event::InlineHtml(text) => cell += &text,
            Event::End(TagEnd::TableCell) => row.push(GridField::new(&cell, place)),
            Event::End(TagEnd::TableHead | TagEnd::TableRow) => rows.push(std::mem::take(&mut row)),
            _ => {}
        }
    }
    rows.extend(notation);
    rows
}
