//! Classifies a whole source without running it, so that its lines can be drawn.
//!
//! A dfn's body is classified after all the statements around it, as it would be when called.

use std::ops::Range;

use foldhash::HashMap;

use super::classify::{Names, Sentence};
use super::lexicon::{Bracket, Kind};
use super::session::Session;
use super::words::Program;
use crate::array::{Class, Value};
use crate::eval::{Machine, Place};
use crate::reduce::{Token, TokenClass};
use crate::source::Diagnostic;

/// The tokens of each line, a dfn being one line however many it takes.
pub(super) fn lines(program: &Program, machine: &Machine) -> Result<Vec<Vec<Token>>, Diagnostic> {
    let mut preview = Preview {
        program,
        machine,
        dfn: None,
        defined: HashMap::default(),
        members: HashMap::default(),
        classes: program.words.iter().map(|word| word.category.map(TokenClass::Item)).collect(),
    };
    preview.classify(program.everything())?;
    for (index, dfn) in program.dfns.iter().enumerate() {
        preview.dfn = Some(index);
        preview.classify(dfn.body())?;
    }
    let lines = program.cut(program.everything(), |word| program.text(word) == "\n");
    Ok(lines.into_iter().map(|line| preview.tokens(line)).collect())
}

struct Preview<'a> {
    program: &'a Program,
    machine: &'a Machine,
    /// The dfn whose statements are being classified.
    dfn: Option<usize>,
    defined: HashMap<Option<usize>, HashMap<String, Class>>,
    members: HashMap<String, Class>,
    /// For each word.
    classes: Vec<Option<TokenClass>>,
}

impl Preview<'_> {
    fn classify(&mut self, range: Range<usize>) -> Result<(), Diagnostic> {
        let program = self.program;
        for statement in program.statements(range) {
            let mut sentence = Sentence::new(program, statement, self);
            let outcome = sentence.reduce(self);
            // A failure to reduce is for the drawing to report, with the pieces that were left.
            if sentence.tokens.is_empty() {
                return outcome.map(drop);
            }
            if let Ok(tree) = outcome {
                let (syntax, root) = (sentence.syntax(&tree), tree.root());
                let member = || {
                    syntax.bond(syntax.bond(syntax.bond(root, "assign")?.0, "target")?.0, "member")
                };
                if let Some((_, name)) = member() {
                    self.members.insert(
                        syntax.text(name).into(),
                        program.lexicon.class(tree[root].category),
                    );
                }
            }
            let assigned = sentence.assignments().map(|(name, class)| (name.into_owned(), class));
            self.defined.entry(self.dfn).or_default().extend(assigned);
            for (word, token) in sentence.words.iter().zip(&sentence.tokens) {
                self.classes[*word] = Some(token.class);
            }
        }
        Ok(())
    }

    fn tokens(&self, line: Range<usize>) -> Vec<Token> {
        let words = &self.program.words;
        let kind = |word: usize| words.get(word).map(|word| word.kind);
        // Only a line's end that stands between two statements is drawn.
        let is_idle = |word: usize| {
            self.program.text(word) == "\n"
                && (matches!(kind(word - 1), Some(Kind::Open(Bracket::Curly) | Kind::Separator))
                    || matches!(kind(word + 1), Some(Kind::Close(Bracket::Curly))))
        };
        let token =
            |word: usize| Some(Token { span: words[word].span, class: self.classes[word]? });
        line.filter(|word| !is_idle(*word)).filter_map(token).collect()
    }

    fn own(&self, dfn: Option<usize>, name: &str) -> Option<Class> {
        self.defined.get(&dfn)?.get(name).copied()
    }
}

impl Names for Preview<'_> {
    fn in_dfn(&self) -> bool {
        self.dfn.is_some()
    }

    fn class(&mut self, name: &str) -> Class {
        let mut scopes = std::iter::successors(Some(self.dfn), |dfn| {
            dfn.map(|dfn| self.program.dfns[dfn].parent)
        });
        let global = || self.machine.global_value(name).map_or(Class::Unset, Value::class);
        scopes.find_map(|dfn| self.own(dfn, name)).unwrap_or_else(global)
    }

    /// Operands are taken for functions, and the left argument for an array, as they mostly are.
    fn argument(&mut self, place: Place) -> Class {
        match place {
            Place::RIGHT | Place::LEFT => Class::Data,
            Place::MODIFIER => self.dfn.map_or(Class::Adverb, |dfn| self.program.dfns[dfn].class),
            _ => Class::Function,
        }
    }

    fn space(&mut self, kind: Kind, _: &str) -> Option<Value> {
        matches!(kind, Kind::Niladic(niladic) if niladic.about.spelling == "#")
            .then(|| self.machine.state::<Session>().root.clone())
    }

    fn member(&mut self, space: Option<&Value>, name: &str) -> (Class, Option<Value>) {
        let global = || self.own(None, name).or(self.machine.global_value(name).map(Value::class));
        let elsewhere = || self.machine.state::<Session>().operations.get(name).copied();
        let class = self
            .members
            .get(name)
            .copied()
            .or_else(|| if space.is_some() { global() } else { elsewhere() });
        (class.unwrap_or(Class::Unset), None)
    }
}
