//! One random computation, written in ivy, BQN, ayr and APL, has the same value in all four.
//!
//! The computations are on integers and lists of them, which is what the four have in common. A
//! plain model keeps each step within its domain, and gives the value that all must print.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::runtime::Language;
use crate::transcript::Replay;

const DIALECTS: [&str; 4] = ["ivy", "bqn", "ayr", "apl"];
const MINUS: [&str; 4] = ["-", "¯", "_", "¯"];
const JOINER: [&str; 4] = [" ", "‿", " ", " "];

/// Small enough that no step leaves the integers that a double holds.
const LARGEST: i64 = 1_000_000;

/// A number, or a list of two or more: ayr has no lists of one.
#[derive(Clone, Debug)]
struct Computation {
    written: [String; 4],
    value: Vec<i64>,
}

/// How each dialect writes a step on `X` and `Y`, and its value unless it does not apply to them.
struct Recipe([&'static str; 4], fn(&[i64], &[i64]) -> Option<Vec<i64>>);

const STEPS: &[Recipe] = &[
    Recipe(["X + Y", "X + Y", "X + Y", "X + Y"], |x, y| paired(x, y, |x, y| x + y)),
    Recipe(["X - Y", "X - Y", "X - Y", "X - Y"], |x, y| paired(x, y, |x, y| x - y)),
    Recipe(["X * Y", "X × Y", "X * Y", "X × Y"], |x, y| paired(x, y, |x, y| x * y)),
    Recipe(["X min Y", "X ⌊ Y", "X v: Y", "X ⌊ Y"], |x, y| paired(x, y, i64::min)),
    Recipe(["X max Y", "X ⌈ Y", "X ^: Y", "X ⌈ Y"], |x, y| paired(x, y, i64::max)),
    Recipe(["X < Y", "X < Y", "X < Y", "X < Y"], |x, y| paired(x, y, |x, y| (x < y).into())),
    Recipe(["X == Y", "X = Y", "X = Y", "X = Y"], |x, y| paired(x, y, |x, y| (x == y).into())),
    Recipe(["- Y", "- Y", "- Y", "- Y"], |_, y| paired(&[0], y, |_, y| -y)),
    Recipe(["(abs Y) mod 7", "7 | | Y", "7 | + Y", "7 | | Y"], |_, y| {
        paired(&[7], y, |x, y| y.abs() % x)
    }),
    Recipe(["floor Y / 3", "⌊ Y ÷ 3", "v: Y % 3", "⌊ Y ÷ 3"], |_, y| {
        paired(&[3], y, |x, y| y.div_euclid(x))
    }),
    Recipe(["X , Y", "X ∾ Y", "X , Y", "X , Y"], |x, y| Some([x, y].concat())),
    Recipe(["rot Y", "⌽ Y", "|. Y", "⌽ Y"], |_, y| {
        Some(list(y)?.iter().rev().copied().collect())
    }),
    Recipe(["1 rot Y", "1 ⌽ Y", "1 |. Y", "1 ⌽ Y"], |_, y| {
        Some([&list(y)?[1..], &y[..1]].concat())
    }),
    Recipe(["5 take Y", "5 ↑ Y", "5 { Y", "5 ↑ Y"], |_, y| {
        Some([list(y)?, &[0; 3]].concat()[..5].into())
    }),
    Recipe(["1 drop Y", "1 ↓ Y", "1 } Y", "1 ↓ Y"], |_, y| Some(list(&y[1..])?.into())),
    Recipe(["4 rho Y", "4 ⥊ Y", "4 $ Y", "4 ⍴ Y"], |_, y| Some(y.repeat(4)[..4].into())),
    Recipe(["+/ Y", "+´ Y", "+/ Y", "+/ Y"], |_, y| Some(vec![list(y)?.iter().sum()])),
    Recipe(["max/ Y", "⌈´ Y", "^:/ Y", "⌈/ Y"], |_, y| Some(vec![*list(y)?.iter().max()?])),
    Recipe(["+\\ Y", "+` Y", "+\\ Y", "+\\ Y"], |_, y| {
        Some((1..=list(y)?.len()).map(|count| y[..count].iter().sum()).collect())
    }),
    Recipe(["up Y", "1 + ⍋ Y", "1 + <: Y", "⍋ Y"], |_, y| {
        let mut indices: Vec<i64> = (1..=list(y)?.len() as i64).collect();
        indices.sort_by_key(|index| y[*index as usize - 1]);
        Some(indices)
    }),
    Recipe(["unique Y", "⍷ Y", "(? Y) #` Y", "∪ Y"], |_, y| {
        let firsts = (0..y.len()).filter(|index| !y[..*index].contains(&y[*index]));
        Some(list(&firsts.map(|index| y[index]).collect::<Vec<_>>())?.into())
    }),
    Recipe(["(Y > 0) sel Y", "(Y > 0) / Y", "Y # Y > 0", "(Y > 0) / Y"], |_, y| {
        Some(list(&y.iter().copied().filter(|y| *y > 0).collect::<Vec<_>>())?.into())
    }),
    Recipe(["X in Y", "X ∊ Y", "X ,: Y", "X ∊ Y"], |x, y| {
        list(y).and(list(x)).map(|x| x.iter().map(|x| y.contains(x).into()).collect())
    }),
    Recipe(["+/ X o.* Y", "+˝˘ X ×⌜ Y", "+/ X *\\ Y", "+/ X ∘.× Y"], |x, y| {
        paired(list(x)?, &[list(y)?.iter().sum()], |x, sum| x * sum)
    }),
    Recipe(["Y[2 1]", "1‿0 ⊏ Y", "Y ~ 1 0", "Y[2 1]"], |_, y| Some(vec![list(y)?[1], y[0]])),
];

fn list(items: &[i64]) -> Option<&[i64]> {
    (2..40).contains(&items.len()).then_some(items)
}

fn paired(x: &[i64], y: &[i64], function: fn(i64, i64) -> i64) -> Option<Vec<i64>> {
    let pairs = x.iter().cycle().zip(y.iter().cycle()).take(x.len().max(y.len()));
    (x.len() == y.len() || x.len() == 1 || y.len() == 1)
        .then(|| pairs.map(|(x, y)| function(*x, *y)).collect())
}

fn literal(value: Vec<i64>) -> Computation {
    let written = std::array::from_fn(|dialect| {
        let numbers = value.iter().map(|number| number.to_string().replace('-', MINUS[dialect]));
        numbers.collect::<Vec<_>>().join(JOINER[dialect])
    });
    Computation { written, value }
}

/// The first step from `first` on that applies, or else just `y`.
fn combined(first: usize, x: Computation, y: Computation) -> Computation {
    let apply = |Recipe(forms, model): &Recipe| {
        let value = model(&x.value, &y.value)
            .filter(|value| value.iter().all(|number| number.abs() <= LARGEST))?;
        let write = |dialect: usize| {
            let grouped = |operand: &Computation| format!("({})", operand.written[dialect]);
            forms[dialect].replace('X', &grouped(&x)).replace('Y', &grouped(&y))
        };
        Some(Computation { written: std::array::from_fn(write), value })
    };
    STEPS[first..].iter().find_map(apply).unwrap_or(y)
}

fn computations() -> impl Strategy<Value = Computation> {
    let length = prop_oneof![1 => Just(1usize), 3 => Just(4), 1 => 2..7usize];
    let literals =
        length.prop_flat_map(|length| prop::collection::vec(-9..20i64, length)).prop_map(literal);
    literals.prop_recursive(5, 24, 2, |inner| {
        (0..STEPS.len(), inner.clone(), inner).prop_map(|(step, x, y)| combined(step, x, y))
    })
}

/// The numbers that a dialect printed, or `None` if it printed anything else.
fn numbers(printed: &str, dialect: usize) -> Option<Vec<i64>> {
    let words = printed.trim_matches(['⟨', '⟩']).split_whitespace();
    words.map(|word| word.replace(MINUS[dialect], "-").parse().ok()).collect()
}

#[test]
fn the_four_dialects_compute_the_same_values() {
    let languages = DIALECTS.map(|name| Language::named(name).unwrap());
    let sessions = std::cell::RefCell::new(
        languages.each_ref().map(|language| Replay::start(language).unwrap()),
    );
    let config = Config { cases: 600, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&computations(), |Computation { written, value }| {
        for (dialect, session) in sessions.borrow_mut().iter_mut().enumerate() {
            let printed = session.answer(&written[dialect]);
            let report = format!("{} gives {printed} for {}", DIALECTS[dialect], written[dialect]);
            prop_assert_eq!(numbers(&printed, dialect), Some(value.clone()), "{}", report);
        }
        Ok(())
    });
    outcome.unwrap();
}
