//! Arguments that several commands share.

use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::{Args, ValueEnum};
use serde::Serialize;

use super::outcome::{CommandError, print};
use crate::source::{Diagnostic, Source, excerpt};

// Where the text comes from. A doc comment here would become the help of each command.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub(super) struct ProgramInput {
    /// A file, or - for standard input; its extension or #! line gives the default dialect
    file: Option<PathBuf>,
    /// The text itself, in place of a file
    #[arg(short = 'e', long = "expression", value_name = "SOURCE", allow_hyphen_values = true)]
    expression: Option<OsString>,
}

impl ProgramInput {
    pub(super) fn read(&self) -> Result<Rc<Source>, Diagnostic> {
        read(self.expression.as_deref(), self.file.as_deref().map(Path::as_os_str))
    }
}

/// The expression if there is one, and otherwise the file.
pub(super) fn read(
    expression: Option<&OsStr>,
    file: Option<&OsStr>,
) -> Result<Rc<Source>, Diagnostic> {
    let source = match expression {
        Some(text) => Source::decode("<expression>", text.as_encoded_bytes()),
        None => read_file(Path::new(file.unwrap_or("-".as_ref()))),
    };
    source.map(Rc::new)
}

fn read_file(path: &Path) -> Result<Source, Diagnostic> {
    let word = path.to_string_lossy();
    if word == "-" || path.exists() || !looks_like_program(&word) {
        return Source::read_argument(path);
    }
    Err(Diagnostic::new(format!("there is no file {}", excerpt(&word)))
        .help(format!("to give the text itself, put `-e` before it: -e {}", shell_word(&word))))
}

/// Whether a word that names no file was more likely meant as a program than as a path.
pub(super) fn looks_like_program(word: &str) -> bool {
    let extension = Path::new(word).extension().and_then(OsStr::to_str).unwrap_or_default();
    let has_extension = extension.starts_with(|c: char| c.is_ascii_alphabetic())
        && extension.chars().all(|c| c.is_ascii_alphanumeric());
    let is_of_a_path = |c: char| c.is_alphanumeric() || "./_-".contains(c);
    !has_extension && (!word.chars().all(is_of_a_path) || !word.contains(char::is_alphabetic))
}

/// A word as it must be typed at a shell.
pub(super) fn shell_word(word: &str) -> String {
    if word.chars().all(|character| character.is_alphanumeric() || "./_-+".contains(character)) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum ReportFormat {
    /// For people
    #[default]
    Text,
    /// For scripts
    Json,
}

impl ReportFormat {
    /// Prints a report that is the whole output.
    pub(super) fn print(self, report: &(impl Display + Serialize)) -> Result<(), CommandError> {
        self.print_as(report, report)
    }

    /// The same, for a report whose text is chosen apart.
    pub(super) fn print_as(
        self,
        text: impl Display,
        json: &impl Serialize,
    ) -> Result<(), CommandError> {
        match self {
            ReportFormat::Text => print(text),
            ReportFormat::Json => print_json(serde_json::to_string_pretty(json)),
        }
    }

    /// Prints one report of several: a paragraph, or a line of JSON.
    pub(super) fn print_part(
        self,
        index: usize,
        report: &(impl Display + Serialize),
    ) -> Result<(), CommandError> {
        match self {
            ReportFormat::Text if index == 0 => print(report),
            ReportFormat::Text => print(format_args!("\n{report}")),
            ReportFormat::Json => print_json(serde_json::to_string(report)),
        }
    }
}

fn print_json(text: serde_json::Result<String>) -> Result<(), CommandError> {
    print(text.map_err(|error| CommandError::Output(error.into()))? + "\n")
}
