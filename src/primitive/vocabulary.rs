//! The primitives that a manifest may name, and the numbers that it may write.

use std::sync::{LazyLock, Mutex};

use super::functions::FUNCTIONS;
use super::modifiers::MODIFIERS;
use crate::array::{Error, Profile, Result, Value};
use crate::eval::{Native, Primitive};
use crate::number::{Dyadic, Model, Monadic, Number};
use crate::source::Diagnostic;

static SCALARS: LazyLock<Vec<Primitive>> = LazyLock::new(|| {
    let declare = |name, help| Primitive::new(name, name).help(help);
    let monads = Monadic::ALL.iter().map(|op| declare(op.name(), op.help()).scalar_monad(*op));
    let dyads = Dyadic::ALL.iter().map(|op| declare(op.name(), op.help()).scalar_dyad(*op));
    monads.chain(dyads).collect()
});

pub(crate) fn all() -> Vec<&'static Primitive> {
    SCALARS.iter().chain(FUNCTIONS).chain(MODIFIERS).collect()
}

/// The primitive of a meaning, which is one name or several: `negate subtract` takes its meaning
/// with one argument from the first, and with two from the second.
fn combine(meaning: &str) -> Result<Primitive, Diagnostic> {
    let (known, mut combined) = (all(), None::<Primitive>);
    for name in meaning.split_whitespace() {
        let named: Vec<_> = known.iter().filter(|primitive| primitive.name == name).collect();
        if named.is_empty() {
            return Err(Diagnostic::unknown(
                "primitive",
                name,
                known.iter().map(|primitive| primitive.name),
            ));
        }
        for part in named {
            let whole = combined.get_or_insert(Primitive { ..**part });
            whole.adverb = whole.adverb.or(part.adverb);
            if !whole.has_monad() {
                (whole.monad, whole.scalar_monad) = (part.monad, part.scalar_monad);
            }
            if !whole.has_dyad() {
                (whole.dyad, whole.scalar_dyad) = (part.dyad, part.scalar_dyad);
            }
        }
    }
    combined.ok_or_else(|| Diagnostic::new("this names no primitive"))
}

/// A meaning that starts with this word takes its two arguments the other way round.
const SWAPPED: &str = "swapped ";

pub(crate) fn meaning(meaning: &str) -> Result<Value, Diagnostic> {
    let Some(names) = meaning.strip_prefix(SWAPPED) else {
        return Ok(primitive(meaning)?.into());
    };
    let primitive = primitive(names)?;
    Ok(Native::value(primitive.name, move |machine, left, right| match left {
        Some(left) => machine.dyad(primitive, right, left),
        None => machine.monad(primitive, right),
    }))
}

/// A value refers to its primitive for ever, so each distinct one is made once and kept.
fn primitive(names: &str) -> Result<&'static Primitive, Diagnostic> {
    static MADE: Mutex<Vec<(String, &Primitive)>> = Mutex::new(Vec::new());
    let mut made = MADE.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    if let Some((_, primitive)) = made.iter().find(|(own, _)| own == names) {
        return Ok(primitive);
    }
    let primitive = Box::leak(Box::new(combine(names)?));
    made.push((names.into(), primitive));
    Ok(primitive)
}

/// Reads a decimal number, in which any of `-`, `¯` and `_` is a minus sign.
pub(crate) fn number(literal: &str, profile: &Profile) -> Result<Value> {
    let text = literal.replace(['¯', '_'], "-").to_ascii_lowercase();
    let malformed = || Error::syntax("this is not a decimal number");
    let context = &profile.numbers;
    if context.model == Model::Ieee {
        return Ok(Number::from(text.parse::<f64>().map_err(|_| malformed())?).into());
    }
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: num_bigint::BigInt =
        format!("{whole}{fraction}").parse().map_err(|_| malformed())?;
    let exponent =
        i64::from(exponent.parse::<i32>().map_err(|_| malformed())?) - fraction.len() as i64;
    let scale = Dyadic::Power.apply(&Number::Small(10), &Number::Small(exponent), context)?;
    Ok(Dyadic::Multiply.apply(&digits.into(), &scale, context)?.into())
}
