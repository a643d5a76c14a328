//! Products of long integers, by a fast Fourier transform on doubles.
//!
//! The digits of each factor are the coefficients of a polynomial. Reduced modulo `xⁿ - i`, the
//! product keeps its low half in the real parts and its high half in the imaginary parts. Each step
//! of the transform splits a residue modulo `x²ᵐ - s²` into those modulo `xᵐ - s` and `xᵐ + s`, so
//! a whole block shares one root `s` and nothing is ever reordered. It stops at four coefficients,
//! one vector, which are multiplied directly.
//!
//! The result is exact. Digits are balanced about zero, and narrow enough that Percival's bound
//! ("Rapid multiplication modulo the sum and difference of highly composite numbers", 5.1) holds
//! every coefficient within a half of its true value.

use std::array::from_fn;
use std::f64::consts::PI;
use std::ops::{Add, Mul, Sub};
use std::sync::OnceLock;

use multiversion::multiversion;
use num_bigint::BigUint;

use crate::resources::threads;

const LANES: usize = 4;
/// A transform has at most `2^MOST_LEVELS` digits.
const MOST_LEVELS: u32 = 24;
/// A block of this many vectors fits the first-level cache.
const CACHED: usize = 128;
/// A block of this many vectors is worth sharing between threads.
const SHARED: usize = 1 << 14;

/// The most bits that two factors may have between them.
pub(super) const MOST_BITS: u64 = capacity(MOST_LEVELS);

/// Two digits must also fit in 32 bits.
const fn widest_digit(levels: u32) -> u64 {
    if levels <= 14 { 16 } else { (46 - levels as u64) / 2 }
}

/// Each factor may need one digit more than its bits do, for balance.
const fn capacity(levels: u32) -> u64 {
    ((1 << levels) - 2) * widest_digit(levels)
}

/// A factor after the transform, ready for any number of products of up to a certain size.
pub(super) struct Transformed {
    vectors: Vec<Vector>,
    width: usize,
    bits: u64,
}

impl Transformed {
    /// `product_bits` is at most [`MOST_BITS`].
    pub fn new(factor: &BigUint, product_bits: u64) -> Transformed {
        let (width, length) = layout(product_bits);
        let mut vectors = load(factor, width, length);
        transform(&mut vectors, ModulusPlace::TOP);
        Transformed { vectors, width, bits: factor.bits() }
    }

    pub fn times(&self, other: &BigUint) -> BigUint {
        let mut product = load(other, self.width, self.vectors.len());
        convolve(&mut product, Some(&self.vectors), ModulusPlace::TOP);
        unload(&product, self.width, self.bits + other.bits())
    }
}

pub(super) fn multiply(x: &BigUint, y: &BigUint) -> BigUint {
    let bits = x.bits() + y.bits();
    if !std::ptr::eq(x, y) {
        return Transformed::new(x, bits).times(y);
    }
    let (width, length) = layout(bits);
    let mut square = load(x, width, length);
    convolve(&mut square, None, ModulusPlace::TOP);
    unload(&square, width, bits)
}

/// The width of a digit and the count of vectors, for a product of this size.
fn layout(bits: u64) -> (usize, usize) {
    let levels = (8..MOST_LEVELS).find(|&levels| capacity(levels) >= bits).unwrap_or(MOST_LEVELS);
    (widest_digit(levels) as usize, (1 << levels) / (2 * LANES))
}

/// Four complex coefficients.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Vector {
    real: [f64; LANES],
    imaginary: [f64; LANES],
}

/// A complex number, the real part first.
type Root = (f64, f64);

impl Add for Vector {
    type Output = Vector;

    #[inline(always)]
    fn add(self, other: Vector) -> Vector {
        Vector {
            real: from_fn(|lane| self.real[lane] + other.real[lane]),
            imaginary: from_fn(|lane| self.imaginary[lane] + other.imaginary[lane]),
        }
    }
}

