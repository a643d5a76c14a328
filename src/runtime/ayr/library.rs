//! The names that every program starts with, and the symbols that need this runtime.

use std::path::Path;

use super::display;
use super::session;
use crate::array::structure::{self, Direction};
use crate::array::{Array, Error, Result, Value, arithmetic, poll};
use crate::eval::{Machine, Primitive};
use crate::number::Dyadic;
use crate::primitive::marked::grouping::cut_at_zeros;
use crate::primitive::marked::joining::flatten;
use crate::primitive::marked::model::{
    collect_boxes, empty, from_array, gather, is_nested, items, natural, nest, no_value, open,
    string, to_array,
};
use crate::primitive::marked::ordering::{order_by, sort_rows};
use crate::primitive::marked::text::comparable;
use crate::primitive::services::read_text;
use crate::source::Source;

pub(super) static FUNCTIONS: [Primitive; 6] = [
    Primitive::new("put", "Print")
        .help("Prints y, and has no value. With x: prints it x times.")
        .examples("2 put 'hi'\n\thi\n\thi")
        .monad(|machine, right| put(machine, Value::Int(1), right))
        .dyad(put),
    Primitive::new("jn", "Join")
        .help("Joins the items of y with blanks. With x: joins them with x.")
        .examples("jn 'ab' 'cd'\n\tab cd\n', ' jn 'ab' 'cd'\n\tab, cd")
        .monad(|machine, right| join(machine, ' '.into(), right))
        .dyad(join),
    Primitive::new("sp", "Split")
        .help("Splits y at blanks. With x: splits it at the element x.")
        .examples("sp 'ab cd'\n\t[ ab ] [ cd ]\n0 sp 1 2 0 3\n\t[ 1 2 ] [ 3 ]")
        .monad(|machine, right| split(machine, ' '.into(), right))
        .dyad(split),
    Primitive::new("su", "Sort up")
        .help("Sorts y upward. With x: orders it upward by the keys x.")
        .examples("su 3 1 2\n\t1 2 3\n3 1 2 su 'abc'\n\tbca")
        .monad(|machine, right| sort_rows(machine, right, Direction::Up))
        .dyad(|machine, keys, right| order_by(machine, keys, right, Direction::Up)),
    Primitive::new("sd", "Sort down")
        .help("Sorts y downward. With x: orders it downward by the keys x.")
        .examples("sd 3 1 2\n\t3 2 1\n3 1 2 sd 'abc'\n\tacb")
        .monad(|machine, right| sort_rows(machine, right, Direction::Down))
        .dyad(|machine, keys, right| order_by(machine, keys, right, Direction::Down)),
    Primitive::new("fread", "Read file")
        .help("The lines of the file named y, with an empty one after a final line break.")
        .examples("fread 1 2\n\terror: a file is named by a string")
        .monad(read_lines),
];

static SYMBOLS: [Primitive; 2] = [
    Primitive::named("evaluate-each").monad(evaluate),
    Primitive::named("reserved").monad(reserved).dyad(|machine, _, right| reserved(machine, right)),
];

/// What a manifest of this runtime may name besides the vocabulary.
pub(super) fn named(name: &str) -> Option<&'static Primitive> {
    SYMBOLS.iter().chain(&FUNCTIONS).find(|own| own.spelling == name)
}

const LETTERS: [(&str, &str); 3] =
    [("V.", "AEIOU"), ("A.", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"), ("C.", "BCDFGHJKLMNPQRSTVWXYZ")];

pub(super) fn install(machine: &mut Machine) {
    for function in &FUNCTIONS {
        machine.set_global(function.spelling, function.into());
    }
    for (name, letters) in LETTERS {
        machine.set_global(name, string(letters));
    }
    machine.set_global("I", empty());
}

fn reserved(_: &mut Machine, _: Value) -> Result<Value> {
    Err(Error::syntax("$name has no meaning yet"))
}

/// Runs a string, or each string among boxes or rows. Numbers are their own values.
fn evaluate(machine: &mut Machine, right: Value) -> Result<Value> {
    let mut parts = to_array(right);
    if parts.kind().is_numeric() {
        return Ok(from_array(parts));
    }
    if !is_nested(&parts) {
        if let (1, Some(code)) = (parts.rank(), parts.data().as_text()) {
            return session::evaluate(machine, Source::new("<evaluated>", code));
        }
        parts = items(parts, &machine.profile)?;
    }
    let data = collect_boxes(parts.len(), |index| evaluate(machine, parts.get(index)))?;
    Ok(gather(Array::new(parts.shape(), data)))
}

fn put(machine: &mut Machine, times: Value, right: Value) -> Result<Value> {
    for _ in 0..natural(times)? {
        poll()?;
        display::print(machine, &right)?;
    }
    Ok(no_value())
}

fn join(machine: &mut Machine, separator: Value, right: Value) -> Result<Value> {
    let items = items(to_array(right), &machine.profile)?;
    let pieces = items.iter().flat_map(|item| [separator.clone(), item]);
    flatten(machine, Value::list(pieces.skip(1)))
}

fn split(machine: &mut Machine, separator: Value, right: Value) -> Result<Value> {
    let (separator, list) = (to_array(separator), to_array(right));
    if separator.len() != 1 || list.rank() != 1 {
        return Err(Error::length("this splits a list at a single element"));
    }
    let profile = &machine.profile;
    let [elements, separator] = comparable([list.clone(), separator])?;
    let cuts = structure::member(&elements, &separator, profile)?;
    let kept = arithmetic::dyadic(Dyadic::Equal, cuts.into(), Value::Int(0), profile)?;
    cut_at_zeros(machine, list.into(), kept)
}

fn read_lines(machine: &mut Machine, name: Value) -> Result<Value> {
    let name = open(name).as_text();
    let name = name.ok_or_else(|| Error::domain("a file is named by a string"))?;
    let file = read_text(machine, Path::new(&name))?;
    let lines: Vec<Value> = file.text().split('\n').map(string).collect();
    Ok(from_array(nest(&[lines.len()], lines)))
}
