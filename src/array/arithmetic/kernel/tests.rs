//! Each kernel against the scalar model, at lengths around the vector widths and values around
//! each overflow.

use fastrand::Rng;

use super::*;
use crate::array::arithmetic::{
    Pairing, Spread, atom_dyadic, atom_monadic, quick_dyadic, quick_monadic,
};
use crate::array::{Agreement, Array, ArrayModel, Data, Fills, Kind, Profile, Result, Value};
use crate::number::{self, Context, Dyadic, Model, Monadic};

const LENGTHS: [usize; 12] = [1, 2, 7, 8, 9, 17, 31, 33, 63, 64, 65, 130];

/// The operations that have vector loops, and so deserve more trials.
const COMMON: [Dyadic; 16] = {
    use Dyadic::*;
    [
        Add,
        Subtract,
        Multiply,
        Divide,
        Min,
        Max,
        Less,
        LessEqual,
        Equal,
        NotEqual,
        Residue,
        Modulus,
        EuclideanModulo,
        EuclideanDivide,
        ProbableOr,
        BitXor,
    ]
};

struct Trial {
    random: Rng,
    profile: Profile,
}

/// Runs trials under each sort of context. Each says whether the kernel answered, and many must.
fn trials(count: u64, trial: impl Fn(&mut Trial) -> bool) {
    let strict = Context { tolerance: 1e-14, complex: true, finite: true, ..Context::ieee() };
    let exact = Context { max_bits: 4096, precision: 64, ..Context::exact() };
    for numbers in [Context::ieee(), strict, exact] {
        let profile = Profile {
            numbers,
            arrays: ArrayModel::Based,
            origin: 0,
            agreement: Agreement::Leading,
            fills: Fills::Simple,
            character_arithmetic: true,
        };
        let mut state = Trial { random: Rng::with_seed(count), profile };
        let answered = (0..count).filter(|_| trial(&mut state)).count() as u64;
        assert!(answered * 6 > count, "only {answered} of {count} trials reached a kernel");
    }
}

impl Trial {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn operation(&mut self) -> Dyadic {
        if self.random.u8(..3) == 0 { self.pick(Dyadic::ALL) } else { self.pick(&COMMON) }
    }

    fn folding(&mut self) -> Folding {
        let operation = if self.random.u8(..4) == 0 { Dyadic::Add } else { self.operation() };
        Folding { operation, is_from_left: self.random.bool() }
    }

    fn data(&mut self, count: usize) -> Data {
        let is_exact = self.profile.numbers.model == Model::Exact;
        let widest = if is_exact { 63 } else { 53 };
        let bits = self.pick(&[0, 0, 2, 4, 7, 8, 15, 16, 22, 26, 31, 32, 50, widest]);
        let (is_positive, style) =
            (self.random.bool(), if is_exact { 0 } else { self.random.u8(..8) });
        let limit = i64::MAX >> (63 - bits);
        let data: Data = (0..count)
            .map(|_| {
                let integer = match self.random.u8(..8) {
                    _ if bits == 0 => self.random.i64(0..2),
                    0 => self.pick(&[limit, -limit - 1, 0, 1, -1]),
                    _ => self.random.i64(-limit..=limit),
                };
                let integer = if is_positive && bits > 0 {
                    integer.saturating_abs().clamp(1, limit)
                } else {
                    integer
                };
                self.number(integer, style)
            })
            .collect();
        let wider = self.pick(&[Kind::Bits, Kind::Bits, Kind::Bits, Kind::I16, Kind::I64]);
        data.converted(data.kind().max(wider))
    }

    fn number(&mut self, integer: i64, style: u8) -> Value {
        match style {
            4 => (integer as f64).into(),
            5 => (integer as f64 / 7.0).into(),
            6 => (integer as f64 * (1.0 + self.pick(&[0.0, 1e-15, -1e-15]))).into(),
            7 if self.random.u8(..8) == 0 => {
                let odd = [-0.0, -1e-300, 1e300, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];
                let allowed = if self.profile.numbers.finite { 3 } else { odd.len() };
                self.pick(&odd[..allowed]).into()
            }
            _ => integer.into(),
        }
    }

