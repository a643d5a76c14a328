//! Flat lists so short that a general kernel's preparations would cost more than its work.
//!
//! Each function gives `None` for whatever it does not cover, mistakes included.

use super::keys::Key;
use super::order::Direction;
use super::simd::extract;
use super::table::scan;
use crate::array::{Array, Bits, Data, Kind, Store, Value};

/// A mask this long is one word, and positions fit a byte.
pub(super) const LONGEST: usize = 64;

/// The elements of a list that is short, flat and not empty.
#[inline(always)]
pub(super) fn elements(array: &Array) -> Option<&Data> {
    let is_short = array.is_plain_list() && (1..=LONGEST).contains(&array.len());
    Some(array.data()).filter(|data| is_short && data.kind() != Kind::Boxed)
}

/// The places of the set bits of a word.
#[inline(always)]
fn places(mut word: u64) -> impl ExactSizeIterator<Item = u32> {
    (0..word.count_ones()).map(move |_| {
        let place = word.trailing_zeros();
        word &= word.wrapping_sub(1);
        place
    })
}

#[inline]
pub(super) fn where_indices(counts: &Data, origin: i64) -> Option<Data> {
    let (Data::Bits(mask), 0 | 1) = (counts, origin) else {
        return None;
    };
    let &[word] = mask.words() else { return None };
    Some(Data::I8(places(word).map(|place| place as i8 + origin as i8).collect()))
}

#[inline]
pub(super) fn replicate(array: &Array, counts: &Array) -> Option<Data> {
    let (source, Data::Bits(mask)) = (elements(array)?, elements(counts)?) else {
        return None;
    };
    let word = Some(mask.words()[0]).filter(|_| mask.len() == array.len())?;
    Some(marked(source, word))
}

/// The flat elements at the set bits of a word.
#[inline]
fn marked(source: &Data, word: u64) -> Data {
    let whole = map_flat!(source, items => {
        let items = &items[..];
        places(word).map(|place| items[place as usize]).collect()
    });
    match (whole, source) {
        (Some(data), _) => data,
        (_, Data::Bits(bits)) if word != 0 => {
            Data::Bits(Bits::from_word(extract(bits.words()[0], word), word.count_ones() as usize))
        }
        _ => Data::default(),
    }
}

/// The most elements that are each compared with all the others.
const FEW: usize = 12;

/// A few integers or characters, as numbers that are equal and ordered as they are.
struct Keys {
    keys: [i32; FEW],
    length: usize,
    are_characters: bool,
}

impl Keys {
    /// For a flat array of any shape that is not empty.
    #[inline]
    fn of(array: &Array) -> Option<Keys> {
        #[inline(always)]
        fn write<T: Key>(keys: &mut [i32], items: &[T]) {
            keys.iter_mut().zip(items).for_each(|(key, item)| *key = (*item).into() as i32);
        }
        let (mut keys, length) = ([0; FEW], array.len());
        let slots = keys.get_mut(..length).filter(|_| length > 0)?;
        match array.data() {
            Data::Bits(bits) => {
                slots.iter_mut().zip(bits.iter()).for_each(|(key, bit)| *key = bit.into())
            }
            Data::I8(items) => write(slots, items),
            Data::I16(items) => write(slots, items),
            Data::I32(items) => write(slots, items),
            Data::C8(items) => write(slots, items),
            Data::C32(items) => write(slots, items),
            _ => return None,
        }
        Some(Keys { keys, length, are_characters: array.kind().is_character() })
    }

    #[inline]
    fn of_list(array: &Array) -> Option<Keys> {
        array.is_plain_list().then(|| Keys::of(array))?
    }

    /// The keys of a list, and of an array of the same sort of elements.
    #[inline]
    fn of_search(list: &Array, sought: &Array) -> Option<(Keys, Keys)> {
        (sought.len() <= FEW).then_some(())?;
        Some((Keys::of_list(list)?, Keys::of(sought)?))
            .filter(|(list, sought)| list.are_characters == sought.are_characters)
    }

    /// A bit for each key that passes a test. All lanes are tested, so that it vectorises.
    #[inline(always)]
    fn marks(&self, test: impl Fn(i32) -> bool) -> u32 {
        let all =
            (0..FEW).fold(0, |marks, place| marks | u32::from(test(self.keys[place])) << place);
        all & ((1 << self.length) - 1)
    }

    /// Where a key first is, or else the length.
    #[inline(always)]
    fn position(&self, key: i32) -> usize {
        (self.marks(|own| own == key) | 1 << self.length).trailing_zeros() as usize
    }

    #[inline(always)]
    fn bits(&self, bit: impl Fn(usize, i32) -> bool) -> Bits {
        let word =
            (0..self.length).fold(0, |word, at| word | u64::from(bit(at, self.keys[at])) << at);
        Bits::from_word(word, self.length)
    }

    #[inline(always)]
    fn bytes(&self, mut byte: impl FnMut(usize, i32) -> usize) -> Data {
        Data::I8(Store::from_fn(self.length, |at| byte(at, self.keys[at]) as i8))
    }
}

