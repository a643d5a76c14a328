//! From text to a drawn tree, with a bare table.

use std::rc::Rc;

use super::*;
use crate::reduce::{Order, TableLexicon, reduce};
use crate::source::Diagnostic;
use crate::table::built_in;

/// The rendering, followed by the error's message if there is one.
fn show(table: &str, text: &str, order: Order, format: TreeFormat) -> String {
    let table = Table::from_text(built_in(table).unwrap_or(table));
    let source = Rc::new(Source::new("e", text));
    let describe = |error: Diagnostic| format!("{} {}", error.location().unwrap(), error.message());
    let tokens = match TableLexicon::new(&table).tokens(&source) {
        Ok(tokens) => tokens,
        Err(error) => return describe(error),
    };
    let outcome = reduce(&table, &tokens, order);
    let error = outcome.as_ref().map_or_else(
        |failure| Some(failure.diagnostic(&table, &source)),
        |tree| tree.error(&table, &source),
    );
    let drawing = View::new(&table, &source, &tokens, outcome.as_ref()).render(format, MAX_CELLS);
    drawing.unwrap_or_else(|error| error.to_string()) + &error.map(describe).unwrap_or_default()
}

fn sexp(table: &str, text: &str) -> String {
    show(table, text, Order::Scan, TreeFormat::Sexp).trim().to_owned()
}

#[test]
fn boxes_are_aligned_by_display_width() {
    let drawing = show(
        "N 日本語 one\nF plus\nP\n\nN:F→P\n\nP:N→N",
        "日本語 plus (one)",
        Order::Scan,
        TreeFormat::Box,
    );
    let expected = ["         N", "     ┌───┴───┐", "  ┌──┴──┐   ┌┴─┐", "日本語 plus ( one"];
    assert_eq!(drawing.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn the_orders_can_disagree() {
    assert_eq!(sexp("dfns", "+/a⋄b"), "(A (XL (F + /) (XL a ⋄)) b)");
    assert_eq!(
        show("dfns", "+/a⋄b", Order::Strongest, TreeFormat::Sexp),
        "(A (XL (A (F + /) a) ⋄) b)\n"
    );
}

#[test]
fn a_tie_goes_left_unless_the_section_says_right() {
    for order in [Order::Scan, Order::Strongest] {
        assert_eq!(show("A a b c\n\nA:A→A", "abc", order, TreeFormat::Sexp), "(A (A a b) c)\n");
        assert_eq!(
            show("A a b c\n\n@right\nA:A→A", "abc", order, TreeFormat::Sexp),
            "(A a (A b c))\n"
        );
    }
}

#[test]
fn tokens_are_the_longest_that_are_declared() {
    let table = "A a ab é\nB\n@tokens A \"⍝\" \"x y\"\n@bracket | | A→A\n@bracket {f } *→B\n@bracket { } *→A\n\nA:A.B→A";
    assert_eq!(sexp(table, "aab\u{A0}⍝\nx y"), "(A (A (A a ab) ⍝) \"x y\")");
    assert_eq!(sexp(table, "|e\u{301}|{a}{fa}"), "(A (A (A | e\u{301} |) (A { a })) (B {f a }))");
}

#[test]
fn each_failure_says_where_it_is() {
    let cases = [
        ("1+⍣", "(AF 1 +) (DOP ⍣)\ne:1:3 expected an array, a function or a name after `⍣`"),
        ("1 ? 2", "e:1:3 unknown token `?`"),
        ("1+(2", "(A 2)\ne:1:3 `(` is never closed"),
        ("1)", "(A 1)\ne:1:2 `)` has no opening bracket"),
        ("a[1)", "(A 1)\ne:1:4 expected `]`, found `)`"),
        ("1+()", "e:1:3 these brackets cannot be empty"),
        (" ", "e:1:1 there is nothing to parse"),
        (".#", "(ERR . #)\ne:1:1 expected an array before `.`"),
    ];
    for (text, expected) in cases {
        assert_eq!(sexp("dfns", text), expected);
    }
    assert_eq!(sexp("dyalog", "1+"), "(AF 1 +)\ne:1:2 `+` needs a right argument");
    assert_eq!(sexp("dyalog", "a[+]"), "(F +)\ne:1:2 these brackets cannot hold `+`");
    assert!(sexp("A a\nERR\n\nA:A→ERR \"one is enough\"", "aaa").ends_with("e:1:1 one is enough"));
}

#[test]
fn deep_trees_need_no_stack() {
    let small_stack = std::thread::Builder::new().stack_size(128 << 10);
    small_stack.spawn(render_or_refuse_deep_trees).unwrap().join().unwrap();
}

fn render_or_refuse_deep_trees() {
    const DEPTH: usize = 4000;
    let nested = format!("{}1{}", "(".repeat(DEPTH), ")".repeat(DEPTH));
    for (text, order) in [(nested, Order::Scan), ("1+".repeat(DEPTH) + "1", Order::Strongest)] {
        for format in [TreeFormat::Sexp, TreeFormat::Json, TreeFormat::Dot, TreeFormat::Svg] {
            assert!(show("teaching", &text, order, format).len() > text.len());
        }
        for format in [TreeFormat::Box, TreeFormat::Outline] {
            assert!(show("teaching", &text, order, format).contains("--format sexp"));
        }
    }
    let nested = format!("{}1{}", "(".repeat(1000), ")".repeat(1000));
    assert_eq!(show("teaching", &nested, Order::Scan, TreeFormat::Box).lines().count(), 1002);
    assert_eq!(show("teaching", &nested, Order::Scan, TreeFormat::Outline).lines().count(), 1001);
}

#[test]
fn tokens_and_names_stay_text() {
    let render =
        |format| show("<A&\"> <b> \"\\\n\n<A&\">:<A&\">→<A&\">", "<b>\"\\", Order::Scan, format);
    let json: serde_json::Value = serde_json::from_str(&render(TreeFormat::Json)).unwrap();
    assert_eq!(
        (&json["category"], &json["children"][1]["token"]),
        (&"<A&\">".into(), &"\"\\".into())
    );
    assert_eq!(json["children"][1]["span"], serde_json::json!({"start": 3, "end": 5}));
    let svg = render(TreeFormat::Svg);
    assert!(
        svg.contains(">&lt;b&gt;<")
            && svg.contains("data-left=\"&lt;A&amp;&quot;&gt;\"")
            && !svg.contains("<A")
    );
    assert!(render(TreeFormat::Dot).contains(r#"[label="<A&amp;\">\n\"\\", shape=box]"#));
}
