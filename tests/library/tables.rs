//! Tables, reductions and strategies.

use gerth::proptest::prelude::*;
use gerth::proptest::strategy::ValueTree;
use gerth::proptest::test_runner::{RngSeed, TestError, TestRunner};
use gerth::{Order, Search, Table, Token, strategy};

fn runner(cases: u32) -> TestRunner {
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(1), None);
    TestRunner::new(ProptestConfig { cases, rng_seed, failure_persistence, ..Default::default() })
}

/// The same table, put together from what can be read back of it.
fn rebuilt(table: &Table) -> Table {
    let mut builder = Table::builder().order(table.order());
    for category in table.categories() {
        let tokens: Vec<&str> = category.tokens.iter().map(String::as_str).collect();
        builder = builder.category(&category.name, &tokens);
        if category.is_goal {
            builder = builder.goal(&category.name);
        }
        if category.is_error {
            builder = builder.error(&category.name);
        }
        if let Some(role) = &category.role {
            builder = builder.role(&category.name, role);
        }
    }
    for bracket in table.brackets() {
        let rules = bracket.rules.iter().map(|(content, result)| (content.as_deref(), &**result));
        builder = builder.bracket(&bracket.open, &bracket.close, &rules.collect::<Vec<_>>());
    }
    for cell in table.cells() {
        builder = builder.bond(10 * cell.strength, &cell.left, &cell.right, &cell.result);
        if let Some(action) = &cell.action {
            builder = builder.action(action);
        }
        if cell.associates_right {
            builder = builder.associate_right(10 * cell.strength);
        }
    }
    builder.build().unwrap()
}

#[test]
fn what_is_read_back_of_a_built_in_table_builds_it_again() {
    for name in ["teaching", "school", "dfns", "ivy", "bqn", "ayr", "apl"] {
        let table = Table::load(name).unwrap();
        let [first, second] =
            [&table, &rebuilt(&table)].map(|it| (it.categories(), it.cells(), it.brackets()));
        assert_eq!(first, second, "{name}");
    }
}

#[test]
fn a_name_or_a_token_is_kept_as_it_is_or_refused() {
    let texts = ("[aé.:=@→⍝ \"()*#!>|,\t\n-]{0,3}", "[aé.:=@⍝ \"()\t\n-]{0,3}");
    let outcome = runner(2000).run(&texts, |(name, token)| {
        let builder = Table::builder().category(&name, &[&token]).bond(1, &name, &name, &name);
        if let Ok(table) = builder.bracket(&token, "end", &[(Some(&name), &name)]).build() {
            let [category] = &table.categories()[..] else { panic!("{table}") };
            prop_assert_eq!(
                (&category.name, &category.tokens[..]),
                (&name, std::slice::from_ref(&token))
            );
            prop_assert_eq!(table.cell(&name, &name).map(|cell| cell.result), Some(name));
            prop_assert_eq!(&table.brackets()[1].open, &token);
        }
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn a_builder_refuses_what_a_table_would_ignore() {
    let start = || Table::builder().category("A", &["a"]).bond(1, "A", "A", "A");
    let mistakes = [
        (start().bond(2, "A", "A", "A"), "two bonds"),
        (start().category("A", &[]), "declared twice"),
        (start().associate_right(7), "strength 7"),
        (start().bond(1, "A", "B", "A"), "`B`"),
        (Table::builder().action("add"), "follows no bond"),
    ];
    for (builder, expected) in mistakes {
        assert!(builder.build().unwrap_err().message().contains(expected), "{expected}");
    }
}

#[test]
fn a_failed_reduction_can_be_followed_and_names_its_token() {
    let table = Table::load("teaching").unwrap();
    let mut reduction = table.reduction(&table.tokens("1 2(¨)3").unwrap(), Order::Scan).unwrap();
    while reduction.step().is_some() {}
    assert_eq!(reduction.to_string(), "A‹1› A‹2› MOP‹¨› A‹3›");
    assert!(matches!(reduction.finish().unwrap_err().token(), Some(2..=4)));

    let unknown = table.reduce(&[Token::new("A", ""), Token::new("MOB", "x")], Order::Scan);
    assert_eq!(unknown.unwrap_err().token(), Some(1));
    assert_eq!(table.reduce(&[], Order::Scan).unwrap_err().token(), None);
}

#[test]
fn a_bracket_that_is_spelled_alike_at_both_ends_closes_when_it_can() {
    let table = Table::builder().category("A", &[]).bracket("|", "|", &[]).build().unwrap();
    let tokens = [Token::bracket("|"), Token::new("A", "x"), Token::bracket("|")];
    assert_eq!(table.reduce(&tokens, Order::Scan).unwrap().to_string(), "(A | x |)");
}

#[test]
fn every_expression_that_is_drawn_or_shrunk_to_is_well_formed() {
    for name in ["teaching", "school", "ivy"] {
        let (table, mut runner) = (Table::load(name).unwrap(), runner(1));
        for _ in 0..5 {
            let mut case = strategy::expressions(&table, 9..=15).new_tree(&mut runner).unwrap();
            assert!((9..=15).contains(&case.current().len()));
            let mut goes_on = case.simplify();
            for step in 1.. {
                assert!(table.reduce(&case.current(), table.order()).is_ok(), "{name}");
                if !goes_on {
                    break;
                }
                goes_on = if step % 4 == 0 { case.simplify() } else { case.complicate() };
            }
        }
    }
}

#[test]
fn a_random_table_shrinks() {
    let outcome = runner(100).run(&strategy::tables(), |table| {
        prop_assert!(table.cells().iter().all(|cell| cell.left == cell.right));
        Ok(())
    });
    let Err(TestError::Fail(_, table)) = outcome else { panic!("{outcome:?}") };
    assert_eq!(table.cells().len(), 1, "{table}");
}

#[test]
fn a_difference_comes_with_trees_that_differ() {
    let outcome = runner(30).run(&(strategy::tables(), strategy::tables()), |(one, other)| {
        for difference in one.diff(&other, &Search::default().depth(4)).found {
            prop_assert_eq!(difference.trees.each_ref().map(Option::is_some), difference.accepted);
            prop_assert_ne!(&difference.trees[0], &difference.trees[1]);
        }
        Ok(())
    });
    outcome.unwrap();
}
