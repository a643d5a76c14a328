//! The functions that put cells in order, or find their places in an order.

use foldhash::HashMap;

use super::adapters::at_least_list;
use super::arguments::{finish, is_text, with_axis, with_cells};
use super::{on_cells, search};
use crate::array::structure::{self, Collation, SortOrder};
use crate::array::{Array, Data, Error, Fills, Kind, Result, Value, check_size, element_count};
use crate::eval::{Machine, Primitive};

pub(super) static ALL: &[&Primitive] = &[
    &SORT,
    &SORT_UP,
    &SORT_DOWN,
    &GRADE,
    &GRADE_UP,
    &GRADE_DOWN,
    &BINS_UP,
    &BINS_DOWN,
    &INTERVAL_INDEX,
    &GRADE_UP_BY_ALPHABET,
    &GRADE_DOWN_BY_ALPHABET,
    &GRADE_BY_SIZE,
    &GRADE_BY_SIZE_REVERSED,
];

const ORDERED: &str = "an array that is put in order";

pub(crate) static SORT: Primitive = Primitive::named("sort")
    .help("The cells of y in ascending order.")
    .examples("sort 3 1 2\n\t1 2 3")
    .on_cells(on_cells::sort::<true>)
    .monad(|machine, right| sort(machine, at_least_list(right), SortOrder::Up))
    .undo_monad(|_, result| Ok(result));

pub(crate) static SORT_UP: Primitive = Primitive::named("sort-up")
    .help("Like sort, but y must have an axis.")
    .examples("sort-up 3 1 2\n\t1 2 3")
    .on_cells(on_cells::sort::<true>)
    .monad(|machine, right| sort(machine, with_axis(right, ORDERED)?, SortOrder::Up))
    .undo_monad(|_, result| Ok(result));

pub(crate) static SORT_DOWN: Primitive = Primitive::named("sort-down")
    .help("The major cells of y in descending order.")
    .examples("sort-down 3 1 2\n\t3 2 1")
    .on_cells(on_cells::sort::<false>)
    .monad(|machine, right| sort(machine, with_axis(right, ORDERED)?, SortOrder::Down))
    .undo_monad(|_, result| Ok(result));

pub(crate) static GRADE: Primitive = Primitive::named("grade")
    .help("The indices that would sort y.")
    .examples("grade 30 10 20\n\t1 2 0")
    .monad(|machine, right| {
        Ok(structure::grade(
            &at_least_list(right),
            SortOrder::Up,
            Collation::Lexical,
            machine.profile.origin,
        )?
        .into())
    });

pub(crate) static GRADE_UP: Primitive = Primitive::named("grade-up")
    .help("Like grade, but y must have an axis, and empty arrays compare by any prototypes.")
    .examples("grade-up 30 10 20\n\t1 2 0")
    .monad(|machine, right| grade(machine, &with_axis(right, ORDERED)?, SortOrder::Up));

pub(crate) static GRADE_DOWN: Primitive = Primitive::named("grade-down")
    .help("Like grade-up, for descending order.")
    .examples("grade-down 30 10 20\n\t0 2 1")
    .monad(|machine, right| grade(machine, &with_axis(right, ORDERED)?, SortOrder::Down));

pub(crate) static BINS_UP: Primitive = Primitive::named("bins-up")
    .help("For each cell of y, how many cells of the ascending x are not above it.")
    .examples("10 20 bins-up 5 10 25\n\t0 1 2")
    .dyad(|machine, left, right| bins(machine, left, right.into_array(), SortOrder::Up, 0));

pub(crate) static BINS_DOWN: Primitive = Primitive::named("bins-down")
    .help("For each cell of y, how many cells of the descending x are not below it.")
    .examples("20 10 bins-down 5 20 25\n\t2 1 0")
    .dyad(|machine, left, right| bins(machine, left, right.into_array(), SortOrder::Down, 0));

fn collation(machine: &Machine) -> Collation {
    match machine.profile.fills {
        Fills::Prototype => Collation::LexicalWithPrototypes,
        _ => Collation::Lexical,
    }
}

fn sort(machine: &Machine, array: Array, direction: SortOrder) -> Result<Value> {
    Ok(structure::sort(array, direction, Collation::Lexical, &machine.profile)?.into())
}

fn grade(machine: &Machine, array: &Array, direction: SortOrder) -> Result<Value> {
    Ok(structure::grade(array, direction, collation(machine), machine.profile.origin)?.into())
}

/// The positions, from 0, that sort a value.
pub(super) fn ascending(value: &Value) -> Result<Value> {
    Ok(structure::grade(&with_axis(value.clone(), ORDERED)?, SortOrder::Up, Collation::Lexical, 0)?
        .into())
}

