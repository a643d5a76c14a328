//! The classified tokens that a tree's leaves and brackets point to.

use crate::source::Span;
use crate::table::{BracketId, Category};

/// A piece of text, with the part that it plays in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub span: Span,
    pub class: TokenClass,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum TokenClass {
    Item(Category),
    Open(BracketId),
    /// Closes any bracket whose closer has the same spelling.
    Close(BracketId),
}
