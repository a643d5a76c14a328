//! Where a table's text names things, for an editor. It works on a table with mistakes too.

use std::rc::Rc;

use super::syntax::{self, Directive, List, Mistakes, Production, TableWord};
use crate::source::{Source, Span};

/// A name in a table's text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    pub span: Span,
    pub usage: Usage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    /// The declaration of a category.
    Category,
    /// The definition of a macro.
    Macro,
    /// A use of either.
    Reference,
    Action,
}

/// Every name, in the order of the text.
pub(crate) fn mentions(source: &Rc<Source>) -> Vec<Mention> {
    let document = syntax::read(source.text(), &mut Mistakes::new(source));
    let bonds = document.sections.iter().flat_map(|section| &section.bonds);
    let productions: Vec<&Production> =
        bonds.chain(document.brackets.iter().flat_map(|bracket| &bracket.rules)).collect();
    let lists = (productions.iter())
        .flat_map(|production| production.operands.iter().chain([&production.result]))
        .chain(document.macros.iter().map(|(_, list)| list))
        .chain(document.directives.iter().flat_map(categories_in))
        .chain(document.laws.iter().flat_map(|law| &law.variables).map(|[_, category]| category))
        .filter(|list| list.whole.text != "*");
    let references = (lists.flat_map(|list| list.names.iter().copied()))
        .chain(document.brackets.iter().filter_map(|bracket| bracket.category))
        .chain(document.tokens.iter().map(|&(name, _)| name));
    let actions = (productions.iter().map(|production| production.action))
        .chain(document.brackets.iter().map(|bracket| bracket.action));

    let used_as = |usage| move |word: TableWord| Mention { span: word.span, usage };
    let mut mentions: Vec<Mention> = (document.categories.iter().copied())
        .map(used_as(Usage::Category))
        .chain(document.macros.iter().map(|&(name, _)| name).map(used_as(Usage::Macro)))
        .chain(references.map(used_as(Usage::Reference)))
        .chain(actions.flatten().map(used_as(Usage::Action)))
        .collect();
    // A declaration is also the name of its tokens, and the stable sort keeps it first.
    mentions.sort_by_key(|mention| mention.span);
    mentions.dedup_by_key(|mention| mention.span);
    mentions
}

fn categories_in<'d, 'a>(directive: &'d Directive<'a>) -> impl Iterator<Item = &'d List<'a>> {
    let other_words = match directive.keyword.text {
        "@error" | "@goal" | "@intended" => 0,
        "@role" => 1,
        _ => usize::MAX,
    };
    directive.lists.iter().skip(other_words).chain(directive.pairs.iter().flatten())
}
