//! Why tokens did not reduce, and how to say so.

use std::rc::Rc;

use super::{NodeId, Tree};
use crate::source::{Diagnostic, Source, Span, excerpt};
use crate::table::{BracketId, Table};

/// A reduction that stopped short.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub reason: Reason,
    /// The nodes that were made before it stopped.
    pub forest: Tree,
    /// The items that were left, inside the brackets where it stopped.
    pub pieces: Vec<NodeId>,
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

impl Failure {
    pub(crate) fn diagnostic(&self, table: &Table, source: &Rc<Source>) -> Diagnostic {
        let text = |span| excerpt(source.slice(span));
        let at = |span, message: String| Diagnostic::new(message).at(source, span);
        match self.reason {
            Reason::Empty => at(Span::default(), "there is nothing to parse".to_owned()),
            Reason::Unopened { close } => {
                at(close, format!("`{}` has no opening bracket", text(close)))
            }
            Reason::Unclosed { bracket, open } => {
                at(open, format!("`{}` is never closed", text(open)))
                    .help(format!("add `{}`", table[bracket].close))
            }
            Reason::Mismatched { bracket, open, close } => {
                let (line, column) = source.line_column(open.start);
                at(close, format!("expected `{}`, found `{}`", table[bracket].close, text(close)))
                    .note(format!(
                        "`{}` is still open, from line {line}, column {column}",
                        text(open)
                    ))
            }
            // An error category seldom binds any further, so it is the cause of what is left.
            _ if let Some(error) = self.forest.error(table, source) => error,
            Reason::NoBond => self.no_bond(table, source),
            _ if let Some(&piece) = self.pieces.first()
                && let Some(rule) = self.forest.rule(piece, table)
                && let Some(message) = &rule.message =>
            {
                at(self.forest[piece].span, message.clone())
            }
            Reason::Incomplete => {
                let piece = self.pieces[0];
                let described = self.forest.describe(piece, table, source);
                at(self.forest[piece].span, format!("{described} is not a complete expression"))
            }
            Reason::Refused { span, .. } => match self.pieces.first() {
                Some(&piece) => at(
                    span,
                    format!(
                        "these brackets cannot hold {}",
                        self.forest.describe(piece, table, source)
                    ),
                ),
                None => at(span, "these brackets cannot be empty".to_owned()),
            },
        }
    }

    fn no_bond(&self, table: &Table, source: &Rc<Source>) -> Diagnostic {
        const SHOWN: usize = 8;
        let describe = |&piece: &NodeId| self.forest.describe(piece, table, source);
        let is_unbound = |pair: &&[NodeId]| {
            table.cell(self.forest[pair[0]].category, self.forest[pair[1]].category).is_none()
        };
        let pair = self.pieces.windows(2).find(is_unbound).unwrap_or(&self.pieces);
        let diagnostic = Diagnostic::new(format!(
            "no bond between {} and {}",
            describe(&pair[0]),
            describe(&pair[1])
        ))
        .at(source, self.forest[pair[0]].span.to(self.forest[pair[1]].span));
        if self.pieces.len() == 2 {
            return diagnostic;
        }
        let shown: Vec<String> = self.pieces.iter().take(SHOWN).map(describe).collect();
        let rest = if self.pieces.len() > SHOWN { ", …" } else { "" };
        diagnostic.note(format!(
            "{} pieces are left: {}{rest}",
            self.pieces.len(),
            shown.join(", ")
        ))
    }
}
