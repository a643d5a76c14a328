//! The manifest's tokens, with their meanings looked up once.

use std::borrow::Cow;
use std::rc::Rc;

use super::primitives;
use crate::array::Class;
use crate::dialect::Dialect;
use crate::dialect::interpreter::token_kinds;
use crate::eval::Primitive;
use crate::reduce::TokenClass;
use crate::scan::{Lexeme, Spelling};
use crate::source::{Diagnostic, Source, Span, composed};
use crate::table::Category;

token_kinds! {
    /// The kind of a token rule. Only its meaning makes a bracket `Close`, or an alternative
    /// `Else`.
    IvyKind {
        Blank = "blank",
        Separator = "separator",
        Number = "number",
        String = "string",
        Name = "name",
        Operator = "operator",
        Decoration = "decoration",
        Assign = "assign",
        Guard = "guard",
        Alternative = "alternative",
        Else,
        Open = "bracket",
        Close,
    }
}

/// A token before the scope has had its say.
#[derive(Clone, Copy)]
pub(super) struct IvyWord {
    pub span: Span,
    pub kind: IvyKind,
    pub class: TokenClass,
    /// The class of a decoration that has no operator on its left.
    pub prefix_class: Option<TokenClass>,
    /// Whether it is the bracket that opens an index.
    pub opens_index: bool,
    pub operator: Option<&'static Primitive>,
    pub decoration: Option<&'static Primitive>,
}

impl IvyWord {
    /// The name that the word spells, with its accents composed.
    pub fn name<'a>(&self, source: &'a Source) -> Cow<'a, str> {
        composed(source.slice(self.span))
    }

    /// Whether the word can be the last of an operand.
    pub fn ends_operand(&self) -> bool {
        matches!(self.kind, IvyKind::Number | IvyKind::String | IvyKind::Name | IvyKind::Close)
    }
}

/// A dialect, with what the runtime needs of it looked up.
pub(super) struct IvyLexicon {
    pub dialect: Rc<Dialect>,
    pub array: TokenClass,
    pub function: TokenClass,
    /// A model word for each rule, and for each spelling.
    by_rule: Vec<IvyWord>,
    by_spelling: Vec<IvyWord>,
}

impl IvyLexicon {
    pub fn new(dialect: Rc<Dialect>) -> Result<IvyLexicon, Diagnostic> {
        let (array, function) = (dialect.category("A")?, dialect.category("F")?);
        let by_rule = rule_words(&dialect, array);
        let by_spelling = dialect.interpret_spellings(|_, spelling| {
            spelled_word(&dialect, by_rule[usize::from(spelling.rule)], spelling)
        })?;
        let (array, function) = (TokenClass::Item(array), TokenClass::Item(function));
        Ok(IvyLexicon { dialect, array, function, by_rule, by_spelling })
    }

    pub fn word(&self, lexeme: Lexeme) -> IvyWord {
        let model = match lexeme.spelling {
            Some(index) => self.by_spelling[usize::from(index)],
            None => self.by_rule[usize::from(lexeme.rule)],
        };
        IvyWord { span: lexeme.span, ..model }
    }

    pub fn number(&self, span: Span) -> Option<IvyWord> {
        let model = self.by_rule.iter().find(|word| word.kind == IvyKind::Number)?;
        Some(IvyWord { span, ..*model })
    }

    /// The built-in operator that is spelled so.
    pub fn operator(&self, text: &str) -> Option<&'static Primitive> {
        let spellings = self.dialect.scanner().spellings();
        let index = spellings.binary_search_by(|spelling| spelling.text.as_str().cmp(text)).ok()?;
        self.by_spelling[index].operator
    }
}

fn rule_words(dialect: &Dialect, default: Category) -> Vec<IvyWord> {
    let word = |rule: &crate::dialect::CheckedRule| IvyWord {
        span: Span::default(),
        kind: IvyKind::of(rule).unwrap_or(IvyKind::Blank),
        class: TokenClass::Item(rule.category.unwrap_or(default)),
        prefix_class: rule.prefix_category.map(TokenClass::Item),
        opens_index: false,
        operator: None,
        decoration: None,
    };
    dialect.rules.iter().map(word).collect()
}

fn spelled_word(
    dialect: &Dialect,
    mut word: IvyWord,
    spelling: &Spelling,
) -> Result<IvyWord, Diagnostic> {
    let meaning = spelling.meaning.as_str();
    let primitive = || match primitives::spelled(meaning) {
        Some(own) => Ok(own),
        None => dialect.primitive(spelling, primitives::spelled),
    };
    let is_operator = |primitive: &&Primitive| primitive.has_monad() || primitive.has_dyad();
    let misplaced = |what| Diagnostic::new(format!("`{meaning}` cannot be {what}"));
    match word.kind {
        IvyKind::Operator => {
            word.operator = Some(
                Some(primitive()?)
                    .filter(is_operator)
                    .ok_or_else(|| misplaced("an operator: it is a modifier"))?,
            );
            if spelling.text.starts_with(char::is_alphabetic) {
                word.kind = IvyKind::Name;
            }
        }
        IvyKind::Decoration => {
            let primitive = primitive()?;
            if primitive.class() == Class::Function {
                return Err(misplaced("a decoration: it is no modifier"));
            }
            (word.operator, word.decoration) =
                (Some(primitive).filter(is_operator), Some(primitive));
        }
        IvyKind::Alternative => match meaning {
            ":elif" => {}
            ":else" => word.kind = IvyKind::Else,
            _ => return Err(Diagnostic::unknown("alternative", meaning, [":elif", ":else"])),
        },
        IvyKind::Open => {
            word.opens_index = meaning == "[";
            word.class = dialect.bracket(meaning)?;
            if let TokenClass::Close(_) = word.class {
                word.kind = IvyKind::Close;
            }
        }
        _ => {}
    }
    Ok(word)
}
