//! Sets `j.bg` against J's published parsing rules, on every short sequence of word classes.
//!
//! The rules are those of section II E of the J dictionary, held here as data. Words move one at a
//! time from the end of the sentence onto a stack, and the first rule that fits the top four acts.

use crate::reduce::{Token, TokenClass, reduce};
use crate::source::Span;
use crate::table::{self, Table};
use crate::tree::{NodeId, NodeKind, Tree};

/// The classes are `n` `v` `a` `c`, `k` for a name to assign, `=`, the parentheses, and `§` for the
/// start of the sentence.
const EDGE: &str = "§=(";
const BEFORE: &str = "§=(avn";
const PART: &str = "cavn";
const ANY: &str = "§=()kcavn ";

/// The classes that fit each of the top four places, and which of those places the rule takes.
const RULES: [([&str; 4], std::ops::Range<usize>); 9] = [
    ([EDGE, "v", "n", ANY], 1..3),
    ([BEFORE, "v", "v", "n"], 2..4),
    ([BEFORE, "n", "v", "n"], 1..4),
    ([BEFORE, "vn", "a", ANY], 1..3),
    ([BEFORE, "vn", "c", "vn"], 1..4),
    ([BEFORE, "vn", "v", "v"], 1..4),
    ([EDGE, PART, PART, ANY], 1..3),
    (["kn", "=", PART, ANY], 0..3),
    (["(", PART, ")", ANY], 0..3),
];

/// The grouping, with each word as its position.
fn by_the_rules(sentence: &[char]) -> Option<String> {
    let words = sentence.iter().enumerate().map(|(place, class)| (*class, place.to_string()));
    let mut queue: Vec<(char, String)> = [('§', String::new())].into_iter().chain(words).collect();
    let mut stack: Vec<(char, String)> = Vec::new();
    loop {
        let class = |place: usize| stack.get(place).map_or(' ', |item| item.0);
        let fits = |pattern: &[&str; 4]| (0..4).all(|place| pattern[place].contains(class(place)));
        let Some((_, places)) = RULES.iter().find(|(pattern, _)| fits(pattern)) else {
            match queue.pop() {
                Some(word) => stack.insert(0, word),
                None if stack.len() == 2 && PART.contains(stack[1].0) => {
                    return Some(stack.remove(1).1);
                }
                None => return None,
            }
            continue;
        };
        let (classes, texts): (Vec<char>, Vec<String>) = stack.drain(places.clone()).unzip();
        let class = match classes[..] {
            ['(', class, ')'] | [_, '=', class] => class,
            ['v', 'n'] | ['n', 'v', 'n'] => 'n',
            ['v' | 'n', 'a'] | ['v', 'v'] | [_, _, _] => 'v',
            ['c', 'v' | 'n'] => 'a',
            // A syntax error, or a train of modifiers, which the dialect leaves out.
            _ => return None,
        };
        let text =
            if classes[0] == '(' { texts[1].clone() } else { format!("({})", texts.join(" ")) };
        stack.insert(places.start, (class, text));
    }
}

/// The same from the table, which builds each group of three as two bonds.
fn by_the_table(table: &Table, sentence: &[char]) -> Option<String> {
    let bracket = table.bracket("(").unwrap();
    let token = |(place, class): (usize, &char)| {
        let item = |name| TokenClass::Item(table.category(name).unwrap());
        let class = match class {
            '(' => TokenClass::Open(bracket),
            ')' => TokenClass::Close(bracket),
            _ => item(["N", "V", "ADV", "CONJ", "NAME", "IS"]["nvack=".find(*class).unwrap()]),
        };
        Token { span: Span::new(place, place + 1), class }
    };
    let tokens: Vec<Token> = sentence.iter().enumerate().map(token).collect();
    let tree = reduce(table, &tokens, table.order()).ok()?;
    Some(grouping(table, &tree, tree.root(), false))
}

fn grouping(table: &Table, tree: &Tree, node: NodeId, is_open: bool) -> String {
    match tree[node].kind {
        NodeKind::Leaf { token } => token.to_string(),
        NodeKind::Bracket { inner, .. } => grouping(table, tree, inner.unwrap(), false),
        NodeKind::Bond { left, right, .. } => {
            let action = |node| tree.action(node, table).unwrap_or_default();
            let opens_right = matches!(
                (action(node), action(right)),
                ("left-argument" | "fork", _) | ("modify", "operand")
            );
            let sides = [(left, action(node) == "assign"), (right, opens_right)];
            let text = sides.map(|(side, is_open)| grouping(table, tree, side, is_open)).join(" ");
            if is_open { text } else { format!("({text})") }
        }
    }
}

/// How the table's readings stand to those of the rules. The lists are shortest first.
#[derive(Default)]
struct Agreement {
    read_alike: usize,
    /// What the rules read, and the table refuses or groups in another way.
    misread: Vec<String>,
    /// What only the table reads.
    extra: Vec<String>,
}

fn agreement(units: &[&str], most: u32) -> Agreement {
    let table = Table::from_text(table::built_in("j").unwrap());
    let mut found = Agreement::default();
    for length in 1..=most {
        for number in 0..units.len().pow(length) {
            let unit = |place| units[number / units.len().pow(place) % units.len()].chars();
            let sentence: Vec<char> = (0..length).flat_map(unit).collect();
            let drawn = by_the_table(&table, &sentence);
            let list = match (by_the_rules(&sentence), drawn) {
                (None, None) => continue,
                (None, Some(_)) => &mut found.extra,
                (ruled, drawn) if ruled != drawn => &mut found.misread,
                _ => {
                    found.read_alike += 1;
                    continue;
                }
            };
            list.push(String::from_iter(sentence));
        }
    }
    found
}

#[test]
fn the_table_reads_every_short_sentence_as_the_rules_do() {
    let found = agreement(&["n", "v", "a", "c"], 7);
    assert_eq!((found.misread, found.extra), (vec![], vec![]));
    assert!(found.read_alike > 1000, "only {} sentences were read", found.read_alike);
}

#[test]
fn the_table_goes_beyond_the_rules_only_around_assignments() {
    let found = agreement(&["n", "v", "a", "c", "(", ")", "k=", "n="], 5);
    assert_eq!(found.misread, [""; 0]);
    assert_eq!(found.extra[0], "nk=an");
    assert!(found.extra.iter().all(|sentence| sentence.contains('=')), "{:?}", found.extra);
}
