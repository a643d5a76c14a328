//! What to say when a manifest or a table borrows a word that only another runtime knows.

use super::meanings::built_in_meaning;
use super::{Action, Runtimes};
use crate::primitive::vocabulary;
use crate::source::Diagnostic;

impl Runtimes {
    /// The report for a word that is the spelling of some runtime's own primitive.
    pub(super) fn borrowed_primitive(&self, word: &str) -> Option<Diagnostic> {
        let is_own = |runtime: &str| built_in_meaning(runtime, word).is_none_or(|own| own == word);
        let mut owners = self.named.iter().filter(|(name, own)| !own.extends_data && is_own(name));
        let (runtime, title) = owners.find_map(|(name, runtime)| {
            let found = (runtime.primitives)().into_iter().find(|own| own.spelling == word)?;
            Some((name, found.name))
        })?;
        let error = only_in(runtime, "primitive", word);
        Some(match (vocabulary::named(title), Action::named(title)) {
            (Some(_), _) => error.help(format!("the nearest in the vocabulary is `{title}`")),
            (_, Some(_)) => error.help(format!("in any table, the action `{title}` does the same")),
            _ => error,
        })
    }

    /// The report for an action that is a word of some runtime's own.
    pub fn borrowed_action(&self, word: &str) -> Option<Diagnostic> {
        let (runtime, action) = self.named.iter().find_map(|(name, runtime)| {
            runtime.actions.iter().find(|(own, _)| *own == word).map(|(_, own)| (name, *own))
        })?;
        let error = only_in(runtime, "action", word);
        Some(match Action::SHARED.iter().find(|(_, own)| *own == action) {
            Some((shared, _)) => error.help(format!("any table may call it `{shared}`")),
            None => error,
        })
    }
}

fn only_in(runtime: &str, what: &str, word: &str) -> Diagnostic {
    Diagnostic::new(format!(
        "the {what} `{word}` has a meaning only with `runtime = \"{runtime}\"`"
    ))
}
