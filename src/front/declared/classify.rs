//! Cuts a program into statements, and gives each token its category.

use std::rc::Rc;

use foldhash::HashSet;

use crate::array::Class;
use crate::dialect::Dialect;
use crate::dialect::interpreter::token_kinds;
use crate::dialect::manifest::Name;
use crate::reduce::{Token, TokenClass};
use crate::scan::Lexeme;
use crate::source::{Diagnostic, Source, composed};
use crate::table::Category;

token_kinds! {
    Kind {
        Blank = "blank",
        Separator = "separator",
        Number = "number",
        String = "string",
        Name = "name",
        Primitive = "primitive",
        Argument = "argument",
        Mark = "mark",
        Assign = "assign",
        AssignRight = "assign-right",
        Bracket = "bracket",
    }
}

impl Kind {
    pub fn needs_category(self) -> bool {
        !matches!(self, Kind::Blank | Kind::Separator | Kind::Bracket)
    }
}

/// The lexemes of one statement, without blanks. Each becomes one token.
#[derive(Default)]
pub(super) struct Sentence {
    pub words: Vec<(Kind, Lexeme)>,
    /// How many brackets are still open at its end.
    pub unclosed: usize,
}

pub(super) struct Classifier {
    dialect: Rc<Dialect>,
    kinds: Vec<Kind>,
    by_class: Vec<(Class, Category)>,
    target: Option<Category>,
}

impl Classifier {
    pub fn new(dialect: Rc<Dialect>) -> Classifier {
        let kinds = dialect.rules.iter().filter_map(Kind::of).collect();
        let names = &dialect.manifest.names;
        let category = |name: &Option<Name>| dialect.table.category(name.as_ref()?.get_ref());
        let classes = [
            (Class::Data, &names.data),
            (Class::Function, &names.function),
            (Class::Adverb, &names.adverb),
            (Class::Conjunction, &names.conjunction),
            (Class::Unset, &names.unset),
        ];
        let by_class =
            classes.iter().filter_map(|(class, name)| Some((*class, category(name)?))).collect();
        let target = category(&names.target);
        Classifier { dialect, kinds, by_class, target }
    }

    /// The class of the names that have this category.
    pub fn class_of(&self, category: Category) -> Class {
        self.by_class
            .iter()
            .find(|(_, own)| *own == category)
            .map_or(Class::Data, |(class, _)| *class)
    }

    /// A separator ends a statement, but inside brackets it is a token if it has a category and
    /// stands between two statements.
    pub fn sentences(&self, source: &Rc<Source>) -> Result<Vec<Sentence>, Diagnostic> {
        let (mut sentences, mut current) = (Vec::new(), Sentence::default());
        let (mut separator, mut after_opener) = (None, false);
        for lexeme in self.dialect.scanner.lexemes(source) {
            let lexeme = lexeme?;
            match self.kinds[usize::from(lexeme.rule)] {
                Kind::Blank => {}
                Kind::Separator if current.unclosed == 0 => {
                    sentences.push(std::mem::take(&mut current))
                }
                Kind::Separator => {
                    let is_token = !after_opener && self.dialect.rule(lexeme).category.is_some();
                    separator = is_token.then_some((Kind::Separator, lexeme));
                }
                kind => {
                    let class = self.bracket(source, kind, lexeme);
                    let closes = matches!(class, Some(TokenClass::Close(_)));
                    after_opener = matches!(class, Some(TokenClass::Open(_)));
                    current.unclosed = (current.unclosed + usize::from(after_opener))
                        .saturating_sub(closes.into());
                    current.words.extend(separator.take().filter(|_| !closes));
                    current.words.push((kind, lexeme));
                }
            }
        }
        sentences.push(current);
        sentences.retain(|sentence| !sentence.words.is_empty());
        Ok(sentences)
    }

    fn bracket(&self, source: &Source, kind: Kind, lexeme: Lexeme) -> Option<TokenClass> {
        let spelling = || self.dialect.scanner.meaning(source.text(), lexeme);
        (kind == Kind::Bracket).then(|| self.dialect.bracket(spelling()).ok())?
    }

    /// A name that the statement itself assigns, and that has no value yet, is taken to be data.
    pub fn classify(
        &self,
        source: &Rc<Source>,
        sentence: &Sentence,
        class: impl Fn(&str) -> Class,
    ) -> Result<Vec<Token>, Diagnostic> {
        let words = &sentence.words;
        let kind_at = |index: usize| words.get(index).map(|(kind, _)| *kind);
        let is_target = |index: usize| {
            kind_at(index + 1) == Some(Kind::Assign)
                || kind_at(index.wrapping_sub(1)) == Some(Kind::AssignRight)
        };
        let targets = (0..words.len()).filter(|index| is_target(*index));
        let assigned: HashSet<_> =
            targets.map(|index| composed(source.slice(words[index].1.span))).collect();
        let name_category = |index: usize, name: &str| {
            let class = match class(name) {
                Class::Unset if assigned.contains(name) => Class::Data,
                class => class,
            };
            let by_class = self.by_class.iter().find(|(own, _)| *own == class);
            self.target.filter(|_| is_target(index)).or(by_class.map(|(_, category)| *category))
        };

        let mut after_value = false;
        let token = |(index, (kind, lexeme)): (usize, &(Kind, Lexeme))| {
            let rule = self.dialect.rule(*lexeme);
            let category = match kind {
                Kind::Name => name_category(index, &composed(source.slice(lexeme.span))),
                _ => rule.prefix_category.filter(|_| !after_value),
            };
            let class = self
                .bracket(source, *kind, *lexeme)
                .or(category.or(rule.category).map(TokenClass::Item));
            let class = class.ok_or_else(|| {
                Diagnostic::new("this token has no category").at(source, lexeme.span)
            })?;
            after_value = matches!(class, TokenClass::Close(_))
                || matches!(kind, Kind::Number | Kind::String | Kind::Name | Kind::Argument);
            Ok(Token { span: lexeme.span, class })
        };
        words.iter().enumerate().map(token).collect()
    }
}
