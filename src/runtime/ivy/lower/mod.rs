//! Turns the trees of `grammars/ivy.bg` into core expressions.

mod assign;
mod body;
mod call;
mod control;
mod line;

use std::rc::Rc;

pub(super) use body::{Parameters, op};
pub(super) use line::Line;

use super::classify::{Parsed, Phrase};
use super::locals::{Access, Locals, Variable};
use super::numeric::literal_value;
use super::primitives::{empty, indexing};
use super::strings::unquote;
use super::vocabulary::{Kind, Vocabulary, Word};
use crate::array::{Array, Error, Result, Value};
use crate::eval::{Core, Direction, Expr, ExprId, Label, Machine, Operation, Place};
use crate::front::driver;
use crate::front::lower::{Lowerer, Subscripts, Syntax, lower};
use crate::source::{Diagnostic, Source, Span};
use crate::tree::NodeId;

pub(super) const ACTIONS: &[(&str, &str)] = &[
    ("prefix", "decorates the operator on the right"),
    ("suffix", "decorates the operator on the left"),
    ("inner", "makes the suffix of an inner product"),
    ("index", "indexes the array on the left"),
    ("target", "marks what `apply` is to assign to"),
    ("empty", "makes the empty vector"),
    ("guard", "ends the block with the right side, if the left holds"),
    ("list", "joins statements, or the axes of an index, and their separators"),
    ("arm", "makes an `:elif` or `:else` arm"),
    ("arms", "joins the arms of an `:if`"),
    ("if", "runs the first arm whose condition holds"),
    ("while", "runs its statements for as long as the first one holds"),
];

/// What lowering needs to know besides the tree.
struct Environment<'a> {
    pub machine: &'a mut Machine,
    pub vocabulary: &'a Vocabulary,
    pub source: &'a Rc<Source>,
    pub locals: &'a Locals,
    /// The input base.
    pub base: u32,
    /// Whether the result of the enclosing op is shown, if there is one.
    pub op_is_shown: Option<bool>,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
struct Position {
    /// Its value is only to be printed, so an assignment or a `print` yields `Nothing`.
    is_shown: bool,
    exit: Exit,
}

/// What a guard that holds does with its result.
#[derive(Clone, Copy)]
enum Exit {
    Yield,
    Return,
    Leave(Label),
}

impl Environment<'_> {
    fn statement(
        &mut self,
        core: &mut Core,
        parsed: &Parsed,
        position: Position,
    ) -> Result<ExprId, Diagnostic> {
        let phrase =
            Phrase { vocabulary: self.vocabulary, source: self.source, words: parsed.notes };
        let syntax = parsed.syntax(&phrase);
        let root = lower(syntax, core, parsed.tree.root(), position, |lowerer, node| {
            let position = lowerer.context;
            lowerer.context.is_shown = false;
            Lowering { environment: self, lowerer, syntax, parsed, position }.node(node)
        })?;
        Ok(driver::observed(&phrase, parsed, core, root))
    }
}

/// The lowering of one node.
struct Lowering<'a, 'e, 't> {
    environment: &'a mut Environment<'e>,
    lowerer: &'a mut Lowerer<'t, Position>,
    syntax: Syntax<'t>,
    parsed: &'a Parsed<'a>,
    position: Position,
}

type Lowered<T = Expr> = Result<T, Diagnostic>;

impl<'a> Lowering<'a, '_, '_> {
    fn node(&mut self, node: NodeId) -> Lowered {
        let syntax = self.syntax;
        if syntax.token(node).is_some() {
            return match self.variable(node) {
                Some(variable) => Ok(self.load(variable, node)),
                None => self.literal(node).map(Expr::Constant),
            };
        }
        Ok(match (syntax.action(node), syntax.sides(node), syntax.inner(node)) {
            (Some("apply"), Some((left, right)), _) => match syntax.bond(left, "target") {
                Some(_) if self.position.is_shown => self.quietly(node),
                Some((target, _)) => self.assignment(target, right)?,
                None => self.call(node, left, right)?,
            },
            (Some("strand"), Some(_), _) => self.strand(node)?,
            (Some("index"), Some((array, index)), _) => self.index(array, index),
            (Some("guard"), Some((condition, rest)), _) => self.guard(condition, rest)?,
            (Some("if"), _, Some(inner)) => self.choice(inner)?,
            (Some("while"), _, Some(inner)) => self.repetition(inner)?,
            (Some("empty"), ..) => Expr::Constant(empty()),
            (None | Some("group"), _, Some(inner)) => {
                Expr::Group(self.result(inner, self.position))
            }
            _ => self.lowerer.borrowed(node, ACTIONS)?,
        })
    }

