//! Subscripts in brackets, of which any may be left out: `m[2;]`.

use super::{Hooks, Lowerer, Lowering};
use crate::dialect::Action;
use crate::eval::{Expr, ExprId, Operation};
use crate::primitive::axis::ALONG_AXIS;
use crate::primitive::subscripts::{self, Subscripting};
use crate::tree::NodeId;

/// What the subscripts mean, under one of the two actions that index.
pub(super) fn subscripting(action: Action) -> &'static Subscripting {
    if action == Action::IndexCells { &subscripts::OF_CELLS } else { &subscripts::OF_ELEMENTS }
}

impl<L, C: Copy> Lowerer<'_, L, C>
where
    Self: Hooks,
{
    /// Empty brackets hold one subscript, which is left out.
    fn subscripts(&self, brackets: NodeId) -> Lowering<Vec<Option<NodeId>>> {
        let slots = self.slots(self.syntax.inner(brackets))?;
        Ok(if slots.is_empty() { vec![None] } else { slots })
    }

    /// The subscripts in the order of their evaluation, which is from the last.
    pub(super) fn subscript_operands(&mut self, brackets: NodeId) -> Lowering<Vec<ExprId>> {
        Ok(self.slot_operands(&self.subscripts(brackets)?, brackets))
    }

    /// One subscript makes a call of a primitive, which the machine has shortcuts for.
    pub fn index(&mut self, action: Action, array: NodeId, brackets: NodeId) -> Lowering {
        let (&Subscripting { by_one, select, .. }, span) =
            (subscripting(action), self.syntax.span(brackets));
        let subscripts = self.subscripts(brackets)?;
        if let [Some(subscript)] = subscripts[..] {
            let function = self.core.constant(by_one, span);
            let (right, left) = (self.later(subscript), Some(self.later(array)));
            return Ok(self.placed(Expr::Call { left, function, right }, span));
        }
        let mut operands = self.slot_operands(&subscripts, brackets);
        operands.push(self.later(array));
        let operation = Operation::new(move |machine, _, values| {
            let (subscripts, array) = values.split_at_mut(values.len() - 1);
            select(machine, array[0].take(), subscripts)
        });
        Ok(self.placed(Expr::intrinsic(operation, operands), span))
    }

    pub(super) fn axis(&mut self, function: NodeId, brackets: NodeId) -> Lowering {
        let [Some(axis)] = self.subscripts(brackets)?[..] else {
            return Err(self.syntax.error(brackets, "an axis is one expression in brackets"));
        };
        let modifier = self.add(Expr::Constant((&ALONG_AXIS).into()), brackets);
        let (right, left) = (Some(self.later(axis)), self.later(function));
        Ok(Expr::Modify { left, modifier, right })
    }
}
