//! Joining arrays item by item, with padding.

use super::{ElementSort, length, of_one_sort};
use crate::array::{
    Array, Data, Kind, Profile, Result, Shape, Value, check_size, element_count, structure,
};
use crate::eval::Primitive;
use crate::primitive::arguments::within_rank_limit;
use crate::primitive::{join, on_cells, ranked};

pub(crate) static ALL: &[&Primitive] = &[&APPEND, &STITCH, &LAMINATE, &RAVEL_ITEMS];

pub(super) static APPEND: Primitive = Primitive::named("append")
    .help("The items of x and then those of y, padded to one shape. A scalar is repeated to make an item.")
    .examples("(2 2 reshape 1 2 3 4) append 5 6 7\n\t1 2 0\n\t3 4 0\n\t5 6 7")
    .on_cells(on_cells::join)
    .dyad(|machine, mut left, right| append(&mut left, right, &machine.profile).map(|()| left))
    .in_place(|machine, _, own, added| append(own, added.clone(), &machine.profile).map(|()| true))
    .undo_right(join::without_start)
    .undo_left(join::without_end);

static STITCH: Primitive = Primitive::named("stitch")
    .help("Each item of x with that of y appended.")
    .examples("1 2 stitch 3 4\n\t1 3\n\t2 4")
    .dyad(|machine, left, right| match (left.rank(), right.rank()) {
        (1, 1) | (0, 1) | (1, 0)
            if ElementSort::of(&left).is_some() && ElementSort::of(&right).is_some() =>
        {
            let both =
                structure::laminate(left.into_array(), right.into_array(), 1, &machine.profile)?;
            of_one_sort(both.into(), &machine.profile)
        }
        _ => ranked::on_cells(machine, &(&APPEND).into(), [-1; 2], Some(left), right),
    });

static LAMINATE: Primitive = Primitive::named("laminate")
    .help("The array whose two items are x and y, padded to one shape.")
    .examples("1 2 laminate 3 4 5\n\t1 2 0\n\t3 4 5")
    .dyad(|machine, left, right| {
        let is_pair = left.rank().max(right.rank()) == 0;
        let itemized = |value: Value| match value.rank() {
            0 if is_pair => Ok(value.into_array().with_shape([1, 1]).into()),
            0 => Ok(value),
            rank => within_rank_limit(with_rank(value.into_array(), rank + 1)),
        };
        let mut both = itemized(left)?;
        append(&mut both, itemized(right)?, &machine.profile).map(|()| both)
    });

static RAVEL_ITEMS: Primitive = Primitive::named("ravel-items")
    .help("A table with a row for each item of y.")
    .examples("ravel-items 1 2\n\t1\n\t2")
    .monad(|_, right| {
        let shape = [length(&right), element_count(right.shape().get(1..).unwrap_or(&[]))?];
        Ok(right.into_array().with_shape(shape).into())
    });

/// Appends in place of `left`. A failure changes nothing.
#[inline]
pub(super) fn append(left: &mut Value, right: Value, profile: &Profile) -> Result<()> {
    if structure::append_flat(left, &right)? {
        right.discard();
        return Ok(());
    }
    append_any(left, right, profile)
}

#[inline(never)]
fn append_any(left: &mut Value, right: Value, profile: &Profile) -> Result<()> {
    ElementSort::check([ElementSort::of(left), ElementSort::of(&right)], profile)?;
    let fits = |cell: &[usize]| right.shape() == cell || right.shape().get(1..) == Some(cell);
    match left {
        Value::Array(array) if !array.is_empty() && array.shape().get(1..).is_some_and(fits) => {
            structure::append(array, right.into_array(), 0, profile)
        }
        _ => {
            let parts = vec![left.clone().into_array(), right.into_array()];
            join_all(parts, profile).map(|joined| *left = joined.into())
        }
    }
}

/// With leading axes of length 1, up to a rank that is no less than its own.
fn with_rank(array: Array, rank: usize) -> Array {
    let ones = std::iter::repeat_n(1, rank - array.rank());
    let shape: Shape = ones.chain(array.shape().iter().copied()).collect();
    array.with_shape(shape)
}

/// The items of all of some parts, in order.
pub(super) fn join_all(mut parts: Vec<Array>, profile: &Profile) -> Result<Array> {
    ElementSort::check(parts.iter().map(ElementSort::of_array), profile)?;
    let rank = parts.iter().map(Array::rank).fold(1, usize::max);
    // Where all are empty, boxes prevail over characters, and those over numbers.
    let emptiest = || {
        parts.iter().max_by_key(|part| ElementSort::of_element(&structure::padding(part, profile)))
    };
    let model = parts.iter().find(|part| !part.is_empty()).or_else(emptiest);
    let fill = model.map_or(Value::Int(0), |model| structure::padding(model, profile));
    let mut shape = Shape::from_elem(0, rank);
    if rank > 1 {
        for part in parts.iter_mut().filter(|part| part.rank() > 0) {
            *part = with_rank(part.clone(), rank);
            shape.iter_mut().zip(part.shape()).for_each(|(most, own)| *most = (*most).max(*own));
        }
        for part in &mut parts {
            shape[0] = part.shape().first().copied().unwrap_or(1);
            let counts: Vec<i64> = shape.iter().map(|length| *length as i64).collect();
            *part = match part.rank() {
                0 => structure::repeat(part.get(0), &shape)?,
                _ if part.is_empty() => structure::repeat(fill.clone(), &shape)?,
                _ => structure::take(part.clone(), &counts, profile)?,
            };
        }
    }
    let lengths = parts.iter().map(|part| part.shape().first().copied().unwrap_or(1));
    shape[0] = lengths.fold(0, usize::saturating_add);
    let kind = parts.iter().filter(|part| !part.is_empty()).map(Array::kind).reduce(Kind::join);
    let (Some(kind), count) = (kind, element_count(&shape)?) else {
        return structure::repeat(fill, &shape);
    };
    check_size(count, kind)?;
    let mut data = Data::with_capacity(kind, count);
    for part in parts.iter().filter(|part| !part.is_empty()) {
        data.extend_from(part.data(), 0..part.len());
    }
    Ok(Array::new(shape, data))
}
