//! `gerth prop`: test the parser's invariants on a table.

use super::arguments::ReportFormat;
use super::language::Named;
use super::outcome::{CommandResult, status};
use super::trial::running_grammar;
use crate::lab;

const EXAMPLES: &str = "\
The status is 1 if a law fails, or a property that the table claims. A table chooses its claims with
`@claim`, and states laws of its own with `@law`.

Examples:
  gerth prop dfns
  gerth prop mine.bg --cases 10000 --seed 7";

/// Test laws and properties on random expressions, and shrink what fails
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct PropArguments {
    #[command(flatten)]
    language: Named,
    /// How many expressions to try for each claim
    #[arg(long, value_name = "N", default_value_t = 500)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    cases: u32,
    /// The same seed gives the same expressions
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How to show the results
    #[arg(short, long, value_enum, default_value_t)]
    format: ReportFormat,
}

pub(super) fn run(arguments: &PropArguments) -> CommandResult {
    let language = arguments.language.load()?;
    let report = lab::prop(&running_grammar(&language), arguments.cases, arguments.seed);
    arguments.format.print(&report)?;
    status(report.all_hold())
}
