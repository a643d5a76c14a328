//! The notation as it is written, with no name looked up yet.

use std::rc::Rc;

use pest::Parser;
use pest::iterators::{Pair, Pairs};

use super::advice::{self, HOW_TO_COMMENT, looks_like_comment};
use crate::source::{Diagnostic, Source, Span, excerpt};

#[derive(pest_derive::Parser)]
#[grammar = "table/notation.pest"]
struct TableParser;

/// A piece of the table's text, with its place.
#[derive(Clone, Copy, Debug)]
pub(super) struct TableWord<'a> {
    pub text: &'a str,
    pub span: Span,
    pub line: usize,
}

/// Names joined by dots.
#[derive(Clone, Debug)]
pub(super) struct List<'a> {
    pub whole: TableWord<'a>,
    pub names: Vec<TableWord<'a>>,
}

/// A bond, with two operands, or a bracket rule, with one or none.
pub(super) struct Production<'a> {
    pub whole: TableWord<'a>,
    pub operands: Vec<List<'a>>,
    pub result: List<'a>,
    pub action: Option<TableWord<'a>>,
    pub message: Option<String>,
}

/// The bonds of one strength.
#[derive(Default)]
pub(super) struct WrittenSection<'a> {
    pub bonds: Vec<Production<'a>>,
    /// The `@right` in it, if there is one.
    pub right: Option<TableWord<'a>>,
}

pub(super) struct BracketLine<'a> {
    pub whole: TableWord<'a>,
    pub open: String,
    pub close: String,
    pub action: Option<TableWord<'a>>,
    /// The `IDX` of `[IDX]`.
    pub category: Option<TableWord<'a>>,
    pub rules: Vec<Production<'a>>,
}

pub(super) struct Directive<'a> {
    pub keyword: TableWord<'a>,
    pub lists: Vec<List<'a>>,
    pub pairs: Vec<[List<'a>; 2]>,
}

pub(super) struct LawLine<'a> {
    pub sides: [String; 2],
    pub relation: TableWord<'a>,
    /// Names, and their category.
    pub variables: Vec<[List<'a>; 2]>,
}

/// All that a table file says.
#[derive(Default)]
pub(super) struct TableDocument<'a> {
    pub categories: Vec<TableWord<'a>>,
    /// A category's name with tokens for it, from its declaration or from `@tokens`.
    pub tokens: Vec<(TableWord<'a>, Vec<String>)>,
    pub macros: Vec<(TableWord<'a>, List<'a>)>,
    pub brackets: Vec<BracketLine<'a>>,
    pub directives: Vec<Directive<'a>>,
    pub laws: Vec<LawLine<'a>>,
    /// Strongest first.
    pub sections: Vec<WrittenSection<'a>>,
}

/// The mistakes found so far in one file.
pub(super) struct Mistakes<'a> {
    source: &'a Rc<Source>,
    found: Vec<Diagnostic>,
}

impl<'a> Mistakes<'a> {
    /// A file with more mistakes than this is probably no table at all.
    const LIMIT: usize = 50;

    pub(super) fn new(source: &'a Rc<Source>) -> Self {
        Mistakes { source, found: Vec::new() }
    }

    pub(super) fn is_full(&self) -> bool {
        self.found.len() >= Self::LIMIT
    }

    pub(super) fn report(&mut self, span: Span, diagnostic: Diagnostic) {
        if !self.is_full() {
            self.found.push(diagnostic.at(self.source, span));
        }
    }

    /// The mistakes in the order of the file.
    pub(super) fn finish(mut self) -> Vec<Diagnostic> {
        self.found.sort_by_key(|mistake| mistake.location().map(|location| location.span));
        if self.is_full() {
            self.found.push(Diagnostic::new(format!("stopped after {} mistakes", Self::LIMIT)));
        }
        self.found
    }
}

pub(super) fn read<'a>(text: &'a str, mistakes: &mut Mistakes<'_>) -> TableDocument<'a> {
    let mut document = TableDocument::default();
    let mut section = WrittenSection::default();
    let mut is_past_declarations = false;
    let mut offset = 0;
    for (index, text) in text.split('\n').chain([""]).enumerate() {
        let mut line = TableLine { text, offset, number: index + 1, mistakes };
        offset += text.len() + 1;
        let first_word = text.trim_start().split(|c: char| c == '⍝' || c.is_whitespace()).next();
        match first_word.unwrap_or_default() {
            "" => {
                is_past_declarations |= !document.categories.is_empty();
                document.close(std::mem::take(&mut section), mistakes);
            }
            word if index == 0 && word.starts_with("#!") => {}
            word if word.starts_with('@') => line.directive(&mut document, &mut section),
            word if word.starts_with("()") => line.short_brackets(&mut document),
            // With a colon before it, an `=` is a mistaken arrow.
            word if word.split_once('=').is_some_and(|(name, _)| !name.contains(':')) => {
                line.macros(&mut document)
            }
            _ if is_past_declarations => line.bonds(&mut section),
            _ => line.category(&mut document),
        }
    }
    document
}

