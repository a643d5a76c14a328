//! Catenation, and appending to a variable in place.

use super::as_array;
use crate::array::{Result, Shape, Value, structure};
use crate::eval::{Machine, Primitive};
use crate::primitive::adapters::append_cells;

pub(super) static CATENATE: Primitive = Primitive::new(",", "ravel, catenate")
    .help(", B is the vector of its elements. A , B joins along the last axis.")
    .examples("(2 2 rho 1), 5 6\n\t1 1 5\n\t1 1 6")
    .monad(|_, right| Ok(structure::ravel(as_array(right)).into()))
    .dyad(|machine, left, right| catenate(machine, left, right, Axis::Last));

pub(super) static CATENATE_FIRST: Primitive = Primitive::new(",%", "catenate first")
    .help("A ,% B joins along the first axis.")
    .examples("(1 2 rho 1) ,% 5 6\n\t1 1\n\t5 6")
    .dyad(|machine, left, right| catenate(machine, left, right, Axis::First));

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::runtime::ivy) enum Axis {
    First,
    Last,
}

impl Axis {
    /// The axis on which an operator joins, if it does.
    pub fn of(operator: &Primitive) -> Option<Axis> {
        let joiners = [(&CATENATE_FIRST, Axis::First), (&CATENATE, Axis::Last)];
        joiners.into_iter().find(|(own, _)| std::ptr::eq(*own, operator)).map(|(_, axis)| axis)
    }

    pub(super) fn among(self, rank: usize) -> usize {
        if self == Axis::First { 0 } else { rank - 1 }
    }
}

fn catenate(machine: &Machine, left: Value, right: Value, axis: Axis) -> Result<Value> {
    let rank = left.rank().max(right.rank()).max(1);
    // Beside a matrix, a vector of one is repeated as a scalar is.
    let side = |value: Value| match as_array(value) {
        single if rank > 1 && single.shape() == [1] => single.with_shape(Shape::new()),
        array => array,
    };
    Ok(structure::catenate(side(left), side(right), axis.among(rank), &machine.profile)?.into())
}

/// Joins `added` to a variable's value, which a failure leaves as it was.
pub(in crate::runtime::ivy) fn append(
    machine: &Machine,
    variable: &mut Value,
    added: Value,
    axis: Axis,
) -> Result<()> {
    if let Value::Array(array) = variable
        && axis.among(array.rank()) == 0
        && append_cells(array, &added)?
    {
        return Ok(());
    }
    *variable = catenate(machine, variable.clone(), added, axis)?;
    Ok(())
}
