//! `)save`: a workspace written as the program that rebuilds it.

use std::path::Path;

use crate::array::{Data, Result, Value, deeper};
use crate::display::template::PrintSettings;
use crate::eval::Machine;
use crate::number::Number;
use crate::runtime::ivy::settings::{self, Setting};
use crate::runtime::ivy::source_text::Fidelity;
use crate::runtime::ivy::workspace::{self, CONSTANTS, Workspace};

/// The name under which ivy prints a workspace rather than saving it.
const OUTPUT: &str = "<conf.out>";

/// How every saved workspace starts, and with which its values are read exactly.
const OPENING: &str = ")ibase 0\n)maxbits 0\n)prec ";

/// Whether `)save` wrote this program.
pub(super) fn is_workspace(program: &str) -> bool {
    program.starts_with(OPENING)
}

pub(super) fn save(machine: &mut Machine, file: &str) -> Result<()> {
    if file == OUTPUT {
        let listing = listing(machine)?;
        return Ok(machine.host.output.write_all(listing.as_bytes())?);
    }
    let program = program(machine)?;
    machine.host.write_file(Path::new(file), program.as_bytes())
}

fn commands(machine: &Machine, names: &[&str]) -> String {
    let command = |name: &&str| Some(format!("){name} {}\n", Setting::named(name)?.spell(machine)));
    names.iter().filter_map(command).collect()
}

/// Each op, in the input base of its definition. That starts as 0.
fn definitions(machine: &Machine) -> String {
    let (mut text, mut base) = (String::new(), 0);
    let ops = &Workspace::of(machine).ops;
    let is_mixed = ops.iter().any(|op| op.base != 0);
    for (index, op) in ops.iter().enumerate() {
        if std::mem::replace(&mut base, op.base) != op.base || (index == 0 && is_mixed) {
            text += &format!(")ibase {base}\n");
        }
        text += &(op.definition() + "\n\n");
    }
    text
}

/// ivy's own layout, which is meant to be read.
fn listing(machine: &Machine) -> Result<String> {
    let settings =
        commands(machine, &["prec", "maxbits", "maxdigits", "origin", "prompt", "format", "obase"]);
    let mut text = format!(")ibase 0\n{settings}{}", definitions(machine));
    let fidelity = Fidelity::Readable(PrintSettings { format: "", ..settings::style(machine) });
    for (name, value) in workspace::variables(machine).into_iter().filter(|(name, _)| *name != "_")
    {
        text += &format!("{name} = {}\n", fidelity.source(value)?);
    }
    Ok(text)
}

/// The values are written while no name hides the operators that they are written with, and at a
/// precision that holds them all.
fn program(machine: &Machine) -> Result<String> {
    let (workspace, variables) = (Workspace::of(machine), workspace::variables(machine));
    let sources = variables.iter().map(|(name, value)| Ok((*name, Fidelity::Exact.source(value)?)));
    let sources: Vec<(&str, String)> = sources.collect::<Result<_>>()?;
    let bits = variables
        .iter()
        .map(|(_, value)| precision(value))
        .fold(machine.profile.numbers.precision, u64::max);
    // Setting the precision resets the constants.
    let is_late = |name: &str| {
        workspace.vocabulary.operator(name).is_some()
            || CONSTANTS.iter().any(|(own, _)| *own == name)
    };
    let (late, early): (Vec<_>, Vec<_>) = sources.iter().partition(|(name, _)| is_late(name));

    let mut text = format!("{OPENING}{bits}\n");
    text.extend(early.iter().map(|(name, source)| format!("{name} = {source}\n")));
    let (names, values): (Vec<&str>, Vec<String>) =
        late.iter().map(|(name, source)| (*name, format!("({source})"))).unzip();
    let mut holder = "saved".to_owned();
    while machine.global_value(&holder).is_some() {
        holder.push('_');
    }
    text += &format!("{holder} = {}\n{}", values.join(" "), commands(machine, &["prec"]));
    text += &format!("({}) = {holder}\n)clear var {holder}\n", names.join(" "));
    text += &definitions(machine);
    Ok(text
        + &commands(
            machine,
            &["maxbits", "maxdigits", "maxstack", "origin", "prompt", "format", "obase", "ibase"],
        ))
}

/// The length of the longest mantissa in a value.
fn precision(value: &Value) -> u64 {
    let bits = |part: &Number| {
        if let Number::Real(real) = part { real.mantissa().bits() } else { 0 }
    };
    match value {
        Value::Number(number) => bits(number.parts().0).max(bits(number.parts().1)),
        Value::Array(array) if let Data::Boxed(items) = array.data() => {
            deeper(|| items.iter().map(precision).max().unwrap_or(0))
        }
        _ => 0,
    }
}
