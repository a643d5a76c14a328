//! `gerth gen`: write well-formed expressions.

use std::io::{self, BufWriter, Write};

use serde_json::json;

use super::arguments::ReportFormat;
use super::language::Named;
use super::outcome::{CommandError, CommandResult, complain, status};
use super::trial::running_grammar;
use crate::lab::{Generator, Grammar, MAX_SIZE, every_expression, totals};
use crate::source::{Diagnostic, escape};
use crate::table::{Category, Table};

const EXAMPLES: &str = "\
Examples:
  gerth gen dfns
  gerth gen dfns --category F --size 5 --count 3 --seed 7
  gerth gen teaching --all --size 3
  gerth gen teaching --total --size 20
  gerth gen bqn --runs";

/// Write well-formed expressions, at random or all of them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct GenerateArguments {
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
    /// Say how many such rows there are of each size, and write none
    #[arg(long, conflicts_with_all = ["all", "count", "seed"])]
    total: bool,
    /// Write only programs that the dialect runs with no error
    #[arg(long, conflicts_with_all = ["all", "total"])]
    runs: bool,
    /// How to show the expressions
    #[arg(short, long, value_enum, default_value_t)]
    format: ReportFormat,
}

pub(super) fn run(arguments: &GenerateArguments) -> CommandResult {
    let language = arguments.language.load()?;
    let (table, grammar) = (language.table(), running_grammar(&language));
    let category = arguments.category.as_deref().map(|name| category(table, name)).transpose()?;
    if arguments.total {
        return print_totals(arguments, &grammar, category);
    }
    if arguments.runs {
        language.runnable()?;
    }

    // There may be no end to them, so they are written as they come.
    let mut out = BufWriter::new(io::stdout().lock());
    let mut is_first = true;
    let mut write = |expression: String| {
        let before = if std::mem::take(&mut is_first) { "{\"expressions\": [" } else { "," };
        match arguments.format {
            ReportFormat::Text => writeln!(out, "{expression}"),
            ReportFormat::Json => write!(out, "{before}\n  {}", escape::json(&expression)),
        }
        .map_err(CommandError::Output)
    };
    if arguments.all {
        every_expression(&grammar, category, arguments.size.into(), write)?;
    } else {
        let mut generator = Generator::new(&grammar, table.order(), arguments.seed);
        if arguments.runs {
            generator = generator.running();
        }
        (0..arguments.count)
            .try_for_each(|_| write(generator.text(category, arguments.size.into())?))?;
        if generator.has_given_up_counting() {
            complain(
                "note: there are too many states to count at this size, so the draw is not uniform",
            );
        }
    }
    let ending = match arguments.format {
        ReportFormat::Text => "",
        ReportFormat::Json if is_first => "{\"expressions\": []}\n",
        ReportFormat::Json => "\n]}\n",
    };
    write!(out, "{ending}").and_then(|()| out.flush()).map_err(CommandError::Output)?;
    status(true)
}

fn print_totals(
    arguments: &GenerateArguments,
    grammar: &Grammar<'_>,
    category: Option<Category>,
) -> CommandResult {
    let totals = totals(grammar, category, arguments.size.into())?;
    let sizes = || totals.iter().zip(1..);
    let text: String = sizes().map(|(total, size)| format!("{size}\t{total}\n")).collect();
    // They soon outgrow the numbers of most readers of JSON.
    let entry = |(total, size): (&_, u16)| json!({"size": size, "total": format!("{total}")});
    arguments.format.print_as(text, &json!({"totals": sizes().map(entry).collect::<Vec<_>>()}))?;
    status(true)
}

fn category(table: &Table, name: &str) -> Result<Category, Diagnostic> {
    table
        .category(name)
        .ok_or_else(|| Diagnostic::unknown("category", name, table.category_names()))
}
