//! The modifiers that fold or scan the vectors along one axis, element by element.

use super::adapters::at_least_list;
use super::arguments::{
    as_array_beside, empty, finish, function, integer, needed, no_left, unwrap_line,
};
use super::axis::{ALONG_AXIS, Along};
use super::compose::{LEFT, RIGHT};
use super::form::{self, Form, dyad_of};
use super::{fold, inverse, join, replicate};
use crate::array::arithmetic::pervade_monadic;
use crate::array::{Array, Error, Result, Shape, Value, structure};
use crate::eval::combinator::{self, Fold};
use crate::eval::{Idiom, Known, Machine, Moves, Primitive};
use crate::number::Dyadic;

pub(super) static ALL: &[&Primitive] = &[
    &REDUCE_FIRST,
    &REDUCE_LAST,
    &SCAN_FIRST,
    &SCAN_LAST,
    &INNER_BOUNDED,
    &REDUCE_ROWS,
    &REDUCE_COLUMNS,
    &SCAN_ROWS,
    &SCAN_COLUMNS,
    &INNER_UNWRAPPED,
];

pub(crate) static REDUCE_FIRST: Primitive = Primitive::named("reduce-first")
    .help("f between the elements along the first axis of y, from the right. With x, between those of each window of x.")
    .examples("add reduce-first 2 2 reshape 1 2 3 4\n\t4 6")
    .moves(Moves::ElementsIf(keeps_an_end))
    .adverb(|machine, operand, left, right| reduce(machine, operand, left, right, Along::First))
    .along_axis(|machine, operand, axis, left, right| reduce(machine, operand, left, right, Along::Given(axis)));

pub(crate) static REDUCE_LAST: Primitive = Primitive::named("reduce-last")
    .help("Like reduce-first, along the last axis.")
    .examples("2 add reduce-last 1 2 3\n\t3 5")
    .moves(Moves::ElementsIf(keeps_an_end))
    .idiom(Idiom::Fold)
    .adverb(|machine, operand, left, right| reduce(machine, operand, left, right, Along::Last))
    .along_axis(|machine, operand, axis, left, right| {
        reduce(machine, operand, left, right, Along::Given(axis))
    });

pub(crate) static SCAN_FIRST: Primitive = Primitive::named("scan-first")
    .help("The fold from the right of each prefix along the first axis of y.")
    .examples("subtract scan-first 1 2 3\n\t1 -1 2")
    .adverb(|machine, operand, left, right| scan(machine, operand, left, right, Along::First))
    .along_axis(|machine, operand, axis, left, right| {
        scan(machine, operand, left, right, Along::Given(axis))
    })
    .undo_derived(|machine, operand, _, known, result| {
        undo_scan(machine, operand, known, result, Along::First)
    });

pub(crate) static SCAN_LAST: Primitive = Primitive::named("scan-last")
    .help("Like scan-first, along the last axis.")
    .examples("add scan-last 2 2 reshape 1 2 3 4\n\t1 3\n\t3 7")
    .adverb(|machine, operand, left, right| scan(machine, operand, left, right, Along::Last))
    .along_axis(|machine, operand, axis, left, right| {
        scan(machine, operand, left, right, Along::Given(axis))
    })
    .undo_derived(|machine, operand, _, known, result| {
        undo_scan(machine, operand, known, result, Along::Last)
    });

pub(crate) static INNER_BOUNDED: Primitive = Primitive::named("inner-bounded")
    .help("Like inner, but both operands must be functions, and the identities of min and max are finite.")
    .examples("1 2 add inner-bounded multiply 3 4\n\t[| 11]")
    .conjunction(|machine, fold, pair, left, right| {
        combinator::inner(machine, function(fold)?, function(pair)?, needed(left)?, right, Fold::from_right(bounded_identity))
    })
    .undo_derived(fold::undo_inner);

fn keeps_an_end(operand: &Value, has_width: bool) -> bool {
    !has_width && dyad_of(operand).is_some_and(|own| own == &LEFT || own == &RIGHT)
}

fn reduce(
    machine: &mut Machine,
    operand: &Value,
    width: Option<Value>,
    right: Value,
    along: Along,
) -> Result<Value> {
    let (operand, how) = (function(operand)?, Fold::from_right(bounded_identity));
    if let Some(width) = width {
        let (width, right) = (integer(machine, &width)?, at_least_list(right));
        let axis = along.axis(machine, right.rank())?;
        return combinator::reduce_windows(machine, operand, &right, axis, width, how);
    }
    let axis = along.axis(machine, right.rank().max(1))?;
    match right {
        Value::Array(array) if array.is_empty() => reduce_empty(machine, operand, array, axis),
        Value::Array(array) if array.rank() > 0 => match catenated(machine, operand, &array) {
            Some(joined) => joined,
            None => combinator::reduce(machine, operand, &array, axis, how),
        },
        scalar => Ok(scalar),
    }
}

