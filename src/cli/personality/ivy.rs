//! The binary as `ivy`, with that program's flags.

use std::io::{self, BufRead};
use std::process::ExitCode;
use std::rc::Rc;

use super::{misuse, version};
use crate::array::{self, ErrorKind};
use crate::cli::outcome::{CommandError, CommandResult, complain, print};
use crate::cli::process::{finish, standard_host};
use crate::cli::repl;
use crate::dialect::{Interpreter, Mode};
use crate::runtime;
use crate::source::{Diagnostic, Source};

const USAGE: &str = "\
usage: ivy [FLAG…] [FILE…]

Runs the files. For -, or without any, it reads standard input as at a prompt.

  -e TEXT        run TEXT, and stop
  -i TEXT        run TEXT, and go on
  -f FILE        run FILE, and go on
  -lib NAMES     load these libraries, parted by commas, and go on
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
struct IvyFlags {
    /// The special commands that the flags stand for, each with its flag.
    settings: Vec<(String, String)>,
    first_file: Option<String>,
    libraries: Option<String>,
    first_text: Option<String>,
    only_text: Option<String>,
    files: Vec<String>,
    /// Help or the version, to print in place of running anything.
    reply: Option<String>,
}

impl IvyFlags {
    /// Reads flags as Go does: one dash or two, a value after a blank or an `=`, and files last.
    fn parse(words: impl Iterator<Item = String>) -> Result<IvyFlags, CommandError> {
        let (mut options, mut words) = (IvyFlags::default(), words.peekable());
        let mut has_short_format = false;

        while let Some(word) =
            words.next_if(|word| word.starts_with('-') && word != "-").filter(|word| word != "--")
        {
            let flag = word.trim_start_matches('-');
            let (flag, attached) = flag
                .split_once('=')
                .map_or((flag, None), |(flag, value)| (flag, Some(value.to_owned())));
            let is_on = || match attached.as_deref() {
                None | Some("1" | "t" | "T" | "true" | "True" | "TRUE") => Ok(true),
                Some("0" | "f" | "F" | "false" | "False" | "FALSE") => Ok(false),
                Some(_) => Err(misuse("ivy", format!("-{flag} is true or false"))),
            };
            let mut value = || {
                attached
                    .clone()
                    .or_else(|| words.next())
                    .ok_or_else(|| misuse("ivy", format!("-{flag} needs a value")))
            };
            let mut set = |command| options.settings.push((format!("-{flag}"), command));
            match flag {
                "e" => options.only_text = unless_empty(value()?),
                "i" => options.first_text = unless_empty(value()?),
                "f" => options.first_file = unless_empty(value()?),
                "lib" => options.libraries = unless_empty(value()?),
                "g" => has_short_format = is_on()?,
                "format" | "prompt" => set(format!("){flag} {}", quoted(&value()?))),
                "origin" | "maxbits" | "maxdigits" => set(format!("){flag} {}", value()?)),
                "stack" => set(format!(")maxstack {}", value()?)),
                "debug" => {
                    value()?.split_terminator(',').for_each(|name| set(format!(")debug {name} 1")))
                }
                "h" | "help" => options.reply = Some(USAGE.into()),
                "version" => options.reply = is_on()?.then(|| version("ivy")),
                _ => return Err(misuse("ivy", format!("there is no flag -{flag}"))),
            }
        }
        if has_short_format {
            options.settings.push(("-g".into(), ")format %.12g".into()));
        }
        options.files = words.collect();
        Ok(options)
    }

    /// Runs what is to come before the program.
    fn prepare(&self, interpreter: &mut dyn Interpreter) -> array::Result<()> {
        self.first_file.iter().try_for_each(|file| run_file(interpreter, file))?;
        for library in self.libraries.iter().flat_map(|names| names.split(',')) {
            run_text(interpreter, &format!(")lib {library}"))?;
        }
        self.first_text.iter().try_for_each(|text| run_text(interpreter, text))
    }

    fn run(&self, interpreter: &mut dyn Interpreter) -> array::Result<()> {
        match &self.only_text {
            Some(text) => run_text(interpreter, text),
            None if self.files.is_empty() => converse(interpreter, OnError::GoOn),
            None => self.files.iter().try_for_each(|file| run_file(interpreter, file)),
        }
    }
}

fn run_text(interpreter: &mut dyn Interpreter, text: &str) -> array::Result<()> {
    interpreter.run(&Rc::new(Source::decode("<args>", text.as_bytes())?), Mode::Script)
}

fn run_file(interpreter: &mut dyn Interpreter, file: &str) -> array::Result<()> {
    match file {
        "-" => converse(interpreter, OnError::Stop),
        _ => interpreter.run(&Rc::new(Source::read_argument(file)?), Mode::Script),
    }
}

/// An empty value is as good as leaving the flag out.
fn unless_empty(value: String) -> Option<String> {
    Some(value).filter(|value| !value.is_empty())
}

fn quoted(text: &str) -> String {
    let escaped: String =
        text.chars().map(|character| format!("\\U{:08x}", u32::from(character))).collect();
    format!("\"{escaped}\"")
}

pub(super) fn run() -> CommandResult {
    let options = IvyFlags::parse(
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
            CommandError::Usage(Diagnostic::new(format!("{flag}: {}", error.message())))
        })?;
    }
    let mut outcome = options.prepare(&mut *interpreter);
    let wants_prompt = options.only_text.is_none() && options.files.iter().all(|file| file == "-");
    if outcome.is_ok() && wants_prompt && repl::is_at_terminal() {
        return repl::interact(dialect, interpreter);
    }
    outcome = outcome
        .and_then(|()| options.run(&mut *interpreter))
        .map_err(|error| dialect.explain(error, &mut *interpreter));
    finish(interpreter, outcome)
}

#[derive(PartialEq, Eq)]
enum OnError {
    Stop,
    GoOn,
}

/// On a pipe ivy still prompts, and follows each entry with a blank line.
fn converse(interpreter: &mut dyn Interpreter, on_error: OnError) -> array::Result<()> {
    let mut lines_read = 0;
    loop {
        let prompt = interpreter.prompt().unwrap_or_default();
        let output = &mut interpreter.machine().host.output;
        output.write_all(prompt.as_bytes())?;
        output.flush()?;
        let Some(entry) = read_entry(interpreter, &mut lines_read)? else {
            return Ok(());
        };
        match interpreter.run(&Rc::new(entry), Mode::Interactive) {
            Err(error)
                if on_error == OnError::Stop || matches!(error.kind(), ErrorKind::Exit(_)) =>
            {
                return Err(error);
            }
            Err(error) => {
                interpreter.machine().host.output.flush()?;
                complain(error.to_diagnostic());
            }
            Ok(()) => {}
        }
        interpreter.machine().host.print_line("")?;
    }
}

fn read_entry(
    interpreter: &mut dyn Interpreter,
    lines_read: &mut usize,
) -> array::Result<Option<Source>> {
    let (mut bytes, mut entry, lines_before) = (Vec::new(), None, *lines_read);
    while io::stdin().lock().read_until(b'\n', &mut bytes)? > 0 {
        *lines_read += 1;
        let so_far = entry.insert(Source::decode_after_lines("<stdin>", &bytes, lines_before)?);
        if interpreter.is_complete(so_far.text()) {
            break;
        }
    }
    Ok(entry)
}
