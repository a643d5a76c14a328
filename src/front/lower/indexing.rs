//! Subscripts in brackets, of which any may be left out: `m[2;]`.

use super::{Lowerer, Syntax};
use crate::array::{Result, Value};
use crate::eval::{Expr, ExprId, Machine, Operation, Primitive};
use crate::source::Span;
use crate::tree::NodeId;

/// What stands between the separators in a pair of brackets, where anything does.
pub(crate) struct Subscripts {
    pub slots: Vec<Option<NodeId>>,
    span: Span,
}

/// Indexes an array by subscripts that are given from the last, with `Nothing` for one left out.
type Select = fn(&Machine, Value, &mut [Value]) -> Result<Value>;

impl Syntax<'_> {
    /// Reads the inside of `brackets`, where bonds with the action `joint` join the subscripts and
    /// their separators.
    pub fn subscripts(
        &self,
        brackets: NodeId,
        joint: &str,
        is_separator: impl Fn(NodeId) -> bool,
    ) -> Subscripts {
        let mut slots = vec![None];
        for item in self.inner(brackets).into_iter().flat_map(|inner| self.spine(inner, joint)) {
            let subscript = Some(item).filter(|item| !is_separator(*item));
            slots.pop_if(|last| last.is_none() && subscript.is_some());
            slots.push(subscript);
        }
        Subscripts { slots, span: self.span(brackets) }
    }
}

impl<C: Clone> Lowerer<'_, C> {
    /// The subscripts in the order of their evaluation, which is from the last.
    pub fn subscript_operands(&mut self, subscripts: &Subscripts) -> Vec<ExprId> {
        let operand = |slot: &Option<NodeId>| match slot {
            Some(subscript) => self.later(*subscript),
            None => self.core.constant(Value::Nothing, subscripts.span),
        };
        subscripts.slots.iter().rev().map(operand).collect()
    }

    /// One subscript makes a call of `by_one`, which the machine has shortcuts for.
    pub fn index(
        &mut self,
        array: NodeId,
        subscripts: &Subscripts,
        by_one: &'static Primitive,
        by_several: Select,
    ) -> Expr {
        let span = subscripts.span;
        if let [Some(subscript)] = subscripts.slots[..] {
            let function = self.core.constant(by_one, span);
            let (right, left) = (self.later(subscript), Some(self.later(array)));
            return self.placed(Expr::Call { left, function, right }, span);
        }
        let mut operands = self.subscript_operands(subscripts);
        operands.push(self.later(array));
        let operation = Operation::new(move |machine, _, values| {
            let (subscripts, array) = values.split_at_mut(values.len() - 1);
            by_several(machine, array[0].take(), subscripts)
        });
        self.placed(Expr::intrinsic(operation, operands), span)
    }
}
