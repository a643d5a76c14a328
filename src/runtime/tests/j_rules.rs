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

/// Why the rules give no reading that the table is meant to have.
enum Unread {
    Refused,
    /// A train of modifiers, which the dialect leaves out.
    ModifierTrain,
}

/// The grouping, with each word as its position.
fn by_the_rules(sentence: &[char]) -> Result<String, Unread> {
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
                    return Ok(stack.remove(1).1);
                }
                None => return Err(Unread::Refused),
            }
            continue;
        };
        let (classes, texts): (Vec<char>, Vec<String>) = stack.drain(places.clone()).unzip();
        let class = match classes[..] {
            ['(', class, ')'] | [_, '=', class] => class,
            ['v', 'n'] | ['n', 'v', 'n'] => 'n',
            ['v' | 'n', 'a'] | ['v', 'v'] | [_, _, _] => 'v',
            ['c', 'v' | 'n'] => 'a',
            ['v' | 'n', 'c'] | ['a' | 'c', 'a' | 'c'] | ['a', 'v'] => {
                return Err(Unread::ModifierTrain);
            }
            _ => return Err(Unread::Refused),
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

/// Each sentence on which the two differ, shortest first, and how many they both read.
fn differences(units: &[&str], most: u32) -> (Vec<String>, usize) {
    let table = Table::from_text(table::built_in("j").unwrap());
    let (mut different, mut read) = (Vec::new(), 0);
    for length in 1..=most {
        for number in 0..units.len().pow(length) {
            let unit = |place| units[number / units.len().pow(place) % units.len()].chars();
            let sentence: Vec<char> = (0..length).flat_map(unit).collect();
            let drawn = by_the_table(&table, &sentence);
            match by_the_rules(&sentence) {
                Err(Unread::ModifierTrain) if drawn.is_none() => {}
                ruled if ruled.as_ref().ok() == drawn.as_ref() => {
                    read += usize::from(drawn.is_some())
                }
                _ => different.push(String::from_iter(sentence)),
            }
        }
    }
    (different, read)
}

#[test]
fn the_table_reads_every_short_sentence_as_the_rules_do() {
    let (different, read) = differences(&["n", "v", "a", "c"], 7);
    assert_eq!(different, [""; 0]);
    assert!(read > 1000, "only {read} sentences were read");
    assert_eq!(differences(&["n", "v", "a", "c", "(", ")", "k=", "n="], 5).0, [""; 0]);
}
