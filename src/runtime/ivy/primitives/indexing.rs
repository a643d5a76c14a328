//! `x[i; j]`, read and assigned.

use smallvec::SmallVec;

use crate::array::structure::{self, Indexing};
use crate::array::{Array, Error, Result, Shape, Value, arithmetic, element_count};
use crate::eval::{Machine, Primitive};
use crate::primitive::arguments::exact;

/// Brackets that hold one index. As a primitive it takes the machine's quickest path.
pub(in crate::runtime::ivy) static INDEX: Primitive = Primitive::new("[]", "index")
    .dyad(|machine, array, index| select(machine, &array, &mut [index]));

/// In both functions the axes come from right to left, with `Nothing` for one that is left out.
pub(in crate::runtime::ivy) fn select(
    machine: &Machine,
    value: &Value,
    axes: &mut [Value],
) -> Result<Value> {
    let array = value.as_array().ok_or_else(not_an_array)?;
    let indexing = Indexing::from_origin(machine.profile.origin);
    if let Some(position) = element_position(array, axes, indexing) {
        return Ok(array.get(position?));
    }
    let selected = match Selector::new(array, axes, indexing)? {
        Selector::Axes(axes) => structure::select_axes(array, &axes, indexing, &machine.profile)?,
        Selector::Ravel(positions) => {
            structure::select_ravel(array, &positions.into(), &machine.profile)?
        }
    };
    Ok(if selected.rank() == 0 { selected.get(0) } else { selected.into() })
}

pub(in crate::runtime::ivy) fn amend(
    machine: &Machine,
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
    match Selector::new(array, axes, indexing)? {
        Selector::Axes(axes) => structure::amend(array, &axes, indexing, new),
        Selector::Ravel(positions) => structure::amend_ravel(array, &positions, new),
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

enum Selector {
    Axes(SmallVec<[Option<Value>; 2]>),
    Ravel(Array),
}

impl Selector {
    fn new(array: &Array, axes: &mut [Value], indexing: Indexing) -> Result<Selector> {
        axes.iter().try_for_each(|axis| exact(axis).map(drop))?;
        let mut axes: SmallVec<_> =
            axes.iter_mut().rev().map(|axis| axis.take().present()).collect();
        while let Some(None) = axes.last() {
            axes.pop();
        }
        match &axes[..] {
            [Some(Value::Array(points))] if !points.is_empty() && points.get(0).rank() == 1 => {
                cell_positions(array, points, indexing).map(Selector::Ravel)
            }
            _ => Ok(Selector::Axes(axes)),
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
