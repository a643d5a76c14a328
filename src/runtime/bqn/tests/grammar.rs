//! Holds `grammars/bqn.bg` against the grammar of the specification.

use std::rc::Rc;

use crate::lab::ebnf::{Reach, Specification, compare};
use crate::reduce::{Token, TokenClass, reduce};
use crate::runtime;
use crate::runtime::bqn::environment::{Environment, Memory};
use crate::runtime::bqn::syntax::{self, BqnLexicon};
use crate::source::{Source, Span};
use crate::table::Table;
use crate::tree::Tree;

/// The first four stand for names in the four roles.
const ROLES_AND_ARROWS: [&str; 9] = ["a", "+", "¨", "∘", "·", "←", "⇐", "↩", "‿"];
const OTHER_TOKENS: [&str; 8] = [".", "(", ")", "⟨", "⟩", "[", "]", "⋄"];
const LONGEST_SAMPLE: usize = 18;

fn environment() -> Environment {
    Environment::new(Rc::new(BqnLexicon::new(runtime::load("bqn", None).unwrap()).unwrap()))
}

/// The tree, in which a span counts tokens, if the table accepts them.
fn tree(table: &Table, classes: impl Iterator<Item = TokenClass>) -> Option<Tree> {
    let tokens: Vec<Token> = classes
        .enumerate()
        .map(|(index, class)| Token { span: Span::new(index, index + 1), class })
        .collect();
    reduce(table, &tokens, table.order()).ok().filter(|tree| tree.error_node(table).is_none())
}

fn specification() -> Rc<Source> {
    Rc::new(Source::new("specification.ebnf", include_str!("specification.ebnf")))
}

/// Source text in which no name occurs twice, so that scoping can refuse nothing.
fn source(sentence: &[&str]) -> Rc<Source> {
    let spell = |(index, token): (usize, &&str)| match *token {
        "a" => format!("n{index} "),
        "+" => format!("N{index} "),
        "¨" => format!("_n{index} "),
        "∘" => format!("_n{index}_ "),
        other => format!("{other} "),
    };
    Rc::new(Source::new("test", sentence.iter().enumerate().map(spell).collect::<String>()))
}

#[test]
fn the_table_alone_decides_every_short_sequence_of_roles_and_arrows() {
    let only = ROLES_AND_ARROWS.map(str::to_owned);
    let reach = Reach { tokens: Some(6), samples: 100, only: Some(&only) };
    let report =
        compare(environment().vocabulary.dialect.table(), &specification(), reach).unwrap();
    assert!(report.differences.is_empty(), "{report}");
    assert!(report.searched.tokens == 6 && report.searched.tried > 1000, "{report}");
}

/// Half the time, changes, adds or removes one token.
fn disturb(sentence: &mut Vec<&str>, random: &mut fastrand::Rng) {
    if random.bool() {
        let (place, token) = (
            random.usize(..sentence.len()),
            random.choice([&ROLES_AND_ARROWS[..], &OTHER_TOKENS].concat()),
        );
        sentence.splice(place..place + random.usize(..2), token.filter(|_| random.u8(..4) > 0));
    }
}

#[test]
fn longer_expressions_with_brackets_compile_just_if_the_specification_allows() {
    let (mut random, memory) = (fastrand::Rng::with_seed(5), Memory::new(true));
    (0..2 * LONGEST_SAMPLE)
        .for_each(|index| _ = memory.names.borrow_mut().declare(&format!("n{index}")));
    let environment = Environment { memory: Some(memory), ..environment() };
    let mut outcomes = [0, 0];
    let table = environment.vocabulary.dialect.table();
    let grammar = Specification::read(table, &specification(), None).unwrap();
    for mut sentence in grammar.samples((7..LONGEST_SAMPLE).cycle().take(300), &mut random) {
        disturb(&mut sentence, &mut random);
        let cut = environment.tokens(&source(&sentence)).unwrap();
        if cut.statements.len() != 1 || cut.tokens.len() != sentence.len() {
            continue;
        }
        // spec/evaluate.md adds that a modified assignment cannot hold `·`, `⇐` or `[]`.
        let is_unreadable = |tokens: &[&str]| {
            tokens.contains(&"·")
                || tokens.contains(&"⇐")
                || tokens.windows(2).any(|pair| pair == ["[", "]"])
        };
        let groups = grammar.derive(&sentence).filter(|groups| {
            !groups
                .iter()
                .any(|(rule, range)| *rule == "changed" && is_unreadable(&sentence[range.clone()]))
        });
        // A statement that has no value cannot be the last.
        let compiles =
            syntax::compile(&environment, &source(&[&sentence[..], &["⋄", "a"]].concat())).is_ok();
        assert_eq!(compiles, groups.is_some(), "{}", sentence.concat());
        if let Some(groups) = groups {
            // The tree is binary, so it refines the derivation if it has a node for each group.
            let tree = tree(table, cut.tokens.iter().map(|token| token.class)).unwrap();
            for (rule, range) in groups {
                let is_node = tree.ids().any(|node| tree[node].span.range() == range);
                assert!(is_node, "{sentence:?} has no node for {rule} at {range:?}");
            }
        }
        outcomes[usize::from(compiles)] += 1;
    }
    assert!(outcomes.iter().all(|count| *count > 60), "{outcomes:?}");
}
