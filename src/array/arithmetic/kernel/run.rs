//! Some numbers of one machine type, borrowed or owned, which threads can share.

use std::borrow::Cow;
use std::ops::Range;

use super::lane::{Lane, SHIFT, for_lane};
use super::loops::{self, Input};
use crate::array::stride::extend_every;
use crate::array::structure::extend_every_bit;
use crate::array::{Array, Bits, Data, Header, Kind, Value};
use crate::number::double::to_whole;
use crate::number::{Context, Model};

#[derive(Clone)]
pub(super) enum Run<'a> {
    Bits(Cow<'a, Bits>),
    I8(Cow<'a, [i8]>),
    I16(Cow<'a, [i16]>),
    I32(Cow<'a, [i32]>),
    I64(Cow<'a, [i64]>),
    F64(Cow<'a, [f64]>),
    /// One number, which stands for as many copies as are needed.
    Int(i64),
    Float(f64),
}

/// Evaluates one expression on the slice in a run, and others on its bits or its single number.
macro_rules! with_slice {
    ($run:expr, $items:ident => $body:expr, $($other:pat => $otherwise:expr),+) => {
        match $run {
            Run::I8($items) => $body,
            Run::I16($items) => $body,
            Run::I32($items) => $body,
            Run::I64($items) => $body,
            Run::F64($items) => $body,
            $($other => $otherwise),+
        }
    };
}
pub(super) use with_slice;

impl<T: Lane> From<Vec<T>> for Run<'_> {
    #[inline]
    fn from(items: Vec<T>) -> Self {
        T::wrap(Cow::Owned(items))
    }
}

impl From<Bits> for Run<'_> {
    #[inline]
    fn from(bits: Bits) -> Self {
        Run::Bits(Cow::Owned(bits))
    }
}

impl<'a> Run<'a> {
    #[inline]
    pub fn of(data: &'a Data) -> Option<Run<'a>> {
        Some(match data {
            Data::Bits(bits) => Run::Bits(Cow::Borrowed(bits)),
            Data::I8(items) => Run::I8(Cow::Borrowed(items)),
            Data::I16(items) => Run::I16(Cow::Borrowed(items)),
            Data::I32(items) => Run::I32(Cow::Borrowed(items)),
            Data::I64(items) => Run::I64(Cow::Borrowed(items)),
            Data::F64(items) => Run::F64(Cow::Borrowed(items)),
            _ => return None,
        })
    }

    #[inline]
    pub fn of_value(value: &'a Value) -> Option<Run<'a>> {
        match value {
            Value::Array(array) => Run::of(array.data()),
            Value::Int(integer) => Some(Run::Int(*integer)),
            Value::Float(float) => Some(Run::double(float.get())),
            _ => None,
        }
    }

    #[inline]
    pub fn double(double: f64) -> Run<'a> {
        to_whole(double).map_or(Run::Float(double), Run::Int)
    }

    #[inline]
    pub fn into_data(self) -> Data {
        match self {
            Run::Bits(bits) => Data::Bits(bits.into_owned()),
            Run::I8(items) => Data::I8(items.into_owned().into()),
            Run::I16(items) => Data::I16(items.into_owned().into()),
            Run::I32(items) => Data::I32(items.into_owned().into()),
            Run::I64(items) => Data::I64(items.into_owned().into()),
            Run::F64(items) => Data::F64(items.into_owned().into()),
            Run::Int(integer) => Data::repeated(integer.into(), 1),
            Run::Float(float) => Data::F64(vec![float].into()),
        }
    }

    /// The array of these numbers, which are not a single one.
    #[inline]
    pub fn into_array(self, header: Header) -> Array {
        with_slice!(self,
            items => header.holding(items.into_owned()),
            other => header.array(other.into_data())
        )
    }

    /// The number of a run that has just one.
    #[inline]
    pub fn as_atom(&self) -> Option<Value> {
        match *self {
            Run::Int(integer) => Some(integer.into()),
            Run::Float(float) => Some(float.into()),
            _ => None,
        }
    }

    #[inline]
    pub fn kind(&self) -> Kind {
        match self {
            Run::Bits(_) => Kind::Bits,
            Run::I8(_) => Kind::I8,
            Run::I16(_) => Kind::I16,
            Run::I32(_) => Kind::I32,
            Run::I64(_) => Kind::I64,
            Run::F64(_) | Run::Float(_) => Kind::F64,
            Run::Int(integer) => Kind::of_range(*integer, *integer),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        with_slice!(self, items => items.len(), Run::Bits(bits) => bits.len(), _ => 1)
    }

    /// The number at an index, as a run of its own.
    #[inline]
    pub fn get(&self, index: usize) -> Run<'static> {
        match self {
            Run::Bits(bits) => Run::Int(bits.get(index).into()),
            Run::I8(items) => Run::Int(items[index].into()),
            Run::I16(items) => Run::Int(items[index].into()),
            Run::I32(items) => Run::Int(items[index].into()),
            Run::I64(items) => Run::Int(items[index]),
            Run::F64(items) => Run::double(items[index]),
            Run::Int(integer) => Run::Int(*integer),
            Run::Float(float) => Run::Float(*float),
        }
    }

    #[inline]
    pub fn slice(&self, range: Range<usize>) -> Run<'_> {
        with_slice!(self,
                    items => Lane::wrap(Cow::Borrowed(&items[range])),
                    Run::Bits(bits) => if range.len() == bits.len() {
                        Run::Bits(Cow::Borrowed(bits))
                    } else {
        bits.part(range).into()
                    },
                    single => single.get(0)
                )
    }

    /// `count` groups of `size` neighbours, the first at `start` and each `stride` after the last.
    pub fn strided(&self, start: usize, stride: usize, size: usize, count: usize) -> Run<'_> {
        if stride == size || count == 1 {
            return self.slice(start..start + size * count);
        }
        let starts = (0..count).map(|group| start + group * stride);
        with_slice!(self,
            items => Run::from(if size == 1 {
                let mut picked = Vec::new();
                extend_every(&mut picked, &items[start..], stride, count);
                picked
            } else {
                let mut groups = Vec::with_capacity(size * count);
                starts.for_each(|start| groups.extend_from_slice(&items[start..start + size]));
                groups
            }),
            Run::Bits(bits) => {
                let mut groups = Bits::with_capacity(size * count);
                match size {
                    1 => extend_every_bit(&mut groups, bits, start, stride, count),
                    _ => starts.for_each(|start| groups.extend_from(bits, start..start + size)),
                }
                groups.into()
            },
            single => single.get(0)
        )
    }

    /// The numbers in a type that holds them all.
    #[inline]
    pub fn input<T: Lane>(&self) -> Input<'_, T> {
        match *self {
            Run::Int(integer) => Input::One(T::from_integer(integer)),
            Run::Float(float) => Input::One(T::from_double(float)),
            _ => Input::Many(self.items()),
        }
    }

    /// The same as a slice.
    #[inline]
    pub fn items<T: Lane>(&self) -> Cow<'_, [T]> {
        T::view(self).map_or_else(|| Cow::Owned(self.converted()), Cow::Borrowed)
    }

    pub fn converted<T: Lane>(&self) -> Vec<T> {
        with_slice!(self,
            items => cast(items),
            Run::Bits(bits) => match (bits.len(), T::KIND) {
                (..16, _) => bits.iter().map(|bit| T::from_integer(bit.into())).collect(),
                (_, Kind::I8) => loops::unpack(bits).into_iter().map(i8::cast).collect(),
                _ => cast(&loops::unpack(bits)),
            },
            Run::Int(integer) => vec![integer.cast()],
            Run::Float(float) => vec![float.cast()]
        )
    }

    /// The same numbers, with a byte for each bit.
    #[inline]
    pub fn unpacked(&self) -> Run<'_> {
        match self {
            Run::Bits(bits) => loops::unpack(bits).into(),
            other => other.slice(0..other.len()),
        }
    }

    /// The numbers as doubles, unless they are integers too large for exact division in that type.
    pub fn doubles(&self) -> Option<Input<'_, f64>> {
        const LIMIT: i64 = 1 << 50;
        match self {
            Run::Int(integer) if !(-LIMIT..LIMIT).contains(integer) => None,
            Run::I64(items) => {
                let doubles = loops::try_map(items, |integer| {
                    let double =
                        f64::from_bits(SHIFT.to_bits().wrapping_add_signed(integer)) - SHIFT;
                    (double, integer.wrapping_add(LIMIT) & -(2 * LIMIT))
                });
                Some(Input::Many(doubles?.into()))
            }
            _ => Some(self.input()),
        }
    }

    /// The same numbers in another kind, which must hold them.
    pub fn into_kind(self, kind: Kind) -> Run<'a> {
        if kind == self.kind() {
            self
        } else if kind == Kind::Bits {
            super::compare::nonzero(&self)
        } else {
            for_lane!(kind, T => self.converted::<T>().into())
        }
    }

    /// Appends `count` numbers: these, or copies of this one.
    pub fn append_to(self, data: &mut Data, count: usize) {
        match self.as_atom() {
            Some(atom) => data.extend_repeated(atom, count),
            None => data.extend_from(&self.into_data(), 0..count),
        }
    }
}

