//! A table with a way of cutting text into its tokens: a dialect's, or the table's own.

use std::rc::Rc;

use crate::dialect::{BUILT_IN, Dialect, Hints, Preview, Reading, find_table, is_dialect_path};
use crate::lab::Grammar;
use crate::reduce::{Order, TableLexicon, Token};
use crate::source::{Diagnostic, Source};
use crate::table::Table;

pub(crate) struct Language {
    /// What the user called it.
    pub name: String,
    syntax: TableOrDialect,
}

enum TableOrDialect {
    Bare(Box<Table>),
    Dialect(Rc<Dialect>),
}

impl Language {
    /// The language of an argument that may name a table or a dialect.
    pub fn named(name: &str) -> Result<Language, Vec<Diagnostic>> {
        if BUILT_IN.iter().any(|dialect| dialect.name == name) || is_dialect_path(name) {
            Language::of_dialect(name, None)
        } else {
            Language::bare(name)
        }
    }

    pub fn bare(name: &str) -> Result<Language, Vec<Diagnostic>> {
        let table = Table::load(&find_table(name).map_err(|error| vec![error])?)?;
        Ok(Language::from_table(name, table))
    }

    pub fn of_dialect(name: &str, table: Option<&str>) -> Result<Language, Vec<Diagnostic>> {
        let source = table.map(find_table).transpose().map_err(|error| vec![error])?;
        let label = table.map_or_else(|| name.to_owned(), |table| format!("{name} on {table}"));
        Ok(Language::from_dialect(&label, super::load(name, source)?))
    }

    /// The language of a table and perhaps a manifest that are in hand, so that no file is read.
    pub fn from_texts(
        name: &str,
        manifest: Option<&str>,
        table: &str,
    ) -> Result<Language, Vec<Diagnostic>> {
        Language::from_parts(name, manifest, table, None)
    }

    /// The same, with a prelude in place of any that the manifest names.
    pub fn from_parts(
        name: &str,
        manifest: Option<&str>,
        table: &str,
        prelude: Option<&str>,
    ) -> Result<Language, Vec<Diagnostic>> {
        let source = |name, text: &str| {
            Source::decode(name, text.as_bytes()).map(Rc::new).map_err(|error| vec![error])
        };
        let table = source("table", table)?;
        let prelude = prelude.map(|text| source("prelude", text)).transpose()?;
        Ok(match manifest {
            None => Language::from_table(name, Table::load(&table)?),
            Some(text) => Language::from_dialect(
                name,
                Dialect::new(&super::RUNTIMES, source("manifest", text)?, Some(table), prelude)?,
            ),
        })
    }

    pub fn from_table(name: &str, table: Table) -> Language {
        Language { name: name.to_owned(), syntax: TableOrDialect::Bare(Box::new(table)) }
    }

    pub fn from_dialect(name: &str, dialect: Rc<Dialect>) -> Language {
        Language { name: name.to_owned(), syntax: TableOrDialect::Dialect(dialect) }
    }

    pub fn dialect(&self) -> Option<&Rc<Dialect>> {
        match &self.syntax {
            TableOrDialect::Bare(_) => None,
            TableOrDialect::Dialect(dialect) => Some(dialect),
        }
    }

    /// The dialect, for a caller that is about to run a program.
    pub fn runnable(&self) -> Result<&Rc<Dialect>, Diagnostic> {
        self.dialect().ok_or_else(|| Diagnostic::new("a table by itself can parse, but not run"))
    }

    pub fn table(&self) -> &Table {
        match &self.syntax {
            TableOrDialect::Bare(table) => table,
            TableOrDialect::Dialect(dialect) => dialect.table(),
        }
    }

    /// The language as the lab sees it.
    pub fn grammar(&self) -> Grammar<'_> {
        let grammar = Grammar::new(&self.name, self.table());
        match self.dialect() {
            Some(_) => grammar.spoken_by(self),
            None => grammar,
        }
    }

    pub fn read<'a>(&'a self, source: &'a Rc<Source>, order: Option<Order>) -> Reading<'a> {
        Reading::of(self.table(), source, self.preview(source, &Hints::default()), order)
            .advised_by(self.dialect())
    }

    /// The tokens of each statement, or the first reason why there are none.
    pub fn statements(&self, source: &Rc<Source>) -> Result<Vec<Vec<Token>>, Diagnostic> {
        self.preview(source, &Hints::default()).complete()
    }

    /// To a bare table, the whole text is one statement.
    pub fn preview(&self, source: &Rc<Source>, hints: &Hints) -> Preview {
        match &self.syntax {
            TableOrDialect::Bare(table) => {
                TableLexicon::new(table).tokens(source).map(|all| vec![all]).into()
            }
            TableOrDialect::Dialect(dialect) => dialect.preview(source, hints),
        }
    }
}
