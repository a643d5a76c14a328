//! The tree that a reduction leaves, and its renderings.

mod boxed;
mod data;
mod failure;
mod html;
mod lines;
mod outline;
pub(crate) mod svg;
#[cfg(test)]
mod tests;
mod token;
mod trace;
mod view;

use std::num::NonZeroU32;

use crate::source::{Source, Span, excerpt};
use crate::table::{BracketId, Category, Rule, RuleId, Table};

pub(crate) use failure::{Failure, Reason};
pub(crate) use html::reduction;
pub(crate) use token::{Token, TokenClass};
pub(crate) use view::{MAX_CELLS, TreeFormat, View, render};

/// A node's place in its [`Tree`], counted from 1 so that an absent one takes no more room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NodeId(NonZeroU32);

impl NodeId {
    #[inline]
    fn at(index: usize) -> NodeId {
        NodeId(NonZeroU32::MIN.saturating_add(index as u32))
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub span: Span,
    pub category: Category,
    pub kind: NodeKind,
}

/// `token`, `open` and `close` are indices into the tokens that were reduced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeKind {
    Leaf { token: u32 },
    Bond { left: NodeId, right: NodeId, rule: RuleId },
    Bracket { bracket: BracketId, open: u32, close: u32, inner: Option<NodeId> },
}

impl Node {
    pub(crate) fn children(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        let children = match self.kind {
            NodeKind::Leaf { .. } => [None, None],
            NodeKind::Bond { left, right, .. } => [Some(left), Some(right)],
            NodeKind::Bracket { inner, .. } => [inner, None],
        };
        children.into_iter().flatten()
    }
}

/// A step of a depth-first walk, with the node's depth.
#[derive(Clone, Copy)]
enum Visit {
    Enter(NodeId, usize),
    Leave(NodeId, usize),
}

/// An arena of nodes in the order that they were made, so children come before their parent.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
}

impl Tree {
    pub(crate) fn with_capacity(capacity: usize) -> Tree {
        Tree { nodes: Vec::with_capacity(capacity) }
    }

    #[inline]
    pub(crate) fn push(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.root()
    }

    /// The node that was made last.
    pub(crate) fn root(&self) -> NodeId {
        NodeId::at(self.nodes.len() - 1)
    }

    /// Every node, children before their parent.
    pub(crate) fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        (0..self.nodes.len()).map(NodeId::at)
    }

    /// The nodes from left to right, children before their parent.
    pub(crate) fn post_order(&self) -> impl Iterator<Item = NodeId> {
        self.walk(self.root()).filter_map(|visit| match visit {
            Visit::Leave(id, _) => Some(id),
            Visit::Enter(..) => None,
        })
    }

    fn walk(&self, root: NodeId) -> impl Iterator<Item = Visit> {
        let mut pending = vec![Visit::Enter(root, 0)];
        std::iter::from_fn(move || {
            let visit = pending.pop()?;
            if let Visit::Enter(id, depth) = visit {
                pending.push(Visit::Leave(id, depth));
                pending
                    .extend(self[id].children().rev().map(|child| Visit::Enter(child, depth + 1)));
            }
            Some(visit)
        })
    }

    /// The cell of each bond.
    pub(crate) fn bound_pairs(&self) -> impl Iterator<Item = (Category, Category)> {
        self.nodes.iter().filter_map(|node| match node.kind {
            NodeKind::Bond { left, right, .. } => Some((self[left].category, self[right].category)),
            NodeKind::Leaf { .. } | NodeKind::Bracket { .. } => None,
        })
    }

    /// The action of the bond or the bracket that made a node.
    #[inline]
    pub(crate) fn action<'t>(&self, id: NodeId, table: &'t Table) -> Option<&'t str> {
        match self[id].kind {
            NodeKind::Leaf { .. } => None,
            NodeKind::Bond { rule, .. } => table.action(rule),
            NodeKind::Bracket { bracket, inner, .. } => {
                table.content_action(bracket, self.category_of(inner))
            }
        }
    }

    /// The bond or the bracket rule that made a node.
    pub(crate) fn rule<'t>(&self, id: NodeId, table: &'t Table) -> Option<&'t Rule> {
        match self[id].kind {
            NodeKind::Leaf { .. } => None,
            NodeKind::Bond { rule, .. } => Some(table.rule(rule)),
            NodeKind::Bracket { bracket, inner, .. } => {
                Some(&table.bracket_rule(bracket, self.category_of(inner))?.written)
            }
        }
    }

    pub(crate) fn category_of(&self, id: Option<NodeId>) -> Option<Category> {
        id.map(|id| self[id].category)
    }

    /// The first node of an error category.
    pub(crate) fn error_node(&self, table: &Table) -> Option<NodeId> {
        self.nodes.iter().position(|node| table.is_error(node.category)).map(NodeId::at)
    }

    /// A node's text and category, for a message: "`1+` (AF)".
    pub(crate) fn describe(&self, id: NodeId, table: &Table, source: &Source) -> String {
        format!(
            "`{}` ({})",
            excerpt(source.slice(self[id].span)),
            table.category_name(self[id].category)
        )
    }
}

impl std::ops::Index<NodeId> for Tree {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}
