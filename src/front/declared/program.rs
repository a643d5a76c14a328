//! Cuts a text into words, and the words into statements.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use super::lexicon::{Lexicon, TokenKind};
use crate::dialect::Action;
use crate::dialect::manifest::TokenRule;
use crate::eval::BlockKind;
use crate::reduce::{Token, TokenClass};
use crate::scan::{Lexeme, after_shebang};
use crate::source::{Diagnostic, Source, Span, composed, excerpt};

/// A lexeme that will be a token.
#[derive(Clone, Copy)]
pub(crate) struct Word {
    pub lexeme: Lexeme,
    pub kind: TokenKind,
    pub bracket: Option<TokenClass>,
    /// For either end of a pair of brackets, the index of the other.
    pub partner: Option<u32>,
}

/// The indices of some consecutive words.
pub(super) type WordRange = Range<usize>;

/// A text that has been cut up. Its procedures keep it, since they are parsed when they are called.
pub(crate) struct Program {
    pub lexicon: Rc<Lexicon>,
    pub source: Rc<Source>,
    /// Without blanks, or the separators that part nothing.
    pub words: Vec<Word>,
    pub statements: Vec<WordRange>,
    /// Whether a bracket is still open at the end.
    is_unfinished: bool,
}

impl Program {
    pub fn read(lexicon: &Rc<Lexicon>, source: &Rc<Source>) -> Result<Rc<Program>, Diagnostic> {
        let program = Program {
            lexicon: lexicon.clone(),
            source: source.clone(),
            words: Vec::new(),
            statements: Vec::new(),
            is_unfinished: false,
        };
        let mut cutter =
            WordCutter { program, open: Vec::new(), procedures: 0, start: 0, separator: None };
        let (text, scanner) = (source.text(), lexicon.dialect.scanner());
        let mut position = after_shebang(text);
        while position < text.len() {
            let lexeme = scanner.lexeme_at(text, position);
            let lexeme =
                cutter.without_sign(lexeme.ok_or_else(|| scanner.unknown(source, position))?);
            let lexeme = lexicon.extension.recut(text, lexicon.dialect.rule(lexeme).kind, lexeme);
            cutter.take(lexeme)?;
            position = lexeme.span.end as usize;
        }
        if lexicon.has_breaks() {
            cutter.abandon_groups();
        }
        cutter.end_statement();
        cutter.program.is_unfinished = !cutter.open.is_empty();
        Ok(Rc::new(cutter.program))
    }

    /// The same, for a text that is to be run or drawn, and that the runtime may refuse as a whole.
    pub fn read_whole(
        lexicon: &Rc<Lexicon>,
        source: &Rc<Source>,
    ) -> Result<Rc<Program>, Diagnostic> {
        let program = Program::read(lexicon, source)?;
        lexicon.extension.check(&program).map(|()| program)
    }

    /// Whether a text ends inside a bracket, or inside a string that may take several lines.
    pub fn wants_more(lexicon: &Rc<Lexicon>, text: &str) -> bool {
        let error = match Program::read(lexicon, &Rc::new(Source::new("", text))) {
            Ok(program) => return program.is_unfinished,
            Err(error) => error,
        };
        let rest = error.location().map_or("", |place| &text[place.span.start as usize..]);
        let closed = String::from_iter(rest.chars().chain(['\n']).chain(rest.chars().next()));
        let lexeme = lexicon.dialect.scanner().lexeme_at(&closed, 0);
        lexeme.is_some_and(|lexeme| lexicon.kind(lexeme) == TokenKind::String)
    }

    pub fn is_prelude(&self) -> bool {
        self.lexicon.dialect.prelude().is_some_and(|own| Rc::ptr_eq(own, &self.source))
    }

    pub fn text(&self, word: usize) -> &str {
        self.source.slice(self.words[word].lexeme.span)
    }

