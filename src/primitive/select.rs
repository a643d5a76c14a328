//! The functions that choose cells and elements by their indices.

use super::adapters::at_least_list;
use super::arguments::{finish, indexing, is_nested, list, per_axis, points, unwrapped, with_axis};
use super::nest::{self, MIX_ELEMENTS};
use super::on_cells;
use crate::array::structure::{self, Indexing};
use crate::array::{Array, Error, Kind, Result, Value, arithmetic, deeper};
use crate::eval::{Idiom, Machine, Moves, Primitive};

pub(super) static ALL: &[&Primitive] = &[
    &FIRST,
    &FIRST_ELEMENT,
    &FIRST_CELL,
    &SELECT,
    &SELECT_CELLS,
    &PICK,
    &FIRST_OR_MIX,
    &MIX_OR_FIRST,
    &PICK_PATH,
    &FIRST_OR_ZERO,
    &LAST_OR_ZERO,
];

pub(crate) static FIRST: Primitive = Primitive::named("first")
    .help("The first element of y, or its fill if it has none.")
    .examples("first (1 2) 3\n\t1 2")
    .moves(Moves::First)
    .monad(|machine, right| Ok(first(machine, right)))
    .undo_monad(|machine, result| Ok(structure::enclose(result, &machine.profile)))
    .onto();

pub(crate) static FIRST_ELEMENT: Primitive = Primitive::named("first-element")
    .help("The first element of y, which must have one.")
    .examples("first-element (1 2) 3\n\t1 2")
    .moves(Moves::First)
    .on_cells(on_cells::pick)
    .monad(|_, right| match right {
        Value::Array(array) if array.is_empty() => {
            Err(Error::index("an empty array has no first element"))
        }
        Value::Array(array) => Ok(array.data().get_inlined(0)),
        atom => Ok(atom),
    });

pub(crate) static FIRST_CELL: Primitive = Primitive::named("first-cell")
    .help("The first major cell of y.")
    .examples("first-cell 2 2 reshape 1 2 3 4\n\t1 2")
    .moves(Moves::Elements)
    .on_cells(on_cells::select)
    .monad(|machine, right| {
        finish(
            machine,
            structure::major_cell(&with_axis(right, "the argument of $name")?, 0, &machine.profile),
        )
    });

pub(crate) static SELECT: Primitive = Primitive::named("select")
    .help("The cells of y at the indices x.")
    .examples("2 0 select \"abc\"\n\tca")
    .moves(Moves::Picked)
    .dyad(|machine, left, right| {
        unwrapped(structure::select(
            &at_least_list(right),
            0,
            &left,
            indexing(machine),
            &machine.profile,
        ))
    });

pub(crate) static SELECT_CELLS: Primitive = Primitive::named("select-cells")
    .help("The major cells of y at the indices x: from 0, or from the end if negative. A nested x has indices for several axes.")
    .examples("0 _1 select-cells \"abc\"\n\tac")
    .moves(Moves::Elements)
    .on_cells(on_cells::select)
    .dyad(select);

pub(crate) static PICK: Primitive = Primitive::named("pick")
    .help("The element of y at the point x: from 0, or from the end if negative. An array of points gives an array of elements.")
    .examples("1 0 pick 2 2 reshape 1 2 3 4\n\t3")
    .moves(Moves::Picked)
    .idiom(Idiom::Pick)
    .on_cells(on_cells::pick)
    .dyad(|machine, left, right| {
        let array = right.into_array();
        let position = match &left {
            Value::Int(index) if array.rank() == 1 => Indexing::WRAPPING.position(*index, array.len())?,
            Value::Array(indices) if !indices.is_plain_list() || indices.kind() == Kind::Boxed => {
                return pick_each(machine, indices, &array);
            }
            point => structure::ravel_position(array.shape(), point, Indexing::WRAPPING)?,
        };
        left.discard();
        Ok(array.data().get_inlined(position))
    });

#[inline]
pub(super) fn first(machine: &Machine, right: Value) -> Value {
    match right {
        Value::Array(array) => structure::first(&array, &machine.profile),
        atom => atom,
    }
}

fn select(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (array, profile) = (with_axis(right, "an array that is selected from")?, &machine.profile);
    let selected = match &left {
        Value::Array(axes) if is_nested(axes) => {
            let indices = per_axis(axes)?.into_iter().map(|indices| Some(indices.into()));
            structure::select_axes(
                &array,
                &indices.collect::<Vec<_>>(),
                Indexing::WRAPPING,
                profile,
            )
        }
        indices => structure::select(&array, 0, indices, Indexing::WRAPPING, profile),
    };
    finish(machine, selected)
}

fn pick_each(machine: &Machine, indices: &Array, array: &Array) -> Result<Value> {
    if !is_nested(indices) {
        return structure::pick(
            array,
            &list(indices.clone().into(), "an index")?.into(),
            Indexing::WRAPPING,
        );
    }
    let elements = arithmetic::collect(indices.len(), |position| match indices.get(position) {
        Value::Array(point) if point.is_plain_list() && point.kind() != Kind::Boxed => {
            structure::pick(array, &point.into(), Indexing::WRAPPING)
        }
        Value::Array(inner) => deeper(|| pick_each(machine, &inner, array)),
        _ => Err(Error::domain("an array of indices cannot hold both lists and atoms")),
    })?;
    Ok(arithmetic::assemble(indices.shape(), elements, &machine.profile))
}

pub(crate) static FIRST_OR_MIX: Primitive = Primitive::named("first-or-mix")
    .help("first, or from migration level 2, mix-elements.")
    .examples("first-or-mix (1 2) 3\n\t1 2")
    .monad(|machine, right| {
        if machine.migration < 2 { Ok(first(machine, right)) } else { nest::mix(machine, right) }
    })
    .equivalent(|machine, _, _, _| {
        Some(if machine.migration < 2 { &FIRST } else { &MIX_ELEMENTS }.into())
    });

pub(crate) static MIX_OR_FIRST: Primitive = Primitive::named("mix-or-first")
    .help("mix-elements, or from migration level 2, first.")
    .examples("mix-or-first (1 2) 3\n\t1 2\n\t3 0")
    .monad(|machine, right| {
        if machine.migration < 2 { nest::mix(machine, right) } else { Ok(first(machine, right)) }
    })
    .equivalent(|machine, _, _, _| {
        Some(if machine.migration < 2 { &MIX_ELEMENTS } else { &FIRST }.into())
    });

pub(crate) static PICK_PATH: Primitive = Primitive::named("pick-path")
    .help("What lies in y at the end of the path x, which has a point for each level.")
    .examples("1 0 pick-path \"ab\" \"cd\"\n\t'c'")
    .moves(Moves::Path)
    .dyad(|machine, path, right| match (&path, &right) {
        (Value::Int(_), Value::Array(array)) => structure::pick(array, &path, indexing(machine)),
        _ => structure::pick_path(right, &points(machine, path)?, indexing(machine)),
    });

pub(crate) static FIRST_OR_ZERO: Primitive = Primitive::named("first-or-zero")
    .help("The first element of y, or 0 if it has none.")
    .examples("first-or-zero \"\"\n\t0")
    .moves(Moves::First)
    .monad(|_, right| Ok(at_least_list(right).iter().next().unwrap_or(Value::Int(0))));

pub(crate) static LAST_OR_ZERO: Primitive = Primitive::named("last-or-zero")
    .help("The last element of y, or 0 if it has none.")
    .examples("last-or-zero 1 2 3\n\t3")
    .moves(Moves::Picked)
    .monad(|_, right| Ok(at_least_list(right).iter().next_back().unwrap_or(Value::Int(0))));
