//! Calls, in each of the ways that a table can write them, and the phrases that are known at once.

use super::{Actions, Lowered, Lowering, make_list};
use crate::array::{Class, Error, Value};
use crate::eval::{Derived, Direction, Expr, ExprId, Operation};
use crate::front::declared::lexicon::Kind;
use crate::front::declared::session::Surroundings;
use crate::primitive::{projection, reference};
use crate::source::{Diagnostic, excerpt};
use crate::tree::NodeId;

/// A phrase that nests more deeply is built when it runs, which bounds the recursion here.
pub(super) const FOLDED_LEVELS: u32 = 16;

/// A left argument if there is one, a function, and a right argument.
type Application = (Option<NodeId>, NodeId, NodeId);

impl Actions<'_> {
    pub(super) fn apply(
        &mut self,
        lowerer: Lowering,
        (left, function, right): Application,
    ) -> Lowered {
        lowerer.context.is_kept = false;
        let span = self.syntax.span(function);
        let (right, function) = (lowerer.later(right), self.function(lowerer, function));
        let left = left.map(|left| lowerer.later(left));
        Ok(lowerer.placed(Expr::Call { left, function, right }, span))
    }

    /// A phrase. If it `is_function`, it is the one that any word for "this phrase" inside it means.
    pub(super) fn phrase(&mut self, lowerer: Lowering, node: NodeId, is_function: bool) -> ExprId {
        let (span, left) = (self.syntax.span(node), lowerer.later(node));
        let first = self.self_references.partition_point(|start| *start < span.start);
        if !is_function || self.self_references.get(first).is_none_or(|start| *start >= span.end) {
            return left;
        }
        let modifier = lowerer.core.constant(&reference::RECURSIVE, span);
        lowerer.core.add(Expr::Modify { left, modifier, right: None }, span)
    }

    /// What is about to be called. The machine would let data give itself back.
    pub(super) fn function(&mut self, lowerer: Lowering, node: NodeId) -> ExprId {
        let function = self.phrase(lowerer, node, true);
        if self.is_surely_function(node, lowerer.context.block.is_some()) {
            return function;
        }
        let text = excerpt(self.syntax.text(node)).to_string();
        let check = Operation::new(move |_, _, values| match values[0].class() {
            Class::Data => Err(Error::syntax(format!("`{text}` is data, and cannot be called"))),
            _ => Ok(values[0].take()),
        });
        lowerer.core.add(Expr::intrinsic(check, vec![function]), self.syntax.span(node))
    }

    /// A name in a block may have changed its class since the block was parsed.
    fn is_surely_function(&mut self, node: NodeId, is_in_block: bool) -> bool {
        let (syntax, node) = (self.syntax, self.syntax.ungrouped(node));
        let part = self.unit.program.lexicon.part(syntax.tree[node].category);
        match (self.kind(node), syntax.action(node)) {
            (Some(Kind::Name), _) => {
                !is_in_block && part.is_some_and(|part| part.class == Class::Function)
            }
            (Some(Kind::Argument), _) => self
                .word(node)
                .is_some_and(|word| matches!(self.unit.program.meaning(word), "self" | "phrase")),
            (_, Some("fork" | "cap" | "atop" | "block" | "procedure" | "bind")) => true,
            _ => self
                .constant(node, FOLDED_LEVELS)
                .is_some_and(|value| value.class() == Class::Function),
        }
    }

    /// The value of a phrase of literals and primitives. A modifier that chooses its meaning by its
    /// operands does so here, and not each time that the phrase is reached.
    pub(super) fn constant(&mut self, node: NodeId, levels: u32) -> Option<Value> {
        let (syntax, levels) = (self.syntax, levels.checked_sub(1)?);
        let node = syntax.ungrouped(node);
        let Some((left, right)) = syntax.sides(node) else {
            return self.fixed_value(node)?.ok();
        };
        let (left, modifier, right) = match syntax.action(node)? {
            "modify" => match syntax.bond(right, "operand") {
                Some((modifier, operand)) => {
                    (left, self.constant(modifier, levels)?, Some(operand))
                }
                None => (left, self.constant(right, levels)?, None),
            },
            action @ ("fork" | "cap") => {
                let (middle, last) = syntax.joined_functions(right)?;
                let first =
                    if action == "cap" { Value::Nothing } else { self.constant(left, levels)? };
                let train = Derived::train(
                    first,
                    self.constant(middle, levels)?,
                    self.constant(last, levels)?,
                );
                return Some(train.into());
            }
            action if !super::is_listed(action) => {
                (left, self.action_value(action).ok()?, Some(right))
            }
            _ => return None,
        };
        // One that is written in the dialect may have effects, which must come in their turn.
        if !matches!(modifier, Value::Primitive(_) | Value::Native(_))
            || modifier.class() == Class::Function
        {
            return None;
        }
        let right = right.map_or(Some(Value::Nothing), |right| self.constant(right, levels))?;
        let left = self.constant(left, levels)?;
        self.machine.modify(left, modifier, right).ok()
    }

    fn action_value(&mut self, action: &str) -> Result<Value, Diagnostic> {
        Surroundings::meaning(self.machine, &self.unit.program.lexicon.dialect, action, action)
    }

    /// A bond or a bracket whose action is the name of a function or a modifier.
    pub(super) fn stand_for(&mut self, lowerer: Lowering, node: NodeId, action: &str) -> Lowered {
        let value = self.action_value(action)?;
        lowerer.context.is_kept &= value.class() != Class::Function;
        lowerer.stand_for(node, value)
    }

    /// Two arguments are a left and a right one. None, or more than two, travel as one list.
    pub(super) fn call(
        &mut self,
        lowerer: Lowering,
        function: NodeId,
        arguments: NodeId,
    ) -> Lowered {
        match self.items(arguments, self.contents(arguments))?[..] {
            [right] => self.apply(lowerer, (None, function, right)),
            [left, right] => self.apply(lowerer, (Some(left), function, right)),
            ref items => {
                lowerer.context.is_kept = false;
                let list = lowerer.list(items, Direction::RightToLeft, make_list);
                let right = lowerer.core.add(list, self.syntax.span(arguments));
                Ok(Expr::Call { left: None, function: self.function(lowerer, function), right })
            }
        }
    }

    pub(super) fn invoke(
        &mut self,
        lowerer: Lowering,
        function: NodeId,
        arguments: NodeId,
    ) -> Expr {
        let (span, mut operands) = (self.syntax.span(function), Vec::new());
        lowerer.context.is_kept = false;
        for slot in self.slots(self.contents(arguments)).into_iter().rev() {
            operands.push(match slot {
                Some(item) => lowerer.later(item),
                None => lowerer.core.constant(Value::Nothing, span),
            });
        }
        operands.push(lowerer.later(function));
        let invoke = Operation::new(|machine, _, values| {
            let mut values = values.iter_mut().rev().map(Value::take);
            let function = values.next().unwrap_or_default();
            projection::invoke(machine, &function, values.collect())
        });
        lowerer.placed(Expr::intrinsic(invoke, operands), span)
    }
}
