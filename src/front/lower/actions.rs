//! The actions that mean the same in every dialect.

use super::Lowerer;
use crate::array::{Class, Value};
use crate::eval::{Derived, Direction, Expr, ExprId, Operation};
use crate::primitive::vocabulary;
use crate::source::Diagnostic;
use crate::tree::{NodeId, NodeKind};

/// Each action's name, and what it does with the two sides of its bond.
pub(crate) const SHARED_ACTIONS: &[(&str, &str)] = &[
    ("apply", "calls the function on the left with the argument on the right"),
    ("pipe", "calls the function on the right with the argument on the left"),
    ("bind", "gives the function on the right its left argument, for `apply`"),
    ("left-argument", "gives the `apply` on the right its left argument"),
    ("bind-right", "gives the function on the left its right argument, for `pipe`"),
    ("modify", "applies the modifier on the right to the operand on the left"),
    ("prefix-modify", "applies the modifier on the left to the operand on the right"),
    ("operand", "gives the modifier on the left its right operand, for `modify`"),
    ("group", "on a bracket: means what it holds, as does a bracket with no action"),
    ("atop", "makes a train of two functions"),
    (
        "fork",
        "makes a train of the function on the left and the two that the bond on the right joins",
    ),
    (
        "array-fork",
        "makes a fork of the array and the function in the `bind` on the left, and the right side",
    ),
    ("flip", "on the right of an `operand`: makes the modifier swap its two operands"),
    ("left-side", "means what its left side does"),
    ("right-side", "means what its right side does"),
    ("strand", "makes one list of all that adjacent `strand` bonds join"),
];

impl<C: Clone> Lowerer<'_, C> {
    /// Lowers a node whose action is none of a runtime's `own`: a shared one, or the name of a
    /// primitive.
    pub fn borrowed(&mut self, node: NodeId, own: &[(&str, &str)]) -> Result<Expr, Diagnostic> {
        let is_unlisted =
            |action: &&str| SHARED_ACTIONS.iter().chain(own).all(|(name, _)| name != action);
        match self.syntax.action(node).filter(is_unlisted).and_then(vocabulary::named) {
            Some(primitive) => self.stand_for(node, primitive.into()),
            None => self.shared(node),
        }
    }

    /// A bond that applies a function or a modifier to its two sides, or a bracket to its inside.
    pub fn stand_for(&mut self, node: NodeId, value: Value) -> Result<Expr, Diagnostic> {
        let is_function = value.class() == Class::Function;
        let own = self.core.constant(value, self.syntax.span(node));
        let (left, right) = match self.syntax.tree[node].kind {
            NodeKind::Bond { left, right, .. } => (Some(left), right),
            NodeKind::Bracket { inner: Some(inner), .. } => (None, inner),
            _ => return Err(self.meaningless(node)),
        };
        let (right, left) = (self.later(right), left.map(|left| self.later(left)));
        Ok(match (is_function, left) {
            (true, left) => Expr::Call { left, function: own, right },
            (false, Some(left)) => Expr::Modify { left, modifier: own, right: Some(right) },
            (false, None) => Expr::Modify { left: right, modifier: own, right: None },
        })
    }

    /// Lowers a bond that has a shared action, or a bracket that only groups.
    pub fn shared(&mut self, node: NodeId) -> Result<Expr, Diagnostic> {
        let syntax = self.syntax;
        let action = syntax.action(node);
        let (left, right) = match (syntax.tree[node].kind, action) {
            (NodeKind::Bond { left, right, .. }, _) => (left, right),
            (NodeKind::Bracket { inner: Some(inner), .. }, None | Some("group")) => {
                return Ok(Expr::Group(self.later(inner)));
            }
            _ => return Err(self.meaningless(node)),
        };
        Ok(match action {
            _ if let Some((left, function, right)) = syntax.application(node) => {
                self.call(left, function, right)
            }
            Some("bind") => {
                self.pair(left, right, |left, function| Derived::Bound { left, function })
            }
            Some("operand") => {
                self.pair(left, right, |modifier, right| Derived::Curried { modifier, right })
            }
            Some("modify") => match syntax.bond(right, "operand") {
                Some((modifier, operand)) => match syntax.bond(operand, "flip") {
                    Some((_, operand)) => self.modify(operand, modifier, Some(left)),
                    None => self.modify(left, modifier, Some(operand)),
                },
                None => self.modify(left, right, None),
            },
            Some("prefix-modify") => self.modify(right, left, None),
            Some("atop") => self.train(None, left, right),
            Some("fork") if let Some((middle, right)) = syntax.joined_functions(right) => {
                self.train(Some(left), middle, right)
            }
            Some("array-fork") if let Some((array, middle)) = syntax.bond(left, "bind") => {
                self.train(Some(array), middle, right)
            }
            Some("left-side") => Expr::Group(self.later(left)),
            Some("right-side") => Expr::Group(self.later(right)),
            Some("strand") => {
                let items = syntax.spine(node, "strand");
                self.list(&items, Direction::RightToLeft, |items| Ok(Value::list(items)))
            }
            _ => return Err(self.meaningless(node)),
        })
    }

    /// A call, whose failure is reported at the function.
    pub fn call(&mut self, left: Option<NodeId>, function: NodeId, right: NodeId) -> Expr {
        let span = self.syntax.span(function);
        let (right, function) = (self.later(right), self.later(function));
        let left = left.map(|left| self.later(left));
        self.placed(Expr::Call { left, function, right }, span)
    }

    pub fn modify(&mut self, left: NodeId, modifier: NodeId, right: Option<NodeId>) -> Expr {
        let right = right.map(|right| self.later(right));
        let (modifier, left) = (self.later(modifier), self.later(left));
        Expr::Modify { left, modifier, right }
    }

    pub fn train(&mut self, left: Option<NodeId>, middle: NodeId, right: NodeId) -> Expr {
        let (right, middle) = (self.later(right), self.later(middle));
        Expr::Train { left: left.map(|left| self.later(left)), middle, right }
    }

    /// A list whose items are lowered in the order in which they will be evaluated.
    pub fn list(
        &mut self,
        items: &[NodeId],
        order: Direction,
        build: fn(Vec<Value>) -> crate::array::Result<Value>,
    ) -> Expr {
        let later = |item: &NodeId| self.later(*item);
        let items: Vec<ExprId> = match order {
            Direction::LeftToRight => items.iter().map(later).collect(),
            Direction::RightToLeft => {
                let mut backwards: Vec<ExprId> = items.iter().rev().map(later).collect();
                backwards.reverse();
                backwards
            }
        };
        Expr::List { items: items.into(), order, build }
    }

    fn pair(&mut self, left: NodeId, right: NodeId, derive: fn(Value, Value) -> Derived) -> Expr {
        let operands = vec![self.later(right), self.later(left)];
        let operation = Operation::new(move |_, _, values| {
            Ok(derive(values[1].take(), values[0].take()).into())
        });
        Expr::intrinsic(operation, operands)
    }

    /// The error for a node that parsed, but that nothing knows how to run where it stands.
    pub fn meaningless(&self, node: NodeId) -> Diagnostic {
        let syntax = self.syntax;
        let category = syntax.table.category_name(syntax.tree[node].category);
        let error = syntax.error(node, format!("this {category} is not a complete expression"));
        match (syntax.sides(node), syntax.action(node)) {
            (Some(_), None) => error.note("the bond that made it has no action in the table"),
            _ => error,
        }
    }
}
