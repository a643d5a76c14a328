//! Indices as a program writes them, checked once and then read as positions in blocks.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::arguments::whole;
use super::gather::gather_elements;
use crate::array::{Array, Data, Error, Header, Kind, Result, Value, check_size};

/// How a language numbers the positions along an axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Indexing {
    pub(super) origin: i64,
    wraps: bool,
}

impl Indexing {
    pub const FROM_ZERO: Indexing = Indexing::from_origin(0);
    /// From 0, with negative indices counting from the end.
    pub const WRAPPING: Indexing = Indexing { origin: 0, wraps: true };

    pub const fn from_origin(origin: i64) -> Indexing {
        Indexing { origin, wraps: false }
    }

    /// The position that an index names on an axis of this length.
    #[inline]
    pub fn position(self, index: i64, length: usize) -> Result<usize> {
        let position = self.unchecked(index, length);
        if position < length { Ok(position) } else { Err(out_of_range(index, length)) }
    }

    /// The same for an atom.
    #[inline]
    pub fn read(self, index: &Value, length: usize) -> Result<usize> {
        self.position(whole(index)?, length)
    }

    /// Which cell the indices of some leading axes name, if each is one integer and is in range.
    #[inline]
    pub fn cell_number<'a>(
        self,
        shape: &[usize],
        indices: impl ExactSizeIterator<Item = Option<&'a Value>>,
    ) -> Option<usize> {
        let lengths = shape.get(..indices.len())?;
        indices.zip(lengths).try_fold(0, |number: usize, (index, &length)| {
            let Some(Value::Int(index)) = index else { return None };
            let place = Some(self.unchecked(*index, length)).filter(|place| *place < length)?;
            number.checked_mul(length)?.checked_add(place)
        })
    }

    #[inline(always)]
    pub(super) fn unchecked(self, index: i64, length: usize) -> usize {
        let wrap = if self.wraps { length } else { 0 };
        (index.wrapping_sub(self.origin) as usize).wrapping_add(if index < 0 { wrap } else { 0 })
    }
}

#[cold]
fn out_of_range(index: i64, length: usize) -> Error {
    Error::index(format!("the index {index} is out of range for a length of {length}"))
}

pub(super) type Positions = SmallVec<[usize; 16]>;

/// Integers that all name positions on one axis.
pub(super) struct Indices<'a> {
    data: Cow<'a, Data>,
    length: usize,
    indexing: Indexing,
}

impl<'a> Indices<'a> {
    /// Small enough that a block of positions stays in the nearest cache.
    const BLOCK: usize = 1024;

    pub fn new(data: &'a Data, length: usize, indexing: Indexing) -> Result<Indices<'a>> {
        let data = match data.to_integers()? {
            bits if bits.kind() == Kind::Bits && bits.len() > 16 => {
                Cow::Owned(bits.converted(Kind::I8))
            }
            data => data,
        };
        let mut indexing = indexing;
        if let Some((least, greatest)) = data.bounds() {
            indexing.position(least, length)?;
            indexing.position(greatest, length)?;
            indexing.wraps &= least < 0;
        }
        Ok(Indices { data, length, indexing })
    }

    /// The elements of a list at these indices, if [`gather_elements`] has a loop for them only now
    /// that they are converted.
    pub fn gather(&self, shape: &[usize], source: &Data) -> Option<Array> {
        let is_converted = matches!(self.data, Cow::Owned(_));
        is_converted
            .then(|| gather_elements(Header::of(shape), source, &self.data, self.indexing))?
    }

    /// The indices, if they are 32-bit positions as they stand.
    pub fn as_positions(&self) -> Option<&[i32]> {
        match &*self.data {
            Data::I32(positions) if self.indexing.origin == 0 && !self.indexing.wraps => {
                Some(positions)
            }
            _ => None,
        }
    }

    /// Passes all the positions to `visit`, some at a time.
    pub fn for_each_block(&self, visit: &mut dyn FnMut(&[usize])) {
        let mut block = Positions::new();
        for start in (0..self.data.len()).step_by(Self::BLOCK) {
            block.resize(Self::BLOCK.min(self.data.len() - start), 0);
            self.write(start, &mut block);
            visit(&block);
        }
    }

    pub fn positions(&self) -> Result<Positions> {
        check_size(self.data.len(), Kind::I64)?;
        let mut positions = Positions::from_elem(0, self.data.len());
        self.write(0, &mut positions);
        Ok(positions)
    }

    fn write(&self, start: usize, positions: &mut [usize]) {
        let (length, indexing) = (self.length, self.indexing);
        with_integers!(&*self.data,
            items => convert(&items[start..], positions, length, indexing),
            bits => for (index, position) in (start..).zip(positions) {
                *position = indexing.unchecked(bits.integer_at(index), length);
            }
        )
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn convert<T: Copy + Into<i64>>(
    indices: &[T],
    positions: &mut [usize],
    length: usize,
    indexing: Indexing,
) {
    for (position, index) in positions.iter_mut().zip(indices) {
        *position = indexing.unchecked((*index).into(), length);
    }
}

/// The positions that an array of indices, or one index, names.
pub(super) fn read_positions(
    indices: &Value,
    length: usize,
    indexing: Indexing,
) -> Result<Positions> {
    match indices {
        Value::Array(array) => Indices::new(array.data(), length, indexing)?.positions(),
        atom => Ok(Positions::from_elem(indexing.read(atom, length)?, 1)),
    }
}