/// Whether each element is in a list.
#[inline]
pub(super) fn member(sought: &Array, set: &Array) -> Option<Bits> {
    fn among<T: Key>(sought: &[T], set: &[T]) -> Bits {
        let mut is_present = [false; 256];
        let slot = |item: &T| usize::from((*item).into() as u8);
        set.iter().for_each(|item| is_present[slot(item)] = true);
        let word =
            sought.iter().rfold(0, |word, item| 2 * word + u64::from(is_present[slot(item)]));
        Bits::from_word(word, sought.len())
    }
    match (elements(sought)?, elements(set)?) {
        (Data::I8(sought), Data::I8(set)) => Some(among(sought, set)),
        (Data::C8(sought), Data::C8(set)) => Some(among(sought, set)),
        _ => {
            let (set, sought) = Keys::of_search(set, sought)?;
            Some(sought.bits(|_, key| set.position(key) < set.length))
        }
    }
}

pub(super) fn index_of(list: &Array, sought: &Array, origin: i64) -> Option<Data> {
    let (list, sought) = Keys::of_search(list, sought).filter(|_| matches!(origin, 0 | 1))?;
    Some(sought.bytes(|_, key| list.position(key) + origin as usize))
}

pub(super) fn mark_firsts(list: &Array) -> Option<Bits> {
    let list = Keys::of_list(list)?;
    Some(list.bits(|at, key| list.position(key) == at))
}

pub(super) fn classify(list: &Array) -> Option<Data> {
    if let (Data::Bits(bits), true) = (list.data(), list.is_plain_list() && !list.is_empty()) {
        let mut classes = bits.clone();
        if bits.get(0) {
            classes.invert();
        }
        return Some(Data::Bits(classes));
    }
    let (list, mut classes, mut count) = (Keys::of_list(list)?, [0; FEW], 0);
    Some(list.bytes(|at, key| {
        classes[at] = count;
        count += usize::from(list.position(key) == at);
        classes[list.position(key)]
    }))
}

pub(super) fn occurrence_count(list: &Array) -> Option<Data> {
    let list = Keys::of_list(list)?;
    Some(list.bytes(|at, key| list.keys[..at].iter().filter(|own| **own == key).count()))
}

pub(super) fn grade(list: &Array, direction: Direction, origin: i64) -> Option<Data> {
    let list = Keys::of_list(list).filter(|_| matches!(origin, 0 | 1))?;
    let flip = if direction == Direction::Up { 0 } else { -1 };
    let (keys, mut order) = (&list.keys[..list.length], [0; FEW]);
    for (at, key) in keys.iter().enumerate() {
        let earlier = keys[..at].iter().filter(|own| **own ^ flip <= key ^ flip).count();
        order[earlier + keys[at..].iter().filter(|own| **own ^ flip < key ^ flip).count()] = at;
    }
    Some(list.bytes(|at, _| order[at] + origin as usize))
}

/// Where an integer or a character first is in a list of any length, or else that length.
#[inline]
pub(super) fn position(list: &Array, sought: &Value) -> Option<usize> {
    list.is_plain_list().then(|| position_in(list.data(), sought))?
}

pub(super) fn position_in(data: &Data, sought: &Value) -> Option<usize> {
    fn find<T: Key + TryFrom<i64>>(items: &[T], wanted: i64) -> usize {
        T::try_from(wanted).map_or(items.len(), |wanted| scan(items, wanted))
    }
    Some(match (data, sought) {
        (Data::C8(codes), Value::Char(code)) => find(codes, code.get().into()),
        (Data::C32(codes), Value::Char(code)) => find(codes, code.get().into()),
        (Data::Bits(bits), Value::Int(bit @ (0 | 1))) => {
            bits.position(*bit == 1).unwrap_or(bits.len())
        }
        (data, Value::Int(wanted)) => {
            with_integers!(data, items => find(items, *wanted), _ => return None)
        }
        _ => return None,
    })
}

/// The groups of a list, and their fill, given a key from -1 up for each element.
pub(super) fn group(array: &Array, keys: &Array) -> Option<Array> {
    const MOST_GROUPS: usize = 16;
    thread_local! {
        /// For text and for numbers, a result of each length. Others share its shape and fill,
        /// which would be a third of their memory.
        static MODELS: [[Array; MOST_GROUPS + 1]; 2] = [Value::text(""), Value::list([])].map(|empty| {
            std::array::from_fn(|count| {
                Array::list(Data::Boxed(vec![empty.clone(); count].into())).with_fill(Some(empty.clone()))
            })
        });
    }
    let (source, keys) = (elements(array)?, elements(keys)?);
    let mut members = [0; MOST_GROUPS];
    let count = match keys {
        _ if keys.len() != array.len() => return None,
        Data::Bits(bits) => {
            let ones = bits.words()[0];
            members[..2].copy_from_slice(&[!ones & u64::MAX >> (64 - bits.len()), ones]);
            1 + usize::from(ones != 0)
        }
        Data::I8(keys) => {
            let mut count = 0;
            for (place, key) in keys.iter().enumerate().filter(|(_, key)| **key != -1) {
                *members.get_mut(*key as usize)? |= 1 << place;
                count = count.max(*key as usize + 1);
            }
            count
        }
        _ => return None,
    };
    let mut groups = Vec::with_capacity(count);
    for &word in &members[..count] {
        groups.push(Array::new([word.count_ones() as usize], marked(source, word)).into());
    }
    let is_numeric = usize::from(array.kind().is_numeric());
    Some(MODELS.with(|models| Array::like(&models[is_numeric][count], Data::Boxed(groups.into()))))
}
