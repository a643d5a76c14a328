//! Random numbers: `•rand`, which uses the machine's generator, and those that `•MakeRand` seeds.

use std::cell::RefCell;
use std::rc::Rc;

use fastrand::Rng;

use super::{ambivalent, members_of};
use crate::array::structure::{self, Collation, SortOrder};
use crate::array::{Array, Data, Error, Kind, Profile, Result, Value, check_size, element_count};
use crate::eval::Machine;
use crate::number::double::MAX_WHOLE;

type Draw = fn(&mut Rng, Option<Value>, usize, &Profile) -> Result<Value>;

pub(super) fn shared() -> Value {
    generator(None)
}

pub(super) fn seeded(_: &mut Machine, seed: Value) -> Result<Value> {
    let seed = seed.as_f64().ok_or_else(|| Error::domain("a seed must be a number"))?;
    Ok(generator(Some(Rc::new(RefCell::new(Rng::with_seed((seed + 0.0).to_bits()))))))
}

fn generator(own: Option<Rc<RefCell<Rng>>>) -> Value {
    let draws: [(&str, Draw); 3] =
        [("(rand).Range", range), ("(rand).Deal", deal), ("(rand).Subset", subset)];
    members_of(draws.map(|(name, draw)| {
        let own = own.clone();
        ambivalent(name, move |machine, left, right| {
            let bound = right.as_integer().filter(|bound| (0..=MAX_WHOLE).contains(bound));
            let bound = bound.ok_or_else(|| {
                Error::domain("the right argument must be a natural number, at most 2⋆53")
            })? as usize;
            let mut own = own.as_ref().map(|own| own.borrow_mut());
            draw(own.as_deref_mut().unwrap_or(&mut machine.random), left, bound, &machine.profile)
        })
    }))
}

/// A bound of 0 asks for fractions.
fn range(random: &mut Rng, shape: Option<Value>, bound: usize, _: &Profile) -> Result<Value> {
    let Some(shape) = shape else {
        return Ok(if bound == 0 { random.f64().into() } else { random.usize(..bound).into() });
    };
    let shape = structure::naturals(&shape)?;
    let count = element_count(&shape)?;
    check_size(count, Kind::I64)?;
    let data = match bound {
        0 => Data::F64((0..count).map(|_| random.f64()).collect()),
        _ => Data::I64((0..count).map(|_| random.i64(0..bound as i64)).collect()).narrowed(),
    };
    Ok(Array::new(shape, data).into())
}

fn deal(random: &mut Rng, count: Option<Value>, bound: usize, _: &Profile) -> Result<Value> {
    let count = count.as_ref().map_or(Ok(bound), structure::natural)?;
    Ok(structure::sample(random, count, bound, 0)?.into())
}

fn subset(
    random: &mut Rng,
    count: Option<Value>,
    bound: usize,
    profile: &Profile,
) -> Result<Value> {
    if count.is_none() {
        let coins = range(random, Some(bound.into()), 2, profile)?;
        return Ok(structure::where_indices(coins.into_array().data(), 0)?.into());
    }
    Ok(structure::sort(
        deal(random, count, bound, profile)?.into_array(),
        SortOrder::Up,
        Collation::Lexical,
        profile,
    )?
    .into())
}
