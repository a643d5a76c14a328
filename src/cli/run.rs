//! `gerth run`: run a program.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};

use super::arguments::read;
use super::language::LanguageChoice;
use super::outcome::{CommandResult, complain};
use super::process::{Limits, finish, standard_host};
use crate::dialect::{Mode, Reading};
use crate::front::driver::Journal;
use crate::tree::{self, MAX_CELLS, TreeFormat};

/// How many bytes of output may wait for the trees that go above them.
const MAX_HELD: usize = 1 << 16;

const EXAMPLES: &str = "\
Examples:
  gerth run -d ivy -e '+/ iota 10'
  gerth run program.bqn first second        with arguments
  gerth run -d ivy --table mine.bg -e '10 - 3 - 2'
  echo '+/⍳10' | gerth run -d apl -";

/// Run a program
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct RunArguments {
    #[command(flatten)]
    language: LanguageChoice,
    /// The program itself, in place of a file
    #[arg(short, long, value_name = "SOURCE", allow_hyphen_values = true)]
    expression: Option<OsString>,
    /// Draw the trees that ran, above the output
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

pub(super) fn run(arguments: &RunArguments) -> CommandResult {
    let mut words = arguments.words.iter().map(OsString::as_os_str);
    let (source, mode) = match arguments.expression.as_deref() {
        None => (read(None, words.next())?, Mode::Script),
        expression => (read(expression, None)?, Mode::Expression),
    };
    let mut host = standard_host(words.map(|word| word.to_string_lossy().into_owned()).collect());
    let dialect = arguments.language.load_dialect(Some(&source))?;
    if arguments.tree {
        let (journal, output) = (Journal::keep(&dialect)?, host.output);
        let room = if io::stdout().is_terminal() { 0 } else { MAX_HELD };
        host.output = Box::new(BelowTrees { journal, output, held: Vec::new(), room });
    }
    let mut interpreter = dialect.start(arguments.limits.apply(host))?;
    let result =
        interpreter.run(&source, mode).map_err(|error| dialect.explain(error, &mut *interpreter));
    finish(interpreter, result)
}

/// Writes a program's output below the trees of the statements that have run so far. The output is
/// held back so that the trees come together, unless it is long or someone is waiting for it.
struct BelowTrees {
    journal: Journal,
    output: Box<dyn Write>,
    held: Vec<u8>,
    room: usize,
}

impl BelowTrees {
    fn release(&mut self) -> io::Result<()> {
        for (source, lines) in self.journal.take_lines() {
            let reading = Reading::new(self.journal.table(), &source, Ok(lines), None);
            match tree::render(&reading.views(), TreeFormat::Box, MAX_CELLS) {
                Ok(drawing) => writeln!(self.output, "{drawing}")?,
                Err(too_large) => complain(too_large),
            }
        }
        self.output.write_all(&std::mem::take(&mut self.held))
    }
}

impl Write for BelowTrees {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.held.extend_from_slice(bytes);
        if self.held.len() > self.room {
            self.release()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.release()?;
        self.output.flush()
    }
}
