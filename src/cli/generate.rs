//! `gerth gen`: write well-formed expressions.

use std::io::{self, BufWriter, Write};

use super::arguments::ReportFormat;
use super::language::Named;
use super::outcome::{Error, Outcome, status};
use crate::lab::{Generator, MAX_SIZE, every_expression};
use crate::source::{Diagnostic, escape};
use crate::table::{Category, Table};

const EXAMPLES: &str = "\
Examples:
  gerth gen dfns
  gerth gen dfns --category F --size 5 --count 3 --seed 7
  gerth gen teaching --all --size 3";

/// Write well-formed expressions, at random or all of them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    language: Named,
    /// What the expressions reduce to [default: any @goal, or else the first category]
    #[arg(short, long)]
    category: Option<String>,
    /// How many tokens each has, or has at most with --all
    #[arg(short, long, value_name = "N", default_value_t = 7)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=i64::from(MAX_SIZE)))]
    size: u16,
    /// How many to write
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10, conflicts_with = "all")]
    count: u64,
    /// The same seed gives the same expressions
    #[arg(long, value_name = "N", default_value_t = 0, conflicts_with = "all")]
    seed: u64,
    /// Write every row of categories that is well formed, shortest first
    #[arg(long, requires = "size")]
    all: bool,
    /// How to show the expressions
    #[arg(short, long, value_enum, default_value_t)]
    format: ReportFormat,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let language = arguments.language.load()?;
    let (table, grammar) = (language.table(), language.grammar());
    let category = arguments.category.as_deref().map(|name| category(table, name)).transpose()?;

    // There may be no end to them, so they are written as they come.
    let mut out = BufWriter::new(io::stdout().lock());
    let mut is_first = true;
    let mut write = |expression: String| {
        let before = if std::mem::take(&mut is_first) { "{\"expressions\": [" } else { "," };
        match arguments.format {
            ReportFormat::Text => writeln!(out, "{expression}"),
            ReportFormat::Json => write!(out, "{before}\n  {}", escape::json(&expression)),
        }
        .map_err(Error::Output)
    };
    if arguments.all {
        every_expression(&grammar, category, arguments.size.into(), write)?;
    } else {
        let mut generator = Generator::new(&grammar, table.order(), arguments.seed);
        (0..arguments.count)
            .try_for_each(|_| write(generator.text(category, arguments.size.into())?))?;
    }
    let ending = match arguments.format {
        ReportFormat::Text => "",
        ReportFormat::Json if is_first => "{\"expressions\": []}\n",
        ReportFormat::Json => "\n]}\n",
    };
    write!(out, "{ending}").and_then(|()| out.flush()).map_err(Error::Output)?;
    status(true)
}

fn category(table: &Table, name: &str) -> Result<Category, Diagnostic> {
    table
        .category(name)
        .ok_or_else(|| Diagnostic::unknown("category", name, table.category_names()))
}
