//! A grammar that someone wrote, over the tokens of a table.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use foldhash::HashMap;

use super::syntax::{self, EbnfDocument, EbnfSymbol};
use crate::lab::context_free::{Letter, Nonterminal, RightHandSide, Rules};
use crate::reduce::{TableLexicon, TokenClass};
use crate::source::{Diagnostic, Source, excerpt};
use crate::table::Table;

/// The recogniser keeps a little for each rule, and the search for each pair of letters.
const MAX_RULES: usize = 100_000;
const MAX_LETTERS: usize = 10_000;

/// Some tokens that neither the table nor the grammar tells apart.
pub(super) struct TokenSet<'t> {
    pub class: TokenClass,
    pub spellings: Vec<&'t str>,
}

pub(crate) struct Specification<'t> {
    pub(super) table: &'t Table,
    pub(super) lexicon: TableLexicon<'t>,
    /// Of the first nonterminals. The others stand for parts of rules, and make no group.
    pub(super) names: Vec<String>,
    pub(super) rules: Rules,
    /// For each letter.
    pub(super) terminals: Vec<TokenSet<'t>>,
}

impl<'t> Specification<'t> {
    /// Reads a grammar. With `only`, it and the table are confined to those tokens and categories.
    pub(crate) fn read(
        table: &'t Table,
        source: &Rc<Source>,
        only: Option<&[String]>,
    ) -> Result<Self, Vec<Diagnostic>> {
        let EbnfDocument { names, rules: written } = syntax::read(source)?;
        let mut builder = SpecificationBuilder {
            table,
            source,
            names: &names,
            lexicon: TableLexicon::new(table),
            rules: Rules { bodies: vec![Vec::new(); written.len()], start: 0 },
            heads: spellings(table).map(|spelling| (spelling, BTreeSet::new())).collect(),
            stand_ins: HashMap::default(),
            mistakes: Vec::new(),
        };
        let mut empty = Vec::new();
        for (head, alternatives) in written.iter().enumerate() {
            empty.extend(alternatives.iter().any(Vec::is_empty).then_some(head));
            alternatives.iter().for_each(|symbols| builder.alternative(head, symbols));
        }
        let allowed: Option<BTreeSet<&str>> = only.map(|words| {
            let unknown = |word: &String| {
                Diagnostic::new(format!(
                    "`{word}` is no category or token of {}",
                    table.source().name()
                ))
            };
            let found = words
                .iter()
                .map(|word| builder.meaning(word, true).ok_or_else(|| unknown(word)))
                .collect::<Vec<_>>();
            found
                .into_iter()
                .filter_map(|tokens| tokens.map_err(|error| builder.mistakes.push(error)).ok())
                .flatten()
                .collect()
        });
        let SpecificationBuilder { lexicon, mut rules, heads, mut mistakes, .. } = builder;
        let terminals = add_letters(table, &lexicon, &mut rules, &heads, allowed.as_ref());
        if rules.bodies.len() > MAX_RULES || terminals.len() > MAX_LETTERS {
            mistakes.push(Diagnostic::new(format!("{} is too large to search", source.name())));
        }
        if !mistakes.is_empty() {
            return Err(mistakes);
        }
        rules.allow_empty(empty);
        Ok(Specification { table, lexicon, names, rules, terminals })
    }

