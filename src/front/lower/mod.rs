//! Turns a tree into core expressions, as the actions in its table say.
//!
//! Every shared [`Action`] is implemented here, once. A language takes part through [`Hooks`], which
//! say what a leaf is and where a name lives, and through its [`Conventions`].
//!
//! Lowering works from the root down, with a queue in place of recursion. An action names the
//! children of its node with [`Lowerer::later`]. They are then lowered depth first, in the order in
//! which they were named.
//!
//! | file | actions |
//! |---|---|
//! | `calls` | calls, modifiers and trains |
//! | `lists` | strands, and the items in a bracket |
//! | `indexing` | subscripts and axes |
//! | `assignment` | every kind of assignment |
//! | `statements` | sequences, guards and jumps |
//! | `control` | `if`, `while`, `for` and `try` |
//! | `functions` | the cases, arguments and endings of a function that a program defines |

mod assignment;
mod calls;
mod control;
mod functions;
mod hooks;
mod indexing;
mod lists;
mod position;
mod statements;
mod syntax;
pub(crate) mod truth;

pub(crate) use assignment::{
    Destination, Getter, Recipient, Recipients, Selector, Setter, Storage, store,
};
pub(crate) use functions::{Case, Stage, by_valence, cases, protected, require_left};
pub(crate) use hooks::{Conventions, Hooks, Jump, Punctuation};
pub(crate) use position::{Outcome, Position, WayOut};
pub(crate) use statements::{Plan, guard};
pub(crate) use syntax::{Application, Assignment, Clause, Syntax};

use crate::array::{Error, Value};
use crate::dialect::Action;
use crate::eval::{Core, Expr, ExprId, Operation};
use crate::source::{Diagnostic, Span};
use crate::tree::{NodeId, NodeKind};

/// What a node becomes, or why it cannot run.
pub(crate) type Lowering<T = Expr> = Result<T, Diagnostic>;

/// The lowering of one tree. `L` is what the language needs for its [`Hooks`], and `C` is whatever
/// that hands down from a node to its children, such as the enclosing block.
pub(crate) struct Lowerer<'a, L, C = ()> {
    pub syntax: Syntax<'a>,
    pub core: &'a mut Core,
    pub language: L,
    /// That of the node being lowered. A child gets the context that is current when it is named.
    pub context: C,
    /// Where the node being lowered stands.
    pub position: Position,
    conventions: &'a Conventions,
    pending: Vec<(NodeId, ExprId, Position, C)>,
    /// What [`Lowerer::placed`] last added.
    placed: Option<ExprId>,
}

/// An expression that fails only if it is reached.
pub(crate) fn failure(error: Error) -> Expr {
    let operation = Operation::new(move |_, _, _| Err(error.clone()));
    Expr::intrinsic(operation, Vec::new())
}

impl<'a, L, C: Copy + Default> Lowerer<'a, L, C> {
    pub fn new(
        syntax: Syntax<'a>,
        core: &'a mut Core,
        conventions: &'a Conventions,
        language: L,
    ) -> Self {
        core.reserve(syntax.tree.ids().len() + 2);
        let (context, position, placed) = Default::default();
        let pending = Vec::with_capacity(8);
        Lowerer { syntax, core, language, context, position, conventions, pending, placed }
    }
}

impl<L, C: Copy> Lowerer<'_, L, C> {
    /// The expression that `node` will become, as an operand of the current node.
    #[inline]
    pub fn later(&mut self, node: NodeId) -> ExprId {
        self.later_at(node, self.position.of_operand())
    }

    /// The same, for a node that stands somewhere else than an operand does.
    #[inline]
    pub fn later_at(&mut self, node: NodeId, position: Position) -> ExprId {
        let id = self.core.add(Expr::Constant(Value::Unset), self.syntax.span(node));
        self.pending.push((node, id, position, self.context));
        id
    }

    /// Adds an expression that is reported at `node` if it fails.
    #[inline]
    pub fn add(&mut self, expr: Expr, node: NodeId) -> ExprId {
        self.core.add(expr, self.syntax.span(node))
    }

    /// `expr`, reported at `span` if it fails, rather than at the whole of the current node.
    pub fn placed(&mut self, expr: Expr, span: Span) -> Expr {
        Expr::Group(*self.placed.insert(self.core.add(expr, span)))
    }

    /// The error for a node that parsed, but that nothing knows how to run where it stands.
    pub fn meaningless(&self, node: NodeId) -> Diagnostic {
        let syntax = self.syntax;
        let category = syntax.table.category_name(syntax.tree[node].category);
        let error = syntax.error(node, format!("this {category} is not a complete expression"));
        match (syntax.sides(node), syntax.tree.action(node, syntax.table)) {
            (Some(_), None) => error.note("the bond that made it has no action in the table"),
            _ => error,
        }
    }
}

