//! The special commands: lines that start with `)`.

pub(super) mod debug;
mod files;
mod help;
mod names;
mod save;

use super::literal::literal_value;
use super::settings::Setting;
use super::strings::unquote;
use super::workspace::Workspace;
use crate::array::{Error, Result, Value, structure};
use crate::display::template::Zone;
use crate::eval::Machine;
use crate::source::{excerpt, nearest};

const DEFAULT_FILE: &str = "save.ivy";

struct SpecialCommand {
    name: &'static str,
    arguments: &'static str,
    help: &'static str,
    run: fn(&mut Machine, &str) -> Result<()>,
}

/// Those that are not simply a [`Setting`].
static COMMANDS: [SpecialCommand; 13] = [
    SpecialCommand {
        name: "clear",
        arguments: "[unary|binary|var] [NAME…]",
        help: "Removes the named ops and variables, or all of them.",
        run: names::clear,
    },
    SpecialCommand {
        name: "cpu",
        arguments: "",
        help: "Prints how long the last line took.",
        run: |machine, _| debug::print_time(machine),
    },
    SpecialCommand {
        name: "debug",
        arguments: "[FLAG [0|1]]",
        help: "Lists the debugging flags, toggles one, or sets it.",
        run: debug::flags,
    },
    SpecialCommand {
        name: "demo",
        arguments: "",
        help: "Gives a short tour, in a workspace of its own.",
        run: help::demo,
    },
    SpecialCommand {
        name: "get",
        arguments: "[FILE]",
        help: "Runs a file, by default save.ivy, in bases of its own.",
        run: files::get,
    },
    SpecialCommand {
        name: "help",
        arguments: "[TOPIC | OPERATOR | about TEXT]",
        help: "Explains a topic, an operator or a command.",
        run: help::help,
    },
    SpecialCommand {
        name: "last",
        arguments: "[N]",
        help: "Prints the latest lines of input.",
        run: last,
    },
    SpecialCommand {
        name: "lib",
        arguments: "[[doc|ops|vars] NAME]",
        help: "Lists the libraries, loads one, or describes it. NAME.ivy is sought in the folders of IVYPATH, then in lib, then here.",
        run: files::library,
    },
    SpecialCommand {
        name: "op",
        arguments: "[NAME]",
        help: "Lists the ops, or shows one as it was written.",
        run: names::ops,
    },
    SpecialCommand {
        name: "save",
        arguments: "[FILE]",
        help: "Writes the settings, variables and ops as a program, by default to save.ivy.",
        run: |machine, argument| save::save(machine, &file(argument)?),
    },
    SpecialCommand {
        name: "seed",
        arguments: "[N]",
        help: "Makes ? and rand repeatable.",
        run: seed,
    },
    SpecialCommand {
        name: "timezone",
        arguments: "[ZONE]",
        help: "The zone in which times are shown.",
        run: timezone,
    },
    SpecialCommand {
        name: "var",
        arguments: "[NAME]",
        help: "Lists the variables, or shows one as an assignment.",
        run: names::variables,
    },
];

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().map(|command| command.name).chain(Setting::ALL.map(|(_, name, _)| name))
}

/// Runs the text that follows the `)`.
pub(super) fn run(machine: &mut Machine, line: &str) -> Result<()> {
    let line = without_comment(line).trim();
    let (name, argument) =
        line.split_at(line.find(|letter: char| !letter.is_alphabetic()).unwrap_or(line.len()));
    let (name, argument) = (singular(name), argument.trim_start());
    if let Some(setting) = Setting::named(name) {
        return configure(machine, setting, argument);
    }
    let Some(command) = COMMANDS.iter().find(|command| command.name == name) else {
        let advice = nearest(name, names()).map_or("`)help commands` lists them".into(), |meant| {
            format!("did you mean `){meant}`?")
        });
        return Err(Error::syntax(format!("there is no command `){}`; {advice}", excerpt(name))));
    };
    (command.run)(machine, argument)
}

fn singular(word: &str) -> &str {
    match word {
        "ops" => "op",
        "vars" => "var",
        _ => word,
    }
}

fn without_comment(line: &str) -> &str {
    let (mut quote, mut is_escaped) = (None, false);
    let starts_comment = |character| {
        match quote {
            _ if std::mem::take(&mut is_escaped) => {}
            Some(mark) if character == mark => quote = None,
            Some(mark) => is_escaped = character == '\\' && mark != '`',
            None => quote = Some(character).filter(|mark| "\"'`".contains(*mark)),
        }
        quote.is_none() && character == '#'
    };
    line.split(starts_comment).next().unwrap_or(line)
}

/// An argument that may be in quotes.
fn text(argument: &str) -> Result<String> {
    if argument.starts_with(['"', '\'', '`']) { unquote(argument) } else { Ok(argument.to_owned()) }
}

/// An argument that is in decimal, whatever the input base.
fn number(machine: &Machine, argument: &str) -> Result<usize> {
    let number = literal_value(argument, 10, &machine.profile.numbers).map(Value::from);
    let mistake =
        |_| Error::domain(format!("`{}` is not a whole number from 0 up", excerpt(argument)));
    number.and_then(|number| structure::natural(&number)).map_err(mistake)
}

fn file(argument: &str) -> Result<String> {
    if argument.is_empty() { Ok(DEFAULT_FILE.into()) } else { text(argument) }
}

fn configure(machine: &mut Machine, setting: Setting, argument: &str) -> Result<()> {
    use Setting::*;
    let report = match setting {
        Format | Prompt if !argument.is_empty() => {
            return setting.set(machine, &Value::text(&text(argument)?));
        }
        _ if !argument.is_empty() => {
            return setting.set(machine, &number(machine, argument)?.into());
        }
        Base | InputBase | OutputBase => {
            format!("ibase\t{}\nobase\t{}", InputBase.spell(machine), OutputBase.spell(machine))
        }
        _ => setting.spell(machine),
    };
    machine.host.print_line(&report)
}

fn last(machine: &mut Machine, argument: &str) -> Result<()> {
    let count = if argument.is_empty() { 1 } else { number(machine, argument)? };
    let entries = Workspace::of(machine).history.iter();
    let mut lines: Vec<String> = entries
        .flat_map(|entry| entry.source.slice(entry.span).split('\n'))
        .map(String::from)
        .collect();
    while lines.pop_if(|line| line.trim().is_empty()).is_some() {}
    lines[lines.len().saturating_sub(count)..]
        .iter()
        .try_for_each(|line| machine.host.print_line(line))
}

fn seed(machine: &mut Machine, argument: &str) -> Result<()> {
    let seed = match (argument, Workspace::of(machine).settings.seed) {
        ("", Some(seed)) => return machine.host.print_line(&seed.to_string()),
        // The stream is given a seed that can be reported.
        ("", None) => machine.random.u64(..) >> 1,
        _ => number(machine, argument)? as u64,
    };
    machine.random.seed(seed);
    Workspace::of_mut(machine).settings.seed = Some(seed);
    if argument.is_empty() { machine.host.print_line(&seed.to_string()) } else { Ok(()) }
}

fn timezone(machine: &mut Machine, argument: &str) -> Result<()> {
    let zone = &mut Workspace::of_mut(machine).settings.zone;
    if argument.is_empty() {
        let description = zone.describe();
        return machine.host.print_line(&description);
    }
    *zone = Zone::named(&text(argument)?)?;
    Ok(())
}
