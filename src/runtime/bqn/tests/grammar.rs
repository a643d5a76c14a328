//! Holds `grammars/bqn.bg` against the grammar of the specification.

use std::collections::HashMap;
use std::rc::Rc;

use super::specification::{Grammar, Groups, START};
use crate::reduce::{Token, TokenClass, reduce};
use crate::runtime;
use crate::runtime::bqn::environment::{Environment, Memory};
use crate::runtime::bqn::syntax::{self, Vocabulary};
use crate::source::{Source, Span};
use crate::table::Table;
use crate::tree::Tree;

const ROLES_AND_ARROWS: [char; 9] = ['s', 'F', 'm', 'c', '·', '←', '⇐', '↩', '‿'];
const OTHER_TOKENS: [char; 8] = ['.', '(', ')', '⟨', '⟩', '[', ']', '⋄'];
const LONGEST_SAMPLE: usize = 18;

fn environment() -> Environment {
    Environment::new(Rc::new(Vocabulary::new(runtime::load("bqn", None).unwrap()).unwrap()))
}

/// The tree, in which a span counts tokens, if the table accepts them.
fn tree(table: &Table, classes: impl Iterator<Item = TokenClass>) -> Option<Tree> {
    let tokens: Vec<Token> = classes
        .enumerate()
        .map(|(index, class)| Token { span: Span::new(index, index + 1), class })
        .collect();
    reduce(table, &tokens, table.order()).ok().filter(|tree| tree.error_node(table).is_none())
}

/// The tree is binary, so it refines the derivation if it has a node for each of its groups.
fn assert_grouped_alike(tree: &Tree, groups: &Groups, sentence: &[char]) {
    for (rule, range) in groups {
        assert!(
            tree.ids().any(|node| tree[node].span.range() == *range),
            "{sentence:?} has no node for {rule} at {range:?}"
        );
    }
}

/// Source text in which no name occurs twice, so that scoping can refuse nothing.
fn source(sentence: &[char]) -> Rc<Source> {
    let spell = |(index, token): (usize, &char)| match token {
        's' => format!("n{index} "),
        'F' => format!("N{index} "),
        'm' => format!("_n{index} "),
        'c' => format!("_n{index}_ "),
        other => format!("{other} "),
    };
    Rc::new(Source::new("test", sentence.iter().enumerate().map(spell).collect::<String>()))
}

#[test]
fn the_table_alone_decides_every_short_sequence_of_roles_and_arrows() {
    const LONGEST: u32 = 6;
    let environment = environment();
    let table = environment.vocabulary.dialect.table();
    let classes = ROLES_AND_ARROWS
        .map(|token| environment.tokens(&source(&[token])).unwrap().tokens[0].class);
    let mut sentences: HashMap<Vec<char>, Groups> = HashMap::new();
    for (sentence, groups) in Grammar::new().sentences(&ROLES_AND_ARROWS, LONGEST as usize) {
        sentences.entry(sentence).or_default().extend(groups);
    }
    let mut accepted = 0;
    for length in 1..=LONGEST {
        for number in 0..classes.len().pow(length) {
            let digits = (0..length).map(|place| number / classes.len().pow(place) % classes.len());
            if let Some(tree) = tree(table, digits.clone().map(|digit| classes[digit])) {
                let sentence: Vec<char> = digits.map(|digit| ROLES_AND_ARROWS[digit]).collect();
                let groups = sentences
                    .remove(&sentence)
                    .unwrap_or_else(|| panic!("only the table accepts {sentence:?}"));
                assert_grouped_alike(&tree, &groups, &sentence);
                accepted += 1;
            }
        }
    }
    assert_eq!(sentences.keys().next(), None, "only the specification accepts this");
    assert!(accepted > 1000);
}

/// A sentence of the grammar, which half the time has one token changed, added or removed.
fn nearly_a_sentence(grammar: &Grammar, random: &mut fastrand::Rng) -> Vec<char> {
    let samples = std::iter::repeat_with(|| grammar.sample(START, LONGEST_SAMPLE, random));
    let mut sentence = samples.flatten().find(|sentence| sentence.len() > 6).unwrap();
    if random.bool() {
        let (place, token) = (
            random.usize(..sentence.len()),
            random.choice([&ROLES_AND_ARROWS[..], &OTHER_TOKENS].concat()),
        );
        sentence.splice(place..place + random.usize(..2), token.filter(|_| random.u8(..4) > 0));
    }
    sentence
}

#[test]
fn longer_expressions_with_brackets_compile_just_if_the_specification_allows() {
    let (grammar, mut random, memory) =
        (Grammar::new(), fastrand::Rng::with_seed(5), Memory::new(true));
    (0..2 * LONGEST_SAMPLE)
        .for_each(|index| _ = memory.names.borrow_mut().declare(&format!("n{index}")));
    let environment = Environment { memory: Some(memory), ..environment() };
    let mut outcomes = [0, 0];
    for _ in 0..300 {
        let sentence = nearly_a_sentence(&grammar, &mut random);
        let cut = environment.tokens(&source(&sentence)).unwrap();
        if cut.statements.len() != 1 || cut.tokens.len() != sentence.len() {
            continue;
        }
        // spec/evaluate.md adds that a modified assignment cannot hold `·`, `⇐` or `[]`.
        let is_unreadable = |tokens: &[char]| {
            tokens.contains(&'·')
                || tokens.contains(&'⇐')
                || tokens.windows(2).any(|pair| pair == ['[', ']'])
        };
        let groups = grammar.parse(&sentence).filter(|groups| {
            !groups
                .iter()
                .any(|(rule, range)| *rule == "changed" && is_unreadable(&sentence[range.clone()]))
        });
        // A statement that has no value cannot be the last.
        let compiles =
            syntax::compile(&environment, &source(&[&sentence[..], &['⋄', 's']].concat())).is_ok();
        assert_eq!(compiles, groups.is_some(), "{}", String::from_iter(&sentence));
        if let Some(groups) = groups {
            let tree = tree(
                environment.vocabulary.dialect.table(),
                cut.tokens.iter().map(|token| token.class),
            );
            assert_grouped_alike(&tree.unwrap(), &groups, &sentence);
        }
        outcomes[usize::from(compiles)] += 1;
    }
    assert!(outcomes.iter().all(|count| *count > 60), "{outcomes:?}");
}
