//! Why tokens did not reduce.

use super::{NodeId, Tree};
use crate::source::Span;
use crate::table::{BracketId, Order};

/// A reduction that stopped short.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub reason: Reason,
    /// The nodes that were made before it stopped.
    pub forest: Tree,
    /// The items that were left, inside the brackets where it stopped.
    pub pieces: Vec<NodeId>,
    /// Those brackets, unless it stopped outside all.
    pub within: Option<BracketId>,
    pub order: Order,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// There were no tokens.
    Empty,
    /// Several pieces were left.
    NoBond,
    /// One piece was left, of a category that is not a goal.
    Incomplete,
    /// The bracket has no rule for its one piece, or for being empty.
    Refused {
        bracket: BracketId,
        span: Span,
    },
    Unclosed {
        bracket: BracketId,
        open: Span,
    },
    Unopened {
        close: Span,
    },
    Mismatched {
        bracket: BracketId,
        open: Span,
        close: Span,
    },
}
