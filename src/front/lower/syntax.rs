//! A parsed statement, and the questions that lowering asks about its shape.

use std::rc::Rc;

use crate::source::{Diagnostic, Source, Span};
use crate::table::Table;
use crate::tree::{NodeId, NodeKind, Tree};

/// A tree, with the table and the text that it came from.
#[derive(Clone, Copy)]
pub(crate) struct Syntax<'a> {
    pub table: &'a Table,
    pub tree: &'a Tree,
    pub source: &'a Rc<Source>,
}

impl<'a> Syntax<'a> {
    #[inline]
    pub fn span(&self, node: NodeId) -> Span {
        self.tree[node].span
    }

    pub fn text(&self, node: NodeId) -> &'a str {
        self.source.slice(self.span(node))
    }

    /// The action of the bond or bracket that made the node.
    #[inline]
    pub fn action(&self, node: NodeId) -> Option<&'a str> {
        self.tree.action(node, self.table)
    }

    /// The index of a leaf's token.
    #[inline]
    pub fn token(&self, node: NodeId) -> Option<usize> {
        match self.tree[node].kind {
            NodeKind::Leaf { token } => Some(token as usize),
            _ => None,
        }
    }

    /// The two sides of a bond.
    #[inline]
    pub fn sides(&self, node: NodeId) -> Option<(NodeId, NodeId)> {
        match self.tree[node].kind {
            NodeKind::Bond { left, right, .. } => Some((left, right)),
            _ => None,
        }
    }

    /// The two sides of a bond that has this action.
    #[inline]
    pub fn bond(&self, node: NodeId, action: &str) -> Option<(NodeId, NodeId)> {
        let NodeKind::Bond { left, right, rule } = self.tree[node].kind else {
            return None;
        };
        (self.table.action(rule) == Some(action)).then_some((left, right))
    }

    /// The left argument if there is one, the function and the right argument, if the node is a call.
    #[inline]
    pub fn application(&self, node: NodeId) -> Option<(Option<NodeId>, NodeId, NodeId)> {
        let (left, right) = self.sides(node)?;
        Some(match self.action(node)? {
            "apply" => match self.bond(left, "bind") {
                Some((argument, function)) => (Some(argument), function, right),
                None => (None, left, right),
            },
            "pipe" => match self.bond(right, "bind-right") {
                Some((function, argument)) => (Some(left), function, argument),
                None => (None, right, left),
            },
            "left-argument" => {
                let (function, argument) = self.bond(right, "apply")?;
                (Some(left), function, argument)
            }
            _ => return None,
        })
    }

    /// The two functions of a train of two, whatever that train means by itself.
    pub fn joined_functions(&self, node: NodeId) -> Option<(NodeId, NodeId)> {
        self.sides(node).filter(|_| self.application(node).is_none())
    }

    /// What a bracket holds.
    #[inline]
    pub fn inner(&self, node: NodeId) -> Option<NodeId> {
        match self.tree[node].kind {
            NodeKind::Bracket { inner, .. } => inner,
            _ => None,
        }
    }

    /// What a node is inside any brackets that only group.
    pub fn ungrouped(&self, mut node: NodeId) -> NodeId {
        while let (Some(inner), None | Some("group")) = (self.inner(node), self.action(node)) {
            node = inner;
        }
        node
    }

    /// Flattens every bond under `node` that has this action, and lists what they join in order.
    pub fn spine(&self, node: NodeId, action: &str) -> Vec<NodeId> {
        let (mut items, mut pending) = (Vec::new(), vec![node]);
        while let Some(node) = pending.pop() {
            match self.bond(node, action) {
                Some((left, right)) => pending.extend([right, left]),
                None => items.push(node),
            }
        }
        items
    }

    pub fn error(&self, node: NodeId, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message.into()).at(self.source, self.span(node))
    }
}
