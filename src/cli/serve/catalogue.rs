//! The languages that the playground offers.

use serde::Serialize;

use crate::dialect::BUILT_IN;
use crate::runtime::Language;
use crate::source::Diagnostic;
use crate::table;

pub(super) struct Catalogue {
    pub entries: Vec<Entry>,
}

#[derive(Serialize)]
pub(super) struct Entry {
    name: String,
    /// Whether the user named it on the command line.
    own: bool,
    runs: bool,
    table: String,
    prefix: Option<char>,
    /// Each glyph, with the key that gives it after the prefix.
    glyphs: Vec<(String, Option<char>)>,
    #[serde(skip)]
    pub manifest: Option<String>,
}

impl Catalogue {
    pub fn new(own: Vec<Language>) -> Result<Catalogue, Vec<Diagnostic>> {
        let mut entries: Vec<Entry> =
            own.iter().map(|language| Entry::of(language, true)).collect();
        for name in BUILT_IN.iter().map(|dialect| dialect.name).chain(table::built_in_names()) {
            if entries.iter().all(|entry| entry.name != name) {
                entries.push(Entry::of(&Language::named(name)?, false));
            }
        }
        Ok(Catalogue { entries })
    }

    pub fn find(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.name == name)
    }
}

impl Entry {
    fn of(language: &Language, own: bool) -> Entry {
        let (table, dialect) = (language.table(), language.dialect());
        let keyboard = dialect.and_then(|dialect| dialect.keyboard());
        let glyphs = match keyboard {
            Some(keyboard) => {
                keyboard.keys().map(|(key, glyph)| (glyph.to_string(), Some(key))).collect()
            }
            None => {
                let tokens =
                    table.categories().flat_map(|category| &table.declaration(category).tokens);
                tokens
                    .filter(|token| !token.is_ascii())
                    .map(|token| (token.clone(), None))
                    .collect()
            }
        };
        Entry {
            name: language.name.clone(),
            own,
            runs: dialect.is_some(),
            table: table.source().text().to_owned(),
            prefix: keyboard.map(|keyboard| keyboard.prefix),
            glyphs,
            manifest: dialect.map(|dialect| dialect.manifest_text().to_owned()),
        }
    }
}
