//! Reading every so-manyth item of a slice, and writing each item several times.

use multiversion::multiversion;

/// Appends `count` items: the first of `items`, and each `stride` after the last.
pub(crate) fn extend_every<T: Copy>(to: &mut Vec<T>, items: &[T], stride: usize, count: usize) {
    let Some(last) = count.checked_sub(1) else { return };
    let start = to.len();
    to.resize(start + count, items[last * stride]);
    copy_every(&mut to[start..start + last], &items[..last * stride], stride);
}

/// The compiler vectorises a stride that it knows.
#[multiversion(targets("x86_64+avx2"))]
fn copy_every<T: Copy>(slots: &mut [T], items: &[T], stride: usize) {
    #[inline(always)]
    fn by<T: Copy, const STRIDE: usize>(slots: &mut [T], items: &[T]) {
        for (slot, group) in slots.iter_mut().zip(items.as_chunks::<STRIDE>().0) {
            *slot = group[0];
        }
    }
    match stride {
        0 => {}
        2 => by::<T, 2>(slots, items),
        3 => by::<T, 3>(slots, items),
        4 => by::<T, 4>(slots, items),
        _ => {
            for (slot, group) in slots.iter_mut().zip(items.chunks_exact(stride)) {
                *slot = group[0];
            }
        }
    }
}

/// Appends `count` copies of each item.
pub(crate) fn repeat_each<T: Copy>(to: &mut Vec<T>, from: &[T], count: usize) {
    fn by<T: Copy, const COUNT: usize>(to: &mut Vec<T>, from: &[T]) {
        let start = to.len();
        let Some(first) = from.first() else { return };
        to.resize(start + from.len() * COUNT, *first);
        for (copies, item) in to[start..].as_chunks_mut::<COUNT>().0.iter_mut().zip(from) {
            *copies = [*item; COUNT];
        }
    }
    match count {
        1 => to.extend_from_slice(from),
        2 => by::<T, 2>(to, from),
        3 => by::<T, 3>(to, from),
        4 => by::<T, 4>(to, from),
        _ => from.iter().for_each(|item| to.extend(std::iter::repeat_n(*item, count))),
    }
}
