//! Dyalog APL's dfns.
//!
//! A name's category depends on what it holds, so text is only cut into words (`words`) until it
//! runs. Then the driver has a statement (`phrase`) classified (`roles`, `classify`) against the
//! running program (`names`), and its tree is lowered (`lower`, `targets`): once by `execute` for a
//! line of a script, and by `dfn` for as long as the names in a dfn keep their classes.

mod classify;
mod commands;
mod dfn;
mod display;
mod environment;
mod events;
mod execute;
mod executed;
mod lexicon;
mod literal;
mod lower;
mod names;
mod namespace;
mod notation;
mod phrase;
mod primitives;
mod roles;

mod script;
mod session;
mod settings;
mod system;
mod targets;
#[cfg(test)]
mod tests;
mod words;

use std::rc::Rc;

use execute::TextContext;
use lexicon::AplLexicon;
use session::AplState;
use words::AplProgram;

use crate::array::{Fills, Result};
use crate::dialect::profile::Leeway;
use crate::dialect::{Dialect, Hints, Interpreter, Mode, Preview, Runtime};
use crate::eval::{Frame, Host, Machine};
use crate::front::driver::Previewer;
use crate::source::{Diagnostic, Source};

const MAX_TOLERANCE: f64 = 1.0 / (1u64 << 32) as f64;

pub(crate) static RUNTIME: Runtime = Runtime {
    kinds: lexicon::AplRuleKind::NAMES,
    actions: lower::ACTIONS,
    extends_data: false,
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

/// A running APL session.
struct Apl {
    lexicon: Rc<AplLexicon>,
    machine: Machine,
}

impl Apl {
    fn new(dialect: Rc<Dialect>, host: Host) -> Result<Apl, Diagnostic> {
        let profile = dialect.profile();
        let lexicon = Rc::new(AplLexicon::new(dialect)?);
        let mut machine = Machine::new(profile, host, AplState::new(lexicon.clone()));
        machine.lay_out = Some(|machine, value| display::format(machine, value.clone()));
        machine.show = |machine, value| Ok(display::lines(machine, value)?.join("\n"));
        machine.execute =
            |machine, source| execute::text(machine, &TextContext::default(), source.text().into());
        Ok(Apl { lexicon, machine })
    }
}

impl Interpreter for Apl {
    fn run(&mut self, source: &Rc<Source>, _: Mode) -> Result<()> {
        let program = AplProgram::scan(&self.lexicon, source)?;
        let outcome = script::run(&mut self.machine, &program, &TextContext::default());
        outcome.map(drop).map_err(|error| session::unwind(&mut self.machine, error))
    }

    fn preview(&mut self, source: &Rc<Source>, hints: &Hints) -> Preview {
        let program = match AplProgram::scan_to_draw(&self.lexicon, source) {
            Ok(program) => program,
            Err(error) => return Err(error).into(),
        };
        let (context, frame) = (TextContext::default(), Frame::new(None));
        let mut names = context.resolver(&mut self.machine, &frame);
        names.is_preview = true;
        let mut previewer = Previewer::new(&mut names, hints);
        for line in program.cut(program.everything(), |word| program.text(word) == "\n") {
            script::preview(&program, line, &mut previewer);
        }
        previewer.finish()
    }

    fn is_complete(&mut self, text: &str) -> bool {
        let program = AplProgram::scan(&self.lexicon, &Rc::new(Source::new("", text)));
        !program.is_ok_and(|program| {
            let unended =
                script::unended_namespace(&program, &program.statements(program.everything()));
            program.has_open_bracket || unended.is_ok_and(|namespace| namespace.is_some())
        })
    }

    fn names(&self) -> Vec<String> {
        let system = system::names();
        let defined = self.machine.globals().map(|(name, _)| name);
        defined.chain(system).map(String::from).collect()
    }

    /// A dfn that is already defined keeps the table that it was written under.
    fn reload(&mut self, dialect: Rc<Dialect>) -> Result<(), Diagnostic> {
        self.lexicon = Rc::new(AplLexicon::new(dialect)?);
        self.machine.state_mut::<AplState>().lexicon = self.lexicon.clone();
        Ok(())
    }

    fn machine(&mut self) -> &mut Machine {
        &mut self.machine
    }
}
