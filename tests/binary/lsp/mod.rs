//! `gerth lsp`, spoken to as an editor would.

mod client;
mod programs;
mod tables;

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use client::Client;

const TALLY_TABLE: &str = include_str!("../../../docs/examples/tally/tally.bg");
const TALLY_MANIFEST: &str = include_str!("../../../docs/examples/tally/dialect.toml");

/// A client whose folder holds the manual's dialect, in `tally/`.
fn with_tally() -> Client {
    let client = Client::start();
    client.write("tally/tally.bg", TALLY_TABLE);
    client.write("tally/dialect.toml", TALLY_MANIFEST);
    client
}

/// The position, in UTF-16, at which `wanted` first stands.
fn place(text: &str, wanted: &str) -> (u32, u32) {
    let before = &text[..text.find(wanted).unwrap()];
    let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
    (before.matches('\n').count() as u32, column as u32)
}

/// Each coloured piece of a document, as `text:colour`.
fn colours(client: &mut Client, name: &str, text: &str) -> Vec<String> {
    let answer = client.at("semanticTokens/full", name, (0, 0));
    let numbers: Vec<usize> = serde_json::from_value(answer["data"].clone()).unwrap();
    let legend = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut line, mut column) = (0, 0);
    let piece = |token: &[usize]| {
        (line, column) = (line + token[0], if token[0] == 0 { column } else { 0 } + token[1]);
        let at = |character| json!({"line": line, "character": character});
        let range = json!({"start": at(column), "end": at(column + token[2])});
        format!("{}:{}", client::covered(text, &range), legend[token[3]].as_str().unwrap())
    };
    numbers.chunks(5).map(piece).collect()
}

#[test]
fn the_life_cycle_is_as_the_protocol_says() {
    let code = |answer: Result<Value, lsp_server::ResponseError>| answer.unwrap_err().code;
    let mut early = Client::uninitialized(&[]);
    assert_eq!(code(early.request("shutdown", json!({}))), ErrorCode::ServerNotInitialized as i32);
    assert_eq!(early.exit(), Some(1));

    let mut client = Client::start();
    assert_eq!(code(client.request("no/such", json!({}))), ErrorCode::MethodNotFound as i32);
    let malformed = client.request("textDocument/hover", json!({"position": 1}));
    assert_eq!(code(malformed), ErrorCode::InvalidParams as i32);
    assert_eq!(
        code(client.try_at("hover", "shut.bg", (0, 0), "")),
        ErrorCode::InvalidParams as i32
    );
    assert_eq!(client.request("shutdown", Value::Null).unwrap(), Value::Null);
    assert_eq!(code(client.request("shutdown", Value::Null)), ErrorCode::InvalidRequest as i32);
    assert_eq!(client.exit(), Some(0));
}

#[test]
fn a_malformed_message_is_skipped() {
    let mut client = Client::start();
    client.send_bytes(b"Content-Length: 5\r\n\r\n{nope");
    client.notify("textDocument/didOpen", json!({"textDocument": 3}));
    assert_eq!(client.open("a.bqn", "1+").len(), 1);
}

#[test]
fn closing_a_document_clears_its_diagnostics() {
    let mut client = Client::start();
    assert_eq!(client.open("a.bqn", "1+").len(), 1);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": client.uri("a.bqn")}}));
    let cleared = client.wait(|message| match message {
        Message::Notification(it) => Some(it.params["diagnostics"].clone()),
        _ => None,
    });
    assert_eq!(cleared, json!([]));
}

#[test]
fn every_request_is_answered_at_every_place_of_a_half_typed_file() {
    let mut client = with_tally();
    let files = [
        ("a.bg", "A 𝕩 \"\nm=A.\n@role\n@tokens A \"⍝\n\nA:A→A@ \"é\nA:"),
        ("tally/dialect.toml", "table = 'tally.bg'\n[[token]]\nkind = \"é\nmeans = { a = '' ,\n["),
        ("a.bqn", "F←{𝕩+\"a\nb\"\\ •"),
        ("a.apl", "f←{⍵ `\n⎕i"),
        ("a.ivy", "op f x =\n)origin 0\n0x1f é"),
        ("a.ayr", "f: {{ y DS. é\n'"),
        ("a.unknown", "𝕩"),
    ];
    let methods = "hover definition references prepareRename codeAction completion selectionRange";
    for (name, text) in files {
        client.open(name, text);
        colours(&mut client, name, text);
        for (line, content) in (0..).zip(text.lines().chain(["past the end"])) {
            for column in 0..=content.encode_utf16().count() as u32 + 1 {
                for method in methods.split(' ') {
                    client.at(method, name, (line, column));
                }
            }
        }
    }
    assert_eq!(client.request("shutdown", Value::Null).unwrap(), Value::Null);
}
