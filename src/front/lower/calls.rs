//! Calls, in each of the ways that a table can write them; modifiers; and trains.

use super::{Application, Hooks, Lowerer, Lowering, Position};
use crate::array::{Class, Value};
use crate::dialect::Action;
use crate::eval::{Derived, Direction, Expr, ExprId, Operation};
use crate::primitive::{projection, vocabulary};
use crate::tree::{NodeId, NodeKind};

impl<L, C: Copy> Lowerer<'_, L, C>
where
    Self: Hooks,
{
    /// A call, whose failure is reported at the function.
    #[inline]
    pub(super) fn apply(&mut self, call: Application) -> Lowering {
        self.special_call(call).unwrap_or_else(|| self.plain_call(call))
    }

    /// The same, as it is written. A call on `Nothing` is `Nothing`, so the right argument may be
    /// that wherever the call may.
    pub fn plain_call(&mut self, (left, function, right): Application) -> Lowering {
        let (span, is_optional) = (self.syntax.span(function), self.position.is_optional);
        let right = self.argument(right, is_optional);
        let function = self.function(function, left.is_some())?;
        let left = left.map(|left| self.argument(left, true));
        Ok(self.placed(Expr::Call { left, function, right }, span))
    }

    #[inline]
    pub fn argument(&mut self, node: NodeId, is_optional: bool) -> ExprId {
        self.later_at(node, Position { is_optional, ..self.position.of_operand() })
    }

    #[inline]
    pub fn function(&mut self, node: NodeId, has_left: bool) -> Lowering<ExprId> {
        self.callee(node, has_left).unwrap_or_else(|| Ok(self.later(node)))
    }

    /// Two arguments are a left and a right one. None, or more than two, travel as one list.
    pub(super) fn call(&mut self, function: NodeId, arguments: NodeId) -> Lowering {
        match self.items(arguments, self.contents(arguments))?[..] {
            [right] => self.apply((None, function, right)),
            [left, right] => self.apply((Some(left), function, right)),
            ref items => {
                let list = self.list_of(items, Direction::RightToLeft, |all| Ok(Value::list(all)));
                let right = self.add(list, arguments);
                Ok(Expr::Call { left: None, function: self.function(function, false)?, right })
            }
        }
    }

    pub(super) fn invoke(&mut self, function: NodeId, arguments: NodeId) -> Lowering {
        let slots = self.slots(self.contents(arguments))?;
        let mut operands = self.slot_operands(&slots, function);
        operands.push(self.later(function));
        let invoke = Operation::new(|machine, _, values| {
            let mut values = values.iter_mut().rev().map(Value::take);
            let function = values.next().unwrap_or_default();
            projection::invoke(machine, &function, values.collect())
        });
        Ok(self.placed(Expr::intrinsic(invoke, operands), self.syntax.span(function)))
    }

    /// A bond that applies a function or a modifier to its two sides, or a bracket to its inside.
    pub(super) fn stand_for(&mut self, node: NodeId) -> Lowering {
        let word = self.syntax.tree.action(node, self.syntax.table).unwrap_or_default();
        let value = self.meaning(word).or_else(|| Some(Ok(vocabulary::named(word)?.into())));
        let value = value.ok_or_else(|| self.meaningless(node))??;
        let (left, right) = match self.syntax.tree[node].kind {
            NodeKind::Bond { left, right, .. } => (Some(left), right),
            NodeKind::Bracket { inner: Some(inner), .. } => (None, inner),
            _ => return Err(self.meaningless(node)),
        };
        let is_function = value.class() == Class::Function;
        let own = self.add(Expr::Constant(value), node);
        let (right, left) = (self.later(right), left.map(|left| self.later(left)));
        Ok(match (is_function, left) {
            (true, left) => Expr::Call { left, function: own, right },
            (false, Some(left)) => Expr::Modify { left, modifier: own, right: Some(right) },
            (false, None) => Expr::Modify { left: right, modifier: own, right: None },
        })
    }

    pub(super) fn modify(
        &mut self,
        left: NodeId,
        modifier: NodeId,
        right: Option<NodeId>,
    ) -> Lowering {
        self.check_modifier(modifier, right.is_some())?;
        let right = right.map(|right| self.later(right));
        let (modifier, left) = (self.later(modifier), self.later(left));
        Ok(Expr::Modify { left, modifier, right })
    }

    /// Refuses a primitive whose category in the manifest does not suit its meaning.
    fn check_modifier(&mut self, modifier: NodeId, has_two_operands: bool) -> Lowering<()> {
        const PHRASES: [&str; 2] = ["a modifier of one operand", "a modifier of two operands"];
        let meant = match (self.primitive_class(modifier), has_two_operands) {
            (Some(Class::Function), _) => "a function",
            (Some(Class::Adverb | Class::Hybrid), true) => PHRASES[0],
            (Some(Class::Conjunction), false) => PHRASES[1],
            _ => return Ok(()),
        };
        let (syntax, used) = (self.syntax, PHRASES[usize::from(has_two_operands)]);
        let (text, category) = (syntax.text(modifier), syntax.tree[modifier].category);
        let category = syntax.table.category_name(category);
        let error = syntax.error(modifier, format!("`{text}` is {meant}, and is used as {used}"));
        Err(error.help(format!("the manifest gives it the category {category}; choose another")))
    }

    pub fn train(&mut self, left: Option<NodeId>, middle: NodeId, right: NodeId) -> Expr {
        let (right, middle) = (self.later(right), self.later(middle));
        Expr::Train { left: left.map(|left| self.argument(left, true)), middle, right }
    }

    /// A function with its left argument, as a value.
    pub(super) fn bind(&mut self, left: NodeId, right: NodeId) -> Expr {
        self.pair(left, right, |left, function| Derived::Bound { left, function })
    }

    /// A modifier with its right operand, as a value.
    pub(super) fn curry(&mut self, left: NodeId, right: NodeId) -> Expr {
        self.pair(left, right, |modifier, right| Derived::Curried { modifier, right })
    }

    fn pair(&mut self, left: NodeId, right: NodeId, derive: fn(Value, Value) -> Derived) -> Expr {
        let operands = vec![self.later(right), self.later(left)];
        let operation = Operation::new(move |_, _, values| {
            Ok(derive(values[1].take(), values[0].take()).into())
        });
        Expr::intrinsic(operation, operands)
    }

    /// What a bracket that only groups holds, or else the node itself.
    pub fn contents(&self, node: NodeId) -> Option<NodeId> {
        match self.syntax.tree[node].kind {
            NodeKind::Bracket { inner, .. } if self.syntax.action(node) == Action::Group => inner,
            _ => Some(node),
        }
    }
}
