//! The operators that work on each number apart.

use crate::array::{Result, Value, arithmetic};
use crate::eval::{Machine, Primitive};
use crate::number::{Dyadic, Monadic, Number};

pub(super) static ARITHMETIC: &[&Primitive] = &[
    &ADD, &SUBTRACT, &MULTIPLY, &DIVIDE, &POWER, &FACTORIAL, &ABS, &SIGN, &FLOOR, &CEILING, &SQRT,
    &LOG, &DIV, &MOD, &IDIV, &IMOD, &MIN, &MAX, &COMPLEX, &REAL, &IMAGINARY, &CONJUGATE, &PHASE,
    &FLOAT,
];

pub(super) static TRIGONOMETRY: &[&Primitive] =
    &[&SIN, &COS, &TAN, &ASIN, &ACOS, &ATAN, &SINH, &COSH, &TANH, &ASINH, &ACOSH, &ATANH];

pub(super) static LOGIC: &[&Primitive] = &[
    &EQUAL,
    &NOT_EQUAL,
    &LESS,
    &LESS_EQUAL,
    &GREATER,
    &GREATER_EQUAL,
    &NOT,
    &AND,
    &OR,
    &NAND,
    &NOR,
    &XOR,
    &BIT_AND,
    &BIT_OR,
    &BIT_XOR,
    &SHIFT_LEFT,
    &SHIFT_RIGHT,
];

static ADD: Primitive = Primitive::new("+", "plus")
    .help("+ B is B. A + B adds.")
    .examples("1 2 + 1/2\n\t3/2 5/2")
    .monad(|_, right| Ok(right))
    .scalar_dyad(Dyadic::Add);

static SUBTRACT: Primitive = Primitive::new("-", "minus")
    .help("- B negates. A - B subtracts.")
    .examples("10 - 3 - 2\n\t9")
    .scalar_monad(Monadic::Negate)
    .scalar_dyad(Dyadic::Subtract);

static MULTIPLY: Primitive = Primitive::new("*", "times")
    .help("A * B multiplies.")
    .examples("2 * 3 4\n\t6 8")
    .scalar_dyad(Dyadic::Multiply);

static DIVIDE: Primitive = Primitive::new("/", "divide")
    .help("/ B is the reciprocal. A / B divides exactly.")
    .examples("1 / 2 4\n\t1/2 1/4")
    .scalar_monad(Monadic::Reciprocal)
    .scalar_dyad(Dyadic::Divide);

static POWER: Primitive = Primitive::new("**", "power")
    .help("** B is e to the power B. A ** B is A to the power B.")
    .examples("2 ** 10 -1\n\t1024 1/2")
    .scalar_monad(Monadic::Exp)
    .scalar_dyad(Dyadic::Power);

static FACTORIAL: Primitive = Primitive::new("!", "factorial")
    .help("! B is the factorial, or gamma of B + 1. A ! B counts the ways to take A of B.")
    .examples("(! 5), 2 ! 5\n\t120 10")
    .scalar_monad(Monadic::Factorial)
    .scalar_dyad(Dyadic::Combinations);

static ABS: Primitive = Primitive::new("abs", "magnitude")
    .help("abs B is the magnitude.")
    .examples("abs -2 3j4\n\t2 5")
    .scalar_monad(Monadic::Abs);

static SIGN: Primitive = Primitive::new("sgn", "sign")
    .help("sgn B is B divided by its magnitude, or 0.")
    .examples("sgn -5 0 5\n\t-1 0 1")
    .scalar_monad(Monadic::Sign);

static FLOOR: Primitive = Primitive::new("floor", "floor")
    .help("floor B rounds down.")
    .examples("floor 2.5 -2.5\n\t2 -3")
    .scalar_monad(Monadic::Floor);

static CEILING: Primitive = Primitive::new("ceil", "ceiling")
    .help("ceil B rounds up.")
    .examples("ceil 2.5 -2.5\n\t3 -2")
    .scalar_monad(Monadic::Ceiling);

