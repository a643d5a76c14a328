//! Folding a list of numbers into one.
//!
//! - Bits: from a count of the ones.
//! - Sums of integers: exactly, a block at a time, while no order of adding could round.
//! - Sums of doubles: in the order of the definition, so that they round as it does.
//! - Least and greatest: in any order.
//! - The rest: a scalar loop.

use super::compare::truth_table;
use super::dyadic::{on_atoms, on_reals};
use super::lane::{Integer, Lane, for_lane};
use super::loops::vectorised;
use super::run::Run;
use super::{Folding, line};
use crate::array::arithmetic::quick::on_integers;
use crate::array::{Data, Kind, Value};
use crate::number::double::MAX_WHOLE;
use crate::number::{Context, Dyadic, Model};

/// A sum of this many 16-bit integers fits 32 bits.
pub(super) const BLOCK: usize = 1 << 14;

/// So few elements are not worth choosing a loop for.
const STEPWISE: usize = 4;

#[inline]
pub(crate) fn fold(
    folding: Folding,
    data: &Data,
    initial: Option<&Value>,
    context: &Context,
) -> Option<Value> {
    let operation = folding.operation;
    match (initial, operation) {
        (None, _) if let Some(result) = line::fold(operation, data) => Some(result.into()),
        (
            Some(&Value::Int(initial @ -0x8000_0000..0x8000_0000)),
            Dyadic::Add | Dyadic::Min | Dyadic::Max,
        ) if let Some(result) = line::fold(operation, data) => {
            on_integers(operation, result, initial, context)
        }
        _ => fold_any(folding, data, initial, context),
    }
}

#[inline(never)]
fn fold_any(
    folding: Folding,
    data: &Data,
    initial: Option<&Value>,
    context: &Context,
) -> Option<Value> {
    if let (Dyadic::Add, Data::F64(doubles), None) = (folding.operation, data, initial)
        && !doubles.is_empty()
    {
        return sum_doubles(folding, doubles, 0.0, context);
    }
    if let (Dyadic::Min | Dyadic::Max, Data::F64(doubles), None) =
        (folding.operation, data, initial)
        && let Some(extreme) = extreme(doubles, folding.operation == Dyadic::Max)
    {
        return Some(extreme);
    }
    if data.len() <= STEPWISE && data.kind().is_numeric() {
        return line::fold_stepwise(folding, data, initial, context);
    }
    let run = Run::of(data)?;
    match initial {
        Some(initial) => fold_run(folding, &run, Run::of_value(initial)?.as_atom()?, context),
        None => fold_all(folding, &run, context),
    }
}

pub(super) fn fold_all(folding: Folding, run: &Run, context: &Context) -> Option<Value> {
    let last = run.len().checked_sub(1)?;
    let (start, rest) = if folding.is_from_left { (0, 1..last + 1) } else { (last, 0..last) };
    let start = run.get(start).as_atom()?;
    match (folding.operation, truth_table(folding.operation)) {
        (Dyadic::Add, _) => fold_run(folding, run, Value::Int(0), context),
        // Meeting the first element twice changes nothing here, and saves copying the bits.
        (_, Some(0b1000 | 0b1110)) if run.kind() == Kind::Bits => {
            fold_run(folding, run, start, context)
        }
        (_, Some(0b0110)) if run.kind() == Kind::Bits => {
            fold_run(folding, run, Value::Int(0), context)
        }
        _ => fold_run(folding, &run.slice(rest), start, context),
    }
}

pub(super) fn fold_run(
    folding: Folding,
    run: &Run,
    start: Value,
    context: &Context,
) -> Option<Value> {
    let operation = folding.operation;
    if let (Run::Bits(bits), &Value::Int(bit @ (0 | 1))) = (run, &start) {
        let parity = |count: usize| Some(Value::Int(bit ^ (count % 2) as i64));
        match truth_table(operation) {
            Some(0b1000) => return Some((bit == 1 && bits.position(false).is_none()).into()),
            Some(0b1110) => return Some((bit == 1 || bits.position(true).is_some()).into()),
            Some(0b0110) => return parity(bits.count_ones()),
            Some(0b1001) => return parity(bits.len() - bits.count_ones()),
            _ => {}
        }
    }
    match operation {
        _ if run.len() == 0 => Some(start),
        Dyadic::Add => sum(folding, run, start, context),
        Dyadic::Min | Dyadic::Max => {
            let extreme =
                for_lane!(run.kind(), T => extreme::<T>(&run.items(), operation == Dyadic::Max)?);
            on_atoms(operation, &start, &extreme, context)
        }
        Dyadic::Subtract
            if !folding.is_from_left
                && let (Run::Bits(bits), &Value::Int(last @ (0 | 1))) = (run, &start) =>
        {
            let evens: i64 = bits
                .words()
                .iter()
                .map(|word| i64::from((word & (u64::MAX / 3)).count_ones()))
                .sum();
            let last = if bits.len() % 2 == 0 { last } else { -last };
            Some(Value::Int(2 * evens - bits.count_ones() as i64 + last))
        }
        // So few narrow integers cannot leave the range in which doubles are exact.
        Dyadic::Subtract
            if !folding.is_from_left
                && run.kind() <= Kind::I32
                && run.len() < BLOCK
                && let Value::Int(last @ -0x8000_0000..0x8000_0000) = &start =>
        {
            Some(Value::Int(
                run.items::<i32>().iter().rfold(*last, |result, item| i64::from(*item) - result),
            ))
        }
        _ => one_by_one(folding, run, start, context),
    }
}

