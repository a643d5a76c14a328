//! Finding a table from examples of what it should do.

use super::{Error, Search, Table};
use crate::lab::infer;
use crate::source::Diagnostic;

/// A table that [`Table::infer`] found, and what the examples leave open.
///
/// ```
/// use gerth::{Search, Table};
///
/// let tokens: Table = "A a b c\nF +\nAF".parse()?;
/// let examples = "(A (AF a +) (A (AF b +) c))";
/// let inference = tokens.infer(examples, &Search::default())?;
/// assert_eq!(inference.table.parse("a+b+c")?.to_string(), examples);
/// assert!(inference.is_minimal);
///
/// let at_odds = format!("{examples}\n(A (AF (A (AF a +) b) +) c)");
/// let conflict = tokens.infer(&at_odds, &Search::default()).unwrap_err();
/// assert_eq!(conflict.conflicting_lines(), [1, 2]);
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inference {
    /// A table that meets every example. It keeps the comments and the layout of the given one.
    pub table: Table,
    /// A sentence for each way in which its bonds differ from those of the given table.
    pub changes: Vec<String>,
    /// Whether it is proved that no table has fewer strengths or, if the given table had bonds,
    /// fewer changes.
    pub is_minimal: bool,
    /// For each question that the examples leave open, two more examples, either of which would
    /// settle it. The table meets the first.
    pub undecided: Vec<[String; 2]>,
}

impl Table {
    /// Finds a table with these tokens, categories and brackets that meets every example, and that
    /// keeps as many of these bonds as it can, as `gerth infer` does.
    ///
    /// There is an example on each line, in any form that the command takes, such as a [`Tree`] as it
    /// displays. If no table meets them all, the error has a smallest set of
    /// [conflicting lines](Error::conflicting_lines).
    ///
    /// [`Tree`]: crate::Tree
    pub fn infer(&self, examples: &str, search: &Search) -> Result<Inference, Error> {
        let examples = super::decode("examples", examples)?;
        let order = search.order.map(|order| order.inner());
        let options = infer::InferOptions { order, effort: search.effort, ..Default::default() };
        match infer::infer(&self.0, &examples, options).map_err(Error::of_all)? {
            infer::Inference::Table(found) => Ok(Inference {
                table: found.text.parse()?,
                changes: found.changes.into_iter().map(|change| change.message).collect(),
                is_minimal: found.minimal,
                undecided: found.open.into_iter().map(|question| question.examples).collect(),
            }),
            infer::Inference::Conflict(conflict) => {
                let lines = conflict.examples.iter().map(|example| example.line).collect();
                let error = Error::of(Diagnostic::new("no table meets all of the examples"));
                Err(error.of_conflict(lines, conflict.to_string()))
            }
        }
    }
}
