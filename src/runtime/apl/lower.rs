//! What the shared actions need to know of APL: its names, its namespaces and its shy results.

use std::rc::Rc;

use foldhash::HashSet;

use super::classify::AplSentence;
use super::execute::{ContextRecipe, listen};
use super::executed::is_execute;
use super::lexicon::{AplKind, BracketShape};
use super::names::NameResolver;
use super::primitives::{self, Niladic, NiladicAccess};
use super::session::AplState;
use super::words::AplProgram;
use super::{dfn, literal, namespace};
use crate::array::{Class, Error, Value};
use crate::dialect::Action;
use crate::eval::{Core, Expr, ExprId, Operation, Place, Primitive};
use crate::front::driver::Parsed;
use crate::front::lower::{
    Application, Conventions, Destination, Hooks, Lowerer, Lowering, Outcome, Punctuation,
    Recipients, Syntax, failure, truth,
};
use crate::primitive::map::TABLE_PROBING;
use crate::tree::{NodeId, NodeKind};

pub(super) const ACTIONS: &[(&str, Action)] = &[
    ("dot", Action::Dot),
    ("member", Action::Member),
    ("subscripts", Action::Items),
    ("outer", Action::Outer),
    ("train", Action::Train),
    ("condition", Action::Test),
    ("vector", Action::List),
    ("cells", Action::PaddedArray),
    ("key", Action::LeftSide),
    ("pair", Action::Pair),
    ("namespace", Action::Namespace),
    ("dfn", Action::Block),
    ("", Action::Items),
];

const CONVENTIONS: Conventions = Conventions::USUAL.with_truth(truth::boolean);

/// A reduced statement, and the means to find its names.
pub(super) struct AplHooks<'a, 'r> {
    program: &'a Rc<AplProgram>,
    pub sentence: &'a AplSentence<'a>,
    pub resolver: &'a mut NameResolver<'r>,
    /// The call that may give a shy result or none, since its result is that of a whole line.
    pub heard: Option<NodeId>,
    /// The call of `⍎` that may give a function or an operator.
    open_ended: Option<NodeId>,
    /// The class of the value that is being assigned.
    pub assigned: Class,
    /// The `train` bonds that hold an even number of functions, once a train has been met.
    atops: Option<HashSet<NodeId>>,
}

pub(super) type AplLowerer<'a, 'r> = Lowerer<'a, AplHooks<'a, 'r>>;

pub(super) fn lowerer<'a, 'r>(
    program: &'a Rc<AplProgram>,
    parsed: &'a Parsed<AplSentence<'a>>,
    resolver: &'a mut NameResolver<'r>,
    core: &'a mut Core,
) -> AplLowerer<'a, 'r> {
    let (sentence, tree) = (&parsed.notes, &parsed.tree);
    let (heard, open_ended, assigned, atops) = (None, None, Class::Data, None);
    let hooks = AplHooks { program, sentence, resolver, heard, open_ended, assigned, atops };
    Lowerer::new(sentence.syntax(tree), core, &CONVENTIONS, hooks)
}

fn even_trains(syntax: Syntax) -> HashSet<NodeId> {
    let mut even = HashSet::default();
    for node in syntax.tree.ids() {
        if let Some((left, right)) = syntax.bond(node, Action::Train)
            && syntax.bond(left, Action::Bind).is_some() == even.contains(&right)
        {
            even.insert(node);
        }
    }
    even
}

