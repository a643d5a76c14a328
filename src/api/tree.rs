//! Walking and drawing a tree.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::{Error, Table};
use crate::reduce::Token;
use crate::source::Source;
use crate::tree::{self, MAX_CELLS, NodeId, NodeKind, TreeFormat, View};

/// The parse of one statement. It displays as an S-expression, however large it is.
///
/// Two trees are equal if they have the same tokens, grouped alike and with the same categories.
///
/// ```
/// let table = gerth::Table::load("teaching")?;
/// let tree = table.parse("1+2")?;
/// assert_eq!(tree.to_string(), "(A (AF 1 +) 2)");
/// assert_eq!(tree.draw()?, "  A\n ┌┴─┐\n┌┴┐ 2\n1 +\n");
/// assert_eq!(tree, table.parse("1 + 2")?);
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone)]
pub struct Tree {
    pub(super) table: Table,
    pub(super) source: Arc<Source>,
    pub(super) tokens: Vec<Token>,
    pub(super) tree: tree::Tree,
}

/// A token, a bond of two nodes, or a pair of brackets around at most one.
///
/// ```
/// let tree = gerth::Table::load("teaching")?.parse("(1+2)×3")?;
/// let bracketed = tree.root().children().next().unwrap().children().next().unwrap();
/// assert_eq!((bracketed.category(), bracketed.text()), ("A", "(1+2)"));
/// assert_eq!(bracketed.tokens(), 0..5);
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'a> {
    owner: &'a Tree,
    id: NodeId,
}

impl Tree {
    /// The node of the whole statement.
    pub fn root(&self) -> Node<'_> {
        self.node(self.tree.root())
    }

    /// The tree as dfns draws it. It fails if the drawing would be too large to be of use.
    pub fn draw(&self) -> Result<String, Error> {
        self.render(TreeFormat::Box)
    }

    pub(super) fn node(&self, id: NodeId) -> Node<'_> {
        Node { owner: self, id }
    }

    fn render(&self, format: TreeFormat) -> Result<String, Error> {
        let view = View::new(self.table(), &self.source, &self.tokens, Ok(&self.tree));
        view.render(format, MAX_CELLS).map_err(Error::of)
    }

    fn table(&self) -> &crate::table::Table {
        &self.table.0
    }
}

impl<'a> Node<'a> {
    /// The name of its category.
    pub fn category(self) -> &'a str {
        self.owner.table().category_name(self.owner.tree[self.id].category)
    }

    /// The action of the bond or bracket that made it, if the table gives one.
    pub fn action(self) -> Option<&'a str> {
        self.owner.tree.action(self.id, self.owner.table())
    }

    /// The text that it covers.
    pub fn text(self) -> &'a str {
        &self.owner.source.text()[self.span()]
    }

    /// The bytes that it covers, in the text without a byte-order mark and with `\n` line ends.
    pub fn span(self) -> Range<usize> {
        self.owner.tree[self.id].span.range()
    }

    /// The indices of the tokens that it covers, among those of the whole tree.
    pub fn tokens(self) -> Range<usize> {
        let tree = &self.owner.tree;
        let edge = |is_left: bool| {
            let mut id = self.id;
            loop {
                match tree[id].kind {
                    NodeKind::Leaf { token } => return token as usize,
                    NodeKind::Bracket { open, close, .. } => {
                        return if is_left { open } else { close } as usize;
                    }
                    NodeKind::Bond { left, right, .. } => id = if is_left { left } else { right },
                }
            }
        };
        edge(true)..edge(false) + 1
    }

    /// Its children, from left to right.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Node<'a>> {
        self.owner.tree[self.id].children().map(move |id| Node { id, ..self })
    }
}

impl PartialEq for Tree {
    fn eq(&self, other: &Tree) -> bool {
        let categories = |tree: &Tree| -> Vec<String> {
            tree.tree.post_order().map(|id| tree.node(id).category().to_owned()).collect()
        };
        let [one, another] = [self, other].map(|tree| (tree.to_string(), categories(tree)));
        one == another
    }
}

impl Eq for Tree {}

impl fmt::Display for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.render(TreeFormat::Sexp).map_err(|_| fmt::Error)?.trim_end())
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} at {:?}", self.category(), self.span())
    }
}
