//! `gerth table`: print the binding matrix.

use super::language::Named;
use super::outcome::{Outcome, print, status};
use crate::table::MatrixFormat;

const EXAMPLES: &str = "\
A row is the category on the left, a column the one on the right, and a cell their strength and result.

Examples:
  gerth table dfns
  gerth table -d ivy --format markdown
  gerth table --table mine.bg --format csv > mine.csv";

/// Print the binding matrix
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    language: Named,
    /// How to show the matrix
    #[arg(short, long, value_enum, default_value_t)]
    format: MatrixFormat,
    /// The most cells to show
    #[arg(long, value_name = "N", default_value_t = 250_000)]
    max_cells: usize,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let language = arguments.language.load()?;
    print(language.table().render(arguments.format, arguments.max_cells)?)?;
    status(true)
}
