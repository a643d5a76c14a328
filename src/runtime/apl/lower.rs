//! Turns the tree of an expression into core expressions.

use std::rc::Rc;

use foldhash::HashSet;

use super::classify::Sentence;
use super::execute::{Capture, listen};
use super::executed::is_execute;
use super::lexicon::Kind;
use super::names::Resolver;
use super::primitives::{self, Access, Niladic};
use super::session::AplState;
use super::words::Program;
use super::{dfn, literal, namespace};
use crate::array::{Class, Error, Value};
use crate::eval::{Core, Expr, ExprId, Operation, Place, Primitive};
use crate::front::driver::Parsed;
use crate::front::lower::{Subscripts, failure, lower};
use crate::primitive::axis::ALONG_AXIS;
use crate::primitive::index::{self, SUBSCRIPT};
use crate::primitive::map::TABLE_PROBING;
use crate::source::Diagnostic;
use crate::tree::{NodeId, NodeKind, Tree};

pub(super) const ACTIONS: &[(&str, &str)] = &[
    ("dot", "takes the array on the left as a namespace, for `member`"),
    ("member", "finds or evaluates what is on the right in the namespace on the left"),
    ("index", "indexes the array on the left"),
    ("subscripts", "makes one list of the subscripts and semicolons that adjacent bonds join"),
    ("axis", "gives the function on the left an axis"),
    ("outer", "makes the outer product of the function after the dot"),
    ("train", "stands for `atop`, `fork` or `array-fork`, whichever its two sides call for"),
    ("target", "takes what is on the left as the target of `assign`"),
    ("assign", "gives the value on the right to the target on the left"),
    ("condition", "takes the array on the left as a condition, or as error numbers, for `guard`"),
    ("guard", "ends the dfn with the value on the right if the condition holds"),
    ("vector", "makes a vector of the arrays that separators part in the brackets"),
    ("cells", "makes an array whose major cells are those that separators part in the brackets"),
    ("key", "takes the name on the left as that of a member, for `pair`"),
    ("pair", "gives the member on the left the value on the right, for `namespace`"),
    ("namespace", "makes a namespace of the pairs in the brackets"),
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
    /// The call of `⍎` that may give a function or an operator.
    open_ended: Option<NodeId>,
    /// The `train` bonds that hold an even number of functions.
    atops: HashSet<NodeId>,
}

impl<'a, 'r> Lowering<'a, 'r> {
    pub fn new(
        program: &'a Rc<Program>,
        parsed: &'a Parsed<Sentence<'a>>,
        resolver: &'a mut Resolver<'r>,
    ) -> Self {
        let (sentence, tree) = (&parsed.notes, &parsed.tree);
        let (syntax, mut atops) = (sentence.syntax(tree), HashSet::default());
        for node in tree.ids() {
            if let Some((left, right)) = syntax.bond(node, "train")
                && syntax.bond(left, "bind").is_some() == atops.contains(&right)
            {
                atops.insert(node);
            }
        }
        Lowering { program, sentence, tree, resolver, heard: None, open_ended: None, atops }
    }

