//! Making arrays from a shape: ranges, coordinates and reshaping.

use super::fill::padding;
use super::layout::{advance, allocate, check_arrays, derive};
use super::short;
use crate::array::{
    Array, Data, Error, Kind, Profile, Result, Shape, Value, check_size, copy_shape, element_count,
};

/// The list of `count` integers from `origin` on.
pub(crate) fn range(count: usize, origin: i64) -> Result<Array> {
    if let (..=short::LONGEST, 0 | 1) = (count, origin) {
        let bytes = (0..count).map(|position| position as i8 + origin as i8);
        return Ok(Array::new([count], Data::I8(bytes.collect())));
    }
    let end = i64::try_from(count).ok().and_then(|count| origin.checked_add(count));
    let end = end.ok_or_else(|| Error::limit("the range is too long"))?;
    let kind = Kind::of_range(origin, end).max(Kind::I8);
    check_size(count, kind)?;
    let mut data = Data::with_capacity(kind, count);
    data.extend_counting(origin..end);
    Ok(Array::list(data))
}

/// The array of this shape in which each element is the list of its own coordinates.
pub(crate) fn coordinates(shape: &[usize], origin: i64) -> Result<Array> {
    let count = element_count(shape)?;
    check_arrays(count.saturating_mul(1 + shape.len() / 32))?;
    let mut here = Shape::from_elem(0, shape.len());
    let model = point(&here, 0);
    let next = |_| {
        let element = point(&here, origin);
        advance(&mut here, shape);
        element
    };
    Ok(Array::new(shape, Data::Boxed((0..count).map(next).collect())).with_fill(Some(model)))
}

pub(super) fn point(coordinates: &[usize], origin: i64) -> Value {
    let index = |position: &usize| (*position as i64).saturating_add(origin);
    let greatest = coordinates.iter().map(index).max().unwrap_or(0);
    let indices = coordinates.iter().map(index);
    let data = match Kind::of_range(origin, greatest) {
        Kind::Bits | Kind::I8 => Data::I8(indices.map(|index| index as i8).collect()),
        Kind::I16 => Data::I16(indices.map(|index| index as i16).collect()),
        Kind::I32 => Data::I32(indices.map(|index| index as i32).collect()),
        _ => Data::I64(indices.collect()),
    };
    Array::list(data).into()
}

/// The elements as a list.
#[inline]
pub(crate) fn ravel(array: Array) -> Array {
    let shape = [array.len()];
    array.with_shape(shape)
}

/// An array in which every element is `element`, which also gives the fill.
pub(crate) fn repeat(element: Value, shape: &[usize]) -> Result<Array> {
    let (mut data, count) = allocate(shape, Kind::of(&element))?;
    data.extend_repeated(element.clone(), count);
    Ok(Array::new(shape, data).with_fill(Some(element)))
}

/// The elements under a new shape, cut short or repeated. An empty array gives its padding.
pub(crate) fn reshape(array: Array, shape: &[usize], profile: &Profile) -> Result<Array> {
    let count = element_count(shape)?;
    if count == array.len() {
        return Ok(array.with_shape(shape));
    }
    if array.is_empty() {
        return repeat(padding(&array, profile), shape);
    }
    if count < array.len() && array.kind() != Kind::Boxed {
        check_size(count, array.kind())?;
        return Ok(Array::new(shape, array.data().slice(0..count)));
    }
    derive(&array, copy_shape(shape), profile, |data| match array.len() {
        1 => data.extend_repeated(array.get(0), count),
        length => {
            data.extend_from(array.data(), 0..length.min(count));
            data.extend_cyclically(0, count);
        }
    })
}
