//! The IEEE model's operations on complex numbers.

use std::f64::consts::{PI, TAU};
use std::rc::Rc;

use crate::number::complex::{Pair, Rounding};
use crate::number::{Context, Dyadic, Monadic, NumberError, Result, double};

type Point = Pair<f64>;

const ZERO: Point = Pair(0.0, 0.0);
const ONE: Point = Pair(1.0, 0.0);

impl Rounding for f64 {
    fn constant(&self, value: f64) -> f64 {
        value
    }

    fn pi(&self) -> f64 {
        PI
    }

    fn call(&self, function: Monadic) -> f64 {
        function.on_double(*self, &Context::ieee()).unwrap_or(f64::NAN)
    }

    fn angle(&self, along: &f64) -> f64 {
        (self + 0.0).atan2(along + 0.0)
    }

    fn hypotenuse(&self, other: &f64) -> f64 {
        self.hypot(*other)
    }

    fn stirling(&self) -> (f64, Rc<[f64]>) {
        let terms = [
            1.0 / 12.0,
            -1.0 / 360.0,
            1.0 / 1260.0,
            -1.0 / 1680.0,
            1.0 / 1188.0,
            -691.0 / 360_360.0,
            1.0 / 156.0,
        ];
        (10.0, terms.into())
    }
}

pub(super) fn monadic(operation: Monadic, y: Point, context: &Context) -> Result<Point> {
    Ok(match operation {
        Monadic::Conjugate => y.conjugate(),
        Monadic::Negate => -y,
        Monadic::Sign => y / Pair::real(y.abs()),
        Monadic::Reciprocal => ONE / y,
        Monadic::Abs => Pair::real(y.abs()),
        Monadic::Floor => floor(y, context.tolerance),
        Monadic::Ceiling => -floor(-y, context.tolerance),
        Monadic::Increment => y + ONE,
        Monadic::Decrement => y - ONE,
        Monadic::Twice => y.times(2.0),
        Monadic::Halve => y.times(0.5),
        Monadic::Square => y * y,
        Monadic::Not => ZERO,
        Monadic::OneMinus => ONE - y,
        Monadic::Inexact => y,
        Monadic::RealPart => Pair::real(y.0),
        Monadic::ImaginaryPart => Pair::real(y.1),
        Monadic::Phase => Pair::real(y.phase()),
        Monadic::PiTimes => y.times(PI),
        Monadic::Factorial if y.1 == 0.0 => return Err(NumberError::NegativeFactorial),
        Monadic::Factorial => y.log_factorial().exp(),
        Monadic::Exp => exp(y),
        _ => match y.call(operation) {
            Some(result) => result,
            None => Pair::real(operation.on_double(nearly_real(y, context)?, context)?),
        },
    })
}

pub(super) fn dyadic(operation: Dyadic, x: Point, y: Point, context: &Context) -> Result<Point> {
    let tolerance = context.tolerance;
    let truth = |truth: bool| Pair::real(f64::from(truth));
    Ok(match operation {
        Dyadic::Add => x + y,
        Dyadic::Subtract => x - y,
        Dyadic::Multiply => x * y,
        Dyadic::Divide | Dyadic::DivideOrOne | Dyadic::DivideOrZero => x / y,
        Dyadic::Power => power(x, y),
        Dyadic::Root => power(y, ONE / x),
        Dyadic::Log => y.log() / x.log(),
        Dyadic::Equal => truth(equal(x, y, tolerance)),
        Dyadic::NotEqual => truth(!equal(x, y, tolerance)),
        Dyadic::Residue if x == ZERO => y,
        Dyadic::Residue | Dyadic::Modulus => residue(x, y, tolerance),
        Dyadic::Gcd => gcd(x, y, tolerance),
        Dyadic::Lcm if x == ZERO || y == ZERO => ZERO,
        Dyadic::Lcm => x * nearest(y / gcd(x, y, tolerance)),
        Dyadic::Binomial | Dyadic::Combinations => binomial(x, y),
        Dyadic::Choose => binomial(y, x),
        Dyadic::Circle => match super::circle_number(nearly_real(x, context)?, context)? {
            -12 => exp(y.times_i()),
            number if let Some(function) = Monadic::circle(number) => {
                monadic(function, y, context)?
            }
            number => y.circle(number)?,
        },
        Dyadic::And | Dyadic::Or | Dyadic::Nand | Dyadic::Nor | Dyadic::Xor => {
            Pair::real(operation.on_doubles(x.abs(), y.abs(), context)?)
        }
        Dyadic::ProbableOr => (x + y) - x * y,
        Dyadic::Span => ONE + (x - y),
        Dyadic::AbsSum => Pair::real((x + y).abs()),
        Dyadic::AbsDifference => Pair::real((x - y).abs()),
        Dyadic::TimesAbs => x.times(y.abs()),
        Dyadic::Complex => Pair(nearly_real(x, context)?, nearly_real(y, context)?),
        _ => Pair::real(operation.on_doubles(
            nearly_real(x, context)?,
            nearly_real(y, context)?,
            context,
        )?),
    })
}

