//! A line of ayr, as the driver sees it.

use std::rc::Rc;

use super::classify::{Lexicon, Sentence};
use super::lower;
use super::program::{Kind, Program, Words};
use crate::array::{Class, Result};
use crate::dialect::Dialect;
use crate::eval::{Core, ExprId, Machine};
use crate::front::driver::{
    Definition, NameKind, Names, Neighbours, Parameter, Parsed, Passage, Runnable, Unparsed,
};
use crate::reduce::Token;
use crate::source::{Diagnostic, Location, Source};

/// Where a line stands, which decides what becomes of its value and its definitions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    TopLevel,
    /// In the block that opens at this word.
    Block(usize),
    EvaluatedInBlock,
}

/// The words between two line breaks that no block holds.
#[derive(Clone)]
pub(super) struct Line<'a> {
    pub lexicon: &'a Lexicon,
    pub program: &'a Rc<Program>,
    pub words: Words,
    pub setting: Setting,
}

impl Unparsed for Line<'_> {
    type Notes = Sentence;

    fn dialect(&self) -> &Dialect {
        &self.lexicon.dialect
    }

    fn source(&self) -> &Rc<Source> {
        &self.program.source
    }

    fn classify(&self, names: &mut impl Names) -> Result<(Vec<Token>, Sentence), Diagnostic> {
        let is_in_block = self.setting != Setting::TopLevel;
        self.lexicon.classify(self.program, self.words.clone(), is_in_block, names)
    }

    fn defines(&self, parsed: &Parsed<Sentence>) -> Vec<Definition> {
        let syntax = parsed.syntax(self);
        let definition = |node| {
            let word = parsed.notes.words[syntax.token(syntax.bond(node, "define")?.0)?];
            let is_function = self.lexicon.is_function(parsed.tree[node].category);
            let class = if is_function { Class::Function } else { Class::Data };
            Some((NameKind::Variable, self.program.text(word as usize).into(), class))
        };
        parsed.tree.ids().filter_map(definition).collect()
    }

    fn blocks(&self, _: Option<&Parsed<Sentence>>) -> Vec<Passage<Self>> {
        let program = self.program;
        let inside = |opener| {
            let line = |words| Line { words, setting: Setting::Block(opener), ..*self };
            let statements: Vec<Line> = program.lines(program.body(opener)).map(line).collect();
            let later = statements.iter().skip(1);
            Passage {
                separators: later.filter_map(|line| self.token(line.words.start - 1)).collect(),
                statements,
                parameters: ["x", "y"].map(|name| Parameter::certain(name, Class::Data)).into(),
            }
        };
        let next = |word: &usize| Some(program.after(*word)).filter(|next| *next < self.words.end);
        let outermost = std::iter::successors(Some(self.words.start), next);
        let is_opener = |word: &usize| matches!(program.words[*word].kind, Kind::OpenBlock { .. });
        outermost.filter(is_opener).map(inside).collect()
    }

    fn neighbours(&self) -> Option<Neighbours> {
        let Setting::Block(opener) = self.setting else {
            return None;
        };
        let body = self.program.body(opener);
        let is_code = |word: usize| !matches!(self.program.words[word].kind, Kind::Break);
        let has_earlier = (body.start..self.words.start).rev().any(is_code);
        let has_later = (self.words.end..body.end).any(is_code);
        Some(Neighbours {
            brackets: Some([self.token(opener)?, self.token(body.end)?]),
            before: has_earlier.then(|| self.token(self.words.start - 1)).flatten(),
            after: has_later.then(|| self.token(self.words.end)).flatten(),
            stand_in: self.lexicon.data,
        })
    }
}

impl Runnable for Line<'_> {
    fn lower(
        &self,
        parsed: &Parsed<Sentence>,
        machine: &mut Machine,
        core: &mut Core,
    ) -> Result<ExprId> {
        Ok(lower::line(self, parsed, machine, core)?)
    }
}

impl Line<'_> {
    pub fn location(&self) -> Location {
        let words = &self.program.words[self.words.clone()];
        Location {
            source: self.program.source.clone(),
            span: words[0].span.to(words[words.len() - 1].span),
        }
    }

    /// Whether it has a condition, and so takes the next line for its else.
    pub fn is_conditional(&self, names: &mut impl Names) -> Result<bool> {
        let words = &self.program.words[self.words.clone()];
        let is_definition =
            self.setting == Setting::TopLevel && matches!(words[0].kind, Kind::Name);
        let has_colon = words
            .iter()
            .skip(if is_definition { 2 } else { 0 })
            .any(|word| matches!(word.kind, Kind::Colon));
        Ok(has_colon && self.classify(names)?.1.is_conditional)
    }

    /// The token of a bracket or a line break.
    fn token(&self, word: usize) -> Option<Token> {
        self.lexicon.token(self.program, self.program.words[word], false).ok()
    }
}
