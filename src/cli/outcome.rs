//! How a command writes its output, and how it ends.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use crate::source::Diagnostic;

pub(super) type CommandResult = Result<ExitCode, CommandError>;

pub(super) enum CommandError {
    /// Mistakes in a program, a table or an input: status 1.
    Diagnostics(Vec<Diagnostic>),
    /// A mistake in the arguments: status 2.
    Usage(Diagnostic),
    /// Standard output could not be written.
    Output(io::Error),
}

impl From<Diagnostic> for CommandError {
    fn from(diagnostic: Diagnostic) -> CommandError {
        CommandError::Diagnostics(vec![diagnostic])
    }
}

impl From<Vec<Diagnostic>> for CommandError {
    fn from(diagnostics: Vec<Diagnostic>) -> CommandError {
        CommandError::Diagnostics(diagnostics)
    }
}

/// Writes to standard output. Unlike `print!`, it does not panic on a closed pipe or a full disk.
pub(super) fn print(text: impl Display) -> Result<(), CommandError> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    write!(out, "{text}").and_then(|()| out.flush()).map_err(CommandError::Output)
}

/// Writes a line to standard error, where a failure has nowhere to be reported.
pub(super) fn complain(text: impl Display) {
    let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}

/// Status 0 if all is well, and otherwise 1.
pub(super) fn status(is_well: bool) -> CommandResult {
    Ok(if is_well { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

pub(super) fn exit_code(outcome: CommandResult) -> ExitCode {
    match outcome {
        Ok(code) => code,
        Err(CommandError::Diagnostics(diagnostics)) => {
            complain(
                diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n\n"),
            );
            ExitCode::FAILURE
        }
        Err(CommandError::Usage(diagnostic)) => {
            complain(diagnostic);
            ExitCode::from(2)
        }
        Err(CommandError::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {
            ExitCode::SUCCESS
        }
        Err(CommandError::Output(error)) => {
            complain(Diagnostic::new(format!("cannot write the output: {error}")));
            ExitCode::FAILURE
        }
    }
}
