//! BQN. Its grouping comes from `grammars/bqn.bg` and its tokens from `dialects/bqn/`.

mod commands;
mod display;
mod environment;

mod spelling;
mod steps;
mod syntax;
mod system;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::rc::Rc;

use crate::array::{Error, Fills, Result, Value};
use crate::dialect::glossary;
use crate::dialect::interpreter::token_kinds;
use crate::dialect::profile::Leeway;
use crate::dialect::{Action, Dialect, Hints, Interpreter, Mode, Preview, Runtime};
use crate::eval::{Host, Machine};
use crate::front::lower::Syntax;
use crate::number::double;
use crate::source::{Diagnostic, Source};
use environment::{Environment, Memory, Origin};
use syntax::{BqnLexicon, Tokens};

token_kinds! {
    BqnRuleKind {
        Blank = "blank",
        Number = "number",
        Text = "text",
        Name = "name",
        Primitive = "primitive",
        Punctuation = "punctuation",
    }
}

pub(crate) static RUNTIME: Runtime = Runtime {
    kinds: BqnRuleKind::NAMES,
    actions: syntax::ACTIONS,
    extends_data: false,
    primitives: || {
        glossary::entries("bqn")
            .iter()
            .map(|entry| &entry.about)
            .chain(system::documented())
            .collect()
    },
    glossary: crate::dialect::all_primitives,
    mistakes: |_| Vec::new(),
    leeway: &[
        Leeway::any("finite"),
        Leeway::any("tolerance"),
        Leeway::any("agreement"),
        Leeway::only("fills", "`recorded` or `prototype`", |profile| {
            profile.fills != Fills::Simple
        }),
        Leeway::any("character-arithmetic"),
    ],
    start: |dialect, host| Ok(Box::new(Bqn::new(dialect, host)?)),
};

/// What to print of a result.
#[derive(Clone, Copy)]
pub(crate) enum Echo {
    Nothing,
    Shown,
    /// The result is a string, to be printed as it is.
    Raw,
}

/// A running BQN session.
pub(crate) struct Bqn {
    machine: Machine,
    environment: Environment,
    /// What the entries at a prompt have defined.
    memory: Rc<Memory>,
}

impl Bqn {
    pub fn new(dialect: Rc<Dialect>, host: Host) -> Result<Bqn, Diagnostic> {
        let profile = dialect.profile();
        let environment = Environment::new(Rc::new(BqnLexicon::new(dialect)?));
        let mut machine =
            Machine::new(profile, host, system::SystemState::new(environment.clone()));
        machine.show = |_, value| display::display(value);
        machine.execute = system::execute;
        Ok(Bqn { machine, environment, memory: Memory::new(true) })
    }

    /// Runs an entry that shares its variables with the others.
    pub fn enter(&mut self, source: &Rc<Source>, echo: Echo) -> Result<()> {
        let result = self.environment(source, Mode::Interactive).run(&mut self.machine, source)?;
        result.map_or(Ok(()), |value| self.print(&value, echo))
    }

    fn print(&mut self, value: &Value, echo: Echo) -> Result<()> {
        match echo {
            Echo::Nothing => Ok(()),
            Echo::Shown => self.machine.host.print_line(&display::display(value)?),
            Echo::Raw => self.machine.host.print_line(&string(value, "the result")?),
        }
    }

    /// Whether the last statement is a call of `•Out` or `•Show`, which has shown the result already.
    fn ends_by_printing(&self, source: &Rc<Source>) -> Option<bool> {
        let (cut, dialect) =
            (self.environment.tokens(source).ok()?, &self.environment.vocabulary.dialect);
        let tree = dialect.reduce(source, &cut.tokens[cut.statements.last()?.clone()]).ok()?;
        let syntax = Syntax::new(dialect, &tree, source);
        let (function, _) = syntax.bond(tree.root(), Action::Apply)?;
        Some(
            ["out", "show"]
                .contains(&&*syntax::normalized(syntax.text(function).strip_prefix('•')?)),
        )
    }

