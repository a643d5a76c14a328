//! A little linear algebra.

use crate::array::{Error, Kind, Result, Value, check_size, poll, structure};

use super::arithmetic::{OnText, dyad};
use super::model::{from_array, natural, numbers, to_array};
use super::ranks::{by_cell_pairs, by_cells, spread};
use crate::eval::combinator::{self, Fold};
use crate::eval::{Machine, Primitive};
use crate::number::{Dyadic, Number};

pub(super) fn identity_matrix(machine: &mut Machine, right: Value) -> Result<Value> {
    spread(right, &mut |size| {
        let size = natural(size)?;
        let period =
            structure::take(to_array(Value::Int(1)), &[size as i64 + 1], &machine.profile)?;
        let shape = if size == 0 { &[0][..] } else { &[size, size] };
        structure::reshape(period, shape, &machine.profile).map(from_array)
    })
}

static SUM: Primitive = Primitive::new("add", "add codes")
    .scalar_dyad(Dyadic::Add)
    .dyad(|machine, left, right| dyad(machine, Dyadic::Add, OnText::Numbers, left, right));

pub(super) fn dot_product(machine: &mut Machine, left: Value, right: Value) -> Result<Value> {
    by_cell_pairs(machine, [1, 1], left, right, |machine, left, right| {
        let products = to_array(dyad(machine, Dyadic::Multiply, OnText::Numbers, left, right)?);
        let how = Fold::from_left(combinator::scalar_identity);
        combinator::fold(machine, &(&SUM).into(), &products, how)
    })
}

pub(super) fn determinant(machine: &mut Machine, right: Value) -> Result<Value> {
    by_cells(machine, 2, right, |_, matrix| {
        let matrix = numbers(matrix)?;
        let size = match *matrix.shape() {
            [1] => 1,
            [rows, columns] if rows == columns => rows,
            _ => return Err(Error::length("a determinant needs a square matrix")),
        };
        check_size(matrix.len(), Kind::F64)?;
        let entries = matrix.iter().map(|entry| entry.as_f64().unwrap_or(f64::NAN));
        eliminate(entries.collect(), size).map(|product| Number::from(product).into())
    })
}

/// Bareiss's elimination, whose divisions are exact, so that integers give an integer.
fn eliminate(mut entries: Vec<f64>, size: usize) -> Result<f64> {
    let (mut sign, mut previous) = (1.0, 1.0);
    for step in 0..size {
        poll()?;
        let magnitude = |row: &usize| entries[row * size + step].abs();
        let best = (step..size).max_by(|one, other| magnitude(one).total_cmp(&magnitude(other)));
        if let Some(best) = best.filter(|&best| best != step) {
            (0..size).for_each(|column| entries.swap(step * size + column, best * size + column));
            sign = -sign;
        }
        let (above, below) = entries.split_at_mut((step + 1) * size);
        let pivot_row = &above[step * size + step..];
        let pivot = pivot_row[0];
        if pivot == 0.0 {
            return Ok(0.0);
        }
        for row in below.chunks_mut(size) {
            let factor = row[step];
            for (entry, above) in row[step..].iter_mut().zip(pivot_row) {
                *entry = (*entry * pivot - factor * above) / previous;
            }
        }
        previous = pivot;
    }
    Ok(sign * previous)
}