impl Sub for Vector {
    type Output = Vector;

    #[inline(always)]
    fn sub(self, other: Vector) -> Vector {
        Vector {
            real: from_fn(|lane| self.real[lane] - other.real[lane]),
            imaginary: from_fn(|lane| self.imaginary[lane] - other.imaginary[lane]),
        }
    }
}

impl Mul<Root> for Vector {
    type Output = Vector;

    #[inline(always)]
    fn mul(self, root: Root) -> Vector {
        Vector {
            real: from_fn(|lane| self.real[lane] * root.0 - self.imaginary[lane] * root.1),
            imaginary: from_fn(|lane| self.real[lane] * root.1 + self.imaginary[lane] * root.0),
        }
    }
}

/// A place in the tree of moduli, whose top is `xⁿ - i`.
#[derive(Clone, Copy)]
struct ModulusPlace {
    depth: u32,
    index: usize,
}

impl ModulusPlace {
    const TOP: ModulusPlace = ModulusPlace { depth: 0, index: 0 };

    fn first_below(self, levels: u32) -> ModulusPlace {
        ModulusPlace { depth: self.depth + levels, index: self.index << levels }
    }

    fn sibling(self, step: usize) -> ModulusPlace {
        ModulusPlace { index: self.index + step, ..self }
    }

    /// The roots that split this node, and those after it at its depth.
    fn roots(self) -> &'static [Root] {
        static ROOTS: [OnceLock<Vec<Root>>; MOST_LEVELS as usize] = [const { OnceLock::new() }; _];
        let root = |index: u32| {
            let turn = f64::from(index.reverse_bits()) / 2f64.powi(32)
                + 0.5f64.powi(self.depth as i32 + 2);
            let (sine, cosine) = (PI * turn).sin_cos();
            (cosine, sine)
        };
        &ROOTS[self.depth as usize].get_or_init(|| (0..1 << self.depth).map(root).collect())
            [self.index..]
    }
}

/// Splits down to single vectors.
fn transform(block: &mut [Vector], node: ModulusPlace) {
    let (length, levels) = (block.len(), block.len().ilog2());
    if length > CACHED {
        split_in_four(block, length, node);
        return each_quarter(block, |quarter, index| {
            transform(quarter, node.first_below(2).sibling(index))
        });
    }
    for level in (0..levels - 1).step_by(2) {
        split_in_four(block, length >> level, node.first_below(level));
    }
    if levels % 2 == 1 {
        split_in_two(block, node.first_below(levels - 1));
    }
}

/// Multiplies by a transformed factor, or else squares. The result is too large by its length.
/// Each small block goes there and back while it is in the cache.
fn convolve(block: &mut [Vector], factor: Option<&[Vector]>, node: ModulusPlace) {
    let (length, levels) = (block.len(), block.len().ilog2());
    if length > CACHED {
        split_in_four(block, length, node);
        each_quarter(block, |quarter, index| {
            let factor = factor.map(|factor| &factor[index * length / 4..][..length / 4]);
            convolve(quarter, factor, node.first_below(2).sibling(index));
        });
        return join_four(block, length, node);
    }
    transform(block, node);
    multiply_vectors(block, factor, node.first_below(levels - 1));
    if levels % 2 == 1 {
        join_two(block, node.first_below(levels - 1));
    }
    for level in (0..levels - 1).step_by(2).rev() {
        join_four(block, length >> level, node.first_below(level));
    }
}

fn each_quarter(block: &mut [Vector], visit: impl Fn(&mut [Vector], usize) + Sync) {
    let length = block.len();
    if length < SHARED {
        return block.chunks_mut(length / 4).zip(0..).for_each(|(part, index)| visit(part, index));
    }
    let both_quarters = |half: &mut [Vector], index: usize| {
        let (low, high) = halves(half);
        threads::both(|| visit(low, index), || visit(high, index + 1));
    };
    let (low, high) = halves(block);
    threads::both(|| both_quarters(low, 0), || both_quarters(high, 2));
}

