//! Moving the elements of lists so short that a general kernel's preparations would cost more than
//! its work.
//!
//! Each function gives `None` for whatever it does not cover, mistakes included.

use super::fill::inherit_fill;
use super::indices::Indexing;
use super::keys::Key;
use super::simd::extract;
use crate::array::bits::low_mask;
use crate::array::{Array, Data, Header, Kind, Profile, Value};

/// A mask this long is one word, and positions fit a byte.
pub(super) const LONGEST: usize = 64;

/// The elements of a list that is short and not empty.
#[inline(always)]
pub(super) fn elements(array: &Array) -> Option<&Data> {
    (array.rank() == 1 && (1..=LONGEST).contains(&array.len())).then(|| array.data())
}

/// The places of the set bits of a word.
#[inline(always)]
fn places(mut word: u64, count: usize) -> impl ExactSizeIterator<Item = usize> {
    (0..count).map(move |_| {
        let place = word.trailing_zeros();
        word &= word.wrapping_sub(1);
        place as usize
    })
}

/// Up to [`LONGEST`] positions, on the stack.
pub(super) struct Places {
    /// There is room to write a few past the last.
    positions: [u32; LONGEST + Places::SPARE],
    count: usize,
}

impl Places {
    const SPARE: usize = 4;

    #[inline(always)]
    pub fn new() -> Places {
        Places { positions: [0; _], count: 0 }
    }

    #[inline(always)]
    pub fn all(&self) -> &[u32] {
        &self.positions[..self.count]
    }

    /// Adds each position as often as its count says, if those are natural and there is room.
    #[inline(always)]
    fn repeat(&mut self, counts: impl Iterator<Item = i64>) -> Option<()> {
        let mut used = 0;
        for (position, count) in (0..).zip(counts) {
            let count = usize::try_from(count).ok().filter(|count| *count <= LONGEST - used)?;
            // A few copies are written whatever the count, so that small counts need no branch.
            self.positions[used..used + Places::SPARE].fill(position);
            if count > Places::SPARE {
                self.positions[used..used + count].fill(position);
            }
            used += count;
        }
        self.count = used;
        Some(())
    }

    #[allow(clippy::useless_conversion)]
    fn repeat_each(&mut self, counts: &Data) -> Option<()> {
        with_integers!(counts, counts => self.repeat(counts.iter().map(|count| i64::from(*count))), _ => None)
    }

    /// Takes the positions that some indices name on an axis, if they all do.
    pub fn read(&mut self, indices: &Data, length: usize, indexing: Indexing) -> Option<()> {
        #[inline(always)]
        fn write(
            slots: &mut [u32],
            indices: impl Iterator<Item = i64>,
            length: usize,
            indexing: Indexing,
        ) -> Option<()> {
            slots.iter_mut().zip(indices).try_for_each(|(slot, index)| {
                let position = Some(indexing.unchecked(index, length)).filter(|own| *own < length);
                position.map(|position| *slot = position as u32)
            })
        }
        fn each<T: Key>(indices: &[T]) -> impl Iterator<Item = i64> {
            indices.iter().map(|index| (*index).into())
        }
        self.count =
            Some(indices.len()).filter(|count| *count <= LONGEST && length <= u32::MAX as usize)?;
        let slots = &mut self.positions;
        match indices {
            Data::Bits(bits) => write(slots, bits.iter().map(i64::from), length, indexing),
            _ => {
                with_integers!(indices, items => write(slots, each(items), length, indexing), _ => None)
            }
        }
    }
}

#[inline]
pub(super) fn where_indices(counts: &Data, origin: i64) -> Option<Array> {
    let origin = i8::try_from(origin).ok().filter(|origin| matches!(origin, 0 | 1))?;
    match counts {
        _ if counts.len() > LONGEST => None,
        Data::Bits(mask) => {
            let places = places(mask.first_word(), mask.count_ones());
            Some(Header::list(places.len()).collected(places.map(|place| place as i8 + origin)))
        }
        _ => {
            let mut places = Places::new();
            places.repeat_each(counts)?;
            let bytes = places.all().iter().map(|place| *place as i8 + origin);
            Some(Header::list(places.count).collected(bytes))
        }
    }
}

#[inline]
pub(super) fn replicate(array: &Array, counts: &Array, profile: &Profile) -> Option<Array> {
    let source = elements(array).filter(|_| counts.rank() > 0 || array.len() <= 8)?;
    let result = match (counts.shape(), counts.data()) {
        (&[length], Data::Bits(mask)) if length == array.len() => marked(source, mask.first_word()),
        (shape, counts) => {
            let mut places = Places::new();
            match shape {
                [] => places.repeat(std::iter::repeat_n(counts.get(0).as_integer()?, array.len())),
                _ => (shape == [array.len()]).then(|| places.repeat_each(counts))?,
            }?;
            Header::list(places.count).gathered(source, places.all())
        }
    };
    Some(inherit_fill(result, array, profile))
}

/// The list of the elements at the set bits of a word.
#[inline(never)]
fn marked(source: &Data, word: u64) -> Array {
    let count = word.count_ones() as usize;
    with_items!(source,
        items => {
            let items = &items[..];
            Header::list(count).collected(places(word, count).map(|place| items[place].to_owned()))
        },
        bits => Header::list(count).word(extract(bits.first_word(), word))
    )
}

/// The groups of a flat list, and their fill, given a key from -1 up for each element.
pub(super) fn group(array: &Array, keys: &Array) -> Option<Array> {
    const MOST_GROUPS: usize = 16;
    thread_local! {
        /// For text and for numbers, the header of a result of each length. To share them saves a
        /// third of a result's memory.
        static HEADERS: [[Header; MOST_GROUPS + 1]; 2] = [Value::text(""), Value::list([])]
            .map(|empty| std::array::from_fn(|count| Header::modelled(&[count], empty.clone())));
    }
    let source = elements(array).filter(|source| source.kind() != Kind::Boxed)?;
    let mut members = [0; MOST_GROUPS];
    let count = match elements(keys)? {
        _ if keys.len() != array.len() => return None,
        Data::Bits(bits) => {
            let ones = bits.first_word();
            members[..2].copy_from_slice(&[!ones & low_mask(bits.len()), ones]);
            1 + usize::from(ones != 0)
        }
        keys => with_integers!(keys, keys => sort_out(keys, &mut members)?, _ => return None),
    };
    let groups = members[..count].iter().map(|word| marked(source, *word).into()).collect();
    let is_numeric = usize::from(array.kind().is_numeric());
    Some(HEADERS.with(|headers| headers[is_numeric][count].clone()).boxed(groups))
}

/// Marks the members of each group in its word, and gives the number of groups.
fn sort_out<T: Key>(keys: &[T], members: &mut [u64]) -> Option<usize> {
    let mut count = 0;
    for (place, key) in
        keys.iter().map(|key| (*key).into()).enumerate().filter(|(_, key)| *key != -1)
    {
        *members.get_mut(usize::try_from(key).ok()?)? |= 1 << place;
        count = count.max(key as usize + 1);
    }
    Some(count)
}
