//! Array notation: `(1 ⋄ 2 3)` for a vector, `[1 2 ⋄ 3 4]` for major cells, `(a:1)` for a namespace.

use super::lower::AplLowerer;
use super::namespace;
use crate::array::Class;
use crate::dialect::Action;
use crate::eval::{Expr, Operation};
use crate::front::lower::Lowering;
use crate::tree::NodeId;

impl AplLowerer<'_, '_> {
    /// `None` for a vector or for cells whose items are all arrays, which the shared actions make.
    pub fn array_notation(&mut self, node: NodeId) -> Option<Lowering> {
        let (syntax, items) = (self.syntax, self.items(node, self.syntax.inner(node)).ok()?);
        if items.is_empty() && syntax.action(node) == Action::List {
            return Some(self.namespace(node));
        }
        let other = items.into_iter().find(|item| self.class(*item) != Class::Data)?;
        let message = match syntax.action(other) {
            Action::Pair => "either every item in parentheses has a name, or none has",
            _ => "each item of array notation must be an array",
        };
        Some(Err(syntax.error(other, message)))
    }

    /// The values are computed outside the new namespace, and cannot see its members.
    pub fn namespace(&mut self, node: NodeId) -> Lowering {
        let (syntax, mut names, mut values) = (self.syntax, Vec::new(), Vec::new());
        for item in self.items(node, syntax.inner(node))? {
            let name =
                |(key, value)| Some((syntax.token(syntax.bond(key, Action::LeftSide)?.0)?, value));
            let (name, value) =
                syntax.bond(item, Action::Pair).and_then(name).ok_or_else(|| {
                    syntax
                        .error(item, "this needs a name and a colon before it, as the others have")
                })?;
            names.push(self.language.sentence.name(name).into_owned());
            values.push(self.later(value));
        }
        let environment = self.language.resolver.environment.clone();
        let operation = Operation::new(move |machine, frame, values| {
            let space =
                namespace::create(machine, namespace::current(machine, &environment, frame));
            let mut members = names.iter().zip(values);
            members.try_for_each(|(name, value)| {
                namespace::set(machine, &space, name, value.take())
            })?;
            Ok(space)
        });
        Ok(Expr::intrinsic(operation, values))
    }
}
