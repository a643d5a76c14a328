//! A property test of a table: whatever strongest-first accepts, the quicker scan reads alike.
//!
//! The table fails it, and proptest shrinks the failure. `check` then finds a cure, which passes.
//!
//!     cargo run --example property

use gerth::proptest::prop_assert_eq;
use gerth::proptest::test_runner::{Config, TestError, TestRunner};
use gerth::{Error, Order, Search, Table, Token, strategy};

const TABLE: &str = "\
A     a b c
F     + ×
INDEX [i]
AF
@goal A
@order strongest

A:INDEX→A

A:F→AF

F.AF:A→A
";

/// A smallest expression that the two orders read differently, if the test finds any.
fn counterexample(table: &Table) -> Option<Vec<Token>> {
    let config = Config { failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&strategy::expressions(table, 1..=30), |tokens| {
        let [scanned, strongest] =
            [Order::Scan, Order::Strongest].map(|order| table.reduce(&tokens, order).ok());
        prop_assert_eq!(scanned, strongest);
        Ok(())
    });
    match outcome {
        Ok(()) => None,
        Err(TestError::Fail(_, tokens)) => Some(tokens),
        Err(TestError::Abort(reason)) => panic!("the test could not run: {reason}"),
    }
}

fn main() -> Result<(), Error> {
    let table: Table = TABLE.parse()?;
    let tokens = counterexample(&table).expect("the table has a hazard");
    println!("The orders disagree on {tokens:?}.\n");

    let hazard = table.check(&Search::default().order(Order::Scan)).found.remove(0);
    let cured = hazard.cure.expect("one more bond cures it");
    println!("`check` says that {}. Its cure:\n\n{cured}", hazard.message);
    assert_eq!(counterexample(&cured), None);
    println!("The cured table passes.");
    Ok(())
}
