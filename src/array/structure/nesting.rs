//! How deeply a value is nested, and its atoms as one list.
//!
//! Measurements of shared arrays are remembered, so a value that doubles at each level is
//! measured in linear time.

use foldhash::HashMap;

use super::fill::{model_of, with_model};
use crate::array::{Array, Data, Kind, Profile, Result, Value, check_size, deeper};

#[derive(Clone, Copy)]
struct Nesting {
    depth: usize,
    uniform: bool,
    atoms: usize,
    /// The kind that holds all the atoms, if there are any.
    kind: Option<Kind>,
}

/// 0 for an atom, and otherwise one more than the greatest depth of an element.
#[inline]
pub(crate) fn depth(value: &Value) -> usize {
    match value {
        Value::Array(array) if array.kind() == Kind::Boxed => measure(value, &mut None).depth,
        flat => flat.as_array().is_some().into(),
    }
}

/// Whether, at every level, the elements of each array are equally deep.
pub(crate) fn is_uniform(value: &Value) -> bool {
    measure(value, &mut None).uniform
}

#[inline]
fn measure(value: &Value, shared: &mut Option<HashMap<usize, Nesting>>) -> Nesting {
    match value {
        Value::Array(array) => match array.data() {
            Data::Boxed(items) => deeper(|| measure_boxed(array, items, shared)),
            flat => Nesting {
                depth: 1,
                uniform: true,
                atoms: flat.len(),
                kind: (!flat.is_empty()).then(|| flat.kind()),
            },
        },
        atom => Nesting { depth: 0, uniform: true, atoms: 1, kind: Some(Kind::of(atom)) },
    }
}

fn measure_boxed(
    array: &Array,
    items: &[Value],
    shared: &mut Option<HashMap<usize, Nesting>>,
) -> Nesting {
    if let Some(known) = shared.as_ref().and_then(|shared| shared.get(&array.identity())) {
        return *known;
    }
    let beside = |one: Nesting, other: Nesting| Nesting {
        depth: one.depth.max(other.depth),
        uniform: one.uniform && other.uniform && one.depth == other.depth,
        atoms: one.atoms.saturating_add(other.atoms),
        kind: one.kind.into_iter().chain(other.kind).reduce(Kind::join),
    };
    let inner = items.iter().map(|item| measure(item, shared)).reduce(beside);
    let mut nesting = inner.unwrap_or(Nesting { depth: 0, uniform: true, atoms: 0, kind: None });
    nesting.depth += 1;
    if array.is_shared() && nesting.depth > 2 {
        shared.get_or_insert_default().insert(array.identity(), nesting);
    }
    nesting
}

/// The list of all the atoms in a value, in order.
pub(crate) fn enlist(value: &Value, profile: &Profile) -> Result<Array> {
    let Nesting { atoms, kind, .. } = measure(value, &mut None);
    let Some(kind) = kind else {
        return Ok(Array::list(Data::default()).with_fill(innermost_model(value, profile)));
    };
    check_size(atoms, kind)?;
    let mut data = Data::with_capacity(kind, atoms);
    let mut pending = vec![std::slice::from_ref(value).iter()];
    while let Some(items) = pending.last_mut() {
        match items.next() {
            None => pending.truncate(pending.len() - 1),
            Some(Value::Array(array)) => match array.data() {
                Data::Boxed(items) => {
                    crate::array::poll()?;
                    pending.push(items.iter());
                }
                flat => data.extend_from(flat, 0..flat.len()),
            },
            Some(atom) => data.push(atom.clone()),
        }
    }
    Ok(with_model(Array::list(data), None, profile))
}

fn innermost_model(value: &Value, profile: &Profile) -> Option<Value> {
    let mut model = value.clone();
    while let Value::Array(array) = &model {
        model = if array.is_empty() { model_of(array, profile)? } else { array.get(0) };
    }
    Some(model)
}
