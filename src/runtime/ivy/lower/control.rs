//! Blocks of statements, guards, `:if` and `:while`.

use super::{Exit, Lowered, Lowering, Position};
use crate::array::{Error, Result, Value};
use crate::eval::{Core, Expr, ExprId, Operation};
use crate::front::lower::first_case;
use crate::runtime::ivy::primitives::empty;
use crate::runtime::ivy::vocabulary::Kind;
use crate::source::Span;
use crate::tree::NodeId;

impl Lowering<'_, '_, '_> {
    pub(super) fn guard(&mut self, condition: NodeId, rest: NodeId) -> Lowered {
        let (_, result) = self.syntax.sides(rest).ok_or_else(|| self.lowerer.meaningless(rest))?;
        let span = self.syntax.span(rest);
        let (condition, value) = (self.later(condition), self.result(result, self.position));
        let then = match self.position.exit {
            Exit::Yield => value,
            Exit::Return => self.add(Expr::Return(value), span),
            Exit::Leave(label) => self.add(Expr::Leave { label, value }, span),
        };
        Ok(Expr::If { condition, truth, then, otherwise: self.add(Expr::Constant(empty()), span) })
    }

    pub(super) fn choice(&mut self, inner: NodeId) -> Lowered {
        let (label, span) = (self.lowerer.core.label(), self.syntax.span(inner));
        let (mut arms, mut fallback) = (Vec::new(), None);
        for arm in self.syntax.spine(inner, "arms") {
            if fallback.is_some() {
                return Err(self.syntax.error(arm, "nothing can follow the `:else` arm"));
            }
            match self.syntax.bond(arm, "arm") {
                Some((keyword, body))
                    if self.word(keyword).is_some_and(|word| word.kind == Kind::Else) =>
                {
                    fallback = Some(self.block(&self.statements(body), Exit::Leave(label), span));
                }
                parts => arms.push(
                    self.conditional(parts.map_or(arm, |(_, body)| body), Exit::Leave(label))?,
                ),
            }
        }
        let otherwise = fallback.unwrap_or_else(|| self.add(Expr::Constant(empty()), span));
        Ok(Expr::Labelled { label, body: first_case(self.lowerer.core, arms, truth, otherwise) })
    }

    pub(super) fn repetition(&mut self, inner: NodeId) -> Lowered {
        let label = self.lowerer.core.label();
        let (condition, body) = self.conditional(inner, Exit::Leave(label))?;
        let span = self.lowerer.core.span(condition);
        let initial = self.add(Expr::Constant(empty()), span);
        Ok(Expr::Labelled {
            label,
            body: self.add(Expr::While { initial, condition, truth, body }, span),
        })
    }

    /// The first statement of a list, and the block of the others.
    fn conditional(&mut self, list: NodeId, exit: Exit) -> Lowered<(ExprId, ExprId)> {
        let statements = self.statements(list);
        let (condition, body) = statements
            .split_first()
            .ok_or_else(|| self.syntax.error(list, "the condition is missing"))?;
        let condition = self.result(*condition, Position { is_shown: false, exit: Exit::Yield });
        Ok((condition, self.block(body, exit, self.syntax.span(list))))
    }

    fn statements(&self, list: NodeId) -> Vec<NodeId> {
        let mut items = self.syntax.spine(list, "list");
        items.retain(|item| !self.is_separator(*item));
        items
    }

    fn block(&mut self, statements: &[NodeId], exit: Exit, span: Span) -> ExprId {
        let plan =
            Plan::new(statements.iter().map(|node| self.syntax.action(*node) == Some("guard")));
        let is_shown = self.position.is_shown;
        let lower = |(index, node): (usize, &NodeId)| {
            self.result(*node, Position { is_shown: is_shown && plan.may_be_result(index), exit })
        };
        let statements = statements.iter().enumerate().map(lower).collect();
        plan.join(self.lowerer.core, statements, Expr::Constant(empty()), span)
    }
}

/// How a block comes by its value: from a guard that holds, or else from the last statement that
/// is no guard.
pub(super) struct Plan {
    guards: Vec<bool>,
    last_plain: Option<usize>,
}

impl Plan {
    pub fn new(guards: impl Iterator<Item = bool>) -> Plan {
        let guards: Vec<bool> = guards.collect();
        Plan { last_plain: guards.iter().rposition(|is_guard| !is_guard), guards }
    }

    pub fn may_be_result(&self, index: usize) -> bool {
        self.guards[index] || self.last_plain == Some(index)
    }

    /// `fallback` serves if there are only guards, and none holds.
    pub fn join(
        &self,
        core: &mut Core,
        mut statements: Vec<ExprId>,
        fallback: Expr,
        span: Span,
    ) -> ExprId {
        match self.last_plain {
            None => statements.push(core.add(fallback, span)),
            Some(last) if last + 1 < statements.len() => {
                let operands = statements.split_off(last);
                let operation = Operation::new(|_, _, values| Ok(values[0].take()));
                statements.push(core.add(Expr::intrinsic(operation, operands), span));
            }
            Some(_) => {}
        }
        core.add(Expr::Sequence(statements), span)
    }
}

/// A condition is one number or character, however deeply boxed. An empty one is false.
fn truth(value: &Value) -> Result<bool> {
    let mut value = value.clone();
    loop {
        value = match value {
            Value::Array(array) if array.len() == 1 => array.get(0),
            Value::Array(array) if array.is_empty() => return Ok(false),
            Value::Array(_) => return Err(Error::length("a condition must be a single value")),
            Value::Char(code) => return Ok(code.get() != 0),
            number => return Ok(number.as_number().is_some_and(|number| !number.is_zero())),
        }
    }
}
