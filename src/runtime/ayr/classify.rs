//! Gives the words of a line their categories, and so tells the uses of `:` apart.
//!
//! | a colon | is |
//! |---|---|
//! | after a name that starts the line | a definition |
//! | after a later name that holds no data | an assignment |
//! | with nothing before it | the start of a partial train |
//! | anywhere else | a conditional |

use std::rc::Rc;

use super::program::{Kind, Program, Word, Words};
use crate::array::Class;
use crate::dialect::Dialect;
use crate::dialect::manifest::Name;
use crate::front::driver::Names;
use crate::reduce::{Token, TokenClass};
use crate::scan::Lexeme;
use crate::source::{Diagnostic, Span};
use crate::table::{BracketId, Category};

/// A dialect, with what the runtime needs of it looked up.
pub(super) struct Lexicon {
    pub dialect: Rc<Dialect>,
    /// The kind of each of the scanner's spellings.
    spelled: Vec<Kind>,
    /// The kind of each token rule's pattern.
    matched: Vec<Option<Kind>>,
    pub data: Category,
    pub function: Category,
    pub target: Category,
    /// That of the token which is implied where a partial train ends, if the table has one.
    end: Option<Category>,
    group: BracketId,
    block: BracketId,
}

/// What is known of a line besides its tokens. A block is only its brackets: its lines are
/// classified when they run.
pub(super) struct Sentence {
    /// The index of the word at which each token starts.
    pub words: Vec<u32>,
    /// Whether it starts with a name and the colon that defines it.
    pub is_definition: bool,
    pub is_conditional: bool,
    pub assigns_midway: bool,
}

impl Lexicon {
    pub fn new(dialect: Rc<Dialect>) -> Result<Lexicon, Diagnostic> {
        let category = |name: &Option<Name>| match name {
            Some(name) => dialect.category(name.get_ref()),
            None => Err(Diagnostic::new(
                "ayr's runtime needs `data`, `function` and `target` under [names]",
            )),
        };

        let (names, rules) = (&dialect.manifest.names, &dialect.rules);
        Ok(Lexicon {
            spelled: dialect
                .interpret_spellings(|rule, spelling| Kind::of(&dialect, rule, Some(spelling)))?,
            matched: rules.iter().map(|rule| Kind::of(&dialect, rule, None).ok()).collect(),
            data: category(&names.data)?,
            function: category(&names.function)?,
            target: category(&names.target)?,
            end: dialect.table().category("END"),
            group: dialect.opener("(")?,
            block: dialect.opener("{{")?,
            dialect,
        })
    }

    pub fn kind(&self, lexeme: Lexeme) -> Option<Kind> {
        match lexeme.spelling {
            Some(spelling) => Some(self.spelled[usize::from(spelling)]),
            None => self.matched[usize::from(lexeme.rule)],
        }
    }

    /// Whether an item of this category is a function or a train.
    pub fn is_function(&self, category: Category) -> bool {
        let enclosed = self.dialect.table().enclose(self.group, Some(category));
        category == self.function || enclosed == Some(self.function)
    }

    /// A name that holds nothing is read as data.
    pub fn classify(
        &self,
        program: &Program,
        line: Words,
        is_in_block: bool,
        names: &mut impl Names,
    ) -> Result<(Vec<Token>, Sentence), Diagnostic> {
        let mut tokens = Vec::with_capacity(line.len());
        // How many parentheses are open now, and were at each partial train that has not ended.
        let (mut depth, mut partials) = (0usize, Vec::new());
        let mut sentence = Sentence {
            words: Vec::with_capacity(line.len()),
            is_definition: false,
            is_conditional: false,
            assigns_midway: false,
        };
        let (mut index, mut previous) = (line.start, None);
        while index < line.end {
            let word = program.words[index];
            let next = program.words[..line.end].get(index + 1);
            let colon = next.filter(|next| matches!(next.kind, Kind::Colon));
            let (token, following) = match word.kind {
                Kind::Name => {
                    let name = program.text(index);
                    let is_argument = is_in_block && matches!(name, "x" | "y");
                    let held =
                        if is_in_block && name == "y" { Class::Data } else { names.class(name) };
                    let is_first = index == line.start;
                    match colon {
                        Some(colon) if !is_argument && (is_first || held != Class::Data) => {
                            sentence.is_definition |= is_first;
                            sentence.assigns_midway |= !is_first;
                            let span = word.span.to(colon.span);
                            (item(Word { span, ..word }, self.target), index + 2)
                        }
                        _ if held == Class::Function => (item(word, self.function), index + 1),
                        _ => (item(word, self.data), index + 1),
                    }
                }
                kind => {
                    let is_prefix = is_prefix(kind, previous);
                    sentence.is_conditional |= matches!(kind, Kind::Colon) && !is_prefix;
                    match kind {
                        Kind::Colon if is_prefix => partials.push(depth),
                        Kind::Open => depth += 1,
                        Kind::Close => depth = depth.saturating_sub(1),
                        _ => {}
                    }
                    let following = (program.after(index) - 1).max(index + 1);
                    (self.token(program, word, is_prefix)?, following)
                }
            };
            tokens.push(token);
            sentence.words.push(index as u32);
            (index, previous) = (following, Some(program.words[following - 1].kind));

            let is_last = index == line.end;
            let closes = is_last || matches!(program.words[index].kind, Kind::Close);
            while let Some(end) = self.end
                && partials.pop_if(|own| is_last || closes && *own == depth).is_some()
            {
                let span = Span { start: token.span.end, end: token.span.end };
                tokens.push(Token { span, class: TokenClass::Item(end) });
                sentence.words.push(index as u32 - 1);
            }
        }
        Ok((tokens, sentence))
    }

    /// The token of any word but a name.
    pub fn token(
        &self,
        program: &Program,
        word: Word,
        is_prefix: bool,
    ) -> Result<Token, Diagnostic> {
        let Word { span, kind, rule } = word;
        let class = match kind {
            Kind::Open => TokenClass::Open(self.group),
            Kind::Close => TokenClass::Close(self.group),
            Kind::OpenBlock { .. } => TokenClass::Open(self.block),
            Kind::CloseBlock => TokenClass::Close(self.block),
            _ => {
                let rule = self.dialect.rules.get(usize::from(rule));
                let category = rule.and_then(|rule| {
                    let special = rule.prefix_category.filter(|_| is_prefix);
                    special.or(rule.category)
                });
                TokenClass::Item(category.ok_or_else(|| {
                    Diagnostic::new("this token has no category").at(&program.source, span)
                })?)
            }
        };
        Ok(Token { span, class })
    }
}

fn item(word: Word, category: Category) -> Token {
    Token { span: word.span, class: TokenClass::Item(category) }
}

/// Whether there is nothing on the word's left for it to follow.
fn is_prefix(kind: Kind, previous: Option<Kind>) -> bool {
    match (previous, kind) {
        (None | Some(Kind::Open | Kind::Colon), Kind::Colon) => true,
        (Some(Kind::Primitive(binder)), Kind::Primitive(_)) => binder.class() == Class::Conjunction,
        _ => false,
    }
}
