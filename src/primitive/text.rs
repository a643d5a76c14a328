//! The functions between values, their text, and the codes of its characters.

use crate::array::Value;
use crate::eval::Primitive;

pub(super) static ALL: &[&Primitive] = &[&FORMAT, &PRINT];

pub(crate) static FORMAT: Primitive = Primitive::named("format")
    .help("The text that the dialect prints for y.")
    .examples("count format 10 20")
    .monad(|machine, right| Ok(Value::text(&(machine.show)(machine, &right)?)));

pub(crate) static PRINT: Primitive = Primitive::named("print")
    .help("Prints y, and gives it back.")
    .examples("1 add print 2")
    .effects()
    .monad(|machine, right| {
        let text = (machine.show)(machine, &right)?;
        machine.host.print_line(&text).map(|()| right)
    });
