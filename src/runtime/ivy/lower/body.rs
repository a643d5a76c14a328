//! The body of an op, compiled as one function.
//!
//! Its statements are parsed in order, each knowing the names that those before it assign, and its
//! variables go in registers. An op that uses `ivy` can change its names' meanings as it runs, so
//! it keeps its variables in a scope that `ivy` can reach, and defers the parse of each statement.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::assign::{elements, is_vector};
use super::{CONVENTIONS, LateStatement, StatementSetting};
use crate::array::{Error, Result, Value};
use crate::dialect::Action;
use crate::eval::{
    BlockDefinition, BlockKind, Closure, Core, Expr, ExprId, Machine, PatternStep, Place,
};
use crate::front::driver;
use crate::front::lower::{Case, Plan, Position, Recipient, Stage, Syntax, WayOut, cases, failure};
use crate::primitive::text::EXECUTE;
use crate::runtime::ivy::classify::{IvyPhrase, ParsedPhrase};
use crate::runtime::ivy::locals::{NameSurvey, OpLocals, Variable};
use crate::runtime::ivy::ops::UserOp;
use crate::runtime::ivy::reader;
use crate::runtime::ivy::vocabulary::{IvyKind, IvyLexicon, IvyWord};
use crate::runtime::ivy::workspace::{InScope, Workspace};
use crate::source::{Diagnostic, Source, Span};

/// Each argument's register, and the names that it is taken apart into.
pub(in crate::runtime::ivy) struct Parameters(Vec<(Place, Span, Vec<ParameterPart>)>);

/// One step, in prefix order, of what an argument is taken apart into.
enum ParameterPart {
    Name(String),
    Vector(usize),
}

impl Parameters {
    /// Reads them from a header, which parses as a call.
    pub fn new(
        vocabulary: &IvyLexicon,
        source: &Rc<Source>,
        header: &ParsedPhrase,
        op: &str,
    ) -> Result<Parameters, Diagnostic> {
        let syntax = Syntax::new(&vocabulary.dialect, &header.tree, source);
        let malformed =
            |node| syntax.error(node, "an argument is a name, or several in parentheses");
        let root = header.tree.root();
        let (left, _, right) = syntax.application(root).ok_or_else(|| malformed(root))?;
        let mut taken: HashSet<String> = [op.to_owned()].into_iter().collect();
        let mut name = |node| {
            let word = syntax
                .token(node)
                .map(|index| header.notes[index])
                .filter(|word| word.kind == IvyKind::Name);
            let name = word.ok_or_else(|| malformed(node))?.name(source).into_owned();
            if name != "_" && !taken.insert(name.clone()) {
                return Err(syntax.error(node, format!("the header uses the name {name} twice")));
            }
            Ok(name)
        };
        let argument = |(place, node)| {
            if syntax.bond(node, Action::Strand).is_some() {
                return Err(malformed(node));
            }
            let parts =
                syntax.pattern(node, |part, items| match is_vector(syntax, part, items) {
                    true => Ok(ParameterPart::Vector(items.len())),
                    false => name(part).map(ParameterPart::Name),
                })?;
            Ok((place, syntax.span(node), parts.into_vec()))
        };
        left.map(|left| (Place::LEFT, left))
            .into_iter()
            .chain([(Place::RIGHT, right)])
            .map(argument)
            .collect::<Result<_, _>>()
            .map(Parameters)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(|(.., parts)| parts).filter_map(|part| match part {
            ParameterPart::Name(name) => Some(name.as_str()),
            _ => None,
        })
    }

    /// What moves the arguments to their places.
    fn bind(
        &self,
        core: &mut Core,
        mut place_of: impl FnMut(&str, Option<Place>) -> Place,
    ) -> Vec<Stage> {
        let input = |(register, span, parts): &(Place, Span, Vec<ParameterPart>)| {
            let whole = Some(*register).filter(|_| parts.len() == 1);
            let step = |part: &ParameterPart| match part {
                ParameterPart::Name(name) => Some(PatternStep::Store(place_of(name, whole))),
                ParameterPart::Vector(count) => Recipient::list(*count, elements).into_step(),
            };
            let pattern = parts.iter().filter_map(step).collect();
            Stage::input(core, (Expr::Load(*register), *span), pattern, false)
        };
        self.0.iter().filter_map(input).collect()
    }
}

