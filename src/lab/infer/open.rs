//! What the examples leave open: short expressions on which two tables that meet them all disagree.
//!
//! Each fact that the chosen table relies on for an expression is put to the solver, reversed. For
//! a new table, the rival must have the same bonds in another order, and under the scan it may add
//! guards. For a repair, it must be another repair that is as small.

use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::HashSet;
use serde::Serialize;

use super::draft::{Draft, DraftCell, Fact, TableQuery, pairs};
use super::encoding::Aim;
use super::example::{TokenRange, Wish};
use super::read::{ExampleReader, classes};
use super::search::{SearchResult, TableSearch};
use super::solver::{Exhausted, Literal};
use super::trial::Trial;
use crate::lab::Grammar;
use crate::lab::context_free::{Lengthener, Rules};
use crate::reduce::{Order, TokenClass};
use crate::source::Source;
use crate::table::{Category, Table};

/// An expression that the examples do not decide.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Undecided {
    pub expression: String,
    /// Two examples, either of which would settle it. The inferred table meets the first.
    pub examples: [String; 2],
}

/// The short expressions that some bonds could build, the shortest first.
pub(super) struct Samples {
    expressions: Vec<Vec<TokenClass>>,
    /// They are all that have up to this many items.
    pub items: usize,
}

impl Samples {
    pub(super) fn new(table: &Table, drafts: &[&Draft]) -> Samples {
        const MOST_JOINS: usize = 30_000;
        const MOST_ITEMS: usize = 7;
        let items: Vec<(Category, Vec<TokenClass>)> = table
            .categories()
            .filter_map(|category| Some((category, item(table, category)?)))
            .collect();
        let bonds = drafts.iter().flat_map(|draft| {
            draft.bonds(table).into_iter().map(|pair| (pair.0, pair.1, draft.result(pair)))
        });
        let letters = (0..).zip(items.iter().map(|item| item.0));
        let mut sentences =
            Lengthener::new(&Rules::of_bonds(table, BTreeSet::from_iter(bonds), letters));
        let mut samples = Samples { expressions: Vec::new(), items: 0 };
        while samples.items < MOST_ITEMS
            && let Some(rows) = sentences.longer(MOST_JOINS)
        {
            let spelled = |row: Vec<_>| {
                row.into_iter().flat_map(|letter| items[usize::from(letter)].1.clone()).collect()
            };
            samples.expressions.extend(rows.into_iter().map(spelled));
            samples.items += 1;
        }
        samples
    }

    /// How many of them one table accepts and another reads otherwise.
    pub(super) fn disturbed(
        &self,
        search: &TableSearch<'_>,
        before: &Draft,
        after: &Draft,
    ) -> usize {
        let is_disturbed = |tokens: &&Vec<TokenClass>| {
            let read = |draft| Trial::run(search.original, draft, search.order, tokens, &[]);
            let first = read(before);
            first.is_accepted && !first.agrees(&read(after))
        };
        self.expressions.iter().filter(is_disturbed).count()
    }
}

/// The simplest item of a category: a token, or else brackets around one token or none.
fn item(table: &Table, category: Category) -> Option<Vec<TokenClass>> {
    let has_token = |category: &Category| !table.declaration(*category).tokens.is_empty();
    if has_token(&category) {
        return Some(vec![TokenClass::Item(category)]);
    }
    let contents = table.categories().filter(has_token).map(Some).chain([None]);
    let mut cases =
        contents.flat_map(|content| table.brackets().map(move |bracket| (bracket, content)));
    let (bracket, content) =
        cases.find(|&(bracket, content)| table.enclose(bracket, content) == Some(category))?;
    let parts = [
        Some(TokenClass::Open(bracket)),
        content.map(TokenClass::Item),
        Some(TokenClass::Close(bracket)),
    ];
    Some(parts.into_iter().flatten().collect())
}

