//! `gerth test`: run transcripts.

use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde::Serialize;

use super::arguments::ReportFormat;
use super::language::{LanguageChoice, only};
use super::outcome::{CommandError, CommandResult, complain, status};
use crate::dialect::BUILT_IN;
use crate::lab::{self, Coverage};
use crate::runtime::Language;
use crate::source::{Diagnostic, Location, Source, Span, excerpt};
use crate::transcript::{self, HOW_TO_INDENT, Stretches, code_blocks};

const EXAMPLES: &str = "\
A transcript has input at the margin, and under it the output, indented by a tab.
In a Markdown file, each fenced block that is tagged with a dialect's name is one.

Examples:
  gerth test tests/*.ivy
  gerth test --table mine.bg trees.txt --update     write down today's output
  gerth test tests/*.ivy --coverage                 which cells do they fire?
  gerth test manual.md";

/// Run transcripts, and compare their output with what is written in them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct TestArguments {
    /// Transcripts, whose extensions give the default dialect, or Markdown files
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    language: LanguageChoice,
    /// Replace each output that differs with the actual one
    #[arg(long)]
    update: bool,
    /// Show which cells of the table fired, and which never did
    #[arg(long)]
    coverage: bool,
    /// How to show the coverage
    #[arg(short, long, value_enum, default_value_t, requires = "coverage")]
    format: ReportFormat,
}

#[derive(Default, Serialize)]
struct TestTotals {
    passed: usize,
    failed: usize,
    updated: usize,
    /// The blocks of code that are in no language at hand.
    skipped: usize,
    coverage: Vec<Coverage>,
    #[serde(skip)]
    skipped_tags: BTreeSet<String>,
    #[serde(skip)]
    is_update: bool,
}

pub(super) fn run(arguments: &TestArguments) -> CommandResult {
    let mut summary = TestTotals { is_update: arguments.update, ..TestTotals::default() };
    let mut languages = Languages::new(&arguments.language)?;
    for path in &arguments.files {
        let source = Rc::new(Source::read(path)?);
        let mut outcome = transcript::TranscriptOutcome::default();
        for (language, part) in transcripts(&source, &mut languages, &mut summary)? {
            if arguments.coverage {
                language.table().start_tally();
            }
            outcome.run(&source, part, &language)?;
        }
        summary.passed += outcome.passed;
        for &span in &outcome.doubtful_lines {
            let place = Location { source: source.clone(), span };
            complain(format_args!("warning: {place}: this line ran as input; {HOW_TO_INDENT}"));
        }
        if !arguments.update {
            summary.failed += outcome.mismatches.len();
            outcome.mismatches.iter().for_each(|mismatch| complain(mismatch.diagnostic(&source)));
        } else if !outcome.mismatches.is_empty() {
            summary.updated += outcome.mismatches.len();
            outcome.update(&source)?;
        }
    }
    let unused = languages.unused().map(|name| format!("no block is tagged `{name}`"));
    let is_empty = summary.passed + summary.failed + summary.updated == 0;
    if let Some(message) = unused.or(is_empty.then(|| "these files hold no transcript".into())) {
        return Err(summary
            .skips()
            .into_iter()
            .fold(Diagnostic::new(message), Diagnostic::note)
            .into());
    }
    if arguments.coverage {
        summary.coverage =
            languages.used.iter().map(|language| lab::coverage(language.table())).collect();
    }
    arguments.format.print(&summary)?;
    status(summary.failed == 0)
}

/// The parts of a file that are transcripts, each with its language.
fn transcripts(
    source: &Source,
    languages: &mut Languages,
    summary: &mut TestTotals,
) -> Result<Vec<(Rc<Language>, Stretches)>, CommandError> {
    let extension = source.path().and_then(Path::extension).unwrap_or_default();
    if !["md", "markdown", "mdown", "mkd", "mdx"]
        .iter()
        .any(|markdown| extension.eq_ignore_ascii_case(markdown))
    {
        return Ok(vec![(languages.of_file(source)?, Span::new(0, source.text().len()).into())]);
    }
    let mut found = Vec::new();
    for block in code_blocks(source.text()) {
        let mut words = block.info.split([' ', '\t', ',']);
        let name = words.next().unwrap_or_default();
        let tag = if words.any(|word| word == "ignore") { &block.info } else { name };
        if let Some(language) = languages.of_tag(tag)? {
            found.push((language, block.contents));
        } else {
            summary.skipped += 1;
            summary.skipped_tags.insert(if tag.is_empty() {
                "untagged".into()
            } else {
                excerpt(tag)
            });
        }
    }
    Ok(found)
}

/// Keeps one of each language, so that its table tallies all the files.
struct Languages<'a> {
    choice: &'a LanguageChoice,
    /// What `-d` asks for.
    chosen: Option<Rc<Language>>,
    used: Vec<Rc<Language>>,
}

impl<'a> Languages<'a> {
    fn new(choice: &'a LanguageChoice) -> Result<Self, CommandError> {
        let chosen =
            choice.has_dialect().then(|| choice.load_one(None).map(Rc::new)).transpose()?;
        Ok(Languages { choice, chosen, used: Vec::new() })
    }

    fn of_file(&mut self, source: &Source) -> Result<Rc<Language>, CommandError> {
        let language = match &self.chosen {
            Some(chosen) => chosen.clone(),
            None => Rc::new(self.choice.load_one(Some(source))?),
        };
        Ok(self.keep(language))
    }

    /// A block's tag implies its dialect, as a file's extension does.
    fn of_tag(&mut self, tag: &str) -> Result<Option<Rc<Language>>, CommandError> {
        let built_in = BUILT_IN.iter().find(|dialect| dialect.name.eq_ignore_ascii_case(tag));
        let is_tagged = |language: &&Rc<Language>| {
            language.dialect().is_some_and(|dialect| dialect.name().eq_ignore_ascii_case(tag))
        };
        let language = match (self.chosen.iter().chain(&self.used).find(is_tagged), built_in) {
            (Some(language), _) => language.clone(),
            (None, None) => return Ok(None),
            (None, Some(own)) if self.chosen.is_some() => Rc::new(Language::named(own.name)?),
            (None, Some(own)) => Rc::new(only(self.choice.load_with_default(Some(own.name))?)?),
        };
        Ok(Some(self.keep(language)))
    }

    fn keep(&mut self, language: Rc<Language>) -> Rc<Language> {
        if let Some(known) = self.used.iter().find(|known| known.name == language.name) {
            return known.clone();
        }
        self.used.push(language.clone());
        language
    }

    /// The name of the dialect that was asked for, if nothing ran in it.
    fn unused(&self) -> Option<&str> {
        let chosen = self.chosen.as_ref()?;
        let is_used = self.used.iter().any(|used| used.name == chosen.name);
        chosen.dialect().filter(|_| !is_used).map(|dialect| dialect.name())
    }
}

impl TestTotals {
    /// As in "2 blocks skipped (sh, toml)".
    fn skips(&self) -> Option<String> {
        let tags: Vec<&str> = self.skipped_tags.iter().map(String::as_str).collect();
        (self.skipped > 0).then(|| {
            format!("{} skipped ({})", lab::counted(self.skipped, "block"), tags.join(", "))
        })
    }
}

impl fmt::Display for TestTotals {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.coverage.iter().try_for_each(|table| write!(out, "{table}"))?;
        let (count, verb) =
            if self.is_update { (self.updated, "updated") } else { (self.failed, "failed") };
        let skips = self.skips().map(|skips| format!(", {skips}")).unwrap_or_default();
        writeln!(out, "{} passed, {count} {verb}{skips}", self.passed)
    }
}
