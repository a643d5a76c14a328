//! Operations on doubles, which kernels share with the model so that both give the same bits.

/// Every integer of at most this magnitude is a double.
pub(crate) const MAX_WHOLE: i64 = 1 << f64::MANTISSA_DIGITS;

/// The integer that `y` is, if it is whole and within ±2^53. Minus zero is 0.
#[inline]
pub(crate) fn to_whole(y: f64) -> Option<i64> {
    let whole = y as i64;
    (whole as f64 == y && whole.unsigned_abs() <= MAX_WHOLE as u64).then_some(whole)
}

/// The integer that `y` is within the tolerance of.
#[inline]
pub(crate) fn to_near_whole(y: f64, tolerance: f64) -> Option<i64> {
    let nearest = y.round();
    to_whole(nearest).filter(|_| (nearest - y).abs() <= tolerance * y.abs().max(1.0))
}

#[inline]
pub(crate) fn equal(x: f64, y: f64, tolerance: f64) -> bool {
    let difference = (x - y).abs();
    x == y || (difference <= tolerance * x.abs().max(y.abs()) && difference.is_finite())
}

#[inline]
pub(crate) fn less(x: f64, y: f64, tolerance: f64) -> bool {
    x < y && !equal(x, y, tolerance)
}

#[inline]
pub(crate) fn less_equal(x: f64, y: f64, tolerance: f64) -> bool {
    x < y || equal(x, y, tolerance)
}

#[inline]
pub(crate) fn floor(y: f64, tolerance: f64) -> f64 {
    let below = y.floor();
    let short_by = below + 1.0 - y;
    let is_near = y != below && short_by < (tolerance * y.abs().max(1.0)).min(0.5);
    if is_near { below + 1.0 } else { below }
}

#[inline]
pub(crate) fn ceiling(y: f64, tolerance: f64) -> f64 {
    -floor(-y, tolerance)
}

/// 1, 0 or -1; NaN stays NaN.
#[inline]
pub(crate) fn sign(y: f64) -> f64 {
    if y == 0.0 { 0.0 } else { y.signum() }
}

/// Division that ignores the sign of a zero, which integer storage does not keep.
#[inline]
pub(crate) fn divide(x: f64, y: f64) -> f64 {
    x / (y + 0.0)
}

#[inline]
pub(crate) fn power(x: f64, y: f64) -> f64 {
    let whole = || {
        let exponent = to_whole(y).filter(|exponent| (0..=53).contains(exponent))?;
        let power = to_whole(x)?.checked_pow(exponent as u32)?;
        (power.unsigned_abs() <= MAX_WHOLE as u64).then_some(power as f64)
    };
    if y == 2.0 { x * x } else { whole().unwrap_or_else(|| (x + 0.0).powf(y)) }
}

/// The lesser, or NaN if either is.
#[inline]
pub(crate) fn min(x: f64, y: f64) -> f64 {
    if x < y || x.is_nan() { x } else { y }
}

/// The greater, or NaN if either is.
#[inline]
pub(crate) fn max(x: f64, y: f64) -> f64 {
    if x > y || x.is_nan() { x } else { y }
}

/// `y` modulo `divisor`, with the sign of the divisor; NaN if that is 0.
#[inline]
pub(crate) fn modulus(divisor: f64, y: f64) -> f64 {
    let remainder = y % divisor;
    if remainder != 0.0 && (remainder < 0.0) != (divisor < 0.0) {
        remainder + divisor
    } else {
        remainder
    }
}

/// Like [`modulus`], but `y` if the divisor is 0, and 0 if `y` is nearly a multiple of it.
#[inline]
pub(crate) fn residue(divisor: f64, y: f64, tolerance: f64) -> f64 {
    if divisor == 0.0 {
        return y;
    }
    let remainder = modulus(divisor, y);
    // Integers are exact, however large the quotient.
    if tolerance == 0.0 || (to_whole(divisor).is_some() && to_whole(y).is_some()) {
        return remainder;
    }
    let quotient = y / divisor;
    if remainder == divisor || equal(quotient, quotient.round(), tolerance) {
        0.0
    } else {
        remainder
    }
}