impl<L, C: Copy> Lowerer<'_, L, C>
where
    Self: Hooks,
{
    /// Lowers all that is under `root`.
    pub fn lower(&mut self, root: NodeId, position: Position) -> Lowering<ExprId> {
        let result = self.later_at(root, position);
        while let Some((node, id, position, context)) = self.pending.pop() {
            let first_child = self.pending.len();
            (self.position, self.context) = (position, context);
            match self.node(node)? {
                Expr::Group(inner) if self.placed.take() == Some(inner) => {
                    self.core.absorb(id, inner)
                }
                expr => self.core.replace(id, expr),
            }
            self.pending[first_child..].reverse();
        }
        Ok(result)
    }

    #[inline]
    fn node(&mut self, node: NodeId) -> Lowering {
        if let Some(lowered) = self.intercept(node) {
            return lowered;
        }
        if self.position.outcome != Outcome::Yielded
            && let Some(lowered) = self.statement(node)
        {
            return lowered;
        }
        match self.syntax.tree[node].kind {
            NodeKind::Leaf { .. } => self.leaf(node),
            NodeKind::Bond { left, right, .. } => self.bond(node, left, right),
            NodeKind::Bracket { inner, .. } => self.bracket(node, inner),
        }
    }

    fn bond(&mut self, node: NodeId, left: NodeId, right: NodeId) -> Lowering {
        let syntax = self.syntax;
        Ok(match syntax.action(node) {
            Action::Apply | Action::Pipe | Action::LeftArgument
                if let Some(application) = syntax.application(node) =>
            {
                self.apply(application)?
            }
            Action::Apply | Action::Assign | Action::AssignRight
                if let Some(assignment) = syntax.assignment(node) =>
            {
                self.assign(assignment)?
            }
            Action::Update if let Some(update) = syntax.update(node) => self.update(update)?,
            Action::Call => self.call(left, right)?,
            Action::Invoke => self.invoke(left, right)?,
            Action::Bind => self.bind(left, right),
            Action::Operand => self.curry(left, right),
            Action::Modify if let Some((left, modifier, right)) = syntax.derivation(node) => {
                self.modify(left, modifier, right)?
            }
            Action::PrefixModify => self.modify(right, left, None)?,
            Action::Atop => self.train(None, left, right),
            Action::ArrayFork if let Some((array, middle)) = syntax.bond(left, Action::Bind) => {
                self.train(Some(array), middle, right)
            }
            action @ (Action::Fork | Action::Cap | Action::Conjoin)
                if let Some((middle, last)) = syntax.joined_functions(right) =>
            {
                match action {
                    Action::Conjoin => self.modify(middle, left, Some(last))?,
                    _ => self.train((action == Action::Fork).then_some(left), middle, last),
                }
            }
            Action::LeftSide => Expr::Group(self.later(left)),
            Action::RightSide => Expr::Group(self.later(right)),
            Action::Attach => Expr::Group(self.later(self.unmarked(node).unwrap_or(right))),
            Action::Strand => self.strand(node),
            action @ (Action::Index | Action::IndexCells) => self.index(action, left, right)?,
            Action::Axis => self.axis(left, right)?,
            Action::Sequence | Action::Cases => self.sequence(node),
            Action::Items if self.position.is_in_function => self.sequence(node),
            Action::Guard => self.guarded(left, right),
            Action::Return => self.returning(right, true),
            Action::Trap => self.trap(right),
            Action::Choose => self.choose(right)?,
            Action::ByValence => self.by_valence(node, left, right)?,
            Action::Meaning => self.stand_for(node)?,
            _ => return Err(self.meaningless(node)),
        })
    }

    fn bracket(&mut self, node: NodeId, inner: Option<NodeId>) -> Lowering {
        match (self.syntax.action(node), inner) {
            (Action::Group, Some(inner)) => {
                Ok(Expr::Group(self.later_at(inner, Position { name: None, ..self.position })))
            }
            (Action::List, _) => self.list(node),
            (Action::Array | Action::PaddedArray, _) => self.array(node),
            (Action::If | Action::While | Action::For | Action::Try, _) => self.control(node),
            (Action::Block | Action::Procedure, _) => self.block(node, self.position.name),
            (Action::Meaning, _) => self.stand_for(node),
            _ => Err(self.meaningless(node)),
        }
    }
}
