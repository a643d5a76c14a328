//! Holds a statement that is parsed by itself to the tree in which it is drawn.
//!
//! The statements of a block are classified one at a time, as they run, and drawn all together. So
//! each is reduced once more between its separators, and must come out whole and the same.
//! Otherwise a table could lose the bonds that join statements, and the block would still run.
//!
//! That would double the cost of parsing, so it is skipped where the outcome is sure. If the strongest
//! pair binds first, and every bond in a statement is stronger than any that its separators have, the
//! statement is finished before they take part. What is left then depends only on its category.

use std::cell::RefCell;

use foldhash::HashMap;

use crate::front::lower::Syntax;
use crate::reduce::{Order, Token, TokenClass, reduce_fragment};
use crate::source::{Diagnostic, Span};
use crate::table::{Category, Strength, Table};
use crate::tree::Tree;

/// What is drawn next to a statement.
pub(crate) struct Neighbours<'a> {
    /// Those of the block that holds it.
    pub brackets: Option<[Token; 2]>,
    /// The separator between it and an earlier statement.
    pub before: Option<Token>,
    /// The separator between it and a later one.
    pub after: Option<Token>,
    /// Stands for those statements, whose own categories may not be known yet.
    pub stand_in: Category,
    pub known: &'a KnownNeighbours,
}

/// What has been worked out for one table. For the classes of an opener, two separators and a whole
/// statement, it has the strength above which that statement's bonds are safe, if any are.
#[derive(Default)]
pub(crate) struct KnownNeighbours(RefCell<HashMap<[Option<TokenClass>; 4], Option<Strength>>>);

impl Neighbours<'_> {
    /// The tokens of a statement, with all that surrounds them.
    fn around(&self, tokens: &[Token]) -> Vec<Token> {
        let other = |separator| Token { class: TokenClass::Item(self.stand_in), ..separator };
        let mut all = Vec::with_capacity(tokens.len() + 6);
        all.extend(self.brackets.map(|[open, _]| open));
        all.extend(self.before.into_iter().flat_map(|separator| [other(separator), separator]));
        all.extend_from_slice(tokens);
        all.extend(self.after.into_iter().flat_map(|separator| [separator, other(separator)]));
        all.extend(self.brackets.map(|[_, close]| close));
        all
    }

    /// The greatest strength of the separators' bonds, if a finished statement fits between them.
    fn safe_strength(&self, table: &Table, statement: Token) -> Option<Strength> {
        let whole = reduce_fragment(table, &self.around(&[statement]), table.order()).ok()?;
        let mut strongest = 0;
        for separator in self.before.iter().chain(&self.after) {
            let (TokenClass::Item(own), Order::Strongest) = (separator.class, table.order()) else {
                return None;
            };
            let either_side = |other| table.strength(own, other).max(table.strength(other, own));
            strongest = table.categories().map(either_side).fold(strongest, Strength::max);
        }
        whole.error_node(table).is_none().then_some(strongest)
    }

    fn surely_agrees(&self, Syntax { table, tree, .. }: Syntax) -> bool {
        let root = &tree[tree.root()];
        let statement = Token { span: root.span, class: TokenClass::Item(root.category) };
        let key = [self.brackets.map(|[open, _]| open), self.before, self.after, Some(statement)];
        let mut known = self.known.0.borrow_mut();
        let safe = known.entry(key.map(|token| Some(token?.class)));
        safe.or_insert_with(|| self.safe_strength(table, statement)).is_some_and(|safe| {
            safe == 0 || tree.bound_pairs().all(|(left, right)| table.strength(left, right) > safe)
        })
    }

    pub(super) fn check(&self, alone: Syntax, tokens: &[Token]) -> Result<(), Diagnostic> {
        if self.surely_agrees(alone) {
            return Ok(());
        }
        let (table, root) = (alone.table, alone.tree.root());
        let span = alone.span(root);
        let agrees = |whole: Tree| {
            whole.error_node(table).is_none() && has_same_groups(&whole, alone.tree, span)
        };
        if reduce_fragment(table, &self.around(tokens), table.order()).is_ok_and(agrees) {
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
