//! Calling a function on each window of a padded array.

use super::arguments::{finish, function, naturals, no_left};
use crate::array::arithmetic::collect;
use crate::array::structure::{self, Indexing, to_value};
use crate::array::{Array, Error, Result, Shape, Value, element_count};
use crate::eval::{Machine, Primitive};

pub(super) static ALL: &[&Primitive] = &[&STENCIL];

pub(crate) static STENCIL: Primitive = Primitive::named("stencil")
    .help("f of the window of size g around each element, with its padding as x. A second row of g gives the steps.")
    .examples("((sum atop right) stencil 3) 1 2 3 4\n\t3 6 9 7")
    .conjunction(stencil);

/// How the windows lie along one axis.
pub(super) struct Sweep {
    pub size: usize,
    pub step: usize,
    /// That of the axis, without its padding.
    pub length: usize,
    /// The cells of padding before the array, and after it.
    pub margins: [usize; 2],
}

impl Sweep {
    fn count(&self) -> usize {
        let padded = self.length.saturating_add(self.margins[0]).saturating_add(self.margins[1]);
        padded.saturating_add(1).saturating_sub(self.size).div_ceil(self.step)
    }

    /// How much of the window at `place` is padding: positive before the array, negative after it.
    fn padding(&self, place: usize) -> i64 {
        let start = place * self.step;
        match self.margins[0].saturating_sub(start) {
            0 => -((start + self.size).saturating_sub(self.margins[0] + self.length) as i64),
            before => before as i64,
        }
    }
}

/// The array of what `visit` makes of each window, given its place along each swept axis.
/// `with_fill` says what pads an array.
pub(super) fn each_window(
    machine: &mut Machine,
    array: Array,
    sweeps: &[Sweep],
    with_fill: fn(Array) -> Array,
    mut visit: impl FnMut(&mut Machine, &[usize], Array) -> Result<Value>,
) -> Result<Array> {
    /// Up to this many elements, it is quicker to copy out all the windows at once.
    const MOST_AT_ONCE: usize = 1 << 26;
    let (profile, rank) = (&machine.profile, array.rank());
    let extents = |sides: usize, sign: i64| -> Vec<i64> {
        let extent = |sweep: &Sweep| {
            sweep.margins[2 - sides..]
                .iter()
                .fold(sweep.length, |sum, margin| sum.saturating_add(*margin))
        };
        sweeps.iter().map(|sweep| sign * i64::try_from(extent(sweep)).unwrap_or(i64::MAX)).collect()
    };
    let padded = structure::take(with_fill(array), &extents(1, 1), profile)?;
    let padded = structure::take(with_fill(padded), &extents(2, -1), profile)?;
    let frame: Shape = sweeps.iter().map(Sweep::count).collect();
    let (count, sizes): (_, Shape) =
        (element_count(&frame)?, sweeps.iter().map(|sweep| sweep.size).collect());
    let copied = sizes.iter().fold(padded.len(), |total, size| total.saturating_mul(*size));
    let is_dense =
        count > 0 && copied <= MOST_AT_ONCE && sweeps.iter().all(|sweep| sweep.step == 1);
    let all = is_dense.then(|| structure::windows(&padded, &sizes, profile).ok()).flatten();
    let mut places = frame.clone();
    let results = collect(count, |number| {
        let mut rest = number;
        for (place, length) in places.iter_mut().zip(&frame).rev() {
            (*place, rest) = (rest % length, rest / length);
        }
        let window = match &all {
            Some(all) => structure::cell(all, rank, number, &machine.profile),
            None => {
                let run = |(sweep, place): (&Sweep, &usize)| {
                    Ok(Some(structure::range(sweep.size, (place * sweep.step) as i64)?.into()))
                };
                let runs: Vec<Option<Value>> =
                    sweeps.iter().zip(&places).map(run).collect::<Result<_>>()?;
                structure::select_axes(&padded, &runs, Indexing::FROM_ZERO, &machine.profile)?
            }
        };
        visit(machine, &places, window)
    })?;
    Ok(Array::new(frame, results))
}

fn sweeps(machine: &Machine, operand: &Value, shape: &[usize]) -> Result<Vec<Sweep>> {
    let (has_steps, axes) = match *operand.shape() {
        [] => (false, 1),
        [axes] | [1, axes] => (false, axes),
        [2, axes] => (true, axes),
        _ => {
            return Err(Error::length("a stencil has a row of sizes, and may have a row of steps"));
        }
    };
    if axes > shape.len() {
        return Err(Error::length(format!(
            "a stencil of {axes} axes does not fit an array of rank {}",
            shape.len()
        )));
    }
    let numbers = naturals(machine, &structure::ravel(operand.clone().into_array()).into())?;
    if numbers.iter().any(|number| !(1..=1 << 53).contains(number)) {
        return Err(Error::domain("the sizes and steps of a stencil must be positive"));
    }
    let sweep = |axis| Sweep {
        size: numbers[axis],
        step: if has_steps { numbers[axes + axis] } else { 1 },
        length: shape[axis],
        margins: [(numbers[axis] - 1) / 2; 2],
    };
    Ok((0..axes).map(sweep).collect())
}

fn stencil(
    machine: &mut Machine,
    operand: &Value,
    sizes: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    no_left(&left)?;
    let (operand, sweeps) = (function(operand)?, sweeps(machine, sizes, right.shape())?);
    let results = each_window(
        machine,
        right.into_array(),
        &sweeps,
        |array| array,
        |machine, places, window| {
            let padding =
                sweeps.iter().zip(places).map(|(sweep, place)| sweep.padding(*place).into());
            machine.call(operand, Some(Value::list(padding)), to_value(window, &machine.profile))
        },
    )?;
    finish(machine, structure::mix(results, &machine.profile))
}
