//! The elements of an array, flat and in the narrowest type that has held them all.
//!
//! Storage is never observable: a kernel gives the same answer whichever kind holds its input.

use super::header::Fill;
use super::release::release_with;
use super::{Bits, Header, Store, Value, release};

/// The elements of an array in ravel order.
#[derive(Clone, Debug)]
pub(crate) enum Data {
    Bits(Bits),
    I8(Store<i8>),
    I16(Store<i16>),
    I32(Store<i32>),
    /// In the IEEE model these are within ±2^53.
    I64(Store<i64>),
    /// Only the IEEE model has these.
    F64(Store<f64>),
    C8(Store<u8>),
    C32(Store<u32>),
    Boxed(Store<Value>),
}

/// A type of storage. Among numbers, and among characters, a later kind holds an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Bits,
    I8,
    I16,
    I32,
    I64,
    F64,
    C8,
    C32,
    Boxed,
}

/// The kind for an integer that is not negative, by the number of its leading zeros.
const KINDS_BY_ZEROS: [Kind; 65] = {
    let (mut kinds, mut zeros) = ([Kind::I64; 65], 33);
    while zeros <= 64 {
        kinds[zeros] = if zeros > 56 {
            Kind::I8
        } else if zeros > 48 {
            Kind::I16
        } else {
            Kind::I32
        };
        zeros += 1;
    }
    kinds
};

impl Kind {
    /// The narrowest kind that holds `value` as it is represented.
    #[inline(always)]
    pub fn of(value: &Value) -> Kind {
        match value {
            // The bits that it takes beside its sign choose the kind, with no branch.
            Value::Int(integer) => {
                let kind = KINDS_BY_ZEROS[(integer ^ integer >> 63).leading_zeros() as usize];
                if *integer as u64 <= 1 { Kind::Bits } else { kind }
            }
            Value::Float(_) => Kind::F64,
            Value::Char(code) if code.get() < 256 => Kind::C8,
            Value::Char(_) => Kind::C32,
            _ => Kind::Boxed,
        }
    }

    /// The narrowest kind that holds every integer from `least` to `greatest`.
    #[inline]
    pub fn of_range(least: i64, greatest: i64) -> Kind {
        let within = |limit: i64| least >= -limit - 1 && greatest <= limit;
        if least >= 0 && greatest <= 1 {
            Kind::Bits
        } else if within(i8::MAX.into()) {
            Kind::I8
        } else if within(i16::MAX.into()) {
            Kind::I16
        } else if within(i32::MAX.into()) {
            Kind::I32
        } else {
            Kind::I64
        }
    }

    /// The narrowest kind that holds both.
    #[inline(always)]
    pub fn join(self, other: Kind) -> Kind {
        if self.is_numeric() == other.is_numeric() { self.max(other) } else { Kind::Boxed }
    }

    #[inline]
    pub fn is_integer(self) -> bool {
        self <= Kind::I64
    }

    #[inline]
    pub fn is_numeric(self) -> bool {
        self <= Kind::F64
    }

    #[inline]
    pub fn is_character(self) -> bool {
        matches!(self, Kind::C8 | Kind::C32)
    }

    /// Whether the elements are flat, and each takes whole bytes.
    #[inline]
    pub fn is_bytes(self) -> bool {
        !matches!(self, Kind::Bits | Kind::Boxed)
    }

    /// The bytes that an element takes, rounded up.
    #[inline]
    pub fn width(self) -> usize {
        match self {
            Kind::Bits | Kind::I8 | Kind::C8 => 1,
            Kind::I16 => 2,
            Kind::I32 | Kind::C32 => 4,
            Kind::I64 | Kind::F64 => 8,
            Kind::Boxed => size_of::<Value>(),
        }
    }
}

/// Stores a plain value in the form that flat data holds, and gives whether it fits there.
macro_rules! store {
    (
        $data:expr, $value:expr,
        ($items:ident, $item:ident) => $store:expr,
        bits => $store_bit:expr
    ) => {
        match ($data, $value) {
            (Data::Bits($items), &Value::Int(bit @ (0 | 1))) => {
                Some(bit == 1).is_some_and(|$item| $store_bit)
            }
            (Data::I8($items), &Value::Int(wide)) => wide.try_into().is_ok_and(|$item| $store),
            (Data::I16($items), &Value::Int(wide)) => wide.try_into().is_ok_and(|$item| $store),
            (Data::I32($items), &Value::Int(wide)) => wide.try_into().is_ok_and(|$item| $store),
            (Data::I64($items), &Value::Int($item)) => $store,
            (Data::F64($items), number) => number.as_f64().is_some_and(|$item| $store),
            (Data::C8($items), Value::Char(code)) => {
                code.get().try_into().is_ok_and(|$item| $store)
            }
            (Data::C32($items), Value::Char(code)) => Some(code.get()).is_some_and(|$item| $store),
            _ => false,
        }
    };
}

