//! What the Rust side of a dialect provides.

use std::rc::Rc;

use super::profile::Leeway;
use super::{Action, Article, ClassSearch, Dialect, Hints, Preview};
use crate::array::{Result, Value};
use crate::eval::{Host, Machine, Primitive};
use crate::reduce::Token;
use crate::scan::Spelling;
use crate::source::{Diagnostic, Source};

/// The code that gives meaning to a manifest's tokens and a table's actions.
pub(crate) struct Runtime {
    /// The kinds that a token rule may have.
    pub kinds: &'static [&'static str],
    /// The words that its tables use for actions, besides the shared names or in their place. The
    /// empty word is that of a bond with no `@`.
    pub actions: &'static [(&'static str, Action)],
    /// Whether it only adds to the runtime of dialects that are data, and so heeds all their keys.
    pub extends_data: bool,
    /// Everything that can be looked up for help.
    pub primitives: fn() -> Vec<&'static Primitive>,
    /// What a manifest that names this runtime may change in its dialect's profile.
    pub leeway: &'static [Leeway],
    /// The spellings of a dialect, each with what it stands for.
    pub glossary: fn(&Dialect) -> Vec<Article<'_>>,
    /// What is wrong with a manifest in this runtime's eyes.
    pub mistakes: fn(&Rc<Dialect>) -> Vec<Diagnostic>,
    pub start: Start,
}

/// Declares a runtime's kinds of token, each with the name by which a manifest knows it.
macro_rules! token_kinds {
    ($(#[$meta:meta])* $kind:ident { $($variant:ident $(= $name:literal)?,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $kind {
            $($variant,)*
        }

        impl $kind {
            pub const NAMES: &[&str] = &[$($($name,)?)*];

            /// `None` only for a rule that loading refuses.
            pub fn of(rule: &$crate::dialect::CheckedRule) -> Option<$kind> {
                match rule.kind {
                    $($($name => Some($kind::$variant),)?)*
                    _ => None,
                }
            }
        }
    };
}
pub(crate) use token_kinds;

/// Fails if the manifest or the table lacks something that the runtime needs.
type Start = fn(Rc<Dialect>, Host) -> Result<Box<dyn Interpreter>, Diagnostic>;

/// Where a program came from, which decides what it prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// A file, or standard input.
    Script,
    /// The command line.
    Expression,
    /// One entry at a prompt or in a transcript. It shows its value, and may redefine names.
    Interactive,
}

/// A running session. Its variables survive from one `run` to the next, and survive errors.
pub(crate) trait Interpreter {
    /// Runs a program, and prints to the host what the language's own interpreter would.
    fn run(&mut self, source: &Rc<Source>, mode: Mode) -> Result<()>;

    /// The tokens of each statement, classified as `run` would from the current names, and from
    /// what earlier statements can be seen to define. Nothing is run.
    fn preview(&mut self, source: &Rc<Source>, hints: &Hints) -> Preview;

    /// The same for a text that is to run in this session, or the first reason why there are none.
    fn statements(&mut self, source: &Rc<Source>) -> Result<Vec<Vec<Token>>, Diagnostic> {
        self.preview(source, &Hints::searching(ClassSearch::InBlocks)).complete()
    }

    /// Whether these lines are a whole entry, rather than the start of a block or a definition.
    fn is_complete(&mut self, text: &str) -> bool;

    /// The names and commands that a prompt may complete.
    fn names(&self) -> Vec<String>;

    /// The prompt, if the program has chosen one.
    fn prompt(&self) -> Option<String> {
        None
    }

    /// Parses with another edition of the same dialect from now on, and keeps the variables.
    fn reload(&mut self, dialect: Rc<Dialect>) -> Result<(), Diagnostic>;

    /// The value of a variable of the session, if it has one.
    fn variable(&mut self, name: &str) -> Option<Value> {
        self.machine().global_value(name).cloned()
    }

    /// Gives a name a value, which may be a function, as an assignment at the prompt would.
    fn set_variable(&mut self, name: &str, value: Value) {
        self.machine().set_global(name, value);
    }

    /// Has a spelling stand for `function` from now on, and says whether the runtime allows that.
    fn set_meaning(&mut self, _: &Spelling, _function: Value) -> bool {
        false
    }

    fn machine(&mut self) -> &mut Machine;
}
