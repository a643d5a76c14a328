//! Running folds from the left.
//!
//! - Bits: a word at a time, in `packed`.
//! - Sums, least and greatest of integers: a vector at a time, while the sum cannot overflow.
//! - Short lines, and most cells: one pass over a copy.
//! - Wide cells under a rare operation: an element-wise operation for each.
//! - The rest: a scalar loop.

use multiversion::multiversion;

use super::compare::truth_table;
use super::dyadic::{dyadic, narrowed, on_atoms, on_reals};
use super::fold::fold_all;
use super::lane::{Integer, Lane, for_integer};
use super::reduce::SHORTEST;
use super::run::{Run, checked};
use super::{Folding, Layout, packed};
use crate::array::arithmetic::quick::on_integers;
use crate::array::{Data, Kind, Value, check_size};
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
    let run = Run::of(data).filter(|_| !data.is_empty())?;
    let initial = match initial {
        Some(initial) => Some(Run::of_value(initial)?),
        None => None,
    };
    check_size(data.len(), data.kind().max(Kind::I32)).ok()?;
    if let (Data::Bits(bits), Some(table), None) = (data, truth_table(operation), &initial) {
        return Some(Data::Bits(packed::scan(table, bits, layout)));
    }
    let is_short = inner > 1 || length < if outer > 1 { 8 * SHORTEST } else { 2 * SHORTEST };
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

/// Short lines, or any cells: each element of a copy is joined with the one a cell before.
fn in_place(
    operation: Dyadic,
    run: &Run,
    layout: Layout,
    context: &Context,
) -> Option<Run<'static>> {
    let is_wide = layout.inner >= SHORTEST;
    let doubles = match (operation, run.kind()) {
        (Dyadic::Min, Kind::I8) => {
            return sweep(run, layout, |x: i8, y| (x.min(y), 0)).map(Run::from);
        }
        (Dyadic::Max, Kind::I8) => {
            return sweep(run, layout, |x: i8, y| (x.max(y), 0)).map(Run::from);
        }
        (_, Kind::Bits | Kind::I8 | Kind::I16 | Kind::I32) => {
            let any = |x: i32, y: i32| {
                let result = on_integers(operation, x.into(), y.into(), context);
                let result = result.and_then(|result| i32::try_from(result.as_integer()?).ok());
                (result.unwrap_or(1), i32::from(result.is_none()))
            };
            let results = match operation {
                Dyadic::Add => sweep(run, layout, i32::add),
                Dyadic::Subtract => sweep(run, layout, i32::subtract),
                Dyadic::Min => sweep(run, layout, |x: i32, y| (x.min(y), 0)),
                Dyadic::Max => sweep(run, layout, |x: i32, y| (x.max(y), 0)),
                _ => (!is_wide).then(|| sweep(run, layout, any))?,
            };
            match results {
                Some(results) => return Some(results.into()),
                None if context.model == Model::Ieee => {
                    return in_place(operation, &run.converted::<f64>().into(), layout, context);
                }
                None => return None,
            }
        }
        (_, Kind::I64) => return None,
        (Dyadic::Add, _) => sweep(run, layout, |x: f64, y| (x + y, 0)),
        (Dyadic::Min, _) => sweep(run, layout, |x, y| (double::min(x, y), 0)),
        (Dyadic::Max, _) => sweep(run, layout, |x, y| (double::max(x, y), 0)),
        _ if is_wide => None,
        _ => sweep(run, layout, |x, y| {
            on_reals(operation, x, y, context).map_or((0.0, 1), |result| (result, 0))
        }),
    };
    checked(doubles?, context)
}

/// `step` gives a result, and something that is 0 unless it failed.
#[inline(never)]
fn sweep<T: Lane>(
    run: &Run,
    layout: Layout,
    step: impl Fn(T, T) -> (T, i32) + Copy,
) -> Option<Vec<T>> {
    let (mut results, inner) = (run.items::<T>().into_owned(), layout.inner);
    let mut faults = 0;
    for block in results.chunks_exact_mut(layout.length * inner) {
        let (mut previous, rest) = block.split_at_mut(inner);
        if inner < SHORTEST / 2 {
            for (line, first) in previous.iter().enumerate() {
                rest.iter_mut().skip(line).step_by(inner).fold(*first, |previous, slot| {
                    let (result, fault) = step(previous, *slot);
                    (*slot, faults) = (result, faults | fault);
                    result
                });
            }
            continue;
        }
        for cell in rest.chunks_exact_mut(inner) {
            faults |= join_cells(previous, cell, step);
            previous = cell;
        }
    }
    (faults == 0).then_some(results)
}

/// As arguments, the cells are known not to overlap, and so the loop is vectorised.
#[multiversion(targets("x86_64+avx2"))]
#[inline(never)]
fn join_cells<T: Lane, Step: Fn(T, T) -> (T, i32)>(
    previous: &[T],
    cell: &mut [T],
    step: Step,
) -> i32 {
    let mut faults = 0;
    for (slot, previous) in cell.iter_mut().zip(previous) {
        let (result, fault) = step(*previous, *slot);
        (*slot, faults) = (result, faults | fault);
    }
    faults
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
        return Some(Data::Bits(packed::scan_line(table, bits, first.as_integer() == Some(1))));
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
#[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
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

#[cfg(not(all(target_arch = "x86_64", not(feature = "portable"))))]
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
