//! How far a copy of a built-in dialect may depart from the profile that its runtime was written
//! for.

use std::rc::Rc;

use super::Runtime;
use super::built_in::BuiltIn;
use super::manifest::{Manifest, Name, span_of, written_profile};
use crate::array::Profile;
use crate::source::{Diagnostic, Source};

/// A key of the profile for which a runtime honours more than its own dialect's value.
pub(crate) struct Leeway {
    pub key: &'static str,
    /// The values that it honours, in words.
    values: &'static str,
    is_honoured: fn(&Profile) -> bool,
}

impl Leeway {
    pub const fn any(key: &'static str) -> Leeway {
        Leeway::only(key, "anything", |_| true)
    }

    pub const fn only(
        key: &'static str,
        values: &'static str,
        is_honoured: fn(&Profile) -> bool,
    ) -> Leeway {
        Leeway { key, values, is_honoured }
    }
}

/// Each key, and whether two profiles differ in it.
fn differences(one: &Profile, other: &Profile) -> [(&'static str, bool); 9] {
    [
        ("numbers", one.numbers.model != other.numbers.model),
        ("complex", one.numbers.complex != other.numbers.complex),
        ("finite", one.numbers.finite != other.numbers.finite),
        ("tolerance", one.numbers.tolerance != other.numbers.tolerance),
        ("arrays", one.arrays != other.arrays),
        ("origin", one.origin != other.origin),
        ("agreement", one.agreement != other.agreement),
        ("fills", one.fills != other.fills),
        ("character-arithmetic", one.character_arithmetic != other.character_arithmetic),
    ]
}

/// A mistake for each setting that the runtime of `owner` cannot honour. One that comes from
/// leaving a key out is placed at `runtime_name`.
pub(super) fn mistakes(
    manifest: &Manifest,
    source: &Rc<Source>,
    runtime_name: &Name,
    (owner, runtime): (&BuiltIn, &Runtime),
) -> Vec<Diagnostic> {
    if source.text() == owner.manifest {
        return Vec::new();
    }
    let original = match Manifest::parse(&Rc::new(Source::new(owner.name, owner.manifest))) {
        Ok(original) => original.profile.to_profile(),
        Err(error) => return vec![error],
    };
    let profile = manifest.profile.to_profile();
    let (written, originally_written) =
        (written_profile(source.text()), written_profile(owner.manifest));
    let mistake = |key: &str| {
        let advice = match runtime.leeway.iter().find(|leeway| leeway.key == key) {
            Some(leeway) if (leeway.is_honoured)(&profile) => return None,
            Some(leeway) => format!("it may be {}", leeway.values),
            None => match originally_written.get(key) {
                Some(span) => format!("write `{key} = {}`", &owner.manifest[span.range()]),
                None => format!("leave `{key}` out"),
            },
        };
        let (setting, span) = match written.get(key) {
            Some(&span) => (format!("`{key} = {}`", source.slice(span)), span),
            None => (format!("the default of `{key}`"), span_of(runtime_name)),
        };
        let message = format!("the runtime {} cannot honour {setting}", owner.name);
        Some(Diagnostic::new(message).at(source, span).help(advice))
    };
    let changed = differences(&profile, &original).into_iter().filter(|(_, differs)| *differs);
    changed.filter_map(|(key, _)| mistake(key)).collect()
}