    /// The grammar of the table's bonds and brackets, without their strengths, in the same letters.
    pub(super) fn bonds(&self) -> Rules {
        let (table, letters) = (self.table, || (0..).zip(&self.terminals));
        let bonds = table.cells().map(|(left, right, cell)| (left, right, cell.result));
        let items = letters().filter_map(|(letter, terminal)| match terminal.class {
            TokenClass::Item(category) => Some((letter, category)),
            _ => None,
        });
        let mut rules = Rules::of_bonds(table, bonds, items);
        for bracket in table.brackets() {
            let [open, close] = [&table[bracket].open, &table[bracket].close].map(|spelling| {
                let own = letters().filter(|(_, terminal)| terminal.spellings == [spelling]);
                rules.add(own.map(|(letter, _)| RightHandSide::Letter(letter)).collect())
            });
            let mut rests: BTreeMap<usize, Vec<RightHandSide>> = BTreeMap::new();
            for content in table.categories().map(Some).chain([None]) {
                if let Some(result) =
                    table.enclose(bracket, content).filter(|&result| !table.is_error(result))
                {
                    let rest = content.map_or(RightHandSide::Unit(close), |content| {
                        RightHandSide::Pair(content.index(), close)
                    });
                    rests.entry(result.index()).or_default().push(rest);
                }
            }
            for (result, bodies) in rests {
                let rest = rules.add(bodies);
                rules.bodies[result].push(RightHandSide::Pair(open, rest));
            }
        }
        rules
    }
}

/// Every token and bracket, in the order of declaration, with repeats.
fn spellings(table: &Table) -> impl Iterator<Item = &str> {
    let tokens = table.categories().flat_map(|category| &table.declaration(category).tokens);
    tokens
        .chain(table.brackets().flat_map(|bracket| [&table[bracket].open, &table[bracket].close]))
        .map(String::as_str)
}

/// Makes one letter of all the tokens of a category that the same rules derive.
fn add_letters<'t>(
    table: &'t Table,
    lexicon: &TableLexicon<'t>,
    rules: &mut Rules,
    heads: &HashMap<&'t str, BTreeSet<Nonterminal>>,
    allowed: Option<&BTreeSet<&str>>,
) -> Vec<TokenSet<'t>> {
    let (mut terminals, mut letters): (Vec<TokenSet<'t>>, HashMap<_, usize>) = Default::default();
    for spelling in
        spellings(table).filter(|spelling| allowed.is_none_or(|allowed| allowed.contains(spelling)))
    {
        let Some(class) = lexicon.class_of(spelling) else { continue };
        let letter = *letters.entry((class, &heads[spelling])).or_insert_with(|| {
            heads[spelling].iter().for_each(|&head| {
                rules.bodies[head].push(RightHandSide::Letter(terminals.len() as Letter))
            });
            terminals.push(TokenSet { class, spellings: Vec::new() });
            terminals.len() - 1
        });
        let known = &mut terminals[letter].spellings;
        if known.last() != Some(&spelling) {
            known.push(spelling);
        }
    }
    terminals
}

struct SpecificationBuilder<'a, 't> {
    table: &'t Table,
    source: &'a Rc<Source>,
    names: &'a [String],
    lexicon: TableLexicon<'t>,
    rules: Rules,
    /// For each token, the nonterminals that derive it directly.
    heads: HashMap<&'t str, BTreeSet<Nonterminal>>,
    /// A nonterminal for each terminal that a longer alternative has, and whether it was quoted.
    stand_ins: HashMap<(String, bool), Nonterminal>,
    mistakes: Vec<Diagnostic>,
}