static SQRT: Primitive = Primitive::new("sqrt", "square root")
    .help("sqrt B is the square root.")
    .examples("sqrt 2 -4\n\t1.41421356237 0j2")
    .scalar_monad(Monadic::Sqrt);

static LOG: Primitive = Primitive::new("log", "logarithm")
    .help("log B is the natural logarithm. A log B is that to base A.")
    .examples("2 log 1024\n\t10")
    .scalar_monad(Monadic::Log)
    .scalar_dyad(Dyadic::Log);

static DIV: Primitive = Primitive::new("div", "Euclidean quotient")
    .help("A div B divides integers so that the remainder is not negative.")
    .examples("-7 div 2\n\t-4")
    .scalar_dyad(Dyadic::EuclideanDivide);

static MOD: Primitive = Primitive::new("mod", "Euclidean remainder")
    .help("A mod B is the remainder of div.")
    .examples("-7 mod 2\n\t1")
    .scalar_dyad(Dyadic::EuclideanModulo);

static IDIV: Primitive = Primitive::new("idiv", "truncated quotient")
    .help("A idiv B divides integers, rounding toward 0.")
    .examples("-7 idiv 2\n\t-3")
    .scalar_dyad(Dyadic::TruncatedDivide);

static IMOD: Primitive = Primitive::new("imod", "truncated remainder")
    .help("A imod B is the remainder of idiv.")
    .examples("-7 imod 2\n\t-1")
    .scalar_dyad(Dyadic::TruncatedModulo);

static MIN: Primitive = Primitive::new("min", "minimum")
    .help("A min B is the lesser number or character.")
    .examples("3 min 1 5\n\t1 3")
    .scalar_dyad(Dyadic::Min)
    .dyad(|machine, left, right| also_on_characters(Dyadic::Min, machine, left, right));

static MAX: Primitive = Primitive::new("max", "maximum")
    .help("A max B is the greater number or character.")
    .examples("'b' max 'abc'\n\tbbc")
    .scalar_dyad(Dyadic::Max)
    .dyad(|machine, left, right| also_on_characters(Dyadic::Max, machine, left, right));

pub(in crate::runtime::ivy) static COMPLEX: Primitive = Primitive::new("j", "complex")
    .help("j B is B times 0j1. A j B has real part A and imaginary part B.")
    .examples("(j 2), 3 j 4\n\t0j2 3j4")
    .monad(rotate)
    .scalar_dyad(Dyadic::Complex);

static REAL: Primitive = Primitive::new("real", "real part")
    .help("real B is the real part.")
    .examples("real 3j4\n\t3")
    .scalar_monad(Monadic::RealPart);

static IMAGINARY: Primitive = Primitive::new("imag", "imaginary part")
    .help("imag B is the imaginary part.")
    .examples("imag 3j4\n\t4")
    .scalar_monad(Monadic::ImaginaryPart);

static CONJUGATE: Primitive = Primitive::new("conj", "conjugate")
    .help("conj B negates the imaginary part.")
    .examples("conj 3j4\n\t3j-4")
    .scalar_monad(Monadic::Conjugate);

static PHASE: Primitive = Primitive::new("phase", "phase")
    .help("phase B is the angle in the complex plane, from -pi to pi.")
    .examples("phase -1\n\t3.14159265359")
    .scalar_monad(Monadic::Phase);

static FLOAT: Primitive = Primitive::new("float", "float")
    .help("float B is B as a floating-point number.")
    .examples("float 1/3\n\t0.333333333333")
    .scalar_monad(Monadic::Inexact);

static SIN: Primitive = Primitive::new("sin", "sine")
    .help("sin B is the sine of B radians.")
    .examples("sin 1\n\t0.841470984808")
    .scalar_monad(Monadic::Sin);

static COS: Primitive = Primitive::new("cos", "cosine")
    .help("cos B is the cosine.")
    .examples("cos 1\n\t0.540302305868")
    .scalar_monad(Monadic::Cos);

