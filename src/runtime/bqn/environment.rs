//! What a program is compiled against: where it came from, and which names it starts with.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use super::syntax::{self, BqnLexicon, Tokens};
use crate::array::{Error, Result, Value};
use crate::eval::{Fields, Machine, Scope};
use crate::source::{Diagnostic, Source};

#[derive(Clone)]
pub(super) struct Environment {
    pub vocabulary: Rc<BqnLexicon>,
    pub origin: Origin,
    /// The primitives, if not the usual ones.
    pub glyphs: Option<Rc<[(char, Value)]>>,
    /// The system values, if not the usual ones.
    pub system: Option<Rc<[SystemName]>>,
    pub memory: Option<Rc<Memory>>,
}

/// A normalized name, and its value if that is not the built-in one.
pub(super) type SystemName = (String, Option<Value>);

/// `•path`, `•name` and `•args`. Text that `•BQN` evaluates has only those that it is given.
#[derive(Clone, Default)]
pub(super) struct Origin {
    pub folder: Option<PathBuf>,
    pub name: Option<Value>,
    pub arguments: Option<Value>,
}

/// The top-level variables that one program leaves to the next.
pub(super) struct Memory {
    pub scope: Rc<Scope>,
    pub names: RefCell<Fields>,
    pub may_redefine: bool,
}

impl Memory {
    pub fn new(may_redefine: bool) -> Rc<Memory> {
        Rc::new(Memory { scope: Scope::new(None), names: RefCell::default(), may_redefine })
    }
}

impl Environment {
    pub fn new(vocabulary: Rc<BqnLexicon>) -> Environment {
        Environment {
            vocabulary,
            origin: Origin::default(),
            glyphs: None,
            system: None,
            memory: None,
        }
    }

    /// The same language, for a program that shares no variable with this one.
    pub fn isolated(&self, origin: Origin) -> Environment {
        Environment { origin, memory: None, ..self.clone() }
    }

    pub fn tokens(&self, source: &Rc<Source>) -> Result<Tokens, Diagnostic> {
        self.vocabulary.tokens(source, self.glyphs.as_deref())
    }

    /// Gives `None` if the program has no statement.
    pub fn run(&self, machine: &mut Machine, source: &Rc<Source>) -> Result<Option<Value>> {
        let scope = self.memory.as_ref().map(|memory| memory.scope.clone());
        syntax::compile(self, source)?.map(|program| machine.enter(&program, scope)).transpose()
    }

    pub fn evaluate(&self, machine: &mut Machine, source: &Rc<Source>) -> Result<Value> {
        self.run(machine, source)?.ok_or_else(|| {
            Error::syntax(format!("{} has no statement to give a result", source.name()))
        })
    }
}
