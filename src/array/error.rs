//! Why a computation stopped, and where.

use std::borrow::Cow;
use std::io;
use std::rc::Rc;

use super::Value;
use crate::number::NumberError;
use crate::source::{Diagnostic, Location, Source};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Only the innermost calls are kept, so that unwinding a deep stack is cheap and short to read.
const CALLS_KEPT: usize = 8;

/// One word wide, so that a `Result<Value>` is no larger than a `Value`.
#[derive(Clone, Debug)]
pub(crate) struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: Cow<'static, str>,
    /// The full report of a mistake found before running.
    diagnostic: Option<Diagnostic>,
    location: Option<Location>,
    payload: Option<Value>,
    calls: Vec<ActiveCall>,
    calls_elided: usize,
}

#[derive(Clone, Debug)]
struct ActiveCall {
    name: Option<Rc<str>>,
    site: Option<Location>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ErrorKind {
    Syntax,
    /// A name has no value, or an expression no result.
    Undefined,
    Domain,
    Length,
    Rank,
    Index,
    Axis,
    Limit,
    File,
    /// Raised by the program, with a number of its choice.
    Signal(i64),
    /// The program asked to end with this status, or its output was closed.
    Exit(u8),
    Interrupted,
}

macro_rules! constructors {
    ($($name:ident: $kind:ident),*) => {$(
        #[cold]
        pub fn $name(message: impl Into<Cow<'static, str>>) -> Error {
            Error::new(ErrorKind::$kind, message)
        }
    )*};
}

impl Error {
    constructors!(syntax: Syntax, undefined: Undefined, domain: Domain, length: Length, rank: Rank);
    constructors!(index: Index, axis: Axis, limit: Limit, file: File);

    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<Cow<'static, str>>) -> Error {
        Error(Box::new(Details {
            kind,
            message: message.into(),
            diagnostic: None,
            location: None,
            payload: None,
            calls: Vec::new(),
            calls_elided: 0,
        }))
    }

    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Whether a program's own handler may stop this error.
    pub fn is_catchable(&self) -> bool {
        !matches!(self.0.kind, ErrorKind::Exit(_) | ErrorKind::Interrupted)
    }

    /// Puts a title before the message, for a language that names its kinds of error.
    pub fn titled(mut self, title: &str) -> Error {
        self.0.message = format!("{title}: {}", self.0.message).into();
        self.0.diagnostic = self.0.diagnostic.take().map(|report| report.titled(title));
        self
    }

    /// Puts the spelling of the primitive that failed in place of any `$name` in its message.
    #[cold]
    pub fn naming(mut self, spelling: &str) -> Error {
        self.name(spelling);
        self
    }

    /// The same in place.
    #[cold]
    pub fn name(&mut self, spelling: &str) {
        let is_own = !matches!(self.0.kind, ErrorKind::Signal(_) | ErrorKind::File);
        if is_own && self.0.location.is_none() && self.0.message.contains("$name") {
            self.0.message = self.0.message.replace("$name", spelling).into();
        }
    }

    /// Attaches the value that the program raised.
    pub fn with_payload(mut self, payload: Value) -> Error {
        self.0.payload = Some(payload);
        self
    }

    pub fn payload(&self) -> Option<&Value> {
        self.0.payload.as_ref()
    }

    /// Places the error, or if it has a place, the call that it last left.
    pub fn at(mut self, location: Location) -> Error {
        let details = &mut *self.0;
        match details.calls.last_mut() {
            _ if details.location.is_none() => details.location = Some(location),
            Some(call) if call.site.is_none() => call.site = Some(location),
            _ => {}
        }
        self
    }

    /// If the error arose inside `library`, moves it to the first call that came from elsewhere.
    pub fn outside(mut self, library: &Rc<Source>) -> Error {
        let details = &mut *self.0;
        let is_inside = |place: &Location| Rc::ptr_eq(&place.source, library);
        if details.location.as_ref().is_some_and(is_inside) {
            let inner =
                details.calls.iter().take_while(|call| call.site.as_ref().is_none_or(is_inside));
            let mut left = details.calls.drain(..details.calls.len().min(inner.count() + 1));
            details.location =
                left.next_back().and_then(|call| call.site).filter(|site| !is_inside(site));
        }
        self
    }

    /// Records that the error ended a call of the function with this name.
    pub fn leaving(mut self, name: Option<Rc<str>>) -> Error {
        if self.0.calls.len() == CALLS_KEPT {
            self.0.calls_elided += 1;
        } else if self.0.location.is_some() {
            self.0.calls.push(ActiveCall { name, site: None });
        }
        self
    }

    /// The report for the user: the message, its place, and the calls that led there.
    pub fn to_diagnostic(&self) -> Diagnostic {
        let details = &*self.0;
        let mut report = match (&details.diagnostic, &details.location) {
            (Some(diagnostic), _) if diagnostic.location().is_some() => diagnostic.clone(),
            (_, Some(place)) => Diagnostic::new(self.message()).at(&place.source, place.span),
            (_, None) => Diagnostic::new(self.message()),
        };
        let calls: Vec<String> = details.calls.iter().map(ActiveCall::describe).collect();
        for same in calls.chunk_by(PartialEq::eq) {
            report = match same {
                [call] => report.note(call),
                _ => report.note(format!("{}, {} times", same[0], same.len())),
            };
        }
        match details.calls_elided {
            0 => report,
            count => report.note(format!("and {count} calls more")),
        }
    }
}

impl ActiveCall {
    fn describe(&self) -> String {
        let name = self.name.as_deref().unwrap_or("a block");
        let Some(site) = &self.site else {
            return format!("in {name}");
        };
        let (line, column) = site.source.line_column(site.span.start);
        format!("in {name}, called at {}:{line}:{column}", site.source.name())
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        let mut error = Error::syntax(diagnostic.message().to_owned());
        error.0.location = diagnostic.location().cloned();
        error.0.diagnostic = Some(diagnostic);
        error
    }
}

impl From<NumberError> for Error {
    #[cold]
    fn from(error: NumberError) -> Error {
        let kind = match error {
            NumberError::Interrupted => ErrorKind::Interrupted,
            _ if error.is_limit() => ErrorKind::Limit,
            _ => ErrorKind::Domain,
        };
        Error::new(kind, error.to_string())
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Error::new(ErrorKind::Exit(0), "the output was closed"),
            _ => Error::file(error.to_string()),
        }
    }
}
