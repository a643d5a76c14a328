//! An open document, and what the server can be asked about one of any kind.

use std::cell::OnceCell;

use lsp_types::{CompletionItemKind, Uri};

use super::colours::Colour;
use super::manifest::ManifestAnalysis;
use super::problem::Problem;
use super::program::ProgramAnalysis;
use super::table::TableAnalysis;
use super::text::{ColumnUnit, EditorText};
use super::uri;
use super::workspace::EditorWorkspace;
use crate::source::{Location, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DocumentKind {
    Table,
    Manifest,
    Program,
}

/// One version of a buffer. An edit makes a new one.
pub(super) struct Buffer {
    pub uri: Uri,
    pub version: i32,
    /// What the client calls the buffer's language.
    pub language_id: String,
    pub kind: DocumentKind,
    pub text: EditorText,
    /// What `check` found in a table, once that has arrived.
    pub findings: Vec<Problem>,
    analysis: OnceCell<Box<dyn Analysis>>,
}

/// Markdown about a span.
pub(super) type Help = (Span, String);

/// Something that may be typed in place of `span`.
pub(super) struct Suggestion {
    pub span: Span,
    pub label: String,
    pub kind: CompletionItemKind,
    pub detail: String,
    /// What is typed to pick it, if not its label.
    pub keys: Option<String>,
}

impl Suggestion {
    pub fn new(span: Span, kind: CompletionItemKind, label: &str, detail: &str) -> Suggestion {
        Suggestion { span, label: label.to_owned(), kind, detail: detail.to_owned(), keys: None }
    }
}

/// What is known of one document. Offsets and spans are in its [`EditorText`].
pub(super) trait Analysis {
    fn mistakes(&self) -> &[Problem];

    fn hover(&self, text: &EditorText, offset: u32) -> Option<Help>;

    fn completions(&self, text: &EditorText, offset: u32) -> Vec<Suggestion>;

    /// Where the category that is named at an offset is declared.
    fn declaration(&self, _text: &EditorText, _offset: u32) -> Option<Location> {
        None
    }

    /// Each mention of the name at an offset, the first being that one.
    fn mentions(&self, _text: &EditorText, _offset: u32) -> Vec<Span> {
        Vec::new()
    }

    fn colours(&self, _text: &EditorText) -> Vec<(Span, Colour)> {
        Vec::new()
    }

    /// Spans around an offset, each inside the next.
    fn selections(&self, _offset: u32) -> Vec<Span> {
        Vec::new()
    }

    /// Remarks to show within the text, each at an offset.
    fn inlays(&self, _text: &EditorText) -> Vec<(u32, String)> {
        Vec::new()
    }
}

impl Buffer {
    pub fn new(
        uri: Uri,
        version: i32,
        language_id: String,
        buffer: &str,
        encoding: ColumnUnit,
    ) -> Buffer {
        let (name, path) = (uri::file_name(&uri), uri::to_path(&uri));
        let kind = match name.rsplit('.').next().map(str::to_lowercase).as_deref() {
            Some("bg") => DocumentKind::Table,
            Some("toml") => DocumentKind::Manifest,
            _ if language_id == "bg" => DocumentKind::Table,
            _ => DocumentKind::Program,
        };
        let text = EditorText::of_buffer(&name, path.as_deref(), buffer, encoding);
        let (findings, analysis) = (Vec::new(), OnceCell::new());
        Buffer { uri, version, language_id, kind, text, findings, analysis }
    }

    /// The analysis is made when it is first needed, with the other files as they are then saved.
    pub fn analysis(&self, workspace: &EditorWorkspace) -> &dyn Analysis {
        let text = &self.text;
        &**self.analysis.get_or_init(|| match self.kind {
            DocumentKind::Table => Box::new(TableAnalysis::new(text)),
            DocumentKind::Manifest => Box::new(ManifestAnalysis::new(text)),
            DocumentKind::Program => {
                Box::new(ProgramAnalysis::new(text, workspace.language_of(self)))
            }
        })
    }

    /// Drops the analysis, because a file that it rests on may have changed.
    pub fn forget_analysis(&mut self) {
        self.analysis.take();
    }

    pub fn problems<'a>(
        &'a self,
        workspace: &EditorWorkspace,
    ) -> impl Iterator<Item = &'a Problem> {
        self.analysis(workspace).mistakes().iter().chain(&self.findings)
    }
}