impl Hooks for AplLowerer<'_, '_> {
    fn leaf(&mut self, node: NodeId) -> Lowering {
        let (syntax, sentence) = (self.syntax, self.language.sentence);
        let position = syntax.token(node).ok_or_else(|| self.meaningless(node))?;
        Ok(match sentence.kind(position) {
            AplKind::Number => match literal::number(syntax.text(node)) {
                Some(number) => Expr::Constant(number),
                None => failure(Error::domain("this number is too large")),
            },
            AplKind::Text => Expr::Constant(literal::text(syntax.text(node))),
            AplKind::Name if sentence.extent(position).len() > 1 => {
                self.language.executed(position, self.class(node))
            }
            AplKind::Name => Expr::Load(self.language.place(position)),
            AplKind::Argument(place) => self.language.argument(place, syntax.text(node)),
            AplKind::Niladic(niladic) => self.language.niladic(niladic),
            AplKind::Primitive(primitive) => self.language.primitive(primitive),
            _ => return Err(self.meaningless(node)),
        })
    }

    fn punctuation(&self, node: NodeId) -> Option<Punctuation> {
        match self.kind(node)? {
            AplKind::Semicolon => Some(Punctuation::SlotEnd),
            AplKind::ItemSeparator => Some(Punctuation::Plain),
            _ => None,
        }
    }

    fn recipients(&mut self, destination: &Destination) -> Lowering<Recipients> {
        self.variables(destination)
    }

    fn block(&mut self, node: NodeId, name: Option<NodeId>) -> Lowering {
        let name = name.filter(|name| self.kind(*name).is_some());
        let (open, name) = (self.words(node).start, name.map(|name| self.syntax.text(name).into()));
        let AplHooks { program, resolver, .. } = &mut self.language;
        if !matches!(program.words[open].kind, AplKind::Open(BracketShape::Curly)) {
            return Err(self.syntax.error(node, "only braces can have the action of a dfn"));
        }
        Ok(Expr::Block(dfn::define(program, open, resolver, name, self.core)?))
    }

    fn intercept(&mut self, node: NodeId) -> Option<Lowering> {
        let (syntax, action) = (self.syntax, self.syntax.action(node));
        if self.position.outcome != Outcome::Yielded {
            return None;
        }
        if self.position.is_result && action != Action::Guard {
            return Some(self.result(node));
        }
        Some(match (action, syntax.sides(node)) {
            (Action::List | Action::PaddedArray, None) => return self.array_notation(node),
            (Action::Namespace, None) => self.namespace(node),
            (Action::Member, Some((space, member))) => self.member(space, member),
            (Action::Outer, Some((_, operator))) => self.outer(node, operator),
            (Action::Train, Some((left, right))) => self.any_train(left, right),
            (Action::Guard, _) if self.position.is_result && node == syntax.tree.root() => {
                return None;
            }
            (Action::Guard | Action::Test, _) => {
                Err(syntax.error(node, "a guard must be a whole statement of a dfn"))
            }
            _ if [self.language.heard, self.language.open_ended].contains(&Some(node))
                && let Some(call) = syntax.application(node) =>
            {
                Ok(self.last_call(node, call))
            }
            _ => self.assignment(syntax.assignment(node)?),
        })
    }

    fn primitive_class(&mut self, node: NodeId) -> Option<Class> {
        if let AplKind::Primitive(primitive) = self.kind(node)? {
            Some(primitive.class())
        } else {
            None
        }
    }
}

impl AplHooks<'_, '_> {
    /// A `(⍎…)` that has been taken for a function or an operator.
    fn executed(&self, position: usize, class: Class) -> Expr {
        let words = self.sentence.extent(position);
        let (program, capture) = (self.program.clone(), ContextRecipe::new(self.resolver));
        let operation = Operation::new(move |machine, frame, _| {
            let inside = words.start + 1..words.end - 1;
            let value = capture.context(machine, frame).value(machine, &program, inside)?;
            if value.class() != class {
                return Err(Error::syntax("this changed its class while its statement ran"));
            }
            Ok(value)
        });
        Expr::intrinsic(operation.reading_registers(), Vec::new())
    }

    /// The variable that the name at `position` stands for.
    pub fn place(&mut self, position: usize) -> Place {
        let (name, role) = (self.sentence.name(position), self.sentence.roles[position]);
        if role.is_target || role.assigned_by.is_some() {
            return self.resolver.environment.target(self.resolver.running.machine, &name);
        }
        let (place, class) = self.resolver.visible(&name);
        self.resolver.is_doubtful |= class == Class::Unset;
        place
    }

