//! What the page's bar of glyphs shows for a language.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::runtime::Language;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct PageKeyboard {
    prefix: Option<char>,
    /// Each glyph, with the key that gives it after the prefix.
    glyphs: Vec<(String, Option<char>)>,
    /// The page has names of its own for the common glyphs that are not primitives.
    glyph_names: BTreeMap<String, String>,
}

impl PageKeyboard {
    pub fn of(language: &Language) -> PageKeyboard {
        let (table, dialect) = (language.table(), language.dialect());
        let layout = dialect.and_then(|dialect| dialect.keyboard());
        // A table may have sample tokens that its dialect does not accept, as for a line's end.
        let is_glyph = |token: &str| {
            !token.is_ascii()
                && dialect.is_none_or(|dialect| dialect.scanner().lexeme_at(token, 0).is_some())
        };
        let (mut glyphs, mut names) = (Vec::new(), BTreeMap::new());
        if let Some(layout) = layout {
            glyphs.extend(layout.keys().map(|(key, glyph)| (glyph.to_string(), Some(key))));
        } else {
            for declaration in table.categories().map(|category| table.declaration(category)) {
                let role = declaration.role.as_deref().unwrap_or("category");
                for token in declaration.tokens.iter().filter(|token| is_glyph(token)) {
                    glyphs.push((token.clone(), None));
                    names.insert(token.clone(), format!("{role} {}", declaration.name));
                }
            }
        }
        for article in dialect.iter().flat_map(|dialect| dialect.glossary()) {
            if layout.is_none()
                && !article.spelling.is_ascii()
                && !names.contains_key(article.spelling)
            {
                glyphs.push((article.spelling.to_owned(), None));
            }
            names.insert(article.spelling.to_owned(), article.name.to_owned());
        }
        names.retain(|spelling, _| glyphs.iter().any(|(glyph, _)| glyph == spelling));
        PageKeyboard { prefix: layout.map(|layout| layout.prefix), glyphs, glyph_names: names }
    }
}
