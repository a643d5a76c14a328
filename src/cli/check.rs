//! `gerth check`: find where a table goes wrong, and mend it.

use serde_json::json;

use super::arguments::ReportFormat;
use super::language::{Language, Named};
use super::outcome::{CommandResult, complain, print, status};
use super::search::{FindingsShown, SearchDepth};
use crate::lab;
use crate::reduce::Order;
use crate::source::{Span, edit_file};

const EXAMPLES: &str = "\
An order hazard is an expression that strongest-first accepts, and that the scan reads otherwise or
not at all. A line `@intended LEFT:RIGHT` or `@intended CATEGORY` in the table silences a finding.

Examples:
  gerth check dfns
  gerth check dfns --finding 3
  gerth check mine.bg --fix
  gerth check ivy --format json";

/// Find idle categories, dead and shadowed cells, and where the order of reduction misleads
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct CheckArguments {
    #[command(flatten)]
    language: Named,
    #[command(flatten)]
    depth: SearchDepth,
    #[command(flatten)]
    shown: FindingsShown,
    /// The order to check for [default: the table's own]
    #[arg(long)]
    order: Option<Order>,
    /// Add to the table's file every guard that mends a hazard and breaks nothing; a table that is
    /// no file is printed
    #[arg(long, conflicts_with_all = ["depth", "finding"])]
    fix: bool,
    /// Print the table with those guards, and leave its file alone
    #[arg(long, requires = "fix")]
    dry_run: bool,
    /// How to show the findings
    #[arg(short, long, value_enum, default_value_t)]
    format: ReportFormat,
}

pub(super) fn run(arguments: &CheckArguments) -> CommandResult {
    let language = arguments.language.load()?;
    let order = arguments.order.unwrap_or(language.table().order());
    if arguments.fix {
        return fix(arguments, &language, order);
    }
    let report = arguments.depth.search(|effort| lab::check(&language.grammar(), order, effort));
    let detail = arguments.shown.detail(report.findings.len())?;
    arguments.format.print_as(report.shown(detail), &report)?;
    status(report.findings.is_empty())
}

/// Reports what was done, and then what is left.
fn fix(arguments: &CheckArguments, language: &Language, order: Order) -> CommandResult {
    let source = language.table().source();
    let (fix, report) = lab::fix(&language.grammar(), order)?;
    let writes = source.path().is_some() && !arguments.dry_run;
    if writes && fix.text != source.text() {
        edit_file(source, &[(Span::new(0, source.text().len()), fix.text.clone())])?;
    }
    let text = format!("{fix}\n{}", report.shown(arguments.shown.detail(report.findings.len())?));
    if !writes && arguments.format == ReportFormat::Text {
        print(&fix.text)?;
        complain(text.trim_end());
    } else {
        let mut json = json!(report);
        json["fix"] = json!(fix);
        arguments.format.print_as(text, &json)?;
    }
    status(report.findings.is_empty())
}
