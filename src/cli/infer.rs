//! `gerth infer`: find the table that some examples call for.

use std::path::PathBuf;
use std::rc::Rc;

use super::arguments::ReportFormat;
use super::language::Language;
use super::outcome::{CommandResult, complain, print, status};
use crate::lab::infer::{InferOptions, Inference, Tokenizer, infer};
use crate::reduce::Order;
use crate::source::Source;

const EXAMPLES: &str = "\
EXAMPLES has one of these on each line, and `⍝` starts a comment:
  (A (AF 1 +) 2)          a tree, as `parse --format sexp` writes it
  a b[2] => a (b[2])      a text, and the same with parentheses around what must be a group
  a (b[2])                the same, for a text that has no parentheses of its own
  a+ => refused           a text that must be refused

The table goes to standard output, and the account of it to standard error.

Examples:
  gerth infer tokens.bg trees.txt > mine.bg     from a table that has no bonds yet
  gerth infer apl wishes.txt > mine.bg          repair, with as few changes as will do";

/// Find the bonds that give some example trees, or repair a table so that it gives them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct InferArguments {
    /// The table or dialect that supplies the tokens, categories and brackets, and any bonds to keep
    table: String,
    /// A file of examples, or - for standard input
    examples: PathBuf,
    /// The order of reduction that the new table is to have [default: the table's own]
    #[arg(long)]
    order: Option<Order>,
    /// Move all the cells of a bond such as A.B:C→D together, and count that as one change
    #[arg(long)]
    whole_bonds: bool,
    /// Search N times as long as usual before settling for less than a proof
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    effort: Option<u32>,
    /// How to show the result
    #[arg(short, long, value_enum, default_value_t)]
    format: ReportFormat,
}

pub(super) fn run(arguments: &InferArguments) -> CommandResult {
    let language = Language::named(&arguments.table)?;
    let examples = Rc::new(Source::read_argument(&arguments.examples)?);
    let scan = |text: &Rc<Source>| Ok(language.statements(text)?.concat());
    let scanner = language.dialect().map(|_| &scan as Tokenizer<'_>);
    let options = InferOptions {
        order: arguments.order,
        scanner,
        effort: arguments.effort,
        keeps_bonds_whole: arguments.whole_bonds,
    };
    let inference = infer(language.table(), &examples, options)?;
    if arguments.format == ReportFormat::Json {
        arguments.format.print(&inference)?;
    } else {
        if let Inference::Table(inferred) = &inference {
            print(&inferred.text)?;
        }
        complain(inference.to_string().trim_end());
    }
    status(matches!(inference, Inference::Table(_)))
}