fn one_by_one(folding: Folding, run: &Run, start: Value, context: &Context) -> Option<Value> {
    let count = run.len();
    if context.model == Model::Ieee {
        let (items, mut result) = (run.items::<f64>(), start.as_f64()?);
        for step in 0..count {
            let (x, y) = if folding.is_from_left {
                (result, items[step])
            } else {
                (items[count - 1 - step], result)
            };
            result = on_reals(folding.operation, x, y, context)?;
        }
        return Run::double(result).as_atom();
    }
    (0..count).try_fold(start, |result, step| {
        let item = run.get(if folding.is_from_left { step } else { count - 1 - step }).as_atom()?;
        let (left, right) = if folding.is_from_left { (&result, &item) } else { (&item, &result) };
        on_atoms(folding.operation, left, right, context)
    })
}

fn sum_doubles(folding: Folding, doubles: &[f64], start: f64, context: &Context) -> Option<Value> {
    let (doubles, add) = (doubles.iter(), |sum: f64, item: &f64| sum + item);
    let sum =
        if folding.is_from_left { doubles.fold(start, add) } else { doubles.rfold(start, add) };
    (sum.is_finite() || !context.finite).then(|| Run::double(sum).as_atom())?
}

fn sum(folding: Folding, run: &Run, mut total: Value, context: &Context) -> Option<Value> {
    let length = if run.kind() == Kind::Bits { run.len() } else { BLOCK };
    let blocks = run.len().div_ceil(length);
    for step in 0..blocks {
        let start = length * if folding.is_from_left { step } else { blocks - 1 - step };
        let block = run.slice(start..run.len().min(start + length));
        total = match (total, context.model) {
            (Value::Int(total), model)
                if let Some((sum, reach)) = exact_sum(&block)
                    && (model == Model::Exact || total.abs() + reach <= MAX_WHOLE) =>
            {
                total.checked_add(sum)?.into()
            }
            (total, Model::Exact) => {
                let sum: i128 = block.items::<i64>().iter().copied().map(i128::from).sum();
                i64::try_from(sum + i128::from(total.as_integer()?)).ok()?.into()
            }
            (total, Model::Ieee) => sum_doubles(folding, &block.items(), total.as_f64()?, context)?,
        };
    }
    Some(total)
}

/// The sum of some integers, of which any `piece` add up to a number of the type `Sum`.
#[inline(always)]
pub(super) fn total<T: Lane, Sum: Integer>(items: &[T], piece: usize) -> i64 {
    vectorised(
        #[inline(always)]
        move || {
            let mut total = 0;
            for items in items.chunks(piece) {
                let mut sum = Sum::default();
                for item in items {
                    sum = sum.add(item.cast()).0;
                }
                total += sum.cast::<i64>();
            }
            total
        },
    )
}

/// The sum of a block of narrow integers, and a bound on the magnitude of any part of it.
pub(super) fn exact_sum(run: &Run) -> Option<(i64, i64)> {
    let (sum, bits) = match run {
        Run::Bits(bits) => (bits.count_ones() as i64, 0),
        Run::I8(items) => (total::<_, i16>(items, 256), 7),
        Run::I16(items) => (total::<_, i32>(items, BLOCK), 15),
        Run::I32(items) => (total::<_, i64>(items, BLOCK), 31),
        _ => return None,
    };
    Some((sum, (run.len() as i64) << bits))
}

/// The least or greatest of some numbers, unless one is NaN.
fn extreme<T: Lane>(items: &[T], is_greatest: bool) -> Option<Value> {
    let extreme = best(items, is_greatest)?;
    if T::KIND == Kind::F64 {
        Run::double(extreme.cast()).as_atom()
    } else {
        Some(Value::Int(extreme.cast()))
    }
}

#[inline]
pub(super) fn best<T: Lane>(items: &[T], is_greatest: bool) -> Option<T> {
    if is_greatest { best_by(items, |x, y| x > y) } else { best_by(items, |x, y| x < y) }
}

#[inline(always)]
fn best_by<T: Lane>(items: &[T], beats: impl Fn(T, T) -> bool + Copy) -> Option<T> {
    let first = *items.first()?;
    let better = move |best: T, item: &T| if beats(*item, best) { *item } else { best };
    vectorised(
        #[inline(always)]
        move || {
            if T::KIND != Kind::F64 {
                return Some(items.iter().fold(first, better));
            }
            // The compiler may not reorder doubles, so the lanes are spelled out.
            let (vectors, rest) = items.as_chunks::<16>();
            let is_unordered = |item: &T| item.partial_cmp(item).is_none();
            let (mut lanes, mut faults) = ([first; 16], [0i64; 16]);
            for vector in vectors {
                for place in 0..16 {
                    lanes[place] = better(lanes[place], &vector[place]);
                    faults[place] |= -i64::from(is_unordered(&vector[place]));
                }
            }
            let lanes = if vectors.is_empty() { &[][..] } else { &lanes };
            let is_sound = faults.iter().all(|fault| *fault == 0) && !rest.iter().any(is_unordered);
            is_sound.then(|| rest.iter().fold(lanes.iter().fold(first, better), better))
        },
    )
}
