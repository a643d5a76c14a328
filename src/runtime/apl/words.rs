//! Cuts a source into words and statements, and looks inside each dfn for its class.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use super::executed::is_execute;
use super::lexicon::{AplKind, AplLexicon, AplRuleKind, BracketShape};
use super::primitives;
use crate::array::Class;
use crate::eval::Place;
use crate::primitive::reduce::INNER_BOUNDED;
use crate::scan::after_shebang;
use crate::source::{Diagnostic, Source, Span, composed};
use crate::table::Category;

/// How deep dfns may be nested, and the parentheses after a namespace's dot. A name is looked for
/// in each enclosing dfn, and such parentheses are classified again inside each namespace.
pub(super) const MAX_NESTING: usize = 1024;

/// A token that has no final category yet.
#[derive(Clone, Copy)]
pub(super) struct AplWord {
    pub span: Span,
    pub kind: AplKind,
    /// What the manifest gives it, if anything.
    pub category: Option<Category>,
}

/// A pair of braces. `open` and `close` are the indices of words.
pub(super) struct Dfn {
    pub open: usize,
    pub close: Option<usize>,
    parent: Option<usize>,
    pub class: Class,
    pub has_inner_dfn: bool,
    /// Whether it has a primitive that reaches its variables by name, as `⍎` does.
    pub is_reflective: bool,
    /// Whether it, or a dfn inside it, is reflective.
    pub is_exposed: bool,
}

/// A text that has been cut into words. Its dfns keep it, since they are parsed when they are called.
pub(super) struct AplProgram {
    pub lexicon: Rc<AplLexicon>,
    pub source: Rc<Source>,
    pub words: Vec<AplWord>,
    /// In the order of their opening braces.
    pub dfns: Vec<Dfn>,
    /// Whether the text ends inside a dfn, or inside what may be array notation.
    pub has_open_bracket: bool,
    /// Whether it has a `⍎`.
    pub executes: bool,
}

impl AplProgram {
    pub fn scan(
        lexicon: &Rc<AplLexicon>,
        source: &Rc<Source>,
    ) -> Result<Rc<AplProgram>, Diagnostic> {
        AplProgram::of(lexicon, source, words(lexicon, source.text()))
    }

    /// The same, but a system name that cannot run is taken for any other name.
    pub fn scan_to_draw(
        lexicon: &Rc<AplLexicon>,
        source: &Rc<Source>,
    ) -> Result<Rc<AplProgram>, Diagnostic> {
        let (dialect, mut words) = (&lexicon.dialect, words(lexicon, source.text()));
        for word in words.iter_mut().filter(|word| matches!(word.kind, AplKind::Invalid)) {
            let lexeme = dialect.scanner().lexeme_at(source.text(), word.span.start as usize);
            if lexeme.and_then(|own| AplRuleKind::of(&dialect.rule(own)))
                == Some(AplRuleKind::System)
            {
                word.kind = AplKind::Name;
            }
        }
        AplProgram::of(lexicon, source, words)
    }

    fn of(
        lexicon: &Rc<AplLexicon>,
        source: &Rc<Source>,
        words: Vec<AplWord>,
    ) -> Result<Rc<AplProgram>, Diagnostic> {
        let mut program = AplProgram {
            lexicon: lexicon.clone(),
            source: source.clone(),
            executes: words.iter().any(|word| is_execute(word.kind)),
            words,
            dfns: Vec::new(),
            has_open_bracket: false,
        };
        program.find_dfns()?;
        program.find_array_notation();
        Ok(Rc::new(program))
    }

    fn find_dfns(&mut self) -> Result<(), Diagnostic> {
        let mut unclosed: Vec<usize> = Vec::new();
        for (index, word) in self.words.iter().enumerate() {
            let parent = unclosed.last().copied();
            match (word.kind, parent.map(|parent| &mut self.dfns[parent])) {
                (AplKind::Open(BracketShape::Curly), _) if unclosed.len() == MAX_NESTING => {
                    return Err(too_deep("dfns").at(&self.source, word.span));
                }
                (AplKind::Open(BracketShape::Curly), outer) => {
                    if let Some(outer) = outer {
                        outer.has_inner_dfn = true;
                    }
                    unclosed.push(self.dfns.len());
                    self.dfns.push(Dfn::new(index, parent));
                }
                (AplKind::Close(BracketShape::Curly), Some(dfn)) => {
                    dfn.close = Some(index);
                    unclosed.pop();
                    if let (true, Some(outer)) = (dfn.is_exposed, dfn.parent) {
                        self.dfns[outer].is_exposed = true;
                    }
                }
                (kind, Some(dfn)) => dfn.notice(kind),
                (_, None) => {}
            }
        }
        Ok(())
    }

