//! Lowering never regroups: however a table is edited, a program does what its drawing says.
//!
//! Each edit drops a bond, swaps two levels, or toggles an `@right`. A program that then has no tree
//! must fail. One that has a new tree must give what that tree gives when it is written out with
//! parentheses, and run on the unedited table if that can express it.

use std::rc::Rc;

use super::{Bench, source};
use crate::dialect::{Action, Dialect};
use crate::front::lower::Syntax;
use crate::runtime;
use crate::source::Span;
use crate::table::{self, Category, Table};
use crate::tree::{NodeId, NodeKind};

/// How far apart two levels may be and still be swapped. Further ones seldom leave a program a tree.
const REACH: usize = 4;

/// Each edit of a table, with its name.
fn edits(text: &str) -> Vec<(String, String)> {
    let table = Table::load(&source(text)).unwrap();
    let mut edits = Vec::new();
    for rule in table.rules() {
        let Span { start, end } = table.rule(rule).span;
        let (before, after) = (&text[..start as usize], &text[end as usize..]);
        let message = after.trim_start_matches(' ').strip_prefix('"');
        let after = message.and_then(|rest| rest.split_once('"')).map_or(after, |(_, rest)| rest);
        // A line that is left blank would split its level in two.
        let (rest, later) = after.split_once('\n').unwrap_or((after, ""));
        let is_emptied = before.trim_end_matches(' ').ends_with('\n')
            && rest.trim_start().chars().next().is_none_or(|first| first == '⍝');
        let edited = [before, if is_emptied { later } else { after }].concat();
        edits
            .push((format!("without {}", table.written(rule)), edited.replace("@right\n\n", "\n")));
    }
    let sections: Vec<&str> = text.split("\n\n").collect();
    let has_rule = |index: &usize| {
        let start: usize = sections[..*index].iter().map(|section| section.len() + 2).sum();
        let range = start..start + sections[*index].len();
        table.rules().any(|rule| range.contains(&(table.rule(rule).span.start as usize)))
    };
    let levels: Vec<usize> = (0..sections.len()).filter(has_rule).collect();
    for (number, &level) in levels.iter().enumerate() {
        let (mut edited, section) = (sections.clone(), sections[level]);
        let toggled = match section.contains("@right\n") {
            true => section.replace("@right\n", ""),
            false => {
                let comments = section.lines().take_while(|line| line.starts_with('⍝'));
                let (head, bonds) = section.split_at(comments.map(|line| line.len() + 1).sum());
                format!("{head}@right\n{bonds}")
            }
        };
        edited[level] = &toggled;
        edits.push((format!("@right toggled at level {}", number + 1), edited.join("\n\n")));
        for (other_number, &other) in
            levels.iter().enumerate().take(number).skip(number.saturating_sub(REACH))
        {
            let mut edited = sections.clone();
            edited.swap(level, other);
            let name = format!("levels {} and {} swapped", other_number + 1, number + 1);
            edits.push((name, edited.join("\n\n")));
        }
    }
    edits
}

/// The trees of a program, as they are drawn.
struct Drawing {
    /// For each node its action and how many tokens it holds, children first. Parentheses do not
    /// count, nor does the order in which a strand was joined.
    shape: Vec<(Option<String>, usize)>,
    /// The program with parentheses around each part that they leave the same in meaning.
    written_out: String,
}

