//! `)op`, `)var` and `)clear`: the commands that list, show and remove names.

use super::singular;
use crate::array::{Error, Result, Value};
use crate::display::template::{PrintSettings, quote};
use crate::eval::Machine;
use crate::runtime::ivy::ops::{self, Valence};
use crate::runtime::ivy::settings;
use crate::runtime::ivy::source_text::Fidelity;
use crate::runtime::ivy::workspace::{self, Workspace};
use crate::source::composed;

pub(super) fn ops(machine: &mut Machine, name: &str) -> Result<()> {
    let (ops, name, mut lines) = (&Workspace::of(machine).ops, composed(name), Vec::new());
    for (valence, heading) in Valence::BOTH.into_iter().zip(["\nUnary: \t", "\nBinary: \t"]) {
        lines.extend(ops.get(&name, valence).map(|op| op.definition()));
        let listed = ops.iter().filter(|op| name.is_empty() && op.valence == valence);
        let mut listed: Vec<String> = listed.map(|op| format!("\t{}", op.name)).collect();
        listed.sort();
        lines.extend((!listed.is_empty()).then(|| heading.to_owned()).into_iter().chain(listed));
    }
    if lines.is_empty() && !name.is_empty() {
        return Err(Error::undefined(format!("there is no op {name}")));
    }
    lines.iter().try_for_each(|line| machine.host.print_line(line))
}

pub(super) fn variables(machine: &mut Machine, name: &str) -> Result<()> {
    let all = workspace::variables(machine);
    let lines: Vec<String> = match all.iter().find(|(own, _)| *own == composed(name)) {
        Some((name, value)) => {
            let style = PrintSettings { base: 10, ..settings::style(machine) };
            vec![format!("{name} = {}", Fidelity::Readable(style).source(value)?)]
        }
        None if name.is_empty() => all.iter().map(|(name, _)| format!("\t{name}")).collect(),
        None => return Err(Error::undefined(format!("there is no variable {name}"))),
    };
    lines.iter().try_for_each(|line| machine.host.print_line(line))
}

pub(super) fn clear(machine: &mut Machine, argument: &str) -> Result<()> {
    let mut words = argument.split_whitespace().peekable();
    let class =
        words.next_if(|word| ["unary", "binary", "var"].contains(&singular(word))).map(singular);
    let named: Vec<String> = words.map(|word| composed(word).into_owned()).collect();
    if named.is_empty() {
        let ops = Workspace::of(machine).ops.iter().map(|op| op.name.to_string());
        let all: Vec<String> = ops
            .chain(workspace::variables(machine).into_iter().map(|(name, _)| name.to_owned()))
            .collect();
        all.iter().for_each(|name| _ = remove(machine, name, class));
    }
    for name in named {
        if !remove(machine, &name, class) {
            machine.host.print_line(&format!("{} not defined", quote(&name, '"', false)))?;
        }
    }
    ops::forget_compiled(machine);
    workspace::define_constants(machine, false)
}

/// Says whether the name had a meaning in that class.
fn remove(machine: &mut Machine, name: &str, class: Option<&str>) -> bool {
    let is_in = |own| class.is_none_or(|class| class == own);
    let mut was_defined = is_in("var") && machine.global_value(name).is_some();
    if was_defined {
        machine.set_global(name, Value::Unset);
    }
    for valence in Valence::BOTH {
        was_defined |= is_in(valence.name()) && ops::delete(machine, name, valence);
    }
    was_defined
}
