//! A statement of APL, as the driver sees it.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;

use super::classify::{AplSentence, spelling_of};
use super::lexicon::{AplKind, BracketShape};
use super::words::{AplProgram, Dfn, too_deep};
use crate::array::Class;
use crate::dialect::{Action, Dialect};
use crate::eval::Place;
use crate::front::driver::{
    BlockInput, Definition, NameKind, Names, Neighbours, Parsed, Passage, Unparsed,
};
use crate::reduce::{Token, TokenClass};
use crate::source::{Diagnostic, Source};
use crate::tree::{NodeId, NodeKind, Tree};

/// Some consecutive words that are parsed together.
pub(super) struct AplPhrase<'a> {
    pub program: &'a AplProgram,
    pub words: Range<usize>,
    /// The innermost one that holds it.
    pub dfn: Option<&'a Dfn>,
}

impl<'a> Unparsed for AplPhrase<'a> {
    type Notes = AplSentence<'a>;

    fn dialect(&self) -> &Dialect {
        &self.program.lexicon.dialect
    }

    fn source(&self) -> &Rc<Source> {
        &self.program.source
    }

    fn classify(
        &self,
        names: &mut impl Names,
    ) -> Result<(Vec<Token>, AplSentence<'a>), Diagnostic> {
        let program = self.program;
        let mut sentence = AplSentence::new(program, self.words.clone(), names);
        program.check(&sentence.words, sentence.is_in_dfn)?;
        if let Some(position) = sentence.too_deep {
            let span = program.words[sentence.words[position]].span;
            return Err(too_deep("the parentheses after a dot").at(&program.source, span));
        }
        sentence.link_assignments();
        Ok((sentence.tokens(names), sentence))
    }

    fn revise(&self, tokens: &mut [Token], sentence: &mut AplSentence<'a>, tree: &Tree) -> bool {
        sentence.learn(tokens, tree)
    }

    fn defines(&self, parsed: &Parsed<AplSentence<'a>>) -> Vec<Definition> {
        let (syntax, root) = (parsed.syntax(self), parsed.tree.root());
        // A default for the left argument says nothing of one that is given.
        let variables = parsed.notes.assignments().filter(|(name, _)| name != "⍺");
        let member = || {
            let target = syntax.assignment(root).filter(|own| own.function.is_none())?.target;
            let (space, name) = syntax.bond(target, Action::Member)?;
            let kind = if syntax.text(space) == "#." { NameKind::Global } else { NameKind::Member };
            let class = self.program.lexicon.class(parsed.tree[root].category);
            Some((kind, syntax.text(name).into(), class))
        };
        let variables = variables.map(|(name, class)| (NameKind::Variable, name.into(), class));
        variables.chain(member()).collect()
    }

    fn blocks(&self, parsed: Option<&Parsed<AplSentence<'a>>>) -> Vec<Passage<Self>> {
        let program = self.program;
        let given = parsed.map(|parsed| self.given_operands(parsed)).unwrap_or_default();
        let operands: HashMap<_, _> =
            given.into_iter().map(|(word, place, class)| ((word, place), class)).collect();
        let is_opener =
            |word: &usize| matches!(program.words[*word].kind, AplKind::Open(BracketShape::Curly));
        let inside = |open| {
            let dfn = program.dfn_at(open);
            let operand = |place| match operands.get(&(open, place)) {
                Some(class) => BlockInput::certain(spelling_of(place), *class),
                None => BlockInput::likely(spelling_of(place), Class::Function),
            };
            let parameters = vec![
                BlockInput::certain("⍵", Class::Data),
                BlockInput::certain("⍺", Class::Data),
                BlockInput::certain("∇", Class::Function),
                BlockInput::certain("∇∇", dfn.class),
                operand(Place::LEFT_OPERAND),
                operand(Place::RIGHT_OPERAND),
            ];
            Passage { parameters, ..passage(program, dfn.body(), Some(dfn)) }
        };
        program.outermost(self.words.clone()).filter(is_opener).map(inside).collect()
    }