/// The function that an op is, given what its names mean now.
pub(in crate::runtime::ivy) fn op(machine: &mut Machine, op: &UserOp, is_shown: bool) -> Value {
    let words = op.body.as_deref().unwrap_or_default();
    let plan = Plan::new(reader::statements(words).map(reader::is_guarded));
    let position = |index| Position {
        is_result: is_shown && plan.may_be_result(index),
        ..Position::in_function(WayOut::Return)
    };
    let statements = reader::statements(words)
        .enumerate()
        .map(|(index, words)| (words, position(index)))
        .collect();
    let mut body = OpBody {
        op,
        is_shown,
        statements,
        core: Core::new(op.source().clone()),
        registers: BlockKind::Function.first_variable(),
    };

    let has_scope =
        words.iter().any(|word| word.operator.is_some_and(|own| own.function(false) == &EXECUTE));
    let (stages, statements) =
        if has_scope { body.deferred(machine) } else { body.settled(machine) };

    let (OpBody { mut core, registers, .. }, span) = (body, op.text.span);
    let no_result = failure(Error::undefined(format!("{} gave no result", op.name)));
    let result = plan.join(&mut core, statements, no_result, span);
    let only = Case { stages, result: core.add(result, span) };
    let root = cases(&mut core, vec![only], WayOut::Yield, CONVENTIONS.guard, span);
    let name = Some(op.name.clone());
    let block = core.add_block(BlockDefinition {
        name,
        registers,
        has_scope,
        ..BlockDefinition::new(BlockKind::Function, span, root)
    });
    Value::Closure(Rc::new(Closure { block: core.into_block(block), scope: None }))
}

/// An op that is being compiled.
struct OpBody<'a> {
    op: &'a UserOp,
    is_shown: bool,
    statements: Vec<(&'a [IvyWord], Position)>,
    core: Core,
    registers: u32,
}

impl OpBody<'_> {
    /// What binds the arguments, and the statements of the body.
    fn settled(&mut self, machine: &mut Machine) -> (Vec<Stage>, Vec<ExprId>) {
        let (vocabulary, source) = (Workspace::of(machine).vocabulary.clone(), self.op.source());
        let mut register = || {
            self.registers += 1;
            Place::Register(self.registers - 1)
        };
        let mut variables: HashMap<String, Variable> = HashMap::default();
        let binding = self.op.parameters.bind(&mut self.core, |name, whole| {
            let place = whole.unwrap_or_else(&mut register);
            variables.insert(name.to_owned(), Variable::Settled(place));
            place
        });

        let mut survey = NameSurvey::default();
        let parse = |(words, _): &(&'_ [IvyWord], Position)| {
            let is_local =
                |name: &str| variables.contains_key(name) || survey.assigned.contains(name);
            let phrase = IvyPhrase { vocabulary: &vocabulary, source, words };
            let parsed = driver::parse(&phrase, &mut InScope(machine, is_local))?;
            survey.follow(&vocabulary, source, &parsed);
            Ok((parsed.tokens, parsed.tree))
        };
        let trees: Vec<Result<_, Diagnostic>> = self.statements.iter().map(parse).collect();
        for name in &survey.written_first {
            variables.entry(name.to_string()).or_insert_with(|| {
                match survey.read_first.contains(name) {
                    true => Variable::Undecided { local: register(), global: machine.global(name) },
                    false => Variable::Settled(register()),
                }
            });
        }

        let locals = &OpLocals::new(variables);
        let (base, op_is_shown) = (self.op.base, Some(self.is_shown));
        let mut environment = StatementSetting {
            machine,
            vocabulary: &vocabulary,
            source,
            locals,
            base,
            op_is_shown,
        };
        // A statement that does not parse fails only if it is reached.
        let lower =
            |(outcome, (words, position)): (Result<_, Diagnostic>, &(&[IvyWord], Position))| {
                outcome
                    .and_then(|(tokens, tree)| {
                        environment.statement(
                            &mut self.core,
                            &ParsedPhrase { notes: words, tokens, tree },
                            *position,
                        )
                    })
                    .unwrap_or_else(|mistake| self.core.add(failure(mistake.into()), words[0].span))
            };
        (binding, trees.into_iter().zip(&self.statements).map(lower).collect())
    }

    fn deferred(&mut self, machine: &mut Machine) -> (Vec<Stage>, Vec<ExprId>) {
        let mut variables: HashMap<String, Variable> = HashMap::default();
        let mut declare = |name: &str| {
            let local = Place::Scoped { depth: 0, slot: variables.len() as u32 };
            let variable = Variable::Undecided { local, global: machine.global(name) };
            variables.entry(name.to_owned()).or_insert(variable).local_place()
        };
        let binding = self.op.parameters.bind(&mut self.core, |name, _| declare(name));
        for word in self.op.body.iter().flatten().filter(|word| word.kind == IvyKind::Name) {
            declare(&word.name(self.op.source()));
        }
        let locals = OpLocals::new(variables);
        let defer = |(words, position): &(&[IvyWord], Position)| {
            let statement = driver::defer(LateStatement {
                source: self.op.source().clone(),
                words: words.to_vec().into(),
                locals: locals.clone(),
                base: self.op.base,
                op_is_shown: Some(self.is_shown),
                position: *position,
            });
            self.core.add(Expr::Deferred { statement, escape: None }, words[0].span)
        };
        (binding, self.statements.iter().map(defer).collect())
    }
}
