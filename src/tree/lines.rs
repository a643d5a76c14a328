//! The lines of a block, as trees of their own.
//!
//! A definition of many lines is one statement, whose tree is too large to take in. No table says
//! which of its nodes are the inner statements, but they are the largest that fit on a line.

use std::ops::Range;

use super::view::View;
use super::{NodeId, NodeKind};

impl<'a> View<'a> {
    /// The parts of the tree that are on lines of their own inside brackets, from first to last.
    pub(crate) fn inner_lines(&self) -> Vec<View<'a>> {
        let (tree, text) = (self.tree, self.source.text());
        let (None, &[root]) = (self.failure, &self.roots[..]) else {
            return Vec::new();
        };
        let whole = tree[root].span.range();
        let breaks = text[whole.clone()].match_indices('\n').map(|(at, _)| whole.start + at);
        let breaks: Vec<usize> = breaks.collect();
        let line_of = |offset: u32| breaks.partition_point(|&at| at < offset as usize);

        let (mut found, mut pending) = (Vec::new(), vec![(root, root, false)]);
        while let Some((id, parent, is_enclosed)) = pending.pop() {
            let node = tree[id];
            let line = line_of(node.span.start);
            if line != line_of(node.span.end) {
                let is_enclosed = is_enclosed || matches!(node.kind, NodeKind::Bracket { .. });
                pending.extend(node.children().rev().map(|child| (child, id, is_enclosed)));
            } else if is_enclosed && line > 0 {
                let before = text[breaks[line - 1]..node.span.start as usize].trim();
                let after = text[node.span.end as usize..].split('\n').next().unwrap_or_default();
                let is_heading =
                    !after.trim().is_empty() && tree[parent].span.start == node.span.start;
                match node.kind {
                    // A separator, or an arrow.
                    NodeKind::Leaf { .. } if !before.is_empty() || node.span.range().is_empty() => {
                    }
                    // The name of an inner block stands for all of its definition.
                    NodeKind::Leaf { .. } if is_heading => found.push(parent),
                    _ => found.push(id),
                }
            }
        }
        let ranges = self.token_ranges();
        let part =
            |id: NodeId| View { roots: vec![id], shown: ranges[id.index()].clone(), ..*self };
        found.into_iter().map(part).collect()
    }

    /// For each node, the indices of the tokens that it covers.
    pub(super) fn token_ranges(&self) -> Vec<Range<u32>> {
        let mut ranges: Vec<Range<u32>> = Vec::new();
        for id in self.tree.ids() {
            ranges.push(match self.tree[id].kind {
                NodeKind::Leaf { token } => token..token + 1,
                NodeKind::Bracket { open, close, .. } => open..close + 1,
                NodeKind::Bond { left, right, .. } => {
                    ranges[left.index()].start..ranges[right.index()].end
                }
            });
        }
        ranges
    }
}
