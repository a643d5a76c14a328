//! The functions that apply to each number, and their near relations among the numeric ones.

use super::arguments::{self, integer, rounded};
use super::search;
use crate::array::arithmetic::{self, Remainder, pervade_dyadic, pervade_monadic};
use crate::array::{Error, Result, Value, structure};
use crate::eval::{Machine, Primitive};
use crate::number::double::MAX_WHOLE;
use crate::number::{Dyadic, Monadic};
use crate::runtime::apl::display;

pub(super) const ALL: &[&Primitive] = &[
    &PLUS,
    &MINUS,
    &TIMES,
    &DIVIDE,
    &STAR,
    &LOG,
    &STILE,
    &CEILING,
    &FLOOR,
    &CIRCLE,
    &SHRIEK,
    &QUERY,
    &TILDE,
    &AND,
    &OR,
    &NAND,
    &NOR,
    &LESS,
    &LESS_EQUAL,
    &EQUAL,
    &GREATER_EQUAL,
    &GREATER,
    &NOT_EQUAL,
    &DECODE,
    &ENCODE,
    &DOMINO,
    &FORMAT,
];

const fn scalar(
    spelling: &'static str,
    name: &'static str,
    monad: Monadic,
    dyad: Dyadic,
) -> Primitive {
    Primitive::new(spelling, name).scalar_monad(monad).scalar_dyad(dyad)
}

static PLUS: Primitive = scalar("+", "conjugate, add", Monadic::Conjugate, Dyadic::Add)
    .help("+⍵ negates the imaginary part, and leaves characters alone. ⍺+⍵ is the sum.")
    .examples("+1J2\n\t1J¯2\n1 2+10\n\t11 12")
    .monad(conjugate);

static MINUS: Primitive = scalar("-", "negate, subtract", Monadic::Negate, Dyadic::Subtract)
    .help("-⍵ is 0-⍵. ⍺-⍵ is the difference.")
    .examples("-1 ¯2\n\t¯1 2\n10-3-2\n\t9");

static TIMES: Primitive = scalar("×", "direction, multiply", Monadic::Sign, Dyadic::Multiply)
    .help("×⍵ is ⍵ divided by its magnitude, or 0. ⍺×⍵ is the product.")
    .examples("×¯5 0 5\n\t¯1 0 1\n2×3 4\n\t6 8");

static DIVIDE: Primitive =
    scalar("÷", "reciprocal, divide", Monadic::Reciprocal, Dyadic::DivideOrOne)
        .help("÷⍵ is 1÷⍵. ⍺÷⍵ is the quotient, where 0÷0 is 1.")
        .examples("÷4\n\t0.25\n6 0÷3 0\n\t2 1");

static STAR: Primitive = scalar("*", "exponential, power", Monadic::Exp, Dyadic::Power)
    .help("*⍵ is e to the power ⍵. ⍺*⍵ is ⍺ to the power ⍵.")
    .examples("*1\n\t2.718281828\n2 ¯4*10 0.5\n\t1024 0J2");

static LOG: Primitive = scalar("⍟", "natural logarithm, logarithm", Monadic::Log, Dyadic::Log)
    .help("⍟⍵ is the logarithm to base e. ⍺⍟⍵ is that to base ⍺.")
    .examples("⍟*2\n\t2\n2⍟32\n\t5");

static STILE: Primitive = scalar("|", "magnitude, residue", Monadic::Abs, Dyadic::Residue)
    .help("|⍵ is the distance from 0. ⍺|⍵ is ⍵ modulo ⍺, with the sign of ⍺.")
    .examples("|¯2 3J4\n\t2 5\n3 ¯3 0|7\n\t1 ¯2 7");

static CEILING: Primitive = scalar("⌈", "ceiling, maximum", Monadic::Ceiling, Dyadic::Max)
    .help("⌈⍵ rounds up. ⍺⌈⍵ is the greater.")
    .examples("⌈1.2 ¯1.2\n\t2 ¯1\n3⌈1 5\n\t3 5");

static FLOOR: Primitive = scalar("⌊", "floor, minimum", Monadic::Floor, Dyadic::Min)
    .help("⌊⍵ rounds down. ⍺⌊⍵ is the lesser.")
    .examples("⌊1.8 ¯1.2\n\t1 ¯2\n3⌊1 5\n\t1 3");