#[inline(always)]
fn halves(block: &mut [Vector]) -> (&mut [Vector], &mut [Vector]) {
    block.split_at_mut(block.len() / 2)
}

#[inline(always)]
fn split(low: Vector, high: Vector, root: Root) -> (Vector, Vector) {
    let turned = high * root;
    (low + turned, low - turned)
}

/// Undoes [`split`], but for a factor of two.
#[inline(always)]
fn join(first: Vector, second: Vector, root: Root) -> (Vector, Vector) {
    (first + second, (first - second) * (root.0, -root.1))
}

/// Visits one vector from each quarter of each block, with the roots of the block and its halves.
#[inline(always)]
fn each_four(
    blocks: &mut [Vector],
    length: usize,
    first: ModulusPlace,
    visit: impl Fn([&mut Vector; 4], [Root; 3]),
) {
    let roots = first.roots().iter().zip(first.first_below(1).roots().chunks_exact(2));
    for (block, (&root, below)) in blocks.chunks_exact_mut(length).zip(roots) {
        let roots = [root, below[0], below[1]];
        let (low, high) = halves(block);
        let ((first, second), (third, fourth)) = (halves(low), halves(high));
        for (((first, second), third), fourth) in
            first.iter_mut().zip(second).zip(third).zip(fourth)
        {
            visit([first, second, third, fourth], roots);
        }
    }
}

#[multiversion(targets("x86_64+avx2+bmi2"))]
fn split_in_four(blocks: &mut [Vector], length: usize, first: ModulusPlace) {
    each_four(blocks, length, first, |[first, second, third, fourth], roots| {
        let (even, odd) = (split(*first, *third, roots[0]), split(*second, *fourth, roots[0]));
        (*first, *second) = split(even.0, odd.0, roots[1]);
        (*third, *fourth) = split(even.1, odd.1, roots[2]);
    });
}

#[multiversion(targets("x86_64+avx2+bmi2"))]
fn join_four(blocks: &mut [Vector], length: usize, first: ModulusPlace) {
    each_four(blocks, length, first, |[first, second, third, fourth], roots| {
        let (low, high) = (join(*first, *second, roots[1]), join(*third, *fourth, roots[2]));
        (*first, *third) = join(low.0, high.0, roots[0]);
        (*second, *fourth) = join(low.1, high.1, roots[0]);
    });
}

#[multiversion(targets("x86_64+avx2+bmi2"))]
fn split_in_two(pairs: &mut [Vector], first: ModulusPlace) {
    for (pair, &root) in pairs.chunks_exact_mut(2).zip(first.roots()) {
        (pair[0], pair[1]) = split(pair[0], pair[1], root);
    }
}

#[multiversion(targets("x86_64+avx2+bmi2"))]
fn join_two(pairs: &mut [Vector], first: ModulusPlace) {
    for (pair, &root) in pairs.chunks_exact_mut(2).zip(first.roots()) {
        (pair[0], pair[1]) = join(pair[0], pair[1], root);
    }
}

