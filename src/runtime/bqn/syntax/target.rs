//! Reads a tree as something to assign to, or to match in a header.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::tokens::{Role, Symbol, Term};
use super::view::{Action, View};
use crate::array::{Class, Value};
use crate::eval::Place;
use crate::source::Diagnostic;
use crate::tree::NodeId;

/// A target is its parts in prefix order.
pub(super) enum Part<'a> {
    Name(Symbol),
    Special(Place),
    /// `·`
    Skip,
    Literal(&'a Value),
    /// For each item, the field of a namespace that it would take.
    List {
        keys: Vec<Option<Rc<str>>>,
        has_alias: bool,
    },
    /// `[a, b]`, with this many major cells.
    Cells(usize),
}

pub(super) type Target<'a> = SmallVec<[(NodeId, Part<'a>); 1]>;

impl<'a> View<'a> {
    pub fn target(&self, node: NodeId) -> Result<Target<'a>, Diagnostic> {
        let mut parts = Target::new();
        let mut pending: SmallVec<[NodeId; 8]> = smallvec![node];
        while let Some(node) = pending.pop() {
            let node = self.without_parentheses(node);
            let part = match (self.action(node), self.term(node)) {
                (Action::Array, _) => {
                    let items = self.items(node)?;
                    pending.extend(items.iter().rev().copied());
                    Part::Cells(items.len())
                }
                (Action::List | Action::Strand, _) => {
                    let entries: Vec<_> = self
                        .items(node)?
                        .into_iter()
                        .map(|item| (item, self.alias(item)))
                        .collect();
                    pending.extend(
                        entries
                            .iter()
                            .rev()
                            .map(|(item, alias)| alias.map_or(*item, |(target, _)| target)),
                    );
                    let keys = entries.iter().map(|(item, alias)| {
                        self.key(alias.map_or(self.without_parentheses(*item), |(_, key)| key))
                    });
                    Part::List {
                        keys: keys.collect(),
                        has_alias: entries.iter().any(|(_, alias)| alias.is_some()),
                    }
                }
                (_, Some(Term::Name(symbol, _))) => Part::Name(*symbol),
                (_, Some(Term::Special(place, _))) => Part::Special(*place),
                (_, Some(Term::Mark('·'))) => Part::Skip,
                (_, Some(Term::Constant(value))) if value.class() == Class::Data => {
                    Part::Literal(value)
                }
                _ => {
                    return Err(
                        self.error(node, "a target must be a name, `·`, or a list of targets")
                    );
                }
            };
            parts.push((node, part));
        }
        Ok(parts)
    }

    /// The two sides of `target⇐key`.
    fn alias(&self, item: NodeId) -> Option<(NodeId, NodeId)> {
        let (target, arrow, key) = self.assignment(item)?;
        (self.is_mark(arrow, '⇐') && self.key(key).is_some() && !self.is_grouped_operation(target))
            .then_some((target, key))
    }

    /// Whether this is a name such as `(F)`, which is a target only as an item of a list.
    pub fn is_grouped_operation(&self, node: NodeId) -> bool {
        let name = self.without_parentheses(node);
        name != node
            && matches!(self.term(name), Some(Term::Name(_, role) | Term::Special(_, role)) if *role != Role::Subject)
    }

    /// The field that a leaf names.
    pub fn key(&self, node: NodeId) -> Option<Rc<str>> {
        match self.term(node)? {
            Term::Name(symbol, _) => Some(self.parsed.name(*symbol).clone()),
            _ => None,
        }
    }
}
