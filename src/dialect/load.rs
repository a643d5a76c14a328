//! Finds a dialect's manifest and table, and checks them against each other and the runtime.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::manifest::{Manifest, Name, TokenRule, span_of};
use super::{Action, BUILT_IN, CheckedRule, Dialect, Runtime, profile};
use crate::array::Class;
use crate::primitive::vocabulary;
use crate::scan::{Scanner, Spelling, compile_pattern};
use crate::source::{Diagnostic, Source, Span, nearest, nearest_file};
use crate::table::{self, Category, Table};

pub(crate) const MANIFEST_FILE: &str = "dialect.toml";

/// The scanner numbers its rules and spellings in 16 bits.
const MAX_RULES: usize = 10_000;

/// The Rust code that a manifest may ask for. It is handed in, since it is built on this module.
pub(crate) struct Runtimes {
    /// What the `runtime` key may name. Each has the name of the built-in dialect that it serves.
    pub named: &'static [(&'static str, &'static Runtime)],
    /// That of a manifest with no such key.
    pub data_only: &'static Runtime,
}

impl Dialect {
    /// Checks a manifest against its table, or against `table` if that is given. A `prelude` that
    /// is given is likewise used in place of its own.
    pub fn new(
        runtimes: &'static Runtimes,
        manifest_source: Rc<Source>,
        table: Option<Rc<Source>>,
        prelude: Option<Rc<Source>>,
    ) -> Result<Rc<Dialect>, Vec<Diagnostic>> {
        let helped = |mistake| super::slips::with_help(mistake, &manifest_source);
        Dialect::checked(runtimes, manifest_source.clone(), table, prelude)
            .map_err(|mistakes| mistakes.into_iter().map(helped).collect())
    }

    fn checked(
        runtimes: &'static Runtimes,
        manifest_source: Rc<Source>,
        table: Option<Rc<Source>>,
        prelude: Option<Rc<Source>>,
    ) -> Result<Rc<Dialect>, Vec<Diagnostic>> {
        let one = |error| vec![error];
        let mut manifest = Manifest::parse(&manifest_source).map_err(one)?;
        let runtime = find_runtime(runtimes, &mut manifest, &manifest_source)?;
        let prelude = match prelude {
            Some(_) if !runtime.extends_data => {
                return Err(one(Diagnostic::new(
                    "a dialect that has a `runtime` cannot have a prelude",
                )));
            }
            None => own_prelude(&manifest, &manifest_source).map_err(one)?,
            given => given,
        };
        let is_own_table = table.is_none();
        let table_source =
            table.map_or_else(|| own_table(&manifest, &manifest_source), Ok).map_err(one)?;
        let own = || Table::load(&own_table(&manifest, &manifest_source).ok()?).ok();
        // Texts in hand must not make a manifest read a file.
        let may_read = table_source.path().is_some() || table_source.is_standard_input();
        let table = Table::load_over(&table_source, || (may_read && !is_own_table).then(own)?)?;
        let table_source = Rc::new(table.source().clone());
        // Beside its own table a manifest may have a slip. With another, the pair is at fault.
        if !is_own_table && let Some(error) = lacking_categories(&manifest, &table) {
            return Err(one(error));
        }

        let mut checker = ManifestChecker {
            source: &manifest_source,
            table: &table,
            runtime,
            mistakes: Vec::new(),
        };
        let rules = manifest.tokens.iter().map(|rule| checker.rule(rule)).collect();
        let scanner = checker.scanner(&manifest.tokens);
        manifest.names.all().for_each(|name| _ = checker.category(name));
        // An action of a dialect that is only data may be any meaning, which its runtime checks.
        if !runtime.extends_data {
            checker.unknown_actions(runtimes, &table_source);
        }
        checker.misplaced_actions(&table_source);
        let mut mistakes = checker.mistakes;

        let observer = Default::default();
        let bond_actions = table.rules().map(|rule| runtime.action(table.action(rule))).collect();
        let dialect = Rc::new(Dialect {
            manifest,
            manifest_source,
            table,
            prelude,
            scanner,
            rules,
            bond_actions,
            runtime,
            runtimes,
            observer,
        });
        mistakes.extend((runtime.mistakes)(&dialect));
        mistakes.extend(dialect.manifest.advice.mistakes(&dialect.manifest_source));
        if mistakes.is_empty() { Ok(dialect) } else { Err(mistakes) }
    }
}

/// Whether a name that is not a built-in one is the path of a dialect, rather than of a table.
pub(crate) fn is_dialect_path(name: &str) -> bool {
    let path = Path::new(name);
    table::built_in(name).is_none()
        && (has_extension(path, "toml") || path.join(MANIFEST_FILE).exists())
}

