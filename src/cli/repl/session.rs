//! The dialects that a prompt has visited, each with its variables.

use std::rc::Rc;

use super::commands;
use crate::array::{self, ErrorKind};
use crate::cli::outcome::{CommandError, complain, exit_code};
use crate::cli::process::standard_host;
use crate::dialect::{Dialect, Interpreter, Mode, find_table};
use crate::eval::{Host, restore_terminal};
use crate::runtime;
use crate::source::{Diagnostic, Source};

pub(super) struct PromptSession {
    /// The name or path from which the dialect was loaded, and likewise a table in place of its
    /// own.
    origin: (String, Option<String>),
    pub dialect: Rc<Dialect>,
    pub interpreter: Box<dyn Interpreter>,
}

pub(super) struct Conversation {
    pub current: PromptSession,
    others: Vec<PromptSession>,
    /// What each dialect starts with. One may go on to change its own.
    max_depth: usize,
    /// How many lines of a pipe came before this entry. At a terminal, each counts from 1.
    pub lines_before: usize,
}

pub(super) enum Flow {
    Done,
    Failed,
    /// Stopped by Ctrl-C.
    Interrupted,
    Leave(u8),
}

pub(super) fn load(name: &str, table: Option<&str>) -> Result<Rc<Dialect>, CommandError> {
    Ok(runtime::load(name, table.map(find_table).transpose()?)?)
}

pub(super) const INPUT_NAME: &str = "<input>";

impl Conversation {
    pub fn new(
        name: &str,
        table: Option<&str>,
        dialect: Rc<Dialect>,
        interpreter: Box<dyn Interpreter>,
        max_depth: usize,
    ) -> Conversation {
        let origin = (name.to_owned(), table.map(String::from));
        Conversation {
            current: PromptSession { origin, dialect, interpreter },
            others: Vec::new(),
            max_depth,
            lines_before: 0,
        }
    }

    pub fn entry_source(&self, text: &str) -> Rc<Source> {
        Rc::new(Source::new(INPUT_NAME, text).after_lines(self.lines_before))
    }

    /// `entry` ends with a line break.
    pub fn is_complete(&mut self, entry: &str) -> bool {
        commands::find(self, entry).is_some() || self.current.interpreter.is_complete(entry)
    }

    /// Performs a command or runs a program, and reports any error.
    pub fn enter(&mut self, entry: &str) -> Flow {
        array::take_interrupt();
        let Some(found) = commands::find(self, entry) else {
            return self.run(entry);
        };
        let performed = found
            .map_err(CommandError::from)
            .and_then(|(command, argument)| (command.perform)(self, argument));
        performed.unwrap_or_else(|error| {
            exit_code(Err(error));
            Flow::Failed
        })
    }

    fn run(&mut self, entry: &str) -> Flow {
        let source = self.entry_source(entry);
        let interpreter = &mut self.current.interpreter;
        let result = interpreter.run(&source, Mode::Interactive);
        let flushed = interpreter.machine().host.output.flush().map_err(array::Error::from);
        restore_terminal();
        match result.and(flushed) {
            Ok(()) => Flow::Done,
            Err(error) if let ErrorKind::Exit(status) = error.kind() => Flow::Leave(status),
            Err(error) => {
                let error = self.current.dialect.explain(error, &mut **interpreter);
                complain(error.to_diagnostic());
                if error.kind() == ErrorKind::Interrupted {
                    Flow::Interrupted
                } else {
                    Flow::Failed
                }
            }
        }
    }

    /// Goes to another dialect, and finds it as it was left if it has been visited.
    pub fn switch(&mut self, name: &str) -> Result<(), CommandError> {
        if self.current.origin.0 == name {
            return Ok(());
        }
        let next = match self.others.iter().position(|other| other.origin.0 == name) {
            Some(index) => self.others.swap_remove(index),
            None => {
                let dialect = load(name, None)?;
                let permissions = self.current.interpreter.machine().host.permissions;
                let interpreter = dialect.start(Host {
                    max_depth: self.max_depth,
                    permissions,
                    ..standard_host(Vec::new())
                })?;
                PromptSession { origin: (name.to_owned(), None), dialect, interpreter }
            }
        };
        self.others.push(std::mem::replace(&mut self.current, next));
        Ok(())
    }

    /// Reads the dialect's files again, or another table. A mistake in them changes nothing.
    pub fn reload(&mut self, table: Option<&str>) -> Result<(), CommandError> {
        let PromptSession { origin: (name, own_table), dialect, interpreter } = &mut self.current;
        let table = table.map(String::from).or_else(|| own_table.clone());
        let renewed = load(name, table.as_deref())?;
        if !std::ptr::eq(renewed.runtime(), dialect.runtime()) {
            return Err(Diagnostic::new(
                "the dialect has another runtime now, and needs a new session",
            )
            .into());
        }
        interpreter.reload(renewed.clone())?;
        (*own_table, *dialect) = (table, renewed);
        Ok(())
    }
}
