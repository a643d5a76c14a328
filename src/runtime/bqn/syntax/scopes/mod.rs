//! The blocks, bodies and variables of a program, and a place for each variable.
//!
//! A variable that no inner block uses gets a register, and a block with only such variables gets
//! no scope. An immediate block that makes no namespace is *inlined*: it runs at most once in a call
//! of the block around it, so its code and its variables become part of that one.

mod cases;
mod resolver;

use std::ops::Range;

use super::header::{CaseHeader, CaseValence, EntryPoint};
use super::tokens::{NameId, Role};
use super::view::{ParsedProgram, StatementView};
use crate::dialect::Action;
use crate::eval::{BlockKind, Place};
use crate::front::lower::Clause;
use crate::runtime::bqn::environment::Memory;
use crate::tree::NodeId;

/// The index of the program among the blocks, and of its body among the bodies.
pub(super) const PROGRAM: usize = 0;

/// A pair of braces, or the program.
pub(super) struct BlockScope {
    pub kind: BlockKind,
    pub bodies: Range<usize>,
    pub registers: u32,
    pub has_scope: bool,
    pub is_inlined: bool,
    role: Role,
    /// The body that it is written in.
    outer: usize,
    /// How many scopes enclose its code, its own included.
    level: u32,
}

/// One case of a block, which has variables of its own.
#[derive(Default)]
pub(super) struct BodyScope {
    pub header: Option<CaseHeader>,
    /// The statements of a block's body, without its exports.
    pub steps: Vec<Clause>,
    pub has_predicate: bool,
    /// What it exports, if its result is a namespace.
    pub exports: Option<Vec<usize>>,
    /// The special names that it changes, and the variable that stands in for each.
    pub changed: Vec<(Place, usize)>,
    pub block: usize,
    /// If it is the first of two general cases, and so is for one argument.
    is_monadic: bool,
    variables: Range<usize>,
    /// The variables from here on were defined after the inner block now being walked was made.
    defined_later: usize,
}

/// One definition of a name.
pub(super) struct ScopeVariable {
    pub symbol: NameId,
    /// Its register or its slot.
    pub index: u32,
    body: usize,
    is_captured: bool,
    kind: Provenance,
}

/// How a variable came to be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Provenance {
    Ordinary,
    /// By an earlier program of the same session.
    Remembered,
    SubjectLabel,
}

/// What a name refers to, or which block a brace opens.
#[derive(Clone, Copy, Default)]
struct Reference {
    index: u32,
    may_be_unset: bool,
}

/// Everything about names that lowering needs, for a whole program.
pub(super) struct Scopes {
    pub blocks: Vec<BlockScope>,
    pub bodies: Vec<BodyScope>,
    pub variables: Vec<ScopeVariable>,
    /// For each token.
    references: Vec<Reference>,
    /// Each variable that is used in an inner block, with the body that uses it.
    outer_uses: Vec<(usize, usize)>,
}

impl BodyScope {
    pub fn entry(&self) -> EntryPoint {
        self.header.as_ref().map_or(EntryPoint::Plain, |header| header.entry)
    }

    pub fn valence(&self) -> CaseValence {
        self.header.as_ref().map_or(
            if self.is_monadic { CaseValence::One } else { CaseValence::Either },
            |header| header.valence,
        )
    }

    fn is_general(&self) -> bool {
        self.header.is_none() && !self.has_predicate
    }
}

impl Scopes {
    /// For each block, the one whose calls run its code: itself, unless it is inlined.
    fn find_hosts(&mut self, is_session: bool) -> Vec<usize> {
        let mut hosts = vec![PROGRAM];
        for (index, block) in self.blocks.iter_mut().enumerate().skip(1) {
            let around = hosts[self.bodies[block.outer].block];
            block.is_inlined = block.kind == BlockKind::Immediate
                && self.bodies[block.bodies.clone()].iter().all(|body| body.exports.is_none())
                && !(is_session && around == PROGRAM);
            hosts.push(if block.is_inlined { around } else { index });
        }
        hosts
    }

    fn allocate(&mut self, memory: Option<&Memory>) {
        let hosts = self.find_hosts(memory.is_some());
        for &(variable, user) in &self.outer_uses {
            let variable = &mut self.variables[variable];
            variable.is_captured |=
                hosts[self.bodies[user].block] != hosts[self.bodies[variable.body].block];
        }
        // The next slot of each host, and the first register that each body leaves free.
        let (mut slots, mut free) = (vec![0; self.blocks.len()], vec![0; self.bodies.len()]);
        slots[PROGRAM] = memory.map_or(0, |memory| memory.names.borrow().len() as u32);
        for (index, &host) in hosts.iter().enumerate() {
            let (block, is_session) = (&self.blocks[index], index == PROGRAM && memory.is_some());
            let first =
                if block.is_inlined { free[block.outer] } else { block.kind.first_variable() };
            for own in block.bodies.clone() {
                let (body, mut registers) = (&self.bodies[own], first);
                let variables = self.variables[body.variables.clone()].iter_mut();
                for variable in variables.filter(|variable| variable.kind != Provenance::Remembered)
                {
                    variable.is_captured |= is_session;
                    let next = if variable.is_captured { &mut slots[host] } else { &mut registers };
                    variable.index = std::mem::replace(next, *next + 1);
                }
                free[own] = registers;
                let block = &mut self.blocks[host];
                block.registers = block.registers.max(registers);
                // The scope of a session exists already.
                block.has_scope |= !is_session && (slots[host] > 0 || body.exports.is_some());
            }
        }
        for index in 0..self.blocks.len() {
            let outer_level = self.blocks[self.bodies[self.blocks[index].outer].block].level;
            self.blocks[index].level = outer_level + u32::from(self.blocks[index].has_scope);
        }
    }

    /// Adds the program's own variables to those of its session.
    pub fn remember(&self, parsed: &ParsedProgram, memory: &Memory) {
        for variable in &self.variables[self.bodies[PROGRAM].variables.clone()] {
            memory.names.borrow_mut().insert(parsed.name(variable.symbol), variable.index);
        }
    }

    /// Where code in `body` finds a variable.
    pub fn place(&self, variable: usize, body: usize) -> Place {
        let variable = &self.variables[variable];
        let level = |body: usize| self.blocks[self.bodies[body].block].level;
        match variable.is_captured {
            true => {
                Place::Scoped { depth: level(body) - level(variable.body), slot: variable.index }
            }
            false => Place::Register(variable.index),
        }
    }

    /// The variable that a name refers to, or the block that a brace opens.
    pub fn referent(&self, view: &StatementView, node: NodeId) -> usize {
        view.token(node).map_or(0, |token| self.references[token].index as usize)
    }

    /// Whether a name may be reached before its definition has run.
    pub fn may_be_unset(&self, view: &StatementView, node: NodeId) -> bool {
        view.token(node).is_some_and(|token| self.references[token].may_be_unset)
    }
}

impl StatementView<'_> {
    pub fn is_export(&self, node: NodeId) -> bool {
        self.syntax.action(node) == Action::Export || self.is_mark(node, '⇐')
    }
}