    fn environment(&self, source: &Source, mode: Mode) -> Environment {
        let arguments =
            Value::list(self.machine.host.arguments.iter().map(|word| Value::text(word)));
        let environment = self.environment.isolated(Origin::of(source, arguments));
        Environment {
            memory: (mode == Mode::Interactive).then(|| self.memory.clone()),
            ..environment
        }
    }
}

impl Origin {
    fn of(source: &Source, arguments: Value) -> Origin {
        let file = source.path().and_then(|path| std::path::absolute(path).ok());
        let name = file
            .as_deref()
            .and_then(Path::file_name)
            .map_or(source.name().into(), |name| name.to_string_lossy());
        let folder = file
            .as_deref()
            .and_then(Path::parent)
            .map(Path::to_owned)
            .or_else(|| std::env::current_dir().ok());
        Origin { folder, name: Some(Value::text(&name)), arguments: Some(arguments) }
    }
}

impl Interpreter for Bqn {
    fn run(&mut self, source: &Rc<Source>, mode: Mode) -> Result<()> {
        match mode {
            Mode::Script => self.environment(source, mode).run(&mut self.machine, source).map(drop),
            Mode::Expression => {
                let value = self.environment(source, mode).evaluate(&mut self.machine, source)?;
                let is_shown = self.ends_by_printing(source) == Some(true);
                self.print(&value, if is_shown { Echo::Nothing } else { Echo::Shown })
            }
            Mode::Interactive if commands::is_command(source.text()) => commands::run(self, source),
            Mode::Interactive => self.enter(source, Echo::Shown),
        }
    }

    /// Spelling gives every role, so there is nothing to foresee.
    fn preview(&mut self, source: &Rc<Source>, _: &Hints) -> Preview {
        let lines = |cut: Tokens| {
            cut.statements.iter().map(|own| cut.tokens[own.clone()].to_vec()).collect()
        };
        self.environment.tokens(source).map(lines).into()
    }

    fn is_complete(&mut self, text: &str) -> bool {
        let cut = |text: String| self.environment.tokens(&Rc::new(Source::new("", text)));
        // A string may run over several lines.
        commands::is_command(text)
            || cut(text.into())
                .map_or_else(|_| cut(format!("{text}\"")).is_err(), |tokens| tokens.depth == 0)
    }

    fn names(&self) -> Vec<String> {
        let variables: Vec<String> =
            self.memory.names.borrow().iter().map(|(name, _)| name.to_owned()).collect();
        variables
            .into_iter()
            .chain(system::spellings().chain(commands::NAMES).map(str::to_owned))
            .collect()
    }

    fn reload(&mut self, dialect: Rc<Dialect>) -> Result<(), Diagnostic> {
        self.environment.vocabulary = Rc::new(BqnLexicon::new(dialect)?);
        self.machine.state_mut::<system::SystemState>().language = self.environment.clone();
        Ok(())
    }

    fn variable(&mut self, name: &str) -> Option<Value> {
        let slot = self.memory.names.borrow().slot(&syntax::normalized(name))?;
        Some(self.memory.scope.get(slot)).filter(|value| !matches!(value, Value::Unset))
    }

    fn set_variable(&mut self, name: &str, value: Value) {
        let slot = self.memory.names.borrow_mut().declare(&syntax::normalized(name));
        self.memory.scope.replace(slot, value);
    }

    fn machine(&mut self) -> &mut Machine {
        &mut self.machine
    }
}

/// A double, held as an integer if it is one, so that the arrays it goes into are narrow.
fn number(double: f64) -> Value {
    double::to_whole(double).map_or(double.into(), Value::Int)
}

/// The text of a list of characters, which `what` names if the value is not one.
fn string(value: &Value, what: &str) -> Result<String> {
    let text = value.as_array().and_then(|_| value.as_text());
    text.ok_or_else(|| Error::domain(format!("{what} must be a string")))
}
