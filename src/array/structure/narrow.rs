//! Changing the kind of storage: widening, narrowing, and reading it as integers.

use std::borrow::Cow;
use std::ops::Range;

use multiversion::multiversion;

use super::arguments::not_an_integer;
use crate::array::{Bits, Data, Kind, Result, Value};

/// Appends what an iterator yields to numeric data, by casts that the caller knows to be exact.
macro_rules! extend_cast {
    ($data:expr, $numbers:expr) => {
        match $data {
            Data::I8(items) => items.extend($numbers.map(|number| number as i8)),
            Data::I16(items) => items.extend($numbers.map(|number| number as i16)),
            Data::I32(items) => items.extend($numbers.map(|number| number as i32)),
            Data::I64(items) => items.extend($numbers.map(|number| number as i64)),
            Data::F64(items) => items.extend($numbers.map(|number| number as f64)),
            _ => unreachable!("only numbers are cast"),
        }
    };
}

impl Data {
    /// Appends some elements of `source`, all of which this kind must be able to hold.
    #[allow(clippy::unnecessary_cast)]
    pub(crate) fn extend_converted(&mut self, source: &Data, range: Range<usize>) {
        match (self, source) {
            (to, from) if to.kind() == from.kind() => to.extend_from(from, range),
            (Data::Boxed(to), Data::C8(from)) => {
                to.to_mut().extend(from[range].iter().map(|code| Value::code_point((*code).into())))
            }
            (Data::Boxed(to), from) => with_integers!(from,
                items => to.to_mut().extend(items[range].iter().map(|item| Value::Int(*item as i64))),
                _ => to.to_mut().extend(range.map(|index| from.get(index)))
            ),
            (to, Data::Boxed(items)) => items[range].iter().for_each(|item| to.push(item.clone())),
            (Data::C32(to), Data::C8(from)) => {
                to.to_mut().extend(from[range].iter().map(|code| u32::from(*code)))
            }
            (Data::C8(to), Data::C32(from)) => {
                to.to_mut().extend(from[range].iter().map(|code| *code as u8))
            }
            (to, Data::Bits(from)) if range.len() < 16 => {
                extend_cast!(to, range.map(|index| u8::from(from.get(index))))
            }
            (Data::I8(to), Data::Bits(from)) => from.unpack_into(range, to.to_mut()),
            (to, Data::Bits(from)) => extend_through_bytes(to, from, range),
            (Data::Bits(to), from) => with_integers!(from,
                items => to.extend_mapped(&items[range], |item| item != 0),
                _ => range.for_each(|index| to.push(from.get(index).as_f64() == Some(1.0)))
            ),
            (to, Data::F64(items)) => extend_cast!(to, items[range].iter().copied()),
            (to, from) => with_integers!(from,
                items => extend_cast!(to, items[range].iter().copied()),
                _ => unreachable!("characters are not numbers")
            ),
        }
    }

    /// A copy in a kind that holds every element, which may be narrower than this one.
    pub fn converted(&self, kind: Kind) -> Data {
        let mut converted = Data::with_capacity(kind, self.len());
        if !self.is_empty() {
            converted.extend_converted(self, 0..self.len());
        }
        converted
    }

    /// The least and greatest element, unless the data is empty or not of an integer kind.
    pub fn bounds(&self) -> Option<(i64, i64)> {
        match self {
            _ if self.is_empty() => None,
            Data::Bits(bits) => {
                Some((bits.position(false).is_none().into(), bits.position(true).is_some().into()))
            }
            data => with_integers!(data, items => Some(bounds(items)), _ => None),
        }
    }

    /// Whether these are natural numbers in a narrow kind, each greater than the one before.
    pub fn rises_from_zero(&self) -> bool {
        fn rises<T: Ord + Default>(items: &[T]) -> bool {
            let is_rising = |(earlier, later): (&[T], &[T])| {
                earlier.iter().zip(later).fold(true, |all, (one, next)| all & (one < next))
            };
            items.first().is_some_and(|first| *first >= T::default())
                && items.chunks(256).zip(items[1..].chunks(256)).all(is_rising)
        }
        with_integers!(self, items => rises(items), _ => false)
    }

    /// The same elements in the narrowest kind that holds them as they are represented.
    pub fn narrowed(self) -> Data {
        let kind = match &self {
            Data::Boxed(_) => self.unboxed_kind(),
            Data::C32(codes) if bounds(codes).1 < 256 => Some(Kind::C8),
            data => data.bounds().map(|(least, greatest)| Kind::of_range(least, greatest)),
        };
        match kind {
            Some(kind) if kind != self.kind() => self.converted(kind),
            _ => self,
        }
    }

    /// The same elements, flat if they can be.
    pub fn unboxed(self) -> Data {
        self.unboxed_kind().map(|kind| self.converted(kind)).unwrap_or(self)
    }

    /// The flat kind that would hold boxed data, if there is any data and such a kind.
    #[inline]
    pub(super) fn unboxed_kind(&self) -> Option<Kind> {
        let Data::Boxed(items) = self else {
            return None;
        };
        let flat = |kind: Kind| (kind != Kind::Boxed).then_some(kind);
        let start = Kind::of(items.first()?);
        items.iter().try_fold(start, |kind, item| flat(kind.join(Kind::of(item))))
    }

