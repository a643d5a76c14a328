//! The statements of a line, and what one table makes of one.
//!
//! A dialect's line may hold a block of hundreds of statements. Taking those one by one gives each
//! difference its own place, and keeps one statement that is refused from hiding the others.

use crate::reduce::{Failure, Token, TokenClass, reduce, reduce_fragment};
use crate::source::Span;
use crate::table::{BracketId, Category, Table};
use crate::tree::{NodeId, NodeKind, Tree};

/// Where the lines of a text end.
pub(super) struct LineEnds(Vec<u32>);

impl LineEnds {
    pub(super) fn of(text: &str) -> LineEnds {
        LineEnds(text.match_indices('\n').map(|(offset, _)| offset as u32).collect())
    }

    /// The number of the line that an offset is in, from 1, and the offset of that line.
    pub(super) fn find(&self, offset: u32) -> (usize, u32) {
        let before = self.0.partition_point(|&end| end < offset);
        (before + 1, before.checked_sub(1).map_or(0, |last| self.0[last] + 1))
    }
}

/// The statements of each block, and last the line itself. In each, a block is one item.
///
/// A *block* is a pair of brackets that runs over several lines of text, and whose category does
/// not depend on what it holds. Tokens with the role `separator` part its statements.
pub(super) fn statements(table: &Table, line: &[Token], breaks: &LineEnds) -> Vec<Vec<Token>> {
    let (mut statements, mut kept) = (Vec::new(), Vec::new());
    // For each open bracket, where it stands in `kept`, and then where its separators do.
    let mut open: Vec<(BracketId, Vec<usize>)> = Vec::new();
    for &token in line {
        kept.push(token);
        let place = kept.len() - 1;
        match token.class {
            TokenClass::Open(bracket) => open.push((bracket, vec![place])),
            TokenClass::Item(category) => {
                if let Some((_, bounds)) = open.last_mut()
                    && table.declaration(category).role.as_deref() == Some("separator")
                {
                    bounds.push(place);
                }
            }
            TokenClass::Close(_) => {
                let Some((bracket, mut bounds)) = open.pop() else { continue };
                let span = kept[bounds[0]].span.to(token.span);
                if breaks.find(span.start) != breaks.find(span.end)
                    && let Some(category) = sole_category(table, bracket)
                {
                    bounds.push(place);
                    let parts = bounds.windows(2).map(|two| kept[two[0] + 1..two[1]].to_vec());
                    statements.extend(parts.filter(|part| !part.is_empty()));
                    kept.truncate(bounds[0]);
                    kept.push(Token { span, class: TokenClass::Item(category) });
                }
            }
        }
    }
    statements.push(kept);
    statements
}

fn sole_category(table: &Table, bracket: BracketId) -> Option<Category> {
    let results = table[bracket].rules.iter().map(|rule| rule.result);
    let mut results =
        results.filter(|result| !result.is_some_and(|category| table.is_error(category)));
    let first = results.next()?;
    first.filter(|_| table[bracket].open != "(" && results.all(|other| other == first))
}

pub(super) struct Parse<'a> {
    pub table: &'a Table,
    pub tokens: &'a [Token],
    pub is_line: bool,
    pub outcome: Result<Tree, Failure>,
}

impl<'a> Parse<'a> {
    pub(super) fn new(table: &'a Table, tokens: &'a [Token], is_line: bool) -> Self {
        let reducer = if is_line { reduce } else { reduce_fragment };
        Parse { table, tokens, is_line, outcome: reducer(table, tokens, table.order()) }
    }

    /// The tree, or the nodes that were made before the failure.
    pub(super) fn tree(&self) -> &Tree {
        self.outcome.as_ref().unwrap_or_else(|failure| &failure.forest)
    }

    pub(super) fn span(&self) -> Span {
        super::extent(self.tokens)
    }

    pub(super) fn is_accepted(&self) -> bool {
        self.outcome.as_ref().is_ok_and(|tree| tree.error_node(self.table).is_none())
    }

    /// The action of a node. A bracket that only groups has none.
    pub(super) fn action(&self, node: NodeId) -> Option<&'a str> {
        self.tree().action(node, self.table).filter(|&action| action != "group")
    }

    /// The bonds, and the brackets but for those that have no text: a rewriting added them.
    pub(super) fn groups(&self) -> impl Iterator<Item = NodeId> {
        self.tree().ids().filter(|&node| match self.tree()[node].kind {
            NodeKind::Leaf { .. } => false,
            NodeKind::Bond { .. } => true,
            NodeKind::Bracket { open, .. } => !self.tokens[open as usize].span.range().is_empty(),
        })
    }

    /// Whether two trees group the same stretches of text, and if asked, with the same actions.
    pub(super) fn is_like(&self, other: &Parse<'a>, with_actions: bool) -> bool {
        let outline = |parse: &Parse<'a>| -> Vec<(Span, Option<&str>)> {
            let entry = |node| {
                (parse.tree()[node].span, with_actions.then(|| parse.action(node)).flatten())
            };
            parse.groups().map(entry).collect()
        };
        let mut outlines = [outline(self), outline(other)];
        // Mostly the two were made in the same order too.
        outlines[0] == outlines[1] || {
            outlines.iter_mut().for_each(|outline| outline.sort_unstable());
            outlines[0] == outlines[1]
        }
    }
}
