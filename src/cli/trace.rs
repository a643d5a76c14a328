//! `gerth trace`: show each step of a reduction.

use super::arguments::{ProgramInput, ReportFormat};
use super::assume::Assumptions;
use super::language::LanguageChoice;
use super::outcome::{CommandError, CommandResult, status};
use crate::reduce::Order;
use crate::tree::MAX_CELLS;

const EXAMPLES: &str = "\
Each step shows the items, their categories with the strength of each pair ‹between them›, the items
that bind, and the line of the table that says so.

Examples:
  gerth trace --table dfns -e '1+2×3'
  gerth trace --table dfns -e '+/a⋄b' --order strongest";

/// Show each step of the reduction
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct TraceArguments {
    #[command(flatten)]
    input: ProgramInput,
    #[command(flatten)]
    language: LanguageChoice,
    #[command(flatten)]
    assumptions: Assumptions,
    /// The order of reduction [default: the table's own]
    #[arg(long)]
    order: Option<Order>,
    /// How to show the steps
    #[arg(short, long, value_enum, default_value_t)]
    format: ReportFormat,
    /// The largest trace of one statement, as columns times lines
    #[arg(long, value_name = "N", default_value_t = MAX_CELLS)]
    max_cells: usize,
}

pub(super) fn run(arguments: &TraceArguments) -> CommandResult {
    let source = arguments.input.read()?;
    let languages = [arguments.language.load_one(Some(&source))?];
    let (mut readings, notes) = arguments.assumptions.read(&languages, &source, arguments.order);
    let reading = readings.remove(0);
    for (index, view) in reading.views().iter().enumerate() {
        arguments.format.print_part(index, &view.trace(arguments.max_cells)?)?;
    }
    notes.show();
    if reading.errors.is_empty() {
        status(true)
    } else {
        Err(CommandError::Diagnostics(reading.errors))
    }
}
