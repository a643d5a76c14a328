//! Finds the parts of a value that a selective assignment names.
//!
//! Each part that is reached gets a number, and the selecting functions are applied to arrays of
//! those numbers. An atom among them stands for a whole part, and 0 for padding. The elements of a
//! part are numbered only when a function looks inside it, so picking takes constant time.

use smallvec::SmallVec;

use super::assign::items;
use super::primitives::{self, Selector};
use crate::array::arithmetic::{Pairing, collect, element};
use crate::array::structure::{self, to_value};
use crate::array::{
    Array, Data, Error, Kind, Profile, Result, Value, check_size, deeper, element_count,
};
use crate::eval::Machine;

/// A position in the ravel at each level. An atom is its own only element.
pub(super) type Path = SmallVec<[usize; 2]>;
pub(super) type Parts = SmallVec<[(Path, Value); 1]>;

const PADDING: i64 = 0;
const WHOLE: i64 = 1;

/// A part whose elements have the numbers from `first` on.
struct Opened {
    number: i64,
    first: i64,
    elements: Array,
}

pub(super) struct Selection {
    whole: Value,
    opened: Vec<Opened>,
    chosen: Value,
}

impl Selection {
    pub fn of(whole: Value) -> Selection {
        Selection { whole, opened: Vec::new(), chosen: WHOLE.into() }
    }

    /// Chooses each element, rather than the array as one part.
    pub fn of_elements(whole: Value) -> Result<Selection> {
        let mut selection = Selection::of(whole);
        selection.chosen = selection.open(WHOLE.into())?.into();
        Ok(selection)
    }