static CIRCLE: Primitive = scalar("○", "pi times, circular", Monadic::PiTimes, Dyadic::Circle)
    .help("○⍵ is π×⍵. 1 2 3○⍵ are sine, cosine and tangent, 5 6 7○⍵ the hyperbolic ones, 9 10 11 12○⍵ the real part, magnitude, imaginary part and phase, and a negative ⍺ gives the inverse.")
    .examples("○1\n\t3.141592654\n9 11○3J4\n\t3 4");

static SHRIEK: Primitive = scalar("!", "factorial, binomial", Monadic::Factorial, Dyadic::Binomial)
    .help("!⍵ is the product of ⍳⍵, extended by the gamma function. ⍺!⍵ counts the ways to take ⍺ things from ⍵.")
    .examples("!5\n\t120\n2!5\n\t10");

static QUERY: Primitive = Primitive::new("?", "roll, deal")
    .help("?⍵ is a random one of ⍳⍵, or for 0 a fraction. ⍺?⍵ is ⍺ different ones.")
    .examples("?1 1\n\t1 1\n{⍵[⍋⍵]}4?4\n\t1 2 3 4")
    .monad(roll)
    .dyad(deal);

static TILDE: Primitive = Primitive::new("~", "not, without")
    .help("~⍵ swaps 0 and 1. ⍺~⍵ is the items of ⍺ that are not in ⍵.")
    .examples("~1 0\n\t0 1\n'banana'~'a'\n\tbnn")
    .scalar_monad(Monadic::BooleanNot)
    .dyad(search::without);

static AND: Primitive = Primitive::new("∧", "and")
    .help("⍺∧⍵ is the least common multiple, and so 1 if both are 1.")
    .examples("1 1 4∧1 0 6\n\t1 0 12")
    .scalar_dyad(Dyadic::Lcm);

static OR: Primitive = Primitive::new("∨", "or")
    .help("⍺∨⍵ is the greatest common divisor, and so 0 if both are 0.")
    .examples("0 1 4∨0 0 6\n\t0 1 2")
    .scalar_dyad(Dyadic::Gcd);

static NAND: Primitive = Primitive::new("⍲", "nand")
    .help("⍺⍲⍵ is ~⍺∧⍵.")
    .examples("1⍲0 1\n\t1 0")
    .scalar_dyad(Dyadic::BooleanNand);

static NOR: Primitive = Primitive::new("⍱", "nor")
    .help("⍺⍱⍵ is ~⍺∨⍵.")
    .examples("0⍱0 1\n\t1 0")
    .scalar_dyad(Dyadic::BooleanNor);

static LESS: Primitive = Primitive::new("<", "less than")
    .help("⍺<⍵ is 1 if ⍺ is less, and not within ⎕CT of ⍵.")
    .examples("2<1 2 3\n\t0 0 1")
    .scalar_dyad(Dyadic::Less)
    .dyad(|machine, left, right| order(machine, Dyadic::Less, left, right));

static LESS_EQUAL: Primitive = Primitive::new("≤", "less than or equal to")
    .help("⍺≤⍵ is ~⍺>⍵.")
    .examples("2≤1 2 3\n\t0 1 1")
    .scalar_dyad(Dyadic::LessEqual)
    .dyad(|machine, left, right| order(machine, Dyadic::LessEqual, left, right));

static EQUAL: Primitive = Primitive::new("=", "equal to")
    .help("⍺=⍵ is 1 for the same character or namespace, or for numbers within ⎕CT.")
    .examples("'a' 0.3='a',0.1×3\n\t1 1")
    .scalar_dyad(Dyadic::Equal);

static GREATER_EQUAL: Primitive = Primitive::new("≥", "greater than or equal to")
    .help("⍺≥⍵ is ~⍺<⍵.")
    .examples("2≥1 2 3\n\t1 1 0")
    .scalar_dyad(Dyadic::GreaterEqual)
    .dyad(|machine, left, right| order(machine, Dyadic::GreaterEqual, left, right));

static GREATER: Primitive = Primitive::new(">", "greater than")
    .help("⍺>⍵ is ⍵<⍺.")
    .examples("2>1 2 3\n\t1 0 0")
    .scalar_dyad(Dyadic::Greater)
    .dyad(|machine, left, right| order(machine, Dyadic::Greater, left, right));

