//! Compiles the body of a dfn when it is first called.
//!
//! The body runs straight down, so the classes of its own variables follow from those of the names
//! around it, and it is parsed as a whole. A statement in doubt, because it reads a member or a
//! name with no value or does not parse, is left to be parsed when it is reached.
//!
//! A function that has only names of its own is compiled sooner, where it is written. Its calls
//! then check nothing, and the kernels can see what it does.

mod statement;
mod unwinding;

use std::ops::Range;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use unwinding::ErrorGuard;

use super::classify::AplSentence;
use super::environment::VisibleNames;
use super::lexicon::AplKind;
use super::names::NameResolver;
use super::session;
use super::words::{AplProgram, Dfn};
use crate::array::{Class, Result, Value};
use crate::eval::{
    BlockDefinition, BlockId, BlockKind, Core, Expr, ExprId, Machine, Operation, Place,
};
use crate::front::driver::{self, RunningProgram, Translate};
use crate::front::lower::{by_valence, protected};
use crate::source::{Diagnostic, Source, Span};

/// The inside of a dfn, cut into statements but not yet parsed.
struct DfnBody {
    program: Rc<AplProgram>,
    /// The word that is its opening brace.
    open: usize,
    environment: VisibleNames,
    lines: Vec<DfnLine>,
    span: Span,
    is_reflective: bool,
    /// Whether it assigns a system variable, which must be put back however the call ends.
    has_settings: bool,
}

/// One statement of a body.
struct DfnLine {
    words: Range<usize>,
    /// The names that it may assign.
    targets: Vec<String>,
    /// For an error guard, the register that keeps what its handler needs.
    events: Option<Place>,
}

/// What is wanted of a statement. An error guard runs in two parts, at different times.
#[derive(Clone, Copy, PartialEq, Eq)]
enum StatementPart {
    All,
    Events,
    Handler,
}

/// Adds the block of the dfn whose opening brace is the word `open`.
pub(super) fn define(
    program: &Rc<AplProgram>,
    open: usize,
    outer: &mut NameResolver,
    name: Option<Rc<str>>,
    core: &mut Core,
) -> Result<BlockId, Diagnostic> {
    let dfn = program.dfn_at(open);
    let mut has_settings = false;
    let mut lines: Vec<DfnLine> = program
        .statements(dfn.body())
        .into_iter()
        .map(|words| DfnLine::new(program, words, &mut has_settings))
        .collect();
    let assigned = lines.iter().flat_map(|line| &line.targets).filter(|name| *name != "⍺");
    let environment = outer.environment.enter(program, dfn, assigned.cloned().collect())?;
    let mut registers = environment.free_register();
    for events in lines.iter_mut().filter_map(|line| line.events.as_mut()) {
        *events = Place::Register(registers);
        registers += 1;
    }
    let (kind, has_scope) =
        (environment.kind().unwrap_or(BlockKind::Function), environment.has_scope());
    let span = program.span(&(open..dfn.body().end + 1));
    let body = DfnBody {
        program: program.clone(),
        open,
        environment,
        lines,
        span,
        is_reflective: dfn.is_reflective,
        has_settings,
    };
    let body = Rc::new(body);
    let root = if has_settings {
        let save = Operation::new(|machine, _, _| {
            session::save_settings(machine).map(|()| Value::Nothing)
        });
        let statement = driver::defer(WholeBody(body));
        protected(core, save, session::restore_settings, span, |_, label| Expr::Deferred {
            statement,
            escape: Some(label),
        })
    } else if body.is_self_contained(dfn) {
        body.for_each_valence(dfn, outer.running.machine, core)
    } else {
        let statement = driver::defer(WholeBody(body));
        core.add(Expr::Deferred { statement, escape: None }, span)
    };
    Ok(core.add_block(BlockDefinition {
        name,
        registers,
        has_scope,
        ..BlockDefinition::new(kind, span, root)
    }))
}

impl DfnLine {
    fn new(program: &AplProgram, words: Range<usize>, has_settings: &mut bool) -> DfnLine {
        let has = |is: fn(AplKind) -> bool| {
            program.outermost(words.clone()).any(|own| is(program.words[own].kind))
        };
        let mut targets = Vec::new();
        if has(|kind| matches!(kind, AplKind::Arrow)) {
            // With no name known, every one that the statement could assign is a target.
            let sentence = AplSentence::new(program, words.clone(), &mut ());
            for position in sentence.targets() {
                match sentence.kind(position) {
                    AplKind::Name => targets.push(sentence.name(position).into_owned()),
                    AplKind::Niladic(niladic) => *has_settings |= niladic.is_setting(),
                    _ => targets.push("⍺".into()),
                }
            }
        }
        let is_error_guard = has(|kind| matches!(kind, AplKind::ErrorGuard));
        DfnLine { words, targets, events: is_error_guard.then_some(Place::RIGHT) }
    }
}

