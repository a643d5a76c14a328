//! `gerth diff`: find where two tables disagree.

use std::path::Path;

use super::arguments::ReportFormat;
use super::language::{Language, LanguageChoice};
use super::outcome::{CommandError, CommandResult, status};
use super::search::{FindingsShown, SearchDepth};
use super::trial::running_grammar;
use crate::lab::{self, Matching};
use crate::source::Diagnostic;

const EXAMPLES: &str = "\
Examples:
  gerth diff dyalog apl2
  gerth diff dfns mine.bg --all
  gerth diff -d apl --table apl --table mine.bg     one dialect on two tables
  gerth diff ivy bqn --format json
  gerth diff bqn mine.bg --on src/                  what the change does to programs
  gerth diff bqn mine.bg --on src/ --rewrite        and the parentheses that undo it
  gerth diff mine.bg spec.ebnf                      a table against a written grammar";

/// Compare two tables, by their cells and by expressions that they read differently
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct DiffArguments {
    /// A table or a dialect: a built-in name or a path
    #[arg(requires = "second", conflicts_with = "LanguageChoice")]
    first: Option<String>,
    /// The one to compare it with, or a grammar in a .ebnf file
    second: Option<String>,
    #[command(flatten)]
    languages: LanguageChoice,
    #[command(flatten)]
    depth: SearchDepth,
    #[command(flatten)]
    shown: FindingsShown,
    /// What stands for what [default: tokens, or roles for tables that are spelled differently]
    #[arg(long)]
    matching: Option<Matching>,
    #[command(flatten)]
    programs: super::migrate::MigrateArguments,
    #[command(flatten)]
    grammar: super::specification::SpecificationArguments,
    /// How to show the differences
    #[arg(short, long, value_enum, default_value_t)]
    format: ReportFormat,
}

pub(super) fn run(arguments: &DiffArguments) -> CommandResult {
    let DiffArguments { first, second, depth, programs, matching, grammar, format, .. } = arguments;
    let needs_tables = programs.are_given() || matching.is_some();
    if let Some(names) = grammar.chosen([first, second], needs_tables)? {
        return depth.search(|effort| grammar.run(names, effort.depth, *format));
    }
    let [first, second] = languages(arguments)?;
    let mut grammars = [running_grammar(&first), running_grammar(&second)];
    if arguments.format == ReportFormat::Json {
        // Scripts get the files whose lines are cited, as from every other command.
        [grammars[0].name, grammars[1].name] =
            [&first, &second].map(|language| language.table().source().name().to_owned());
    } else if let [Some(one), Some(other)] =
        [&first, &second].map(|language| Path::new(&language.name).file_name())
        && one != other
    {
        // The names head columns, so they lose their folders unless only those tell them apart.
        [grammars[0].name, grammars[1].name] = [one, other].map(|name| name.display().to_string());
    }
    if programs.are_given() {
        return programs.run([&first, &second], grammars.map(|grammar| grammar.name), *format);
    }
    let report =
        arguments.depth.search(|effort| lab::diff(grammars.each_ref(), arguments.matching, effort));
    let detail = arguments.shown.detail(report.differences.len())?;
    arguments.format.print_as(report.shown(detail), &report)?;
    status(report.is_empty())
}

fn languages(arguments: &DiffArguments) -> Result<[Language; 2], CommandError> {
    if let (Some(first), Some(second)) = (&arguments.first, &arguments.second) {
        return Ok([Language::named(first)?, Language::named(second)?]);
    }
    arguments.languages.load_with_default(None)?.try_into().map_err(|_| {
        let error = Diagnostic::new("this command takes two languages");
        CommandError::Usage(
            error.help("name two tables or dialects, as in `gerth diff dyalog apl2`"),
        )
    })
}
