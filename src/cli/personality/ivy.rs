//! The binary as `ivy`, with that program's flags.

use std::io::{self, BufRead};
use std::process::ExitCode;
use std::rc::Rc;

use super::{misuse, version};
use crate::array::{self, ErrorKind};
use crate::cli::outcome::{Error, Outcome, complain, print};
use crate::cli::process::{finish, standard_host};
use crate::cli::repl;
use crate::dialect::{Interpreter, Mode};
use crate::runtime;
use crate::source::{Diagnostic, Source};

const USAGE: &str = "\
usage: ivy [FLAG…] [FILE…]

Runs the files, or without any, reads standard input.

  -e TEXT        run TEXT, and stop
  -i TEXT        run TEXT, and go on
  -f FILE        run FILE, and go on
  -format FORMAT print numbers in this format
  -g             the same as -format %.12g
  -origin N      count indices from N
  -prompt TEXT   prompt with TEXT
  -maxbits N     refuse larger integers; 0 for no limit
  -maxdigits N   print longer integers with an exponent; 0 for never
  -stack N       let calls nest this deeply
  -debug NAMES   turn on these flags of )debug, parted by commas
  -version       print the version
";

#[derive(Default)]
struct Options {
    /// The special commands that the flags stand for, each with its flag.
    settings: Vec<(String, String)>,
    first_file: Option<String>,
    first_text: Option<String>,
    only_text: Option<String>,
    files: Vec<String>,
    /// Help or the version, to print in place of running anything.
    reply: Option<String>,
}

impl Options {
    /// Reads flags as Go does: one dash or two, a value after a blank or an `=`, and files last.
    fn parse(words: impl Iterator<Item = String>) -> Result<Options, Error> {
        let (mut options, mut words) = (Options::default(), words.peekable());

        while let Some(word) =
            words.next_if(|word| word.starts_with('-') && word != "-").filter(|word| word != "--")
        {
            let flag = word.trim_start_matches('-');
            let (flag, attached) = flag
                .split_once('=')
                .map_or((flag, None), |(flag, value)| (flag, Some(value.to_owned())));
            let value = || {
                attached
                    .or_else(|| words.next())
                    .ok_or_else(|| misuse("ivy", format!("-{flag} needs a value")))
            };
            let mut set = |command| options.settings.push((format!("-{flag}"), command));
            match flag {
                "e" => options.only_text = Some(value()?),
                "i" => options.first_text = Some(value()?),
                "f" => options.first_file = Some(value()?),
                "g" => set(")format %.12g".into()),
                "format" | "prompt" => set(format!("){flag} {}", quoted(&value()?))),
                "origin" | "maxbits" | "maxdigits" => set(format!("){flag} {}", value()?)),
                "stack" => set(format!(")maxstack {}", value()?)),
                "debug" => value()?.split(',').for_each(|name| set(format!(")debug {name} 1"))),
                "h" | "help" => options.reply = Some(USAGE.into()),
                "version" => options.reply = Some(version("ivy")),
                _ => return Err(misuse("ivy", format!("there is no flag -{flag}"))),
            }
        }
        options.files = words.collect();
        Ok(options)
    }

    /// Runs everything that the command line names.
    fn run(&self, interpreter: &mut dyn Interpreter) -> array::Result<()> {
        let mut run =
            |source: Result<Source, Diagnostic>| interpreter.run(&Rc::new(source?), Mode::Script);
        let text = |text: &String| Source::decode("<args>", text.as_bytes());

        self.first_file.iter().map(Source::read_argument).try_for_each(&mut run)?;
        self.first_text.iter().map(text).try_for_each(&mut run)?;
        match &self.only_text {
            Some(only) => run(text(only)),
            None => self.files.iter().map(Source::read_argument).try_for_each(run),
        }
    }
}

fn quoted(text: &str) -> String {
    let escaped: String =
        text.chars().map(|character| format!("\\U{:08x}", u32::from(character))).collect();
    format!("\"{escaped}\"")
}

pub(super) fn run() -> Outcome {
    let options = Options::parse(
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()),
    )?;
    if let Some(reply) = &options.reply {
        return print(reply).map(|()| ExitCode::SUCCESS);
    }
    let dialect = runtime::load("ivy", None)?;
    let mut interpreter = dialect.start(standard_host(Vec::new()))?;
    for (flag, command) in &options.settings {
        let outcome = interpreter.run(&Rc::new(Source::new(flag, command)), Mode::Script);
        outcome.map_err(|error| {
            Error::Usage(Diagnostic::new(format!("{flag}: {}", error.message())))
        })?;
    }
    let mut outcome = options.run(&mut *interpreter);
    if outcome.is_ok() && options.only_text.is_none() && options.files.is_empty() {
        if repl::is_at_terminal() {
            return repl::interact(dialect, interpreter);
        }
        outcome = converse(&mut *interpreter);
    }
    finish(interpreter, outcome)
}

/// On a pipe ivy still prompts, follows each entry with a blank line, and goes on after an error.
fn converse(interpreter: &mut dyn Interpreter) -> array::Result<()> {
    loop {
        let prompt = interpreter.prompt().unwrap_or_default();
        let output = &mut interpreter.machine().host.output;
        output.write_all(prompt.as_bytes())?;
        output.flush()?;
        let Some(entry) = read_entry(interpreter)? else {
            return Ok(());
        };
        match interpreter.run(&Rc::new(entry), Mode::Interactive) {
            Err(error) if matches!(error.kind(), ErrorKind::Exit(_)) => return Err(error),
            Err(error) => {
                interpreter.machine().host.output.flush()?;
                complain(error.to_diagnostic());
            }
            Ok(()) => {}
        }
        interpreter.machine().host.print_line("")?;
    }
}

fn read_entry(interpreter: &mut dyn Interpreter) -> array::Result<Option<Source>> {
    let mut bytes = Vec::new();
    while io::stdin().lock().read_until(b'\n', &mut bytes)? > 0 {
        if interpreter.is_complete(Source::decode("<input>", &bytes)?.text()) {
            break;
        }
    }
    Ok((!bytes.is_empty()).then(|| Source::decode("<input>", &bytes)).transpose()?)
}
