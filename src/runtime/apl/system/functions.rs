//! The system functions that need only their arguments.

use super::lines;
use crate::array::arithmetic::pervade_monadic;
use crate::array::{Array, Error, ErrorKind, Result, Value};
use crate::eval::{Machine, Primitive};
use crate::primitive::arguments::{integer, integers, is_text, rounded, text, vector};
use crate::runtime::apl::events;
use crate::runtime::apl::{literal, session};

pub(super) const ALL: &[&Primitive] = &[&UNICODE, &CASE, &SIGNAL, &EVENT_MESSAGE, &VERIFY];

static UNICODE: Primitive = Primitive::new("⎕UCS", "Unicode convert")
    .help("⎕UCS ⍵ turns characters into code points, and those into characters. ⍺ may name an encoding: 'UTF-8', 'UTF-16' or 'UTF-32'.")
    .examples("⎕UCS 1+⎕UCS'HAL'\n\tIBM\n'UTF-8'⎕UCS'é'\n\t195 169")
    .monad(unicode)
    .dyad(encoded)
    .undo_monad(unicode)
    .undo_right(encoded);

static CASE: Primitive = Primitive::new("⎕C", "case convert")
    .help("1 ⎕C ⍵ is in upper case and ¯1 ⎕C ⍵ in lower. ⎕C ⍵ folds case, for comparison.")
    .examples("1 ⎕C'Café'\n\tCAFÉ")
    .monad(|machine, right| case(machine, Value::Int(-3), right))
    .dyad(case);

static SIGNAL: Primitive = Primitive::new("⎕SIGNAL", "signal")
    .help("⍺ ⎕SIGNAL ⍵ raises the error numbered ⍵, with the message ⍺. If ⍵ is empty it does nothing. ⍵ may instead enclose pairs that name EN, EM and Message.")
    .examples("{500::⎕EN ⋄ 'late'⎕SIGNAL 500}0\n\t500")
    .monad(|machine, number| signal(machine, None, number))
    .dyad(|machine, message, number| signal(machine, Some(message), number));

static EVENT_MESSAGE: Primitive = Primitive::new("⎕EM", "event message")
    .help("⎕EM ⍵ is the title of the error numbered ⍵, or of each in an array.")
    .examples("⎕EM 11\n\tDOMAIN ERROR")
    .monad(event_messages);

static VERIFY: Primitive = Primitive::new("⎕VFI", "verify and fix input")
    .help("⎕VFI ⍵ cuts text at blanks, or at the characters in ⍺, and gives which pieces are numbers, and their values.")
    .examples("⎕VFI'1 x ¯2'\n\t 1 0 1  1 0 ¯2")
    .monad(|_, right| Ok(verify(text(&right)?.split_whitespace())))
    .dyad(|_, separators, right| {
        let separators = text(&separators)?;
        Ok(verify(text(&right)?.split(|character| separators.contains(character))))
    });

fn unicode(machine: &mut Machine, right: Value) -> Result<Value> {
    let right = rounded(machine, right);
    if let Some(empty) = right.as_array().filter(|array| array.is_empty()) {
        let fill = if empty.kind().is_character() { Value::Int(0) } else { ' '.into() };
        return Ok(empty.clone().with_fill(Some(fill)).into());
    }
    pervade_monadic(None, right, &machine.profile, &mut |atom| match (&atom, atom.as_integer()) {
        (Value::Char(code), _) => Ok(Value::Int(code.get().into())),
        (_, Some(code @ 0..=0x10_FFFF)) => Ok(Value::code_point(code as u32)),
        _ => Err(Error::domain("⎕UCS takes characters, or integers from 0 to 1114111")),
    })
}

fn encoded(machine: &mut Machine, encoding: Value, right: Value) -> Result<Value> {
    fn units<T: TryFrom<i64>>(machine: &Machine, units: &Value) -> Result<Option<Vec<T>>> {
        Ok(integers(machine, units)?.into_iter().map(|unit| T::try_from(unit).ok()).collect())
    }
    let list = |units: &mut dyn Iterator<Item = i64>| Ok(Value::list(units.map(Value::Int)));
    let given = is_text(&right).then(|| text(&right)).transpose()?;
    let decoded = match (text(&encoding)?.as_str(), given) {
        ("UTF-8", Some(given)) => return list(&mut given.bytes().map(i64::from)),
        ("UTF-16", Some(given)) => return list(&mut given.encode_utf16().map(i64::from)),
        ("UTF-32", _) => return unicode(machine, vector(right)?.into()),
        ("UTF-8", None) => units(machine, &right)?.and_then(|bytes| String::from_utf8(bytes).ok()),
        ("UTF-16", None) => {
            units::<u16>(machine, &right)?.and_then(|units| String::from_utf16(&units).ok())
        }
        _ => {
            return Err(Error::domain("the encodings are 'UTF-8', 'UTF-16' and 'UTF-32'"));
        }
    };
    decoded
        .map(|text| Value::text(&text))
        .ok_or_else(|| Error::domain("these numbers encode no text"))
}