pub(super) struct Inquiry<'s, 'a> {
    search: &'s mut TableSearch<'a>,
    chosen: &'s Draft,
    /// What a rival must keep to, besides the encoding's wishes.
    assumed: Vec<Literal>,
    /// The pairs in which a rival may differ.
    movable: BTreeSet<DraftCell>,
    rivals: Vec<Draft>,
    /// The facts that no rival can lack.
    forced: HashSet<Fact>,
    found: Vec<Undecided>,
}

impl<'s, 'a> Inquiry<'s, 'a> {
    /// `others` are the repairs that were as good as the chosen one.
    pub(super) fn new(
        search: &'s mut TableSearch<'a>,
        chosen: &'s Draft,
        others: Vec<Draft>,
    ) -> Self {
        let original = search.original;
        let movable =
            others.iter().chain([chosen]).flat_map(|draft| draft.changed(original)).collect();
        let mut assumed = Vec::new();
        if original.strongest() == 0 {
            let encoding = &mut search.encoding;
            let bonds = chosen.bonds(original);
            let kept = bonds.iter().flat_map(|&pair| {
                [TableQuery::Binds(pair), TableQuery::Yields(pair, chosen.result(pair))]
            });
            assumed.extend(kept.map(|question| encoding.literal(question.is(true))));
            encoding.abandon(Aim::Plainness);
            encoding.abandon(Aim::Cells);
            encoding.pursue_except(
                if search.order == Order::Scan { Aim::Guards } else { Aim::Cells },
                &bonds,
            );
        }
        Inquiry {
            search,
            chosen,
            assumed,
            movable,
            rivals: others,
            forced: HashSet::default(),
            found: Vec::new(),
        }
    }

    /// The shortest expressions that two tables group differently, and then those that only one
    /// accepts. Each is still open if the earlier ones are settled as the chosen table has them.
    /// Also says whether all the samples were tried.
    pub(super) fn run(
        mut self,
        samples: &Samples,
        reader: &ExampleReader<'_>,
    ) -> (Vec<Undecided>, bool) {
        let grammar = Grammar::new("", reader.table);
        let passes = [true, false].into_iter();
        let mut cases =
            passes.flat_map(|both| samples.expressions.iter().map(move |tokens| (tokens, both)));
        let outcome =
            cases.try_for_each(|(tokens, both)| self.examine(tokens, both, &grammar, reader));
        (self.found, outcome.is_ok())
    }

    fn examine(
        &mut self,
        tokens: &[TokenClass],
        must_both_accept: bool,
        grammar: &Grammar<'_>,
        reader: &ExampleReader<'_>,
    ) -> Result<(), Exhausted> {
        let (table, order) = (self.search.original, self.search.order);
        let own = Trial::run(table, self.chosen, order, tokens, &[]);
        if must_both_accept && !own.is_accepted {
            return Ok(());
        }
        for &fact in &own.facts {
            self.ask(fact)?;
        }
        let is_alike = |rival: &Draft| own.facts.iter().all(|&fact| rival.has(fact));
        let rivals = self.rivals.iter().filter(|rival| !is_alike(rival));
        let mut others = rivals.map(|rival| Trial::run(table, rival, order, tokens, &[]));
        let other =
            others.find(|other| !own.agrees(other) && (other.is_accepted || !must_both_accept));
        if let Some(undecided) =
            other.and_then(|other| undecided(tokens, [&own, &other], grammar, reader))
        {
            self.found.push(undecided);
            self.rivals.retain(is_alike);
            self.assumed.extend(own.facts.iter().map(|&fact| self.search.encoding.literal(fact)));
            self.forced.extend(&own.facts);
        }
        Ok(())
    }

