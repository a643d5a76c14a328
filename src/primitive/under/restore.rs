//! Puts the changed parts of a view back where tracing found them.

use super::edit::{agree, conflict};
use super::shaped_like;
use crate::array::structure::{self, to_value};
use crate::array::{Array, Data, Error, Kind, Profile, Result, Value, check_size, deeper};
use crate::primitive::positions::{Numbering, OUTSIDE, Opened, WHOLE};

/// The whole value, with `changed` in place of the parts at `positions`.
pub(super) fn restore(
    numbering: &Numbering,
    positions: &Value,
    changed: Value,
    profile: &Profile,
) -> Result<Value> {
    check_size(numbering.end(), Kind::Boxed)?;
    let mut new = vec![Value::Unset; numbering.end()];
    assign(positions, changed, &mut new, profile)?;
    // A part is opened after the one that holds it, so going backwards builds from the inside out.
    for Opened { first, owner, array, encloses } in numbering.opened().iter().skip(1).rev() {
        let elements = &mut new[*first as usize..][..array.len()];
        if !encloses && elements.iter().all(|element| matches!(element, Value::Unset)) {
            continue;
        }
        let or_old = |(index, element): (usize, &mut Value)| match element {
            Value::Unset => array.get(index),
            element => element.take(),
        };
        let rebuilt = Array::new(
            array.shape(),
            elements.iter_mut().enumerate().map(or_old).collect::<Data>(),
        );
        let rebuilt = structure::inherit_fill(rebuilt, array, profile);
        if *owner != OUTSIDE {
            assign(&(*owner).into(), to_value(rebuilt, profile), &mut new, profile)?;
        } else if !structure::matches(&rebuilt.into(), &array.clone().into(), profile) {
            return Err(Error::domain(
                "Under cannot change an element that did not come from its argument",
            ));
        }
    }
    match new[WHOLE as usize].take() {
        Value::Unset => numbering.part(WHOLE),
        whole => Ok(whole),
    }
}

fn assign(positions: &Value, value: Value, new: &mut [Value], profile: &Profile) -> Result<()> {
    let Value::Array(numbers) = positions else {
        return match &mut new[structure::natural(positions)?] {
            place @ Value::Unset => {
                *place = value;
                Ok(())
            }
            earlier if agree(earlier, &value, profile) => Ok(()),
            _ => Err(conflict()),
        };
    };
    let values = shaped_like(value, numbers.shape(), profile)?;
    deeper(|| {
        numbers
            .iter()
            .zip(values.iter())
            .try_for_each(|(number, value)| assign(&number, value, new, profile))
    })
}
