//! The binary as `bqn`, with CBQN's flags.

use std::ffi::OsString;
use std::process::ExitCode;
use std::rc::Rc;

use super::{misuse, version};
use crate::array;
use crate::cli::outcome::{CommandError, CommandResult, print};
use crate::cli::process::{finish, standard_host};
use crate::cli::repl;
use crate::dialect::{Interpreter, Mode};
use crate::runtime;
use crate::runtime::bqn::{Bqn, Echo};
use crate::source::Source;

const USAGE: &str = "\
usage: bqn [FLAG…] [FILE [ARG…]]

Runs each piece of code in turn, and then the file. With neither, starts a prompt.

  -e CODE      run CODE
  -p CODE      run CODE, and show its result
  -o CODE      run CODE, and print its result, which must be a string
  -f FILE      run FILE, even if its name starts with a dash
  -M MIB       let the program use this much memory
  -r, -s       start a prompt afterwards
  --version    print the version
";

#[derive(Default)]
struct BqnFlags {
    /// Each piece of code, with its flag. They share their variables.
    code: Vec<(String, OsString, Echo)>,
    file: Option<OsString>,
    arguments: Vec<String>,
    wants_prompt: bool,
    /// Help or the version, to print in place of running anything.
    reply: Option<String>,
}

impl BqnFlags {
    fn parse(mut words: impl Iterator<Item = OsString>) -> Result<BqnFlags, CommandError> {
        let mut options = BqnFlags::default();

        while let Some(word) = options.file.is_none().then(|| words.next()).flatten() {
            let flag = word.to_string_lossy().into_owned();
            let mut value =
                || words.next().ok_or_else(|| misuse("bqn", format!("{flag} needs a value")));
            match &*flag {
                "-e" => options.code.push((flag.clone(), value()?, Echo::Nothing)),
                "-p" => options.code.push((flag.clone(), value()?, Echo::Shown)),
                "-o" => options.code.push((flag.clone(), value()?, Echo::Raw)),
                "-f" => options.file = Some(value()?),
                "-M" => {
                    let mebibytes =
                        value()?.to_str().and_then(|number| number.parse::<usize>().ok());
                    array::set_memory_limit(
                        mebibytes
                            .ok_or_else(|| misuse("bqn", "-M needs a number"))?
                            .saturating_mul(1 << 20),
                    );
                }
                "-r" | "-s" => options.wants_prompt = true,
                "-h" | "--help" => options.reply = Some(USAGE.into()),
                "--version" => options.reply = Some(version("BQN")),
                _ if flag.len() > 1 && flag.starts_with('-') => {
                    return Err(misuse("bqn", format!("there is no flag {flag}")));
                }
                _ => options.file = Some(word),
            }
        }
        options.arguments = words.map(|word| word.to_string_lossy().into_owned()).collect();
        options.wants_prompt |= options.code.is_empty() && options.file.is_none();
        Ok(options)
    }

    fn run(&self, session: &mut Bqn) -> array::Result<()> {
        for (flag, code, echo) in &self.code {
            session.enter(
                &Rc::new(Source::decode(format!("({flag})"), code.as_encoded_bytes())?),
                *echo,
            )?;
        }
        let Some(file) = &self.file else { return Ok(()) };
        session.run(&Rc::new(Source::read_argument(file)?), Mode::Script)
    }
}

pub(super) fn run() -> CommandResult {
    let options = BqnFlags::parse(std::env::args_os().skip(1))?;
    if let Some(reply) = &options.reply {
        return print(reply).map(|()| ExitCode::SUCCESS);
    }
    let dialect = runtime::load("bqn", None)?;
    let mut session =
        Box::new(Bqn::new(dialect.clone(), standard_host(options.arguments.clone()))?);
    match options.run(&mut session) {
        Ok(()) if options.wants_prompt => repl::interact(dialect, session),
        outcome => finish(session, outcome),
    }
}
