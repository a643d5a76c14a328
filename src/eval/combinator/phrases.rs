//! Arithmetic on cells that one kernel can do for all of them at once.
//!
//! That is a scalar function, a fold or scan of one, or a fold atop one, which on the rows of one
//! matrix and the whole of another is their inner product.

use super::scalar_dyad;
use crate::array::arithmetic::kernel::{self, Folding};
use crate::array::arithmetic::{Pairing, Spread, assemble};
use crate::array::structure::{self, Indexing};
use crate::array::{
    Agreement, Header, Kind, Layout, Profile, Shape, Value, copy_shape, element_count,
};
use crate::eval::{Argument, Idiom};
use crate::number::Dyadic;

/// The frames must already be known to agree.
pub(super) fn on_all_cells(
    function: &Value,
    left: Option<Argument>,
    right: Argument,
    profile: &Profile,
) -> Option<Value> {
    let Some(left) = left else {
        return monadic(function, right, profile);
    };
    if let Some(operation) = scalar_dyad(function) {
        return scalar(operation, left, right, profile);
    }
    let (Idiom::Atop, outer, inner) = Idiom::of_derived(function)? else {
        return None;
    };
    let (Idiom::Fold | Idiom::Insert, ..) = Idiom::of_derived(outer)? else {
        return None;
    };
    let pair = scalar_dyad(inner)?;
    product(outer, pair, left, right, profile).or_else(|| {
        monadic(outer, (&scalar(pair, left, right, profile)?, left.1.max(right.1)), profile)
    })
}

/// How a modifier folds cells of this rank, if it is a fold and its operand a scalar function.
fn folding(idiom: Idiom, operand: &Value, cell_rank: usize) -> Option<Folding> {
    let fits =
        (idiom == Idiom::Insert && cell_rank > 0) || (idiom == Idiom::Fold && cell_rank == 1);
    fits.then_some(Folding { operation: scalar_dyad(operand)?, is_from_left: false })
}

fn monadic(function: &Value, right: Argument, profile: &Profile) -> Option<Value> {
    if let Value::Primitive(primitive) = function {
        let data = kernel::evaluate_monadic(primitive.scalar_monad?, right.0, &profile.numbers)?;
        return Some(right.0.as_array()?.plain_header().array(data).into());
    }
    let (idiom, operand, _) = Idiom::of_derived(function)?;
    along(idiom, operand, right, profile)
}

/// A fold or scan of every cell by a scalar function, or by one that only moves its arguments.
pub(super) fn along(
    idiom: Idiom,
    operand: &Value,
    (right, axis): Argument,
    profile: &Profile,
) -> Option<Value> {
    let (array, context) = (right.as_array()?, &profile.numbers);
    let layout = Layout::of(array.shape(), axis)?;
    let is_moved = is_flat(right) && scalar_dyad(operand).is_none();
    let result = match (idiom, Idiom::of_dyad(operand), &array.shape()[axis..]) {
        (Idiom::Scan, Some(Idiom::Right), _) if is_moved => array.clone(),
        (Idiom::Scan, ..) => array.plain_header().array(kernel::scan(
            scalar_dyad(operand)?,
            array.data(),
            layout,
            None,
            context,
        )?),
        (Idiom::Insert, Some(Idiom::Join), [length]) if is_moved && *length > 1 => array.clone(),
        (Idiom::Insert, Some(Idiom::Join), [length, rows, cell @ ..]) if is_moved => {
            let frame = [&array.shape()[..axis], &[length * rows]].concat();
            array.clone().with_header(Header::joined(&frame, cell))
        }
        (Idiom::Insert, Some(side @ (Idiom::Left | Idiom::Right)), _)
        | (Idiom::Fold, Some(side @ (Idiom::Left | Idiom::Right)), [_])
            if is_moved =>
        {
            let index = if side == Idiom::Left { 0 } else { layout.length - 1 };
            structure::select(array, axis, &index.into(), Indexing::FROM_ZERO, profile).ok()?
        }
        _ => {
            let folding = folding(idiom, operand, array.rank() - axis)?;
            Header::without_axis(array.shape(), axis).array(kernel::reduce(
                folding,
                array.data(),
                layout,
                context,
            )?)
        }
    };
    Some(structure::to_value(result, profile))
}

/// Whether a value is a number or a character, or an array that has some and nothing else.
#[inline]
pub(super) fn is_flat(value: &Value) -> bool {
    match value {
        Value::Array(array) => array.kind() != Kind::Boxed && !array.is_empty(),
        atom => Kind::of(atom) != Kind::Boxed,
    }
}

fn scalar(operation: Dyadic, left: Argument, right: Argument, profile: &Profile) -> Option<Value> {
    // An atom meets every element, however they are divided into cells.
    let is_atom = |(value, _): Argument| value.as_array().is_none();
    if is_atom(left) != is_atom(right) && is_flat(left.0) && is_flat(right.0) {
        let (mut x, mut y) = (left.0.clone(), right.0.clone());
        if let Some(result) = kernel::evaluate_short(operation, &mut x, &mut y, profile) {
            return Some(structure::to_value(result, profile));
        }
    }
    let [x, y] = [left, right].map(|(value, axes)| value.shape().split_at(axes));
    let frame = if x.0.len() > y.0.len() { x.0 } else { y.0 };
    let cell = if x.1.len() > y.1.len() { x.1 } else { y.1 };
    let mut shape = copy_shape(frame);
    cell.iter().for_each(|length| shape.push(*length));
    let count = element_count(&shape).ok().filter(|count| *count > 0)?;
    let spread = |(own_frame, own_cell): (&[usize], &[usize])| match (own_frame, own_cell) {
        ([], []) => Some(Spread::Single),
        (_, []) if own_frame.iter().product::<usize>() == count => Some(Spread::Whole),
        (_, []) => Some(Spread::Repeat(count / own_frame.iter().product::<usize>())),
        _ if !own_cell.iter().eq(cell) => None,
        _ if own_frame.iter().eq(frame) => Some(Spread::Whole),
        _ => own_frame.is_empty().then(|| Spread::Cycle(cell.iter().product())),
    };
    let pairing = Pairing { left: spread(x)?, right: spread(y)?, shape, count };
    let data = kernel::evaluate_dyadic(operation, left.0, right.0, &pairing, profile)?;
    Some(assemble(pairing.shape, data, profile))
}

fn product(
    fold: &Value,
    pair: Dyadic,
    left: Argument,
    right: Argument,
    profile: &Profile,
) -> Option<Value> {
    let (x, y) = (left.0.as_array()?, right.0.as_array()?);
    let ((rows, &[length]), (&height, columns)) =
        (x.shape().split_at(left.1), y.shape().split_first()?)
    else {
        return None;
    };
    let agrees = columns.is_empty() || profile.agreement == Agreement::Leading;
    let (idiom, operand, _) = Idiom::of_derived(fold)?;
    let folding =
        folding(idiom, operand, y.rank()).filter(|_| right.1 == 0 && length == height && agrees)?;
    let axes =
        Layout { outer: element_count(rows).ok()?, length, inner: element_count(columns).ok()? };
    let data = kernel::inner_product(folding, pair, x.data(), y.data(), axes, &profile.numbers)?;
    Some(assemble(rows.iter().chain(columns).copied().collect::<Shape>(), data, profile))
}
