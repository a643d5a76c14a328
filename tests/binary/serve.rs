//! Whom the playground's server answers. The page itself is tested in a browser, in
//! `tools/browser`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

use serde_json::json;

struct Server {
    process: Child,
    host: String,
    token: String,
}

impl Server {
    fn start() -> Server {
        let mut process = crate::command(&["serve"]).spawn().unwrap();
        let mut greeting = String::new();
        BufReader::new(process.stdout.as_mut().unwrap()).read_line(&mut greeting).unwrap();
        let parts: Vec<&str> = greeting.split('/').collect();
        Server { host: parts[2].to_owned(), token: parts[3].to_owned(), process }
    }

    fn send(&self, head: &str, body: &str) -> String {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let request = format!(
            "{head}\r\nConnection: close\r\nContent-Type: application/json\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        );
        // The server may answer and hang up before it has read all of a request that it refuses.
        let mut response = Vec::new();
        _ = stream.write_all(request.as_bytes());
        _ = stream.read_to_end(&mut response);
        String::from_utf8(response).unwrap()
    }

    fn run(&self, language: &str, table: &str, expression: &str) -> String {
        let Server { host, token, .. } = self;
        let subject = json!({"language": language, "table": table, "expression": expression});
        let head = format!("POST /{token}/work HTTP/1.1\r\nHost: {host}\r\nOrigin: http://{host}");
        self.send(&head, &json!({"task": "run", "subjects": [subject]}).to_string())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

#[test]
fn only_its_own_page_is_answered() {
    let server = Server::start();
    let Server { host, token, .. } = &server;
    assert!(host.starts_with("127.0.0.1:"));
    assert_ne!(*token, Server::start().token);
    let wrong_token = "0".repeat(token.len());
    let requests = [
        (200, format!("GET /{token}/ HTTP/1.1\r\nHost: {host}")),
        (403, format!("GET / HTTP/1.1\r\nHost: {host}")),
        (403, format!("GET /{wrong_token}/ HTTP/1.1\r\nHost: {host}")),
        (403, format!("GET /{token}/ HTTP/1.1\r\nHost: rebound.example")),
        (403, format!("POST /{token}/work HTTP/1.1\r\nHost: {host}")),
        (
            403,
            format!("POST /{token}/work HTTP/1.1\r\nHost: {host}\r\nOrigin: http://other.example"),
        ),
    ];
    for (status, head) in requests {
        let response = server.send(&head, "");
        assert!(response.starts_with(&format!("HTTP/1.1 {status}")), "{head}\n{response}");
        assert!(response.contains("default-src 'none'"));
    }
}

#[test]
fn a_request_is_capped_and_cannot_name_a_path() {
    let (server, table) = (Server::start(), include_str!("../../grammars/school.bg"));
    assert!(server.run("school", table, "6*7").ends_with(r#"{"output":"42\n","error":""}"#));
    assert!(server.run("dialects/school", table, "6*7").starts_with("HTTP/1.1 400"));
    assert!(server.run("school", table, &" ".repeat(260 << 10)).starts_with("HTTP/1.1 413"));
}

#[test]
fn no_dialect_reaches_a_file() {
    let server = Server::start();
    let programs = [
        ("bqn", "•FChars \"Cargo.toml\""),
        ("bqn", "•file.List \".\""),
        ("bqn", "•file.Exists \"Cargo.toml\""),
        ("bqn", "•file.Remove \"absent\""),
        ("bqn", "•Import \"absent.bqn\""),
        ("ivy", ")get \"Cargo.toml\""),
        ("ivy", ")save \"target/saved.ivy\""),
        ("ivy", "sys \"read\" \"Cargo.toml\""),
        ("ayr", "fread 'Cargo.toml'"),
    ];
    for (dialect, program) in programs {
        let table = std::fs::read_to_string(format!("grammars/{dialect}.bg")).unwrap();
        let response = server.run(dialect, &table, program);
        assert!(response.contains("no access to files"), "{program}\n{response}");
    }
}