    pub fn name(&self, word: usize) -> Cow<'_, str> {
        composed(self.text(word))
    }

    /// What the word's spelling stands for, or else its text.
    pub fn meaning(&self, word: usize) -> &str {
        self.lexicon.dialect.scanner().meaning(self.source.text(), self.words[word].lexeme)
    }

    pub fn keys(&self, word: usize) -> &TokenRule {
        self.lexicon.keys(self.words[word].lexeme)
    }

    /// `None` beyond either end.
    pub fn kind(&self, word: usize) -> Option<TokenKind> {
        self.words.get(word).map(|word| word.kind)
    }

    /// Some words must be given.
    pub fn span(&self, words: &WordRange) -> Span {
        self.words[words.start].lexeme.span.to(self.words[words.end - 1].lexeme.span)
    }

    /// The closer that belongs to an opener.
    pub fn closer(&self, word: usize) -> Option<usize> {
        self.words[word].partner.map(|partner| partner as usize).filter(|partner| *partner > word)
    }

    /// Whether the word opens a bracket that has this action.
    pub fn opens(&self, word: usize, action: Action) -> bool {
        matches!(self.words[word].bracket, Some(TokenClass::Open(bracket))
            if self.lexicon.bracket_action(bracket) == action)
    }

    pub fn opens_subscripts(&self, word: usize) -> bool {
        matches!(self.words[word].bracket, Some(TokenClass::Open(bracket))
            if self.lexicon.holds_subscripts(bracket))
    }

    /// Whether the word is either end of a procedure.
    pub fn bounds_procedure(&self, word: usize) -> bool {
        matches!(self.words[word].bracket, Some(TokenClass::Open(bracket) | TokenClass::Close(bracket))
            if self.lexicon.bracket_action(bracket) == Action::Procedure)
    }

    /// The first closer of a procedure that has no partner, or else the last such opener.
    pub fn unpaired_procedure_bracket(&self) -> Option<usize> {
        let is_unpaired =
            |word: &usize| self.words[*word].partner.is_none() && self.bounds_procedure(*word);
        let mut all = (0..self.words.len()).filter(is_unpaired);
        all.clone().find(|word| !self.opens(*word, Action::Procedure)).or_else(|| all.next_back())
    }

    /// Whether the word opens a bracket of statements.
    fn holds_code(&self, opener: usize) -> bool {
        self.opens(opener, Action::Procedure)
            || self.opens(opener, Action::Block)
            || self.words[opener].kind == TokenKind::Control
            || self.opens_control(opener)
    }

    /// Whether the word opens a bracket whose statements may not run.
    pub fn opens_control(&self, word: usize) -> bool {
        [Action::If, Action::While, Action::For, Action::Try]
            .iter()
            .any(|own| self.opens(word, *own))
    }

    /// What is inside the procedure that opens at this word, if one does.
    pub fn procedure(&self, word: usize) -> Option<WordRange> {
        Some(word + 1..self.closer(word).filter(|_| self.opens(word, Action::Procedure))?)
    }

    /// What the block that opens at this word is, by the tokens for operands that it has of its own.
    pub fn block_kind(&self, opener: usize) -> BlockKind {
        let is_inner =
            |word: usize| self.opens(word, Action::Block) || self.opens(word, Action::Procedure);
        let next = |word: &usize| {
            Some(self.closer(*word).filter(|_| is_inner(*word)).unwrap_or(*word) + 1)
        };
        let end = self.closer(opener).unwrap_or(opener);
        let words =
            std::iter::successors(Some(opener + 1), |word| (*word < end).then(|| next(word))?);
        let own = words.filter(|word| *word < end && self.kind(*word) == Some(TokenKind::Argument));
        let mentions = |meaning| own.clone().any(|word| self.meaning(word) == meaning);
        match (mentions("left-operand"), mentions("right-operand")) {
            (_, true) => BlockKind::Conjunction { immediate: false },
            (true, false) => BlockKind::Adverb { immediate: false },
            (false, false) => BlockKind::Function,
        }
    }

    /// The indices in `words`, without those inside its procedures.
    pub fn outer(&self, words: WordRange) -> impl Iterator<Item = usize> + Clone + '_ {
        let next = |word: &usize| Some(self.procedure(*word).map_or(word + 1, |inside| inside.end));
        let within = move |word: usize| (word < words.end).then_some(word);
        std::iter::successors(within(words.start), move |word| within(next(word)?))
    }

    /// The token of a word whose category needs no context.
    pub fn token(&self, word: usize) -> Result<Token, Diagnostic> {
        let Word { lexeme, bracket, .. } = self.words[word];
        let class = bracket.or(self.lexicon.dialect.rule(lexeme).category.map(TokenClass::Item));
        let missing =
            || Diagnostic::new("this token has no category").at(&self.source, lexeme.span);
        Ok(Token { span: lexeme.span, class: class.ok_or_else(missing)? })
    }

    /// Whether the word can be the last of a value.
    pub fn ends_value(&self, word: usize) -> bool {
        let Word { lexeme, kind, bracket, .. } = self.words[word];
        match kind {
            TokenKind::Number | TokenKind::String | TokenKind::Name | TokenKind::Argument => true,
            TokenKind::Bracket => matches!(bracket, Some(TokenClass::Close(_))),
            TokenKind::Primitive => {
                let category = self.lexicon.dialect.rule(lexeme).category;
                category.is_some_and(|category| self.lexicon.is_postfix(category))
            }
            _ => false,
        }
    }
}

struct WordCutter {
    program: Program,
    /// The openers that have not been closed.
    open: Vec<usize>,
    /// How many of them open procedures.
    procedures: usize,
    /// The first word of the current statement.
    start: usize,
    /// A separator that is a token if it turns out to stand between two statements.
    separator: Option<Word>,
}

