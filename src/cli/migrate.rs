//! `gerth diff A B --on FILE…`: find what a change of table does to programs, and rewrite them.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::ReportFormat;
use super::assume::Assumptions;
use super::language::Language;
use super::outcome::{CommandError, CommandResult, status};
use crate::dialect::{BUILT_IN, Dialect, Hints, Preview, implied_by};
use crate::lab::migration::{Migration, MigrationReport, OldProgram};
use crate::reduce::{TableLexicon, Token};
use crate::runtime;
use crate::source::{Diagnostic, Source, Span, edit_file};

#[derive(clap::Args)]
#[group(id = "Programs")]
#[command(mut_arg("assume", |assume| assume.requires("on")))]
pub(super) struct MigrateArguments {
    /// Compare how the two tables read these programs, or all the programs in these folders
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["depth", "matching"])]
    on: Vec<PathBuf>,
    /// Add to those files the fewest parentheses that keep their meaning under the second table
    #[arg(long, requires = "on")]
    rewrite: bool,
    /// Report the rewriting, and leave the files as they are
    #[arg(long, requires = "rewrite")]
    dry_run: bool,
    #[command(flatten)]
    assumptions: Assumptions,
}

impl MigrateArguments {
    pub(super) fn are_given(&self) -> bool {
        !self.on.is_empty()
    }

    pub(super) fn run(
        &self,
        languages: [&Language; 2],
        names: [String; 2],
        format: ReportFormat,
    ) -> CommandResult {
        let chosen = languages.into_iter().find_map(Language::dialect).cloned();
        let mut report = MigrationReport::new(names.clone(), self.rewrite.then_some(!self.dry_run));
        let files = programs(&self.on, chosen.as_deref(), &mut report)?;
        let mut by_dialect: BTreeMap<Option<&str>, Vec<Rc<Source>>> = BTreeMap::new();
        for path in &files {
            match Source::read_argument(path) {
                Ok(source) => by_dialect
                    .entry(implied_by(&source).filter(|_| chosen.is_none()))
                    .or_default()
                    .push(Rc::new(source)),
                Err(error) => report.fail(&path.display().to_string(), &error),
            }
        }
        let bar = progress_bar(
            by_dialect.values().flatten().map(|source| source.text().len() as u64).sum(),
        );
        for (implied, sources) in by_dialect {
            let dialects = match (&chosen, implied) {
                (Some(chosen), _) => Some(on_both_tables(&chosen.manifest_source, languages)?),
                (None, Some(name)) => {
                    let own = runtime::load(name, None)
                        .and_then(|own| on_both_tables(&own.manifest_source, languages));
                    let note = |errors: Vec<Diagnostic>| {
                        format!(
                            "Read the {name} files by the tables' own tokens, since {}.",
                            errors[0].message()
                        )
                    };
                    own.map_err(|errors| report.notes.push(note(errors))).ok()
                }
                (None, None) => None,
            };
            let readers = dialects.as_ref().map_or(languages, <[Language; 2]>::each_ref);
            let mut migration =
                Migration::new(readers.map(Language::table), names.each_ref().map(String::as_str));
            for source in sources {
                migrate(self, &source, readers, &mut migration, &mut report);
                bar.inc(source.text().len() as u64);
            }
        }
        bar.finish_and_clear();
        format.print(&report)?;
        status(report.is_clean())
    }
}

fn migrate(
    arguments: &MigrateArguments,
    source: &Rc<Source>,
    [old, new]: [&Language; 2],
    migration: &mut Migration<'_>,
    report: &mut MigrationReport,
) {
    let hints = arguments.assumptions.hints();
    let [before, after] = [old, new].map(|language| preview(language, source, &hints));
    let place = |error: &Diagnostic| error.location().map(|location| location.span);
    let in_both: BTreeSet<_> = after.errors.iter().map(place).collect();
    for error in before.errors.iter().filter(|error| in_both.contains(&place(error))) {
        report.fail(source.name(), error);
    }
    let guessed = before.assumed.iter().chain(&after.assumed).map(|(name, _)| name.as_str());
    let text = OldProgram { source, lines: &before.lines, guessed: guessed.collect() };
    let survey = migration.survey(&text, &after.lines);
    let rewrite = arguments
        .rewrite
        .then(|| migration.rewrite(&text, &survey, |text| preview(new, text, &hints).lines));
    let written = rewrite.filter(|rewrite| {
        arguments.dry_run
            || rewrite.edits.is_empty()
            || edit_file(source, &rewrite.edits)
                .map_err(|error| report.fail(source.name(), &error))
                .is_ok()
    });
    report.add(&text, survey, written.as_ref());
}

