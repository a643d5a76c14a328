//! The scalar operations, each declared once with the name by which a manifest knows it.
//!
//! Where languages give one symbol different meanings, each meaning is an operation of its own.

use super::integer::stoppable;
use super::{Context, Model, Number, Result, exact, ieee};

macro_rules! operations {
    ($(#[$meta:meta])* $kind:ident { $(#[doc = $help:literal] $variant:ident = $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum $kind {
            $(#[doc = $help] $variant,)*
        }

        impl $kind {
            pub const ALL: &[$kind] = &[$($kind::$variant,)*];

            pub const fn name(self) -> &'static str {
                match self {
                    $($kind::$variant => $name,)*
                }
            }

            /// One line that says what the operation does.
            pub const fn help(self) -> &'static str {
                match self {
                    $($kind::$variant => $help.trim_ascii_start(),)*
                }
            }
        }
    };
}

operations! {
    /// An operation on one number, y.
    Monadic {
        /// y with its imaginary part negated; a real number is unchanged.
        Conjugate = "conjugate",
        /// 0 - y.
        Negate = "negate",
        /// y divided by its magnitude, or 0.
        Sign = "sign",
        /// 1 divided by y.
        Reciprocal = "reciprocal",
        /// The magnitude of y.
        Abs = "abs",
        /// The greatest integer not above y, within the tolerance; McDonnell's if y is complex.
        Floor = "floor",
        /// The least integer not below y, within the tolerance; McDonnell's if y is complex.
        Ceiling = "ceiling",
        /// y + 1.
        Increment = "increment",
        /// y - 1.
        Decrement = "decrement",
        /// Twice y.
        Twice = "twice",
        /// Half of y.
        Halve = "halve",
        /// y times y.
        Square = "square",
        /// 1 if y is 0, and otherwise 0.
        Not = "not",
        /// 1 - y, where y must be 0 or 1.
        BooleanNot = "boolean-not",
        /// 1 - y, for any y.
        OneMinus = "one-minus",
        /// The integer y with every bit flipped.
        BitNot = "bit-not",
        /// y as an inexact number.
        Inexact = "inexact",
        /// The real part of y.
        RealPart = "real-part",
        /// The imaginary part of y.
        ImaginaryPart = "imaginary-part",
        /// The angle of y in the complex plane, from -π to π.
        Phase = "phase",
        /// π times y.
        PiTimes = "pi-times",
        /// The square root of y.
        Sqrt = "sqrt",
        /// The real cube root of y.
        Cbrt = "cbrt",
        /// e to the power y.
        Exp = "exp",
        /// e to the power y, less 1, accurate near 0.
        ExpMinusOne = "exp-minus-one",
        /// The natural logarithm of y.
        Log = "log",
        /// The natural logarithm of 1 + y, accurate near 0.
        LogOnePlus = "log-one-plus",
        /// The logarithm of y to base 2.
        Log2 = "log2",
        /// The logarithm of y to base 10.
        Log10 = "log10",
        /// The product of the integers from 1 to y; in general, gamma of y + 1.
        Factorial = "factorial",
        /// The sine of y radians.
        Sin = "sin",
        /// The cosine of y radians.
        Cos = "cos",
        /// The tangent of y radians.
        Tan = "tan",
        /// The inverse sine of y.
        Asin = "asin",
        /// The inverse cosine of y.
        Acos = "acos",
        /// The inverse tangent of y.
        Atan = "atan",
        /// The hyperbolic sine of y.
        Sinh = "sinh",
        /// The hyperbolic cosine of y.
        Cosh = "cosh",
        /// The hyperbolic tangent of y.
        Tanh = "tanh",
        /// The inverse hyperbolic sine of y.
        Asinh = "asinh",
        /// The inverse hyperbolic cosine of y.
        Acosh = "acosh",
        /// The inverse hyperbolic cosine as log(y + √(y² - 1)), with the principal square root.
        AcoshByLog = "acosh-by-log",
        /// The inverse hyperbolic tangent of y.
        Atanh = "atanh",
    }
}

