//! Loading a language, and the questions that can be put to it.

use std::fmt;
use std::rc::Rc;

use super::{Error, Session, Tree};
use crate::lab::{self, Effort, Subject};
use crate::runtime;
use crate::source::Source;

/// A binding table, by itself or with a dialect's tokens and meanings. Clones are cheap.
#[derive(Clone)]
pub struct Language(pub(super) Rc<runtime::Language>);

/// Something that [`Language::check`] found in a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// As in the JSON of `gerth check`: `order-hazard`, for one.
    pub kind: String,
    /// An explanation for people.
    pub message: String,
    /// For an order hazard, a shortest expression that shows it.
    pub expression: Option<String>,
}

/// An expression that only one of two languages accepts, or that they group differently.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The expression, as each of the two languages spells it.
    pub expressions: [String; 2],
    /// Whether each accepts it.
    pub accepted: [bool; 2],
    /// An explanation for people.
    pub cause: String,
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
        let manifest = self.0.dialect().map(|dialect| dialect.manifest_text());
        runtime::Language::from_texts(&self.0.name, manifest, text)
            .map(Language::new)
            .map_err(Error::of_all)
    }

    /// The table, as it was written.
    pub fn table_text(&self) -> &str {
        self.0.table().source().text()
    }

    /// The tree of each statement. To a table by itself, the whole text is one statement.
    pub fn parse(&self, text: &str) -> Result<Vec<Tree>, Error> {
        let source = Rc::new(Source::decode("<text>", text.as_bytes()).map_err(Error::of)?);
        let reading = self.0.read(&source, None);
        if !reading.errors.is_empty() {
            return Err(Error::of_all(reading.errors));
        }
        let statements = reading.statements.into_iter();
        let trees = statements.filter_map(|(tokens, tree)| {
            Some(Tree { language: self.clone(), source: source.clone(), tokens, tree: tree.ok()? })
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
        let report = lab::check(&self.0.grammar(), self.0.table().order(), Effort::default());
        let findings = report.findings.into_iter().map(|finding| Finding {
            kind: finding.kind.to_owned(),
            message: finding.message,
            expression: match finding.subject {
                Subject::Hazard(hazard) => Some(hazard.expression),
                _ => None,
            },
        });
        findings.collect()
    }

    /// A shortest expression for each way in which the two behave differently, as `gerth diff`
    /// gives.
    pub fn diff(&self, other: &Language) -> Vec<Difference> {
        let report = lab::diff([&self.0.grammar(), &other.0.grammar()], None, Effort::default());
        let differences = report.differences.into_iter().map(|difference| Difference {
            accepted: difference.readings.each_ref().map(|reading| reading.accepted),
            expressions: difference.readings.map(|reading| reading.expression),
            cause: difference.cause,
        });
        differences.collect()
    }

    /// Starts a session with no variables. It fails for a table by itself, which cannot run.
    pub fn session(&self) -> Result<Session, Error> {
        self.0.runnable().and_then(Session::start).map_err(Error::of)
    }

    fn new(language: runtime::Language) -> Language {
        Language(Rc::new(language))
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("Language").field(&self.0.name).finish()
    }
}
