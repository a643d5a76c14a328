//! `prop`: the laws and properties, tried by proptest on random expressions of a table.

mod laws;
mod rows;
mod stated;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::fmt;

use proptest::test_runner::{Config, RngSeed, TestCaseError, TestError, TestRunner};
use serde::Serialize;

use super::counted;
use super::grammar::{Grammar, Interpretation, side_by_side};
use crate::source::columns::indent;
use laws::{Claim, LAWS, LawVerdict, PROPERTIES, loads_back_equal, plain_brackets};
use rows::Expressions;

#[derive(Debug, Serialize)]
pub(crate) struct PropertyReport {
    pub seed: u64,
    pub cases: u32,
    /// A law that fails is a fault in gerth.
    pub laws: Vec<LawTrial>,
    /// A property that fails is a fact about the table. Its own laws come last.
    pub properties: Vec<LawTrial>,
}

#[derive(Debug, Serialize)]
pub(crate) struct LawTrial {
    pub name: &'static str,
    pub statement: String,
    /// Whether it must hold. The others are tried only for information.
    pub claimed: bool,
    /// Where the table states it.
    pub line: Option<usize>,
    /// Whether some case was tested, and none failed.
    pub holds: bool,
    /// How many cases the claim had something to say about, up to its first failure.
    pub tested: u32,
    /// A small expression that fails.
    pub expression: Option<String>,
    pub readings: Option<[Interpretation; 2]>,
}

impl LawTrial {
    fn new(name: &'static str, statement: impl Into<String>) -> LawTrial {
        let statement = statement.into();
        LawTrial {
            name,
            statement,
            claimed: true,
            line: None,
            holds: false,
            tested: 0,
            expression: None,
            readings: None,
        }
    }

    fn finished(self) -> LawTrial {
        LawTrial { holds: self.tested > 0, ..self }
    }

    fn failed(self, readings: [Interpretation; 2]) -> LawTrial {
        LawTrial {
            expression: Some(readings[0].expression.clone()),
            readings: Some(readings),
            ..self
        }
    }
}

pub(crate) fn prop(grammar: &Grammar<'_>, cases: u32, seed: u64) -> PropertyReport {
    let table = grammar.table;
    let with_brackets = table.with_plain_brackets();
    let trying = Trying { grammar, widened: &grammar.with_table(&with_brackets), cases, seed };
    let printed = LawTrial::new("printed", "the table, printed, loads back equal");
    let printed = LawTrial { holds: loads_back_equal(table), tested: 1, ..printed };
    // What no case applies to is no fault of the table's, unless the table itself claims it.
    let laws = LAWS
        .iter()
        .map(|law| trying.claim(law))
        .map(|law| LawTrial { claimed: law.tested > 0, ..law });
    let properties = PROPERTIES.iter().map(|own| trying.claim(own)).map(|trial| LawTrial {
        claimed: table.claims(trial.name) && (trial.tested > 0 || table.has_claims()),
        ..trial
    });
    let stated = table.laws().iter().map(|law| stated::try_law(grammar, law, cases, seed));
    PropertyReport {
        seed,
        cases,
        laws: laws.chain([printed]).collect(),
        properties: properties.chain(stated).collect(),
    }
}

struct Trying<'a> {
    grammar: &'a Grammar<'a>,
    /// The same with plain brackets.
    widened: &'a Grammar<'a>,
    cases: u32,
    seed: u64,
}

impl Trying<'_> {
    fn claim(&self, claim: &Claim) -> LawTrial {
        let config = Config {
            cases: self.cases,
            rng_seed: RngSeed::Fixed(self.seed),
            failure_persistence: None,
            max_shrink_iters: 100_000,
            ..Config::default()
        };
        let grammar = self.widened;
        let rows = match claim.takes_any_tree {
            true => Expressions::new(grammar, plain_brackets(grammar.table), self.seed),
            false => Expressions::new(self.grammar, None, self.seed),
        };
        let (tested, has_failed) = (Cell::new(0), Cell::new(false));
        let outcome = TestRunner::new(config).run(&rows, |row| {
            let verdict = (claim.test)(grammar.table, &row);
            tested.set(
                tested.get() + u32::from(!has_failed.get() && !matches!(verdict, LawVerdict::Moot)),
            );
            if let LawVerdict::Fails(_) = verdict {
                has_failed.set(true);
                return Err(TestCaseError::fail(claim.name));
            }
            Ok(())
        });
        let trial = LawTrial { tested: tested.get(), ..LawTrial::new(claim.name, claim.statement) };
        match outcome {
            Ok(()) => trial.finished(),
            Err(TestError::Fail(_, row))
                if let LawVerdict::Fails(pair) = (claim.test)(grammar.table, &row) =>
            {
                trial.failed(
                    pair.map(|(row, order)| {
                        grammar.read(order.name(), &grammar.spell(&row), order)
                    }),
                )
            }
            Err(_) => trial,
        }
    }
}

impl PropertyReport {
    /// Whether all that is claimed holds.
    pub(crate) fn all_hold(&self) -> bool {
        self.laws.iter().chain(&self.properties).all(|trial| trial.holds || !trial.claimed)
    }
}

impl fmt::Display for PropertyReport {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (claimed, others): (Vec<_>, _) =
            self.properties.iter().partition(|trial| trial.claimed);
        for (heading, trials) in [
            ("Laws, which every table obeys:", self.laws.iter().collect()),
            ("What this table claims:", claimed),
            ("What it does not claim:", others),
        ] {
            if !trials.is_empty() {
                let text: String = trials.iter().map(ToString::to_string).collect();
                writeln!(out, "{heading}\n{}\n", text.trim_end())?;
            }
        }
        writeln!(out, "Tried {} of each, with --seed {}.", counted(self.cases, "case"), self.seed)
    }
}

impl fmt::Display for LawTrial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let LawTrial { name, statement, tested, .. } = self;
        let label = self.line.map_or((*name).to_owned(), |line| format!("line {line}"));
        let (verdict, detail) = match (self.holds, &self.expression) {
            (true, _) => ("holds", format!(" ({})", counted(*tested, "case"))),
            (false, None) if *tested == 0 => ("untested", " (no case applied)".to_owned()),
            (false, expression) => {
                ("fails", expression.iter().map(|own| format!(": {own}")).collect())
            }
        };
        let is_fault = self.claimed && !self.holds;
        let verdict = if is_fault { verdict.to_uppercase() } else { verdict.to_owned() };
        writeln!(out, "  {verdict:8}  {label}: {statement}{detail}")?;
        let readings = self.readings.iter().filter(|_| is_fault);
        readings.map(side_by_side).try_for_each(|trees| writeln!(out, "\n{}", indent(&trees, 12)))
    }
}