/// Evaluates one expression on the store in any `Data`, or another on its bits.
macro_rules! with_items {
    ($data:expr, $items:ident => $body:expr, $bits:ident => $packed:expr) => {
        match $data {
            Data::Bits($bits) => $packed,
            Data::I8($items) => $body,
            Data::I16($items) => $body,
            Data::I32($items) => $body,
            Data::I64($items) => $body,
            Data::F64($items) => $body,
            Data::C8($items) => $body,
            Data::C32($items) => $body,
            Data::Boxed($items) => $body,
        }
    };
}

impl Data {
    #[inline]
    pub fn with_capacity(kind: Kind, capacity: usize) -> Data {
        match kind {
            Kind::Bits => Data::Bits(Bits::with_capacity(capacity)),
            Kind::I8 => Data::I8(Store::with_capacity(capacity)),
            Kind::I16 => Data::I16(Store::with_capacity(capacity)),
            Kind::I32 => Data::I32(Store::with_capacity(capacity)),
            Kind::I64 => Data::I64(Store::with_capacity(capacity)),
            Kind::F64 => Data::F64(Store::with_capacity(capacity)),
            Kind::C8 => Data::C8(Store::with_capacity(capacity)),
            Kind::C32 => Data::C32(Store::with_capacity(capacity)),
            Kind::Boxed => Data::Boxed(Store::with_capacity(capacity)),
        }
    }

    /// One element, in the narrowest kind that holds it.
    #[inline]
    pub fn single(value: Value) -> Data {
        Data::flat(std::slice::from_ref(&value)).unwrap_or_else(|| Data::Boxed(vec![value].into()))
    }

    pub fn text(text: &str) -> Data {
        if text.is_ascii() {
            Data::C8(text.bytes().collect())
        } else {
            text.chars().map(Value::from).collect()
        }
    }

