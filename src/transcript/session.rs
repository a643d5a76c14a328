//! Gives one entry of a transcript to a language, and collects all that it says.

use std::rc::Rc;

use super::Capture;
use crate::array::ErrorKind;
use crate::dialect::{Interpreter, Mode, Reading};
use crate::eval::{Host, Permissions};
use crate::runtime::Language;
use crate::source::{Diagnostic, Source};
use crate::tree::{MAX_CELLS, TreeFormat};

/// A last line that starts with one of these is drawn, and not run.
const TREE_COMMANDS: [(&str, TreeFormat); 3] =
    [(")tree ", TreeFormat::Box), (")sexp ", TreeFormat::Sexp), (")outline ", TreeFormat::Outline)];

/// One session of a transcript, which answers its inputs in turn.
pub(crate) struct Replay<'a> {
    language: &'a Language,
    /// A bare table has none, and draws every entry.
    interpreter: Option<Box<dyn Interpreter>>,
    output: Capture,
}

impl<'a> Replay<'a> {
    pub fn start(language: &'a Language) -> Result<Replay<'a>, Diagnostic> {
        let output = Capture::default();
        let host = Host { permissions: Permissions::ALL, ..output.host() };
        let interpreter = language.dialect().map(|dialect| dialect.start(host)).transpose()?;
        Ok(Replay { language, interpreter, output })
    }

    /// What the entry prints, followed by a line for its error if it has one.
    pub fn answer(&mut self, entry: &str) -> String {
        let mut drawing = String::new();
        let outcome = self.perform(entry, &mut drawing);
        let mut answer = self.output.take() + &drawing;
        if let Err(error) = outcome {
            if !answer.is_empty() && !answer.ends_with('\n') {
                answer.push('\n');
            }
            answer.push_str(&format!("error: {}", error.message().replace('\n', " ")));
        }
        answer.truncate(answer.trim_end().len());
        answer
    }

    /// Whether these lines, each with its line end, are a whole entry.
    pub fn is_complete(&mut self, lines: &str) -> bool {
        let last = lines.lines().next_back().unwrap_or_default();
        TREE_COMMANDS.iter().any(|(name, _)| last.starts_with(name))
            || self.interpreter.as_mut().is_none_or(|interpreter| interpreter.is_complete(lines))
    }

    fn perform(&mut self, entry: &str, drawing: &mut String) -> Result<(), Diagnostic> {
        let (earlier, last) = entry.split_at(entry.rfind('\n').map_or(0, |end| end + 1));
        let command = TREE_COMMANDS
            .iter()
            .find_map(|(name, format)| Some((last.strip_prefix(name)?, *format)));
        match command {
            Some((text, format)) => {
                self.run(earlier).and_then(|()| self.draw(text, format, drawing))
            }
            None if self.interpreter.is_none() => self.draw(entry, TreeFormat::Box, drawing),
            None => self.run(entry),
        }
    }

    fn run(&mut self, text: &str) -> Result<(), Diagnostic> {
        let Some(interpreter) = self.interpreter.as_mut().filter(|_| !text.is_empty()) else {
            return Ok(());
        };
        match interpreter.run(&entry_source(text), Mode::Interactive) {
            Err(error) if error.kind() != ErrorKind::Exit(0) => Err(error.to_diagnostic()),
            _ => Ok(()),
        }
    }

    fn draw(
        &mut self,
        text: &str,
        format: TreeFormat,
        drawing: &mut String,
    ) -> Result<(), Diagnostic> {
        let (source, table) = (entry_source(text), self.language.table());
        let tokens = match &mut self.interpreter {
            Some(interpreter) => interpreter.statements(&source),
            None => self.language.statements(&source),
        };
        let reading = Reading::new(table, &source, tokens, None);
        for ((_, outcome), view) in reading.statements.iter().zip(reading.views()) {
            if outcome.is_ok() {
                drawing.push_str(&view.render(format, MAX_CELLS)?);
            }
        }
        reading.errors.into_iter().next().map_or(Ok(()), Err)
    }
}

fn entry_source(text: &str) -> Rc<Source> {
    Rc::new(Source::new("<transcript>", text))
}
