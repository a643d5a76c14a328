//! Holds a statement that is parsed by itself to the tree in which it is drawn.
//!
//! The statements of a block are classified one at a time, as they run, and drawn all together. So
//! each is reduced once more between its separators, and must come out whole and the same.
//! Otherwise a table could lose the bonds that join statements, and the block would still run.

use crate::front::lower::Syntax;
use crate::reduce::{Token, TokenClass, reduce_fragment};
use crate::source::{Diagnostic, Span};
use crate::table::Category;
use crate::tree::Tree;

/// What is drawn next to a statement.
pub(crate) struct Neighbours {
    /// Those of the block that holds it.
    pub brackets: Option<[Token; 2]>,
    /// The separator between it and an earlier statement.
    pub before: Option<Token>,
    /// The separator between it and a later one.
    pub after: Option<Token>,
    /// Stands for those statements, whose own categories may not be known yet.
    pub stand_in: Category,
}

impl Neighbours {
    pub(super) fn check(&self, alone: Syntax, tokens: &[Token]) -> Result<(), Diagnostic> {
        let other = |separator| Token { class: TokenClass::Item(self.stand_in), ..separator };
        let mut all = Vec::with_capacity(tokens.len() + 6);
        all.extend(self.brackets.map(|[open, _]| open));
        all.extend(self.before.into_iter().flat_map(|separator| [other(separator), separator]));
        all.extend_from_slice(tokens);
        all.extend(self.after.into_iter().flat_map(|separator| [separator, other(separator)]));
        all.extend(self.brackets.map(|[_, close]| close));

        let (table, root) = (alone.table, alone.tree.root());
        let span = alone.span(root);
        let agrees = |whole: Tree| {
            whole.error_node(table).is_none() && has_same_groups(&whole, alone.tree, span)
        };
        if reduce_fragment(table, &all, table.order()).is_ok_and(agrees) {
            return Ok(());
        }
        let message = "this statement parses by itself, but not together with what surrounds it";
        Err(alone.error(root, message).help("`gerth parse` shows how the table groups the whole"))
    }
}

/// Whether two trees have the same nodes within `span`. A scan may make them in another order.
fn has_same_groups(one: &Tree, other: &Tree, span: Span) -> bool {
    let sorted = |tree| {
        let mut all: Vec<_> = groups(tree, span).collect();
        all.sort_unstable();
        all
    };
    groups(one, span).eq(groups(other, span)) || sorted(one) == sorted(other)
}

fn groups(tree: &Tree, span: Span) -> impl Iterator<Item = (Span, Category)> {
    let nodes = tree.ids().map(|node| (tree[node].span, tree[node].category));
    nodes.filter(move |(own, _)| span.start <= own.start && own.end <= span.end)
}
