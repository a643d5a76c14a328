//! Strands, and the items that separators part in a bracket.

use super::{Hooks, Lowerer, Lowering, Punctuation};
use crate::array::{Result, Value};
use crate::dialect::Action;
use crate::eval::{Direction, Expr, ExprId, Operation};
use crate::primitive::nest::{MERGE, mix};
use crate::tree::NodeId;

/// The bonds that join statements, or the items in a bracket.
pub(super) const JOINTS: [Action; 2] = [Action::Items, Action::Sequence];

impl<L, C: Copy> Lowerer<'_, L, C>
where
    Self: Hooks,
{
    pub(super) fn strand(&mut self, node: NodeId) -> Expr {
        let items = self.syntax.spine(node, Action::Strand);
        self.list_of(&items, self.conventions.strand_order, self.conventions.list)
    }

    pub(super) fn list(&mut self, bracket: NodeId) -> Lowering {
        let items = self.items(bracket, self.syntax.inner(bracket))?;
        Ok(self.list_of(&items, Direction::LeftToRight, self.conventions.list))
    }

    pub(super) fn array(&mut self, bracket: NodeId) -> Lowering {
        let items = self.items(bracket, self.syntax.inner(bracket))?;
        if items.is_empty() {
            return Err(self.syntax.error(bracket, "an array needs at least one cell"));
        }
        if self.syntax.action(bracket) == Action::Array {
            let cells = self.list_of(&items, Direction::LeftToRight, self.conventions.list);
            let right = self.add(cells, bracket);
            let function = self.add(Expr::Constant((&MERGE).into()), bracket);
            return Ok(Expr::Call { left: None, function, right });
        }
        let operation = Operation::new(|machine, _, cells| {
            let cell = |cell: &mut Value| match cell.take() {
                scalar if scalar.rank() == 0 => scalar.into_array().with_shape([1]).into(),
                array => array,
            };
            mix(machine, Value::list(cells.iter_mut().map(cell)))
        });
        Ok(Expr::intrinsic(operation, items.into_iter().map(|item| self.later(item)).collect()))
    }

    /// A list whose items are lowered in the order in which they will be evaluated.
    pub(super) fn list_of(
        &mut self,
        items: &[NodeId],
        order: Direction,
        build: fn(Vec<Value>) -> Result<Value>,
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

    /// The items in `inner`. One is `None` where a separator that ends a slot has nothing before it
    /// or after it.
    pub(super) fn slots(&self, inner: Option<NodeId>) -> Lowering<Vec<Option<NodeId>>> {
        let (syntax, mut slots, mut is_vacant, mut is_parted) =
            (self.syntax, Vec::new(), true, false);
        let mut take = |part| match self.punctuation(part) {
            None => {
                slots.push(Some(part));
                is_vacant = false;
            }
            Some(Punctuation::SlotEnd) => {
                slots.extend(is_vacant.then_some(None));
                (is_vacant, is_parted) = (true, true);
            }
            Some(_) => {}
        };
        for item in inner.into_iter().flat_map(|inner| syntax.clauses(inner, &JOINTS)) {
            match syntax.bond(item.node, Action::Attach) {
                _ if item.is_predicate => return Err(syntax.misplaced_predicate(item.node)),
                Some(_) => syntax.spine(item.node, Action::Attach).into_iter().for_each(&mut take),
                None => take(item.node),
            }
        }
        slots.extend((is_vacant && is_parted).then_some(None));
        Ok(slots)
    }

    /// The same, where none may be missing.
    pub fn items(&self, bracket: NodeId, inner: Option<NodeId>) -> Lowering<Vec<NodeId>> {
        let items = self.slots(inner)?.into_iter().collect::<Option<_>>();
        items
            .ok_or_else(|| self.syntax.error(bracket, "an item is missing beside a separator here"))
    }

    /// The slots in the order of their evaluation, which is from the last. An empty one is `Nothing`.
    pub(super) fn slot_operands(&mut self, slots: &[Option<NodeId>], whole: NodeId) -> Vec<ExprId> {
        let operand = |slot: &Option<NodeId>| match slot {
            Some(item) => self.later(*item),
            None => self.add(Expr::Constant(Value::Nothing), whole),
        };
        slots.iter().rev().map(operand).collect()
    }

    /// A node without the marks that are attached to it. `None` if it is only a mark.
    pub(super) fn unmarked(&self, node: NodeId) -> Option<NodeId> {
        let counts =
            |part: &NodeId| matches!(self.punctuation(*part), None | Some(Punctuation::Jump(_)));
        match self.syntax.bond(node, Action::Attach) {
            Some(_) => self.syntax.spine(node, Action::Attach).into_iter().find(counts),
            None => Some(node).filter(counts),
        }
    }
}
