//! `gerth lsp`: a language server for tables, manifests and programs.
//!
//! `server` keeps the open documents and answers the client. What it says of a document comes from
//! `table`, `manifest` or `program`, which work in byte offsets; `text` turns those into the
//! client's positions. `checker` runs the lab on a thread of its own, so that typing never waits.
//! Nothing here runs a program.

mod checker;
mod colours;
mod document;
mod example;
mod manifest;
mod problem;
mod program;
mod rename;
mod requests;
mod server;
mod table;
mod text;
mod uri;
mod workspace;

use std::io::{self, ErrorKind};
use std::sync::mpsc::{self, Sender};
use std::thread;

use lsp_server::Message;

use super::outcome::{CommandError, CommandResult, complain, status};
use server::Server;
use workspace::EditorWorkspace;

const EXAMPLES: &str = "\
An editor starts this command, and talks to it over standard input and output. A program NAME.EXT is
read by the dialect called EXT whose dialect.toml is near it, or else by a built-in one.

Examples:
  gerth lsp
  gerth lsp -d bqn --table mine.bg      read every program as BQN on another table";

/// Serve an editor, by the Language Server Protocol
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct LspArguments {
    /// The dialect of every program: a built-in name or a path
    #[arg(short, long, value_name = "DIALECT")]
    dialect: Option<String>,
    /// A binding table for every program, by itself or in place of the dialect's own
    #[arg(short, long, value_name = "TABLE")]
    table: Option<String>,
    /// Does nothing; some editors always pass it
    #[arg(long, hide = true)]
    stdio: bool,
}

/// What the server waits for.
enum Event {
    Message(Message),
    Checked(checker::CheckOutcome),
    EndOfInput,
}

pub(super) fn run(arguments: &LspArguments) -> CommandResult {
    let workspace = EditorWorkspace::new(arguments.dialect.clone(), arguments.table.clone());
    let (sender, events) = mpsc::channel();
    let mut server = Server::new(workspace, checker::BackgroundChecker::start(sender.clone()));
    thread::spawn(move || read_messages(&sender));
    // Problems are published only when nothing is waiting, so a burst of edits is analysed once.
    while let Ok(first) = events.recv() {
        for event in [first].into_iter().chain(events.try_iter()) {
            match event {
                Event::Message(Message::Notification(last)) if last.method == "exit" => {
                    return status(server.is_shut_down());
                }
                Event::EndOfInput => return status(server.is_shut_down()),
                Event::Message(message) => server.receive(message).map_err(CommandError::Output)?,
                Event::Checked(outcome) => server.take_findings(outcome),
            }
        }
        server.publish().map_err(CommandError::Output)?;
    }
    status(false)
}

/// A message that is not JSON-RPC is reported and skipped, since those after it may be sound.
fn read_messages(events: &Sender<Event>) {
    let mut input = io::stdin().lock();
    loop {
        match Message::read(&mut input) {
            Ok(Some(message)) => _ = events.send(Event::Message(message)),
            Err(error) if error.kind() == ErrorKind::InvalidData => complain(format!(
                "gerth lsp: {}; this command is for an editor to start",
                crate::source::excerpt(&error.to_string())
            )),
            Ok(None) | Err(_) => break,
        }
    }
    _ = events.send(Event::EndOfInput);
}
