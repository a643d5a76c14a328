//! A change to part of a value, worked out in full before it is made.

use crate::array::structure::{self, Indexing};
use crate::array::{
    Array, Bits, Data, Error, Kind, Profile, Result, Shape, Value, arithmetic, check_size, deeper,
};
use crate::number::Dyadic;
use crate::primitive::join;

pub(crate) struct Edit {
    /// The ravel positions that lead to the part that changes, innermost first.
    path: Shape,
    change: Change,
}

pub(super) enum Change {
    Replace(Value),
    Append(Value),
    /// Drops from a list.
    Drop(i64),
    /// The element at a position in the ravel.
    Element(usize, Value),
    /// Major cells. If `cells` has rank 0, its element goes everywhere.
    Cells {
        indices: Value,
        cells: Array,
    },
    /// The same on several axes.
    Axes {
        axes: Vec<Option<Value>>,
        cells: Array,
    },
    /// The elements of a list that bits mark.
    Masked {
        mask: Bits,
        elements: Array,
    },
    /// The elements at some positions in the ravel.
    Scattered {
        positions: Array,
        elements: Array,
    },
    /// Consecutive elements of the ravel.
    Run {
        start: usize,
        elements: Array,
    },
}

impl From<Change> for Edit {
    fn from(change: Change) -> Edit {
        Edit { path: Shape::new(), change }
    }
}

impl Edit {
    /// The same edit, as one of the array that has the edited value at `position`.
    pub(super) fn inside(mut self, position: usize) -> Edit {
        self.path.push(position);
        self
    }

    /// Runs no code of the user's, and on failure leaves `value` as it was.
    pub fn apply(mut self, value: &mut Value, profile: &Profile) -> Result<()> {
        match (self.path.pop(), value) {
            (None, value) => self.change.apply(value, profile),
            (Some(position), Value::Array(array)) => self.apply_at(array, position, profile),
            (Some(_), atom) => {
                self.apply(atom, profile)?;
                *atom = structure::enclose(atom.take(), profile);
                Ok(())
            }
        }
    }

    fn apply_at(self, array: &mut Array, position: usize, profile: &Profile) -> Result<()> {
        if array.kind() == Kind::Boxed
            && let Data::Boxed(items) = array.data_mut()
        {
            return deeper(|| self.apply(&mut items[position], profile));
        }
        let mut element = array.get(position);
        deeper(|| self.apply(&mut element, profile))?;
        structure::amend_element(array, position, element)
    }
}

impl Change {
    fn apply(self, value: &mut Value, profile: &Profile) -> Result<()> {
        match (self, value) {
            (Change::Replace(new), value) => *value = new,
            (Change::Element(position, element), Value::Array(array)) => {
                structure::amend_element(array, position, element)?
            }
            (Change::Append(tail), value) => join::append(value, tail, profile)?,
            (Change::Cells { indices, cells }, Value::Array(array)) => {
                structure::amend(array, &[Some(indices)], Indexing::WRAPPING, &cells.into())?
            }
            (Change::Axes { axes, cells }, Value::Array(array)) => {
                structure::amend(array, &axes, Indexing::WRAPPING, &cells.into())?
            }
            (Change::Masked { mask, elements }, Value::Array(list)) => {
                structure::amend_masked(list, &mask, &elements.into())?
            }
            (Change::Scattered { positions, elements }, Value::Array(array)) => {
                structure::amend_ravel(array, &positions, &elements.into())?
            }
            (Change::Run { start, elements }, Value::Array(array)) if !elements.is_empty() => {
                let kind = array.kind().join(elements.kind());
                if kind != array.kind() || array.is_shared() {
                    check_size(array.len(), kind)?;
                }
                array.data_mut().copy_from(start, elements.data(), 0..elements.len());
            }
            (Change::Drop(count), Value::Array(list)) => structure::shorten(list, count, profile)?,
            (
                Change::Drop(_)
                | Change::Element(..)
                | Change::Cells { .. }
                | Change::Axes { .. }
                | Change::Masked { .. }
                | Change::Scattered { .. }
                | Change::Run { .. },
                _,
            ) => {}
        }
        Ok(())
    }
}

/// Checks that where an index is repeated, so is the cell that is to go there.
pub(super) fn check_agreement(
    indices: &Value,
    length: usize,
    cells: &Array,
    profile: &Profile,
) -> Result<()> {
    let Some(indices) = indices.as_array().filter(|indices| indices.len() > 1) else {
        return Ok(());
    };
    if indices.data().rises_from_zero() {
        return Ok(());
    }
    let mut positions = structure::ravel(indices.clone());
    if positions.data().bounds().is_none_or(|(least, _)| least < 0) {
        positions = arithmetic::dyadic(Dyadic::Modulus, length.into(), positions.into(), profile)?
            .into_array();
    }
    if structure::mark_firsts(&positions, profile)?.data().bounds() == Some((1, 1)) {
        return Ok(());
    }
    let cells = cells.clone().with_shape([indices.len(), cells.len() / indices.len()]);
    let firsts = structure::index_of(&positions, &positions, 0, None, profile)?;
    let expected = structure::select(&cells, 0, &firsts.into(), Indexing::FROM_ZERO, profile)?;
    if structure::matches(&expected.clone().into(), &cells.clone().into(), profile)
        || expected.iter().zip(cells.iter()).all(|(one, other)| agree(&one, &other, profile))
    {
        Ok(())
    } else {
        Err(conflict())
    }
}

/// Like a match, except that NaN may be put in one place twice.
pub(super) fn agree(one: &Value, other: &Value, profile: &Profile) -> bool {
    structure::matches(one, other, profile)
        || [one, other].iter().all(|value| value.as_f64().is_some_and(f64::is_nan))
}

pub(super) fn conflict() -> Error {
    Error::domain("an element that was selected twice cannot be given two different values")
}
