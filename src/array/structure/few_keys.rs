//! Searching and grading lists so short that a general table would cost more than it saves.
//!
//! | list | method |
//! |---|---|
//! | of bytes, or of Latin-1 text | a slot for each of the 256 values, on the stack |
//! | of a dozen numbers or characters at most | each is compared with all the others at once |
//! | of any length, with one element sought | a scan |
//!
//! Each function gives `None` for whatever it does not cover.

use super::keys::{Key, float_key};
use super::order::SortOrder;
use super::table::scan;
use crate::array::{Array, Data, Header, Profile, Value};

/// The most elements that are each compared with all the others.
const FEW: usize = 12;
/// The most bytes in a list whose positions, from either origin, are bytes too.
const MOST_BYTES: usize = 126;

/// A few elements, as numbers that are equal and ordered as they are.
struct FewKeys {
    keys: [i32; FEW],
    length: usize,
}

impl FewKeys {
    /// Whether [`FewKeys::of`] takes an array: one of a few narrow integers or characters.
    #[inline(always)]
    fn suit(array: &Array) -> bool {
        (1..=FEW).contains(&array.len())
            && !matches!(array.data(), Data::I64(_) | Data::F64(_) | Data::Boxed(_))
    }

    #[inline(always)]
    fn of(array: &Array) -> FewKeys {
        #[inline(never)]
        fn write(keys: &mut [i32; FEW], data: &Data) {
            fn each<T: Key>(keys: &mut [i32; FEW], items: &[T]) {
                keys.iter_mut().zip(items).for_each(|(key, item)| *key = (*item).into() as i32);
            }
            match data {
                Data::Bits(bits) => {
                    *keys = std::array::from_fn(|at| (bits.first_word() >> at & 1) as i32)
                }
                keyed => with_keys!(keyed, items => each(keys, items)),
            }
        }
        let mut keys = FewKeys { keys: [0; FEW], length: array.len() };
        write(&mut keys.keys, array.data());
        keys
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
    fn each(&self) -> impl DoubleEndedIterator<Item = (usize, i32)> + ExactSizeIterator {
        self.keys[..self.length].iter().copied().enumerate()
    }
}

/// The elements of a list of bytes or of Latin-1 characters.
#[inline(always)]
fn bytes(array: &Array) -> Option<&[u8]> {
    match array.data() {
        Data::I8(items) => Some(bytemuck::cast_slice(items)),
        Data::C8(codes) => Some(codes),
        _ => None,
    }
}

#[inline(always)]
fn short_bytes(list: &Array) -> Option<&[u8]> {
    bytes(list).filter(|_| list.is_plain_list() && list.len() <= MOST_BYTES)
}

#[inline(always)]
fn is_few(list: &Array) -> bool {
    list.is_plain_list() && FewKeys::suit(list)
}

#[inline(always)]
fn may_compare(list: &Array, sought: &Array) -> bool {
    is_few(list) && FewKeys::suit(sought) && list.kind().is_numeric() == sought.kind().is_numeric()
}

#[inline(always)]
fn tested(header: Header, bit: impl FnMut(usize) -> bool) -> Array {
    let count = header.count();
    header.written(|data| data.put_bits(count).extend_with(count, bit))
}

#[inline(always)]
fn numbered(model: &Array, numbers: impl ExactSizeIterator<Item = usize>) -> Array {
    model.plain_header().collected(numbers.map(|number| number as i8))
}

/// Whether each element is in a list.
#[inline]
pub(super) fn member(sought: &Array, set: &Array) -> Option<Array> {
    if let (Some(set), Some(bytes), ..=64, true) =
        (short_bytes(set), bytes(sought), sought.len(), set.kind() == sought.kind())
    {
        let mut is_present = [false; 256];
        set.iter().for_each(|byte| is_present[usize::from(*byte)] = true);
        return Some(tested(sought.plain_header(), |at| is_present[usize::from(bytes[at])]));
    }
    may_compare(set, sought).then(|| {
        let (set, keys) = (FewKeys::of(set), FewKeys::of(sought));
        tested(sought.plain_header(), |at| set.position(keys.keys[at]) < set.length)
    })
}

#[inline]
pub(super) fn index_of(list: &Array, sought: &Array, origin: i64) -> Option<Array> {
    let origin = usize::try_from(origin).ok().filter(|origin| *origin < 2)?;
    if let (Some(list), Some(bytes), true) =
        (short_bytes(list), bytes(sought), list.kind() == sought.kind())
    {
        let mut indices = [(list.len() + origin) as u8; 256];
        for (position, byte) in list.iter().enumerate().rev() {
            indices[usize::from(*byte)] = (position + origin) as u8;
        }
        return Some(numbered(sought, bytes.iter().map(|byte| indices[usize::from(*byte)].into())));
    }
    may_compare(list, sought).then(|| {
        let (list, keys) = (FewKeys::of(list), FewKeys::of(sought));
        numbered(sought, keys.each().map(|(_, key)| list.position(key) + origin))
    })
}

#[inline]
pub(super) fn mark_firsts(list: &Array) -> Option<Array> {
    if let Some(bytes) = short_bytes(list) {
        let mut is_new = [true; 256];
        let first = |at: usize| std::mem::take(&mut is_new[usize::from(bytes[at])]);
        return Some(tested(list.plain_header(), first));
    }
    is_few(list).then(|| {
        let keys = FewKeys::of(list);
        tested(list.plain_header(), |at| keys.position(keys.keys[at]) == at)
    })
}

#[inline]
pub(super) fn classify(list: &Array) -> Option<Array> {
    if let (Data::Bits(bits), true) = (list.data(), list.is_plain_list() && !list.is_empty()) {
        let mut classes = list.clone();
        if bits.get(0)
            && let Data::Bits(bits) = classes.data_mut()
        {
            bits.invert();
        }
        return Some(classes);
    }
    let mut count = 0;
    if let Some(bytes) = short_bytes(list) {
        let mut classes = [u8::MAX; 256];
        return Some(numbered(
            list,
            bytes.iter().map(|byte| {
                let class = &mut classes[usize::from(*byte)];
                (*class, count) = ((*class).min(count), count + u8::from(*class == u8::MAX));
                usize::from(*class)
            }),
        ));
    }
    is_few(list).then(|| {
        let (keys, mut classes) = (FewKeys::of(list), [0; FEW]);
        numbered(
            list,
            keys.each().map(|(at, key)| {
                let first = keys.position(key);
                (classes[at], count) = (count, count + u8::from(first == at));
                classes[first].into()
            }),
        )
    })
}

#[inline]
pub(super) fn occurrence_count(list: &Array) -> Option<Array> {
    if let Some(bytes) = short_bytes(list) {
        let mut counts = [0u8; 256];
        return Some(numbered(
            list,
            bytes.iter().map(|byte| {
                counts[usize::from(*byte)] += 1;
                usize::from(counts[usize::from(*byte)] - 1)
            }),
        ));
    }
    is_few(list).then(|| {
        let keys = FewKeys::of(list);
        let earlier = |(at, key)| keys.keys[..at].iter().filter(|own| **own == key).count();
        numbered(list, keys.each().map(earlier))
    })
}

#[inline]
pub(super) fn grade(list: &Array, direction: SortOrder, origin: i64) -> Option<Array> {
    #[inline(always)]
    fn by_counting<T: Copy + Ord>(keys: &[T], order: &mut [usize; FEW]) {
        for (at, key) in keys.iter().enumerate() {
            let earlier = keys[..at].iter().filter(|own| *own <= key).count();
            order[earlier + keys[at..].iter().filter(|own| *own < key).count()] = at;
        }
    }
    let origin = usize::try_from(origin).ok().filter(|origin| *origin < 2)?;
    let (flip, mut order) = (if direction == SortOrder::Up { 0 } else { -1 }, [0; FEW]);
    match list.data() {
        _ if is_few(list) => {
            by_counting(&FewKeys::of(list).keys.map(|key| key ^ flip)[..list.len()], &mut order)
        }
        Data::F64(floats) if list.is_plain_list() && list.len() <= FEW => {
            let mut keys = [0; FEW];
            keys.iter_mut()
                .zip(floats)
                .for_each(|(key, float)| *key = float_key(*float) ^ i64::from(flip));
            by_counting(&keys[..list.len()], &mut order)
        }
        _ => return None,
    }
    Some(numbered(list, order[..list.len()].iter().map(|position| position + origin)))
}

/// Where an integer or a character first is in flat data of any length, or else that length.
#[inline]
pub(super) fn position(data: &Data, sought: &Value) -> Option<usize> {
    fn find<T: Key + TryFrom<i64>>(items: &[T], wanted: i64) -> usize {
        T::try_from(wanted).map_or(items.len(), |wanted| scan(items, wanted))
    }
    Some(match (data, sought) {
        (Data::C8(codes), Value::Char(code)) => find(codes, code.get().into()),
        (Data::C32(codes), Value::Char(code)) => find(codes, code.get().into()),
        (Data::Bits(bits), Value::Int(bit @ (0 | 1))) => {
            bits.position(*bit == 1).unwrap_or(bits.len())
        }
        (Data::Boxed(_), _) => return None,
        (Data::Bits(_) | Data::C8(_) | Data::C32(_), Value::Int(_)) | (_, Value::Char(_)) => {
            data.len()
        }
        (data, Value::Int(wanted)) => {
            with_integers!(data, items => find(items, *wanted), _ => return None)
        }
        _ => return None,
    })
}

/// The same for a number among doubles, where there is no tolerance.
pub(super) fn position_of_double(data: &Data, sought: &Value, profile: &Profile) -> Option<usize> {
    let Data::F64(floats) = data else { return None };
    let wanted = sought.as_f64().filter(|_| profile.numbers.tolerance == 0.0)?;
    Some(scan(floats, wanted))
}
