//! Cells as integers that are equal, or ordered, as the cells are. Sorting and searching then need
//! loops over integers alone.

use std::borrow::Cow;

use super::lookup::CellView;
use super::narrow::{bounds, small_integers};
use super::simd::Plain;
use crate::array::{Data, Kind, Value};

/// An integer or a code point, as it is stored.
pub(super) trait Key: Plain + Ord + Into<i64> {
    /// The key with a value that the caller knows to fit.
    fn of(value: i64) -> Self;
}

macro_rules! keys {
    ($($integer:ty),*) => {$(
        impl Key for $integer {
            #[inline(always)]
            fn of(value: i64) -> Self {
                value as $integer
            }
        }
    )*};
}
keys!(i8, i16, i32, i64, u8, u32);

/// Evaluates an expression on the vector of keys in one `Data`, or on those in two of one kind.
macro_rules! with_keys {
    ($data:expr, $keys:ident => $body:expr) => {
        match $data {
            Data::C8($keys) => $body,
            Data::C32($keys) => $body,
            data => with_integers!(data, $keys => $body, _ => unreachable!("keys are whole bytes")),
        }
    };
    ($pair:expr, ($one:ident, $other:ident) => $body:expr) => {
        match $pair {
            (Data::I8($one), Data::I8($other)) => $body,
            (Data::I16($one), Data::I16($other)) => $body,
            (Data::I32($one), Data::I32($other)) => $body,
            (Data::I64($one), Data::I64($other)) => $body,
            (Data::C8($one), Data::C8($other)) => $body,
            (Data::C32($one), Data::C32($other)) => $body,
            _ => unreachable!("the keys are of one kind"),
        }
    };
}

/// An integer with the order of the float: both zeros give 0, and every NaN the greatest.
#[inline]
pub(super) fn float_key(float: f64) -> i64 {
    let bits = (float + 0.0).to_bits() as i64;
    if float.is_nan() { i64::MAX } else { flip_negative(bits) }
}

#[inline]
pub(super) fn key_float(key: i64) -> f64 {
    f64::from_bits(flip_negative(key) as u64)
}

#[inline]
fn flip_negative(bits: i64) -> i64 {
    bits ^ (bits >> 63 & i64::MAX)
}

/// The data in a flat kind, and as integers if its floats are small ones.
pub(super) fn simplest(data: &Data) -> Option<Cow<'_, Data>> {
    match data {
        Data::Boxed(_) => Some(Cow::Owned(data.converted(data.unboxed_kind()?))),
        Data::F64(floats) => Some(
            small_integers(floats)
                .map_or(Cow::Borrowed(data), |small| Cow::Owned(Data::I32(small.into()))),
        ),
        _ => Some(Cow::Borrowed(data)),
    }
}

/// A key for each element of flat data, comparable with those of other data that `kind` holds.
pub(super) fn element_keys(data: Cow<'_, Data>, kind: Kind) -> Cow<'_, Data> {
    let kind = kind.max(Kind::I8);
    let data = if data.kind() == kind { data } else { Cow::Owned(data.converted(kind)) };
    match &*data {
        Data::F64(floats) => {
            Cow::Owned(Data::I64(floats.iter().map(|float| float_key(*float)).collect()))
        }
        _ => data,
    }
}

/// A key for each element of two stores, if they are both numbers or both characters.
pub(super) fn joint_keys<'a>(
    one: &'a Data,
    other: &'a Data,
) -> Option<(Cow<'a, Data>, Cow<'a, Data>)> {
    let (one, other) = (simplest(one)?, simplest(other)?);
    let kind = Some(one.kind().join(other.kind())).filter(|kind| *kind != Kind::Boxed)?;
    Some((element_keys(one, kind), element_keys(other, kind)))
}

/// How to put several keys in one word, the first highest.
#[derive(Clone, Copy)]
pub(super) struct Packing {
    least: i64,
    width: u32,
}

