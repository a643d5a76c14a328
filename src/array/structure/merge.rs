//! Turning the elements of an array into its cells.

use std::borrow::Cow;

use super::create::repeat;
use super::fill::{common_model, model_of, padding, with_model};
use super::layout::{concatenated, shapes_differ};
use super::take::{take, with_rank};
use crate::array::making::Piece;
use crate::array::{
    Array, ArrayModel, Data, Header, Kind, Profile, Result, Shape, Value, check_size, element_count,
};

/// Adds the axes of the elements, which must all have one shape, to those of the array.
pub(crate) fn merge(array: Array, profile: &Profile) -> Result<Array> {
    let Data::Boxed(items) = array.data() else {
        return Ok(array);
    };
    let Some(cell) = items.first().map(Value::shape) else {
        return Ok(merge_nothing(array, profile));
    };
    if let Some(odd) = items.iter().find(|item| !item.shape().iter().eq(cell)) {
        return Err(shapes_differ(cell, odd.shape()));
    }
    Parts::of(items, profile).in_sequence(items, concatenated(&[array.shape(), cell]), profile)
}

/// The same, after giving each element the greatest rank, and padding it to the greatest lengths.
pub(crate) fn mix(array: Array, profile: &Profile) -> Result<Array> {
    let Data::Boxed(items) = array.data() else {
        return Ok(array);
    };
    if items.windows(2).all(|pair| pair[0].shape() == pair[1].shape()) {
        return merge(array, profile);
    }
    let rank = items.iter().map(Value::rank).max().unwrap_or(0);
    let mut cell = Shape::from_elem(0, rank);
    for item in items {
        let lengths = item.shape().iter().rev().chain(std::iter::repeat(&1));
        cell.iter_mut()
            .rev()
            .zip(lengths)
            .for_each(|(greatest, length)| *greatest = (*greatest).max(*length));
    }
    let shape = concatenated(&[array.shape(), &cell]);
    let parts = Parts::of(items, profile);
    check_size(element_count(&shape)?, parts.kind)?;
    let counts: Vec<i64> = cell.iter().map(|length| *length as i64).collect();
    // In the flat model an empty array has no sort of its own, and is padded as the others are.
    let mut arrays = items.iter().filter_map(Value::as_array);
    let model = arrays.find(|own| !own.is_empty()).filter(|_| profile.arrays == ArrayModel::Flat);
    let pad = |item: &Value| match (item.clone().into_array(), model) {
        (own, Some(model)) if own.is_empty() => {
            repeat(padding(model, profile), &cell).map(Value::from)
        }
        (own, _) => take(with_rank(own, rank), &counts, profile).map(Value::from),
    };
    let padded = items.iter().map(pad).collect::<Result<Vec<_>>>()?;
    Parts::of(&padded, profile).in_sequence(&padded, shape, profile)
}

/// An empty array merges as if it were made of its fill.
fn merge_nothing(array: Array, profile: &Profile) -> Array {
    let Some(Value::Array(model)) = array.recorded_fill() else {
        return array;
    };
    Array::new(concatenated(&[array.shape(), model.shape()]), Data::default())
        .with_fill(model_of(model, profile))
}

pub(super) fn elements(array: &Array) -> Cow<'_, [Value]> {
    match array.data() {
        Data::Boxed(items) => Cow::Borrowed(items),
        flat => Cow::Owned(flat.iter().collect()),
    }
}

/// What some values have in common, as the parts of one array.
pub(super) struct Parts {
    pub kind: Kind,
    model: Option<Value>,
}

impl Parts {
    pub fn of(items: &[Value], profile: &Profile) -> Parts {
        let kind_of = |item: &Value| match item {
            Value::Array(array) => (!array.is_empty()).then(|| array.kind()),
            atom => Some(Kind::of(atom)),
        };
        let kind = items.iter().filter_map(kind_of).reduce(Kind::join);
        if let Some(kind) = kind.filter(|kind| *kind != Kind::Boxed) {
            return Parts { kind, model: None };
        }
        let model_of = |item: &Value| {
            item.as_array().map_or_else(|| Some(item.clone()), |array| model_of(array, profile))
        };
        let mut models =
            items.iter().filter(|item| kind.is_none() || kind_of(item).is_some()).map(model_of);
        let first = models.next().flatten();
        let model = first.and_then(|first| {
            models.try_fold(first, |model, next| common_model(Some(model), next, profile))
        });
        let kept = kind.is_none() || profile.fills == crate::array::Fills::Recorded;
        Parts { kind: Kind::Boxed, model: model.filter(|_| kept) }
    }

    /// The array whose ravel is those of the items, one after another.
    pub fn in_sequence(self, items: &[Value], shape: Shape, profile: &Profile) -> Result<Array> {
        let count = element_count(&shape)?;
        check_size(count, self.kind)?;
        let array = Header::of(&shape).written(|data| {
            data.put_room(self.kind, count);
            items.iter().for_each(|item| Piece::of(item).append_to(data));
        });
        Ok(if self.kind == Kind::Boxed { with_model(array, self.model, profile) } else { array })
    }

    pub fn finish(self, shape: Shape, data: Data, profile: &Profile) -> Array {
        let array = Array::new(shape, data);
        if self.kind == Kind::Boxed { with_model(array, self.model, profile) } else { array }
    }
}
