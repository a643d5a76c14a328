//! Divisors and primes.

use super::model::{from_array, integer, numbers};
use super::ranks::{reach, spread};
use crate::array::arithmetic::collect;
use crate::array::{Array, Result, Value};
use crate::eval::Machine;
use crate::primitive::primes;

pub(super) fn divisors(_: &mut Machine, right: Value) -> Result<Value> {
    spread(right, &mut |number| {
        let mut divisors = vec![1];
        for powers in primes::factors(integer(number)?)?.chunk_by(PartialEq::eq) {
            let count = divisors.len();
            for factor in powers {
                let start = divisors.len() - count;
                divisors.extend_from_within(start..);
                divisors[start + count..].iter_mut().for_each(|divisor| *divisor *= factor);
            }
        }
        divisors.sort_unstable();
        Ok(from_array(Array::list(divisors.into_iter().map(Value::Int).collect())))
    })
}

pub(super) fn prime(machine: &mut Machine, right: Value) -> Result<Value> {
    reach(right, &mut |right| {
        let places = numbers(right)?;
        let prime = |index| primes::nth_prime(machine, integer(places.get(index))?).map(Value::Int);
        let data = collect(places.len(), prime)?;
        Ok(from_array(Array::new(places.shape(), data)))
    })
}
