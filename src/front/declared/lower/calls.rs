//! The function of a call, and the phrases that are known at once.

use super::DeclaredLowerer;
use crate::array::{Class, Error, Value};
use crate::dialect::Action;
use crate::eval::{Derived, Expr, ExprId, Operation};
use crate::front::declared::lexicon::TokenKind;
use crate::front::declared::session::Surroundings;
use crate::front::lower::Lowering;
use crate::primitive::reference;
use crate::source::excerpt;
use crate::tree::NodeId;

/// A phrase that nests more deeply is built when it runs, which bounds the recursion here.
pub(super) const FOLDED_LEVELS: u32 = 16;

impl DeclaredLowerer<'_, '_> {
    /// Whether a word for "this phrase" is inside a node.
    pub(super) fn refers_to_itself(&self, node: NodeId) -> bool {
        let (span, starts) = (self.syntax.span(node), &self.language.self_references);
        let first = starts.partition_point(|start| *start < span.start);
        starts.get(first).is_some_and(|start| *start < span.end)
    }

    /// A function, which is the one that any word for "this phrase" inside it means.
    pub(super) fn phrase(&mut self, node: NodeId) -> ExprId {
        let left = self.later(node);
        if !self.refers_to_itself(node) {
            return left;
        }
        let modifier = self.add(Expr::Constant((&reference::RECURSIVE).into()), node);
        self.add(Expr::Modify { left, modifier, right: None }, node)
    }

    /// What is about to be called. The machine would let data give itself back.
    pub(super) fn checked_function(&mut self, node: NodeId) -> ExprId {
        if let Some(known) =
            self.constant(node, FOLDED_LEVELS).filter(|own| own.class() != Class::Data)
        {
            return self.add(Expr::Constant(known), node);
        }
        let function = self.phrase(node);
        if self.is_surely_function(self.syntax.ungrouped(node)) {
            return function;
        }
        let text = excerpt(self.syntax.text(node)).to_string();
        let check = Operation::new(move |_, _, values| match values[0].class() {
            Class::Data => Err(Error::syntax(format!("`{text}` is data, and cannot be called"))),
            _ => Ok(values[0].take()),
        });
        self.add(Expr::intrinsic(check, vec![function]), node)
    }

    /// A name in a block may have changed its class since the block was parsed.
    fn is_surely_function(&mut self, node: NodeId) -> bool {
        let program = self.language.unit.program;
        match (
            self.word(node).map(|word| (program.words[word].kind, word)),
            self.syntax.action(node),
        ) {
            (Some((TokenKind::Name, _)), _) => {
                self.context.block.is_none() && self.class(node) == Class::Function
            }
            (Some((TokenKind::Argument, word)), _) => {
                matches!(program.meaning(word), "self" | "phrase")
            }
            (_, Action::Fork | Action::Cap | Action::Atop | Action::Bind) => true,
            (_, Action::Block | Action::Procedure) => true,
            // A primitive modifier gives data only by a rule of its own for deriving.
            _ => self.modification(node, FOLDED_LEVELS).is_some_and(
                |(_, modifier, _)| matches!(modifier, Value::Primitive(own) if own.derives.is_none()),
            ),
        }
    }

    /// The operands of a node that applies a modifier, and the modifier if that is known.
    fn modification(
        &mut self,
        node: NodeId,
        levels: u32,
    ) -> Option<(NodeId, Value, Option<NodeId>)> {
        let (syntax, (left, right)) = (self.syntax, self.syntax.sides(node)?);
        let (left, modifier, right) = match syntax.action(node) {
            Action::Meaning => (
                left,
                self.action_value(syntax.tree.action(node, syntax.table)?).ok()?,
                Some(right),
            ),
            _ => {
                let (left, modifier, right) = syntax.derivation(node)?;
                (left, self.constant(modifier, levels)?, right)
            }
        };
        (modifier.class() != Class::Function).then_some((left, modifier, right))
    }

    /// The value of a phrase of literals and primitives. A modifier that chooses its meaning by its
    /// operands does so here, and not each time that the phrase is reached.
    pub(super) fn constant(&mut self, node: NodeId, levels: u32) -> Option<Value> {
        let (syntax, levels) = (self.syntax, levels.checked_sub(1)?);
        let node = syntax.ungrouped(node);
        let Some((left, right)) = syntax.sides(node) else {
            return self.fixed_value(node)?.ok();
        };
        if let action @ (Action::Fork | Action::Cap) = syntax.action(node) {
            let (middle, last) = syntax.joined_functions(right)?;
            let first =
                if action == Action::Cap { Value::Nothing } else { self.constant(left, levels)? };
            let (middle, last) = (self.constant(middle, levels)?, self.constant(last, levels)?);
            return Some(Derived::train(first, middle, last).into());
        }
        let (left, modifier, right) = self.modification(node, levels)?;
        // One that is written in the dialect may have effects, which must come in their turn.
        if !matches!(modifier, Value::Primitive(_) | Value::Native(_)) {
            return None;
        }
        let right = right.map_or(Some(Value::Nothing), |right| self.constant(right, levels))?;
        let left = self.constant(left, levels)?;
        self.language.machine.modify(left, modifier, right).ok()
    }

    pub(super) fn action_value(&mut self, word: &str) -> Lowering<Value> {
        let dialect = &self.lexicon().dialect;
        Surroundings::meaning(self.language.machine, dialect, word, word)
    }
}