    /// Lets a statement that is `⍎…` or `name←⍎…` have a function or an operator for its value.
    pub fn accept_operation(&mut self, root: NodeId) {
        let syntax = self.sentence.syntax(self.tree);
        let is_named = |arrowed| {
            syntax.bond(arrowed, "target").is_some_and(|(name, _)| syntax.token(name).is_some())
        };
        let named = syntax.bond(root, "assign").filter(|(arrowed, _)| is_named(*arrowed));
        let call = named.map_or(root, |(_, value)| value);
        self.open_ended = syntax.bond(call, "apply").and_then(|(function, _)| {
            let last = syntax.sides(function).map_or(function, |(_, last)| last);
            is_execute(self.sentence.kind(syntax.token(last)?)).then_some(call)
        });
    }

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
            (Some("vector"), None) => self.vector(lowerer, node),
            (Some("cells"), None) => self.cells(lowerer, node),
            (Some("namespace"), None) => self.namespace(lowerer, node),
            (Some("assign"), Some((target, value))) => self.assignment(lowerer, target, value),
            (Some("member"), Some((space, member))) => self.member(lowerer, space, member),
            (Some("index"), Some((array, index))) => Ok(self.index(lowerer, array, index)),
            (Some("axis"), Some((function, index))) => self.axis(lowerer, function, index),
            (Some("outer"), Some((_, operator))) => self.outer(lowerer, node, operator),
            (Some("train"), Some((left, right))) => self.train(lowerer, left, right),
            (Some("apply"), Some((function, right)))
                if [self.heard, self.open_ended].contains(&Some(node)) =>
            {
                Ok(self.last_call(lowerer, node, function, right))
            }
            (Some("guard" | "condition"), _) => {
                Err(syntax.error(node, "a guard must be a whole statement of a dfn"))
            }
            _ => lowerer.borrowed(node, ACTIONS),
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
            Kind::Name if self.sentence.extent(position).len() > 1 => {
                Ok(self.executed(node, position))
            }
            Kind::Name => Ok(Expr::Load(self.place(position))),
            Kind::Argument(place) => Ok(self.argument(place, syntax.text(node))),
            Kind::Niladic(niladic) => Ok(self.niladic(niladic)),
            Kind::Primitive(primitive) => Ok(self.primitive(primitive)),
            _ => Err(lowerer.meaningless(node)),
        }
    }

    /// A `(⍎…)` that has been taken for a function or an operator.
    fn executed(&self, node: NodeId, position: usize) -> Expr {
        let (words, class) = (self.sentence.extent(position), self.class(node));
        let (program, capture) = (self.program.clone(), Capture::new(self.resolver));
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
        self.sentence.words[first as usize]..self.sentence.extent(last as usize).end
    }

    fn bond_words(&self, node: NodeId) -> std::ops::Range<usize> {
        let (words, span) = (&self.program.words, self.tree[node].span);
        let before = |offset| words.partition_point(|word| word.span.start < offset);
        before(span.start)..before(span.end)
    }

    pub fn subscripts(&self, lowerer: &Lowerer, index: NodeId) -> Subscripts {
        let syntax = lowerer.syntax;
        let kind = |node| syntax.token(node).map(|position| self.sentence.kind(position));
        syntax.subscripts(index, "subscripts", |node| matches!(kind(node), Some(Kind::Semicolon)))
    }

    fn index(&self, lowerer: &mut Lowerer, array: NodeId, index: NodeId) -> Expr {
        let subscripts = self.subscripts(lowerer, index);
        lowerer.index(array, &subscripts, &SUBSCRIPT, |machine, array, subscripts| {
            subscripts.reverse();
            index::index(machine, array, subscripts)
        })
    }

    fn axis(&self, lowerer: &mut Lowerer, function: NodeId, index: NodeId) -> Outcome {
        let [Some(axis)] = self.subscripts(lowerer, index).slots[..] else {
            return Err(lowerer.syntax.error(index, "an axis is one expression in brackets"));
        };
        let modifier = lowerer.core.constant(&ALONG_AXIS, lowerer.syntax.span(index));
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
        let modifier = lowerer.core.constant(&TABLE_PROBING, syntax.span(node));
        Ok(Expr::Modify { left: lowerer.later(function), modifier, right: None })
    }

    /// Reads a bond of a table that does not tell the kinds of train apart.
    fn train(&self, lowerer: &mut Lowerer, left: NodeId, right: NodeId) -> Outcome {
        let syntax = lowerer.syntax;
        let atop = syntax.sides(right).filter(|_| self.atops.contains(&right));
        match (syntax.bond(left, "bind"), atop) {
            (Some((array, _)), Some(_)) => {
                Err(syntax.error(array, "an array in a train must be the left tine of a fork"))
            }
            (Some((array, middle)), None) => Ok(lowerer.train(Some(array), middle, right)),
            (None, Some((middle, _))) if let Some((array, _)) = syntax.bond(middle, "bind") => {
                Err(syntax.error(array, "an array in a train must be the left tine of a fork"))
            }
            (None, Some((middle, right))) => Ok(lowerer.train(Some(left), middle, right)),
            (None, None) => Ok(lowerer.train(None, left, right)),
        }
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

    /// The call that gives a statement its value, which may be shy, or absent, or no array.
    fn last_call(
        &self,
        lowerer: &mut Lowerer,
        node: NodeId,
        function: NodeId,
        right: NodeId,
    ) -> Expr {
        let (is_heard, is_open_ended) = (self.heard == Some(node), self.open_ended == Some(node));
        let ends_dfn = self.resolver.arguments.is_none();
        let (left, function) = match lowerer.syntax.bond(function, "bind") {
            Some((left, function)) => (Some(left), function),
            None => (None, function),
        };
        let span = lowerer.syntax.span(function);
        let operands =
            [right, function].into_iter().chain(left).map(|node| lowerer.later(node)).collect();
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
        lowerer.placed(Expr::intrinsic(operation, operands), span)
    }
}
