//! `prop`: the laws and properties, tried by proptest on random expressions of a table.

use std::cell::{Cell, RefCell};
use std::fmt;

use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestError, TestRunner};
use serde::Serialize;

use super::counted;
use super::generate::{Expression, Generator};
use super::grammar::{Grammar, Reading, side_by_side};
use super::laws::{Claim, LAWS, PROPERTIES, Verdict, loads_back_equal};
use crate::reduce::{Order, TokenClass};
use crate::source::columns::indent;

#[derive(Debug, Serialize)]
pub(crate) struct Report {
    pub seed: u64,
    pub cases: u32,
    /// A law that fails is a fault in gerth.
    pub laws: Vec<Trial>,
    /// A property that fails is a fact about the table.
    pub properties: Vec<Trial>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Trial {
    pub name: &'static str,
    pub statement: &'static str,
    pub holds: bool,
    /// How many cases the claim had something to say about, up to its first failure.
    pub tested: u32,
    /// A failing expression, from which no stretch of tokens can be cut or be replaced by one.
    pub expression: Option<String>,
    pub readings: Option<[Reading; 2]>,
}

pub(crate) fn prop(grammar: &Grammar<'_>, cases: u32, seed: u64) -> Report {
    let properties = PROPERTIES.iter().map(|claim| try_claim(grammar, claim, cases, seed));
    Report { seed, cases, laws: laws(grammar, cases, seed), properties: properties.collect() }
}

pub(super) fn laws(grammar: &Grammar<'_>, cases: u32, seed: u64) -> Vec<Trial> {
    let printed = Trial {
        name: "printed",
        statement: "the table, printed, loads back equal",
        holds: loads_back_equal(grammar.table),
        tested: 1,
        expression: None,
        readings: None,
    };
    LAWS.iter().map(|claim| try_claim(grammar, claim, cases, seed)).chain([printed]).collect()
}

fn try_claim(grammar: &Grammar<'_>, claim: &Claim, cases: u32, seed: u64) -> Trial {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 100_000,
        ..Config::default()
    };
    let (tested, has_failed) = (Cell::new(0), Cell::new(false));
    let outcome = TestRunner::new(config).run(&Expressions::new(grammar, seed), |row| {
        let verdict = (claim.test)(grammar.table, &row);
        tested
            .set(tested.get() + u32::from(!has_failed.get() && !matches!(verdict, Verdict::Moot)));
        if let Verdict::Fails(_) = verdict {
            has_failed.set(true);
            return Err(TestCaseError::fail(claim.name));
        }
        Ok(())
    });
    let readings = match &outcome {
        Err(TestError::Fail(_, row))
            if let Verdict::Fails(pair) = (claim.test)(grammar.table, row) =>
        {
            Some(pair.map(|(row, order)| grammar.read(order.name(), &grammar.spell(&row), order)))
        }
        _ => None,
    };
    let expression = readings.as_ref().map(|[first, _]| first.expression.clone());
    Trial {
        name: claim.name,
        statement: claim.statement,
        holds: outcome.is_ok(),
        tested: tested.get(),
        expression,
        readings,
    }
}

/// Rows of tokens: mostly well formed in one order or the other, and now and then with a token
/// changed.
struct Expressions<'a> {
    /// One of each class that has a spelling.
    tokens: Vec<TokenClass>,
    supply: RefCell<Supply<'a>>,
}

struct Supply<'a> {
    generators: [Generator<'a>; 2],
    random: fastrand::Rng,
    unused: Vec<Expression>,
}

impl<'a> Expressions<'a> {
    fn new(grammar: &'a Grammar<'a>, seed: u64) -> Self {
        let table = grammar.table;
        let brackets = table
            .brackets()
            .flat_map(|bracket| [TokenClass::Open(bracket), TokenClass::Close(bracket)]);
        let classes = table.categories().map(TokenClass::Item).chain(brackets);
        let mut random = fastrand::Rng::with_seed(seed);
        let generators = [Order::Scan, Order::Strongest]
            .map(|order| Generator::new(grammar, order, random.u64(..)));
        Expressions {
            tokens: classes.filter(|&class| !grammar.spellings(class).is_empty()).collect(),
            supply: RefCell::new(Supply { generators, random, unused: Vec::new() }),
        }
    }