impl Packing {
    /// For the keys in all of these, unless one key needs a whole word.
    pub fn of(stores: &[&Data]) -> Option<Packing> {
        let ranges = stores.iter().map(|keys| with_keys!(keys, keys => bounds(keys)));
        Packing::between(ranges.reduce(|one, other| (one.0.min(other.0), one.1.max(other.1)))?)
    }

    fn between((least, greatest): (i64, i64)) -> Option<Packing> {
        let width = greatest.checked_sub(least)?.max(1).ilog2() + 1;
        Some(Packing { least, width })
    }

    /// How many keys fit.
    pub fn columns(self) -> usize {
        (63 / self.width) as usize
    }

    /// A word for each cell of `size` keys, made of as many as fit.
    pub fn rows(self, keys: &Data, size: usize) -> Data {
        let columns = self.columns().min(size);
        Data::I64(with_keys!(keys, keys => {
            let rows = keys.chunks_exact(size);
            rows.map(|row| self.word(&row[..columns])).collect()
        }))
    }

    #[inline]
    fn word<T: Key>(self, keys: &[T]) -> i64 {
        keys.iter().fold(0, |word, key| word << self.width | ((*key).into() - self.least))
    }
}

/// Keys in the order of the cells.
pub(super) struct OrderKeys<'a> {
    pub keys: Cow<'a, Data>,
    /// Whether cells with equal keys are equal. If not, only their beginnings are.
    pub complete: bool,
}

impl<'a> OrderKeys<'a> {
    /// For cells that are not empty. Lists get keys only if they are ordered `lexically`.
    pub fn of(cells: CellView<'a>, lexically: bool) -> Option<OrderKeys<'a>> {
        let Some(flat) = simplest(cells.data) else {
            let Data::Boxed(lists) = cells.data else {
                return None;
            };
            return (lexically && cells.size == 1).then(|| OrderKeys::of_lists(lists)).flatten();
        };
        let kind = flat.kind();
        let keys = element_keys(flat, kind);
        if cells.size == 1 {
            return Some(OrderKeys { keys, complete: true });
        }
        Some(match Packing::of(&[&keys]) {
            Some(packing) => OrderKeys {
                keys: Cow::Owned(packing.rows(&keys, cells.size)),
                complete: cells.size <= packing.columns(),
            },
            None => OrderKeys {
                keys: Cow::Owned(
                    keys.iter().step_by(cells.size).collect::<Data>().converted(Kind::I64),
                ),
                complete: false,
            },
        })
    }

    /// For lists that are all of characters, or all of integers. A list ends in the least key.
    fn of_lists(lists: &[Value]) -> Option<OrderKeys<'a>> {
        let (mut least, mut greatest, mut longest, mut kind) = (i64::MAX, i64::MIN, 0, None);
        for list in lists {
            let list = list.as_array().filter(|list| list.rank() == 1)?;
            let (low, high) = match list.data() {
                Data::Bits(_) => (0, 1),
                Data::C8(_) => (0, u8::MAX.into()),
                Data::F64(_) | Data::Boxed(_) => return None,
                keys => with_keys!(keys, keys => bounds(keys)),
            };
            (least, greatest, longest) =
                (least.min(low), greatest.max(high), longest.max(list.len()));
            kind = Some(list.kind().join(kind.unwrap_or(list.kind())))
                .filter(|kind| *kind != Kind::Boxed);
            kind?;
        }
        let packing = Packing::between((least.checked_sub(1)?, greatest))?;
        let columns = packing.columns().min(longest);
        let key = |list: &crate::array::Array| {
            let used = list.len().min(columns);
            let word = match list.data() {
                Data::Bits(bits) => (0..used).fold(0, |word, index| {
                    word << packing.width | packing.word(&[i8::from(bits.get(index))])
                }),
                keys => with_keys!(keys, keys => packing.word(&keys[..used])),
            };
            word << ((columns - used) as u32 * packing.width)
        };
        let keys = Data::I64(lists.iter().filter_map(Value::as_array).map(key).collect());
        Some(OrderKeys { keys: Cow::Owned(keys), complete: longest <= columns })
    }
}