    fn operands(&self, parsed: &Parsed<AplSentence<'a>>) -> Vec<(String, BlockInput)> {
        let program = self.program;
        let given = self.given_operands(parsed).into_iter();
        let named = given.filter(|(word, ..)| matches!(program.words[*word].kind, AplKind::Name));
        let operand = |(word, place, class)| {
            (program.name(word).into(), BlockInput::certain(spelling_of(place), class))
        };
        named.map(operand).collect()
    }

    fn neighbours(&self) -> Option<Neighbours<'_>> {
        let (program, lexicon) = (self.program, &self.program.lexicon);
        let all = self.dfn.map_or(program.everything(), Dfn::body);
        let brackets = self.dfn.map(|dfn| {
            let classes = [
                lexicon.opener(BracketShape::Curly, dfn.class),
                lexicon.closer(BracketShape::Curly),
            ];
            [(all.start - 1, classes[0]), (all.end, classes[1])]
                .map(|(word, class)| Token { span: program.words[word].span, class })
        });
        let before = self.separator((all.start..self.words.start).rev());
        let after = self.separator(self.words.end..all.end);
        let stand_in = lexicon.category(Class::Data);
        (brackets.is_some() || before.or(after).is_some()).then_some(Neighbours {
            brackets,
            before,
            after,
            stand_in,
            known: &lexicon.known_neighbours,
        })
    }
}

impl<'a> AplPhrase<'a> {
    /// The first of these words, if it is a separator and leads to a statement of the same tree.
    fn separator(&self, mut words: impl Iterator<Item = usize>) -> Option<Token> {
        let program = self.program;
        let is_separator = |word: usize| matches!(program.words[word].kind, AplKind::Separator);
        let joins = |word| is_separator(word) && (self.dfn.is_some() || program.text(word) != "\n");
        let first = words.next().filter(|word| joins(*word))?;
        words.find(|word| !joins(*word)).filter(|word| !is_separator(*word))?;
        fixed_token(program, first)
    }

    /// For each operand, the first word of its operator, which operand it is, and its class.
    fn given_operands(&self, parsed: &Parsed<AplSentence<'a>>) -> Vec<(usize, Place, Class)> {
        let (syntax, tree) = (parsed.syntax(self), &parsed.tree);
        let given = |operator: NodeId, place, operand: NodeId| match tree[operator].kind {
            NodeKind::Bracket { open: token, .. } | NodeKind::Leaf { token } => {
                let class = self.program.lexicon.class(tree[operand].category);
                Some((parsed.notes.words[token as usize], place, class))
            }
            NodeKind::Bond { .. } => None,
        };
        let found = tree.ids().filter_map(|node| {
            if let Some((operator, right)) = syntax.bond(node, Action::Operand) {
                return given(operator, Place::RIGHT_OPERAND, right);
            }
            let (left, rest) = syntax.bond(node, Action::Modify)?;
            let operator =
                syntax.bond(rest, Action::Operand).map_or(rest, |(operator, _)| operator);
            given(operator, Place::LEFT_OPERAND, left)
        });
        found.collect()
    }
}

/// The statements of a line or of a dfn, and the separators that are drawn between them.
pub(super) fn passage<'a>(
    program: &'a AplProgram,
    range: Range<usize>,
    dfn: Option<&'a Dfn>,
) -> Passage<AplPhrase<'a>> {
    let is_separator = |word: usize| matches!(program.words[word].kind, AplKind::Separator);
    // Only a line's end that stands between two statements is drawn.
    let is_idle = |word: usize| {
        program.text(word) == "\n"
            && (word == range.start || is_separator(word - 1) || word + 1 == range.end)
    };
    let separators = program.outermost(range.clone());
    let separators = separators.filter(|word| is_separator(*word) && !is_idle(*word));
    let statements = program.statements(range.clone()).into_iter();
    Passage {
        separators: separators.filter_map(|word| fixed_token(program, word)).collect(),
        ..Passage::of(statements.map(|words| AplPhrase { program, words, dfn }).collect())
    }
}

/// The token of a word whose category the manifest gives.
fn fixed_token(program: &AplProgram, word: usize) -> Option<Token> {
    let word = program.words[word];
    Some(Token { span: word.span, class: TokenClass::Item(word.category?) })
}
