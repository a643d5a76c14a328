//! The inner product of two matrices.
//!
//! A sum of products is done in doubles, on tiles that stay in registers. Each sum is still taken
//! in the order of the definition, and integers go this way only if nothing can round. The least
//! or greatest of sums is one loop for each row, and bits are left to `packed`. Any other pair of
//! operations works on a row of the result at a time, or for a narrow one, on an element.

use std::ops::Add;

use super::compare::truth_table;
use super::dyadic::dyadic;
use super::fold::fold_all;
use super::lane::Lane;
use super::loops::vectorised;
use super::reduce::{SHORTEST, across};
use super::run::{Run, checked};
use super::{Folding, Layout, packed, threads};
use crate::array::structure::small_integers;
use crate::array::{Data, Kind, check_size, poll};
use crate::number::{Context, Dyadic, Model, double};

const TILE_ROWS: usize = 4;
const TILE_COLUMNS: usize = 8;
/// How many rows of the result a thread takes at once.
const BAND: usize = 8 * TILE_ROWS;

/// `left` is `outer` by `length`, and `right` is `length` by `inner`.
pub(crate) fn inner_product(
    folding: Folding,
    pair: Dyadic,
    left: &Data,
    right: &Data,
    layout: Layout,
    context: &Context,
) -> Option<Data> {
    let Layout { outer: rows, length, inner: columns } = layout;
    let (x, y) =
        Run::of(left).zip(Run::of(right)).filter(|_| !left.is_empty() && !right.is_empty())?;
    check_size(rows.checked_mul(columns)?.checked_add(right.len())?, Kind::F64).ok()?;
    if (folding.operation, pair) == (Dyadic::Add, Dyadic::Multiply) && rows > 1 && columns > 1 {
        let reach = |data: &Data| {
            data.bounds().map(|(least, greatest)| (greatest as f64).max(-(least as f64)))
        };
        let is_exact = reach(left)
            .zip(reach(right))
            .is_some_and(|(x, y)| x * y * (length as f64) < 2f64.powi(50));
        if is_exact || context.model == Model::Ieee {
            let sums = multiply(&x.items(), &y.items(), layout, folding.is_from_left)?;
            let results = match is_exact.then(|| small_integers(&sums)).flatten() {
                Some(integers) => integers.into(),
                None if context.model == Model::Exact => Run::from(sums).into_kind(Kind::I64),
                None => checked(sums, context)?,
            };
            return Some(results.into_data());
        }
    }
    if let (extreme @ (Dyadic::Min | Dyadic::Max), Dyadic::Add) = (folding.operation, pair)
        && columns >= SHORTEST
        && let Some(results) = extreme_sums(extreme == Dyadic::Min, (left, right), layout, context)
    {
        return Some(results.into_data());
    }
    if let (Data::Bits(left), Data::Bits(right), Some(fold), Some(pair)) =
        (left, right, truth_table(folding.operation), truth_table(pair))
        && packed::is_associative(fold)
    {
        return packed::product([fold, pair], left, right, layout).map(Data::Bits);
    }
    let mut results = Data::default();
    if columns < SHORTEST {
        let columns: Vec<Run> =
            (0..columns).map(|column| y.strided(column, columns, 1, length)).collect();
        for row in (0..rows).map(|row| x.slice(row * length..(row + 1) * length)) {
            for column in &columns {
                results.push(fold_all(folding, &dyadic(pair, &row, column, context)?, context)?);
            }
        }
        return Some(results);
    }
    let lines: Vec<Run> =
        (0..length).map(|step| y.slice(step * columns..(step + 1) * columns)).collect();
    for row in 0..rows {
        let term = |step| dyadic(pair, &x.get(row * length + step), &lines[step], context);
        across(folding, length, term, context)?.append_to(&mut results, columns);
    }
    Some(results)
}

