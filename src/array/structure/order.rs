//! The total order of values, in the variants that array languages use. It has no tolerance.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::layout::product;
use crate::array::{Array, Data, Error, Result, Value, deeper, poll};
use crate::number;

/// How values of different types and shapes are ordered. In each, NaN is the greatest real number
/// and complex numbers go by their real part first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Collation {
    /// Numbers before characters. Arrays go by their elements at corresponding indices, the one
    /// that runs out first being less, and then by rank and shape.
    Lexical,
    /// The same, but two empty arrays go by their prototypes first.
    LexicalWithPrototypes,
    /// Characters, then real numbers, complex numbers, lists, and arrays of other ranks. Arrays go
    /// by the number of their elements, and then by the elements.
    BySize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SortOrder {
    Up,
    Down,
}

impl SortOrder {
    #[inline]
    pub(super) fn apply(self, ordering: Ordering) -> Ordering {
        if self == SortOrder::Up { ordering } else { ordering.reverse() }
    }
}

/// Fails if it comes to an operation or a namespace before it finds a difference.
pub(crate) fn compare(one: &Value, other: &Value, collation: Collation) -> Result<Ordering> {
    match (one, other) {
        (Value::Int(one), Value::Int(other)) => Ok(one.cmp(other)),
        (Value::Char(one), Value::Char(other)) => Ok(one.cmp(other)),
        _ if collation == Collation::BySize && tier(one) != tier(other) => {
            Ok(tier(one).cmp(&tier(other)))
        }
        (Value::Array(one), Value::Array(other)) => compare_arrays(one, other, collation),
        (Value::Array(array), atom) => {
            Ok(compare_arrays(array, &Array::unit(atom.clone()), collation)?.then(Greater))
        }
        (atom, Value::Array(array)) => {
            Ok(compare_arrays(&Array::unit(atom.clone()), array, collation)?.then(Less))
        }
        (Value::Char(_), number) if number.is_number() => Ok(Greater),
        (number, Value::Char(_)) if number.is_number() => Ok(Less),
        _ => compare_numbers(one, other),
    }
}

fn tier(value: &Value) -> u8 {
    match value {
        Value::Char(_) => 0,
        Value::Number(number) if number.is_complex() => 2,
        Value::Array(array) if array.rank() == 1 => 3,
        Value::Array(_) => 4,
        _ => 1,
    }
}

fn compare_numbers(one: &Value, other: &Value) -> Result<Ordering> {
    if let (Some(one), Some(other)) = (one.as_f64(), other.as_f64()) {
        return Ok(compare_floats(one, other));
    }
    match (one.as_number(), other.as_number()) {
        (Some(one), Some(other)) => Ok(number::compare(&one, &other)),
        _ => Err(Error::domain("only numbers, characters and arrays of them have an order")),
    }
}

#[inline]
fn compare_floats(one: f64, other: f64) -> Ordering {
    one.partial_cmp(&other).unwrap_or_else(|| one.is_nan().cmp(&other.is_nan()))
}

fn compare_arrays(one: &Array, other: &Array, collation: Collation) -> Result<Ordering> {
    let (count, tie) = match collation {
        Collation::BySize if one.len() != other.len() => (0, one.len().cmp(&other.len())),
        Collation::BySize => (one.len(), Equal),
        Collation::LexicalWithPrototypes if one.is_empty() && other.is_empty() => {
            let prototypes = deeper(|| compare_prototypes(&prototype(one), &prototype(other)))?;
            (0, prototypes.then(overlap(one.shape(), other.shape()).1))
        }
        _ => overlap_of_cells(one.shape(), other.shape()),
    };
    Ok(compare_runs(one.data(), 0, other.data(), 0, count, collation)?.then(tie))
}

fn prototype(empty: &Array) -> Value {
    match empty.recorded_fill() {
        Some(model) => model.clone(),
        None if empty.kind().is_character() => ' '.into(),
        None => Value::Int(0),
    }
}

fn compare_prototypes(one: &Value, other: &Value) -> Result<Ordering> {
    let blank = |model| super::fill::blank_form(model, false).unwrap_or(Value::Int(0));
    compare(&blank(one), &blank(other), Collation::LexicalWithPrototypes)
}

/// How many elements correspond before one array runs out, and the order if those are equal.
#[inline]
pub(super) fn overlap_of_cells(one: &[usize], other: &[usize]) -> (usize, Ordering) {
    let key = |shape: &[usize]| (!shape.contains(&0), shape.len());
    match (key(one), key(other)) {
        ((true, _), (true, _)) => overlap(one, other),
        (own, others) => (0, own.cmp(&others).then_with(|| one.cmp(other))),
    }
}

/// The same, if an empty axis is no different from another.
#[inline]
fn overlap(one: &[usize], other: &[usize]) -> (usize, Ordering) {
    if let ([one], [other]) = (one, other) {
        return (*one.min(other), one.cmp(other));
    }
    let length = |shape: &[usize], back: usize| {
        shape.len().checked_sub(back + 1).map_or(1, |axis| shape[axis])
    };
    let mut count: usize = 1;
    for back in 0..one.len().max(other.len()) {
        let (own, others) = (length(one, back), length(other, back));
        count = count.saturating_mul(own.min(others));
        if own != others {
            return (count, own.cmp(&others));
        }
    }
    (product(one), one.len().cmp(&other.len()))
}

/// Compares `count` elements from a position in one store with those from a position in another.
pub(super) fn compare_runs(
    one: &Data,
    start: usize,
    other: &Data,
    other_start: usize,
    count: usize,
    collation: Collation,
) -> Result<Ordering> {
    let (here, there) = (start..start + count, other_start..other_start + count);
    let decisive = |ordering: &Result<Ordering>| !matches!(ordering, Ok(Equal));
    Ok(match (one, other) {
        (Data::Bits(one), Data::Bits(other)) => {
            match one.first_difference(start, other, other_start, count) {
                Some(offset) => {
                    if one.get(start + offset) {
                        Greater
                    } else {
                        Less
                    }
                }
                None => Equal,
            }
        }
        (Data::I8(one), Data::I8(other)) => one[here].cmp(&other[there]),
        (Data::I16(one), Data::I16(other)) => one[here].cmp(&other[there]),
        (Data::I32(one), Data::I32(other)) => one[here].cmp(&other[there]),
        (Data::C8(one), Data::C8(other)) => one[here].cmp(&other[there]),
        (Data::C32(one), Data::C32(other)) => one[here].cmp(&other[there]),
        (Data::F64(one), Data::F64(other)) => {
            let mut orderings = one[here]
                .iter()
                .zip(&other[there])
                .map(|(one, other)| compare_floats(*one, *other));
            orderings.find(|ordering| ordering.is_ne()).unwrap_or(Equal)
        }
        (Data::Boxed(one), Data::Boxed(other)) => {
            poll()?;
            let mut orderings = one[here]
                .iter()
                .zip(&other[there])
                .map(|(one, other)| compare(one, other, collation));
            deeper(|| orderings.find(decisive)).unwrap_or(Ok(Equal))?
        }
        _ => {
            let mut orderings = here
                .zip(there)
                .map(|(here, there)| compare(&one.get(here), &other.get(there), collation));
            deeper(|| orderings.find(decisive)).unwrap_or(Ok(Equal))?
        }
    })
}
