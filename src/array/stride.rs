//! Reading every so-manyth item of a slice.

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