static TAN: Primitive = Primitive::new("tan", "tangent")
    .help("tan B is the tangent.")
    .examples("tan 1\n\t1.55740772465")
    .scalar_monad(Monadic::Tan);

static ASIN: Primitive = Primitive::new("asin", "arcsine")
    .help("asin B is the inverse sine.")
    .examples("asin 1\n\t1.57079632679")
    .scalar_monad(Monadic::Asin);

static ACOS: Primitive = Primitive::new("acos", "arccosine")
    .help("acos B is the inverse cosine.")
    .examples("acos 0\n\t1.57079632679")
    .scalar_monad(Monadic::Acos);

static ATAN: Primitive = Primitive::new("atan", "arctangent")
    .help("atan B is the inverse tangent.")
    .examples("atan 1\n\t0.785398163397")
    .scalar_monad(Monadic::Atan);

static SINH: Primitive = Primitive::new("sinh", "hyperbolic sine")
    .help("sinh B is the hyperbolic sine.")
    .examples("sinh 1\n\t1.17520119364")
    .scalar_monad(Monadic::Sinh);

static COSH: Primitive = Primitive::new("cosh", "hyperbolic cosine")
    .help("cosh B is the hyperbolic cosine.")
    .examples("cosh 1\n\t1.54308063482")
    .scalar_monad(Monadic::Cosh);

static TANH: Primitive = Primitive::new("tanh", "hyperbolic tangent")
    .help("tanh B is the hyperbolic tangent.")
    .examples("tanh 1\n\t0.761594155956")
    .scalar_monad(Monadic::Tanh);

static ASINH: Primitive = Primitive::new("asinh", "hyperbolic arcsine")
    .help("asinh B is the inverse of sinh.")
    .examples("asinh 1\n\t0.88137358702")
    .scalar_monad(Monadic::Asinh);

static ACOSH: Primitive = Primitive::new("acosh", "hyperbolic arccosine")
    .help("acosh B is the inverse of cosh.")
    .examples("acosh 2\n\t1.31695789692")
    .scalar_monad(Monadic::AcoshByLog);

static ATANH: Primitive = Primitive::new("atanh", "hyperbolic arctangent")
    .help("atanh B is the inverse of tanh.")
    .examples("atanh 1/2\n\t0.549306144334")
    .scalar_monad(Monadic::Atanh);

static EQUAL: Primitive = Primitive::new("==", "equal")
    .help("A == B is 1 where the elements are equal.")
    .examples("2 == 1 2 'a'\n\t0 1 0")
    .scalar_dyad(Dyadic::Equal);

static NOT_EQUAL: Primitive = Primitive::new("!=", "not equal")
    .help("A != B is 1 where they differ.")
    .examples("2 != 1 2 3\n\t1 0 1")
    .scalar_dyad(Dyadic::NotEqual);

static LESS: Primitive = Primitive::new("<", "less")
    .help("A < B is 1 where A is less.")
    .examples("2 < 1 2 3\n\t0 0 1")
    .scalar_dyad(Dyadic::Less);

static LESS_EQUAL: Primitive = Primitive::new("<=", "less or equal")
    .help("A <= B is 1 where A is not greater.")
    .examples("2 <= 1 2 3\n\t0 1 1")
    .scalar_dyad(Dyadic::LessEqual);

static GREATER: Primitive = Primitive::new(">", "greater")
    .help("A > B is 1 where A is greater.")
    .examples("2 > 1 2 3\n\t1 0 0")
    .scalar_dyad(Dyadic::Greater);

static GREATER_EQUAL: Primitive = Primitive::new(">=", "greater or equal")
    .help("A >= B is 1 where A is not less.")
    .examples("2 >= 1 2 3\n\t1 1 0")
    .scalar_dyad(Dyadic::GreaterEqual);

static NOT: Primitive = Primitive::new("not", "not")
    .help("not B is 1 where B is 0.")
    .examples("not 0 1 2\n\t1 0 0")
    .scalar_monad(Monadic::Not);