    fn argument(&mut self, count: usize) -> Value {
        if self.random.u8(..4) == 0 {
            self.data(1).get(0)
        } else {
            Array::list(self.data(count)).into()
        }
    }

    fn layout(&mut self) -> Layout {
        match self.random.u8(..12) {
            0 => return Layout { outer: 1, length: 290, inner: self.pick(&[2, 3, 5]) },
            1 | 2 => {
                let (length, inner) = (self.pick(&[2, 3, 8, 16]), self.pick(&[1, 1, 2]));
                return Layout { outer: 45, length, inner };
            }
            _ => {}
        }
        let (outer, inner) = (self.pick(&[1, 1, 3]), self.pick(&[1, 1, 1, 2, 7, 13, 70]));
        Layout { outer, length: self.pick(&LENGTHS[..if inner == 1 { 12 } else { 6 }]), inner }
    }

    fn apply(&self, operation: Dyadic, left: &Value, right: &Value) -> Result<Value> {
        atom_dyadic(operation, left, right, &self.profile)
    }

    fn fold(&self, folding: Folding, items: impl Iterator<Item = Value>) -> Result<Value> {
        let mut items: Vec<Value> = items.collect();
        if folding.is_from_left {
            items.reverse();
        }
        let start = items.pop().unwrap();
        items.iter().rev().try_fold(start, |result, item| match folding.is_from_left {
            true => self.apply(folding.operation, &result, item),
            false => self.apply(folding.operation, item, &result),
        })
    }
}

#[track_caller]
fn agrees(
    found: Option<Data>,
    count: usize,
    model: impl Fn(usize) -> Result<Value>,
    case: impl std::fmt::Debug,
) -> bool {
    let Some(found) = found else { return false };
    assert_eq!(found.len(), count, "{case:?}");
    for (index, found) in found.iter().enumerate() {
        let wanted = model(index)
            .unwrap_or_else(|error| panic!("{} at {index} of {case:?}", error.message()));
        let is_same = match (&found, &wanted) {
            (Value::Char(found), Value::Char(wanted)) => found == wanted,
            _ => found
                .as_number()
                .zip(wanted.as_number())
                .is_some_and(|(x, y)| number::compare(&x, &y).is_eq()),
        };
        assert!(is_same, "{found:?} is not {wanted:?}, at {index} of {case:?}");
    }
    true
}

fn one(value: Option<Value>) -> Option<Data> {
    value.map(|value| Data::from(vec![value]))
}

fn at(value: &Value, index: usize) -> Value {
    crate::array::arithmetic::element(value, index)
}

fn check_pairing(
    trial: &Trial,
    operation: Dyadic,
    left: &Value,
    right: &Value,
    pairing: &Pairing,
) -> bool {
    let found = evaluate_dyadic(operation, left, right, pairing, &trial.profile);
    let model = |index| {
        trial.apply(
            operation,
            &at(left, pairing.left.index(index)),
            &at(right, pairing.right.index(index)),
        )
    };
    agrees(found, pairing.count, model, (operation, left, right))
}

#[test]
fn quick_paths_agree_with_the_model() {
    trials(5000, |trial| {
        let (x, y, monad, dyad) = (
            trial.data(1).get(0),
            trial.data(1).get(0),
            trial.pick(Monadic::ALL),
            trial.operation(),
        );
        agrees(
            one(quick_monadic(monad, &y, &trial.profile)),
            1,
            |_| atom_monadic(monad, &y, &trial.profile),
            (monad, &y),
        );
        agrees(
            one(quick_dyadic(dyad, &x, &y, &trial.profile)),
            1,
            |_| trial.apply(dyad, &x, &y),
            (dyad, &x, &y),
        )
    });
}

#[test]
fn monadic_kernels_agree_with_the_model() {
    trials(1000, |trial| {
        let (count, known) = (trial.pick(&LENGTHS), trial.pick(&[16, 16, Monadic::ALL.len()]));
        let (operation, right) =
            (trial.pick(&Monadic::ALL[..known]), Array::list(trial.data(count)).into());
        let found = evaluate_monadic(operation, &right, &trial.profile.numbers);
        agrees(
            found,
            count,
            |index| atom_monadic(operation, &at(&right, index), &trial.profile),
            (operation, &right),
        )
    });
}

