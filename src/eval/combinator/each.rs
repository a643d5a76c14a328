//! Calling a function on each element, on each pair of elements, or on every combination.

use std::ops::Range;

use super::lift::{self, PerCell, Stacked, lift, may_lift};
use crate::array::arithmetic::{Pairing, Spread, assemble, element, kernel, tabulate};
use crate::array::{Array, Class, Data, Header, Kind, Result, Value, check_size, poll, structure};
use crate::eval::follow::Term;
use crate::eval::{Idiom, Machine, Primitive};

/// The calls from which following the operand costs less than making them.
const MANY: usize = 24;

/// An atom counts as an array of rank 0. An empty result is numeric.
pub(crate) fn each(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    let (None, Value::Array(array)) = (&left, &right) else {
        let left_shape = left.as_ref().map_or(&[][..], Value::shape);
        let pairing = Pairing::new(left_shape, right.shape(), machine.profile.agreement)?;
        return pairs(machine, function, left, right, &pairing);
    };
    if let Value::Primitive(Primitive { monad_idiom: Some(Idiom::Left | Idiom::Right), .. }) =
        function
        && !array.is_empty()
    {
        return Ok(match array.recorded_fill() {
            Some(_) => array.plain_header().part(array, 0).into(),
            None => right,
        });
    }
    if array.len() >= MANY || matches!(function, Value::Primitive(_)) && array.kind() != Kind::Boxed
    {
        let count = array.len();
        if let Some(data) =
            at_once(machine, function, None, &right, &Pairing::alone(array.shape(), count))?
        {
            return Ok(assemble(right.shape(), data, &machine.profile));
        }
    }
    singles(machine, function, right.into_array())
}

/// Gives away each element of a unique array, so that it can be updated in place, and is freed
/// early.
#[inline(always)]
fn singles(machine: &mut Machine, function: &Value, mut array: Array) -> Result<Value> {
    let (header, count) = (array.plain_header(), array.len());
    let is_consumed = array.kind() == Kind::Boxed && !array.is_shared();
    let mut given = if is_consumed { array.take_elements() } else { Vec::new() };
    let source = array.data();
    let results = machine.calling(function, count, |machine, callee| {
        tabulate(
            header,
            #[inline(always)]
            |index| {
                let right =
                    if is_consumed { given[index].take() } else { source.get_inlined(index) };
                callee.element(machine, None, right)
            },
        )
    })?;
    given.into_iter().for_each(std::mem::forget);
    Ok(structure::to_value(results, &machine.profile))
}

/// The outer product, or with one argument, [`each`].
pub(crate) fn table(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
) -> Result<Value> {
    match left.as_ref().map(|left| Pairing::table(left.shape(), right.shape())) {
        Some(pairing) => pairs(machine, function, left, right, &pairing?),
        None => each(machine, function, None, right),
    }
}

#[inline(never)]
fn pairs(
    machine: &mut Machine,
    function: &Value,
    left: Option<Value>,
    right: Value,
    pairing: &Pairing,
) -> Result<Value> {
    let may_be_at_once = pairing.count >= MANY || matches!(function, Value::Primitive(_));
    if may_be_at_once
        && let Some(data) = at_once(machine, function, left.as_ref(), &right, pairing)?
    {
        return Ok(assemble(&pairing.shape, data, &machine.profile));
    }
    let results = machine.calling(function, pairing.count, |machine, callee| {
        let (mut lefts, mut rights) = (pairing.left.indices(), pairing.right.indices());
        tabulate(
            Header::of(&pairing.shape),
            #[inline(always)]
            |_| {
                let left = left.as_ref().map(|left| element(left, lefts.advance()));
                callee.element(machine, left, element(&right, rights.advance()))
            },
        )
    })?;
    left.unwrap_or_default().discard();
    right.discard();
    Ok(structure::to_value(results, &machine.profile))
}

