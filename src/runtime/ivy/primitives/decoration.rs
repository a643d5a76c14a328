//! What makes one operator from another: reductions, scans, products and `@`.

use super::joining::Axis;
use super::{as_array_beside, empty, unwrap_line};
use crate::array::{Array, Error, Result, Value, structure};
use crate::eval::combinator::{self, Fold};
use crate::eval::{Derived, Machine, Primitive};

pub(super) static ALL: &[&Primitive] =
    &[&REDUCE, &REDUCE_FIRST, &SCAN, &SCAN_FIRST, &INNER, &OUTER, &EACH];

static REDUCE: Primitive = Primitive::new("/", "reduction")
    .help("f/ B puts f between the elements along the last axis.")
    .examples("-/ 10 3 2\n\t9")
    .adverb(|machine, operator, _, right| reduce(machine, operator, right, Axis::Last));

static REDUCE_FIRST: Primitive = Primitive::new("/%", "reduction")
    .help("f/% B does so along the first axis.")
    .examples("+/% 2 2 rho iota 4\n\t4 6")
    .adverb(|machine, operator, _, right| reduce(machine, operator, right, Axis::First));

static SCAN: Primitive = Primitive::new("\\", "scan")
    .help("f\\ B reduces each prefix along the last axis.")
    .examples("+\\ 1 2 3\n\t1 3 6")
    .adverb(|machine, operator, _, right| scan(machine, operator, right, Axis::Last));

static SCAN_FIRST: Primitive = Primitive::new("\\%", "scan")
    .help("f\\% B does so along the first axis.")
    .examples("+\\% 2 2 rho iota 4\n\t1 2\n\t4 6")
    .adverb(|machine, operator, _, right| scan(machine, operator, right, Axis::First));

pub(in crate::runtime::ivy) static INNER: Primitive = Primitive::new(".", "inner product")
    .help("A f.g B pairs the rows of A with the columns of B by g, and reduces by f.")
    .examples("1 2 +.* 3 4\n\t11")
    .conjunction(inner);

pub(in crate::runtime::ivy) static OUTER: Primitive = Primitive::new("o.", "outer product")
    .help("A o.f B applies f to each element of A with each of B.")
    .examples("1 2 o.* 3 4\n\t3 4\n\t6 8")
    .adverb(outer);

/// Its right operand is how many `@` stand on each side.
pub(in crate::runtime::ivy) static EACH: Primitive = Primitive::new("@", "each")
    .help("f@ applies f to each element or row of the right argument, and @f to each of the left. Each further @ goes one axis or level deeper.")
    .examples("1 2 @, 3\n\t(1 3) (2 3)")
    .conjunction(each);

fn fold() -> Fold {
    Fold::from_right(|_| Some(Value::Int(0)))
}

fn check_rows(matrix: &Array) -> Result<()> {
    match matrix.shape() {
        [_, .., 0] => {
            Err(Error::length("a matrix whose rows are empty cannot be reduced or scanned"))
        }
        _ => Ok(()),
    }
}

fn reduce(machine: &mut Machine, operator: &Value, right: Value, axis: Axis) -> Result<Value> {
    let Value::Array(array) = &right else {
        return Ok(right);
    };
    check_rows(array)?;
    match (array.rank(), axis.among(array.rank())) {
        (1, _) if array.is_empty() => Ok(right),
        (1, _) => combinator::fold(machine, operator, array, fold()),
        (_, axis) if array.shape()[axis] == 0 => {
            Err(Error::length("a matrix without rows cannot be reduced along them"))
        }
        (_, axis) => combinator::reduce(machine, operator, array, axis, fold()),
    }
}

fn scan(machine: &mut Machine, operator: &Value, right: Value, axis: Axis) -> Result<Value> {
    let Value::Array(array) = right else {
        return Ok(right);
    };
    check_rows(&array)?;
    let axis = axis.among(array.rank());
    combinator::scan_prefixes(machine, operator, array, axis)
}

fn outer(
    machine: &mut Machine,
    operator: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let left = as_array_beside(left.unwrap_or_else(empty), right.rank());
    let right = as_array_beside(right, left.rank());
    combinator::table(machine, operator, Some(left.into()), right.into())
}

fn inner(
    machine: &mut Machine,
    reducer: &Value,
    pairer: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let left = as_array_beside(left.unwrap_or_else(empty), right.rank());
    let right = as_array_beside(right, left.rank());
    if left.rank() + right.rank() == 2 && left.len() + right.len() <= 1 {
        return Ok(empty());
    }
    let (left, right) = extended(machine, left, right)?;
    let product = combinator::inner(machine, reducer, pairer, left.into(), right.into(), fold())?
        .into_array();
    Ok(if product.rank() == 0 { product.get(0) } else { unwrap_line(product) })
}

/// Where the inner axes differ, a single element is repeated as one row or one column. ivy gives
/// the column the length of the left argument's second axis, and regroups that argument to match.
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

fn each(
    machine: &mut Machine,
    operator: &Value,
    depths: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let [mut left_depth, mut right_depth] = structure::naturals(depths)?[..] else {
        return Err(Error::domain("each needs a depth for each side"));
    };
    let left = left.map(|left| cells(machine, left, &mut left_depth)).transpose()?;
    let right = cells(machine, right, &mut right_depth)?;
    if left_depth + right_depth == 0 {
        return combinator::table(machine, operator, left, right);
    }
    let depths = Value::list([left_depth.into(), right_depth.into()]);
    let deeper =
        Derived::Modified { modifier: (&EACH).into(), left: operator.clone(), right: depths };
    combinator::table(machine, &deeper.into(), left, right)
}

/// The array of the cells under `depth` leading axes. What the rank cannot supply stays in `depth`.
fn cells(machine: &Machine, value: Value, depth: &mut usize) -> Result<Value> {
    if *depth == 0 {
        return Ok(structure::enclose(value, &machine.profile));
    }
    let array = as_array_beside(value, *depth);
    let frame = array.rank().min(*depth);
    *depth -= frame;
    Ok(match array.rank() - frame {
        0 => array.into(),
        _ if frame == 1 && array.is_empty() => empty(),
        rank => structure::split(&array, rank, &machine.profile)?.into(),
    })
}
