//! The options of `•ReBQN`, which choose the variables, primitives and system values of a program.

use super::{key, reflection, spellings};
use crate::array::{Class, Error, Result, Value};
use crate::primitive::arguments::list;
use crate::runtime::bqn::environment::{Environment, Memory, SystemName};
use crate::runtime::bqn::string;
use crate::runtime::bqn::syntax::normalized;

/// The system values that reach outside the program, which `system⇐"safe"` leaves out.
const UNSAFE: [&str; 13] = [
    "out", "show", "getline", "exit", "import", "file", "fchars", "flines", "fbytes", "wdpath",
    "sh", "ffi", "term",
];

pub(super) fn configured(outer: &Environment, options: Value) -> Result<Environment> {
    let (options, mut environment) = (reflection::namespace(options)?, outer.clone());
    environment.memory = match options
        .get("repl")
        .map(|mode| string(&mode, "the option repl"))
        .transpose()?
        .as_deref()
    {
        None | Some("none") => None,
        Some("strict") => Some(Memory::new(false)),
        Some("loose") => Some(Memory::new(true)),
        Some(_) => {
            return Err(Error::domain("the option repl must be \"none\", \"strict\" or \"loose\""));
        }
    };
    if let Some(pairs) = options.get("primitives") {
        environment.glyphs = Some(
            list(pairs, "the option primitives")?
                .iter()
                .map(|pair| read_glyph(outer, &pair))
                .collect::<Result<_>>()?,
        );
    }
    if let Some(choice) = options.get("system") {
        environment.system = Some(choose_system(available(outer), choice)?.into());
    }
    if options.get("scope").is_some_and(|scope| scope.as_text().as_deref() != Some("none")) {
        return Err(Error::domain("the option scope must be \"none\""));
    }
    Ok(environment)
}

fn read_glyph(environment: &Environment, pair: &Value) -> Result<(char, Value)> {
    let Some([Value::Char(glyph), operation]) =
        as_pair(pair).filter(|[_, operation]| operation.class() != Class::Data)
    else {
        return Err(Error::domain("a primitive must be given as a character and an operation"));
    };
    let (glyph, dialect) = (glyph.to_char(), &environment.vocabulary.dialect);
    let lexeme = dialect.scanner().lexeme_at(&glyph.to_string(), 0);
    if "\"'•".contains(glyph)
        || lexeme.is_some_and(|lexeme| dialect.rule(lexeme).kind != "primitive")
    {
        return Err(Error::domain(format!(
            "`{glyph}` is part of the syntax, and cannot be a primitive"
        )));
    }
    Ok((glyph, operation))
}

fn as_pair(value: &Value) -> Option<[Value; 2]> {
    value.as_array().filter(|pair| pair.shape() == [2]).map(|pair| [pair.get(0), pair.get(1)])
}

pub(super) fn available(environment: &Environment) -> Vec<SystemName> {
    environment.system.as_ref().map_or_else(
        || spellings().map(|spelling| (key(spelling), None)).collect(),
        |names| names.to_vec(),
    )
}

/// Each item of a list is a name to keep, or a name with a value of the program's own.
fn choose_system(available: Vec<SystemName>, choice: Value) -> Result<Vec<SystemName>> {
    let item =
        |item: Value| match (string(&item, "a system name"), as_pair(&item)) {
            (Err(_), Some([name, value])) => {
                Ok((normalized(&string(&name, "a system name")?), Some(value)))
            }
            (name, _) => {
                let name = normalized(&name?);
                available.iter().find(|(own, _)| *own == name).cloned().ok_or_else(|| {
                    Error::domain(format!("there is no system value `•{name}` to keep"))
                })
            }
        };
    match choice.as_text().as_deref() {
        Some("all") => Ok(available),
        Some("none") => Ok(Vec::new()),
        Some("safe") => {
            Ok(available.into_iter().filter(|(name, _)| !UNSAFE.contains(&&**name)).collect())
        }
        _ => list(choice, "the option system")?.iter().map(item).collect(),
    }
}
