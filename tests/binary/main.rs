//! The `gerth` binary, end to end.

mod advice;
mod architecture;
mod ayr;
mod bqn;
mod design;
mod dialects;
mod drawn;
mod files;
mod ivy;
mod lab;
mod limits;
mod lsp;
mod parse;
mod released;
mod repl;
mod serve;
mod shell;
mod transcripts;
mod world;

use std::io::Write;
use std::process::{Command, Stdio};

/// How a run ended, and what it wrote.
#[derive(Debug)]
struct Run {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Run {
    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

/// The binary, in the project's root, with all three streams piped.
fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gerth"));
    command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn gerth(arguments: &[&str]) -> Run {
    gerth_with_input(arguments, b"")
}

fn gerth_with_input(arguments: &[&str], input: &[u8]) -> Run {
    let mut child = command(arguments).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}
