//! The tokens of two tables, paired off, so that one expression can be put to both.

use foldhash::HashMap;
use serde::Serialize;

use super::grammar::{Fit, Grammar, best_spelling, unspelled};
use crate::reduce::{Order, TokenClass, reduce_fragment};
use crate::table::{BracketId, Category, Table};
use crate::tree::Tree;

/// How the tokens of two tables are paired.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Matching {
    /// A token stands for itself
    Tokens,
    /// A token stands for those of the same @role
    Roles,
}

/// An index into [`Alphabet::symbols`].
pub(super) type SymbolId = usize;

/// A kind of token, as each of the two sides has it.
pub(super) struct Symbol<'a> {
    /// `None` on a side that lacks it.
    pub classes: [Option<TokenClass>; 2],
    pub spellings: [Vec<&'a str>; 2],
}

pub(super) struct Alphabet<'a> {
    grammars: [&'a Grammar<'a>; 2],
    matching: Matching,
    pub symbols: Vec<Symbol<'a>>,
    /// Each opener with its closer.
    pub brackets: Vec<[SymbolId; 2]>,
}

/// How unlike an everyday expression a witness is. The least is the best to show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Oddness {
    /// Whether it has no array or function, like a lone `⋄`, in a language that has them.
    pub is_degenerate: bool,
    /// How many of its tokens are not arrays, functions or their modifiers.
    marks: usize,
    lacks_array: bool,
    tokens: usize,
}

impl Matching {
    /// Tokens, unless the tables share roles and each has a category that the other cannot spell.
    pub(super) fn suited_to([first, second]: [&Grammar<'_>; 2]) -> Matching {
        let is_spelled_by = |own: &Grammar, other: &Grammar| {
            let samples =
                own.table.categories().map(|category| &own.table.declaration(category).tokens);
            samples
                .filter(|tokens| !tokens.is_empty())
                .all(|tokens| tokens.iter().any(|token| other.lexicon.class_of(token).is_some()))
        };
        let is_one_script = is_spelled_by(first, second) || is_spelled_by(second, first);
        if is_one_script || shared_roles([first.table, second.table]).is_empty() {
            Matching::Tokens
        } else {
            Matching::Roles
        }
    }
}

/// Each role of a table, with the first category that has it and has a token.
pub(super) fn roles(table: &Table) -> Vec<(&str, Category)> {
    let mut roles: Vec<(&str, Category)> = Vec::new();
    for category in
        table.categories().filter(|&category| !table.declaration(category).tokens.is_empty())
    {
        if let Some(role) = table.declaration(category).role.as_deref()
            && roles.iter().all(|&(known, _)| known != role)
        {
            roles.push((role, category));
        }
    }
    roles
}

fn shared_roles([first, second]: [&Table; 2]) -> Vec<[Category; 2]> {
    let others: HashMap<&str, Category> = roles(second).into_iter().collect();
    roles(first)
        .into_iter()
        .filter_map(|(role, category)| Some([category, *others.get(role)?]))
        .collect()
}

impl<'a> Alphabet<'a> {
    pub(super) fn new(grammars: [&'a Grammar<'a>; 2], matching: Matching) -> Self {
        let mut alphabet =
            Alphabet { grammars, matching, symbols: Vec::new(), brackets: Vec::new() };
        match matching {
            Matching::Tokens => alphabet.pair_tokens(),
            Matching::Roles => alphabet.pair_roles(),
        }
        alphabet.pair_brackets();
        alphabet
    }

    fn pair_tokens(&mut self) {
        let mut known: HashMap<[Option<TokenClass>; 2], SymbolId> = HashMap::default();
        for grammar in self.grammars {
            for token in grammar
                .table
                .categories()
                .flat_map(|category| grammar.spellings(TokenClass::Item(category)))
            {
                let classes = self.grammars.map(|grammar| {
                    grammar
                        .lexicon
                        .class_of(token)
                        .filter(|class| matches!(class, TokenClass::Item(_)))
                });
                let id =
                    *known.entry(classes).or_insert_with(|| self.push(classes, Default::default()));
                // A few are enough to spell with.
                for spellings in self.symbols[id]
                    .spellings
                    .iter_mut()
                    .filter(|spellings| spellings.len() < 8 && !spellings.contains(&token))
                {
                    spellings.push(token);
                }
            }
        }
    }

    /// Pairs every two categories that share a role, and those that share a token where one of them
    /// has no role to say otherwise. Pairs that share a token come first, and are spelled with it.
    fn pair_roles(&mut self) {
        let grammars = self.grammars;
        let spellings = |side: usize, own| grammars[side].spellings(TokenClass::Item(own));
        let mut pairs = Vec::new();
        for first in grammars[0].table.categories() {
            for second in grammars[1].table.categories() {
                let mut both = [spellings(0, first), spellings(1, second)];
                let shared: Vec<&str> =
                    both[0].iter().copied().filter(|own| both[1].contains(own)).collect();
                let role = |side: usize, own| grammars[side].table.declaration(own).role.as_deref();
                let are_paired = match [role(0, first), role(1, second)] {
                    [Some(one), Some(other)] => one == other,
                    [Some("function"), None] | [None, Some("function")] => !shared.is_empty(),
                    _ => false,
                };
                if are_paired && both.iter().all(|tokens| !tokens.is_empty()) {
                    // A numeral has a value, where a name may have none.
                    let is_name = |token: &&str| token.starts_with(char::is_alphabetic);
                    for tokens in &mut both {
                        tokens.sort_by_key(|token| {
                            (
                                is_name(token),
                                shared.iter().position(|own| own == token).unwrap_or(usize::MAX),
                            )
                        });
                    }
                    pairs.push((shared.is_empty(), [first, second], both));
                }
            }
        }
        pairs.sort_by_key(|&(is_spelled_apart, ..)| is_spelled_apart);
        for (_, categories, spellings) in pairs {
            self.push(categories.map(|own| Some(TokenClass::Item(own))), spellings);
        }
    }

