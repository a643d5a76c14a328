//! `gerth check`: find where a table goes wrong.

use super::arguments::ReportFormat;
use super::language::Named;
use super::outcome::{Outcome, status};
use super::search::Depth;
use crate::lab;
use crate::reduce::Order;

const EXAMPLES: &str = "\
An order hazard is an expression that strongest-first accepts, and that the scan reads otherwise or
not at all. A line `@intended LEFT:RIGHT` or `@intended CATEGORY` in the table silences a finding.

Examples:
  gerth check dfns
  gerth check mine.bg --depth 7
  gerth check ivy --format json";

/// Find idle categories, dead and shadowed cells, and order hazards
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    language: Named,
    #[command(flatten)]
    depth: Depth,
    /// The order to check for; only the scan has hazards [default: the table's own]
    #[arg(long)]
    order: Option<Order>,
    /// How to show the findings
    #[arg(short, long, value_enum, default_value_t)]
    format: ReportFormat,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let language = arguments.language.load()?;
    let order = arguments.order.unwrap_or(language.table().order());
    let report = arguments.depth.search(|effort| lab::check(&language.grammar(), order, effort));
    arguments.format.print(&report)?;
    status(report.findings.is_empty())
}