    /// Gives their own kinds to the separators and keys that are directly inside parentheses or
    /// square brackets. One that is never closed holds none, and so spoils only its own statement.
    fn find_array_notation(&mut self) {
        let mut unclosed: Vec<(BracketShape, Vec<usize>)> = Vec::new();
        for index in 0..self.words.len() {
            match (self.words[index].kind, unclosed.last_mut()) {
                (AplKind::Open(bracket), _) => unclosed.push((bracket, Vec::new())),
                (AplKind::Close(BracketShape::Curly), _) => {
                    while unclosed.pop().is_some_and(|(own, _)| own != BracketShape::Curly) {}
                }
                (AplKind::Close(bracket), Some((own, marks))) if *own == bracket => {
                    marks.iter().for_each(|mark| self.mark_notation(*mark));
                    unclosed.pop();
                }
                (
                    AplKind::Separator | AplKind::Guard,
                    Some((BracketShape::Round | BracketShape::Square, marks)),
                ) => marks.push(index),
                _ => {}
            }
        }
        self.has_open_bracket = !unclosed.is_empty();
    }

    fn mark_notation(&mut self, mark: usize) {
        let before = |count| mark.checked_sub(count).map(|word| self.words[word].kind);
        match [before(2), before(1), before(0)] {
            [.., Some(AplKind::Separator)] => self.words[mark].kind = AplKind::ItemSeparator,
            [
                Some(AplKind::Open(BracketShape::Round) | AplKind::ItemSeparator),
                Some(AplKind::Name),
                _,
            ] => {
                (self.words[mark - 1].kind, self.words[mark].kind) =
                    (AplKind::Key, AplKind::KeyColon);
            }
            _ => {}
        }
    }

    /// The dfn whose opening brace is this word.
    pub fn dfn_at(&self, open: usize) -> &Dfn {
        &self.dfns[self.dfns.partition_point(|dfn| dfn.open < open)]
    }

    pub fn everything(&self) -> Range<usize> {
        0..self.words.len()
    }

    /// The words in `range` but for those between braces.
    pub fn outermost(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let step = |&index: &usize| match self.words.get(index)?.kind {
            AplKind::Open(BracketShape::Curly) => self.dfn_at(index).close,
            _ => Some(index + 1),
        };
        std::iter::successors(Some(range.start), step).take_while(move |index| *index < range.end)
    }

    /// The pieces of `range` between the outermost separators for which `cuts` holds.
    pub fn cut(&self, range: Range<usize>, cuts: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
        let is_cut =
            |index: &usize| matches!(self.words[*index].kind, AplKind::Separator) && cuts(*index);
        let ends = self.outermost(range.clone()).filter(is_cut).chain([range.end]);
        let pieces =
            ends.scan(range.start, |start, end| Some(std::mem::replace(start, end + 1)..end));
        pieces.filter(|piece| !piece.is_empty()).collect()
    }

    pub fn statements(&self, range: Range<usize>) -> Vec<Range<usize>> {
        self.cut(range, |_| true)
    }

    pub fn is_dot(&self, word: usize) -> bool {
        matches!(self.words[word].kind, AplKind::Primitive(primitive) if primitive.means(&INNER_BOUNDED))
    }

    pub fn text(&self, word: usize) -> &str {
        self.source.slice(self.words[word].span)
    }

    pub fn span(&self, range: &Range<usize>) -> Span {
        self.words[range.start].span.to(self.words[range.end - 1].span)
    }

