//! `gerth test`: run transcripts.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::arguments::ReportFormat;
use super::language::Choice;
use super::outcome::{Error, Outcome, complain, print, status};
use crate::dialect::{BUILT_IN, Language};
use crate::lab;
use crate::source::{Diagnostic, Source, Span, write_atomically};
use crate::transcript::{self, fenced_blocks};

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
pub(super) struct Arguments {
    /// Transcripts, or Markdown files
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    language: Choice,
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

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let (mut passed, mut differing) = (0, 0);
    // One of each, so that its table tallies all the files.
    let mut languages: Vec<Rc<Language>> = Vec::new();
    for path in &arguments.files {
        let source = Rc::new(Source::read(path)?);
        let mut outcome = transcript::Outcome::default();
        for (language, part) in transcripts(&arguments.language, &source)? {
            let index = languages
                .iter()
                .position(|known| known.name == language.name)
                .unwrap_or_else(|| {
                    languages.push(language);
                    languages.len() - 1
                });
            if arguments.coverage {
                languages[index].table().start_tally();
            }
            outcome.run(&source, part, &languages[index])?;
        }
        passed += outcome.passed;
        differing += outcome.mismatches.len();
        if !arguments.update {
            outcome.mismatches.iter().for_each(|mismatch| complain(mismatch.diagnostic(&source)));
        } else if !outcome.mismatches.is_empty() {
            let failed =
                |error| Diagnostic::new(format!("cannot update {}: {error}", path.display()));
            write_atomically(path, outcome.updated(&source).as_bytes()).map_err(failed)?;
        }
    }
    if passed + differing == 0 {
        return Err(Diagnostic::new("these files hold no transcript").into());
    }
    let verb = if arguments.update { "updated" } else { "failed" };
    for language in languages.iter().filter(|_| arguments.coverage) {
        arguments.format.print(&lab::coverage(language.table()))?;
    }
    if arguments.format == ReportFormat::Text {
        print(format_args!("{passed} passed, {differing} {verb}\n"))?;
    }
    status(differing == 0 || arguments.update)
}

/// The parts of a file that are transcripts, each with its language.
fn transcripts(choice: &Choice, source: &Source) -> Result<Vec<(Rc<Language>, Span)>, Error> {
    if source
        .path()
        .and_then(Path::extension)
        .is_none_or(|extension| !extension.eq_ignore_ascii_case("md"))
    {
        return Ok(vec![(
            Rc::new(choice.load_one(Some(source))?),
            Span::new(0, source.text().len()),
        )]);
    }
    let chosen = (!choice.is_empty()).then(|| choice.load_one(None).map(Rc::new)).transpose()?;
    let mut found = Vec::new();
    for (tag, part) in fenced_blocks(source.text()) {
        let is_tagged = |language: &&Rc<Language>| {
            language.dialect().is_some_and(|dialect| dialect.name() == tag)
        };
        if let Some(language) = chosen.as_ref().filter(is_tagged) {
            found.push((language.clone(), part));
        } else if BUILT_IN.iter().any(|dialect| dialect.name == tag) {
            found.push((Rc::new(Language::named(tag)?), part));
        }
    }
    Ok(found)
}
