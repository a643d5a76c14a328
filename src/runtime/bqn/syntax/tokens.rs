//! Cuts text into classified tokens, and the tokens into statements.
//!
//! Spelling decides a token's category, with two exceptions. A brace takes the role that the
//! special names and headers inside it call for, and `·` is a subject within a header. Separators
//! that separate nothing are left out.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;

use super::literal;
use crate::array::{Class, Value};
use crate::dialect::{CheckedRule, Dialect};
use crate::eval::Place;
use crate::reduce::{Token, TokenClass};
use crate::runtime::bqn::BqnRuleKind;
use crate::scan::{Lexeme, Spelling, after_shebang};
use crate::source::{Diagnostic, Source, Span, composed, excerpt};
use crate::table::Category;

/// Ordered so that a block has the greatest role that anything in it calls for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Subject,
    Function,
    Adverb,
    Conjunction,
}

/// The most bytes of text for whose tokens room is made in advance.
const MOST_ROOM: usize = 1 << 24;

const ROLES: [Role; 4] = [Role::Subject, Role::Function, Role::Adverb, Role::Conjunction];
const ROLE_CATEGORIES: [&str; 4] = ["A", "F", "M", "C"];
const BLOCK_OPENERS: [&str; 4] = ["{", "{𝕊:", "{_𝕣:", "{_𝕣_:"];

/// A name, numbered so that all its spellings are one.
pub(super) type NameId = u32;

/// What a token stands for.
#[derive(Clone, Debug)]
pub(super) enum TokenMeaning {
    /// A literal, which is data, or a primitive, which is not.
    Constant(Value),
    Name(NameId, Role),
    /// `𝕩` and its like, which live in fixed registers.
    Special(Place, Role),
    System,
    OpenBlock(Role),
    /// Other punctuation, with `⋄` for every separator.
    Mark(char),
}

/// What the manifest's spellings mean, worked out once.
pub(in crate::runtime::bqn) struct BqnLexicon {
    pub dialect: Rc<Dialect>,
    roles: [Category; 4],
    openers: [TokenClass; 4],
    /// The kind and the category of each token rule.
    rules: Vec<(BqnRuleKind, Category)>,
    /// For each spelling of the scanner, unless it is blank or is read as a pattern would be.
    spellings: Vec<Option<(TokenClass, TokenMeaning)>>,
}

/// A whole program, classified and cut into statements.
pub(in crate::runtime::bqn) struct Tokens {
    pub tokens: Vec<Token>,
    pub statements: Vec<Range<usize>>,
    /// How many brackets are still open at the end.
    pub depth: usize,
    pub(super) terms: Vec<TokenMeaning>,
    /// The normalized name of each symbol.
    pub(super) names: Vec<Rc<str>>,
}

/// A name without what does not count in it: underscores and case.
pub(in crate::runtime::bqn) fn normalized(name: &str) -> String {
    if name.is_ascii() {
        let mut name = name.to_ascii_lowercase();
        name.retain(|letter| letter != '_');
        return name;
    }
    composed(name).chars().filter(|letter| *letter != '_').flat_map(char::to_lowercase).collect()
}

impl BqnLexicon {
    pub fn new(dialect: Rc<Dialect>) -> Result<BqnLexicon, Diagnostic> {
        let (mut roles, mut openers) =
            ([Category::default(); 4], [TokenClass::Item(Category::default()); 4]);
        for role in 0..ROLES.len() {
            roles[role] = dialect.category(ROLE_CATEGORIES[role])?;
            openers[role] = declared(&dialect, BLOCK_OPENERS[role])?;
        }
        let looked_up = |rule: &CheckedRule| {
            (BqnRuleKind::of(rule).unwrap_or(BqnRuleKind::Blank), rule.category.unwrap_or(roles[0]))
        };
        let rules = dialect.rules.iter().map(looked_up).collect();
        let mut vocabulary = BqnLexicon { dialect, roles, openers, rules, spellings: Vec::new() };
        vocabulary.spellings = vocabulary
            .dialect
            .interpret_spellings(|rule, spelling| vocabulary.meaning(rule, spelling))?;
        Ok(vocabulary)
    }

