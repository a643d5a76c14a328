//! The modifiers that put a function between the elements or the cells of an array.

use super::adapters::at_least_list;
use super::arguments::{finish, list, unwrapped, with_axis};
use super::form::{self, conjoined, dyad_of};
use super::join::CATENATE_CELLS;
use super::numeric::MATRIX_DIVIDE;
use super::slice::SHIFT_BEFORE;
use super::turn::REVERSE_AXES;
use super::{inverse, scalar};
use crate::array::{Array, Error, Result, Shape, Value, structure};
use crate::eval::combinator::{self, Fold};
use crate::eval::{Idiom, Known, Machine, Primitive};
use crate::number::Dyadic;

pub(super) static ALL: &[&Primitive] =
    &[&SUM, &PRODUCT, &FOLD_LEFT, &FOLD_RIGHT, &FOLD_LIST, &FOLD_CELLS, &SCAN, &SCAN_CELLS, &INNER];

pub(crate) static SUM: Primitive = Primitive::named("sum")
    .help("The sum of the cells of y.")
    .examples("sum 1 2 3\n\t6")
    .monad(|machine, right| total(machine, Dyadic::Add, right));

pub(crate) static PRODUCT: Primitive = Primitive::named("product")
    .help("The product of the cells of y.")
    .examples("product 2 3 4\n\t24")
    .monad(|machine, right| total(machine, Dyadic::Multiply, right));

pub(crate) static FOLD_LEFT: Primitive = Primitive::named("fold-left")
    .help("f between the cells of y, from the left, starting with x if there is one.")
    .examples("subtract fold-left 1 2 3\n\t-4")
    .adverb(|machine, function, left, right| {
        fold(machine, function, Fold::from_left(form::identity).starting_with(left), right)
    });

pub(crate) static FOLD_RIGHT: Primitive = Primitive::named("fold-right")
    .help("f between the cells of y, from the right, starting with x if there is one.")
    .examples("subtract fold-right 1 2 3\n\t2")
    .idiom(Idiom::Fold)
    .adverb(|machine, function, left, right| {
        fold(machine, function, Fold::from_right(form::identity).starting_with(left), right)
    });

pub(crate) static FOLD_LIST: Primitive = Primitive::named("fold-list")
    .help("Like fold-right, but y must be a list, and only an identity that works on the right counts.")
    .examples("subtract fold-list 1 2 3\n\t2")
    .idiom(Idiom::Fold)
    .adverb(|machine, function, left, right| {
        let how = Fold::from_right(right_identity).starting_with(left);
        combinator::fold(machine, function, &list(right, "the argument of a fold")?, how)
    });

pub(crate) static FOLD_CELLS: Primitive = Primitive::named("fold-cells")
    .help("Like fold-list, between the major cells of an array of any rank from 1.")
    .examples("add fold-cells 2 2 reshape 1 2 3 4\n\t4 6")
    .idiom(Idiom::Insert)
    .adverb(|machine, function, left, right| {
        let array = with_axis(right, "the argument of an insert")?;
        match (array.shape(), left) {
            ([0, _, cell @ ..], None) if function.is_primitive(&CATENATE_CELLS) => {
                let shape: Shape = std::iter::once(0).chain(cell.iter().copied()).collect();
                Ok(array.with_shape(shape).into())
            }
            ([0, ..], None) if let Some(whole @ Value::Array(_)) = right_identity(function) => {
                Ok(whole)
            }
            (_, left) => combinator::insert(
                machine,
                function,
                &array,
                Fold::from_right(right_identity).starting_with(left),
            ),
        }
    });

pub(crate) static SCAN: Primitive = Primitive::named("scan")
    .help("Each step of a fold from the left, starting with x if there is one.")
    .examples("add scan 1 2 3\n\t1 3 6")
    .idiom(Idiom::Scan)
    .adverb(|machine, function, left, right| {
        combinator::scan(machine, function, at_least_list(right), 0, left)
    })
    .undo_derived(undo_scan);

pub(crate) static SCAN_CELLS: Primitive = Primitive::named("scan-cells")
    .help("Like scan, but y must have an axis, and the result keeps its fill.")
    .examples("10 subtract scan-cells 1 2\n\t9 7")
    .idiom(Idiom::Scan)
    .adverb(|machine, function, left, right| {
        let array = scanned(left.as_ref(), right)?;
        let model = array
            .recorded_fill()
            .cloned()
            .or_else(|| array.kind().is_character().then(|| ' '.into()));
        match (array.is_empty(), model) {
            (true, _) => Ok(array.into()),
            (false, None) => combinator::scan(machine, function, array, 0, left),
            (false, model) => Ok(combinator::scan(machine, function, array, 0, left)?
                .into_array()
                .with_fill(model)
                .into()),
        }
    })
    .undo_derived(undo_scan);

