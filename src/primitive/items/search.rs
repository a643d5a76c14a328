//! Looking for items, and putting them in order.

use super::index::FROM;
use super::{ElementSort, is_boxed};
use crate::array::structure::{self, Collation, SortOrder};
use crate::array::{Array, Error, Result, Shape, Value, arithmetic, deeper, element_count};
use crate::eval::{Machine, Primitive, combinator};
use crate::number::{Dyadic, Monadic};
use crate::primitive::adapters::{self, at_least_list};
use crate::primitive::arguments::finish;
use crate::primitive::ranked::{self, WHOLE};
use crate::primitive::scalar;

pub(crate) static ALL: &[&Primitive] = &[
    &INDEX_OF_ITEM,
    &IS_ITEM,
    &WITHOUT_ITEMS,
    &SELF_CLASSIFY,
    &FIND_ITEMS,
    &WHERE_IN_ROWS,
    &INTERVAL,
    &GRADE_ITEMS_UP,
    &GRADE_ITEMS_DOWN,
    &SORT_BY_UP,
    &SORT_BY_DOWN,
];

static INDEX_OF_ITEM: Primitive = Primitive::named("index-of-item")
    .help("Like index-of, where what has not the shape of an item of x is simply not found.")
    .examples("(2 2 reshape 1 2 3 4) index-of-item 3 4\n\t[| 1]")
    .dyad(|machine, left, right| {
        let (items, origin) = (at_least_list(left), machine.profile.origin);
        if let Some(position) = structure::position_of_atom(&items, &right) {
            return Ok((position as i64 + origin).into());
        }
        finish(
            machine,
            match misfit(&items, &right) {
                Some(frame) => structure::repeat((items.shape()[0] as i64 + origin).into(), frame),
                None => {
                    structure::index_of(&items, &right.into_array(), origin, None, &machine.profile)
                }
            },
        )
    })
    .undo_right(|machine, left, result| machine.dyad(&FROM, result, left))
    .lenient();

static IS_ITEM: Primitive = Primitive::named("is-item")
    .help("Like member, where what has not the shape of an item of y is simply not found.")
    .examples("3 4 is-item 2 2 reshape 1 2 3 4\n\t[| 1]")
    .dyad(|machine, left, right| is_item(machine, left, &at_least_list(right)));

static WITHOUT_ITEMS: Primitive = Primitive::named("without-items")
    .help("The items of x that are not among the cells of y, which may have any rank.")
    .examples("1 2 3 4 without-items 2 2 reshape 2 3 5 7\n\t1 4")
    .dyad(|machine, left, right| {
        let items = at_least_list(left);
        if misfit(&items, &right).is_some() {
            return Ok(items.into());
        }
        let (frame, cell) = right.shape().split_at(right.rank() + 1 - items.rank());
        let shape = [&[element_count(frame)?], cell].concat();
        let is_found =
            is_item(machine, items.clone().into(), &right.into_array().with_shape(shape))?;
        let is_kept = arithmetic::monadic(Monadic::Not, is_found, &machine.profile)?;
        Ok(structure::replicate(items, 0, &is_kept.into_array(), &machine.profile)?.into())
    });

static SELF_CLASSIFY: Primitive = Primitive::named("self-classify")
    .help("A row for each distinct item of y, which marks where it is.")
    .examples("self-classify 5 7 5\n\t1 0 1\n\t0 1 0")
    .monad(|machine, right| {
        let classes = structure::classify(&at_least_list(right), &machine.profile)?;
        let distinct = structure::unique(classes.clone(), &machine.profile)?;
        combinator::table(
            machine,
            &scalar::dyad(Dyadic::Equal).into(),
            Some(distinct.into()),
            classes.into(),
        )
    });

static FIND_ITEMS: Primitive = Primitive::named("find-items")
    .help("Marks each place in y at which x starts. They have the same rank, unless x is a scalar and y a list.")
    .examples("1 2 find-items 1 2 1 2 1\n\t1 0 1 0 0")
    .dyad(|machine, left, right| {
        if left.rank() != right.rank() && (left.rank(), right.rank()) != (0, 1) {
            return Err(Error::rank(
                "a pattern must have as many axes as the array that is searched",
            ));
        }
        let (pattern, array) = (left.into_array(), right.into_array());
        let found = match pattern.is_empty() {
            true => structure::find(&pattern, &array, &machine.profile)
                .and_then(|found| adapters::pad_to(found, array.shape(), &machine.profile)),
            false => adapters::find(&pattern, &array, &machine.profile),
        };
        finish(machine, found)
    });

static WHERE_IN_ROWS: Primitive = Primitive::named("where-in-rows")
    .help("Like where, for each row of y.")
    .examples("where-in-rows 2 2 reshape 1 1 0 1\n\t0 1\n\t1 0")
    .ranks([WHOLE, 1])
    .monad(|machine, right| match right.rank() {
        0 | 1 => {
            Ok(structure::where_indices(right.into_array().data(), machine.profile.origin)?.into())
        }
        _ => ranked::on_cells(machine, &(&WHERE_IN_ROWS).into(), [1; 2], None, right),
    })
    .undo_monad(|machine, result| {
        Ok(structure::count_indices(result.into_array().data(), machine.profile.origin)?.into())
    });