    fn argument(&mut self, place: Place, spelling: &str) -> Expr {
        if self.resolver.argument(place) == Class::Nothing {
            failure(Error::undefined(format!("{spelling} has no value")))
        } else if self.resolver.arguments.is_some() {
            Expr::Constant(self.resolver.argument_value(place))
        } else {
            Expr::Load(place)
        }
    }

    fn niladic(&self, niladic: &'static Niladic) -> Expr {
        let operation = match niladic.access {
            NiladicAccess::Constant(make) => return Expr::Constant(make()),
            NiladicAccess::Reading(get)
            | NiladicAccess::Setting(get, _)
            | NiladicAccess::Stream(get, _) => Operation::new(move |machine, _, _| get(machine)),
            NiladicAccess::Space(space) => {
                let environment = self.resolver.environment.clone();
                Operation::new(move |machine, frame, _| Ok(space(machine, &environment, frame)))
            }
        };
        Expr::intrinsic(operation, Vec::new())
    }

    fn primitive(&self, primitive: &'static Primitive) -> Expr {
        let Some(body) = primitives::reflective(primitive) else {
            return Expr::Constant(primitive.into());
        };
        let capture = ContextRecipe::new(self.resolver);
        let operation = Operation::new(move |machine, frame, _| {
            Ok(capture.context(machine, frame).bind(primitive, body))
        });
        Expr::intrinsic(operation.reading_registers(), Vec::new())
    }
}

impl AplLowerer<'_, '_> {
    pub fn class(&self, node: NodeId) -> Class {
        self.language.program.lexicon.class(self.syntax.tree[node].category)
    }

    /// That of a leaf.
    pub fn kind(&self, node: NodeId) -> Option<AplKind> {
        Some(self.language.sentence.kind(self.syntax.token(node)?))
    }

    /// Lets a statement that is `⍎…` or `name←⍎…` have a function or an operator for its value.
    pub fn accept_operation(&mut self, root: NodeId) {
        let syntax = self.syntax;
        let named = syntax.assignment(root).filter(|own| own.function.is_none());
        let call =
            named.filter(|own| syntax.token(own.target).is_some()).map_or(root, |own| own.value);
        self.language.open_ended = syntax.application(call).and_then(|(_, function, _)| {
            let last = syntax.sides(function).map_or(function, |(_, last)| last);
            is_execute(self.kind(last)?).then_some(call)
        });
    }

    /// The words of a node.
    fn words(&self, node: NodeId) -> std::ops::Range<usize> {
        let AplHooks { program, sentence, .. } = self.language;
        let (first, last) = match self.syntax.tree[node].kind {
            NodeKind::Leaf { token } => (token, token),
            NodeKind::Bracket { open, close, .. } => (open, close),
            NodeKind::Bond { .. } => {
                let before = |offset| program.words.partition_point(|own| own.span.start < offset);
                return before(self.syntax.span(node).start)..before(self.syntax.span(node).end);
            }
        };
        sentence.words[first as usize]..sentence.extent(last as usize).end
    }

    fn outer(&mut self, node: NodeId, operator: NodeId) -> Lowering {
        let syntax = self.syntax;
        let is_dot =
            |node| syntax.token(node).is_some_and(|own| self.language.sentence.is_dot(own));
        let Some((_, function)) =
            syntax.bond(operator, Action::Operand).filter(|(dot, _)| is_dot(*dot))
        else {
            return Err(syntax
                .error(node, "a jot has no left operand only in an outer product, such as ∘.×"));
        };
        let modifier = self.core.constant(&TABLE_PROBING, syntax.span(node));
        Ok(Expr::Modify { left: self.later(function), modifier, right: None })
    }

