//! The binary as `ayr`, with that program's flags.

use std::ffi::OsString;
use std::process::ExitCode;
use std::rc::Rc;

use super::{misuse, version};
use crate::cli::outcome::{CommandError, CommandResult, print};
use crate::cli::process::{finish, standard_host};
use crate::cli::repl;
use crate::dialect::Mode;
use crate::runtime;
use crate::runtime::ayr::print_conventionally;
use crate::source::Source;

const USAGE: &str = "\
usage: ayr [FLAG…] FILE [INPUT]
       ayr [FLAG…] -u CODE [INPUT]

Runs a file or some code, or without either, standard input. INPUT is ayr code, whose value is I.
Flags may be joined, as in -0nu CODE or -u=CODE.

  -u CODE    run CODE
  -0         count ranges and primes from 0
  -n         print -1 and Infinity for _1 and _
  --version  print the version
";

#[derive(Default)]
struct AyrFlags {
    code: Option<OsString>,
    /// The file unless there is code, and then the input.
    words: Vec<OsString>,
    counts_from_zero: bool,
    prints_conventionally: bool,
    /// Help or the version, to print in place of running anything.
    reply: Option<String>,
}

impl AyrFlags {
    /// Flags may stand anywhere before `--`. Input may start with `-`, which negates.
    fn parse(mut words: impl Iterator<Item = OsString>) -> Result<AyrFlags, CommandError> {
        let mut options = AyrFlags::default();

        while let Some(word) = words.next() {
            let has_program = options.code.is_some() || !options.words.is_empty();
            match word.to_str().unwrap_or_default() {
                flag if let Some(letters) = joined_flags(flag) => {
                    let (switches, code) = letters
                        .split_once('u')
                        .map_or((letters, None), |(switches, code)| (switches, Some(code)));
                    options.counts_from_zero |= switches.contains('0');
                    options.prints_conventionally |= switches.contains('n');
                    options.code = match code {
                        None => options.code,
                        Some("") => {
                            Some(words.next().ok_or_else(|| misuse("ayr", "-u needs some code"))?)
                        }
                        Some(code) => Some(code.strip_prefix('=').unwrap_or(code).into()),
                    };
                }
                "--" => options.words.extend(&mut words),
                "-h" | "--help" => options.reply = Some(USAGE.into()),
                "help" if !has_program => options.reply = Some(USAGE.into()),
                "--version" => {
                    options.reply = Some(version("ayr"));
                }
                flag if flag.starts_with('-') && flag != "-" && !has_program => {
                    return Err(misuse("ayr", format!("there is no flag {flag}")));
                }
                _ => options.words.push(word),
            }
        }
        Ok(options)
    }
}

/// The letters of one-letter flags that share a dash, as in `-0n`. The last may be `u`, with its code.
fn joined_flags(word: &str) -> Option<&str> {
    let letters = word.strip_prefix("--").filter(|rest| *rest == "u" || rest.starts_with("u="));
    let letters = letters.or_else(|| word.strip_prefix('-'))?;
    let rest = letters.trim_start_matches(['0', 'n']);
    (!letters.is_empty() && (rest.is_empty() || rest.starts_with('u'))).then_some(letters)
}

pub(super) fn run() -> CommandResult {
    let options = AyrFlags::parse(std::env::args_os().skip(1))?;
    if let Some(reply) = &options.reply {
        return print(reply).map(|()| ExitCode::SUCCESS);
    }
    let mut words = options.words.iter();
    let file = options.code.is_none().then(|| words.next()).flatten();
    let input = words.map(|word| word.to_string_lossy().into_owned());

    let dialect = runtime::load("ayr", None)?;
    let mut interpreter = dialect.start(standard_host(input.collect()))?;
    if options.counts_from_zero {
        interpreter.machine().profile.origin = 0;
    }
    if options.prints_conventionally {
        print_conventionally(&mut *interpreter);
    }
    let source = match (&options.code, file) {
        (Some(code), _) => Source::decode("<code>", code.as_encoded_bytes()),
        (None, Some(file)) => Source::read_argument(file),
        (None, None) if repl::is_at_terminal() => return repl::interact(dialect, interpreter),
        (None, None) => Source::read_standard_input(),
    };
    let result = interpreter
        .run(&Rc::new(source?), Mode::Script)
        .map_err(|error| dialect.explain(error, &mut *interpreter));
    finish(interpreter, result)
}
