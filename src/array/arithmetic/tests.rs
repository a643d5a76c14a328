//! Linear systems and mixed radices, by the laws that define them.

use fastrand::Rng;

use super::{Remainder, atom_dyadic, decode, element, encode, matrix_divide, matrix_inverse};
use crate::array::{Agreement, Array, ArrayModel, Fills, Profile, Value};
use crate::number::{Context, Dyadic, Model};

fn profiles() -> [Profile; 2] {
    [Context::exact(), Context::ieee()].map(|numbers| Profile {
        numbers,
        arrays: ArrayModel::Nested,
        origin: 0,
        agreement: Agreement::Singleton,
        fills: Fills::Simple,
        character_arithmetic: false,
    })
}

fn integers(shape: &[usize], element: impl FnMut(usize) -> i64) -> Value {
    Array::new(shape, (0..shape.iter().product()).map(element).map(Value::Int).collect()).into()
}

/// The elements of a matrix product, from its definition.
fn product(left: &Value, right: &Value, profile: &Profile) -> Vec<Value> {
    let (&[rows, inner], &[_, columns]) = (left.shape(), right.shape()) else {
        panic!("no matrices")
    };
    let apply = |operation, x: &Value, y: &Value| atom_dyadic(operation, x, y, profile).unwrap();
    let entry = |index: usize| {
        (0..inner).fold(Value::Int(0), |sum, place| {
            let x = element(left, index / columns * inner + place);
            let y = element(right, place * columns + index % columns);
            apply(Dyadic::Add, &sum, &apply(Dyadic::Multiply, &x, &y))
        })
    };
    (0..rows * columns).map(entry).collect()
}

#[track_caller]
fn check(found: impl IntoIterator<Item = Value>, expected: &Value, profile: &Profile) {
    let expected: Vec<i64> =
        expected.as_array().unwrap().iter().flat_map(|own| own.as_integer()).collect();
    let whole = |found: Value| match (profile.numbers.model, found.as_f64()) {
        (Model::Ieee, Some(near)) => {
            ((near - near.round()).abs() < 1e-9).then_some(near.round() as i64)
        }
        _ => found.as_integer(),
    };
    assert_eq!(found.into_iter().map(whole).collect::<Option<Vec<_>>>(), Some(expected));
}

#[test]
fn an_inverse_undoes_its_matrix() {
    for profile in &profiles() {
        for seed in 0..60 {
            let random = &mut Rng::with_seed(seed);
            let columns = random.usize(1..6);
            let (rows, shift) = (columns + random.usize(..3), random.usize(..columns));
            // One large entry in each column, each in a row of its own, keeps the rank full.
            let is_large = |index: usize| index / columns == (index + shift) % columns;
            let matrix =
                integers(
                    &[rows, columns],
                    |index| if is_large(index) { 20 } else { random.i64(-2..3) },
                );
            let inverse = matrix_inverse(matrix.clone(), profile).unwrap();
            let unit =
                integers(&[columns, columns], |index| (index / columns == index % columns).into());
            check(product(&inverse, &matrix, profile), &unit, profile);

            let solution = integers(&[columns, 2], |_| random.i64(-99..99));
            let target = Array::new([rows, 2], product(&matrix, &solution, profile).into());
            let found = matrix_divide(target.into(), matrix, profile).unwrap();
            check(found.into_array().iter(), &solution, profile);
        }
    }
}

#[test]
fn digits_are_the_remainders_and_decode_to_their_number() {
    for profile in &profiles() {
        for seed in 0..100 {
            let random = &mut Rng::with_seed(seed);
            let radices: Vec<i64> = (0..random.usize(1..5)).map(|_| random.i64(1..300)).collect();
            let (limit, count): (i64, _) = (radices.iter().product(), random.usize(2..40));
            let numbers: Vec<i64> = (0..count).map(|_| random.i64(-limit..2 * limit)).collect();
            let digit = |index: usize| {
                let weight: i64 = radices[index / count + 1..].iter().product();
                numbers[index % count].div_euclid(weight).rem_euclid(radices[index / count])
            };
            let list = |items: &[i64]| integers(&[items.len()], |index| items[index]);
            let sign = [Remainder::SignOfRadix, Remainder::NeverNegative][seed as usize % 2];
            let digits = encode(list(&radices), list(&numbers), sign, profile).unwrap();
            check(
                digits.clone().into_array().iter(),
                &integers(&[radices.len(), count], digit),
                profile,
            );
            let wrapped = integers(&[count], |index| numbers[index].rem_euclid(limit));
            check(
                decode(list(&radices), digits, profile).unwrap().into_array().iter(),
                &wrapped,
                profile,
            );
        }
    }
}
