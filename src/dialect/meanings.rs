//! Which primitive a spelling stands for, in a dialect that has a runtime.
//!
//! A meaning is a list of names from the vocabulary. It may instead be one of the spellings of the
//! runtime's own dialect, such as `⌽`, and then stands for what that does there.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::OnceLock;

use super::manifest::Manifest;
use super::{BUILT_IN, Dialect};
use crate::eval::Primitive;
use crate::primitive::{pairing, vocabulary};
use crate::scan::Spelling;
use crate::source::{Diagnostic, Source};

/// Whether the spellings of a token rule of this kind stand for primitives.
pub(super) fn spells_primitives(kind: &str) -> bool {
    matches!(kind, "primitive" | "operator" | "decoration")
}

impl Dialect {
    /// `own` finds the names that the runtime has besides those of the vocabulary.
    pub fn primitive(
        &self,
        spelling: &Spelling,
        own: fn(&str) -> Option<&'static Primitive>,
    ) -> Result<&'static Primitive, Diagnostic> {
        let names = self.names_in(&spelling.meaning);
        // A second spelling of one primitive, such as a look-alike, gives the very same value.
        let first =
            self.spelled(&spelling.meaning).filter(|first| self.names_in(&first.meaning) == names);
        self.paired(&first.unwrap_or(spelling).text, names, own)
    }

    /// The primitive that some names make under a spelling.
    pub fn paired(
        &self,
        spelling: &str,
        names: &str,
        own: impl Fn(&str) -> Option<&'static Primitive>,
    ) -> Result<&'static Primitive, Diagnostic> {
        pairing::spelled(spelling, names, &own).map_err(|error| {
            let is_unknown = |name: &&str| vocabulary::named(name).or_else(|| own(name)).is_none();
            let mut unknown = names.split_whitespace().filter(is_unknown);
            unknown.find_map(|name| self.runtimes.borrowed_primitive(name)).unwrap_or(error)
        })
    }

    /// The spelling of a primitive that is written so.
    pub fn spelled(&self, text: &str) -> Option<&Spelling> {
        let spellings = self.scanner.spellings();
        let found =
            &spellings[spellings.binary_search_by(|own| own.text.as_str().cmp(text)).ok()?];
        spells_primitives(self.rules[usize::from(found.rule)].kind).then_some(found)
    }

    /// The names that a meaning comes to. It takes two steps from a look-alike.
    pub fn names_in<'a>(&'a self, meaning: &'a str) -> &'a str {
        let first = self.original_meaning(meaning);
        first.map_or(meaning, |first| self.original_meaning(first).unwrap_or(first))
    }

    /// What a text means as a spelling of the runtime's own dialect.
    pub(super) fn original_meaning(&self, text: &str) -> Option<&str> {
        let runtime = self.manifest.runtime.as_ref().filter(|_| !text.contains(' '))?;
        let owner = BUILT_IN.iter().find(|own| own.name == runtime.get_ref())?;
        if self.manifest_text() == owner.manifest {
            return self.spelled(text).map(|spelling| &*spelling.meaning);
        }
        built_in_meaning(owner.name, text)
    }
}

/// What a text means as a spelling in a built-in dialect that has a runtime.
pub(super) fn built_in_meaning(dialect: &str, text: &str) -> Option<&'static str> {
    static READ: OnceLock<Vec<BTreeMap<String, String>>> = OnceLock::new();
    let index = BUILT_IN.iter().position(|own| own.name == dialect)?;
    let read = READ.get_or_init(|| BUILT_IN.iter().map(|own| meanings(own.manifest)).collect());
    read[index].get(text).map(String::as_str)
}

/// The meaning of each spelling of a primitive, in a built-in manifest that names a runtime.
fn meanings(manifest: &str) -> BTreeMap<String, String> {
    let parsed = manifest
        .contains("\nruntime")
        .then(|| Manifest::parse(&Rc::new(Source::new("", manifest))));
    let rules = parsed.and_then(Result::ok).map_or_else(Vec::new, |manifest| manifest.tokens);
    let rules = rules.iter().filter(|rule| spells_primitives(rule.kind.get_ref()));
    rules
        .flat_map(|rule| rule.all_spellings())
        .map(|(text, meaning, _)| (text.into(), meaning.into()))
        .collect()
}