fn cast<A: Lane, T: Lane>(items: &[A]) -> Vec<T> {
    loops::map(items, A::cast)
}

#[inline(always)]
pub(super) fn to_small_integer(double: f64) -> (i32, i64) {
    let integer = i32::from_double(double);
    (integer, -i64::from(f64::from(integer) != double))
}

/// The kind in which two runs are worked on. The IEEE model goes from 32 bits straight to doubles.
#[inline]
pub(super) fn working_kind(kind: Kind, context: &Context) -> Kind {
    match kind {
        Kind::Bits => Kind::I8,
        Kind::I64 if context.model == Model::Ieee => Kind::F64,
        kind => kind,
    }
}

/// The results of an operation on doubles, unless the context might refuse one or make it complex.
#[inline]
pub(super) fn checked(doubles: Vec<f64>, context: &Context) -> Option<Run<'static>> {
    are_allowed(&doubles, context).then(|| doubles.into())
}

#[inline(always)]
pub(super) fn are_allowed(doubles: &[f64], context: &Context) -> bool {
    #[inline(never)]
    fn are_finite(doubles: &[f64]) -> bool {
        loops::try_map(doubles, |double| ((), -i64::from(!double.is_finite()))).is_some()
    }
    !(context.finite || context.complex) || are_finite(doubles)
}
