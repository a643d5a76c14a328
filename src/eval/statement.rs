//! Statements whose parse depends on what their names hold.
//!
//! Such a statement is reduced, lowered and compiled when it first runs. The code is kept for as
//! long as its names keep their classes, and a few versions are kept for names that alternate.

use std::cell::RefCell;
use std::rc::Rc;

use super::code::Code;
use super::compile::compile_statement;
use super::liveness::move_last_uses;
use super::{Core, ExprId, Frame, Machine, Place};
use crate::array::{Class, Result, Value};

const VERSIONS_KEPT: usize = 4;

/// A dialect's means of parsing one statement in the light of the running program.
pub(crate) trait Lazy {
    fn lower(&self, machine: &mut Machine, frame: &Frame) -> Result<Lowered>;

    /// Whether nothing reads the frame's registers afterwards, so that their last uses move them.
    fn ends_call(&self) -> bool {
        false
    }
}

pub(crate) struct Lowered {
    pub core: Core,
    pub root: ExprId,
    /// The variables whose classes decided the parse. For any other influence on it, the dialect
    /// calls [`Machine::invalidate_statements`], or gives `None`, and the code is not kept.
    pub watched: Option<Vec<Place>>,
}

/// Each belongs to one `Expr::Deferred`, since its code uses the registers that are free there.
pub(crate) struct Statement {
    lazy: Box<dyn Lazy>,
    versions: RefCell<Vec<Rc<Version>>>,
}

struct Version {
    epoch: u64,
    classes: Box<[(Place, Class)]>,
    code: Code,
}

impl Statement {
    pub fn new(lazy: impl Lazy + 'static) -> Rc<Statement> {
        Rc::new(Statement { lazy: Box::new(lazy), versions: RefCell::default() })
    }

    #[inline]
    pub(super) fn run(&self, machine: &mut Machine, frame: &mut Frame, free: u32) -> Result<Value> {
        let holds = |version: &&Rc<Version>| {
            let unchanged =
                |(place, class): &(Place, Class)| machine.class(frame, *place) == *class;
            version.epoch == machine.epoch && version.classes.iter().all(unchanged)
        };
        let known = self.versions.borrow().iter().find(holds).cloned();
        let version = match known {
            Some(version) => version,
            None => self.parse(machine, frame, free)?,
        };
        machine.run(&version.code, frame)
    }

    #[cold]
    fn parse(&self, machine: &mut Machine, frame: &Frame, free: u32) -> Result<Rc<Version>> {
        let Lowered { core, root, watched } = self.lazy.lower(machine, frame)?;
        let class = |place: &Place| (*place, machine.class(frame, *place));
        let classes = watched.iter().flatten().map(class).collect();
        let mut code = compile_statement(core, root, free);
        if self.lazy.ends_call() {
            move_last_uses(&mut code);
        }
        code.find_shortcuts();
        let version = Rc::new(Version { epoch: machine.epoch, classes, code });
        if watched.is_none() {
            return Ok(version);
        }
        let mut versions = self.versions.borrow_mut();
        versions.retain(|version| version.epoch == machine.epoch);
        versions.truncate(VERSIONS_KEPT - 1);
        versions.insert(0, version.clone());
        Ok(version)
    }
}