/// All the results, if they can be had without a call for each.
#[inline(never)]
fn at_once(
    machine: &mut Machine,
    function: &Value,
    left: Option<&Value>,
    right: &Value,
    pairing: &Pairing,
) -> Result<Option<Data>> {
    let profile = &machine.profile;
    Ok(match (function, left) {
        (Value::Primitive(Primitive { scalar_dyad: Some(operation), .. }), Some(left)) => {
            kernel::evaluate_dyadic(*operation, left, right, pairing, profile)
        }
        (Value::Primitive(Primitive { scalar_monad: Some(operation), .. }), None) => {
            kernel::evaluate_monadic(*operation, right, &profile.numbers)
        }
        _ if pairing.count < MANY || !may_lift(function, 8) => None,
        _ if let Some(data) = machine.fuse_each(function, left, right, pairing) => Some(data),
        // One primitive on each of many arrays is no slower than stacking them would be.
        (Value::Primitive(_), _) if [left, Some(right)].into_iter().flatten().any(is_boxed) => None,
        _ => return in_batches(machine, function, left, right, pairing),
    })
}

fn is_boxed(value: &Value) -> bool {
    value.as_array().is_some_and(|array| array.kind() == Kind::Boxed)
}

/// Lifts the function over some elements at a time. The first are few, in case that fails.
fn in_batches(
    machine: &mut Machine,
    function: &Value,
    left: Option<&Value>,
    right: &Value,
    pairing: &Pairing,
) -> Result<Option<Data>> {
    const FIRST_BATCH: usize = 128;
    const BATCH: usize = 2048;
    check_size(pairing.count, Kind::I64)?;
    let (mut results, mut done) = (Data::default(), 0);
    while done < pairing.count {
        poll()?;
        let batch = done..pairing.count.min(done + if done == 0 { FIRST_BATCH } else { BATCH });
        let mut lifted = || {
            let right = stacked(right, pairing.right, batch.clone())?;
            let left = match left {
                Some(left) => Some(stacked(left, pairing.left, batch.clone())?),
                None => None,
            };
            unstacked(lift(machine, function, &[batch.len()], (left, right))?, batch.len(), machine)
        };
        let Some(data) = lifted() else { return Ok(None) };
        if batch.len() == pairing.count {
            return Ok(Some(data));
        }
        if done == 0 {
            results = Data::with_capacity(data.kind(), pairing.count);
        }
        results.extend_from(&data, 0..batch.len());
        done = batch.end;
    }
    Ok(Some(results))
}

/// The elements that serve some results, if they are atoms, or are flat arrays of one shape.
fn stacked(argument: &Value, spread: Spread, batch: Range<usize>) -> Option<PerCell> {
    let array = match (argument, spread) {
        (Value::Array(array), Spread::Whole | Spread::Repeat(_) | Spread::Cycle(_)) => array,
        _ => return Some(Term::Known(element(argument, 0))),
    };
    let mut indices = spread.indices_from(batch.start);
    let (all, are_elements) = match array.data() {
        Data::Boxed(items) => {
            let is_small = |first: &&Array| first.len() <= lift::LARGEST_CELL / 4;
            items[spread.index(batch.start)].as_array().filter(is_small)?;
            (structure::stack_alike(batch.map(|_| &items[indices.advance()]))?, false)
        }
        flat if spread == Spread::Whole => (Array::list(flat.slice(batch)), true),
        flat => (Array::list(batch.map(|_| flat.get(indices.advance())).collect()), true),
    };
    Some(Term::Varying(Stacked { all: all.into(), are_elements }))
}

fn unstacked(results: PerCell, count: usize, machine: &Machine) -> Option<Data> {
    match results {
        Term::Known(value) => (value.class() == Class::Data).then(|| Data::repeated(value, count)),
        Term::Varying(cells) if cells.are_elements => {
            Some(cells.all.into_array().into_data().unboxed())
        }
        Term::Varying(cells) if cells.array().kind() == Kind::Boxed => None,
        Term::Varying(cells) => {
            Some(Data::Boxed(structure::major_cells(cells.array(), &machine.profile).ok()?.into()))
        }
    }
}