/// A fold of catenation on a vector of vectors and scalars, in linear time.
fn catenated(machine: &Machine, operand: &Value, array: &Array) -> Option<Result<Value>> {
    join::catenation(operand)?;
    if array.rank() > 1 || array.len() < 2 || array.iter().any(|item| item.rank() > 1) {
        return None;
    }
    let mut items = array.iter().map(at_least_list);
    let first = items.next()?;
    let joined = items
        .try_fold(first, |joined, item| structure::catenate(joined, item, 0, &machine.profile));
    Some(joined.map(|joined| structure::enclose(joined.into(), &machine.profile)))
}

/// Each result is the prototype, with the identity of the function in place of each scalar.
fn reduce_empty(
    machine: &mut Machine,
    operand: &Value,
    array: Array,
    axis: usize,
) -> Result<Value> {
    let mut shape = Shape::from_slice(array.shape());
    shape.remove(axis);
    let prototype = structure::padding(&array, &machine.profile);
    let item = if shape.contains(&0) {
        prototype
    } else if let Some(along) = joining_axis(operand) {
        replicate::replicate_or_pad(machine, Value::Int(0), prototype, along)?
    } else {
        let missing =
            || Error::domain("this function has no identity, so it cannot reduce an empty array");
        match bounded_identity(operand).ok_or_else(missing)? {
            identity @ Value::Array(_) => identity,
            identity => {
                pervade_monadic(None, prototype, &machine.profile, &mut |_| Ok(identity.clone()))?
            }
        }
    };
    finish(machine, structure::repeat(item, &shape))
}

fn joining_axis(function: &Value) -> Option<Along<'_>> {
    match (join::catenation(function), Form::of(function, true)) {
        (Some(is_first), _) => Some(if is_first { Along::First } else { Along::Last }),
        (_, Form::Modified(own, inner, axis)) if own == &ALONG_AXIS => {
            join::catenation(inner).map(|_| Along::Given(axis))
        }
        _ => None,
    }
}

/// An infinite identity becomes the greatest finite number of its sign.
fn bounded_identity(function: &Value) -> Option<Value> {
    match form::identity(function)? {
        Value::Float(float) => Some(float.get().clamp(f64::MIN, f64::MAX).into()),
        other => Some(other),
    }
}

fn scan(
    machine: &mut Machine,
    operand: &Value,
    left: Option<Value>,
    right: Value,
    along: Along,
) -> Result<Value> {
    no_left(&left)?;
    let (operand, axis) = (function(operand)?, along.axis(machine, right.rank().max(1))?);
    match right {
        Value::Array(array) if array.rank() > 0 && !array.is_empty() => {
            combinator::scan_prefixes(machine, operand, array, axis)
        }
        unchanged => Ok(unchanged),
    }
}

/// Only where the grouping makes no difference is a prefix's fold a step from the one before.
pub(super) fn undo_scan(
    machine: &mut Machine,
    operand: &Value,
    known: Known,
    result: Value,
    along: Along,
) -> Result<Value> {
    use Dyadic::{Add, Equal, Multiply, NotEqual};
    let operation = dyad_of(operand).and_then(|own| own.scalar_dyad);
    let (Known::Nothing, Some(Add | Multiply | Equal | NotEqual)) = (known, operation) else {
        return Err(inverse::no_inverse());
    };
    let axis = along.axis(machine, result.rank().max(1))?;
    let proposal = match result.clone() {
        Value::Array(array) if array.rank() > 0 => {
            fold::differences(machine, operand, array, axis)?
        }
        unchanged => return Ok(unchanged),
    };
    if matches!(operation, Some(Equal | NotEqual)) {
        let again = scan(machine, operand, None, proposal.clone(), along)?;
        inverse::same(machine, &again, result)?;
    }
    Ok(proposal)
}

pub(crate) static REDUCE_ROWS: Primitive = Primitive::named("reduce-rows")
    .help("f between the elements along the first axis of y, from the right. An empty list stays as it is, and a list gives its result unenclosed.")
    .examples("add reduce-rows 2 2 reshape 1 2 3 4\n\t4 6")
    .adverb(|machine, operator, left, right| no_left(&left).and_then(|()| reduce_filled(machine, operator, right, Along::First)));

