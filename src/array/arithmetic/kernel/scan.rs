//! Running folds from the left.
//!
//! - Bits: a word at a time for "and", "or", "not equal" and "less".
//! - Sums, least and greatest of integers: a vector at a time, while the sum cannot overflow.
//! - Short lines and narrow cells: one pass over a copy.
//! - Wide cells: an element-wise operation for each.
//! - The rest: a scalar loop.

use super::compare::truth_table;
use super::dyadic::{dyadic, narrowed, on_atoms, on_reals};
use super::fold::fold_all;
use super::lane::{Integer, Lane, for_integer};
use super::reduce::SHORTEST;
use super::run::{Run, checked};
use super::{Folding, Layout, short};
use crate::array::arithmetic::quick::on_integers;
use crate::array::{Bits, Data, Kind, Value, check_size};
use crate::number::{Context, Dyadic, Model, double};

const BLOCK: usize = 4096;

/// `initial` has an element for each line along the axis.
pub(crate) fn scan(
    operation: Dyadic,
    data: &Data,
    layout: Layout,
    initial: Option<&Value>,
    context: &Context,
) -> Option<Data> {
    let Layout { outer, length, inner } = layout;
    if length == data.len()
        && (1..=short::FEW).contains(&length)
        && initial.is_none()
        && let Some(results) = short::scan(operation, data)
    {
        return Some(results);
    }
    let run = Run::of(data).filter(|_| !data.is_empty())?;
    let initial = match initial {
        Some(initial) => Some(Run::of_value(initial)?),
        None => None,
    };
    check_size(data.len(), data.kind().max(Kind::I32)).ok()?;
    let is_short = if inner == 1 { outer > 1 && length < 4 * SHORTEST } else { inner < SHORTEST };
    if is_short
        && initial.is_none()
        && let Some(results) = in_place(operation, &run, layout, context)
    {
        return Some(results.into_data());
    }
    let mut results = Data::default();
    for block in 0..outer {
        let start = block * length * inner;
        if inner == 1 {
            let previous = initial.as_ref().and_then(|initial| initial.get(block).as_atom());
            let line = line(operation, &run.slice(start..start + length), previous, context)?;
            if outer == 1 {
                return Some(line);
            }
            results.extend_from(&line, 0..length);
            continue;
        }
        let mut previous =
            initial.as_ref().map(|initial| initial.slice(block * inner..(block + 1) * inner));
        for start in (start..start + length * inner).step_by(inner) {
            let cell = run.slice(start..start + inner);
            let cell = match previous {
                Some(previous) => dyadic(operation, &previous, &cell, context)?,
                None => cell,
            };
            cell.clone().append_to(&mut results, inner);
            previous = Some(cell);
        }
    }
    Some(results)
}

/// Many short lines, or narrow cells: each element of a copy is joined with the one a cell before.
fn in_place(
    operation: Dyadic,
    run: &Run,
    layout: Layout,
    context: &Context,
) -> Option<Run<'static>> {
    fn sweep<T: Lane>(
        run: &Run,
        layout: Layout,
        step: impl Fn(T, T) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut results = run.items::<T>().into_owned();
        for block in results.chunks_mut(layout.length * layout.inner) {
            for index in layout.inner..block.len() {
                block[index] = step(block[index - layout.inner], block[index])?;
            }
        }
        Some(results)
    }
    match (operation, run.kind()) {
        (Dyadic::Add, Kind::F64) => checked(sweep(run, layout, |x: f64, y| Some(x + y))?, context),
        (_, kind) if kind > Kind::I32 => None,
        (Dyadic::Add, _) => sweep(run, layout, i32::checked_add).map(Run::from),
        (_, kind) => {
            let step = |x: i32, y: i32| {
                on_integers(operation, x.into(), y.into(), context)?.as_integer()?.try_into().ok()
            };
            let results = Run::from(sweep(run, layout, step)?);
            Some(if kind == Kind::Bits && truth_table(operation).is_some() {
                results.into_kind(kind)
            } else {
                results
            })
        }
    }
}

fn line(operation: Dyadic, run: &Run, previous: Option<Value>, context: &Context) -> Option<Data> {
    let first = run.get(0).as_atom()?;
    let first = match &previous {
        Some(previous) => on_atoms(operation, previous, &first, context)?,
        None => first,
    };
    if let (Run::Bits(bits), Some(table), Kind::Bits) =
        (run, truth_table(operation), Kind::of(&first))
    {
        return Some(Data::Bits(on_bits(table, bits, first.as_integer() == Some(1))));
    }
    let is_simple = matches!(operation, Dyadic::Add | Dyadic::Min | Dyadic::Max);
    let kind = match (operation, run) {
        (Dyadic::Add, Run::Bits(bits)) if Kind::of(&first) == Kind::Bits => {
            Kind::of_range(0, bits.count_ones() as i64 + 1)
        }
        (Dyadic::Add, _) => run.kind().max(Kind::of(&first)).max(Kind::I32),
        _ => run.kind().max(Kind::of(&first)),
    };
    if is_simple && kind <= Kind::I32 {
        let first = first.as_integer()?;
        let results = for_integer!(kind, T => {
            on_small_integers(operation, run, T::from_integer(first), context).map(Run::from)
        }, _ => None);
        if let Some(results) = results {
            return Some(results.into_data());
        }
    }
    let results = match (context.model, operation) {
        (Model::Exact, Dyadic::Add) => running(run, first.as_integer()?, i64::checked_add)?.into(),
        (Model::Ieee, Dyadic::Add) => {
            checked(running(run, first.as_f64()?, |x, y| Some(x + y))?, context)?
        }
        (Model::Ieee, Dyadic::Min) => {
            checked(running(run, first.as_f64()?, |x, y| Some(double::min(x, y)))?, context)?
        }
        (Model::Ieee, Dyadic::Max) => {
            checked(running(run, first.as_f64()?, |x, y| Some(double::max(x, y)))?, context)?
        }
        (Model::Ieee, _) => narrowed(
            running(run, first.as_f64()?, |x, y| on_reals(operation, x, y, context))?,
            context,
        )?,
        _ => return one_by_one(operation, run, first, context),
    };
    Some(results.into_data())
}