    #[inline(always)]
    pub fn kind(&self) -> Kind {
        match self {
            Data::Bits(_) => Kind::Bits,
            Data::I8(_) => Kind::I8,
            Data::I16(_) => Kind::I16,
            Data::I32(_) => Kind::I32,
            Data::I64(_) => Kind::I64,
            Data::F64(_) => Kind::F64,
            Data::C8(_) => Kind::C8,
            Data::C32(_) => Kind::C32,
            Data::Boxed(_) => Kind::Boxed,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        with_items!(self, items => items.len(), bits => bits.len())
    }

    /// Whether the elements lie in the data itself, so that dropping it frees nothing.
    #[inline(always)]
    pub fn is_inline(&self) -> bool {
        with_items!(self, items => items.is_inline(), bits => bits.is_inline())
    }

    /// Frees the memory of an array's data, which will not be used or dropped again. Unlike the
    /// compiler's own drop, it makes no call for inline elements, and does not recur without bound.
    #[inline(always)]
    pub(super) fn free(&mut self, header: &mut Header) {
        /// Boxed elements, and the fill that was recorded for them, may nest to any depth.
        #[inline(never)]
        fn free_boxed(items: &mut Store<Value>, header: &mut Header) {
            match std::mem::take(items) {
                Store::Own(values) => {
                    release_with(values, |values| values.into_iter().for_each(Value::discard))
                }
                window => release(window),
            }
            if let Fill::Model(_) = header.fill() {
                release(std::mem::replace(header, Header::list(0)));
            }
        }
        match self {
            Data::Bits(bits) => bits.free(),
            Data::I8(items) => items.free(),
            Data::I16(items) => items.free(),
            Data::I32(items) => items.free(),
            Data::I64(items) => items.free(),
            Data::F64(items) => items.free(),
            Data::C8(items) => items.free(),
            Data::C32(items) => items.free(),
            Data::Boxed(items) => free_boxed(items, header),
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The element at an index that the caller has checked.
    #[inline]
    pub fn get(&self, index: usize) -> Value {
        self.get_inlined(index)
    }

    /// The same, for the few callers that do little else.
    #[inline(always)]
    pub fn get_inlined(&self, index: usize) -> Value {
        macro_rules! read {
            ($store:expr, $convert:expr) => {
                match $store.own() {
                    Ok(items) => $convert(&items[index]),
                    Err(window) => window.element(index),
                }
            };
        }
        match self {
            Data::Bits(bits) => bits.get(index).into(),
            Data::I8(store) => read!(store, |item: &i8| Value::Int((*item).into())),
            Data::I16(store) => read!(store, |item: &i16| Value::Int((*item).into())),
            Data::I32(store) => read!(store, |item: &i32| Value::Int((*item).into())),
            Data::I64(store) => read!(store, |item: &i64| Value::Int(*item)),
            Data::F64(store) => read!(store, |item: &f64| Value::from(*item)),
            Data::C8(store) => read!(store, |item: &u8| Value::code_point((*item).into())),
            Data::C32(store) => read!(store, |item: &u32| Value::code_point(*item)),
            Data::Boxed(store) => read!(store, Value::clone),
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator + '_ {
        (0..self.len()).map(|index| self.get(index))
    }

    pub fn into_values(self) -> Vec<Value> {
        match self {
            Data::Boxed(items) => items.into_vec(),
            flat => flat.iter().collect(),
        }
    }

    /// The text of data that holds only characters.
    pub fn as_text(&self) -> Option<String> {
        let character = |value| match value {
            Value::Char(code) => Some(code.to_char()),
            _ => None,
        };
        self.iter().map(character).collect()
    }

    /// Replaces an element, widening the storage if it must.
    #[inline]
    pub fn set(&mut self, index: usize, value: Value) {
        match self.try_set(index, &value) {
            true => std::mem::forget(value),
            false => self.set_slowly(index, value),
        }
    }

    /// Replaces an element of flat data if the value fits there and the data is no window, and says
    /// whether it did.
    #[inline(always)]
    pub fn try_set(&mut self, index: usize, value: &Value) -> bool {
        store!(self, value,
            (items, item) => items.own_mut().map(|items| items[index] = item).is_some(),
            bits => {
                items.set(index, item);
                true
            }
        )
    }

    #[inline(never)]
    fn set_slowly(&mut self, index: usize, value: Value) {
        self.admit(Kind::of(&value));
        match self {
            Data::Boxed(items) => items[index].set(value),
            flat => assert!(store!(flat, &value,
                (items, item) => {
                    items[index] = item;
                    true
                },
                bits => {
                    items.set(index, item);
                    true
                }
            )),
        }
    }

    /// Appends an element, widening the storage if it must. Empty flat data takes its kind.
    pub fn push(&mut self, value: Value) {
        self.push_inlined(value);
    }

    /// The same, for loops that do little else.
    #[inline(always)]
    pub fn push_inlined(&mut self, value: Value) {
        if let Data::Boxed(Store::Own(items)) = self
            && items.len() < items.capacity()
        {
            items.push(value);
        } else if self.try_push(&value) {
            std::mem::forget(value);
        } else {
            self.push_slowly(value);
        }
    }

    #[inline(always)]
    fn try_push(&mut self, value: &Value) -> bool {
        store!(self, value,
            (items, item) => items.push_in_room(item),
            bits => items.push_in_room(item)
        )
    }

    #[inline(never)]
    fn push_slowly(&mut self, value: Value) {
        self.admit(Kind::of(&value));
        if let Data::Boxed(items) = self {
            return items.grow(|items| items.push(value));
        }
        let fits = store!(self, &value,
            (items, item) => {
                items.push(item);
                true
            },
            bits => {
                items.push(item);
                true
            }
        );
        assert!(fits);
    }

    /// Widens the storage until it can hold elements of `kind` as well, and keeps its room.
    #[inline]
    pub fn admit(&mut self, kind: Kind) {
        let wanted = self.kind().join(kind);
        if wanted != self.kind() {
            self.widen(if self.is_empty() { kind } else { wanted });
        }
    }

    #[cold]
    fn widen(&mut self, kind: Kind) {
        // Room is only a hint, and that of a narrow kind may be too much for a wide one.
        const MOST_SPARE_BYTES: usize = 64 << 20;
        let room = self.capacity().min(self.len() + MOST_SPARE_BYTES / kind.width());
        let mut wider = Data::with_capacity(kind, room);
        if !self.is_empty() {
            wider.extend_converted(self, 0..self.len());
        }
        *self = wider;
    }

    fn capacity(&self) -> usize {
        with_items!(self, items => items.capacity(), bits => bits.capacity())
    }
}

impl Default for Data {
    #[inline(always)]
    fn default() -> Data {
        Data::Bits(Bits::default())
    }
}

impl FromIterator<Value> for Data {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Data {
        let mut values = values.into_iter();
        let Some(first) = values.next() else {
            return Data::default();
        };
        let mut data = Data::with_capacity(Kind::of(&first), values.size_hint().0 + 1);
        data.push(first);
        values.for_each(|value| data.push(value));
        data
    }
}

impl Data {
    /// Some values in the narrowest flat kind that holds them, if one does.
    #[inline]
    pub fn flat(values: &[Value]) -> Option<Data> {
        let mut data = Data::default();
        data.put_flat(values).then_some(data)
    }
}

impl From<Vec<Value>> for Data {
    /// Narrows `values`, or keeps their allocation if they must stay boxed.
    fn from(values: Vec<Value>) -> Data {
        let Some(data) = Data::flat(&values) else {
            return Data::Boxed(values.into());
        };
        values.into_iter().for_each(std::mem::forget);
        data
    }
}
