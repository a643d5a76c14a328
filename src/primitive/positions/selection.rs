//! The parts of a value that a selective assignment names, and writing to them.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{OUTSIDE, PADDING, Purpose, Traced, Tracer, WHOLE, may_move_parts};
use crate::array::arithmetic::{collect, element};
use crate::array::structure::{self, to_value};
use crate::array::{
    Array, Data, Error, Kind, Profile, Result, Value, check_size, deeper, element_count,
};
use crate::eval::Machine;
use crate::primitive::arguments::{indexing, item_for_each, points};
use crate::primitive::index;

/// A position in the ravel at each level. An atom is its own only element.
pub(crate) type Path = SmallVec<[usize; 2]>;

pub(crate) type PathValues = SmallVec<[(Path, Value); 1]>;

/// What the steps of an assignment's target have chosen so far, as positions.
pub(crate) struct Selection {
    tracer: Rc<Tracer>,
    chosen: Value,
}

impl Selection {
    pub fn of(whole: Value) -> Selection {
        Selection { tracer: Tracer::new(whole, Purpose::Selecting), chosen: WHOLE.into() }
    }

    /// Chooses each element, rather than the array as one part.
    pub fn of_elements(whole: Value) -> Result<Selection> {
        let mut selection = Selection::of(whole);
        selection.chosen = selection.tracer.numbering.elements(WHOLE.into())?.into();
        Ok(selection)
    }

    /// Narrows the selection by subscripts in brackets.
    pub fn index(&mut self, machine: &mut Machine, subscripts: &[Value]) -> Result<()> {
        let (chosen, numbering) = (self.chosen.take(), &self.tracer.numbering);
        self.chosen = match (&chosen, subscripts) {
            (_, [Value::Array(points)]) if index::has_points(subscripts) => {
                let rank = match chosen {
                    Value::Int(number @ WHOLE..) => numbering.part(number)?.rank(),
                    _ => chosen.rank(),
                };
                let reach = |index| {
                    let path = index::path_of(points.get(index), rank);
                    numbering.pick(chosen.clone(), &path, indexing(machine))
                };
                Array::new(points.shape(), collect(points.len(), reach)?).into()
            }
            (&Value::Int(number @ WHOLE..), _) => {
                let (part, first) = numbering.number_elements(number)?;
                let positions = index::positions(machine, part.shape(), subscripts)?;
                let number =
                    |index| Ok((first + structure::integer(&element(&positions, index))?).into());
                Array::new(positions.shape(), collect(element_count(positions.shape())?, number)?)
                    .into()
            }
            _ => index::index(machine, chosen, &mut subscripts.to_vec())?.into_array().into(),
        };
        Ok(())
    }

    /// Narrows the selection by a function.
    pub fn call(
        &mut self,
        machine: &mut Machine,
        function: &Value,
        left: Option<Value>,
    ) -> Result<()> {
        if !may_move_parts(function) {
            return Err(Tracer::cannot_select());
        }
        if let Some(subscripts) = self.subscripts(machine, function, left.as_ref())? {
            return self.index(machine, &subscripts);
        }
        let (left, right) = (left.map(Traced::Plain), Traced::Positions(self.chosen.take()));
        match self.tracer.call(machine, function, left, right)? {
            Traced::Positions(chosen) => self.chosen = chosen,
            Traced::Plain(_) => return Err(Tracer::cannot_select()),
        }
        Ok(())
    }

    /// The subscripts in brackets that do what a call does, if it indexes the leading axes of one
    /// part. They need a position only for what they choose, and the call one for every element.
    fn subscripts(
        &self,
        machine: &Machine,
        function: &Value,
        left: Option<&Value>,
    ) -> Result<Option<Vec<Value>>> {
        let left = left.filter(|_| function.is_primitive(&index::INDEX_AXES));
        let (Some(left), &Value::Int(number @ WHOLE..)) = (left, &self.chosen) else {
            return Ok(None);
        };
        let (mut subscripts, rank) =
            (points(machine, left.clone())?.into_vec(), self.tracer.numbering.part(number)?.rank());
        if !(1..=rank).contains(&subscripts.len()) || index::has_points(&subscripts) {
            return Ok(None);
        }
        subscripts.resize(rank, Value::Nothing);
        Ok(Some(subscripts))
    }

    /// The path to each part that was chosen, with the item of `value` that goes there.
    pub fn pair_with(self, value: &Value) -> Result<PathValues> {
        let mut parts = PathValues::new();
        self.pair(&self.chosen, value.clone(), &mut parts)?;
        Ok(parts)
    }

    fn pair(&self, chosen: &Value, value: Value, parts: &mut PathValues) -> Result<()> {
        let Value::Array(numbers) = chosen else {
            let number = structure::integer(chosen)?;
            if number != PADDING {
                parts.push((self.path(number)?, value));
            }
            return Ok(());
        };
        check_size(3 * numbers.len(), Kind::Boxed)?;
        let mut pairs = numbers.iter().zip(item_for_each(&value, numbers.shape())?);
        deeper(|| pairs.try_for_each(|(number, item)| self.pair(&number, item, parts)))
    }

    fn path(&self, mut number: i64) -> Result<Path> {
        let mut path = Path::new();
        while number != WHOLE {
            let (owner, position) =
                self.tracer.numbering.locate(number, |holder, at| (holder.owner, at))?;
            path.push(position);
            number =
                Some(owner).filter(|owner| *owner != OUTSIDE).ok_or_else(Tracer::cannot_select)?;
        }
        check_size(path.len(), Kind::I64)?;
        path.reverse();
        Ok(path)
    }
}

pub(crate) fn read(whole: Value, path: &[usize]) -> Result<Value> {
    path.iter().try_fold(whole, |value, position| Ok(element(&value, checked(&value, *position)?)))
}

/// Replaces the part at `path`, in place as far as the arrays on the way are unique.
pub(crate) fn write(
    whole: &mut Value,
    path: &[usize],
    part: Value,
    profile: &Profile,
) -> Result<()> {
    let Some((&position, rest)) = path.split_first() else {
        *whole = part;
        return Ok(());
    };
    checked(whole, position)?;
    let mut array = whole.take().into_array();
    let outcome = if let (false, Kind::Boxed) = (rest.is_empty(), array.kind())
        && let Data::Boxed(items) = array.data_mut()
    {
        deeper(|| write(&mut items[position], rest, part, profile))
    } else {
        let mut item = array.get(position);
        deeper(|| write(&mut item, rest, part, profile))
            .and_then(|()| structure::amend_element(&mut array, position, item))
    };
    *whole = to_value(array, profile);
    outcome
}

/// The value with the next of `items` in place of each atom.
pub(crate) fn with_atoms(
    value: Value,
    items: &mut impl Iterator<Item = Value>,
    profile: &Profile,
) -> Result<Value> {
    match value {
        Value::Array(array) if array.is_empty() => Ok(array.into()),
        Value::Array(array) => {
            let data = deeper(|| {
                collect(array.len(), |index| with_atoms(array.get(index), items, profile))
            })?;
            Ok(to_value(Array::new(array.shape(), data), profile))
        }
        atom => Ok(items.next().unwrap_or(atom)),
    }
}

/// An earlier part of the same assignment may have replaced what a later one is inside.
fn checked(value: &Value, position: usize) -> Result<usize> {
    let is_there = position < value.as_array().map_or(1, Array::len);
    is_there
        .then_some(position)
        .ok_or_else(|| Error::index("a part that was selected is no longer there"))
}
