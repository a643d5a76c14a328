//! Making arrays from a shape: ranges, coordinates and reshaping.

use super::fill::padding;
use super::layout::{advance, check_arrays, derive};
use super::short;
use crate::array::{
    Array, Data, Error, Header, Kind, Profile, Result, Shape, Value, check_size, copy_shape,
    element_count,
};

/// The list of `count` integers from `origin` on.
pub(crate) fn range(count: usize, origin: i64) -> Result<Array> {
    if let (..=short::LONGEST, 0 | 1) = (count, origin) {
        let bytes = (0..count).map(|position| position as i8 + origin as i8);
        return Ok(Header::list(count).collected(bytes));
    }
    let end = i64::try_from(count).ok().and_then(|count| origin.checked_add(count));
    let end = end.ok_or_else(|| Error::limit("the range is too long"))?;
    let kind = Kind::of_range(origin, end).max(Kind::I8);
    check_size(count, kind)?;
    Ok(Header::list(count).written(|data| {
        data.put_room(kind, count);
        data.extend_counting(origin..end);
    }))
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
    let header = Header::list(coordinates.len());
    Value::Array(match Kind::of_range(origin, greatest) {
        Kind::Bits | Kind::I8 => header.collected(indices.map(|index| index as i8)),
        Kind::I16 => header.collected(indices.map(|index| index as i16)),
        Kind::I32 => header.collected(indices.map(|index| index as i32)),
        _ => header.collected(indices),
    })
}

/// The elements as a list.
#[inline]
pub(crate) fn ravel(array: Array) -> Array {
    let header = Header::list(array.len());
    if array.rank() == 1 { array } else { array.with_header(header) }
}

/// An array in which every element is `element`, which also gives the fill.
pub(crate) fn repeat(element: Value, shape: &[usize]) -> Result<Array> {
    let (count, kind) = (element_count(shape)?, Kind::of(&element));
    check_size(count, kind)?;
    let copies = Header::of(shape).written(|data| {
        data.put_room(kind, count);
        data.extend_repeated(element.clone(), count);
    });
    Ok(copies.with_fill(Some(element)))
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
        return Ok(Header::of(shape).part(&array, 0));
    }
    derive(&array, copy_shape(shape), profile, |data| match array.len() {
        1 => data.extend_repeated(array.get(0), count),
        length => {
            data.extend_from(array.data(), 0..length.min(count));
            data.extend_cyclically(0, count);
        }
    })
}
