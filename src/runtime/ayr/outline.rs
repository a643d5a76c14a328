//! The tokens of a whole program, with the insides of its blocks, found without running it.

use foldhash::HashMap;

use super::classify::{Language, Sentence};
use super::lower::is_function;
use super::program::{Kind, Program, Words};
use crate::array::Class;
use crate::front::lower::Syntax;
use crate::reduce::{Token, TokenClass};
use crate::source::Diagnostic;

type Classes<'a> = HashMap<&'a str, Class>;

/// A block runs after it is written, so it is taken to see every definition of the program.
pub(super) fn statements(
    language: &Language,
    program: &Program,
    class: &dyn Fn(&str) -> Option<Class>,
) -> Result<Vec<Vec<Token>>, Diagnostic> {
    let mut outliner = Outliner {
        language,
        program,
        class,
        globals: Classes::default(),
        locals: Classes::default(),
    };
    let lines = program.lines(program.all());
    let sentences: Vec<Sentence> =
        lines.map(|line| outliner.sentence(line, false)).collect::<Result<_, _>>()?;
    let sentences = sentences.into_iter();
    sentences.map(|sentence| outliner.expand(sentence)).collect()
}

struct Outliner<'a> {
    language: &'a Language,
    program: &'a Program,
    class: &'a dyn Fn(&str) -> Option<Class>,
    globals: Classes<'a>,
    locals: Classes<'a>,
}

enum Pending {
    Token(Token),
    /// The inside of the block that opens at this word.
    Block(usize),
}

impl Outliner<'_> {
    /// Classifies a line, and takes note of what it defines.
    fn sentence(&mut self, line: Words, is_in_block: bool) -> Result<Sentence, Diagnostic> {
        let (language, program) = (self.language, self.program);
        let class = |name: &str| {
            let defined = self.locals.get(name).or(self.globals.get(name));
            defined.copied().or_else(|| (self.class)(name))
        };
        let sentence = language.classify(program, line.clone(), is_in_block, class)?;
        let defined = match is_in_block {
            true => &mut self.locals,
            false => &mut self.globals,
        };
        for (token, &word) in sentence.tokens.iter().zip(&sentence.words) {
            if token.class == TokenClass::Item(language.target) {
                defined.insert(program.text(word as usize), Class::Data);
            }
        }
        if sentence.is_definition && defines_function(language, program, &sentence) {
            defined.insert(program.text(line.start), Class::Function);
        }
        Ok(sentence)
    }

    fn expand(&mut self, sentence: Sentence) -> Result<Vec<Token>, Diagnostic> {
        self.locals.clear();
        let (program, mut tokens) = (self.program, Vec::with_capacity(sentence.tokens.len()));
        let mut pending: Vec<Pending> = pieces(program, sentence).rev().collect();
        while let Some(next) = pending.pop() {
            let opener = match next {
                Pending::Block(opener) => opener,
                Pending::Token(token) => {
                    tokens.push(token);
                    continue;
                }
            };
            let first = pending.len();
            for line in program.lines(program.body(opener)) {
                if pending.len() > first {
                    let separator = program.words[line.start - 1];
                    pending.push(Pending::Token(self.language.token(program, separator, false)?));
                }
                pending.extend(pieces(program, self.sentence(line, true)?));
            }
            pending[first..].reverse();
        }
        Ok(tokens)
    }
}

fn pieces(program: &Program, sentence: Sentence) -> impl DoubleEndedIterator<Item = Pending> {
    let tokens = sentence.tokens.into_iter().zip(sentence.words);
    tokens.flat_map(|(token, word)| {
        let opens = matches!(program.words[word as usize].kind, Kind::OpenBlock { .. });
        let inside = opens.then_some(Pending::Block(word as usize));
        std::iter::once(Pending::Token(token)).chain(inside)
    })
}

fn defines_function(language: &Language, program: &Program, sentence: &Sentence) -> bool {
    let (table, source) = (language.dialect.table(), &program.source);
    let reduced = language.dialect.reduce(source, &sentence.tokens);
    reduced.is_ok_and(|ref tree| is_function(language, Syntax { table, tree, source }, tree.root()))
}
