//! Loading a language, and the questions that can be put to it.

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use super::{Difference, Error, Finding, Limits, Report, Search, Session, Table, Tree, report};
use crate::runtime;
use crate::source::Source;

/// A binding table, by itself or with a dialect's tokens and meanings. Clones are cheap.
///
/// ```
/// let ivy = gerth::Language::load("ivy")?;
/// assert_eq!(ivy.parse("x = 3; 10 - x")?[1].to_string(), "(A (AF 10 -) x)");
/// assert_eq!(ivy.session()?.run("1/3 + 1/6")?, "1/2\n");
/// # Ok::<(), gerth::Error>(())
/// ```
#[derive(Clone)]
pub struct Language {
    inner: Rc<runtime::Language>,
    /// A copy of the inner one's, which trees can share and take to other threads.
    table: Table,
}

impl Language {
    /// Loads a built-in dialect or table by its name, or a `.bg` file or `dialect.toml` by its
    /// path.
    pub fn load(name_or_path: &str) -> Result<Language, Error> {
        runtime::Language::named(name_or_path).map(Language::new).map_err(Error::of_all)
    }

    /// Reads the text of a table, whose tokens are the ones that it declares.
    pub fn from_table(text: &str) -> Result<Language, Error> {
        runtime::Language::from_texts("table", None, text).map(Language::new).map_err(Error::of_all)
    }

    /// A dialect from the texts of its manifest, its table and perhaps its prelude. No file is read,
    /// whatever the manifest names.
    pub fn from_texts(
        manifest: &str,
        table: &str,
        prelude: Option<&str>,
    ) -> Result<Language, Error> {
        runtime::Language::from_parts("dialect", Some(manifest), table, prelude)
            .map(Language::new)
            .map_err(Error::of_all)
    }

    /// The same dialect on another table.
    ///
    /// ```
    /// let school = gerth::Language::load("school")?;
    /// // A blank line starts a new strength, and that makes division group from the right.
    /// let text = school.table_text().replace("\nFACTOR:value", "\n\nFACTOR:value");
    /// assert_eq!(school.session()?.run("8/4/2")?, "1\n");
    /// assert_eq!(school.with_table(&text)?.session()?.run("8/4/2")?, "4\n");
    /// # Ok::<(), gerth::Error>(())
    /// ```
    pub fn with_table(&self, text: &str) -> Result<Language, Error> {
        let dialect = self.inner.dialect();
        let manifest = dialect.map(|dialect| dialect.manifest_text());
        let prelude = dialect.and_then(|dialect| Some(dialect.prelude()?.text()));
        runtime::Language::from_parts(&self.inner.name, manifest, text, prelude)
            .map(Language::new)
            .map_err(Error::of_all)
    }

    /// The table, as it was written.
    pub fn table_text(&self) -> &str {
        self.inner.table().source().text()
    }

    /// Its table.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// The tree of each statement. To a table by itself, the whole text is one statement.
    pub fn parse(&self, text: &str) -> Result<Vec<Tree>, Error> {
        let source = super::decode("<text>", text)?;
        let reading = self.inner.read(&source, None);
        if !reading.errors.is_empty() {
            return Err(Error::of_all(reading.errors));
        }
        let source = Arc::new(Source::clone(&source));
        let trees = reading.statements.into_iter().filter_map(|(tokens, tree)| {
            Some(Tree {
                table: self.table.clone(),
                source: source.clone(),
                tokens,
                tree: tree.ok()?,
            })
        });
        Ok(trees.collect())
    }

    /// Looks for idle categories, dead and shadowed cells, and order hazards, as `gerth check`
    /// does.
    ///
    /// ```
    /// let language = gerth::Language::from_table("A a\nB b\n\nA:A→A")?;
    /// assert_eq!(language.check()[0].kind, "unconsumed-category");
    /// # Ok::<(), gerth::Error>(())
    /// ```
    pub fn check(&self) -> Vec<Finding> {
        self.check_with(&Search::default()).found
    }

    /// The same, with options, and with word of whether the answer is complete.
    pub fn check_with(&self, search: &Search) -> Report<Finding> {
        self.table.check_as(&self.inner.grammar(), search)
    }

    /// A shortest expression for each way in which the two behave differently, as `gerth diff`
    /// gives.
    pub fn diff(&self, other: &Language) -> Vec<Difference> {
        self.diff_with(other, &Search::default()).found
    }

    /// The same, with options, and with word of whether the answer is complete.
    pub fn diff_with(&self, other: &Language, search: &Search) -> Report<Difference> {
        let tree = |side: usize, text: &str| {
            let language = [self, other][side];
            let only = language.parse(text).ok().filter(|trees| trees.len() == 1);
            only.and_then(|mut trees| trees.pop()).or_else(|| language.table.parse(text).ok())
        };
        report::diff([&self.inner.grammar(), &other.inner.grammar()], search, tree)
    }

    /// Starts a session with no variables. It fails for a table by itself, which cannot run.
    pub fn session(&self) -> Result<Session, Error> {
        self.session_with(&Limits::default())
    }

    /// The same, within other limits.
    pub fn session_with(&self, limits: &Limits) -> Result<Session, Error> {
        self.inner.runnable().and_then(|dialect| Session::start(dialect, limits)).map_err(Error::of)
    }

    fn new(inner: runtime::Language) -> Language {
        Language { table: Table(Arc::new(inner.table().clone())), inner: Rc::new(inner) }
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("Language").field(&self.inner.name).finish()
    }
}
