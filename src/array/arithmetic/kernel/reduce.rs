//! Folding along one axis of an array.
//!
//! The commonest folds of narrow numbers are left to `accumulate`, and those of bits to `packed`.
//! Where the axis is long and the cells after it are small, each line along it is folded by itself.
//! Otherwise many lines are folded at once, by element-wise operations across them.

use super::compare::truth_table;
use super::dyadic::dyadic;
use super::fold::{fold, fold_all};
use super::run::Run;
use super::{Folding, Layout, accumulate, packed};
use crate::array::{Data, Kind, check_size, poll};
use crate::number::{Context, Dyadic};

/// Fewer elements than this do not repay the start of a vector loop.
pub(super) const SHORTEST: usize = 12;
/// How many lines are folded at once.
pub(super) const BREADTH: usize = 2048;
/// How many short rows are taken as one.
const WIDENING: usize = 32;

pub(crate) fn reduce(
    folding: Folding,
    data: &Data,
    layout: Layout,
    context: &Context,
) -> Option<Data> {
    let Layout { outer, length, inner } = layout;
    let run = Run::of(data).filter(|_| !data.is_empty())?;
    check_size(outer * inner, Kind::F64).ok()?;
    if outer * inner == 1 {
        return fold(folding, data, None, context).map(Data::single);
    }
    if outer == 1 && inner < WIDENING && length >= 8 * WIDENING && is_order_free(folding, data) {
        return widened(folding, data, layout, context);
    }
    if let Data::Bits(bits) = data
        && let Some(results) = match truth_table(folding.operation) {
            Some(table) => {
                packed::reduce(table, folding.is_from_left, bits, layout).map(Data::Bits)
            }
            None if folding.operation == Dyadic::Add
                && inner == 1
                && (length >= SHORTEST / 2 || outer <= 4 * SHORTEST) =>
            {
                packed::line_sums(bits, length)
            }
            None => None,
        }
    {
        return Some(results);
    }
    if let Some(results) = accumulate::reduce(folding, data, layout, context) {
        return Some(results);
    }
    let mut results = Data::default();
    if inner < SHORTEST && length >= SHORTEST {
        for start in
            (0..outer).flat_map(|block| (0..inner).map(move |line| block * length * inner + line))
        {
            results.push(fold_all(folding, &run.strided(start, inner, 1, length), context)?);
        }
        return Some(results);
    }
    let blocks_at_once = if inner < SHORTEST { BREADTH / inner } else { 1 };
    for block in (0..outer).step_by(blocks_at_once) {
        for line in (0..inner).step_by(BREADTH) {
            let (blocks, lines) = (blocks_at_once.min(outer - block), BREADTH.min(inner - line));
            let item = |position| {
                Some(run.strided(
                    (block * length + position) * inner + line,
                    length * inner,
                    lines,
                    blocks,
                ))
            };
            across(folding, length, item, context)?.append_to(&mut results, blocks * lines);
        }
    }
    Some(results)
}

/// Whether any order and grouping gives the same result.
fn is_order_free(folding: Folding, data: &Data) -> bool {
    match (data.kind(), truth_table(folding.operation)) {
        (Kind::Bits, Some(table)) => packed::is_associative(table),
        // A sum of so many narrow integers is exact even as a double.
        (kind, _) if kind <= Kind::I32 => match folding.operation {
            Dyadic::Add => data.len() < 1 << 21,
            operation => matches!(operation, Dyadic::Min | Dyadic::Max),
        },
        _ => false,
    }
}

/// Folds a matrix with few columns as one with [`WIDENING`] times as many, which fills the vectors,
/// and then folds that result with the rows that were left over.
fn widened(folding: Folding, data: &Data, layout: Layout, context: &Context) -> Option<Data> {
    let (length, inner) = (layout.length / WIDENING, layout.inner * WIDENING);
    let wide = Layout { outer: 1, length, inner };
    let mut rows = reduce(folding, &data.slice(0..length * inner), wide, context)?;
    rows.extend_from(data, length * inner..data.len());
    reduce(folding, &rows, Layout { length: rows.len() / layout.inner, ..layout }, context)
}

/// Folds each `size` neighbours along the axis, in reverse order if `is_reversed`.
pub(crate) fn reduce_windows(
    folding: Folding,
    data: &Data,
    layout: Layout,
    size: usize,
    is_reversed: bool,
    context: &Context,
) -> Option<Data> {
    let run = Run::of(data).filter(|_| !data.is_empty() && size > 0)?;
    check_size(data.len(), Kind::F64).ok()?;
    let count = (layout.length + 1 - size) * layout.inner;
    let mut results = Data::default();
    for block in 0..layout.outer {
        for done in (0..count).step_by(BREADTH) {
            let lines = BREADTH.min(count - done);
            let item = |position| {
                let offset = if is_reversed { size - 1 - position } else { position };
                let start = (block * layout.length + offset) * layout.inner + done;
                Some(run.slice(start..start + lines))
            };
            across(folding, size, item, context)?.append_to(&mut results, lines);
        }
    }
    Some(results)
}

/// Folds `count` runs of one length, of which there is at least one.
pub(super) fn across<'a>(
    folding: Folding,
    count: usize,
    item: impl Fn(usize) -> Option<Run<'a>>,
    context: &Context,
) -> Option<Run<'a>> {
    poll().ok()?;
    let item = |step| item(if folding.is_from_left { step } else { count - 1 - step });
    (1..count).try_fold(item(0)?, |result, step| {
        let next = item(step)?;
        let (left, right) = if folding.is_from_left { (&result, &next) } else { (&next, &result) };
        dyadic(folding.operation, left, right, context)
    })
}
