//! Sorting and grading integer keys.
//!
//! | keys | method |
//! |---|---|
//! | already in order | none |
//! | a few | insertion |
//! | in a range smaller than their number | counting |
//! | in a range of up to 32 bits | radix, lowest digit first, in as few passes as the range needs |
//! | wider | radix on the highest 32 bits, then each run of ties on its own |

use super::keys::Key;
use super::narrow::bounds;
use super::order::SortOrder;

pub(super) const FEW: usize = 24;

/// Puts the keys in ascending order.
pub(super) fn sort<T: Key>(keys: &mut Vec<T>) {
    if keys.len() <= FEW {
        return sort_few(keys);
    }
    if keys.is_sorted() {
        return;
    }
    let (least, greatest) = bounds(keys);
    let span = greatest.abs_diff(least);
    let offset = move |key: T| key.into().wrapping_sub(least) as u32;
    let Ok(span) = u32::try_from(span) else {
        *keys = grade(keys, SortOrder::Up)
            .into_iter()
            .map(|position| keys[position as usize])
            .collect();
        return;
    };
    if (span as usize) < keys.len() / 16 {
        let counts = histogram(keys, span as usize + 1, |key| offset(key) as usize);
        keys.clear();
        return (least..=greatest)
            .zip(counts)
            .for_each(|(key, count)| keys.resize(keys.len() + count as usize, T::of(key)));
    }
    let mut spare = vec![T::default(); keys.len()];
    for digit in Digit::all(span, keys.len()) {
        let mut places = digit.places(keys, offset);
        for key in keys.iter() {
            spare[next(&mut places, digit.of(offset(*key)))] = *key;
        }
        std::mem::swap(keys, &mut spare);
    }
}

/// Puts each run of `length` keys in ascending order.
pub(super) fn sort_rows<T: Key>(keys: &mut [T], length: usize) {
    let mut copy = Vec::new();
    for row in keys.chunks_mut(length) {
        if length <= FEW {
            sort_few(row);
        } else {
            row.clone_into(&mut copy);
            sort(&mut copy);
            row.copy_from_slice(&copy);
        }
    }
}

/// Insertion that goes on to the start each time, and so has no branch to mispredict.
#[inline]
pub(super) fn sort_few<T: Key>(keys: &mut [T]) {
    for end in 1..keys.len() {
        let mut moving = keys[end];
        for place in (0..end).rev() {
            (keys[place + 1], moving) = (moving.max(keys[place]), moving.min(keys[place]));
        }
        keys[0] = moving;
    }
}

/// The positions of the keys in order, with those of equal keys ascending.
pub(super) fn grade<T: Key>(keys: &[T], direction: SortOrder) -> Vec<u32> {
    let follows = |one: T, other: T| {
        if direction == SortOrder::Up { one > other } else { one < other }
    };
    if keys.len() <= FEW || keys.is_sorted_by(|one, other| !follows(*one, *other)) {
        let mut order: Vec<u32> = (0..keys.len() as u32).collect();
        if keys.len() <= FEW {
            insertion_sort(&mut order, |one, other| {
                follows(keys[one as usize], keys[other as usize])
            });
        }
        return order;
    }
    let (least, greatest) = bounds(keys);
    let span = greatest.abs_diff(least);
    // Complementing every key reverses their order.
    let (flip, start) = if direction == SortOrder::Up { (0, least) } else { (-1, !greatest) };
    let offset = move |key: T| (key.into() ^ flip).wrapping_sub(start) as u64;
    match u32::try_from(span) {
        Ok(span) => grade_narrow(keys, span, |key| offset(key) as u32),
        Err(_) => grade_wide(&keys.iter().map(|key| offset(*key)).collect::<Vec<_>>(), span),
    }
}

fn grade_wide(offsets: &[u64], span: u64) -> Vec<u32> {
    let shift = span.ilog2() - 31;
    let high = |position: &u32| offsets[*position as usize] >> shift;
    let coarse: Vec<u32> = offsets.iter().map(|offset| (offset >> shift) as u32).collect();
    let mut order = grade(&coarse, SortOrder::Up);
    for ties in order.chunk_by_mut(|one, other| high(one) == high(other)) {
        if ties.len() <= FEW {
            insertion_sort(ties, |one, other| offsets[one as usize] > offsets[other as usize]);
        } else {
            let low: Vec<u32> = ties
                .iter()
                .map(|position| (offsets[*position as usize] & ((1 << shift) - 1)) as u32)
                .collect();
            let sorted: Vec<u32> =
                grade(&low, SortOrder::Up).into_iter().map(|tie| ties[tie as usize]).collect();
            ties.copy_from_slice(&sorted);
        }
    }
    order
}

