//! The functions that work on one pair of numbers at a time, and others that go with them.

use super::arithmetic::{self, OnText, dyad, monad};
use super::model::{self, mark};
use super::{grouping, indexing, number_theory, ordering, searching, shaping};
use crate::array::structure::SortOrder::{Down, Up};
use crate::eval::Primitive;
use crate::number::{Dyadic, Monadic};

pub(in crate::primitive) static ALL: &[&Primitive] = &[
    &Primitive::named("marked-abs")
        .help("The magnitude of y, or the codes of text.")
        .examples("marked-abs \"Az\"\n\t65 122")
        .scalar_monad(Monadic::Abs)
        .monad(|machine, right| monad(machine, Monadic::Abs, OnText::Numbers, right)),
    &Primitive::named("marked-add")
        .help("x plus y.")
        .examples("\"HAL\" marked-add 1\n\tIBM")
        .scalar_dyad(Dyadic::Add)
        .dyad(|machine, left, right| dyad(machine, Dyadic::Add, OnText::Text, left, right)),
    &Primitive::named("marked-gcd")
        .help("The greatest common divisor of x and y.")
        .examples("12 marked-gcd 18\n\t6")
        .scalar_dyad(Dyadic::Gcd)
        .dyad(|machine, left, right| dyad(machine, Dyadic::Gcd, OnText::Numbers, left, right)),
    &Primitive::named("marked-twice")
        .help("Twice y.")
        .examples("marked-twice 3 1 2\n\t6 2 4")
        .scalar_monad(Monadic::Twice)
        .monad(|machine, right| monad(machine, Monadic::Twice, OnText::Numbers, right)),
    &Primitive::named("marked-abs-sum")
        .help("The magnitude of x plus y.")
        .examples("_5 marked-abs-sum 2\n\t3")
        .scalar_dyad(Dyadic::AbsSum)
        .dyad(|machine, left, right| dyad(machine, Dyadic::AbsSum, OnText::Numbers, left, right)),
    &Primitive::named("marked-negate")
        .help("0 minus y, or text with its case swapped.")
        .examples("marked-negate \"Ab\"\n\taB")
        .scalar_monad(Monadic::Negate)
        .monad(|machine, right| {
            monad(machine, Monadic::Negate, OnText::Letters(arithmetic::swap_case), right)
        }),
    &Primitive::named("marked-subtract")
        .help("x minus y.")
        .examples("2 marked-subtract 3 1 2\n\t-1 1 0")
        .scalar_dyad(Dyadic::Subtract)
        .dyad(|machine, left, right| dyad(machine, Dyadic::Subtract, OnText::Text, left, right)),
    &Primitive::named("marked-halve")
        .help("Half of y.")
        .examples("marked-halve 3 1 2\n\t1.5 0.5 1")
        .scalar_monad(Monadic::Halve)
        .monad(|machine, right| monad(machine, Monadic::Halve, OnText::Numbers, right)),
    &Primitive::named("marked-abs-difference")
        .help("The distance from x to y.")
        .examples("2 marked-abs-difference 3 1 2\n\t1 1 0")
        .scalar_dyad(Dyadic::AbsDifference)
        .dyad(|machine, left, right| {
            dyad(machine, Dyadic::AbsDifference, OnText::Numbers, left, right)
        }),
    &Primitive::named("marked-sign")
        .help("The sign of y; for text, 1 for upper case and -1 for lower.")
        .examples("marked-sign \"Ab.\"\n\t1 -1 0")
        .scalar_monad(Monadic::Sign)
        .monad(|machine, right| {
            monad(machine, Monadic::Sign, OnText::Letters(arithmetic::case_sign), right)
        }),
    &Primitive::named("marked-multiply")
        .help("x times y.")
        .examples("2 marked-multiply 3 1 2\n\t6 2 4")
        .scalar_dyad(Dyadic::Multiply)
        .dyad(|machine, left, right| dyad(machine, Dyadic::Multiply, OnText::Numbers, left, right)),
    &Primitive::named("marked-divisors")
        .help("The divisors of y, ascending.")
        .examples("marked-divisors 9\n\t1 3 9")
        .monad(number_theory::divisors),
    &Primitive::named("marked-abs-lcm")
        .help("The least common multiple of x and y.")
        .examples("2 marked-abs-lcm 3 1 2\n\t6 2 2")
        .scalar_dyad(Dyadic::AbsLcm)
        .dyad(|machine, left, right| dyad(machine, Dyadic::AbsLcm, OnText::Numbers, left, right)),
    &Primitive::named("marked-square")
        .help("y times y.")
        .examples("marked-square 3 1 2\n\t9 1 4")
        .scalar_monad(Monadic::Square)
        .monad(|machine, right| monad(machine, Monadic::Square, OnText::Numbers, right)),
    &Primitive::named("marked-times-abs")
        .help("x times the magnitude of y.")
        .examples("2 marked-times-abs 3 1 2\n\t6 2 4")
        .scalar_dyad(Dyadic::TimesAbs)
        .dyad(|machine, left, right| dyad(machine, Dyadic::TimesAbs, OnText::Numbers, left, right)),
    &Primitive::named("marked-reciprocal")
        .help("1 divided by y.")
        .examples("marked-reciprocal 4\n\t0.25")
        .scalar_monad(Monadic::Reciprocal)
        .monad(|machine, right| monad(machine, Monadic::Reciprocal, OnText::Numbers, right)),
    &Primitive::named("marked-divide")
        .help("x divided by y.")
        .examples("7 marked-divide 2\n\t3.5")
        .scalar_dyad(Dyadic::Divide)
        .dyad(|machine, left, right| dyad(machine, Dyadic::Divide, OnText::Numbers, left, right)),
    &Primitive::named("marked-sqrt")
        .help("The square root of y.")
        .examples("marked-sqrt 81\n\t9")
        .scalar_monad(Monadic::Sqrt)
        .monad(|machine, right| monad(machine, Monadic::Sqrt, OnText::Numbers, right)),
    &Primitive::named("marked-root")
        .help("The x-th root of y.")
        .examples("2 marked-root 9 16\n\t3 4")
        .scalar_dyad(Dyadic::Root)
        .dyad(|machine, left, right| dyad(machine, Dyadic::Root, OnText::Numbers, left, right)),
    &Primitive::named("marked-not")
        .help("1 if y is 0, and otherwise 0.")
        .examples("marked-not 0 3\n\t1 0")
        .scalar_monad(Monadic::Not)
        .monad(|machine, right| monad(machine, Monadic::Not, OnText::Numbers, right)),
    &Primitive::named("marked-residue")
        .help("y modulo x.")
        .examples("2 marked-residue 3 1 2\n\t1 1 0")
        .scalar_dyad(Dyadic::Residue)
        .dyad(|machine, left, right| dyad(machine, Dyadic::Residue, OnText::Numbers, left, right)),
    &Primitive::named("marked-factorial")
        .help("The product of 1 to y.")
        .examples("marked-factorial 3 1 2\n\t6 1 2")
        .scalar_monad(Monadic::Factorial)
        .monad(|machine, right| monad(machine, Monadic::Factorial, OnText::Numbers, right)),
    &Primitive::named("marked-choose")
        .help("The ways to choose y things from x.")
        .examples("4 marked-choose 2\n\t6")
        .scalar_dyad(Dyadic::Choose)
        .dyad(|machine, left, right| dyad(machine, Dyadic::Choose, OnText::Numbers, left, right)),
    &Primitive::named("marked-box")
        .help("y marked as a box.")
        .examples("depth marked-box 1 2\n\t2")
        .monad(|_, right| Ok(mark(right))),
    &Primitive::named("marked-less")
        .help("Whether x is less than y.")
        .examples("2 marked-less 3 1 2\n\t1 0 0")
        .scalar_dyad(Dyadic::Less)
        .dyad(|machine, left, right| dyad(machine, Dyadic::Less, OnText::Numbers, left, right)),
    &Primitive::named("marked-sort-up")
        .help("Each row of y in ascending order.")
        .examples("marked-sort-up 3 1 2\n\t1 2 3")
        .monad(|machine, right| ordering::sort_rows(machine, right, Up)),
    &Primitive::named("marked-nor")
        .help("Whether x and y are both 0.")
        .examples("0 marked-nor 0 5\n\t1 0")
        .scalar_dyad(Dyadic::Nor)
        .dyad(|machine, left, right| dyad(machine, Dyadic::Nor, OnText::Numbers, left, right)),
    &Primitive::named("marked-grade-up")
        .help("The indices that sort each row of y upward.")
        .examples("marked-grade-up 3 1 2\n\t1 2 0")
        .monad(|machine, right| ordering::grade_rows(machine, right, Up)),
    &Primitive::named("marked-less-equal")
        .help("Whether x is at most y.")
        .examples("2 marked-less-equal 3 1 2\n\t1 0 1")
        .scalar_dyad(Dyadic::LessEqual)
        .dyad(|machine, left, right| {
            dyad(machine, Dyadic::LessEqual, OnText::Numbers, left, right)
        }),
    &Primitive::named("marked-unbox")
        .help("y without its mark, or if it has none, its first element.")
        .examples("marked-unbox 3 1 2\n\t3")
        .monad(|machine, right| match model::is_marked(&right) {
            true => Ok(model::open(right)),
            false => indexing::head(machine, right),
        }),
    &Primitive::named("marked-greater")
        .help("Whether x exceeds y.")
        .examples("2 marked-greater 3 1 2\n\t0 1 0")
        .scalar_dyad(Dyadic::Greater)
        .dyad(|machine, left, right| dyad(machine, Dyadic::Greater, OnText::Numbers, left, right)),
    &Primitive::named("marked-sort-down")
        .help("Each row of y in descending order.")
        .examples("marked-sort-down 3 1 2\n\t3 2 1")
        .monad(|machine, right| ordering::sort_rows(machine, right, Down)),
    &Primitive::named("marked-nand")
        .help("Whether x or y is 0.")
        .examples("1 marked-nand 0 5\n\t1 0")
        .scalar_dyad(Dyadic::Nand)
        .dyad(|machine, left, right| dyad(machine, Dyadic::Nand, OnText::Numbers, left, right)),
    &Primitive::named("marked-grade-down")
        .help("The indices that sort each row of y downward.")
        .examples("marked-grade-down 3 1 2\n\t0 2 1")
        .monad(|machine, right| ordering::grade_rows(machine, right, Down)),
    &Primitive::named("marked-greater-equal")
        .help("Whether x is at least y.")
        .examples("2 marked-greater-equal 3 1 2\n\t0 1 1")
        .scalar_dyad(Dyadic::GreaterEqual)
        .dyad(|machine, left, right| {
            dyad(machine, Dyadic::GreaterEqual, OnText::Numbers, left, right)
        }),
    &Primitive::named("marked-exp")
        .help("e to the power y.")
        .examples("marked-exp 0\n\t1")
        .scalar_monad(Monadic::Exp)
        .monad(|machine, right| monad(machine, Monadic::Exp, OnText::Numbers, right)),
    &Primitive::named("marked-power")
        .help("x to the power y.")
        .examples("2 marked-power 3 1 2\n\t8 2 4")
        .scalar_dyad(Dyadic::Power)
        .dyad(|machine, left, right| dyad(machine, Dyadic::Power, OnText::Numbers, left, right)),
    &Primitive::named("marked-reverse-items")
        .help("The items of y in reverse order.")
        .examples("marked-reverse-items 3 1 2\n\t2 1 3")
        .monad(ordering::reverse_items),
    &Primitive::named("marked-bit-and")
        .help("The bits that are in both x and y.")
        .examples("2 marked-bit-and 3 1 2\n\t2 0 2")
        .scalar_dyad(Dyadic::BitAnd)
        .dyad(|machine, left, right| dyad(machine, Dyadic::BitAnd, OnText::Numbers, left, right)),
    &Primitive::named("marked-ceiling")
        .help("y rounded up, or text in upper case.")
        .examples("marked-ceiling \"Ab\"\n\tAB")
        .scalar_monad(Monadic::Ceiling)
        .monad(|machine, right| {
            monad(machine, Monadic::Ceiling, OnText::Letters(arithmetic::upper_case), right)
        }),
    &Primitive::named("marked-max")
        .help("The greater of x and y.")
        .examples("2 marked-max 3 1 2\n\t3 2 2")
        .scalar_dyad(Dyadic::Max)
        .dyad(|machine, left, right| dyad(machine, Dyadic::Max, OnText::Text, left, right)),
    &Primitive::named("marked-prime")
        .help("The prime at the index y.")
        .examples("marked-prime 0 1 99\n\t2 3 541")
        .monad(number_theory::prime),
    &Primitive::named("marked-bit-or")
        .help("The bits that are in x or y.")
        .examples("2 marked-bit-or 3 1 2\n\t3 3 2")
        .scalar_dyad(Dyadic::BitOr)
        .dyad(|machine, left, right| dyad(machine, Dyadic::BitOr, OnText::Numbers, left, right)),
    &Primitive::named("marked-floor")
        .help("y rounded down, or text in lower case.")
        .examples("marked-floor \"Ab\"\n\tab")
        .scalar_monad(Monadic::Floor)
        .monad(|machine, right| {
            monad(machine, Monadic::Floor, OnText::Letters(arithmetic::lower_case), right)
        }),
    &Primitive::named("marked-min")
        .help("The lesser of x and y.")
        .examples("2 marked-min 3 1 2\n\t2 1 2")
        .scalar_dyad(Dyadic::Min)
        .dyad(|machine, left, right| dyad(machine, Dyadic::Min, OnText::Text, left, right)),
    &Primitive::named("marked-transpose")
        .help("y with rows and columns swapped.")
        .examples("marked-transpose 3 1 2\n\t3\n\t1\n\t2")
        .monad(shaping::transpose),
    &Primitive::named("marked-equal")
        .help("Whether x equals y.")
        .examples("\"ab\" marked-equal 97\n\t1 0")
        .scalar_dyad(Dyadic::Equal)
        .dyad(|machine, left, right| dyad(machine, Dyadic::Equal, OnText::Numbers, left, right)),
    &Primitive::named("marked-all-equal")
        .help("Whether all elements of y are equal.")
        .examples("marked-all-equal 3 1 2\n\t0")
        .monad(searching::all_equal),
    &Primitive::named("marked-bit-xor")
        .help("The bits that are in just one of x and y.")
        .examples("2 marked-bit-xor 3 1 2\n\t1 3 0")
        .scalar_dyad(Dyadic::BitXor)
        .dyad(|machine, left, right| dyad(machine, Dyadic::BitXor, OnText::Numbers, left, right)),
    &Primitive::named("marked-unique")
        .help("The distinct items of y, in order of appearance.")
        .examples("marked-unique \"banana\"\n\tban")
        .monad(grouping::unique),
    &Primitive::named("marked-not-equal")
        .help("Whether x differs from y.")
        .examples("2 marked-not-equal 3 1 2\n\t1 1 0")
        .scalar_dyad(Dyadic::NotEqual)
        .dyad(|machine, left, right| dyad(machine, Dyadic::NotEqual, OnText::Numbers, left, right)),
];
