//! The commands of CBQN's prompt that editors send to it, such as `)escaped`.

use std::path::Path;
use std::rc::Rc;
use std::time::Instant;

use super::{Bqn, Echo, syntax};
use crate::array::{Error, Result, poll};
use crate::dialect::Mode;
use crate::primitive::services::read_text;
use crate::source::{Source, excerpt};

pub(super) const NAMES: [&str; 6] = [")escaped", ")ex", ")r", ")t", ")time", ")vars"];

/// Whether an entry at the prompt is a command. No program starts with a closing parenthesis.
pub(super) fn is_command(entry: &str) -> bool {
    entry.trim_start().strip_prefix(')').is_some_and(|rest| rest.starts_with(char::is_alphabetic))
}

pub(super) fn run(session: &mut Bqn, entry: &Source) -> Result<()> {
    let line = entry.text().trim();
    let (word, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let program = |text: &str| Rc::new(Source::new(entry.name(), text));
    match word.split_once(':').map_or((word, None), |(name, count)| (name, Some(count))) {
        (")escaped", None) => match program(&unescaped(argument.trim_start())?) {
            inner if is_command(inner.text()) => run(session, &inner),
            inner => session.enter(&inner, Echo::Shown),
        },
        (")ex", None) => {
            let file = read_text(&session.machine, Path::new(argument.trim_start()))?;
            session.enter(&Rc::new(file), Echo::Nothing)
        }
        (")r", None) => session.enter(&program(argument), Echo::Nothing),
        (")t" | ")time", count) => time(session, &program(argument), repetitions(count)?),
        (")vars", None) => {
            let names = session.memory.names.borrow();
            names.iter().try_for_each(|(name, _)| session.machine.host.print_line(name))
        }
        _ => Err(Error::syntax(format!(
            "there is no command `{}`; BQN has {}, and `)commands` lists the others",
            excerpt(word),
            NAMES.join(" ")
        ))),
    }
}

/// The text of a string in double quotes, in which `\n`, `\r`, `\"` and `\\` are as in C.
fn unescaped(quoted: &str) -> Result<String> {
    let inside = quoted.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let mut characters =
        inside.ok_or_else(|| Error::syntax("`)escaped` takes text in double quotes"))?.chars();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        text.push(match (character == '\\').then(|| characters.next()) {
            None => character,
            Some(Some('n')) => '\n',
            Some(Some('r')) => '\r',
            Some(Some(itself @ ('"' | '\\'))) => itself,
            Some(_) => return Err(Error::syntax(r#"the escapes are \n, \r, \" and \\"#)),
        });
    }
    Ok(text)
}

fn repetitions(count: Option<&str>) -> Result<u64> {
    let count = count.map_or(Some(1.0), |count| count.parse::<f64>().ok());
    let whole = count.filter(|count| *count >= 1.0 && count.fract() == 0.0);
    whole.map(|count| count as u64).ok_or_else(|| Error::domain("`)t:N` needs a count from 1 up"))
}

/// Prints the mean time of a run, which leaves out that of compiling.
fn time(session: &mut Bqn, source: &Rc<Source>, count: u64) -> Result<()> {
    let program = syntax::compile(&session.environment(source, Mode::Interactive), source)?;
    let program = program.ok_or_else(|| Error::syntax("`)t` needs an expression to time"))?;
    let start = Instant::now();
    for _ in 0..count {
        poll()?;
        session.machine.enter(&program, Some(session.memory.scope.clone()))?;
    }
    let seconds = start.elapsed().as_secs_f64() / count as f64;
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "us")];
    let (size, unit) = units.into_iter().find(|(size, _)| seconds >= *size).unwrap_or((1e-9, "ns"));
    session.machine.host.print_line(&format!("{:.3}{unit}", seconds / size))
}
