//! `gerth table`: print the binding matrix.

use std::sync::LazyLock;

use clap::ValueEnum;
use clap::builder::PossibleValue;

use super::language::Named;
use super::outcome::{CommandError, CommandResult, print, status};
use crate::lab::ebnf;
use crate::source::Diagnostic;
use crate::table::MatrixFormat;

const EXAMPLES: &str = "\
A row is the category on the left, a column the one on the right, and a cell their strength and result.

Examples:
  gerth table dfns
  gerth table -d ivy --format markdown
  gerth table mine.bg --format csv --whole > mine.csv     to edit in a spreadsheet
  gerth table mine.csv --format bg                        and back
  gerth table mine.bg --format ebnf                       a grammar of the same trees";

/// Print the binding matrix
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct TableArguments {
    #[command(flatten)]
    language: Named,
    /// How to show the matrix
    #[arg(short, long, value_enum, default_value = "box")]
    format: TableFormat,
    /// With csv or markdown, add the tokens, brackets and actions, so that nothing is lost
    #[arg(long)]
    whole: bool,
    /// The most cells to show, or symbols of a grammar
    #[arg(long, value_name = "N", default_value_t = 250_000)]
    max_cells: usize,
}

#[derive(Clone, Copy)]
enum TableFormat {
    Matrix(MatrixFormat),
    Ebnf,
}

impl ValueEnum for TableFormat {
    fn value_variants<'a>() -> &'a [TableFormat] {
        static ALL: LazyLock<Vec<TableFormat>> = LazyLock::new(|| {
            MatrixFormat::value_variants()
                .iter()
                .copied()
                .map(TableFormat::Matrix)
                .chain([TableFormat::Ebnf])
                .collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        match self {
            TableFormat::Matrix(format) => format.to_possible_value(),
            TableFormat::Ebnf => {
                Some(PossibleValue::new("ebnf").help("An unambiguous grammar of the same trees"))
            }
        }
    }
}

pub(super) fn run(arguments: &TableArguments) -> CommandResult {
    let language = arguments.language.load()?;
    let table = language.table();
    let text = match arguments.format {
        TableFormat::Matrix(format) => table.render(format, arguments.max_cells)?,
        TableFormat::Ebnf => ebnf::export(table, arguments.max_cells)?,
    };
    print(match arguments.format {
        _ if !arguments.whole => text,
        TableFormat::Matrix(MatrixFormat::Csv) => table.whole_csv(),
        TableFormat::Matrix(MatrixFormat::Markdown) => table.whole_markdown(),
        _ => {
            let message = "`--whole` needs `--format csv` or `--format markdown`";
            return Err(CommandError::Usage(Diagnostic::new(message)));
        }
    })?;
    status(true)
}
