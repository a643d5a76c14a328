//! `gerth graph`: draw which categories produce which.

use super::arguments::ReportFormat;
use super::language::Named;
use super::outcome::{CommandResult, print, status};
use crate::lab::Graph;

const EXAMPLES: &str = "\
Cycles are marked, and so are categories that no text reduces to or that lead to no goal.

Examples:
  gerth graph dfns --format svg > dfns.svg
  gerth graph school | dot -Tpdf > school.pdf
  gerth graph mine.bg --format text";

/// Draw which categories produce which
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct GraphArguments {
    #[command(flatten)]
    language: Named,
    /// How to show the graph
    #[arg(short, long, value_enum, default_value_t)]
    format: GraphFormat,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum GraphFormat {
    /// For Graphviz
    #[default]
    Dot,
    /// A picture that needs no other file
    Svg,
    /// A line for each category
    Text,
    /// For scripts
    Json,
}

pub(super) fn run(arguments: &GraphArguments) -> CommandResult {
    let graph = Graph::new(arguments.language.load()?.table());
    match arguments.format {
        GraphFormat::Dot => print(graph.to_dot()),
        GraphFormat::Svg => print(graph.to_svg()),
        GraphFormat::Text => ReportFormat::Text.print(&graph),
        GraphFormat::Json => ReportFormat::Json.print(&graph),
    }?;
    status(true)
}
