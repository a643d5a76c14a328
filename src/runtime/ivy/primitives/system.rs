//! Operators that reach outside their arguments: to the output, the settings, files and the clock.

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use super::empty;
use crate::array::{Error, Result, Value};
use crate::display::template::now;
use crate::eval::{Frame, Machine, Primitive, Scope};
use crate::number::{Dyadic, Monadic, Number};
use crate::primitive::adapters::at_least_list;
use crate::primitive::services;
use crate::runtime::ivy::display;
use crate::runtime::ivy::locals::OpLocals;
use crate::runtime::ivy::session::EntryRunner;
use crate::runtime::ivy::settings::Setting;
use crate::runtime::ivy::workspace::Workspace;
use crate::source::Source;

pub(super) static SYSTEM: Primitive = Primitive::new("sys", "system").monad(query).dyad(change);

// Lowering gives these two their meaning, since each controls the evaluation of its argument.

pub(in crate::runtime::ivy) static TRAP: Primitive =
    Primitive::new("trap", "trap").monad(|_, _| Err(Error::syntax("trap cannot be decorated")));

pub(in crate::runtime::ivy) static RETURN: Primitive =
    Primitive::new(":ret", "return").monad(|_, _| Err(Error::syntax(":ret cannot be decorated")));

const SERVICES: &str = "\
sys 'NAME' reads a setting, and A sys 'NAME' sets it and gives what it was:
    base format ibase maxbits maxdigits maxstack obase origin prec prompt
sys 'cpu'             the seconds that the last line took, and two zeros
sys 'date'            the date, as text
sys 'sec'             the seconds since 1970
sys 'time'            year, month, day, hour, minute, second, and seconds east of UTC
sys 'read' FILE       the lines of a file
A sys 'write' FILE    prints A to a file, and gives the count of bytes
A sys 'sleep'         waits for A seconds
sys 'trace' B         prints B";

pub(in crate::runtime::ivy) fn evaluate(
    machine: &mut Machine,
    locals: &OpLocals,
    scope: Option<Rc<Scope>>,
    text: &Value,
    is_shown: bool,
) -> Result<Value> {
    let text = text.as_text().ok_or_else(|| Error::domain("ivy needs a string"))?;
    let source = &Rc::new(Source::new("<ivy>", text));
    EntryRunner { machine, source, locals, frame: Frame::new(scope) }.evaluate(is_shown)
}

/// The same for a use that cannot see the variables of a call, such as one under a decoration.
pub(in crate::runtime::ivy) fn execute(machine: &mut Machine, source: Source) -> Result<Value> {
    evaluate(machine, &OpLocals::default(), None, &Value::text(source.text()), false)
}

/// The name of a service, and the values after it.
fn request(right: Value) -> Result<(String, Vec<Value>)> {
    if let Some(name) = right.as_text() {
        return Ok((name, Vec::new()));
    }
    let mut values = at_least_list(right).into_data().into_values().into_iter();
    let name = values.next().and_then(|name| name.as_text());
    Ok((
        name.ok_or_else(|| Error::domain("sys needs a name; sys 'help' lists them"))?,
        values.collect(),
    ))
}

fn misused(name: &str) -> Error {
    Error::domain(format!("there is no such use of sys '{name}'; sys 'help' lists them"))
}

fn query(machine: &mut Machine, right: Value) -> Result<Value> {
    let (name, arguments) = request(right)?;
    let (workspace, context) = (Workspace::of(machine), &machine.profile.numbers);
    let zone = &workspace.settings.zone;
    Ok(match (&*name, &arguments[..]) {
        (_, []) if let Some(setting) = Setting::named(&name) => setting.get(machine),
        ("help", []) => machine.host.print_line(SERVICES).map(|()| empty())?,
        ("cpu", []) => {
            let microseconds = Number::from(workspace.elapsed.as_micros() as i128);
            let seconds =
                Dyadic::Divide.apply(&microseconds, &Number::Small(1_000_000), context)?;
            Value::list([
                Monadic::Inexact.apply(&seconds, context)?.into(),
                Value::Int(0),
                Value::Int(0),
            ])
        }
        ("date", []) => Value::text(&zone.date(&now(context))?),
        ("sec", []) => now(context).into(),
        ("time", []) => Value::list(zone.encode(&now(context), context)?.map(Value::from)),
        ("sleep", []) => empty(),
        ("trace", _) => {
            let texts = arguments.iter().map(|argument| display::show(machine, argument));
            let line = texts.collect::<Result<Vec<_>>>()?.join(" ");
            machine.host.print_line(&line).map(|()| Value::list(arguments))?
        }
        ("read", [file]) if let Some(file) = file.as_text() => Value::list(
            services::read_text(machine, Path::new(&file))?.text().lines().map(Value::text),
        ),
        _ => return Err(misused(&name)),
    })
}

fn change(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (name, arguments) = request(right)?;
    match (&*name, &arguments[..]) {
        (_, []) if let Some(setting) = Setting::named(&name) => {
            let previous = setting.get(machine);
            setting.set(machine, &left).map(|()| previous)
        }
        ("sleep", []) => sleep(machine, &left).map(|()| empty()),
        ("write", [file]) if let Some(file) = file.as_text() => {
            let text = display::show(machine, &left)? + "\n";
            machine.host.write_file(Path::new(&file), text.as_bytes())?;
            Ok(text.len().into())
        }
        _ => Err(misused(&name)),
    }
}

fn sleep(machine: &mut Machine, seconds: &Value) -> Result<()> {
    let duration =
        seconds.as_number().and_then(|seconds| Duration::try_from_secs_f64(seconds.to_f64()).ok());
    services::sleep(
        machine,
        duration.ok_or_else(|| Error::domain("sleep needs a number of seconds"))?,
    )
}
