//! Flat lists so short that a general kernel's preparations would cost more than its work.
//!
//! Each function gives `None` for whatever it does not cover, mistakes included.

use super::keys::Key;
use super::table::scan;
use crate::array::{Array, Bits, Data, Kind, Value};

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
    map_flat!(source, items => places(word).map(|place| items[place as usize]).collect())
}

/// Whether each of some bytes is among others.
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
        _ => None,
    }
}

/// Where an integer or a character first is in a list of any length, or else that length.
pub(super) fn position(list: &Array, sought: &Value) -> Option<usize> {
    fn find<T: Key + TryFrom<i64>>(items: &[T], wanted: i64) -> usize {
        T::try_from(wanted).map_or(items.len(), |wanted| scan(items, wanted))
    }
    Some(match (Some(list.data()).filter(|_| list.is_plain_list())?, sought) {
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
        let group =
            map_flat!(source, items => places(word).map(|place| items[place as usize]).collect());
        groups.push(Array::list(group?).into());
    }
    let is_numeric = usize::from(array.kind().is_numeric());
    Some(MODELS.with(|models| Array::like(&models[is_numeric][count], Data::Boxed(groups.into()))))
}
