//! `gerth repl`: a session at a prompt, or on a pipe.

mod commands;
mod editor;
mod keyboard;
mod session;

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::process::ExitCode;
use std::rc::Rc;

use editor::LineTerminal;
use session::{Conversation, Flow, INPUT_NAME};

use super::language::LanguageChoice;
use super::outcome::{CommandError, CommandResult, print};
use super::process::{Limits, standard_host};
use crate::dialect::{Dialect, Interpreter};
use crate::eval::Host;
use crate::source::{Diagnostic, Source};

const DEFAULT_DIALECT: &str = "ivy";

const EXAMPLES: &str = "\
At the prompt, )commands lists the commands, Tab completes, and Ctrl-C stops a computation.

Examples:
  gerth repl -d bqn
  gerth repl -d apl --table mine.bg     )reload reads the table again
  echo '+/ iota 4' | gerth repl";

/// Work at a prompt, in ivy unless a dialect is chosen
#[derive(clap::Args, Default)]
#[command(after_help = EXAMPLES)]
pub(super) struct ReplArguments {
    #[command(flatten)]
    language: LanguageChoice,
    #[command(flatten)]
    limits: Limits,
}

pub(super) fn run(arguments: &ReplArguments) -> CommandResult {
    let (name, table) = arguments.language.one_dialect_or(DEFAULT_DIALECT)?;
    let dialect = session::load(name, table)?;
    let host = arguments.limits.apply(standard_host(Vec::new()));
    let max_depth = host.max_depth;
    let interpreter = dialect.start(host)?;
    if is_at_terminal() {
        let version = env!("CARGO_PKG_VERSION");
        print(format_args!("gerth {version}. )commands lists the commands, and Ctrl-D leaves.\n"))?;
    }
    converse(Conversation::new(name, table, dialect, interpreter, max_depth))
}

/// Continues, at the prompt, a session of a built-in dialect that has already begun.
pub(super) fn interact(dialect: Rc<Dialect>, interpreter: Box<dyn Interpreter>) -> CommandResult {
    let name = dialect.name().to_owned();
    converse(Conversation::new(&name, None, dialect, interpreter, Host::DEFAULT_MAX_DEPTH))
}

pub(super) fn is_at_terminal() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}

/// What the user did at the prompt.
enum Typed {
    Line(String),
    Cancelled,
    End,
}

fn converse(session: Conversation) -> CommandResult {
    let session = Rc::new(RefCell::new(session));
    let mut terminal = is_at_terminal().then(|| LineTerminal::open(session.clone())).transpose()?;
    if terminal.is_some() {
        super::interrupt::catch_at_prompt();
    }
    let (mut entry, mut all_went_well) = (String::new(), true);
    let mut piped_lines = 0;
    loop {
        let typed = match &mut terminal {
            Some(terminal) => terminal.read(&entry)?,
            None => read_pipe(piped_lines)?,
        };
        let mut session = session.borrow_mut();
        if entry.is_empty() {
            session.lines_before = piped_lines;
        }
        piped_lines += usize::from(terminal.is_none());
        match &typed {
            Typed::Line(line) => entry.extend([line, "\n"]),
            Typed::Cancelled => {
                // A block that is abandoned can still be recalled and mended.
                terminal.iter_mut().for_each(|terminal| terminal.remember(&entry));
                entry.clear();
            }
            Typed::End => {}
        }
        let has_ended = matches!(typed, Typed::End);
        if !entry.is_empty() && (has_ended || session.is_complete(&entry)) {
            terminal.iter_mut().for_each(|terminal| terminal.remember(&entry));
            match session.enter(&std::mem::take(&mut entry)) {
                Flow::Done => {}
                Flow::Failed => all_went_well = false,
                Flow::Interrupted => terminal.iter_mut().for_each(LineTerminal::forget_pending),
                Flow::Leave(status) => return Ok(ExitCode::from(status)),
            }
        }
        if has_ended {
            // At a terminal the user has seen the errors; a script's caller has only the status.
            return super::outcome::status(all_went_well || terminal.is_some());
        }
    }
}

fn read_pipe(lines_before: usize) -> Result<Typed, CommandError> {
    let mut line = Vec::new();
    let length =
        io::BufRead::read_until(&mut io::stdin().lock(), b'\n', &mut line).map_err(unreadable)?;
    let source = Source::decode_after_lines(INPUT_NAME, &line, lines_before)?;
    Ok(if length == 0 {
        Typed::End
    } else {
        Typed::Line(source.text().trim_end_matches('\n').to_owned())
    })
}

fn unreadable(error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("cannot read the input: {error}"))
}