fn grade_narrow<T: Key>(keys: &[T], span: u32, offset: impl Fn(T) -> u32 + Copy) -> Vec<u32> {
    let mut digits = Digit::all(span, keys.len());
    let Some(first) = digits.next() else { unreachable!("there is at least one digit") };
    let mut places = first.places(keys, offset);
    if digits.len() == 0 {
        let mut order = vec![0; keys.len()];
        for (position, key) in keys.iter().enumerate() {
            order[next(&mut places, offset(*key) as usize)] = position as u32;
        }
        return order;
    }
    let mut pairs = vec![0; keys.len()];
    for (position, key) in keys.iter().enumerate() {
        pairs[next(&mut places, first.of(offset(*key)))] =
            u64::from(offset(*key)) << 32 | position as u64;
    }
    finish_grade(
        pairs,
        &digits.map(|digit| (digit, digit.places(keys, offset))).collect::<Vec<_>>(),
    )
}

/// Sorts words, each an offset above a position, by the remaining digits. Gives the positions.
fn finish_grade(mut pairs: Vec<u64>, digits: &[(Digit, Vec<u32>)]) -> Vec<u32> {
    let Some(((last, last_places), middle)) = digits.split_last() else {
        unreachable!("a digit remains")
    };
    let mut spare = vec![0; if middle.is_empty() { 0 } else { pairs.len() }];
    for (digit, places) in middle {
        let mut places = places.clone();
        for pair in &pairs {
            spare[next(&mut places, digit.of((pair >> 32) as u32))] = *pair;
        }
        std::mem::swap(&mut pairs, &mut spare);
    }
    drop(spare);
    let (mut order, mut places) = (vec![0; pairs.len()], last_places.clone());
    for pair in &pairs {
        order[next(&mut places, last.of((pair >> 32) as u32))] = *pair as u32;
    }
    order
}

#[derive(Clone, Copy)]
struct Digit {
    shift: u32,
    mask: u32,
}

impl Digit {
    /// Digits of equal width that cover offsets up to `span`. Wider ones need fewer passes, but
    /// more counters, and write to more places than the cache holds.
    fn all(span: u32, count: usize) -> impl ExactSizeIterator<Item = Digit> {
        let bits = span.max(1).ilog2() + 1;
        let passes = bits.div_ceil(count.ilog2().clamp(6, 11));
        let width = bits.div_ceil(passes);
        (0..passes).map(move |pass| Digit { shift: pass * width, mask: (1 << width) - 1 })
    }

    #[inline(always)]
    fn of(self, offset: u32) -> usize {
        (offset >> self.shift & self.mask) as usize
    }

    /// Where the keys with each value of this digit start.
    fn places<T: Key>(self, keys: &[T], offset: impl Fn(T) -> u32) -> Vec<u32> {
        let mut places = histogram(keys, self.mask as usize + 1, |key| self.of(offset(key)));
        places.iter_mut().fold(0, |start, place| start + std::mem::replace(place, start));
        places
    }
}

/// How many of fewer than 2^32 keys fall in each slot.
#[inline]
pub(super) fn histogram<T: Copy>(keys: &[T], slots: usize, slot: impl Fn(T) -> usize) -> Vec<u32> {
    let mut counts = vec![0; slots];
    keys.iter().for_each(|key| counts[slot(*key)] += 1);
    counts
}

#[inline(always)]
fn next(places: &mut [u32], digit: usize) -> usize {
    let place = places[digit];
    places[digit] = place + 1;
    place as usize
}

#[inline]
fn insertion_sort<T: Copy>(items: &mut [T], follows: impl Fn(T, T) -> bool) {
    for end in 1..items.len() {
        let (item, mut place) = (items[end], end);
        while place > 0 && follows(items[place - 1], item) {
            items[place] = items[place - 1];
            place -= 1;
        }
        items[place] = item;
    }
}