    fn meaning(
        &self,
        rule: &CheckedRule,
        spelling: &Spelling,
    ) -> Result<Option<(TokenClass, TokenMeaning)>, Diagnostic> {
        let (meaning, (kind, category)) =
            (&*spelling.meaning, self.rules[usize::from(spelling.rule)]);
        let unknown = || Diagnostic::new(format!("BQN has no {} `{meaning}`", rule.kind));
        let term = match kind {
            BqnRuleKind::Primitive => {
                TokenMeaning::Constant(self.dialect.primitive(spelling, |_| None)?.into())
            }
            BqnRuleKind::Name => {
                TokenMeaning::Special(special(meaning).ok_or_else(unknown)?, self.role(category))
            }
            BqnRuleKind::Punctuation => {
                let mark = meaning.chars().next().ok_or_else(unknown)?;
                return Ok(Some((declared(&self.dialect, meaning)?, TokenMeaning::Mark(mark))));
            }
            BqnRuleKind::Blank | BqnRuleKind::Number | BqnRuleKind::Text => return Ok(None),
        };
        Ok(Some((TokenClass::Item(category), term)))
    }

    fn role(&self, category: Category) -> Role {
        self.roles
            .iter()
            .position(|own| *own == category)
            .map_or(Role::Subject, |index| ROLES[index])
    }

    /// `glyphs`, if given, are the only primitives.
    pub fn tokens(
        &self,
        source: &Rc<Source>,
        glyphs: Option<&[(char, Value)]>,
    ) -> Result<Tokens, Diagnostic> {
        // Room that is never written to costs nothing, where growing would copy.
        let room = source.text().len().min(MOST_ROOM) / 2;
        let output = Tokens {
            tokens: Vec::with_capacity(room),
            statements: Vec::new(),
            depth: 0,
            terms: Vec::with_capacity(room),
            names: Vec::new(),
        };
        let (spelled, symbols, blocks) = Default::default();
        let mut cutter = TokenCutter {
            vocabulary: self,
            source,
            output,
            spelled,
            symbols,
            blocks,
            statement_start: 0,
        };
        let mut position = after_shebang(source.text());
        while position < source.text().len() {
            position = cutter.step(position, glyphs)?;
        }
        cutter.end_statement();
        Ok(cutter.output)
    }
}

/// The class that the table gives to a token or bracket of its own.
fn declared(dialect: &Dialect, text: &str) -> Result<TokenClass, Diagnostic> {
    let table = dialect.table();
    let declares =
        |category: &Category| table.declaration(*category).tokens.iter().any(|token| token == text);
    let bracket =
        table.bracket(text).map(TokenClass::Open).or(table.closer(text).map(TokenClass::Close));
    let class = bracket.or_else(|| table.categories().find(declares).map(TokenClass::Item));
    class.ok_or_else(|| {
        Diagnostic::new(format!(
            "{} does not declare `{text}`, which the dialect {} needs",
            table.source().name(),
            dialect.name()
        ))
    })
}

fn special(spelling: &str) -> Option<Place> {
    Some(match spelling {
        "𝕩" | "𝕏" => Place::RIGHT,
        "𝕨" | "𝕎" => Place::LEFT,
        "𝕤" | "𝕊" => Place::SELF,
        "𝕗" | "𝔽" => Place::LEFT_OPERAND,
        "𝕘" | "𝔾" => Place::RIGHT_OPERAND,
        "𝕣" | "_𝕣" | "_𝕣_" => Place::MODIFIER,
        _ => return None,
    })
}

struct OpenBlock {
    token: usize,
    role: Role,
    /// The first token of what a colon would make a header.
    header_start: usize,
}

struct TokenCutter<'a> {
    vocabulary: &'a BqnLexicon,
    source: &'a Rc<Source>,
    output: Tokens,
    /// Symbols by the way they were written, which saves normalizing a name at each use.
    spelled: HashMap<&'a str, NameId>,
    symbols: HashMap<Rc<str>, NameId>,
    blocks: Vec<OpenBlock>,
    statement_start: usize,
}

