//! The four slashes: replicate and expand after an array, and reduce and scan after a function.

use super::arguments::{finish, function, integer, no_left, rounded};
use super::axis::Along;
use super::{derivation, spelling};
use crate::array::arithmetic::pervade_monadic;
use crate::array::structure;
use crate::array::{Array, Data, Error, Result, Shape, Value};
use crate::eval::combinator::{self, Fold};
use crate::eval::{Idiom, Machine, Primitive};
use crate::primitive::adapters::at_least_list;

pub(super) const ALL: &[&Primitive] = &[&SLASH, &SLASH_BAR, &SLOPE, &SLOPE_BAR];

static SLASH: Primitive = Primitive::new("/", "replicate, reduce")
    .help("⍺/⍵ repeats each item along the last axis, or pads for a negative count. f/⍵ puts f between the items, and ⍺ f/⍵ between those of each window of ⍺.")
    .examples("2 0 1/'abc'\n\taac\n-/1 2 3\n\t2\n2+/1 2 3\n\t3 5")
    .idiom(Idiom::Fold)
    .dyad(|machine, left, right| replicate(machine, left, right, Along::Last))
    .adverb(|machine, operand, left, right| reduce(machine, operand, left, right, Along::Last));

static SLASH_BAR: Primitive = Primitive::new("⌿", "replicate first, reduce first")
    .help("⌿ is / along the first axis.")
    .examples("0 1⌿2 2⍴⍳4\n\t3 4\n+⌿2 2⍴⍳4\n\t4 6")
    .dyad(|machine, left, right| replicate(machine, left, right, Along::First))
    .adverb(|machine, operand, left, right| reduce(machine, operand, left, right, Along::First));

static SLOPE: Primitive = Primitive::new("\\", "expand, scan")
    .help("⍺\\⍵ repeats the next item along the last axis for each positive count, and pads for the others. f\\⍵ reduces each prefix.")
    .examples("1 0 2\\1 2\n\t1 0 2 2\n+\\1 2 3\n\t1 3 6")
    .dyad(|machine, left, right| expand(machine, left, right, Along::Last))
    .adverb(|machine, operand, left, right| scan(machine, operand, left, right, Along::Last));

static SLOPE_BAR: Primitive = Primitive::new("⍀", "expand first, scan first")
    .help("⍀ is \\ along the first axis.")
    .examples("+⍀2 2⍴⍳4\n\t1 2\n\t4 6")
    .dyad(|machine, left, right| expand(machine, left, right, Along::First))
    .adverb(|machine, operand, left, right| scan(machine, operand, left, right, Along::First));

pub(super) fn replicate(
    machine: &Machine,
    counts: Value,
    right: Value,
    along: Along,
) -> Result<Value> {
    let (counts, right) = (counts_of(machine, counts)?, at_least_list(right));
    let axis = along.axis(machine, right.rank())?;
    finish(machine, structure::replicate_or_pad(right, axis, &counts, &machine.profile))
}

pub(super) fn expand(
    machine: &Machine,
    counts: Value,
    right: Value,
    along: Along,
) -> Result<Value> {
    let (counts, right) = (structure::ravel(counts_of(machine, counts)?), at_least_list(right));
    finish(
        machine,
        structure::expand(&right, along.axis(machine, right.rank())?, &counts, &machine.profile),
    )
}

fn counts_of(machine: &Machine, counts: Value) -> Result<Array> {
    match rounded(machine, counts).into_array() {
        counts if counts.rank() > 1 && counts.len() == 1 => Ok(structure::ravel(counts)),
        counts if counts.rank() > 1 => Err(Error::rank("the counts must be a scalar or a vector")),
        counts if counts.is_empty() => Ok(Array::list(Data::default())),
        counts => Ok(counts),
    }
}

pub(super) fn reduce(
    machine: &mut Machine,
    operand: &Value,
    width: Option<Value>,
    right: Value,
    along: Along,
) -> Result<Value> {
    let (operand, how) = (function(operand)?, Fold::from_right(identity));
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

/// `,/` on a vector of vectors and scalars, in linear time.
fn catenated(machine: &Machine, operand: &Value, array: &Array) -> Option<Result<Value>> {
    super::catenation(operand)?;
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
        replicate(machine, Value::Int(0), prototype, along)?
    } else {
        let missing =
            || Error::domain("this function has no identity, so it cannot reduce an empty array");
        match identity(operand).ok_or_else(missing)? {
            identity @ Value::Array(_) => identity,
            identity => {
                pervade_monadic(None, prototype, &machine.profile, &mut |_| Ok(identity.clone()))?
            }
        }
    };
    finish(machine, structure::repeat(item, &shape))
}

fn joining_axis(function: &Value) -> Option<Along<'_>> {
    match (super::catenation(function), derivation(function)) {
        (Some(is_first), _) => Some(if is_first { Along::First } else { Along::Last }),
        (_, Some((inner, "[]", axis))) => super::catenation(inner).map(|_| Along::Given(axis)),
        _ => None,
    }
}

pub(super) fn identity(function: &Value) -> Option<Value> {
    match spelling(function) {
        "⌊" => Some(f64::MAX.into()),
        "⌈" => Some(f64::MIN.into()),
        "⊤" | "⌽" | "⊖" => Some(Value::Int(0)),
        "/" | "⌿" | "\\" | "⍀" => Some(Value::Int(1)),
        "∪" | "," | "⍪" => Some(Value::list([])),
        _ => combinator::scalar_identity(function),
    }
}

pub(super) fn scan(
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
