//! A block, which is compiled when it is first called.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::code::Code;
use super::compile::compile_body;
use super::liveness::{SELF, move_last_uses};
use super::{BlockId, BlockKind, Core};
use crate::array::{Class, release};
use crate::source::Location;

pub(crate) struct Block {
    pub kind: BlockKind,
    pub name: Option<Rc<str>>,
    pub location: Location,
    pub(super) has_scope: bool,
    /// The most variables that a call's scope has had, so that the next can make room at once.
    pub(super) slots: Cell<u32>,
    /// How many times in a row it could not be lifted over cells.
    refusals: Cell<u8>,
    /// Given up once the body is compiled, so that the last block to be compiled frees the core.
    definition: Cell<Option<(Rc<Core>, BlockId)>>,
    body: OnceCell<Body>,
}

pub(super) struct Body {
    pub code: Code,
    /// Whether the code may read [`Place::SELF`](super::Place::SELF).
    pub reads_self: bool,
    pub alternates: Vec<Option<Rc<Block>>>,
}

impl Core {
    /// A block that is to be called without first being evaluated as an expression.
    pub fn into_block(self, id: BlockId) -> Rc<Block> {
        Block::new(&Rc::new(self), id)
    }
}

impl Block {
    pub(super) fn new(core: &Rc<Core>, id: BlockId) -> Rc<Block> {
        let definition = &core.blocks[id.0 as usize];
        Rc::new(Block {
            kind: definition.kind,
            name: definition.name.clone(),
            location: Location { source: core.source.clone(), span: definition.span },
            has_scope: definition.has_scope,
            slots: Cell::new(0),
            refusals: Cell::new(0),
            definition: Cell::new(Some((core.clone(), id))),
            body: OnceCell::new(),
        })
    }

    pub fn class(&self) -> Class {
        match self.kind {
            BlockKind::Immediate | BlockKind::Function => Class::Function,
            BlockKind::Adverb { .. } => Class::Adverb,
            BlockKind::Conjunction { .. } => Class::Conjunction,
        }
    }

    /// Whether following the code is worth another try.
    #[inline]
    pub(super) fn may_be_followed(&self) -> bool {
        const PATIENCE: u8 = 3;
        self.refusals.get() < PATIENCE
    }

    pub(super) fn note_following(&self, has_succeeded: bool) {
        self.refusals.set(if has_succeeded { 0 } else { self.refusals.get().saturating_add(1) });
    }

    /// The block as it was written.
    pub fn text(&self) -> &str {
        self.location.source.slice(self.location.span)
    }

    #[inline(always)]
    pub(super) fn body(&self) -> &Body {
        self.body.get_or_init(|| self.compile())
    }

    #[cold]
    fn compile(&self) -> Body {
        let (core, id) = self.definition.take().expect("a block is compiled once");
        let definition = &core.blocks[id.0 as usize];
        let variables = definition.registers.max(self.kind.first_variable());
        let mut code = compile_body(&core, definition.body, variables);
        let reads_self = move_last_uses(&mut code) & SELF != 0;
        code.find_shortcuts();
        code.instructions.shrink_to_fit();
        let alternates = definition.alternates.iter().map(|id| Some(Block::new(&core, (*id)?)));
        Body { code, reads_self, alternates: alternates.collect() }
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        release((self.definition.take(), self.body.take()));
    }
}
