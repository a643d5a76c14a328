//! Reads a tree as something to assign to, or to match in a header.

use std::rc::Rc;

use smallvec::SmallVec;

use super::tokens::{NameId, Role, TokenMeaning};
use super::view::StatementView;
use crate::array::{Class, Value};
use crate::dialect::Action;
use crate::eval::Place;
use crate::front::lower::Assignment;
use crate::source::Diagnostic;
use crate::tree::NodeId;

/// A target is its parts in prefix order.
pub(super) enum TargetPart<'a> {
    Name(NameId),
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

pub(super) type Target<'a> = SmallVec<[(NodeId, TargetPart<'a>); 1]>;

impl<'a> StatementView<'a> {
    pub fn target(&self, node: NodeId) -> Result<Target<'a>, Diagnostic> {
        self.syntax.pattern(node, |node, items| {
            let part = match (self.syntax.action(node), self.term(node)) {
                (Action::Array, _) => {
                    *items = self.items(node)?;
                    TargetPart::Cells(items.len())
                }
                (Action::List | Action::Strand, _) => {
                    *items = self.items(node)?;
                    let mut has_alias = false;
                    let key = |item: &mut NodeId| {
                        let alias = self.alias(*item);
                        let (target, key) = alias.unwrap_or((*item, self.syntax.ungrouped(*item)));
                        (*item, has_alias) = (target, has_alias || alias.is_some());
                        self.key(key)
                    };
                    TargetPart::List { keys: items.iter_mut().map(key).collect(), has_alias }
                }
                (_, Some(TokenMeaning::Name(symbol, _))) => TargetPart::Name(*symbol),
                (_, Some(TokenMeaning::Special(place, _))) => TargetPart::Special(*place),
                (_, Some(TokenMeaning::Mark('·'))) => TargetPart::Skip,
                (_, Some(TokenMeaning::Constant(value))) if value.class() == Class::Data => {
                    TargetPart::Literal(value)
                }
                _ => {
                    return Err(
                        self.error(node, "a target must be a name, `·`, or a list of targets")
                    );
                }
            };
            Ok((node, part))
        })
    }

    /// The two sides of `target⇐key`.
    fn alias(&self, item: NodeId) -> Option<(NodeId, NodeId)> {
        let Assignment { target, arrow, value: key, .. } = self.syntax.assignment(item)?;
        (self.is_mark(arrow?, '⇐') && self.key(key).is_some() && !self.is_grouped_operation(target))
            .then_some((target, key))
    }

    /// Whether this is a name such as `(F)`, which is a target only as an item of a list.
    pub fn is_grouped_operation(&self, node: NodeId) -> bool {
        let name = self.syntax.ungrouped(node);
        name != node
            && matches!(self.term(name), Some(TokenMeaning::Name(_, role) | TokenMeaning::Special(_, role)) if *role != Role::Subject)
    }

    /// The field that a leaf names.
    pub fn key(&self, node: NodeId) -> Option<Rc<str>> {
        match self.term(node)? {
            TokenMeaning::Name(symbol, _) => Some(self.parsed.name(*symbol).clone()),
            _ => None,
        }
    }
}