/// The least or the greatest of sums, as in a search for shortest paths.
fn extreme_sums(
    is_least: bool,
    (left, right): (&Data, &Data),
    layout: Layout,
    context: &Context,
) -> Option<Run<'static>> {
    let sides = (&Run::of(left)?, &Run::of(right)?);
    let kind = left.bounds().zip(right.bounds()).map_or(Kind::F64, |(x, y)| {
        let sums = Kind::of_range(x.0.saturating_add(y.0), x.1.saturating_add(y.1));
        sums.max(left.kind()).max(right.kind())
    });
    match kind {
        Kind::I32 if is_least => by_rows(sides, layout, i32::min).map(Run::from),
        Kind::I32 => by_rows(sides, layout, i32::max).map(Run::from),
        _ if kind < Kind::I32 => match is_least {
            true => by_rows(sides, layout, i16::min).map(Run::from),
            false => by_rows(sides, layout, i16::max).map(Run::from),
        },
        // A sum that is passed over must not be one that the context refuses.
        _ if context.model == Model::Exact || context.finite || context.complex => None,
        _ if is_least => by_rows(sides, layout, double::min).map(Run::from),
        _ => by_rows(sides, layout, double::max).map(Run::from),
    }
}

/// Folds each sum into its row of the result, from the left. Gives up only if it is interrupted.
fn by_rows<T: Lane + Add<Output = T>>(
    (left, right): (&Run, &Run),
    Layout { outer: rows, length, inner: columns }: Layout,
    fold: impl Fn(T, T) -> T + Copy + Sync,
) -> Option<Vec<T>> {
    let (left, right) = (left.items::<T>(), right.items::<T>());
    let (first_line, lines) = right.split_at(columns);
    let mut results = vec![T::default(); rows * columns];
    let is_shared = rows.saturating_mul(right.len()) > 1 << 22;
    let parts = results.chunks_mut(columns).zip(left.chunks(length));
    let outcome = threads::try_each(parts, is_shared, |(results, row)| {
        vectorised(
            #[inline(always)]
            move || {
                results.iter_mut().zip(first_line).for_each(|(slot, y)| *slot = row[0] + *y);
                for (&x, line) in row[1..].iter().zip(lines.chunks(columns)) {
                    for (slot, y) in results.iter_mut().zip(line) {
                        *slot = fold(*slot, x + *y);
                    }
                }
            },
        );
        poll().map_err(drop)
    });
    outcome.ok().map(|()| results)
}

/// Gives up only if it is interrupted.
fn multiply(left: &[f64], right: &[f64], layout: Layout, is_from_left: bool) -> Option<Vec<f64>> {
    let Layout { outer: rows, length, inner: columns } = layout;
    let steps = || (0..length).map(move |step| if is_from_left { step } else { length - 1 - step });
    let panels: Vec<[f64; TILE_COLUMNS]> = (0..columns)
        .step_by(TILE_COLUMNS)
        .flat_map(|first| {
            steps().map(move |step| padded(&right[step * columns..][first..columns], 1))
        })
        .collect();
    let mut results = vec![0.0; rows * columns];
    let bands = results.chunks_mut(BAND * columns).zip(left.chunks(BAND * length));
    let is_shared = rows.saturating_mul(right.len()) > 1 << 22;
    let outcome = threads::try_each(bands, is_shared, |(results, left)| {
        poll().map_err(drop)?;
        let strips = left.chunks(TILE_ROWS * length);
        let strips: Vec<[f64; TILE_ROWS]> = strips
            .flat_map(|strip| steps().map(move |step| padded(&strip[step..], length)))
            .collect();
        for (panel, first) in panels.chunks(length).zip((0..).step_by(TILE_COLUMNS)) {
            let width = TILE_COLUMNS.min(columns - first);
            for (strip, results) in
                strips.chunks(length).zip(results.chunks_mut(TILE_ROWS * columns))
            {
                for (sums, row) in tile(strip, panel).iter().zip(results.chunks_mut(columns)) {
                    row[first..first + width].copy_from_slice(&sums[..width]);
                }
            }
        }
        Ok::<(), ()>(())
    });
    outcome.ok().map(|()| results)
}

/// Every `stride`th item, and zeros where there are too few.
#[inline]
fn padded<const N: usize>(items: &[f64], stride: usize) -> [f64; N] {
    std::array::from_fn(|index| items.get(index * stride).copied().unwrap_or(0.0))
}

#[inline(never)]
fn tile(
    strip: &[[f64; TILE_ROWS]],
    panel: &[[f64; TILE_COLUMNS]],
) -> [[f64; TILE_COLUMNS]; TILE_ROWS] {
    vectorised(
        #[inline(always)]
        || {
            let mut sums = [[0.0; TILE_COLUMNS]; TILE_ROWS];
            for (left, right) in strip.iter().zip(panel) {
                for row in 0..TILE_ROWS {
                    for column in 0..TILE_COLUMNS {
                        sums[row][column] += left[row] * right[column];
                    }
                }
            }
            sums
        },
    )
}
