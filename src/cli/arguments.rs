//! Arguments that several commands share.

use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::{Args, ValueEnum};
use serde::Serialize;

use super::outcome::{Error, print};
use crate::source::{Diagnostic, Source};

// Where the text comes from. A doc comment here would become the help of each command.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub(super) struct Input {
    /// A file, or - for standard input; its extension or #! line gives the default dialect
    file: Option<PathBuf>,
    /// The text itself, in place of a file
    #[arg(short = 'e', long = "expression", value_name = "SOURCE", allow_hyphen_values = true)]
    expression: Option<OsString>,
}

impl Input {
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
        None => Source::read_argument(file.unwrap_or("-".as_ref())),
    };
    source.map(Rc::new)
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
    pub(super) fn print(self, report: &(impl Display + Serialize)) -> Result<(), Error> {
        match self {
            ReportFormat::Text => print(report),
            ReportFormat::Json => print_json(serde_json::to_string_pretty(report)),
        }
    }

    /// Prints one report of several: a paragraph, or a line of JSON.
    pub(super) fn print_part(
        self,
        index: usize,
        report: &(impl Display + Serialize),
    ) -> Result<(), Error> {
        match self {
            ReportFormat::Text if index == 0 => print(report),
            ReportFormat::Text => print(format_args!("\n{report}")),
            ReportFormat::Json => print_json(serde_json::to_string(report)),
        }
    }
}

fn print_json(text: serde_json::Result<String>) -> Result<(), Error> {
    print(text.map_err(|error| Error::Output(error.into()))? + "\n")
}
