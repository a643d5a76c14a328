//! What the designer wishes of one text.

use std::ops::Range;

use crate::lab::context_free::cross;
use crate::reduce::{Order, Token, TokenClass, reduce};
use crate::source::Span;
use crate::table::{Category, Table};
use crate::tree::NodeKind;

/// Some tokens, by their positions.
pub(super) type TokenRange = Range<usize>;

pub(super) struct Example {
    pub line: usize,
    /// Where it is written.
    pub span: Span,
    pub tokens: Vec<TokenClass>,
    pub wish: Wish,
}

pub(super) enum Wish {
    /// These very nodes: one tree, or the pieces that a failure leaves.
    Drawing(Forest),
    /// Any accepted tree that has a node for each group.
    Grouping(Vec<TokenRange>),
    Refusal,
}

/// Nodes by their index, children before their parent.
#[derive(Default)]
pub(super) struct Forest {
    pub nodes: Vec<ExampleNode>,
    /// The items inside each pair of brackets, and last those outside them all.
    pub rows: Vec<Vec<usize>>,
    pub roots: Vec<usize>,
}

/// An item of a row, which is a token or a pair of brackets, or else a bond of two `parts`.
pub(super) struct ExampleNode {
    pub category: Category,
    pub tokens: TokenRange,
    pub parts: Option<[usize; 2]>,
    /// The bond that it is a part of.
    pub parent: Option<usize>,
}

impl Forest {
    /// A node and all that its bonds hold, from the left, each before its parts.
    pub(super) fn subtree(&self, root: usize) -> impl Iterator<Item = usize> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(self.nodes[node].parts.into_iter().flatten().rev());
            Some(node)
        })
    }

    /// Records the row that reduces to these nodes.
    pub(super) fn add_row(&mut self, roots: &[usize]) {
        let nodes = roots.iter().flat_map(|&root| self.subtree(root));
        let row = nodes.filter(|&node| self.nodes[node].parts.is_none()).collect();
        self.rows.push(row);
    }

    fn bonds(&self) -> impl Iterator<Item = &ExampleNode> {
        self.nodes.iter().filter(|node| node.parts.is_some())
    }
}

impl Example {
    /// Whether the real reducer does as the example wishes.
    pub(super) fn is_met(&self, table: &Table, order: Order) -> bool {
        let token = |(index, &class)| Token { span: Span::new(index, index + 1), class };
        let tokens: Vec<Token> = self.tokens.iter().enumerate().map(token).collect();
        let outcome = reduce(table, &tokens, order);
        let tree = outcome.as_ref().unwrap_or_else(|failure| &failure.forest);
        let is_accepted = outcome.is_ok() && tree.error_node(table).is_none();
        let nodes = || tree.ids().map(|id| tree[id]);
        match &self.wish {
            Wish::Refusal => !is_accepted,
            Wish::Grouping(groups) => {
                let is_node = |group: &TokenRange| nodes().any(|node| node.span.range() == *group);
                is_accepted && groups.iter().all(is_node)
            }
            Wish::Drawing(forest) => {
                let sorted = |mut bonds: Vec<(usize, usize, Category)>| {
                    bonds.sort_unstable();
                    bonds
                };
                let made = nodes().filter(|node| matches!(node.kind, NodeKind::Bond { .. }));
                let made = made
                    .map(|node| (node.span.start as usize, node.span.end as usize, node.category));
                let drawn =
                    forest.bonds().map(|node| (node.tokens.start, node.tokens.end, node.category));
                sorted(made.collect()) == sorted(drawn.collect())
            }
        }
    }

    /// Whether another example with the same tokens plainly wishes otherwise. Two drawings are
    /// left to the search, which can say more about them.
    pub(super) fn contradicts(&self, other: &Example, table: &Table) -> bool {
        if matches!((&self.wish, &other.wish), (Wish::Drawing(_), Wish::Drawing(_))) {
            return false;
        }
        match (self.accepted_groups(table), other.accepted_groups(table)) {
            (Some(own), Some(others)) => {
                own.iter().any(|group| others.iter().any(|rival| cross(group, rival)))
            }
            (own, others) => own.is_some() != others.is_some(),
        }
    }

    fn accepted_groups(&self, table: &Table) -> Option<Vec<TokenRange>> {
        match &self.wish {
            Wish::Refusal => None,
            Wish::Grouping(groups) => Some(groups.clone()),
            Wish::Drawing(forest) => {
                let is_whole = matches!(forest.roots[..], [root] if table.is_goal(forest.nodes[root].category));
                (is_whole && !forest.nodes.iter().any(|node| table.is_error(node.category)))
                    .then(|| forest.bonds().map(|node| node.tokens.clone()).collect())
            }
        }
    }
}
