//! Dyalog APL's dfns.
//!
//! A name's category depends on what it holds, so text is only cut into words (`words`) until it
//! runs. Then a statement is classified (`roles`, `classify`) against the running program
//! (`names`), reduced, and lowered (`lower`, `targets`): once by `execute` for a line of a script,
//! and by `dfn` for as long as the classes of the names in a dfn stay the same.

mod assign;
mod change;
mod classify;
mod dfn;
mod display;
mod environment;
mod events;
mod execute;
mod lexicon;
mod literal;
mod lower;
mod names;
mod namespace;
mod preview;
mod primitives;
mod roles;
mod selective;
mod session;
mod system;
mod targets;
#[cfg(test)]
mod tests;
mod variable;
mod words;

use std::rc::Rc;

use execute::Context;
use lexicon::Lexicon;
use session::Session;
use words::Program;

use crate::array::{Fills, Result};
use crate::dialect::profile::Leeway;
use crate::dialect::{Dialect, Interpreter, Mode, Runtime};
use crate::eval::{Host, Machine};
use crate::reduce::Token;
use crate::source::{Diagnostic, Source};

const MAX_TOLERANCE: f64 = 1.0 / (1u64 << 32) as f64;

pub(crate) static RUNTIME: Runtime = Runtime {
    kinds: lexicon::RuleKind::NAMES,
    actions: lower::ACTIONS,
    primitives: || primitives::all().collect(),
    glossary: crate::dialect::all_primitives,
    mistakes: |_| Vec::new(),
    leeway: &[
        Leeway::any("complex"),
        Leeway::any("finite"),
        Leeway::only("tolerance", "at most 2*¯32, like ⎕CT", |profile| {
            profile.numbers.tolerance <= MAX_TOLERANCE
        }),
        Leeway::only("origin", "0 or 1, like ⎕IO", |profile| matches!(profile.origin, 0 | 1)),
        Leeway::any("agreement"),
        Leeway::only("fills", "`prototype` or `simple`", |profile| {
            profile.fills != Fills::Recorded
        }),
        Leeway::any("character-arithmetic"),
    ],
    start: |dialect, host| Ok(Box::new(Apl::new(dialect, host)?)),
};

struct Apl {
    lexicon: Rc<Lexicon>,
    machine: Machine,
}

impl Apl {
    fn new(dialect: Rc<Dialect>, host: Host) -> Result<Apl, Diagnostic> {
        let profile = dialect.profile();
        let lexicon = Rc::new(Lexicon::new(dialect)?);
        let machine = Machine::new(profile, host, Session::new(lexicon.clone()));
        Ok(Apl { lexicon, machine })
    }
}

impl Interpreter for Apl {
    fn run(&mut self, source: &Rc<Source>, _: Mode) -> Result<()> {
        let program = Program::scan(&self.lexicon, source)?;
        let outcome = execute::script(&mut self.machine, &program, &Context::default());
        outcome.map_err(|error| session::unwind(&mut self.machine, error))
    }

    fn statements(&mut self, source: &Rc<Source>) -> Result<Vec<Vec<Token>>, Diagnostic> {
        let program = Program::scan(&self.lexicon, source)?;
        preview::lines(&program, &self.machine)
    }

    fn is_complete(&mut self, text: &str) -> bool {
        let program = Program::scan(&self.lexicon, &Rc::new(Source::new("", text)));
        !program.is_ok_and(|program| program.has_open_dfn())
    }

    fn names(&self) -> Vec<String> {
        let system = primitives::all().map(|primitive| primitive.spelling);
        let system = system.filter(|spelling| spelling.starts_with('⎕'));
        let defined = self.machine.globals().map(|(name, _)| name);
        defined.chain(system).map(String::from).collect()
    }

    /// A dfn that is already defined keeps the table that it was written under.
    fn reload(&mut self, dialect: Rc<Dialect>) -> Result<(), Diagnostic> {
        self.lexicon = Rc::new(Lexicon::new(dialect)?);
        self.machine.state_mut::<Session>().lexicon = self.lexicon.clone();
        Ok(())
    }

    fn machine(&mut self) -> &mut Machine {
        &mut self.machine
    }
}
