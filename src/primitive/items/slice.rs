//! Taking, dropping, repeating and turning items.

use smallvec::SmallVec;

use super::{is_boxed, item, length};
use crate::array::structure::{self, Indexing};
use crate::array::{Array, Error, Result, Shape, Value, arithmetic, element_count};
use crate::eval::{Idiom, Machine, Moves, Primitive};
use crate::primitive::adapters::at_least_list;
use crate::primitive::arguments::{finish, within_rank_limit};
use crate::primitive::ranked::{self, WHOLE};
use crate::primitive::{on_cells, turn};

pub(crate) static ALL: &[&Primitive] = &[
    &INTEGERS,
    &RESHAPE_ITEMS,
    &HEAD,
    &TAIL,
    &BEHEAD,
    &TAKE_ITEMS,
    &DROP_ITEMS,
    &COPY_ITEMS,
    &ROTATE_ITEMS,
    &MOVE_AXES_LAST,
];

/// Declares a function whose left argument is a list. One of higher rank is taken row by row.
macro_rules! by_left_rows {
    ($declaration:ident, $name:literal, $dyad:expr) => {
        Primitive::named($name).ranks([1, WHOLE]).dyad(|machine, left, right| match left.rank() {
            0 | 1 => $dyad(machine, left, right),
            _ => ranked::on_cells(machine, &(&$declaration).into(), [1, WHOLE], Some(left), right),
        })
    };
}

static INTEGERS: Primitive = Primitive::named("integers")
    .help("The indices in order, in an array of the shape y. An axis of negative length runs backwards.")
    .examples("integers 2 _3\n\t2 1 0\n\t5 4 3")
    .ranks([WHOLE, 1])
    .monad(|machine, right| {
        if right.rank() > 1 {
            return ranked::on_cells(machine, &(&INTEGERS).into(), [1; 2], None, right);
        }
        let lengths = structure::integers(&right)?;
        let shape: Shape = lengths.iter().map(|length| length.unsigned_abs() as usize).collect();
        let all = structure::range(element_count(&shape)?, machine.profile.origin)?.with_shape(shape);
        let mut backwards = (0..lengths.len()).filter(|axis| lengths[*axis] < 0);
        finish(machine, backwards.try_fold(all, structure::reverse))
    });

static RESHAPE_ITEMS: Primitive = by_left_rows!(RESHAPE_ITEMS, "reshape-items", reshape)
    .help("The items of y, repeated to fill the shape x.")
    .examples("3 reshape-items 2 2 reshape 1 2 3 4\n\t1 2\n\t3 4\n\t1 2")
    .moves(Moves::Elements);

static HEAD: Primitive = Primitive::named("head")
    .help("The first item of y, or one of fills.")
    .examples("head 2 2 reshape 1 2 3 4\n\t1 2")
    .on_cells(on_cells::select)
    .monad(|machine, right| item_or_fill(machine, right, 0));

static TAIL: Primitive = Primitive::named("tail")
    .help("The last item of y, or one of fills.")
    .examples("tail 1 2 3\n\t3")
    .on_cells(|_, right, profile| on_cells::select(Some((&Value::Int(-1), 0)), right, profile))
    .monad(|machine, right| item_or_fill(machine, right.clone(), length(&right).saturating_sub(1)));

static BEHEAD: Primitive = Primitive::named("behead")
    .help("All the items of y but the first.")
    .examples("behead 1 2 3\n\t2 3")
    .on_cells(|_, right, profile| on_cells::drop(Some((&Value::Int(1), 0)), right, profile))
    .monad(|machine, right| drop(machine, Value::Int(1), right));

static TAKE_ITEMS: Primitive = by_left_rows!(TAKE_ITEMS, "take-items", take)
    .help("Like take-axes, where an infinite count takes a whole axis.")
    .examples("_3 take-items 1 2\n\t0 1 2")
    .moves(Moves::Elements)
    .on_cells(on_cells::take);

static DROP_ITEMS: Primitive = by_left_rows!(DROP_ITEMS, "drop-items", drop)
    .help("Like drop-axes, where an infinite count drops a whole axis.")
    .examples("_1 drop-items 1 2 3\n\t1 2")
    .moves(Moves::Elements)
    .on_cells(on_cells::drop);

static COPY_ITEMS: Primitive = by_left_rows!(COPY_ITEMS, "copy-items", copy)
    .help("Each item of y, as many times as x says. A scalar y serves for every count.")
    .examples("1 2 copy-items 7\n\t7 7 7")
    .moves(Moves::Elements)
    .on_cells(on_cells::replicate)
    .undo_right(|machine, mask, result| {
        let mask = at_least_list(mask);
        if !mask.iter().all(|bit| matches!(bit.as_integer(), Some(0 | 1))) {
            return Err(crate::primitive::inverse::no_inverse());
        }
        finish(machine, structure::expand(&at_least_list(result), 0, &mask, &machine.profile))
    })
    .lenient();

