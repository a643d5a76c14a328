//! The primitives of a dialect as its user knows them, for help.

use super::Dialect;
use crate::eval::Primitive;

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

/// The glossary of a runtime whose primitives carry their own spellings.
pub(crate) fn all_primitives(dialect: &Dialect) -> Vec<Article<'_>> {
    let article = |primitive: &'static Primitive| Article {
        spelling: primitive.spelling,
        name: primitive.name,
        primitives: vec![primitive],
    };
    (dialect.runtime.primitives)().into_iter().map(article).collect()
}