/// A body that is made into one piece of code when it is called.
struct WholeBody(Rc<DfnBody>);

impl Translate for WholeBody {
    fn text(&self) -> &Rc<Source> {
        &self.0.program.source
    }

    fn translate(&self, running: RunningProgram, core: &mut Core) -> Result<ExprId> {
        let mut resolver = NameResolver::new(running, &self.0.environment);
        resolver.foreseen = Some(HashMap::default());
        Ok(self.0.whole(&mut resolver, core))
    }

    fn ends_call(&self) -> bool {
        true
    }
}

/// A statement that is parsed only when it is reached.
struct OneLine {
    body: Rc<DfnBody>,
    index: usize,
    part: StatementPart,
}

impl Translate for OneLine {
    fn text(&self) -> &Rc<Source> {
        &self.body.program.source
    }

    fn translate(&self, running: RunningProgram, core: &mut Core) -> Result<ExprId> {
        let mut resolver = NameResolver::new(running, &self.body.environment);
        Ok(self.body.line(self.index, self.part, &mut resolver, core)?)
    }
}

impl DfnBody {
    /// An inner dfn counts against it, or else nested ones would be compiled by recursion.
    fn is_self_contained(&self, dfn: &Dfn) -> bool {
        let is_own = |name: &str| self.environment.local_places(name).next().flatten().is_some();
        let mut names =
            dfn.body().filter(|word| matches!(self.program.words[*word].kind, AplKind::Name));
        dfn.class == Class::Function
            && !dfn.is_reflective
            && !dfn.has_inner_dfn
            && names.all(|word| is_own(&self.program.name(word)))
    }

    fn for_each_valence(
        self: &Rc<Self>,
        dfn: &Dfn,
        machine: &mut Machine,
        core: &mut Core,
    ) -> ExprId {
        let mut version = |left: Class| {
            let mut resolver =
                NameResolver::new(RunningProgram::unwatched(machine, None), &self.environment);
            resolver.foreseen = Some(HashMap::from_iter([("⍺".into(), Some(left))]));
            self.whole(&mut resolver, core)
        };
        let monad = version(Class::Nothing);
        if !dfn
            .body()
            .any(|word| matches!(self.program.words[word].kind, AplKind::Argument(Place::LEFT)))
        {
            return monad;
        }
        let dyad = version(Class::Data);
        let either = by_valence(core, monad, dyad, self.span);
        core.add(either, self.span)
    }

    fn whole(self: &Rc<Self>, resolver: &mut NameResolver, core: &mut Core) -> ExprId {
        // Each error guard encloses all that follows it.
        let (mut guards, mut statements) = (Vec::new(), Vec::new());
        for (index, line) in self.lines.iter().enumerate() {
            let Some(register) = line.events else {
                statements.push(self.ahead(index, StatementPart::All, resolver, core));
                continue;
            };
            let span = self.program.span(&line.words);
            let events = self.ahead(index, StatementPart::Events, resolver, core);
            let variables = self.assigned_after(index, resolver);
            let guard = ErrorGuard { register, variables, span };
            statements.push(guard.arm(core, events));
            let result = self.ahead(index, StatementPart::Handler, resolver, core);
            guards.push((std::mem::take(&mut statements), guard.handler(core, result)));
        }
        statements.push(self.without_result(core, self.span));
        let mut root = core.add(Expr::Sequence(statements), self.span);
        for (mut before, handler) in guards.into_iter().rev() {
            before.push(core.add(Expr::Try { body: root, handler }, self.span));
            root = core.add(Expr::Sequence(before), self.span);
        }
        root
    }

    fn assigned_after(&self, index: usize, resolver: &mut NameResolver) -> Rc<[Place]> {
        let names: HashSet<&String> =
            self.lines[index + 1..].iter().flat_map(|line| &line.targets).collect();
        let place = |name: &String| match name.as_str() {
            "⍺" => Place::LEFT,
            name => self.environment.target(resolver.running.machine, name),
        };
        names.into_iter().map(place).collect()
    }

    /// Lowers a statement before the body runs, or arranges for that to be done when it is reached.
    fn ahead(
        self: &Rc<Self>,
        index: usize,
        part: StatementPart,
        resolver: &mut NameResolver,
        core: &mut Core,
    ) -> ExprId {
        resolver.is_doubtful = false;
        if !self.is_reflective
            && let Ok(lowered) = self.line(index, part, resolver, core)
            && !resolver.is_doubtful
        {
            return lowered;
        }
        let line = &self.lines[index];
        if let Some(foreseen) = &mut resolver.foreseen {
            foreseen.extend(line.targets.iter().map(|name| (name.clone(), None)));
        }
        let statement = driver::defer(OneLine { body: self.clone(), index, part });
        core.add(Expr::Deferred { statement, escape: None }, self.program.span(&line.words))
    }
}
