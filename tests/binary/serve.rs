//! Whom the playground's server answers. The page itself is tested in a browser, in
//! `tools/browser`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::json;

struct Server {
    process: Child,
    host: String,
    token: String,
    fragment: String,
}

impl Server {
    fn start() -> Server {
        Server::of(crate::command(&["serve"]))
    }

    fn of(mut command: Command) -> Server {
        let mut process = command.spawn().unwrap();
        let mut greeting = String::new();
        BufReader::new(process.stdout.as_mut().unwrap()).read_line(&mut greeting).unwrap();
        let parts: Vec<&str> = greeting.split('/').collect();
        let [host, token, fragment] = [2, 3, 4].map(|index| parts[index].trim().to_owned());
        Server { process, host, token, fragment }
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

#[test]
fn a_program_has_the_time_zones_and_all_its_memory_is_counted() {
    let server = Server::start();
    let program = ")timezone \"Europe/Paris\"\n'T' encode 0";
    let response = server.run("ivy", include_str!("../../grammars/ivy.bg"), program);
    assert!(response.contains("1970 1 1 1 0 0 3600"), "{response}");

    // No one array is near the limit, and the sum is below the system's.
    let program = "a←1e7⥊0.5 ⋄ ≠6e7⥊0.5";
    let response = server.run("bqn", include_str!("../../grammars/bqn.bg"), program);
    assert!(response.contains("512 MiB") && !response.contains("--max-memory"), "{response}");
}

#[cfg(target_os = "linux")]
#[test]
fn it_goes_on_serving_when_its_binary_is_replaced() {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let binary = folder.path().join("gerth");
    std::fs::hard_link(env!("CARGO_BIN_EXE_gerth"), &binary).unwrap();
    let mut command = Command::new(&binary);
    command.arg("serve").stdout(Stdio::piped());
    let server = Server::of(command);
    std::fs::remove_file(&binary).unwrap();
    std::fs::write(&binary, "another version").unwrap();
    let response = server.run("school", include_str!("../../grammars/school.bg"), "6*7");
    assert!(response.ends_with(r#"{"output":"42\n","error":""}"#), "{response}");
}

#[test]
fn a_link_is_opened_at_the_new_address() {
    let link = "http://127.0.0.1:1/old/#v=1&language=ivy&expres\nsion=1%2B1";
    let server = Server::of(crate::command(&["serve", link]));
    assert_eq!(server.fragment, "#v=1&language=ivy&expression=1%2B1");
    let cut_short = crate::gerth(&["serve", "http://127.0.0.1:1/old/#v=1"]);
    assert!(cut_short.status == Some(2) && cut_short.stderr.contains("quotes"), "{cut_short:?}");
}
