//! The operators that apply a function to cells, groups, windows or chosen parts of an array.

use super::arguments::{
    conform, finish, function, indexing, integers, is_simple, naturals, no_left, rounded,
};
use super::operators::probe;
use super::search::with_cells;
use crate::array::arithmetic::collect;
use crate::array::structure::{self, Indexing};
use crate::array::{Array, Class, Error, Result, Shape, Value, element_count};
use crate::eval::combinator::{self, Cells};
use crate::eval::{Machine, Primitive};
use crate::runtime::apl::selective::{self, Selection};

pub(super) const ALL: &[&Primitive] = &[&RANK, &KEY, &STENCIL, &AT];

static RANK: Primitive = Primitive::new("⍤", "rank, atop")
    .help("f⍤k applies f to the cells of rank k, or with two ranks to those of ⍺ and of ⍵. ⍺ f⍤g ⍵ is f ⍺ g ⍵.")
    .examples("1 2+⍤0 1⊢10 20\n\t11 21\n\t12 22\n2|⍤-5\n\t3")
    .conjunction(rank);

static KEY: Primitive = Primitive::new("⌸", "key")
    .help("⍺ f⌸⍵ applies f between each distinct cell of ⍺ and the cells of ⍵ that go with it. f⌸⍵ groups the indices of ⍵.")
    .examples("{⍺,≢⍵}⌸'aba'\n\ta 2\n\tb 1")
    .adverb(key);

static STENCIL: Primitive = Primitive::new("⌺", "stencil")
    .help("f⌺s applies f between the padding and the window of size s around each element. A second row of s gives the steps.")
    .examples("{+/⍵}⌺3⊢1 2 3 4\n\t3 6 9 7")
    .conjunction(stencil);

static AT: Primitive = Primitive::new("@", "at")
    .help("f@g replaces the cells at the indices g, or where the function g gives 1, by the array f, or by the function f applied to them.")
    .examples("0@2⊢1 2 3\n\t1 0 3\n-@(2∘|)1 2 3\n\t¯1 2 ¯3")
    .conjunction(at);

pub(super) fn rank(
    machine: &mut Machine,
    operand: &Value,
    ranks: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let operand = function(operand)?;
    if ranks.class() != Class::Data {
        return combinator::atop(machine, operand, ranks, left, right);
    }
    let ranks = match (&integers(machine, ranks)?[..], &left) {
        (&[only], _) | (&[only, _, _], None) => [only, only],
        (&[left, right] | &[_, left, right], _) => [left, right],
        _ => return Err(Error::length("⍤ takes one, two or three ranks")),
    };
    combinator::rank(
        machine,
        operand,
        ranks,
        left,
        right,
        Cells { pads: true, may_probe: |_| true },
    )
}

fn key(machine: &mut Machine, operand: &Value, left: Option<Value>, right: Value) -> Result<Value> {
    let operand = function(operand)?;
    let (keys, values) = match left {
        Some(keys) => (with_cells(keys)?, with_cells(right)?),
        None => {
            let keys = with_cells(right)?;
            let indices = structure::range(keys.shape()[0], machine.profile.origin)?;
            (keys, indices)
        }
    };
    if keys.shape()[0] != values.shape()[0] {
        return Err(Error::length("there must be one key for each major cell"));
    }
    let profile = &machine.profile;
    let groups = structure::group(&values, &[structure::classify(&keys, profile)?], profile)?;
    let keys = structure::unique(keys, profile)?;
    let results = if groups.is_empty() {
        let key = finish(machine, structure::reshape(keys.clone(), &keys.shape()[1..], profile))?;
        groups.with_fill(probe(machine, operand, Some(key), values.into())?)
    } else {
        Array::list(collect(groups.len(), |group| {
            let key = finish(machine, structure::major_cell(&keys, group, &machine.profile))?;
            machine.call(operand, Some(key), groups.get(group))
        })?)
    };
    finish(machine, structure::mix(results, &machine.profile))
}

/// How the windows of a stencil lie along one axis.
struct Sweep {
    size: usize,
    step: usize,
    length: usize,
}

impl Sweep {
    /// The padding on each side.
    fn margin(&self) -> usize {
        (self.size - 1) / 2
    }

    fn count(&self) -> usize {
        (self.length + 2 * self.margin() + 1).saturating_sub(self.size).div_ceil(self.step)
    }

