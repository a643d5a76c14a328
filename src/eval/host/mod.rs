//! A program's view of the world outside it: its streams, and as far as [`Permissions`] allow,
//! files, other programs and the terminal.

mod command;
mod files;
mod permissions;
mod terminal;

use std::io::{self, BufRead, Write};

pub(crate) use command::is_running_command;
pub(crate) use permissions::Permissions;
pub(crate) use terminal::restore_terminal;

use crate::array::Result;

pub(crate) struct Host {
    pub output: Box<dyn Write>,
    /// Where a program's own remarks go, such as a trace, if not to `output`.
    pub errors: Option<Box<dyn Write>>,
    /// Where lines of input come from, if not from standard input.
    pub input: Option<Box<dyn BufRead>>,
    /// The words after the program on the command line.
    pub arguments: Vec<String>,
    pub permissions: Permissions,
    /// Called before a program starts what Ctrl-C must not leave behind: a command, or raw mode.
    /// Only the owner of the process may handle its signals.
    pub catch_interrupts: fn(),
    /// How deeply calls may nest.
    pub max_depth: usize,
    /// What to say when they nest deeper, for a language with a setting of its own for that.
    pub too_deep: Option<&'static str>,
}

impl Host {
    pub const DEFAULT_MAX_DEPTH: usize = 1_000_000;

    /// A host that permits nothing but printing and reading input.
    pub fn new(output: impl Write + 'static) -> Host {
        Host {
            output: Box::new(output),
            errors: None,
            input: None,
            arguments: Vec::new(),
            permissions: Permissions::NONE,
            catch_interrupts: || {},
            max_depth: Host::DEFAULT_MAX_DEPTH,
            too_deep: None,
        }
    }

    pub fn print_line(&mut self, text: &str) -> Result<()> {
        self.output.write_all(text.as_bytes())?;
        Ok(self.output.write_all(b"\n")?)
    }

    /// Writes to the stream of errors, after all that was printed before.
    pub fn write_to_errors(&mut self, bytes: &[u8]) -> Result<()> {
        self.output.flush()?;
        Ok(self.errors.as_mut().unwrap_or(&mut self.output).write_all(bytes)?)
    }

    /// The next line of input without its ending, or `None` after the last.
    pub fn read_line(&mut self) -> Result<Option<String>> {
        let mut line = String::new();
        let length = self.with_input(|input| input.read_line(&mut line))??;
        line.truncate(line.trim_end_matches(['\r', '\n']).len());
        Ok((length > 0).then_some(line))
    }

    /// Lends the input, once any prompt has been shown.
    fn with_input<T>(&mut self, read: impl FnOnce(&mut dyn BufRead) -> T) -> Result<T> {
        self.output.flush()?;
        Ok(match &mut self.input {
            Some(input) => read(input),
            None => read(&mut io::stdin().lock()),
        })
    }
}
