//! The functions that number, look up and sort.

use foldhash::HashMap;

use super::arguments::{finish, is_text, migration, naturals, rounded, vector};
use crate::array::structure::{self, Collation, Direction};
use crate::array::{Array, Data, Error, Kind, Result, Value, check_size, element_count};
use crate::eval::{Machine, Primitive};
use crate::primitive::adapters::{self, at_least_list};

const COLLATION: Collation = Collation::LexicalWithPrototypes;

pub(super) const ALL: &[&Primitive] =
    &[&IOTA, &WHERE, &EPSILON, &FIND, &UNION, &INTERSECTION, &GRADE_UP, &GRADE_DOWN];

pub(super) static IOTA: Primitive = Primitive::new("⍳", "index generator, index of")
    .help("⍳⍵ is the indices of an array of shape ⍵. ⍺⍳⍵ finds each cell of ⍵ among the major cells of ⍺, or gives the index after the last.")
    .examples("⍳3\n\t1 2 3\n'abc'⍳'cz'\n\t3 4")
    .monad(|machine, shape| match naturals(machine, &shape)?[..] {
        [count] => finish(machine, structure::range(count, machine.profile.origin)),
        ref shape => finish(machine, structure::coordinates(shape, machine.profile.origin)),
    })
    .dyad(|machine, left, right| {
        let (left, profile) = (with_cells(left)?, &machine.profile);
        finish(
            machine,
            structure::index_of(&left, &cells_like(right, &left)?, profile.origin, None, profile),
        )
    });

static WHERE: Primitive = Primitive::new("⍸", "where, interval index")
    .help("⍸⍵ is each index, as often as ⍵ says. ⍺⍸⍵ is the index of the last cell of the sorted ⍺ that each cell of ⍵ has reached.")
    .examples("⍸1 0 2\n\t1 3 3\n10 20⍸5 10 25\n\t0 1 2")
    .monad(|machine, counts| match rounded(machine, counts).into_array() {
        counts if counts.rank() == 1 => {
            finish(machine, structure::where_indices(counts.data(), machine.profile.origin))
        }
        counts => finish(machine, structure::where_coordinates(&counts, machine.profile.origin)),
    })
    .dyad(interval_index);

pub(super) static EPSILON: Primitive = Primitive::new("∊", "enlist, membership")
    .help(
        "∊⍵ is all its simple scalars, as a vector. ⍺∊⍵ marks the items of ⍺ that are items of ⍵.",
    )
    .examples("∊1(2(3 4))\n\t1 2 3 4\n'cat'∊'aeiou'\n\t0 1 0")
    .monad(|machine, right| match migration(machine) {
        0 => Ok(structure::to_fill(&right, &machine.profile).unwrap_or(right)),
        _ => finish(machine, structure::enlist(&right, &machine.profile)),
    })
    .dyad(|machine, left, right| {
        finish(
            machine,
            structure::member(
                &left.into_array(),
                &structure::ravel(right.into_array()),
                &machine.profile,
            ),
        )
    });

static FIND: Primitive = Primitive::new("⍷", "find")
    .help("⍺⍷⍵ marks each place in ⍵ at which ⍺ starts.")
    .examples("'an'⍷'banana'\n\t0 1 0 1 0 0")
    .dyad(|machine, pattern, right| {
        finish(
            machine,
            adapters::find(&pattern.into_array(), &right.into_array(), &machine.profile),
        )
    });

static UNION: Primitive = Primitive::new("∪", "unique, union")
    .help("∪⍵ is the distinct major cells. ⍺∪⍵ is ⍺,⍵~⍺.")
    .examples("∪'banana'\n\tban\n1 2∪2 3\n\t1 2 3")
    .monad(|machine, right| {
        finish(machine, structure::unique(at_least_list(right), &machine.profile))
    })
    .dyad(|machine, left, right| {
        finish(machine, structure::union(vector(left)?, vector(right)?, &machine.profile))
    });

static INTERSECTION: Primitive = Primitive::new("∩", "intersection")
    .help("⍺∩⍵ is the items of ⍺ that are in ⍵.")
    .examples("'banana'∩'nab'~'b'\n\tanana")
    .dyad(|machine, left, right| {
        finish(machine, structure::intersection(vector(left)?, &vector(right)?, &machine.profile))
    });

pub(super) static GRADE_UP: Primitive = Primitive::new("⍋", "grade up")
    .help("⍋⍵ is the indices that put the major cells in ascending order. ⍺⍋⍵ orders characters by the alphabet ⍺.")
    .examples("⍋30 10 20\n\t2 3 1\n'cba'⍋'abc'\n\t3 2 1")
    .monad(|machine, right| grade(machine, with_cells(right)?, Direction::Up))
    .dyad(|machine, left, right| grade(machine, weights(left, right)?, Direction::Up));

static GRADE_DOWN: Primitive = Primitive::new("⍒", "grade down")
    .help("⍒ is ⍋ for descending order.")
    .examples("⍒30 10 20\n\t1 3 2")
    .monad(|machine, right| grade(machine, with_cells(right)?, Direction::Down))
    .dyad(|machine, left, right| grade(machine, weights(left, right)?, Direction::Down));

pub(super) fn without(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    finish(
        machine,
        structure::without(vector(left)?, &structure::ravel(right.into_array()), &machine.profile),
    )
}

pub(super) fn unique_mask(machine: &mut Machine, right: Value) -> Result<Value> {
    finish(machine, structure::mark_firsts(&at_least_list(right), &machine.profile))
}

pub(super) fn with_cells(value: Value) -> Result<Array> {
    match value {
        Value::Array(array) if array.rank() > 0 => Ok(array),
        _ => Err(Error::rank("a scalar has no major cells")),
    }
}

fn cells_like(sought: Value, model: &Array) -> Result<Array> {
    let cell = &model.shape()[1..];
    if sought.rank() < cell.len() {
        return Err(Error::rank(
            "the right argument has no cells of the rank of those on the left",
        ));
    }
    if !sought.shape().ends_with(cell) {
        return Err(Error::length("the cells of the two arguments differ in shape"));
    }
    Ok(sought.into_array())
}

fn interval_index(machine: &mut Machine, bounds: Value, right: Value) -> Result<Value> {
    let bounds = with_cells(bounds)?;
    if !structure::is_sorted(&bounds, Direction::Up, COLLATION)? {
        return Err(Error::domain("the left argument of ⍸ must be sorted"));
    }
    let sought = cells_like(right, &bounds)?;
    finish(
        machine,
        structure::bins(&bounds, &sought, Direction::Up, COLLATION, machine.profile.origin - 1),
    )
}

fn grade(machine: &Machine, array: Array, direction: Direction) -> Result<Value> {
    finish(machine, structure::grade(&array, direction, COLLATION, machine.profile.origin))
}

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
