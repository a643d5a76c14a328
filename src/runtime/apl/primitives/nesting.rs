//! The functions that add, remove or measure levels of nesting.

use super::arguments::{finish, indexing, is_simple, migration, rounded, vector};
use super::axis::{self, Along};
use super::indexing::points;
use crate::array::structure;
use crate::array::{Array, Data, Error, Result, Shape, Value};
use crate::eval::{Machine, Primitive};
use crate::primitive::adapters::{self, at_least_list};

pub(super) const ALL: &[&Primitive] = &[&ENCLOSE, &NEST, &FIRST, &MATCH, &TALLY];

pub(super) static ENCLOSE: Primitive = Primitive::new("⊂", "enclose, partitioned enclose")
    .help("⊂⍵ is the scalar that holds ⍵. ⍺⊂⍵ cuts ⍵ along its last axis, starting as many pieces at each cell as ⍺ says.")
    .examples("⍴⍴⊂'abc'\n\t0\n1 0 1⊂'abc'\n\t ab  c")
    .monad(|machine, right| Ok(structure::enclose(right, &machine.profile)))
    .dyad(|machine, left, right| partitioned_enclose(machine, left, right, Along::Last));

static NEST: Primitive = Primitive::new("⊆", "nest, partition")
    .help("⊆⍵ encloses ⍵ if it is simple. ⍺⊆⍵ starts a piece wherever ⍺ rises, and leaves out what has a 0.")
    .examples("≡⊆⊆'ab'\n\t2\n1 1 0 1⊆'ab,c'\n\t ab  c")
    .monad(|machine, right| {
        Ok(if is_simple(&right) { structure::enclose(right, &machine.profile) } else { right })
    })
    .dyad(|machine, left, right| partition(machine, left, right, Along::Last));

pub(super) static FIRST: Primitive = Primitive::new("⊃", "first, pick")
    .help("⊃⍵ is the first item, or the prototype. ⍺⊃⍵ goes one level into ⍵ for each index in ⍺.")
    .examples("⊃'ab' 'cd'\n\tab\n2 1⊃'ab' 'cd'\n\tc")
    .monad(
        |machine, right| {
            if migration(machine) < 2 { first(machine, right) } else { mix(machine, right) }
        },
    )
    .dyad(pick);

static MATCH: Primitive = Primitive::new("≡", "depth, match")
    .help("≡⍵ counts the levels of nesting, negated if the items differ in that. ⍺≡⍵ is 1 if they are the same array.")
    .examples("≡1(2 3)\n\t¯2\n1 2≡⍳2\n\t1")
    .monad(|machine, right| Ok(depth(machine, right).into()))
    .dyad(|machine, left, right| Ok(structure::matches(&left, &right, &machine.profile).into()));

static TALLY: Primitive = Primitive::new("≢", "tally, not match")
    .help("≢⍵ counts the major cells. ⍺≢⍵ is ~⍺≡⍵.")
    .examples("≢3 4⍴0\n\t3\n⍬≢''\n\t1")
    .monad(|_, right| Ok(adapters::tally(&right)))
    .dyad(|machine, left, right| Ok((!structure::matches(&left, &right, &machine.profile)).into()));

pub(super) fn first(machine: &Machine, right: Value) -> Result<Value> {
    Ok(match right {
        Value::Array(array) => structure::first(&array, &machine.profile),
        atom => atom,
    })
}

fn pick(machine: &mut Machine, path: Value, right: Value) -> Result<Value> {
    match (&path, &right) {
        (Value::Int(_), Value::Array(array)) => structure::pick(array, &path, indexing(machine)),
        _ => structure::pick_path(right, &points(machine, path)?, indexing(machine)),
    }
}

fn depth(machine: &Machine, mut value: Value) -> i64 {
    // An empty array is as deep as it would be with its prototype in it.
    let mut above = 0;
    while let Some(array) = value.as_array().filter(|array| array.is_empty()) {
        (value, above) = (structure::padding(array, &machine.profile), above + 1);
    }
    let depth = above + structure::depth(&value) as i64;
    if depth < 2 || migration(machine) >= 2 || structure::is_uniform(&value) {
        depth
    } else {
        -depth
    }
}

pub(in crate::runtime::apl) fn mix(machine: &Machine, right: Value) -> Result<Value> {
    finish(machine, structure::mix(right.into_array(), &machine.profile))
}

/// `axes` says where the axes of the items go: each of them, or the first of them.
pub(super) fn mix_axes(machine: &Machine, right: Value, axes: &Value) -> Result<Value> {
    let outer = right.rank();
    let mixed = structure::mix(right.into_array(), &machine.profile)?;
    let inner = mixed.rank() - outer;
    let places: Shape = match axis::between(machine, axes, outer)? {
        Some(first) => (first..first + inner).collect(),
        None => match axis::several(machine, axes, mixed.rank().max(outer + 1))?[..] {
            [first] if first <= outer => (first..first + inner).collect(),
            ref places if places.len() == inner => places.into(),
            _ => {
                return Err(Error::axis("a mix needs one axis, or one for each axis of the items"));
            }
        },
    };
    let others = (0..mixed.rank()).filter(|place| !places.contains(place));
    let targets: Shape = others.chain(places.iter().copied()).collect();
    finish(machine, structure::transpose(mixed, &targets, &machine.profile))
}

pub(super) fn split(machine: &Machine, right: Value, along: Along) -> Result<Value> {
    if right.rank() == 0 && !matches!(along, Along::Given(_)) {
        return Ok(structure::enclose(right, &machine.profile));
    }
    let axis = along.axis(machine, right.rank())?;
    finish(machine, structure::enclose_axes(right.into_array(), &[axis], &machine.profile))
}

pub(super) fn enclose_axes(machine: &Machine, right: Value, axes: &Value) -> Result<Value> {
    let axes = axis::several(machine, axes, right.rank())?;
    finish(machine, structure::enclose_axes(right.into_array(), &axes, &machine.profile))
}

pub(super) fn partitioned_enclose(
    machine: &Machine,
    counts: Value,
    right: Value,
    along: Along,
) -> Result<Value> {
    if migration(machine) >= 3 {
        return partition(machine, counts, right, along);
    }
    let right = at_least_list(right);
    let axis = along.axis(machine, right.rank())?;
    let counts = marks(machine, counts, right.shape()[axis], 0)?;
    finish(machine, structure::partitioned_enclose(&right, axis, counts.data(), &machine.profile))
}

pub(super) fn partition(
    machine: &Machine,
    left: Value,
    right: Value,
    along: Along,
) -> Result<Value> {
    if right.rank() == 0 {
        return Err(Error::rank("a scalar cannot be partitioned"));
    }
    let axis = along.axis(machine, right.rank())?;
    let marks = marks(machine, left, right.shape()[axis], 1)?;
    finish(machine, structure::partition(&right.into_array(), axis, marks.data(), &machine.profile))
}

/// One mark is repeated for the whole axis, if its rank is at most `extended`.
fn marks(machine: &Machine, marks: Value, length: usize, extended: usize) -> Result<Array> {
    let is_extended = marks.rank() <= extended;
    let marks = vector(rounded(machine, marks))?;
    if is_extended && marks.len() == 1 {
        return structure::repeat(marks.get(0), &[length]);
    }
    Ok(if marks.is_empty() { Array::list(Data::default()) } else { marks })
}