    fn next_row(&self) -> Expression {
        const LONGEST: usize = 12;
        const CHANGE_ODDS: u8 = 5;
        let Supply { generators, random, unused } = &mut *self.supply.borrow_mut();
        let any_token = |random: &mut fastrand::Rng| self.tokens[random.usize(..self.tokens.len())];
        if unused.is_empty() {
            unused.extend(generators.iter_mut().flat_map(|generator| generator.batch(LONGEST)));
            // Sheer noise, which also serves a table that accepts nothing.
            unused.extend(
                (1..=LONGEST).step_by(3).map(|size| (0..size).map(|_| any_token(random)).collect()),
            );
        }
        let mut row = unused.swap_remove(random.usize(..unused.len()));
        if random.u8(..CHANGE_ODDS) == 0 {
            let place = random.usize(..row.len());
            row[place] = any_token(random);
        }
        row
    }
}

impl fmt::Debug for Expressions<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "expressions over {:?}", self.tokens)
    }
}

impl Strategy for Expressions<'_> {
    type Tree = Shrinking;
    type Value = Expression;

    fn new_tree(&self, _: &mut TestRunner) -> NewTree<Self> {
        /// Enough to try in place of each stretch, in a table of thousands of categories.
        const REPLACEMENTS: usize = 64;
        let row = self.next_row();
        let items =
            self.tokens.iter().copied().filter(|class| matches!(class, TokenClass::Item(_)));
        Ok(Shrinking {
            current: row.clone(),
            failing: row,
            items: items.take(REPLACEMENTS).collect(),
            untried: Vec::new().into_iter(),
        })
    }
}

/// Tries each smaller row in turn, and starts again from any that still fails.
struct Shrinking {
    failing: Expression,
    current: Expression,
    items: Vec<TokenClass>,
    untried: std::vec::IntoIter<Expression>,
}

impl Shrinking {
    /// The failing row with its two ends cut, a pair of tokens cut, or a stretch cut or replaced by
    /// a token.
    fn smaller(&self) -> Vec<Expression> {
        let row = &self.failing;
        let mut rows = Vec::new();
        for (start, end) in
            (0..row.len()).flat_map(|start| (start + 1..=row.len()).map(move |end| (start, end)))
        {
            let replaced = |middle: &[TokenClass]| [&row[..start], middle, &row[end..]].concat();
            rows.extend([row[start..end].to_vec(), replaced(&[])]);
            rows.extend(row.get(start + 1..end - 1).map(replaced));
            rows.extend(self.items.iter().map(|&item| replaced(&[item])));
        }
        rows.retain(|smaller| (smaller.len(), smaller) < (row.len(), row));
        rows.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        rows.dedup();
        rows
    }

    fn try_next(&mut self) -> bool {
        let next = self.untried.next();
        let has_next = next.is_some();
        self.current = next.unwrap_or_else(|| self.failing.clone());
        has_next
    }
}

impl ValueTree for Shrinking {
    type Value = Expression;

    fn current(&self) -> Expression {
        self.current.clone()
    }

    fn simplify(&mut self) -> bool {
        self.failing = self.current.clone();
        self.untried = self.smaller().into_iter();
        self.try_next()
    }

    fn complicate(&mut self) -> bool {
        self.try_next()
    }
}

impl Report {
    pub(crate) fn all_hold(&self) -> bool {
        self.laws.iter().chain(&self.properties).all(|trial| trial.holds)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (heading, trials) in [
            ("Laws, which every table obeys:", &self.laws),
            ("Properties, which a table may lack:", &self.properties),
        ] {
            writeln!(out, "{heading}")?;
            trials.iter().try_for_each(|trial| write!(out, "{trial}"))?;
            if trials.last().is_some_and(|trial| trial.readings.is_none()) {
                writeln!(out)?;
            }
        }
        writeln!(out, "Tried {} of each, with --seed {}.", counted(self.cases, "case"), self.seed)
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Trial { statement, tested, .. } = self;
        match (self.holds, &self.readings) {
            (true, _) if *tested == 0 => writeln!(out, "  untested  {statement} (no case applied)"),
            (true, _) => writeln!(out, "  holds     {statement} ({})", counted(*tested, "case")),
            (false, None) => writeln!(out, "  FAILS     {statement}"),
            (false, Some(readings)) => {
                writeln!(
                    out,
                    "  FAILS     {statement}: {}\n\n{}",
                    readings[0].expression,
                    indent(&side_by_side(readings), 12)
                )
            }
        }
    }
}
