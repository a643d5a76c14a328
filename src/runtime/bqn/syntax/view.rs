//! The trees of a program, and what their nodes mean in BQN.

use std::ops::Range;
use std::rc::Rc;

use super::tokens::{NameId, Role, TokenMeaning, Tokens};
use crate::dialect::{Action, Dialect};
use crate::front::driver::{self, Names, Unparsed};
use crate::front::lower::{Clause, Syntax};
use crate::reduce::Token;
use crate::source::{Diagnostic, Source};
use crate::tree::{NodeId, Tree};

pub(in crate::runtime::bqn) const ACTIONS: &[(&str, Action)] = &[
    ("left", Action::LeftArgument),
    ("key", Action::RightSide),
    ("field", Action::Field),
    ("export", Action::Export),
    ("then", Action::RightSide),
    ("if", Action::Predicate),
    ("body", Action::RightSide),
    ("case", Action::Header),
    ("else", Action::RightSide),
];

/// A statement as the driver sees it. Cutting has classified it, since no role depends on a value.
struct ClassifiedStatement<'a> {
    dialect: &'a Dialect,
    source: &'a Rc<Source>,
    tokens: &'a [Token],
}

impl Unparsed for ClassifiedStatement<'_> {
    type Notes = ();

    fn dialect(&self) -> &Dialect {
        self.dialect
    }

    fn source(&self) -> &Rc<Source> {
        self.source
    }

    fn classify(&self, _: &mut impl Names) -> Result<(Vec<Token>, ()), Diagnostic> {
        Ok((self.tokens.to_vec(), ()))
    }
}

/// A program, reduced to one tree for each statement.
pub(super) struct ParsedProgram<'a> {
    dialect: &'a Dialect,
    pub source: &'a Rc<Source>,
    /// Without the tokens themselves, whose classes and spans are now in the trees.
    pub tokens: Tokens,
    trees: Vec<Tree>,
}

impl<'a> ParsedProgram<'a> {
    pub fn new(
        dialect: &'a Dialect,
        source: &'a Rc<Source>,
        mut tokens: Tokens,
    ) -> Result<ParsedProgram<'a>, Diagnostic> {
        let classified = std::mem::take(&mut tokens.tokens);
        let reduce = |words: &Range<usize>| {
            let statement =
                ClassifiedStatement { dialect, source, tokens: &classified[words.clone()] };
            let parsed = driver::parse(&statement, &mut ())?;
            driver::report(&statement, &parsed);
            Ok(parsed.tree)
        };
        let trees = tokens.statements.iter().map(reduce).collect::<Result<_, Diagnostic>>()?;
        Ok(ParsedProgram { dialect, source, trees, tokens })
    }

    pub fn view(&self, statement: usize) -> StatementView<'_> {
        let syntax = Syntax::new(self.dialect, &self.trees[statement], self.source);
        StatementView {
            syntax,
            parsed: self,
            statement,
            first_token: self.tokens.statements[statement].start,
        }
    }

    pub fn views(&self) -> impl ExactSizeIterator<Item = StatementView<'_>> {
        (0..self.trees.len()).map(|statement| self.view(statement))
    }

    pub fn name(&self, symbol: NameId) -> &Rc<str> {
        &self.tokens.names[symbol as usize]
    }
}

/// One top-level statement.
#[derive(Clone, Copy)]
pub(super) struct StatementView<'a> {
    pub syntax: Syntax<'a>,
    pub parsed: &'a ParsedProgram<'a>,
    pub statement: usize,
    first_token: usize,
}

impl<'a> StatementView<'a> {
    pub fn root(&self) -> NodeId {
        self.syntax.tree.root()
    }

    /// The position in the program of a leaf's token, or of a bracket's opener.
    pub fn token(&self, node: NodeId) -> Option<usize> {
        Some(self.first_token + self.syntax.first_token(node)?)
    }

    pub fn term(&self, node: NodeId) -> Option<&'a TokenMeaning> {
        Some(&self.parsed.tokens.terms[self.token(node)?])
    }

    pub fn is_mark(&self, node: NodeId, mark: char) -> bool {
        matches!(self.term(node), Some(TokenMeaning::Mark(own)) if *own == mark)
    }

    /// Whether the node is a pair of braces that hold a function or a modifier.
    pub fn is_called_block(&self, node: NodeId) -> bool {
        matches!(self.term(node), Some(TokenMeaning::OpenBlock(role)) if *role != Role::Subject)
    }

    /// The items of a strand, a list or an array.
    pub fn items(&self, node: NodeId) -> Result<Vec<NodeId>, Diagnostic> {
        if self.syntax.sides(node).is_some() {
            return Ok(self.syntax.spine(node, Action::Strand));
        }
        let clauses =
            self.syntax.inner(node).map(|all| self.syntax.clauses(all, &[Action::Sequence]));
        let item = |own: Clause| match own.is_predicate {
            true => Err(self.syntax.misplaced_predicate(own.node)),
            false => Ok(own.node),
        };
        clauses.into_iter().flatten().map(item).collect()
    }

    pub fn error(&self, node: NodeId, message: impl Into<String>) -> Diagnostic {
        self.syntax.error(node, message)
    }
}