#[test]
fn dyadic_kernels_agree_with_the_model() {
    trials(5000, |trial| {
        let count = trial.pick(&LENGTHS);
        let (operation, left, right) =
            (trial.operation(), trial.argument(count), trial.argument(count));
        check_pairing(
            trial,
            operation,
            &left,
            &right,
            &Pairing::new(left.shape(), right.shape(), Agreement::Leading).unwrap(),
        )
    });
}

impl Trial {
    /// The same value, which is sometimes shared and sometimes unique.
    fn copy(&mut self, value: &Value) -> Value {
        match value {
            Value::Array(array) if self.random.bool() => {
                array.header().copied(array.data(), 0).into()
            }
            other => other.clone(),
        }
    }
}

fn on_copies(operation: Dyadic, left: &Value, right: &Value, trial: &mut Trial) -> Option<Data> {
    let (mut left, mut right) = (trial.copy(left), trial.copy(right));
    evaluate_short(operation, &mut left, &mut right, &trial.profile).map(Array::into_data)
}

#[test]
fn short_kernels_agree_with_the_model() {
    trials(4000, |trial| {
        let (count, operation) = (
            trial.pick(&[1, 2, 3, 4, 7, 8, 15, 16, 33, 63, 64, 65, 130]),
            trial.pick(&[&COMMON[..], &[Dyadic::ProbableOr, Dyadic::Power]].concat()),
        );
        let (left, right) = (trial.argument(count), trial.argument(count));
        let found = on_copies(operation, &left, &right, trial);
        let model = |index| trial.apply(operation, &at(&left, index), &at(&right, index));
        agrees(found, count, model, (operation, &left, &right))
    });
}

#[test]
fn short_monadic_kernels_agree_with_the_model() {
    trials(2000, |trial| {
        use Monadic::*;
        let (count, operation) = (
            trial.pick(&[1, 2, 3, 4, 7, 8, 15, 16, 70]),
            trial.pick(&[Abs, Sign, Negate, OneMinus, Reciprocal, Floor, Sqrt]),
        );
        let right = Array::list(trial.data(count)).into();
        let found = evaluate_short_monadic(operation, &mut trial.copy(&right), &trial.profile)
            .map(Array::into_data);
        let model = |index| atom_monadic(operation, &at(&right, index), &trial.profile);
        agrees(found, count, model, (operation, &right))
    });
}

#[test]
fn characters_meet_numbers_and_each_other_as_in_the_model() {
    trials(3000, |trial| {
        let (count, operation) = (
            trial.pick(&[1, 2, 15, 16, 70]),
            trial.pick(&[&COMMON[..2], &COMMON[..2], &COMMON[6..10]].concat()),
        );
        let mut argument = || {
            let (style, bound) = (trial.random.u8(..5), trial.pick(&[2, 100, 256, 300]));
            let element = |_| match trial.random.u32(..bound) {
                code if style < 3 => Value::code_point(code),
                code => Value::Int(i64::from(code) - i64::from(bound / 3)),
            };
            let list = Value::list((0..count).map(element));
            if style % 3 == 0 { at(&list, 0) } else { list }
        };
        let (left, right) = (argument(), argument());
        let short = on_copies(operation, &left, &right, trial);
        let model = |index| trial.apply(operation, &at(&left, index), &at(&right, index));
        let quick = quick_dyadic(operation, &at(&left, 0), &at(&right, 0), &trial.profile);
        agrees(one(quick), 1, model, (operation, &left, &right));
        agrees(short, count, model, (operation, &left, &right));
        check_pairing(
            trial,
            operation,
            &left,
            &right,
            &Pairing::new(left.shape(), right.shape(), Agreement::Leading).unwrap(),
        )
    });
}

#[test]
fn tables_agree_with_the_model() {
    trials(200, |trial| {
        let (rows, columns, operation) =
            (trial.pick(&LENGTHS[..5]), trial.pick(&LENGTHS), trial.operation());
        let [left, right] =
            [rows, columns].map(|count| Value::from(Array::list(trial.data(count))));
        check_pairing(
            trial,
            operation,
            &left,
            &right,
            &Pairing::table(left.shape(), right.shape()).unwrap(),
        )
    });
}