static ROTATE_ITEMS: Primitive = by_left_rows!(ROTATE_ITEMS, "rotate-items", rotate)
    .help("Like rotate-axes, but y may be a scalar.")
    .examples("1 rotate-items 1 2 3\n\t2 3 1")
    .moves(Moves::Elements)
    .idiom(Idiom::Rotate { is_last_axis: false })
    .on_cells(on_cells::rotate)
    .undo_right(|machine, left, result| {
        let amounts = turn::negated(machine, left)?;
        machine.dyad(&ROTATE_ITEMS, amounts, result)
    })
    .lenient();

static MOVE_AXES_LAST: Primitive = by_left_rows!(MOVE_AXES_LAST, "move-axes-last", move_axes)
    .help("y with the axes that x lists, from 0, moved to the end. Those in one box give their diagonal.")
    .examples("shape 0 move-axes-last 2 3 4 reshape 0\n\t3 4 2")
    .moves(Moves::Elements);

fn reshape(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let mut shape = structure::naturals(&left)?;
    if length(&right) == 0 && !shape.contains(&0) {
        return Err(Error::length("there are no items to repeat"));
    }
    shape.extend(right.shape().iter().skip(1).copied());
    let reshaped = structure::reshape(right.into_array(), &shape, &machine.profile)?;
    if reshaped.rank() == 0 { finish(machine, Ok(reshaped)) } else { within_rank_limit(reshaped) }
}

#[inline]
fn item_or_fill(machine: &Machine, value: Value, position: usize) -> Result<Value> {
    match &value {
        Value::Array(array) if length(&value) == 0 => finish(
            machine,
            structure::repeat(structure::padding(array, &machine.profile), &array.shape()[1..]),
        ),
        _ => Ok(item(&value, position, &machine.profile)),
    }
}

/// A count for each of the leading axes of `array`.
#[inline]
fn counts(given: &Value, array: &Value) -> Result<SmallVec<[i64; 4]>> {
    let count = |axis: usize| match arithmetic::element(given, axis) {
        Value::Float(all) if all.get().is_infinite() => {
            Ok(array.shape().get(axis).map_or(1, |own| *own as i64))
        }
        Value::Array(_) => Err(Error::domain("a count cannot be a box")),
        whole => structure::integer(&whole),
    };
    match given.as_array().map_or(1, Array::len) {
        axes if axes > array.rank() && array.rank() > 0 => Err(Error::length(format!(
            "{axes} counts are too many for an array of rank {}",
            array.rank()
        ))),
        axes => (0..axes).map(count).collect(),
    }
}

fn take(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let counts = counts(&left, &right)?;
    finish(machine, structure::take(right.into_array(), &counts, &machine.profile))
}

fn drop(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let counts = counts(&left, &right)?;
    finish(machine, structure::drop(right.into_array(), &counts, &machine.profile))
}

fn copy(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let items = match right.rank() {
        0 => structure::reshape(right.into_array(), &[length(&left)], &machine.profile)?,
        _ => right.into_array(),
    };
    Ok(structure::replicate(items, 0, &left.into_array(), &machine.profile)?.into())
}

fn rotate(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let amounts = structure::integers(&left)?;
    if right.rank() == 0 {
        let ones = Shape::from_elem(1, if amounts.len() > 1 { amounts.len() } else { 0 });
        return finish(machine, Ok(right.into_array().with_shape(ones)));
    }
    Ok(structure::rotate_axes(right.into_array(), &amounts, &machine.profile)?.into())
}

fn move_axes(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (rank, is_grouped) = (right.rank(), is_boxed(&left));
    let mut places: Vec<Option<usize>> = vec![None; rank];
    let mut count = 0;
    for group in left.into_array().iter() {
        let axes = if is_grouped {
            structure::integers(&group)?
        } else {
            [structure::integer(&group)?][..].into()
        };
        for &axis in &axes {
            if places[Indexing::WRAPPING.position(axis, rank)?].replace(count).is_some() {
                return Err(Error::index(format!("the axis {axis} is given twice")));
            }
        }
        count += usize::from(!axes.is_empty());
    }
    let (staying, mut next) = (places.iter().filter(|place| place.is_none()).count(), 0..);
    let targets: Shape = places
        .iter()
        .filter_map(|own| own.map(|place| staying + place).or_else(|| next.next()))
        .collect();
    finish(machine, structure::transpose(right.into_array(), &targets, &machine.profile))
}