    /// How much of the window at `place` is padding: positive before the array, negative after it.
    fn padding(&self, place: usize) -> i64 {
        let start = place * self.step;
        match self.margin().saturating_sub(start) {
            0 => -((start + self.size).saturating_sub(self.margin() + self.length) as i64),
            before => before as i64,
        }
    }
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
    let (right, profile) = (right.into_array(), &machine.profile);
    let frame: Shape = sweeps.iter().map(Sweep::count).collect();
    let extents = |sign: i64, sides: usize| -> Vec<i64> {
        sweeps.iter().map(|sweep| sign * (sweep.length + sides * sweep.margin()) as i64).collect()
    };
    let padded = structure::take(
        structure::take(right, &extents(1, 1), profile)?,
        &extents(-1, 2),
        profile,
    )?;
    let results = collect(element_count(&frame)?, |mut number| {
        let mut places = frame.clone();
        for place in places.iter_mut().rev() {
            (*place, number) = (number % *place, number / *place);
        }
        let along = || sweeps.iter().zip(&places);
        let run = |(sweep, place): (&Sweep, &usize)| {
            Ok(Some(structure::range(sweep.size, (place * sweep.step) as i64)?.into()))
        };
        let runs: Vec<Option<Value>> = along().map(run).collect::<Result<_>>()?;
        let window = finish(
            machine,
            structure::select_axes(&padded, &runs, Indexing::FROM_ZERO, &machine.profile),
        )?;
        machine.call(
            operand,
            Some(Value::list(along().map(|(sweep, place)| sweep.padding(*place).into()))),
            window,
        )
    })?;
    finish(machine, structure::mix(Array::new(frame, results), &machine.profile))
}

fn at(
    machine: &mut Machine,
    change: &Value,
    place: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    if change.class() == Class::Data {
        no_left(&left)?;
    }
    let replacement =
        |machine: &mut Machine, select: &dyn Fn(&Machine) -> Result<Value>| match change.class() {
            Class::Data => Ok(change.clone()),
            _ => machine.call(change, left.clone(), select(machine)?),
        };
    if place.class() != Class::Data {
        let positions = marked(machine.call(place, None, right.clone())?, right.shape())?;
        let mut array = right.into_array();
        let select = |machine: &Machine| {
            finish(
                machine,
                structure::select_ravel(&array, &positions.clone().into(), &machine.profile),
            )
        };
        let values = conform(replacement(machine, &select)?, positions.shape())?;
        structure::amend_ravel(&mut array, &positions, &values)?;
        return finish(machine, Ok(array));
    }
    if !is_simple(place) {
        let values = replacement(machine, &|machine| {
            super::index(machine, right.clone(), &mut [place.clone()])
        })?;
        return at_points(machine, place, &values, right);
    }
    if place.rank() > 1 {
        return Err(Error::rank("the indices of @ must be a scalar or a vector"));
    }
    let (place, mut array) = (rounded(machine, place.clone()), with_cells(right)?);
    let select = |machine: &Machine| {
        finish(machine, structure::select(&array, 0, &place, indexing(machine), &machine.profile))
    };
    let shape: Shape = place.shape().iter().chain(&array.shape()[1..]).copied().collect();
    let values = replacement(machine, &select)?;
    let values = spread(machine, values, &shape)?;
    structure::amend(&mut array, &[Some(place)], indexing(machine), &values)?;
    Ok(array.into())
}

/// The positions in the ravel at which a mask has a 1.
fn marked(mask: Value, shape: &[usize]) -> Result<Array> {
    if mask.shape() != shape {
        let error = if mask.rank() == shape.len() { Error::length } else { Error::rank };
        return Err(error("the mask of @ must have the shape of the argument"));
    }
    let mask = mask.into_array();
    let bits = mask.data().to_integers()?;
    if bits.bounds().is_some_and(|(least, greatest)| least < 0 || greatest > 1) {
        return Err(Error::domain("the mask of @ must be Boolean"));
    }
    structure::where_indices(&bits, 0)
}

/// Like [`conform`], but values for the leading axes alone are repeated along the rest.
fn spread(machine: &Machine, values: Value, shape: &[usize]) -> Result<Value> {
    if values.rank() == 0 || values.rank() >= shape.len() || !shape.starts_with(values.shape()) {
        return conform(values, shape);
    }
    let copies = Array::unit(element_count(&shape[values.rank()..])?.into());
    let repeated =
        structure::replicate(structure::ravel(values.into_array()), 0, &copies, &machine.profile)?;
    Ok(repeated.with_shape(shape).into())
}

fn at_points(
    machine: &mut Machine,
    points: &Value,
    values: &Value,
    mut whole: Value,
) -> Result<Value> {
    let mut selection = Selection::of(whole.clone());
    selection.index(machine, std::slice::from_ref(points))?;
    for (path, part) in selection.pair_with(values)? {
        selective::write(&mut whole, &path, part, &machine.profile)?;
    }
    Ok(whole)
}
