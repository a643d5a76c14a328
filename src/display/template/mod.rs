//! Values as text, by a format such as `%5.2f`.
//!
//! Any verb takes any scalar, which is converted to suit: `%d` drops a float's fraction, `%c`
//! takes a number as a code point, and `%f` takes a character as its code.

mod print;
mod quoting;
mod time;
mod verb;

use num_bigint::BigInt;

pub(crate) use print::{PrintSettings, restoring_text};
pub(crate) use quoting::quote;
pub(crate) use time::{Zone, now};
use verb::Verb;

use super::{axes_ended, parentheses};
use crate::array::{Array, Error, Result, Value, deeper, poll};
use crate::number::Number;

/// A format that has been read, with the settings for `%v` and the zone for `%T`.
pub(crate) struct Template<'a> {
    verb: Verb,
    style: PrintSettings<'a>,
    zone: &'a Zone,
}

impl<'a> Template<'a> {
    /// Reads a format such as `%5.2f`, whose `%` may be left out.
    pub fn new(format: &str, style: PrintSettings<'a>, zone: &'a Zone) -> Result<Template<'a>> {
        let verb = if format.contains('%') {
            Verb::parse(format)
        } else {
            Verb::parse(&format!("%{format}"))
        }?;
        Ok(Template { verb, style, zone })
    }

    /// The text of a value, with the format applied to each scalar or string in it.
    pub fn apply(&self, value: &Value) -> Result<String> {
        parentheses::check_printable(value)?;
        let mut text = String::new();
        write(self, value, &mut text).map(|()| text)
    }

    /// The format applies to each part of a complex number, and to each term of a ratio that it
    /// prints as integers.
    fn number(&self, number: &Number) -> Result<String> {
        let verb = &self.verb;
        match (verb.letter, number) {
            (_, Number::Complex(complex)) => {
                Ok(self.number(&complex.real)? + "j" + &self.number(&complex.imaginary)?)
            }
            ('v', _) => Ok(verb.string(&self.style.print(number)?)),
            ('t', _) => Ok(verb.pad("", if number.is_zero() { "false" } else { "true" })),
            ('T', _) => Ok(verb.string(&self.zone.date(number)?)),
            ('e' | 'E' | 'f' | 'F' | 'g' | 'G', _) | ('x', Number::Real(_)) => {
                verb.real(&*number.to_real(self.style.precision)?, self.style.precision)
            }
            ('X', Number::Real(_)) => Err(Error::domain("%X does not format a float")),
            ('s' | 'q', _) => Ok(verb.string(&verb::character(&self.whole(number)?)?.to_string())),
            ('b' | 'd' | 'o' | 'O' | 'x' | 'X', Number::Ratio(ratio)) => {
                Ok(verb.integer(ratio.numer())? + "/" + &verb.integer(ratio.denom())?)
            }
            _ => verb.integer(&self.whole(number)?),
        }
    }

    fn character(&self, character: char) -> Result<String> {
        match self.verb.letter {
            'v' => Ok(self.verb.string(&character.to_string())),
            'T' => Err(Error::domain("%T does not format a character")),
            _ => self.number(&Number::Small(u32::from(character).into())),
        }
    }

    /// A vector of characters as a whole, unless the verb takes them one at a time.
    fn string(&self, text: &str) -> Option<String> {
        "qsvxX".contains(self.verb.letter).then(|| self.verb.string(text))
    }

    fn whole(&self, number: &Number) -> Result<BigInt> {
        match number.to_integer() {
            Ok(integer) => Ok(integer.into_owned()),
            Err(_) => verb::truncate(&*number.to_real(self.style.precision)?),
        }
    }
}

/// The format that a value states: a string is one, and numbers give a width and places.
pub(crate) fn format_of(stated: &Value) -> Result<String> {
    if let Some(format) = stated.as_text() {
        return Ok(format);
    }
    let fields: Vec<Value> = stated.clone().into_array().iter().take(4).collect();
    match fields[..] {
        [Value::Int(places @ 0..)] => Ok(format!("%.{places}f")),
        [Value::Int(width), Value::Int(places @ 0..)] => Ok(format!("%{width}.{places}f")),
        [Value::Int(width), Value::Int(places @ 0..), Value::Char(letter)]
            if "eEfFgG".contains(letter.to_char()) =>
        {
            Ok(format!("%{width}.{places}{}", letter.to_char()))
        }
        _ => Err(Error::domain(
            "a format is a string; or places; or width and places; or those and one of 'efg'",
        )),
    }
}

fn write(template: &Template, value: &Value, text: &mut String) -> Result<()> {
    match value {
        Value::Char(code) => *text += &template.character(code.to_char())?,
        Value::Array(array) => {
            match parentheses::string(array).and_then(|string| template.string(&string)) {
                Some(string) => *text += &string,
                None => deeper(|| write_elements(template, array, text))?,
            }
        }
        number => {
            *text += &template.number(
                &*number.as_number().ok_or_else(|| Error::domain("this cannot be formatted"))?,
            )?
        }
    }
    Ok(())
}

/// A blank parts the elements of a row, and a line end stands for each axis that has run out.
fn write_elements(template: &Template, array: &Array, text: &mut String) -> Result<()> {
    for (index, element) in array.iter().enumerate() {
        poll()?;
        match axes_ended(index, array.shape()) {
            _ if index == 0 => {}
            0 => text.push(' '),
            axes => *text += &"\n".repeat(axes),
        }
        write(template, &element, text)?;
    }
    Ok(())
}
