//! What stands on the receiving side of an assignment.

use std::borrow::Cow;

use super::lexicon::{Holding, Lexicon, TokenKind};
use super::literal;
use super::program::Program;
use crate::array::Class;
use crate::dialect::Action;
use crate::front::lower::{Assignment, Syntax};
use crate::source::{Diagnostic, composed};
use crate::tree::NodeId;

/// The names that an assignment gives new values to. `word` gives the word of a leaf. One that only
/// changes a variable, in part or by a function, has none.
pub(super) fn names(
    program: &Program,
    syntax: Syntax,
    word: impl Fn(NodeId) -> Option<usize>,
    Assignment { target, function, .. }: Assignment,
) -> Vec<String> {
    let header = syntax.bond(target, Action::Call).map(|(name, _)| name);
    let (mut names, mut pending) = (Vec::new(), vec![header.unwrap_or(target)]);
    while let Some(node) = pending.pop().filter(|_| function.is_none()) {
        match (word(node).map(|word| (program.words[word].kind, word)), syntax.action(node)) {
            (Some((TokenKind::Name, word)), _) => names.push(program.name(word).into_owned()),
            (Some((TokenKind::String, word)), _) => {
                names.extend(quoted_names(program, word).into_iter().flatten())
            }
            (_, Action::Index | Action::IndexCells) => return Vec::new(),
            _ if syntax.application(node).is_some() => return Vec::new(),
            _ => pending.extend(syntax.tree[node].children().rev()),
        }
    }
    names
}

pub(super) fn not_a_name(syntax: Syntax, node: NodeId) -> Diagnostic {
    syntax.error(node, "only a name can be given a value")
}

/// What an assignment gives its name. A value may have a category that no name has, such as that
/// of a train, and then the category of the whole assignment tells.
pub(super) fn assigned_holding(
    lexicon: &Lexicon,
    syntax: Syntax,
    node: NodeId,
    value: NodeId,
) -> Holding {
    let [value, whole] = [value, node].map(|node| syntax.tree[node].category);
    lexicon
        .holding(value)
        .or_else(|| lexicon.holding_of_phrase(whole))
        .unwrap_or(Class::Data.into())
}

/// The names that an arrow gives values to, as far as the words before it show.
pub(super) fn names_before(program: &Program, arrow: usize) -> Vec<Cow<'_, str>> {
    let Some(last) = arrow.checked_sub(1) else {
        return Vec::new();
    };
    if program.kind(last) == Some(TokenKind::String) {
        return quoted_names(program, last).into_iter().flatten().map(Cow::Owned).collect();
    }
    let first = program.words[last].partner.map_or(last, |opener| last.min(opener as usize));
    let is_name = |word: &usize| program.kind(*word) == Some(TokenKind::Name);
    // Subscripts, or a function in brackets, choose a part of a variable that is there already.
    let is_primitive = |word| program.kind(word) == Some(TokenKind::Primitive);
    if program.opens_subscripts(first) || (first..last).any(is_primitive) {
        return Vec::new();
    }
    // Brackets straight after a name hold the parameters of a function.
    match first.checked_sub(1).filter(|before| first < last && is_name(before)) {
        Some(function) => vec![program.name(function)],
        None => (first..=last).filter(is_name).map(|word| program.name(word)).collect(),
    }
}

/// The names in a string, unless it has none, or has anything else.
pub(super) fn quoted_names(program: &Program, word: usize) -> Option<Vec<String>> {
    let text = literal::text(program.meaning(word), program.keys(word)).ok()?;
    let name = |name| is_name(program, name).then(|| composed(name).into_owned());
    text.split_whitespace().map(name).collect::<Option<Vec<_>>>().filter(|names| !names.is_empty())
}

fn is_name(program: &Program, text: &str) -> bool {
    program.lexicon.dialect.scanner().lexeme_at(text, 0).is_some_and(|lexeme| {
        lexeme.span.end as usize == text.len() && program.lexicon.kind(lexeme) == TokenKind::Name
    })
}
