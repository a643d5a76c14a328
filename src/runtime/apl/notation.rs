//! Array notation: `(1 ⋄ 2 3)` for a vector, `[1 2 ⋄ 3 4]` for major cells, `(a:1)` for a namespace.
//!
//! Unlike a strand's, the items are evaluated from the left.

use super::lexicon::Kind;
use super::lower::{Lowerer, Lowering, Outcome};
use super::namespace;
use crate::array::{Class, Value};
use crate::eval::{Direction, Expr, Operation};
use crate::primitive::nest::mix;
use crate::tree::NodeId;

impl Lowering<'_, '_> {
    pub fn vector(&self, lowerer: &mut Lowerer, node: NodeId) -> Outcome {
        match &self.values(lowerer, node)?[..] {
            [] => self.namespace(lowerer, node),
            items => {
                Ok(lowerer.list(items, Direction::LeftToRight, |items| Ok(Value::list(items))))
            }
        }
    }

    /// A scalar makes a cell of one element, and short cells are padded.
    pub fn cells(&self, lowerer: &mut Lowerer, node: NodeId) -> Outcome {
        let items = self.values(lowerer, node)?;
        if items.is_empty() {
            return Err(lowerer.syntax.error(node, "these brackets need at least one cell"));
        }
        let operation = Operation::new(|machine, _, cells| {
            let cell = |cell: &mut Value| match cell.take() {
                scalar if scalar.rank() == 0 => scalar.into_array().with_shape([1]).into(),
                array => array,
            };
            mix(machine, Value::list(cells.iter_mut().map(cell)))
        });
        Ok(Expr::intrinsic(operation, items.into_iter().map(|item| lowerer.later(item)).collect()))
    }

    /// The values are computed outside the new namespace, and cannot see its members.
    pub fn namespace(&self, lowerer: &mut Lowerer, node: NodeId) -> Outcome {
        let (syntax, mut names, mut values) = (lowerer.syntax, Vec::new(), Vec::new());
        for item in self.items(lowerer, node) {
            let name = |(key, value)| Some((syntax.token(syntax.bond(key, "key")?.0)?, value));
            let (name, value) = syntax.bond(item, "pair").and_then(name).ok_or_else(|| {
                syntax.error(item, "this needs a name and a colon before it, as the others have")
            })?;
            names.push(self.sentence.name(name).into_owned());
            values.push(lowerer.later(value));
        }
        let environment = self.resolver.environment.clone();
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

    fn values(&self, lowerer: &Lowerer, node: NodeId) -> Outcome<Vec<NodeId>> {
        let (syntax, items) = (lowerer.syntax, self.items(lowerer, node));
        match items.iter().find(|item| self.class(**item) != Class::Data) {
            None => Ok(items),
            Some(&pair) if syntax.action(pair) == Some("pair") => {
                Err(syntax.error(pair, "either every item in parentheses has a name, or none has"))
            }
            Some(&other) => {
                Err(syntax.error(other, "each item of array notation must be an array"))
            }
        }
    }

    /// What stands between the separators in a pair of brackets. The bonds that join it have no action.
    fn items(&self, lowerer: &Lowerer, node: NodeId) -> Vec<NodeId> {
        let (syntax, mut items) = (lowerer.syntax, Vec::new());
        let mut pending = Vec::from_iter(syntax.inner(node));
        while let Some(node) = pending.pop() {
            let kind = syntax.token(node).map(|position| self.sentence.kind(position));
            match syntax.sides(node).filter(|_| syntax.action(node).is_none()) {
                Some((left, right)) => pending.extend([right, left]),
                None if matches!(kind, Some(Kind::ItemSeparator)) => {}
                None => items.push(node),
            }
        }
        items
    }
}