fn event_messages(machine: &mut Machine, numbers: Value) -> Result<Value> {
    let title = |number: &Value| Ok(Value::text(&events::event_title(integer(machine, number)?)));
    let Value::Array(numbers) = numbers else { return title(&numbers) };
    let titles = numbers.iter().map(|number| title(&number)).collect::<Result<_>>()?;
    Ok(lines::list_or_empty(titles, Value::text(""))
        .into_array()
        .with_shape(numbers.shape())
        .into())
}

#[derive(Clone, Copy)]
pub(super) enum LetterCase {
    Upper,
    Lower,
    /// The one in which to compare.
    Folded,
}

impl LetterCase {
    /// A letter whose other case is several stays as it is.
    pub fn of(self, letter: char) -> char {
        fn single(mut mapped: impl ExactSizeIterator<Item = char>) -> Option<char> {
            mapped.next().filter(|_| mapped.len() == 0)
        }
        let mapped = match self {
            LetterCase::Upper => single(letter.to_uppercase()),
            LetterCase::Lower => single(letter.to_lowercase()),
            LetterCase::Folded => single(LetterCase::Upper.of(letter).to_lowercase()),
        };
        mapped.unwrap_or(letter)
    }
}

fn case(machine: &mut Machine, which: Value, right: Value) -> Result<Value> {
    let case = match integer(machine, &which)? {
        1 => LetterCase::Upper,
        -1 => LetterCase::Lower,
        -3 => LetterCase::Folded,
        _ => return Err(Error::domain("the left argument of ⎕C is 1, ¯1 or ¯3")),
    };
    if right.as_array().is_some_and(Array::is_empty) {
        return Ok(right);
    }
    pervade_monadic(None, right, &machine.profile, &mut |atom| match atom {
        Value::Char(code) => {
            Ok(char::from_u32(code.get()).map_or(atom, |letter| case.of(letter).into()))
        }
        other => Ok(other),
    })
}

fn signal(machine: &mut Machine, title: Option<Value>, events: Value) -> Result<Value> {
    let Some(event) = events.into_array().iter().next() else {
        return session::no_result(machine, machine.depth() + 1);
    };
    let property = |name: &str| {
        let pairs = event.as_array()?.iter().map(Value::into_array);
        let mut named =
            pairs.filter(|pair| pair.len() == 2 && pair.get(0).as_text().as_deref() == Some(name));
        named.next().map(|pair| pair.get(1))
    };
    let given = |value: Option<Value>| {
        Ok::<_, Error>(value.as_ref().map(text).transpose()?.filter(|text| !text.is_empty()))
    };
    let (title, message) = (given(title.or_else(|| property("EM")))?, given(property("Message"))?);
    match integer(machine, &property("EN").unwrap_or(event.clone()))? {
        0 => {
            machine.state_mut::<session::AplState>().last_error = None;
            session::no_result(machine, machine.depth() + 1)
        }
        number @ 1..1000 => {
            let (kind, title) =
                (ErrorKind::Signal(number), title.unwrap_or_else(|| events::event_title(number)));
            Err(match message {
                Some(message) => Error::new(kind, message).with_payload(Value::text(&title)),
                None => Error::new(kind, title),
            })
        }
        _ => Err(Error::domain("an error's number is from 1 to 999")),
    }
}

fn verify<'a>(pieces: impl Iterator<Item = &'a str>) -> Value {
    let number = |piece: &str| {
        if piece.is_empty() { Some(Value::Int(0)) } else { literal::number(piece) }
    };
    let numbers: Vec<Option<Value>> = pieces.map(|piece| number(piece.trim())).collect();
    let are_valid = Value::list(numbers.iter().map(|number| number.is_some().into()));
    Value::list([
        are_valid,
        Value::list(numbers.into_iter().map(|number| number.unwrap_or(Value::Int(0)))),
    ])
}
