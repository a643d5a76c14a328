//! Runs text that is parsed only once: a script, the argument of `⍎`, and what follows a
//! namespace's dot.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use super::environment::VisibleNames;
use super::names::NameResolver;
use super::phrase::AplPhrase;
use super::primitives::{self, Reflective};
use super::session::{self, AplState, Reply};
use super::words::AplProgram;
use super::{display, lower, namespace, settings};
use crate::array::{Array, Class, Data, Error, Result, Value};
use crate::eval::{
    BlockKind, Core, Derived, ExprId, Frame, Machine, Namespace, Native, Place, Primitive, Scope,
};
use crate::front::driver::{self, RunningProgram, Translate};
use crate::front::lower::Position;
use crate::primitive::services::nested_text;
use crate::source::{Location, Source};

/// Calls a reflective function with the scope and the arguments in its right operand. They are kept
/// there, and not inside the function, so that a cycle through them can be seen and freed.
static WITHIN: Primitive =
    Primitive::new("within", "within").conjunction(|machine, function, held, left, right| {
        let arguments = Data::Boxed(vec![left.unwrap_or(Value::Nothing), right].into());
        machine.call(function, Some(held.clone()), Array::list(arguments).into())
    });

/// A function without the context or the settings that it carries, and any other value as it is.
pub(super) fn unbound(function: &Value) -> &Value {
    match function {
        Value::Derived(derived)
            if let Derived::Modified { modifier, left, .. } = &**derived
                && (modifier.is_primitive(&WITHIN)
                    || modifier.is_primitive(&settings::WITH_SETTINGS)) =>
        {
            unbound(left)
        }
        _ => function,
    }
}

/// Where text is to run. The default is the root namespace, outside any dfn.
#[derive(Clone, Default)]
pub(super) struct TextContext {
    pub environment: VisibleNames,
    pub scope: Option<Rc<Scope>>,
    /// The first registers of the enclosing call, if there is one.
    pub arguments: Vec<Value>,
}

/// What a compiled statement needs in order to make its context when it runs.
pub(super) struct ContextRecipe {
    environment: VisibleNames,
    /// `None` if they are in the frame.
    arguments: Option<Vec<Value>>,
}

impl ContextRecipe {
    pub fn new(resolver: &NameResolver) -> ContextRecipe {
        ContextRecipe {
            environment: resolver.environment.clone(),
            arguments: resolver.arguments.map(<[Value]>::to_vec),
        }
    }

    pub fn context(&self, machine: &Machine, frame: &Frame) -> TextContext {
        let registers =
            (0..self.environment.kind().map_or(0, BlockKind::first_variable)).map(Place::Register);
        let arguments = self
            .arguments
            .clone()
            .unwrap_or_else(|| registers.map(|place| machine.load(frame, place)).collect());
        TextContext { environment: self.environment.clone(), scope: frame.scope.clone(), arguments }
    }
}

impl TextContext {
    /// A reflective primitive, as a function that sees the names of this context.
    pub fn bind(self, primitive: &'static Primitive, body: Reflective) -> Value {
        let TextContext { environment, scope, arguments: mut held } = self;
        let space = |scope| Value::Namespace(Rc::new(Namespace { scope, fields: Rc::default() }));
        held.push(scope.map_or(Value::Nothing, space));
        let function = Native::value(primitive.spelling, move |machine, held, given| {
            let mut arguments = held.unwrap_or_default().into_array().into_data().into_values();
            let scope =
                arguments.pop().and_then(|space| Some(namespace::of(&space).ok()?.scope.clone()));
            let (context, given) = (
                TextContext { environment: environment.clone(), scope, arguments },
                given.into_array(),
            );
            body(machine, &context, given.get(0).present(), given.get(1))
        });
        let held = Array::list(Data::Boxed(held.into())).into();
        Derived::Modified { modifier: (&WITHIN).into(), left: function, right: held }.into()
    }

    /// The context of a namespace, with the same arguments.
    pub fn inside(&self, machine: &Machine, space: &Rc<Namespace>) -> TextContext {
        let arguments = self.arguments.clone();
        if namespace::is_root(machine, space) {
            return TextContext { arguments, ..TextContext::default() };
        }
        TextContext {
            environment: VisibleNames::of_namespace(space.fields.clone()),
            scope: Some(space.scope.clone()),
            arguments,
        }
    }

    pub fn frame(&self) -> Frame {
        Frame::new(self.scope.clone())
    }

