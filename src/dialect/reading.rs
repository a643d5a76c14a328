//! What a table makes of a text: a tree, or the pieces of one, for each statement.

use std::rc::Rc;

use super::preview::describe_assumptions;
use super::{Dialect, Preview};
use crate::array::Class;
use crate::reduce::{Failure, Order, Token, reduce};
use crate::source::{Diagnostic, Source};
use crate::table::Table;
use crate::tree::{Tree, View};

/// A preview, reduced.
pub(crate) struct Reading<'a> {
    table: &'a Table,
    source: &'a Rc<Source>,
    pub statements: Vec<(Vec<Token>, Result<Tree, Failure>)>,
    pub errors: Vec<Diagnostic>,
    assumed: Vec<(String, Class)>,
}

impl<'a> Reading<'a> {
    /// Enough errors to work on, from a file that may be in another language altogether.
    const MAX_ERRORS: usize = 20;

    /// Reduces the tokens of each statement, in the table's own order unless `order` is given.
    pub fn new(
        table: &'a Table,
        source: &'a Rc<Source>,
        tokens: Result<Vec<Vec<Token>>, Diagnostic>,
        order: Option<Order>,
    ) -> Self {
        Reading::of(table, source, tokens.into(), order)
    }

    /// The same, for the lines of a preview.
    pub fn of(
        table: &'a Table,
        source: &'a Rc<Source>,
        preview: Preview,
        order: Option<Order>,
    ) -> Self {
        let Preview { lines, mut errors, assumed, .. } = preview;
        errors.truncate(Self::MAX_ERRORS);
        let mut statements = Vec::new();
        for tokens in lines {
            let outcome = reduce(table, &tokens, order.unwrap_or(table.order()));
            if errors.len() < Self::MAX_ERRORS {
                errors.extend(match &outcome {
                    Ok(tree) => tree.error(table, source),
                    Err(failure) => Some(failure.diagnostic(table, source)),
                });
            }
            statements.push((tokens, outcome));
        }
        errors.sort_by_key(|error| error.location().map(|place| place.span.start));
        Reading { table, source, statements, errors, assumed }
    }

    /// The same, with the advice of its dialect on each error, if it has a dialect.
    pub fn advised_by(mut self, dialect: Option<&Rc<Dialect>>) -> Self {
        if let Some(dialect) = dialect {
            self.errors = self.errors.into_iter().map(|it| dialect.explain_mistake(it)).collect();
        }
        self
    }

    /// A sentence that says which classes the trees rest on, if any had to be assumed.
    pub fn assumptions(&self) -> Option<String> {
        describe_assumptions(&self.assumed)
    }

    pub fn views(&self) -> Vec<View<'_>> {
        let statements = self.statements.iter();
        statements
            .map(|(tokens, outcome)| View::new(self.table, self.source, tokens, outcome.as_ref()))
            .collect()
    }
}
