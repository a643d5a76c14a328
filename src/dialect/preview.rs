//! What can be said of a program's trees without running it.

use crate::array::Class;
use crate::reduce::Token;
use crate::source::Diagnostic;

/// The classified tokens of each line of a program, with the insides of its blocks.
#[derive(Default)]
pub(crate) struct Preview {
    pub lines: Vec<Vec<Token>>,
    /// Why some lines are missing: they could not be cut or classified.
    pub errors: Vec<Diagnostic>,
    /// The names whose classes nothing told, each with the class that it was given.
    pub assumed: Vec<(String, Class)>,
    /// Those of [`Hints::stated`] that the classifier asked about.
    pub heeded: Vec<String>,
}

/// What a preview is to make of the names that a program uses and does not define.
#[derive(Clone, Default)]
pub(crate) struct Hints {
    /// The classes that the user has given.
    pub stated: Vec<(String, Class)>,
    pub search: ClassSearch,
}

/// Where a statement that does not parse is tried again, with other classes for its unknown names.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum ClassSearch {
    /// For the lab, which needs to see a phrase fail.
    Nowhere,
    /// For a session: a name that it lacks has no value now, but may have when a block is called.
    InBlocks,
    /// For a text that may be a part of some larger program.
    #[default]
    Everywhere,
}

impl Hints {
    pub fn searching(search: ClassSearch) -> Hints {
        Hints { stated: Vec::new(), search }
    }
}

/// The word for each class on the command line, and the phrase for it in a note.
pub(crate) const CLASS_WORDS: [(Class, &str, &str); 4] = [
    (Class::Data, "data", "data"),
    (Class::Function, "function", "a function"),
    (Class::Adverb, "adverb", "an adverb"),
    (Class::Conjunction, "conjunction", "a conjunction"),
];

impl Preview {
    /// The lines, unless any is missing.
    pub fn complete(self) -> Result<Vec<Vec<Token>>, Diagnostic> {
        self.errors.into_iter().next().map_or(Ok(self.lines), Err)
    }
}

impl From<Result<Vec<Vec<Token>>, Diagnostic>> for Preview {
    fn from(lines: Result<Vec<Vec<Token>>, Diagnostic>) -> Preview {
        match lines {
            Ok(lines) => Preview { lines, ..Preview::default() },
            Err(error) => Preview { errors: vec![error], ..Preview::default() },
        }
    }
}

/// One sentence for all that a preview has assumed, if it has assumed anything.
pub(super) fn describe_assumptions(assumed: &[(String, Class)]) -> Option<String> {
    const NAMES_SHOWN: usize = 8;
    let clause = |(class, _, phrase): &(Class, &str, &str)| {
        let names: Vec<_> = assumed.iter().filter(|(_, own)| own == class).collect();
        let quoted = |(name, _): &&(String, Class)| format!("`{}`", crate::source::excerpt(name));
        let mut list = names.iter().take(NAMES_SHOWN).map(quoted).collect::<Vec<_>>().join(", ");
        if names.len() > NAMES_SHOWN {
            list += &format!(" and {} more", names.len() - NAMES_SHOWN);
        }
        let each = if names.len() > 1 && *class != Class::Data { "each of " } else { "" };
        (!names.is_empty()).then(|| format!("{each}{list} to be {phrase}"))
    };
    let clauses: Vec<String> = CLASS_WORDS.iter().filter_map(clause).collect();
    (!clauses.is_empty()).then(|| format!("this takes {}", clauses.join("; ")))
}
