//! The answer to each request, put in the protocol's terms.

use lsp_server::{ErrorCode, ResponseError};
use lsp_types::{
    CompletionItem, CompletionTextEdit, Location, Position, Range, SelectionRange,
    TextDocumentIdentifier, TextEdit, Uri,
};
use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::document::{Analysis, Buffer, Suggestion};
use super::server::{Server, refusal};
use super::text::EditorText;
use super::{colours, rename, uri};
use crate::source::Span;

/// The parameters of all the requests together. Each has a document, and some of the rest.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Params {
    text_document: TextDocumentIdentifier,
    #[serde(default)]
    position: Position,
    #[serde(default)]
    positions: Vec<Position>,
    #[serde(default)]
    range: Range,
    #[serde(default)]
    new_name: String,
}

/// A request, with the document that it is about.
struct DocumentRequest<'a> {
    server: &'a Server,
    document: &'a Buffer,
    text: &'a EditorText,
    analysis: &'a dyn Analysis,
    /// Of `params.position`.
    offset: u32,
    params: Params,
}

type Response = Result<Json, ResponseError>;

impl Server {
    pub fn answer(&self, method: &str, params: Json) -> Response {
        let answer: fn(&DocumentRequest) -> Response = match method {
            "textDocument/hover" => hover,
            "textDocument/definition" => definition,
            "textDocument/references" => references,
            "textDocument/documentHighlight" => highlights,
            "textDocument/prepareRename" => prepare_rename,
            "textDocument/rename" => rename,
            "textDocument/codeAction" => quick_fixes,
            "textDocument/completion" => completions,
            "textDocument/selectionRange" => selections,
            "textDocument/inlayHint" => inlays,
            "textDocument/semanticTokens/full" => colours,
            _ => return Err(refusal(ErrorCode::MethodNotFound, format!("unknown: {method}"))),
        };
        let params: Params = serde_json::from_value(params)
            .map_err(|error| refusal(ErrorCode::InvalidParams, error.to_string()))?;
        let Some(document) = self.documents.get(params.text_document.uri.as_str()) else {
            return Err(refusal(ErrorCode::InvalidParams, "this document is not open"));
        };
        let (text, analysis) = (&document.text, document.analysis(&self.workspace));
        let offset = text.offset(params.position);
        answer(&DocumentRequest { server: self, document, text, analysis, offset, params })
    }

    /// The open buffer of a file, which may differ from what is saved.
    pub fn buffer_of(&self, path: &std::path::Path) -> Option<&Buffer> {
        self.documents.values().find(|document| {
            document.text.source.path().is_some_and(|own| uri::is_same_file(own, path))
        })
    }
}

impl DocumentRequest<'_> {
    fn mentions(&self) -> impl Iterator<Item = Range> {
        let spans = self.analysis.mentions(self.text, self.offset);
        spans.into_iter().map(|span| self.text.range(span))
    }

    /// The whole lines that `params.range` meets.
    fn lines(&self) -> Span {
        let Range { start, end } = self.params.range;
        self.text.line(start.line as usize).to(self.text.line(end.line as usize))
    }
}

fn hover(question: &DocumentRequest) -> Response {
    let &DocumentRequest { text, analysis, offset, .. } = question;
    Ok(json!(analysis.hover(text, offset).map(|(span, markdown)| {
        json!({"range": text.range(span), "contents": {"kind": "markdown", "value": markdown}})
    })))
}

fn definition(question: &DocumentRequest) -> Response {
    let &DocumentRequest { document, text, analysis, offset, .. } = question;
    Ok(json!(analysis.declaration(text, offset).and_then(|place| {
        if std::rc::Rc::ptr_eq(&place.source, &text.source) {
            return Some(Location::new(document.uri.clone(), text.range(place.span)));
        }
        let uri = uri::of_path(place.source.path()?)?;
        Some(Location::new(uri, EditorText::new(place.source, text.encoding).range(place.span)))
    })))
}

fn references(question: &DocumentRequest) -> Response {
    let places = question.mentions().map(|it| Location::new(question.document.uri.clone(), it));
    Ok(json!(places.collect::<Vec<_>>()))
}