    /// Reads a bond of a table that does not tell the kinds of train apart.
    fn any_train(&mut self, left: NodeId, right: NodeId) -> Lowering {
        let syntax = self.syntax;
        let atops = self.language.atops.get_or_insert_with(|| even_trains(syntax));
        let atop = syntax.sides(right).filter(|_| atops.contains(&right));
        let misplaced =
            |array| Err(syntax.error(array, "an array in a train must be the left tine of a fork"));
        match (syntax.bond(left, Action::Bind), atop) {
            (Some((array, _)), Some(_)) => misplaced(array),
            (Some((array, middle)), None) => Ok(self.train(Some(array), middle, right)),
            (None, Some((middle, _)))
                if let Some((array, _)) = syntax.bond(middle, Action::Bind) =>
            {
                misplaced(array)
            }
            (None, Some((middle, right))) => Ok(self.train(Some(left), middle, right)),
            (None, None) => Ok(self.train(None, left, right)),
        }
    }

    /// The namespace, or the array of them, before a dot.
    pub fn space(&mut self, dotted: NodeId) -> Lowering<ExprId> {
        let sides = self.syntax.bond(dotted, Action::Dot);
        let (space, dot) = sides.ok_or_else(|| self.meaningless(dotted))?;
        let Some((index, _)) = self.syntax.sides(dot) else {
            return Ok(self.later(space));
        };
        let indexed = self.index(Action::Index, space, index)?;
        Ok(self.add(indexed, dotted))
    }

    fn member(&mut self, dotted: NodeId, member: NodeId) -> Lowering {
        let (class, operands) = (self.class(member), vec![self.space(dotted)?]);
        let operation = if let Some(name) = self.name(member) {
            Operation::new(move |machine, _, spaces| {
                namespace::in_each(machine, &spaces[0], class, &|machine, space| {
                    namespace::read(machine, space, &name)
                })
            })
        } else {
            let (program, words) = (self.language.program.clone(), self.words(member));
            let capture = ContextRecipe::new(self.language.resolver);
            let operation = Operation::new(move |machine, frame, spaces| {
                let context = capture.context(machine, frame);
                namespace::in_each(machine, &spaces[0], class, &|machine, space| {
                    context.inside(machine, space).value(machine, &program, words.clone())
                })
            });
            operation.reading_registers()
        };
        Ok(self.placed(Expr::intrinsic(operation, operands), self.syntax.span(member)))
    }

    /// The name that a leaf is, if it is one.
    pub fn name(&self, node: NodeId) -> Option<Rc<str>> {
        let position =
            self.syntax.token(node).filter(|_| matches!(self.kind(node), Some(AplKind::Name)));
        Some(self.language.sentence.name(position?).into())
    }

    /// The call that gives a statement its value, which may be shy, or absent, or no array.
    fn last_call(&mut self, node: NodeId, (left, function, right): Application) -> Expr {
        let AplHooks { heard, open_ended, ref resolver, .. } = self.language;
        let (is_heard, is_open_ended) = (heard == Some(node), open_ended == Some(node));
        let ends_dfn = resolver.arguments.is_none();
        let operands =
            [right, function].into_iter().chain(left).map(|node| self.later(node)).collect();
        let operation = Operation::new(move |machine, _, values| {
            let (left, right) = (values.get_mut(2).map(Value::take), values[0].take());
            let depth = machine.depth();
            let session = machine.state_mut::<AplState>();
            session.accepts_operation = is_open_ended;
            // What ends a dfn is heard only if the dfn is.
            let result = if is_heard && (!ends_dfn || session.heard_depth == Some(depth)) {
                listen(machine, &values[1], left, right)
            } else {
                machine.call(&values[1], left, right)
            };
            if is_open_ended {
                machine.state_mut::<AplState>().accepts_operation = false;
            }
            result
        });
        self.placed(Expr::intrinsic(operation, operands), self.syntax.span(function))
    }
}