#[test]
fn text_kernels_agree_with_the_model() {
    trials(1500, |trial| {
        let count = trial.pick(&LENGTHS);
        let [left, right] = [(); 2].map(|()| {
            let (limit, style) = (trial.pick(&[2, 128, 256, 70_000]), trial.random.u8(..6));
            let mut character = || Value::code_point(trial.random.u32(..limit));
            match style {
                0 => character(),
                1 => trial.random.i64(-3..200).into(),
                2 => Value::list((0..count).map(|_| trial.random.i64(0..limit.into()).into())),
                _ => Value::list((0..count).map(|_| character())),
            }
        });
        let operation = trial.pick(&[
            Dyadic::Add,
            Dyadic::Subtract,
            Dyadic::Equal,
            Dyadic::Less,
            Dyadic::GreaterEqual,
        ]);
        check_pairing(
            trial,
            operation,
            &left,
            &right,
            &Pairing::new(left.shape(), right.shape(), Agreement::Leading).unwrap(),
        )
    });
}

#[test]
fn chains_and_their_sums_agree_with_the_model() {
    trials(40, |trial| {
        let count = trial.pick(&[70, 1025, 9000]);
        let [x, y, z] = [(); 3].map(|()| trial.argument(count));
        let (first, second) = (trial.pick(&COMMON[..10]), trial.pick(&COMMON));
        let source = |value| {
            Feed::new(value, if Value::rank(value) == 0 { Spread::Single } else { Spread::Whole })
        };
        let sources = [&x, &y, &z].map(|value| source(value).unwrap());
        let steps = [
            Step::Source(2),
            Step::Monadic(Monadic::Floor),
            Step::Source(1),
            Step::Dyadic(first),
            Step::Source(0),
            Step::Dyadic(second),
        ];
        let model = |index| {
            let floor = atom_monadic(Monadic::Floor, &at(&z, index), &trial.profile)?;
            trial.apply(second, &at(&x, index), &trial.apply(first, &at(&y, index), &floor)?)
        };
        let folding = Folding { operation: Dyadic::Add, is_from_left: false };
        let sum =
            |_| trial.fold(folding, (0..count).map(model).collect::<Result<Vec<_>>>()?.into_iter());
        agrees(
            one(evaluate_sum(&steps, &sources, count, &trial.profile.numbers)),
            1,
            sum,
            (first, second),
        );
        agrees(
            evaluate(&steps, &sources, count, &trial.profile.numbers),
            count,
            model,
            (first, second),
        )
    });
}

#[test]
fn an_overflow_in_the_middle_of_a_shared_array_widens_all_of_it() {
    let mut items = vec![1; 600_001];
    items[400_000] = i32::MAX;
    let array = Value::from(Array::list(Data::I32(items.into())));
    let Some(Data::F64(doubled)) = evaluate_monadic(Monadic::Twice, &array, &Context::ieee())
    else {
        panic!()
    };
    assert_eq!(doubled[400_000], 4_294_967_294.0);
    assert_eq!(doubled.iter().filter(|item| **item == 2.0).count(), 600_000);
}

#[test]
fn folds_agree_with_the_model() {
    trials(1500, |trial| {
        let (folding, is_long) = (trial.folding(), trial.random.u8(..50) == 0);
        let count =
            if is_long && folding.operation == Dyadic::Add { 17_000 } else { trial.pick(&LENGTHS) };
        let (data, initial) =
            (trial.data(count), trial.random.bool().then(|| trial.data(1).get(0)));
        let found = fold(folding, &data, initial.as_ref(), &trial.profile.numbers);
        let (before, after) =
            if folding.is_from_left { (initial.clone(), None) } else { (None, initial.clone()) };
        let model =
            |_| trial.fold(folding, before.iter().cloned().chain(data.iter()).chain(after.clone()));
        agrees(one(found), 1, model, (folding, &data, &initial))
    });
}

