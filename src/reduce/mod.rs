//! The one reducer: classified tokens and a table go in, and a tree comes out.

mod lexicon;
mod mistake;
mod order;
mod queue;
mod report;
#[cfg(test)]
mod tests;

use crate::source::Span;
use crate::table::{BracketId, Table};
use crate::tree::{Node, NodeId, NodeKind, Tree};

pub(crate) use crate::table::Order;
pub(crate) use crate::tree::{Failure, Reason, Token, TokenClass};
pub(crate) use lexicon::TableLexicon;

/// Reduces tokens to a tree whose root is a goal, or which holds an error category.
pub(crate) fn reduce(table: &Table, tokens: &[Token], order: Order) -> Result<Tree, Failure> {
    let tree = reduce_fragment(table, tokens, order)?;
    if let Some(tally) = table.tally() {
        tally.add(tree.bound_pairs());
    }
    let root = tree.root();
    if table.is_goal(tree[root].category) || tree.error_node(table).is_some() {
        return Ok(tree);
    }
    Err(Failure {
        reason: Reason::Incomplete,
        forest: tree,
        pieces: vec![root],
        within: None,
        order,
    })
}

/// Reduces tokens to one item of any category.
pub(crate) fn reduce_fragment(
    table: &Table,
    tokens: &[Token],
    order: Order,
) -> Result<Tree, Failure> {
    let mut reducer = Reducer {
        table,
        tokens,
        order,
        tree: Tree::with_capacity(2 * tokens.len()),
        items: Vec::with_capacity(tokens.len()),
        openings: Vec::new(),
        scratch: order::Scratch::default(),
    };
    match reducer.run() {
        Ok(()) => Ok(reducer.tree),
        Err(reason) => {
            let pieces = reducer.items[reducer.innermost_start()..].to_vec();
            let within = reducer.openings.last().map(|opening| opening.bracket);
            Err(Failure { reason, forest: reducer.tree, pieces, within, order })
        }
    }
}

struct Reducer<'a> {
    table: &'a Table,
    tokens: &'a [Token],
    order: Order,
    tree: Tree,
    /// The items that are waiting, at every level of brackets that is still open.
    items: Vec<NodeId>,
    openings: Vec<Opening>,
    scratch: order::Scratch,
}

#[derive(Clone, Copy)]
struct Opening {
    bracket: BracketId,
    token: u32,
    first_item: u32,
}

impl Reducer<'_> {
    fn run(&mut self) -> Result<(), Reason> {
        for (&Token { span, class }, token) in self.tokens.iter().zip(0..) {
            match class {
                TokenClass::Item(category) => {
                    self.push(Node { span, category, kind: NodeKind::Leaf { token } })
                }
                TokenClass::Open(bracket) => self.openings.push(Opening {
                    bracket,
                    token,
                    first_item: self.items.len() as u32,
                }),
                TokenClass::Close(closer) => self.close(closer, token)?,
            }
        }
        if let Some(opening) = self.openings.last() {
            return Err(Reason::Unclosed {
                bracket: opening.bracket,
                open: self.span_of(opening.token),
            });
        }
        self.reduce_innermost()?.map(drop).ok_or(Reason::Empty)
    }

    fn close(&mut self, closer: BracketId, close: u32) -> Result<(), Reason> {
        let Some(&Opening { bracket, token: open, first_item }) = self.openings.last() else {
            return Err(Reason::Unopened { close: self.span_of(close) });
        };
        if closer != bracket && self.table[closer].close != self.table[bracket].close {
            return Err(Reason::Mismatched {
                bracket,
                open: self.span_of(open),
                close: self.span_of(close),
            });
        }
        let inner = self.reduce_innermost()?;
        let span = self.span_of(open).to(self.span_of(close));
        let category = self
            .table
            .enclose(bracket, self.tree.category_of(inner))
            .ok_or(Reason::Refused { bracket, span })?;
        self.openings.pop();
        self.items.truncate(first_item as usize);
        self.push(Node { span, category, kind: NodeKind::Bracket { bracket, open, close, inner } });
        Ok(())
    }

    /// Reduces the items of the innermost open bracket, which must leave one at most.
    fn reduce_innermost(&mut self) -> Result<Option<NodeId>, Reason> {
        let start = self.innermost_start();
        let items = &mut self.items[start..];
        if items.len() > 1 {
            let remaining = match self.order {
                Order::Scan => order::scan(self.table, &mut self.tree, items),
                Order::Strongest => {
                    order::strongest(self.table, &mut self.tree, items, &mut self.scratch)
                }
            };
            self.items.truncate(start + remaining);
        }
        match self.items[start..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            _ => Err(Reason::NoBond),
        }
    }

    fn innermost_start(&self) -> usize {
        self.openings.last().map_or(0, |opening| opening.first_item as usize)
    }

    #[inline]
    fn push(&mut self, node: Node) {
        self.items.push(self.tree.push(node));
    }

    fn span_of(&self, token: u32) -> Span {
        self.tokens[token as usize].span
    }
}
