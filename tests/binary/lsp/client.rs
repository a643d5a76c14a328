//! A small client of the Language Server Protocol.

use std::collections::VecDeque;
use std::fs;
use std::io::{BufReader, Write};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};
use tempfile::TempDir;

/// Only a server that has hung takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

/// A server, with a folder of its own whose name needs escaping in a URI.
pub struct Client {
    server: Child,
    messages: Receiver<Message>,
    /// Those that came while something else was awaited.
    skipped: VecDeque<Message>,
    folder: TempDir,
    count: i32,
    pub capabilities: Value,
}

impl Client {
    pub fn start() -> Client {
        Client::with(&[], json!({}))
    }

    pub fn with(arguments: &[&str], capabilities: Value) -> Client {
        let mut client = Client::uninitialized(arguments);
        let params = json!({"capabilities": capabilities, "rootUri": client.uri("")});
        client.capabilities = client.request("initialize", params).unwrap()["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn uninitialized(arguments: &[&str]) -> Client {
        let mut server = crate::command(&[&["lsp"], arguments].concat()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            while let Ok(Some(message)) = Message::read(&mut output) {
                _ = sender.send(message);
            }
        });
        let folder = tempfile::Builder::new().prefix("a é").tempdir().unwrap();
        let (skipped, capabilities) = (VecDeque::new(), Value::Null);
        Client { server, messages, skipped, folder, count: 0, capabilities }
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.path(name).to_str().unwrap().replace(' ', "%20").replace('é', "%C3%A9");
        format!("file://{path}")
    }

    pub fn path(&self, name: &str) -> std::path::PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.to_owned(), params));
    }

    /// The first message, skipped or new, of which `pick` makes something.
    pub fn wait<T>(&mut self, pick: impl Fn(&Message) -> Option<T>) -> T {
        loop {
            if let Some(index) = self.skipped.iter().position(|message| pick(message).is_some()) {
                return pick(&self.skipped.remove(index).unwrap()).unwrap();
            }
            match self.messages.recv_timeout(PATIENCE) {
                Ok(message) => self.skipped.push_back(message),
                Err(error) => panic!("{error}, after {:?}", self.skipped),
            }
        }
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, ResponseError> {
        self.count += 1;
        let id = self.count;
        self.send(Request::new(id.into(), method.to_owned(), params));
        self.wait(|message| match message {
            Message::Response(it) if it.id == id.into() => Some(it.response_result.clone()),
            _ => None,
        })
    }

    /// A request about a place in a document. Its one position serves as a range and a list too.
    pub fn try_at(
        &mut self,
        method: &str,
        name: &str,
        (line, character): (u32, u32),
        new_name: &str,
    ) -> Result<Value, ResponseError> {
        let position = json!({"line": line, "character": character});
        let params = json!({
            "textDocument": {"uri": self.uri(name)},
            "position": position,
            "positions": [position],
            "range": {"start": position, "end": position},
            "newName": new_name,
        });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn at(&mut self, method: &str, name: &str, position: (u32, u32)) -> Value {
        self.try_at(method, name, position, "").unwrap()
    }

    pub fn hover(&mut self, name: &str, position: (u32, u32)) -> String {
        self.at("hover", name, position)["contents"]["value"].as_str().unwrap().to_owned()
    }

    pub fn labels(&mut self, name: &str, position: (u32, u32)) -> Vec<String> {
        let items = self.at("completion", name, position);
        let label = |item: &Value| item["label"].as_str().unwrap().to_owned();
        items.as_array().unwrap().iter().map(label).collect()
    }

    /// Opens a buffer, and returns its first diagnostics.
    pub fn open(&mut self, name: &str, text: &str) -> Vec<Value> {
        let document = json!({"uri": self.uri(name), "languageId": "", "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
        self.diagnostics(name, 0)
    }

    /// Replaces a buffer's text, and returns the new version with its first diagnostics.
    pub fn change(&mut self, name: &str, text: &str) -> (i32, Vec<Value>) {
        self.count += 1;
        let document = json!({"uri": self.uri(name), "version": self.count});
        let params = json!({"textDocument": document, "contentChanges": [{"text": text}]});
        self.notify("textDocument/didChange", params);
        (self.count, self.diagnostics(name, self.count))
    }

    pub fn save(&mut self, name: &str, text: &str) {
        self.write(name, text);
        self.notify("textDocument/didSave", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// The next diagnostics of one version of a document.
    pub fn diagnostics(&mut self, name: &str, version: i32) -> Vec<Value> {
        let uri = self.uri(name);
        self.wait(|message| match message {
            Message::Notification(Notification { params, .. })
                if params["uri"] == uri && params["version"] == version =>
            {
                params["diagnostics"].as_array().cloned()
            }
            _ => None,
        })
    }

    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

/// The bytes of a range whose columns are in UTF-16.
fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    let offset = |position: &Value| {
        let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as _);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        let units: Vec<u16> = text[start..].encode_utf16().take(column).collect();
        start + String::from_utf16(&units).unwrap().len()
    };
    offset(&range["start"])..offset(&range["end"])
}

pub fn covered<'t>(text: &'t str, range: &Value) -> &'t str {
    &text[bytes(text, range)]
}

pub fn edited(text: &str, edits: &Value) -> String {
    let mut result = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        result.replace_range(bytes(text, &edit["range"]), edit["newText"].as_str().unwrap());
    }
    result
}
