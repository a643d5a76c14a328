//! Carrying an operation on atoms through arrays of any shape and depth.

use super::{Pairing, atom_dyadic, atom_monadic, kernel, quick_dyadic, quick_monadic};
use crate::array::{
    Array, ArrayModel, Data, Fills, Kind, Profile, Result, Value, check_size, deeper, poll,
    structure,
};
use crate::number::{Dyadic, Monadic};

type OnAtom<'a> = dyn FnMut(Value) -> Result<Value> + 'a;
type OnAtoms<'a> = dyn FnMut(Value, Value) -> Result<Value> + 'a;

pub(crate) fn monadic(operation: Monadic, right: Value, profile: &Profile) -> Result<Value> {
    pervade_monadic(Some(operation), right, profile, &mut |atom| {
        atom_monadic(operation, &atom, profile)
    })
}

pub(crate) fn dyadic(
    operation: Dyadic,
    left: Value,
    right: Value,
    profile: &Profile,
) -> Result<Value> {
    if let Some(data) = kernel::evaluate_short(operation, &left, &right, profile) {
        return Ok(shaped_like_either(left, right, data, profile));
    }
    let on_atoms = &mut |left, right| atom_dyadic(operation, &left, &right, profile);
    pair(Some(operation), left, right, profile, on_atoms)
}

/// Applies `on_atom` to every atom. If it extends `operation`, giving the same result wherever that
/// has one, then naming the operation lets the kernels do the work; failures are left to `on_atom`.
pub(crate) fn pervade_monadic(
    operation: Option<Monadic>,
    right: Value,
    profile: &Profile,
    on_atom: &mut OnAtom,
) -> Result<Value> {
    let Value::Array(array) = &right else {
        let quick = operation.and_then(|operation| quick_monadic(operation, &right, profile));
        return quick.map_or_else(|| on_atom(right), Ok);
    };
    let kind = array.kind();
    match operation {
        Some(Monadic::Conjugate | Monadic::Floor | Monadic::Ceiling) if kind.is_integer() => {
            return Ok(right);
        }
        Some(Monadic::Abs | Monadic::Sign) if kind == Kind::Bits => return Ok(right),
        Some(Monadic::OneMinus | Monadic::Not | Monadic::BooleanNot)
            if kind == Kind::Bits && array.len() > 64 =>
        {
            let mut array = right.into_array();
            check_size(array.len() / 8, kind)?;
            if let Data::Bits(bits) = array.data_mut() {
                bits.invert();
            }
            return Ok(array.into());
        }
        Some(operation)
            if let Some(data) = kernel::evaluate_short_monadic(operation, &right, profile) =>
        {
            return Ok(shaped_like(right, data, profile));
        }
        _ => {}
    }
    if let Some(data) = operation
        .and_then(|operation| kernel::evaluate_monadic(operation, &right, &profile.numbers))
    {
        return Ok(shaped_like(right, data, profile));
    }
    let mut apply = |element| match profile.arrays {
        ArrayModel::Flat => on_atom(element),
        _ => pervade_monadic(operation, element, profile, on_atom),
    };
    let data = deeper(|| collect(array.len(), |index| apply(array.get(index))))?;
    let result = Array::new(array.shape(), data);
    Ok(with_fill(result, [&right], profile, |[fill], profile| {
        pervade_monadic(operation, fill, profile, on_atom)
    }))
}

/// Like [`pervade_monadic`], pairing elements by the profile's rule of agreement.
pub(crate) fn pervade_dyadic(
    operation: Option<Dyadic>,
    left: Value,
    right: Value,
    profile: &Profile,
    on_atoms: &mut OnAtoms,
) -> Result<Value> {
    let short = |operation| kernel::evaluate_short(operation, &left, &right, profile);
    match operation.and_then(short) {
        Some(data) => Ok(shaped_like_either(left, right, data, profile)),
        None => pair(operation, left, right, profile, on_atoms),
    }
}

