//! Errors as APL knows them: by number and by title.

use super::session::{AplState, missing_result};
use crate::array::{Error, ErrorKind, Result, Value};
use crate::eval::Machine;
use crate::number::NumberError;
use crate::primitive::arguments;

/// A signal has its title for a message, unless it has both, and then the title is its payload.
pub(super) fn title_and_message(error: &Error) -> (String, &str) {
    match (error.kind(), error.payload().and_then(Value::as_text)) {
        (ErrorKind::Signal(_), None) => (error.message().into(), ""),
        (_, title) => (title.unwrap_or_else(|| event_title(event_number(error))), error.message()),
    }
}

/// A message as `⎕DMX` has it. Programs test for some by the words that Dyalog uses.
pub(super) fn standard_message(number: i64, message: &str) -> String {
    let undefined =
        message.strip_suffix(" in this namespace").unwrap_or(message).strip_suffix(" has no value");
    match undefined {
        Some(name) if !name.contains(' ') => format!("Undefined name: {name}"),
        _ if message == NumberError::DivisionByZero.to_string() => "Divide by zero".into(),
        _ if message.starts_with("shapes ") && message.ends_with(" do not agree") => {
            let what = if number == 4 { "ranks" } else { "shapes" };
            format!("Mismatched left and right argument {what}")
        }
        _ => message.into(),
    }
}

fn rethrow(machine: &mut Machine) -> Error {
    machine.caught.take().unwrap_or_else(missing_result)
}

/// Checks the error numbers of a guard.
pub(super) fn numbers(machine: &Machine, events: Value) -> Result<Value> {
    Ok(Value::list(arguments::integers(machine, &events)?.into_iter().map(Value::Int)))
}

/// Raises the caught error again unless its number is among `events`, where 0 stands for any.
pub(super) fn catch(machine: &mut Machine, events: &Value) -> Result<()> {
    let error = rethrow(machine);
    let number = event_number(&error);
    if !arguments::integers(machine, events)?.iter().any(|event| [0, number].contains(event)) {
        return Err(error);
    }
    machine.state_mut::<AplState>().last_error = Some(error);
    Ok(())
}

pub(super) fn event_number(error: &Error) -> i64 {
    match error.kind() {
        ErrorKind::Limit if error.message().contains("memory") => 1,
        ErrorKind::Syntax => 2,
        ErrorKind::Index => 3,
        ErrorKind::Rank | ErrorKind::Axis => 4,
        ErrorKind::Length => 5,
        ErrorKind::Undefined => 6,
        ErrorKind::Limit => 10,
        ErrorKind::Domain => 11,
        ErrorKind::File => 22,
        ErrorKind::Signal(number) => number,
        ErrorKind::Exit(_) | ErrorKind::Interrupted => 1003,
    }
}

pub(super) fn event_title(number: i64) -> String {
    let title = match number {
        1 => "WS FULL",
        2 => "SYNTAX ERROR",
        3 => "INDEX ERROR",
        4 => "RANK ERROR",
        5 => "LENGTH ERROR",
        6 => "VALUE ERROR",
        7 => "FORMAT ERROR",
        10 => "LIMIT ERROR",
        11 => "DOMAIN ERROR",
        12 => "HOLD ERROR",
        13 => "OPTION ERROR",
        16 => "NONCE ERROR",
        17 => "ACCESS ERROR",
        18 => "FILE TIE ERROR",
        19 => "FILE ACCESS ERROR",
        20 => "FILE INDEX ERROR",
        21 => "FILE FULL",
        22 => "FILE NAME ERROR",
        23 => "FILE DAMAGED",
        24 => "FILE TIED",
        26 => "FILE SYSTEM ERROR",
        84 => "TRAP ERROR",
        90 => "EXCEPTION",
        92 => "TRANSLATION ERROR",
        99 => "INTERNAL ERROR",
        1003 => "INTERRUPT",
        1006 => "TIMEOUT",
        _ => return format!("ERROR {number}"),
    };
    title.into()
}
