//! ayr: an ASCII array language with trains like J's.
//!
//! `program` cuts the text into words and lines, `classify` gives the words of a line their
//! categories when the driver runs that `line`, and `lower` gives its tree a meaning. Its values are the marked
//! arrays of `primitive::marked`.

mod classify;
mod display;
mod library;
mod line;
mod literal;
mod lower;

mod program;

mod session;

#[cfg(test)]
mod tests;

use std::rc::Rc;

use classify::Lexicon;
pub(crate) use display::Notation;
use line::{Line, Setting};
use program::{Program, RuleKind};
use session::AyrState;

use crate::array::Result;
use crate::dialect::profile::Leeway;
use crate::dialect::{Dialect, Hints, Interpreter, Mode, Preview, Runtime};
use crate::eval::{Host, Machine, Primitive};
use crate::front::driver::{Globals, Passage, Previewer};
use crate::source::{Diagnostic, Source};

pub(crate) static RUNTIME: Runtime = Runtime {
    kinds: RuleKind::NAMES,
    actions: lower::ACTIONS,
    primitives: || primitives().collect(),
    glossary: crate::dialect::all_primitives,
    mistakes: |_| Vec::new(),
    leeway: &[
        Leeway::any("finite"),
        Leeway::any("tolerance"),
        Leeway::only("origin", "0 or 1", |profile| matches!(profile.origin, 0 | 1)),
    ],
    start: |dialect, host| Ok(Box::new(Ayr::new(dialect, host)?)),
};

fn primitives() -> impl Iterator<Item = &'static Primitive> {
    crate::dialect::glossary::entries("ayr")
        .iter()
        .map(|entry| &entry.about)
        .chain(&library::FUNCTIONS)
}

/// Chooses how a session of this dialect writes its numbers.
pub(crate) fn set_notation(interpreter: &mut dyn Interpreter, notation: Notation) {
    interpreter.machine().state_mut::<AyrState>().notation = notation;
}

/// A running ayr session.
struct Ayr {
    machine: Machine,
    has_read_input: bool,
}

impl Ayr {
    fn new(dialect: Rc<Dialect>, host: Host) -> Result<Ayr, Diagnostic> {
        let profile = dialect.profile();
        let mut machine = Machine::new(profile, host, AyrState::new(Lexicon::new(dialect)?));
        machine.show = display::show;
        library::install(&mut machine);
        Ok(Ayr { machine, has_read_input: false })
    }

    fn lexicon(&self) -> &Lexicon {
        &self.machine.state::<AyrState>().lexicon
    }

    /// The program's arguments are ayr code, whose value is `I`.
    fn read_input(&mut self) -> Result<()> {
        if std::mem::replace(&mut self.has_read_input, true) {
            return Ok(());
        }
        if !self.machine.host.arguments.is_empty() {
            let code = self.machine.host.arguments.join(" ");
            let input = session::evaluate(&mut self.machine, Source::new("<input>", code))?;
            self.machine.set_global("I", input);
        }
        Ok(())
    }
}

impl Interpreter for Ayr {
    fn run(&mut self, source: &Rc<Source>, _: Mode) -> Result<()> {
        let program = Program::read(self.lexicon(), source.clone())?;
        self.read_input()?;
        session::run(&mut self.machine, &Rc::new(program))
    }

    fn preview(&mut self, source: &Rc<Source>, hints: &Hints) -> Preview {
        let lexicon = self.lexicon();
        let program = &match Program::read(lexicon, source.clone()) {
            Ok(program) => Rc::new(program),
            Err(error) => return Err(error).into(),
        };
        let mut names = Globals(&self.machine);
        let mut previewer = Previewer::new(&mut names, hints);
        for words in program.lines(program.all()) {
            let line = Line { lexicon, program, words, setting: Setting::TopLevel };
            previewer.line(Passage::of(vec![line]));
        }
        previewer.finish()
    }

    fn is_complete(&mut self, text: &str) -> bool {
        !Program::is_unfinished(self.lexicon(), Rc::new(Source::new("", text)))
    }

    fn names(&self) -> Vec<String> {
        let names = self.machine.globals().map(|(name, _)| name);
        names.map(String::from).collect()
    }

    fn reload(&mut self, dialect: Rc<Dialect>) -> Result<(), Diagnostic> {
        self.machine.state_mut::<AyrState>().lexicon = Rc::new(Lexicon::new(dialect)?);
        self.machine.invalidate_statements();
        Ok(())
    }

    fn machine(&mut self) -> &mut Machine {
        &mut self.machine
    }
}
