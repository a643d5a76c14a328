//! The primitives of a dialect as its user knows them, for help.

use std::sync::OnceLock;

use super::Dialect;
use super::meanings::spells_primitives;
use crate::eval::Primitive;
use crate::primitive::vocabulary;
use crate::scan::Spelling;

/// A spelling, and what it stands for.
pub(crate) struct Article<'a> {
    pub spelling: &'a str,
    pub name: &'a str,
    /// Several, if it means one with one argument and another with two.
    pub primitives: Vec<&'static Primitive>,
}

impl Dialect {
    pub fn glossary(&self) -> Vec<Article<'_>> {
        (self.runtime.glossary)(self)
    }
}

/// A primitive as the help of a built-in dialect describes it, in that language's own terms.
pub(crate) struct HelpEntry {
    /// The heading that it stands under, if the help has any.
    pub topic: &'static str,
    pub about: Primitive,
}

/// Paragraphs of a spelling and its title, a line of help, and examples; or of a heading alone.
static HELP: [(&str, &str); 4] = [
    ("ayr", include_str!("../../dialects/ayr/help.txt")),
    ("ivy", include_str!("../../dialects/ivy/help.txt")),
    ("apl", include_str!("../../dialects/apl/help.txt")),
    ("bqn", include_str!("../../dialects/bqn/help.txt")),
];

/// The entries in the help of the built-in dialect that has this runtime.
pub(crate) fn entries(runtime: &str) -> &'static [HelpEntry] {
    static READ: [OnceLock<Vec<HelpEntry>>; HELP.len()] = [const { OnceLock::new() }; _];
    let Some(index) = HELP.iter().position(|(name, _)| *name == runtime) else {
        return &[];
    };
    let mut topic = "";
    let entry = |paragraph: &'static str| {
        let Some((heading, rest)) = paragraph.split_once('\n') else {
            topic = paragraph;
            return None;
        };
        let ((spelling, title), (help, examples)) =
            (heading.split_once("  ")?, rest.split_once('\n')?);
        Some(HelpEntry {
            topic,
            about: Primitive::new(spelling, title).help(help).examples(examples),
        })
    };
    READ[index].get_or_init(|| HELP[index].1.split("\n\n").filter_map(entry).collect())
}

/// The glossary of a dialect that has a runtime. A spelling that means what it does in the
/// runtime's own dialect has the help of that, and any other has the help of its names.
pub(crate) fn all_primitives(dialect: &Dialect) -> Vec<Article<'_>> {
    let documented = (dialect.runtime.primitives)();
    let original = |own: &Primitive| {
        dialect.original_meaning(own.spelling).map(|names| dialect.names_in(names))
    };
    let is_primitive =
        |own: &&Spelling| spells_primitives(dialect.rules[usize::from(own.rule)].kind);
    let mut articles = Vec::new();
    for spelling in dialect.scanner.spellings().iter().filter(is_primitive) {
        let (text, names) = (&*spelling.text, dialect.names_in(&spelling.meaning));
        let first = dialect.spelled(&spelling.meaning).filter(|first| first.text != text);
        if first.is_some_and(|first| dialect.names_in(&first.meaning) == names) {
            continue;
        }
        let declarations: Vec<_> = names.split_whitespace().filter_map(vocabulary::named).collect();
        let is_described = |own: &Primitive| {
            (own.spelling == text || own.spelling == names || declarations.is_empty())
                && original(own) == Some(names)
        };
        let count = articles.len();
        for (place, own) in documented.iter().enumerate().filter(|(_, own)| is_described(own)) {
            articles
                .push((place, Article { spelling: text, name: own.name, primitives: vec![own] }));
        }
        if articles.len() == count {
            articles.push((
                usize::MAX,
                Article { spelling: text, name: names, primitives: declarations },
            ));
        }
    }
    // The rest are not the manifest's to spell, as system functions are not.
    for (place, own) in documented.iter().enumerate().filter(|(_, own)| original(own).is_none()) {
        articles.push((
            place,
            Article { spelling: own.spelling, name: own.name, primitives: vec![own] },
        ));
    }
    articles.sort_by_key(|(place, _)| *place);
    articles.into_iter().map(|(_, article)| article).collect()
}
