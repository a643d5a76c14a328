//! A parsed statement, and the questions that lowering asks about its shape.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use crate::dialect::{Action, Dialect};
use crate::source::{Diagnostic, Source, Span};
use crate::table::Table;
use crate::tree::{NodeId, NodeKind, Tree};

/// A tree, with the dialect and the text that it came from.
#[derive(Clone, Copy)]
pub(crate) struct Syntax<'a> {
    dialect: &'a Dialect,
    pub table: &'a Table,
    pub tree: &'a Tree,
    pub source: &'a Rc<Source>,
}

/// A left argument if there is one, a function, and a right argument.
pub(crate) type Application = (Option<NodeId>, NodeId, NodeId);

/// The parts of an assignment, in whichever way the table has joined them.
#[derive(Clone, Copy)]
pub(crate) struct Assignment {
    pub target: NodeId,
    /// What stands between the target and the arrow, as in `a+←1`.
    pub function: Option<NodeId>,
    /// Absent where the target and its arrow are one token.
    pub arrow: Option<NodeId>,
    pub value: NodeId,
}

/// One of the things that a `sequence` joins.
#[derive(Clone, Copy)]
pub(crate) struct Clause {
    pub node: NodeId,
    /// Whether what follows runs only if this holds.
    pub is_predicate: bool,
}

impl<'a> Syntax<'a> {
    pub fn new(dialect: &'a Dialect, tree: &'a Tree, source: &'a Rc<Source>) -> Syntax<'a> {
        Syntax { dialect, table: dialect.table(), tree, source }
    }

    #[inline]
    pub fn span(&self, node: NodeId) -> Span {
        self.tree[node].span
    }

    pub fn text(&self, node: NodeId) -> &'a str {
        self.source.slice(self.span(node))
    }

    /// The action of the bond or bracket that made the node.
    #[inline]
    pub fn action(&self, node: NodeId) -> Action {
        match self.tree[node].kind {
            NodeKind::Leaf { .. } => Action::Absent,
            NodeKind::Bond { rule, .. } => self.dialect.bond_action(rule),
            NodeKind::Bracket { .. } => self.bracket_action(node),
        }
    }

    #[inline(never)]
    fn bracket_action(&self, node: NodeId) -> Action {
        self.dialect.bracket_action(self.tree.action(node, self.table))
    }

    /// The index of a leaf's token.
    #[inline]
    pub fn token(&self, node: NodeId) -> Option<usize> {
        match self.tree[node].kind {
            NodeKind::Leaf { token } => Some(token as usize),
            _ => None,
        }
    }

