//! The elements of an array, flat and in the narrowest type that has held them all.
//!
//! Storage is never observable: a kernel gives the same answer whichever kind holds its input.

use super::{Bits, Store, Value};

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

impl Kind {
    /// The narrowest kind that holds `value` as it is represented.
    #[inline]
    pub fn of(value: &Value) -> Kind {
        match value {
            Value::Int(integer) => Kind::of_range(*integer, *integer),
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
    #[inline]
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

    /// The bytes that an element takes, rounded up.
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

/// Appends an item if there is room, which keeps a call out of the caller.
#[inline(always)]
pub(super) fn push_in_room<T>(items: &mut Vec<T>, item: T) -> bool {
    let has_room = items.len() < items.capacity();
    if has_room {
        items.push(item);
    }
    has_room
}

impl Data {
    #[inline]
    pub fn with_capacity(kind: Kind, capacity: usize) -> Data {
        match kind {
            Kind::Bits => Data::Bits(Bits::with_capacity(capacity)),
            Kind::I8 => Data::I8(Vec::with_capacity(capacity).into()),
            Kind::I16 => Data::I16(Vec::with_capacity(capacity).into()),
            Kind::I32 => Data::I32(Vec::with_capacity(capacity).into()),
            Kind::I64 => Data::I64(Vec::with_capacity(capacity).into()),
            Kind::F64 => Data::F64(Vec::with_capacity(capacity).into()),
            Kind::C8 => Data::C8(Vec::with_capacity(capacity).into()),
            Kind::C32 => Data::C32(Vec::with_capacity(capacity).into()),
            Kind::Boxed => Data::Boxed(Vec::with_capacity(capacity).into()),
        }
    }

    /// One element, in the narrowest kind that holds it.
    #[inline]
    pub fn single(value: Value) -> Data {
        match value {
            Value::Int(bit @ (0 | 1)) => Data::Bits(Bits::from_word(bit as u64, 1)),
            Value::Array(_) => Data::Boxed(vec![value].into()),
            _ => {
                let mut data = Data::with_capacity(Kind::of(&value), 1);
                data.push(value);
                data
            }
        }
    }

    pub fn text(text: &str) -> Data {
        if text.is_ascii() {
            Data::C8(text.as_bytes().to_vec().into())
        } else {
            text.chars().map(Value::from).collect()
        }
    }

    #[inline]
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
        match self {
            Data::Bits(bits) => bits.len(),
            Data::I8(items) => items.len(),
            Data::I16(items) => items.len(),
            Data::I32(items) => items.len(),
            Data::I64(items) => items.len(),
            Data::F64(items) => items.len(),
            Data::C8(items) => items.len(),
            Data::C32(items) => items.len(),
            Data::Boxed(items) => items.len(),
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
        match self {
            Data::Bits(bits) => bits.get(index).into(),
            Data::I8(items) => Value::Int(items[index].into()),
            Data::I16(items) => Value::Int(items[index].into()),
            Data::I32(items) => Value::Int(items[index].into()),
            Data::I64(items) => Value::Int(items[index]),
            Data::F64(items) => items[index].into(),
            Data::C8(items) => Value::code_point(items[index].into()),
            Data::C32(items) => Value::code_point(items[index]),
            Data::Boxed(items) => items[index].clone(),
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

    /// Replaces an element of flat data if the value fits there, and says whether it did.
    #[inline(always)]
    pub fn try_set(&mut self, index: usize, value: &Value) -> bool {
        store!(self, value,
            (items, item) => items.get_mut(index).map(|slot| *slot = item).is_some(),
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
            flat => assert!(flat.try_set(index, &value)),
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
            (items, item) => if let Store::Own(items) = items { push_in_room(items, item) } else { false },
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
                items.grow(|items| items.push(item));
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
        match self {
            Data::Bits(bits) => bits.capacity(),
            Data::I8(items) => items.capacity(),
            Data::I16(items) => items.capacity(),
            Data::I32(items) => items.capacity(),
            Data::I64(items) => items.capacity(),
            Data::F64(items) => items.capacity(),
            Data::C8(items) => items.capacity(),
            Data::C32(items) => items.capacity(),
            Data::Boxed(items) => items.capacity(),
        }
    }
}

impl Default for Data {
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
        let integer =
            |value: &Value| if let Value::Int(integer) = value { Some(*integer) } else { None };
        let widen = |(least, greatest): (i64, i64), value| {
            integer(value).map(|own| (least.min(own), greatest.max(own)))
        };
        let kind = match values.iter().try_fold((0, 0), widen) {
            Some((least, greatest)) => Kind::of_range(least, greatest),
            None => values.iter().try_fold(Kind::of(&values[0]), |kind, value| {
                Some(kind.join(Kind::of(value))).filter(|kind| *kind != Kind::Boxed)
            })?,
        };
        let integers = values.iter().map(|value| integer(value).unwrap_or(0));
        Some(match kind {
            Kind::I8 => Data::I8(integers.map(|integer| integer as i8).collect()),
            Kind::I16 => Data::I16(integers.map(|integer| integer as i16).collect()),
            Kind::I32 => Data::I32(integers.map(|integer| integer as i32).collect()),
            _ => {
                let mut data = Data::with_capacity(kind, values.len());
                values.iter().for_each(|value| data.push(value.clone()));
                data
            }
        })
    }
}

impl From<Vec<Value>> for Data {
    /// Narrows `values`, or keeps their allocation if they must stay boxed.
    fn from(values: Vec<Value>) -> Data {
        let Some(data) = Data::flat(&values) else {
            return Data::Boxed(values.into());
        };
        values.into_iter().for_each(Value::discard);
        data
    }
}
