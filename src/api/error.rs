//! The one error of the public interface.

use std::fmt;

use crate::source::Diagnostic;

/// A mistake in a table, a manifest or a program.
///
/// It displays as the command line would report it: every mistake, each with its line and a caret.
///
/// ```
/// let error = "A a\n\nA:B→A".parse::<gerth::Table>().unwrap_err();
/// assert_eq!(error.message(), "unknown category `B`");
/// assert_eq!(error.line_and_column(), Some((3, 3)));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Parts>);

#[derive(Clone, PartialEq, Eq)]
struct Parts {
    message: String,
    place: Option<(usize, usize)>,
    report: String,
    output: String,
    token: Option<usize>,
    conflicting_lines: Vec<usize>,
}

impl Error {
    pub(super) fn of_all(mistakes: Vec<Diagnostic>) -> Error {
        let first = mistakes.first();
        let location = first.and_then(Diagnostic::location);
        Error(Box::new(Parts {
            message: first.map(Diagnostic::message).unwrap_or_default().to_owned(),
            place: location.map(|place| place.source.line_column(place.span.start)),
            report: mistakes.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n\n"),
            output: String::new(),
            token: None,
            conflicting_lines: Vec::new(),
        }))
    }

    pub(super) fn of(mistake: Diagnostic) -> Error {
        Error::of_all(vec![mistake])
    }

    pub(super) fn after_output(self, output: String) -> Error {
        Error(Box::new(Parts { output, ..*self.0 }))
    }

    pub(super) fn at_token(self, token: Option<usize>) -> Error {
        Error(Box::new(Parts { token, ..*self.0 }))
    }

    pub(super) fn of_conflict(self, conflicting_lines: Vec<usize>, report: String) -> Error {
        Error(Box::new(Parts { conflicting_lines, report, ..*self.0 }))
    }

    /// The first mistake, without its place. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where the first mistake is, counting from 1.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        self.0.place
    }

    /// If a table could not reduce some tokens, the index of the one at which the mistake starts.
    pub fn token(&self) -> Option<usize> {
        self.0.token
    }

    /// If no table meets some examples, the lines of those that conflict, counting from 1.
    pub fn conflicting_lines(&self) -> &[usize] {
        &self.0.conflicting_lines
    }

    /// What a program printed before it failed.
    pub fn output(&self) -> &str {
        &self.0.output
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0.report)
    }
}

// `unwrap` and `main` show this form, so it is the readable one too.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}