fn draw(dialect: &Rc<Dialect>, program: &str) -> Option<Drawing> {
    let (source, table) = (&source(program), dialect.table());
    let (mut shape, mut marks) = (Vec::new(), Vec::new());
    for tokens in dialect.statements(source).ok()? {
        let tree = &dialect.reduce(source, &tokens).ok()?;
        let syntax = Syntax::new(dialect, tree, source);
        let mut sizes = Vec::new();
        for node in tree.ids() {
            let below = tree[node].children().map(|child| sizes[child.index()]).sum::<usize>();
            sizes.push(below.max(1));
        }
        let is_strand = |node: &NodeId| syntax.action(*node) == Action::Strand;
        let parts = tree.ids().filter(is_strand).flat_map(|node| tree[node].children());
        let inner_strands: Vec<NodeId> = parts.filter(is_strand).collect();
        let is_shown =
            |node: &NodeId| syntax.ungrouped(*node) == *node && !inner_strands.contains(node);
        let nodes = tree.post_order().filter(is_shown);
        shape.extend(
            nodes.map(|node| (tree.action(node, table).map(String::from), sizes[node.index()])),
        );
        for node in tree.ids().flat_map(|node| enclosable_sides(syntax, node)) {
            marks.extend([(syntax.span(node).start, '('), (syntax.span(node).end, ')')]);
        }
    }
    marks.sort_by_key(|&(place, mark)| std::cmp::Reverse((place, mark == '(')));
    let mut written_out = program.to_owned();
    marks.into_iter().for_each(|(place, mark)| written_out.insert(place as usize, mark));
    Some(Drawing { shape, written_out })
}

/// The sides of a bond that are whole expressions, so that the bond does the same with them in
/// parentheses.
fn enclosable_sides(syntax: Syntax, node: NodeId) -> Vec<NodeId> {
    /// Parentheses would make a list an item of itself, a statement an expression to be printed,
    /// or two symbols of `∘.`.
    const JOINING: [&str; 10] = [
        "list", "sequence", "then", "guard", "attach", "target", "assign", "update", "case",
        "outer",
    ];
    let (Syntax { table, tree, .. }, Some(action)) =
        (syntax, syntax.tree.action(node, syntax.table))
    else {
        return Vec::new();
    };
    let NodeKind::Bond { left, right, .. } = tree[node].kind else {
        return Vec::new();
    };
    let bond = |left: Category, right: Category| table.action(table.cell(left, right)?.rule);
    let is_whole = |side: &NodeId| {
        let enclosed = table.enclose(table.bracket("(").unwrap(), Some(tree[*side].category));
        let new = |own: NodeId| if own == *side { enclosed } else { Some(tree[own].category) };
        let is_rest =
            syntax.action(*side) == Action::Strand && ["strand", "item"].contains(&action);
        let is_same = new(left).zip(new(right)).and_then(|(left, right)| bond(left, right));
        syntax.sides(*side).is_some() && !is_rest && is_same == Some(action)
    };
    [left, right].into_iter().filter(|_| !JOINING.contains(&action)).filter(is_whole).collect()
}

/// What a program prints, unless it fails.
fn outcome(dialect: &Rc<Dialect>, program: &str) -> Option<String> {
    Bench::of(dialect).ok()?.with_max_depth(50).run(program).ok()
}

/// How many new trees were compared, and a line for each program that did not follow its tree.
fn disagreements(name: &str, table: &str, programs: &[&str]) -> (usize, String) {
    let original = runtime::load(name, Some(source(table))).unwrap();
    let mut tables = vec![("unedited".to_owned(), table.to_owned())];
    tables.extend(edits(table));
    let mut seen = vec![Vec::new(); programs.len()];
    let (mut compared, mut report) = (0, String::new());
    for (edit, text) in tables {
        let edited = match runtime::load(name, Some(source(&text))) {
            Ok(edited) => edited,
            Err(errors) if errors[0].to_string().contains("/prelude:") => continue,
            Err(errors) => panic!("{edit}: {}", errors[0]),
        };
        for (program, seen) in programs.iter().zip(&mut seen) {
            let drawing = draw(&edited, program);
            assert!(edit != "unedited" || outcome(&edited, program).is_some(), "{program} fails");
            let expected = match drawing {
                None => None,
                Some(drawing) if seen.contains(&drawing.shape) => continue,
                Some(Drawing { shape, written_out }) => {
                    let reads_alike = |dialect: &&Rc<Dialect>| {
                        draw(dialect, &written_out).is_some_and(|own| own.shape == shape)
                    };
                    let Some(judge) = [&original, &edited].into_iter().find(reads_alike) else {
                        report += &format!("{edit}: {written_out} has another tree\n");
                        continue;
                    };
                    compared += 1;
                    seen.push(shape);
                    outcome(judge, &written_out)
                }
            };
            let actual = outcome(&edited, program);
            if actual != expected {
                report +=
                    &format!("{edit}: {program} gives {actual:?}, and its tree {expected:?}\n");
            }
        }
    }
    (compared, report)
}

