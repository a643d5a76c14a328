//! Printing, reading, and converting text.

use crate::array::{Array, Data, Error, Result, Value};
use crate::eval::Primitive;
use crate::primitive::arguments::list;
use crate::runtime::bqn::{display, number, spelling, string};

pub(super) static FUNCTIONS: [Primitive; 8] = [
    Primitive::new("•Out", "Print String")
        .help("Prints a string and a line ending, and gives the string.")
        .examples("≠ •Out \"hello\"\n\thello\n\t5")
        .monad(|machine, right| {
            machine.host.print_line(&string(&right, "the argument of •Out")?).map(|()| right)
        }),
    Primitive::new("•Show", "Show")
        .help("Prints a value as the prompt would, and gives it.")
        .examples("+´ •Show ↕3\n\t⟨ 0 1 2 ⟩\n\t3")
        .monad(|machine, right| {
            machine.host.print_line(&display::display(&right)?).map(|()| right)
        }),
    Primitive::new("•Fmt", "Format")
        .help("What •Show would print, as a string.")
        .examples("•Fmt ↕2\n\t\"⟨ 0 1 ⟩\"")
        .monad(|_, right| Ok(Value::text(&display::display(&right)?))),
    Primitive::new("•Repr", "Represent")
        .help("Source text that gives the value.")
        .examples("•Repr ⟨1‿2, <3⟩\n\t\"⟨1‿2,(<3)⟩\"")
        .monad(|_, right| match right {
            Value::Int(natural @ 0..spelling::POSITIONAL_LIMIT) => Ok(spelling::natural(natural)),
            _ => Ok(Value::text(&spelling::source(&right)?)),
        }),
    Primitive::new("•ParseFloat", "Parse Number")
        .help("Reads a number in the usual notation, with - for its sign.")
        .examples("•ParseFloat \"-1.5e2\"\n\t¯150")
        .monad(|_, right| {
            let text = string(&right, "the argument of •ParseFloat")?;
            let is_plain = !text.starts_with('+')
                && text.bytes().all(|byte| b"0123456789.eE+-".contains(&byte));
            text.parse()
                .ok()
                .filter(|_| is_plain)
                .map(number)
                .ok_or_else(|| Error::domain("this string is not a number"))
        }),
    Primitive::new("•GetLine", "Read Line")
        .help("The next line of input, or @ after the last.")
        .examples("•Type •getLine\n\t3")
        .monad(|machine, _| {
            Ok(machine.host.read_line()?.map_or('\0'.into(), |line| Value::text(&line)))
        }),
    Primitive::new("•ToUTF8", "Encode")
        .help("The UTF-8 bytes of a string, as characters.")
        .examples("@ -˜ •ToUTF8 \"é\"\n\t⟨ 195 169 ⟩")
        .monad(|_, right| Ok(from_bytes(string(&right, "the argument of •ToUTF8")?.into_bytes()))),
    Primitive::new("•FromUTF8", "Decode")
        .help("The string that UTF-8 bytes encode. They may be characters or numbers.")
        .examples("•FromUTF8 195‿169\n\t\"é\"")
        .monad(|_, right| Ok(Value::text(&decode(to_bytes(right)?)?))),
];

pub(super) fn from_bytes(bytes: Vec<u8>) -> Value {
    Array::list(Data::C8(bytes.into())).into()
}

pub(super) fn to_bytes(value: Value) -> Result<Vec<u8>> {
    let byte = |element: Value| match element {
        Value::Char(code) => u8::try_from(code.get()).ok(),
        number => {
            number.as_integer().filter(|byte| (-128..256).contains(byte)).map(|byte| byte as u8)
        }
    };
    match list(value, "a sequence of bytes")?.into_data() {
        Data::C8(bytes) => Ok(bytes.into_vec()),
        other => other
            .iter()
            .map(byte)
            .collect::<Option<_>>()
            .ok_or_else(|| Error::domain("a byte must be a character or a number below 256")),
    }
}

pub(super) fn decode(bytes: Vec<u8>) -> Result<String> {
    String::from_utf8(bytes).map_err(|error| {
        let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        Error::domain(format!(
            "line {} is not valid UTF-8",
            1 + valid.iter().filter(|byte| **byte == b'\n').count()
        ))
    })
}
