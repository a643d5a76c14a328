//! Makes the primitive of a spelling from the names that a manifest gives it.
//!
//! `negate subtract` takes its meaning with one argument from the first name, and with two from the
//! second. Two modifiers pair in the same way, and functions with adverbs make a hybrid. `none`
//! holds the place of a meaning that the spelling is not to have.

use std::sync::Mutex;

use foldhash::HashMap;
use smallvec::SmallVec;

use super::vocabulary;
use crate::array::{Class, Error, Result};
use crate::eval::{Idiom, Primitive};
use crate::source::Diagnostic;

const NONE: &str = "none";

/// For one argument and for two.
type Meanings = [Option<&'static Primitive>; 2];

/// `own` finds the names that a runtime has besides those of the vocabulary.
pub(crate) fn spelled(
    spelling: &str,
    meaning: &str,
    own: impl Fn(&str) -> Option<&'static Primitive>,
) -> Result<&'static Primitive, Diagnostic> {
    let declaration = |name: &str| match vocabulary::named(name).or_else(|| own(name)) {
        None if name != NONE => {
            let known = vocabulary::all().into_iter().map(|primitive| primitive.name);
            Err(Diagnostic::unknown("primitive", name, known))
        }
        found => Ok(found),
    };
    let named: SmallVec<[_; 4]> =
        meaning.split_whitespace().map(declaration).collect::<Result<_, _>>()?;
    let is_function = |primitive: &Primitive| primitive.class() == Class::Function;
    let has_functions = named.iter().flatten().any(|primitive| is_function(primitive));
    let among = |functions: bool| {
        let belongs = move |own: &Option<_>| own.map_or(has_functions, is_function) == functions;
        named.iter().copied().filter(belongs)
    };
    let functions = pair(among(true), Primitive::has_monad, Primitive::has_dyad);
    let mut modifiers = pair(among(false), |_| true, |_| true);
    let parts = [functions, modifiers];
    if let Some(unused) =
        named.iter().flatten().find(|own| !parts.as_flattened().contains(&Some(own)))
    {
        return Err(Diagnostic::new(format!("`{}` would never be used here", unused.name))
            .help("a spelling has one meaning with one argument, and another with two"));
    }
    let mut classes = modifiers.iter().flatten().map(|modifier| modifier.class());
    match classes.next() {
        None if !has_functions => return Err(Diagnostic::new("this names no primitive")),
        Some(class) if classes.any(|other| other != class) => {
            return Err(Diagnostic::new("one spelling cannot take both one operand and two"));
        }
        Some(Class::Conjunction) if has_functions => {
            return Err(Diagnostic::new("a function cannot also be a modifier of two operands"));
        }
        Some(_) => modifiers = modifiers.map(|modifier| modifier.or(Some(&LACKING))),
        None => {}
    }
    Ok(kept(spelling, functions, modifiers))
}

/// The first name that can take one argument does. Two go to another name, if there is one for them.
fn pair(
    names: impl Iterator<Item = Option<&'static Primitive>> + Clone,
    takes_one: fn(&Primitive) -> bool,
    takes_two: fn(&Primitive) -> bool,
) -> Meanings {
    let able = |takes: fn(&Primitive) -> bool| {
        names.clone().enumerate().filter(move |(_, name)| name.is_none_or(takes))
    };
    let one = able(takes_one).next();
    let is_other = |(place, _): &(usize, _)| one.is_none_or(|(taken, _)| taken != *place);
    let two = able(takes_two).find(is_other).or_else(|| able(takes_two).next());
    [one, two].map(|found| found?.1)
}

/// What a modifier means in the valence for which it has `none`.
static LACKING: Primitive = Primitive::new(NONE, NONE).adverb(|_, _, left, _| {
    let valence = if left.is_some() { "two arguments" } else { "one argument" };
    Err(Error::syntax(format!("a function that $name derives does not take {valence}")))
});

/// A value refers to its primitive for ever, so each distinct one is made once and kept.
fn kept(spelling: &str, functions: Meanings, modifiers: Meanings) -> &'static Primitive {
    type Key<'a> = (&'a str, [usize; 4]);
    static MADE: Mutex<Option<HashMap<Key, &Primitive>>> = Mutex::new(None);
    let parts = [functions[0], functions[1], modifiers[0], modifiers[1]];
    let addresses = parts.map(|part| part.map_or(0, |part| std::ptr::from_ref(part).addr()));
    let mut made = MADE.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let made = made.get_or_insert_with(|| HashMap::with_capacity_and_hasher(128, <_>::default()));
    if let Some(&primitive) = HashMap::<Key, _>::get(made, &(spelling, addresses)) {
        return primitive;
    }
    let primitive = &*Box::leak(Box::new(combined(spelling.to_owned().leak(), parts)));
    made.insert((primitive.spelling, addresses), primitive);
    primitive
}

fn combined(spelling: &'static str, parts: [Option<&'static Primitive>; 4]) -> Primitive {
    let [one, two, modifier, other_modifier] = parts;
    let mut declared = parts.into_iter().flatten().filter(|part| *part != &LACKING);
    let name = declared.clone().next().map_or(spelling, |first| first.name);
    let mut whole = Primitive { parts, ..Primitive::new(spelling, name) };
    if let Some(one) = one {
        (whole.monad, whole.scalar_monad, whole.monad_idiom) =
            (one.monad, one.scalar_monad, one.monad_idiom);
    }
    if let Some(two) = two {
        (whole.dyad, whole.scalar_dyad, whole.dyad_idiom) =
            (two.dyad, two.scalar_dyad, two.dyad_idiom);
    }
    if let Some(modifier) = declared.find(|part| part.class() != Class::Function) {
        (whole.adverb, whole.conjunction) = (modifier.adverb, modifier.conjunction);
    }
    whole.derives = modifier.filter(|_| modifier == other_modifier).and_then(|own| own.derives);
    // Most idioms of modifiers speak of both valences, and so hold only if one declaration has both.
    whole.idiom = modifier.and_then(|modifier| modifier.idiom).filter(|idiom| {
        modifier == other_modifier || matches!(idiom, Idiom::Fold | Idiom::Insert | Idiom::Scan)
    });
    whole
}
