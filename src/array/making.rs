//! Making an array straight from its header and its elements, with no `Data` in between.
//!
//! On a short array that is most of a kernel's time. These are the few ways in which elements
//! arrive: computed, as values, copied from a run or from two, or gathered by position.

use std::ops::Range;

use super::store::Element;
use super::tiny::Tiny;
use super::{Array, Bits, Data, Header, Kind, Store, Value};

/// Some of the elements that are joined.
#[derive(Clone)]
pub(super) enum Piece<'a> {
    Run(&'a Data, Range<usize>),
    Atom(&'a Value),
}

impl<'a> Piece<'a> {
    /// All the elements of an array, or an atom itself.
    #[inline(always)]
    pub fn of(value: &'a Value) -> Piece<'a> {
        match value {
            Value::Array(array) => Piece::Run(array.data(), 0..array.len()),
            atom => Piece::Atom(atom),
        }
    }

    #[inline(always)]
    fn tiny(&self, kind: Kind) -> Option<Tiny> {
        match self {
            Piece::Run(data, range) => Tiny::of(data, range.clone())?.in_kind(kind),
            Piece::Atom(atom) => Tiny::atom(atom, kind),
        }
    }

    #[inline(always)]
    pub fn append_to(self, data: &mut Data) {
        match self {
            Piece::Run(source, range) => data.extend_from(source, range),
            Piece::Atom(atom) => data.push(atom.clone()),
        }
    }
}

impl Header {
    /// The array of as many items as the shape asks for.
    #[inline(always)]
    pub(super) fn collected<T: Element>(self, items: impl ExactSizeIterator<Item = T>) -> Array {
        debug_assert_eq!(self.count(), items.len());
        self.written(|data| {
            data.put(T::stored(Store::with_capacity(items.len())));
            T::store_in_mut(data).extend(items);
        })
    }

    /// The same from a vector, which is kept unless the items fit inline.
    #[inline(always)]
    pub(super) fn holding<T: Element + Copy>(self, items: Vec<T>) -> Array {
        #[inline(never)]
        fn inlined<T: Element + Copy>(header: Header, items: &[T]) -> Array {
            header.collected(items.iter().copied())
        }
        if items.len() <= T::INLINE {
            return inlined(self, &items);
        }
        self.written(|data| data.put(T::stored(Store::Own(items))))
    }

    /// An array of up to 64 bits.
    #[inline(always)]
    pub(super) fn word(self, word: u64) -> Array {
        let length = self.count();
        self.written(|data| data.put(Data::Bits(Bits::from_wide(word.into(), length))))
    }

    #[inline(always)]
    pub fn boxed(self, values: Vec<Value>) -> Array {
        debug_assert_eq!(self.count(), values.len());
        self.written(|data| data.put(Data::Boxed(Store::Own(values))))
    }

    /// The array of these values, in the narrowest kind that holds them.
    #[inline(always)]
    pub fn narrowed(self, mut values: Vec<Value>) -> Array {
        self.written(|data| match data.put_flat(&values) {
            true => values.drain(..).for_each(std::mem::forget),
            false => data.put(Data::Boxed(Store::Own(values))),
        })
    }

    /// The same for an array that has one element.
    #[inline]
    pub fn single(self, element: Value) -> Array {
        match Tiny::atom(&element, Kind::of(&element)) {
            Some(tiny) => {
                element.discard();
                tiny.array(self)
            }
            None => self.narrowed(vec![element]),
        }
    }

    /// The same for one that has two.
    #[inline]
    pub fn pair(self, first: Value, second: Value) -> Array {
        let kind = Kind::of(&first).join(Kind::of(&second));
        let tiny = |value| kind.is_tiny(2).then(|| Tiny::atom(value, kind))?;
        let Some(both) = tiny(&first).zip(tiny(&second)).map(|(one, other)| one.then(other)) else {
            return self.narrowed(vec![first, second]);
        };
        std::mem::forget([first, second]);
        both.array(self)
    }

    /// A copy of the elements of `source` from `start` on.
    #[inline(never)]
    pub fn copied(self, source: &Data, start: usize) -> Array {
        #[inline(always)]
        fn own<T: Element>(items: &[T]) -> Data {
            T::stored(Store::Own(items.to_vec()))
        }
        let range = start..start + self.count();
        if let Some(tiny) = Tiny::of(source, range.clone()) {
            return self.written(|data| tiny.write(data));
        }
        self.written(|data| {
            with_items!(source,
                items => data.put(own(&items[range])),
                bits => data.put_bits(range.len()).extend_from(bits, range)
            )
        })
    }

    /// The same, but a window on `source` if the elements are enough to be worth it.
    #[inline]
    pub fn part(self, source: &Array, start: usize) -> Array {
        match source.window(start..start + self.count()) {
            Some(window) => self.written(|data| data.put_window(window)),
            None => self.copied(source.data(), start),
        }
    }

    /// The elements of two pieces, in a kind that holds them.
    #[inline(always)]
    pub(super) fn concatenated(self, kind: Kind, first: Piece, second: Piece) -> Array {
        let count = self.count();
        if kind.is_tiny(count)
            && let (Some(first), Some(second)) = (first.tiny(kind), second.tiny(kind))
        {
            return first.then(second).array(self);
        }
        self.written(|data| {
            data.put_room(kind, count);
            first.append_to(data);
            second.append_to(data);
        })
    }

    /// The elements at some positions, which the caller has checked.
    #[inline(never)]
    pub(super) fn gathered(self, source: &Data, positions: &[u32]) -> Array {
        with_items!(source,
            items => {
                let items = &items[..];
                self.collected(positions.iter().map(|position| items[*position as usize].to_owned()))
            },
            bits => {
                let bits = bits.view();
                self.written(|data| {
                    let bit = |index: usize| bits.get(positions[index] as usize);
                    data.put_bits(positions.len()).extend_with(positions.len(), bit)
                })
            }
        )
    }
}

impl Data {
    /// Replaces data that owns no memory, as that of a new array.
    #[inline(always)]
    pub(super) fn put(&mut self, data: Data) {
        debug_assert!(self.is_inline());
        std::mem::forget(std::mem::replace(self, data));
    }

    /// The same with room for some elements.
    #[inline(never)]
    pub(crate) fn put_room(&mut self, kind: Kind, capacity: usize) {
        macro_rules! room {
            ($($kind:ident),*) => {
                match kind {
                    Kind::Bits => _ = self.put_bits(capacity),
                    $(Kind::$kind => self.put(Data::$kind(Store::with_capacity(capacity))),)*
                }
            };
        }
        room!(I8, I16, I32, I64, F64, C8, C32, Boxed)
    }

    #[inline(always)]
    pub(super) fn put_bits(&mut self, capacity: usize) -> &mut Bits {
        self.put(Data::Bits(Bits::with_capacity(capacity)));
        let Data::Bits(bits) = self else { unreachable!("bits were just put here") };
        bits
    }

    /// The same with some values in the narrowest flat kind that holds them. It says whether any
    /// does, and if not changes nothing.
    #[inline(always)]
    pub(super) fn put_flat(&mut self, values: &[Value]) -> bool {
        !matches!(values, [Value::Array(_), ..] | [.., Value::Array(_)]) && self.put_atoms(values)
    }

    #[inline(never)]
    fn put_atoms(&mut self, values: &[Value]) -> bool {
        #[inline(always)]
        fn put<T: Element>(data: &mut Data, values: &[Value], item: impl Fn(&Value) -> T) {
            data.put(T::stored(Store::with_capacity(values.len())));
            T::store_in_mut(data).extend(values.iter().map(item));
        }
        // Or-ing these together finds the widest of the integers, or of the code points.
        let (mut magnitudes, mut signs, mut floats, mut codes) = (0, 0, 0, 0);
        for value in values {
            match *value {
                Value::Int(own) => {
                    (magnitudes, signs) = (magnitudes | own ^ own >> 63, signs | own)
                }
                Value::Char(code) => {
                    (magnitudes, codes) = (magnitudes | i64::from(code.get()), codes + 1)
                }
                Value::Float(_) => floats += 1,
                _ => return false,
            }
        }
        let word = |value: &Value| match *value {
            Value::Int(integer) => integer,
            Value::Char(code) => code.get().into(),
            _ => 0,
        };
        match (magnitudes, codes, floats) {
            (..2, 0, 0) if signs >= 0 => {
                self.put_bits(values.len()).extend_with(values.len(), |at| word(&values[at]) == 1)
            }
            (..0x80, 0, 0) => put(self, values, |value| word(value) as i8),
            (..0x8000, 0, 0) => put(self, values, |value| word(value) as i16),
            (..0x8000_0000, 0, 0) => put(self, values, |value| word(value) as i32),
            (_, 0, 0) => put(self, values, word),
            (_, 0, _) => put(self, values, |value| value.as_f64().unwrap_or(0.0)),
            _ if codes < values.len() => return false,
            (..0x100, ..) => put(self, values, |value| word(value) as u8),
            _ => put(self, values, |value| word(value) as u32),
        }
        true
    }
}
