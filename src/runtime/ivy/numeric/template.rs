//! The left argument of `text`, applied to one scalar or one string.
//!
//! Any verb takes any scalar, which is converted to suit: `%d` drops a float's fraction, `%c`
//! takes a number as a code point, and `%f` takes a character as its code.

use num_bigint::BigInt;

use super::verb::{self, Verb};
use super::{PrintSettings, Zone};
use crate::array::{Error, Result};
use crate::number::Number;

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

    /// The format applies to each part of a complex number, and to each term of a ratio that it
    /// prints as integers.
    pub fn number(&self, number: &Number) -> Result<String> {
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

    pub fn character(&self, character: char) -> Result<String> {
        match self.verb.letter {
            'v' => Ok(self.verb.string(&character.to_string())),
            'T' => Err(Error::domain("%T does not format a character")),
            _ => self.number(&Number::Small(u32::from(character).into())),
        }
    }

    /// A vector of characters as a whole, unless the verb takes them one at a time.
    pub fn string(&self, text: &str) -> Option<String> {
        "qsvxX".contains(self.verb.letter).then(|| self.verb.string(text))
    }

    fn whole(&self, number: &Number) -> Result<BigInt> {
        match number.to_integer() {
            Ok(integer) => Ok(integer.into_owned()),
            Err(_) => verb::truncate(&*number.to_real(self.style.precision)?),
        }
    }
}
