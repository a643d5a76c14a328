//! The primitives of a dialect as its user knows them, for help.

use super::Dialect;
use crate::eval::Primitive;
use crate::front::declared;

/// A spelling, and what it stands for.
pub(crate) struct Article<'a> {
    pub spelling: &'a str,
    pub name: &'a str,
    /// Several, if it means one with one argument and another with two.
    pub primitives: Vec<&'static Primitive>,
}

impl Dialect {
    pub fn glossary(&self) -> Vec<Article<'_>> {
        if self.manifest.runtime.is_none() {
            return declared::glossary(self);
        }
        let article = |primitive: &'static Primitive| Article {
            spelling: primitive.spelling,
            name: primitive.name,
            primitives: vec![primitive],
        };
        (self.runtime.primitives)().into_iter().map(article).collect()
    }
}