static INTERVAL: Primitive = Primitive::named("interval")
    .help("For each cell of y, how many items of x come before it. x is sorted, either way.")
    .examples("10 20 30 interval 5 20 25\n\t0 1 2")
    .dyad(|machine, left, right| {
        ElementSort::check([ElementSort::of(&left), ElementSort::of(&right)], &machine.profile)?;
        let (bounds, profile) = (at_least_list(left), &machine.profile);
        if misfit(&bounds, &right).is_some() {
            return Err(Error::length("the cells of y must have the shape of an item of x"));
        }
        let count = bounds.shape()[0];
        let end = |position| structure::major_cell(&bounds, position, profile).map(Value::from);
        let descends = count > 1
            && structure::compare(&end(0)?, &end(count - 1)?, Collation::Lexical)?.is_gt();
        // Counted from the other end, those that do not come after a cell are the ones to leave out.
        let backwards = if descends { SortOrder::Up } else { SortOrder::Down };
        let others = structure::bins(
            &structure::reverse(bounds, 0)?,
            &right.into_array(),
            backwards,
            Collation::Lexical,
            0,
        )?;
        arithmetic::dyadic(
            Dyadic::Subtract,
            count.into(),
            structure::to_value(others, profile),
            profile,
        )
    });

static GRADE_ITEMS_UP: Primitive = Primitive::named("grade-items-up")
    .help("The indices that would sort y. Boxes go by what they hold: numbers, characters, boxes, and each by rank.")
    .examples("grade-items-up 3 1 2\n\t1 2 0")
    .monad(|machine, right| grade(right, SortOrder::Up, machine.profile.origin));

static GRADE_ITEMS_DOWN: Primitive = Primitive::named("grade-items-down")
    .help("Like grade-items-up, for descending order.")
    .examples("grade-items-down 3 1 2\n\t0 2 1")
    .monad(|machine, right| grade(right, SortOrder::Down, machine.profile.origin));

static SORT_BY_UP: Primitive = Primitive::named("sort-by-up")
    .help("The items of x, in the order that sorts those of y.")
    .examples("10 20 30 sort-by-up 3 1 2\n\t20 30 10")
    .dyad(|machine, left, right| sort_by(machine, left, right, SortOrder::Up));

static SORT_BY_DOWN: Primitive = Primitive::named("sort-by-down")
    .help("Like sort-by-up, for descending order.")
    .examples("10 20 30 sort-by-down 3 1 2\n\t10 30 20")
    .dyad(|machine, left, right| sort_by(machine, left, right, SortOrder::Down));

/// The frame of `sought`, if its cells do not have the shape of an item.
fn misfit<'a>(items: &Array, sought: &'a Value) -> Option<&'a [usize]> {
    let (cell, shape) = (&items.shape()[1..], sought.shape());
    (!shape.ends_with(cell)).then(|| &shape[..shape.len().saturating_sub(cell.len())])
}

fn is_item(machine: &Machine, sought: Value, items: &Array) -> Result<Value> {
    if let Some(position) = structure::position_of_atom(items, &sought) {
        return Ok((position < items.len()).into());
    }
    finish(
        machine,
        match misfit(items, &sought) {
            Some(frame) => structure::repeat(Value::Int(0), frame),
            None => structure::member(&sought.into_array(), items, &machine.profile),
        },
    )
}

fn grade(items: Value, direction: SortOrder, origin: i64) -> Result<Value> {
    Ok(structure::grade(&sort_keys(at_least_list(items)), direction, Collation::Lexical, origin)?
        .into())
}

/// An array whose lexical order is that of the flat model. Where boxes differ in the sort or the
/// rank of what they hold, each gets those two before its contents.
fn sort_keys(array: Array) -> Array {
    if ElementSort::of_array(&array) != Some(ElementSort::Boxes) {
        return array;
    }
    let tier =
        |inner: &Value| (ElementSort::of(inner).unwrap_or(ElementSort::Numbers), inner.rank());
    let first = tier(&array.get(0));
    let is_like_first =
        |inner: Value| tier(&inner) == first || inner.shape() == [0] && first.1 == 1;
    if first.0 != ElementSort::Boxes && array.iter().all(is_like_first) {
        return array;
    }
    let key = |inner: Value| {
        let (sort, rank) = tier(&inner);
        Value::list([(sort as usize).into(), rank.into(), sort_keys(inner.into_array()).into()])
    };
    deeper(|| Array::new(Shape::from_slice(array.shape()), array.iter().map(key).collect()))
}

fn sort_by(
    machine: &mut Machine,
    items: Value,
    keys: Value,
    direction: SortOrder,
) -> Result<Value> {
    match (items, keys) {
        (Value::Array(items), keys @ Value::Array(_))
            if items.rank() > 0
                && !is_boxed(&keys)
                && keys.as_array().is_some_and(|keys| keys.identity() == items.identity()) =>
        {
            drop(keys);
            Ok(structure::sort(items, direction, Collation::Lexical, &machine.profile)?.into())
        }
        (items, keys) => machine.dyad(&FROM, grade(keys, direction, 0)?, items),
    }
}
