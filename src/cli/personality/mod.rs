//! Under another interpreter's name, as through a link, the binary takes that one's flags.

mod ayr;
mod bqn;
mod ivy;

use std::path::PathBuf;

use super::outcome::{CommandError, CommandResult};
use crate::source::Diagnostic;

/// Runs as the interpreter that the process is named for, if there is one.
pub(super) fn run() -> Option<CommandResult> {
    let program = PathBuf::from(std::env::args_os().next()?);
    match program.file_stem()?.to_str()? {
        "ayr" => Some(ayr::run()),
        "bqn" | "BQN" => Some(bqn::run()),
        "ivy" => Some(ivy::run()),
        _ => None,
    }
}

fn misuse(program: &str, message: impl Into<String>) -> CommandError {
    CommandError::Usage(Diagnostic::new(message).help(format!("`{program} -h` lists the flags")))
}

fn version(language: &str) -> String {
    format!("gerth {}, as {language}\n", env!("CARGO_PKG_VERSION"))
}