    /// Narrows the selection by subscripts in brackets.
    pub fn index(&mut self, machine: &mut Machine, subscripts: &[Value]) -> Result<()> {
        let chosen = self.chosen.take();
        self.chosen = match (&chosen, subscripts) {
            (_, [Value::Array(points)]) if primitives::has_points(subscripts) => {
                // Opened once, rather than for each point.
                let outer = if points.len() > 1 { self.open(chosen)?.into() } else { chosen };
                let rank = self.shape(&outer)?.len();
                let reach = |index| {
                    self.pick(machine, outer.clone(), &primitives::path_of(points.get(index), rank))
                };
                Array::new(points.shape(), collect(points.len(), reach)?).into()
            }
            (Value::Int(number), _) if *number != PADDING => {
                let (first, elements) = self.number_elements(*number)?;
                let positions = primitives::positions(machine, elements.shape(), subscripts)?;
                let number =
                    |index| Ok((first + structure::integer(&element(&positions, index))?).into());
                Array::new(positions.shape(), collect(element_count(positions.shape())?, number)?)
                    .into()
            }
            _ => primitives::index(machine, self.open(chosen)?.into(), &mut subscripts.to_vec())?
                .into_array()
                .into(),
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
        let chosen = self.chosen.take();
        self.chosen = self.apply(machine, function, left, chosen)?;
        Ok(())
    }

    /// The path to each part that was chosen, with the item of `value` that goes there.
    pub fn pair_with(self, value: &Value) -> Result<Parts> {
        let mut parts = Parts::new();
        self.pair(&self.chosen, value.clone(), &mut parts)?;
        Ok(parts)
    }

    fn pair(&self, chosen: &Value, value: Value, parts: &mut Parts) -> Result<()> {
        let Value::Array(numbers) = chosen else {
            let number = structure::integer(chosen)?;
            if number != PADDING {
                parts.push((self.path(number)?, value));
            }
            return Ok(());
        };
        check_size(3 * numbers.len(), Kind::Boxed)?;
        let mut pairs = numbers.iter().zip(items(&value, numbers.shape())?);
        deeper(|| pairs.try_for_each(|(number, item)| self.pair(&number, item, parts)))
    }

    fn apply(
        &mut self,
        machine: &mut Machine,
        function: &Value,
        left: Option<Value>,
        chosen: Value,
    ) -> Result<Value> {
        match (primitives::selector(machine, function, left.is_some())?, left) {
            (Selector::Same, _) => Ok(chosen),
            (Selector::Pick, Some(path)) => {
                self.pick(machine, chosen, &primitives::points(machine, path)?)
            }
            (Selector::Pick, None) => match chosen {
                Value::Int(number) if number != PADDING => {
                    let (first, elements) = self.number_elements(number)?;
                    Ok(if elements.is_empty() { PADDING } else { first }.into())
                }
                _ => Ok(structure::first(&self.open(chosen)?, &machine.profile)),
            },
            (Selector::Enlist, _) => {
                // The kernel knows at once if there are too many atoms, where they are shared.
                if let Value::Int(number @ WHOLE..) = chosen {
                    structure::enlist(&self.part(number)?, &machine.profile)?;
                }
                let mut atoms = Data::default();
                self.enlist(chosen, &mut atoms)?;
                Ok(Array::list(atoms).into())
            }
            (Selector::Each(operand), left) => {
                let outer = Value::from(self.open(chosen)?);
                let left_shape = left.as_ref().map_or(&[][..], Value::shape);
                let pairing = Pairing::new(left_shape, outer.shape(), machine.profile.agreement)?;
                let inner = collect(pairing.count, |index| {
                    let left = left.as_ref().map(|left| element(left, pairing.left.index(index)));
                    deeper(|| {
                        self.apply(
                            machine,
                            operand,
                            left,
                            element(&outer, pairing.right.index(index)),
                        )
                    })
                })?;
                Ok(Array::new(pairing.shape, inner).into())
            }
            (Selector::Bound(bound, function), _) => {
                deeper(|| self.apply(machine, function, Some(bound.clone()), chosen))
            }
            (Selector::Composed(outer, inner), left) => {
                let chosen = deeper(|| self.apply(machine, inner, None, chosen))?;
                deeper(|| self.apply(machine, outer, left, chosen))
            }
            (Selector::Rearranging, left) => {
                let numbers = to_value(self.open(chosen)?, &machine.profile);
                Ok(machine.call(function, left, numbers)?.into_array().into())
            }
        }
    }

    fn pick(&mut self, machine: &Machine, chosen: Value, path: &[Value]) -> Result<Value> {
        let indexing = primitives::indexing(machine);
        path.iter().try_fold(chosen, |chosen, point| match chosen {
            Value::Int(number) if number != PADDING => {
                let (first, elements) = self.number_elements(number)?;
                Ok((first + structure::ravel_position(elements.shape(), point, indexing)? as i64)
                    .into())
            }
            _ => structure::pick(&self.open(chosen)?, point, indexing),
        })
    }

    fn enlist(&mut self, chosen: Value, atoms: &mut Data) -> Result<()> {
        if let Value::Int(number) = chosen
            && (number == PADDING || self.part(number)?.as_array().is_none())
        {
            atoms.push(chosen);
            return check_size(1, Kind::I64);
        }
        let numbers = self.open(chosen)?;
        deeper(|| numbers.iter().try_for_each(|number| self.enlist(number, atoms)))
    }

    /// The array of the numbers of the elements.
    fn open(&mut self, chosen: Value) -> Result<Array> {
        match chosen {
            Value::Int(number) if number != PADDING => {
                let (first, elements) = self.number_elements(number)?;
                Ok(structure::range(elements.len(), first)?.with_shape(elements.shape()))
            }
            numbers => Ok(numbers.into_array()),
        }
    }

    fn shape(&self, chosen: &Value) -> Result<Path> {
        match chosen {
            Value::Int(number) if *number != PADDING => Ok(self.part(*number)?.shape().into()),
            numbers => Ok(numbers.shape().into()),
        }
    }

    fn number_elements(&mut self, number: i64) -> Result<(i64, Array)> {
        let first =
            self.opened.last().map_or(WHOLE + 1, |last| last.first + last.elements.len() as i64);
        let elements = self.part(number)?.into_array();
        check_size(2, Kind::Boxed)?;
        self.opened.push(Opened { number, first, elements: elements.clone() });
        Ok((first, elements))
    }

    /// The part that holds the one with this number, and the position there.
    fn parent(&self, number: i64) -> Result<(&Opened, usize)> {
        let before = &self.opened[..self.opened.partition_point(|opened| opened.first <= number)];
        let found = before.last().map(|opened| (opened, (number - opened.first) as usize));
        let found = found.filter(|(opened, position)| *position < opened.elements.len());
        found.ok_or_else(|| Error::domain("this does not select parts of the variable"))
    }

    fn part(&self, number: i64) -> Result<Value> {
        if number == WHOLE {
            return Ok(self.whole.clone());
        }
        self.parent(number).map(|(opened, position)| opened.elements.get(position))
    }

    fn path(&self, mut number: i64) -> Result<Path> {
        let mut path = Path::new();
        while number != WHOLE {
            let (opened, position) = self.parent(number)?;
            path.push(position);
            number = opened.number;
        }
        check_size(path.len(), Kind::I64)?;
        path.reverse();
        Ok(path)
    }
}

pub(super) fn read(whole: Value, path: &[usize]) -> Result<Value> {
    path.iter().try_fold(whole, |value, position| Ok(element(&value, checked(&value, *position)?)))
}

/// Replaces the part at `path`, in place as far as the arrays on the way are unique.
pub(super) fn write(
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
pub(super) fn with_atoms(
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
