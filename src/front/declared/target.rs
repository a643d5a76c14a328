//! What stands on the receiving side of an assignment.

use std::borrow::Cow;

use super::lexicon::{Kind, Lexicon, Part};
use super::literal;
use super::program::Program;
use crate::array::Class;
use crate::front::lower::Syntax;
use crate::source::{Diagnostic, composed};
use crate::tree::NodeId;

pub(super) enum Target {
    Name(String),
    /// Names in a string, or in brackets, which get one item each.
    Several(Vec<String>),
    /// A `call` that defines a function: its name, and the bracket that has its parameters.
    Header(String, NodeId),
}

impl Target {
    /// `word` gives the word of a leaf.
    pub fn of(
        program: &Program,
        syntax: Syntax,
        word: impl Fn(NodeId) -> Option<usize>,
        node: NodeId,
    ) -> Result<Target, Diagnostic> {
        let kind = |node| program.kind(word(node)?);
        let name = |node| match kind(node) {
            Some(Kind::Name) => Ok(composed(syntax.text(node)).into_owned()),
            _ => Err(syntax.error(node, "only a name can be given a value")),
        };
        if let Some((function, parameters)) = syntax.bond(node, "call") {
            return Ok(Target::Header(name(function)?, parameters));
        }
        let mut names = match (word(node), syntax.inner(node)) {
            (Some(word), _) if kind(node) == Some(Kind::String) => {
                let names = quoted_names(program, word);
                if names.is_empty() || !names.iter().all(|name| is_name(program, name)) {
                    return Err(
                        syntax.error(node, "a string that is given a value must hold names")
                    );
                }
                names
            }
            (_, Some(inner)) => {
                let items = syntax.spine(inner, "items").into_iter();
                let parts = items.flat_map(|item| syntax.spine(item, "attach"));
                let leaves = parts.flat_map(|part| syntax.spine(part, "strand"));
                let is_mark = |leaf| matches!(kind(leaf), Some(Kind::Mark | Kind::Separator));
                leaves.filter(|leaf| !is_mark(*leaf)).map(name).collect::<Result<_, _>>()?
            }
            _ => vec![name(node)?],
        };
        Ok(if names.len() == 1 { Target::Name(names.remove(0)) } else { Target::Several(names) })
    }
}

/// The target and the value, if the node is an assignment.
pub(super) fn assignment(syntax: Syntax, node: NodeId) -> Option<(NodeId, NodeId)> {
    let side =
        |node, pick: fn((NodeId, NodeId)) -> NodeId| syntax.bond(node, "attach").map_or(node, pick);
    match (syntax.action(node)?, syntax.sides(node)?) {
        ("assign", (target, value)) => Some((side(target, |sides| sides.0), value)),
        ("assign-right", (value, target)) => Some((side(target, |sides| sides.1), value)),
        _ => None,
    }
}

/// What an assignment gives its name. A value may have a category that no name has, such as that
/// of a train, and then the category of the whole assignment tells.
pub(super) fn assigned_part(
    lexicon: &Lexicon,
    syntax: Syntax,
    node: NodeId,
    value: NodeId,
) -> Part {
    let part = |node: NodeId| lexicon.part(syntax.tree[node].category);
    part(value).or(part(node)).unwrap_or(Class::Data.into())
}

/// The names that an arrow gives values to, as far as the words before it show.
pub(super) fn names_before(program: &Program, arrow: usize) -> Vec<Cow<'_, str>> {
    let Some(last) = arrow.checked_sub(1) else {
        return Vec::new();
    };
    if program.kind(last) == Some(Kind::String) {
        return quoted_names(program, last).into_iter().map(Cow::Owned).collect();
    }
    let first = program.words[last].partner.map_or(last, |opener| last.min(opener as usize));
    let is_name = |word: &usize| program.kind(*word) == Some(Kind::Name);
    // Brackets straight after a name hold the parameters of a function.
    match first.checked_sub(1).filter(|before| first < last && is_name(before)) {
        Some(function) => vec![program.name(function)],
        None => (first..=last).filter(is_name).map(|word| program.name(word)).collect(),
    }
}

fn quoted_names(program: &Program, word: usize) -> Vec<String> {
    let text = literal::text(program.meaning(word), program.keys(word)).unwrap_or_default();
    text.split_whitespace().map(|name| composed(name).into_owned()).collect()
}

fn is_name(program: &Program, text: &str) -> bool {
    program.lexicon.dialect.scanner().lexeme_at(text, 0).is_some_and(|lexeme| {
        lexeme.span.end as usize == text.len() && program.lexicon.kind(lexeme) == Kind::Name
    })
}
