//! The rules of an EBNF file, with each group, option and repetition made a rule of its own.

use std::rc::Rc;

use foldhash::HashMap;
use pest::Parser;
use pest::iterators::Pair;

use crate::lab::context_free::Nonterminal;
use crate::source::{Diagnostic, Source, Span, excerpt};

#[derive(pest_derive::Parser)]
#[grammar = "lab/ebnf/notation.pest"]
struct EbnfParser;

const MAX_MISTAKES: usize = 20;

const FORM: &str =
    "a rule is written `sum = sum \"+\" term | term`, and may use ( ) [ ] { } ? * and +";

#[derive(Clone, Debug)]
pub(super) enum EbnfSymbol {
    Rule(Nonterminal),
    /// A token in quotes.
    Quoted(String, Span),
    /// A name that no rule defines.
    Bare(String, Span),
}

type Alternatives = Vec<Vec<EbnfSymbol>>;

/// The first rule is the start. Those with names come before the others.
pub(super) struct EbnfDocument {
    pub names: Vec<String>,
    pub rules: Vec<Alternatives>,
}

struct EbnfReader<'a> {
    source: &'a Rc<Source>,
    numbers: HashMap<&'a str, Nonterminal>,
    document: EbnfDocument,
}

pub(super) fn read(source: &Rc<Source>) -> Result<EbnfDocument, Vec<Diagnostic>> {
    // Looking for the end of a comment that has none would read the rest of the file each time.
    for (open, close) in [("(*", "*)"), ("/*", "*/")] {
        let tail = source.text().rfind(close).unwrap_or(0);
        if source.text()[tail..].matches(open).count() > MAX_MISTAKES {
            return Err(vec![Diagnostic::new(format!(
                "{} has `{open}` without `{close}`",
                source.name()
            ))]);
        }
    }
    let pairs = EbnfParser::parse(Rule::grammar, source.text())
        .map_err(|error| vec![Diagnostic::new(error.to_string())])?;
    let (rules, strays): (Vec<_>, Vec<_>) = pairs
        .filter(|pair| pair.as_rule() != Rule::EOI)
        .partition(|pair| pair.as_rule() == Rule::rule);
    let document = EbnfDocument { names: Vec::new(), rules: Vec::new() };
    let mut reader = EbnfReader { source, numbers: HashMap::default(), document };
    for head in rules.iter().filter_map(|rule| rule.clone().into_inner().next()) {
        reader.numbers.entry(name(&head)).or_insert_with(|| {
            reader.document.names.push(name(&head).to_owned());
            reader.document.rules.push(Vec::new());
            reader.document.rules.len() - 1
        });
    }
    let stray = |pair: &Pair<'_, Rule>| {
        reader.mistake(pair, format!("`{}` is not EBNF", excerpt(pair.as_str().trim()))).help(FORM)
    };
    let mut mistakes: Vec<Diagnostic> = strays.iter().take(MAX_MISTAKES).map(stray).collect();
    if mistakes.is_empty() {
        mistakes.extend(
            rules.iter().filter_map(|rule| reader.rule(rule.clone()).err()).take(MAX_MISTAKES),
        );
        mistakes.extend(
            rules
                .is_empty()
                .then(|| Diagnostic::new(format!("{} has no rules", source.name())).help(FORM)),
        );
    }
    if mistakes.is_empty() { Ok(reader.document) } else { Err(mistakes) }
}

impl EbnfReader<'_> {
    /// A name that is defined twice has the alternatives of both rules.
    fn rule(&mut self, rule: Pair<'_, Rule>) -> Result<(), Diagnostic> {
        let mut parts = rule.into_inner();
        let head = parts.next().map_or(0, |head| self.numbers[name(&head)]);
        // What is finished of the innermost bracket, and the same for each bracket around it.
        let (mut alternatives, mut sequence, mut outer) = (Vec::new(), Vec::new(), Vec::new());
        for part in parts {
            match part.as_rule() {
                Rule::bar => alternatives.push(std::mem::take(&mut sequence)),
                Rule::open => outer.push((
                    part,
                    std::mem::take(&mut alternatives),
                    std::mem::take(&mut sequence),
                )),
                Rule::close => {
                    let matches = |(open, ..): &mut (Pair<'_, Rule>, _, _)| {
                        "()[]{}".contains(&[open.as_str(), part.as_str()].concat())
                    };
                    let (_, around, before) = outer
                        .pop_if(matches)
                        .ok_or_else(|| self.mistake(&part, "this closes no bracket"))?;
                    alternatives.push(std::mem::replace(&mut sequence, before));
                    let inside: Alternatives = std::mem::replace(&mut alternatives, around);
                    let group = match &inside[..] {
                        [only] if only.len() == 1 => only[0].clone(),
                        _ => self.add(inside),
                    };
                    sequence.push(self.repeated(group, part.as_str()));
                }
                Rule::repeat => {
                    let last = sequence.pop().ok_or_else(|| {
                        self.mistake(&part, "this follows nothing").help("a token goes in quotes")
                    })?;
                    sequence.push(self.repeated(last, part.as_str()));
                }
                Rule::string => {
                    let (quote, text) = part.as_str()[..part.as_str().len() - 1].split_at(1);
                    let text =
                        if quote == "'" { text.to_owned() } else { text.replace("\"\"", "\"") };
                    sequence
                        .extend((!text.is_empty()).then(|| EbnfSymbol::Quoted(text, span(&part))));
                }
                _ => sequence.extend(match self.numbers.get(name(&part)) {
                    Some(&number) => Some(EbnfSymbol::Rule(number)),
                    None => (name(&part) != "ε")
                        .then(|| EbnfSymbol::Bare(name(&part).to_owned(), span(&part))),
                }),
            }
        }
        if let Some((open, ..)) = outer.pop() {
            return Err(self.mistake(&open, "this is never closed"));
        }
        self.document.rules[head].extend(alternatives.into_iter().chain([sequence]));
        Ok(())
    }

    fn repeated(&mut self, symbol: EbnfSymbol, mark: &str) -> EbnfSymbol {
        let again = vec![EbnfSymbol::Rule(self.document.rules.len()), symbol.clone()];
        match mark {
            "?" | "]" => self.add(vec![Vec::new(), vec![symbol]]),
            "*" | "}" => self.add(vec![Vec::new(), again]),
            "+" => self.add(vec![vec![symbol], again]),
            _ => symbol,
        }
    }

    fn add(&mut self, alternatives: Alternatives) -> EbnfSymbol {
        self.document.rules.push(alternatives);
        EbnfSymbol::Rule(self.document.rules.len() - 1)
    }

    fn mistake(&self, pair: &Pair<'_, Rule>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at(self.source, span(pair))
    }
}

fn name<'a>(pair: &Pair<'a, Rule>) -> &'a str {
    let text = pair.as_str();
    text.strip_prefix('<').and_then(|text| text.strip_suffix('>')).unwrap_or(text)
}

fn span(pair: &Pair<'_, Rule>) -> Span {
    Span::new(pair.as_span().start(), pair.as_span().end())
}
