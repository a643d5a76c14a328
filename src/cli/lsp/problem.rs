//! What is wrong in a document, and the edits that would mend it.

use std::rc::Rc;

use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString};

use super::text::EditorText;
use super::uri;
use crate::source::{Diagnostic, Location, Source, Span};

/// A mistake, or one of `check`'s findings.
#[derive(Clone)]
pub(super) struct Problem {
    pub span: Span,
    pub message: String,
    /// The kind of a finding. A mistake has none.
    pub kind: Option<&'static str>,
    /// The place of the cause, if that is in another file.
    pub cause: Option<Location>,
    pub fixes: Vec<QuickFix>,
}

/// A replacement in the problem's own document.
#[derive(Clone)]
pub(super) struct QuickFix {
    pub title: String,
    pub span: Span,
    pub replacement: String,
}

impl Problem {
    /// A mistake that was met in reading `source`. If it lies elsewhere, it is shown at `anchor`.
    pub fn of_mistake(mistake: &Diagnostic, source: &Rc<Source>, anchor: Span) -> Problem {
        let lines = [mistake.message()].into_iter().map(str::to_owned);
        let helps = mistake.helps().iter().map(|help| format!("help: {help}"));
        let notes = mistake.notes().iter().map(|note| format!("note: {note}"));
        let message = lines.chain(helps).chain(notes).collect::<Vec<_>>().join("\n");
        let problem = Problem { span: anchor, message, kind: None, cause: None, fixes: Vec::new() };
        match mistake.location() {
            None => problem,
            Some(place) if place.source.name() == source.name() => Problem {
                span: place.span,
                fixes: respelling(mistake, place).into_iter().collect(),
                ..problem
            },
            Some(place) => Problem {
                message: format!("{place}: {}", problem.message),
                cause: Some(place.clone()),
                ..problem
            },
        }
    }

    pub fn to_lsp(&self, text: &EditorText) -> lsp_types::Diagnostic {
        let related = self.cause.as_ref().and_then(|Location { source, span }| {
            let range = EditorText::new(source.clone(), text.encoding).range(*span);
            let location = lsp_types::Location::new(uri::of_path(source.path()?)?, range);
            Some(vec![DiagnosticRelatedInformation { location, message: "the cause".into() }])
        });
        let severity = match self.kind {
            None => DiagnosticSeverity::ERROR,
            Some(_) => DiagnosticSeverity::WARNING,
        };
        lsp_types::Diagnostic {
            range: text.range(self.span),
            severity: Some(severity),
            code: self.kind.map(|kind| NumberOrString::String(kind.to_owned())),
            source: Some("gerth".into()),
            message: self.message.clone(),
            related_information: related,
            ..Default::default()
        }
    }
}

/// The first word of a message that stands between backquotes.
pub(super) fn quoted(message: &str) -> Option<&str> {
    message.split('`').nth(1).filter(|word| !word.is_empty())
}

/// Where a mistake quotes a word at its place and asks "did you mean", the edit that says yes.
fn respelling(mistake: &Diagnostic, place: &Location) -> Option<QuickFix> {
    let meant = mistake.helps().iter().find_map(|help| help.strip_prefix("did you mean "));
    let (wrong, meant) = (quoted(mistake.message())?, quoted(meant?)?);
    let text = place.source.slice(place.span);
    let stands_alone = |&(start, _): &(usize, &str)| {
        !text[..start].ends_with(char::is_alphanumeric)
            && !text[start + wrong.len()..].starts_with(char::is_alphanumeric)
    };
    let start = place.span.start as usize + text.match_indices(wrong).find(stands_alone)?.0;
    Some(QuickFix {
        title: format!("Change `{wrong}` to `{meant}`"),
        span: Span::new(start, start + wrong.len()),
        replacement: meant.to_owned(),
    })
}