operations! {
    /// An operation on two numbers: x on the left and y on the right.
    Dyadic {
        /// x + y.
        Add = "add",
        /// x - y.
        Subtract = "subtract",
        /// x times y, which is also the "and" of two probabilities.
        Multiply = "multiply",
        /// x divided by y.
        Divide = "divide",
        /// x divided by y, where 0 divided by 0 is 1.
        DivideOrOne = "divide-or-one",
        /// x divided by y, where 0 divided by 0 is 0.
        DivideOrZero = "divide-or-zero",
        /// x to the power y.
        Power = "power",
        /// The x-th root of y.
        Root = "root",
        /// The logarithm of y to base x.
        Log = "log",
        /// The lesser of x and y.
        Min = "min",
        /// The greater of x and y.
        Max = "max",
        /// 1 if x is less than y, and otherwise 0.
        Less = "less",
        /// 1 if x is less than or equal to y, and otherwise 0.
        LessEqual = "less-equal",
        /// 1 if x equals y, and otherwise 0.
        Equal = "equal",
        /// 1 if x differs from y, and otherwise 0.
        NotEqual = "not-equal",
        /// 1 if x is greater than or equal to y, and otherwise 0.
        GreaterEqual = "greater-equal",
        /// 1 if x is greater than y, and otherwise 0.
        Greater = "greater",
        /// y modulo x, with the sign of x, within the tolerance; y itself if x is 0.
        Residue = "residue",
        /// y modulo x, with the sign of x; undefined if x is 0.
        Modulus = "modulus",
        /// The integer x divided by the integer y, rounded so that the remainder is not negative.
        EuclideanDivide = "euclidean-divide",
        /// x modulo y, never negative; x itself if y is 0.
        EuclideanModulo = "euclidean-modulo",
        /// The integer x divided by the integer y, rounded toward 0.
        TruncatedDivide = "truncated-divide",
        /// The integer x modulo the integer y, with the sign of x.
        TruncatedModulo = "truncated-modulo",
        /// The greatest common divisor, which is "or" on 0 and 1.
        Gcd = "gcd",
        /// The least common multiple, with the sign of the product, which is "and" on 0 and 1.
        Lcm = "lcm",
        /// The least common multiple, never negative.
        AbsLcm = "abs-lcm",
        /// The ways to take x things from y, extended to all numbers by limits of gamma.
        Binomial = "binomial",
        /// The ways to take x things from y; integers give 1 if either is 0 or they are equal.
        Combinations = "combinations",
        /// The ways to take y things from x, where integers give 0 unless 0 ≤ y ≤ x.
        Choose = "choose",
        /// The circular, hyperbolic or complex function of y that x numbers, from -12 to 12.
        Circle = "circle",
        /// 1 if neither x nor y is 0, and otherwise 0.
        And = "and",
        /// 0 if both x and y are 0, and otherwise 1.
        Or = "or",
        /// 0 if neither x nor y is 0, and otherwise 1.
        Nand = "nand",
        /// 1 if both x and y are 0, and otherwise 0.
        Nor = "nor",
        /// 1 if just one of x and y is 0, and otherwise 0.
        Xor = "xor",
        /// Not both x and y, which must each be 0 or 1.
        BooleanNand = "boolean-nand",
        /// Neither x nor y, which must each be 0 or 1.
        BooleanNor = "boolean-nor",
        /// x + y less their product: the "or" of two probabilities.
        ProbableOr = "probable-or",
        /// 1 + x - y: how many integers run from y to x.
        Span = "span",
        /// The bits that are in both integers.
        BitAnd = "bit-and",
        /// The bits that are in either integer.
        BitOr = "bit-or",
        /// The bits that are in just one of two integers.
        BitXor = "bit-xor",
        /// The integer x shifted left by y bits.
        ShiftLeft = "shift-left",
        /// The integer x shifted right by y bits, rounding down.
        ShiftRight = "shift-right",
        /// The magnitude of x + y.
        AbsSum = "abs-sum",
        /// The magnitude of x - y.
        AbsDifference = "abs-difference",
        /// x times the magnitude of y.
        TimesAbs = "times-abs",
        /// The complex number whose real part is x and imaginary part y.
        Complex = "complex",
        /// The angle of the point whose height is x and whose distance along is y.
        Atan2 = "atan2",
        /// The square root of the sum of the squares of x and y.
        Hypot = "hypot",
    }
}

impl Monadic {
    /// The operation on any number: the model that every kernel must agree with.
    pub fn apply(self, y: &Number, context: &Context) -> Result {
        match context.model {
            Model::Exact if self.stays_exact(y) => stoppable(|| exact::monadic(self, y, context))?,
            Model::Exact => exact::monadic(self, y, context),
            Model::Ieee => ieee::monadic(self, y, context),
        }
    }

    /// Whether this is exact work that may be long. Inexact work is not stopped, since it keeps the
    /// constants that it computes, and the precision bounds it.
    fn stays_exact(self, y: &Number) -> bool {
        match self {
            Monadic::Factorial => y.is_integer(),
            Monadic::Square | Monadic::Reciprocal | Monadic::Floor | Monadic::Ceiling => {
                y.is_exact()
            }
            _ => false,
        }
    }
}

impl Dyadic {
    /// The operation on any numbers: the model that every kernel must agree with.
    pub fn apply(self, x: &Number, y: &Number, context: &Context) -> Result {
        match context.model {
            Model::Exact if self.stays_exact(x, y) => {
                stoppable(|| exact::dyadic(self, x, y, context))?
            }
            Model::Exact => exact::dyadic(self, x, y, context),
            Model::Ieee => ieee::dyadic(self, x, y, context),
        }
    }

    /// See [`Monadic::stays_exact`].
    fn stays_exact(self, x: &Number, y: &Number) -> bool {
        use Dyadic::*;
        match self {
            Power => x.is_exact() && y.is_integer(),
            Binomial | Combinations => x.is_integer() && y.is_integer(),
            Add | Subtract | Multiply | Divide | DivideOrOne | Gcd | Lcm | AbsLcm | Residue
            | Modulus | EuclideanDivide | EuclideanModulo | TruncatedDivide | TruncatedModulo => {
                x.is_exact() && y.is_exact()
            }
            _ => false,
        }
    }
}

impl Monadic {
    /// The circle function with this number, if it is an operation in its own right.
    pub fn circle(number: i64) -> Option<Monadic> {
        Some(match number {
            -10 => Monadic::Conjugate,
            -7 => Monadic::Atanh,
            -6 => Monadic::Acosh,
            -5 => Monadic::Asinh,
            -3 => Monadic::Atan,
            -2 => Monadic::Acos,
            -1 => Monadic::Asin,
            1 => Monadic::Sin,
            2 => Monadic::Cos,
            3 => Monadic::Tan,
            5 => Monadic::Sinh,
            6 => Monadic::Cosh,
            7 => Monadic::Tanh,
            9 => Monadic::RealPart,
            10 => Monadic::Abs,
            11 => Monadic::ImaginaryPart,
            12 => Monadic::Phase,
            _ => return None,
        })
    }
}