    pub fn name(&self, word: usize) -> Cow<'_, str> {
        normalised(self.text(word))
    }

    /// Why a statement cannot run, if that shows in its words. `words` are its outermost ones.
    pub fn check(&self, words: &[usize], in_dfn: bool) -> Result<(), Diagnostic> {
        let kind = |position: usize| words.get(position).map(|word| self.words[*word].kind);
        let refusal = match (kind(0), kind(1)) {
            (Some(AplKind::Argument(Place::SELF)), _) if !in_dfn => {
                "traditional functions are not supported: write a dfn, as in f←{⍵}"
            }
            (Some(AplKind::Guard), Some(AplKind::Name)) => {
                "control structures and classes are not supported: use guards, and :Namespace"
            }
            (
                Some(AplKind::Close(BracketShape::Round | BracketShape::Square)),
                Some(AplKind::Name),
            ) => {
                "system commands are not supported, and the only user commands are ]box and ]display"
            }
            _ => {
                let invalid =
                    words.iter().find(|word| matches!(self.words[**word].kind, AplKind::Invalid));
                return invalid.map_or(Ok(()), |word| Err(self.invalid(*word)));
            }
        };
        Err(Diagnostic::new(refusal).at(&self.source, self.words[words[0]].span))
    }

    fn invalid(&self, word: usize) -> Diagnostic {
        let (dialect, span) = (&self.lexicon.dialect, self.words[word].span);
        let (scanner, text) = (dialect.scanner(), self.source.text());
        let Some(lexeme) = scanner.lexeme_at(text, span.start as usize) else {
            return scanner.unknown(&self.source, span.start as usize);
        };
        let meaning = scanner.meaning(text, lexeme);
        let error = if AplRuleKind::of(&dialect.rule(lexeme)) == Some(AplRuleKind::Refused) {
            Diagnostic::new(meaning)
        } else {
            let known = primitives::all().map(|primitive| primitive.spelling);
            Diagnostic::new(format!("the system name {meaning} is not supported"))
                .suggest(meaning, known)
        };
        error.at(&self.source, span)
    }
}

impl Dfn {
    fn new(open: usize, parent: Option<usize>) -> Dfn {
        Dfn {
            open,
            close: None,
            parent,
            class: Class::Function,
            has_inner_dfn: false,
            is_reflective: false,
            is_exposed: false,
        }
    }

    fn notice(&mut self, kind: AplKind) {
        match kind {
            AplKind::Argument(Place::RIGHT_OPERAND) => self.class = Class::Conjunction,
            AplKind::Argument(Place::LEFT_OPERAND | Place::MODIFIER)
                if self.class == Class::Function =>
            {
                self.class = Class::Adverb;
            }
            AplKind::Primitive(primitive) if primitives::reflective(primitive).is_some() => {
                (self.is_reflective, self.is_exposed) = (true, true);
            }
            _ => {}
        }
    }

    /// The words between the braces; none if they are not closed.
    pub fn body(&self) -> Range<usize> {
        self.open + 1..self.close.unwrap_or(self.open + 1)
    }
}

pub(super) fn too_deep(what: &str) -> Diagnostic {
    Diagnostic::new(format!("{what} are nested more than {MAX_NESTING} deep"))
}

/// The one spelling of a name, however its accents and its deltas were typed.
pub(super) fn normalised(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        return name.into();
    }
    match composed(name) {
        name if name.contains('Δ') => name.replace('Δ', "∆").into(),
        name => name,
    }
}

fn words(lexicon: &AplLexicon, text: &str) -> Vec<AplWord> {
    let (mut words, mut position) = (Vec::new(), after_shebang(text));
    while position < text.len() {
        let Some(lexeme) = lexicon.dialect.scanner().lexeme_at(text, position) else {
            let span = Span::new(position, position + unknown_length(&text[position..]));
            words.push(AplWord { span, kind: AplKind::Invalid, category: None });
            position = span.end as usize;
            continue;
        };
        let (span, category) = (lexeme.span, lexicon.dialect.rule(lexeme).category);
        words.extend(lexicon.kind(lexeme, &text[span.range()]).map(|kind| AplWord {
            span,
            kind,
            category,
        }));
        position = span.end as usize;
    }
    words
}

/// An unclosed quote takes the rest of its line, and anything else one character.
fn unknown_length(rest: &str) -> usize {
    if rest.starts_with(['\'', '‘', '’']) {
        rest.find('\n').unwrap_or(rest.len())
    } else {
        rest.ceil_char_boundary(1)
    }
}
