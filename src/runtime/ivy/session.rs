//! Runs a program an entry at a time, and prints what each line yields.

use std::rc::Rc;
use std::time::Instant;

use smallvec::SmallVec;

use super::commands::{self, debug};
use super::display;
use super::locals::OpLocals;
use super::lower::LateStatement;
use super::ops::{self, UserOp};
use super::primitives::empty;
use super::reader::{self, EntryForm, EntryReader, InputEntry};
use super::vocabulary::IvyWord;
use super::workspace::Workspace;
use crate::array::{Error, Result, Value, poll};
use crate::eval::{Frame, Machine};
use crate::front::driver;
use crate::source::{Location, Source};

/// How many entries `)last` can recall.
const HISTORY: usize = 1000;

type Values = SmallVec<[Value; 2]>;

/// Where some text runs: at the top level, or inside the call of an op that used `ivy`.
pub(super) struct EntryRunner<'a> {
    pub machine: &'a mut Machine,
    pub source: &'a Rc<Source>,
    pub locals: &'a OpLocals,
    pub frame: Frame,
}

pub(super) fn run(machine: &mut Machine, source: &Rc<Source>) -> Result<()> {
    let mut session =
        EntryRunner { machine, source, locals: &OpLocals::default(), frame: Frame::new(None) };
    let mut reader = EntryReader::new(source.clone());
    while let Some(entry) = session.read(&mut reader)? {
        let span = entry.span;
        let values = session.entry(entry, true);
        let history = &mut Workspace::of_mut(session.machine).history;
        if history.len() == HISTORY {
            history.pop_front();
        }
        history.push_back(Location { source: source.clone(), span });
        session
            .print(values?)
            .map_err(|error| error.at(Location { source: source.clone(), span }))?;
    }
    Ok(())
}

impl EntryRunner<'_> {
    /// Runs the source as the `ivy` operator does: the last value is the result, and the others
    /// are printed. If the result `is_shown`, a final assignment yields `Nothing`.
    pub fn evaluate(&mut self, is_shown: bool) -> Result<Value> {
        let mut reader = EntryReader::new(self.source.clone());
        while let Some(entry) = self.read(&mut reader)? {
            let (is_last, is_code) = (
                reader.is_finished(),
                matches!(&entry.form, EntryForm::Statements(words) if reader::statements(words).next().is_some()),
            );
            let mut values = self.entry(entry, is_shown || !is_last)?;
            let result = if is_last { values.pop() } else { None };
            self.print(values)?;
            if is_last && is_code {
                return Ok(result.unwrap_or(Value::Nothing));
            }
        }
        Ok(empty())
    }

    fn read(&self, reader: &mut EntryReader) -> Result<Option<InputEntry>> {
        poll()?;
        let workspace = Workspace::of(self.machine);
        Ok(reader.next(&workspace.vocabulary, workspace.settings.input_base)?)
    }

    /// The values to be printed. Unless the last `is_shown`, even an assignment gives one.
    fn entry(&mut self, entry: InputEntry, is_shown: bool) -> Result<Values> {
        let text = Location { source: self.source.clone(), span: entry.span };
        let op = |machine: &Machine, header: &[IvyWord], body| {
            let workspace = Workspace::of(machine);
            UserOp::new(
                &workspace.vocabulary,
                text.clone(),
                header,
                body,
                workspace.settings.input_base,
            )
        };
        let outcome = match entry.form {
            EntryForm::Statements(words) => return self.line(&words, is_shown),
            EntryForm::Command(span) => commands::run(self.machine, self.source.slice(span)),
            EntryForm::Definition { header, body } => {
                ops::define(self.machine, op(self.machine, &header, body)?)
            }
            EntryForm::Deletion { header } => {
                let UserOp { name, valence, .. } = op(self.machine, &header, None)?;
                let missing =
                    || Error::undefined(format!("there is no {} op {name}", valence.name()));
                ops::delete(self.machine, &name, valence).then_some(()).ok_or_else(missing)
            }
        };
        outcome.map(|()| Values::new()).map_err(|error| error.at(text))
    }

    fn line(&mut self, words: &[IvyWord], is_shown: bool) -> Result<Values> {
        let start = Instant::now();
        let (mut values, mut statements) = (Values::new(), reader::statements(words).peekable());
        while let Some(statement) = statements.next() {
            values.extend(
                self.statement(statement, is_shown || statements.peek().is_some())?.present(),
            );
        }
        Workspace::of_mut(self.machine).elapsed = start.elapsed();
        Ok(values)
    }

    fn statement(&mut self, words: &[IvyWord], is_shown: bool) -> Result<Value> {
        let base = Workspace::of(self.machine).settings.input_base;
        let line = LateStatement::new(self.source, words, self.locals, base, is_shown);
        driver::run(&line, self.machine, &mut self.frame)
    }

    /// Prints the values of one line, and keeps the last as `_`.
    fn print(&mut self, mut values: Values) -> Result<()> {
        let Some((first, others)) = values.split_first() else {
            return Ok(());
        };
        debug::show_types(self.machine, &values)?;
        let mut line = display::show(self.machine, first)?;
        for value in others {
            let text = display::show(self.machine, value)?;
            if !text.is_empty() && !text.ends_with('\n') {
                line.push(' ');
            }
            line += &text;
        }
        self.machine.host.print_line(&line)?;
        self.machine.set_global("_", values.pop().unwrap_or_default());
        debug::show_time(self.machine)
    }
}
