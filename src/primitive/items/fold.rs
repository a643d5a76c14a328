//! Putting a function between items, and the products that are built on that.

use super::boxes::LINK;
use super::choose::gerund;
use super::join::APPEND;
use super::{box_list, is_boxed, item, length};
use crate::array::{Error, Result, Value, deeper, element_count, poll, structure};
use crate::eval::combinator::{self, Fold};
use crate::eval::{Idiom, Machine, Primitive};
use crate::primitive::arguments::finish;
use crate::primitive::compose::ATOP;
use crate::primitive::form::{self, Form, conjoined, dyad_of, is_data};
use crate::primitive::ranked::{self, WHOLE};
use crate::primitive::reference::current;

pub(crate) static ALL: &[&Primitive] = &[&INSERT, &DOT_PRODUCT];

pub(super) static INSERT: Primitive = Primitive::named("insert-items")
    .help("f between the items of y, from the right. The functions of a tie take turns.")
    .examples("subtract insert-items 1 2 3\n\t2")
    .idiom(Idiom::Insert)
    .adverb(|machine, function, left, right| match left {
        None => insert(machine, function, right),
        Some(_) => Err(Error::syntax("a function that $name derives takes one argument")),
    });

static DOT_PRODUCT: Primitive = Primitive::named("dot-product")
    .help("f of g between each row of x and the whole of y. With no x, the determinant that expands y by its first column.")
    .examples("1 2 (add insert-items) dot-product multiply 3 4\n\t11")
    .derived_ranks(|_, _, has_left| if has_left { [WHOLE; 2] } else { [2; 2] })
    .conjunction(|machine, total, pair, left, right| {
        let (total, pair) = (current(machine, total), current(machine, pair));
        if left.is_none() {
            return match right.rank() {
                3.. => ranked::on_cells(machine, &conjoined(&total, &DOT_PRODUCT, &pair), [2; 2], None, right),
                _ => determinant(machine, &total, &pair, right),
            };
        }
        let rows = (ranked::of(&pair, true)[0] + 1).min(WHOLE);
        ranked::on_cells(machine, &conjoined(&total, &ATOP, &pair), [rows, WHOLE], left, right)
    });

/// The function that `function` puts between items, if that is what it does.
pub(super) fn inserted(function: &Value) -> Option<&Value> {
    match Form::of(function, false) {
        Form::Modified(modifier, operand, _) if modifier == &INSERT && !is_data(operand) => {
            Some(operand)
        }
        _ => None,
    }
}

#[inline]
fn insert(machine: &mut Machine, function: &Value, items: Value) -> Result<Value> {
    let how = Fold::from_right(form::identity);
    let Value::Array(array) = &items else {
        return Ok(items);
    };
    let (function, profile) = (&current(machine, function), &machine.profile);
    match (dyad_of(function), array.shape()) {
        (_, []) => Ok(items),
        (_, [1, ..]) => Ok(item(&items, 0, profile)),
        _ if is_data(function) => take_turns(machine, function, &items),
        (Some(own), [count, rest @ ..]) if own == &APPEND => {
            let merged = element_count(&[*count, rest.first().copied().unwrap_or(1)])?;
            Ok(array.clone().with_shape([&[merged], rest.get(1..).unwrap_or(&[])].concat()).into())
        }
        (Some(own), [count @ (2..), ..]) if own == &LINK && !is_boxed(&items) => {
            Ok(box_list((0..*count).map(|position| item(&items, position, profile))).into())
        }
        (_, [0, cell @ ..]) => {
            let none =
                || Error::domain("this function has no identity, so it cannot fold an empty array");
            finish(machine, structure::repeat(form::identity(function).ok_or_else(none)?, cell))
        }
        (_, [_]) if !is_boxed(&items) => combinator::fold(machine, function, array, how),
        _ => combinator::insert(machine, function, array, how),
    }
}

fn take_turns(machine: &mut Machine, tie: &Value, items: &Value) -> Result<Value> {
    let (count, none) = (length(items), || Error::domain("a tie cannot fold an empty array"));
    let mut result = item(items, count.checked_sub(1).ok_or_else(none)?, &machine.profile);
    for position in (0..count - 1).rev() {
        poll()?;
        let function = gerund(tie, position.checked_rem(length(tie)).unwrap_or(0) as i64)?;
        result = machine.call(&function, Some(item(items, position, &machine.profile)), result)?;
    }
    Ok(result)
}

/// The expansion by minors, which takes time in proportion to the factorial of the size.
fn determinant(machine: &mut Machine, total: &Value, pair: &Value, table: Value) -> Result<Value> {
    let (rows, columns) = (length(&table), table.shape().get(1).copied().unwrap_or(1));
    let table = table.into_array().with_shape([rows, columns]);
    if columns == 0 {
        return insert(machine, pair, Value::list([]));
    }
    let profile = machine.profile.clone();
    let first = structure::ravel(structure::take_along(table.clone(), 1, 1, &profile)?);
    if columns == 1 {
        return machine.call(total, None, first.into());
    }
    let rest = structure::drop_along(table, 1, 1, &profile)?;
    let minor = |row: usize| {
        poll()?;
        let others = Value::list((0..rows).map(|own| (own != row).into())).into_array();
        deeper(|| {
            determinant(
                machine,
                total,
                pair,
                structure::replicate(rest.clone(), 0, &others, &profile)?.into(),
            )
        })
    };
    let minors = Value::list((0..rows).map(minor).collect::<Result<Vec<_>>>()?);
    let terms = machine.call(pair, Some(first.into()), minors)?;
    machine.call(total, None, terms)
}
