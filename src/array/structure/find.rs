//! Finding where one array occurs within another.
//!
//! In a list of integers or characters, a few elements of the pattern are compared at every place
//! at once, and the whole only where those agree. Otherwise each place is tried, row by row.

use super::equal::runs_match;
use super::keys::{Key, joint_keys};
use super::layout::{advance, allocate, concatenated, missing_axis, strides};
use crate::array::{Array, Bits, Data, Kind, Profile, Result, Shape, poll};

/// Whether `pattern` starts at each place in `array` where it fits, so an axis of the result is
/// shorter by one less than the pattern's. A pattern of lower rank lies along the last axes.
pub(crate) fn find(pattern: &Array, array: &Array, profile: &Profile) -> Result<Array> {
    let Some(extra) = array.rank().checked_sub(pattern.rank()) else {
        return Err(missing_axis(array.rank(), pattern.rank() - 1));
    };
    let sizes = concatenated(&[&Shape::from_elem(1, extra), pattern.shape()]);
    let shape: Shape = array
        .shape()
        .iter()
        .zip(&sizes)
        .map(|(length, size)| (length + 1).saturating_sub(*size))
        .collect();
    let (mut found, count) = allocate(&shape, Kind::Bits)?;
    if count == 0 || pattern.is_empty() {
        return Ok(Array::new(shape, Data::repeated(true.into(), count)));
    }
    if array.rank() == 1
        && let Some(candidates) = candidates(pattern.data(), array.data(), count)
    {
        let found = confirm(candidates, pattern, array, profile)?;
        return Ok(Array::list(Data::Bits(found)));
    }
    let steps = strides(array.shape());
    let offset =
        |place: &[usize]| place.iter().zip(&steps).map(|(place, step)| place * step).sum::<usize>();
    let (&width, leading) = sizes.split_last().unwrap_or((&1, &[]));
    let (mut rows, mut row) = (vec![0], Shape::from_elem(0, leading.len()));
    while advance(&mut row, leading) {
        rows.push(offset(&row));
    }
    let mut here = Shape::from_elem(0, shape.len());
    for _ in 0..count {
        poll()?;
        let start = offset(&here);
        let row_matches = |(row, offset): (usize, &usize)| {
            runs_match(pattern.data(), row * width, array.data(), start + offset, width, profile)
        };
        found.push(rows.iter().enumerate().all(row_matches).into());
        advance(&mut here, &shape);
    }
    Ok(Array::new(shape, found))
}

/// How many elements of a pattern are compared at every place.
const SIEVED: usize = 4;

/// Marks those of the first `count` places where some elements, spread over the pattern, agree.
fn candidates(pattern: &Data, list: &Data, count: usize) -> Option<Vec<u64>> {
    if [pattern, list].iter().any(|data| matches!(data, Data::F64(_) | Data::Boxed(_))) {
        return None;
    }
    let (pattern, list) = joint_keys(pattern, list)?;
    Some(with_keys!((&*pattern, &*list), (pattern, list) => sieve(pattern, list, count)))
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn sieve<T: Key>(pattern: &[T], list: &[T], count: usize) -> Vec<u64> {
    let offsets: [usize; SIEVED] =
        std::array::from_fn(|step| step * (pattern.len() - 1) / (SIEVED - 1));
    let (wanted, mut words) =
        (offsets.map(|offset| pattern[offset]), Vec::with_capacity(count.div_ceil(64)));
    for start in (0..count / 64).map(|block| block * 64) {
        let mut agrees = [true; 64];
        for (offset, wanted) in offsets.iter().zip(wanted) {
            let block = &list[start + offset..][..64];
            for place in 0..64 {
                agrees[place] &= block[place] == wanted;
            }
        }
        words.push(Bits::pack(agrees));
    }
    let agrees = |place: usize| {
        offsets.iter().zip(wanted).all(|(offset, wanted)| list[place + offset] == wanted)
    };
    let rest = (count / 64 * 64..count).rfold(0, |word, place| 2 * word + u64::from(agrees(place)));
    words.extend((!count.is_multiple_of(64)).then_some(rest));
    words
}

fn confirm(
    mut candidates: Vec<u64>,
    pattern: &Array,
    list: &Array,
    profile: &Profile,
) -> Result<Bits> {
    if pattern.len() > SIEVED {
        for (index, word) in candidates.iter_mut().enumerate() {
            poll()?;
            let mut untried = *word;
            while untried != 0 {
                let place = untried.trailing_zeros();
                let start = index * 64 + place as usize;
                let found =
                    runs_match(pattern.data(), 0, list.data(), start, pattern.len(), profile);
                *word ^= u64::from(!found) << place;
                untried &= untried - 1;
            }
        }
    }
    Ok(Bits::from_words(candidates, list.len() + 1 - pattern.len()))
}
