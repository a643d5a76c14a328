//! Parses a statement against the running program, and keeps its code for as long as that holds.

use std::rc::Rc;

use foldhash::HashSet;

use super::{NameKind, Names, Parsed, Unparsed, observed, parse};
use crate::array::{Class, Result, Value};
use crate::eval::{Core, ExprId, Frame, Lazy, Lowered, Machine, Place, Statement};
use crate::source::Source;

/// A running program, as a statement sees it while it is parsed. It remembers which variables were
/// looked at, since the parse holds only while they keep their classes.
pub(crate) struct RunningProgram<'a> {
    pub machine: &'a mut Machine,
    /// `None` for the body of a function that is parsed before any call of it.
    pub frame: Option<&'a Frame>,
    /// `None` if the code will not be kept.
    watchlist: Option<&'a mut Watchlist>,
}

/// The variables that a parse depends on, or `None` once it depends on more than their classes.
type Watchlist = Option<HashSet<Place>>;

impl<'a> RunningProgram<'a> {
    /// For code that runs once, or that depends on no variable.
    pub fn unwatched(machine: &'a mut Machine, frame: Option<&'a Frame>) -> RunningProgram<'a> {
        RunningProgram { machine, frame, watchlist: None }
    }

    /// The class of a variable, on which the parse now depends.
    pub fn watch(&mut self, place: Place) -> Class {
        if let Some(Some(watched)) = &mut self.watchlist {
            watched.insert(place);
        }
        self.frame.map_or(Class::Unset, |frame| self.machine.class(frame, place))
    }

    /// Says that the parse depends on more than classes, and must be made afresh each time.
    pub fn use_once(&mut self) {
        if let Some(watchlist) = &mut self.watchlist {
            **watchlist = None;
        }
    }
}

/// A statement that can be lowered from its tree alone.
pub(crate) trait Runnable: Unparsed {
    /// The class of a name where this statement stands. By default every name is a global.
    fn look_up(&self, running: &mut RunningProgram, _kind: NameKind, name: &str) -> Class {
        let place = running.machine.global(name);
        running.watch(place)
    }

    fn lower(
        &self,
        parsed: &Parsed<Self::Notes>,
        machine: &mut Machine,
        core: &mut Core,
    ) -> Result<ExprId>;
}

/// Text that becomes code when it is reached. Every [`Runnable`] is such, and a runtime implements
/// this itself to make one piece of code of several statements.
pub(crate) trait Translate {
    fn text(&self) -> &Rc<Source>;

    fn translate(&self, running: RunningProgram, core: &mut Core) -> Result<ExprId>;

    /// Whether nothing reads the frame's registers afterwards, so that their last uses move them.
    fn ends_call(&self) -> bool {
        false
    }
}

impl<S: Runnable> Translate for S {
    fn text(&self) -> &Rc<Source> {
        self.source()
    }

    fn translate(&self, mut running: RunningProgram, core: &mut Core) -> Result<ExprId> {
        let parsed = parse(self, &mut NamesInPlace { statement: self, running: &mut running })?;
        let root = self.lower(&parsed, running.machine, core)?;
        Ok(observed(self, &parsed, core, root))
    }
}

/// The names of a running program, from where a statement stands.
struct NamesInPlace<'a, 'r, S> {
    statement: &'a S,
    running: &'a mut RunningProgram<'r>,
}

impl<S: Runnable> Names for NamesInPlace<'_, '_, S> {
    fn class_of(&mut self, kind: NameKind, name: &str) -> Class {
        self.statement.look_up(self.running, kind, name)
    }
}

/// Parses, lowers and evaluates a statement.
pub(crate) fn run(
    statement: &impl Translate,
    machine: &mut Machine,
    frame: &mut Frame,
) -> Result<Value> {
    let mut core = Core::new(statement.text().clone());
    let root = statement.translate(RunningProgram::unwatched(machine, Some(frame)), &mut core)?;
    machine.evaluate(core, root, frame)
}

/// The operand of an `Expr::Deferred`, which parses the statement when it is first reached, and
/// again whenever a name that it watched has another class.
pub(crate) fn defer(statement: impl Translate + 'static) -> Rc<Statement> {
    Statement::new(Cached(statement))
}

/// A statement in the form in which the evaluator keeps its versions.
struct Cached<T>(T);

impl<T: Translate> Lazy for Cached<T> {
    fn lower(&self, machine: &mut Machine, frame: &Frame) -> Result<Lowered> {
        let mut core = Core::new(self.0.text().clone());
        let mut watched = Some(HashSet::default());
        let running = RunningProgram { machine, frame: Some(frame), watchlist: Some(&mut watched) };
        let root = self.0.translate(running, &mut core)?;
        let watched = watched.map(Vec::from_iter);
        Ok(Lowered { core, root, watched })
    }

    fn ends_call(&self) -> bool {
        self.0.ends_call()
    }
}
