//! The functions between values, their text, and the codes of its characters.

use crate::array::arithmetic::pervade_monadic;
use crate::array::{Error, Result, Value};
use crate::display::Style;
use crate::eval::{Machine, Primitive};

pub(super) static ALL: &[&Primitive] = &[&FORMAT, &LAY_OUT, &PRINT, &CODE_POINT, &CHARACTER];

pub(crate) static FORMAT: Primitive = Primitive::named("format")
    .help("The text that the dialect prints for y.")
    .examples("count format 10 20")
    .monad(|machine, right| Ok(Value::text(&(machine.show)(machine, &right)?)));

static LAY_OUT: Primitive = Primitive::named("lay-out")
    .help("Like format, as a table of characters if the text has several lines.")
    .examples("shape lay-out 2 3 reshape 7")
    .monad(|machine, right| match machine.lay_out {
        Some(lay_out) => lay_out(machine, &right),
        None => Style::default().formatted(&right, machine.profile.origin),
    });

pub(crate) static PRINT: Primitive = Primitive::named("print")
    .help("Prints y, and gives it back.")
    .examples("1 add print 2")
    .effects()
    .monad(|machine, right| {
        let text = (machine.show)(machine, &right)?;
        machine.host.print_line(&text).map(|()| right)
    });

pub(crate) static CODE_POINT: Primitive = Primitive::named("code-point")
    .help("The code point of each character in y.")
    .examples("code-point \"az\"")
    .monad(code_point)
    .undo_monad(character)
    .onto();

pub(crate) static CHARACTER: Primitive = Primitive::named("character")
    .help("The character with each code point in y.")
    .examples("character 97 122")
    .monad(character)
    .undo_monad(code_point)
    .onto();

fn code_point(machine: &mut Machine, right: Value) -> Result<Value> {
    pervade_monadic(None, right, &machine.profile, &mut |atom| match atom {
        Value::Char(code) => Ok(Value::Int(code.get().into())),
        _ => Err(Error::domain("$name needs characters")),
    })
}

fn character(machine: &mut Machine, right: Value) -> Result<Value> {
    pervade_monadic(None, right, &machine.profile, &mut |atom| {
        let character = atom.as_integer().and_then(|code| char::from_u32(code.try_into().ok()?));
        character.map(Value::from).ok_or_else(|| Error::domain("no character has this code point"))
    })
}
