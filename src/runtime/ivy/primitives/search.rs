//! Operators that compare whole values: matching, searching, sets and grades.

use super::{as_array, as_array_beside, as_vector, unwrap_single};
use crate::array::structure::{self, Collation, Direction};
use crate::array::{Array, Result, Value};
use crate::eval::{Machine, Primitive};

pub(super) static ALL: &[&Primitive] =
    &[&MATCH, &DIFFER, &MEMBER, &UNIQUE, &UNION, &INTERSECT, &UP, &DOWN];

static MATCH: Primitive = Primitive::new("===", "match")
    .help("A === B is 1 if the two are the same as a whole.")
    .examples("1 2 === 1 2\n\t1")
    .dyad(|machine, left, right| matches(machine, &left, &right).map(Value::from));

static DIFFER: Primitive = Primitive::new("!==", "not match")
    .help("A !== B is 1 if they are not.")
    .examples("1 !== , 1\n\t1")
    .dyad(|machine, left, right| Ok((!matches(machine, &left, &right)?).into()));

static MEMBER: Primitive = Primitive::new("in", "membership")
    .help("A in B is 1 for each element of A that is in B.")
    .examples("'abc' in 'cab ride'\n\t1 1 1")
    .dyad(|machine, left, right| {
        let (sought, among) =
            (as_array_beside(left, right.rank()), structure::ravel(as_array(right)));
        Ok(unwrap_single(structure::member(&sought, &among, &machine.profile)?))
    });

static UNIQUE: Primitive = Primitive::new("unique", "unique")
    .help("unique B leaves out repeats.")
    .examples("unique 'banana'\n\tban")
    .monad(|machine, right| match right {
        Value::Array(_) => Ok(structure::unique(as_vector(right)?, &machine.profile)?.into()),
        scalar => Ok(scalar),
    });

static UNION: Primitive = Primitive::new("union", "union")
    .help("A union B is A, and then what it lacks of B.")
    .examples("1 2 union 2 3\n\t1 2 3")
    .dyad(|machine, left, right| {
        on_sets(left, right, |one, other| structure::union(one, other, &machine.profile))
    });

static INTERSECT: Primitive = Primitive::new("intersect", "intersection")
    .help("A intersect B is those elements of A that are in B.")
    .examples("1 2 3 intersect 3 1\n\t1 3")
    .dyad(|machine, left, right| {
        on_sets(left, right, |one, other| structure::intersection(one, &other, &machine.profile))
    });

static UP: Primitive = Primitive::new("up", "grade up")
    .help("up B is the indices that put B, or its rows, in rising order.")
    .examples("up 30 10 20\n\t2 3 1")
    .monad(|machine, right| match right {
        Value::Array(array) => Ok(grade(machine, &array)?.into()),
        scalar => Ok(scalar),
    });

static DOWN: Primitive = Primitive::new("down", "grade down")
    .help("down B is up B reversed.")
    .examples("down 10 30 10\n\t2 3 1")
    .monad(|machine, right| match right {
        Value::Array(array) => Ok(structure::reverse(grade(machine, &array)?, 0)?.into()),
        scalar => Ok(scalar),
    });

/// ivy matches what its order cannot tell apart, which includes matrices that differ only in shape.
fn matches(machine: &Machine, left: &Value, right: &Value) -> Result<bool> {
    Ok(structure::matches(left, right, &machine.profile)
        || (left.rank() > 0 && structure::compare(left, right, Collation::BySize)?.is_eq()))
}

fn grade(machine: &Machine, array: &Array) -> Result<Array> {
    structure::grade(array, Direction::Up, Collation::BySize, machine.profile.origin)
}

/// Two scalars give a scalar, if they give one element.
fn on_sets(
    left: Value,
    right: Value,
    combine: impl FnOnce(Array, Array) -> Result<Array>,
) -> Result<Value> {
    let are_scalars = left.rank() + right.rank() == 0;
    let result = combine(as_vector(left)?, as_vector(right)?)?;
    Ok(if are_scalars { unwrap_single(result) } else { result.into() })
}

pub(super) fn index_of(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (profile, origin) = (&machine.profile, machine.profile.origin);
    let found =
        structure::index_of(&as_array(left), &as_array(right), origin, Some(origin - 1), profile)?;
    Ok(if found.rank() == 0 { structure::ravel(found) } else { found }.into())
}
