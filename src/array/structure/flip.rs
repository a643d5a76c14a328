//! Transposing a matrix, in tiles that stay in the cache.
//!
//! Numbers and characters go through vector registers in squares of 8, and bits in squares of 64.
//! Along an edge, the last square overlaps the one before it.

use super::simd::{Plain, transpose_tile};
use crate::array::{Bits, Data};

/// The least number of rows and of columns that the squares need.
pub(super) const LEAST_SIDE: usize = 8;

/// Appends the transpose of the matrix that starts at `start` in flat data of the same kind.
pub(super) fn extend_flipped(
    data: &mut Data,
    source: &Data,
    start: usize,
    rows: usize,
    columns: usize,
) {
    with_flat_pair!((data, source),
        (to, from) => flip(to.to_mut(), &from[start..start + rows * columns], rows, columns),
        bits => flip_bits(to, from, start, rows, columns)
    )
}

fn flip<T: Plain>(to: &mut Vec<T>, from: &[T], rows: usize, columns: usize) {
    // A band of the result is written whole, from one cache line of each row of the source.
    let band = (64 / size_of::<T>()).max(16);
    let start = to.len();
    for first in (0..columns).step_by(band) {
        let end = columns.min(first + band);
        to.resize(start + end * rows, T::default());
        let to = &mut to[start..];
        for row in (0..rows).step_by(8).map(|row| row.min(rows - 8)) {
            for column in (first..end).step_by(8).map(|column| column.min(end - 8)) {
                transpose_tile(
                    &mut to[column * rows + row..],
                    rows,
                    &from[row * columns + column..],
                    columns,
                );
            }
        }
    }
}

fn flip_bits(to: &mut Bits, from: &Bits, start: usize, rows: usize, columns: usize) {
    let words_in_row = rows.div_ceil(64);
    let mut band = vec![0; words_in_row * columns.min(64)];
    for left in (0..columns).step_by(64) {
        let width = (columns - left).min(64);
        for word in 0..words_in_row {
            let mut square = [0; 64];
            for (bits, row) in square.iter_mut().zip(word * 64..rows) {
                *bits = from.view().read(start + row * columns + left, width);
            }
            flip_square(&mut square);
            (0..width).for_each(|column| band[column * words_in_row + word] = square[column]);
        }
        let rows = band.chunks_exact(words_in_row).take(width).flat_map(|row| {
            row.iter().enumerate().map(|(word, bits)| (*bits, (rows - word * 64).min(64)))
        });
        to.extend_by(rows);
    }
}

/// Swaps the two off-diagonal quarters of the square, then those of each quarter, and so on.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn flip_square(square: &mut [u64; 64]) {
    let mut mask = u64::MAX;
    for side in [32, 16, 8, 4, 2, 1] {
        mask ^= mask << side;
        for rows in square.chunks_exact_mut(2 * side) {
            let (upper, lower) = rows.split_at_mut(side);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let difference = (*upper >> side ^ *lower) & mask;
                *upper ^= difference << side;
                *lower ^= difference;
            }
        }
    }
}
