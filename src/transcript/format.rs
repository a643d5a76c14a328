//! Reading and writing the lines of a transcript.
//!
//! Output is indented by a tab, but editors turn tabs into spaces, and a program's own lines may
//! be indented by spaces too. The language tells the two apart: a line that follows a complete
//! input is not a continuation of it.

use crate::source::Span;

/// Stands for an empty line of output, since editors strip a lone tab.
const EMPTY_LINE: &str = "#";

/// The last line of an expected output that accepts any error.
const ANY_ERROR: &str = "error:";

/// The least that an editor makes of a tab.
const NARROWEST_TAB: &str = "  ";

/// The stretches of a file that make up one transcript. In Markdown, the margins of lists and
/// quotations lie between them.
#[derive(Default)]
pub(crate) struct Stretches(Vec<Span>);

impl From<Span> for Stretches {
    fn from(span: Span) -> Stretches {
        Stretches(vec![span])
    }
}

impl Stretches {
    pub(super) fn push(&mut self, span: Span) {
        match self.0.last_mut() {
            Some(last) if last.end == span.start => last.end = span.end,
            _ => self.0.push(span),
        }
    }

    fn lines<'a>(&self, text: &'a str) -> Vec<TranscriptLine<'a>> {
        let lines_of = |stretch: &Span| {
            let mut end = stretch.start as usize;
            text[stretch.range()].split_inclusive('\n').map(move |text| {
                end += text.len();
                TranscriptLine { text, span: Span::new(end - text.len(), end) }
            })
        };
        self.0.iter().flat_map(lines_of).collect()
    }
}

/// A line with its line end.
#[derive(Clone, Copy)]
struct TranscriptLine<'a> {
    text: &'a str,
    span: Span,
}

impl TranscriptLine<'_> {
    fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    fn is_comment(&self) -> bool {
        self.text.strip_prefix('#').is_some_and(|rest| rest.starts_with([' ', '\n']))
    }

    fn is_indented_by_spaces(&self) -> bool {
        self.text.starts_with(NARROWEST_TAB) && !self.is_blank()
    }

    /// Whether it is one of the lines that only an output has.
    fn is_marker(&self) -> bool {
        self.text.trim() == EMPTY_LINE || self.text.trim_start().starts_with(ANY_ERROR)
    }
}

/// Some input and the output that it should give.
pub(super) struct Exchange {
    pub input: String,
    /// The input's first line.
    pub place: Span,
    /// The whole lines of the output, with their margins and line ends.
    pub output: Span,
    pub expected: String,
    /// What stands before each line of the output: the margin, and a tab or its spaces.
    indent: String,
    /// Whether it follows the last output directly, and so runs in the same session.
    pub continues: bool,
    /// A line that was taken for input, but may be an output that has lost its tab.
    pub doubtful_line: Option<Span>,
}

impl Exchange {
    pub fn accepts(&self, actual: &str) -> bool {
        let lines_agree = |(expected, actual): (&str, &str)| {
            expected == actual
                || expected == EMPTY_LINE && actual.is_empty()
                || expected == ANY_ERROR && actual.starts_with(ANY_ERROR)
        };
        // Missing lines at the end are empty ones.
        let count = self.expected.lines().count().max(actual.lines().count());
        let padded =
            |text| str::lines(text).map(str::trim_end).chain(std::iter::repeat("")).take(count);
        padded(&self.expected).zip(padded(actual)).all(lines_agree)
    }

    /// Whether it has an output that was told from the input by spaces alone.
    pub fn has_output_after_spaces(&self) -> bool {
        !self.output.range().is_empty() && !self.indent.ends_with('\t')
    }

    /// Output as it is written down. There is always a line, to part this input from the next.
    pub fn written(&self, output: &str) -> String {
        let indented = |line: &str| match line.trim_end() {
            "" => format!("{}{EMPTY_LINE}\n", self.indent),
            line => format!("{}{line}\n", self.indent),
        };
        output.trim_end().split('\n').map(indented).collect()
    }
}

/// The lines of an exchange, before it is known how wide the transcript's indent is.
struct DraftExchange<'a> {
    input: String,
    first: Span,
    end_of_input: u32,
    output: Vec<TranscriptLine<'a>>,
    continues: bool,
    doubtful_line: Option<Span>,
}

/// `is_complete` says whether some lines are a whole input.
pub(super) fn exchanges(
    text: &str,
    part: &Stretches,
    is_complete: impl FnMut(&str) -> bool,
) -> Vec<Exchange> {
    let lines = part.lines(text);
    let has_tabs = lines.iter().any(|line| line.text.starts_with('\t'));
    let drafts = drafts(&lines, has_tabs, is_complete);
    let spaces = |line: &TranscriptLine| line.text.len() - line.text.trim_start_matches(' ').len();
    let indent = match drafts.iter().flat_map(|draft| &draft.output).map(spaces).min() {
        Some(width) if !has_tabs => " ".repeat(width),
        _ => "\t".to_owned(),
    };
    let finish = |draft: DraftExchange| {
        let before = &text[..draft.first.start as usize];
        let margin = before.rsplit('\n').next().unwrap_or_default();
        let expected: String = draft.output.iter().map(|line| &line.text[indent.len()..]).collect();
        let end = draft.output.last().map_or(draft.end_of_input, |line| line.span.end);
        Exchange {
            input: draft.input.strip_suffix('\n').unwrap_or(&draft.input).to_owned(),
            place: draft.first,
            output: Span { start: draft.end_of_input, end },
            expected: expected.trim_end().to_owned(),
            indent: format!("{margin}{indent}"),
            continues: draft.continues,
            doubtful_line: draft.doubtful_line,
        }
    };
    drafts.into_iter().map(finish).collect()
}

fn drafts<'a>(
    lines: &[TranscriptLine<'a>],
    has_tabs: bool,
    mut is_complete: impl FnMut(&str) -> bool,
) -> Vec<DraftExchange<'a>> {
    let is_output = |line: &TranscriptLine| {
        if has_tabs { line.text.starts_with('\t') } else { line.is_indented_by_spaces() }
    };
    let (mut lines, mut found) = (lines.iter().copied().peekable(), Vec::new());
    loop {
        let mut continues = true;
        while let Some(line) = lines.next_if(|line| line.is_blank() || line.is_comment()) {
            continues &= !line.is_blank();
        }
        let Some(first) = lines.next() else {
            return found;
        };
        let (mut input, mut end_of_input) = (first.text.to_owned(), first.span.end);
        // Just after an output, an indented line is likely to be more of that output.
        let follows_output = continues && !found.is_empty();
        let mut doubtful_line =
            (follows_output && first.is_indented_by_spaces()).then_some(first.span);
        while let Some(&line) = lines.peek() {
            let looks_like_output =
                line.is_indented_by_spaces() && (line.is_marker() || is_complete(&input));
            if is_output(&line) && (has_tabs || looks_like_output) {
                break;
            }
            doubtful_line = doubtful_line.or(looks_like_output.then_some(line.span));
            input += line.text;
            end_of_input = line.span.end;
            lines.next();
        }
        let output = std::iter::from_fn(|| lines.next_if(is_output)).collect();
        found.push(DraftExchange {
            input,
            first: first.span,
            end_of_input,
            output,
            continues,
            doubtful_line,
        });
    }
}