impl<'a> TableDocument<'a> {
    fn close(&mut self, section: WrittenSection<'a>, mistakes: &mut Mistakes<'_>) {
        if !section.bonds.is_empty() {
            self.sections.push(section);
        } else if let Some(right) = section.right {
            let mistake = Diagnostic::new("`@right` is in a section with no bonds").help(
                "put it directly above its bonds; a blank or comment line starts a new section",
            );
            mistakes.report(right.span, mistake);
        }
    }
}

struct TableLine<'a, 'm, 's> {
    text: &'a str,
    offset: usize,
    number: usize,
    mistakes: &'m mut Mistakes<'s>,
}

impl<'a> TableLine<'a, '_, '_> {
    fn category(&mut self, document: &mut TableDocument<'a>) {
        let first_word = self.text.split_whitespace().next().unwrap_or_default();
        let advice = advice::on_category_name(first_word);
        let parts = self.parse(Rule::category_line, "category name", advice);
        if let Some(name) = parts.first().filter(|part| part.as_rule() == Rule::name) {
            document.categories.push(self.word(name));
            document.tokens.push((self.word(name), parts[1..].iter().map(unquote).collect()));
        }
    }

    fn macros(&mut self, document: &mut TableDocument<'a>) {
        for definition in
            self.parse(Rule::macro_line, "macro", "a macro is written `name=A.B`, with no blanks")
        {
            let [name, list] = first_parts(&mut definition.into_inner());
            document.macros.push((self.word(&name), self.list(list)));
        }
    }

    fn bonds(&mut self, section: &mut WrittenSection<'a>) {
        let bonds = self.parse(Rule::bond_line, "bond", "");
        section.bonds.extend(bonds.into_iter().map(|bond| self.production(bond)));
    }

    fn short_brackets(&mut self, document: &mut TableDocument<'a>) {
        const FORM: &str = "write `()` or `[IDX]`; longer brackets are declared with `@bracket`";
        for pair in self.parse(Rule::brackets_line, "bracket", FORM) {
            document.brackets.push(self.bracket(pair));
        }
    }

    fn directive(&mut self, document: &mut TableDocument<'a>, section: &mut WrittenSection<'a>) {
        for pair in self.parse(Rule::directive_line, "directive", "") {
            match pair.as_rule() {
                Rule::bracket_directive => document.brackets.push(self.bracket(pair)),
                Rule::law_directive => document.laws.push(self.law(pair)),
                Rule::tokens_directive => {
                    let mut parts = pair.into_inner();
                    let [name] = first_parts(&mut parts);
                    document
                        .tokens
                        .push((self.word(&name), parts.map(|part| unquote(&part)).collect()));
                }
                _ => match self.plain_directive(pair) {
                    Directive { keyword, lists, pairs }
                        if keyword.text == "@right" && lists.is_empty() && pairs.is_empty() =>
                    {
                        section.right = Some(keyword);
                    }
                    directive => document.directives.push(directive),
                },
            }
        }
    }

