//! Looks for classes of a statement's unknown names under which it parses.

use super::foreseen::Foreseen;
use crate::array::Class;
use crate::front::driver::{Parsed, Refusal, Unparsed, attempt};

/// How many tokens one preview may reduce in searching, so that a large file in another language
/// is refused quickly.
pub(super) const BUDGET: usize = 200_000;

/// How many other answers one statement may try.
const MAX_TRIALS: usize = 600;

/// From the likeliest.
const CLASSES: [Class; 4] = [Class::Function, Class::Data, Class::Adverb, Class::Conjunction];

/// Parses a statement, with as few of its unknown names as may be given another class than their
/// likeliest. If nothing helps, the refusal is that of the likeliest.
pub(super) fn parse<S: Unparsed>(
    statement: &S,
    names: &mut Foreseen,
    budget: &mut usize,
) -> Result<Parsed<S::Notes>, Refusal> {
    let first = attempt(statement, names);
    if let Err(Refusal::Unreduced(tokens, _)) = &first
        && *budget >= tokens.len()
    {
        let likeliest: Vec<Class> =
            names.unknowns.iter().map(|unknown| unknown.likeliest).collect();
        for trial in trials(&likeliest) {
            let Some(left) = budget.checked_sub(tokens.len()) else { break };
            *budget = left;
            trial.iter().for_each(|(index, class)| names.unknowns[*index].class = *class);
            if let Ok(parsed) = attempt(statement, names) {
                return Ok(parsed);
            }
            trial.iter().for_each(|(index, _)| names.unknowns[*index].class = likeliest[*index]);
        }
    }
    first
}

/// Other classes for one name, then for two, and so on.
fn trials(likeliest: &[Class]) -> Vec<Vec<(usize, Class)>> {
    let differs = |(index, class): &(usize, Class)| match likeliest[*index] {
        Class::Unset => *class != Class::Data,
        own => own != *class,
    };
    let changes =
        CLASSES.iter().flat_map(|class| (0..likeliest.len()).map(|index| (index, *class)));
    let changes: Vec<_> = changes.filter(differs).take(MAX_TRIALS).collect();
    let (mut trials, mut extended) = (vec![Vec::new()], 0);
    while extended < trials.len() && trials.len() <= MAX_TRIALS {
        let earlier: Vec<(usize, Class)> = trials[extended].clone();
        let is_later = |change: &&(usize, Class)| earlier.iter().all(|own| own.0 < change.0);
        trials.extend(changes.iter().filter(is_later).map(|own| [&earlier[..], &[*own]].concat()));
        extended += 1;
    }
    trials.split_off(1)
}