static NOT_EQUAL: Primitive = Primitive::new("≠", "unique mask, not equal to")
    .help("≠⍵ marks the first of each distinct major cell. ⍺≠⍵ is ~⍺=⍵.")
    .examples("≠'abab'\n\t1 1 0 0\n2≠1 2\n\t1 0")
    .scalar_dyad(Dyadic::NotEqual)
    .monad(search::unique_mask);

pub(super) static DECODE: Primitive = Primitive::new("⊥", "decode")
    .help("⍺⊥⍵ is the value of the digits ⍵ in the radices ⍺.")
    .examples("24 60 60⊥1 2 3\n\t3723")
    .dyad(|machine, radices, digits| arithmetic::decode(radices, digits, &machine.profile));

pub(super) static ENCODE: Primitive = Primitive::new("⊤", "encode")
    .help("⍺⊤⍵ is the digits of ⍵ in the radices ⍺, of which 0 takes all that is left.")
    .examples("0 60 60⊤3723\n\t1 2 3")
    .dyad(|machine, radices, numbers| {
        arithmetic::encode(radices, numbers, Remainder::SignOfRadix, &machine.profile)
    });

pub(super) static DOMINO: Primitive = Primitive::new("⌹", "matrix inverse, matrix divide")
    .help("⌹⍵ is the left inverse. ⍺⌹⍵ is the x that brings ⍵+.×x closest to ⍺.")
    .examples("⌹2 2⍴2 0 0 4\n\t0.5 0\n\t0   0.25\n3 1⌹2 2⍴1 1 1 ¯1\n\t2 1")
    .monad(|machine, matrix| arithmetic::matrix_inverse(matrix, &machine.profile))
    .dyad(|machine, target, matrix| arithmetic::matrix_divide(target, matrix, &machine.profile));

pub(super) static FORMAT: Primitive = Primitive::new("⍕", "format")
    .help("⍕⍵ is the characters that show ⍵. ⍺⍕⍵ puts numbers in fields: ⍺ has a width and a number of places, or a pair for each column.")
    .examples("⌽⍕12 3\n\t3 21\n6 2⍕○1 2\n\t  3.14  6.28")
    .monad(|machine, right| display::format(machine, right))
    .dyad(|machine, left, right| {
        display::format_by(&arguments::integers(machine, &left)?, &right.into_array())
    });

fn conjugate(machine: &mut Machine, right: Value) -> Result<Value> {
    let profile = &machine.profile;
    pervade_monadic(Some(Monadic::Conjugate), right, profile, &mut |atom| match atom {
        Value::Number(_) => arithmetic::atom_monadic(Monadic::Conjugate, &atom, profile),
        other => Ok(other),
    })
}

fn order(machine: &Machine, comparison: Dyadic, left: Value, right: Value) -> Result<Value> {
    let profile = &machine.profile;
    pervade_dyadic(Some(comparison), left, right, profile, &mut |left, right| {
        if !left.is_number() || !right.is_number() {
            return Err(Error::domain("only numbers can be compared for size; ⍋ orders anything"));
        }
        arithmetic::atom_dyadic(comparison, &left, &right, profile)
    })
}

fn roll(machine: &mut Machine, right: Value) -> Result<Value> {
    let right = rounded(machine, right);
    let (random, profile) = (&mut machine.random, &machine.profile);
    pervade_monadic(None, right, profile, &mut |bound| match bound.as_integer() {
        Some(0) => Ok(random.f64().max(f64::MIN_POSITIVE).into()),
        Some(bound @ 1..=MAX_WHOLE) => Ok((random.i64(0..bound) + profile.origin).into()),
        _ => Err(Error::domain("? needs natural numbers")),
    })
}

fn deal(machine: &mut Machine, count: Value, bound: Value) -> Result<Value> {
    let (count @ 0.., bound @ 0..=MAX_WHOLE) =
        (integer(machine, &count)?, integer(machine, &bound)?)
    else {
        return Err(Error::domain("? needs natural numbers"));
    };
    Ok(structure::sample(
        &mut machine.random,
        count as usize,
        bound as usize,
        machine.profile.origin,
    )?
    .into())
}
