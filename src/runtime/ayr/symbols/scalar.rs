//! The symbols that, with two arguments, work on one pair of numbers at a time.

use super::arithmetic::{self, Outcome};
use super::{grouping, indexing, number_theory, ordering, searching, shaping};
use crate::array::structure::Direction::{Down, Up};
use crate::eval::Primitive;
use crate::number::{Dyadic, Monadic};
use crate::runtime::ayr::model::{self, mark};

/// Declares a symbol by the operations that it stands for, and says whether text stays text.
macro_rules! symbol {
    ($spelling:literal, $name:literal, $dyad:ident -> $outcome:ident) => {
        Primitive::new($spelling, $name)
            .scalar_dyad(Dyadic::$dyad)
            .dyad(|machine, left, right| {
                arithmetic::dyad(machine, Dyadic::$dyad, Outcome::$outcome, left, right)
            })
    };
    ($spelling:literal, $name:literal, $monad:ident -> $on_text:expr, $($dyad:tt)*) => {
        symbol!($spelling, $name, $($dyad)*)
            .scalar_monad(Monadic::$monad)
            .monad(|machine, right| arithmetic::monad(machine, Monadic::$monad, $on_text, right))
    };
}

const CODES: Outcome = Outcome::Numbers;

pub(super) static SYMBOLS: &[Primitive] = &[
    symbol!("+", "Abs, Add", Abs -> CODES, Add -> Text)
        .help("The magnitude of y, or the codes of text. With x: x plus y.")
        .examples("+_1 2\n\t1 2\n+'Az'\n\t65 122\n'HAL'+1\n\tIBM"),
    symbol!("+.", "GCD", Gcd -> Numbers)
        .help("With x: the greatest common divisor of x and y.")
        .examples("12+. 18 _8\n\t6 4"),
    symbol!("+:", "Double, Abs add", Twice -> CODES, AbsSum -> Numbers)
        .help("Twice y. With x: the magnitude of x plus y.")
        .examples("+:3 0.5\n\t6 1\n_5+:2\n\t3"),
    symbol!("-", "Negate, Subtract", Negate -> Outcome::Letters(arithmetic::swap_case), Subtract -> Text)
        .help("0 minus y, or text with its case swapped. With x: x minus y.")
        .examples("-1 _2\n\t_1 2\n-'Ab'\n\taB\n10-1 2\n\t9 8"),
    symbol!("-:", "Halve, Abs difference", Halve -> CODES, AbsDifference -> Numbers)
        .help("Half of y. With x: the distance from x to y.")
        .examples("-:3\n\t1.5\n1 9-:4\n\t3 5"),
    symbol!("*", "Sign, Multiply", Sign -> Outcome::Letters(arithmetic::case_sign), Multiply -> Numbers)
        .help("The sign of y; for text, 1 for upper case and _1 for lower. With x: x times y.")
        .examples("*_4 0 7\n\t_1 0 1\n*'Ab.'\n\t1 _1 0\n2*3 4\n\t6 8"),
    symbol!("*.", "Factors, LCM", AbsLcm -> Numbers)
        .monad(number_theory::divisors)
        .help("The divisors of y, ascending. With x: the least common multiple of x and y.")
        .examples("*. 9\n\t1 3 9\n_4*. 10\n\t20"),
    symbol!("*:", "Square, Times abs", Square -> CODES, TimesAbs -> Numbers)
        .help("y times y. With x: x times the magnitude of y.")
        .examples("*:_3\n\t9\n2*:_3\n\t6"),
    symbol!("%", "Reciprocal, Divide", Reciprocal -> CODES, Divide -> Numbers)
        .help("1 divided by y. With x: x divided by y.")
        .examples("%4 0\n\t0.25 _\n7%2\n\t3.5"),
    symbol!("%:", "Square root, Root", Sqrt -> CODES, Root -> Numbers)
        .help("The square root of y. With x: the x-th root of y.")
        .examples("%:81\n\t9\n3%:27\n\t3"),
    symbol!("|", "Not, Residue", Not -> CODES, Residue -> Numbers)
        .help("1 if y is 0, and otherwise 0. With x: y modulo x.")
        .examples("|0 3\n\t1 0\n3|7 _7\n\t1 2"),
    symbol!("!", "Factorial, Binomial", Factorial -> CODES, Choose -> Numbers)
        .help("The product of 1 to y. With x: the ways to choose y things from x.")
        .examples("!5\n\t120\n4!2 5\n\t6 0"),
    symbol!("<", "Cover, Less", Less -> Numbers)
        .monad(|_, right| Ok(mark(right)))
        .help("y marked as a box. With x: whether x is less than y.")
        .examples("<1 2\n\t[ 1 2 ]\n1 3<2\n\t1 0"),
    symbol!("<.", "Sort up, Nor", Nor -> Numbers)
        .monad(|machine, right| ordering::sort_rows(machine, right, Up))
        .help("Each row of y in ascending order. With x: whether x and y are both 0.")
        .examples("<. 2 9 4\n\t2 4 9\n0<. 0 5\n\t1 0"),
    symbol!("<:", "Grade up, Less or equal", LessEqual -> Numbers)
        .monad(|machine, right| ordering::grade_rows(machine, right, Up))
        .help("The indices that sort each row of y upward. With x: whether x is at most y.")
        .examples("<:2 9 4\n\t0 2 1\n1 2 3<:2\n\t1 1 0"),
    symbol!(">", "Uncover, Greater", Greater -> Numbers)
        .monad(|machine, right| match model::is_marked(&right) {
            true => Ok(model::open(right)),
            false => indexing::head(machine, right),
        })
        .help("y without its mark, or if it has none, its first element. With x: whether x exceeds y.")
        .examples("><1 2\n\t1 2\n>7 8\n\t7\n1 3>2\n\t0 1"),
    symbol!(">.", "Sort down, Nand", Nand -> Numbers)
        .monad(|machine, right| ordering::sort_rows(machine, right, Down))
        .help("Each row of y in descending order. With x: whether x or y is 0.")
        .examples(">. 2 9 4\n\t9 4 2\n1>. 0 5\n\t1 0"),
    symbol!(">:", "Grade down, Greater or equal", GreaterEqual -> Numbers)
        .monad(|machine, right| ordering::grade_rows(machine, right, Down))
        .help("The indices that sort each row of y downward. With x: whether x is at least y.")
        .examples(">:2 9 4\n\t1 2 0\n1 2 3>:2\n\t0 1 1"),
    symbol!("^", "Exp, Power", Exp -> CODES, Power -> Numbers)
        .help("e to the power y. With x: x to the power y.")
        .examples("^1\n\t2.718281828459045\n2^10 _1\n\t1024 0.5"),
    symbol!("^.", "Reverse items, And", BitAnd -> Numbers)
        .monad(ordering::reverse_items)
        .help("The items of y in reverse order. With x: the bits that are in both x and y.")
        .examples("^. 1 2;3 4\n\t3 4\n\t1 2\n12^. 10\n\t8"),
    symbol!("^:", "Ceiling, Max", Ceiling -> Outcome::Letters(arithmetic::upper_case), Max -> Text)
        .help("y rounded up, or text in upper case. With x: the greater of x and y.")
        .examples("^:1.5\n\t2\n^:'Ab'\n\tAB\n1 5^:3\n\t3 5"),
    symbol!("v.", "Prime, Or", BitOr -> Numbers)
        .monad(number_theory::prime)
        .help("The y-th prime, from 1. With x: the bits that are in x or y.")
        .examples("v. 1 2 100\n\t2 3 541\n12 v. 10\n\t14"),
    symbol!("v:", "Floor, Min", Floor -> Outcome::Letters(arithmetic::lower_case), Min -> Text)
        .help("y rounded down, or text in lower case. With x: the lesser of x and y.")
        .examples("v:1.5\n\t1\nv:'Ab'\n\tab\n1 5 v:3\n\t1 3"),
    symbol!("=", "Transpose, Equal", Equal -> Numbers)
        .monad(shaping::transpose)
        .help("y with rows and columns swapped. With x: whether x equals y.")
        .examples("=1 2;3 4\n\t1 3\n\t2 4\n'ab'=97\n\t1 0"),
    symbol!("=.", "All equal, Xor", BitXor -> Numbers)
        .monad(searching::all_equal)
        .help("Whether all elements of y are equal. With x: the bits that are in just one of x and y.")
        .examples("=. 3 3 3\n\t1\n12=. 10\n\t6"),
    symbol!("~:", "Unique, Unequal", NotEqual -> Numbers)
        .monad(grouping::unique)
        .help("The distinct items of y, in order of appearance. With x: whether x differs from y.")
        .examples("~:'banana'\n\tban\n1 2~:2\n\t1 0"),
];