/// The blocks of all elements but the first.
fn later_blocks<'a>(run: &'a Run) -> impl Iterator<Item = Run<'a>> {
    (1..run.len()).step_by(BLOCK).map(|start| run.slice(start..run.len().min(start + BLOCK)))
}

fn running<T: Lane>(run: &Run, first: T, step: impl Fn(T, T) -> Option<T>) -> Option<Vec<T>> {
    let mut results = Vec::with_capacity(run.len());
    results.push(first);
    for block in later_blocks(run) {
        extend(&mut results, &block.items(), &step)?;
    }
    Some(results)
}

/// Carries on from the last of `results`.
#[inline(always)]
fn extend<T: Lane>(
    results: &mut Vec<T>,
    items: &[T],
    step: impl Fn(T, T) -> Option<T>,
) -> Option<()> {
    let done = results.len();
    let mut result = results[done - 1];
    results.extend_from_slice(items);
    for slot in &mut results[done..] {
        result = step(result, *slot)?;
        *slot = result;
    }
    Some(())
}

/// A sum in fewer than 32 bits must be known to fit.
fn on_small_integers<T: Integer>(
    operation: Dyadic,
    run: &Run,
    first: T,
    context: &Context,
) -> Option<Vec<T>> {
    let mut results = Vec::with_capacity(run.len());
    results.push(first);
    for block in later_blocks(run) {
        let (items, previous) = (block.items::<T>(), results[results.len() - 1]);
        let is_safe = operation != Dyadic::Add || T::KIND < Kind::I32 || {
            let room = (i64::from(i32::MAX) - previous.cast::<i64>().abs()) / BLOCK as i64;
            let extreme = |operation| {
                fold_all(Folding { operation, is_from_left: true }, &block, context)?.as_integer()
            };
            (block.kind() <= Kind::I16 && room >= 1 << 15)
                || extreme(Dyadic::Max)?.max(-extreme(Dyadic::Min)?) <= room
        };
        let rest = &items
            [if is_safe { by_vectors(operation, previous, &items, &mut results) } else { 0 }..];
        let checked_add = |x: T, y| {
            let (sum, fault) = x.add(y);
            (fault == T::default()).then_some(sum)
        };
        match operation {
            Dyadic::Add => extend(&mut results, rest, checked_add),
            Dyadic::Min => extend(&mut results, rest, |x, y| Some(x.min(y))),
            _ => extend(&mut results, rest, |x, y| Some(x.max(y))),
        }?;
    }
    Some(results)
}

/// Scans as many of `items` as it can, and says how many.
#[cfg(target_arch = "x86_64")]
fn by_vectors<T: Integer>(
    operation: Dyadic,
    previous: T,
    items: &[T],
    results: &mut Vec<T>,
) -> usize {
    use super::x86::{Running, scan};
    let running = match operation {
        Dyadic::Add => Running::Sum,
        Dyadic::Min => Running::Least,
        _ => Running::Greatest,
    };
    scan(running, previous, items, results)
}

#[cfg(not(target_arch = "x86_64"))]
fn by_vectors<T>(_: Dyadic, _: T, _: &[T], _: &mut Vec<T>) -> usize {
    0
}

fn one_by_one(operation: Dyadic, run: &Run, mut result: Value, context: &Context) -> Option<Data> {
    let mut results = Data::with_capacity(Kind::of(&result), run.len());
    for index in 1..run.len() {
        let next = on_atoms(operation, &result, &run.get(index).as_atom()?, context)?;
        results.push(std::mem::replace(&mut result, next));
    }
    results.push(result);
    Some(results)
}

/// The first bit is already known, and takes the place of the argument's.
fn on_bits(table: u8, bits: &Bits, first: bool) -> Bits {
    const EVEN: u64 = u64::MAX / 3;
    let mut words = bits.words().to_vec();
    words[0] = words[0] & !1 | u64::from(first);
    // The result so far, in every bit. It starts as the operation's left identity.
    let mut carry = if table == 0b1000 { u64::MAX } else { 0 };
    for (index, word) in words.iter_mut().enumerate() {
        let items = *word;
        *word = match table {
            0b1000 => carry & items & !items.wrapping_add(1),
            0b1110 => carry | items | items.wrapping_neg(),
            0b0110 => {
                carry ^ [1, 2, 4, 8, 16, 32].iter().fold(items, |sums, shift| sums ^ sums << shift)
            }
            0b0010 => {
                // Every other bit of each run of ones. Adding a run's first bit clears the run.
                let items = items & !(carry & 1);
                let odd_runs = items & items.wrapping_add(items & !(items << 1) & EVEN);
                items & (odd_runs ^ EVEN)
            }
            _ => (0..64).fold(0, |results, place| {
                let (previous, item) =
                    ((results << 1 | carry & 1) >> place & 1, items >> place & 1);
                let result = if index + place == 0 {
                    item
                } else {
                    u64::from(table) >> (2 * previous + item) & 1
                };
                results | result << place
            }),
        };
        carry = (*word as i64 >> 63) as u64;
    }
    Bits::from_words(words, bits.len())
}