/// The text of a table, given a built-in name, its path, or the path of the dialect that has it.
pub(crate) fn find_table(name: &str) -> Result<Rc<Source>, Diagnostic> {
    if !is_dialect_path(name) {
        return table::find(name);
    }
    let source = manifest_source(name)?;
    own_table(&Manifest::parse(&source)?, &source)
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// The text of a manifest, given a built-in name, its path, or the path of its folder.
pub(crate) fn manifest_source(name: &str) -> Result<Rc<Source>, Diagnostic> {
    if let Some(dialect) = BUILT_IN.iter().find(|dialect| dialect.name == name) {
        return Ok(Rc::new(Source::new(format!("{name}/{MANIFEST_FILE}"), dialect.manifest)));
    }
    let path = PathBuf::from(name);
    if has_extension(&path, "bg") && !path.is_dir()
        || table::built_in(name).is_some() && !path.exists()
    {
        return Err(Diagnostic::new(format!("`{name}` is a table, not a dialect")).help(format!(
            "choose it with `--table {name}`; by itself it can parse, but not run"
        )));
    }
    if !path.exists() && path.components().count() == 1 && path.extension().is_none() {
        let error =
            Diagnostic::unknown("dialect", name, BUILT_IN.iter().map(|dialect| dialect.name));
        return Err(error
            .note(format!("a dialect of your own is named by the path of its {MANIFEST_FILE}")));
    }
    Source::read(&if path.is_dir() { path.join(MANIFEST_FILE) } else { path }).map(Rc::new)
}

fn find_runtime(
    runtimes: &Runtimes,
    manifest: &mut Manifest,
    source: &Rc<Source>,
) -> Result<&'static Runtime, Vec<Diagnostic>> {
    let Some(name) = &manifest.runtime else {
        return Ok(runtimes.data_only);
    };
    let owner = BUILT_IN.iter().find(|dialect| dialect.name == name.get_ref());
    let runtime = runtimes.named.iter().find(|(own, _)| own == name.get_ref());
    let (Some(owner), Some(&(_, runtime))) = (owner, runtime) else {
        let known = runtimes.named.iter().map(|(name, _)| *name);
        let error = Diagnostic::unknown("runtime", name.get_ref(), known);
        return Err(vec![error.at(source, span_of(name))]);
    };
    if let Some(key) = manifest.key_for_data_only().filter(|_| !runtime.extends_data) {
        let error = Diagnostic::new(format!("`{key}` is only for a dialect that has no `runtime`"));
        return Err(vec![error.at(source, span_of(name))]);
    }
    let mistakes = profile::mistakes(manifest, source, name, (owner, runtime));
    if runtime.extends_data && manifest.procedure.is_none() {
        let original = Manifest::parse(&Rc::new(Source::new(owner.name, owner.manifest)));
        manifest.inherit(original.map_err(|error| vec![error])?);
    }
    if mistakes.is_empty() { Ok(runtime) } else { Err(mistakes) }
}

fn own_table(manifest: &Manifest, source: &Rc<Source>) -> Result<Rc<Source>, Diagnostic> {
    let name = manifest.table.get_ref();
    if table::built_in(name).is_some() {
        return table::find(name);
    }
    let folder = source.path().and_then(Path::parent).unwrap_or(Path::new(""));
    let path = folder.join(name);
    let read = if path.exists() { Source::read(&path) } else { Err(missing_table(name, &path)) };
    read.map(Rc::new).map_err(|error| match error.location() {
        Some(_) => error,
        None => error.at(source, span_of(&manifest.table)),
    })
}

fn own_prelude(manifest: &Manifest, source: &Rc<Source>) -> Result<Option<Rc<Source>>, Diagnostic> {
    let Some(key) = &manifest.prelude else {
        return Ok(None);
    };
    let name = key.get_ref();
    let built_in = BUILT_IN.iter().find(|own| own.name == name).and_then(|own| own.prelude);
    let read = match (built_in, source.path().and_then(Path::parent)) {
        (Some(text), _) => Ok(Source::new(format!("{name}/prelude"), text)),
        (None, Some(folder)) => Source::read(&folder.join(name)),
        (None, None) => Err(Diagnostic::new(
            "this manifest is in no folder, so its prelude must be given with it",
        )),
    };
    read.map(|prelude| Some(Rc::new(prelude))).map_err(|error| match error.location() {
        Some(_) => error,
        None => error.at(source, span_of(key)),
    })
}

/// The report of a manifest's table `name`, which would be at `path`.
fn missing_table(name: &str, path: &Path) -> Diagnostic {
    let error = Diagnostic::new(format!(
        "there is no built-in table `{name}`, and no file {}",
        path.display()
    ))
    .note("the path of a table is taken from the manifest's folder");
    let with_extension = path.with_extension("bg");
    let file =
        if with_extension.is_file() { Some(with_extension) } else { nearest_file(&with_extension) };
    let file = file.and_then(|file| Some(Path::new(name).with_file_name(file.file_name()?)));
    let built_in = || nearest(name, table::built_in_names()).map(PathBuf::from);
    match file.or_else(built_in) {
        Some(meant) => error.help(format!("did you mean `{}`?", meant.display())),
        None => error,
    }
}

