//! Divisors and primes.

use super::model::{from_array, integer, numbers};
use super::ranks::{reach, spread};
use crate::array::arithmetic::collect;
use crate::array::{Array, Error, Kind, Result, Value, check_size, poll};
use crate::eval::Machine;
use crate::number::double::MAX_WHOLE;

pub(super) fn divisors(_: &mut Machine, right: Value) -> Result<Value> {
    spread(right, &mut |number| {
        let mut rest = integer(number)?;
        if !(1..=MAX_WHOLE).contains(&rest) {
            return Err(Error::domain("only a whole number from 1 to 2^53 has factors"));
        }
        let (mut divisors, mut trial) = (vec![1], 2);
        while rest > 1 {
            poll()?;
            let factor = if trial * trial > rest { rest } else { trial };
            let count = divisors.len();
            while rest % factor == 0 {
                rest /= factor;
                let start = divisors.len() - count;
                divisors.extend_from_within(start..);
                divisors[start + count..].iter_mut().for_each(|divisor| *divisor *= factor);
            }
            trial += 1 + trial % 2;
        }
        divisors.sort_unstable();
        Ok(from_array(Array::list(divisors.into_iter().map(Value::Int).collect())))
    })
}

pub(super) fn prime(machine: &mut Machine, right: Value) -> Result<Value> {
    let origin = machine.profile.origin;
    let primes = &mut machine.primes;
    reach(right, &mut |right| {
        let places = numbers(right)?;
        let data = collect(places.len(), |index| {
            let place = usize::try_from(integer(places.get(index))?.saturating_sub(origin))
                .map_err(|_| Error::domain(format!("primes are counted from {origin}")))?;
            if place >= primes.len() {
                *primes = first_primes((place + 1).max(2 * primes.len()))?;
            }
            Ok(primes[place].into())
        })?;
        Ok(from_array(Array::new(places.shape(), data)))
    })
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