/// The lines of a program. To a bare table, each line of the text is one.
fn preview(language: &Language, source: &Rc<Source>, hints: &Hints) -> Preview {
    if language.dialect().is_some() {
        return language.preview(source, hints);
    }
    let (lexicon, mut preview, mut offset) =
        (TableLexicon::new(language.table()), Preview::default(), 0);
    for line in source.text().split_inclusive('\n') {
        let placed = |span: Span| Span { start: span.start + offset, end: span.end + offset };
        match lexicon.tokens(&Rc::new(Source::new("", line))) {
            Ok(tokens) => preview.lines.push(
                tokens.iter().map(|&token| Token { span: placed(token.span), ..token }).collect(),
            ),
            Err(error) => {
                let span = error.location().map(|location| location.span).unwrap_or_default();
                preview.errors.push(error.at(source, placed(span)));
            }
        }
        offset += line.len() as u32;
    }
    preview
}

/// Each language as a dialect: its own if it is one, and otherwise that of the manifest.
fn on_both_tables(
    manifest: &Rc<Source>,
    languages: [&Language; 2],
) -> Result<[Language; 2], Vec<Diagnostic>> {
    let [old, new] = languages.map(|language| {
        let table = || Some(Rc::new(language.table().source().clone()));
        let dialect = language
            .dialect()
            .cloned()
            .map_or_else(|| runtime::from_sources(manifest.clone(), table()), Ok);
        dialect.map(|dialect| Language::from_dialect(&language.name, dialect))
    });
    Ok([old?, new?])
}

/// The files that are named, and the programs in the folders that are, each once. In a folder,
/// links and hidden files are passed over, so that a rewriting stays inside it.
fn programs(
    paths: &[PathBuf],
    dialect: Option<&Dialect>,
    report: &mut MigrationReport,
) -> Result<Vec<PathBuf>, CommandError> {
    let runtime = dialect
        .and_then(|dialect| dialect.manifest.runtime.as_ref())
        .map(|name| name.get_ref().as_str());
    let is_meant =
        |name: &str| dialect.is_none_or(|dialect| dialect.name() == name || runtime == Some(name));
    let built_in =
        BUILT_IN.iter().filter(|known| is_meant(known.name)).flat_map(|known| known.extensions);
    let extensions: BTreeSet<&str> = built_in.copied().chain(dialect.map(Dialect::name)).collect();
    let is_program = |path: &Path| {
        path.extension()
            .is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
    };
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            // Nothing is rewritten if a name is mistyped.
            if path != "-" && !path.exists() {
                Source::read(path)?;
            }
            files.push(path.clone());
            continue;
        }
        let (mut folders, first) = (vec![path.clone()], files.len());
        while let Some(folder) = folders.pop() {
            let entries = fs::read_dir(&folder).map_err(|error| {
                report.fail(&folder.display().to_string(), &Diagnostic::new(error.to_string()))
            });
            let is_hidden = |name: &OsStr| name.as_encoded_bytes().starts_with(b".");
            for entry in entries
                .into_iter()
                .flatten()
                .flatten()
                .filter(|entry| !is_hidden(&entry.file_name()))
            {
                match entry.file_type() {
                    Ok(kind) if kind.is_dir() => folders.push(entry.path()),
                    Ok(kind) if kind.is_file() && is_program(&entry.path()) => {
                        files.push(entry.path())
                    }
                    _ => {}
                }
            }
        }
        if files.len() == first {
            let known =
                Vec::from_iter(extensions.iter().map(|known| format!(".{known}"))).join(" ");
            let error = Diagnostic::new(format!("{} holds no programs", path.display()));
            return Err(error
                .help(format!(
                    "name the files themselves, or give them one of the extensions {known}"
                ))
                .into());
        }
        files[first..].sort();
    }
    let mut seen = BTreeSet::new();
    files.retain(|path| seen.insert(fs::canonicalize(path).unwrap_or_else(|_| path.clone())));
    Ok(files)
}

/// A bar on standard error, if that is a terminal and there is much to read.
fn progress_bar(bytes: u64) -> ProgressBar {
    const WORTH_A_BAR: u64 = 2_000_000;
    let style = ProgressStyle::with_template("{wide_bar} {percent}% {eta}");
    match style {
        Ok(style) if bytes >= WORTH_A_BAR => ProgressBar::new(bytes).with_style(style),
        _ => ProgressBar::hidden(),
    }
}
