//! Carrying an operation on atoms through arrays of any shape and depth.

use super::{Pairing, atom_dyadic, atom_monadic, kernel, quick_dyadic, quick_monadic, tabulate};
use crate::array::{
    Array, ArrayModel, Data, Fills, Header, Kind, Profile, Result, Value, check_size, deeper,
    structure,
};
use crate::number::{Dyadic, Monadic};

type OnAtom<'a> = dyn FnMut(Value) -> Result<Value> + 'a;
type OnAtoms<'a> = dyn FnMut(Value, Value) -> Result<Value> + 'a;

#[inline(never)]
pub(crate) fn monadic(operation: Monadic, mut right: Value, profile: &Profile) -> Result<Value> {
    if let Some(result) = on_short(operation, &mut right, profile) {
        right.discard();
        return Ok(result.into());
    }
    each_monadic(Some(operation), right, profile, &mut |atom| {
        atom_monadic(operation, &atom, profile)
    })
}

#[inline(never)]
pub(crate) fn dyadic(
    operation: Dyadic,
    mut left: Value,
    mut right: Value,
    profile: &Profile,
) -> Result<Value> {
    if let Some(result) = kernel::evaluate_short(operation, &mut left, &mut right, profile) {
        left.discard();
        right.discard();
        return Ok(result.into());
    }
    let on_atoms = &mut |left, right| atom_dyadic(operation, &left, &right, profile);
    each_dyadic(Some(operation), left, right, profile, on_atoms)
}

/// The result for an array that the operation leaves as it is, or that is short.
#[inline(always)]
fn on_short(operation: Monadic, right: &mut Value, profile: &Profile) -> Option<Array> {
    let is_unchanged = match (operation, right.as_array()?.kind()) {
        (Monadic::Conjugate | Monadic::Floor | Monadic::Ceiling, kind) => kind.is_integer(),
        (Monadic::Abs | Monadic::Sign, kind) => kind == Kind::Bits,
        _ => false,
    };
    match is_unchanged {
        true => Some(right.take().into_array()),
        false => kernel::evaluate_short_monadic(operation, right, profile),
    }
}

/// Applies `on_atom` to every atom. If it extends `operation`, giving the same result wherever that
/// has one, then naming the operation lets the kernels do the work; failures are left to `on_atom`.
pub(crate) fn pervade_monadic(
    operation: Option<Monadic>,
    mut right: Value,
    profile: &Profile,
    on_atom: &mut OnAtom,
) -> Result<Value> {
    let Some(result) = operation.and_then(|operation| on_short(operation, &mut right, profile))
    else {
        return each_monadic(operation, right, profile, on_atom);
    };
    right.discard();
    Ok(result.into())
}

#[inline(never)]
fn each_monadic(
    operation: Option<Monadic>,
    right: Value,
    profile: &Profile,
    on_atom: &mut OnAtom,
) -> Result<Value> {
    let Value::Array(array) = &right else {
        let quick = operation.and_then(|operation| quick_monadic(operation, &right, profile));
        return quick.map_or_else(|| on_atom(right), Ok);
    };
    if let (Some(Monadic::OneMinus | Monadic::Not | Monadic::BooleanNot), Kind::Bits) =
        (operation, array.kind())
    {
        let mut array = right.into_array();
        check_size(array.len() / 8, Kind::Bits)?;
        if let Data::Bits(bits) = array.data_mut() {
            bits.invert();
        }
        return Ok(array.into());
    }
    if let Some(data) = operation
        .and_then(|operation| kernel::evaluate_monadic(operation, &right, &profile.numbers))
    {
        return Ok(array.plain_header().array(data).into());
    }
    let mut apply = |element| match profile.arrays {
        ArrayModel::Flat => on_atom(element),
        _ => pervade_monadic(operation, element, profile, on_atom),
    };
    let result = deeper(|| tabulate(array.plain_header(), |index| apply(array.get(index))))?;
    Ok(with_fill(result, [&right], profile, |[fill], profile| {
        pervade_monadic(operation, fill, profile, on_atom)
    }))
}

/// Like [`pervade_monadic`], pairing elements by the profile's rule of agreement.
pub(crate) fn pervade_dyadic(
    operation: Option<Dyadic>,
    mut left: Value,
    mut right: Value,
    profile: &Profile,
    on_atoms: &mut OnAtoms,
) -> Result<Value> {
    let short = |operation| kernel::evaluate_short(operation, &mut left, &mut right, profile);
    let Some(result) = operation.and_then(short) else {
        return each_dyadic(operation, left, right, profile, on_atoms);
    };
    left.discard();
    right.discard();
    Ok(result.into())
}

#[inline(never)]
fn each_dyadic(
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
    let result = deeper(|| {
        let (mut lefts, mut rights) = (pairing.left.indices(), pairing.right.indices());
        tabulate(Header::of(&pairing.shape), |_| {
            apply(element(&left, lefts.advance()), element(&right, rights.advance()))
        })
    })?;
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

/// An array, from its parts, as a value: in the nested model, a simple scalar is an atom.
#[inline]
pub(crate) fn assemble(shape: impl AsRef<[usize]>, data: Data, profile: &Profile) -> Value {
    structure::to_value(Array::new(shape, data), profile)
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