    /// The same numbers in an integer kind, or an error if one of them is not whole.
    #[inline]
    pub fn to_integers(&self) -> Result<Cow<'_, Data>> {
        if self.kind().is_integer() {
            return Ok(Cow::Borrowed(self));
        }
        self.made_integers().map(Cow::Owned)
    }

    fn made_integers(&self) -> Result<Data> {
        if let Data::F64(floats) = self
            && let Some(integers) = small_integers(floats)
        {
            return Ok(Data::I32(integers.into()));
        }
        let whole = |value: Value| value.as_integer().ok_or_else(|| not_an_integer(&value));
        Ok(Data::I64(self.iter().map(whole).collect::<Result<_>>()?))
    }

    /// The element at an index of data that is of an integer kind.
    #[inline]
    #[allow(clippy::useless_conversion)]
    pub(super) fn integer_at(&self, index: usize) -> i64 {
        match self {
            Data::Bits(bits) => bits.get(index).into(),
            data => with_integers!(data,
                items => items[index].into(),
                _ => unreachable!("the data was read as integers")
            ),
        }
    }

    /// Positions of at most `greatest`, counted from `origin`, in a kind that holds them.
    pub(super) fn from_positions(positions: Vec<u32>, greatest: usize, origin: i64) -> Data {
        let kind = Kind::of_positions(greatest, origin);
        if kind == Kind::I32 {
            return Data::I32(
                positions
                    .into_iter()
                    .map(|position| position.wrapping_add(origin as u32) as i32)
                    .collect(),
            );
        }
        let mut data = Data::with_capacity(kind, positions.len());
        data.extend_positions(&positions, origin);
        data
    }

    /// Appends positions counted from `origin`, which this numeric kind must be able to hold.
    #[allow(clippy::unnecessary_cast)]
    pub(super) fn extend_positions(&mut self, positions: &[u32], origin: i64) {
        extend_cast!(
            self,
            positions.iter().map(|position| i64::from(*position).wrapping_add(origin))
        );
    }

    /// Appends numbers of 31 bits to integer data, widening if it must.
    pub(super) fn extend_naturals(&mut self, naturals: &[u32]) {
        let all_bits = naturals.iter().fold(0, |all, natural| all | natural);
        self.admit(Kind::of_positions(all_bits as usize, 0));
        self.extend_positions(naturals, 0);
    }

    /// Appends consecutive integers, which this numeric kind must be able to hold.
    #[allow(clippy::unnecessary_cast)]
    pub(super) fn extend_counting(&mut self, range: Range<i64>) {
        match (i32::try_from(range.start), i32::try_from(range.end)) {
            (Ok(start), Ok(end)) => extend_cast!(self, start..end),
            _ => extend_cast!(
                self,
                (0..(range.end - range.start) as usize).map(|step| range.start + step as i64)
            ),
        }
    }
}

impl Kind {
    /// A kind of whole bytes that holds the positions up to `greatest`, counted from `origin`.
    #[inline]
    pub(super) fn of_positions(greatest: usize, origin: i64) -> Kind {
        Kind::of_range(origin, origin.saturating_add(greatest as i64)).max(Kind::I8)
    }
}

fn extend_through_bytes(to: &mut Data, from: &Bits, range: Range<usize>) {
    const BLOCK: usize = 4096;
    let mut bytes = Vec::new();
    for start in range.clone().step_by(BLOCK) {
        bytes.clear();
        from.unpack_into(start..range.end.min(start + BLOCK), &mut bytes);
        extend_cast!(&mut *to, bytes.iter().map(|byte| *byte as u8));
    }
}

/// The least and the greatest item, or zeros if there are none.
#[inline]
pub(in crate::array) fn bounds<T: Copy + Ord + Default + Into<i64>>(items: &[T]) -> (i64, i64) {
    match items {
        [first, rest @ ..] if rest.len() < 8 => {
            let widen = |(least, greatest): (i64, i64), item: &T| {
                (least.min((*item).into()), greatest.max((*item).into()))
            };
            rest.iter().fold(((*first).into(), (*first).into()), widen)
        }
        _ => vector_bounds(items),
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn vector_bounds<T: Copy + Ord + Default + Into<i64>>(items: &[T]) -> (i64, i64) {
    let first = items.first().copied().unwrap_or_default();
    let (mut least, mut greatest) = (first, first);
    for item in items {
        least = least.min(*item);
        greatest = greatest.max(*item);
    }
    (least.into(), greatest.into())
}

/// The floats as integers, if each is one and fits.
#[multiversion(targets("x86_64+avx2"))]
pub(in crate::array) fn small_integers(floats: &[f64]) -> Option<Vec<i32>> {
    // Adding this leaves a small whole number in the low bits, where a cast would have to saturate.
    const SHIFT: f64 = 1.5 * (1u64 << 52) as f64;
    let low_bits = |float: f64| (float + SHIFT).to_bits() as i32;
    let mut integers = Vec::new();
    for block in floats.chunks(1024) {
        let mut exact = true;
        for float in block {
            exact &= f64::from(low_bits(*float)) == *float;
        }
        if !exact {
            return None;
        }
        let start = integers.len();
        integers.reserve(floats.len() - start);
        integers.resize(start + block.len(), 0);
        for (integer, float) in integers[start..].iter_mut().zip(block) {
            *integer = low_bits(*float);
        }
    }
    Some(integers)
}
