//! Running programs, and passing values and functions to them.

use std::fmt;
use std::rc::Rc;

use super::{Error, Value};
use crate::array::{self, ErrorKind};
use crate::dialect::{Dialect, Interpreter, Mode};
use crate::eval::{Host, Native, Permissions};
use crate::source::{Diagnostic, composed};
use crate::transcript::Capture;

/// A dialect's variables, which last from one [`run`](Session::run) to the next.
///
/// What its programs may do is set by [`Limits`]. Their standard input is empty.
///
/// ```
/// use gerth::{Language, Value};
///
/// let mut apl = Language::load("apl")?.session()?;
/// apl.set("words", Value::from_iter(["array", "language"]))?;
/// apl.define("shout", |_, word| {
///     let text = word.to_text().ok_or("this is not text")?;
///     Ok(Value::from(&*text.to_uppercase()))
/// })?;
/// apl.run("loud ← shout¨ ⌽words")?;
/// assert_eq!(apl.get("loud")?, Value::from_iter(["LANGUAGE", "ARRAY"]));
/// assert!(apl.run("shout 1").unwrap_err().message().ends_with("this is not text"));
/// # Ok::<(), gerth::Error>(())
/// ```
pub struct Session {
    dialect: Rc<Dialect>,
    interpreter: Box<dyn Interpreter>,
    output: Capture,
}

/// What the programs of a session may do.
///
/// By default they may use files, may not run other programs, and may nest a million calls. Memory
/// is bounded for the whole process, by [`set_memory_limit`]. Time is not bounded: to stop a program
/// that may never end, run it in a process of its own.
///
/// ```
/// use gerth::{Language, Limits};
///
/// let limits = Limits::default().files(false).max_depth(100);
/// let mut bqn = Language::load("bqn")?.session_with(&limits)?;
/// assert!(bqn.run(r#"•FChars "Cargo.toml""#).unwrap_err().message().contains("no access"));
/// assert_eq!(bqn.run("{𝕩=0 ? 0; 1+𝕊𝕩-1} 50")?, "50\n");
/// assert!(bqn.run("{𝕩=0 ? 0; 1+𝕊𝕩-1} 500").is_err());
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Limits {
    permissions: Permissions,
    max_depth: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { permissions: Permissions::FILES, max_depth: Host::DEFAULT_MAX_DEPTH }
    }
}

impl Limits {
    /// Whether programs may read, write and list files.
    pub fn files(mut self, is_allowed: bool) -> Limits {
        self.permissions.files = is_allowed;
        self
    }

    /// Whether programs may run other programs, which can then do whatever the user can.
    pub fn commands(mut self, is_allowed: bool) -> Limits {
        self.permissions.commands = is_allowed;
        self
    }

    /// How deeply calls may nest.
    pub fn max_depth(self, calls: usize) -> Limits {
        Limits { max_depth: calls, ..self }
    }
}

/// Has every session refuse an array that would take the process past this many bytes. The default
/// is 4 GiB. Off Linux, where the memory in use is not known, the limit applies to each array alone.
///
/// ```
/// gerth::set_memory_limit(256 << 20);
/// let refused = gerth::Language::load("bqn")?.session()?.run("↕1e9").unwrap_err();
/// assert!(refused.message().contains("256 MiB"));
/// # Ok::<(), gerth::Error>(())
/// ```
pub fn set_memory_limit(bytes: usize) {
    array::set_memory_limit(bytes);
}

impl Session {
    pub(super) fn start(dialect: &Rc<Dialect>, limits: &Limits) -> Result<Session, Diagnostic> {
        let (output, &Limits { permissions, max_depth }) = (Capture::default(), limits);
        let interpreter = dialect.start(Host { permissions, max_depth, ..output.host() })?;
        Ok(Session { dialect: dialect.clone(), interpreter, output })
    }

    /// Runs a program as if it were typed at the prompt, and returns what it prints.
    pub fn run(&mut self, program: &str) -> Result<String, Error> {
        let result = self.interpreter.run(&super::decode("<program>", program)?, Mode::Interactive);
        let output = self.output.take();
        match result {
            Err(failure) if failure.kind() != ErrorKind::Exit(0) => {
                let failure = self.dialect.explain(failure, &mut *self.interpreter);
                Err(reported(failure).after_output(output))
            }
            _ => Ok(output),
        }
    }

    /// The value of a variable. It fails if there is none, or if it holds a function or a namespace,
    /// which have no meaning outside their session.
    pub fn get(&mut self, name: &str) -> Result<Value, Error> {
        let Some(value) = self.interpreter.variable(&composed(name)) else {
            let names = self.interpreter.names();
            let unknown = Diagnostic::new(format!("there is no variable `{name}`"));
            return Err(Error::of(unknown.suggest(name, names.iter().map(String::as_str))));
        };
        Value::from_session(&value).map_err(reported)
    }

    /// Gives a variable a value. It fails if the dialect has no such name, or no such number.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        let value = value.into().for_session(&self.interpreter.machine().profile);
        self.bind(name, value.map_err(reported)?)
    }

    /// Gives a name a function that is written in Rust, which programs then use as they do a
    /// primitive: with one argument or two, in a train, or as an operand.
    ///
    /// In a dialect that is only data, `name` may also be the spelling of a primitive function, such
    /// as a glyph. The function then takes the place of the meaning that the manifest gives it.
    ///
    /// The function gets the left argument if there is one, and the right. An error that it returns
    /// is the program's, and is reported at the call.
    pub fn define(
        &mut self,
        name: &str,
        function: impl Fn(Option<Value>, Value) -> Result<Value, Box<dyn std::error::Error>> + 'static,
    ) -> Result<(), Error> {
        let native = Native::value("(a function of the host)", move |machine, left, right| {
            let left = left.as_ref().map(Value::from_session).transpose()?;
            let result = function(left, Value::from_session(&right)?);
            let result = result.map_err(|error| array::Error::domain(error.to_string()))?;
            result.for_session(&machine.profile)
        });
        let spelled = self.dialect.scanner().lexeme_at(name, 0).and_then(|lexeme| {
            let spelling = &self.dialect.scanner().spellings()[usize::from(lexeme.spelling?)];
            (spelling.text == name && self.dialect.rule(lexeme).kind == "primitive")
                .then_some(spelling)
        });
        if spelled.is_some_and(|spelling| self.interpreter.set_meaning(spelling, native.clone())) {
            return Ok(());
        }
        self.bind(name, native)
    }

    fn bind(&mut self, name: &str, value: array::Value) -> Result<(), Error> {
        if !self.dialect.is_name(name) {
            let message = format!("`{name}` is not a name in {}", self.dialect.name());
            return Err(Error::of(Diagnostic::new(message)));
        }
        self.interpreter.set_variable(&composed(name), value);
        Ok(())
    }
}

fn reported(failure: array::Error) -> Error {
    Error::of(failure.to_diagnostic())
}

impl fmt::Debug for Session {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Session").finish_non_exhaustive()
    }
}
