//! Where names live.
//!
//! A name that a dfn assigns is local to it, but until then it still reads an outer variable. So a
//! name has several possible places, and stands for the innermost that has a value.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::lexicon::AplKind;
use super::words::{AplProgram, Dfn, MAX_NESTING, too_deep};
use crate::array::Class;
use crate::eval::{BlockKind, Fields, Machine, Place};
use crate::source::Diagnostic;

/// The variables that a statement can see.
#[derive(Clone, Default)]
pub(super) struct VisibleNames {
    /// Those of the innermost dfn.
    locals: Option<Rc<DfnLocals>>,
    /// The members of the namespace whose scope is outermost; `None` in the root.
    members: Option<Rc<RefCell<Fields>>>,
}

/// The variables of one dfn.
struct DfnLocals {
    kind: BlockKind,
    registers: HashMap<String, u32>,
    /// The variables that an inner dfn or `⍎` can see.
    slots: RefCell<Fields>,
    has_scope: bool,
    /// Whether `⍎` may give it any name. In `ns.{…}` a new name goes to the namespace instead.
    takes_new_names: bool,
    outer: Option<Rc<DfnLocals>>,
    /// How many dfns enclose a statement of this one, and how many of them have a scope.
    depth: usize,
    scopes: u32,
}

impl VisibleNames {
    pub fn of_namespace(members: Rc<RefCell<Fields>>) -> VisibleNames {
        VisibleNames { locals: None, members: Some(members) }
    }

    /// The environment inside a dfn that may assign `assigned`.
    pub fn enter(
        &self,
        program: &AplProgram,
        dfn: &Dfn,
        assigned: Vec<String>,
    ) -> Result<VisibleNames, Diagnostic> {
        let depth = self.locals.as_ref().map_or(1, |outer| outer.depth + 1);
        if depth > MAX_NESTING {
            return Err(too_deep("dfns").at(&program.source, program.words[dfn.open].span));
        }
        let kind = match dfn.class {
            Class::Adverb => BlockKind::Adverb { immediate: false },
            Class::Conjunction => BlockKind::Conjunction { immediate: false },
            _ => BlockKind::Function,
        };
        let seen = if assigned.is_empty() || !dfn.has_inner_dfn {
            HashSet::default()
        } else {
            names_of_inner_dfns(program, dfn)
        };
        let (mut registers, mut slots) = (HashMap::default(), Fields::default());
        for name in assigned {
            if dfn.is_exposed || seen.contains(&name) {
                slots.declare(&name);
            } else {
                let next = kind.first_variable() + registers.len() as u32;
                registers.entry(name).or_insert(next);
            }
        }
        let has_scope = dfn.is_reflective || slots.len() > 0;
        let follows_dot = dfn.open > 0 && program.is_dot(dfn.open - 1);
        let locals = DfnLocals {
            kind,
            registers,
            slots: RefCell::new(slots),
            has_scope,
            takes_new_names: dfn.is_reflective && !follows_dot,
            outer: self.locals.clone(),
            depth,
            scopes: self.scopes() + u32::from(has_scope),
        };
        Ok(VisibleNames { locals: Some(Rc::new(locals)), members: self.members.clone() })
    }

    /// That of the innermost dfn.
    pub fn kind(&self) -> Option<BlockKind> {
        self.locals.as_ref().map(|locals| locals.kind)
    }

    pub fn has_scope(&self) -> bool {
        self.locals.as_ref().is_some_and(|locals| locals.has_scope)
    }

    /// The first register that no argument or variable has.
    pub fn free_register(&self) -> u32 {
        self.locals
            .as_ref()
            .map_or(0, |locals| locals.kind.first_variable() + locals.registers.len() as u32)
    }

    /// How many steps out the scope of the namespace is.
    pub fn scopes(&self) -> u32 {
        self.locals.as_ref().map_or(0, |locals| locals.scopes)
    }

    pub fn members(&self) -> Option<&Rc<RefCell<Fields>>> {
        self.members.as_ref()
    }

    /// Every name that the enclosing dfns can be seen to have.
    pub fn local_names(&self) -> Vec<String> {
        let names = |locals: &DfnLocals| {
            locals.slots.borrow().iter().map(|(name, _)| name.into()).collect::<Vec<_>>()
        };
        self.dfns().flat_map(names).collect()
    }

    /// For each enclosing dfn from the innermost, the place of its own `name` if it may have one.
    pub fn local_places(&self, name: &str) -> impl Iterator<Item = Option<Place>> {
        self.dfns().map(move |locals| self.local(locals, name))
    }

    fn dfns(&self) -> impl Iterator<Item = &DfnLocals> {
        std::iter::successors(self.locals.as_deref(), |locals| locals.outer.as_deref())
    }

    fn local(&self, locals: &DfnLocals, name: &str) -> Option<Place> {
        if let Some(register) = locals.registers.get(name) {
            let is_innermost = self.locals.as_ref().is_some_and(|own| own.depth == locals.depth);
            return is_innermost.then_some(Place::Register(*register));
        }
        let mut slots = locals.slots.borrow_mut();
        let slot = if locals.takes_new_names { slots.declare(name) } else { slots.slot(name)? };
        Some(Place::Scoped { depth: self.scopes() - locals.scopes, slot })
    }

    pub fn outermost(&self, machine: &mut Machine, name: &str) -> Place {
        match &self.members {
            Some(members) => {
                Place::Scoped { depth: self.scopes(), slot: members.borrow_mut().declare(name) }
            }
            None => machine.global(name),
        }
    }

    /// Where a plain assignment to `name` stores.
    pub fn target(&self, machine: &mut Machine, name: &str) -> Place {
        let own = self.locals.as_ref().and_then(|locals| self.local(locals, name));
        own.unwrap_or_else(|| self.outermost(machine, name))
    }
}

fn names_of_inner_dfns(program: &AplProgram, dfn: &Dfn) -> HashSet<String> {
    let mut own = program.outermost(dfn.body()).peekable();
    let inner = dfn.body().filter(|word| own.next_if_eq(word).is_none());
    let names = inner.filter(|word| matches!(program.words[*word].kind, AplKind::Name));
    names.map(|word| program.name(word).into_owned()).collect()
}