/// `least` is the result for a cell that comes before all the bounds.
fn bins(
    machine: &Machine,
    bounds: Value,
    sought: Array,
    direction: SortOrder,
    least: i64,
) -> Result<Value> {
    let bounds = with_axis(bounds, "an array that is searched")?;
    if !structure::is_sorted(&bounds, direction, collation(machine))? {
        return Err(Error::domain("the left argument of $name must be sorted"));
    }
    finish(machine, structure::bins(&bounds, &sought, direction, collation(machine), least))
}

pub(crate) static INTERVAL_INDEX: Primitive = Primitive::named("interval-index")
    .help("For each cell of y, the index of the last cell of the ascending x that it has reached.")
    .examples("10 20 interval-index 5 10 25\n\t-1 0 1")
    .dyad(|machine, bounds, right| {
        let bounds = with_cells(bounds)?;
        let sought = search::cells_like(right, &bounds)?;
        bins(machine, bounds.into(), sought, SortOrder::Up, machine.profile.origin - 1)
    });

pub(crate) static GRADE_UP_BY_ALPHABET: Primitive = Primitive::named("grade-up-by-alphabet")
    .help("The indices that put the text y in the order of the alphabet x.")
    .examples("\"cba\" grade-up-by-alphabet \"abc\"\n\t2 1 0")
    .dyad(|machine, left, right| grade(machine, &weights(left, right)?, SortOrder::Up));

pub(crate) static GRADE_DOWN_BY_ALPHABET: Primitive = Primitive::named("grade-down-by-alphabet")
    .help("Like grade-up-by-alphabet, for the opposite order.")
    .examples("\"cba\" grade-down-by-alphabet \"abc\"\n\t0 1 2")
    .dyad(|machine, left, right| grade(machine, &weights(left, right)?, SortOrder::Down));

/// A row of numbers for each major cell of `text`, which sorts as the alphabet says. Its last axis
/// matters most, and a character that is in it twice has its least index along each.
fn weights(alphabet: Value, text: Value) -> Result<Array> {
    if !is_text(&alphabet) || !is_text(&text) {
        return Err(Error::domain(
            "an alphabet and what it orders must be simple arrays of characters",
        ));
    }
    let (alphabet, text) = (with_cells(alphabet)?, with_cells(text)?);
    let code = |character: Value| {
        if let Value::Char(code) = character { code.get() } else { 0 }
    };
    let mut least: HashMap<u32, Vec<usize>> = HashMap::default();
    for (mut position, character) in alphabet.iter().enumerate() {
        let own = least.entry(code(character)).or_insert_with(|| vec![usize::MAX; alphabet.rank()]);
        for (weight, length) in own.iter_mut().zip(alphabet.shape().iter().rev()) {
            *weight = (*weight).min(position % length);
            position /= length;
        }
    }
    let (rows, size) = (text.shape()[0], element_count(&text.shape()[1..])?);
    let shape = [rows, element_count(&[alphabet.rank(), size])?];
    check_size(element_count(&shape)?, Kind::I64)?;
    let weight = |index: usize| {
        let (row, axis, column) = (index / shape[1], index % shape[1] / size, index % size);
        least.get(&code(text.get(row * size + column))).map_or(alphabet.len(), |own| own[axis])
            as i64
    };
    Ok(Array::new(shape, Data::I64((0..rows * shape[1]).map(weight).collect()).narrowed()))
}

pub(crate) static GRADE_BY_SIZE: Primitive = Primitive::named("grade-by-size")
    .help("Like grade, but a smaller array comes before a larger, and a scalar stays as it is.")
    .examples("grade-by-size \"ba\" \"c\" \"ab\"\n\t1 2 0")
    .monad(|machine, right| match right {
        Value::Array(array) => Ok(grade_by_size(machine, &array)?.into()),
        scalar => Ok(scalar),
    });

pub(crate) static GRADE_BY_SIZE_REVERSED: Primitive = Primitive::named("grade-by-size-reversed")
    .help("grade-by-size, last first.")
    .examples("grade-by-size-reversed 10 30 10\n\t1 2 0")
    .monad(|machine, right| match right {
        Value::Array(array) => Ok(structure::reverse(grade_by_size(machine, &array)?, 0)?.into()),
        scalar => Ok(scalar),
    });

fn grade_by_size(machine: &Machine, array: &Array) -> Result<Array> {
    structure::grade(
        &at_least_list(array.clone().into()),
        SortOrder::Up,
        Collation::BySize,
        machine.profile.origin,
    )
}