    /// The same, or the index of a bracket's opener.
    #[inline]
    pub fn first_token(&self, node: NodeId) -> Option<usize> {
        match self.tree[node].kind {
            NodeKind::Leaf { token } | NodeKind::Bracket { open: token, .. } => {
                Some(token as usize)
            }
            NodeKind::Bond { .. } => None,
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
    pub fn bond(&self, node: NodeId, action: Action) -> Option<(NodeId, NodeId)> {
        let NodeKind::Bond { left, right, rule } = self.tree[node].kind else {
            return None;
        };
        (self.dialect.bond_action(rule) == action).then_some((left, right))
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
    #[inline]
    pub fn ungrouped(&self, mut node: NodeId) -> NodeId {
        while let Some(inner) = self.inner(node).filter(|_| self.action(node) == Action::Group) {
            node = inner;
        }
        node
    }

    /// The parts of a call, if the node is one.
    #[inline]
    pub fn application(&self, node: NodeId) -> Option<Application> {
        let (left, right) = self.sides(node)?;
        Some(match self.action(node) {
            Action::Apply => match self.bond(left, Action::Bind) {
                Some((argument, function)) => (Some(argument), function, right),
                None if self.bond(left, Action::Target).is_some() => return None,
                None => (None, left, right),
            },
            Action::Pipe => match self.bond(right, Action::BindRight) {
                Some((function, argument)) => (Some(left), function, argument),
                None => (None, right, left),
            },
            Action::LeftArgument => {
                let (function, argument) = self.bond(right, Action::Apply)?;
                (Some(left), function, argument)
            }
            _ => return None,
        })
    }

    /// The left operand, the modifier and any right operand, if the node derives a function.
    pub fn derivation(&self, node: NodeId) -> Option<(NodeId, NodeId, Option<NodeId>)> {
        let (left, rest) = self.bond(node, Action::Modify)?;
        Some(match self.bond(rest, Action::Operand) {
            None => (left, rest, None),
            Some((modifier, right)) => match self.bond(right, Action::Flip) {
                Some((_, right)) => (right, modifier, Some(left)),
                None => (left, modifier, Some(right)),
            },
        })
    }

    /// The two functions of a train of two, whatever that train means by itself.
    pub fn joined_functions(&self, node: NodeId) -> Option<(NodeId, NodeId)> {
        self.sides(node).filter(|_| self.application(node).is_none())
    }

    /// The parts of an assignment, if the node is one.
    #[inline]
    pub fn assignment(&self, node: NodeId) -> Option<Assignment> {
        let (left, right) = self.sides(node)?;
        let arrowed = |node| self.bond(node, Action::Target).or(self.bond(node, Action::Attach));
        let (target, arrow, value) = match self.action(node) {
            Action::Assign => match (self.bond(right, Action::Value), arrowed(left)) {
                (Some((arrow, value)), _) => (left, Some(arrow), value),
                (None, Some((target, arrow))) => (target, Some(arrow), right),
                (None, None) => (left, None, right),
            },
            Action::Apply => {
                let (target, arrow) = self.bond(left, Action::Target)?;
                (target, Some(arrow), right)
            }
            Action::AssignRight => match arrowed(right) {
                Some((arrow, target)) => (target, Some(arrow), left),
                None => (right, None, left),
            },
            _ => return None,
        };
        let (target, function) = match self.bond(target, Action::Bind) {
            Some((target, function)) => (target, Some(function)),
            None => (target, None),
        };
        Some(Assignment { target, function, arrow, value })
    }

    /// The target, the function and any right argument, if the node is an `update`.
    pub fn update(&self, node: NodeId) -> Option<(NodeId, NodeId, Option<NodeId>)> {
        let (target, rest) = self.bond(node, Action::Update)?;
        let (function, arrow) = self.bond(rest, Action::Updater)?;
        Some((target, function, self.bond(arrow, Action::Value).map(|(_, value)| value)))
    }

    /// Whether the node is an assignment of any kind.
    pub fn is_assignment(&self, node: NodeId) -> bool {
        self.assignment(node).is_some() || self.update(node).is_some()
    }

    /// Flattens every bond under `node` that has this action, and lists what they join in order. In
    /// a strand, the mark of an `item` is left out.
    pub fn spine(&self, node: NodeId, action: Action) -> Vec<NodeId> {
        let mut items = Vec::new();
        let mut pending: SmallVec<[NodeId; 8]> = smallvec![node];
        while let Some(node) = pending.pop() {
            match self.bond(node, action) {
                Some((left, right)) => {
                    let rest = self.bond(right, Action::Item).map_or(right, |(_, rest)| rest);
                    pending.extend([rest, left]);
                }
                None => items.push(node),
            }
        }
        items
    }

    /// The same for the bonds that join statements, items or cases. On the right of each, a mark
    /// that a `right-side` or a `predicate` has joined to the rest is left out.
    pub fn clauses(&self, node: NodeId, joints: &[Action]) -> Vec<Clause> {
        let mut clauses = Vec::new();
        let mut pending: SmallVec<[Clause; 8]> = smallvec![Clause { node, is_predicate: false }];
        while let Some(clause) = pending.pop() {
            let sides = self.sides(clause.node);
            let Some((first, link)) = sides.filter(|_| joints.contains(&self.action(clause.node)))
            else {
                clauses.push(clause);
                continue;
            };
            let predicate = self.bond(link, Action::Predicate);
            let rest = predicate.or(self.bond(link, Action::RightSide)).map_or(link, |own| own.1);
            let first = Clause { node: first, is_predicate: predicate.is_some() };
            pending.extend([Clause { node: rest, ..clause }, first]);
        }
        clauses
    }

    pub fn misplaced_predicate(&self, node: NodeId) -> Diagnostic {
        self.error(node, "a predicate must stand directly in a block")
    }

    pub fn error(&self, node: NodeId, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message.into()).at(self.source, self.span(node))
    }
}
