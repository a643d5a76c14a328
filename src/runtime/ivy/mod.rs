//! ivy, Rob Pike's APL-like calculator.
//!
//! `reader` cuts the text into entries, and `session` runs each. A statement is given categories by
//! `classify`, grouped by `grammars/ivy.bg`, and then handed to `lower`.

mod classify;
mod commands;
mod display;
mod literal;
mod locals;
mod lower;
mod ops;
mod preview;
mod primitives;
mod reader;
mod session;
mod settings;
mod source_text;
mod strings;
#[cfg(test)]
mod tests;
mod vocabulary;
mod workspace;

use std::rc::Rc;

use reader::EntryReader;
use vocabulary::{IvyKind, IvyLexicon};
use workspace::Workspace;

use crate::array::{Result, Value};
use crate::dialect::profile::Leeway;
use crate::dialect::{Dialect, Hints, Interpreter, Mode, Preview, Runtime};
use crate::eval::{Host, Machine};
use crate::source::{Diagnostic, Source};

pub(crate) static RUNTIME: Runtime = Runtime {
    kinds: IvyKind::NAMES,
    actions: lower::ACTIONS,
    extends_data: false,
    primitives: || {
        crate::dialect::glossary::entries("ivy").iter().map(|entry| &entry.about).collect()
    },
    glossary: crate::dialect::all_primitives,
    mistakes: |_| Vec::new(),
    leeway: &[
        Leeway::any("numbers"),
        Leeway::only("origin", "0 or more", |profile| profile.origin >= 0),
        Leeway::any("agreement"),
    ],
    start,
};

fn start(dialect: Rc<Dialect>, host: Host) -> Result<Box<dyn Interpreter>, Diagnostic> {
    let vocabulary = Rc::new(IvyLexicon::new(dialect)?);
    Ok(Box::new(Ivy(Workspace::start(vocabulary, host)?)))
}

/// All the state is in the machine, where the `ivy` operator can reach it.
struct Ivy(Machine);

impl Interpreter for Ivy {
    fn run(&mut self, source: &Rc<Source>, _: Mode) -> Result<()> {
        session::run(&mut self.0, source)
    }

    fn preview(&mut self, source: &Rc<Source>, hints: &Hints) -> Preview {
        preview::preview(&self.0, source, hints)
    }

    fn is_complete(&mut self, text: &str) -> bool {
        let workspace = Workspace::of(&self.0);
        let mut reader = EntryReader::new(Rc::new(Source::new("", text)));
        while let Ok(Some(_)) = reader.next(&workspace.vocabulary, workspace.settings.input_base) {}
        !reader.wants_more()
    }

    fn names(&self) -> Vec<String> {
        let workspace = Workspace::of(&self.0);
        let spellings = workspace.vocabulary.dialect.scanner().spellings().iter();
        let words = spellings
            .map(|spelling| &*spelling.text)
            .filter(|text| text.ends_with(char::is_alphabetic));
        let ops = workspace.ops.iter().map(|op| &*op.name);
        let variables = workspace::variables(&self.0).into_iter().map(|(name, _)| name);
        let commands = commands::names().map(|name| format!("){name}"));
        words.chain(ops).chain(variables).map(String::from).chain(commands).collect()
    }

    fn prompt(&self) -> Option<String> {
        Some(Workspace::of(&self.0).settings.prompt.clone()).filter(|prompt| !prompt.is_empty())
    }

    fn reload(&mut self, dialect: Rc<Dialect>) -> Result<(), Diagnostic> {
        Workspace::of_mut(&mut self.0).vocabulary = Rc::new(IvyLexicon::new(dialect)?);
        ops::forget_compiled(&mut self.0);
        Ok(())
    }

    fn set_variable(&mut self, name: &str, value: Value) {
        ops::replace(&mut self.0, name, value);
    }

    fn machine(&mut self) -> &mut Machine {
        &mut self.0
    }
}