    fn pair_brackets(&mut self) {
        for (side, Grammar { table, .. }) in self.grammars.into_iter().enumerate() {
            for bracket in table.brackets().map(|bracket| &table[bracket]) {
                let find = |grammar: &Grammar| match grammar.lexicon.class_of(&bracket.open) {
                    Some(TokenClass::Open(found))
                        if grammar.table[found].close == bracket.close =>
                    {
                        Some(found)
                    }
                    _ => None,
                };
                let found: [Option<BracketId>; 2] = self.grammars.map(find);
                let is_new = found[side].is_some() && found[..side].iter().all(Option::is_none);
                if is_new
                    && (self.matching == Matching::Tokens
                        || bracket.open == "("
                        || self.have_one_purpose(found))
                {
                    let both = |spelling: &'a str| [vec![spelling], vec![spelling]];
                    let open = self
                        .push(found.map(|found| found.map(TokenClass::Open)), both(&bracket.open));
                    let close = self.push(
                        found.map(|found| found.map(TokenClass::Close)),
                        both(&bracket.close),
                    );
                    self.brackets.push([open, close]);
                }
            }
        }
    }

    /// Whether two brackets give the first role that both hold the same role, as an index and a
    /// list do not.
    fn have_one_purpose(&self, brackets: [Option<BracketId>; 2]) -> bool {
        let role_of_result = |side: usize, content: &Symbol| {
            let (table, Some(TokenClass::Item(content))) =
                (self.grammars[side].table, content.classes[side])
            else {
                return None;
            };
            Some(&table.declaration(table.enclose(brackets[side]?, Some(content))?).role)
        };
        let mut results = self
            .symbols
            .iter()
            .filter_map(|content| role_of_result(0, content).zip(role_of_result(1, content)));
        results.next().is_some_and(|(first, second)| first == second)
    }

    /// Whether a bracket is paired with one of the other side.
    pub(super) fn has_partner(&self, side: usize, bracket: BracketId) -> bool {
        let mut openers = self.brackets.iter().map(|&[open, _]| self.symbols[open].classes);
        openers.any(|classes| {
            classes[side] == Some(TokenClass::Open(bracket)) && classes[1 - side].is_some()
        })
    }

    fn push(&mut self, classes: [Option<TokenClass>; 2], spellings: [Vec<&'a str>; 2]) -> SymbolId {
        self.symbols.push(Symbol { classes, spellings });
        self.symbols.len() - 1
    }

    /// An expression as one side's tokens, if it has them all.
    pub(super) fn classes(&self, side: usize, symbols: &[SymbolId]) -> Option<Vec<TokenClass>> {
        symbols.iter().map(|&id| self.symbols[id].classes[side]).collect()
    }

    /// The symbols that are no brackets.
    pub(super) fn items(&self) -> impl Iterator<Item = SymbolId> {
        let is_item = |class: &TokenClass| matches!(class, TokenClass::Item(_));
        (0..self.symbols.len())
            .filter(move |&id| self.symbols[id].classes.iter().flatten().any(is_item))
    }

    /// What the real reducer makes of an expression on one side, goal or not, if that is no error.
    pub(super) fn tree(&self, side: usize, symbols: &[SymbolId], order: Order) -> Option<Tree> {
        let table = self.grammars[side].table;
        let tree = reduce_fragment(table, &unspelled(&self.classes(side, symbols)?), order).ok()?;
        tree.error_node(table).is_none().then_some(tree)
    }

    pub(super) fn oddness(&self, symbols: &[SymbolId]) -> Oddness {
        let role = |id: SymbolId| {
            self.symbols[id].classes.iter().zip(self.grammars).find_map(|(class, grammar)| {
                match class {
                    Some(TokenClass::Item(own)) => grammar.table.declaration(*own).role.as_deref(),
                    _ => None,
                }
            })
        };
        let is_word = |id: SymbolId| matches!(role(id), Some("array" | "function"));
        let is_everyday =
            |id: SymbolId| matches!(role(id), Some("array" | "function" | "modifier" | "hybrid"));
        Oddness {
            is_degenerate: self.items().any(is_word) && !symbols.iter().copied().any(is_word),
            lacks_array: !symbols.iter().any(|&id| role(id) == Some("array")),
            marks: symbols.iter().filter(|&&id| !is_everyday(id)).count(),
            tokens: symbols.len(),
        }
    }

    /// An expression as each side writes it.
    pub(super) fn spell(&self, symbols: &[SymbolId]) -> [String; 2] {
        let fit = |side: usize, text: &str| {
            let classes = self.classes(side, symbols);
            classes.map_or(Fit::Everywhere, |classes| self.grammars[side].fit(text, &classes))
        };
        [0, 1].map(|side| {
            let words: Vec<_> =
                symbols.iter().map(|&id| self.symbols[id].spellings[side].clone()).collect();
            best_spelling(&words, |text| match self.matching {
                Matching::Tokens => fit(0, text).min(fit(1, text)),
                Matching::Roles => fit(side, text),
            })
        })
    }
}
