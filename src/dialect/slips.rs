//! Help for the slips that are commonly made in writing a manifest.
//!
//! The TOML reader and the checker say what is wrong. This adds how to write it instead, judging by
//! the message and by the line that it is about.

use super::BUILT_IN;
use super::manifest::Manifest;
use crate::primitive::vocabulary;
use crate::source::{Diagnostic, Source};

const IN_QUOTES: &str = "a text goes between plain quotes, as in `kind = \"number\"`";
const MEANS: &str = "write each spelling and then its primitive: `means = { \"+\" = \"add\" }`";
const SPELLINGS: &str = "write the spellings in one string, with blanks between: `\"( ) [ ]\"`";
const TOKEN_SECTIONS: &str = "head every token rule `[[token]]`, in double brackets";

/// A part of a message, a part of the line that it is about, and the help. The first that fits wins.
const SLIPS: &[(&str, &str, &str)] = &[
    ("missing key `format`", "", "start the manifest with the line `format = 1`"),
    ("missing key `table`", "", "name its table before any section, as in `table = \"mine.bg\"`"),
    ("missing key `name`", "", "name the dialect before any section, as in `name = \"mine\"`"),
    ("missing key `kind`", "", "say what the token is, as in `kind = \"number\"`"),
    ("missing key `token`", "", TOKEN_SECTIONS),
    ("duplicate key", "[token]", TOKEN_SECTIONS),
    ("a list of sections", "[token]", TOKEN_SECTIONS),
    ("duplicate key", "means", "to give a spelling two primitives, write `\"negate subtract\"`"),
    ("duplicate key", "kind", "start each token rule with a line `[[token]]`"),
    ("escaped value", "", "put it in single quotes, where a backslash is only itself: `'\\d+'`"),
    ("invalid unquoted key", "=", "put the spelling in quotes, as in `\"+\" = \"add\"`"),
    ("missing assignment", "means", MEANS),
    ("found the string", "means", MEANS),
    ("found a list", "spellings", SPELLINGS),
    ("no bracket `()`", "", SPELLINGS),
    ("no bracket `[]`", "", SPELLINGS),
    ("no bracket `{}`", "", SPELLINGS),
    ("has no bracket", "", "declare it in the table, with a line such as `@bracket [ ]`"),
    ("found the string", "", "write it without the quotes"),
    ("must be quoted", "", IN_QUOTES),
    ("invalid float", "", IN_QUOTES),
    ("invalid boolean", "", IN_QUOTES),
    ("anchor", "", "leave it out: a pattern is tried only where the last token ended"),
    ("matches the empty string", "", "a token has at least one character: try `+` for `*`"),
    ("look-around", "", "the longest match wins, which often does the same job"),
    ("kind of token `comment`", "", "a comment is a token of kind `blank`"),
    ("kind of token `whitespace`", "", "space is a token of kind `blank`"),
    ("kind of token `identifier`", "", "did you mean `name`?"),
    ("kind of token `variable`", "", "did you mean `name`?"),
    ("kind of token `function`", "", "did you mean `primitive`?"),
    ("kind of token `operator`", "", "did you mean `primitive`?"),
    ("kind of token `modifier`", "", "did you mean `primitive`?"),
    ("needs a `category`", "", "add the table's name for such a token, as in `category = \"A\"`"),
];

/// A mistake, with help if it is in `manifest` and of a familiar kind.
pub(super) fn with_help(mistake: Diagnostic, manifest: &Source) -> Diagnostic {
    let Some(place) = mistake.location().filter(|place| std::ptr::eq(&*place.source, manifest))
    else {
        return mistake;
    };
    let (number, _) = manifest.line_column(place.span.start);
    let line = manifest.text().lines().nth(number - 1).unwrap_or_default().trim();
    let (message, word) = (mistake.message(), mistake.message().split('`').nth(1).unwrap_or(""));
    let is_suggested = mistake.helps().iter().any(|help| help.starts_with("did you mean"));
    let help = if ["⍝", "//", "--", ";"].iter().any(|mark| line.starts_with(mark)) {
        Some("in a manifest, a comment starts with `#`".to_owned())
    } else if message.starts_with("unknown primitive") {
        on_primitive(word, line, is_suggested)
    } else if message.starts_with("unknown key") && !is_suggested {
        section_of(word).map(|section| format!("this key belongs under the heading `{section}`"))
    } else if message.starts_with("unknown category") && !is_suggested {
        Some(format!("or declare `{word}` in the first section of the table"))
    } else {
        let fits = |(said, written, _): &&(&str, &str, &str)| {
            message.contains(said) && line.contains(written)
        };
        SLIPS.iter().find(fits).map(|(_, _, help)| (*help).to_owned())
    };
    help.into_iter().fold(mistake, Diagnostic::help)
}

/// A primitive is often asked for by the glyph or the word that some other language has for it.
fn on_primitive(word: &str, line: &str, is_suggested: bool) -> Option<String> {
    let borrowed = BUILT_IN.iter().rev().find_map(|dialect| {
        let manifest: Manifest = toml::from_str(dialect.manifest).ok()?;
        let mut spellings = manifest.tokens.iter().flat_map(|rule| rule.all_spellings());
        let (_, meaning, _) = spellings.find(|(spelling, ..)| *spelling == word)?;
        let is_shared = meaning.split(' ').all(|name| vocabulary::named(name).is_some());
        is_shared.then(|| format!("in {}, `{word}` means `\"{meaning}\"`", dialect.name))
    });
    let form = if line.starts_with("spellings") {
        "`spellings` is for words that are names of primitives; for others use `means = { \"+\" = \"add\" }`"
    } else if word.contains(char::is_alphabetic) {
        "the manual lists the names of the primitives"
    } else {
        MEANS
    };
    match borrowed {
        Some(borrowed) if word.contains(char::is_alphabetic) && !line.starts_with("spellings") => {
            Some(borrowed)
        }
        Some(borrowed) => Some(format!("{form}; {borrowed}")),
        None => (!is_suggested).then(|| form.to_owned()),
    }
}

/// The section in which a key would be known. The reader is asked, so that no list can go stale.
fn section_of(key: &str) -> Option<&'static str> {
    [
        "[profile]",
        "[[token]]",
        "[names]",
        "[display]",
        "[numbers]",
        "[procedure]",
        "[evaluation]",
        "[keyboard]",
    ]
    .into_iter()
    .find(|heading| {
        let refusal = toml::from_str::<Manifest>(&format!("{heading}\n{key} = []")).err();
        refusal.is_some_and(|refusal| {
            !["unknown field", "missing field"].iter().any(|it| refusal.message().starts_with(it))
        })
    })
}
