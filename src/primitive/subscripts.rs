//! The two meanings of subscripts in brackets, as in `x[i; j]`, read and assigned.

use smallvec::SmallVec;

use super::arguments::exact;
use super::index::{self, SUBSCRIPT};
use super::positions::selection::{self, Selection};
use crate::array::structure::{self, Indexing};
use crate::array::{Array, Class, Error, Result, Shape, Value, arithmetic, element_count};
use crate::eval::{Machine, Primitive};

/// One meaning of subscripts. They come from the last, with `Nothing` for one that is left out.
pub(crate) struct Subscripting {
    /// Takes the array and one subscript. As a primitive it takes the machine's quickest path.
    pub by_one: &'static Primitive,
    pub select: fn(&Machine, Value, &mut [Value]) -> Result<Value>,
    /// Replaces in place what the subscripts select.
    pub amend: fn(&mut Machine, &mut Value, &mut [Value], &Value) -> Result<()>,
}

/// There is a subscript for every axis, and an element stays in its box; see [`index`].
pub(crate) static OF_ELEMENTS: Subscripting = Subscripting {
    by_one: &SUBSCRIPT,
    select: |machine, array, subscripts| {
        subscripts.reverse();
        index::index(machine, array, subscripts)
    },
    amend: amend_elements,
};

/// Subscripts choose cells along the leading axes, and one element comes out of its box.
pub(crate) static OF_CELLS: Subscripting = Subscripting {
    by_one: &Primitive::new("[]", "index")
        .dyad(|machine, array, index| select_cells(machine, array, &mut [index])),
    select: select_cells,
    amend: amend_cells,
};

fn amend_elements(
    machine: &mut Machine,
    whole: &mut Value,
    subscripts: &mut [Value],
    new: &Value,
) -> Result<()> {
    if whole.class() != Class::Data {
        return Err(Error::syntax("only an array can be changed in part"));
    }
    subscripts.reverse();
    if !index::has_points(subscripts) {
        return index::amend(machine, whole, subscripts, new);
    }
    let mut selection = Selection::of(whole.clone());
    selection.index(machine, subscripts)?;
    let mut parts = selection.pair_with(new)?.into_iter();
    parts.try_for_each(|(path, part)| selection::write(whole, &path, part, &machine.profile))
}

fn select_cells(machine: &Machine, value: Value, axes: &mut [Value]) -> Result<Value> {
    let array = value.as_array().ok_or_else(not_an_array)?;
    let indexing = Indexing::from_origin(machine.profile.origin);
    if let Some(position) = element_position(array, axes, indexing) {
        return Ok(array.get(position?));
    }
    let selected = match Located::new(array, axes, indexing)? {
        Located::Axes(axes) => structure::select_axes(array, &axes, indexing, &machine.profile)?,
        Located::Ravel(positions) => {
            structure::select_ravel(array, &positions.into(), &machine.profile)?
        }
    };
    Ok(if selected.rank() == 0 { selected.get(0) } else { selected.into() })
}

fn amend_cells(
    machine: &mut Machine,
    variable: &mut Value,
    axes: &mut [Value],
    new: &Value,
) -> Result<()> {
    let Value::Array(array) = variable else {
        return Err(not_an_array());
    };
    let indexing = Indexing::from_origin(machine.profile.origin);
    if let Some(position) = element_position(array, axes, indexing) {
        return structure::amend_element(array, position?, new.clone());
    }
    match Located::new(array, axes, indexing)? {
        Located::Axes(axes) => structure::amend(array, &axes, indexing, new),
        Located::Ravel(positions) => structure::amend_ravel(array, &positions, new),
    }
}

fn not_an_array() -> Error {
    Error::rank("a scalar cannot be indexed")
}

/// The ravel position, if there is an integer for each axis. Further axes may be left out.
#[inline]
fn element_position(array: &Array, axes: &[Value], indexing: Indexing) -> Option<Result<usize>> {
    let (extra, axes) = axes.split_at(axes.len().checked_sub(array.rank())?);
    if !extra.iter().all(|axis| matches!(axis, Value::Nothing))
        || !axes.iter().all(|axis| matches!(axis, Value::Int(_)))
    {
        return None;
    }
    let mut axes = axes.iter().rev().zip(array.shape());
    Some(axes.try_fold(0usize, |position, (index, length)| {
        Ok(position.wrapping_mul(*length).wrapping_add(indexing.read(index, *length)?))
    }))
}

/// What some subscripts select: places along each axis, or positions in the ravel.
enum Located {
    Axes(SmallVec<[Option<Value>; 2]>),
    Ravel(Array),
}

impl Located {
    fn new(array: &Array, axes: &mut [Value], indexing: Indexing) -> Result<Located> {
        axes.iter().try_for_each(|axis| exact(axis).map(drop))?;
        let mut axes: SmallVec<_> =
            axes.iter_mut().rev().map(|axis| axis.take().present()).collect();
        while let Some(None) = axes.last() {
            axes.pop();
        }
        match &axes[..] {
            [Some(Value::Array(points))] if !points.is_empty() && points.get(0).rank() == 1 => {
                cell_positions(array, points, indexing).map(Located::Ravel)
            }
            _ => Ok(Located::Axes(axes)),
        }
    }
}

/// Each point has an index for some leading axes, and so names a cell.
fn cell_positions(array: &Array, points: &Array, indexing: Indexing) -> Result<Array> {
    let too_long = || Error::rank("these coordinates have more indices than the array has axes");
    let (frame, cell) =
        array.shape().split_at_checked(points.get(0).shape()[0]).ok_or_else(too_long)?;
    let cells = structure::point_positions(frame, points, indexing)?;
    let shape: Shape = points.shape().iter().chain(cell).copied().collect();
    let size = element_count(cell)?;
    let positions = arithmetic::collect(element_count(&shape)?, |index| {
        Ok((structure::natural(&cells.get(index / size))? * size + index % size).into())
    })?;
    Ok(Array::new(shape, positions))
}
