//! Each kernel against a plain model, on seeded arrays of every kind of storage.

mod moving;
mod nested;
mod searching;
mod short;
mod stores;

use fastrand::Rng;

use super::layout::advance;
use crate::array::{Agreement, Array, ArrayModel, Data, Fills, Kind, Profile, Result, Value};
use crate::number::Context;

const KINDS: [Kind; 9] = [
    Kind::Bits,
    Kind::I8,
    Kind::I16,
    Kind::I32,
    Kind::I64,
    Kind::F64,
    Kind::C8,
    Kind::C32,
    Kind::Boxed,
];

/// On both sides of each width at which a kernel changes its method.
const LENGTHS: [usize; 22] =
    [0, 1, 2, 3, 5, 7, 8, 9, 16, 17, 24, 25, 31, 33, 63, 64, 65, 127, 129, 257, 513, 1100];

fn profile(fills: Fills) -> Profile {
    Profile {
        numbers: Context::ieee(),
        arrays: if fills == Fills::Recorded { ArrayModel::Based } else { ArrayModel::Nested },
        origin: 0,
        agreement: Agreement::Leading,
        fills,
        character_arithmetic: true,
    }
}

/// Runs a test some times for each kind, each time with a seed of its own.
fn trials(count: u64, test: impl Fn(&mut Rng, Kind, &Profile)) {
    for seed in 0..count * KINDS.len() as u64 {
        test(
            &mut Rng::with_seed(seed),
            KINDS[seed as usize % KINDS.len()],
            &profile(Fills::Simple),
        );
    }
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// A value of a kind, which is often at one end of its range.
fn element(random: &mut Rng, kind: Kind) -> Value {
    let mut between = |least: i64, greatest: i64| match random.u8(..12) {
        0 => least + random.i64(0..2),
        1 => greatest - random.i64(0..2),
        _ => random.i64(least..=greatest),
    };
    match kind {
        Kind::Bits => between(0, 1).into(),
        Kind::I8 => between(i8::MIN.into(), i8::MAX.into()).into(),
        Kind::I16 => between(i16::MIN.into(), i16::MAX.into()).into(),
        Kind::I32 => between(i32::MIN.into(), i32::MAX.into()).into(),
        Kind::I64 => between(-1 << 53, 1 << 53).into(),
        Kind::F64 => {
            let float = between(-1 << 40, 1 << 40) as f64;
            pick(
                random,
                &[float, float / 7.0, 1.0 + float * 1e-24, float % 9.0, float * 1e300, -0.0],
            )
            .into()
        }
        Kind::C8 => Value::code_point(between(0, 255) as u32),
        Kind::C32 => Value::code_point(between(0, 0x10_ffff) as u32),
        Kind::Boxed => {
            let inner = pick(random, &KINDS[..8]);
            if random.bool() {
                element(random, inner)
            } else {
                Value::list((0..random.usize(..3)).map(|_| element(random, inner)))
            }
        }
    }
}

fn stored(kind: Kind, shape: &[usize], element: impl FnMut(usize) -> Value) -> Array {
    let mut data = Data::with_capacity(kind, 0);
    (0..shape.iter().product()).map(element).for_each(|value| data.push(value));
    Array::new(shape, data)
}

/// Its elements are mostly distinct, or drawn from a few, or close together.
fn array(random: &mut Rng, kind: Kind, shape: &[usize]) -> Array {
    let pool: Vec<Value> = (0..pick(random, &[1, 3, 40])).map(|_| element(random, kind)).collect();
    match (random.u8(..3), kind) {
        (0, _) => stored(kind, shape, |_| pool[random.usize(..pool.len())].clone()),
        (1, Kind::I8 | Kind::I16 | Kind::I32 | Kind::I64 | Kind::F64) => {
            stored(kind, shape, |_| random.i64(-9..30).into())
        }
        _ => stored(kind, shape, |_| element(random, kind)),
    }
}

/// A shape of rank 1 to 3, with an axis of it.
fn shape_and_axis(random: &mut Rng) -> (Vec<usize>, usize) {
    let mut shape = match random.u8(..4) {
        0 => vec![pick(random, &LENGTHS)],
        1 => vec![pick(random, &LENGTHS[..19]), pick(random, &LENGTHS[..8])],
        2 => vec![pick(random, &LENGTHS[..17]), pick(random, &LENGTHS[..12])],
        _ => vec![pick(random, &LENGTHS[..12]), random.usize(1..5), random.usize(1..11)],
    };
    random.shuffle(&mut shape);
    let axis = random.usize(..shape.len());
    (shape, axis)
}

fn numbers(numbers: impl IntoIterator<Item = impl Into<Value>>) -> Array {
    Array::list(numbers.into_iter().map(Into::into).collect())
}

fn at(array: &Array, place: &[usize]) -> Value {
    array.get(
        place
            .iter()
            .zip(array.shape())
            .fold(0, |position, (place, length)| position * length + place),
    )
}

/// The boxed array whose element at each place is what `element` gives.
fn tabulate(shape: &[usize], mut element: impl FnMut(&[usize]) -> Value) -> Array {
    let mut place = vec![0; shape.len()];
    stored(Kind::Boxed, shape, |_| (element(&place), advance(&mut place, shape)).0)
}

/// The cells of `source` at some positions along an axis, with padding for `None`.
fn along(source: &Array, axis: usize, positions: &[Option<usize>], profile: &Profile) -> Array {
    let (mut shape, fill) = (source.shape().to_vec(), super::padding(source, profile));
    shape[axis] = positions.len();
    tabulate(&shape, |place| match positions[place[axis]] {
        Some(position) => at(source, &[&place[..axis], &[position], &place[axis + 1..]].concat()),
        None => fill.clone(),
    })
}

fn same(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Array(one), Value::Array(other)) => {
            one.shape() == other.shape()
                && one.iter().zip(other.iter()).all(|(one, other)| same(&one, &other))
        }
        (Value::Char(one), Value::Char(other)) => one == other,
        _ => one.as_f64().is_some_and(|one| Some(one) == other.as_f64()),
    }
}

#[track_caller]
fn check(found: Result<Array>, expected: Array) {
    let found = found.unwrap();
    if let Data::Bits(bits) = found.data() {
        assert_eq!(*bits, bits.iter().collect(), "the unused bits are not clear");
    }
    assert!(
        same(&found.clone().into(), &expected.clone().into()),
        "found {found:?}\nexpected {expected:?}"
    );
}
