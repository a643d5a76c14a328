//! `gerth diff TABLE GRAMMAR.ebnf`: find where a table and a written grammar disagree.

use std::path::Path;
use std::rc::Rc;

use super::arguments::ReportFormat;
use super::language::Language;
use super::outcome::{CommandError, CommandResult, status};
use crate::lab::ebnf::{Reach, compare};
use crate::source::{Diagnostic, Source};

#[derive(clap::Args)]
#[group(id = "Specification")]
pub(super) struct SpecificationArguments {
    /// Against a grammar, use only these tokens and categories, which lets the search go further
    #[arg(long, value_name = "WORDS", allow_hyphen_values = true)]
    tokens: Option<String>,
}

impl SpecificationArguments {
    /// The table and the grammar, if either name is that of a grammar. `needs_tables` says that
    /// some other flag would then be of no use.
    pub(super) fn chosen<'a>(
        &self,
        [one, other]: [&'a Option<String>; 2],
        needs_tables: bool,
    ) -> Result<Option<[&'a str; 2]>, CommandError> {
        let mut orders =
            one.iter().zip(other).flat_map(|(one, other)| [[&**one, other], [other, one]]);
        let misuse = |message: &str| Err(CommandError::Usage(Diagnostic::new(message)));
        match orders.find(|names| is_grammar(names[1])) {
            Some(_) if needs_tables => {
                misuse("`--on` and `--matching` need two tables, and this is a grammar")
            }
            None if self.tokens.is_some() => misuse("`--tokens` needs a grammar, in a .ebnf file"),
            names => Ok(names),
        }
    }

    pub(super) fn run(
        &self,
        [table, grammar]: [&str; 2],
        depth: Option<u8>,
        format: ReportFormat,
    ) -> CommandResult {
        let language = Language::named(table)?;
        let grammar = Rc::new(Source::read(Path::new(grammar))?);
        let only: Option<Vec<String>> =
            self.tokens.as_ref().map(|words| words.split_whitespace().map(str::to_owned).collect());
        let reach =
            Reach { tokens: depth.map(usize::from), only: only.as_deref(), ..Reach::default() };
        let report = compare(language.table(), &grammar, reach)?;
        format.print(&report)?;
        status(report.differences.is_empty())
    }
}

fn is_grammar(name: &str) -> bool {
    let extension = Path::new(name).extension().unwrap_or_default();
    ["ebnf", "bnf"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}