impl WordCutter {
    /// In `x-1`, where the rule says so, the sign is a token by itself.
    fn without_sign(&self, lexeme: Lexeme) -> Lexeme {
        let Program { lexicon, source, words, .. } = &self.program;
        let (text, start) = (source.text(), lexeme.span.start as usize);
        let follows_value = || {
            words.last().is_some_and(|last| last.lexeme.span.end == lexeme.span.start)
                && self.program.ends_value(words.len() - 1)
        };
        if !lexicon.keys(lexeme).sign_needs_gap || !follows_value() {
            return lexeme;
        }
        let sign = &text[..text.ceil_char_boundary(start + 1)];
        lexicon
            .dialect
            .scanner()
            .lexeme_at(sign, start)
            .filter(|own| own.spelling.is_some())
            .unwrap_or(lexeme)
    }

    fn take(&mut self, lexeme: Lexeme) -> Result<(), Diagnostic> {
        let Program { lexicon, source, .. } = &self.program;
        let (kind, bracket) = (lexicon.kind(lexeme), lexicon.bracket(source.text(), lexeme));
        let word = Word { lexeme, kind, bracket, partner: None };
        match kind {
            TokenKind::Blank => {}
            TokenKind::Refused => {
                let reason = lexicon.keys(lexeme).message.as_deref().unwrap_or("is not supported");
                let message = format!("`{}` {reason}", excerpt(source.slice(lexeme.span)));
                return Err(Diagnostic::new(message).at(source, lexeme.span));
            }
            TokenKind::Separator => self.separate(word),
            TokenKind::Break => {
                self.abandon_groups();
                self.separate(Word { kind: TokenKind::Separator, ..word })
            }
            _ => self.add(word),
        }
        Ok(())
    }

    /// Leaves unclosed the brackets that are open within the current statement.
    fn abandon_groups(&mut self) {
        while self.open.pop_if(|opener| !self.program.holds_code(*opener)).is_some() {}
    }

    /// A separator ends a statement, but inside brackets it is a token if it has a category.
    fn separate(&mut self, word: Word) {
        let (Some(&opener), program) = (self.open.last(), &self.program) else {
            return self.end_statement();
        };
        if program.lexicon.dialect.rule(word.lexeme).category.is_none() {
            return;
        }
        let holds_code = program.holds_code(opener);
        let last = program.words.len() - 1;
        if program.lexicon.keys(word.lexeme).keep_empty && !holds_code {
            self.separator = None;
            self.program.words.push(word);
        } else if last != opener
            && !matches!(program.words[last].kind, TokenKind::Control | TokenKind::Separator)
        {
            self.separator = Some(word);
        }
    }

    fn add(&mut self, word: Word) {
        let closes = matches!(word.bracket, Some(TokenClass::Close(_)));
        let Program { words, lexicon, .. } = &mut self.program;
        words.extend(self.separator.take().filter(|_| !closes && word.kind != TokenKind::Control));
        if let [.., last] = &mut words[self.start..]
            && last.lexeme.rule == word.lexeme.rule
            && lexicon.keys(word.lexeme).lists
        {
            last.lexeme = Lexeme {
                span: last.lexeme.span.to(word.lexeme.span),
                spelling: None,
                ..last.lexeme
            };
            return;
        }
        let index = words.len();
        words.push(word);
        let is_of_procedure = self.program.bounds_procedure(index);
        if closes && let Some(opener) = self.opener(is_of_procedure) {
            let words = &mut self.program.words;
            (words[index].partner, words[opener].partner) =
                (Some(opener as u32), Some(index as u32));
        } else if matches!(word.bracket, Some(TokenClass::Open(_))) {
            self.open.push(index);
            self.procedures += usize::from(is_of_procedure);
        }
    }

    /// Takes the opener that a closer belongs to. Where lines end whatever is open, a slip in the
    /// brackets of one line is kept from spoiling the procedure around it.
    fn opener(&mut self, closes_procedure: bool) -> Option<usize> {
        let program = &self.program;
        let is_procedure = |opener: &mut usize| program.bounds_procedure(*opener);
        let is_strict = program.lexicon.has_breaks();
        if is_strict && closes_procedure && self.procedures > 0 {
            while self.open.pop_if(|opener| !is_procedure(opener)).is_some() {}
        }
        let mut opener =
            self.open.pop_if(|own| !is_strict || is_procedure(own) == closes_procedure)?;
        self.procedures -= usize::from(is_procedure(&mut opener));
        Some(opener)
    }

    fn end_statement(&mut self) {
        let end = self.program.words.len();
        self.program.statements.extend((self.start < end).then_some(self.start..end));
        self.start = end;
    }
}