#[inline(never)]
fn pair(
    operation: Option<Dyadic>,
    left: Value,
    right: Value,
    profile: &Profile,
    on_atoms: &mut OnAtoms,
) -> Result<Value> {
    if left.as_array().is_none() && right.as_array().is_none() {
        let quick = operation.and_then(|operation| quick_dyadic(operation, &left, &right, profile));
        return quick.map_or_else(|| on_atoms(left, right), Ok);
    }
    let pairing = Pairing::new(left.shape(), right.shape(), profile.agreement)?;
    let by_kernel =
        |operation| kernel::evaluate_dyadic(operation, &left, &right, &pairing, profile);
    if let Some(data) = operation.and_then(by_kernel) {
        return Ok(assemble(pairing.shape, data, profile));
    }
    let mut apply = |left, right| match profile.arrays {
        ArrayModel::Flat => on_atoms(left, right),
        _ => pervade_dyadic(operation, left, right, profile, on_atoms),
    };
    let data = deeper(|| {
        let (mut lefts, mut rights) = (pairing.left.indices(), pairing.right.indices());
        collect(pairing.count, |_| {
            apply(element(&left, lefts.advance()), element(&right, rights.advance()))
        })
    })?;
    let result = Array::new(pairing.shape, data);
    Ok(with_fill(result, [&left, &right], profile, |[left, right], profile| {
        pervade_dyadic(operation, left, right, profile, on_atoms)
    }))
}

/// The element at a ravel index, where an atom is its own only element.
#[inline(always)]
pub(crate) fn element(value: &Value, index: usize) -> Value {
    match value {
        Value::Array(array) => array.get(index),
        atom => atom.clone(),
    }
}

/// Gathers `count` elements that may be of any size, and may take any time to make.
#[inline]
pub(crate) fn collect(
    count: usize,
    mut element: impl FnMut(usize) -> Result<Value>,
) -> Result<Data> {
    /// So few are gathered as values and narrowed once, which costs less than widening.
    const FEW: usize = 16;
    check_size(count, Kind::I64)?;
    let mut data = Data::default();
    for index in 0..count {
        poll()?;
        let element = element(index)?;
        if index == 0 {
            let kind = if count <= FEW { Kind::Boxed } else { Kind::of(&element) };
            std::mem::replace(&mut data, Data::with_capacity(kind, count)).discard();
        }
        data.push_inlined(element);
    }
    Ok(match data {
        Data::Boxed(items) if count <= FEW => items.into_vec().into(),
        data => data,
    })
}

/// An array, from its parts, as a value: in the nested model, a simple scalar is an atom.
#[inline]
pub(crate) fn assemble(shape: impl AsRef<[usize]>, data: Data, profile: &Profile) -> Value {
    structure::to_value(Array::new(shape, data), profile)
}

/// [`assemble`] with the shape of a flat array, and in its allocation if nothing else refers to it.
#[inline(always)]
fn shaped_like(model: Value, data: Data, profile: &Profile) -> Value {
    match model {
        Value::Array(array) => array.with_data(data).into(),
        _ => assemble([], data, profile),
    }
}

#[inline(always)]
fn shaped_like_either(left: Value, right: Value, data: Data, profile: &Profile) -> Value {
    let is_left = matches!(&left, Value::Array(left) if left.references() == 1) || right.is_plain();
    let (model, other) = if is_left { (left, right) } else { (right, left) };
    other.discard();
    shaped_like(model, data, profile)
}

/// Gives a result the fill that `apply` makes of the fills of the arguments, where it needs one.
fn with_fill<const N: usize>(
    result: Array,
    arguments: [&Value; N],
    profile: &Profile,
    apply: impl FnOnce([Value; N], &Profile) -> Result<Value>,
) -> Value {
    let arrays = || arguments.iter().filter_map(|argument| argument.as_array());
    let has_record = || arrays().any(|array| array.recorded_fill().is_some());
    let is_wanted = match profile.fills {
        Fills::Simple => false,
        Fills::Prototype => result.is_empty(),
        Fills::Recorded => result.is_empty() || (result.kind() == Kind::Boxed && has_record()),
    };
    if !is_wanted {
        return structure::to_value(result, profile);
    }
    if !result.is_empty() && arrays().all(is_modelled_on_first) {
        let model = result.get(0);
        return result.with_fill(Some(model)).into();
    }
    // The fills inside a fill would double the work at each level.
    let fills = if result.is_empty() { profile.fills } else { Fills::Simple };
    let fill = |argument: &Value| structure::fill_of(&argument.clone().into_array(), profile);
    let found: Option<Vec<Value>> = arguments.into_iter().map(fill).collect();
    let found = found.and_then(|found| found.try_into().ok());
    let model =
        found.and_then(|found| deeper(|| apply(found, &Profile { fills, ..profile.clone() })).ok());
    result.with_fill(model.or((fills == Fills::Prototype).then_some(Value::Int(0)))).into()
}

/// Whether the fill is the blank form of the first element.
fn is_modelled_on_first(array: &Array) -> bool {
    match (array.data(), array.recorded_fill()) {
        (Data::Boxed(items), Some(Value::Array(model))) => {
            items[0].as_array().is_some_and(|first| first.identity() == model.identity())
        }
        _ => array.kind() != Kind::Boxed,
    }
}
