//! The functions of prime numbers.

use super::ranked::{self, WHOLE};
use crate::array::arithmetic::{assemble, collect, element};
use crate::array::{Array, Error, Kind, Result, Value, check_size, poll, structure};
use crate::eval::{Machine, Primitive};
use crate::number::double::MAX_WHOLE;

pub(super) static ALL: &[&Primitive] = &[&NTH_PRIME, &PRIMES_BELOW, &IS_PRIME, &PRIME_FACTORS];

static NTH_PRIME: Primitive = Primitive::named("nth-prime")
    .help("The prime at each index in y.")
    .examples("nth-prime 0 4 99\n\t2 11 541")
    .ranks([WHOLE, 0])
    .monad(|machine, right| {
        each_integer(machine, &right, |machine, index| nth_prime(machine, index).map(Value::Int))
    })
    .undo_monad(|machine, result| machine.monad(&PRIMES_BELOW, result))
    .lenient();

static PRIMES_BELOW: Primitive = Primitive::named("primes-below")
    .help("How many primes are less than each integer in y.")
    .examples("primes-below 2 10 11\n\t0 4 4")
    .ranks([WHOLE, 0])
    .monad(|machine, right| {
        each_integer(machine, &right, |machine, bound| {
            while machine.primes.last().is_none_or(|last| *last < bound) {
                let estimate = bound as f64 / (bound.max(3) as f64).ln();
                machine.primes = first_primes((estimate as usize).max(2 * machine.primes.len()))?;
            }
            Ok(machine.primes.partition_point(|prime| *prime < bound).into())
        })
    });

static IS_PRIME: Primitive =
    Primitive::named("is-prime")
        .help("Whether each integer in y is a prime.")
        .examples("is-prime 1 2 9 97\n\t0 1 0 1")
        .ranks([WHOLE, 0])
        .monad(|machine, right| {
            each_integer(machine, &right, |_, number| {
                Ok((number > 1 && is_prime(number as u64)).into())
            })
        });

static PRIME_FACTORS: Primitive = Primitive::named("prime-factors")
    .help("The primes whose product is y, least first. For an array, a row for each number, padded with 1.")
    .examples("prime-factors 12 7\n\t2 2 3\n\t7 1 1")
    .monad(|machine, right| match right.rank() {
        0 => Ok(Value::list(factors(structure::integer(&right)?)?.into_iter().map(Value::Int))),
        _ => {
            let rows = ranked::on_cells(machine, &(&PRIME_FACTORS).into(), [0; 2], None, right)?.into_array();
            let padded = |index| Ok(Some(rows.get(index)).filter(|own| own.as_integer() != Some(0)).unwrap_or(Value::Int(1)));
            Ok(Array::new(rows.shape(), collect(rows.len(), padded)?).into())
        }
    })
    .undo_monad(|machine, result| ranked::on_cells(machine, &(&super::fold::PRODUCT).into(), [1; 2], None, result))
    .lenient();

fn each_integer(
    machine: &mut Machine,
    integers: &Value,
    result: fn(&mut Machine, i64) -> Result<Value>,
) -> Result<Value> {
    let count = integers.as_array().map_or(1, Array::len);
    let data =
        collect(count, |index| result(machine, structure::integer(&element(integers, index))?))?;
    Ok(assemble(integers.shape(), data, &machine.profile))
}

/// The prime at an index that counts from the origin.
pub(super) fn nth_prime(machine: &mut Machine, index: i64) -> Result<i64> {
    let origin = machine.profile.origin;
    let place = usize::try_from(index.saturating_sub(origin))
        .map_err(|_| Error::domain(format!("primes are counted from {origin}")))?;
    if place >= machine.primes.len() {
        machine.primes = first_primes((place + 1).max(2 * machine.primes.len()))?;
    }
    Ok(machine.primes[place])
}

/// At least `count` primes, by a sieve of the odd numbers up to Rosser's bound on the last.
fn first_primes(count: usize) -> Result<Vec<i64>> {
    let wanted = count.max(6) as f64;
    let bound = (wanted * (wanted.ln() + wanted.ln().ln())) as usize;
    check_size((bound / 2).saturating_add(count.saturating_mul(16)), Kind::I8)?;
    let mut is_composite = vec![false; bound / 2 + 1];
    let mut primes = vec![2];
    for half in 1..is_composite.len() {
        if !is_composite[half] {
            poll()?;
            let prime = 2 * half + 1;
            primes.push(prime as i64);
            let multiples = is_composite.iter_mut().skip(prime.saturating_mul(prime) / 2);
            multiples.step_by(prime).for_each(|multiple| *multiple = true);
        }
    }
    Ok(primes)
}

/// The prime factors, least first, by trial division.
pub(super) fn factors(mut rest: i64) -> Result<Vec<i64>> {
    if !(1..=MAX_WHOLE).contains(&rest) {
        return Err(Error::domain("only a whole number from 1 to 2^53 has factors"));
    }
    let (mut factors, mut trial) = (Vec::new(), 2);
    while trial * trial <= rest {
        poll()?;
        while rest % trial == 0 {
            factors.push(trial);
            rest /= trial;
        }
        trial += 1 + trial % 2;
    }
    factors.extend((rest > 1).then_some(rest));
    Ok(factors)
}

/// Miller and Rabin's test, which with these bases is exact below 2^64.
fn is_prime(number: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if let Some(base) = BASES.into_iter().find(|base| number.is_multiple_of(*base)) {
        return base == number;
    }
    let times =
        |one: u64, other: u64| (u128::from(one) * u128::from(other) % u128::from(number)) as u64;
    let twos = (number - 1).trailing_zeros();
    let odd = (number - 1) >> twos;
    // The first four bases decide every number below 3,215,031,751.
    BASES[..if number < 1 << 31 { 4 } else { 12 }].iter().all(|&base| {
        let bits = (0..=odd.ilog2()).rev();
        let power = bits.fold(1, |power, bit| {
            times(times(power, power), if odd >> bit & 1 == 1 { base } else { 1 })
        });
        let mut squares =
            std::iter::successors(Some(power), |own| Some(times(*own, *own))).take(twos as usize);
        power == 1 || squares.any(|square| square == number - 1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sieve_the_test_and_the_factors_agree() {
        let sieved = first_primes(1000).unwrap();
        for number in 2..sieved[999] {
            let factors = factors(number).unwrap();
            assert_eq!(factors.iter().product::<i64>(), number);
            assert_eq!(is_prime(number as u64), factors.len() == 1, "{number}");
            assert_eq!(sieved.binary_search(&number).is_ok(), factors.len() == 1, "{number}");
        }
        assert!(!is_prime(3_215_031_751) && is_prime((1 << 61) - 1));
    }
}
