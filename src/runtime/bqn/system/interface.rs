//! Other programs and the terminal: `•SH` and `•term`.

use super::reflection;
use super::text::{decode, from_bytes, to_bytes};
use crate::array::{Error, Result, Value};
use crate::eval::{Machine, Primitive};
use crate::primitive::arguments::list;
use crate::runtime::bqn::{steps, string};

pub(super) static FUNCTIONS: [Primitive; 1] = [Primitive::new("•SH", "Run Command")
    .help("Runs the program and arguments in the list 𝕩, with no shell, and gives its status, its output and its errors. The namespace 𝕨 may have stdin, and raw⇐1 for bytes in place of text.")
    .examples("{stdin⇐\"quiet\"} •SH \"tr\"‿\"a-z\"‿\"A-Z\"\n\t⟨ 0 \"QUIET\" ⟨⟩ ⟩")
    .monad(|machine, words| run_command(machine, None, words))
    .dyad(|machine, options, words| run_command(machine, Some(options), words))];

pub(super) static TERMINAL_FUNCTIONS: [Primitive; 6] = [
    Primitive::new("•term.Flush", "Flush")
        .monad(|machine, right| machine.host.terminal()?.flush().map(|()| right)),
    Primitive::new("•term.RawMode", "Raw Mode").monad(|machine, right| {
        machine.host.terminal()?.set_raw(steps::truth(&right)?).map(|()| right)
    }),
    Primitive::new("•term.CharB", "Wait for Character")
        .monad(|machine, _| machine.host.terminal()?.next_byte().map(character)),
    Primitive::new("•term.CharN", "Ready Character")
        .monad(|machine, _| machine.host.terminal()?.ready_byte().map(character)),
    Primitive::new("•term.OutRaw", "Write Bytes").monad(|machine, right| {
        machine.host.terminal()?.write(&to_bytes(right.clone())?).map(|()| right)
    }),
    Primitive::new("•term.ErrRaw", "Write Bytes to Errors").monad(|machine, right| {
        machine.host.terminal()?.write_to_errors(&to_bytes(right.clone())?).map(|()| right)
    }),
];

fn character(byte: Option<u8>) -> Value {
    byte.map_or(Value::Int(0), |byte| char::from(byte).into())
}

fn run_command(machine: &mut Machine, options: Option<Value>, words: Value) -> Result<Value> {
    let words = list(words, "the argument of •SH")?;
    let words = words.iter().map(|word| string(&word, "each word of a command"));
    let words = words.collect::<Result<Vec<_>>>()?;
    let Some((program, arguments)) = words.split_first() else {
        return Err(Error::length("•SH needs the name of a program"));
    };
    let options = options.map(reflection::namespace).transpose()?;
    let option = |name| options.as_ref().and_then(|options| options.get(name));
    let is_raw = option("raw").map_or(Ok(false), |raw| steps::truth(&raw))?;
    let input = match option("stdin") {
        None => Vec::new(),
        Some(bytes) if is_raw => to_bytes(bytes)?,
        Some(text) => string(&text, "the option stdin")?.into_bytes(),
    };
    let completion = machine.host.run_command(program, arguments, input)?;
    let value = |bytes| match is_raw {
        true => Ok(from_bytes(bytes)),
        false => decode(bytes).map(|text| Value::text(&text)).map_err(|error| {
            let reason = error.message();
            Error::domain(format!("in what `{program}` wrote, {reason}; {{raw⇐1}} gives the bytes"))
        }),
    };
    Ok(Value::list([
        completion.status.into(),
        value(completion.output)?,
        value(completion.errors)?,
    ]))
}