    /// A strand of literals, which may be very long, needs no expression for each.
    fn strand(&mut self, node: NodeId) -> Lowered {
        let items = self.syntax.spine(node, "strand");
        let is_literal = |item: &NodeId| {
            self.word(*item).is_some_and(|word| matches!(word.kind, Kind::Number | Kind::String))
        };
        if items.iter().all(is_literal) {
            let data = items.iter().map(|item| self.literal(*item)).collect::<Lowered<_>>()?;
            return Ok(Expr::Constant(Array::list(data).into()));
        }
        Ok(self.lowerer.list(&items, Direction::RightToLeft, |items| Ok(Value::list(items))))
    }

    fn literal(&self, node: NodeId) -> Lowered<Value> {
        let text = self.syntax.text(node);
        let literal = match self.word(node).map(|word| word.kind) {
            Some(Kind::Number) => {
                let Environment { machine, base, .. } = &*self.environment;
                literal_value(text, *base, &machine.profile.numbers).map(Value::from)
            }
            Some(Kind::String) => unquote(text).map(|text| string(&text)),
            _ => return Err(self.lowerer.meaningless(node)),
        };
        literal.map_err(|error| self.syntax.error(node, error.message()))
    }

    fn load(&self, variable: Variable, node: NodeId) -> Expr {
        match variable {
            Variable::Settled(place) => Expr::Load(place),
            Variable::Undecided { .. } => {
                let name = self.syntax.text(node).to_owned();
                let operation = Operation::new(move |machine, frame, _| {
                    let place = variable.place(machine, frame, Access::Read);
                    match machine.load(frame, place) {
                        Value::Unset => Err(Error::undefined(format!("{name} has no value"))),
                        value => Ok(value),
                    }
                });
                touching(variable, operation, Vec::new())
            }
        }
    }

    fn index(&mut self, array: NodeId, index: NodeId) -> Expr {
        self.lowerer.index(array, &self.axes(index), &indexing::INDEX, |machine, array, axes| {
            indexing::select(machine, &array, axes)
        })
    }

    fn axes(&self, index: NodeId) -> Subscripts {
        self.syntax.subscripts(index, "list", |node| self.is_separator(node))
    }

    /// Evaluates `node`, and yields nothing to print.
    fn quietly(&mut self, node: NodeId) -> Expr {
        Expr::Sequence(vec![
            self.later(node),
            self.add(Expr::Constant(Value::Nothing), self.syntax.span(node)),
        ])
    }

    fn word(&self, node: NodeId) -> Option<&'a Word> {
        Some(&self.parsed.notes[self.syntax.token(node)?])
    }

    fn is_separator(&self, node: NodeId) -> bool {
        self.word(node).is_some_and(|word| word.kind == Kind::Separator)
    }

    /// The variable that a leaf names, if it is a name and no operator.
    fn variable(&mut self, node: NodeId) -> Option<Variable> {
        let (word, token) = (self.word(node)?, self.parsed.tokens[self.syntax.token(node)?]);
        let Environment { machine, vocabulary, source, locals, .. } = self.environment;
        (word.kind == Kind::Name && token.class != vocabulary.function)
            .then(|| locals.variable(machine, &word.name(source)))
    }

    /// An operand, whose value is needed.
    fn later(&mut self, node: NodeId) -> ExprId {
        self.lowerer.later(node)
    }

    /// A part that stands in a position of its own.
    fn result(&mut self, node: NodeId, position: Position) -> ExprId {
        let outer = std::mem::replace(&mut self.lowerer.context, position);
        let result = self.lowerer.later(node);
        self.lowerer.context = outer;
        result
    }

    fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        self.lowerer.core.add(expr, span)
    }
}

/// A string of one character is a scalar.
fn string(text: &str) -> Value {
    let mut characters = text.chars();
    match (characters.next(), characters.next()) {
        (Some(only), None) => only.into(),
        _ => Value::text(text),
    }
}

/// An operation that reaches `variable` through the frame.
fn touching(variable: Variable, operation: Operation, operands: Vec<ExprId>) -> Expr {
    let operation = if matches!(variable.local_place(), Place::Register(_)) {
        operation.reading_registers()
    } else {
        operation
    };
    Expr::intrinsic(operation, operands)
}
