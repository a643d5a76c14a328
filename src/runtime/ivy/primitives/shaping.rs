//! Operators that measure, make, nest and turn arrays.

use super::joining::{CATENATE, CATENATE_FIRST};
use super::search::index_of;
use super::{
    as_array, as_array_beside, as_vector, empty, exact, is_nested, unwrap_line, unwrap_single,
    with_padding,
};
use crate::array::{Array, Data, Error, Result, Shape, Value, structure};
use crate::eval::{Machine, Primitive};
use crate::primitive::adapters;

pub(super) static ALL: &[&Primitive] = &[
    &RESHAPE,
    &COUNT,
    &IOTA,
    &CATENATE,
    &CATENATE_FIRST,
    &FLATTEN,
    &BOX,
    &SPLIT,
    &MIX,
    &ROTATE,
    &FLIP,
    &TRANSPOSE,
];

static RESHAPE: Primitive = Primitive::new("rho", "shape, reshape")
    .help("rho B is the length of each axis. A rho B has shape A, and repeats the elements of B.")
    .examples("2 3 rho 1 2\n\t1 2 1\n\t2 1 2")
    .monad(|_, right| Ok(adapters::shape(&right)))
    .dyad(reshape);

static COUNT: Primitive = Primitive::new("count", "count")
    .help("count B is the length of the first axis, or 1.")
    .examples("count 'ab' 'cde'\n\t2")
    .monad(|_, right| Ok(adapters::tally(&right)));

static IOTA: Primitive = Primitive::new("iota", "indices, index of")
    .help("iota B is the first B indices, or all the coordinates of shape B. A iota B is where each of B is in A, or the index before the first.")
    .examples("(iota 3), 'abc' iota 'cx'\n\t1 2 3 3 0")
    .monad(indices)
    .dyad(index_of);

static FLATTEN: Primitive = Primitive::new("flatten", "flatten")
    .help("flatten B is the vector of all its scalars.")
    .examples("flatten 1 (2 (3 4))\n\t1 2 3 4")
    .monad(|machine, right| Ok(structure::enlist(&right, &machine.profile)?.into()));

static BOX: Primitive = Primitive::new("box", "box")
    .help("box B is the vector whose one element is B.")
    .examples("box 1 2\n\t(1 2)")
    .monad(|_, right| Ok(Value::list([right])));

static SPLIT: Primitive = Primitive::new("split", "split")
    .help("split B makes each row of a matrix one element.")
    .examples("split 2 2 rho iota 4\n\t(1 2) (3 4)")
    .monad(|machine, right| match right {
        Value::Array(matrix) if matrix.rank() > 1 => {
            structure::split(&matrix, 1, &machine.profile).map(unwrap_line)
        }
        other => Ok(other),
    });

static MIX: Primitive = Primitive::new("mix", "mix")
    .help("mix B pads its elements to one shape, and makes their axes its own.")
    .examples("mix (1 2) 3\n\t1 2\n\t3 0")
    .monad(mix);

static ROTATE: Primitive = Primitive::new("rot", "reverse, rotate")
    .help("rot B reverses the last axis. A rot B rotates it left by A.")
    .examples("(rot 'abc'), 1 rot 'abc'\n\tcbabca")
    .monad(|_, right| reverse(right.rank().saturating_sub(1), right))
    .dyad(|machine, left, right| rotate(machine, right.rank().saturating_sub(1), &left, right));

static FLIP: Primitive = Primitive::new("flip", "reverse first, rotate first")
    .help("flip is rot on the first axis.")
    .examples("flip 2 2 rho iota 4\n\t3 4\n\t1 2")
    .monad(|_, right| reverse(0, right))
    .dyad(|machine, left, right| rotate(machine, 0, &left, right));

static TRANSPOSE: Primitive = Primitive::new("transp", "transpose")
    .help("transp B reverses the order of the axes. A transp B sends each axis to the one that A names.")
    .examples("1 1 transp 2 2 rho iota 4\n\t1 4")
    .monad(|machine, right| match right {
        Value::Array(array) => Ok(structure::reverse_axes(array, &machine.profile)?.into()),
        scalar => Ok(scalar),
    })
    .dyad(transpose);

fn reshape(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let (shape, mut elements) = (structure::naturals(exact(&left)?)?, as_array(right));
    if shape.is_empty() {
        return Ok(empty());
    }
    if elements.is_empty() {
        elements = as_array(Value::Int(0));
    }
    Ok(structure::reshape(elements, &shape, &machine.profile)?.into())
}

fn indices(machine: &mut Machine, right: Value) -> Result<Value> {
    let origin = machine.profile.origin;
    match structure::naturals(exact(&right)?)?[..] {
        [] => Ok(empty()),
        [count] => Ok(structure::range(count, origin)?.into()),
        ref shape => Ok(structure::coordinates(shape, origin)?.into()),
    }
}

fn mix(machine: &mut Machine, right: Value) -> Result<Value> {
    let array = match right {
        Value::Array(array) if is_nested(&array) => array,
        simple => return Ok(simple),
    };
    let padded = |element| match element {
        Value::Array(element) => with_padding(element).map(Value::from),
        scalar => Ok(scalar),
    };
    let elements = array.iter().map(padded).collect::<Result<_>>()?;
    structure::mix(Array::new(array.shape(), Data::Boxed(elements)), &machine.profile)
        .map(unwrap_line)
}

fn reverse(axis: usize, right: Value) -> Result<Value> {
    match right {
        Value::Array(array) => Ok(structure::reverse(array, axis)?.into()),
        scalar => Ok(scalar),
    }
}

fn rotate(machine: &Machine, axis: usize, left: &Value, right: Value) -> Result<Value> {
    let [amount] = structure::integers(exact(left)?)?[..] else {
        return Err(Error::length("a rotation is by one integer"));
    };
    Ok(unwrap_single(structure::rotate(as_array(right), axis, amount, &machine.profile)?))
}

fn transpose(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    let targets = as_vector(left)?;
    let array = as_array_beside(right, targets.len());
    if targets.len() != array.rank() {
        return Err(Error::length(format!(
            "transp needs a place for each of {} axes",
            array.rank()
        )));
    }
    let indexing = structure::Indexing::from_origin(machine.profile.origin);
    let targets: Shape =
        targets.iter().map(|target| indexing.read(&target, array.rank())).collect::<Result<_>>()?;
    Ok(structure::transpose(array, &targets, &machine.profile)?.into())
}
