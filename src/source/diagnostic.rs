//! A message for the user, with the place that it is about.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Location, Source, Span};

/// An error to show the user. It is cheap to build, and is drawn only by `Display`.
#[derive(Clone, Debug)]
pub(crate) struct Diagnostic(Box<DiagnosticParts>);

#[derive(Clone, Debug)]
struct DiagnosticParts {
    message: String,
    location: Option<Location>,
    notes: Vec<String>,
    helps: Vec<String>,
}

impl Diagnostic {
    pub(crate) fn new(message: impl Into<String>) -> Diagnostic {
        Diagnostic(Box::new(DiagnosticParts {
            message: message.into(),
            location: None,
            notes: Vec::new(),
            helps: Vec::new(),
        }))
    }

    /// The report of a name that is none of the `known` ones.
    pub(crate) fn unknown<'a>(
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        const FEW: usize = 40;
        let known: Vec<&str> = known.into_iter().collect();
        let error = Diagnostic::new(format!("unknown {what} `{name}`"));
        match super::nearest(name, known.iter().copied()) {
            Some(meant) => error.help(format!("did you mean `{meant}`?")),
            None if known.len() <= FEW => {
                error.help(format!("the choices are: {}", known.join(", ")))
            }
            None => error,
        }
    }

    /// Says where the error is.
    pub(crate) fn at(mut self, source: &Rc<Source>, span: Span) -> Diagnostic {
        self.0.location = Some(Location { source: Rc::clone(source), span });
        self
    }

    /// Adds a fact that explains the error.
    pub(crate) fn note(mut self, text: impl Into<String>) -> Diagnostic {
        self.0.notes.push(text.into());
        self
    }

    /// Adds something that the user can do.
    pub(crate) fn help(mut self, text: impl Into<String>) -> Diagnostic {
        self.0.helps.push(text.into());
        self
    }

    /// Drops the help that there is, to make way for better.
    pub(crate) fn without_help(mut self) -> Diagnostic {
        self.0.helps.clear();
        self
    }

    /// Offers the candidate that a misspelt name is nearest to, if any is near.
    pub(crate) fn suggest<'a>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        match super::nearest(name, candidates) {
            Some(nearest) => self.help(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }

    /// Puts a title before the message.
    pub(crate) fn titled(mut self, title: &str) -> Diagnostic {
        self.0.message = format!("{title}: {}", self.0.message);
        self
    }

    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }

    pub(crate) fn notes(&self) -> &[String] {
        &self.0.notes
    }

    pub(crate) fn helps(&self) -> &[String] {
        &self.0.helps
    }

    pub(crate) fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title = Group::with_title(Level::ERROR.primary_title(self.message()));
        let notes = self.0.notes.iter().map(|text| Level::NOTE.message(text));
        let helps = self.0.helps.iter().map(|text| Level::HELP.message(text));
        let remarks = notes.chain(helps);
        let Some(Location { source, span }) = self.location() else {
            return formatter.write_str(&Renderer::plain().render(&[title.elements(remarks)]));
        };
        let (line, column) = source.line_column(span.start);
        let (shown, marked) = window(source.text(), *span);
        let column_in_window = shown[..marked.start].chars().count() + 1;
        let snippet = Snippet::source(shown)
            .path(source.name())
            .line_start(line)
            .annotation(AnnotationKind::Primary.span(marked));
        let text = Renderer::plain().render(&[title.element(snippet).elements(remarks)]);
        // The renderer has seen only the window, and counts columns from there.
        let place = |column| format!("--> {}:{line}:{column}\n", source.name());
        formatter.write_str(&text.replacen(&place(column_in_window), &place(column), 1))
    }
}

impl std::error::Error for Diagnostic {}

/// The part of its first line that a span lies in, and the span's place within that part.
fn window(text: &str, span: Span) -> (String, Range<usize>) {
    const BEFORE: usize = 50;
    const AFTER: usize = 70;
    let (before, after) = text.split_at(text.floor_char_boundary(span.start as usize));
    let before = before.rsplit('\n').next().unwrap_or_default();
    let after = after.split('\n').next().unwrap_or_default();
    let from = before.char_indices().nth_back(BEFORE).map_or(0, |(index, _)| index);
    let to = after.char_indices().nth(AFTER).map_or(after.len(), |(index, _)| index);
    let ellipsis = |is_cut: bool| if is_cut { "…" } else { "" };

    let mut shown = format!("{}{}", ellipsis(from > 0), &before[from..]);
    let marked = shown.len()..shown.len() + after.floor_char_boundary(span.range().len().min(to));
    shown.extend([&after[..to], ellipsis(to < after.len())]);
    (shown, marked)
}