/// One report for all the categories that a manifest names and a table does not declare.
fn lacking_categories(manifest: &Manifest, table: &Table) -> Option<Diagnostic> {
    let of_tokens = manifest.tokens.iter().flat_map(|rule| [&rule.category, &rule.prefix_category]);
    let named = of_tokens.flatten().chain(manifest.names.all()).map(|name| name.get_ref().as_str());
    let lacking: BTreeSet<&str> = named.filter(|name| table.category(name).is_none()).collect();
    let noun = if lacking.len() == 1 { "a category" } else { "categories" };
    (!lacking.is_empty()).then(|| {
        let (table, dialect) = (table.source().name(), manifest.name.get_ref());
        let names = Vec::from_iter(lacking).join(" ");
        Diagnostic::new(format!("{table} lacks {noun} that the dialect {dialect} needs: {names}"))
            .help("declare what is missing in the table's first section, or choose another dialect")
    })
}

/// Why a bond or a bracket cannot stand for a primitive of this class, if it cannot.
pub(crate) fn unfit_action(class: Class, is_on_bracket: bool) -> Option<Diagnostic> {
    let message = match (class, is_on_bracket) {
        (Class::Function, _) | (Class::Conjunction, false) | (Class::Adverb, true) => return None,
        (_, true) => "a bracket can stand for a function, or a modifier of one operand",
        (_, false) => "a bond can stand for a function, or a modifier of two operands",
    };
    Some(Diagnostic::new(message))
}

/// Gathers every mistake in a manifest, so that they are reported together.
struct ManifestChecker<'a> {
    source: &'a Rc<Source>,
    table: &'a Table,
    runtime: &'static Runtime,
    mistakes: Vec<Diagnostic>,
}

impl ManifestChecker<'_> {
    fn report(&mut self, error: Diagnostic, span: Span) {
        self.mistakes.push(error.at(self.source, span));
    }

    fn rule(&mut self, rule: &TokenRule) -> CheckedRule {
        let kinds = self.runtime.kinds.iter().copied();
        let kind = kinds.clone().find(|kind| kind == rule.kind.get_ref()).unwrap_or_else(|| {
            self.report(
                Diagnostic::unknown("kind of token", rule.kind.get_ref(), kinds),
                span_of(&rule.kind),
            );
            ""
        });
        if rule.pattern.is_none() && rule.spellings.is_none() && rule.means.is_empty() {
            let message = "this rule matches nothing: give it `pattern`, `spellings` or `means`";
            self.report(Diagnostic::new(message), span_of(&rule.kind));
        }
        let mut category = |name: &Option<Name>| self.category(name.as_ref()?);
        CheckedRule {
            kind,
            category: category(&rule.category),
            prefix_category: category(&rule.prefix_category),
        }
    }

    fn category(&mut self, name: &Name) -> Option<Category> {
        let table = self.table;
        table.category(name.get_ref()).or_else(|| {
            let known = table.category_names();
            self.report(Diagnostic::unknown("category", name.get_ref(), known), span_of(name));
            None
        })
    }

    fn scanner(&mut self, rules: &[TokenRule]) -> Scanner {
        let (mut spellings, mut patterns) = (Vec::new(), Vec::new());
        for (rule, keys) in (0..).zip(rules.iter().take(MAX_RULES)) {
            if let Some(pattern) = &keys.pattern {
                match compile_pattern(pattern.get_ref()) {
                    Ok(compiled) => patterns.push((rule, compiled)),
                    Err(reason) => self.report(Diagnostic::new(reason), span_of(pattern)),
                }
            }
            for (text, meaning, declared) in keys.all_spellings() {
                if text.is_empty() {
                    self.report(Diagnostic::new("a spelling cannot be empty"), declared);
                } else {
                    spellings.push(Spelling {
                        text: text.into(),
                        meaning: meaning.into(),
                        rule,
                        declared,
                    });
                }
            }
        }
        if rules.len().max(spellings.len()) > MAX_RULES {
            let message =
                format!("a manifest may have {MAX_RULES} token rules and as many spellings");
            self.report(Diagnostic::new(message), Span::default());
            spellings.clear();
        }
        Scanner::new(spellings, patterns)
    }

    fn unknown_actions(&mut self, runtimes: &Runtimes, table_source: &Rc<Source>) {
        let known = || self.runtime.all_actions().map(|(name, _)| name);
        for (action, span) in self.table.actions() {
            let is_on_bracket = self.table.bracket_actions().any(|(_, own)| own == span);
            let mistake = match vocabulary::named(action) {
                _ if self.runtime.action(Some(action)) != Action::Meaning => None,
                Some(primitive) => unfit_action(primitive.class(), is_on_bracket),
                None => runtimes
                    .borrowed_action(action)
                    .or_else(|| Some(Diagnostic::unknown("action", action, known()))),
            };
            self.mistakes.extend(mistake.map(|mistake| mistake.at(table_source, span)));
        }
    }

    fn misplaced_actions(&mut self, table_source: &Rc<Source>) {
        for (action, span) in self.table.bracket_actions() {
            if Action::named(action).is_some_and(Action::needs_bond) {
                let message =
                    format!("`{action}` needs the two sides of a bond, and this is a bracket");
                self.mistakes.push(Diagnostic::new(message).at(table_source, span));
            }
        }
    }
}