/// Multiplies cubics, modulo `x⁴ - root` and `x⁴ + root` in turn. Each of the factor's is laid
/// after itself times the root, so that its product with a power of x is a window of the two.
#[multiversion(targets("x86_64+avx2+bmi2"))]
fn multiply_vectors(block: &mut [Vector], factor: Option<&[Vector]>, first_pair: ModulusPlace) {
    const BATCH: usize = 16;
    let mut windows = [[[0.0; 2 * LANES]; 2]; BATCH];
    for (batch, vectors) in block.chunks_exact_mut(BATCH).enumerate() {
        let roots = &first_pair.roots()[batch * BATCH / 2..];
        let others = factor.map_or(&*vectors, |factor| &factor[batch * BATCH..]);
        for (index, (&other, [real, imaginary])) in others.iter().zip(&mut windows).enumerate() {
            let (root, sign) = (roots[index / 2], [1.0, -1.0][index % 2]);
            let wrapped = other * (sign * root.0, sign * root.1);
            real.copy_from_slice([wrapped.real, other.real].as_flattened());
            imaginary.copy_from_slice([wrapped.imaginary, other.imaginary].as_flattened());
        }
        for (vector, [real, imaginary]) in vectors.iter_mut().zip(&windows) {
            let term = |power: usize| {
                let window = |parts: &[f64; 2 * LANES]| from_fn(|lane| parts[LANES + lane - power]);
                Vector { real: window(real), imaginary: window(imaginary) }
                    * (vector.real[power], vector.imaginary[power])
            };
            *vector = (term(0) + term(1)) + (term(2) + term(3));
        }
    }
}

/// Cuts an integer into digits. One whose top bit is set is made negative, and lends 1 to the next.
#[multiversion(targets("x86_64+avx2+bmi2"))]
fn load(integer: &BigUint, width: usize, length: usize) -> Vec<Vector> {
    // A word of zeros below, and two above, let every window be read whole.
    let mut bytes = vec![[0; 8]; integer.iter_u64_digits().len() + 4];
    for (bytes, word) in bytes[1..].iter_mut().zip(integer.iter_u64_digits()) {
        *bytes = word.to_le_bytes();
    }
    let (bytes, groups) = (bytes.as_flattened(), integer.bits() as usize / (LANES * width) + 1);
    let mut loaded = Vec::with_capacity(length);
    for group in 0..groups.min(length) {
        loaded.push(Vector { real: digits(bytes, group, width), imaginary: [0.0; LANES] });
    }
    loaded.resize(length, Vector::default());
    for (vector, group) in loaded.iter_mut().zip(length..groups) {
        vector.imaginary = digits(bytes, group, width);
    }
    loaded
}

#[inline(always)]
fn digits(bytes: &[u8], group: usize, width: usize) -> [f64; LANES] {
    // Each digit is read with the bit below it.
    let pairs = [0, 2].map(|lane| {
        let start = (group * LANES + lane) * width + 63;
        bytes[start / 8..].first_chunk().map_or(0, |&window| u64::from_le_bytes(window))
            >> (start % 8)
    });
    let fields = [pairs[0], pairs[0] >> width, pairs[1], pairs[1] >> width];
    fields.map(|field| f64::from((((field as i32) << (31 - width) >> (31 - width)) + 1) >> 1))
}

/// Rounds the coefficients, and carries between them, two digits at a time.
#[multiversion(targets("x86_64+avx2+bmi2"))]
fn unload(product: &[Vector], width: usize, bits: u64) -> BigUint {
    /// Adding this leaves the nearest integer in the low bits of a double.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    let (scale, stride) = (1.0 / product.len() as f64, 2 * width);
    let mut halves = vec![0u32; bits as usize / 32 + 8];
    let (mut carry, mut pending, mut position) = (0i64, 0u64, 0);
    for group in 0..(bits as usize / (LANES * width) + 1).min(2 * product.len()) {
        let coefficients = match group.checked_sub(product.len()) {
            None => product[group].real,
            Some(high) => product[high].imaginary,
        };
        let nearest = coefficients.map(|coefficient| {
            (coefficient * scale + ROUNDER).to_bits() as i64 - ROUNDER.to_bits() as i64
        });
        for pair in [nearest[0] + (nearest[1] << width), nearest[2] + (nearest[3] << width)] {
            let sum = pair + carry;
            carry = sum >> stride;
            pending |= (sum as u64 & ((1 << stride) - 1)) << (position % 32);
            halves[position / 32] = pending as u32;
            pending >>= (position % 32 + stride) & 32;
            position += stride;
        }
    }
    halves[position / 32] = pending as u32;
    BigUint::new(halves)
}
