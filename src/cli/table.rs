//! `gerth table`: print the binding matrix.

use super::language::Named;
use super::outcome::{Error, Outcome, print, status};
use crate::source::Diagnostic;
use crate::table::MatrixFormat;

const EXAMPLES: &str = "\
A row is the category on the left, a column the one on the right, and a cell their strength and result.

Examples:
  gerth table dfns
  gerth table -d ivy --format markdown
  gerth table mine.bg --format csv --whole > mine.csv     to edit in a spreadsheet
  gerth table mine.csv --format bg                        and back";

/// Print the binding matrix
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    language: Named,
    /// How to show the matrix
    #[arg(short, long, value_enum, default_value_t)]
    format: MatrixFormat,
    /// With csv or markdown, add the tokens, brackets and actions, so that nothing is lost
    #[arg(long)]
    whole: bool,
    /// The most cells to show
    #[arg(long, value_name = "N", default_value_t = 250_000)]
    max_cells: usize,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let language = arguments.language.load()?;
    let table = language.table();
    let matrix = table.render(arguments.format, arguments.max_cells)?;
    print(match arguments.format {
        _ if !arguments.whole => matrix,
        MatrixFormat::Csv => table.whole_csv(),
        MatrixFormat::Markdown => table.whole_markdown(),
        _ => {
            let message = "`--whole` needs `--format csv` or `--format markdown`";
            return Err(Error::Usage(Diagnostic::new(message)));
        }
    })?;
    status(true)
}
