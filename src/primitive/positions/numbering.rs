//! The numbers that stand for the parts of a value.

use std::cell::{Cell, Ref, RefCell};

use foldhash::HashMap;

use crate::array::arithmetic::collect;
use crate::array::structure::{self, Indexing, to_value};
use crate::array::{Array, Data, Error, Kind, Profile, Result, Value, check_size, deeper};

pub(crate) const PADDING: i64 = 0;
pub(crate) const WHOLE: i64 = 1;
/// The owner of values that a function brought in from elsewhere.
pub(crate) const OUTSIDE: i64 = 0;

/// The elements of the part numbered `owner`, which have the numbers from `first` on.
pub(crate) struct Opened {
    pub first: i64,
    pub owner: i64,
    pub array: Array,
    /// Whether the part is an atom, which a primitive took for the array that encloses it.
    pub encloses: bool,
}

pub(crate) struct Numbering {
    opened: RefCell<Vec<Opened>>,
    /// The first number of each part that has been opened, but for the whole.
    firsts: RefCell<HashMap<i64, i64>>,
    first_of_whole: Cell<Option<i64>>,
    next: Cell<i64>,
}

impl Numbering {
    pub fn of(whole: Value) -> Numbering {
        let mut opened = Vec::with_capacity(4);
        opened.push(Opened {
            first: WHOLE,
            owner: OUTSIDE,
            array: Array::unit(whole),
            encloses: false,
        });
        let (firsts, first_of_whole) = Default::default();
        Numbering { opened: opened.into(), firsts, first_of_whole, next: Cell::new(WHOLE + 1) }
    }

    /// In the order of their opening, so that each comes after the one that holds it.
    pub fn opened(&self) -> Ref<'_, Vec<Opened>> {
        self.opened.borrow()
    }

    /// One more than the greatest number.
    pub fn end(&self) -> usize {
        self.next.get() as usize
    }

    /// Gives a number to a value that is no part of the whole.
    pub fn adopt(&self, value: Value) -> Result<i64> {
        self.register(OUTSIDE, Array::unit(value).into())
    }

    fn register(&self, owner: i64, part: Value) -> Result<i64> {
        let (encloses, array) = (part.as_array().is_none(), part.into_array());
        check_size(2, Kind::Boxed)?;
        let first = self.next.replace(self.next.get() + array.len() as i64);
        self.opened.borrow_mut().push(Opened { first, owner, array, encloses });
        Ok(first)
    }

    /// Looks at what holds the part with this number, and at the position there.
    pub fn locate<T>(&self, number: i64, look: impl FnOnce(&Opened, usize) -> T) -> Result<T> {
        let opened = self.opened.borrow();
        let holder = opened[..opened.partition_point(|opened| opened.first <= number)].last();
        match holder.map(|holder| (holder, (number - holder.first) as usize)) {
            Some((holder, position)) if position < holder.array.len() => Ok(look(holder, position)),
            _ => Err(Error::domain("a value cannot be put back into a fill")),
        }
    }

    pub fn part(&self, number: i64) -> Result<Value> {
        self.locate(number, |holder, position| holder.array.get(position))
    }

    /// The part with this number, and the number of its first element.
    pub fn number_elements(&self, number: i64) -> Result<(Value, i64)> {
        let part = self.part(number)?;
        let known = match number {
            WHOLE => self.first_of_whole.get(),
            _ => self.firsts.borrow().get(&number).copied(),
        };
        let first = known.map_or_else(|| self.register(number, part.clone()), Ok)?;
        match number {
            WHOLE => self.first_of_whole.set(Some(first)),
            _ => _ = self.firsts.borrow_mut().insert(number, first),
        }
        Ok((part, first))
    }

    /// The array of the numbers of the elements. An atom is its own only element.
    pub fn elements(&self, positions: Value) -> Result<Array> {
        let Value::Int(number @ WHOLE..) = positions else {
            return Ok(positions.into_array());
        };
        let (part, first) = self.number_elements(number)?;
        Ok(structure::range(part.as_array().map_or(1, Array::len), first)?.with_shape(part.shape()))
    }

    /// Makes the outer `levels` of `positions` real arrays, wherever the parts are arrays.
    pub fn open(&self, positions: Value, levels: usize) -> Result<Value> {
        let array = match positions {
            Value::Array(array) => array,
            Value::Int(number @ WHOLE..)
                if levels > 0 && self.part(number)?.as_array().is_some() =>
            {
                self.elements(positions)?
            }
            _ => return Ok(positions),
        };
        if levels <= 1 {
            return Ok(array.into());
        }
        let inner =
            collect(array.len(), |index| deeper(|| self.open(array.get(index), levels - 1)))?;
        Ok(Array::new(array.shape(), inner).into())
    }

    /// The position of what a path of points leads to, found without opening any array.
    pub fn pick(&self, positions: Value, path: &[Value], indexing: Indexing) -> Result<Value> {
        path.iter().try_fold(positions, |positions, point| {
            let Value::Int(number @ WHOLE..) = positions else {
                return structure::pick(&positions.into_array(), point, indexing);
            };
            let (part, first) = self.number_elements(number)?;
            Ok((first + structure::ravel_position(part.shape(), point, indexing)? as i64).into())
        })
    }

    /// The list of the positions of all the atoms.
    pub fn atoms(&self, positions: Value, profile: &Profile) -> Result<Array> {
        // The kernel knows at once if there are too many atoms, where they are shared.
        if let Value::Int(number @ WHOLE..) = positions {
            structure::enlist(&self.part(number)?, profile)?;
        }
        let mut atoms = Data::default();
        self.list_atoms(positions, &mut atoms).map(|()| Array::list(atoms))
    }

    fn list_atoms(&self, positions: Value, atoms: &mut Data) -> Result<()> {
        match self.open(positions, 1)? {
            Value::Array(inner) => {
                deeper(|| inner.iter().try_for_each(|own| self.list_atoms(own, atoms)))
            }
            atom => check_size(1, Kind::I64).map(|()| atoms.push(atom)),
        }
    }

    /// The value that positions stand for.
    pub fn parts_at(&self, positions: &Value, profile: &Profile) -> Result<Value> {
        let Value::Array(numbers) = positions else {
            return self.part(structure::integer(positions)?);
        };
        let parts =
            collect(numbers.len(), |index| deeper(|| self.parts_at(&numbers.get(index), profile)))?;
        let parts = Array::new(numbers.shape(), parts);
        let source = match numbers.iter().next() {
            Some(Value::Int(number)) => {
                Some(self.locate(number, |holder, _| holder.array.clone())?)
            }
            Some(_) => None,
            None => self.opened().last().map(|opened| opened.array.clone()),
        };
        Ok(to_value(
            match source {
                Some(source) => structure::inherit_fill(parts, &source, profile),
                None => parts,
            },
            profile,
        ))
    }
}