pub(crate) static REDUCE_COLUMNS: Primitive = Primitive::named("reduce-columns")
    .help("Like reduce-rows, along the last axis.")
    .examples("add reduce-columns 2 2 reshape 1 2 3 4\n\t3 7")
    .adverb(|machine, operator, left, right| {
        no_left(&left).and_then(|()| reduce_filled(machine, operator, right, Along::Last))
    });

pub(crate) static SCAN_ROWS: Primitive = Primitive::named("scan-rows")
    .help("Like scan-first, but it refuses a matrix whose rows are empty.")
    .examples("add scan-rows 2 2 reshape 1 2 3 4\n\t1 2\n\t4 6")
    .adverb(|machine, operator, left, right| {
        check_rows(&right).and_then(|()| scan(machine, operator, left, right, Along::First))
    })
    .undo_derived(|machine, operand, _, known, result| {
        undo_scan(machine, operand, known, result, Along::First)
    });

pub(crate) static SCAN_COLUMNS: Primitive = Primitive::named("scan-columns")
    .help("Like scan-rows, along the last axis.")
    .examples("add scan-columns 2 2 reshape 1 2 3 4\n\t1 3\n\t3 7")
    .adverb(|machine, operator, left, right| {
        check_rows(&right).and_then(|()| scan(machine, operator, left, right, Along::Last))
    })
    .undo_derived(|machine, operand, _, known, result| {
        undo_scan(machine, operand, known, result, Along::Last)
    });

pub(crate) static INNER_UNWRAPPED: Primitive = Primitive::named("inner-unwrapped")
    .help("Like inner, but only a single element is extended, nothing folds to 0, and a result of one row or one column is a list.")
    .examples("1 2 add inner-unwrapped multiply 3 4\n\t11")
    .conjunction(inner_unwrapped);

fn from_right_or_zero() -> Fold {
    Fold::from_right(|_| Some(Value::Int(0)))
}

fn check_rows(matrix: &Value) -> Result<()> {
    match matrix.shape() {
        [_, .., 0] => {
            Err(Error::length("a matrix whose rows are empty cannot be reduced or scanned"))
        }
        _ => Ok(()),
    }
}

fn reduce_filled(
    machine: &mut Machine,
    operator: &Value,
    right: Value,
    along: Along,
) -> Result<Value> {
    let Some(array) = right.as_array().filter(|array| array.rank() > 0) else {
        return Ok(right);
    };
    check_rows(&right)?;
    match (array.rank(), along.axis(machine, array.rank())?) {
        (1, _) if array.is_empty() => Ok(right),
        (1, _) => combinator::fold(machine, operator, array, from_right_or_zero()),
        (_, axis) if array.shape()[axis] == 0 => {
            Err(Error::length("a matrix without rows cannot be reduced along them"))
        }
        (_, axis) => combinator::reduce(machine, operator, array, axis, from_right_or_zero()),
    }
}

fn inner_unwrapped(
    machine: &mut Machine,
    reducer: &Value,
    pairer: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let left = as_array_beside(needed(left)?, right.rank());
    let right = as_array_beside(right, left.rank());
    if left.rank() + right.rank() == 2 && left.len() + right.len() <= 1 {
        return Ok(empty());
    }
    let (left, right) = extended(machine, left, right)?;
    let product = combinator::inner(
        machine,
        reducer,
        pairer,
        left.into(),
        right.into(),
        from_right_or_zero(),
    )?
    .into_array();
    Ok(if product.rank() == 0 { product.get(0) } else { unwrap_line(product) })
}

/// Where the inner axes differ, a single element is repeated as one row or one column. The column
/// has the length of the left argument's second axis, and that argument is regrouped to match.
fn extended(machine: &Machine, left: Array, right: Array) -> Result<(Array, Array)> {
    let (width, height) = (left.shape()[left.rank() - 1], right.shape()[0]);
    let reshape = |array, shape: &[usize]| structure::reshape(array, shape, &machine.profile);
    match (left.len(), right.len()) {
        _ if width == height => Ok((left, right)),
        (1, _) if right.rank() == 1 => Ok((reshape(left, &[height])?, right)),
        (_, 1) if left.rank() == 1 => Ok((left, reshape(right, &[width])?)),
        (1, _) => Ok((reshape(left, &[1, height])?, right)),
        (_, 1) => {
            let length = left.shape()[1].min(width);
            let shape = [&left.shape()[..left.rank() - 1], &[length]].concat();
            Ok((reshape(left, &shape)?, reshape(right, &[length, 1])?))
        }
        _ => Err(Error::length(format!("rows of {width} do not match columns of {height}"))),
    }
}