fn highlights(question: &DocumentRequest) -> Response {
    Ok(question.mentions().map(|range| json!({"range": range})).collect())
}

fn prepare_rename(question: &DocumentRequest) -> Response {
    Ok(json!(question.mentions().next()))
}

fn rename(question: &DocumentRequest) -> Response {
    let DocumentRequest { server, document, text, analysis, offset, params } = question;
    let name = analysis.mentions(text, *offset).first().map(|&span| text.source.slice(span));
    let edits = name
        .ok_or_else(|| "only a category or a macro can be renamed".to_owned())
        .and_then(|name| rename::rename(server, document, name, &params.new_name));
    edits.map(workspace_edit).map_err(|reason| refusal(ErrorCode::RequestFailed, reason))
}

fn workspace_edit(files: Vec<(Uri, Vec<TextEdit>)>) -> Json {
    let changes = files.into_iter().map(|(uri, edits)| (uri.to_string(), json!(edits)));
    json!({"changes": changes.collect::<serde_json::Map<_, _>>()})
}

/// Those of every problem on the lines asked about, since a cursor is seldom exactly on one.
fn quick_fixes(question: &DocumentRequest) -> Response {
    let &DocumentRequest { server, document, text, .. } = question;
    let lines = question.lines();
    let problems = document.problems(&server.workspace);
    let near = problems.filter(|it| it.span.start <= lines.end && lines.start <= it.span.end);
    let mut actions: Vec<Json> = Vec::new();
    for (problem, fix) in near.flat_map(|it| it.fixes.iter().map(move |fix| (it, fix))) {
        let edits = vec![(document.uri.clone(), vec![text.edit(fix.span, &fix.replacement)])];
        let edit = workspace_edit(edits);
        if actions.iter().all(|action| action["edit"] != edit) {
            actions.push(json!({
                "title": fix.title,
                "kind": "quickfix",
                "diagnostics": [problem.to_lsp(text)],
                "edit": edit,
            }));
        }
    }
    Ok(actions.into())
}

fn completions(question: &DocumentRequest) -> Response {
    let &DocumentRequest { text, analysis, offset, .. } = question;
    let item = |Suggestion { span, label, kind, detail, keys }| CompletionItem {
        text_edit: Some(CompletionTextEdit::Edit(text.edit(span, &label))),
        label,
        kind: Some(kind),
        detail: Some(detail).filter(|detail| !detail.is_empty()),
        filter_text: keys,
        ..Default::default()
    };
    Ok(json!(analysis.completions(text, offset).into_iter().map(item).collect::<Vec<_>>()))
}

fn selections(question: &DocumentRequest) -> Response {
    /// The answer nests, and clients refuse JSON that is much deeper than this.
    const MAX_DEPTH: usize = 100;
    /// The statement and the file, which are kept however deep the tree is.
    const OUTERMOST: usize = 2;
    let DocumentRequest { text, analysis, params, .. } = question;
    let at = |&position: &Position| {
        let offset = text.offset(position);
        let mut spans = analysis.selections(offset);
        if spans.len() > MAX_DEPTH {
            spans.drain(MAX_DEPTH - OUTERMOST..spans.len() - OUTERMOST);
        }
        let nested = spans.into_iter().rev().fold(None, |parent: Option<SelectionRange>, span| {
            Some(SelectionRange { range: text.range(span), parent: parent.map(Box::new) })
        });
        nested.unwrap_or(SelectionRange { range: Range::new(position, position), parent: None })
    };
    Ok(json!(params.positions.iter().map(at).collect::<Vec<_>>()))
}

fn inlays(question: &DocumentRequest) -> Response {
    let (text, lines) = (question.text, question.lines());
    let inlays = question.analysis.inlays(text).into_iter();
    let wanted = inlays.filter(|(offset, _)| (lines.start..=lines.end).contains(offset));
    let hint = |(offset, label)| json!({"position": text.position(offset), "label": label, "paddingLeft": true});
    Ok(wanted.map(hint).collect())
}

fn colours(question: &DocumentRequest) -> Response {
    let data = colours::encode(question.text, question.analysis.colours(question.text));
    Ok(json!(lsp_types::SemanticTokens { result_id: None, data }))
}
