//! Turns the tree of an expression into core expressions.

use std::rc::Rc;

use super::classify::{Names, Sentence};
use super::execute::{Capture, listen};
use super::lexicon::Kind;
use super::names::Resolver;
use super::primitives::{self, Access, Niladic};
use super::session::Session;
use super::words::Program;
use super::{dfn, literal, namespace};
use crate::array::{Class, Error, Value};
use crate::eval::{Core, Expr, ExprId, Operation, Place, Primitive};
use crate::front::lower::{failure, lower};
use crate::source::{Diagnostic, Span};
use crate::tree::{NodeId, NodeKind, Tree};

pub(super) const ACTIONS: &[(&str, &str)] = &[
    ("dot", "takes the array on the left as a namespace, for `member`"),
    ("member", "finds or evaluates what is on the right in the namespace on the left"),
    ("index", "indexes the array on the left"),
    ("subscripts", "makes one list of the subscripts and semicolons that adjacent bonds join"),
    ("axis", "gives the function on the left an axis"),
    ("outer", "makes the outer product of the function after the dot"),
    ("train", "makes forks, from the right, of all that adjacent `train` bonds join"),
    ("target", "takes what is on the left as the target of `assign`"),
    ("assign", "gives the value on the right to the target on the left"),
    ("condition", "takes the array on the left as a condition, or as error numbers, for `guard`"),
    ("guard", "ends the dfn with the value on the right if the condition holds"),
    ("dfn", "makes a function or an operator of the statements in the brackets"),
];

pub(super) type Lowerer<'a> = crate::front::lower::Lowerer<'a, ()>;
pub(super) type Outcome<T = Expr> = Result<T, Diagnostic>;

/// A reduced statement, and the means to find its names.
pub(super) struct Lowering<'a, 'r> {
    pub program: &'a Rc<Program>,
    pub sentence: &'a Sentence<'a>,
    pub tree: &'a Tree,
    pub resolver: &'a mut Resolver<'r>,
    /// The call that may give a shy result or none, since its result is that of a whole line.
    pub heard: Option<NodeId>,
}

impl Lowering<'_, '_> {
    pub fn expression(&mut self, core: &mut Core, root: NodeId) -> Outcome<ExprId> {
        let syntax = self.sentence.syntax(self.tree);
        lower(syntax, core, root, (), |lowerer, node| self.node(lowerer, node))
    }

    pub fn class(&self, node: NodeId) -> Class {
        self.program.lexicon.class(self.tree[node].category)
    }

    fn node(&mut self, lowerer: &mut Lowerer, node: NodeId) -> Outcome {
        let syntax = lowerer.syntax;
        if let Some(position) = syntax.token(node) {
            return self.word(lowerer, node, position);
        }
        match (syntax.action(node), syntax.sides(node)) {
            (Some("dfn"), None) => self.dfn(lowerer, node, None),
            (Some("assign"), Some((target, value))) => self.assignment(lowerer, target, value),
            (Some("member"), Some((space, member))) => self.member(lowerer, space, member),
            (Some("index"), Some((array, index))) => Ok(self.index(lowerer, array, index)),
            (Some("axis"), Some((function, index))) => self.axis(lowerer, function, index),
            (Some("outer"), Some((_, operator))) => self.outer(lowerer, node, operator),
            (Some("train"), Some(_)) => self.train(lowerer, node),
            (Some("apply"), Some((function, right))) if self.heard == Some(node) => {
                Ok(heard_call(lowerer, function, right, self.resolver.arguments.is_none()))
            }
            (Some("guard" | "condition"), _) => {
                Err(syntax.error(node, "a guard must be a whole statement of a dfn"))
            }
            _ => lowerer.shared(node),
        }
    }

    fn word(&mut self, lowerer: &mut Lowerer, node: NodeId, position: usize) -> Outcome {
        let syntax = lowerer.syntax;
        match self.sentence.kind(position) {
            Kind::Number => match literal::number(syntax.text(node)) {
                Some(number) => Ok(Expr::Constant(number)),
                None => Ok(failure(Error::domain("this number is too large"))),
            },
            Kind::Text => Ok(Expr::Constant(literal::text(syntax.text(node)))),
            Kind::Name => Ok(Expr::Load(self.place(position))),
            Kind::Argument(place) => Ok(self.argument(place, syntax.text(node))),
            Kind::Niladic(niladic) => Ok(self.niladic(niladic)),
            Kind::Primitive(primitive) => Ok(self.primitive(primitive)),
            _ => Err(lowerer.meaningless(node)),
        }
    }

