//! Chooses each word's category, from its neighbours and from what its name stands for.

use std::rc::Rc;

use foldhash::HashSet;

use super::locals::NameSurvey;
use super::vocabulary::{IvyKind, IvyLexicon, IvyWord};
use crate::array::Class;
use crate::dialect::Dialect;
use crate::eval::Primitive;
use crate::front::driver::{self, Definition, NameKind, Names, Unparsed};
use crate::primitive::pervasive::TIMES_I;
use crate::reduce::Token;
use crate::source::{Diagnostic, Source};

/// The ways in which an operator may be called. Anything else has neither.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Valences {
    pub unary: bool,
    pub binary: bool,
}

impl Valences {
    pub fn of(operator: Option<&Primitive>) -> Valences {
        operator.map_or_else(Valences::default, |operator| Valences {
            unary: operator.has_monad(),
            binary: operator.has_dyad(),
        })
    }

    pub fn any(self) -> bool {
        self.unary || self.binary
    }

    pub fn or(self, other: Valences) -> Valences {
        Valences { unary: self.unary || other.unary, binary: self.binary || other.binary }
    }
}

/// A statement, as the driver sees it. There is one token for each word.
pub(super) struct IvyPhrase<'a> {
    pub vocabulary: &'a IvyLexicon,
    pub source: &'a Rc<Source>,
    pub words: &'a [IvyWord],
}

/// A statement that has been through the table, with its words for notes.
pub(super) type ParsedPhrase<'a> = driver::Parsed<&'a [IvyWord]>;

impl<'a> Unparsed for IvyPhrase<'a> {
    type Notes = &'a [IvyWord];

    fn dialect(&self) -> &Dialect {
        &self.vocabulary.dialect
    }

    fn source(&self) -> &Rc<Source> {
        self.source
    }

    fn classify(&self, names: &mut impl Names) -> Result<(Vec<Token>, &'a [IvyWord]), Diagnostic> {
        Ok((classify(self.vocabulary, self.source, self.words, names), self.words))
    }

    fn defines(&self, parsed: &ParsedPhrase<'a>) -> Vec<Definition> {
        let mut survey = NameSurvey::default();
        survey.follow(self.vocabulary, self.source, parsed);
        let assigned = survey.assigned.into_iter();
        assigned.map(|name| (NameKind::Variable, name.into(), Class::Data)).collect()
    }
}

/// How a name may be called, as a primitive or as an op.
fn valences(word: &IvyWord, name: &str, names: &mut impl Names) -> Valences {
    let mut is_op = |kind| names.class_of(kind, name) == Class::Function;
    let defined = Valences { unary: is_op(NameKind::Monadic), binary: is_op(NameKind::Dyadic) };
    let known = Valences::of(word.operator).or(defined);
    // No variable holds a function, but a preview may take an unknown name for one.
    let is_assumed = !known.any() && names.class(name) == Class::Function;
    known.or(Valences { unary: is_assumed, binary: is_assumed })
}

fn classify(
    vocabulary: &IvyLexicon,
    source: &Source,
    words: &[IvyWord],
    names: &mut impl Names,
) -> Vec<Token> {
    let targets = targets(source, words);
    // The operators' names that earlier inner statements assign, and those that this one does.
    let (mut assigned, mut assigning) = (HashSet::default(), Vec::new());
    let mut tokens: Vec<Token> = Vec::with_capacity(words.len());
    // The operator that the last word is, or is a decoration of.
    let mut operator = Valences::default();
    for (index, word) in words.iter().enumerate() {
        let previous = index.checked_sub(1).map(|index| (&words[index], tokens[index]));
        let class = match word.kind {
            IvyKind::Name => {
                let name = word.name(source);
                operator = valences(word, &name, names);
                let is_target = operator.any() && targets.binary_search(&index).is_ok();
                let lacks_left = previous.is_none_or(|(word, token)| {
                    !ends_operand(vocabulary, word, token) && word.kind != IvyKind::Decoration
                });
                // Inside one `:if`, `j = 1; j + 1` cannot have meant an operator.
                let is_plainly_variable =
                    || lacks_left && assigned.contains(&name) && needs_left(word, operator);
                if operator.any()
                    && (is_target
                        || names.has_variable(&name)
                        || !has_right(words.get(index + 1))
                        || is_plainly_variable())
                {
                    operator = Valences::default();
                }
                if is_target {
                    assigning.push(name);
                }
                if operator.any() { vocabulary.function } else { vocabulary.array }
            }
            IvyKind::Decoration => {
                let touches =
                    previous.is_some_and(|(before, _)| before.span.end == word.span.start);
                let fits = if word.operator.is_some() { operator.binary } else { operator.any() };
                match word.prefix_class {
                    Some(class) if !(touches && fits) => {
                        operator = Valences::of(word.operator);
                        class
                    }
                    _ => {
                        operator = Valences { unary: fits, binary: false };
                        word.class
                    }
                }
            }
            _ => {
                if word.kind == IvyKind::Separator {
                    assigned.extend(assigning.drain(..));
                }
                operator = Valences::of(word.operator);
                word.class
            }
        };
        tokens.push(Token { span: word.span, class });
    }
    tokens
}

fn ends_operand(vocabulary: &IvyLexicon, word: &IvyWord, token: Token) -> bool {
    word.ends_operand() && token.class != vocabulary.function
}

/// Unary `j` is kept for old programs, and gives way to a variable.
fn needs_left(word: &IvyWord, operator: Valences) -> bool {
    !operator.unary || word.operator.is_some_and(|own| own.means(&TIMES_I))
}

/// Whether anything follows that could start an operand, or decorate an operator.
fn has_right(next: Option<&IvyWord>) -> bool {
    use IvyKind::*;
    next.is_some_and(|next| {
        !matches!(next.kind, Close | Separator | Guard | Alternative | Else) && !next.opens_index
    })
}

/// The positions, in order, of the names that are assigned to whatever else they mean: the one
/// before an `=`, or those in the parentheses before it. So `sin x = 1` still takes a sine.
fn targets(source: &Source, words: &[IvyWord]) -> Vec<usize> {
    let mut targets = Vec::new();
    for equals in (0..words.len()).filter(|index| words[*index].kind == IvyKind::Assign) {
        let (first, mut depth) = (targets.len(), 0usize);
        for (index, word) in words[..equals].iter().enumerate().rev() {
            match (word.kind, source.slice(word.span)) {
                (IvyKind::Name, _) => targets.push(index),
                (IvyKind::Close, ")") => depth += 1,
                (IvyKind::Open, "(") if depth > 0 => depth -= 1,
                _ => {
                    targets.truncate(first);
                    break;
                }
            }
            if depth == 0 {
                break;
            }
        }
        targets[first..].reverse();
    }
    targets
}