impl TokenCutter<'_> {
    /// Takes the lexeme at `position`, and gives the position after it.
    fn step(
        &mut self,
        position: usize,
        glyphs: Option<&[(char, Value)]>,
    ) -> Result<usize, Diagnostic> {
        let (text, scanner) = (self.source.text(), self.vocabulary.dialect.scanner());
        if let Some(glyphs) = glyphs
            && let Some((glyph, value)) =
                glyphs.iter().find(|(glyph, _)| text[position..].starts_with(*glyph))
        {
            let role = match value.class() {
                Class::Adverb => Role::Adverb,
                Class::Conjunction => Role::Conjunction,
                _ => Role::Function,
            };
            let (span, category) = (
                Span::new(position, position + glyph.len_utf8()),
                self.vocabulary.roles[role as usize],
            );
            self.push(span, TokenClass::Item(category), TokenMeaning::Constant(value.clone()));
            return Ok(span.end as usize);
        }
        let lexeme = scanner
            .lexeme_at(text, position)
            .ok_or_else(|| scanner.unknown(self.source, position))?;
        let span = lexeme.span;
        let vocabulary = self.vocabulary;
        match lexeme.spelling.and_then(|index| vocabulary.spellings[usize::from(index)].as_ref()) {
            Some((_, TokenMeaning::Constant(_))) if glyphs.is_some() => {
                return Err(self.error(span, "is not among the primitives given to •ReBQN"));
            }
            Some((class, TokenMeaning::Mark(mark))) => self.punctuate(span, *class, *mark)?,
            Some((class, term)) => {
                if let TokenMeaning::Special(place, role) = *term {
                    self.note_special(span, place, role)?;
                }
                self.push(span, *class, term.clone());
            }
            None => self.read(lexeme)?,
        }
        Ok(span.end as usize)
    }

    fn read(&mut self, lexeme: Lexeme) -> Result<(), Diagnostic> {
        let ((kind, category), span) =
            (self.vocabulary.rules[usize::from(lexeme.rule)], lexeme.span);
        let text = self.source.slice(span);
        let term = match kind {
            BqnRuleKind::Blank => return Ok(()),
            BqnRuleKind::Number => TokenMeaning::Constant(
                literal::numeric(text).ok_or_else(|| self.error(span, "is not a valid number"))?,
            ),
            BqnRuleKind::Text => TokenMeaning::Constant(literal::textual(text)),
            BqnRuleKind::Name if text.starts_with('•') => TokenMeaning::System,
            BqnRuleKind::Name => {
                TokenMeaning::Name(self.symbol(span)?, self.vocabulary.role(category))
            }
            BqnRuleKind::Primitive | BqnRuleKind::Punctuation => {
                return Err(self.error(span, "needs a spelling in the manifest, not a pattern"));
            }
        };
        self.push(span, TokenClass::Item(category), term);
        Ok(())
    }

    fn symbol(&mut self, span: Span) -> Result<NameId, Diagnostic> {
        let text = self.source.slice(span);
        if let Some(symbol) = self.spelled.get(text) {
            return Ok(*symbol);
        }
        let name: Rc<str> = normalized(text).into();
        if !name.starts_with(char::is_alphabetic) || name.starts_with('π') || name.contains('𝕣')
        {
            return Err(self.error(span, "is not a valid name"));
        }
        let names = &mut self.output.names;
        let symbol = *self.symbols.entry(name.clone()).or_insert_with(|| {
            names.push(name);
            names.len() as NameId - 1
        });
        self.spelled.insert(text, symbol);
        Ok(symbol)
    }

    fn note_special(
        &mut self,
        span: Span,
        place: Place,
        spelled_as: Role,
    ) -> Result<(), Diagnostic> {
        let needed = match place {
            Place::RIGHT_OPERAND => Role::Conjunction,
            Place::LEFT_OPERAND | Place::MODIFIER => Role::Adverb.max(spelled_as),
            _ => Role::Function,
        };
        let Some(block) = self.blocks.last_mut() else {
            return Err(self.error(span, "has a meaning only inside a block"));
        };
        block.role = block.role.max(needed);
        Ok(())
    }

    fn punctuate(&mut self, span: Span, class: TokenClass, mark: char) -> Result<(), Diagnostic> {
        match (mark, self.output.terms.last()) {
            ('⋄', _) if self.output.depth == 0 => {
                self.end_statement();
                return Ok(());
            }
            ('⋄', Some(TokenMeaning::Mark('{' | '⟨' | '[' | '⋄' | '?' | ':' | ';'))) => {
                return Ok(());
            }
            ('}' | '⟩' | ']' | '?' | ':' | ';', Some(TokenMeaning::Mark('⋄'))) => {
                self.output.terms.pop();
                self.output.tokens.pop();
            }
            ('?' | ':' | ';', _) if self.blocks.is_empty() => {
                return Err(self.error(span, "has a meaning only inside a block"));
            }
            _ => {}
        }
        let token = self.output.tokens.len();
        match mark {
            '{' => {
                self.blocks.push(OpenBlock { token, role: Role::Subject, header_start: token + 1 })
            }
            '}' if let Some(OpenBlock { token, role, .. }) = self.blocks.pop() => {
                self.output.tokens[token].class = self.vocabulary.openers[role as usize];
                self.output.terms[token] = TokenMeaning::OpenBlock(role);
            }
            ':' | ';' if let Some(mut block) = self.blocks.pop() => {
                let start = std::mem::replace(&mut block.header_start, token + 1);
                if mark == ':' {
                    block.role = block.role.max(self.classify_header(start)?);
                }
                self.blocks.push(block);
            }
            _ => {}
        }
        match class {
            TokenClass::Open(_) => self.output.depth += 1,
            TokenClass::Close(_) => self.output.depth = self.output.depth.saturating_sub(1),
            TokenClass::Item(_) => {}
        }
        self.push(span, class, TokenMeaning::Mark(mark));
        Ok(())
    }

    /// Gives the role that the header from `start` on calls for. Only a name that is in no list or
    /// strand can be that of the block.
    fn classify_header(&mut self, start: usize) -> Result<Role, Diagnostic> {
        let terms = &self.output.terms[start..];
        let mut role = if matches!(terms, [TokenMeaning::Name(_, Role::Subject)]) {
            Role::Subject
        } else {
            Role::Function
        };
        let is_tie = |index: Option<usize>| {
            matches!(index.and_then(|index| terms.get(index)), Some(TokenMeaning::Mark('‿')))
        };
        let mut depth = 0;
        for (index, term) in terms.iter().enumerate() {
            let token = &mut self.output.tokens[start + index];
            match term {
                TokenMeaning::OpenBlock(_) => {
                    return Err(
                        Diagnostic::new("a header cannot hold a block").at(self.source, token.span)
                    );
                }
                TokenMeaning::Mark('·') => {
                    token.class = TokenClass::Item(self.vocabulary.roles[0])
                }
                TokenMeaning::Mark('(' | '⟨' | '[') => depth += 1,
                TokenMeaning::Mark(')' | '⟩' | ']') => depth -= 1,
                TokenMeaning::Name(_, own)
                    if depth == 0 && !is_tie(index.checked_sub(1)) && !is_tie(Some(index + 1)) =>
                {
                    role = role.max(*own)
                }
                _ => {}
            }
        }
        Ok(role)
    }

    #[inline]
    fn push(&mut self, span: Span, class: TokenClass, term: TokenMeaning) {
        self.output.tokens.push(Token { span, class });
        self.output.terms.push(term);
    }

    fn end_statement(&mut self) {
        let end = self.output.tokens.len();
        let start = std::mem::replace(&mut self.statement_start, end);
        self.output.statements.extend((start < end).then_some(start..end));
    }

    fn error(&self, span: Span, complaint: &str) -> Diagnostic {
        Diagnostic::new(format!("`{}` {complaint}", excerpt(self.source.slice(span))))
            .at(self.source, span)
    }
}

#[cfg(test)]
mod tests {
    use super::normalized;

    #[test]
    fn case_underscores_and_the_storing_of_accents_do_not_count_in_a_name() {
        assert_eq!(["_Ab_C_", "E\u{301}_T", "É_t"].map(normalized), ["abc", "ét", "ét"]);
    }
}