    /// The variable that the name at `position` stands for.
    pub fn place(&mut self, position: usize) -> Place {
        let (name, role) = (self.sentence.name(position), self.sentence.roles[position]);
        if role.is_target || role.assigned_by.is_some() {
            return self.resolver.environment.target(self.resolver.machine, &name);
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
            Access::Constant(make) => return Expr::Constant(make()),
            Access::Reading(get) | Access::Setting(get, _) | Access::Stream(get, _) => {
                Operation::new(move |machine, _, _| get(machine))
            }
            Access::Space(space) => {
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
        let capture = Capture::new(self.resolver);
        let operation = Operation::new(move |machine, frame, _| {
            Ok(capture.context(machine, frame).bind(primitive, body))
        });
        Expr::intrinsic(operation.reading_registers(), Vec::new())
    }

    pub fn dfn(&mut self, lowerer: &mut Lowerer, node: NodeId, name: Option<Rc<str>>) -> Outcome {
        let words = self.words(node);
        let block = dfn::define(self.program, words.start, self.resolver, name, lowerer.core)?;
        Ok(Expr::Block(block))
    }

    /// The words of a leaf or of a bracket.
    fn words(&self, node: NodeId) -> std::ops::Range<usize> {
        let (first, last) = match self.tree[node].kind {
            NodeKind::Leaf { token } => (token, token),
            NodeKind::Bracket { open, close, .. } => (open, close),
            NodeKind::Bond { .. } => return self.bond_words(node),
        };
        self.sentence.words[first as usize]..self.sentence.words[last as usize] + 1
    }

    fn bond_words(&self, node: NodeId) -> std::ops::Range<usize> {
        let (words, span) = (&self.program.words, self.tree[node].span);
        let before = |offset| words.partition_point(|word| word.span.start < offset);
        before(span.start)..before(span.end)
    }

    /// Each subscript in an index, in order; `None` where one is left out.
    pub fn subscripts(&self, lowerer: &Lowerer, index: NodeId) -> Vec<Option<NodeId>> {
        let syntax = lowerer.syntax;
        let mut subscripts = vec![None];
        for item in
            syntax.inner(index).into_iter().flat_map(|inner| syntax.spine(inner, "subscripts"))
        {
            match syntax.token(item).map(|position| self.sentence.kind(position)) {
                Some(Kind::Semicolon) => subscripts.push(None),
                _ => subscripts.last_mut().into_iter().for_each(|last| *last = Some(item)),
            }
        }
        subscripts
    }

    /// The subscripts in the order of their evaluation, with `Nothing` where one is left out.
    pub fn subscript_operands(&self, lowerer: &mut Lowerer, index: NodeId) -> Vec<ExprId> {
        let span = lowerer.syntax.span(index);
        let subscripts = self.subscripts(lowerer, index).into_iter().rev();
        let operand = |subscript| match subscript {
            Some(subscript) => lowerer.later(subscript),
            None => lowerer.core.constant(Value::Nothing, span),
        };
        subscripts.map(operand).collect()
    }

    fn index(&self, lowerer: &mut Lowerer, array: NodeId, index: NodeId) -> Expr {
        let span = lowerer.syntax.span(index);
        if let [Some(subscript)] = self.subscripts(lowerer, index)[..] {
            let function = lowerer.core.constant(&primitives::BRACKETS, span);
            let (right, left) = (lowerer.later(subscript), Some(lowerer.later(array)));
            return lowerer.placed(Expr::Call { left, function, right }, span);
        }
        let mut operands = self.subscript_operands(lowerer, index);
        operands.push(lowerer.later(array));
        let operation = Operation::new(|machine, _, values| {
            values.reverse();
            let array = values[0].take();
            primitives::index(machine, array, &mut values[1..])
        });
        lowerer.placed(Expr::intrinsic(operation, operands), span)
    }

    fn axis(&self, lowerer: &mut Lowerer, function: NodeId, index: NodeId) -> Outcome {
        let [Some(axis)] = self.subscripts(lowerer, index)[..] else {
            return Err(lowerer.syntax.error(index, "an axis is one expression in brackets"));
        };
        let modifier = lowerer.core.constant(&primitives::AXIS, lowerer.syntax.span(index));
        let (right, left) = (Some(lowerer.later(axis)), lowerer.later(function));
        Ok(Expr::Modify { left, modifier, right })
    }

    fn outer(&self, lowerer: &mut Lowerer, node: NodeId, operator: NodeId) -> Outcome {
        let syntax = lowerer.syntax;
        let is_dot =
            |node| syntax.token(node).is_some_and(|position| self.sentence.is_dot(position));
        let Some((_, function)) = syntax.bond(operator, "operand").filter(|(dot, _)| is_dot(*dot))
        else {
            return Err(syntax
                .error(node, "a jot has no left operand only in an outer product, such as ∘.×"));
        };
        let modifier = lowerer.core.constant(&primitives::OUTER, syntax.span(node));
        Ok(Expr::Modify { left: lowerer.later(function), modifier, right: None })
    }

    fn train(&self, lowerer: &mut Lowerer, node: NodeId) -> Outcome {
        let (syntax, span) = (lowerer.syntax, lowerer.syntax.span(node));
        let carriages = syntax.spine(node, "train").into_iter().flat_map(|item| {
            match syntax.bond(item, "bind") {
                Some((array, function)) => [Some(array), Some(function)],
                None => [None, Some(item)],
            }
        });
        let carriages: Vec<NodeId> = carriages.flatten().collect();
        // Constants are folded from the last expression back, so the outer forks are added first.
        let placeholder = |_| lowerer.core.constant(Value::Nothing, span);
        let forks: Vec<ExprId> = (0..carriages.len() / 2).map(placeholder).collect();
        let mut rest = carriages.into_iter().rev();
        let mut right =
            rest.next().map(|last| lowerer.later(last)).ok_or_else(|| lowerer.meaningless(node))?;
        for (fork, middle) in
            forks.iter().rev().zip(std::iter::from_fn(|| Some((rest.next()?, rest.next()))))
        {
            let (middle, left) = middle;
            if self.class(middle) == Class::Data {
                return Err(
                    syntax.error(middle, "an array in a train must be the left tine of a fork")
                );
            }
            let (middle, left) = (lowerer.later(middle), left.map(|left| lowerer.later(left)));
            lowerer.core.replace(*fork, Expr::Train { left, middle, right });
            right = *fork;
        }
        Ok(Expr::Group(right))
    }

    /// The namespace, or the array of them, before a dot.
    pub fn space(&self, lowerer: &mut Lowerer, dotted: NodeId) -> Outcome<ExprId> {
        let syntax = lowerer.syntax;
        let (space, dot) = syntax.bond(dotted, "dot").ok_or_else(|| lowerer.meaningless(dotted))?;
        let Some((index, _)) = syntax.sides(dot) else {
            return Ok(lowerer.later(space));
        };
        let indexed = self.index(lowerer, space, index);
        Ok(lowerer.core.add(indexed, syntax.span(dotted)))
    }

    fn member(&mut self, lowerer: &mut Lowerer, dotted: NodeId, member: NodeId) -> Outcome {
        let (class, span) = (self.class(member), lowerer.syntax.span(member));
        let operands = vec![self.space(lowerer, dotted)?];
        let operation = match lowerer
            .syntax
            .token(member)
            .map(|position| (position, self.sentence.kind(position)))
        {
            Some((position, Kind::Name)) => {
                let name = self.sentence.name(position).into_owned();
                Operation::new(move |machine, _, spaces| {
                    namespace::in_each(machine, &spaces[0], class, &|machine, space| {
                        namespace::read(machine, space, &name)
                    })
                })
            }
            _ => {
                let (program, words, capture) =
                    (self.program.clone(), self.words(member), Capture::new(self.resolver));
                let operation = Operation::new(move |machine, frame, spaces| {
                    let context = capture.context(machine, frame);
                    namespace::in_each(machine, &spaces[0], class, &|machine, space| {
                        context.inside(machine, space).value(machine, &program, words.clone())
                    })
                });
                operation.reading_registers()
            }
        };
        Ok(lowerer.placed(Expr::intrinsic(operation, operands), span))
    }
}

fn heard_call(lowerer: &mut Lowerer, function: NodeId, right: NodeId, ends_dfn: bool) -> Expr {
    let (left, function) = match lowerer.syntax.bond(function, "bind") {
        Some((left, function)) => (Some(left), function),
        None => (None, function),
    };
    let span: Span = lowerer.syntax.span(function);
    let operands =
        [right, function].into_iter().chain(left).map(|node| lowerer.later(node)).collect();
    let operation = Operation::new(move |machine, _, values| {
        let (left, right) = (values.get_mut(2).map(Value::take), values[0].take());
        // What ends a dfn is heard only if the dfn is.
        if ends_dfn && machine.state::<Session>().heard_depth != Some(machine.depth()) {
            return machine.call(&values[1], left, right);
        }
        listen(machine, &values[1], left, right)
    });
    lowerer.placed(Expr::intrinsic(operation, operands), span)
}
