//! The functions between values, their text, the code that text spells, and the codes of its characters.

use super::arguments::integers;
use crate::array::arithmetic::pervade_monadic;
use crate::array::{Error, Result, Value};
use crate::display::template::{PrintSettings, Template, Zone, format_of};
use crate::display::{Style, fields};
use crate::eval::{Machine, Primitive};
use crate::source::Source;

pub(super) static ALL: &[&Primitive] =
    &[&FORMAT, &LAY_OUT, &FORMAT_FIELDS, &FORMAT_BY, &PRINT, &EXECUTE, &CODE_POINT, &CHARACTER];

pub(crate) static FORMAT: Primitive = Primitive::named("format")
    .help("The text that the dialect prints for y.")
    .examples("count format 10 20\n\t5")
    .monad(|machine, right| Ok(Value::text(&(machine.show)(machine, &right)?)));

static LAY_OUT: Primitive = Primitive::named("lay-out")
    .help("Like format, as a table of characters if the text has several lines.")
    .examples("shape lay-out 2 3 reshape 7\n\t2 5")
    .monad(|machine, right| match machine.lay_out {
        Some(lay_out) => lay_out(machine, &right),
        None => Style::default().formatted(&right, machine.profile.origin),
    });

static FORMAT_FIELDS: Primitive = Primitive::named("format-fields")
    .help("The numbers y as text in fields, with a high minus. x has a width and a number of places, or such a pair for each column.")
    .examples("0 1 format-fields 2 _0.25\n\t 2.0 ¯0.3")
    .dyad(|machine, left, right| {
        fields::format_by(&integers(machine, &left)?, &right.into_array(), &fields::high_minus())
    });

static FORMAT_BY: Primitive = Primitive::named("format-by")
    .help("The text of y, with each number or string in the format x, which is like one of printf. x may instead be places, or a width and places.")
    .examples("\"%05.1f\" format-by 2 _0.26\n\t002.0 -00.3")
    .dyad(|machine, left, right| {
        let precision = machine.profile.numbers.precision;
        let (settings, zone) = (PrintSettings { base: 0, format: "", max_digits: 0, precision }, Zone::default());
        Ok(Value::text(&Template::new(&format_of(&left)?, settings, &zone)?.apply(&right)?))
    });

pub(crate) static PRINT: Primitive = Primitive::named("print")
    .help("Prints y, and gives it back.")
    .examples("1 add print 2\n\t2\n\t3")
    .effects()
    .monad(|machine, right| {
        let text = (machine.show)(machine, &right)?;
        machine.host.print_line(&text).map(|()| right)
    });

pub(crate) static EXECUTE: Primitive = Primitive::named("execute")
    .help("The value of the text y, run as a program of the dialect.")
    .examples("execute \"1 add 2\"\n\t3")
    .effects()
    .monad(|machine, right| {
        let text = right.as_text().ok_or_else(|| Error::domain("$name needs a string"))?;
        (machine.execute)(machine, Source::new("<evaluated>", text))
    });

pub(crate) static CODE_POINT: Primitive = Primitive::named("code-point")
    .help("The code point of each character in y.")
    .examples("code-point \"az\"\n\t97 122")
    .monad(code_point)
    .undo_monad(character)
    .onto();

pub(crate) static CHARACTER: Primitive = Primitive::named("character")
    .help("The character with each code point in y.")
    .examples("character 97 122\n\taz")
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
