//! A statement that is parsed when it is reached: one at the top level, or in an op that uses `ivy`.

use std::borrow::Cow;
use std::rc::Rc;

use super::StatementSetting;
use crate::array::{Class, Result};
use crate::eval::{Core, ExprId};
use crate::front::driver::{self, NameKind, Names, RunningProgram, Translate};
use crate::front::lower::Position;
use crate::runtime::ivy::classify::IvyPhrase;
use crate::runtime::ivy::commands::debug;
use crate::runtime::ivy::locals::OpLocals;
use crate::runtime::ivy::vocabulary::IvyWord;
use crate::runtime::ivy::workspace::Workspace;
use crate::source::Source;

/// The words of a statement, and all that its meaning depends on besides the machine.
pub(in crate::runtime::ivy) struct LateStatement<'a> {
    pub(super) source: Rc<Source>,
    pub(super) words: Cow<'a, [IvyWord]>,
    pub(super) locals: OpLocals,
    /// The input base.
    pub(super) base: u32,
    /// Whether the result of the enclosing op is shown, if there is one.
    pub(super) op_is_shown: Option<bool>,
    pub(super) position: Position,
}

impl<'a> LateStatement<'a> {
    /// A statement that is no part of an op's body.
    pub fn new(
        source: &Rc<Source>,
        words: &'a [IvyWord],
        locals: &OpLocals,
        base: u32,
        is_shown: bool,
    ) -> Self {
        let (source, words, locals) = (source.clone(), words.into(), locals.clone());
        let position = Position { is_result: is_shown, ..Position::default() };
        LateStatement { source, words, locals, base, op_is_shown: None, position }
    }
}

impl Translate for LateStatement<'_> {
    fn text(&self) -> &Rc<Source> {
        &self.source
    }

    fn translate(&self, running: RunningProgram, core: &mut Core) -> Result<ExprId> {
        let LateStatement { source, words, locals, base, op_is_shown, position } = self;
        let vocabulary = &Workspace::of(running.machine).vocabulary.clone();
        let mut names = InCall { running, locals };
        let parsed = driver::parse(&IvyPhrase { vocabulary, source, words }, &mut names)?;
        let (machine, base, op_is_shown) = (names.running.machine, *base, *op_is_shown);
        if op_is_shown.is_none() {
            debug::show_parse(machine, source, &parsed)?;
        }
        let mut environment =
            StatementSetting { machine, vocabulary, source, locals, base, op_is_shown };
        Ok(environment.statement(core, &parsed, *position)?)
    }
}

/// Only a name that is also an operator's needs watching. Any other is a variable or nothing.
struct InCall<'a> {
    running: RunningProgram<'a>,
    locals: &'a OpLocals,
}

impl Names for InCall<'_> {
    fn class_of(&mut self, kind: NameKind, name: &str) -> Class {
        Workspace::of(self.running.machine).ops.class(kind, name)
    }

    fn has_variable(&mut self, name: &str) -> bool {
        self.locals.place(name).is_some_and(|place| self.running.watch(place) == Class::Data)
            || self.running.machine.global_value(name).is_some()
    }
}
