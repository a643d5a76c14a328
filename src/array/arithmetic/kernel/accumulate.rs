//! Sums, least and greatest along an axis, where no result can overflow and so none is tested.
//!
//! Whole cells are added into one that stays in the cache. Short lines are folded one by one, and
//! the shortest have loops of their own length, which the compiler vectorises across lines.

use super::lane::Lane;
use super::loops::vectorised;
use super::reduce::BREADTH;
use super::run::Run;
use super::{Folding, Layout};
use crate::array::{Data, Kind};
use crate::number::{Context, Dyadic, double};

/// Longer lines are left to the folds that are vectorised along them.
const LONGEST_LINE: usize = 32;

pub(super) fn reduce(
    folding: Folding,
    data: &Data,
    layout: Layout,
    context: &Context,
) -> Option<Data> {
    let is_few = data.len() <= BREADTH;
    let is_covered = match layout.inner {
        1 => layout.length <= LONGEST_LINE,
        5..8 => is_few,
        _ => true,
    };
    if !is_covered {
        return None;
    }
    let fits = |bits: u32| layout.length < 1 << bits;
    let is_plain = !(folding.is_from_left || context.finite || context.complex);
    match (folding.operation, data) {
        (Dyadic::Add, Data::Bits(_)) if data.len() <= 8 * BREADTH || layout.inner == 1 => {
            reduce(folding, &Run::of(data)?.into_kind(Kind::I8).into_data(), layout, context)
        }
        (Dyadic::Add, Data::I8(items)) if fits(8) => Some(along(items, layout, i16::wrapping_add)),
        (Dyadic::Add, Data::I8(items)) if fits(24) => Some(along(items, layout, i32::wrapping_add)),
        (Dyadic::Add, Data::I16(items)) if fits(16) => {
            Some(along(items, layout, i32::wrapping_add))
        }
        (Dyadic::Add, Data::I32(items)) if fits(22) => {
            Some(along(items, layout, i64::wrapping_add).narrowed())
        }
        (Dyadic::Add, Data::F64(items)) if is_plain => {
            Some(along(items, layout, |x: f64, y| x + y))
        }
        (Dyadic::Multiply, Data::F64(items)) if is_plain => {
            Some(along(items, layout, |x: f64, y| x * y))
        }
        (Dyadic::Min, Data::F64(items)) => Some(along(items, layout, double::min)),
        (Dyadic::Max, Data::F64(items)) => Some(along(items, layout, double::max)),
        (Dyadic::Min, Data::I8(items)) => Some(along(items, layout, i8::min)),
        (Dyadic::Min, Data::I16(items)) => Some(along(items, layout, i16::min)),
        (Dyadic::Min, Data::I32(items)) => Some(along(items, layout, i32::min)),
        (Dyadic::Max, Data::I8(items)) => Some(along(items, layout, i8::max)),
        (Dyadic::Max, Data::I16(items)) => Some(along(items, layout, i16::max)),
        (Dyadic::Max, Data::I32(items)) => Some(along(items, layout, i32::max)),
        _ => None,
    }
}

/// Folds from the right.
#[inline(never)]
fn along<T: Lane, R: Lane>(items: &[T], layout: Layout, step: impl Fn(R, R) -> R + Copy) -> Data {
    let Layout { outer, length, inner } = layout;
    let mut results = vec![R::default(); outer * inner];
    let slots = &mut results[..];
    vectorised(
        #[inline(always)]
        move || match (inner, length) {
            (1, 2) => lines(slots, items.as_chunks::<2>().0.iter().map(|line| &line[..]), step),
            (1, 3) => lines(slots, items.as_chunks::<3>().0.iter().map(|line| &line[..]), step),
            (1, 4) => lines(slots, items.as_chunks::<4>().0.iter().map(|line| &line[..]), step),
            (1, _) => lines(slots, items.chunks_exact(length), step),
            (2, _) => narrow_cells::<2, T, R>(slots, items, length, step),
            (3, _) => narrow_cells::<3, T, R>(slots, items, length, step),
            (4, _) => narrow_cells::<4, T, R>(slots, items, length, step),
            _ => {
                for (slots, block) in slots.chunks_mut(inner).zip(items.chunks(length * inner)) {
                    for (part, slots) in slots.chunks_mut(BREADTH).enumerate() {
                        cells(slots, &block[part * BREADTH..], inner, length, step);
                    }
                }
            }
        },
    );
    R::into_data(results)
}

#[inline(always)]
fn lines<'a, T: Lane, R: Lane>(
    slots: &mut [R],
    lines: impl Iterator<Item = &'a [T]>,
    step: impl Fn(R, R) -> R,
) {
    for (slot, line) in slots.iter_mut().zip(lines) {
        if let [rest @ .., last] = line {
            *slot = last.cast();
            for item in rest.iter().rev() {
                *slot = step(item.cast(), *slot);
            }
        }
    }
}

/// Cells so small that their results stay in registers.
#[inline(always)]
fn narrow_cells<const N: usize, T: Lane, R: Lane>(
    slots: &mut [R],
    items: &[T],
    length: usize,
    step: impl Fn(R, R) -> R,
) {
    let blocks = items.as_chunks::<N>().0.chunks_exact(length);
    for (slots, block) in slots.as_chunks_mut::<N>().0.iter_mut().zip(blocks) {
        if let [rest @ .., last] = block {
            *slots = rest.iter().rfold(last.map(T::cast), |results, cell| {
                std::array::from_fn(|place| step(cell[place].cast(), results[place]))
            });
        }
    }
}

/// Folds the starts of `count` cells, which are `stride` apart, into `slots`.
#[inline(always)]
fn cells<T: Lane, R: Lane>(
    slots: &mut [R],
    items: &[T],
    stride: usize,
    count: usize,
    step: impl Fn(R, R) -> R,
) {
    for (slot, item) in slots.iter_mut().zip(&items[(count - 1) * stride..]) {
        *slot = item.cast();
    }
    for cell in (0..count - 1).rev() {
        for (slot, item) in slots.iter_mut().zip(&items[cell * stride..]) {
            *slot = step(item.cast(), *slot);
        }
    }
}
