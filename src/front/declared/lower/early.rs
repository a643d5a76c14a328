//! `early-assignments`: an assignment is made first if its name is read further right.

use foldhash::HashMap;

use super::DeclaredLowerer;
use crate::dialect::Action;
use crate::eval::Expr;
use crate::front::lower::Lowering;
use crate::tree::NodeId;

impl DeclaredLowerer<'_, '_> {
    /// A whole expression, after those of its assignments that are needed early. Where evaluation
    /// then reaches one of those, it only reads the name.
    pub(super) fn with_early_assignments(&mut self, node: NodeId) -> Option<Lowering> {
        if !self.context.is_in_expression {
            if !self.is_plain(node) || self.syntax.action(node) == Action::Guard {
                return None;
            }
            self.context.is_in_expression = true;
            let early = self.needed_early(node);
            if !early.is_empty() {
                self.language.early.extend(early.iter().map(|assignment| (*assignment, false)));
                let mut steps: Vec<_> = early.into_iter().map(|own| self.later(own)).collect();
                steps.push(self.later_at(node, self.position));
                return Some(Ok(Expr::Sequence(steps)));
            }
        }
        let is_made = std::mem::replace(self.language.early.get_mut(&node)?, true);
        let name = self.name(self.syntax.assignment(node)?.target)?;
        is_made.then(|| self.load(&name))
    }

    /// Inner ones come first, and otherwise they go from the left.
    fn needed_early(&self, root: NodeId) -> Vec<NodeId> {
        let (syntax, mut pending, mut early) = (self.syntax, vec![root], Vec::new());
        // Going from right to left: whether each name has been read before any assignment to it.
        let mut is_awaited = HashMap::default();
        while let Some(node) = pending.pop() {
            let assignment = syntax.assignment(node).filter(|own| own.function.is_none());
            if let Some((name, value)) =
                assignment.and_then(|own| Some((self.name(own.target)?, own.value)))
            {
                early.extend((is_awaited.insert(name, false) == Some(true)).then_some(node));
                pending.push(value);
            } else if let Some(name) = self.name(node) {
                is_awaited.entry(name).or_insert(true);
            } else if syntax.action(node) != Action::Block {
                pending.extend(syntax.tree[node].children());
            }
        }
        early.reverse();
        early
    }
}