    pub fn resolver<'a>(&'a self, machine: &'a mut Machine, frame: &'a Frame) -> NameResolver<'a> {
        self.names(RunningProgram::unwatched(machine, Some(frame)))
    }

    fn names<'a>(&'a self, running: RunningProgram<'a>) -> NameResolver<'a> {
        NameResolver {
            arguments: Some(&self.arguments),
            ..NameResolver::new(running, &self.environment)
        }
    }

    /// The value of one expression.
    pub fn value(
        &self,
        machine: &mut Machine,
        program: &Rc<AplProgram>,
        words: Range<usize>,
    ) -> Result<Value> {
        match counted(machine, |machine| self.statement(machine, program, words))? {
            (_, Reply::Absent) => Err(session::missing_result()),
            (value, _) => Ok(value),
        }
    }

    fn statement(
        &self,
        machine: &mut Machine,
        program: &Rc<AplProgram>,
        words: Range<usize>,
    ) -> Result<(Value, Reply)> {
        let line = InContext { context: self, program, words, is_assignment: Cell::new(false) };
        let outer = std::mem::replace(&mut machine.state_mut::<AplState>().result, Reply::Shown);
        let value = driver::run(&line, machine, &mut self.frame());
        let reply = std::mem::replace(&mut machine.state_mut::<AplState>().result, outer);
        Ok((value?, if line.is_assignment.get() { Reply::Shy } else { reply }))
    }

    /// Runs a statement, and prints its result unless that is shy.
    pub fn shown(
        &self,
        machine: &mut Machine,
        program: &Rc<AplProgram>,
        words: Range<usize>,
    ) -> Result<()> {
        let span = program.span(&words);
        match self.statement(machine, program, words)? {
            (value, Reply::Shown) => display::print(machine, &value)
                .map_err(|error| error.at(Location { source: program.source.clone(), span })),
            _ => Ok(()),
        }
    }
}

/// A statement outside any compiled dfn.
struct InContext<'a> {
    context: &'a TextContext,
    program: &'a Rc<AplProgram>,
    words: Range<usize>,
    /// Known once it has been parsed.
    is_assignment: Cell<bool>,
}

impl Translate for InContext<'_> {
    fn text(&self) -> &Rc<Source> {
        &self.program.source
    }

    fn translate(&self, running: RunningProgram, core: &mut Core) -> Result<ExprId> {
        let (program, resolver) = (self.program, &mut self.context.names(running));
        let phrase = AplPhrase { program, words: self.words.clone(), dfn: None };
        let parsed = driver::parse(&phrase, resolver)?;
        let root = parsed.tree.root();
        self.is_assignment.set(parsed.syntax(&phrase).assignment(root).is_some());
        let mut lowerer = lower::lowerer(program, &parsed, resolver, core);
        lowerer.language.heard = Some(root);
        lowerer.accept_operation(root);
        let code = lowerer.lower(root, Position::default())?;
        Ok(driver::observed(&phrase, &parsed, core, code))
    }
}

/// Runs text as a script, but for its last statement, whose result it gives.
pub(super) fn text(machine: &mut Machine, context: &TextContext, text: String) -> Result<Value> {
    let accepts_operation = std::mem::take(&mut machine.state_mut::<AplState>().accepts_operation);
    let lexicon = session::lexicon(machine);
    let program = AplProgram::scan(&lexicon, &Rc::new(Source::new("⍎", text)))?;
    let mut statements = program.statements(program.everything());
    let (value, reply) = counted(machine, |machine| {
        let Some(last) = statements.pop() else {
            return Ok((Value::Nothing, Reply::Absent));
        };
        statements.into_iter().try_for_each(|words| context.shown(machine, &program, words))?;
        context.statement(machine, &program, last)
    })?;
    let depth = machine.depth() + 1;
    match reply {
        Reply::Absent => session::no_result(machine, depth),
        Reply::Shy if value.class() != Class::Data => session::no_result(machine, depth),
        Reply::Shy => Ok(session::shy(machine, depth, value)),
        Reply::Shown if value.class() != Class::Data && !accepts_operation => {
            Err(Error::syntax("the result of ⍎ must be an array"))
        }
        Reply::Shown => Ok(value),
    }
}

fn counted<T>(machine: &mut Machine, execute: impl FnOnce(&mut Machine) -> Result<T>) -> Result<T> {
    nested_text(machine, |machine| &mut machine.state_mut::<AplState>().executions, execute)
}

/// Makes the call that is all of a statement, where a shy result, or none, is in order.
pub(super) fn listen(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    // A tail call keeps the depth of its caller, so the depth tells whose result is the
    // statement's.
    let depth = primitives::passes_result_on(function).then(|| machine.depth() + 1);
    let outer = std::mem::replace(&mut machine.state_mut::<AplState>().heard_depth, depth);
    let outcome = machine.call(function, left, right);
    machine.state_mut::<AplState>().heard_depth = outer;
    outcome
}
