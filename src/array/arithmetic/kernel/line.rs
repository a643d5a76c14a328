//! The commonest folds and scans of a list that fits the cache, with nothing to prepare.
//!
//! Each function gives `None` for whatever it does not cover, which `fold` and `scan` then do.

use super::Folding;
use super::compare::truth_table;
use super::dyadic::on_atoms;
use super::fold::{BLOCK, best, total};
use super::lane::{Integer, Lane};
use super::packed::{self, AND, NOT_EQUAL, OR};
use crate::array::{Array, Bits, Data, Value};
use crate::number::{Context, Dyadic, double};

/// So few elements are not worth the start of a vector loop.
const FEW: usize = 16;
/// The same for a scan, whose vector loop gains less.
const FEW_SCANNED: usize = 96;

/// The fold of some bits or narrow integers, by an operation whose order makes no difference.
#[inline]
pub(super) fn fold(operation: Dyadic, data: &Data) -> Option<i64> {
    match data {
        Data::Bits(bits) => fold_bits(operation, bits),
        Data::I8(items) => fold_integers::<_, i16>(operation, items, 256),
        Data::I16(items) => fold_integers::<_, i32>(operation, items, BLOCK),
        Data::I32(items) => fold_integers::<_, i64>(operation, items, BLOCK),
        _ => None,
    }
}

#[inline]
fn fold_bits(operation: Dyadic, bits: &Bits) -> Option<i64> {
    Some(match truth_table(operation) {
        _ if bits.len() == 0 => return None,
        Some(AND) => bits.position(false).is_none().into(),
        Some(OR) => bits.position(true).is_some().into(),
        Some(NOT_EQUAL) => bits.count_ones() as i64 % 2,
        _ => (operation == Dyadic::Add).then(|| bits.count_ones() as i64)?,
    })
}

/// A sum of `piece` items fits the type `Sum`.
#[inline]
fn fold_integers<T: Integer, Sum: Integer>(
    operation: Dyadic,
    items: &[T],
    piece: usize,
) -> Option<i64> {
    let mut numbers = items.iter().map(|item| item.cast::<i64>());
    match (operation, items.len()) {
        (_, 0 | BLOCK..) => None,
        (Dyadic::Add, ..=FEW) => Some(numbers.sum()),
        (Dyadic::Min, ..=FEW) => numbers.min(),
        (Dyadic::Max, ..=FEW) => numbers.max(),
        (Dyadic::Add, _) => Some(total::<T, Sum>(items, piece)),
        (Dyadic::Min | Dyadic::Max, _) => best(items, operation == Dyadic::Max).map(T::cast),
        // With no 0, no partial product is larger than the whole, so none rounds in any order.
        (Dyadic::Multiply, ..=FEW) => numbers.try_fold(1i64, |product, item| {
            let is_exact = |product: &i64| product.unsigned_abs() < 1 << 52 && *product != 0;
            product.checked_mul(item).filter(is_exact)
        }),
        _ => None,
    }
}

/// The fold of a few numbers of any kind, one step at a time.
pub(super) fn fold_stepwise(
    folding: Folding,
    data: &Data,
    initial: Option<&Value>,
    context: &Context,
) -> Option<Value> {
    let count = data.len();
    let mut items =
        (0..count).map(|step| data.get(if folding.is_from_left { step } else { count - 1 - step }));
    let first =
        initial.cloned().or_else(|| items.next()).filter(|first| first.as_f64().is_some())?;
    items.try_fold(first, |result, item| {
        let (left, right) = if folding.is_from_left { (&result, &item) } else { (&item, &result) };
        let next = on_atoms(folding.operation, left, right, context);
        result.discard();
        item.discard();
        next
    })
}

/// The running fold from the left of a list that is not empty.
#[inline]
pub(crate) fn scan_list(operation: Dyadic, list: &Array, context: &Context) -> Option<Array> {
    let header = || list.plain_header();
    match (list.data(), truth_table(operation)) {
        (Data::Bits(bits), Some(table)) if bits.len() <= 64 => {
            Some(header().word(packed::scan_word(table, None, bits.first_word())))
        }
        _ if list.len() > FEW_SCANNED
            || !matches!(operation, Dyadic::Add | Dyadic::Min | Dyadic::Max) =>
        {
            None
        }
        (Data::Bits(bits), None) => {
            let mut sum = 0;
            Some(header().collected(bits.iter().map(|bit| {
                sum += i8::from(bit);
                sum
            })))
        }
        (Data::I8(items), _) => running::<_, i8>(operation, items, list)
            .or_else(|| running::<_, i16>(operation, items, list)),
        (Data::I16(items), _) => running::<_, i16>(operation, items, list)
            .or_else(|| running::<_, i32>(operation, items, list)),
        (Data::I32(items), _) => running::<_, i32>(operation, items, list),
        (Data::F64(items), _) if !context.finite && !context.complex => Some(match operation {
            Dyadic::Add => scanned(items, list, -0.0, |sum, item| sum + item),
            Dyadic::Min => scanned(items, list, items[0], double::min),
            _ => scanned(items, list, items[0], double::max),
        }),
        _ => None,
    }
}

/// The running sum, least or greatest, if it fits the type `R`.
#[inline(never)]
fn running<T: Integer, R: Integer>(operation: Dyadic, items: &[T], model: &Array) -> Option<Array> {
    let (first, mut faults) = (items[0].cast(), R::default());
    let results = match operation {
        Dyadic::Min => scanned(items, model, first, |least: R, item| least.min(item.cast())),
        Dyadic::Max => scanned(items, model, first, |greatest: R, item| greatest.max(item.cast())),
        _ => scanned(items, model, R::default(), |sum, item| {
            let (sum, fault) = sum.add(item.cast());
            faults |= fault;
            sum
        }),
    };
    (faults == R::default()).then_some(results)
}

#[inline(always)]
fn scanned<T: Copy, R: Lane>(
    items: &[T],
    model: &Array,
    mut result: R,
    mut step: impl FnMut(R, T) -> R,
) -> Array {
    model.plain_header().collected(items.iter().map(move |item| {
        result = step(result, *item);
        result
    }))
}
