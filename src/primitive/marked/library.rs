//! The functions on marked arrays that reach the world outside, and that join and split text.

use std::path::Path;

use super::grouping::cut_at_zeros;
use super::joining::flatten;
use super::model::{
    collect_boxes, from_array, gather, has_no_value, is_nested, items, natural, nest, no_value,
    open, string, to_array,
};
use super::ordering::order_by;
use super::text::comparable;
use crate::array::structure::{self, SortOrder};
use crate::array::{Array, Error, Result, Value, arithmetic, poll};
use crate::eval::{Machine, Primitive};
use crate::number::Dyadic;
use crate::primitive::services::read_text;
use crate::source::Source;

pub(in crate::primitive) static ALL: &[&Primitive] =
    &[&PRINT, &JOIN, &SPLIT, &ORDER_UP, &ORDER_DOWN, &READ_LINES, &EVALUATE, &RESERVED];

static PRINT: Primitive = Primitive::named("marked-print")
    .help("Prints y, and gives an empty matrix. With x: prints it x times.")
    .examples("count 2 marked-print \"hi\"\n\thi\n\thi\n\t0")
    .effects()
    .monad(|machine, right| print(machine, Value::Int(1), right))
    .dyad(print);

static JOIN: Primitive = Primitive::named("marked-join")
    .help("Joins the items of y with blanks. With x: joins them with x.")
    .examples("\"--\" marked-join \"ab\" \"cd\"\n\tab--cd")
    .monad(|machine, right| join(machine, ' '.into(), right))
    .dyad(join);

static SPLIT: Primitive = Primitive::named("marked-split")
    .help("Splits y at blanks. With x: splits it at the element x.")
    .examples("count marked-split \"ab cd e\"\n\t3")
    .monad(|machine, right| split(machine, ' '.into(), right))
    .dyad(split);

static ORDER_UP: Primitive = Primitive::named("marked-order-up")
    .help("y in the order that sorts the keys x upward.")
    .examples("3 1 2 marked-order-up \"abc\"\n\tbca")
    .dyad(|machine, keys, right| order_by(machine, keys, right, SortOrder::Up));

static ORDER_DOWN: Primitive = Primitive::named("marked-order-down")
    .help("y in the order that sorts the keys x downward.")
    .examples("3 1 2 marked-order-down \"abc\"\n\tacb")
    .dyad(|machine, keys, right| order_by(machine, keys, right, SortOrder::Down));

static READ_LINES: Primitive = Primitive::named("marked-read-lines")
    .help("The lines of the file named y, with an empty one after a final line break.")
    .examples("marked-read-lines 1 2\n\terror: a file is named by a string")
    .effects()
    .monad(read_lines);

static EVALUATE: Primitive = Primitive::named("evaluate-each")
    .help(
        "Like execute, for each string among the boxes or rows of y. Numbers are their own values.",
    )
    .examples("evaluate-each \"1 add 2\" \"negate 4\"\n\t3 -4")
    .effects()
    .monad(evaluate);

static RESERVED: Primitive = Primitive::named("reserved")
    .help("An error, for a spelling that is kept for later use.")
    .examples("reserved 1\n\terror: reserved has no meaning yet")
    .monad(reserved)
    .dyad(|machine, _, right| reserved(machine, right));

fn reserved(_: &mut Machine, _: Value) -> Result<Value> {
    Err(Error::syntax("$name has no meaning yet"))
}

fn evaluate(machine: &mut Machine, right: Value) -> Result<Value> {
    let mut parts = to_array(right);
    if parts.kind().is_numeric() {
        return Ok(from_array(parts));
    }
    if !is_nested(&parts) {
        if let (1, Some(code)) = (parts.rank(), parts.data().as_text()) {
            return (machine.execute)(machine, Source::new("<evaluated>", code));
        }
        parts = items(parts, &machine.profile)?;
    }
    let data = collect_boxes(parts.len(), |index| evaluate(machine, parts.get(index)))?;
    Ok(gather(Array::new(parts.shape(), data)))
}

fn print(machine: &mut Machine, times: Value, right: Value) -> Result<Value> {
    let times = natural(times)?;
    if times > 0 && !has_no_value(&right) {
        let text = (machine.show)(machine, &right)?;
        (0..times).try_for_each(|_| poll().and_then(|()| machine.host.print_line(&text)))?;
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
