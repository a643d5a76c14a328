//! The languages that the playground offers, each with its files, its glyphs and some examples.

use std::rc::Rc;

use serde::Serialize;
use serde_json::{Map, Value as Json};

use super::keyboard::PageKeyboard;
use crate::dialect::BUILT_IN;
use crate::lab::Generator;
use crate::runtime::Language;
use crate::source::{Diagnostic, Source};
use crate::table;

/// Programs by their titles.
type Examples = Map<String, Json>;

pub(super) struct Catalogue {
    pub entries: Vec<CatalogueEntry>,
}

#[derive(Serialize)]
pub(super) struct CatalogueEntry {
    name: String,
    /// Whether the user named it on the command line.
    own: bool,
    runs: bool,
    table: String,
    /// Empty for a bare table.
    pub manifest: String,
    pub prelude: String,
    examples: Examples,
    #[serde(flatten)]
    keyboard: PageKeyboard,
}

impl Catalogue {
    pub fn new(own: Vec<Language>) -> Result<Catalogue, Vec<Diagnostic>> {
        let written: Map<String, Json> =
            serde_json::from_str(include_str!("../../../playground/examples.json"))
                .expect("the examples are JSON");
        let mut entries: Vec<CatalogueEntry> =
            own.iter().map(|language| CatalogueEntry::of(language, true, &written)).collect();
        for name in BUILT_IN.iter().map(|dialect| dialect.name).chain(table::built_in_names()) {
            if entries.iter().all(|entry| entry.name != name) {
                entries.push(CatalogueEntry::of(&Language::named(name)?, false, &written));
            }
        }
        Ok(Catalogue { entries })
    }

    pub fn find(&self, name: &str) -> Option<&CatalogueEntry> {
        self.entries.iter().find(|entry| entry.name == name)
    }
}

impl CatalogueEntry {
    fn of(language: &Language, own: bool, written: &Map<String, Json>) -> CatalogueEntry {
        let dialect = language.dialect();
        let prelude = dialect.and_then(|dialect| dialect.prelude());
        CatalogueEntry {
            name: language.name.clone(),
            own,
            runs: dialect.is_some(),
            table: language.table().source().text().to_owned(),
            manifest: dialect.map_or("", |dialect| dialect.manifest_text()).to_owned(),
            prelude: prelude.map_or("", |prelude| prelude.text()).to_owned(),
            examples: examples(language, written),
            keyboard: PageKeyboard::of(language),
        }
    }
}

/// Those written for the language. A copy of one has the examples of whichever it can read all of,
/// and any other has expressions generated from its table.
fn examples(language: &Language, written: &Map<String, Json>) -> Examples {
    let reads = |program: &Json| {
        let source = Rc::new(Source::new("", program.as_str().unwrap_or_default()));
        language.read(&source, None).errors.is_empty()
    };
    let borrowed = || {
        let sets = written.values().filter_map(Json::as_object);
        sets.filter(|set| set.values().all(reads)).max_by_key(|set| set.len())
    };
    let chosen = written.get(&language.name).and_then(Json::as_object).or_else(borrowed);
    chosen.cloned().unwrap_or_else(|| generated(language))
}

fn generated(language: &Language) -> Examples {
    let grammar = language.grammar();
    let mut generator = Generator::new(&grammar, language.table().order(), 0);
    let example = |size| {
        // Most short expressions are mostly parentheses, which show nothing of the table.
        let drawn = (0..64).map_while(|_| generator.text(None, size).ok());
        let text = drawn.min_by_key(|text| text.matches('(').count())?;
        Some((format!("A random one of {size} tokens"), text.into()))
    };
    [5, 2, 3, 4, 7, 9].into_iter().filter_map(example).collect()
}