    /// Makes sure that some rival lacks a fact, if any table may.
    fn ask(&mut self, fact: Fact) -> Result<(), Exhausted> {
        let TableQuery::RightWins(left, right) = fact.question else { return Ok(()) };
        let movable = [left, right].map(|pair| self.movable.contains(&pair));
        let may_differ = match (self.search.original.strongest(), self.search.order) {
            (0, Order::Scan) => movable[1],
            (0, Order::Strongest) => movable == [true; 2],
            _ => movable != [false; 2],
        };
        if may_differ
            && !self.forced.contains(&fact)
            && self.rivals.iter().all(|rival| rival.has(fact))
        {
            let assumed = [&self.assumed[..], &[self.search.encoding.literal(!fact)]].concat();
            match self.search.solve(&self.search.everything(), &assumed)? {
                SearchResult::Found(draft) => self.rivals.push(draft),
                SearchResult::Impossible(..) => _ = self.forced.insert(fact),
            }
        }
        Ok(())
    }
}

/// Writes two readings as examples, if the text reads back as these tokens.
fn undecided(
    tokens: &[TokenClass],
    trials: [&Trial<'_>; 2],
    grammar: &Grammar<'_>,
    reader: &ExampleReader<'_>,
) -> Option<Undecided> {
    let expression = grammar.spell(tokens);
    let spelled = reader.lexicon.tokens(&Rc::new(Source::new("", &*expression))).ok()?;
    let read = classes(&reader.scan(&expression, 0).ok()?);
    let is_meant = |(read, meant): (&TokenClass, &TokenClass)| {
        read == meant || matches!(meant, TokenClass::Close(_))
    };
    if read.len() != tokens.len()
        || spelled.len() != tokens.len()
        || !read.iter().zip(tokens).all(is_meant)
    {
        return None;
    }
    let example = |own: &Trial<'_>, other: &Trial<'_>| {
        if !own.is_accepted {
            return format!("{expression} => refused");
        }
        let mut grouped = expression.clone();
        // A group that is a whole expression and could be one word, as an array could, is
        // the easiest to recognise.
        let telling = own.made.iter().filter(|item| other.is_accepted && !other.has(&item.tokens));
        let is_phrase = |category| reader.table.declaration(category).tokens.is_empty();
        if let Some(item) = telling.min_by_key(|item| {
            (!reader.table.is_goal(item.category), is_phrase(item.category), item.tokens.len())
        }) {
            let TokenRange { start, end } = item.tokens;
            grouped.insert(spelled[end - 1].span.end as usize, ')');
            grouped.insert(spelled[start].span.start as usize, '(');
        }
        format!("{expression} => {grouped}")
    };
    let examples = [example(trials[0], trials[1]), example(trials[1], trials[0])];
    Some(Undecided { expression, examples })
}

/// The new bonds whose result no tree states, so that it is only one that works.
pub(super) fn guessed(search: &TableSearch<'_>, draft: &Draft) -> Vec<DraftCell> {
    let table = search.original;
    let mut guessed: BTreeSet<DraftCell> = draft.changed(table).into_iter().collect();
    guessed.retain(|&pair| {
        let (result, old) = (draft.result(pair), table.cell(pair.0, pair.1));
        draft.level(pair) > 0
            && !table.is_error(result)
            && old.is_none_or(|old| old.result != result)
    });
    for example in search.examples {
        if let Wish::Drawing(forest) = &example.wish {
            for [left, right] in forest.nodes.iter().filter_map(|node| node.parts) {
                guessed.remove(&(forest.nodes[left].category, forest.nodes[right].category));
            }
        }
    }
    guessed.into_iter().collect()
}

/// The pairs of categories with tokens that have no bond, and that no example brings together.
pub(super) fn unseen(search: &TableSearch<'_>, draft: &Draft) -> Vec<DraftCell> {
    let table = search.original;
    let has_token = |category| !table.declaration(category).tokens.is_empty();
    let mut unseen: BTreeSet<DraftCell> = pairs(table)
        .filter(|&pair| has_token(pair.0) && has_token(pair.1) && draft.level(pair) == 0)
        .collect();
    for example in search.examples {
        let facts = Trial::run(table, draft, search.order, &example.tokens, &[]).facts;
        facts
            .into_iter()
            .flat_map(|fact| fact.question.pairs())
            .for_each(|pair| _ = unseen.remove(&pair));
    }
    unseen.into_iter().collect()
}
