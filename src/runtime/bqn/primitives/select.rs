//! The functions that choose cells and elements by index, by count or by key.

use super::cells;
use super::{is_nested, list, with_axis};
use crate::array::structure::{self, Indexing};
use crate::array::{Array, Error, Kind, Result, Value, arithmetic, deeper};
use crate::eval::{Idiom, Machine, Primitive};

pub(crate) static SELECT: Primitive = Primitive::new("⊏", "First Cell, Select")
    .help("The first major cell, or those at the indices 𝕨. A list of arrays selects along several axes.")
    .examples("⊏ 2‿2⥊\"abcd\"\n\t\"ab\"\n2‿0‿¯1 ⊏ \"abcd\"\n\t\"cad\"")
    .on_cells(cells::select)
    .monad(|machine, right| {
        Ok(structure::major_cell(&with_axis(right, "the argument of ⊏")?, 0, &machine.profile)?
            .into())
    })
    .dyad(select);

fn select(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (array, profile) = (with_axis(right, "an array that is selected from")?, &machine.profile);
    Ok(match &left {
        Value::Array(axes) if is_nested(axes) => {
            let indices = per_axis(axes)?.into_iter().map(|indices| Some(indices.into()));
            structure::select_axes(
                &array,
                &indices.collect::<Vec<_>>(),
                Indexing::WRAPPING,
                profile,
            )?
        }
        indices => structure::select(&array, 0, indices, Indexing::WRAPPING, profile)?,
    }
    .into())
}

/// The elements of a left argument that has an array for each of several axes.
fn per_axis(axes: &Array) -> Result<Vec<Array>> {
    let refusal = || Error::domain("a left argument for several axes must be a list of arrays");
    let arrays = axes
        .iter()
        .map(|axis| axis.as_array().filter(|_| axes.rank() <= 1).cloned().ok_or_else(refusal));
    arrays.collect()
}

pub(crate) static PICK: Primitive = Primitive::new("⊑", "First, Pick")
    .idiom(Idiom::Pick)
    .help("The first element, or the one at the index 𝕨. An array of indices gives an array of elements.")
    .examples("⊑ \"ab\"‿\"cd\"\n\t\"ab\"\n⟨0‿1, 1‿0⟩ ⊑ 2‿2⥊\"abcd\"\n\t\"bc\"")
    .on_cells(cells::pick)
    .monad(|_, right| match right {
        Value::Array(array) if array.is_empty() => {
            Err(Error::index("an empty array has no first element"))
        }
        Value::Array(array) => Ok(array.get(0)),
        atom => Ok(atom),
    })
    .dyad(|machine, left, right| match (&left, right.into_array()) {
        (Value::Array(indices), array) => pick_each(machine, indices, &array),
        (index, array) => structure::pick(&array, index, Indexing::WRAPPING),
    });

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

pub(crate) static REPLICATE: Primitive = Primitive::new("/", "Indices, Replicate")
    .help("Each index of 𝕩 as often as its element says, or each major cell as often as 𝕨 says. A nested 𝕨 has counts for several axes.")
    .examples("/ 2‿0‿1\n\t⟨ 0 0 2 ⟩\n1‿0‿2 / \"abc\"\n\t\"acc\"")
    .on_cells(cells::replicate)
    .monad(|_, right| {
        Ok(structure::where_indices(list(right, "the argument of /")?.data(), 0)?.into())
    })
    .dyad(replicate);

fn replicate(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (counts, array) = (left.into_array(), right.into_array());
    let along = |array: Array, (axis, counts): (usize, Array)| {
        structure::replicate(array, axis, &counts, &machine.profile)
    };
    Ok(match counts.rank() {
        2.. => return Err(Error::rank("the counts must be a list")),
        _ if counts.is_empty() || is_nested(&counts) => {
            counts.iter().map(Value::into_array).enumerate().try_fold(array, along)?
        }
        _ => along(array, (0, counts))?,
    }
    .into())
}

pub(crate) static GROUP: Primitive = Primitive::new("⊔", "Group Indices, Group")
    .help("For each key, the indices at which 𝕩 has it, or the cells of 𝕩 for which 𝕨 has it. ¯1 leaves a cell out.")
    .examples("⊔ 1‿0‿1\n\t⟨ ⟨ 1 ⟩ ⟨ 0 2 ⟩ ⟩\n0‿¯1‿1‿0 ⊔ \"abcd\"\n\t⟨ \"ad\" \"c\" ⟩")
    .monad(|machine, right| {
        Ok(structure::group_indices(&list(right, "the argument of ⊔")?, 0, &machine.profile)?
            .into())
    })
    .dyad(|machine, left, right| {
        let (keys, Value::Array(array)) = (left.into_array(), right) else {
            return Err(Error::domain("the right argument of ⊔ must be an array"));
        };
        let keys = match is_nested(&keys) {
            true => list(keys.into(), "a left argument for several axes")?
                .iter()
                .map(Value::into_array)
                .collect(),
            false => vec![keys],
        };
        Ok(structure::group(&array, &keys, &machine.profile)?.into())
    });
