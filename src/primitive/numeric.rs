//! The functions that calculate with whole arrays of numbers.

use crate::array::{Result, Value, arithmetic};
use crate::eval::{Machine, Primitive};

pub(super) static ALL: &[&Primitive] = &[&MATRIX_INVERSE];

pub(crate) static MATRIX_INVERSE: Primitive = Primitive::named("matrix-inverse")
    .help("The inverse of the matrix y, or its left inverse if it has more rows than columns.")
    .examples("matrix-inverse 2 2 reshape 2 0 0 4")
    .monad(matrix_inverse)
    .undo_monad(matrix_inverse);

fn matrix_inverse(machine: &mut Machine, matrix: Value) -> Result<Value> {
    arithmetic::matrix_inverse(matrix, &machine.profile)
}
