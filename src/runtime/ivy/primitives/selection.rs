//! Operators that keep some of an array's elements, and pad between them.

use super::{as_array, as_vector, empty, exact, is_single, is_text, with_padding};
use crate::array::{Array, Error, Kind, Profile, Result, Value, arithmetic, structure};
use crate::eval::{Idiom, Machine, Primitive};
use crate::number::Monadic;

pub(super) static ALL: &[&Primitive] =
    &[&FIRST, &LAST, &TAKE, &DROP, &SELECT, &FILL, &PARTITION, &WHERE, &LEFT, &RIGHT];

static FIRST: Primitive = Primitive::new("first", "first")
    .help("first B is its first element, or 0.")
    .examples("first 'ab' 'c'\n\tab")
    .monad(|_, right| Ok(as_array(right).iter().next().unwrap_or(Value::Int(0))));

static LAST: Primitive = Primitive::new("last", "last")
    .help("last B is its last element, or 0.")
    .examples("last 1 2 3\n\t3")
    .monad(|_, right| Ok(as_array(right).iter().next_back().unwrap_or(Value::Int(0))));

static TAKE: Primitive = Primitive::new("take", "take")
    .help("A take B keeps the first A along each axis, or the last -A, and pads if there are too few.")
    .examples("-4 take 1 2 3\n\t0 1 2 3")
    .dyad(take);

static DROP: Primitive = Primitive::new("drop", "drop")
    .help("A drop B leaves out the first A along each axis, or the last -A.")
    .examples("1 drop 1 2 3\n\t2 3")
    .dyad(drop);

static SELECT: Primitive = Primitive::new("sel", "select")
    .help("A sel B repeats each column of B as often as A says. A negative count gives zeros or blanks.")
    .examples("2 0 -1 sel 4 5 6\n\t4 4 0")
    .dyad(select);

static FILL: Primitive = Primitive::new("fill", "expand")
    .help(
        "A fill B repeats the next element of B for each positive count, and pads for the others.",
    )
    .examples("1 0 2 fill 4 5\n\t4 0 5 5")
    .dyad(expand);

static PARTITION: Primitive = Primitive::new("part", "partition")
    .help("A part B cuts B where A rises, and leaves out what is under a 0.")
    .examples("1 1 0 1 2 part 'ab cd'\n\tab c d")
    .dyad(partition);

static WHERE: Primitive = Primitive::new("where", "where")
    .help("where B is each index, as often as the element there says.")
    .examples("where 0 1 2\n\t2 3 3")
    .monad(|machine, right| match (&right, machine.profile.origin) {
        (Value::Array(vector), origin) if vector.rank() == 1 => {
            Ok(structure::where_indices(vector.data(), origin)?.into())
        }
        (Value::Array(matrix), origin) => Ok(structure::where_coordinates(matrix, origin)?.into()),
        _ => Ok(empty()),
    });

static LEFT: Primitive = Primitive::new("left", "left")
    .help("A left B is A.")
    .examples("1 left 2\n\t1")
    .dyad(|_, left, _| Ok(left));

static RIGHT: Primitive = Primitive::new("right", "right")
    .help("A right B is B.")
    .examples("1 right 2\n\t2")
    .dyad(|_, _, right| Ok(right))
    .idiom(Idiom::RightOfTwo);

fn too_many_counts() -> Error {
    Error::rank("there are more counts than axes")
}

fn take(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (counts, mut array) = (structure::integers(exact(&left)?)?, as_array(right));
    if counts.len() > array.rank() && array.len() != 1 {
        return Err(too_many_counts());
    }
    let pads = counts.len() > array.rank()
        || counts
            .iter()
            .zip(array.shape())
            .any(|(count, length)| count.unsigned_abs() > *length as u64);
    if pads {
        array = with_padding(array)?;
    }
    Ok(structure::take(array, &counts, &machine.profile)?.into())
}

fn drop(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (counts, array) = (structure::integers(exact(&left)?)?, as_array(right));
    if counts.len() > array.rank() {
        return Err(too_many_counts());
    }
    Ok(structure::drop(array, &counts, &machine.profile)?.into())
}

fn select(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (mut counts, mut array) = (as_vector(left)?, as_array(right));
    let (axis, profile) = (array.rank() - 1, &machine.profile);
    let columns = array.shape()[axis];
    if columns == 0 && counts.len() <= 1 {
        return Ok(array.into());
    }
    if counts.len() != columns && counts.len() != 1 {
        return Err(Error::length(format!(
            "there are {} counts for {columns} elements",
            counts.len()
        )));
    }
    if counts.kind() != Kind::Bits && counts.iter().any(|count| is_negative(&count)) {
        array = blanked(&array, &counts, profile)?;
        counts = as_array(arithmetic::monadic(Monadic::Abs, counts.into(), profile)?);
    }
    let counts = if counts.len() == 1 { Array::unit(counts.get(0)) } else { counts };
    Ok(structure::replicate(array, axis, &counts, profile)?.into())
}

fn is_negative(count: &Value) -> bool {
    matches!(count, Value::Int(..0))
}

/// Each element under a negative count becomes its own shape in zeros and blanks.
fn blanked(array: &Array, counts: &Array, profile: &Profile) -> Result<Array> {
    let data = arithmetic::collect(array.len(), |index| {
        let element = array.get(index);
        let is_blanked = is_negative(&counts.get(index % counts.len()));
        Ok(is_blanked.then(|| structure::to_fill(&element, profile)).flatten().unwrap_or(element))
    })?;
    Ok(Array::new(array.shape(), data))
}

fn expand(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (counts, vector) = (as_vector(left)?, as_vector(right)?);
    if counts.is_empty() {
        return Ok(empty());
    }
    let padding = if is_text(&vector) { ' '.into() } else { Value::Int(0) };
    Ok(structure::expand(&vector.with_fill(Some(padding)), 0, &counts, &machine.profile)?.into())
}

fn partition(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (array, profile) = (as_array(right), &machine.profile);
    let axis = array.rank() - 1;
    let marks = match is_single(&left) && axis > 0 {
        true => structure::reshape(as_vector(left)?, &array.shape()[axis..], profile)?,
        false => as_vector(left)?,
    };
    Ok(structure::partition(&array, axis, marks.data(), profile)?.into())
}
