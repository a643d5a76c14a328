//! Dialects: a manifest, a table, and a runtime that gives them meaning.

mod action;
mod advice;
mod borrowing;
mod built_in;
mod declarations;
pub(crate) mod glossary;
pub(crate) mod interpreter;
mod load;
pub(crate) mod manifest;
mod meanings;
mod preview;
pub(crate) mod profile;
mod reading;
mod slips;

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

pub(crate) use action::Action;
pub(crate) use built_in::{BUILT_IN, implied_by};
pub(crate) use glossary::{Article, all_primitives};
pub(crate) use interpreter::{Interpreter, Mode, Runtime};
pub(crate) use load::{
    MANIFEST_FILE, Runtimes, find_table, is_dialect_path, manifest_source, unfit_action,
};
pub(crate) use manifest::Keyboard;
use manifest::Manifest;
pub(crate) use preview::{CLASS_WORDS, ClassSearch, Hints, Preview};
pub(crate) use reading::Reading;

use crate::array::Profile;
use crate::eval::Host;
use crate::reduce::{Token, TokenClass, reduce};
use crate::scan::{Lexeme, Scanner, Spelling};
use crate::source::{Diagnostic, Source};
use crate::table::{BracketId, Category, RuleId, Table};
use crate::tree::Tree;

/// A manifest and a table that have been checked against each other, with their runtime.
pub(crate) struct Dialect {
    pub manifest: Manifest,
    pub manifest_source: Rc<Source>,
    pub table: Table,
    prelude: Option<Rc<Source>>,
    pub scanner: Scanner,
    /// One for each token rule of the manifest.
    pub rules: Vec<CheckedRule>,
    /// One for each bond of the table.
    bond_actions: Vec<Action>,
    runtime: &'static Runtime,
    /// All that there are, for the report of a word that only another knows.
    pub runtimes: &'static Runtimes,
    observer: RefCell<Option<Observer>>,
}

/// Is told the tokens of each statement that runs.
type Observer = Rc<dyn Fn(&Rc<Source>, &[Token])>;

/// A token rule, with its names looked up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CheckedRule {
    /// One of the runtime's kinds.
    pub kind: &'static str,
    pub category: Option<Category>,
    pub prefix_category: Option<Category>,
}

impl Dialect {
    pub fn name(&self) -> &str {
        self.manifest.name.get_ref()
    }

    pub fn description(&self) -> &str {
        &self.manifest.description
    }

    /// The text of the manifest, comments and all, with another name and other files.
    pub fn manifest_renamed(&self, name: &str, table: &str, prelude: &str) -> String {
        let mut edits =
            vec![(self.manifest.name.span(), name), (self.manifest.table.span(), table)];
        edits.extend(self.manifest.prelude.iter().map(|own| (own.span(), prelude)));
        edits.sort_by_key(|(range, _)| std::cmp::Reverse(range.start));
        let mut text = self.manifest_source.text().to_owned();
        for (range, value) in edits {
            text.replace_range(range, &toml::Value::from(value).to_string());
        }
        text
    }

    pub fn manifest_text(&self) -> &str {
        self.manifest_source.text()
    }

    /// Definitions in the dialect's own language.
    pub fn prelude(&self) -> Option<&Rc<Source>> {
        self.prelude.as_ref()
    }

    /// Whether all its texts are those of a built-in dialect.
    pub fn is_built_in(&self) -> bool {
        let prelude = self.prelude().map(|prelude| prelude.text());
        BUILT_IN.iter().any(|own| {
            own.manifest == self.manifest_text()
                && own.prelude == prelude
                && crate::table::built_in(own.name) == Some(self.table.source().text())
        })
    }

    pub fn keyboard(&self) -> Option<&Keyboard> {
        self.manifest.keyboard.as_ref()
    }

    pub fn table(&self) -> &Table {
        &self.table
    }

    pub fn scanner(&self) -> &Scanner {
        &self.scanner
    }

    pub fn runtime(&self) -> &'static Runtime {
        self.runtime
    }

    /// The profile with which a program starts.
    pub fn profile(&self) -> Profile {
        self.manifest.profile.to_profile()
    }

    pub fn rule(&self, lexeme: Lexeme) -> CheckedRule {
        self.rules[usize::from(lexeme.rule)]
    }

    #[inline]
    pub fn bond_action(&self, rule: RuleId) -> Action {
        self.bond_actions[rule.index()]
    }

    /// A category that the runtime cannot do without.
    pub fn category(&self, name: &str) -> Result<Category, Diagnostic> {
        self.table.category(name).ok_or_else(|| self.table_lacks("category", name))
    }

    /// The opener of a bracket that the runtime cannot do without.
    pub fn opener(&self, spelling: &str) -> Result<BracketId, Diagnostic> {
        self.table.bracket(spelling).ok_or_else(|| self.table_lacks("bracket", spelling))
    }

    /// The class of a token that means either end of one of the table's brackets.
    pub fn bracket(&self, meaning: &str) -> Result<TokenClass, Diagnostic> {
        let opener = self.table.bracket(meaning).map(TokenClass::Open);
        let class = opener.or_else(|| self.table.closer(meaning).map(TokenClass::Close));
        class.ok_or_else(|| self.table_lacks("bracket", meaning))
    }

    fn table_lacks(&self, what: &str, name: &str) -> Diagnostic {
        let (table, dialect) = (self.table.source().name(), self.name());
        Diagnostic::new(format!(
            "{table} has no {what} `{name}`, which the dialect {dialect} needs"
        ))
    }

    /// What a runtime makes of each of the scanner's spellings. A mistake is placed in the
    /// manifest.
    pub fn interpret_spellings<T>(
        &self,
        interpret: impl Fn(&CheckedRule, &Spelling) -> Result<T, Diagnostic>,
    ) -> Result<Vec<T>, Diagnostic> {
        let placed = |spelling: &Spelling| {
            interpret(&self.rules[usize::from(spelling.rule)], spelling)
                .map_err(|error| error.at(&self.manifest_source, spelling.declared))
        };
        self.scanner.spellings().iter().map(placed).collect()
    }

    pub fn start(self: &Rc<Self>, host: Host) -> Result<Box<dyn Interpreter>, Diagnostic> {
        (self.runtime.start)(self.clone(), host)
    }

    /// What a new session would make of a program.
    pub fn preview(self: &Rc<Self>, source: &Rc<Source>, hints: &Hints) -> Preview {
        match self.start(Host::new(io::sink())) {
            Ok(mut session) => session.preview(source, hints),
            Err(error) => Preview::from(Err(error)),
        }
    }

    /// The classified tokens of each statement, with every unknown name in its likeliest class.
    pub fn statements(self: &Rc<Self>, source: &Rc<Source>) -> Result<Vec<Vec<Token>>, Diagnostic> {
        self.preview(source, &Hints::searching(ClassSearch::Nowhere)).complete()
    }

    pub fn observer(&self) -> Option<Observer> {
        self.observer.borrow().clone()
    }

    /// Only statements that are parsed from now on will report to it.
    pub fn set_observer(&self, observer: Option<Observer>) {
        self.observer.replace(observer);
    }

    /// Reduces a statement that is to be run, and so refuses a tree with an error in it.
    pub fn reduce(&self, source: &Rc<Source>, tokens: &[Token]) -> Result<Tree, Diagnostic> {
        let table = &self.table;
        let tree = reduce(table, tokens, table.order())
            .map_err(|failure| failure.diagnostic(table, source))?;
        tree.error(table, source).map_or(Ok(tree), Err)
    }
}
