//! The server's state, its life cycle, and the notifications that change it.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use lsp_server::{ErrorCode, Message, Notification, Request, Response, ResponseError};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    PublishDiagnosticsParams, Uri,
};
use serde::Serialize;
use serde_json::{Value as Json, json};

use super::checker::{BackgroundChecker, CheckOutcome};
use super::document::{Buffer, DocumentKind};
use super::text::ColumnUnit;
use super::workspace::EditorWorkspace;
use super::{colours, uri};
use crate::cli::outcome::complain;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

pub(super) struct Server {
    pub workspace: EditorWorkspace,
    /// By URI.
    pub documents: BTreeMap<String, Buffer>,
    /// The documents whose problems the client has yet to hear.
    unpublished: BTreeSet<String>,
    checker: BackgroundChecker,
    phase: Phase,
    /// What the client said that it can do.
    client: Json,
    pub encoding: ColumnUnit,
    requests_sent: i32,
}

impl Server {
    pub fn new(workspace: EditorWorkspace, checker: BackgroundChecker) -> Server {
        Server {
            workspace,
            documents: BTreeMap::new(),
            unpublished: BTreeSet::new(),
            checker,
            phase: Phase::Starting,
            client: Json::Null,
            encoding: ColumnUnit::Utf16,
            requests_sent: 0,
        }
    }

    pub fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    pub fn receive(&mut self, message: Message) -> io::Result<()> {
        match message {
            Message::Request(Request { id, method, params }) => {
                send(Response { id, response_result: self.respond(&method, params) })
            }
            Message::Notification(notification) if self.phase == Phase::Serving => {
                self.notice(notification)
            }
            Message::Notification(_) | Message::Response(_) => Ok(()),
        }
    }

    fn respond(&mut self, method: &str, params: Json) -> Result<Json, ResponseError> {
        match (self.phase, method) {
            (Phase::Starting, "initialize") => Ok(self.initialize(params)),
            (Phase::Starting, _) => {
                Err(refusal(ErrorCode::ServerNotInitialized, "`initialize` comes first"))
            }
            (Phase::ShutDown, _) | (_, "initialize") => {
                Err(refusal(ErrorCode::InvalidRequest, "it is too late for this request"))
            }
            (Phase::Serving, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Json::Null)
            }
            (Phase::Serving, _) => self.answer(method, params),
        }
    }

    /// The parameters are read as plain JSON, so that no oddity in a client's many capabilities can
    /// keep the server from starting.
    fn initialize(&mut self, mut params: Json) -> Json {
        self.phase = Phase::Serving;
        self.client = params.get_mut("capabilities").map(Json::take).unwrap_or_default();
        let offered = self.client["general"]["positionEncodings"].as_array();
        let is_utf8 = offered.is_some_and(|offered| offered.contains(&json!("utf-8")));
        self.encoding = if is_utf8 { ColumnUnit::Utf8 } else { ColumnUnit::Utf16 };
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let roots = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        self.workspace.roots =
            roots.filter_map(|root| uri::to_path(&root.as_str()?.parse().ok()?)).collect();
        json!({
            "serverInfo": {"name": "gerth", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": if is_utf8 { "utf-8" } else { "utf-16" },
                // The client sends the whole text at each change.
                "textDocumentSync": {"openClose": true, "change": 1, "save": true},
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "documentHighlightProvider": true,
                "renameProvider": {"prepareProvider": true},
                "codeActionProvider": {"codeActionKinds": ["quickfix"]},
                "completionProvider": {"triggerCharacters": ["@", ":", "→", "\\", "`", "•", "⎕"]},
                "selectionRangeProvider": true,
                "inlayHintProvider": true,
                "semanticTokensProvider": {"legend": colours::legend(), "full": true},
            },
        })
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let understood = match &*method {
            "initialized" => return self.watch_files(),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => return self.refresh(),
            "textDocument/didOpen" => serde_json::from_value(params).map(|it| self.open(it)),
            "textDocument/didChange" => serde_json::from_value(params).map(|it| self.change(it)),
            "textDocument/didClose" => match serde_json::from_value(params) {
                Ok(params) => return self.close(params),
                Err(error) => Err(error),
            },
            _ => Ok(()),
        };
        understood.unwrap_or_else(|error| complain(format!("gerth lsp: {method}: {error}")));
        Ok(())
    }

    fn open(&mut self, DidOpenTextDocumentParams { text_document: it }: DidOpenTextDocumentParams) {
        self.insert(Buffer::new(it.uri, it.version, it.language_id, &it.text, self.encoding));
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) {
        let (uri, version) = (params.text_document.uri, params.text_document.version);
        let whole = params.content_changes.last().filter(|change| change.range.is_none());
        if let Some((old, whole)) = self.documents.get(uri.as_str()).zip(whole) {
            let language_id = old.language_id.clone();
            self.insert(Buffer::new(uri, version, language_id, &whole.text, self.encoding));
        }
    }

    fn insert(&mut self, document: Buffer) {
        if document.kind == DocumentKind::Table {
            self.checker.submit(&document);
        }
        self.unpublished.insert(document.uri.to_string());
        self.documents.insert(document.uri.to_string(), document);
    }

    fn close(&mut self, params: DidCloseTextDocumentParams) -> io::Result<()> {
        self.documents.remove(params.text_document.uri.as_str());
        publish(params.text_document.uri, Vec::new(), None)
    }

    /// Some file has been saved, and any document may depend on it.
    fn refresh(&mut self) -> io::Result<()> {
        self.documents.values_mut().for_each(Buffer::forget_analysis);
        self.unpublished.extend(self.documents.keys().cloned());
        if self.client["workspace"]["semanticTokens"]["refreshSupport"] == true {
            self.ask("workspace/semanticTokens/refresh", Json::Null)?;
        }
        Ok(())
    }

    /// Asks to hear of tables and manifests that change outside the editor.
    fn watch_files(&mut self) -> io::Result<()> {
        if self.client["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] != true {
            return Ok(());
        }
        let watchers = ["**/*.bg", "**/dialect.toml"].map(|glob| json!({"globPattern": glob}));
        let registration = json!({
            "id": "files",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": {"watchers": watchers},
        });
        self.ask("client/registerCapability", json!({"registrations": [registration]}))
    }

    fn ask(&mut self, method: &str, params: impl Serialize) -> io::Result<()> {
        self.requests_sent += 1;
        send(Request::new(self.requests_sent.into(), method.to_owned(), params))
    }

    /// Findings about a text that has since changed are dropped: newer ones are on their way.
    pub fn take_findings(&mut self, outcome: CheckOutcome) {
        if let Some(document) = self.documents.get_mut(&outcome.uri)
            && document.text.as_str() == outcome.table
        {
            document.findings = outcome.problems(&document.text);
            self.unpublished.insert(outcome.uri);
        }
    }

    pub fn publish(&mut self) -> io::Result<()> {
        for uri in std::mem::take(&mut self.unpublished) {
            if let Some(document) = self.documents.get(&uri) {
                let problems = document.problems(&self.workspace);
                let diagnostics = problems.map(|problem| problem.to_lsp(&document.text)).collect();
                publish(document.uri.clone(), diagnostics, Some(document.version))?;
            }
        }
        Ok(())
    }
}

pub(super) fn refusal(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

fn publish(
    uri: Uri,
    diagnostics: Vec<lsp_types::Diagnostic>,
    version: Option<i32>,
) -> io::Result<()> {
    let params = PublishDiagnosticsParams { uri, diagnostics, version };
    send(Notification::new("textDocument/publishDiagnostics".to_owned(), params))
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}