/// The greatest common divisor. Fractions are taken as the simplest ratio within the tolerance.
pub(crate) fn gcd(x: f64, y: f64, tolerance: f64) -> f64 {
    let (larger, smaller) = (max(x.abs(), y.abs()), min(x.abs(), y.abs()));
    if !larger.is_finite() {
        return f64::NAN;
    }
    let is_whole = larger.fract() == 0.0 && smaller.fract() == 0.0;
    let noise = if is_whole { 0.0 } else { tolerance * larger };
    // Euclid's algorithm, which also counts how many times its result goes into the smaller.
    let (mut dividend, mut divisor) = (larger, smaller);
    let (mut earlier_count, mut count) = (1.0, 0.0);
    while divisor > noise * count {
        let remainder = dividend % divisor;
        let quotient = ((dividend - remainder) / divisor).round();
        (earlier_count, count) = (count, quotient * count + earlier_count);
        (dividend, divisor) = (divisor, remainder);
        if noise == 0.0 {
            count = 0.0;
        }
    }
    if count == 0.0 { dividend } else { smaller / count }
}

/// The least common multiple, with the sign of the product.
pub(crate) fn lcm(x: f64, y: f64, tolerance: f64) -> f64 {
    if x == 0.0 || y == 0.0 { 0.0 } else { x * (y / gcd(x, y, tolerance)).round() }
}

/// Gamma of `y + 1`.
pub(crate) fn factorial(y: f64) -> f64 {
    libm::tgamma(y + 1.0)
}

/// The ways to take `taken` things from `total`, extended to all numbers by limits of gamma.
pub(crate) fn binomial(taken: f64, total: f64) -> f64 {
    let left = total - taken;
    let is_pole = |y: f64| y < 0.0 && y.fract() == 0.0;
    let alternate = |count: f64| if count % 2.0 == 0.0 { 1.0 } else { -1.0 };
    match (is_pole(total), is_pole(taken), is_pole(left)) {
        (true, false, true) => alternate(taken) * falling_ratio(taken, taken - total - 1.0),
        (true, true, false) => alternate(left) * falling_ratio(left, -taken - 1.0),
        (true, false, false) => f64::NAN,
        (_, true, _) | (_, _, true) => 0.0,
        _ if taken.fract() == 0.0 && total.fract() == 0.0 => falling_ratio(taken, total),
        _ => gamma_ratio(taken, total),
    }
}

/// Like [`binomial`], but integers give 0 unless `0 ≤ taken ≤ total`.
pub(crate) fn combinations(taken: f64, total: f64) -> f64 {
    let is_whole = taken.fract() == 0.0 && total.fract() == 0.0;
    if is_whole && (taken < 0.0 || taken > total) { 0.0 } else { binomial(taken, total) }
}

/// The binomial coefficient of integers with `0 ≤ taken ≤ total`, exact while 128 bits hold it.
fn falling_ratio(taken: f64, total: f64) -> f64 {
    let steps = taken.min(total - taken);
    let mut exact = Some(1u128).filter(|_| to_whole(total).is_some());
    let mut result = 1.0f64;
    // Each step at least doubles the result, so the loop is short.
    let mut step = 1.0;
    while step <= steps && result.is_finite() {
        let factor = total - steps + step;
        exact = exact.and_then(|so_far| Some(so_far.checked_mul(factor as u128)? / step as u128));
        result = exact.map_or(result * (factor / step), |exact| exact as f64);
        step += 1.0;
    }
    result
}

fn gamma_ratio(taken: f64, total: f64) -> f64 {
    let arguments = [total, taken, total - taken];
    let [top, first, second] = arguments.map(factorial);
    if top.is_normal() && (first * second).is_normal() {
        return top / (first * second);
    }
    let [top, first, second] = arguments.map(|y| libm::lgamma_r(y + 1.0));
    f64::from(top.1 * first.1 * second.1) * (top.0 - first.0 - second.0).exp()
}