static AND: Primitive = Primitive::new("and", "and")
    .help("A and B is 1 where neither is 0.")
    .examples("0 2 and 3\n\t0 1")
    .scalar_dyad(Dyadic::And)
    .dyad(|machine, left, right| also_on_characters(Dyadic::And, machine, left, right));

static OR: Primitive = Primitive::new("or", "or")
    .help("A or B is 0 where both are 0.")
    .examples("0 2 or 0\n\t0 1")
    .scalar_dyad(Dyadic::Or)
    .dyad(|machine, left, right| also_on_characters(Dyadic::Or, machine, left, right));

static NAND: Primitive = Primitive::new("nand", "nand")
    .help("A nand B is 0 where neither is 0.")
    .examples("0 2 nand 3\n\t1 0")
    .scalar_dyad(Dyadic::Nand)
    .dyad(|machine, left, right| also_on_characters(Dyadic::Nand, machine, left, right));

static NOR: Primitive = Primitive::new("nor", "nor")
    .help("A nor B is 1 where both are 0.")
    .examples("0 2 nor 0\n\t1 0")
    .scalar_dyad(Dyadic::Nor)
    .dyad(|machine, left, right| also_on_characters(Dyadic::Nor, machine, left, right));

static XOR: Primitive = Primitive::new("xor", "exclusive or")
    .help("A xor B is 1 where just one is 0.")
    .examples("0 2 xor 3\n\t1 0")
    .scalar_dyad(Dyadic::Xor)
    .dyad(|machine, left, right| also_on_characters(Dyadic::Xor, machine, left, right));

static BIT_AND: Primitive = Primitive::new("&", "bitwise and")
    .help("A & B has the bits that are in both integers.")
    .examples("12 & 10\n\t8")
    .scalar_dyad(Dyadic::BitAnd);

static BIT_OR: Primitive = Primitive::new("|", "bitwise or")
    .help("A | B has the bits that are in either.")
    .examples("12 | 10\n\t14")
    .scalar_dyad(Dyadic::BitOr);

static BIT_XOR: Primitive = Primitive::new("^", "bitwise exclusive or")
    .help("^ B flips every bit. A ^ B has the bits that are in just one.")
    .examples("(^ 1), 12 ^ 10\n\t-2 6")
    .scalar_monad(Monadic::BitNot)
    .scalar_dyad(Dyadic::BitXor);

static SHIFT_LEFT: Primitive = Primitive::new("<<", "shift left")
    .help("A << B shifts A left by B bits.")
    .examples("1 << 70\n\t1180591620717411303424")
    .scalar_dyad(Dyadic::ShiftLeft);

static SHIFT_RIGHT: Primitive = Primitive::new(">>", "shift right")
    .help("A >> B shifts A right by B bits.")
    .examples("-5 >> 1\n\t-3")
    .scalar_dyad(Dyadic::ShiftRight);

fn rotate(machine: &mut Machine, right: Value) -> Result<Value> {
    let unit = Number::complex(Number::Small(0), Number::Small(1));
    arithmetic::dyadic(Dyadic::Multiply, unit.into(), right, &machine.profile)
}

/// Two characters count as their code points.
fn also_on_characters(
    operation: Dyadic,
    machine: &Machine,
    left: Value,
    right: Value,
) -> Result<Value> {
    let profile = &machine.profile;
    arithmetic::pervade_dyadic(Some(operation), left, right, profile, &mut |left, right| match (
        &left, &right, operation,
    ) {
        (Value::Char(one), Value::Char(other), Dyadic::Min) => Ok(Value::Char(*one.min(other))),
        (Value::Char(one), Value::Char(other), Dyadic::Max) => Ok(Value::Char(*one.max(other))),
        (Value::Char(one), Value::Char(other), _) => arithmetic::atom_dyadic(
            operation,
            &(one.get() > 0).into(),
            &(other.get() > 0).into(),
            profile,
        ),
        _ => arithmetic::atom_dyadic(operation, &left, &right, profile),
    })
}