    fn law(&mut self, pair: Pair<'a, Rule>) -> LawLine<'a> {
        const FORM: &str = "variables are given a category, as in `f.g:F x:A`";
        let mut parts = pair.into_inner();
        let [left, relation, right] = first_parts(&mut parts);
        let variables = self.without_strays(parts, "variable", FORM).into_iter();
        let lists =
            |pair: Pair<'a, Rule>| first_parts(&mut pair.into_inner()).map(|list| self.list(list));
        LawLine {
            sides: [unquote(&left), unquote(&right)],
            relation: self.word(&relation),
            variables: variables.map(lists).collect(),
        }
    }

    fn plain_directive(&mut self, pair: Pair<'a, Rule>) -> Directive<'a> {
        let mut parts = pair.into_inner();
        let [keyword] = first_parts(&mut parts);
        let mut directive =
            Directive { keyword: self.word(&keyword), lists: Vec::new(), pairs: Vec::new() };
        for part in
            self.without_strays(parts, "argument", "a directive stands on a line of its own")
        {
            match part.as_rule() {
                Rule::pair => directive
                    .pairs
                    .push(first_parts(&mut part.into_inner()).map(|list| self.list(list))),
                _ => directive.lists.push(self.list(part)),
            }
        }
        directive
    }

    fn bracket(&mut self, pair: Pair<'a, Rule>) -> BracketLine<'a> {
        const FORM: &str = "a rule is written `CONTENT→RESULT`, where the content may be `*` for any or `()` for none";
        let whole = self.word(&pair);
        let (mut spellings, mut rules, mut action, mut category) =
            (Vec::new(), Vec::new(), None, None);
        for part in self.without_strays(pair.into_inner(), "bracket rule", FORM) {
            match part.as_rule() {
                Rule::action => action = Some(self.action(part)),
                Rule::enclosed => category = Some(self.word(&part)),
                Rule::bracket_rule => rules.push(self.production(part)),
                _ => spellings.push(unquote(&part)),
            }
        }
        let [open, close] =
            spellings.try_into().expect("the grammar gives a bracket two spellings");
        BracketLine { whole, open, close, action, category, rules }
    }

    fn production(&self, pair: Pair<'a, Rule>) -> Production<'a> {
        let whole = self.word(&pair);
        let (mut operands, mut action, mut message) = (Vec::new(), None, None);
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::list => operands.push(self.list(part)),
                Rule::action => action = Some(self.action(part)),
                Rule::string => message = Some(unquote(&part)),
                _ => {}
            }
        }
        let result = operands.pop().expect("the grammar ends a production with a list");
        Production { whole, operands, result, action, message }
    }

    fn action(&self, pair: Pair<'a, Rule>) -> TableWord<'a> {
        let [name] = first_parts(&mut pair.into_inner());
        self.word(&name)
    }

    fn list(&self, pair: Pair<'a, Rule>) -> List<'a> {
        List {
            whole: self.word(&pair),
            names: pair.into_inner().map(|name| self.word(&name)).collect(),
        }
    }

    fn word(&self, pair: &Pair<'a, Rule>) -> TableWord<'a> {
        let span = pair.as_span();
        TableWord {
            text: span.as_str(),
            span: Span::new(self.offset + span.start(), self.offset + span.end()),
            line: self.number,
        }
    }

    fn parse(&mut self, rule: Rule, what: &str, form: &str) -> Vec<Pair<'a, Rule>> {
        match TableParser::parse(rule, self.text) {
            Ok(pairs) => self.without_strays(pairs, what, form),
            Err(_) => {
                let span = Span::new(self.offset, self.offset + self.text.len());
                self.mistakes.report(span, Diagnostic::new(format!("malformed {what}")));
                Vec::new()
            }
        }
    }

    /// Reports each run of words that fit no rule, and returns the rest.
    fn without_strays(
        &mut self,
        pairs: Pairs<'a, Rule>,
        what: &str,
        form: &str,
    ) -> Vec<Pair<'a, Rule>> {
        let is_stray = |pair: &Pair<'a, Rule>| pair.as_rule() == Rule::stray;
        let mut pairs: Vec<_> = pairs.collect();
        for run in pairs.chunk_by(|a, b| is_stray(a) == is_stray(b)).filter(|run| is_stray(&run[0]))
        {
            let (first, last) = (&run[0], &run[run.len() - 1]);
            let text = &self.text[first.as_span().start()..last.as_span().end()];
            let span = self.word(first).span.to(self.word(last).span);
            let mistake = match what {
                "bond" => advice::malformed_bond(text, is_bond),
                _ => Diagnostic::new(format!("malformed {what} `{}`", excerpt(text)))
                    .help(if looks_like_comment(text) { HOW_TO_COMMENT } else { form }),
            };
            self.mistakes.report(span, mistake);
        }
        pairs.retain(|pair| !is_stray(pair));
        pairs
    }
}

fn is_bond(text: &str) -> bool {
    TableParser::parse(Rule::bond, text).is_ok_and(|bond| bond.as_str() == text)
}

fn first_parts<'a, const N: usize>(parts: &mut Pairs<'a, Rule>) -> [Pair<'a, Rule>; N] {
    std::array::from_fn(|_| parts.next().expect("the grammar requires this part"))
}

fn unquote(pair: &Pair<'_, Rule>) -> String {
    let text = pair.as_str();
    match pair.as_rule() {
        Rule::string => text[1..text.len() - 1].replace("\"\"", "\""),
        _ => text.to_owned(),
    }
}