fn assert_follows_its_trees(name: &str, programs: &[&str]) {
    let (compared, report) = disagreements(name, table::built_in(name).unwrap(), programs);
    assert!(report.is_empty(), "{report}");
    assert!(compared > programs.len(), "no edit gave a new tree");
}

#[test]
fn apl_follows_its_trees() {
    assert_follows_its_trees(
        "apl",
        &[
            "(- + × ÷ ⌈)2",
            "3(⌊ 1 + - × ÷)2",
            "10-3 4×2-1",
            "-∘÷¨2 4+1",
            "+/1 2∘.×3 4",
            "a←5 6 7 ⋄ a[2] a[3]-1",
            "{a←⍵+1 ⋄ ⍵<0:0 ⋄ a×2}3",
            "f←- + × ⋄ f 2",
        ],
    );
}

#[test]
fn ayr_follows_its_trees() {
    assert_follows_its_trees(
        "ayr",
        &[
            "(:-%+)4",
            "(:2*1+-)4",
            "(- + % * -)4",
            "10-3 4*2-1",
            "-&+/1 2 3",
            "(2*-)3",
            "f:{{a:y+1\ny<0:0\na*2}}\nf 3",
        ],
    );
}

#[test]
fn bqn_follows_its_trees() {
    assert_follows_its_trees(
        "bqn",
        &[
            "(-+×÷⌈)2",
            "10-3‿4×2-1",
            "-∘÷¨2‿4+1",
            "2-˜∘÷⊸+4",
            "-1‿2‿3",
            "1‿2‿3-+´⊸×4‿5‿6",
            "-∘+⊸×˜3",
            "{a←𝕩+1 ⋄ a>0 ? a×2 ; 0}3",
            "⟨1-2,3⟩×2",
        ],
    );
}

#[test]
fn ivy_follows_its_trees() {
    assert_follows_its_trees(
        "ivy",
        &[
            "10 - 3 - 2",
            "- 1 2 + 3",
            "1 2 * 3 4",
            "x = 5 6 7\n1 + x[2] * 2",
            "+/ 1 2 o.* 3 4",
            "op f n = n < 0: 0; n * 2 - 1\nf 3",
        ],
    );
}

#[test]
fn school_follows_its_trees() {
    assert_follows_its_trees("school", &["8/4/2", "1+2*3^2", "2^3^2", "-2^2", "10-3-2<6", "2*3!"]);
}

#[test]
fn flow_follows_its_trees() {
    assert_follows_its_trees(
        "flow",
        &["1 + 2 * 3", "1 2 + 3 4 * 2", "4 range + 1 * 2 3 4 5", "2 * 1 2 3 + 1"],
    );
}

#[test]
fn j_follows_its_trees() {
    assert_follows_its_trees(
        "j",
        &[
            "(- + * % >.) 2",
            "3 (+ - * %) 2",
            "10 - 3 * 2 - 1",
            "-@%/ 2 4 + 1",
            "2 -&*:~ 3",
            "([: - 1 + %) 2",
            "f =: {{ a =. y + 1\na * 2 }}\nf 3",
        ],
    );
}

/// The released table draws a partial train as a fork, and it still runs as a chain.
#[test]
fn a_lowering_that_regroups_is_caught() {
    let table = std::fs::read_to_string("tests/released/grammars/ayr.bg").unwrap();
    assert!(disagreements("ayr", &table, &["(:-%+-)4"]).1.contains("unedited"));
}