#[test]
fn reductions_agree_with_the_model() {
    trials(600, |trial| {
        let (folding, layout @ Layout { outer, length, inner }) = (trial.folding(), trial.layout());
        let (data, size, is_reversed) = (
            trial.data(outer * length * inner),
            trial.random.usize(1..=length.min(3)),
            trial.random.bool(),
        );
        let item = |block: usize, position: usize, line: usize| {
            data.get((block * length + position) * inner + line % inner)
        };
        let windows = length + 1 - size;
        let window = |line: usize| {
            let offsets =
                (0..size).map(|offset| if is_reversed { size - 1 - offset } else { offset });
            trial.fold(
                folding,
                offsets.map(|offset| {
                    item(line / inner / windows, line / inner % windows + offset, line)
                }),
            )
        };
        let found =
            reduce_windows(folding, &data, layout, size, is_reversed, &trial.profile.numbers);
        agrees(found, outer * windows * inner, window, (folding, layout, size, &data));
        let model = |line| {
            trial.fold(folding, (0..length).map(|position| item(line / inner, position, line)))
        };
        agrees(
            reduce(folding, &data, layout, &trial.profile.numbers),
            outer * inner,
            model,
            (folding, layout, &data),
        )
    });
}

#[test]
fn scans_agree_with_the_model() {
    trials(1500, |trial| {
        let (operation, mut layout) = (trial.folding().operation, trial.layout());
        if trial.random.u8(..40) == 0 {
            layout = Layout { outer: 1, length: 4200, inner: 1 };
        }
        let Layout { outer, length, inner } = layout;
        let data = trial.data(outer * length * inner);
        let initial =
            trial.random.bool().then(|| Value::from(Array::list(trial.data(outer * inner))));
        let found = scan(operation, &data, layout, initial.as_ref(), &trial.profile.numbers);
        let model = |index: usize| match (index / inner % length, &initial) {
            (0, None) => Ok(data.get(index)),
            (0, Some(initial)) => trial.apply(
                operation,
                &at(initial, index / inner / length * inner + index % inner),
                &data.get(index),
            ),
            _ => trial.apply(
                operation,
                &found.as_ref().unwrap().get(index - inner),
                &data.get(index),
            ),
        };
        agrees(found.clone(), data.len(), model, (operation, layout, &data, &initial))
    });
}

#[test]
fn scans_of_short_lists_agree_with_the_model() {
    trials(1500, |trial| {
        let operation = trial.pick(&[Dyadic::Add, Dyadic::Min, Dyadic::Max, Dyadic::Less]);
        let length = trial.pick(&LENGTHS);
        let list = Array::list(trial.data(length));
        let found = scan_list(operation, &list, &trial.profile.numbers).map(Array::into_data);
        let folding = Folding { operation, is_from_left: true };
        let model = |index| trial.fold(folding, list.iter().take(index + 1));
        agrees(found, length, model, (operation, &list))
    });
}

#[test]
fn inner_products_agree_with_the_model() {
    trials(600, |trial| {
        let [outer, length, inner] = [5, 5, 7].map(|choices| trial.pick(&LENGTHS[..choices]));
        let (mut folding, mut pair) = (trial.folding(), trial.operation());
        match trial.random.u8(..6) {
            0 | 1 => (folding.operation, pair) = (Dyadic::Add, Dyadic::Multiply),
            2 => (folding.operation, pair) = (Dyadic::Min, Dyadic::Add),
            3 => (folding.operation, pair) = (Dyadic::Max, Dyadic::Add),
            _ => {}
        }
        let are_bits = trial.random.u8(..4) == 0;
        if are_bits {
            let boolean = [Dyadic::Min, Dyadic::Max, Dyadic::NotEqual, Dyadic::Less, Dyadic::Equal];
            (folding.operation, pair) = (trial.pick(&boolean), trial.pick(&boolean));
        }
        let inner = if are_bits { trial.pick(&LENGTHS) } else { inner };
        let [left, right] = [outer * length, length * inner].map(|count| match are_bits {
            true => Data::Bits((0..count).map(|_| trial.random.bool()).collect()),
            false => trial.data(count),
        });
        let layout = Layout { outer, length, inner };
        let model = |index: usize| {
            let term = |step| {
                trial.apply(
                    pair,
                    &left.get(index / inner * length + step),
                    &right.get(step * inner + index % inner),
                )
            };
            trial.fold(folding, (0..length).map(term).collect::<Result<Vec<_>>>()?.into_iter())
        };
        let found = inner_product(folding, pair, &left, &right, layout, &trial.profile.numbers);
        agrees(found, outer * inner, model, (folding, pair, layout, &left, &right))
    });
}