fn nearly_real(y: Point, context: &Context) -> Result<f64> {
    if y.1 == 0.0 || equal(y, Pair::real(y.0), context.tolerance) {
        Ok(y.0)
    } else {
        Err(NumberError::NotReal)
    }
}

fn equal(x: Point, y: Point, tolerance: f64) -> bool {
    x == y || (x - y).abs() <= tolerance * x.abs().max(y.abs())
}

fn nearest(y: Point) -> Point {
    Pair(y.0.round(), y.1.round())
}

/// McDonnell's floor, which is always less than 1 away. A tie goes up, as it does in Dyalog.
fn floor(y: Point, tolerance: f64) -> Point {
    let corner = Pair(double::floor(y.0, tolerance), double::floor(y.1, tolerance));
    let Pair(along, up) = y - corner;
    if double::less(along + up, 1.0, tolerance) {
        corner
    } else if double::less_equal(along, up, tolerance) {
        corner + ONE.times_i()
    } else {
        corner + ONE
    }
}

fn residue(divisor: Point, y: Point, tolerance: f64) -> Point {
    let quotient = y / divisor;
    if equal(quotient, nearest(quotient), tolerance) {
        ZERO
    } else {
        y - divisor * floor(quotient, tolerance)
    }
}

/// Of the four greatest common divisors, the one in the first quadrant.
fn gcd(mut x: Point, mut y: Point, tolerance: f64) -> Point {
    let is_whole = x == nearest(x) && y == nearest(y);
    let noise = if is_whole { 0.0 } else { tolerance.max(f64::EPSILON) * x.abs().max(y.abs()) };
    while y.abs() > noise {
        let remainder = x - y * nearest(x / y);
        // Rounding can keep a remainder from shrinking.
        (x, y) = (y, if remainder.abs() < y.abs() { remainder } else { ZERO });
    }
    let mut turns = std::iter::successors(Some(x), |turned| Some(turned.times_i())).take(4);
    turns.find(|turned| turned.0 > 0.0 && turned.1 >= 0.0).unwrap_or(x)
}

/// Drops a part that only the rounding of the angle put there, so that e to the iπ is -1.
fn exp(y: Point) -> Point {
    let noise = f64::EPSILON * y.1.abs().min(TAU);
    let clean = |part: f64| if part.abs() < noise { 0.0 } else { part };
    Pair(clean(y.1.cos()), clean(y.1.sin())).times(y.0.exp())
}

fn power(base: Point, exponent: Point) -> Point {
    match double::to_whole(exponent.0) {
        Some(count) if exponent.1 == 0.0 => base.power(count),
        _ if base == ZERO && exponent.0 > 0.0 => ZERO,
        _ if exponent == Pair::real(0.5) => base.sqrt(),
        _ => exp(exponent * base.log()),
    }
}

fn binomial(taken: Point, total: Point) -> Point {
    let is_pole = |y: Point| y.1 == 0.0 && y.0 < 0.0 && y.0.fract() == 0.0;
    if is_pole(total) {
        return Pair::real(f64::NAN);
    }
    if is_pole(taken) || is_pole(total - taken) {
        return ZERO;
    }
    (total.log_factorial() - taken.log_factorial() - (total - taken).log_factorial()).exp()
}