pub(crate) static INNER: Primitive = Primitive::named("inner")
    .help("The inner product: g between rows and columns, folded with f.")
    .examples("1 2 add inner multiply 3 4\n\t[| 11]")
    .conjunction(|machine, function, pair, left, right| {
        let left = left.ok_or_else(|| Error::syntax("an inner product needs two arguments"))?;
        combinator::inner(machine, function, pair, left, right, Fold::from_right(form::identity))
    })
    .undo_derived(undo_inner);

fn total(machine: &mut Machine, operation: Dyadic, right: Value) -> Result<Value> {
    let (function, how) = (scalar::dyad(operation).into(), Fold::from_left(form::identity));
    unwrapped(
        combinator::insert(machine, &function, &at_least_list(right), how).map(Value::into_array),
    )
}

fn fold(machine: &mut Machine, function: &Value, how: Fold, right: Value) -> Result<Value> {
    match at_least_list(right) {
        list if list.rank() == 1 => combinator::fold(machine, function, &list, how),
        array => {
            unwrapped(combinator::insert(machine, function, &array, how).map(Value::into_array))
        }
    }
}

/// Those of `less` and `less-equal` work only on the left.
pub(super) fn right_identity(function: &Value) -> Option<Value> {
    match dyad_of(function).and_then(|primitive| primitive.scalar_dyad) {
        Some(Dyadic::Less | Dyadic::LessEqual) => None,
        _ => form::identity(function),
    }
}

/// The right argument of a scan, if the left one suits it.
fn scanned(left: Option<&Value>, right: Value) -> Result<Array> {
    let array = with_axis(right, "the argument of a scan")?;
    match left {
        Some(left) if left.shape() != &array.shape()[1..] => {
            Err(Error::length("a scan must start with the shape of a major cell"))
        }
        _ => Ok(array),
    }
}

fn undo_scan(
    machine: &mut Machine,
    function: &Value,
    _: &Value,
    known: Known,
    result: Value,
) -> Result<Value> {
    match known {
        Known::Nothing => differences(machine, function, scanned(None, result)?, 0),
        Known::Left(start) => {
            let array = scanned(Some(&start), result)?;
            if array.is_empty() {
                return Ok(array.into());
            }
            let previous = machine.dyad(&SHIFT_BEFORE, start, array.clone().into())?;
            undo_steps(machine, function, previous, array.into())
        }
        _ => Err(inverse::no_inverse()),
    }
}

/// Undoes a running fold along an axis: each cell comes from the result's and the one before it.
pub(super) fn differences(
    machine: &mut Machine,
    function: &Value,
    array: Array,
    axis: usize,
) -> Result<Value> {
    if array.is_empty() {
        return Ok(array.into());
    }
    let profile = &machine.profile;
    let part = |count| structure::drop_along(array.clone(), axis, count, profile).map(Value::from);
    let (first, earlier, later) =
        (structure::take_along(array.clone(), axis, 1, profile)?, part(-1)?, part(1)?);
    let rest = undo_steps(machine, function, earlier, later)?.into_array();
    finish(machine, structure::catenate(first, rest, axis, &machine.profile))
}

fn undo_steps(
    machine: &mut Machine,
    function: &Value,
    earlier: Value,
    later: Value,
) -> Result<Value> {
    match dyad_of(function).and_then(|primitive| primitive.scalar_dyad) {
        Some(_) if later.as_array().is_some_and(|later| !later.is_empty()) => {
            inverse::undo(machine, function, Some(earlier), later)
        }
        _ => combinator::each(machine, &inverse::of(function), Some(earlier), later),
    }
}

/// A matrix product is undone by a matrix division.
pub(super) fn undo_inner(
    machine: &mut Machine,
    fold: &Value,
    pair: &Value,
    known: Known,
    result: Value,
) -> Result<Value> {
    let operations = [fold, pair].map(|operand| dyad_of(operand)?.scalar_dyad);
    let proposal = match (&known, operations) {
        (Known::Left(left), [Some(Dyadic::Add), Some(Dyadic::Multiply)]) => {
            machine.dyad(&MATRIX_DIVIDE, result.clone(), left.clone())?
        }
        (Known::Right(right), [Some(Dyadic::Add), Some(Dyadic::Multiply)]) => {
            let target = machine.monad(&REVERSE_AXES, result.clone())?;
            let matrix = machine.monad(&REVERSE_AXES, right.clone())?;
            let solved = machine.dyad(&MATRIX_DIVIDE, target, matrix)?;
            machine.monad(&REVERSE_AXES, solved)?
        }
        _ => return Err(inverse::no_inverse()),
    };
    inverse::checked(machine, &conjoined(fold, &INNER, pair), known, proposal, &result)
}
