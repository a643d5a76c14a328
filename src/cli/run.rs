//! `gerth run`: run a program.

use std::ffi::OsString;

use super::arguments::read;
use super::language::Choice;
use super::outcome::{Outcome, print};
use super::process::{Limits, finish, standard_host};
use crate::dialect::{Mode, Reading};
use crate::tree::{self, MAX_CELLS, TreeFormat};

const EXAMPLES: &str = "\
Examples:
  gerth run -d ivy -e '+/ iota 10'
  gerth run program.bqn first second        with arguments
  gerth run -d ivy --table mine.bg -e '10 - 3 - 2'
  echo '+/⍳10' | gerth run -d apl -";

/// Run a program
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    language: Choice,
    /// The program itself, in place of a file
    #[arg(short, long, value_name = "SOURCE", allow_hyphen_values = true)]
    expression: Option<OsString>,
    /// Draw the tree of each statement first
    #[arg(long)]
    tree: bool,
    #[command(flatten)]
    limits: Limits,
    /// A file, whose extension or #! line gives the default dialect, or - for standard input;
    /// then the program's arguments
    #[arg(
        value_name = "FILE|ARG",
        required_unless_present = "expression",
        trailing_var_arg = true,
        allow_negative_numbers = true
    )]
    words: Vec<OsString>,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let mut words = arguments.words.iter().map(OsString::as_os_str);
    let (source, mode) = match arguments.expression.as_deref() {
        None => (read(None, words.next())?, Mode::Script),
        expression => (read(expression, None)?, Mode::Expression),
    };
    let host = standard_host(words.map(|word| word.to_string_lossy().into_owned()).collect());
    let dialect = arguments.language.load_dialect(Some(&source))?;
    let mut interpreter = dialect.start(arguments.limits.apply(host))?;
    if arguments.tree {
        // A mistake that this reading meets is left for the run to report, in its turn.
        let reading = Reading::new(dialect.table(), &source, interpreter.statements(&source), None);
        print(tree::render(&reading.views(), TreeFormat::Box, MAX_CELLS)? + "\n")?;
    }
    let result = interpreter.run(&source, mode);
    finish(interpreter, result)
}
