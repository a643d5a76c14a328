//! Appending to a variable in place.

use crate::array::{Result, Value};
use crate::eval::{Machine, Primitive};
use crate::primitive::adapters::append_cells;
use crate::primitive::axis::Along;
use crate::primitive::join::{CATENATE_COLUMNS, CATENATE_ROWS, catenate_extending};

/// The axis on which an operator joins, if it does.
pub(in crate::runtime::ivy) fn axis_of(operator: &Primitive) -> Option<Along<'static>> {
    let joiners = [(&CATENATE_ROWS, Along::First), (&CATENATE_COLUMNS, Along::Last)];
    joiners.into_iter().find(|(own, _)| operator.means(own)).map(|(_, along)| along)
}

/// Joins `added` to a variable's value, which a failure leaves as it was.
pub(in crate::runtime::ivy) fn append(
    machine: &Machine,
    variable: &mut Value,
    added: Value,
    along: Along,
) -> Result<()> {
    if let Value::Array(array) = variable
        && (array.rank() == 1 || matches!(along, Along::First))
        && append_cells(array, &added)?
    {
        return Ok(());
    }
    *variable = catenate_extending(machine, variable.clone(), added, along)?;
    Ok(())
}