impl<'t> SpecificationBuilder<'_, 't> {
    fn alternative(&mut self, head: Nonterminal, symbols: &[EbnfSymbol]) {
        let body = match symbols {
            [] => return,
            [EbnfSymbol::Rule(only)] => RightHandSide::Unit(*only),
            [terminal] => return self.derive(head, terminal),
            [before @ .., last] => {
                let parts: Vec<Nonterminal> =
                    before.iter().map(|symbol| self.nonterminal(symbol)).collect();
                let first = parts[1..].iter().fold(parts[0], |left, &right| {
                    self.rules.add(vec![RightHandSide::Pair(left, right)])
                });
                RightHandSide::Pair(first, self.nonterminal(last))
            }
        };
        self.rules.bodies[head].push(body);
    }

    fn nonterminal(&mut self, symbol: &EbnfSymbol) -> Nonterminal {
        let key = match symbol {
            EbnfSymbol::Rule(rule) => return *rule,
            EbnfSymbol::Quoted(text, _) => (text.clone(), true),
            EbnfSymbol::Bare(text, _) => (text.clone(), false),
        };
        if let Some(&known) = self.stand_ins.get(&key) {
            return known;
        }
        let stand_in = self.rules.add(Vec::new());
        self.derive(stand_in, symbol);
        self.stand_ins.insert(key, stand_in);
        stand_in
    }

    /// Lets a nonterminal derive the tokens that a terminal stands for.
    fn derive(&mut self, head: Nonterminal, terminal: &EbnfSymbol) {
        const MAX_MISTAKES: usize = 20;
        let (EbnfSymbol::Quoted(text, span) | EbnfSymbol::Bare(text, span)) = terminal else {
            return;
        };
        let (is_bare, table) =
            (matches!(terminal, EbnfSymbol::Bare(..)), self.table.source().name());
        let mistake = match self.meaning(text, is_bare) {
            Some(tokens) if !tokens.is_empty() => {
                return tokens
                    .into_iter()
                    .for_each(|token| _ = self.heads.entry(token).or_default().insert(head));
            }
            _ if self.mistakes.len() == MAX_MISTAKES => return,
            Some(_) => Diagnostic::new(format!(
                "the category {text} has no tokens, so it cannot be a terminal"
            ))
            .help("give it a rule"),
            None if is_bare => Diagnostic::new(format!(
                "`{}` is neither a rule, nor a category or token of {table}",
                excerpt(text)
            ))
            .suggest(
                text,
                self.names.iter().map(String::as_str).chain(self.table.category_names()),
            ),
            None => Diagnostic::new(format!("`{}` is not a token of {table}", excerpt(text)))
                .help("name its category without quotes, or declare it in the table"),
        };
        self.mistakes.push(mistake.at(self.source, *span));
    }

    /// The tokens that a word stands for: those of a category, or itself.
    fn meaning(&self, word: &str, may_be_category: bool) -> Option<Vec<&'t str>> {
        match self.table.category(word).filter(|_| may_be_category) {
            Some(category) => {
                Some(self.table.declaration(category).tokens.iter().map(String::as_str).collect())
            }
            None => self.heads.get_key_value(word).map(|(&token, _)| vec![token]),
        }
    }
}

/// The grammar by itself, for a test that sets it against more than a table.
#[cfg(test)]
impl<'t> Specification<'t> {
    /// Random sentences, as tokens, of about the given lengths.
    pub(crate) fn samples(
        &self,
        lengths: impl Iterator<Item = usize>,
        random: &mut fastrand::Rng,
    ) -> Vec<Vec<&'t str>> {
        let sampler = crate::lab::context_free::Sampler::new(&self.rules);
        let spelled = |sentence: Vec<Letter>| {
            sentence
                .iter()
                .map(|&letter| self.terminals[usize::from(letter)].spellings[0])
                .collect()
        };
        lengths.filter_map(|length| sampler.sample(length, random)).map(spelled).collect()
    }

    /// Each named rule of a derivation of some tokens, with the tokens that it covers.
    pub(crate) fn derive(&self, tokens: &[&str]) -> Option<Vec<(&str, std::ops::Range<usize>)>> {
        let letter = |token| {
            (0..)
                .zip(&self.terminals)
                .find(|(_, terminal)| terminal.spellings.contains(token))
                .map(|found| found.0)
        };
        let sentence: Vec<Letter> = tokens.iter().map(letter).collect::<Option<_>>()?;
        let [derivation, _] =
            crate::lab::context_free::Chart::new(&self.rules).parse(&sentence, |_, _| false);
        Some(
            derivation?
                .into_iter()
                .filter_map(|(rule, stretch)| Some((self.names.get(rule)?.as_str(), stretch)))
                .collect(),
        )
    }
}
