//! Flat elements so few that they lie in an array's own block, handled as one 128-bit number.
//!
//! Taking, dropping, joining and shifting are then a shift and a mask, with no loop, and with one
//! piece of code for bits, numbers and characters alike.

use std::ops::Range;

use super::{Array, Bits, Data, Header, Kind, Store, Value};

#[derive(Clone, Copy)]
pub(super) struct Tiny {
    /// The first element is lowest. The bits after the last may hold anything.
    word: u128,
    length: usize,
    kind: Kind,
}

impl Kind {
    /// The binary logarithm of the bits in a flat element.
    #[inline(always)]
    fn scale(self) -> u32 {
        const SCALES: [u8; 9] = [0, 3, 4, 5, 6, 6, 3, 5, 7];
        SCALES[self as usize].into()
    }

    /// Whether this many elements make a [`Tiny`]. One lane of the word is left for their number.
    #[inline(always)]
    pub(super) fn is_tiny(self, count: usize) -> bool {
        cfg!(target_endian = "little") && count < 128 >> self.scale() && self != Kind::Boxed
    }
}

impl Tiny {
    #[inline(always)]
    pub fn new(word: u128, length: usize, kind: Kind) -> Tiny {
        debug_assert!(kind.is_tiny(length));
        Tiny { word, length, kind }
    }

    /// Some elements of any data, if they are few enough.
    #[inline(always)]
    pub fn of(data: &Data, Range { start, end }: Range<usize>) -> Option<Tiny> {
        let (kind, length) = (data.kind(), end - start);
        if !kind.is_tiny(length) {
            return None;
        }
        macro_rules! bytes {
            ($($kind:ident),*) => {
                match data {
                    Data::Bits(bits) => return Some(Tiny::new(bits.read_wide(start), length, kind)),
                    $(Data::$kind(Store::Inline(lanes)) => {
                        let word = bytemuck::cast::<_, u128>(*lanes);
                        let skipped = (start as u32 + 1) << kind.scale();
                        return Some(Tiny::new(word.wrapping_shr(skipped), length, kind));
                    })*
                    $(Data::$kind(items) => bytemuck::cast_slice::<_, u8>(items),)*
                    Data::Boxed(_) => return None,
                }
            };
        }
        let bytes = bytes!(I8, I16, I32, I64, F64, C8, C32);
        // Near the end, the last sixteen bytes are read and moved down.
        let offset = start << (kind.scale() - 3);
        let first = offset.min(bytes.len().checked_sub(16)?);
        let word = u128::from_le_bytes(*bytes[first..].first_chunk()?);
        Some(Tiny::new(word.wrapping_shr(8 * (offset - first) as u32), length, kind))
    }

    /// One element in a flat kind that holds it.
    #[inline(always)]
    pub fn atom(value: &Value, kind: Kind) -> Option<Tiny> {
        let word = match *value {
            Value::Int(integer) if kind == Kind::F64 => (integer as f64).to_bits(),
            Value::Int(integer) => integer as u64,
            Value::Float(float) => float.get().to_bits(),
            Value::Char(code) => code.get().into(),
            _ => return None,
        };
        kind.is_tiny(1).then(|| Tiny::new(word.into(), 1, kind))
    }

    /// The same elements in a kind in which they still fit, if it is theirs or they are bits.
    #[inline(always)]
    pub fn in_kind(self, kind: Kind) -> Option<Tiny> {
        #[inline(never)]
        fn spread(bits: u16, scale: u32) -> u128 {
            let lanes = 128 >> scale;
            (0..lanes).rfold(0, |word, place| word << (1 << scale) | u128::from(bits >> place & 1))
        }
        let octet = |bits: u8| u128::from(Bits::spread(bits));
        let word = match (self.kind, kind) {
            _ if self.kind == kind || self.length == 0 => self.word,
            (Kind::Bits, Kind::I8) => octet(self.word as u8) | octet((self.word >> 8) as u8) << 64,
            (Kind::Bits, Kind::I16 | Kind::I32) => spread(self.word as u16, kind.scale()),
            _ => return None,
        };
        Some(Tiny::new(word, self.length, kind))
    }

    /// These elements and then others of their kind, which must be few enough together.
    #[inline(always)]
    pub fn then(self, other: Tiny) -> Tiny {
        let used = (self.length as u32) << self.kind.scale();
        let word = self.word & !u128::MAX.wrapping_shl(used) | other.word.wrapping_shl(used);
        Tiny::new(word, self.length + other.length, self.kind)
    }

    /// A number that two of one kind share only if they have the same elements, bit for bit.
    #[inline(always)]
    pub fn key(self) -> u128 {
        let mark = 1u128.wrapping_shl((self.length as u32) << self.kind.scale());
        self.word & (mark - 1) | mark
    }

    /// Replaces data that owns no memory.
    #[inline(always)]
    pub fn write(self, data: &mut Data) {
        let Tiny { word, length, kind } = self;
        macro_rules! inline {
            ($($kind:ident: $bits:literal),*) => {
                match kind {
                    $(Kind::$kind => {
                        let lanes = bytemuck::cast(word << $bits | length as u128);
                        data.put(Data::$kind(Store::Inline(lanes)))
                    })*
                    Kind::Bits | Kind::Boxed => data.put(Data::Bits(Bits::from_wide(word, length))),
                }
            };
        }
        inline!(I8: 8, I16: 16, I32: 32, I64: 64, F64: 64, C8: 8, C32: 32)
    }

    #[inline(always)]
    pub fn array(self, header: Header) -> Array {
        #[inline(never)]
        fn make(header: Header, word: u128, kind: Kind) -> Array {
            let length = header.count();
            header.written(|data| Tiny::new(word, length, kind).write(data))
        }
        debug_assert_eq!(header.count(), self.length);
        make(header, self.word, self.kind)
    }

    /// An array with the shape of a flat one, and in its block if nothing else refers to that.
    #[inline(always)]
    pub fn in_place_of(self, mut model: Array) -> Array {
        match model.unshared_data() {
            Some(data) if data.is_inline() => self.write(data),
            _ => return self.array(model.header()),
        }
        model
    }
}
