//! Folds that keep every intermediate result.

use super::{Fold, scalar_dyad};
use crate::array::arithmetic::kernel;
use crate::array::arithmetic::{atom_dyadic, collect, element, is_associative, tabulate};
use crate::array::{
    Array, Bits, Data, Error, Kind, Layout, Profile, Result, Value, check_size, poll,
};
use crate::eval::{Idiom, Machine};
use crate::number::Dyadic;

/// The running fold from the left along `axis`: each element of the result is the one before it
/// `f` the argument's. `initial` has the shape of the other axes, and comes before the first.
#[inline]
pub(crate) fn scan(
    machine: &mut Machine,
    function: &Value,
    array: Array,
    axis: usize,
    initial: Option<Value>,
) -> Result<Value> {
    if let (Some(operation), None, 0, 1) = (scalar_dyad(function), &initial, axis, array.rank())
        && !array.is_empty()
        && let Some(results) = kernel::scan_list(operation, &array, &machine.profile.numbers)
    {
        return Ok(results.into());
    }
    scan_any(machine, function, array, axis, initial)
}

fn scan_any(
    machine: &mut Machine,
    function: &Value,
    array: Array,
    axis: usize,
    initial: Option<Value>,
) -> Result<Value> {
    let layout @ Layout { outer, length, inner } = Layout::along_chosen(array.shape(), axis)?;
    let others = array.shape()[..axis].iter().chain(&array.shape()[axis + 1..]);
    if initial.as_ref().is_some_and(|initial| !others.eq(initial.shape())) {
        return Err(Error::length("the start of a scan must have the shape of one cell"));
    }
    if array.is_empty() || Idiom::of_dyad(function) == Some(Idiom::Right) {
        return Ok(array.into());
    }
    let by_kernel = |operation| {
        kernel::scan(operation, array.data(), layout, initial.as_ref(), &machine.profile.numbers)
    };
    if let Some(data) = scalar_dyad(function).and_then(by_kernel) {
        return Ok(array.plain_header().array(data).into());
    }
    if array.rank() == 1 {
        let mut previous = initial.map(|initial| element(&initial, 0));
        let results = machine.calling(function, length, |machine, callee| {
            tabulate(array.plain_header(), |index| {
                let next = match previous.take() {
                    Some(previous) => callee.element(machine, Some(previous), array.get(index))?,
                    None => array.get(index),
                };
                std::mem::forget(previous.replace(next.clone()));
                Ok(next)
            })
        })?;
        return Ok(results.with_fill(array.recorded_fill().cloned()).into());
    }
    check_size(array.len(), Kind::I64)?;
    let mut data = Data::default();
    machine.calling(function, array.len(), |machine, callee| {
        for block in 0..outer {
            for offset in 0..length * inner {
                let index = block * length * inner + offset;
                let previous = match offset < inner {
                    true => {
                        initial.as_ref().map(|initial| element(initial, block * inner + offset))
                    }
                    false => Some(data.get(index - inner)),
                };
                data.push(match previous {
                    Some(_) => callee.element(machine, previous, array.get(index))?,
                    None => array.get(index),
                });
            }
        }
        Ok::<(), Error>(())
    })?;
    Ok(Array::new(array.shape(), data).with_fill(array.recorded_fill().cloned()).into())
}

/// The fold from the right of each prefix along `axis`. It takes linear time if the function is
/// known to be associative, is subtraction or is Boolean, and quadratic time if not.
pub(crate) fn scan_prefixes(
    machine: &mut Machine,
    function: &Value,
    array: Array,
    axis: usize,
) -> Result<Value> {
    let is_associative = |operation| is_associative(operation, array.kind());
    if array.is_empty() || scalar_dyad(function).is_some_and(is_associative) {
        return scan(machine, function, array, axis, None);
    }
    let layout @ Layout { length, inner, .. } = Layout::along_chosen(array.shape(), axis)?;
    let linear = match (scalar_dyad(function), array.data()) {
        (Some(Dyadic::Subtract), data) if data.kind().is_numeric() => {
            Some(alternating_sums(data, layout, &machine.profile)?)
        }
        (Some(operation), Data::Bits(bits)) => {
            boolean_prefixes(operation, bits, layout, &machine.profile)
        }
        _ => None,
    };
    if let Some(data) = linear {
        return Ok(Array::new(array.shape(), data).into());
    }
    let data = collect(array.len(), |last| {
        let position = last / inner % length;
        let start = last - position * inner;
        let item = |_: &mut Machine, index| Ok(array.get(start + index * inner));
        Fold::from_right(|_| None).run(machine, function, position + 1, item)
    })?;
    Ok(Array::new(array.shape(), data).into())
}

/// `a - (b - c)` is `(a - b) + c`.
fn alternating_sums(data: &Data, layout: Layout, profile: &Profile) -> Result<Data> {
    check_size(data.len(), Kind::I64)?;
    let mut sums = Data::default();
    for (index, element) in data.iter().enumerate() {
        poll()?;
        let position = index / layout.inner % layout.length;
        let operation = [Dyadic::Add, Dyadic::Subtract][position % 2];
        sums.push(match position {
            0 => element,
            _ => atom_dyadic(operation, &sums.get(index - layout.inner), &element, profile)?,
        });
    }
    Ok(sums)
}

/// All that comes before a bit does one of four things to it, which is kept as its two results.
/// `None` if the operation leaves the bits.
fn boolean_prefixes(
    operation: Dyadic,
    bits: &Bits,
    layout: Layout,
    profile: &Profile,
) -> Option<Data> {
    let result = |left: bool, right: bool| {
        let result = atom_dyadic(operation, &left.into(), &right.into(), profile).ok()?;
        usize::try_from(result.as_integer()?).ok().filter(|bit| *bit < 2)
    };
    let row = |left| Some([result(left, false)?, result(left, true)?]);
    let table = [row(false)?, row(true)?];
    let mut effects = vec![[false, true]; layout.inner];
    let prefix = |(index, bit): (usize, bool)| {
        let effect = &mut effects[index % layout.inner];
        let before = if (index / layout.inner).is_multiple_of(layout.length) {
            [false, true]
        } else {
            *effect
        };
        *effect = table[usize::from(bit)].map(|result| before[result]);
        before[usize::from(bit)]
    };
    Some(Data::Bits(bits.iter().enumerate().map(prefix).collect()))
}
