//! `)debug`: its flags, and what each prints.

use std::rc::Rc;

use crate::array::{Error, Result, Value};
use crate::eval::Machine;
use crate::number::Number;
use crate::reduce::{Token, TokenClass};
use crate::runtime::ivy::classify::ParsedPhrase;
use crate::runtime::ivy::ops;
use crate::runtime::ivy::settings::DebugFlags;
use crate::runtime::ivy::workspace::Workspace;
use crate::source::{Source, escape};
use crate::tree::{TreeFormat, View};

fn named(flags: &mut DebugFlags) -> [(&'static str, &mut bool); 5] {
    let DebugFlags { cpu, parse, tokens, trace, types } = flags;
    [("cpu", cpu), ("parse", parse), ("tokens", tokens), ("trace", trace), ("types", types)]
}

pub(super) fn flags(machine: &mut Machine, argument: &str) -> Result<()> {
    // Only a call that goes through an op's stub is traced.
    ops::forget_compiled(machine);
    let flags = named(&mut Workspace::of_mut(machine).settings.debug);
    let mut words = argument.split_whitespace();
    let Some(name) = words.next() else {
        let lines = flags.map(|(name, flag)| format!("{name}\t{}", u8::from(*flag)));
        return machine.host.print_line(&lines.join("\n"));
    };
    let unknown = || Error::domain("the flags are cpu, parse, tokens, trace and types");
    let (_, flag) = flags.into_iter().find(|(own, _)| *own == name).ok_or_else(unknown)?;
    if let Some(setting) = words.next() {
        *flag = setting != "0";
        return Ok(());
    }
    *flag = !*flag;
    let state = u8::from(*flag).to_string();
    machine.host.print_line(&state)
}

pub(in crate::runtime::ivy) fn show_parse(
    machine: &mut Machine,
    source: &Rc<Source>,
    parsed: &ParsedPhrase,
) -> Result<()> {
    let workspace = Workspace::of(machine);
    let (flags, table, mut lines) =
        (workspace.settings.debug, workspace.vocabulary.dialect.table(), Vec::new());
    if flags.tokens {
        let describe =
            |token: &Token| match (token.class, escape::visible(source.slice(token.span))) {
                (TokenClass::Item(category), text) => {
                    format!("{}:{text}", table.category_name(category))
                }
                (_, bracket) => bracket,
            };
        lines.push(parsed.tokens.iter().map(describe).collect::<Vec<_>>().join(" "));
    }
    if flags.parse {
        lines.push(
            View::new(table, source, &parsed.tokens, Ok(&parsed.tree))
                .render(TreeFormat::Sexp, usize::MAX)?,
        );
    }
    lines.iter().try_for_each(|line| machine.host.print_line(line.trim_end()))
}

pub(in crate::runtime::ivy) fn show_types(machine: &mut Machine, values: &[Value]) -> Result<()> {
    if !Workspace::of(machine).settings.debug.types {
        return Ok(());
    }
    machine.host.print_line(&values.iter().map(type_name).collect::<Vec<_>>().join(", "))
}

fn type_name(value: &Value) -> String {
    let name = match (value, value.as_number().as_deref()) {
        (Value::Array(array), _) => {
            return format!("{:?} array of shape {:?}", array.kind(), array.shape());
        }
        (_, Some(Number::Small(_))) => "integer",
        (_, Some(Number::Big(_))) => "big integer",
        (_, Some(Number::Ratio(_))) => "rational",
        (_, Some(Number::Complex(_))) => "complex",
        (_, Some(_)) => "float",
        (_, None) => "character",
    };
    name.to_owned()
}

pub(in crate::runtime::ivy) fn show_time(machine: &mut Machine) -> Result<()> {
    if Workspace::of(machine).settings.debug.cpu { print_time(machine) } else { Ok(()) }
}

pub(super) fn print_time(machine: &mut Machine) -> Result<()> {
    let elapsed = Workspace::of(machine).elapsed;
    machine.host.print_line(&format!("{elapsed:.3?}"))
}
